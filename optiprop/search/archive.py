"""The best designs that a search has seen, and cheap ways to improve on them."""

from dataclasses import dataclass

import numpy as np

from optiprop.compiled.engine import Array
from optiprop.search.designs import score
from optiprop.search.front import nondominated, thinned
from optiprop.study.study import Study


def numbers_at(study: Study, shares: Array) -> Array:
    """Designs [variable, design] from their positions [design, variable] in the unit cube."""
    return np.array([variable.at_shares(column) for variable, column in zip(study.variables, shares.T, strict=True)])


@dataclass
class Archive:
    """The front of all designs evaluated so far, in the unit cube, and the nearest to feasible."""

    study: Study
    threads: int
    shares: Array
    objectives: Array
    nearest: Array
    least_excess: float = np.inf
    designs: int = 0
    feasible: int = 0

    @classmethod
    def empty(cls, study: Study, threads: int) -> "Archive":
        variables = len(study.variables)
        return cls(study, threads, np.zeros((0, variables)), np.zeros((0, len(study.objectives))), np.zeros(variables))

    def evaluate(self, shares: Array) -> tuple[Array, Array]:
        objectives, excess = score(self.study, numbers_at(self.study, shares), self.threads)
        self.designs += len(shares)
        self.feasible += int((excess == 0).sum())
        if excess.min() < self.least_excess:
            self.least_excess, self.nearest = float(excess.min()), shares[excess.argmin()]
        return objectives, excess

    def add(self, shares: Array) -> tuple[Array, Array]:
        """Evaluate designs and take in the feasible ones. `prune` then drops those that are dominated."""
        objectives, excess = self.evaluate(shares)
        self.shares = np.concatenate([self.shares, shares[excess == 0]])
        self.objectives = np.concatenate([self.objectives, objectives[excess == 0]])
        return objectives, excess

    def prune(self, size: int) -> None:
        rows = nondominated(self.objectives)
        rows = rows[thinned(self.objectives[rows], size)]
        self.shares, self.objectives = self.shares[rows], self.objectives[rows]

    def scatter(self, count: int, random: np.random.Generator) -> None:
        """Try designs all over the cube, some of them on its faces, where optima often lie."""
        self.add(np.clip(random.uniform(-0.03, 1.03, (count, len(self.nearest))), 0, 1))

    def mutate(self, count: int, random: np.random.Generator) -> None:
        """Try designs near those on the front, at distances from a thousandth of the cube to a third."""
        parents = self.shares if len(self.shares) else self.nearest[None]
        chosen = random.integers(len(parents), size=count)
        if len(self.shares) > 1:  # the ends of a front are the hardest parts to reach
            chosen[: count // 10] = np.resize(self.objectives.argmin(axis=0), count // 10)
        children = parents[chosen]
        reach = 10 ** random.uniform(-3, -0.5, (count, 1))
        moved = random.random(children.shape) < 0.5
        # The line through two members follows the front, and any limit that it runs along.
        along = parents[random.integers(len(parents), size=count)] - children
        step = np.where(
            random.random((count, 1)) < 0.3,
            along * random.normal(size=(count, 1)),
            moved * random.normal(size=children.shape),
        )
        self.add(np.clip(children + reach * step, 0, 1))

    def refine(self, step: float) -> None:
        """Move each design by a step along each variable, wherever that makes it better in all respects.

        Among many objectives a design is seldom dominated by chance, even when its pitch is plainly off.
        """
        if not len(self.shares):
            return
        for k, variable in enumerate(self.study.variables):
            reach = step if variable.values is None else 1 / variable.size
            moves = np.zeros((2, 1, len(self.nearest)))
            moves[:, 0, k] = -reach, reach
            trials = np.clip(self.shares + moves, 0, 1)
            objectives, excess = self.evaluate(trials.reshape(-1, trials.shape[-1]))
            for shares, found, breach in zip(trials, np.split(objectives, 2), np.split(excess, 2), strict=True):
                better = (breach == 0) & (found <= self.objectives).all(axis=1) & (found < self.objectives).any(axis=1)
                self.shares[better], self.objectives[better] = shares[better], found[better]
