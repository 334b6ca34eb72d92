"""How deep the ship loads at each level of a gauge.

The voyage is computed at a few levels and taken as linear between them. The levels are placed for
each design at the kinks: where it can first sail, and where it is first fully loaded. Only
levels that occur are taken, since limits are checked and the plant is sized on them.
"""

from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from optiprop.compiled.engine import Array, Fields, Values, run
from optiprop.compiled.stages import Chain, stage
from optiprop.numerics.roots import largest_in_chain
from optiprop.physics import water
from optiprop.physics.passage import subcritical_speed
from optiprop.powering.kernels.arithmetic import multiply_add
from optiprop.powering.ship.waterway import deepest_point
from optiprop.powering.submodel import times
from optiprop.voyage.axes import LEG
from optiprop.voyage.draughts import draught_on_legs, least_loaded_draught
from optiprop.voyage.points import Points
from optiprop.voyage.years.level_record import LevelRecord

# The nodes, as shares of the range in which the ship is partly loaded, and of the range above it.
_PART_LOADED = np.linspace(0.0, 1.0, 10)
_FULLY_LOADED = np.linspace(0.0, 1.0, 6) ** 2
FIRST_FULLY_LOADED = 1 + len(_PART_LOADED)
LEVELS_SAMPLED = 1 + len(_PART_LOADED) + len(_FULLY_LOADED)
_MOST_SQUAT = 5.0
# A level this near to one on record counts as having occurred [m]. Gauges are read to a centimetre.
_NEAR = 0.02


_CROSSING = stage(subcritical_speed, "speed", speed="crossing_speed", depth_froude="crossing_froude")


class GaugeLevels(NamedTuple):
    """The gauge readings [m] at which a voyage is computed, as [level, 1, *designs], and the least draught [m]."""

    level: Array
    least_draught: Array


@lru_cache(maxsize=64)
def _with_spare_depth(chain: Chain, has_allowance: bool, keel: str, sign: float) -> Chain:
    """A chain whose `residual` is `sign` times the depth that the draught and the margin under the keel leave."""
    if has_allowance:
        spare = (stage(water.clearance, "spare_depth", draught=keel, squat="gauge_allowance"),)
    else:
        chain = (_CROSSING, *(step for step in chain if "speed" not in step.outputs))
        spare = (stage(multiply_add, "spare_depth", value="min_clearance", factor=-1.0, addend="clearance"),)
    return (*chain, *spare, times("residual", "spare_depth", sign))


def _crossing(points: Points, sign: float = 1.0, **conditions: Values) -> tuple[Chain, Fields]:
    """That chain and its inputs, for a ship that crosses the shallowest place of the fairway."""
    model = points.model
    known = {
        **points.tables,
        **points.inputs,
        **conditions,
        "min_clearance": points.stated("min_clearance", 0.0),
        "crossing_froude": points.stated("max_depth_froude", 1.0),
        "length": points["length"],  # a convoy's is computed only after the crossing speed
        "width": np.inf,
    }
    keel = deepest_point(model.config, model.stated)
    return _with_spare_depth(model.chain, "gauge_allowance" in model.stated, keel, sign), known


def _depth_needed(points: Points, draught: Array) -> Array:
    ceiling = draught + points.stated("gauge_allowance", points.stated("min_clearance", 0.0)) + _MOST_SQUAT
    return largest_in_chain(*_crossing(points, -1.0, draught=draught), "depth", draught, ceiling)["depth"]


def full_allowance(points: Points) -> Array:
    """The fairway depth that the fully loaded ship needs, less its draught [m]."""
    draught = points["stated_draught"]
    return _depth_needed(points, draught) - draught


def _shoal(points: Points, record: LevelRecord) -> Values:
    """How much less water than the fairway depth the shallowest leg that follows the gauge has."""
    if points.model.route is None:
        return 0.0
    reference = points.stated("gauge_reference", record.median) + points["depth_at_zero"]
    lacking = np.where(points["follows_gauge"], reference - points["depth"], 0.0)
    return np.asarray(np.maximum(lacking.max(axis=LEG, keepdims=True), 0.0))


def draught_at_level(points: Points, record: LevelRecord, level: Values) -> Array:
    """The draught to which the ship loads at a gauge level; its least draught where it cannot sail."""
    stated = points["stated_draught"]
    depth = level + points["depth_at_zero"] - _shoal(points, record)
    least = np.minimum(least_loaded_draught(points), stated)
    return largest_in_chain(*_crossing(points, depth=depth), "draught", least, stated)["draught"]


def _occurring(levels: Array, level: Values, upwards: bool) -> Array:
    """The level, unless it lies in a gap of the record or beyond its ends: then the next one on record."""
    index = np.searchsorted(levels, level - 1e-9) if upwards else np.searchsorted(levels, level + 1e-9) - 1
    recorded = levels.take(index, mode="clip")
    return np.asarray(np.clip(np.where(np.abs(recorded - level) <= _NEAR, level, recorded), levels[0], levels[-1]))


def sampled_levels(points: Points, record: LevelRecord) -> GaugeLevels:
    """The median day's level, and then the nodes."""
    stated, least = points["stated_draught"], least_loaded_draught(points)
    to_level = _shoal(points, record) - points["depth_at_zero"]
    needed = points.axes.full(_depth_needed(points, np.minimum(least, stated)) + to_level)
    full = points.axes.full(_depth_needed(points, stated) + to_level)
    above, below = (partial(_occurring, record.levels, upwards=upwards) for upwards in (True, False))
    # A ship that never sails is shown at the level that it would need.
    first = np.maximum(above(needed), needed)
    top = np.maximum(below(points.stated("flood_mark", np.inf)), first)
    last_partly, first_fully = (np.clip(side(full), first, top) for side in (below, above))
    levels = [np.clip(above(record.median), first, top)]
    levels += [np.clip(above(first + share * (last_partly - first)), first, last_partly) for share in _PART_LOADED]
    levels += [np.clip(above(first_fully + share * (top - first_fully)), first_fully, top) for share in _FULLY_LOADED]
    return GaugeLevels(np.concatenate(np.broadcast_arrays(*levels)), least)


def at_levels(points: Points, record: LevelRecord, level: Array) -> Points:
    """The points with the depth and the draught of each gauge reading along the axis of the levels."""
    depth = points["depth"]
    if points.model.route is not None:
        depth = depth + points["follows_gauge"] * (level - points.stated("gauge_reference", record.median))
    else:
        depth = np.where(np.isfinite(depth), depth, level + points["depth_at_zero"])
    return points.with_(draught=draught_on_legs(points, draught_at_level(points, record, level)), depth=depth)


def daily_payload(points: Points, record: LevelRecord) -> Array:
    """The payload [kg] of one design on each day of the record; zero where it cannot sail."""
    level = record.daily_levels.reshape(-1, 1)
    draught = draught_at_level(points, record, level)
    depth = level + points["depth_at_zero"] - _shoal(points, record)
    floats = run(*_crossing(points, draught=draught, depth=depth), ("residual",))["residual"] > -1e-9
    sails = floats & (level <= points.stated("flood_mark", np.inf) + 1e-9)
    return np.where(sails, np.maximum(points.value("payload", draught=draught), 0.0), 0.0).ravel()
