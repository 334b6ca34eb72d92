"""The doubts that a calibration passes on to every design that rests on it."""

from collections.abc import Iterator, Mapping
from typing import Any

from optiprop.advice.caution import Caution
from optiprop.advice.words import listed
from optiprop.study.schema.methods import Calibration

# Ours: so far beyond the measured range, as a share, a condition still counts as like those measured.
_NEAR = 0.08


def _is_outside(values: list[float], ends: tuple[float, ...] | None) -> bool:
    return bool(ends and values and (min(values) < (1 - _NEAR) * min(ends) or max(values) > (1 + _NEAR) * max(ends)))


def calibration_cautions(fit: Calibration | None, design: Mapping[str, Any]) -> Iterator[Caution]:
    if fit is None:
        return
    yield from (Caution(doubt.rstrip(".")) for doubt in fit.doubts or ())
    points = [own for own in design.get("legs") or [design] if own.get("speed_m_s") and own.get("draught_m")]
    ratios = [own["depth_m"] / own["draught_m"] for own in points if own.get("depth_m")]
    beyond = []
    if fit.speeds and _is_outside([own["speed_m_s"] for own in points], fit.speeds):
        beyond.append(f"speeds of {3.6 * min(fit.speeds):.1f} to {3.6 * max(fit.speeds):.1f} km/h")
    if fit.propeller_rpms and _is_outside([own["rpm"] / 60 for own in points if own.get("rpm")], fit.propeller_rpms):
        whose, gear = ("engine", design["gear_ratio"]) if design.get("gear_ratio") else ("propeller", 1.0)
        low, high = (round(60 * gear * own, -1) for own in (min(fit.propeller_rpms), max(fit.propeller_rpms)))
        beyond.append(f"{low:,.0f} to {high:,.0f} rpm of the {whose}")
    if fit.draughts and _is_outside([own["draught_m"] for own in points], fit.draughts):
        beyond.append(f"draughts of {min(fit.draughts):.2f} to {max(fit.draughts):.2f} m")
    if _is_outside(ratios, (fit.least_depth_ratio, float("inf"))):
        beyond.append(f"depths of at least {fit.least_depth_ratio:.1f} times the draught")
    if beyond:
        yield Caution(f"The ship sails outside the range of its calibration, which covers {listed(beyond)}")
