"""Brings a log's series onto one grid of times, as the quantities of the whole ship."""

from dataclasses import dataclass

import numpy as np

from optiprop.compiled.engine import Array
from optiprop.errors import Code, InputError
from optiprop.notices import note
from optiprop.physics.machinery.engines import GAS_OIL_DENSITY
from optiprop.reading.unit_names import size_of
from optiprop.tank.logs.log_file import Log, Series
from optiprop.voyage.case import Case

MINUTE = 60.0
SPEEDS = ("speed_through_water", "speed_over_ground", "speed")
REVOLUTIONS = ("propeller_rpm", "engine_rpm", "rpm")
EFFORTS = ("delivered_power", "brake_power", "fuel")
# A draught holds until the next is logged. Other readings hold for this many of their own intervals.
_HOLDS_FOR = 1.5


@dataclass(frozen=True)
class Samples:
    """By quantity, in SI and NaN where there is no reading. `step` [s] is 0 if each row is a run of its own.

    `engine_spread` is how far the engines' speeds differ, as a share of their mean.
    """

    times: Array
    step: float
    values: dict[str, Array]
    engine_spread: Array


def _interval(series: Series) -> float:
    steps = np.diff(np.unique(series.times))
    return float(np.median(steps)) if len(steps) else 0.0


def _on_grid(series: Series, grid: Array, step: float) -> Array:
    """The mean of the readings in each step, or else the last one while it holds."""
    steps, of_reading = np.unique(np.floor(series.times / step), return_inverse=True)
    means = np.bincount(of_reading, series.values) / np.bincount(of_reading)
    last = np.maximum(np.searchsorted(steps, grid, side="right") - 1, 0)
    if series.channel.quantity in ("draught", "direction"):
        return np.asarray(means[last])
    age = (grid - steps[last]) * step
    return np.where((age >= 0) & (age <= max(_HOLDS_FOR * _interval(series) - step, 0)), means[last], np.nan)


def _of_whole_ship(quantity: str, series: list[Series], engines: Array, case: Case, log: Log) -> Array:
    count, total = int(np.ravel(case.values["count"])[0]), engines.sum(0)
    if series[0].channel.engine and len(series) < count and quantity not in log.source.columns:
        text = f"has the {quantity} of {len(series)} of {count} engines; the others are assumed to run alike"
        note(Code.ASSUMED, log.source.file, text)
        total *= count / len(series)
    if quantity == "fuel" and size_of(series[0].channel.unit, "m3/s") is not None:
        if not case.states("fuel_density"):
            raise InputError.at(
                Code.BAD_TABLE, log.source.file, "has fuel by volume, which needs `engine.fuel_density`"
            )
        total *= case.values["fuel_density"] / GAS_OIL_DENSITY
    return np.asarray(total)


def _require(log: Log, quantities: tuple[str, ...], what: str, example: str) -> Series:
    if found := [own for name in quantities for own in log.series if own.channel.quantity == name]:
        return found[0]
    advice = log.source.caller.naming("columns", example)
    raise InputError.at(
        Code.BAD_TABLE,
        log.source.file,
        f"has no readings of {what} under a known heading; name the column with {advice}",
    )


def sample(log: Log, case: Case) -> Samples:
    speed = _require(log, SPEEDS, "the speed", "speed_over_ground")
    _require(log, (*EFFORTS, *REVOLUTIONS), "fuel, power or rpm", "fuel")
    step = MINUTE * max(round(_interval(speed) / MINUTE), 1) if log.has_times else 1.0
    grid = np.unique(np.floor(speed.times / step))
    values, spread = {}, np.zeros(len(grid))
    for quantity in dict.fromkeys(own.channel.quantity for own in log.series):
        series = [own for own in log.series if own.channel.quantity == quantity]
        each = np.array([_on_grid(own, grid, step) for own in series])
        values[quantity] = _of_whole_ship(quantity, series, each, case, log) if quantity in EFFORTS else each.mean(0)
        if quantity in REVOLUTIONS:
            spread = np.fmax(spread, np.ptp(each, axis=0) / np.maximum(values[quantity], 1e-9))
    if "draught" not in values:
        values["draught"] = np.full(len(grid), float(case.values["stated_draught"]))
    if "depth" not in values and "under_keel" in values:
        values["depth"] = values["under_keel"] + values["draught"]
    return Samples(grid * step, step if log.has_times else 0.0, values, spread)
