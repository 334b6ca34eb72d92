"""Model tests and calibration."""

import math
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from threading import Event
from typing import TYPE_CHECKING, Any

from optiprop.errors import InputError, OutputError
from optiprop.files import finite, write_page, write_text
from optiprop.monitoring import ProgressCallback, monitored
from optiprop.notices import warns_of_notices
from optiprop.reading.in_memory import is_table
from optiprop.reading.tables.source import Caller, Source, table_source
from optiprop.reading.text_file import suggestion
from optiprop.study.loading import StudySource, load_study
from optiprop.study.study import Study
from optiprop.tank.analysis import analyse
from optiprop.tank.calibrated_study import calibrated_inputs, study_text
from optiprop.tank.fitting import FACTORS, fit_study
from optiprop.tank.fragment import fragment_text
from optiprop.tank.loading import TestSource, load_test
from optiprop.tank.measurements import MeasurementSource
from optiprop.tank.scaling import METHODS, scale_up

if TYPE_CHECKING:
    import pandas as pd

File = str | os.PathLike[str]


def _write_beside(inputs: Sequence[Any], target: File, text: str, overwrite: bool) -> None:
    """Write a file that must never take the place of an input."""
    for source in inputs:
        if (
            isinstance(source, str | os.PathLike)
            and os.path.exists(source)
            and os.path.exists(target)
            and os.path.samefile(source, target)
        ):
            raise OutputError(f"{target}: is an input, and is never replaced; choose another name")
    write_text(Path(target), text, overwrite)


def run_analysis(
    test: TestSource, overrides: Mapping[str, Any] | None, fragment: File | None, overwrite: bool
) -> dict[str, Any]:
    """What `optiprop tank analyse --json` prints."""
    loaded = load_test(test, overrides)
    found = analyse(loaded)
    if fragment is not None:
        points = [
            run
            | {
                "speed_m_s": run["speed_m_s"] * math.sqrt(run["scale"]),
                "resistance_n": run["resistance_n"] if run["scale"] == 1 else math.nan,
            }
            for run in found["runs"]
        ]
        _write_beside(
            [test], fragment, fragment_text(loaded, points, "thrust identity, with no scale effect"), overwrite
        )
    return dict(finite(found))


def run_scaling(
    test: TestSource,
    overrides: Mapping[str, Any] | None,
    to_scale: float,
    line: str,
    fragment: File | None,
    method: str,
    overwrite: bool,
) -> dict[str, Any]:
    """What `optiprop tank scale --json` prints."""
    if method not in METHODS:
        raise InputError(f"--method: there is no method {method!r}; {suggestion(method, METHODS)}")
    if fragment is not None and to_scale != 1:
        raise InputError("--fragment describes the ship, so it cannot be used with --to-scale")
    loaded = load_test(test, overrides)
    found = scale_up(loaded, to_scale, line)
    if fragment is not None:
        points = [run["methods"][method] | {"speed_m_s": run["speed_m_s"]} for run in found["runs"]]
        _write_beside([test], fragment, fragment_text(loaded, points, method), overwrite)
    return dict(finite(found))


def page_beside(calibrated: File) -> Path:
    return Path(calibrated).with_name(f"{Path(calibrated).name.removesuffix('.yaml').removesuffix('.yml')}.html")


def run_calibration(
    study: Study,
    measurements: MeasurementSource,
    factors: Sequence[str],
    method: str,
    out: File | None,
    overwrite: bool,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
) -> tuple[Study, dict[str, Any]]:
    """The calibrated study, and what `optiprop calibrate --json` prints."""
    with monitored(progress, cancel) as report:
        fit = fit_study(study, measurements, factors, method, report)
    fitted = load_study(study, calibrated_inputs(fit))
    if out is not None:
        inputs = [study.source, measurements.file if isinstance(measurements, Source) else None]
        from optiprop.report.calibration_sheet import render_calibration

        _write_beside(inputs, out, study_text(fitted, fit, Path(out).parent), overwrite)
        write_page(page_beside(out), render_calibration(study, fit), overwrite)
    return fitted, dict(finite(fit))


def _frame(rows: list[dict[str, Any]]) -> "pd.DataFrame":
    import pandas as pd

    frame = pd.json_normalize(rows)
    return frame.astype({name: float for name in frame if frame[name].isna().all()})


@warns_of_notices
def analyse_test(
    test: TestSource,
    overrides: Mapping[str, Any] | None = None,
    *,
    fragment: File | None = None,
    overwrite: bool = False,
) -> "pd.DataFrame":
    """The propulsion factors of a self-propulsion test.

    Parameters
    ----------
    test : path or dict
        A model test's YAML file, or its content.
    overrides : dict, optional
        The test's inputs by dotted path.
    fragment : path, optional
        A file to write, for a study's `include`.
    overwrite : bool
        Whether to replace earlier files.

    Returns
    -------
    DataFrame
        A row for each run. Columns such as ``thrust_identity.wake_fraction`` are NaN outside the open-water curve.
        ``attrs["load_variation"]`` holds the estimates by Schmiechen's axiom.

    Raises
    ------
    InputError
        If an input is wrong. It lists every mistake, with its file, line and key.
    OutputError
        If a file cannot be written, or would replace another.
    """
    found = run_analysis(test, overrides, fragment, overwrite)
    frame = _frame(found["runs"])
    frame.attrs["load_variation"] = found["load_variation"]
    return frame


@warns_of_notices
def scale_test(
    test: TestSource,
    overrides: Mapping[str, Any] | None = None,
    *,
    to_scale: float = 1.0,
    line: str = "auto",
    fragment: File | None = None,
    method: str = "ittc-78",
    overwrite: bool = False,
) -> "pd.DataFrame":
    """Scale a model test to the ship, or to another model.

    Parameters
    ----------
    test : path or dict
        A model test's YAML file, or its content.
    overrides : dict, optional
        The test's inputs by dotted path.
    to_scale : float
        The scale of that model; 1 is the ship.
    line : {"auto", "fitted", "hull"}
        Where Benedek's 1965 line comes from.
    fragment : path, optional
        A file to write, for a study's `include`.
    method : str
        The method whose results go into the `fragment`.
    overwrite : bool
        Whether to replace earlier files.

    Returns
    -------
    DataFrame
        A row for each run and method. ``attrs["benedek_line"]`` holds the line.

    Raises
    ------
    InputError
        If an input is wrong. It lists every mistake, with its file, line and key.
    OutputError
        If a file cannot be written, or would replace another.
    """
    found = run_scaling(test, overrides, to_scale, line, fragment, method, overwrite)
    frame = _frame(
        [
            {
                "run": number,
                "method": name,
                **{key: run[key] for key in ("scale", "ship_speed_m_s", "speed_m_s")},
                **values,
            }
            for number, run in enumerate(found["runs"], 1)
            for name, values in run["methods"].items()
        ]
    )
    frame.attrs["benedek_line"] = found["benedek_line"]
    return frame


@dataclass(frozen=True, eq=False)
class Calibration:
    """What `optiprop.calibrate` returns. Errors are shares of the measured value.

    Attributes
    ----------
    study : Study
        With the fitted factors.
    factors : DataFrame
        For each factor its `start`, `value`, `standard_error` and whether it is `determined`.
    errors : DataFrame
        The `rms`, `mean` and `max` error of power or fuel `before`, `after` and `leave_one_out`.
        For a log these are errors of whole days.
    points : DataFrame
        The same three errors for each measured value, or for each steady run of a log.
    currents : DataFrame
        For a log, the fitted current of each reach.
    band : float
        The relative error, to either side, within which nine in ten predictions should lie.
    cautions : tuple of str
        Where the fit is poor or unsure.
    """

    study: Study
    factors: "pd.DataFrame"
    errors: "pd.DataFrame"
    points: "pd.DataFrame"
    currents: "pd.DataFrame | None" = None
    band: float | None = None
    cautions: tuple[str, ...] = ()


@warns_of_notices
def calibrate(
    study: StudySource,
    measurements: "File | bytes | pd.DataFrame | Sequence[Mapping[str, Any]]",
    out: File | None = None,
    *,
    columns: Mapping[str, str | int | Sequence[str | int]] | None = None,
    sheet: str | None = None,
    unit: Mapping[str, str] | str | None = None,
    overrides: Mapping[str, Any] | None = None,
    factors: Sequence[str] = FACTORS,
    method: str = "auto",
    overwrite: bool = False,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
) -> Calibration:
    """Fit a study's factors to measured points, to voyages or to an on-board log.

    Parameters
    ----------
    study : path, dict or Study
        A YAML file, or its content as a dict.
    measurements : path, bytes, DataFrame or list of dict
        A table, or rows such as ``{"speed": "12 km/h", "depth": "4 m", "brake_power": "310 kW"}``.
    out : path, optional
        A file for the calibrated study. A page about the fit is written beside it.
    columns : dict, optional
        Maps optiprop's name for a column to its heading in the table, or to its position counted from 1. A list
        names the columns of several engines.
    sheet : str, optional
        The sheet of a workbook, or the key of a list in a JSON file.
    unit : dict, optional
        Maps optiprop's name for a column to its unit, where the table gives none.
    overrides : dict, optional
        Inputs to change, by dotted path, as in ``{"propeller.diameter": "1.7 m"}``. An overridden input stops being
        a variable.
    factors : list of str
        The factors to fit. A factor that the points cannot determine keeps its value. The default also fits "torque"
        and "fuel" if the measurements need them.
    method : {"auto", "log", "points", "exact-speed"}
        What the table holds. "exact-speed" reads it as points whose speeds have no error, and adds no factor.
    overwrite : bool
        Whether to replace earlier files.
    progress : callable, optional
        Called with a label, the amount done and the total.
    cancel : threading.Event, optional
        Set it to stop the call.

    Returns
    -------
    Calibration
        The calibrated study, its factors and its errors.

    Raises
    ------
    InputError
        If an input is wrong. It lists every mistake, with its file, line and key.
    OutputError
        If a file cannot be written, or would replace another.
    CancelledError
        If `cancel` was set.
    """
    import pandas as pd

    names = factors.split(",") if isinstance(factors, str) else factors
    is_a_table = isinstance(measurements, str | os.PathLike) or is_table(measurements)
    source: Any = table_source(measurements, Caller.PYTHON, columns, sheet, unit) if is_a_table else measurements
    fitted, fit = run_calibration(load_study(study, overrides), source, names, method, out, overwrite, progress, cancel)
    by_name = (pd.DataFrame.from_dict(fit[part], orient="index") for part in ("factors", "errors"))
    currents = _frame(fit["currents"]) if fit.get("currents") else None
    return Calibration(
        fitted, next(by_name), next(by_name), _frame(fit["points"]), currents, fit["band"], tuple(fit["cautions"])
    )
