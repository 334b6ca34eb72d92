"""What a ship burns, costs and carries in a year: at one point, on a route, or through a gauge's years."""

from collections.abc import Collection

from optiprop.sailing.batch import Batch
from optiprop.sailing.yearly_figures import YEAR, rates_at_work, sums_of_record


def with_yearly_use(batch: Batch, wanted: Collection[str]) -> Batch:
    """On days when the water keeps the ship in port, it burns nothing but its time still costs.

    Energy and exhaust are summed only if they are among the `wanted` fields.
    """
    names, record = ["fuel", batch.case.config.energy_carrier, "distance"], batch.case.gauge
    names += [name for name in ("energy", "nox", "pm") if f"yearly_{name}" in wanted]
    if "payload_t" in batch.wiring.results:
        names += ["transport", *["cargo"] * (batch.case.route is not None and record is None)]
    rates = rates_at_work(batch, dict.fromkeys(names))
    if record is None:
        worked = batch.known["time_per_year"]
        yearly = {name: worked * (rate if batch.case.is_point else rate[0, 0]) for name, rate in rates.items()}
    else:
        worked, days = YEAR * batch.known["working_share"], record.counts[-1].sum()
        yearly = {name: worked * total / days for name, total in sums_of_record(batch, record, rates).items()}
    following = ("co2", "co2e", "cost", *["fuel_volume"] * ("fuel_density" in batch.known))
    yearly |= batch.get_all(
        following, **{name: yearly[name] for name in ("fuel", batch.case.config.energy_carrier)}, time=worked
    )
    fields = {f"yearly_{name}": values for name, values in yearly.items()}
    if "cargo" in yearly:
        fields |= {f"{name}_per_cargo": yearly[name] / yearly["cargo"] for name in ("fuel", "cost")}
    return batch.with_(**fields)
