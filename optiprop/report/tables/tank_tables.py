"""The tables of the model-test and calibration commands."""

from collections.abc import Mapping
from typing import Any

from optiprop.report.display import KMH, Table, number, percent, shown
from optiprop.tank.analysis import WARNINGS
from optiprop.tank.calibration import MOST_STANDARD_ERROR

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


def calibration_tables(fit: Found) -> list[Table]:
    factors: list[tuple[str, ...]] = [
        (
            name,
            number(factor["start"]),
            number(factor["value"]),
            number(factor["standard_error"]) if factor["determined"] else "not determined",
        )
        for name, factor in fit["factors"].items()
    ]
    held = (
        f"The data cannot determine {' or '.join(fit['undetermined'])} to within {MOST_STANDARD_ERROR}, "
        "so that is left as it was. "
        "The wave factor needs high speeds, the shallow-water factor several depths, and the wake many or exact rpm."
    )
    errors = [
        (name.replace("_", "-") + of, percent(e["rms"]), percent(e["mean"], signed=True), percent(e["max"]))
        for of, key in (("", "errors"), (", of rpm", "rpm_errors"))
        for name, e in fit.get(key, {}).items()
    ]
    if wake := fit.get("wake_fraction"):
        factors.append(("which gives a wake fraction of", *map(number, wake.values())))
    conditions = ("speed_m_s", "depth_m", "draught_m")
    points = [
        (
            *(shown(name).text(point[name]) for name in conditions),
            shown(point["quantity"]).with_unit(point["measured"]),
            *(percent(point[f"error_{name}"], signed=True) for name in ("before", "after", "left_out")),
        )
        for point in fit["points"]
    ]
    return [
        Table(
            "Points",
            (*(shown(name).heading for name in conditions), "Measured", "Before", "After", "Left out"),
            points,
            first_number=0,
        ),
        Table("Factors", ("", "Before", "After", "Standard error"), factors, note=held if fit["undetermined"] else ""),
        Table(
            "Error of the prediction",
            ("", "rms", "Mean", "Largest"),
            errors,
            note="Leave-one-out is the error to expect at a new point like these.",
        ),
    ]
