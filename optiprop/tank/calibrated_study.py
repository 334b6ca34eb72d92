"""Puts a fit into a study, and that into a file."""

from pathlib import Path
from typing import Any

import numpy as np

from optiprop.reading.merging import FORMAT
from optiprop.reading.yaml_file import yaml_text
from optiprop.study.study import Study
from optiprop.study.tables.file_keys import with_files_seen_from
from optiprop.tank.fit_quality import Fit, expected_error
from optiprop.tank.logs.calibration import KEY_OF_FIELD

# The share of the measurements at either end that does not count for their range.
_STRAYS = 0.02


def basis_of(fit: Fit) -> str:
    if fit["kind"] == "log":
        days = fit["days"]
        return f"{len(days)} day{'s' * (len(days) > 1)} of the ship's log, {days[0]['date']} to {days[-1]['date']}"
    return f"{len(fit['points']):,} measured value{'s' * (len(fit['points']) > 1)}"


def _ranges(fit: Fit) -> dict[str, Any]:
    speeds, depths, draughts = (
        np.array([own[name] for own in fit["points"]], float) for name in ("speed_m_s", "depth_m", "draught_m")
    )
    if not np.isfinite(speeds + draughts).all() or any(own["quantity"] == "fuel_kg" for own in fit["points"]):
        return {}
    ends = (_STRAYS, 1 - _STRAYS) if fit["kind"] != "points" else (0, 1)
    rpms = [own["rpm"] for own in fit["points"] if "rpm" in own]
    return ({"propeller_rpms": np.quantile(rpms, ends).round().tolist()} if rpms else {}) | {
        "speeds": [f"{3.6 * own:.1f} km/h" for own in np.quantile(speeds, ends)],
        "draughts": [f"{own:.2f} m" for own in np.quantile(draughts, ends)],
        "least_depth_ratio": round(float(np.quantile(np.fmin(depths / draughts, 10), ends[0])), 2),
    }


def calibrated_inputs(fit: Fit) -> dict[str, Any]:
    """The overrides that put a fit into a study. A log's factors all move, since they stand in for each other."""
    factors = {
        name: own["value"] for name, own in fit["factors"].items() if own["determined"] or fit["kind"] != "points"
    }
    fitted: dict[str, Any] = {
        KEY_OF_FIELD[name]: round(value, 6) for name, value in (fit.get("built", {}) | factors).items()
    }
    if not fitted:
        return {}
    error = expected_error(fit)
    record = {
        "basis": basis_of(fit),
        "error": error and f"{100 * min(error, 10):.1f} %",
        "band": f"{100 * min(fit['band'], 0.8):.1f} %",
    }
    record |= _ranges(fit) | {"doubts": fit["cautions"] or None}
    fitted["models.calibration"] = {key: value for key, value in record.items() if value is not None}
    return fitted | ({"models.calibrated": True} if factors.keys() - {"wake_factor"} else {})


def study_text(study: Study, fit: Fit, folder: Path) -> str:
    """A calibrated study as a file in `folder`, with its includes merged in and its tables still found."""
    lines = [f"Calibrated from {Path(study.source).name!r} on {basis_of(fit)}."]
    for key, words in (("errors", "error"), ("rpm_errors", "error of the rpm")):
        if errors := fit.get(key):
            lines.append(f"The rms {words} went from {errors['before']['rms']:.1%} to {errors['after']['rms']:.1%}.")
    lines += (f"Caution: {doubt}." for doubt in fit["cautions"])
    return yaml_text({"format": FORMAT} | with_files_seen_from(study.document, folder).data, "\n".join(lines))
