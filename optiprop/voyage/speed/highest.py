"""The highest speed that a set of limits allows."""

from functools import lru_cache

import numpy as np

from optiprop.compiled.engine import Array, run
from optiprop.compiled.stages import Chain, stage
from optiprop.numerics.kernels.bracket import least, straightened
from optiprop.physics.passage import allowed_speed, subcritical_speed
from optiprop.powering.limit import Limit
from optiprop.powering.limits import DEPTH_FROUDE, GEAR_LIMITS, SPEED_LIMIT, WATERWAY_LIMITS
from optiprop.voyage.plant import Ship
from optiprop.voyage.points import Points

_CEILING = (
    stage(allowed_speed, "allowed"),
    stage(subcritical_speed, "ceiling", speed="allowed", depth_froude="ceiling_froude"),
)


def stated_speed_within_limit(points: Points) -> Array:
    return run(_CEILING, points.inputs, ("allowed",))["allowed"]


def speed_ceiling(points: Points, keeps_froude: bool = True) -> Array:
    """The least of the stated speed, the leg's limit, and the speeds of the greatest Froude numbers."""
    froude = np.minimum(points.stated("max_depth_froude", 1.0), 1.0) if keeps_froude else 1.0
    known = {**points.inputs, "length": points["length"], "ceiling_froude": froude}
    return run(_CEILING, known, ("ceiling",))["ceiling"]


@lru_cache(maxsize=256)
def least_margin(margins: tuple[str, ...]) -> Chain:
    """Stages that write the least of these margins as the residual."""
    names = (margins[0], *(f"least:{name}" for name in margins[1:]))
    steps = (stage(least, names[k], value=names[k - 1], other=margins[k]) for k in range(1, len(margins)))
    return (*steps, stage(straightened, "residual", margin=names[-1]))


def at_highest_speed(ship: Ship, limits: frozenset[Limit], kept: tuple[str, ...] = ()) -> Ship:
    """The ship at the speed through the water, up to the stated one, at which the first of these limits is reached.

    Where a limit is violated at any speed, the ship is at its least speed. The `kept` fields are remembered there.
    """
    gear = ship.plant.gear_ratio
    limits = limits - GEAR_LIMITS if gear is None else limits
    points = ship.points.with_(speed=speed_ceiling(ship.points, keeps_froude=DEPTH_FROUDE in limits))
    slowest = np.minimum(points["min_speed"], points["speed"])
    # The waterway's limits come first, since many plants share them. The ceiling keeps the speed limit.
    for group, also_kept in ((limits & WATERWAY_LIMITS - {SPEED_LIMIT}, ()), (limits - WATERWAY_LIMITS, kept)):
        if margins := points.model.margins(group):
            points = points.at_largest("speed", least_margin(margins), slowest, points["speed"], also_kept)
    # A gear that was sized for a speed which does not exist gives none.
    if gear is not None and (is_lost := np.isnan(gear)).any():
        points = points.with_(speed=np.where(is_lost, np.nan, points["speed"]))
    return ship.at(points)


def highest_speed(ship: Ship, limits: frozenset[Limit]) -> Array:
    return at_highest_speed(ship, limits).points["speed"]
