"""The speed on each leg that burns least fuel for a given arrival time."""

from collections.abc import Callable
from functools import reduce
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from optiprop.compiled.engine import Array, Mask
from optiprop.compiled.stages import stage
from optiprop.numerics.kernels.bracket import straightened_ratio
from optiprop.numerics.minima import golden_section
from optiprop.numerics.roots import largest_allowed
from optiprop.powering.kernels.arithmetic import multiply_add
from optiprop.powering.limit import Limit
from optiprop.powering.limits import BLADE_LIMITS, SKIPPERS_LIMITS
from optiprop.powering.needs import Need
from optiprop.voyage.axes import LEG
from optiprop.voyage.case import NOT_SET
from optiprop.voyage.kernels.allocation import allocate_time, tabulate_prices
from optiprop.voyage.plant import Ship
from optiprop.voyage.points import Points
from optiprop.voyage.speed.highest import highest_speed

# The speeds at which each leg's fuel is sampled, the steps between two of them, and the samples that a step's
# polynomial passes through.
SAMPLES, _STEPS_BETWEEN, _NEIGHBOURS = 14, 3, 6
_AROUND_A_PLAN = 1.1
_BELOW_IDLE = (stage(straightened_ratio, "residual", need="geared_revolutions", supply="idle_revolutions"),)
_SHORT_OF_PROGRESS = (stage(multiply_add, "residual", value="progress_speed", factor=-1.0, addend="planned_progress"),)
_SPARE_POWER = (stage(straightened_ratio, "residual", need="brake_power", supply="steady_power"),)


def _interpolation() -> tuple[NDArray[np.int64], Array]:
    """For each step, its first sample and Lagrange's weights of that and the following ones."""
    places = np.arange((SAMPLES - 1) * _STEPS_BETWEEN + 1) / _STEPS_BETWEEN
    starts = np.clip(places.astype(np.int64) + 1 - _NEIGHBOURS // 2, 0, SAMPLES - _NEIGHBOURS)
    around = range(_NEIGHBOURS)
    weights = [np.prod([(places - starts - j) / (k - j) for j in around if j != k], axis=0) for k in around]
    return starts, np.stack(weights, axis=1)


_STARTS, _WEIGHTS = _interpolation()


class SpeedRange(NamedTuple):
    """The speeds through the water that are open to a plan on each leg."""

    slowest: Array
    fastest: Array


def _has_own_setting(points: Points) -> Mask:
    """Where a leg's own speed, power or rpm leaves a plan no choice."""
    is_set = [points[name] < unset for name, unset in NOT_SET.items() if name in points.model.stated]
    return np.asarray(reduce(np.logical_or, is_set))


def _quickest_with_charging(points: Points, slowest: Array, fastest: Array) -> Array:
    """Beyond some speed, the charging takes more time than the speed saves."""
    points = points.ready_to_vary(("speed",), ("progress_speed",))
    share = golden_section(lambda own: -points.value("progress_speed", speed=slowest + own * (fastest - slowest)), 0, 1)
    return np.where(share < 1, slowest + share * (fastest - slowest), fastest)


def speed_range(ship: Ship, ignored: frozenset[Limit] = frozenset()) -> SpeedRange:
    """Within all limits but the `ignored` ones."""
    points = ship.points
    fastest = highest_speed(ship.with_widest_blades_on_offer(), (SKIPPERS_LIMITS | BLADE_LIMITS) - ignored)
    slowest = np.minimum(np.maximum(points["min_speed"], 1.05 * points["current"] + 0.01), fastest)
    if (is_set := _has_own_setting(points)).any():
        slowest = np.where(is_set, fastest, slowest)
    if points.model.has(Need.CHARGING):
        fastest = _quickest_with_charging(points, slowest, fastest)
    return SpeedRange(slowest, fastest)


def _idles(ship: Ship) -> bool:
    return ship.plant.gear_ratio is not None and ship.points.model.has(Need.DIRECT_DIESEL)


def above_idle(ship: Ship, speeds: SpeedRange) -> SpeedRange:
    """The range without the speeds at which the engine would turn below idle, as far as the limits allow."""
    if not _idles(ship):
        return speeds
    points = ship.points
    if points.model.config.controllable_pitch:  # a fine pitch lets it idle at the least speed
        points = points.with_(set_pitch=points["series_min_pitch"])
    at_idle = points.at_largest("speed", _BELOW_IDLE, speeds.slowest, speeds.fastest)["speed"]
    return SpeedRange(np.fmax(at_idle, speeds.slowest), speeds.fastest)


def plan(ship: Ship, ignored: frozenset[Limit], kept: tuple[str, ...]) -> Ship:
    """The ship at its planned speeds, with the `kept` fields remembered.

    Few plans come near idle, so the speed at idle is solved for only where one falls below it.
    """
    speeds = speed_range(ship, ignored)
    planned = ship.with_(speed=plan_speeds(ship, speeds))
    if not _idles(ship):
        return planned
    points = planned.points
    is_below = points.axes.full(points.keep((*kept, "idle_margin"))["idle_margin"] < 0).any(axis=LEG, keepdims=True)
    if not is_below.any():
        return planned
    return ship.with_(speed=np.where(is_below, plan_speeds(ship, above_idle(ship, speeds)), points["speed"]))


def plan_speeds(ship: Ship, speeds: SpeedRange, adjust: Callable[[Ship], Ship] | None = None) -> Array:
    """The least-fuel speeds within this range; the highest where the ship cannot be on time.

    `adjust` sets whatever else follows the speed.
    """
    points = ship.points
    slowest, fastest = map(points.axes.full, speeds)
    shares = np.linspace(0.0, 1.0, SAMPLES).reshape(-1, *(1,) * fastest.ndim)

    def sampled(speed: Array) -> Points:
        return (adjust(ship.with_(speed=speed)) if adjust else ship.with_(speed=speed)).points

    if not points.model.has(Need.CHARGING):
        rates = sampled(slowest + shares * (fastest - slowest))[points.model.config.minimised_rate]
        over_ground = _allocate(points, slowest - points["current"], fastest - points["current"], rates, points["wait"])
        return np.asarray(np.add(over_ground, points["current"], order="C"))

    # The fuel rises steeply towards the quickest speed, which a first plan's samples follow poorly.
    first = _plan_with_charging(points, sampled, shares, slowest, fastest)
    near = (np.maximum(slowest, first / _AROUND_A_PLAN), np.minimum(fastest, first * _AROUND_A_PLAN))
    return _plan_with_charging(points, sampled, shares, *near)


def _plan_with_charging(
    points: Points, sampled: Callable[[Array], Points], shares: Array, slowest: Array, fastest: Array
) -> Array:
    """The same problem in the speed of progress, which counts the time at the charger."""

    def speed_for(progress: Array) -> Array:
        solved = points.with_(planned_progress=progress).at_largest("speed", _SHORT_OF_PROGRESS, slowest, fastest)
        return solved["speed"]

    low, high = (points.value("progress_speed", speed=own) for own in (slowest, fastest))
    wanted = ("supplied_power", "progress_speed", "ground_speed")
    found = sampled(speed_for(low + shares * (high - low))).compute(wanted)
    rates = found["supplied_power"] * found["progress_speed"] / found["ground_speed"]
    waits = points["wait"] * (1 + points["is_recharged"] * points["hotel_load"] / points["charging_power"])
    return speed_for(_allocate(points, low, high, rates, waits))


def _allocate(points: Points, slowest: Array, fastest: Array, rates: Array, waits: Array) -> Array:
    """The speeds over the ground that are on time with least fuel, from its `rates` at even samples between two."""
    # All of this is the same for every timetable of one plant on one day.
    of_legs = np.broadcast_arrays(slowest, fastest, points["leg_length"], rates[0])
    low, high, lengths = (np.moveaxis(array, 1, -1).copy() for array in of_legs[:3])
    *of_plants, legs = lengths.shape
    low, high, lengths = (array.reshape(-1, legs) for array in (low, high, lengths))
    rates = np.require(np.moveaxis(np.broadcast_to(rates, (SAMPLES, *of_legs[0].shape)), 2, 1), requirements=("C", "W"))
    prices = np.empty((len(lengths), legs, len(_STARTS) + 1))
    tabulate_prices(rates.reshape(SAMPLES, legs, -1), _STARTS, _WEIGHTS, low, high, prices)

    budgets = (points["arrival_time"] - points.axes.sum_of_legs(waits))[:, 0]
    plants, budgets = np.broadcast_arrays(np.arange(len(lengths)).reshape(of_plants), budgets)
    planned = np.empty((*budgets.shape, legs))
    allocate_time(
        prices,
        low,
        high,
        lengths,
        plants.flatten(),
        budgets.flatten(),
        np.empty(legs, np.int64),
        planned.reshape(-1, legs),
    )
    return np.moveaxis(planned, -1, LEG)


def steady_voyages(plan: Ship, voyage_times: Array) -> dict[str, Array]:
    """The fuel of the same timetable at one speed and at one power, within the same limits, and what the plan saves."""
    slowest, fastest = above_idle(plan, speed_range(plan))
    axes, carrier = plan.points.axes, plan.points.model.config.energy_carrier
    planned = axes.sum_of_legs(plan.points[carrier])
    allowed = voyage_times  # a plan may be early or late
    points = plan.points.without("speed").ready_to_vary(("speed",), ("time", carrier, "brake_power"))

    def at_speed(speed: Array) -> Array:
        return np.clip(speed, slowest, fastest)

    def at_power(power: Array) -> Array:
        return points.with_(steady_power=power).at_largest("speed", _SPARE_POWER, slowest, fastest)["speed"]

    def use_on_time(speeds: Callable[[Array], Array], greatest: Array) -> Array:
        """The fuel or energy at the one setting whose speeds arrive on time."""
        top = axes.full(greatest).max(axis=LEG, keepdims=True)
        setting = largest_allowed(
            lambda x: axes.sum_of_legs(points.value("time", speed=speeds(x))) / allowed - 1, 1e-6 * top, top
        )
        return axes.sum_of_legs(points.value(carrier, speed=speeds(setting)))

    uses = {
        "speed": use_on_time(at_speed, fastest),
        "power": use_on_time(at_power, points.value("brake_power", speed=fastest)),
    }
    fuel_per_use = 0.0 if points.model.has(Need.BATTERY) else 1.0
    return {f"constant_{name}_fuel": fuel_per_use * axes.reported(use) for name, use in uses.items()} | {
        f"constant_{name}_saving": axes.reported(1 - planned / use) for name, use in uses.items()
    }
