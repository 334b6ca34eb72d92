"""The design point: rated power at the deepest draught sailed, in the voyage's typical depth."""

from typing import Any

import numpy as np

from optiprop.compiled.engine import Array
from optiprop.compiled.stages import stage
from optiprop.sailing.batch import Batch
from optiprop.sailing.daily_loading import FULLY_LOADED_DAY
from optiprop.sailing.highest_speed import CAUSES, in_open_water, speed_ceiling
from optiprop.sailing.kernels.bracket import straightened_ratio
from optiprop.sailing.speed_rule import fastest


def _typical(batch: Batch) -> tuple[Any, Any]:
    """The deepest draught and the mean depth over the distance, on the median day or the first fully loaded one."""
    known = batch.known
    if batch.case.is_point:
        return batch.get("draught"), known["depth"]
    days = slice(0, FULLY_LOADED_DAY + 1, FULLY_LOADED_DAY)
    draught, depth = (batch.padded(known[name])[days] for name in ("draught", "depth"))
    draught = draught.max(axis=1, keepdims=True)
    if batch.case.route is not None:
        depth = batch.sum_of_legs(depth * known["leg_length"]) / batch.sum_of_legs(known["leg_length"])
    if batch.case.gauge is None:
        return draught[0, 0], depth[0, 0]
    level, draught, depth = np.broadcast_arrays(known["level"][days], draught, depth)
    is_higher = level[-1, 0] > level[0, 0]
    draught, depth = (np.where(is_higher, values[-1, 0], values[0, 0]) for values in (draught, depth))
    return draught, depth


def at_design_point(batch: Batch) -> Batch:
    """The ship there, with its service margin and its tow."""
    draught, depth = _typical(batch)
    return in_open_water(batch, batch.known.get("match_draught", draught), batch.known.get("match_depth", depth))


_SPARE_THRUST = (stage(straightened_ratio, "slack", need="propelled_resistance", supply="full_thrust"),)
_AT_THAT_SPEED = ("full_thrust", "wake_fraction", "thrust_deduction", "rotative_efficiency")


def at_full_power(point: Batch) -> Batch:
    """That ship with its propellers absorbing rated power, whatever the gear.

    Where the power would pass the limit on the depth Froude number, they absorb it at that limit's speed.
    """
    point = point.at_largest("speed", _SPARE_THRUST, point.known["min_speed"], speed_ceiling(point), _AT_THAT_SPEED)
    return point.with_(propelled_resistance=point.get("full_thrust"))


def top_speed(batch: Batch) -> Array:
    """The highest speed there that the engine's envelope and the waterway allow; 0 if they allow none."""
    speed = fastest(at_design_point(batch), tuple(name for name in CAUSES if name != "power"))
    return np.where(speed <= batch.known["min_speed"], 0.0, speed)
