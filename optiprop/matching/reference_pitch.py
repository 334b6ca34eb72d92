"""The pitch of the reference plant: that of least fuel, or the one that suits a stated gear."""

from functools import partial
from typing import NamedTuple

import numpy as np

from optiprop.compiled.engine import Array, Mask, Values
from optiprop.matching.kernels import blade_area
from optiprop.matching.rules import full_power_of, least_area, matched_gear, stated_gear
from optiprop.numerics.minima import Costs, parabolic_step, smooth_minimum
from optiprop.numerics.roots import largest_allowed
from optiprop.powering.configuration import Matching
from optiprop.powering.limits import SKIPPERS_LIMITS
from optiprop.powering.needs import Need
from optiprop.voyage.axes import LEG, Selection
from optiprop.voyage.conditions import Conditions
from optiprop.voyage.design_point import at_full_power
from optiprop.voyage.model import SpeedRule
from optiprop.voyage.plant import PLANT_FIELDS, Plant, Ship
from optiprop.voyage.points import Points
from optiprop.voyage.speed.highest import highest_speed

# Held at the series' end, the area would make cavitating pitches look economical, and hide the best of the others.
_AREA_BEYOND_SERIES = 1.25
# Revolutions at one power go roughly with this power of the pitch. Secants then correct it.
_PITCH_EXPONENT, _PITCH_STEPS = -0.8, 5
# The secants have converged if the last of them changed the pitch by less than this share.
_PITCH_TOLERANCE = 2e-3


class _FuelByPitch(NamedTuple):
    """The fuel at several pitches: roughly and exactly, and the parabolas that a search of the exact fuel needs."""

    rough: Costs
    exact: Costs
    rounds: int


def pitch_range(points: Points) -> tuple[float, float]:
    return float(points["series_min_pitch"]), float(points["series_max_pitch"])


def _first_guess(points: Points) -> Plant:
    """The middle of the series, with any stated area and no gear."""
    middle_area = (points["series_min_area"] + points["series_max_area"]) / 2
    return Plant(
        np.array(sum(pitch_range(points)) / 2), middle_area if points.model.auto.area else points["area_ratio"]
    )


def _pitch_for_gear(conditions: Conditions, gear: Array) -> tuple[Array, Mask]:
    """The pitch in the series that absorbs rated power at the design point, and where the search converged."""
    points, guess = conditions.points, _first_guess(conditions.points)
    pitch, area = guess.pitch_ratio, guess.area_ratio
    exponent: Values = _PITCH_EXPONENT
    before, error_before = pitch, None
    for _ in range(_PITCH_STEPS):
        full = full_power_of(conditions, Plant(pitch, area))
        error = np.log(gear / matched_gear(points, full.revolutions))
        if error_before is not None:
            secant = (error - error_before) / np.log(pitch / before)
            exponent = np.clip(np.nan_to_num(secant, nan=_PITCH_EXPONENT), -1.3, -0.4)
        before, error_before = pitch, error
        pitch = np.clip(pitch * np.exp(-np.nan_to_num(error) / exponent), *pitch_range(points))
        if points.model.auto.area:
            area = least_area(points, full.required_area_ratio)
    return np.asarray(pitch), np.abs(pitch / before - 1) < _PITCH_TOLERANCE


def _geared_if_needed(conditions: Conditions, guess: Plant) -> Plant:
    """A stated rpm gives a speed only through a gear."""
    if "stated_revolutions" not in conditions.model.stated:
        return guess
    gear = stated_gear(conditions.points)
    if gear is None:
        gear = matched_gear(conditions.points, full_power_of(conditions, guess).revolutions)
    return Plant(guess.pitch_ratio, guess.area_ratio, gear)


def _rough_speeds(guess: Ship) -> Array:
    """Speeds near those to be sailed. The best pitch follows the load K_T/J^2, which hardly changes with them."""
    points, highest = guess.points, highest_speed(guess, SKIPPERS_LIMITS)
    if points.model.speed_rule is not SpeedRule.TIMETABLE:
        return highest
    total, current = points.axes.sum_of_legs, points["current"]
    over_ground = total(points["leg_length"]) / np.maximum(points["arrival_time"] - total(points["wait"]), 1.0)
    steady = np.maximum(over_ground + 0.5 * np.maximum(current, 0.0), np.maximum(1.3 * current, points["min_speed"]))
    return np.minimum(steady, highest)


def _fuel_by_pitch(conditions: Conditions) -> _FuelByPitch:
    """The fuel at the level reported.

    The thrust is held on each leg, so that no pitch needs a speed solved. The pitches lie along the levels' axis.
    """
    model, axes, guess = conditions.model, conditions.points.axes, _first_guess(conditions.points)
    # Without a rating, fuel rises in step with the power, which takes less to compute.
    rate = model.config.minimised_rate if model.has(Need.ENGINE_POWER) else "delivered_power"
    wanted, legs = (rate, "required_area_ratio"), Ship.fitted(conditions.points.at_reported_level(), guess).points
    if model.speed_rule is not SpeedRule.STATED:
        legs = legs.ready_to_vary((*PLANT_FIELDS, "speed"), wanted)  # the hull serves the speeds and the pitches
        legs = legs.with_(speed=_rough_speeds(Ship.fitted(legs, _geared_if_needed(conditions, guess))))
    times = np.nan_to_num(legs["sailing_time"], nan=1.0) if model.route else None
    legs, full = legs.ready_to_vary(PLANT_FIELDS, wanted), None
    if model.config.matching is Matching.FULL_POWER:
        full = at_full_power(conditions, guess)
        full = full.ready_to_vary(PLANT_FIELDS, ("revolutions", "required_area_ratio", "full_power"))
    reach = _AREA_BEYOND_SERIES if model.config.limits_cavitation else 1.0
    wider = conditions.points.with_(series_max_area=reach * legs["series_max_area"])

    def area_for(series: Points, **plant: Array) -> Array:
        need = axes.full(legs.value("required_area_ratio", **plant))
        need = np.fmax.reduce(need, axis=LEG, keepdims=True) if need.shape[LEG] > 1 else need
        return least_area(series, need, np.nan if full is None else full.value("required_area_ratio", **plant))

    def fuel(pitches: Array, area: Array = guess.area_ratio, rounds_of_area: int = 0) -> Array:
        along_levels = pitches.reshape(-1, *(1,) * (axes.designs + 2 - pitches.ndim), *pitches.shape[1:])
        plant = {"pitch_ratio": along_levels, "area_ratio": area}
        for _ in range(rounds_of_area):
            plant["area_ratio"] = area_for(wider, **plant)
        if full is not None and model.has(Need.ENGINE_RPM):
            revolutions, needs, has = full.compute(("revolutions", "delivered_power", "full_power"), **plant).values()
            plant["gear_ratio"] = matched_gear(legs, revolutions * np.cbrt(has / needs))
        rates = legs.value(rate, **plant)
        return axes.sum_of_legs(rates if times is None else times * rates)[:, 0]

    if not (model.auto.area and legs.reads(rate, "area_ratio", PLANT_FIELDS)):
        return _FuelByPitch(fuel, fuel, 1)
    if legs.reads("required_area_ratio", "pitch_ratio", PLANT_FIELDS):
        return _FuelByPitch(fuel, partial(fuel, rounds_of_area=1 if model.config.cavitation == "keller" else 3), 2)
    return _FuelByPitch(fuel, partial(fuel, area=area_for(conditions.points)), 1)


def _pitch_of_least_fuel(conditions: Conditions) -> Array:
    (rough, exact, rounds), (low, high) = _fuel_by_pitch(conditions), pitch_range(conditions.points)
    pitch, is_unsure = smooth_minimum(rough, exact, low, high, rounds)
    if not is_unsure.any():
        return pitch
    unsure = Selection.where(is_unsure, conditions.shape)
    surer = parabolic_step(_fuel_by_pitch(conditions.select(unsure)).exact, unsure.column(pitch), low, high)[0]
    return unsure.put(pitch, surer)


def _cavitation_margin(conditions: Conditions, pitch: Array) -> Array:
    """The share of the widest blades on offer that full power leaves unused, less a hair for the area's tolerance."""
    widest = conditions.points["series_max_area" if conditions.model.auto.area else "area_ratio"]
    return 1 - blade_area.WINDOW / 4 - full_power_of(conditions, Plant(pitch, widest)).required_area_ratio / widest


def _clear_of_cavitation(conditions: Conditions, pitch: Array) -> Array:
    """The best pitch at which the widest blades on offer pass the criterion at full power, where there is one."""
    if not (is_short := _cavitation_margin(conditions, pitch) < 0).any():
        return pitch
    # The thrust at one power is greatest near the best pitch, so it is least at an end of the series.
    short, ends = Selection.where(is_short, conditions.shape), np.array(pitch_range(conditions.points))
    at_ends = np.broadcast_to(_cavitation_margin(conditions.select(short), ends), (len(short), 2))
    if not len(rows := np.flatnonzero((at_ends > 0).any(axis=1))):
        return pitch
    short = short.rows(rows)
    some, start = conditions.select(short), short.column(pitch)
    share = largest_allowed(lambda share: _cavitation_margin(some, ends + share * (start - ends)), 0.0, 1.0)
    edges = ends + np.nan_to_num(share) * (start - ends)
    # A stated gear wants its own pitch. Otherwise the far side of the gap may burn less than the near one.
    has_gear = stated_gear(some.points) is not None
    loss = np.abs(edges - start) if has_gear else _fuel_by_pitch(some).exact(edges[None])[0]
    side = np.where(at_ends[rows] > 0, np.nan_to_num(loss, nan=1e300), np.inf).argmin(axis=1)
    return short.put(pitch, np.take_along_axis(edges, side[:, None], axis=1))


def reference_pitch(conditions: Conditions) -> tuple[Array, Mask | np.bool_]:
    """The pitch of each design, and where its search converged."""
    points, config = conditions.points, conditions.model.config
    if not conditions.model.auto.pitch:
        return points["pitch_ratio"], np.True_
    if config.matching is not Matching.FULL_POWER:
        return _pitch_of_least_fuel(conditions), np.True_
    gear = stated_gear(points)
    pitch, converged = (
        (_pitch_of_least_fuel(conditions), np.True_) if gear is None else _pitch_for_gear(conditions, gear)
    )
    return _clear_of_cavitation(conditions, pitch) if config.limits_cavitation else pitch, converged
