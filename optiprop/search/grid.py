"""A study's full grid, cut into chunks of consecutive rows that are each a smaller grid."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from optiprop.compiled.engine import Array
from optiprop.search.designs import choice_count
from optiprop.study.study import Study


def _indices(rows: Any, shape: tuple[int, ...]) -> list[Any]:
    """Like `np.unravel_index`, which takes no more axes than an array may have."""
    indices = []
    for extent in reversed(shape):
        rows, index = divmod(rows, extent)
        indices.append(index)
    return indices[::-1]


def _crossed(axes: list[Array]) -> list[Array]:
    """Like `np.ix_`, but a single value takes no axis, since a study may have more variables than an array has axes."""
    behind = sum(len(values) > 1 for values in axes)
    dimensions, crossed = max(behind, 1), []
    for values in axes:
        shape = [1] * dimensions
        if len(values) > 1:
            shape[-behind], behind = len(values), behind - 1
        crossed.append(values.reshape(shape))
    return crossed


@dataclass(frozen=True)
class Grid:
    """Rows count through the variables in order, the last one fastest. A chunk has at most `chunk_size` rows."""

    study: Study
    chunk_size: int

    @cached_property
    def shape(self) -> tuple[int, ...]:
        return tuple(variable.size for variable in self.study.variables)

    @cached_property
    def axes(self) -> list[Array]:
        return [variable.grid() for variable in self.study.variables]

    @property
    def designs(self) -> int:
        return math.prod(self.shape)

    @cached_property
    def _cut(self) -> tuple[int, int]:
        """The axis along which chunks are cut, and how many of its indices each takes."""
        axis, choices = len(self.shape) - 1, choice_count(self.study)
        while axis > 0 and axis >= choices and math.prod(self.shape[axis:]) <= self.chunk_size:
            axis -= 1
        if axis < choices:  # the designs of a chunk share their choices
            return axis, 1
        pieces = math.ceil(self.shape[axis] / max(1, self.chunk_size // math.prod(self.shape[axis + 1 :])))
        return axis, math.ceil(self.shape[axis] / pieces)

    @property
    def chunks(self) -> int:
        axis, step = self._cut
        return math.prod(self.shape[:axis]) * math.ceil(self.shape[axis] / step)

    def chunk(self, index: int) -> tuple[int, list[Array]]:
        """A chunk's first row, and the numbers of each variable that varies in it on an axis of its own."""
        axis, step = self._cut
        outer, piece = divmod(index, math.ceil(self.shape[axis] / step))
        starts = [*_indices(outer, self.shape[:axis]), piece * step]
        lengths = [*[1] * axis, step]
        cut = [
            values[start : start + length] for values, start, length in zip(self.axes, starts, lengths, strict=False)
        ]
        first_row = (outer * self.shape[axis] + piece * step) * math.prod(self.shape[axis + 1 :])
        return first_row, _crossed([*cut, *self.axes[axis + 1 :]])

    def numbers(self, rows: Any) -> Array:
        """The designs in these rows, as [variable, design]."""
        indices = _indices(np.asarray(rows, np.int64), self.shape)
        return np.array([values[index] for values, index in zip(self.axes, indices, strict=True)])
