"""The highest speed that a set of limits allows."""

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
_ENGINE = ("engine_power", "engine_torque", "engine_rpm")
_CEILING = (stage(allowed_speed, "speed"), stage(subcritical_speed, "ceiling", depth_froude="ceiling_froude"))


def highest_speed(batch: Batch, limits: tuple[str, ...]) -> Array:
    """The speed through the water, up to the stated one, at which the first of these limits is reached.

    Where one is broken at any speed, it is the least speed.
    """
    if "gear_ratio" not in batch.known:
        limits = tuple(name for name in limits if name not in ("engine_torque", "engine_rpm"))
    margins = batch.wiring.margins(*(name for name in limits if name != "speed_limit"))
    batch = batch.without("speed").ready_to_vary(("speed",), margins)
    slowest = batch.known["min_speed"]
    froude = batch.known.get("max_depth_froude", 1.0) if "depth_froude" in limits else 1.0
    ceiling = run(_CEILING, {**batch.known, "ceiling_froude": np.minimum(froude, 1.0)}, ("ceiling",))["ceiling"]
    return largest_allowed(lambda speed: least_of(batch.get_all(margins, speed=speed).values()), slowest, ceiling)


def on_trial(batch: Batch) -> Batch:
    """The same ship, clean and running free, in still, open water of the trial depth."""
    draught = batch.known.get("trial_draught", batch.get("stated_draught"))
    return batch.without("sails").with_(
        draught=draught,
        depth=batch.known["trial_depth"],
        width=np.inf,
        current=0.0,
        slope=0.0,
        service_margin=0.0,
        tow_force=0.0,
        speed_limit=np.inf,
        stated_speed=np.inf,
    )


def trial_speed(batch: Batch) -> Array:
    """The speed that the engines give on trial."""
    return highest_speed(on_trial(batch), _ENGINE)
