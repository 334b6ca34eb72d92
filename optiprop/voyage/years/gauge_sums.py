"""What the days of a level record add up to in the mean year and in the worst."""

from collections.abc import Collection, Iterable, Mapping
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from optiprop.compiled.engine import Array, Values
from optiprop.powering.needs import Need
from optiprop.voyage.kernels.seasons import sum_over_years
from optiprop.voyage.operation import Operation
from optiprop.voyage.points import Points
from optiprop.voyage.years.level_record import LevelRecord

YEAR = 365.25 * 86400
# Which of two years is the worse in each figure.
_WORSE = {"fuel_per_cargo": np.fmax, "cost_per_cargo": np.fmax, "navigable_share": np.fmin, "yearly_cargo": np.fmin}
_RATE_AT_A_POINT = {"distance": "speed", "energy": "supplied_power"}


def _record(operation: Operation) -> LevelRecord:
    assert operation.points.model.gauge is not None
    return operation.points.model.gauge


def _rates_at_a_point(points: Points, names: tuple[str, ...]) -> dict[str, Array]:
    fields = {name: "payload" if name == "transport" else _RATE_AT_A_POINT.get(name, f"{name}_rate") for name in names}
    found = points.keep(fields.values())
    rates = {name: found[field] for name, field in fields.items()}
    if "transport" in rates:
        rates["transport"] = np.asarray(np.maximum(rates["transport"], 0.0) * points["speed"])
    return rates


def rates_at_work(operation: Operation, names: Iterable[str]) -> dict[str, Array]:
    """What a second of work yields of each quantity, at each level."""
    points, route = operation.points, operation.points.model.route

    def of_a_voyage(name: str) -> Array:
        values = points.axes.full(points["leg_length" if name == "distance" else name])
        if name == "cargo":  # it is loaded once for each direction
            return np.asarray(values[:, :1] + (values[:, -1:] if route and route.round_trip else 0.0))
        return points.axes.sum_of_legs(values)

    if operation.voyage_times is None:
        return _rates_at_a_point(points, tuple(names))
    in_port = points["port_time"]
    if points.model.has(Need.CHARGING):  # the last charge is taken there
        last_stretch = points.axes.sum_of_legs((1 - points["is_recharged"]) * points["energy"])
        in_port = np.maximum(in_port, last_stretch / points["charging_power"])
    return {name: of_a_voyage(name) / (operation.voyage_times + in_port) for name in names}


def _carries_on_a_route(operation: Operation) -> bool:
    return operation.points.model.has(Need.LIGHTSHIP) and operation.points.model.has(Need.ROUTE)


def _daily(operation: Operation) -> dict[str, Values]:
    """What a day at each level yields, as [level, 1, *designs]. Rates are per second of the calendar."""
    points = operation.points
    daily: dict[str, Values] = {"days": 1.0}
    if points.model.has(Need.LIGHTSHIP):
        daily["payload"] = np.maximum(points.axes.full(points["payload"])[:, :1], 0.0)
    if _carries_on_a_route(operation):
        rates = rates_at_work(operation, dict.fromkeys(("cargo", "fuel", points.model.config.energy_carrier)))
        daily |= {name: points["working_share"] * rate for name, rate in rates.items()}
    return daily


def _sums(operation: Operation, counts: Array, moments: Array, daily: Mapping[str, Values]) -> dict[str, Array]:
    """Each daily quantity summed over the days sailed in each column of the running sums, as [column, *designs]."""
    points, sampled, levels = operation.points, operation.conditions.levels, _record(operation).levels
    assert sampled is not None
    sails = sampled.least_draught <= points["stated_draught"] * (1 + 1e-9)
    if operation.voyage_times is not None:
        sails = sails & np.isfinite(operation.voyage_times)
    level, flood = sampled.level[1:], points.stated("flood_mark", np.inf)
    shape = np.broadcast_shapes(*map(np.shape, (sampled.level, flood, sails, *daily.values())))
    quantities = np.empty((len(daily), shape[0] - 1, *shape[1:]))
    for own, values in zip(quantities, daily.values(), strict=True):
        own[...] = np.broadcast_to(values if np.all(sails) else np.where(sails, values, 0.0), shape)[1:]
    # A day exactly on the lowest level or on the flood mark is sailed.
    places: NDArray[Any] = np.searchsorted(levels, level - 1e-9)
    places[-1] = len(levels)
    places = np.minimum(places, np.searchsorted(levels, flood + 1e-9))
    nodes, places = (np.broadcast_to(a, quantities.shape[1:]).reshape(len(level), -1).copy() for a in (level, places))
    totals = np.zeros((len(daily), nodes.shape[1], counts.shape[1]))
    sum_over_years(nodes, places, quantities.reshape(len(daily), *nodes.shape), counts, moments, totals)
    return {name: own.T.copy().reshape(-1, *shape[2:]) for name, own in zip(daily, totals, strict=True)}


def sums_of_record(operation: Operation, daily: Mapping[str, Values]) -> dict[str, Array]:
    """Each daily quantity summed over all the days sailed."""
    record = _record(operation)
    counts, moments = (running.sum(axis=1, keepdims=True) for running in (record.counts, record.moments))
    return {name: values[0] for name, values in _sums(operation, counts, moments, daily).items()}


def _cargo_figures(operation: Operation, sums: Mapping[str, Array], days: Values) -> dict[str, Array]:
    points, carrier = operation.points, operation.points.model.config.energy_carrier
    # Time costs money on idle days too.
    cost = points.value("cost", **{carrier: sums[carrier]}, time=days * points["working_share"])
    return {
        "yearly_cargo": YEAR * sums["cargo"] / days,
        "fuel_per_cargo": sums["fuel"] / sums["cargo"],
        "cost_per_cargo": cost / sums["cargo"],
    }


def mean_year(operation: Operation) -> dict[str, Array]:
    """The fields of a gauge's results, other than those of the worst year."""
    points, record, levels = operation.points, _record(operation), operation.conditions.levels
    assert levels is not None
    sums, days = sums_of_record(operation, _daily(operation)), record.counts[-1].sum()
    fields = {
        "navigable_share": sums["days"] / days,
        "least_draught": levels.least_draught,
        "full_draught": points["stated_draught"],
        "depth_median": record.median + points["depth_at_zero"],
        "depth_p05": record.fifth_percentile + points["depth_at_zero"],
    }
    if operation.voyage_times is not None:
        fields["longest_time"] = operation.greatest(operation.voyage_times)
    if points.model.has(Need.LIGHTSHIP):
        fields["mean_payload"] = sums["payload"] / sums["days"]
        fields["full_payload"] = points.value("payload", draught=fields["full_draught"])
    return fields | _cargo_figures(operation, sums, days) if _carries_on_a_route(operation) else fields


def worst_years(operation: Operation, mean: Mapping[str, Array], wanted: Collection[str]) -> dict[str, Array]:
    """At least the `wanted` fields, each at its worst over the years. `mean` holds the mean year's.

    Taking them all from one worst year would make them jump where that year changes, and a search
    would settle on the jump.
    """
    record, by_year = _record(operation), (-1, *(1,) * operation.points.axes.designs)
    needs_days_only = set(wanted) == {"worst_navigable_share"}
    has_cargo = _carries_on_a_route(operation) and not needs_days_only
    sums = _sums(operation, record.counts, record.moments, _daily(operation) if has_cargo else {"days": 1.0})
    # A partial year has lost the days on record, and is taken to sail the others like the mean day sailed.
    lacking = (record.unrecorded_days * (not record.is_short)).reshape(by_year)
    share = lacking / np.maximum(reduce(np.add, sums["days"]), 1.0)
    filled = {name: values + share * reduce(np.add, values) for name, values in sums.items()}
    days = record.counts[-1].reshape(by_year) + lacking
    yearly = {"navigable_share": filled["days"] / days} | (_cargo_figures(operation, filled, days) if has_cargo else {})
    counted = record.is_whole_year | (not record.is_short)
    worst = {f"worst_{name}": reduce(_WORSE[name], values[counted], mean[name]) for name, values in yearly.items()}
    if needs_days_only:
        return worst
    ranked = "yearly_cargo" if has_cargo else "navigable_share"
    # Where parts of years pull the mean below every year, the mean is the worst.
    is_year_worse = (yearly[ranked][counted] <= mean[ranked] * (1 + 1e-12)).any(axis=0)
    candidates = np.where(counted.reshape(by_year) | ~is_year_worse, yearly[ranked], np.inf)
    year = np.where(is_year_worse | record.is_short, record.years[candidates.argmin(axis=0)], np.nan)
    return worst | {"worst_year": year}
