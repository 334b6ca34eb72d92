"""The speed on each leg that burns least fuel for a given arrival time."""

from collections.abc import Callable
from typing import Any

import numpy as np

from optiprop.compiled.engine import Array
from optiprop.sailing.batch import Batch
from optiprop.sailing.highest_speed import CAUSES, highest_speed
from optiprop.sailing.kernels.allocation import allocate_time
from optiprop.sailing.roots import largest_allowed

# Each pass samples a window of speeds; the next one's window is a quarter as wide.
SAMPLES, _PASSES, _ZOOM = 17, 3, 4
_LIMITS = (*CAUSES, "tip_speed", "cavitation")


def speed_range(batch: Batch) -> tuple[Array, Array]:
    """The slowest and the fastest speed open to a plan on each leg."""
    if not batch.case.states("area_ratio") and "cavitation_checked" in batch.known:
        # A blade area that is still to be chosen will be chosen to suit the plan, as far as the series goes.
        batch = batch.with_(cavitation_area_ratio=batch.known["series_max_area"])
    fastest = highest_speed(batch, _LIMITS)
    slowest = np.maximum(batch.known["min_speed"], 1.05 * batch.known["current"] + 0.01)
    return np.minimum(slowest, fastest), fastest


def _allocate(batch: Batch, speeds: Array) -> Array:
    known = batch.known
    budgets = known["arrival_time"] - batch.sum_of_legs(known["wait"])
    ground = speeds - known["current"]
    paces = np.where(ground > 0, 1 / ground, np.nan)
    paces, fuels, lengths, budgets = np.broadcast_arrays(
        paces, paces * batch.get("fuel_rate", speed=speeds), known["leg_length"], budgets
    )
    # From [sample, day, leg, *designs] to [day, *designs, leg, sample].
    order = (1, *range(3, paces.ndim), 2, 0)
    *voyages, legs, samples = (paces.shape[axis] for axis in order)
    planned = np.empty((int(np.prod(voyages)), legs))
    allocate_time(
        paces.transpose(order).copy().reshape(-1, legs, samples),
        fuels.transpose(order).copy().reshape(-1, legs, samples),
        lengths.transpose(order)[..., 0].copy().reshape(-1, legs),
        budgets.transpose(order)[..., 0, 0].copy().reshape(-1),
        np.empty((3, legs), np.int64),
        planned,
    )
    speed: Array = 1 / np.moveaxis(planned.reshape(*voyages, legs), -1, 1) + known["current"]
    return speed


def planned_speed(batch: Batch) -> Array:
    """The least-fuel speeds; the highest allowed ones where the ship cannot be on time."""
    slowest, fastest = (batch.padded(speed) for speed in speed_range(batch))
    batch = batch.without("speed").ready_to_vary(("speed",), ("fuel_rate",))
    shares = np.linspace(0.0, 1.0, SAMPLES).reshape(-1, *(1,) * fastest.ndim)
    low, high, reach = slowest, fastest, (fastest - slowest) / 2
    for _ in range(_PASSES):
        speed = _allocate(batch, low + shares * (high - low))
        speed = np.clip(np.where(np.isnan(speed), fastest, speed), slowest, fastest)
        reach = reach / _ZOOM
        low, high = np.maximum(speed - reach, slowest), np.minimum(speed + reach, fastest)
    return speed


def with_comparisons(batch: Batch) -> Batch:
    """The batch with the fuel of the same timetable at one speed, and at one power, within the same limits."""
    slowest, fastest = speed_range(batch)
    planned = batch.sum_of_legs(batch.get("fuel"))
    allowed = np.maximum(batch.known["arrival_time"], batch.known["days_time"])
    sailing = batch.without("speed").ready_to_vary(("speed",), ("time", "fuel", "brake_power"))

    def at_speed(speed: Any) -> Any:
        return np.clip(speed, slowest, fastest)

    def at_power(power: Any) -> Any:
        return largest_allowed(lambda speed: 1 - sailing.get("brake_power", speed=speed) / power, slowest, fastest)

    def fuel_on_time(speeds: Callable[[Any], Any], greatest: Array) -> Array:
        """The fuel at the one setting whose speeds arrive on time."""
        top = batch.padded(greatest).max(axis=1, keepdims=True)
        setting = largest_allowed(
            lambda x: batch.sum_of_legs(sailing.get("time", speed=speeds(x))) / allowed - 1, 1e-6 * top, top
        )
        return batch.sum_of_legs(sailing.get("fuel", speed=speeds(setting)))

    fuels = {
        "speed": fuel_on_time(at_speed, fastest),
        "power": fuel_on_time(at_power, sailing.get("brake_power", speed=fastest)),
    }
    return batch.with_(
        **{f"constant_{name}_fuel": fuel[0, 0] for name, fuel in fuels.items()},
        **{f"constant_{name}_saving": (1 - planned / fuel)[0, 0] for name, fuel in fuels.items()},
    )
