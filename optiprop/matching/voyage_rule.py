"""The rule `engine.match: voyage`, which gives the numbers of release 0.1.

Pitch, area and gear suit the speeds sailed, whatever the engine could give.
"""

from dataclasses import replace

import numpy as np

from optiprop.compiled.engine import Array
from optiprop.matching.reference_pitch import pitch_range
from optiprop.matching.rules import AREA_SPARE, gear_for_speeds_sailed, stated_gear
from optiprop.numerics.minima import golden_section, with_penalties
from optiprop.powering.kernels.margins import TOLERANCE
from optiprop.powering.limits import (
    ARRIVAL_TIME,
    BLADE_LIMITS,
    GEAR_LIMITS,
    POWER_LIMITS,
    STATED_POWER,
    STATED_RPM,
    TRIAL_SPEED,
)
from optiprop.voyage.conditions import Conditions
from optiprop.voyage.model import SpeedRule
from optiprop.voyage.operation import Operation, operate, sail
from optiprop.voyage.plant import PLANT_FIELDS, Plant

_EXACT_STEPS, _MOST_STEPS = 8, 16
_LIMITS_ON_PITCH = (BLADE_LIMITS | POWER_LIMITS | GEAR_LIMITS | {TRIAL_SPEED, ARRIVAL_TIME}) - {
    STATED_POWER,
    STATED_RPM,
}
# Where the speed is free, time counts for so much more than fuel that the fastest pitch wins.
_WEIGHT_OF_TIME = 30.0


def _operate_with_gear(conditions: Conditions, pitch: Array, area: Array) -> Operation:
    """With the gear that lets the engine just reach its rated speed, if none is given."""
    plant = Plant(pitch, area, stated_gear(conditions.points))
    if conditions.model.auto.gear:
        # Until there is a gear, fuel is taken at rated speed. Solved speeds may then have to yield to the torque.
        plant = replace(plant, gear_ratio=gear_for_speeds_sailed(sail(conditions.with_(speed_share=1.0), plant)))
    return operate(conditions, plant)


def _operate_with_area(conditions: Conditions, pitch: Array) -> Operation:
    """With the least area of the series that the cavitation criterion allows on every leg."""
    points = conditions.points
    if not conditions.model.auto.area:
        return _operate_with_gear(conditions, pitch, points["area_ratio"])
    low, high = float(points["series_min_area"]), float(points["series_max_area"])
    area, settled = np.array((low + high) / 2), np.zeros((), bool)
    for step in range(_MOST_STEPS):
        operation = _operate_with_gear(conditions, pitch, area)
        needed = np.clip(
            np.nan_to_num(operation.greatest(operation.points["required_area_ratio"]), nan=high), low, high
        )
        # The area moves the revolutions, and so the need. Should that cycle, any area that is enough will do.
        settled = settled | (needed <= area) & ((area <= needed * (1 + 2 * AREA_SPARE)) | (step >= _EXACT_STEPS))
        if np.all(settled):
            break
        spare = AREA_SPARE * 10.0 ** max(0, step + 1 - _EXACT_STEPS)
        area = np.where(settled, area, np.where(needed > low, np.minimum(needed * (1 + spare), high), low))
    return operation.unless_converged(settled)


def _merit(operation: Operation) -> Array:
    """Less is better: the logarithm of the fuel, and much more for each violated limit that pitch can repair."""
    points, model = operation.points, operation.points.model
    bounds_on_legs = {own.limit for own in model.constraints if own.result and not own.result.of_whole_voyage}
    margins = model.margins(_LIMITS_ON_PITCH | bounds_on_legs)
    use, pace = (model.config.minimised_total, "time") if model.route else (model.config.minimised_rate, "speed")
    found = points.compute((*margins, use, pace))
    merit, slowness = (np.log(points.axes.reported(points.axes.sum_of_legs(found[name]))) for name in (use, pace))
    if model.speed_rule is SpeedRule.HIGHEST:
        merit = merit + (slowness if model.route else -slowness) * _WEIGHT_OF_TIME
    return with_penalties(merit, (operation.least(found[name]) for name in margins), TOLERANCE)


def size_on_voyage(conditions: Conditions) -> Operation:
    if not conditions.model.auto.pitch:
        return _operate_with_area(conditions, conditions.points["pitch_ratio"])
    varying = PLANT_FIELDS if conditions.model.speed_rule is SpeedRule.STATED else (*PLANT_FIELDS, "speed")
    ready = conditions.ready_to_vary(varying, ("fuel_rate", "required_area_ratio"))
    pitch = golden_section(lambda own: _merit(_operate_with_area(ready, np.asarray(own))), *pitch_range(ready.points))
    return _operate_with_area(conditions, pitch)
