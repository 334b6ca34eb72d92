"""The speed on each leg that burns least fuel for a given arrival time."""

from collections.abc import Callable
from typing import Any

import numpy as np

from optiprop.compiled.engine import Array
from optiprop.compiled.stages import stage
from optiprop.sailing.batch import Batch
from optiprop.sailing.highest_speed import CAUSES, OF_THE_BLADES, highest_speed
from optiprop.sailing.kernels.allocation import allocate_time, tabulate_prices
from optiprop.sailing.kernels.bracket import straightened_ratio
from optiprop.sailing.roots import largest_allowed

# The speeds at which each leg's fuel is sampled, the steps between two of them, and the samples that a step's
# polynomial passes through.
SAMPLES, _STEPS_BETWEEN, _NEIGHBOURS = 14, 3, 6
_SPARE_POWER = (stage(straightened_ratio, "slack", need="brake_power", supply="stated_power"),)
_LIMITS = (*CAUSES, *OF_THE_BLADES)


def _interpolation() -> tuple[Any, Array]:
    """For each step, its first sample and Lagrange's weights of that and the following ones."""
    places = np.arange((SAMPLES - 1) * _STEPS_BETWEEN + 1) / _STEPS_BETWEEN
    starts = np.clip(places.astype(np.int64) + 1 - _NEIGHBOURS // 2, 0, SAMPLES - _NEIGHBOURS)
    around = range(_NEIGHBOURS)
    weights = [np.prod([(places - starts - j) / (k - j) for j in around if j != k], axis=0) for k in around]
    return starts, np.stack(weights, axis=1)


_STARTS, _WEIGHTS = _interpolation()


def speed_range(batch: Batch, ignored: tuple[str, ...] = ()) -> tuple[Array, Array]:
    """The slowest and the fastest speed open to a plan on each leg, within all limits but the `ignored` ones."""
    if not batch.case.states("area_ratio") and batch.case.config.limits_cavitation:
        # A blade area that is still to be chosen will be chosen to suit the plan, as far as the series goes.
        batch = batch.with_(available_area_ratio=batch.known["series_max_area"])
    fastest = highest_speed(batch, tuple(name for name in _LIMITS if name not in ignored))
    slowest = np.maximum(batch.known["min_speed"], 1.05 * batch.known["current"] + 0.01)
    return np.minimum(slowest, fastest), fastest


def planned_speed(batch: Batch, speeds: tuple[Array, Array], adjusted: Callable[[Batch], Batch] | None = None) -> Array:
    """The least-fuel speeds within this range; the highest where the ship cannot be on time.

    `adjusted` sets whatever else follows the speed.
    """
    slowest, fastest = map(batch.padded, speeds)
    known = batch.known
    shares = np.linspace(0.0, 1.0, SAMPLES).reshape(-1, *(1,) * fastest.ndim)
    sampled = batch.with_(speed=slowest + shares * (fastest - slowest))
    rates = (adjusted(sampled) if adjusted else sampled).get(batch.case.config.minimised_rate)
    # All of this is the same for every timetable of one plant on one day.
    of_legs = np.broadcast_arrays(slowest - known["current"], fastest - known["current"], known["leg_length"], rates[0])
    low, high, lengths = (np.moveaxis(array, 1, -1).copy() for array in of_legs[:3])
    *of_plants, legs = lengths.shape
    low, high, lengths = (array.reshape(-1, legs) for array in (low, high, lengths))
    rates = np.require(np.moveaxis(np.broadcast_to(rates, (SAMPLES, *of_legs[0].shape)), 2, 1), requirements=("C", "W"))
    prices = np.empty((len(lengths), legs, len(_STARTS) + 1))
    tabulate_prices(rates.reshape(SAMPLES, legs, -1), _STARTS, _WEIGHTS, low, high, prices)

    budgets = (known["arrival_time"] - batch.sum_of_legs(known["wait"]))[:, 0]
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
    speed: Array = np.add(np.moveaxis(planned, -1, 1), known["current"], order="C")
    return speed


def with_comparisons(batch: Batch) -> Batch:
    """The batch with the fuel of the same timetable at one speed, and at one power, within the same limits."""
    slowest, fastest = speed_range(batch)
    bought = batch.case.config.energy_carrier
    planned = batch.sum_of_legs(batch.get(bought))
    allowed = np.maximum(batch.known["arrival_time"], batch.known["days_time"])
    sailing = batch.without("speed").ready_to_vary(("speed",), ("time", bought, "brake_power"))

    def at_speed(speed: Any) -> Any:
        return np.clip(speed, slowest, fastest)

    def at_power(power: Any) -> Any:
        return sailing.with_(stated_power=power).at_largest("speed", _SPARE_POWER, slowest, fastest).known["speed"]

    def fuel_on_time(speeds: Callable[[Any], Any], greatest: Array) -> Array:
        """The fuel at the one setting whose speeds arrive on time."""
        top = batch.padded(greatest).max(axis=1, keepdims=True)
        setting = largest_allowed(
            lambda x: batch.sum_of_legs(sailing.get("time", speed=speeds(x))) / allowed - 1, 1e-6 * top, top
        )
        return batch.sum_of_legs(sailing.get(bought, speed=speeds(setting)))

    fuels = {
        "speed": fuel_on_time(at_speed, fastest),
        "power": fuel_on_time(at_power, sailing.get("brake_power", speed=fastest)),
    }
    return batch.with_(
        **{f"constant_{name}_fuel": fuel[0, 0] * (bought == "fuel") for name, fuel in fuels.items()},
        **{f"constant_{name}_saving": (1 - planned / fuel)[0, 0] for name, fuel in fuels.items()},
    )
