"""Fits a few factors of a study to measured points, and says which of them the points cannot tell."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from optiprop.compiled.engine import Array
from optiprop.errors import Code, InputError
from optiprop.evaluation.description import describe
from optiprop.monitoring import Progress, stop_if_cancelled
from optiprop.notices import note
from optiprop.reading.entries import Quantity, entry_of
from optiprop.study.schema.methods import Models
from optiprop.tank.fit_quality import MOST_STANDARD_ERROR, NINE_IN_TEN, error_summary, expected_error
from optiprop.tank.measurements import REVOLUTIONS, MeasuredPoints

# Ours: no measurement is taken to be better than the first scatter, and with no points to spare the second is assumed.
_LEAST_SCATTER, _ASSUMED_SCATTER = 0.002, 0.02
_PLAUSIBLE = (0.4, 2.5)
_STEP = 1e-5
_OF_RPM = ("wake_factor", "torque_factor")
_MET_RPM = 0.01
# Ours: points are few and alike, so no band from them is narrower than this.
_LEAST_BAND = 0.09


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
    wakes = int(not set(_OF_RPM).isdisjoint(free))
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


def _rpm_error(points: MeasuredPoints, factors: dict[str, float]) -> float:
    return error_summary(_errors(points, factors)[_is_rpm(points)])["rms"]


def fit_points(points: MeasuredPoints, fields: Sequence[str], progress: Progress) -> dict[str, Any]:
    """Fit these factors. Those that the points cannot determine keep the study's values."""
    is_rpm = _is_rpm(points)
    usable = [name for name in fields if name != "fuel_factor" and (name not in _OF_RPM or is_rpm.any())]
    if not usable:
        raise InputError(
            "--factors: the wake and the torque need propeller_rpm or engine_rpm, and the fuel needs a log"
        )
    asked = [name for name in usable if name != "torque_factor"] or usable
    start = {name: float(points.case.values[name]) for name in usable}
    progress("Fitting", 0, 1)
    fitted, standard_errors, scatter = _determined(points, {name: start[name] for name in asked})
    # The torque would take the wake's place, so it is fitted only where the rpm cannot be met without it.
    if asked != usable and (missed := _rpm_error(points, fitted)) > _MET_RPM:
        with_torque = _determined(points, start)
        if _rpm_error(points, with_torque[0]) < missed / 2:
            asked, (fitted, standard_errors, scatter) = usable, with_torque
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
        return {
            name.replace("left_out", "leave_one_out"): error_summary(errors[kind]) for name, errors in stages.items()
        }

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
    fit |= {"kind": "points", "band": max(NINE_IN_TEN * (expected_error(fit) or 0.0), _LEAST_BAND)}
    if is_rpm.any():
        fit["rpm_errors"] = summaries(is_rpm)
    if "wake_factor" in free:
        fit["wake_fraction"] = _wake(points, fitted, standard_errors["wake_factor"])
    return fit
