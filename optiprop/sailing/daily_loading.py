"""How deep the ship loads at each level of a gauge.

The voyage is computed at a few levels and taken as linear between them. The levels are placed for
each design at the kinks: where it can first sail, and where it is first fully loaded. Only
levels that occur are taken, since limits are checked and the plant is sized on them.
"""

from functools import lru_cache, partial
from typing import Any

import numpy as np

from optiprop.compiled.engine import Array, Fields, run
from optiprop.compiled.stages import Chain, stage
from optiprop.physics import water
from optiprop.physics.passage import subcritical_speed
from optiprop.powering.kernels.arithmetic import multiply_add
from optiprop.powering.submodel import times
from optiprop.sailing.batch import Batch
from optiprop.sailing.legs import least_loaded_draught, with_draughts
from optiprop.sailing.level_record import LevelRecord
from optiprop.sailing.roots import largest_in_chain

# The nodes, as shares of the range in which the ship is partly loaded, and of the range above it.
_PART_LOADED = np.linspace(0.0, 1.0, 10)
_FULLY_LOADED = np.linspace(0.0, 1.0, 6) ** 2
FULLY_LOADED_DAY = 1 + len(_PART_LOADED)
DAYS_SAMPLED = 1 + len(_PART_LOADED) + len(_FULLY_LOADED)
_MOST_SQUAT = 5.0
# A level this near to one on record counts as having occurred [m]. Gauges are read to a centimetre.
_NEAR = 0.02


_CROSSING = stage(subcritical_speed, "speed", speed="crossing_speed", depth_froude="crossing_froude")


@lru_cache(maxsize=64)
def _with_spare_depth(chain: Chain, has_allowance: bool, keel: str, sign: float) -> Chain:
    """A chain whose `slack` is `sign` times the depth that the draught and the margin under the keel leave."""
    if has_allowance:
        spare = (stage(water.clearance, "spare_depth", draught=keel, squat="gauge_allowance"),)
    else:
        chain = (_CROSSING, *(step for step in chain if "speed" not in step.outputs))
        spare = (stage(multiply_add, "spare_depth", value="min_clearance", factor=-1.0, addend="clearance"),)
    return (*chain, *spare, times("slack", "spare_depth", sign))


def _crossing(batch: Batch, sign: float = 1.0, **conditions: Any) -> tuple[Chain, Fields]:
    """That chain and its inputs, for a ship that crosses the shallowest place of the fairway."""
    known = {"min_clearance": 0.0, **batch.known, **conditions}
    known.setdefault("crossing_speed", batch.known["stated_speed"])
    known |= {"crossing_froude": known.get("max_depth_froude", 1.0), "width": np.inf}
    keel = "deepest_draught" if batch.case.config.convoy else "draught"
    return _with_spare_depth(batch.wiring.chain, "gauge_allowance" in known, keel, sign), known


def _depth_needed(batch: Batch, draught: Array) -> Array:
    ceiling = draught + batch.known.get("gauge_allowance", batch.known.get("min_clearance", 0.0)) + _MOST_SQUAT
    return largest_in_chain(*_crossing(batch, -1.0, draught=draught), "depth", draught, ceiling)["depth"]


def _shoal(batch: Batch, record: LevelRecord) -> Any:
    """How much less water than the fairway depth the shallowest leg that follows the gauge has."""
    if batch.case.route is None:
        return 0.0
    reference = batch.known.get("gauge_reference", record.median) + batch.known["depth_at_zero"]
    lacking = np.where(batch.known["follows_gauge"], reference - batch.known["depth"], 0.0)
    return np.maximum(lacking.max(axis=1, keepdims=True), 0.0)


def draught_at_level(batch: Batch, record: LevelRecord, level: Any) -> Array:
    """The draught to which the ship loads at a gauge level; its least draught where it cannot sail."""
    stated = batch.get("stated_draught")
    depth = level + batch.known["depth_at_zero"] - _shoal(batch, record)
    least = np.minimum(least_loaded_draught(batch), stated)
    return largest_in_chain(*_crossing(batch, depth=depth), "draught", least, stated)["draught"]


def _occurring(levels: Array, level: Any, upwards: bool) -> Array:
    """The level, unless it lies in a gap of the record or beyond its ends: then the next one on record."""
    index = np.searchsorted(levels, level - 1e-9) if upwards else np.searchsorted(levels, level + 1e-9) - 1
    recorded = levels.take(index, mode="clip")
    return np.asarray(np.clip(np.where(np.abs(recorded - level) <= _NEAR, level, recorded), levels[0], levels[-1]))


def with_days(batch: Batch, record: LevelRecord) -> Batch:
    """The batch with draught and depth on the median day and then at each node."""
    stated, least = batch.get("stated_draught"), least_loaded_draught(batch)
    to_level = _shoal(batch, record) - batch.known["depth_at_zero"]
    needed = batch.padded(_depth_needed(batch, np.minimum(least, stated)) + to_level)
    full = batch.padded(_depth_needed(batch, stated) + to_level)
    above, below = (partial(_occurring, record.levels, upwards=upwards) for upwards in (True, False))
    # A ship that never sails is shown at the level that it would need.
    first = np.maximum(above(needed), needed)
    top = np.maximum(below(batch.known.get("flood_mark", np.inf)), first)
    last_partly, first_fully = (np.clip(side(full), first, top) for side in (below, above))
    levels = [np.clip(above(record.median), first, top)]
    levels += [np.clip(above(first + share * (last_partly - first)), first, last_partly) for share in _PART_LOADED]
    levels += [np.clip(above(first_fully + share * (top - first_fully)), first_fully, top) for share in _FULLY_LOADED]
    level = np.concatenate(np.broadcast_arrays(*levels))
    return at_levels(batch, record, level).with_(least_draught=least)


def at_levels(batch: Batch, record: LevelRecord, level: Array) -> Batch:
    """The batch with one day for each gauge level along the first axis."""
    known = batch.known
    if batch.case.route is not None:
        depth = known["depth"] + known["follows_gauge"] * (level - known.get("gauge_reference", record.median))
    else:
        depth = np.where(np.isfinite(known["depth"]), known["depth"], level + known["depth_at_zero"])
    return with_draughts(batch, draught_at_level(batch, record, level)).with_(depth=depth, level=level)


def daily_payload(batch: Batch, record: LevelRecord) -> Array:
    """The payload [kg] of one design on each day of the record; zero where it cannot sail."""
    level = record.daily_levels.reshape(-1, 1)
    draught = draught_at_level(batch, record, level)
    depth = level + batch.known["depth_at_zero"] - _shoal(batch, record)
    floats = run(*_crossing(batch, draught=draught, depth=depth), ("slack",))["slack"] > -1e-9
    sails = floats & (level <= batch.known.get("flood_mark", np.inf) + 1e-9)
    return np.where(sails, np.maximum(batch.get("payload", draught=draught), 0.0), 0.0).ravel()
