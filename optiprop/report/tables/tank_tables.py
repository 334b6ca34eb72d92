"""The tables of the model-test commands."""

from collections.abc import Mapping
from typing import Any

from optiprop.report.display import KMH, Table, number
from optiprop.tank.analysis import WARNINGS

Found = Mapping[str, Any]
_SYMBOLS = {
    "advance_ratio": "J",
    "wake_fraction": "w",
    "hull_efficiency": "eta_H",
    "open_water_efficiency": "eta_0",
    "relative_rotative_efficiency": "eta_R",
}
_SCALED = {
    "resistance_n": "R [N]",
    "thrust_n": "Thrust [N]",
    "thrust_deduction": "t",
    "wake_fraction": "w",
    "advance_speed_m_s": "V_A [m/s]",
}
_POWERING = {"rpm": "rpm", "delivered_power_kw": "P_D [kW]"}


def _remarks(found: Found) -> Table:
    return Table(
        "Remarks",
        (),
        [(f"Run {k}", WARNINGS[name]) for k, run in enumerate(found["runs"], 1) for name in run["warnings"]],
        first_number=2,
    )


def analysis_tables(found: Found) -> list[Table]:
    runs = list(enumerate(found["runs"], 1))
    overall = {
        "speed_m_s": "V [m/s]",
        "thrust_coefficient": "KT",
        "torque_coefficient": "KQ",
        "thrust_deduction": "t",
        "propulsive_efficiency": "eta_D",
    }
    tables = [
        Table(
            "Runs", ("Run", *overall.values()), [(str(k), *(number(run[name]) for name in overall)) for k, run in runs]
        )
    ]
    for identity in ("thrust", "torque"):
        rows = [(str(k), *(number(run[f"{identity}_identity"][name]) for name in _SYMBOLS)) for k, run in runs]
        tables.append(Table(f"By {identity} identity", ("Run", *_SYMBOLS.values()), rows))
    varied = {
        "speed_m_s": "V [m/s]",
        "resistance_n": "R [N]",
        "deduction_per_advance_ratio": "t/J_H",
        "residual_n": "Residual [N]",
    }
    rows = [
        (", ".join(map(str, group["runs"])), *(number(group[name]) for name in varied))
        for group in found["load_variation"]
    ]
    tables += [Table("From load variation, by Schmiechen's axiom", ("Runs", *varied.values()), rows), _remarks(found)]
    return [table for table in tables if table.rows]


def scaling_tables(found: Found) -> list[Table]:
    target = "the ship" if found["to_scale"] == 1 else f"scale {found['to_scale']:g}"
    tables = []
    for k, run in enumerate(found["runs"], 1):
        columns = _SCALED | (_POWERING if any(method["rpm"] is not None for method in run["methods"].values()) else {})
        rows = [(name, *(number(method[column]) for column in columns)) for name, method in run["methods"].items()]
        title = (
            f"Run {k}: from scale {run['scale']:g} to {target}, "
            f"at a ship speed of {run['ship_speed_m_s'] * KMH:.2f} km/h"
        )
        tables.append(Table(title, ("Method", *columns.values()), rows))
    if line := found["benedek_line"]:
        tables.append(
            Table(
                "Benedek's 1965 line",
                (),
                [(f"k = {line['a']:.6f} + {line['b']:.3f} c_F, {line['source']}",)],
                note="That method gives no wake.",
            )
        )
    return [table for table in (*tables, _remarks(found)) if table.rows]
