"""The designs of a front under every sample of the assumptions, in blocks that bound the memory."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from optiprop.compiled.engine import Array
from optiprop.monitoring import Progress
from optiprop.search.designs import score
from optiprop.study.study import Study
from optiprop.study.variables import Variable
from optiprop.voyage.conditions import points_per_design

# The objectives [design, sample, objective], to be minimised, and where each design is feasible.
Block = tuple[Array, Any]

_ROWS_AT_ONCE, _NUMBERS_AT_ONCE = 400_000, 8_000_000
# More objectives than this are not kept, but computed once for each way of going through them.
_MOST_KEPT = 2**24
_ALL = slice(None)


def _allowed(variable: Variable, numbers: Array) -> Array:
    return np.clip(numbers, getattr(variable.entry, "low", -np.inf), getattr(variable.entry, "high", np.inf))


@dataclass(frozen=True)
class Input:
    """An input's numbers for each design or for each sample. With both, the second are factors on the first."""

    variable: Variable
    of_design: Any = None
    of_sample: Any = None
    # For each design, its row of `of_sample`, if that is [kind, sample].
    kinds: Any = None

    @classmethod
    def around(cls, variable: Variable, centres: Array, factors: Array) -> "Input":
        ends = _allowed(variable, np.outer((centres.min(), centres.max()), (factors.min(), factors.max())))
        ranged = Variable(variable.path, variable.entry, low=float(ends.min()), high=float(ends.max()))
        return cls(ranged, centres, factors)

    @classmethod
    def by_kind(cls, variable: Variable, centre: float, kinds: Any, factors: Array) -> "Input":
        """Kind 0 keeps the centre. Each other kind meets the same factors in an order of its own."""
        orders = [factors, *(np.random.default_rng(k).permutation(factors) for k in range(1, kinds.max()))]
        numbers = _allowed(variable, centre * np.array([np.ones_like(factors), *orders]))
        ranged = Variable(variable.path, variable.entry, low=float(numbers.min()), high=float(numbers.max()))
        return cls(ranged, of_sample=numbers, kinds=kinds)

    def numbers(self, designs: Any, samples: Any) -> Any:
        if self.kinds is not None:
            return self.of_sample[self.kinds[designs], samples]
        if self.of_sample is None:
            return self.of_design[designs, None]
        if self.of_design is None:
            return self.of_sample[samples]
        return _allowed(self.variable, self.of_sample[samples] * self.of_design[designs, None])


class Samples:
    """It is gone through once `by_samples`, and then once `by_designs`."""

    def __init__(
        self, study: Study, inputs: list[Input], shape: tuple[int, int], threads: int, progress: Progress
    ) -> None:
        self.study = study.with_variables(tuple(given.variable for given in inputs))
        self._inputs, self._shape, self._threads, self._progress = inputs, shape, threads, progress
        self._rows = min(
            _ROWS_AT_ONCE // min(points_per_design(self.study.model()), 20), _NUMBERS_AT_ONCE // len(inputs)
        )
        self._kept: Block | None = None
        if shape[0] * shape[1] * len(study.objectives) <= _MOST_KEPT:
            objectives, feasible = np.empty((*shape, len(study.objectives))), np.empty(shape, bool)
            for designs in self._slices(0, "Varying the assumptions"):
                objectives[designs], feasible[designs] = self._block(designs, _ALL)
            self._kept = objectives, feasible

    def _slices(self, axis: int, label: str) -> Iterator[slice]:
        count, step = self._shape[axis], max(1, self._rows // self._shape[1 - axis])
        for start in range(0, count, step):
            if self._kept is None:
                self._progress(label, start, count)
            yield slice(start, start + step)
        if self._kept is None:
            self._progress(label, count, count)

    def _block(self, designs: slice, samples: slice) -> Block:
        if self._kept is not None:
            return self._kept[0][designs, samples], self._kept[1][designs, samples]
        shape = len(range(self._shape[0])[designs]), len(range(self._shape[1])[samples])
        numbers = np.empty((len(self._inputs), *shape))
        for row, given in zip(numbers, self._inputs, strict=True):
            row[:] = given.numbers(designs, samples)
        found, excess = score(self.study, numbers.reshape(len(numbers), -1), self._threads)
        return np.where(np.isfinite(found), found, np.nan).reshape(*shape, -1), excess.reshape(shape) == 0

    def by_samples(self) -> Iterator[Block]:
        """All designs, under a few samples at a time."""
        return (self._block(_ALL, samples) for samples in self._slices(1, "Varying the assumptions, 1 of 2"))

    def by_designs(self) -> Iterator[Block]:
        """A few designs at a time, under all samples."""
        return (self._block(designs, _ALL) for designs in self._slices(0, "Varying the assumptions, 2 of 2"))

    def of_design(self, row: int) -> Block:
        objectives, feasible = self._block(slice(row, row + 1), _ALL)
        return objectives[0], feasible[0]
