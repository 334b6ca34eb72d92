"""The highest speed that a set of limits allows."""

from typing import Any

import numpy as np

from optiprop.compiled.engine import Array, run
from optiprop.compiled.stages import stage
from optiprop.physics.passage import allowed_speed, subcritical_speed
from optiprop.sailing.batch import Batch, least_of
from optiprop.sailing.roots import largest_allowed

# The limits that a skipper keeps by slowing down, and what each is called as the cause of a speed.
CAUSES = {
    "power": "power",
    "engine_power": "power",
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
_ENGINE = ("engine_power", "engine_torque", "engine_rpm")
_CEILING = (stage(allowed_speed, "speed"), stage(subcritical_speed, "ceiling", depth_froude="ceiling_froude"))


def speed_ceiling(batch: Batch, keeps_froude: bool = True) -> Array:
    """The least of the stated speed, the leg's limit, and the speeds of the greatest Froude numbers."""
    froude = np.minimum(batch.known.get("max_depth_froude", 1.0), 1.0) if keeps_froude else 1.0
    return run(_CEILING, {**batch.without("speed").known, "ceiling_froude": froude}, ("ceiling",))["ceiling"]


def highest_speed(batch: Batch, limits: tuple[str, ...]) -> Array:
    """The speed through the water, up to the stated one, at which the first of these limits is reached.

    Where one is broken at any speed, it is the least speed.
    """
    if "gear_ratio" not in batch.known:
        limits = tuple(name for name in limits if name not in ("engine_torque", "engine_rpm"))
    margins = batch.wiring.margins(*(name for name in limits if name != "speed_limit"))
    batch = batch.without("speed").ready_to_vary(("speed",), margins)
    # A gear that was sized for a speed which does not exist gives none.
    slowest = np.where(np.isnan(batch.known.get("gear_ratio", 1.0)), np.nan, batch.known["min_speed"])
    ceiling = speed_ceiling(batch, keeps_froude="depth_froude" in limits)
    return largest_allowed(lambda speed: least_of(batch.get_all(margins, speed=speed).values()), slowest, ceiling)


def in_open_water(batch: Batch, draught: Any, depth: Any) -> Batch:
    """The same ship in still, level and open water, with no speed set."""
    return batch.without("sails", "speed").with_(
        draught=draught, depth=depth, width=np.inf, current=0.0, slope=0.0, speed_limit=np.inf, stated_speed=np.inf
    )


def on_trial(batch: Batch) -> Batch:
    """The same ship, clean and running free, at the trial's depth."""
    draught = batch.known.get("trial_draught", batch.get("stated_draught"))
    return in_open_water(batch, draught, batch.known["trial_depth"]).with_(service_margin=0.0, tow_force=0.0)


def trial_speed(batch: Batch) -> Array:
    """The speed that the engines give on trial, short of touching the bottom."""
    return highest_speed(on_trial(batch), (*_ENGINE, "aground"))
