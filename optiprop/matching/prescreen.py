"""Tells cheaply which infeasible designs no other plant would repair, since searching for one takes long."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import reduce

import numpy as np

from optiprop.compiled.engine import Array, Mask
from optiprop.compiled.stages import reached_from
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
from optiprop.voyage.model import Model, SpeedRule
from optiprop.voyage.plant import PLANT_FIELDS, Ship
from optiprop.voyage.results import Results
from optiprop.voyage.speed.highest import highest_speed

# The most power that another plant can gain: with the same pitch, on the pitch of least fuel, on the pitch that
# suits a stated gear, and further by another blade area.
_GAIN_AT_STATED_PITCH, _GAIN_ON_BEST_PITCH, _GAIN_ON_MATCHED_PITCH, _GAIN_BY_AREA = 0.005, 0.05, 0.35, 0.02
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


def _is_short_of_power(results: Results, margins: Mapping[str, Array]) -> Mask:
    """Whether rated power falls short even with the best of plants."""
    model, operation, gain = results.model, results.operation, _greatest_gain(results)
    if not model.has(Need.ENGINE_POWER) or model.speed_rule is SpeedRule.HIGHEST:
        return np.zeros((), bool)
    if model.speed_rule is SpeedRule.STATED:
        return margins[model.margins((ENGINE_POWER,))[0]] < -gain
    if not (is_late := margins[model.margins((ARRIVAL_TIME,))[0]] < -TOLERANCE).any():
        return is_late
    stronger = results.points.without("speed").with_(engine_power=(1 + gain) * results.points["engine_power"])
    speed = highest_speed(Ship(stronger, replace(operation.plant, gear_ratio=None)), SKIPPERS_LIMITS)
    least_time = operation.timed(stronger.axes.sum_of_legs(stronger.value("time", speed=speed)))
    return is_late & ~(least_time <= stronger["arrival_time"])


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
    return is_open & ~_is_short_of_power(reference, margins) if is_open.any() else is_open
