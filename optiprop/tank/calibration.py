"""Fits a few factors of a study to measured points, and says which of them the points cannot tell."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from optiprop.compiled.engine import Array
from optiprop.errors import InputError
from optiprop.reading.composition import FORMAT
from optiprop.reading.document import normal_key
from optiprop.reading.entries import Quantity, entry_of
from optiprop.reading.rows import locate
from optiprop.reading.text_file import note, suggestion
from optiprop.reading.yaml_file import yaml_text
from optiprop.study.loading import GAUGE, TABLES
from optiprop.study.schema.methods import Models
from optiprop.study.study import Study
from optiprop.tank.measurements import QUANTITIES, Points

FACTORS = ("viscous", "wave", "shallow_water")
# Ours: a factor counts as determined if its standard error is below this. No measurement is taken
# to be better than the first scatter, and with no points to spare the second is assumed.
MOST_STANDARD_ERROR = 0.3
_LEAST_SCATTER, _ASSUMED_SCATTER = 0.002, 0.02
_PLAUSIBLE = (0.4, 2.5)
_STEP = 1e-5


def _errors(points: Points, factors: dict[str, float]) -> Array:
    """Logarithms of predicted over measured, so that slow and fast points weigh alike."""
    errors = np.log(points.predicted(factors) / points.values)
    return np.where(np.isnan(errors), 10.0, errors)


def _fit(points: Points, start: dict[str, float], free: list[str], used: Any) -> dict[str, float]:
    from scipy.optimize import least_squares

    if not free:
        return start
    ranges = [(how.low, how.high) for name in free if isinstance(how := entry_of(Models, name), Quantity)]

    def residuals(values: Array) -> Array:
        errors: Array = _errors(points, start | dict(zip(free, map(float, values), strict=True)))[used]
        return errors

    found = least_squares(
        residuals, [start[name] for name in free], bounds=np.transpose(ranges), xtol=1e-12, ftol=1e-12, gtol=1e-12
    )
    return start | dict(zip(free, map(float, found.x), strict=True))


def _standard_errors(points: Points, factors: dict[str, float], free: list[str]) -> dict[str, float]:
    errors = _errors(points, factors)
    spare = len(errors) - len(free)
    scatter = max(np.sqrt((errors**2).sum() / spare), _LEAST_SCATTER) if spare > 0 else _ASSUMED_SCATTER
    slopes = np.array([(_errors(points, factors | {name: factors[name] + _STEP}) - errors) / _STEP for name in free])
    # The small ridge turns "no information" into a very large error, and not a singular matrix.
    variances = np.diag(np.linalg.inv(slopes @ slopes.T + 1e-10 * np.eye(len(free))))
    return dict(zip(free, map(float, scatter * np.sqrt(variances)), strict=True))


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


def fit_factors(points: Points, names: Sequence[str] = FACTORS) -> dict[str, Any]:
    """Fit the named factors. Those that the points cannot determine keep the study's values."""
    asked = _fields(names)
    start = {name: float(points.case.values[name]) for name in asked}
    count, free = len(points.values), list(asked)
    rows = np.arange(count)
    standard_errors: dict[str, float] = {}
    fitted = _fit(points, start, free, rows)
    while free:
        found = _standard_errors(points, fitted, free)
        standard_errors |= found
        worst = max(free, key=lambda name: found[name])
        if found[worst] <= MOST_STANDARD_ERROR and len(free) <= max(1, count - 1):
            break
        free.remove(worst)
        fitted = _fit(points, start, free, rows)
    for name in free:
        if not _PLAUSIBLE[0] <= fitted[name] <= _PLAUSIBLE[1]:
            note(
                f"{name} comes out at {fitted[name]:.2f}; check the measurements' units, "
                "and that they are for the whole ship"
            )

    before, after = _errors(points, start), _errors(points, fitted)
    left_out = (
        np.array([_errors(points, _fit(points, fitted, free, np.delete(rows, k)))[k] for k in rows])
        if count > 1
        else np.full(1, np.nan)
    )
    return {
        "factors": {
            name: {
                "start": start[name],
                "value": fitted[name],
                "standard_error": standard_errors[name] if name in free else None,
                "determined": name in free,
            }
            for name in asked
        },
        "undetermined": [name for name in asked if name not in free],
        "errors": {"before": _summary(before), "after": _summary(after), "leave_one_out": _summary(left_out)},
        "points": [
            {
                "speed_m_s": points.conditions["stated_speed"][k],
                "depth_m": points.conditions["depth"][k],
                "draught_m": points.conditions["stated_draught"][k],
                "quantity": QUANTITIES[quantity][0],
                "measured": points.values[k] * QUANTITIES[quantity][1],
                **{
                    f"error_{name}": np.expm1(errors[k])
                    for name, errors in (("before", before), ("after", after), ("left_out", left_out))
                },
            }
            for k, quantity in enumerate(points.quantities)
        ],
    }


def calibrated_factors(fit: dict[str, Any]) -> dict[str, float]:
    """The overrides that put a fit into a study."""
    return {
        f"models.{name}": round(factor["value"], 6) for name, factor in fit["factors"].items() if factor["determined"]
    }


def study_text(study: Study, fit: dict[str, Any], folder: Path) -> str:
    """A calibrated study as a file in `folder`, with its includes merged in and its tables still found."""
    document = study.document.copy()
    for table in (*TABLES, GAUGE):
        path = (*table, "file") if isinstance(document.get(table), dict) else table
        if isinstance(name := document.get(path), str):
            file = locate(document, path, name).resolve()
            same_drive = file.drive == folder.resolve().drive
            document.put(path, Path(os.path.relpath(file, folder.resolve()) if same_drive else file).as_posix())
    errors = fit["errors"]
    comment = (
        f"Calibrated from {Path(study.source).name!r} on {len(fit['points'])} measured points.\n"
        f"The rms error went from {errors['before']['rms']:.1%} to {errors['after']['rms']:.1%}."
    )
    return yaml_text({"format": FORMAT} | document.data, comment)
