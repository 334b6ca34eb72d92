"""The best designs that a search has seen, and cheap ways to improve on them."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from optiprop.compiled.engine import Array
from optiprop.search.designs import score
from optiprop.search.front import nondominated, normalised, thinned
from optiprop.study.study import Study

if TYPE_CHECKING:
    import pandas as pd

_MOST_REPEATS, _NEIGHBOURS, _EDGE_ROUNDS, _EDGE_TRIALS = 4, 8, 4, 100
_LEAD_ROUNDS, _FILL_ROUNDS = 5, 4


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
    repairs_late: bool = True

    @classmethod
    def empty(cls, study: Study, threads: int) -> "Archive":
        variables = len(study.variables)
        return cls(study, threads, np.zeros((0, variables)), np.zeros((0, len(study.objectives))), np.zeros(variables))

    def evaluate(self, shares: Array) -> tuple[Array, Array]:
        objectives, excess = score(self.study, numbers_at(self.study, shares), self.threads, self.repairs_late)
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

    def front(self) -> "pd.DataFrame":
        """The front so far, with the columns of its variables and objectives as in front.csv."""
        import pandas as pd

        study, rows = self.study, nondominated(self.objectives)
        numbers = zip(study.variables, numbers_at(study, self.shares[rows]), strict=True)
        values = zip(study.objectives, self.objectives[rows].T, strict=True)
        columns = {variable.column: variable.column_values(own) for variable, own in numbers}
        return pd.DataFrame(columns | {objective.result: objective.sign * own for objective, own in values})

    def scatter(self, count: int, random: np.random.Generator) -> None:
        """Try designs all over the cube, some of them on its faces, where optima often lie."""
        self.add(np.clip(random.uniform(-0.03, 1.03, (count, len(self.nearest))), 0, 1))

    def mutants(self, count: int, random: np.random.Generator) -> Array:
        """Designs near those on the front, at distances from a thousandth of the cube to a third."""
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
        return np.clip(children + reach * step, 0, 1)

    def mutate(self, count: int, random: np.random.Generator) -> None:
        self.add(self.mutants(count, random))

    def gain_from(self, shares: Array) -> float:
        """Take in designs, and tell how far the best of them lies beyond the front, as a share of its extent."""
        front = self.objectives
        objectives, excess = self.add(shares)
        if len(front) < 2:
            return np.inf
        leads = (front - objectives[excess == 0, None]) / np.maximum(np.ptp(front, axis=0), 1e-300)
        return float(leads.max(axis=2).min(axis=1).max(initial=0.0))

    def _improve(self, rows: Any, trials: Array) -> Any:
        """Replace designs by those of their `trials[alternative, design]` that are better in all respects.

        Returns the rows that were.
        """
        trials = np.clip(trials, 0, 1)
        objectives, excess = self.evaluate(trials.reshape(-1, trials.shape[-1]))
        found, own = objectives.reshape(*trials.shape[:2], -1), self.objectives[rows]
        is_better = (excess.reshape(trials.shape[:2]) == 0) & (found <= own).all(axis=2) & (found < own).any(axis=2)
        gains = np.where(is_better, ((own - found) / np.maximum(np.abs(own), 1e-300)).sum(axis=2), 0.0)
        improved = np.flatnonzero(is_better.any(axis=0))
        best = gains.argmax(axis=0)[improved]
        self.shares[rows[improved]], self.objectives[rows[improved]] = trials[best, improved], found[best, improved]
        return rows[improved]

    def refine(self, step: float) -> None:
        """Move each design by steps along the variables, for as long as that makes it better in all respects.

        Among many objectives a design is seldom dominated by chance, even when its pitch is plainly off.
        """
        reach = np.diag([step if variable.values is None else 1 / variable.size for variable in self.study.variables])
        moves, rows = np.concatenate([reach, -reach])[:, None], np.arange(len(self.shares))
        for _ in range(_MOST_REPEATS):
            if len(rows):
                rows = self._improve(rows, self.shares[rows] + moves)

    def borrow(self, random: np.random.Generator) -> None:
        """Let each design try some of the values of its neighbours on the front.

        One at an edge is dominated by nothing, and may lie on a limit that no step along one variable can follow.
        """
        if len(self.shares) < 2:
            return
        from scipy.spatial import cKDTree

        scaled, rows = normalised(self.objectives), np.arange(len(self.shares))
        neighbours = cKDTree(scaled).query(scaled, min(_NEIGHBOURS + 1, len(rows)))[1][:, 1:].T
        is_borrowed = random.random((*neighbours.shape, self.shares.shape[1])) < 0.5
        self._improve(rows, np.where(is_borrowed, self.shares[neighbours], self.shares))

    def polish_edges(self, random: np.random.Generator) -> None:
        """Try hard around the designs that are best or worst in an objective, which a reader looks at first."""
        if not len(self.shares):
            return
        rows = np.unique([*self.objectives.argmin(axis=0), *self.objectives.argmax(axis=0)])
        for _ in range(_EDGE_ROUNDS):
            size = (_EDGE_TRIALS, len(rows), self.shares.shape[1])
            reach = 10 ** random.uniform(-3.5, -0.3, (*size[:2], 1))
            self._improve(rows, self.shares[rows] + reach * (random.random(size) < 0.5) * random.normal(size=size))

    def fill_gaps(self, size: int) -> None:
        """Try designs between the neighbours on a front of two objectives, until it has `size` of them or more."""
        for _ in range(_FILL_ROUNDS):
            if not 1 < len(self.shares) < size:
                return
            order = np.argsort(self.objectives[:, 0])
            shares, gaps = self.shares[order], np.abs(np.diff(normalised(self.objectives[order]), axis=0)).sum(axis=1)
            # Where the front follows a curved limit, about half of the designs on a straight line break it.
            places = np.linspace(0, gaps.sum(), 2 * (size - len(shares)) + 2)[1:-1]
            first, part = np.divmod(np.interp(places, np.r_[0, gaps.cumsum()], np.arange(len(shares))), 1)
            start = shares[first.astype(int)]
            self.add(start + part[:, None] * (shares[first.astype(int) + 1] - start))
            self.prune(len(self.shares))

    def _written_share(self, k: int, otherwise: float) -> float:
        variable = self.study.variables[k]
        value = self.study.value_at(variable.path)
        is_in_range = variable.values is None and isinstance(value, float) and variable.covers(value)
        return variable.share_of(value) if is_in_range else otherwise

    def add_best_within(self, bounds: Array, random: np.random.Generator) -> None:
        """Find the design that is least in the first objective, and within these bounds in all of several.

        It tries the values as written too, since a speed or a draught that is just as good is often that very value.
        """
        is_within = (self.objectives[:, 1:] <= bounds[1:]).all(axis=1)
        if len(bounds) < 2 or not is_within.any():
            return
        row = np.flatnonzero(is_within)[self.objectives[is_within, 0].argmin()]
        best, least = self.shares[row], self.objectives[row]
        for _ in range(_LEAD_ROUNDS):
            written, size = [self._written_share(k, own) for k, own in enumerate(best)], (_EDGE_TRIALS, len(best))
            moved = best + 10 ** random.uniform(-4, -1, (size[0], 1)) * (random.random(size) < 0.5) * random.normal(
                size=size
            )
            trials = np.clip(np.where(random.random(size) < 0.3, written, moved), 0, 1)
            objectives, excess = self.evaluate(trials)
            first = np.where(
                (excess == 0) & (objectives[:, 1:] <= bounds[1:] + 1e-12 * np.abs(bounds[1:])).all(axis=1),
                objectives[:, 0],
                np.inf,
            )
            if first.min() < least[0]:
                best, least = trials[first.argmin()], objectives[first.argmin()]
        # It takes the place of the design that it came from, so the front keeps its size.
        self.shares[row], self.objectives[row] = best, least
        self.prune(len(self.shares))
