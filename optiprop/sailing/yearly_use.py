"""What a ship burns, costs and carries in a year: at one point, on a route, or through a gauge's years."""

from functools import reduce
from typing import Any

import numpy as np

from optiprop.sailing.batch import Batch
from optiprop.sailing.yearly_figures import YEAR, cargo_of_a_voyage, sums_by_year


def _rates(batch: Batch) -> dict[str, Any]:
    """Per second worked, on each day computed."""
    has_payload = "payload_t" in batch.wiring.results
    if batch.case.route is None:
        speed = batch.get("speed")
        rates = {"fuel": batch.get("fuel_rate"), "distance": speed}
        return rates | ({"transport": np.maximum(batch.get("payload"), 0.0) * speed} if has_payload else {})
    fields = {"fuel": "fuel", "distance": "leg_length"} | ({"transport": "transport"} if has_payload else {})
    totals = {name: batch.sum_of_legs(batch.get(field)) for name, field in fields.items()}
    totals |= {"cargo": cargo_of_a_voyage(batch)} if has_payload else {}
    return {name: total / (batch.known["days_time"] + batch.known["port_time"]) for name, total in totals.items()}


def with_yearly_use(batch: Batch) -> Batch:
    """On days when the water keeps the ship in port, it burns nothing but its time still costs."""
    rates, record = _rates(batch), batch.case.gauge
    if record is None:
        worked = batch.known["time_per_year"]
        yearly = {name: worked * (rate if batch.case.is_point else rate[0, 0]) for name, rate in rates.items()}
    else:
        worked, days = YEAR * batch.known["working_share"], record.counts[-1].sum()
        sums = sums_by_year(batch, record, {name: rate for name, rate in rates.items() if name != "cargo"})
        yearly = {name: worked * reduce(np.add, values) / days for name, values in sums.items()}
    yearly |= batch.get_all(("co2", "cost"), fuel=yearly["fuel"], time=worked)
    fields = {f"yearly_{name}": values for name, values in yearly.items()}
    if "cargo" in yearly:
        fields |= {f"{name}_per_cargo": yearly[name] / yearly["cargo"] for name in ("fuel", "cost")}
    return batch.with_(**fields)
