"""A batch of designs of one case, on its way through the solvers."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from optiprop.compiled.engine import Array, hoist, run
from optiprop.compiled.stages import Chain, prune
from optiprop.powering.fields import SOLVED
from optiprop.sailing.case import BUILT, Case
from optiprop.sailing.roots import largest_in_chain
from optiprop.sailing.wiring import Wiring


@dataclass(frozen=True)
class Batch:
    """The fields known so far.

    Arrays broadcast as [day, leg, *designs], with `axes` axes of designs. Day 0 is the one reported:
    the only one without a gauge, and the median day with one. A single point has neither leading axis.
    """

    case: Case
    wiring: Wiring
    known: dict[str, Any]
    axes: int
    # Fields that follow from those known, kept to spare computing them again.
    found: dict[str, Array] = field(default_factory=dict)

    def get(self, name: str, **changes: Any) -> Array:
        return self.get_all((name,), **changes)[name]

    def get_all(self, fields: tuple[str, ...], **changes: Any) -> dict[str, Array]:
        return run(self.wiring.chain, {**self.known, **(changes or self.found)}, fields)

    def with_(self, **fields: Any) -> "Batch":
        is_downstream = all(name in SOLVED or name.startswith(("total:", "worst_")) for name in fields)
        return replace(self, known={**self.known, **fields}, found=self.found if is_downstream else {})

    def depends_on(self, name: str, source: str) -> bool:
        """Whether the chain reads the known field `source` on its way to a field."""
        return source in prune(self.wiring.chain, frozenset((*self.known, *BUILT)), (name,))[1]

    def keeping(self, fields: tuple[str, ...]) -> "Batch":
        return replace(self, found=self.found | self.get_all(fields))

    def largest(self, name: str, slack: Chain, low: Any, high: Any) -> Array:
        """The largest value of a field up to `high` at which the `slack` that these stages write is not negative."""
        return largest_in_chain(self.wiring.chain + slack, self.known, name, low, high)

    def without(self, *fields: str) -> "Batch":
        return replace(self, known={name: value for name, value in self.known.items() if name not in fields}, found={})

    def ready_to_vary(self, varying: tuple[str, ...], wanted: tuple[str, ...]) -> "Batch":
        """The batch with everything computed that `wanted` needs and `varying` does not touch."""
        return replace(self, known=hoist(self.wiring.chain, self.known, varying, wanted), found={})

    def designs(self, at: tuple[Any, ...]) -> "Batch":
        """The designs at these indices along one axis, with a second axis for alternatives to each."""

        def taken(values: Any) -> Any:
            if np.ndim(values) == 0:
                return values
            array = self.padded(values) if np.ndim(values) > self.axes else np.array(values, ndmin=self.axes)
            extents = array.shape[array.ndim - self.axes :]
            if max(extents, default=1) == 1:
                return array.reshape(*array.shape[: array.ndim - self.axes], 1, 1)
            return array[(..., *(index * (extent > 1) for index, extent in zip(at, extents, strict=True)))][..., None]

        known = {name: values if name == "resistance_curve" else taken(values) for name, values in self.known.items()}
        return replace(self, known=known, axes=2, found={})

    def where(self, is_chosen: Any, shape: tuple[int, ...]) -> tuple["Batch", Any, Callable[[Any], Array]]:
        """`designs` by a mask, with their places in the flattened shape, and what takes them from other arrays."""
        places = np.flatnonzero(np.broadcast_to(is_chosen, shape))
        at = np.unravel_index(places, shape) if shape else ()

        def taken(values: Any) -> Array:
            return np.reshape(np.broadcast_to(values, shape)[at], (-1, 1))

        return self.designs(at), places, taken

    def day_reported(self) -> "Batch":
        known = {name: v[:1] if np.ndim(v) == self.axes + 2 else v for name, v in self.known.items()}
        return replace(self, known=known, found={})

    def padded(self, values: Any) -> Array:
        """An array with all the axes [day, leg, *designs]."""
        array = np.asarray(values)
        return array.reshape((1,) * (self.axes + 2 - array.ndim) + array.shape)

    def sum_of_legs(self, values: Any) -> Array:
        """[day, 1, *designs]. The legs are added in order, since a pairwise sum would depend on the batch's shape."""
        array = np.ascontiguousarray(self.padded(values))
        if array[0, 0].size == 1:
            return np.cumsum(array, axis=1)[:, -1:]
        total: Array = array if array.shape[1] == 1 else np.add.reduce(array, axis=1, keepdims=True)
        return total

    def on_sailed_days(self, values: Any, otherwise: float) -> Array:
        """[day and leg, *designs], with `otherwise` on days when the ship stays in port."""
        array = self.padded(values)
        if "sails" in self.known and not self.known["sails"].all():
            array = np.where(self.known["sails"], array, otherwise)
        return array.reshape(-1, *array.shape[2:])

    def least(self, values: Any) -> Array:
        """The least over all days and legs sailed; NaN only where every one is."""
        return self._worst(np.fmin, values)

    def greatest(self, values: Any) -> Array:
        return self._worst(np.fmax, values)

    def _worst(self, pick: np.ufunc, values: Any) -> Array:
        array = self.padded(values)
        days = self.on_sailed_days(array if array.shape[1] == 1 else pick.reduce(array, axis=1, keepdims=True), np.nan)
        worst: Array = days[0] if len(days) == 1 else pick.reduce(days, axis=0)
        return worst
