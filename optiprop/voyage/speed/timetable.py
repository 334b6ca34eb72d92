"""The speed on each leg that burns least fuel for a given arrival time."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from optiprop.compiled.engine import Array
from optiprop.compiled.stages import stage
from optiprop.numerics.kernels.bracket import straightened_ratio
from optiprop.numerics.roots import largest_allowed
from optiprop.powering.limit import Limit
from optiprop.powering.limits import BLADE_LIMITS, SKIPPERS_LIMITS
from optiprop.powering.needs import Need
from optiprop.voyage.axes import LEG
from optiprop.voyage.kernels.allocation import allocate_time, tabulate_prices
from optiprop.voyage.plant import Ship
from optiprop.voyage.speed.highest import highest_speed

# The speeds at which each leg's fuel is sampled, the steps between two of them, and the samples that a step's
# polynomial passes through.
SAMPLES, _STEPS_BETWEEN, _NEIGHBOURS = 14, 3, 6
_SPARE_POWER = (stage(straightened_ratio, "residual", need="brake_power", supply="stated_power"),)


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


def speed_range(ship: Ship, ignored: frozenset[Limit] = frozenset()) -> SpeedRange:
    """Within all limits but the `ignored` ones."""
    fastest = highest_speed(ship.with_widest_blades_on_offer(), (SKIPPERS_LIMITS | BLADE_LIMITS) - ignored)
    slowest = np.maximum(ship.points["min_speed"], 1.05 * ship.points["current"] + 0.01)
    return SpeedRange(np.minimum(slowest, fastest), fastest)


def plan_speeds(ship: Ship, speeds: SpeedRange, adjust: Callable[[Ship], Ship] | None = None) -> Array:
    """The least-fuel speeds within this range; the highest where the ship cannot be on time.

    `adjust` sets whatever else follows the speed.
    """
    points = ship.points
    slowest, fastest = map(points.axes.full, speeds)
    shares = np.linspace(0.0, 1.0, SAMPLES).reshape(-1, *(1,) * fastest.ndim)
    sampled = ship.with_(speed=slowest + shares * (fastest - slowest))
    rates = (adjust(sampled) if adjust else sampled).points[points.model.config.minimised_rate]
    # All of this is the same for every timetable of one plant on one day.
    of_legs = np.broadcast_arrays(
        slowest - points["current"], fastest - points["current"], points["leg_length"], rates[0]
    )
    low, high, lengths = (np.moveaxis(array, 1, -1).copy() for array in of_legs[:3])
    *of_plants, legs = lengths.shape
    low, high, lengths = (array.reshape(-1, legs) for array in (low, high, lengths))
    rates = np.require(np.moveaxis(np.broadcast_to(rates, (SAMPLES, *of_legs[0].shape)), 2, 1), requirements=("C", "W"))
    prices = np.empty((len(lengths), legs, len(_STARTS) + 1))
    tabulate_prices(rates.reshape(SAMPLES, legs, -1), _STARTS, _WEIGHTS, low, high, prices)

    budgets = (points["arrival_time"] - points.axes.sum_of_legs(points["wait"]))[:, 0]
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
    speed: Array = np.add(np.moveaxis(planned, -1, 1), points["current"], order="C")
    return speed


def steady_voyages(plan: Ship, voyage_times: Array) -> dict[str, Array]:
    """The fuel of the same timetable at one speed and at one power, within the same limits, and what the plan saves."""
    slowest, fastest = speed_range(plan)
    axes, carrier = plan.points.axes, plan.points.model.config.energy_carrier
    planned = axes.sum_of_legs(plan.points[carrier])
    allowed = np.maximum(plan.points["arrival_time"], voyage_times)
    points = plan.points.without("speed").ready_to_vary(("speed",), ("time", carrier, "brake_power"))

    def at_speed(speed: Array) -> Array:
        return np.clip(speed, slowest, fastest)

    def at_power(power: Array) -> Array:
        return points.with_(stated_power=power).at_largest("speed", _SPARE_POWER, slowest, fastest)["speed"]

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
