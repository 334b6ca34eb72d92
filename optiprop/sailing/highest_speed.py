"""The highest speed that a set of limits allows."""

from functools import lru_cache
from typing import Any

import numpy as np

from optiprop.compiled.engine import Array, run
from optiprop.compiled.stages import Chain, stage
from optiprop.physics.passage import allowed_speed, subcritical_speed
from optiprop.sailing.batch import Batch
from optiprop.sailing.kernels.bracket import least, straightened

# The limits that a skipper keeps by slowing down, and what each is called as the cause of a speed.
CAUSES = {
    "power": "power",
    "engine_power": "power",
    "generator_power": "power",
    "engine_torque": "torque",
    "engine_rpm": "rpm",
    "clearance": "clearance",
    "aground": "clearance",
    "depth_froude": "critical_speed",
    "limit_speed": "critical_speed",
    "speed_limit": "speed_limit",
}
# Those that do not depend on the plant.
OF_THE_WATERWAY = ("clearance", "aground", "depth_froude", "limit_speed", "speed_limit")
# Those that a timetable and a controllable pitch keep as well.
OF_THE_BLADES = ("tip_speed", "cavitation")
_CEILING = (stage(allowed_speed, "speed"), stage(subcritical_speed, "ceiling", depth_froude="ceiling_froude"))


def speed_ceiling(batch: Batch, keeps_froude: bool = True) -> Array:
    """The least of the stated speed, the leg's limit, and the speeds of the greatest Froude numbers."""
    froude = np.minimum(batch.known.get("max_depth_froude", 1.0), 1.0) if keeps_froude else 1.0
    return run(_CEILING, {**batch.without("speed").known, "ceiling_froude": froude}, ("ceiling",))["ceiling"]


@lru_cache(maxsize=256)
def _slack(margins: tuple[str, ...]) -> Chain:
    """Stages that write the least of these margins as a slack."""
    names = (margins[0], *(f"least:{name}" for name in margins[1:]))
    steps = (stage(least, names[k], value=names[k - 1], other=margins[k]) for k in range(1, len(margins)))
    return (*steps, stage(straightened, "slack", margin=names[-1]))


def at_highest_speed(batch: Batch, limits: tuple[str, ...], kept: tuple[str, ...] = ()) -> Batch:
    """The batch at the speed through the water, up to the stated one, at which the first of these limits is reached.

    Where one is broken at any speed, it is the least speed. The `kept` fields come from the search where they can.
    """
    if "gear_ratio" not in batch.known:
        limits = tuple(name for name in limits if name not in ("engine_torque", "engine_rpm"))
    batch = batch.with_(speed=speed_ceiling(batch, keeps_froude="depth_froude" in limits))
    slowest = np.minimum(batch.known["min_speed"], batch.known["speed"])
    # The waterway's limits come first, since many plants share them.
    for of_the_waterway in (True, False):
        names = (name for name in limits if (name in OF_THE_WATERWAY) == of_the_waterway and name != "speed_limit")
        if margins := batch.wiring.margins(*names):
            also = () if of_the_waterway else kept
            batch = batch.at_largest("speed", _slack(margins), slowest, batch.known["speed"], also)
    # A gear that was sized for a speed which does not exist gives none.
    is_lost = np.isnan(batch.known.get("gear_ratio", 1.0))
    return batch.with_(speed=np.where(is_lost, np.nan, batch.known["speed"])) if is_lost.any() else batch


def highest_speed(batch: Batch, limits: tuple[str, ...]) -> Array:
    return np.asarray(at_highest_speed(batch, limits).known["speed"])


def in_open_water(batch: Batch, draught: Any, depth: Any) -> Batch:
    """The same ship in still, level and open water, with no speed set."""
    return batch.without("sails", "speed", "set_pitch").with_(
        draught=draught, depth=depth, width=np.inf, current=0.0, slope=0.0, speed_limit=np.inf, stated_speed=np.inf
    )


def on_trial(batch: Batch) -> Batch:
    """The same ship, clean and running free, at the trial's depth."""
    draught = batch.known.get("trial_draught", batch.get("stated_draught"))
    return in_open_water(batch, draught, batch.known["trial_depth"]).with_(service_margin=0.0, tow_force=0.0)
