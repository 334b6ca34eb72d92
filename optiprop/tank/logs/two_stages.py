"""Fits first the currents, and then the ship.

The speed over the ground against the rpm has the current as its intercept, but only if the methods' shape is right.
A fit that trusts their shape would buy a slightly better slope with a current that is far off. So the first stage lets
the shapes bend, and finds the speeds through the water. The second fits the factors alone to those speeds.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from optiprop.compiled.engine import Array, Mask
from optiprop.monitoring import Progress
from optiprop.tank.logs.fit import Fit, converged, efforts_of, fit_runs
from optiprop.tank.logs.prediction import LoggedShip, Prediction
from optiprop.tank.logs.reaches import UNKNOWN
from optiprop.tank.logs.samples import REVOLUTIONS
from optiprop.tank.logs.scatter import Scatter
from optiprop.tank.logs.steady import Runs

# Ours: how far the logarithm of the speed, and that of fuel or power, may bend with each of the `_terms`.
_BEND_OF_SPEED, _BEND_OF_EFFORT = (0.15, 0.15, 0.15, 0.3), (0.3, 0.4, 0.2, 0.4)
# Ours: in the second stage, all runs together weigh as much as so many, with these errors in speed [m/s] and effort.
_WEIGHT, _SPEED_ERROR, _EFFORT_ERROR = 1000, 0.04, 0.03
_FOLDS = 10


class Doubts(NamedTuple):
    """What shows how good a fit is.

    Attributes
    ----------
    folds : list
        For each group of whole days: its runs, those whose reach the other days know, and what those days fit.
    misfit : array
        For each run, the share of its speed that the factors cannot follow.
    """

    folds: list[tuple[Mask, Mask, Array]]
    misfit: Array


def _conditions(runs: Runs) -> Array:
    """The logarithm of the rpm, or what stands for it, and the draught over the depth."""
    pace = np.log(runs.values[runs.setting]) / (1 if runs.setting in REVOLUTIONS else 3)
    return np.column_stack([pace, runs.values["draught"] / runs.values["depth"]])


@dataclass(frozen=True)
class _BendingShip(LoggedShip):
    """After its factors come, for each predicted quantity, the coefficients of its `_terms`."""

    predicted: tuple[str, ...]
    centre: Array

    @property
    def priors(self) -> list[float]:
        return [*super().priors, *_BEND_OF_SPEED, *_BEND_OF_EFFORT * (len(self.predicted) - 1)]

    def _terms(self, runs: Runs) -> Array:
        pace, shallowness = (_conditions(runs) - self.centre).T
        return np.column_stack([pace, pace**2, shallowness, pace * shallowness])

    def bent(self, runs: Runs, straight: Prediction, bends: Array) -> Prediction:
        terms, logs, slopes = self._terms(runs), {}, {}
        for name, own in straight.slopes.items():
            added = np.hstack([terms * (name == other) for other in self.predicted])
            logs[name], slopes[name] = straight.logs[name] + added @ bends, np.hstack([own, added])
        return Prediction(logs, slopes, straight.by_speed)

    def predict(self, runs: Runs, logs: Array, near: Array) -> Prediction:
        return self.bent(runs, super().predict(runs, logs[: len(self.factors)], near), logs[len(self.factors) :])


def _bending(guess: Fit) -> Fit:
    runs, count = guess.runs, guess.count
    ship = _BendingShip(guess.ship.case, guess.ship.factors, ("speed", *efforts_of(runs)), _conditions(runs).mean(0))
    bends = np.zeros(len(ship.priors) - count)
    return replace(
        guess,
        ship=ship,
        start=np.append(guess.start, bends),
        bounds=np.hstack([guess.bounds, [bends - np.inf, bends + np.inf]]),
        unknowns=np.insert(guess.unknowns, count, bends),
        prediction=ship.bent(runs, guess.prediction, bends),
    )


def _in_still_water(guess: Fit, loose: Fit) -> Fit:
    """The runs at the speeds through the water that the first stage found, with no error that they could share."""
    runs, errors = loose.runs, loose.errors(loose.prediction, loose.unknowns)["speed"]
    passage = np.unique(runs.passage, return_inverse=True)[1]
    own_errors = errors - (np.bincount(passage, errors) / np.bincount(passage))[passage]
    runs = replace(runs, values=runs.values | {"speed": loose.prediction.speed + own_errors * runs.is_dated})
    weights = np.sqrt(runs.counts / runs.counts.sum() * min(_WEIGHT, 10 * len(runs)))
    sizes = {"speed": _SPEED_ERROR} | dict.fromkeys(efforts_of(runs), _EFFORT_ERROR)
    scatters = {name: Scatter((), np.array([size]), weights, weights, weights < 0) for name, size in sizes.items()}
    logs = loose.unknowns[: guess.count]
    prediction = guess.ship.predict(runs, logs, loose.prediction.speed)
    return replace(guess, runs=runs, is_over_ground=False, unknowns=logs, prediction=prediction, scatters=scatters)


def fit_in_two_stages(guess: Fit, progress: Progress) -> tuple[Fit, Doubts]:
    loose = fit_runs(_bending(guess), progress)
    strict, everything = converged(_in_still_water(guess, loose)), np.ones(len(loose.runs), bool)
    # How the factors and the currents follow the unknowns of the first stage.
    whiten, count = strict.scatters["speed"].whiten, loose.count
    of_factors = (
        strict.covariance
        @ whiten(strict.design("speed", everything)).T
        @ whiten(loose.design("speed", everything)[:, :count])
    )
    currents = len(loose.unknowns) - count
    follows = np.block(
        [[of_factors, np.zeros((strict.count, currents))], [np.zeros((currents, count)), np.eye(currents)]]
    )
    covariance = follows @ loose.covariance @ follows.T + np.pad(strict.covariance, (0, currents))
    unknowns = np.append(strict.unknowns, loose.unknowns[count:])
    day, reach, folds = loose.runs.periods(1), loose.runs.track.reach, []
    for fold in range(min(_FOLDS, day.max() + 1) if day.any() else 0):
        is_out = day % _FOLDS == fold
        change = follows @ loose.step(~is_out)[0] + np.pad(strict.step(~is_out)[0], (0, currents))
        folds.append((is_out, is_out & np.isin(reach, reach[~is_out & (reach != UNKNOWN)]), unknowns + change))
    fit = replace(
        strict, runs=loose.runs, is_over_ground=loose.is_over_ground, unknowns=unknowns, covariance=covariance
    )
    return fit, Doubts(folds, strict.prediction.logs["speed"] - loose.prediction.logs["speed"])
