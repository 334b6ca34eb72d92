"""The tables of the data sheet: as numbers for a workbook, and as text for a page."""

import math
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from optiprop.advice.data_sheet import Performance, PerformanceTable, of_one_shaft
from optiprop.powering.configuration import Drive
from optiprop.powering.methods import SERIES
from optiprop.report.display import BLANK, Shown, Table, shown
from optiprop.report.figures.design_figures import Subject
from optiprop.study.study import Study

_DRIVES = {
    Drive.DIRECT: "Diesel",
    Drive.ELECTRIC: "Electric",
    Drive.GENERATOR_SETS: "Generator sets",
    Drive.BATTERY: "Battery",
}


class Row(NamedTuple):
    label: str
    value: Any
    unit: str = ""


def _results(point: Mapping[str, Any], *names: str) -> list[Row]:
    return [
        Row(shown(name).label, point[name] * shown(name).scale, shown(name).unit)
        for name in names
        if point.get(name) is not None
    ]


def _ship(study: Study, subject: Subject) -> list[Row]:
    design, hull = subject.design, study.inputs.hull
    return [
        *_results(design, "length_m", "beam_m", "barges", "design_draught_m", "block_coefficient"),
        Row("Tunnel stern", hull.tunnel_stern),
        Row("Water density", subject.built.density, "kg/m³"),
    ]


def _propeller(study: Study, subject: Subject, shaft: Mapping[str, float]) -> list[Row]:
    config, values, point = subject.case.config, subject.case.values, subject.design["design_point"]
    kind = "Controllable" if config.controllable_pitch else "Fixed"
    return [
        Row("Propellers", int(values["count"])),
        Row("Series", config.series + ", in nozzle 19A" * SERIES[config.series].is_ducted),
        Row("Pitch and mount", f"{kind}, {study.inputs.propeller.mount}"),
        Row("Blades", int(values["blades"])),
        Row("Diameter", round(shaft["diameter_mm"]), "mm"),
        *(
            [Row("Pitch", round(shaft["pitch_mm"]), "mm"), *_results(point, "pitch_ratio", "area_ratio")]
            if config.series != "measured" or study.inputs.propeller.pitch_ratio
            else []
        ),
        Row("Shaft above the keel", subject.built.shaft_height, "m"),
    ]


def _engine(subject: Subject) -> Iterator[Row]:
    values, design = subject.case.values, subject.design
    yield Row("Drive", _DRIVES[subject.case.config.drive])
    if subject.case.config.drive is not Drive.DIRECT:
        yield Row("Electric efficiency", float(values["electric_efficiency"]))
        yield from _results(design, "installed_generators_kw", "battery_kwh")
    if "engine_power" in values:
        yield Row("Rated power (MCR), each", float(values["engine_power"]) / 1e3, "kW")
    if "rated_revolutions" in values:
        yield Row("Rated speed", round(60 * float(values["rated_revolutions"])), "rpm")
    if subject.case.config.drive is Drive.DIRECT and (limit := subject.curves.envelope()) and limit.rpm[0] >= 1:
        yield Row("Idle speed", round(limit.rpm[0]), "rpm")
    yield from _results(design, "gear_ratio")
    yield Row("Shaft and gear efficiency", subject.built.mechanical_efficiency)
    if (margin := subject.curves.light_running()) is not None:
        yield Row("Light running", round(100 * margin, 1) + 0.0, "%")
    if design.get("bollard_pull_n") is not None and subject.curves.reaches_rest:
        yield Row("Bollard pull, all propellers", subject.curves.bollard_pull() / 1e3, "kN")


def _ship_at_point(subject: Subject) -> list[Row]:
    point = subject.design["design_point"]
    return [
        *_results(point, "draught_m", "lead_draught_m"),
        Row("Depth", point["depth_m"], "m") if point["depth_m"] else Row("Depth", "deep"),
        *_results(point, "displacement_t", "speed_m_s"),
        Row("Service margin", 100 * float(subject.case.values["service_margin"]), "%"),
        *_results({"tow_force_n": point["tow_force_n"] or None}, "tow_force_n"),
        *_results(point, "resistance_n", "wake_fraction", "thrust_deduction", "relative_rotative_efficiency"),
        *_results(point, "stern_efficiency", "squat_m"),
    ]


def _shaft_at_point(subject: Subject, shaft: Mapping[str, float]) -> list[Row]:
    point = subject.design["design_point"]
    return [
        *_results(point, "rpm"),
        Row("Speed of advance", shaft["advance_speed_m_s"], "m/s"),
        Row(
            "Thrust" + ", including nozzle" * SERIES[subject.case.config.series].is_ducted,
            point["thrust_n"] / 1e3,
            "kN",
        ),
        Row("Torque", shaft["torque_kn_m"], "kN m"),
        Row("Delivered power", shaft["shaft_power_kw"], "kW"),
        *_results(point, "advance_ratio", "thrust_coefficient"),
        Row("Torque coefficient, open water", point["torque_coefficient"]),
        *_results(point, "open_water_efficiency", "tip_speed_m_s", "required_area_ratio"),
    ]


def _fuel_name(design: Mapping[str, Any]) -> str | None:
    return None if design["energy_source"] == "battery" else "fuel_l_h" if "fuel_l_h" in design else "fuel_kg_h"


def _engine_at_point(subject: Subject, shaft: Mapping[str, float]) -> list[Row]:
    point, fuel = subject.design["design_point"], _fuel_name(subject.design)
    has_motors = subject.case.config.has_rated_motors
    return [
        *_results(point, "engine_rpm"),
        Row("Motor power, each" if has_motors else "Brake power, each", shaft["engine_power_kw"], "kW"),
        *([Row("Drawn by all motors", point["brake_power_kw"], "kW")] if has_motors else []),
        *_results(point, "engine_load", "engine_torque"),
        *([Row("Fuel, whole ship", point[fuel], shown(fuel).unit)] if fuel else []),
        Row("Speed set by", point["speed_limited_by"].replace("_", " ")),
    ]


def particulars(study: Study, subject: Subject) -> dict[str, list[Row]]:
    """The plant, and then the design point, in groups by title."""
    shaft = of_one_shaft(subject.curves)
    return {
        "Ship": _ship(study, subject),
        "Propeller": _propeller(study, subject, shaft),
        "Engine and gear": list(_engine(subject)),
        "Ship at this point": _ship_at_point(subject),
        "One propeller at this point": _shaft_at_point(subject, shaft),
        "Engines at this point": _engine_at_point(subject, shaft),
    }


def as_text(title: str, rows: list[Row]) -> Table:
    return Table(title, (), [(row.label, Shown("", digits=4).text(row.value), row.unit) for row in rows])


def performance_columns(subject: Subject, table: PerformanceTable) -> list[str]:
    """The setting, and then the results beside it."""
    other = "speed_m_s" if table.setting == "engine_rpm" else subject.curves.rpm_name
    pitch = "pitch_setting" if subject.case.config.controllable_pitch else None
    return [name for name in (table.setting, other, pitch, "brake_power_kw", _fuel_name(subject.design)) if name]


def performance_rows(own: Performance, names: list[str]) -> list[list[float]]:
    """In the units that people read, with NaN where a setting is not reached; full throttle comes last."""
    rows = [list(row) for row in zip(*(own.results[name] for name in names), strict=True)]
    rows += [[own.full_throttle[name] for name in names]] if own.full_throttle else []
    return [[float(value) * shown(name).scale for name, value in zip(names, row, strict=True)] for row in rows]


def performance_text(subject: Subject, table: PerformanceTable, group: list[Performance]) -> dict[str, Any]:
    """One draught's table for the page, with its depths side by side."""
    names = performance_columns(subject, table)
    setting, rows = shown(table.setting), [performance_rows(own, names) for own in group]

    def text(name: str, value: float) -> str:
        decimals = 2 if name == "pitch_setting" or value < 2 else 1 if value < 100 else 0
        return f"{value:,.{decimals}f}" if math.isfinite(value) else BLANK

    first = group[0].condition
    labels = [f"{value * setting.scale:,g}" for value in table.values] + ["Full throttle"] * subject.curves.has_engine
    return {
        "title": f"{'Light' if first.name == 'Light' else 'Loaded'}, at a draught of {first.draught:.2f} m",
        "setting": setting.heading,
        "depths": [f"{own.condition.depth:.3g} m of water".replace("inf m of", "Deep") for own in group],
        "units": [shown(name).unit or "P/D" for name in names[1:]],
        "rows": [
            (label, [text(name, value) for own in rows for name, value in zip(names[1:], own[k][1:], strict=True)])
            for k, label in enumerate(labels)
        ],
        "causes": [
            f"{top[subject.curves.rpm_name]:,.0f} rpm, set by {top['speed_limited_by'].replace('_', ' ')}"
            for top in (own.full_throttle for own in group)
            if top
        ],
    }
