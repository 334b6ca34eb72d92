"""Tells cheaply which infeasible designs no other plant would repair, since searching for one takes long."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import reduce

import numpy as np

from optiprop.compiled.engine import Array, Mask
from optiprop.compiled.stages import reached_from
from optiprop.matching.reference_pitch import pitch_range
from optiprop.matching.rules import stated_gear
from optiprop.powering.kernels.margins import TOLERANCE
from optiprop.powering.limit import Constraint
from optiprop.powering.limits import (
    ARRIVAL_TIME,
    CAVITATION,
    COMPUTABLE_MARGIN,
    ENGINE_POWER,
    SKIPPERS_LIMITS,
    STOPPING,
    WATERWAY_LIMITS,
)
from optiprop.powering.needs import Need
from optiprop.powering.result import Aggregate
from optiprop.voyage.axes import Selection
from optiprop.voyage.model import Model, SpeedRule
from optiprop.voyage.operation import Operation
from optiprop.voyage.plant import PLANT_FIELDS, Plant, Ship
from optiprop.voyage.results import Results
from optiprop.voyage.speed.highest import highest_speed

# The most power that another plant can gain: with the same pitch, on the pitch of least fuel, on the pitch that
# suits a stated gear, and further by another blade area.
_GAIN_AT_STATED_PITCH, _GAIN_ON_BEST_PITCH, _GAIN_ON_MATCHED_PITCH, _GAIN_BY_AREA = 0.005, 0.05, 0.35, 0.02
# So many even pitches come within the first of those gains of the best.
_PITCHES = 9
# The fields that the solvers derive from the plant, outside the chain.
_SOLVED_FROM_PLANT = ("match_revolutions", "match_area_ratio", "trial_speed", "navigable_share")
_SPARED_BY_A_WEAK_PLANT = ("payload", "unit_payload", "needed_capacity", "battery_mass", "unweighed_battery")


def _moved_by(model: Model, parts: tuple[str, ...]) -> frozenset[str]:
    """The fields that can change with these parts of the plant."""
    totals = [
        own.field
        for own in model.constraints
        if own.result is not None and own.result.aggregate in (Aggregate.SUM, Aggregate.VOYAGE)
    ]
    speeds = () if model.speed_rule is SpeedRule.STATED else ("speed", "voyage_time")
    return reached_from(model.chain, (*parts, *_SOLVED_FROM_PLANT, *totals, *speeds))


def _moved_by_repair(model: Model) -> frozenset[str]:
    parts = PLANT_FIELDS if model.auto.pitch else ("area_ratio", "gear_ratio")
    return _moved_by(model, (*parts, "set_pitch") if model.config.controllable_pitch else parts)


def margins_at_stake(results: Results) -> tuple[str, ...]:
    """The margins that another plant can change. On a gauge it can change the days sailed, and so any of them."""
    moved, has_gauge = _moved_by_repair(results.model), results.model.gauge is not None
    return tuple(own.margin for own in results.model.constraints if own.margin in moved or has_gauge)


def _greatest_gain(results: Results) -> float:
    model = results.model
    gain = _GAIN_ON_BEST_PITCH if stated_gear(results.points) is None else _GAIN_ON_MATCHED_PITCH
    gain = gain if model.auto.pitch else _GAIN_AT_STATED_PITCH
    return gain + _GAIN_BY_AREA if model.auto.area and model.config.series == "B" else gain


def _is_late_with(ship: Ship, operation: Operation, gain: float) -> Mask:
    """Whether the ship is late with so much more than its rated power on every leg, whatever its gear allows."""
    stronger = ship.points.without("speed").with_(engine_power=(1 + gain) * ship.points["engine_power"])
    speed = highest_speed(Ship(stronger, replace(ship.plant, gear_ratio=None)), SKIPPERS_LIMITS)
    least_time = operation.timed(stronger.axes.sum_of_legs(stronger.value("time", speed=speed)))
    return ~(least_time <= stronger["arrival_time"])


def _is_late_at_any_pitch(results: Results, is_late: Mask) -> Mask:
    """Of these designs. It measures what a pitch can gain, where `_greatest_gain` must allow for any ship."""
    operation, model = results.operation, results.model
    selection = Selection.where(is_late, operation.conditions.shape)
    some, pitches = operation.conditions.select(selection), np.linspace(*pitch_range(results.points), _PITCHES)
    plant = Plant(pitches[None], selection.column(operation.plant.area_ratio))
    gain = _GAIN_AT_STATED_PITCH + _GAIN_BY_AREA * (model.auto.area and model.config.series == "B")
    is_always_late = _is_late_with(Ship.fitted(some.points, plant), Operation(some, plant, some.points), gain).all(
        axis=-1
    )
    return selection.put(is_late, np.reshape(is_always_late, (-1, 1))) > 0


def _is_short_of_power(results: Results, margins: Mapping[str, Array], is_open: Mask) -> Mask:
    """Whether rated power falls short even with the best of plants."""
    model, operation, gain = results.model, results.operation, _greatest_gain(results)
    if not model.has(Need.ENGINE_POWER) or model.speed_rule is SpeedRule.HIGHEST:
        return np.zeros((), bool)
    if model.speed_rule is SpeedRule.STATED:
        return margins[model.margins((ENGINE_POWER,))[0]] < -gain
    if not (is_late := is_open & (margins[model.margins((ARRIVAL_TIME,))[0]] < -TOLERANCE)).any():
        return is_late
    is_short = is_late & _is_late_with(Ship(results.points, operation.plant), operation, gain)
    has_one_pitch = model.auto.pitch and not model.config.controllable_pitch and model.gauge is None
    if has_one_pitch and (is_doubtful := is_late & ~is_short).any():
        return is_short | _is_late_at_any_pitch(results, is_doubtful)
    return is_short


def _beyond_repair(results: Results) -> Iterator[Constraint]:
    """The constraints that stay violated with any other plant."""
    model = results.model
    moved = _moved_by_repair(model)
    moved_without_area = _moved_by(model, ("pitch_ratio", "gear_ratio"))
    for own in model.constraints:
        quantity = own.field if own.result is None else own.result.field
        if (
            own.margin not in moved
            # A solved speed yields to the waterway, and violates its limits only where any speed would.
            or (own.limit in WATERWAY_LIMITS and own.result is None)
            # A gear that keeps the engine from its power would spare a battery, and is no cure.
            or (model.has(Need.BATTERY) and quantity in _SPARED_BY_A_WEAK_PLANT)
            # A matched gear uses the engine best.
            or (own.limit is STOPPING and stated_gear(results.points) is None)
            # The area is as large as it may be, and the pitch has been tried for the design point.
            or own.at_design_point
            or (own.limit is CAVITATION and own.field not in moved_without_area)
        ):
            yield own


def may_be_repaired(reference: Results) -> Mask:
    """Which designs are infeasible with their reference plant, and might not be with another."""
    model, final = reference.model, tuple(own.margin for own in _beyond_repair(reference))
    # A point needs no other margin in memory. On a voyage the violation is summed from the worst of each.
    needed = (*final, *model.margins((ENGINE_POWER, ARRIVAL_TIME)))
    fields = ("violation", *needed, COMPUTABLE_MARGIN) if model.is_point else model.all_margins
    reference.points.keep(("delivered_power", *fields))
    if not (is_open := reference.violation() > 0).any():
        return is_open
    margins = reference.margins(needed if model.is_point else None)
    kept = [~np.isnan(margins[COMPUTABLE_MARGIN]), *(margins[name] >= -TOLERANCE for name in final)]
    is_open = reduce(np.logical_and, sorted([is_open, *kept], key=np.size))
    return is_open & ~_is_short_of_power(reference, margins, is_open) if is_open.any() else is_open


def is_only_late(reference: Results) -> Mask:
    """Which designs keep all but their timetable, in a study whose other limits hold at any planned speeds or none."""
    model = reference.model
    has_totals = model.has(Need.BATTERY) or any(own.result is not None for own in model.constraints)
    if model.speed_rule is not SpeedRule.TIMETABLE or has_totals or model.gauge or model.config.controllable_pitch:
        return np.zeros((), bool)
    others = (own for name, own in reference.margins().items() if name not in model.margins((ARRIVAL_TIME,)))
    return np.asarray(reduce(np.logical_and, (own >= -TOLERANCE for own in others)))
