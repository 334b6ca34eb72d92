"""The axes of every array in a batch: [level, leg, *designs].

Level 0 is the one reported: the only one without a gauge, and the median day's with one. The other levels are
those at which a gauge's year is sampled. As in NumPy, an array may lack the leading axes along which it is constant.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from optiprop.compiled.engine import Array, Mask

LEVEL, LEG = 0, 1


@dataclass(frozen=True)
class Axes:
    """`designs` is the number of axes of designs: one for each variable of a grid, or one for scattered designs."""

    designs: int

    def has_legs(self, values: ArrayLike) -> bool:
        """Whether an array reaches beyond the designs' axes, to the legs and levels."""
        return np.ndim(values) > self.designs

    def full(self, values: ArrayLike) -> NDArray[Any]:
        """The array with all the axes [level, leg, *designs]."""
        array = np.asarray(values)
        return array.reshape((1,) * (self.designs + 2 - array.ndim) + array.shape)

    def along_legs(self, values: ArrayLike) -> Array:
        """From [leg], or from [leg, *designs] with some or all of the designs' axes."""
        legs, *designs = np.shape(values)
        return np.reshape(np.asarray(values, float), (1, legs, *(1,) * (self.designs - len(designs)), *designs))

    def reported(self, values: ArrayLike) -> Array:
        """[*designs], at the level reported and on the first leg."""
        return np.asarray(self.full(values)[0, 0])

    def sum_of_legs(self, values: ArrayLike) -> Array:
        """[level, 1, *designs]. The legs are added in order, since a pairwise sum would depend on the batch's shape."""
        array = np.ascontiguousarray(self.full(values))
        if array[0, 0].size == 1:
            return np.cumsum(array, axis=LEG)[:, -1:]
        total: Array = array if array.shape[LEG] == 1 else np.add.reduce(array, axis=LEG, keepdims=True)
        return total

    def where_sailed(self, values: ArrayLike, is_sailed: Mask | None, otherwise: float) -> Array:
        """[level and leg, *designs], with `otherwise` at the levels at which the ship stays in port."""
        array = self.full(values)
        if is_sailed is not None and not is_sailed.all():
            array = np.where(is_sailed, array, otherwise)
        return array.reshape(-1, *array.shape[2:])

    def worst(self, pick: np.ufunc, values: ArrayLike, is_sailed: Mask | None = None) -> Array:
        """[*designs], by `np.fmin` or `np.fmax` over all levels and legs sailed; NaN only where every value is."""
        array = self.full(values)
        of_levels = array if array.shape[LEG] == 1 else pick.reduce(array, axis=LEG, keepdims=True)
        sailed = self.where_sailed(of_levels, is_sailed, np.nan)
        return np.asarray(sailed[0] if len(sailed) == 1 else pick.reduce(sailed, axis=LEVEL))


@dataclass(frozen=True, eq=False)
class Selection:
    """Some designs of a batch of this shape, by their rising places in the flattened shape.

    The selected designs lie along one axis, and have a second axis for alternatives to each.
    """

    shape: tuple[int, ...]
    places: NDArray[np.intp]

    @classmethod
    def where(cls, is_chosen: ArrayLike, shape: tuple[int, ...]) -> "Selection":
        return cls(shape, np.flatnonzero(np.broadcast_to(is_chosen, shape)))

    def __len__(self) -> int:
        return len(self.places)

    def rows(self, rows: NDArray[np.intp]) -> "Selection":
        return Selection(self.shape, self.places[rows])

    @cached_property
    def _index(self) -> tuple[NDArray[np.intp], ...]:
        return np.unravel_index(self.places, self.shape) if self.shape else ()

    def column(self, values: ArrayLike) -> Array:
        """[design, 1], from values for the whole batch that have no levels or legs."""
        return np.reshape(np.broadcast_to(values, self.shape)[self._index], (-1, 1))

    def take(self, values: NDArray[Any]) -> NDArray[Any]:
        """The selected designs' values. What all designs share keeps an extent of 1."""
        if values.ndim == 0:
            return values
        ahead, array = _split(values, len(self.shape))
        extents = array.shape[len(ahead) :]
        if max(extents, default=1) == 1:
            return array.reshape(*ahead, 1, 1)
        index = (own if extent > 1 else 0 for own, extent in zip(self._index, extents, strict=True))
        return np.asarray(array[(..., *index)][..., None])

    def put(self, whole: ArrayLike, part: ArrayLike) -> NDArray[Any]:
        """A copy of the whole batch's values, with those of the selected designs replaced."""
        if np.ndim(part) == 0 and np.array_equal(whole, part):
            return np.asarray(whole)
        (old_ahead, old), (new_ahead, new) = _split(np.asarray(whole), len(self.shape)), _split(np.asarray(part), 2)
        ahead = np.broadcast_shapes(old_ahead, new_ahead)
        merged = np.broadcast_to(old, ahead + self.shape).copy()
        merged.reshape(*ahead, -1)[..., self.places] = new[..., 0]
        return merged


def _split(values: NDArray[Any], designs: int) -> tuple[tuple[int, ...], NDArray[Any]]:
    """The extents of levels and legs, if the array has either, and the array with all the designs' axes."""
    if values.ndim > designs:
        array = Axes(designs).full(values)
        return array.shape[:2], array
    return (), values.reshape((1,) * (designs - values.ndim) + values.shape)
