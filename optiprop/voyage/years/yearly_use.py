"""What a ship burns, costs and carries in a year: at one point, on a route, or through a gauge's years."""

from collections.abc import Collection

from optiprop.compiled.engine import Array
from optiprop.powering.needs import Need
from optiprop.voyage.operation import Operation
from optiprop.voyage.years.gauge_sums import YEAR, rates_at_work, sums_of_record

_PARTS_OF_COST = ("energy_cost", "carbon_cost", "time_cost")


def yearly_use(operation: Operation, wanted: Collection[str]) -> dict[str, Array]:
    """The yearly fields. On days when the water keeps the ship in port, it burns nothing but its time still costs.

    Energy and exhaust are summed only if they are among the `wanted` fields.
    """
    points, model = operation.points, operation.points.model
    carrier = model.config.energy_carrier
    names = ["fuel", carrier, "distance", *(name for name in ("energy", "nox", "pm") if f"yearly_{name}" in wanted)]
    if model.has(Need.LIGHTSHIP):
        names.append("transport")
        if model.route is not None and model.gauge is None:  # a gauge's mean year has the cargo already
            names.append("cargo")
    rates = rates_at_work(operation, dict.fromkeys(names))
    if model.gauge is None:
        worked = points["time_per_year"]
        yearly = {n: worked * (rate if model.is_point else points.axes.reported(rate)) for n, rate in rates.items()}
    else:
        worked, days = YEAR * points["working_share"], model.gauge.counts[-1].sum()
        yearly = {name: worked * total / days for name, total in sums_of_record(operation, rates).items()}
    following: tuple[str, ...] = (
        ("co2", "co2e", "cost", "fuel_volume") if model.has(Need.FUEL_DENSITY) else ("co2", "co2e", "cost")
    )
    following += tuple(name for name in _PARTS_OF_COST if f"yearly_{name}" in wanted)
    yearly |= points.compute(following, **{name: yearly[name] for name in ("fuel", carrier)}, time=worked)
    fields = {f"yearly_{name}": values for name, values in yearly.items()}
    if "cargo" in names:
        fields |= {f"{name}_per_cargo": yearly[name] / yearly["cargo"] for name in ("fuel", "cost")}
    return fields
