"""How good a calibration is, and what its user must be told of it. The thresholds are ours."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from optiprop.compiled.engine import Array

# A factor counts as determined if its standard error is below this.
MOST_STANDARD_ERROR = 0.3
# The half width that holds nine normal errors in ten, in standard deviations.
NINE_IN_TEN = 1.645
FACTOR_WORDS = {
    "viscous_factor": "viscous resistance",
    "wave_factor": "wave resistance",
    "shallow_water_factor": "shallow-water resistance",
    "light_draught_factor": "resistance when light",
    "wake_factor": "wake",
    "torque_factor": "propeller's torque",
    "fuel_factor": "engine's consumption",
    "low_load_factor": "consumption at low load",
    "pitch_ratio": "pitch",
    "gear_ratio": "gear ratio",
}
_POOR, _POOR_RPM, _UNKNOWN_CURRENT, _FOULING, _FEW_DAYS = 0.1, 0.02, 0.08, 0.04, 4
_PLAUSIBLE = {"torque_factor": (0.7, 1.4), "fuel_factor": (0.75, 1.35), "viscous_factor": (0.4, 2.5)}
Fit = Mapping[str, Any]


def error_summary(errors: Array) -> dict[str, float]:
    """Of the logarithms of predicted over measured."""
    shares = np.expm1(errors)
    return {"rms": float(np.sqrt((shares**2).mean())), "mean": float(shares.mean()), "max": float(np.abs(shares).max())}


def _lacks_current(fit: Fit) -> bool:
    is_unsure = fit.get("has_current_fitted") and fit["error_of_factors"] > _UNKNOWN_CURRENT
    return bool(is_unsure or fit.get("lacks_positions"))


def expected_error(fit: Fit) -> float | None:
    """On what was left out. None if there is too little to leave out, or if free currents would hide the error."""
    error = fit["errors"]["leave_one_out"]["rms"]
    return error if error is not None and math.isfinite(error) and not _lacks_current(fit) else None


def _percent(share: float) -> str:
    return f"{100 * share:.{0 if share >= 0.1 else 1}f} %"


def _listed(names: list[str]) -> str:
    words = [FACTOR_WORDS[name] for name in names]
    return " and the ".join(filter(None, (", the ".join(words[:-1]), words[-1])))


def _of_errors(fit: Fit) -> Iterator[str]:
    before, after = (fit["errors"][stage]["rms"] for stage in ("before", "after"))
    hint = "" if "samples" in fit else ", and the speeds may be over the ground"
    if after > max(1.05 * before, 0.01):
        yield f"The calibration made the error worse, from {_percent(before)} to {_percent(after)}{hint}"
    elif max(after, expected_error(fit) or 0.0) > _POOR:
        yield f"The calibration is poor: its error is {_percent(max(after, expected_error(fit) or 0.0))}{hint}"
    if rpm := fit.get("rpm_errors"):
        before, after = (rpm[stage]["rms"] for stage in ("before", "after"))
        if after > max(1.05 * before, _POOR_RPM / 4):
            yield f"The calibration made the error in rpm worse, from {_percent(before)} to {_percent(after)}"
        elif after > _POOR_RPM and fit["kind"] == "points":
            yield (
                f"The calibration misses the measured rpm by {_percent(after)}, so a pitch chosen with it is uncertain"
            )
    if (expected_error(fit) is None and not _lacks_current(fit)) or len(fit.get("days", range(_FEW_DAYS))) < _FEW_DAYS:
        yield "The calibration rests on too few days or points for its error to be known"


def _of_a_log(fit: Fit) -> Iterator[str]:
    if _lacks_current(fit):
        yield (
            "The current could not be separated from the ship's own speed, so the calibration is uncertain by at least "
            f"{_percent(fit['band'])}. To resolve this, log the same reaches in both directions, with positions"
        )
    elif fit.get("is_loaded_one_way"):
        yield (
            "The ship sailed loaded one way and light the other, "
            "so the effect of its draught can hardly be separated from "
            "the current. Trips like those logged are predicted best, with the fitted currents"
        )
    for name in fit.get("not_logged", ()):
        yield f"The log has no {name}, so the calibration takes the study's {name} for all of it"
    if fit["kind"] == "log" and "rpm_errors" not in fit:
        yield "No rpm was fitted, so the predicted rpm is no more certain than before the calibration"
    if abs(growth := fit.get("growth") or 0.0) > _FOULING:
        change = f"{'rose' if growth > 0 else 'fell'} by {_percent(abs(growth))}"
        cause = ", as with fouling" if growth > 0 else ""
        yield (
            f"The ship's consumption {change} during the log{cause}. "
            "The calibration is for the middle of the logged period"
        )


def doubts_of(fit: Fit) -> list[str]:
    """Sentences with no key of a study in them, and no full stop."""
    doubts, factors = [*_of_errors(fit), *_of_a_log(fit)], fit["factors"]
    for name, (low, high) in _PLAUSIBLE.items():
        if name in factors and not low <= factors[name]["value"] <= high and fit["kind"] != "points":
            doubts.append(
                f"The calibration needs {factors[name]['value']:.2f} times the {FACTOR_WORDS[name]}, "
                "which points to a wrong unit or input"
            )
    if guessed := [name for name in ("pitch_ratio", "gear_ratio") if name in factors]:
        doubts.append(
            f"The study does not state the {_listed(guessed)}, so the calibration uses an estimate from the rpm"
        )
    if open_factors := [name for name in fit["undetermined"] if name not in guessed]:
        doubts.append(
            f"The measurements cannot separate the {_listed(open_factors)} from the other factors, "
            "so the calibration is most reliable for this propeller and for conditions like those measured"
        )
    return doubts
