"""What the days of a level record add up to in the mean year and in the worst."""

from collections.abc import Iterable
from functools import reduce
from typing import Any

import numpy as np

from optiprop.compiled.engine import Array
from optiprop.sailing.batch import Batch
from optiprop.sailing.kernels.seasons import sum_over_years
from optiprop.sailing.level_record import LevelRecord

YEAR = 365.25 * 86400


def rates_at_work(batch: Batch, names: Iterable[str]) -> dict[str, Any]:
    """What a second of work yields of each, on each day computed."""
    route = batch.case.route

    def at_a_point(name: str) -> Any:
        if name == "transport":
            return np.maximum(batch.get("payload"), 0.0) * batch.get("speed")
        return batch.get({"distance": "speed", "energy": "supplied_power"}.get(name, f"{name}_rate"))

    def of_a_voyage(name: str) -> Any:
        values = batch.padded(batch.get("leg_length" if name == "distance" else name))
        if name == "cargo":
            return values[:, :1] + (values[:, -1:] if route and route.round_trip else 0.0)
        return batch.sum_of_legs(values)

    if route is None:
        return {name: at_a_point(name) for name in names}
    return {name: of_a_voyage(name) / (batch.known["days_time"] + batch.known["port_time"]) for name in names}


def _daily(batch: Batch) -> dict[str, Any]:
    """What a day at each node yields, as [day, 1, *designs]. Rates are per second of the calendar."""
    daily: dict[str, Any] = {"days": 1.0}
    if "payload_t" in batch.wiring.results:
        daily["payload"] = np.maximum(batch.padded(batch.get("payload"))[:, :1], 0.0)
    if "transport_tkm" in batch.wiring.results and batch.case.route is not None:
        rates = rates_at_work(batch, dict.fromkeys(("cargo", "fuel", batch.case.config.energy_carrier)))
        daily |= {name: batch.known["working_share"] * rate for name, rate in rates.items()}
    return daily


def _sums(batch: Batch, levels: Array, counts: Array, moments: Array, daily: dict[str, Any]) -> dict[str, Array]:
    """Each daily quantity summed over the days sailed in each column of the running sums, as [column, *designs]."""
    sails = batch.known.get("makes_headway", True) & (
        batch.known["least_draught"] <= batch.get("stated_draught") * (1 + 1e-9)
    )
    level, flood = batch.known["level"][1:], batch.known.get("flood_mark", np.inf)
    shape = np.broadcast_shapes(*map(np.shape, (batch.known["level"], flood, sails, *daily.values())))
    quantities = np.empty((len(daily), shape[0] - 1, *shape[1:]))
    for own, values in zip(quantities, daily.values(), strict=True):
        own[...] = np.broadcast_to(values if np.all(sails) else np.where(sails, values, 0.0), shape)[1:]
    # A day exactly on the lowest level or on the flood mark is sailed.
    places = np.searchsorted(levels, level - 1e-9)
    places[-1] = len(levels)
    places = np.minimum(places, np.searchsorted(levels, flood + 1e-9))
    nodes, places = (np.broadcast_to(a, quantities.shape[1:]).reshape(len(level), -1).copy() for a in (level, places))
    totals = np.zeros((len(daily), nodes.shape[1], counts.shape[1]))
    sum_over_years(nodes, places, quantities.reshape(len(daily), *nodes.shape), counts, moments, totals)
    return {name: own.T.copy().reshape(-1, *shape[2:]) for name, own in zip(daily, totals, strict=True)}


def sums_of_record(batch: Batch, record: LevelRecord, daily: dict[str, Any]) -> dict[str, Array]:
    """Each daily quantity summed over all the days sailed."""
    counts, moments = (running.sum(axis=1, keepdims=True) for running in (record.counts, record.moments))
    return {name: values[0] for name, values in _sums(batch, record.levels, counts, moments, daily).items()}


def _figures(batch: Batch, sums: dict[str, Array], days: Any) -> dict[str, Array]:
    figures = {"navigable_share": sums["days"] / days}
    if "payload" in sums:
        figures["mean_payload"] = sums["payload"] / sums["days"]
    if "cargo" in sums:
        # Time costs money on idle days too.
        bought = batch.case.config.energy_carrier
        cost = batch.get("cost", **{bought: sums[bought]}, time=days * batch.known["working_share"])
        figures["yearly_cargo"] = YEAR * sums["cargo"] / days
        figures["fuel_per_cargo"] = sums["fuel"] / sums["cargo"]
        figures["cost_per_cargo"] = cost / sums["cargo"]
    return figures


def with_mean_year(batch: Batch, record: LevelRecord) -> Batch:
    daily, stated, zero = _daily(batch), batch.get("stated_draught"), batch.known["depth_at_zero"]
    fields = _figures(batch, sums_of_record(batch, record, daily), record.counts[-1].sum())
    if "payload" in daily:
        fields["full_payload"] = batch.get("payload", draught=stated)
    return batch.with_(
        **fields, full_draught=stated, depth_median=record.median + zero, depth_p05=record.fifth_percentile + zero
    )


def with_worst_years(batch: Batch, record: LevelRecord, fields: set[str]) -> Batch:
    """The batch, which has its mean year, with at least these figures, each at its worst over the years.

    Taking them all from one worst year would make them jump where that year changes, and a search
    would settle on the jump.
    """
    needs_days_only = fields == {"worst_navigable_share"}
    daily = {"days": 1.0} if needs_days_only else _daily(batch)
    sums, by_year = _sums(batch, record.levels, record.counts, record.moments, daily), (-1, *(1,) * batch.axes)
    # A partial year has lost the days on record, and is taken to sail the others like the mean day sailed.
    lacking = (record.unrecorded_days * (not record.is_short)).reshape(by_year)
    share = lacking / np.maximum(reduce(np.add, sums["days"]), 1.0)
    filled = {name: values + share * reduce(np.add, values) for name, values in sums.items()}
    yearly = _figures(batch, filled, record.counts[-1].reshape(by_year) + lacking)
    counted = record.is_whole_year | (not record.is_short)
    worst = {
        f"worst_{name}": reduce(np.fmax if "_per_" in name else np.fmin, values[counted], batch.known[name])
        for name, values in yearly.items()
    }
    if needs_days_only:
        return batch.with_(**worst)
    lead = "yearly_cargo" if "yearly_cargo" in yearly else "navigable_share"
    # Where parts of years pull the mean below every year, the mean is the worst.
    is_year_worse = (yearly[lead][counted] <= batch.known[lead] * (1 + 1e-12)).any(axis=0)
    candidates = np.where(counted.reshape(by_year) | ~is_year_worse, yearly[lead], np.inf)
    year = np.where(is_year_worse | record.is_short, record.years[candidates.argmin(axis=0)], np.nan)
    return batch.with_(**worst, worst_year=year)
