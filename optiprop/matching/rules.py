"""The two rules that complete a plant from its pitch.

The gear lets the engine reach its matched speed, and the blade area is the least that cavitation allows.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

import numpy as np

from optiprop.compiled.engine import Array, Mask, Values, run
from optiprop.compiled.stages import stage
from optiprop.matching.kernels import blade_area
from optiprop.powering.configuration import Matching
from optiprop.powering.needs import Need
from optiprop.voyage.conditions import Conditions
from optiprop.voyage.design_point import at_full_power, on_trial
from optiprop.voyage.model import SpeedRule
from optiprop.voyage.operation import Operation, operate, sail
from optiprop.voyage.plant import PLANT_FIELDS, FullPower, Plant
from optiprop.voyage.points import Points

# The share by which an area exceeds the need, so that rounding cannot violate the limit.
AREA_SPARE = 1e-7
_AREA_STEPS = (
    stage(blade_area.area_wanted, "wanted", low="series_min_area", high="series_max_area"),
    stage(blade_area.enough_area, "enough", low="series_min_area", high="series_max_area"),
    stage(blade_area.next_area, "next:area next:settled"),
)
# After the first of these, any area that is enough will do.
_EXACT_STEPS, _MOST_STEPS = 6, 14

Attempt = TypeVar("Attempt")


def stated_gear(points: Points) -> Array | None:
    return points["gear_ratio"] if points.model.has(Need.ENGINE_RPM) and not points.model.auto.gear else None


def least_area(points: Points, need: Values, other_need: Values = np.nan, spare_area: Values = 0.0) -> Array:
    """The greater need within the series, plus a share of what the series has to spare."""
    needs = {"need": need, "other_need": other_need, "spare_area": spare_area}
    return run(_AREA_STEPS, {**points.inputs, **needs}, ("wanted",))["wanted"]


def full_power_of(conditions: Conditions, plant: Plant) -> FullPower:
    return FullPower(*at_full_power(conditions, plant).compute(("revolutions", "required_area_ratio")).values())


def matched_gear(points: Points, revolutions: Array) -> Array:
    """The ratio at which the engine turns at its matched speed when the propeller makes these revolutions."""
    return points["rated_revolutions"] * (1 + points["light_running"]) / revolutions


def gear_for_speeds_sailed(operation: Operation) -> Array:
    """The ratio that lets the engine just reach its rated speed, which asks least torque of it."""
    points = operation.points
    most = operation.greatest(points["revolutions"])
    if points.model.has(Need.TRIAL):
        most = np.fmax(most, on_trial(points).value("revolutions", speed=points["min_trial_speed"]))
    return points["rated_revolutions"] / most


def _propeller(conditions: Conditions, pitch: Array, area: Array) -> Plant:
    """The plant with any stated gear, and with what its propeller does at full power."""
    plant = Plant(pitch, area, stated_gear(conditions.points))
    if conditions.model.config.matching is not Matching.FULL_POWER:
        return plant
    return replace(plant, full_power=full_power_of(conditions, plant))


def _operate_with_gear(conditions: Conditions, plant: Plant, factor: Values) -> Operation:
    """With `factor` times the gear that its rule gives."""
    if not conditions.model.auto.gear:
        return operate(conditions, plant)
    if plant.full_power is not None:
        gear = factor * matched_gear(conditions.points, plant.full_power.revolutions)
        return operate(conditions, replace(plant, gear_ratio=gear))
    operation = sail(conditions, plant)
    return operation.with_gear(factor * gear_for_speeds_sailed(operation))


def _need_at_full_power(plant: Plant) -> Values:
    return np.nan if plant.full_power is None else plant.full_power.required_area_ratio


def _settle_area(
    points: Points,
    start: Attempt,
    spare_area: Values,
    needs: Callable[[Attempt], tuple[Array, Values, Values]],
    attempt: Callable[[Array], Attempt],
) -> tuple[Attempt, Mask]:
    """Iterate to the least area that covers its own need. Returns the last attempt, and where it converged.

    `needs` gives an attempt's area, the area that it needs under way, and the area that it needs at full power.
    """
    tried, settled = start, np.zeros(())
    for step in range(_MOST_STEPS):
        state = dict(zip(("area", "need", "other_need"), needs(tried), strict=True)) | {
            "settled": settled,
            "spare_area": spare_area,
            # The area moves the revolutions, and so the need. Should that cycle, the steps grow.
            "any_will_do": float(step >= _EXACT_STEPS),
            "spare": blade_area.WINDOW / 2 * 3.0 ** max(0, step + 1 - _EXACT_STEPS) if step else AREA_SPARE,
        }
        area, settled = run(_AREA_STEPS, {**points.inputs, **state}, ("next:area", "next:settled")).values()
        if settled.all() or step == _MOST_STEPS - 1:
            break
        tried = attempt(area)
    return tried, settled > 0


def _need_follows_area(conditions: Conditions) -> bool:
    """Whether the area that cavitation asks for changes with the area that the blades have."""
    model = conditions.model
    if model.speed_rule is not SpeedRule.STATED or model.config.controllable_pitch:
        return True
    return conditions.points.reads("required_area_ratio", "area_ratio", PLANT_FIELDS)


def operate_by_rules(
    conditions: Conditions, pitch: Array, gear_factor: Values = 1.0, spare_area: Values = 0.0
) -> Operation:
    """Operate the plant that the rules make of this pitch. What the study states is kept.

    Parameters
    ----------
    gear_factor : array
        A factor on the gear ratio that the rule gives.
    spare_area : array
        The share taken of the blade area that the series offers beyond the need.
    """
    points, is_matched = conditions.points, conditions.model.config.matching is Matching.FULL_POWER

    def propeller(area: Array) -> Plant:
        return _propeller(conditions, pitch, area)

    def operated(area: Array) -> Operation:
        return _operate_with_gear(conditions, propeller(area), gear_factor)

    def needs_at_design_point(plant: Plant) -> tuple[Array, Values, Values]:
        return plant.area_ratio, _need_at_full_power(plant), np.nan

    def needs_on_voyage(own: Operation) -> tuple[Array, Values, Values]:
        return own.plant.area_ratio, own.greatest(own.points["required_area_ratio"]), _need_at_full_power(own.plant)

    if not conditions.model.auto.area:
        return operated(points["area_ratio"])
    if not (is_matched or _need_follows_area(conditions)):
        need = points.axes.worst(np.fmax, points.value("required_area_ratio", pitch_ratio=pitch))
        needs = {"need": need, "other_need": np.nan, "spare_area": spare_area, "spare": AREA_SPARE}
        return operated(run(_AREA_STEPS, {**points.inputs, **needs}, ("enough",))["enough"])
    # The design point is cheap and mostly decides, so the voyage starts from the area that it needs.
    plant = propeller(least_area(points, 0.0, spare_area=spare_area))
    if is_matched:
        plant = _settle_area(points, plant, spare_area, needs_at_design_point, propeller)[0]
    first = _operate_with_gear(conditions, plant, gear_factor)
    operation, converged = _settle_area(points, first, spare_area, needs_on_voyage, operated)
    return operation.unless_converged(converged)
