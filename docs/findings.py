"""What the shipped studies find."""

from dataclasses import replace
from typing import Any

import optiprop
from docs.comparisons import STUDIES, Rows
from optiprop.report.display import input_text, shown
from optiprop.study.schema.inputs import DECLARATIONS


def _with_unit(path: str, value: Any) -> str:
    return input_text(path, DECLARATIONS[path].entry.read(value))


def _swept(name: str, variables: dict[str, Any], columns: tuple[str, ...], **changes: Any) -> Rows:
    """A few designs of a study, each with its best pitch."""
    study = optiprop.load_study(STUDIES / f"{name}.yaml", {"propeller.pitch_ratio": "auto", **changes})
    yield *(f"`{path}`" for path in variables), *(shown(column).heading for column in columns), "Violates"
    for values in zip(*variables.values(), strict=True):
        design = optiprop.evaluate(study, dict(zip(variables, values, strict=True)))
        yield (
            *map(_with_unit, variables, values),
            *(replace(shown(column), digits=4).text(design[column]) for column in columns),
            ", ".join(design.violations),
        )


def rhine() -> Rows:
    return _swept(
        "rhine",
        {"propeller.diameter": [1.4, 1.6, 1.8, 1.98, 2.1]},
        ("pitch_ratio", "open_water_efficiency", "delivered_power_kw"),
    )


def open_or_ducted() -> Rows:
    arrangements = {"propeller.series": ["B", "B", "Ka 4-70", "Ka 4-70"], "propeller.count": [1, 2, 1, 2]}
    return _swept(
        "open_or_ducted",
        arrangements,
        ("hull_efficiency", "open_water_efficiency", "brake_power_kw"),
        **{"propeller.diameter": 1.8},
    )


def passenger() -> Rows:
    designs = {"hull.design_draught": [0.9, 1.1, 1.3, 1.45], "propeller.diameter": [0.63, 0.77, 0.91, 1.01]}
    return _swept("passenger", designs, ("block_coefficient", "clearance_m", "delivered_power_kw"))


def waal() -> Rows:
    columns = ("pitch_ratio", "gear_ratio", "fuel_kg", "saving_over_constant_speed", "saving_over_constant_power")
    return _swept("waal", {"operation.arrival_time": ["12 h", "15 h", "20 h"]}, columns, **{"propeller.diameter": 1.68})


def kaub() -> Rows:
    columns = ("fuel_kg_per_t", "cost_eur_per_t", "navigable_share", "worst_year_navigable_share", "worst_year_tonnes")
    return _swept("kaub", {"propeller.diameter": [1.2, 1.4, 1.6, 1.8, 2.0, 2.2]}, columns)


def berlin_kaliningrad() -> Rows:
    designs = {"hull.design_draught": [0.85, 1.0, 1.1], "propeller.diameter": [0.93, 1.1, 1.2]}
    return _swept("berlin_kaliningrad", designs, ("block_coefficient", "clearance_m", "fuel_kg", "time_h"))


def tanker() -> Rows:
    designs = {
        "propeller.diameter": [1.6, 1.98, 1.98, 1.98, 2.2],
        "engine.power": ["1000 kW", "700 kW", "1000 kW", "1500 kW", "1000 kW"],
    }
    return _swept("tanker", designs, ("gear_ratio", "top_speed_m_s", "stopping_distance_m", "fuel_kg", "cost_eur"))


def convoy() -> Rows:
    designs = {
        "convoy.abreast": [1, 1, 2, 2, 2],
        "convoy.in_line": [1, 2, 2, 2, 3],
        "operation.draught": [2.8, 2.8, 2.3, 2.8, 2.8],
    }
    return _swept(
        "convoy", designs, ("payload_t", "brake_power_kw", "stopping_distance_m", "fuel_kg_per_t", "cost_eur_per_t")
    )


def shuttle() -> Rows:
    columns = ("payload_t", "energy_kwh_per_year", "co2e_t_per_year", "nox_kg_per_year", "cost_eur_per_t")
    yield "Design", *(shown(column).heading for column in columns)
    for design in optiprop.compare(STUDIES / "shuttle.yaml").to_dict("records"):
        yield design["name"], *(replace(shown(column), digits=4).text(design[column]) for column in columns)
