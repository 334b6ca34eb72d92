"""Figures of a design's plant, which the report and the data sheet share."""

import numpy as np

from optiprop.advice.plant_curves import LoadCurve
from optiprop.report.display import KMH, shown
from optiprop.report.figures.design_figures import Subject
from optiprop.report.figures.figure import INK, Figure, Panel, Series, colour

_COEFFICIENTS = {
    "thrust_coefficient": ("KT", 1),
    "torque_coefficient": ("10 KQ", 10),
    "open_water_efficiency": ("Efficiency", 1),
}
_COLOURS = {"Loaded": 0, "Shallow": 1, "Light": 2, "Deep": 5}


def open_water(subject: Subject) -> Figure:
    point, is_controllable = subject.design["design_point"], subject.case.config.controllable_pitch
    curves = subject.built.open_water_curves(100, point["pitch_ratio"])
    series = [
        Series(label, curves["advance_ratio"], factor * curves[name], colour=colour(k))
        for k, (name, (label, factor)) in enumerate(_COEFFICIENTS.items())
    ]
    at_work = np.concatenate([factor * subject.along(name) for name, (_, factor) in _COEFFICIENTS.items()])
    at_point = [factor * (point[name] or np.nan) for name, (_, factor) in _COEFFICIENTS.items()]
    series.append(Series("In service", np.tile(subject.along("advance_ratio"), 3), at_work, "ring", INK))
    series.append(Series("Design point", [point["advance_ratio"] or np.nan] * 3, at_point, "star", INK))
    caption = (
        f"{subject.case.config.series} propeller at pitch ratio {point['pitch_ratio']:.2f} "
        f"and area ratio {point['area_ratio']:.2f}."
    )
    caption += " At other pitch settings, the points in service lie off these curves." * is_controllable
    return Figure("Open-water diagram", caption, [Panel("", "Advance ratio J", "KT, 10 KQ and efficiency", series)])


def engine(subject: Subject) -> Figure:
    curves, point = subject.curves, subject.design["design_point"]
    depths, light = curves.depths(), curves.light()
    conditions = [own for own in depths if own.name != "Deep" or len(depths) < 3] + ([light] if light else [])
    series = [Series(*curves.load_curve(own), colour=colour(_COLOURS[own.name])) for own in conditions]
    caption, y_range = "No engine is given, so there is no envelope.", None
    if curves.has_engine:
        rated = float(subject.case.values["engine_power"]) / 1e3
        series += [Series(*curves.bollard_curve(), colour=colour(3))] if curves.reaches_rest else []
        highest = max(np.nanmax(own.x, initial=0.0) for own in series)
        limit = curves.envelope() or LoadCurve("Rated power", np.array([0, 1.05 * highest]), np.full(2, rated))
        series.append(Series(*limit, "dashed", INK))
        caption, y_range = "Each curve ends at the engine's limit, whatever the waterway allows.", (0.0, 1.15 * rated)
    if subject.case.config.controllable_pitch:
        caption += " Along each curve, the pitch is kept at its setting at the curve's end."
    rpm = curves.rpm_name
    series += [
        Series("In service", subject.along(rpm), curves.power_of_one(subject.along("brake_power_kw")), "ring", INK),
        Series("Design point", [point[rpm]], [curves.power_of_one(point["brake_power_kw"] or np.nan)], "star", INK),
    ]
    panel = Panel("", shown(rpm).heading, "Power of one engine or motor [kW]", series, y_range=y_range)
    return Figure("Engine diagram", caption, [panel])


def pull(subject: Subject) -> Figure | None:
    if not subject.curves.has_engine:
        return None
    loaded = subject.curves.loaded
    found = subject.curves.pull(loaded)
    names = {"pull": "Pull", "net_thrust": "Thrust less its deduction", "resistance": "Resistance"}
    series = [
        Series(label, KMH * found["speed"], found[name] / 1e3, "line" if name == "pull" else "dashed", colour(k))
        for k, (name, label) in enumerate(names.items())
    ]
    panel = Panel("", shown("speed_m_s").heading, "Force of the whole ship [kN]", series)
    at_rest = "At rest it is the bollard pull less the thrust deduction."
    at_rest = at_rest if subject.curves.reaches_rest else "The measured curve does not reach the lowest speeds."
    return Figure(
        "Pull against speed",
        f"{loaded}, at full throttle. Pull is the net thrust less the resistance. {at_rest}",
        [panel],
    )
