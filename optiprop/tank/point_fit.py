"""Fits a few factors of a study to measured points, and says which of them the points cannot tell."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from optiprop.compiled.engine import Array
from optiprop.errors import Code, InputError
from optiprop.evaluation.description import describe
from optiprop.monitoring import Progress, no_progress, stop_if_cancelled
from optiprop.notices import note
from optiprop.reading.document import normal_key
from optiprop.reading.entries import Quantity, entry_of
from optiprop.reading.merging import FORMAT
from optiprop.reading.text_file import suggestion
from optiprop.reading.yaml_file import yaml_text
from optiprop.study.schema.methods import Models
from optiprop.study.study import Study
from optiprop.study.tables.file_keys import with_files_seen_from
from optiprop.tank.measurements import REVOLUTIONS, MeasuredPoints

FACTORS = ("viscous", "wave", "shallow_water", "wake")
# Ours: a factor counts as determined if its standard error is below this. No measurement is taken
# to be better than the first scatter, and with no points to spare the second is assumed.
MOST_STANDARD_ERROR = 0.3
_LEAST_SCATTER, _ASSUMED_SCATTER = 0.002, 0.02
_PLAUSIBLE = (0.4, 2.5)
_STEP = 1e-5


def _errors(points: MeasuredPoints, factors: dict[str, float]) -> Array:
    """Logarithms of predicted over measured, so that slow and fast points weigh alike."""
    stop_if_cancelled()
    errors = np.log(points.predicted(factors) / [observation.value for observation in points.observations])
    return np.where(np.isnan(errors), 10.0, errors)


def _fit(points: MeasuredPoints, start: dict[str, float], free: list[str], weights: Array) -> dict[str, float]:
    from scipy.optimize import least_squares

    if not free:
        return start
    ranges = [(how.low, how.high) for name in free if isinstance(how := entry_of(Models, name), Quantity)]

    def residuals(values: Array) -> Array:
        return weights * _errors(points, start | dict(zip(free, map(float, values), strict=True)))

    found = least_squares(
        residuals,
        [start[name] for name in free],
        bounds=np.transpose(ranges),
        diff_step=1e-6,
        xtol=1e-9,
        ftol=1e-9,
        max_nfev=30,
    )
    return start | dict(zip(free, map(float, found.x), strict=True))


def _is_rpm(points: MeasuredPoints) -> Any:
    return np.array([observation.result in REVOLUTIONS.values() for observation in points.observations])


def _scatter(points: MeasuredPoints, factors: dict[str, float], free: list[str]) -> Array:
    """The scatter of each observation. Revolutions have their own, since they are often read far better than power."""
    errors, is_rpm = _errors(points, factors), _is_rpm(points)
    scatter = np.full(len(errors), _ASSUMED_SCATTER)
    wakes = int("wake_factor" in free)
    for kind, fitted in ((is_rpm, wakes), (~is_rpm, len(free) - wakes)):
        if (spare := kind.sum() - fitted) > 0:
            scatter[kind] = max(np.sqrt((errors[kind] ** 2).sum() / spare), _LEAST_SCATTER)
    return scatter


def _weighted_fit(points: MeasuredPoints, start: dict[str, float], free: list[str]) -> tuple[dict[str, float], Array]:
    """The factors, and the scatter by which the observations were weighted."""
    fitted = _fit(points, start, free, np.ones(len(points.observations)))
    scatter = _scatter(points, fitted, free)
    return (_fit(points, fitted, free, 1 / scatter) if _is_rpm(points).any() else fitted), scatter


def _standard_errors(
    points: MeasuredPoints, factors: dict[str, float], free: list[str], scatter: Array
) -> dict[str, float]:
    errors = _errors(points, factors)
    slopes = (
        np.array([(_errors(points, factors | {name: factors[name] + _STEP}) - errors) / _STEP for name in free])
        / scatter
    )
    # The small ridge turns "no information" into a very large error, and not a singular matrix.
    variances = np.diag(np.linalg.inv(slopes @ slopes.T + 1e-10 / scatter.min() ** 2 * np.eye(len(free))))
    return dict(zip(free, map(float, np.sqrt(variances)), strict=True))


def _summary(errors: Array) -> dict[str, float]:
    shares = np.expm1(errors)
    return {"rms": float(np.sqrt((shares**2).mean())), "mean": float(shares.mean()), "max": float(np.abs(shares).max())}


def _fields(names: Sequence[str]) -> list[str]:
    plain = [
        normal_key(name).removesuffix("_factor").replace("shallow_water", "shallow").replace("shallow", "shallow_water")
        for name in names
    ]
    for name in plain or [""]:
        if name not in FACTORS:
            raise InputError(f"--factors: {name!r} is not a factor; {suggestion(name, FACTORS)}")
    return [f"{name}_factor" for name in dict.fromkeys(plain)]


def _determined(points: MeasuredPoints, start: dict[str, float]) -> tuple[dict[str, float], dict[str, float], Array]:
    """The fitted factors, the standard errors of those that the points determine, and the points' scatter."""
    free, most = list(start), max(1 + _is_rpm(points).any(), len(points.observations) - 1)
    while True:
        fitted, scatter = _weighted_fit(points, start, free)
        found = _standard_errors(points, fitted, free, scatter) if free else {}
        if len(free) <= most and max(found.values(), default=0.0) <= MOST_STANDARD_ERROR:
            return fitted, found, scatter
        free.remove(max(free, key=lambda name: found[name]))


def _wake(points: MeasuredPoints, fitted: dict[str, float], standard_error: float) -> dict[str, float]:
    """The wake fraction of the design as written."""
    before, after = (
        describe(points.case.with_values(**factors))["wake_fraction"] or np.nan for factors in ({}, fitted)
    )
    return {"before": before, "after": after, "standard_error": abs(after) * standard_error / fitted["wake_factor"]}


def fit_factors(
    points: MeasuredPoints, names: Sequence[str] = FACTORS, progress: Progress = no_progress
) -> dict[str, Any]:
    """Fit the named factors. Those that the points cannot determine keep the study's values."""
    is_rpm = _is_rpm(points)
    asked = [name for name in _fields(names) if name != "wake_factor" or is_rpm.any()]
    if not asked:
        raise InputError("--factors: the wake can be fitted only to points with propeller_rpm or engine_rpm")
    start = {name: float(points.case.values[name]) for name in asked}
    progress("Fitting", 0, 1)
    fitted, standard_errors, scatter = _determined(points, start)
    progress("Fitting", 1, 1)
    points.require_times_kept(fitted)
    free = list(standard_errors)
    for name in free:
        if not _PLAUSIBLE[0] <= fitted[name] <= _PLAUSIBLE[1]:
            advice = "the pitch and the gear ratio" if name == "wake_factor" else "the measurements' units"
            note(
                Code.DOUBTFUL,
                None,
                f"{name} comes out at {fitted[name]:.2f}; check {advice}, and that powers are for the whole ship",
            )

    rows = np.array([observation.row for observation in points.observations])
    stages = {
        "before": _errors(points, start),
        "after": _errors(points, fitted),
        "left_out": np.full(len(rows), np.nan),
    }
    for row in range(rows[-1] + 1) if rows[-1] else ():
        stages["left_out"][rows == row] = _errors(points, _fit(points, fitted, free, (rows != row) / scatter))[
            rows == row
        ]
        progress("Leaving one out", row + 1, int(rows[-1]) + 1)
    conditions = points.by_row(("speed_m_s", "depth_m", "draught_m"), {})

    def summaries(kind: Any) -> dict[str, dict[str, float]]:
        return {name.replace("left_out", "leave_one_out"): _summary(errors[kind]) for name, errors in stages.items()}

    fit: dict[str, Any] = {
        "factors": {
            name: {
                "start": start[name],
                "value": fitted[name],
                "standard_error": standard_errors.get(name),
                "determined": name in free,
            }
            for name in asked
        },
        "undetermined": [name for name in asked if name not in free],
        "errors": summaries(~is_rpm),
        "points": [
            {
                **{name: values[row] for name, values in conditions.items()},
                "quantity": result,
                "measured": value,
                **{f"error_{name}": np.expm1(errors[k]) for name, errors in stages.items()},
            }
            for k, (row, result, value) in enumerate(points.observations)
        ],
    }
    if is_rpm.any():
        fit["rpm_errors"] = summaries(is_rpm)
    if "wake_factor" in free:
        fit["wake_fraction"] = _wake(points, fitted, standard_errors["wake_factor"])
    return fit


def calibrated_factors(fit: dict[str, Any]) -> dict[str, Any]:
    """The overrides that put a fit into a study."""
    fitted = {f"models.{name}": round(own["value"], 6) for name, own in fit["factors"].items() if own["determined"]}
    return fitted | ({"models.calibrated": True} if fitted.keys() - {"models.wake_factor"} else {})


def study_text(study: Study, fit: dict[str, Any], folder: Path) -> str:
    """A calibrated study as a file in `folder`, with its includes merged in and its tables still found."""
    document = with_files_seen_from(study.document, folder)
    errors = fit["errors"]
    comment = (
        f"Calibrated from {Path(study.source).name!r} on {len(fit['points'])} measurements.\n"
        f"The rms error went from {errors['before']['rms']:.1%} to {errors['after']['rms']:.1%}."
    )
    return yaml_text({"format": FORMAT} | document.data, comment)
