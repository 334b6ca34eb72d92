"""Fits a ship's factors and the currents of its reaches to steady runs.

The setting, depth and draught are taken as given, and the speed and the fuel are predicted, since those are the noisy
readings. Each unknown has a weak prior, so that what the runs cannot tell stays near the study's value, and its doubt
shows in the covariance. The priors and the least scatters are ours.
"""

from dataclasses import dataclass, replace

import numpy as np

from optiprop.compiled.engine import Array, Mask
from optiprop.monitoring import Progress
from optiprop.tank.logs.prediction import LoggedShip, Prediction
from optiprop.tank.logs.reaches import UNKNOWN
from optiprop.tank.logs.samples import EFFORTS
from optiprop.tank.logs.scatter import Scatter
from optiprop.tank.logs.steady import Runs

# The standard deviations of the mean current, of a reach's beside it, and of a passage's whose reach is not known
# [m/s].
_MEAN_CURRENT, _REACH_CURRENT, _ANY_CURRENT = 2.0, 0.7, 1.2
# Over so many days with no positions, a ship is taken to sail both ways, so the mean current against it is small.
_TO_AND_FRO, _MEAN_TO_AND_FRO = 6, 0.25
# Of a run, a passage, a day and a week: in the speed [m/s], and in the logarithm of fuel or power.
_LEAST_OF_SPEED, _LEAST_OF_EFFORT = np.array([0.01, 0.01, 0.01, 0.005]), np.array([0.003, 0.002, 0.002, 0.001])
# A ship whose way is not known may meet one current all day.
_LEAST_WHEN_LOST = np.array([0.0, 0.0, _ANY_CURRENT / 2, 0.0])
# Thousands of runs would show the finest detail of the methods' shapes, and turn its error into one of the current.
# So the differences within passages count as those of no more runs than this.
_TELLING_RUNS = 30
_ROUNDS, _MOST_STEPS, _TOLERANCE, _FAR = 3, 8, 2e-3, 4.5


@dataclass(frozen=True)
class Fit:
    """`unknowns` are the factors' logarithms, then any mean current, and each reach's beside that."""

    ship: LoggedShip
    runs: Runs
    is_over_ground: bool
    start: Array
    bounds: Array
    unknowns: Array
    prediction: Prediction
    scatters: dict[str, Scatter]
    covariance: Array

    @property
    def count(self) -> int:
        return len(self.start)

    @property
    def factors(self) -> dict[str, float]:
        return dict(zip(self.ship.factors, np.exp(self.unknowns[: self.count]).tolist(), strict=True))

    def _priors(self) -> tuple[Array, Array]:
        currents = [
            _MEAN_TO_AND_FRO if is_to_and_fro(self.runs) else _MEAN_CURRENT,
            *[_REACH_CURRENT] * len(self.runs.track.places),
        ] * self.is_over_ground
        return np.append(self.start, np.zeros(len(currents))), np.array([*self.ship.priors, *currents])

    def currents(self, unknowns: Array) -> Array:
        """Against each run [m/s]."""
        if not self.is_over_ground:
            return np.zeros(len(self.runs))
        track = self.runs.track
        return np.asarray(
            track.direction * (unknowns[self.count] + np.append(unknowns[self.count + 1 :], 0.0)[track.reach])
        )

    def errors(self, prediction: Prediction, unknowns: Array) -> dict[str, Array]:
        """Measured less predicted: the speed in m/s, and the logarithms of the rest."""
        values = self.runs.values
        efforts = {name: np.log(values[name]) - prediction.logs[name] for name in efforts_of(self.runs)}
        return {"speed": values["speed"] + self.currents(unknowns) - prediction.speed, **efforts}

    def design(self, name: str, kept: Mask) -> Array:
        """[run, unknown]: how the prediction of a quantity moves."""
        slopes = self.prediction.slopes[name][kept]
        if name != "speed":
            return slopes
        slopes, track = slopes * self.prediction.speed[kept, None], self.runs.track
        if not self.is_over_ground:
            return slopes
        is_in = track.reach[kept, None] == np.arange(len(track.places))
        return np.column_stack([slopes, -track.direction[kept], -track.direction[kept, None] * is_in])

    def step(self, kept: Mask) -> tuple[Array, Array]:
        """The change of the unknowns that best fits these runs if all is linear, and the covariance then."""
        means, sizes = self._priors()
        normal, right = np.diag(sizes**-2), (means - self.unknowns) / sizes**2
        for name, errors in self.errors(self.prediction, self.unknowns).items():
            whitened = self.scatters[name][kept].whiten(np.column_stack([errors[kept], self.design(name, kept)]))
            products, width = whitened.T @ whitened, whitened.shape[1] - 1
            normal[:width, :width] += products[1:, 1:]
            right[:width] += products[0, 1:]
        covariance = np.asarray(np.linalg.inv(normal), float)
        # A factor that presses against its bound is held there, and the others make up for it.
        change, logs = covariance @ right, self.unknowns[: self.count]
        is_held = np.where(change[: self.count] < 0, logs <= self.bounds[0], logs >= self.bounds[1])
        if is_held.any():
            free = np.flatnonzero(np.append(~is_held, np.ones(len(change) - self.count, bool)))
            change = np.zeros(len(change))
            change[free] = np.linalg.solve(normal[np.ix_(free, free)], right[free])
        return change, covariance

    def cost(self) -> float:
        means, sizes = self._priors()
        errors = self.errors(self.prediction, self.unknowns).items()
        misfit = sum(float((self.scatters[name].whiten(own[:, None]) ** 2).sum()) for name, own in errors)
        return misfit + float((((self.unknowns - means) / sizes) ** 2).sum())

    def at(self, unknowns: Array) -> "Fit":
        logs = np.clip(unknowns[: self.count], *self.bounds)
        near = self.prediction.moved(logs - self.unknowns[: self.count]).speed
        return replace(
            self, unknowns=np.append(logs, unknowns[self.count :]), prediction=self.ship.predict(self.runs, logs, near)
        )

    def __getitem__(self, kept: Mask) -> "Fit":
        prediction = Prediction(*({name: own[kept] for name, own in part.items()} for part in self.prediction))
        scatters = {name: own[kept] for name, own in self.scatters.items()}
        return replace(self, runs=self.runs[kept], prediction=prediction, scatters=scatters)


def is_to_and_fro(runs: Runs) -> bool:
    """Whether the ship is taken to have sailed both ways, for want of any word on its way."""
    has_way = bool(runs.track.places) or (runs.track.direction < 0).any()
    return bool(runs.is_dated and not has_way and runs.periods(1).max() >= _TO_AND_FRO)


def efforts_of(runs: Runs) -> list[str]:
    """The measured fuel and powers that are to be predicted."""
    return [name for name in EFFORTS if name in runs.values and name != runs.setting]


def _scatters(runs: Runs, is_over_ground: bool) -> dict[str, Scatter]:
    groups, weights, ones = (
        (runs.passage, runs.periods(1), runs.periods(7)),
        np.sqrt(runs.counts / runs.counts.max()),
        np.ones(len(runs)),
    )
    is_lost, signs = (runs.track.reach == UNKNOWN) & is_over_ground, runs.track.direction if is_over_ground else ones
    of_speed = Scatter(groups, np.array([0.1, 0.1, 0.1, 0.05]), weights, signs, is_lost, _ANY_CURRENT)
    of_effort = Scatter(groups, np.array([0.03, 0.01, 0.01, 0.005]), weights, ones, np.zeros(len(runs), bool))
    return {"speed": of_speed} | dict.fromkeys(efforts_of(runs), of_effort)


def converged(fit: Fit) -> Fit:
    """By the method of Gauss and Newton, halving a step that does not pay."""
    for _ in range(_MOST_STEPS):
        change, covariance = fit.step(np.ones(len(fit.runs), bool))
        fit, largest = replace(fit, covariance=covariance), np.abs(change[: fit.count]).max(initial=0.0)
        tried = (fit.at(fit.unknowns + change * share / max(largest / 0.7, 1.0)) for share in (1, 0.5, 0.2, 0.05))
        cost = fit.cost()
        if (better := next((own for own in tried if own.cost() < cost), None)) is None:
            break
        fit = better
        if largest < _TOLERANCE:
            break
    return fit


def _rescattered(fit: Fit) -> Fit:
    errors = fit.errors(fit.prediction, fit.unknowns).items()
    scatters, is_lost = {}, fit.runs.is_dated and fit.scatters["speed"].free.mean() > 0.5
    of_speed = np.maximum(_LEAST_OF_SPEED, _LEAST_WHEN_LOST * is_lost)
    for name, own in errors:
        found = fit.scatters[name].fitted_to(own, of_speed if name == "speed" else _LEAST_OF_EFFORT)
        # A log has too few weeks to show how they differ, so they are taken to differ at least as days do.
        scatters[name] = replace(
            found, sizes=np.append(found.sizes[:-1], found.sizes[-2:].max()) if fit.runs.is_dated else found.sizes
        )
    return replace(fit, scatters=scatters)


def _is_far(fit: Fit) -> Mask:
    whitened = [
        np.abs(fit.scatters[name].whiten(own[:, None])[:, 0])
        for name, own in fit.errors(fit.prediction, fit.unknowns).items()
    ]
    return np.asarray(np.any([own > _FAR * max(1.48 * np.median(own), 0.7) for own in whitened], axis=0))


def _is_computed(prediction: Prediction) -> Mask:
    return np.asarray(np.isfinite(np.column_stack([*prediction.logs.values(), *prediction.slopes.values()])).all(1))


def first_guess(ship: LoggedShip, runs: Runs, is_over_ground: bool, start: Array, bounds: Array) -> Fit:
    """The study's own ship in still water, on the runs that it can compute."""
    prediction = ship.predict(runs, start, np.full(len(runs), np.median(runs.values["speed"])))
    unknowns = np.append(start, np.zeros((1 + len(runs.track.places)) * is_over_ground))
    fit = Fit(
        ship,
        runs,
        is_over_ground,
        start,
        bounds,
        unknowns,
        prediction,
        _scatters(runs, is_over_ground),
        np.eye(len(unknowns)),
    )
    return fit[_is_computed(prediction)]


def fit_runs(fit: Fit, progress: Progress) -> Fit:
    """In a log, runs that lie far from the fit are left out."""
    for done in range(_ROUNDS):
        progress("Fitting", done, _ROUNDS)
        fit = _rescattered(converged(fit))
        if fit.runs.is_dated and done < _ROUNDS - 1:
            fit = fit[~_is_far(fit)]
    progress("Fitting", _ROUNDS, _ROUNDS)
    wider = np.array([max(len(fit.runs) / _TELLING_RUNS, 1.0) ** 0.5 if fit.is_over_ground else 1.0, 1, 1, 1])
    return converged(
        replace(fit, scatters={name: replace(own, sizes=own.sizes * wider) for name, own in fit.scatters.items()})
    )
