"""Sets a controllable pitch at each level and leg."""

from collections.abc import Callable
from functools import reduce

import numpy as np

from optiprop.compiled.engine import Array, Mask, Values
from optiprop.numerics.minima import golden_section, with_penalties
from optiprop.powering.kernels.margins import TOLERANCE
from optiprop.powering.limit import Limit, SpeedCause
from optiprop.powering.limits import BLADE_LIMITS, GEAR_LIMITS, POWER_LIMITS, STATED_POWER
from optiprop.powering.needs import Need
from optiprop.voyage.axes import LEG
from optiprop.voyage.plant import Ship
from optiprop.voyage.points import Points
from optiprop.voyage.speed.highest import at_highest_speed

# Where no pitch keeps every limit, the one is taken that costs least speed. These turn margins into shares of power.
_AS_POWER = {SpeedCause.TORQUE: 1.5, SpeedCause.RPM: 3.0, SpeedCause.TIP_SPEED: 3.0, SpeedCause.CAVITATION: 1.5}
_ROUNDS, _AT_A_LIMIT = 2, 1e-4
# Slipping the clutch is better than violating any limit.
_WEIGHT_OF_IDLE = 1e-2
# Solves a ship's speeds while it ignores the limits given.
SpeedSolver = Callable[[Ship, frozenset[Limit]], Ship]


def _awaits_gear(ship: Ship) -> bool:
    return ship.plant.gear_ratio is None and ship.points.model.has(Need.ENGINE_RPM)


def _limits_on_pitch(ship: Ship) -> frozenset[Limit]:
    return BLADE_LIMITS if _awaits_gear(ship) else BLADE_LIMITS | GEAR_LIMITS


def is_pitch_at_a_limit(ship: Ship) -> Mask:
    """For each level and design, whether the engine or the blades keep a leg from its pitch of least fuel."""
    points = ship.points
    margins = points.compute(points.model.margins(_limits_on_pitch(ship)))
    nearest = reduce(np.fmin, map(np.abs, margins.values()), np.ones(()))
    return np.asarray(points.axes.full(nearest < _AT_A_LIMIT).any(axis=LEG, keepdims=True))


def set_pitch(ship: Ship) -> Ship:
    """The ship at its speeds, with the pitch of least fuel that keeps the limits of the engine and the blades."""
    model = ship.points.model
    rate = "delivered_power" if _awaits_gear(ship) else model.config.minimised_rate
    weights = {
        margin: _AS_POWER.get(limit.slows, 1.0) if limit.slows else 1.0
        for limit in sorted(_limits_on_pitch(ship) | POWER_LIMITS - {STATED_POWER}, key=lambda limit: limit.name)
        for margin in model.margins((limit,))
    }
    if ship.plant.gear_ratio is not None and model.has(Need.DIRECT_DIESEL):
        weights["idle_margin"] = _WEIGHT_OF_IDLE
    points = ship.with_widest_blades_on_offer().points.ready_to_vary(("set_pitch",), (rate, *weights))

    def cost(pitch: Values) -> Array:
        found = points.compute((rate, *weights), set_pitch=pitch)
        worst = reduce(np.minimum, (weight * found[name] for name, weight in weights.items()), np.ones(()))
        return with_penalties(np.log(found[rate]), (worst,), TOLERANCE)

    low, high = (float(points[f"series_{end}_pitch"]) for end in ("min", "max"))
    return ship.with_(set_pitch=golden_section(cost, low, high))


def solve_pitch_and_speed(ship: Ship, solve_speeds: SpeedSolver) -> Ship:
    """Speeds and pitches in turn. At first the speeds ignore the limits that another pitch can keep."""
    for _ in range(_ROUNDS):
        ship = set_pitch(solve_speeds(ship, GEAR_LIMITS | BLADE_LIMITS))
    return solve_speeds(ship, frozenset())


def at_top_speed(ship: Ship, limits: frozenset[Limit]) -> Points:
    """The points at the highest speed within these limits, for a fixed or a controllable pitch."""

    def solve_speeds(own: Ship, ignored: frozenset[Limit]) -> Ship:
        return at_highest_speed(own, limits - ignored)

    is_controllable = ship.points.model.config.controllable_pitch
    solved = solve_pitch_and_speed(ship, solve_speeds) if is_controllable else at_highest_speed(ship, limits)
    return solved.points
