"""Step 4, the operation: a ship with its plant sails by its study's rule for the speed."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from optiprop.compiled.engine import Array, Mask
from optiprop.powering.limit import Limit
from optiprop.powering.limits import SKIPPERS_LIMITS, TRIAL_LIMITS
from optiprop.powering.needs import Need
from optiprop.voyage.axes import Selection
from optiprop.voyage.charging import longest_energy
from optiprop.voyage.conditions import Conditions
from optiprop.voyage.design_point import on_trial
from optiprop.voyage.model import SpeedRule
from optiprop.voyage.plant import FullPower, Plant, Ship
from optiprop.voyage.points import Points
from optiprop.voyage.speed import pitch_control, timetable
from optiprop.voyage.speed.highest import at_highest_speed, stated_speed_within_limit

# These take the whole chain to compute, and the limits and the fuel follow from them.
_COSTLY_FIELDS = ("delivered_power", "revolutions", "tip_speed", "required_area_ratio", "clearance", "volume")


@dataclass(frozen=True)
class Operation:
    """Designs under way.

    Attributes
    ----------
    points : Points
        The conditions with the plant, any solved speeds and pitch settings, and what the limits need of the voyage.
    voyage_times : array, optional
        For a route, [level, 1, *designs] in seconds; NaN where a leg makes no headway.
    converged : array of bool
        For each design, whether the iterations that chose its plant reached their tolerance.
    """

    conditions: Conditions
    plant: Plant
    points: Points
    voyage_times: Array | None = None
    converged: Mask | np.bool_ = np.True_

    @property
    def ship(self) -> Ship:
        return Ship(self.points, self.plant)

    @cached_property
    def is_sailed(self) -> Mask | None:
        """The levels that count for the limits: level 0, and those at which the ship makes headway. None for all."""
        if self.voyage_times is None or self.conditions.levels is None:
            return None
        is_sailed = np.isfinite(self.voyage_times)
        is_sailed[0] = True
        return is_sailed

    def least(self, values: ArrayLike) -> Array:
        """[*designs], over all levels and legs sailed."""
        return self.points.axes.worst(np.fmin, values, self.is_sailed)

    def greatest(self, values: ArrayLike) -> Array:
        """[*designs], over all levels and legs sailed."""
        return self.points.axes.worst(np.fmax, values, self.is_sailed)

    def timed(self, voyage_times: Array) -> Array:
        """Of the voyage's time at each level, the one that a timetable must hold for."""
        route = self.points.model.route
        is_every_day = route is not None and route.on_time_every_day and self.conditions.levels is not None
        return self.greatest(voyage_times) if is_every_day else self.points.axes.reported(voyage_times)

    def with_gear(self, gear_ratio: Array) -> "Operation":
        """The same speeds, with a gear that was chosen for them."""
        plant = replace(self.plant, gear_ratio=gear_ratio)
        return replace(self, plant=plant, points=self.points.with_(gear_ratio=gear_ratio))

    def unless_converged(self, converged: Mask | np.bool_) -> "Operation":
        """The operation with a further iteration's outcome noted."""
        return replace(self, converged=self.converged & converged)

    def merge(self, selection: Selection, part: "Operation", points: Points) -> "Operation":
        """The operation with the selected designs taken from `part`. `points` are merged already."""
        old = self.plant
        plant = Plant(
            points["pitch_ratio"],
            points["area_ratio"],
            None if old.gear_ratio is None else points["gear_ratio"],
            None if old.full_power is None else FullPower(points["match_revolutions"], points["match_area_ratio"]),
        )
        times = self.voyage_times
        if times is not None and part.voyage_times is not None:
            times = selection.put(times, part.voyage_times)
        return Operation(self.conditions, plant, points, times, selection.put(self.converged, part.converged))


def _solve_speeds(ship: Ship, ignored: frozenset[Limit] = frozenset()) -> Ship:
    model = ship.points.model
    if model.speed_rule is SpeedRule.TIMETABLE:
        return timetable.plan(ship, ignored, _COSTLY_FIELDS)
    if model.speed_rule is SpeedRule.FLAT_OUT:
        return ship.with_(speed=timetable.speed_range(ship, ignored).fastest)
    ship = at_highest_speed(ship, SKIPPERS_LIMITS - ignored, () if model.is_point else _COSTLY_FIELDS)
    if model.gauge is not None or not ship.points.axes.has_legs(stated := ship.points["stated_speed"]):
        return ship
    # Beside legs that are sailed by power or rpm, a stated speed still does not yield.
    return ship.with_(speed=np.where(np.isfinite(stated), stated_speed_within_limit(ship.points), ship.points["speed"]))


def _replan(plan: Ship) -> Ship:
    """A plan at fixed settings misprices a leg whose pitch a limit dictates. There, each sampled speed gets its own."""
    if not np.any(is_at_limit := pitch_control.is_pitch_at_a_limit(plan)):
        return plan
    top = pitch_control.solve_pitch_and_speed(
        plan, lambda ship, ignored: ship.with_(speed=timetable.speed_range(ship, ignored).fastest)
    )
    speed = timetable.plan_speeds(plan, timetable.above_idle(plan, timetable.speed_range(top)), pitch_control.set_pitch)
    old, new = plan.points, _solve_speeds(pitch_control.set_pitch(plan.with_(speed=speed))).points
    total, fuel = old.axes.sum_of_legs, old.model.config.minimised_total
    is_on_time = total(new["time"]) <= (1 + 1e-10) * old["arrival_time"]
    is_better = is_at_limit & (total(new[fuel]) < total(old[fuel])) & is_on_time
    return plan.with_(**{name: np.where(is_better, new[name], old[name]) for name in ("speed", "set_pitch")})


def _at_speeds(ship: Ship) -> Ship:
    model = ship.points.model
    if not model.config.controllable_pitch:
        return ship if model.speed_rule is SpeedRule.STATED else _solve_speeds(ship)
    if model.speed_rule is SpeedRule.STATED:
        return pitch_control.set_pitch(ship)
    ship = pitch_control.solve_pitch_and_speed(ship, _solve_speeds)
    return _replan(ship) if model.speed_rule is SpeedRule.TIMETABLE else ship


def sail(conditions: Conditions, plant: Plant) -> Operation:
    """The voyage alone. The gear may still be open, and its limits are then ignored."""
    model, points = conditions.model, _at_speeds(Ship.fitted(conditions.points, plant)).points
    if model.is_point:
        return Operation(conditions, plant, points)
    points.keep(_COSTLY_FIELDS)
    times = None if model.route is None else points.axes.sum_of_legs(points["time"])
    operation, totals = Operation(conditions, plant, points, times), {}
    if times is not None:
        totals["voyage_time"] = operation.timed(times)
    if model.has(Need.BATTERY) and model.has(Need.RANGE):
        totals["longest_energy"] = operation.greatest(longest_energy(points))
    return replace(operation, points=points.with_(**totals))


def operate(conditions: Conditions, plant: Plant) -> Operation:
    """The voyage of a complete plant, and its speed trial if the study has one."""
    operation = sail(conditions, plant)
    if not conditions.model.has(Need.TRIAL):
        return operation
    speed = pitch_control.at_top_speed(operation.ship.at(on_trial(operation.points)), TRIAL_LIMITS)["speed"]
    return replace(operation, points=operation.points.with_(trial_speed=speed))
