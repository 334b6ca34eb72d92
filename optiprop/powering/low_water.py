"""A gauge history: how deep the ship loads at each level, and what that adds up to in a year.

The voyage is computed at a few levels and taken as linear between them. The levels are placed for
each design at the kinks: where it can first sail, and where it is first fully loaded.
"""

from typing import Any

import numpy as np

from optiprop.compiled.engine import Array, run
from optiprop.compiled.stages import stage
from optiprop.powering.batch import Batch
from optiprop.powering.gauge import LEAST_DAYS_OF_A_YEAR, GaugeRecord
from optiprop.powering.kernels.joins import subcritical_speed
from optiprop.powering.kernels.seasons import sum_over_years
from optiprop.powering.roots import largest_allowed
from optiprop.powering.voyage import least_draught, with_draughts

# The nodes, as shares of the range in which the ship is partly loaded, and of the range above it.
_PART_LOADED = np.linspace(0.0, 1.0, 10)
_FULLY_LOADED = np.linspace(0.0, 1.0, 6)[1:] ** 2
DAYS_SAMPLED = 1 + len(_PART_LOADED) + len(_FULLY_LOADED)
YEAR = 365.25 * 86400
_MOST_SQUAT = 5.0
_CROSSING = (stage(subcritical_speed, "crossing", speed="crossing_speed", depth_froude="crossing_froude"),)


def _spare_depth(batch: Batch, draught: Any, depth: Any) -> Any:
    """What is left of a fairway depth after the draught and the margin under the keel."""
    known = batch.known
    if "gauge_allowance" in known:
        return depth - draught - known["gauge_allowance"]
    crossing = {
        "crossing_speed": known.get("crossing_speed", known["stated_speed"]),
        "crossing_froude": known.get("max_depth_froude", 1.0),
        "length": known["length"],
        "depth": depth,
    }
    speed = run(_CROSSING, crossing, ("crossing",))["crossing"]
    return batch.get("clearance", draught=draught, depth=depth, speed=speed, width=np.inf) - known.get(
        "min_clearance", 0.0
    )


def _depth_needed(batch: Batch, draught: Array) -> Array:
    ceiling = draught + batch.known.get("gauge_allowance", batch.known.get("min_clearance", 0.0)) + _MOST_SQUAT
    return largest_allowed(lambda depth: -_spare_depth(batch, draught, depth), draught, ceiling)


def _shoal(batch: Batch, record: GaugeRecord) -> Any:
    """How much less water than the fairway depth the shallowest leg that follows the gauge has."""
    if batch.case.route is None:
        return 0.0
    reference = batch.known.get("gauge_reference", record.median) + batch.known["depth_at_zero"]
    lacking = np.where(batch.known["follows_gauge"], reference - batch.known["depth"], 0.0)
    return np.maximum(lacking.max(axis=1, keepdims=True), 0.0)


def draught_at_level(batch: Batch, record: GaugeRecord, level: Any) -> Array:
    """The draught to which the ship loads at a gauge level; its least draught where it cannot sail."""
    stated = batch.get("stated_draught")
    depth = level + batch.known["depth_at_zero"] - _shoal(batch, record)
    return largest_allowed(
        lambda draught: _spare_depth(batch, draught, depth), np.minimum(least_draught(batch), stated), stated
    )


def with_days(batch: Batch, record: GaugeRecord) -> Batch:
    """The batch with draught and depth on the median day and then at each node."""
    stated, least = batch.get("stated_draught"), least_draught(batch)
    to_level = _shoal(batch, record) - batch.known["depth_at_zero"]
    first = batch.padded(_depth_needed(batch, np.minimum(least, stated)) + to_level)
    full = batch.padded(_depth_needed(batch, stated) + to_level)
    flood = batch.known.get("flood_mark", np.inf)
    top = np.maximum(np.minimum(record.levels[-1], flood), full)
    levels = [np.maximum(np.minimum(record.median, flood), first)]
    levels += [first + share * (full - first) for share in _PART_LOADED]
    levels += [full + share * (top - full) for share in _FULLY_LOADED]
    level = np.concatenate(np.broadcast_arrays(*levels))
    return at_levels(batch, record, level).with_(least_draught=least)


def at_levels(batch: Batch, record: GaugeRecord, level: Array) -> Batch:
    """The batch with one day for each gauge level along the first axis."""
    known = batch.known
    if batch.case.route is not None:
        depth = known["depth"] + known["follows_gauge"] * (level - known.get("gauge_reference", record.median))
    else:
        depth = np.where(np.isfinite(known["depth"]), known["depth"], level + known["depth_at_zero"])
    return with_draughts(batch, draught_at_level(batch, record, level)).with_(depth=depth, level=level)


def _daily(batch: Batch) -> dict[str, Any]:
    """What a day at each node yields, as [day, 1, *designs]. Rates are per second of the calendar."""
    daily: dict[str, Any] = {"days": 1.0}
    if "payload_t" in batch.wiring.results:
        daily["payload"] = np.maximum(batch.padded(batch.get("payload"))[:, :1], 0.0)
    if "transport_tkm" in batch.wiring.results and batch.case.route is not None:
        legs = batch.get_all(("cargo", "fuel"))
        cargo = batch.padded(legs["cargo"])
        trips = batch.known["working_share"] / (batch.known["days_time"] + batch.known["port_time"])
        daily["cargo"] = trips * (cargo[:, :1] + (cargo[:, -1:] if batch.case.route.round_trip else 0.0))
        daily["fuel"] = trips * batch.sum_of_legs(legs["fuel"])
    sails = batch.known.get("makes_headway", True) & (
        batch.known["least_draught"] <= batch.get("stated_draught") * (1 + 1e-9)
    )
    return {name: np.where(sails, values, 0.0) for name, values in daily.items()}


def _sums_by_year(batch: Batch, record: GaugeRecord) -> dict[str, Array]:
    """Each daily quantity summed over the days of each year, as [year, *designs]."""
    daily = _daily(batch)
    arrays = np.broadcast_arrays(batch.known["level"], batch.known.get("flood_mark", np.inf), *daily.values())
    designs = arrays[0].shape[2:]
    nodes, flood, *quantities = (array[1:].reshape(len(array) - 1, -1).T for array in arrays)
    # A day exactly on the lowest level or on the flood mark is sailed.
    places = np.searchsorted(record.levels, nodes - 1e-9)
    places[:, -1] = len(record.levels)
    places = np.minimum(places, np.searchsorted(record.levels, flood + 1e-9))
    totals = np.zeros((len(nodes), len(daily), len(record.years)))
    sum_over_years(
        nodes.copy(), places.copy(), np.stack(quantities, axis=1).copy(), record.counts, record.moments, totals
    )
    return {name: totals[:, k].T.reshape(-1, *designs) for k, name in enumerate(daily)}


def _figures(batch: Batch, sums: dict[str, Array], days: Any) -> dict[str, Array]:
    figures = {"navigable_share": sums["days"] / days}
    if "payload" in sums:
        figures["mean_payload"] = sums["payload"] / sums["days"]
    if "cargo" in sums:
        # Time costs money on idle days too.
        cost = batch.get("cost", fuel=sums["fuel"], time=days * batch.known["working_share"])
        figures["yearly_cargo"] = YEAR * sums["cargo"] / days
        figures["fuel_per_cargo"] = sums["fuel"] / sums["cargo"]
        figures["cost_per_cargo"] = cost / sums["cargo"]
    return figures


def with_years(batch: Batch, record: GaugeRecord) -> Batch:
    """The batch with the figures of the mean year, and each at its worst over the years.

    Taking them all from one worst year would make them jump where that year changes, and a search
    would settle on the jump.
    """
    sums, days = _sums_by_year(batch, record), record.counts[-1]
    fields = _figures(batch, {name: np.cumsum(values, axis=0)[-1] for name, values in sums.items()}, days.sum())
    whole = days >= min(LEAST_DAYS_OF_A_YEAR, days.max())
    yearly = _figures(
        batch, {name: values[whole] for name, values in sums.items()}, days[whole].reshape(-1, *(1,) * batch.axes)
    )
    fields |= {
        f"worst_{name}": (np.fmax if "_per_" in name else np.fmin).reduce(values) for name, values in yearly.items()
    }
    worst = yearly.get("yearly_cargo", yearly["navigable_share"]).argmin(axis=0)
    zero = batch.known["depth_at_zero"]
    return batch.with_(
        **fields,
        worst_year=1.0 * record.years[whole][worst],
        depth_median=record.median + zero,
        depth_p05=record.fifth_percentile + zero,
    )


def daily_payload(batch: Batch, record: GaugeRecord) -> Array:
    """The payload [kg] of one design on each day of the record; zero where it cannot sail."""
    level = record.daily_levels.reshape(-1, 1)
    draught = draught_at_level(batch, record, level)
    floats = _spare_depth(batch, draught, level + batch.known["depth_at_zero"] - _shoal(batch, record)) > -1e-9
    sails = floats & (level <= batch.known.get("flood_mark", np.inf) + 1e-9)
    return np.where(sails, np.maximum(batch.get("payload", draught=draught), 0.0), 0.0).ravel()
