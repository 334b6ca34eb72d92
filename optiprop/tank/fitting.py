"""Tells a log from measured points, and fits a study to either."""

from collections.abc import Sequence
from typing import Any

from optiprop.errors import Code, InputError
from optiprop.monitoring import Progress
from optiprop.notices import note
from optiprop.reading.document import normal_key
from optiprop.reading.tables.source import Source
from optiprop.reading.text_file import suggestion
from optiprop.study.study import Study
from optiprop.tank.fit_quality import doubts_of
from optiprop.tank.logs.calibration import fit_log, fit_noisy_points
from optiprop.tank.logs.log_file import Layout, find_layout, has_log_columns, has_rows_beyond, read_log
from optiprop.tank.measurements import MOST_POINTS, MeasuredPoints, MeasurementSource, read_points
from optiprop.tank.point_fit import fit_points

FACTORS = ("viscous", "wave", "shallow_water", "wake")
# With all of those, these are fitted too where the measurements call for them.
_OF_THE_PLANT = ("torque", "fuel")
METHODS = ("auto", "log", "points", "exact-speed")
# Ours: with fewer points, what noisy speeds do to the factors is small beside their standard errors.
_MANY_POINTS = 50


def _fields(names: Sequence[str]) -> list[str]:
    plain = [
        normal_key(name).removesuffix("_factor").removesuffix("_water").replace("shallow", "shallow_water")
        for name in names
    ]
    for name in plain or [""]:
        if name not in (*FACTORS, *_OF_THE_PLANT):
            raise InputError(f"--factors: {name!r} is not a factor; {suggestion(name, (*FACTORS, *_OF_THE_PLANT))}")
    return [f"{name}_factor" for name in dict.fromkeys(plain)]


def _log_layout(source: MeasurementSource, method: str) -> Layout | None:
    layout = find_layout(source) if isinstance(source, Source) and method in ("auto", "log") else None
    if method == "log" and layout is None:
        raise InputError.at(
            Code.BAD_TABLE, getattr(source, "file", "calibrate"), "has no header that names a log's columns"
        )
    if layout is None or method == "log":
        return layout
    # A speed through the water beside that over the ground makes a short table one of points.
    is_of_points = any(map(layout.columns, ("speed", "speed_through_water"))) and not layout.columns("timestamp")
    is_long = layout.columns("timestamp") and has_rows_beyond(layout, MOST_POINTS)
    return layout if (has_log_columns(layout) and not is_of_points) or is_long else None


def _are_many_alike(points: MeasuredPoints) -> bool:
    results, count = {own.result for own in points.observations}, len(points.groups[0].rows)
    is_alike = len(points.groups) == 1 and "fuel_kg" not in results and len(points.observations) == count * len(results)
    return is_alike and count >= _MANY_POINTS


def fit_study(
    study: Study, source: MeasurementSource, factors: Sequence[str], method: str, progress: Progress
) -> dict[str, Any]:
    """By the names of `optiprop calibrate --json`."""
    if method not in METHODS:
        raise InputError(f"--method: there is no method {method!r}; {suggestion(method, METHODS)}")
    fields = _fields(factors)
    if set(fields) == set(_fields(FACTORS)) and method != "exact-speed":
        fields += _fields(_OF_THE_PLANT)
    if (layout := _log_layout(source, method)) is not None:
        assert isinstance(source, Source)
        fit = fit_log(study, read_log(source, layout), fields, progress)
    elif _are_many_alike(points := read_points(study, source)) and method != "exact-speed":
        fit = fit_noisy_points(study, points, fields, progress)
    else:
        fit = fit_points(points, fields, progress)
    fit["cautions"] = doubts_of(fit)
    for doubt in fit["cautions"]:
        note(Code.DOUBTFUL, None, doubt[0].lower() + doubt[1:])
    return fit
