"""What a fit to steady runs comes to: its errors on days that were left out, its band, and its currents."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from optiprop.compiled.engine import Array, Mask
from optiprop.powering.results import RESULTS
from optiprop.tank.fit_quality import MOST_STANDARD_ERROR, NINE_IN_TEN, error_summary
from optiprop.tank.logs.fit import Fit, efforts_of
from optiprop.tank.logs.prediction import PRIORS, RESULT_OF, Prediction
from optiprop.tank.logs.reaches import OTHER_WAY, UNKNOWN, Numbers
from optiprop.tank.logs.samples import REVOLUTIONS
from optiprop.tank.logs.two_stages import Doubts

# Ours: the error of the methods' own shapes away from the logged conditions, which no day of the log can show.
_UNSEEN = 0.015
# A day counts if it has at least this share of the usual day's samples.
_SHORT_DAY = 0.2


def _mean(groups: Numbers, values: Array, weights: Array) -> Array:
    return np.bincount(groups, values * weights) / np.bincount(groups, weights)


def _judged(fit: Fit) -> str:
    """The quantity whose error is stated."""
    return [fit.runs.setting, *efforts_of(fit.runs)][-1]


def _misses(fit: Fit, prediction: Prediction, unknowns: Array, knows_current: Mask) -> dict[str, Array]:
    """Logarithms of predicted over measured, at the speed that was sailed. `speed` is that at the setting instead."""
    errors, runs = fit.errors(prediction, unknowns), fit.runs
    passage, direction = np.unique(runs.passage, return_inverse=True)[1], runs.track.direction
    # Where the current is not known from other runs, only what differs within a passage can be judged.
    own_current = direction * _mean(passage, direction * errors["speed"], runs.counts)[passage]
    faster = np.log(
        np.maximum(1 + (errors.pop("speed") - np.where(knows_current, 0.0, own_current)) / prediction.speed, 0.2)
    )
    misses = {name: prediction.by_speed[name] * faster - errors.get(name, 0.0) for name in prediction.by_speed}
    return misses | {"speed": -faster}


def _stages(fit: Fit, doubts: Doubts) -> dict[str, dict[str, Array]]:
    is_placed = (fit.runs.track.reach != UNKNOWN) | (not fit.is_over_ground)
    before = fit.ship.predict(fit.runs, fit.start, fit.prediction.speed)
    stages = {
        "before": _misses(fit, before, fit.unknowns, is_placed),
        "after": _misses(fit, fit.prediction, fit.unknowns, is_placed),
    }
    unseen = {name: np.full(len(fit.runs), np.nan) for name in stages["after"]}
    for is_out, is_known, unknowns in doubts.folds:
        prediction = fit.prediction.moved((unknowns - fit.unknowns)[: fit.count])
        for name, own in _misses(fit, prediction, unknowns, is_known | (not fit.is_over_ground)).items():
            unseen[name][is_out] = own[is_out]
    return stages | {"left_out": unseen}


def _doubt_of_factors(fit: Fit, name: str) -> float:
    """The standard error that the factors leave in a quantity at a given speed, over the conditions of the runs."""
    prediction = fit.prediction
    slopes = prediction.slopes[name] - prediction.by_speed[name][:, None] * prediction.slopes["speed"]
    return float(np.sqrt(((slopes @ fit.covariance[: fit.count, : fit.count]) * slopes).sum(1).mean()))


def _currents(fit: Fit, sign: float) -> Iterator[dict[str, Any]]:
    track, first = fit.runs.track, fit.count
    for k, place in enumerate(track.places if fit.is_over_ground else ()):
        if len(ways := set(track.direction[track.reach == k].tolist())):
            both = [first, first + 1 + k]
            yield place | {
                "current_m_s": sign * float(fit.unknowns[both].sum()),
                "standard_error_m_s": float(np.sqrt(fit.covariance[np.ix_(both, both)].sum())),
                "both_ways": len(ways) > 1,
            }


def _trend(days: Array, misses: Array) -> float | None:
    """The growth of the measured fuel against the predicted over the whole log, if it is beyond chance."""
    if len(days) < 10 or not np.isfinite(misses).all():
        return None
    (slope, _), covariance = np.polyfit(days - days.mean(), misses, 1, cov=True)
    return float(np.expm1(-slope * np.ptp(days))) if abs(slope) > 4 * np.sqrt(covariance[0, 0]) else None


def _date(seconds: float) -> str:
    return str(np.datetime64(int(seconds), "s"))


def findings(fit: Fit, doubts: Doubts) -> dict[str, Any]:
    """By the names of `optiprop calibrate --json`."""
    runs, judged, stages = fit.runs, _judged(fit), _stages(fit, doubts)
    day = runs.periods(1)
    samples = np.bincount(day, runs.counts)
    is_whole = samples >= _SHORT_DAY * np.median(samples)

    def by_day(values: Array) -> Array:
        return np.asarray(_mean(day, values, runs.counts)[is_whole])

    def summaries(name: str) -> dict[str, dict[str, float]]:
        return {
            stage.replace("left_out", "leave_one_out"): error_summary(by_day(own[name]))
            for stage, own in stages.items()
        }

    errors, of_factors = np.sqrt(np.diag(fit.covariance)), _doubt_of_factors(fit, judged)
    factors = {
        name: {
            "start": float(np.exp(fit.start[k])),
            "value": value,
            "standard_error": value * errors[k],
            "determined": bool(errors[k] < PRIORS[name] / 2 and value * errors[k] <= MOST_STANDARD_ERROR),
        }
        for k, (name, value) in enumerate(fit.factors.items())
    }
    result = "engine_rpm" if judged == "engine_rpm" else RESULT_OF[judged]
    columns = {
        "speed_m_s": fit.prediction.speed * np.exp(-stages["after"]["speed"]),
        "depth_m": runs.values["depth"],
        "draught_m": runs.values["draught"],
        "measured": runs.values[judged] * RESULTS[result].scale,
        **{f"error_{stage}": np.expm1(own[judged]) for stage, own in stages.items()},
    }
    if runs.setting in REVOLUTIONS:
        gear = (
            fit.factors.get("gear_ratio", fit.ship.case.values["gear_ratio"]) if runs.setting == "engine_rpm" else 1.0
        )
        columns["rpm"] = 60 * runs.values[runs.setting] / gear
    points = [
        dict(zip(columns, row, strict=True), quantity=result) for row in np.transpose(list(columns.values())).tolist()
    ]
    for point, time in zip(points if runs.is_dated else (), runs.times, strict=False):
        point["time"] = _date(time)
    is_turned = fit.is_over_ground and bool(runs.track.places) and fit.unknowns[fit.count] < 0
    found: dict[str, Any] = {
        "factors": factors,
        "undetermined": [name for name, own in factors.items() if not own["determined"]],
        "errors": summaries(judged),
        "points": points,
        "error_of_factors": of_factors,
        "currents": list(_currents(fit, -1.0 if is_turned else 1.0)),
        "currents_against": OTHER_WAY[runs.track.forwards] if is_turned else runs.track.forwards,
    }
    misfit = np.sqrt(np.mean((doubts.misfit * fit.prediction.by_speed[judged]) ** 2))
    of_model = float(np.linalg.norm([of_factors, misfit, _UNSEEN]))
    found["band"] = float(np.expm1(NINE_IN_TEN * np.fmax(np.log1p(found["errors"]["leave_one_out"]["rms"]), of_model)))
    if runs.setting in REVOLUTIONS:
        found["rpm_errors"] = summaries(runs.setting)
    if runs.is_dated:
        times, unseen = by_day(runs.times), by_day(stages["left_out"][judged])
        found["days"] = [
            {"date": _date(time)[:10], "error_left_out": float(np.expm1(own))}
            for time, own in zip(times, unseen, strict=True)
        ]
        found["growth"] = _trend(times, by_day(stages["after"][judged]))
    return found
