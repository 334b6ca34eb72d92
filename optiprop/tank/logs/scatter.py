"""Errors that runs share, and the weights that allow for them.

The runs of one passage meet the same current, and those of one day or week the same river level. Counting each run as
a fresh measurement would make a fit far too sure of itself. So the errors are a sum of nested random effects, and
`whiten` makes them independent.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from optiprop.compiled.engine import Array, Mask
from optiprop.tank.logs.reaches import Numbers


@dataclass(frozen=True)
class Scatter:
    """The errors of one measured quantity.

    Attributes
    ----------
    groups : sequence of array
        Each run's group at each level, from the smallest groups to the largest.
    sizes : array
        The standard deviation of a run of weight 1, and then of each level's effect.
    signs : array
        How a group's effect enters each run.
    free : array of bool
        The runs whose smallest group has an effect of the size `unknown` instead.
    """

    groups: Sequence[Numbers]
    sizes: Array
    weights: Array
    signs: Array
    free: Mask
    unknown: float = 0.0

    def __getitem__(self, kept: Mask) -> "Scatter":
        groups = [own[kept] for own in self.groups]
        return replace(self, groups=groups, weights=self.weights[kept], signs=self.signs[kept], free=self.free[kept])

    def _whitened(self, columns: Array) -> tuple[Array, float]:
        """Also half the logarithm of the determinant of the errors' covariance."""
        scale = self.weights / self.sizes[0]
        columns, effect, half_log = columns * scale[:, None], self.signs * scale, -float(np.log(scale).sum())
        for level, (groups, size) in enumerate(zip(self.groups, self.sizes[1:], strict=True)):
            is_first = np.diff(groups, prepend=-1) != 0
            starts, member = np.flatnonzero(is_first), np.cumsum(is_first) - 1
            norms = np.add.reduceat(effect**2, starts)
            growth = np.sqrt(1 + norms * np.where(self.free[starts] & (level == 0), self.unknown, size) ** 2)
            shared = np.add.reduceat(effect[:, None] * columns, starts) * ((1 - 1 / growth) / norms)[:, None]
            columns = columns - effect[:, None] * shared[member]
            effect, half_log = effect / growth[member], half_log + float(np.log(growth).sum())
        return columns, half_log

    def whiten(self, columns: Array) -> Array:
        """[run, column], with errors that are independent and of size 1. The runs must be in the order of time."""
        return self._whitened(columns)[0]

    def fitted_to(self, errors: Array, least: Array) -> "Scatter":
        """With the likeliest sizes, none below `least`."""
        from scipy.optimize import minimize

        def cost(logs: Array) -> float:
            whitened, half_log = replace(self, sizes=np.exp(logs))._whitened(errors[:, None])
            return (0.5 * float((whitened**2).sum()) + half_log) / len(errors)

        start = np.log(np.maximum(errors.std() / 2, least))
        found = minimize(
            cost, start, method="L-BFGS-B", bounds=[(own, 3.0) for own in np.log(least)], options={"maxiter": 25}
        )
        return replace(self, sizes=np.exp(found.x))
