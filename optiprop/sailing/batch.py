"""A batch of designs of one case, on its way through the solvers."""

from dataclasses import dataclass, replace
from functools import reduce
from typing import Any

import numpy as np

from optiprop.compiled.engine import Array, hoist, run
from optiprop.sailing.case import Case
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

    def get(self, field: str, **changes: Any) -> Array:
        return self.get_all((field,), **changes)[field]

    def get_all(self, fields: tuple[str, ...], **changes: Any) -> dict[str, Array]:
        return run(self.wiring.chain, {**self.known, **changes}, fields)

    def with_(self, **fields: Any) -> "Batch":
        return replace(self, known={**self.known, **fields})

    def without(self, *fields: str) -> "Batch":
        return replace(self, known={name: value for name, value in self.known.items() if name not in fields})

    def ready_to_vary(self, varying: tuple[str, ...], wanted: tuple[str, ...]) -> "Batch":
        """The batch with everything computed that `wanted` needs and `varying` does not touch."""
        return replace(self, known=hoist(self.wiring.chain, self.known, varying, wanted))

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
        return replace(self, known=known, axes=2)

    def day_reported(self) -> "Batch":
        known = {name: v[:1] if np.ndim(v) == self.axes + 2 else v for name, v in self.known.items()}
        return replace(self, known=known)

    def padded(self, values: Any) -> Array:
        """An array with all the axes [day, leg, *designs]."""
        array = np.asarray(values)
        return array.reshape((1,) * (self.axes + 2 - array.ndim) + array.shape)

    def sum_of_legs(self, values: Any) -> Array:
        """[day, 1, *designs]. The legs are added in order, since a pairwise sum would depend on the batch's shape."""
        return np.cumsum(self.padded(values), axis=1)[:, -1:]

    def on_sailed_days(self, values: Any, otherwise: float) -> Array:
        """[day and leg, *designs], with `otherwise` on days when the ship stays in port."""
        array = self.padded(values)
        if "sails" in self.known:
            array = np.where(self.known["sails"], array, otherwise)
        return array.reshape(-1, *array.shape[2:])

    def least(self, values: Any) -> Array:
        """The least over all days and legs sailed; NaN only where every one is."""
        lowest: Array = np.fmin.reduce(self.on_sailed_days(values, np.nan), axis=0)
        return lowest

    def greatest(self, values: Any) -> Array:
        return -self.least(-np.asarray(values))


def least_of(margins: Any) -> Any:
    return reduce(np.minimum, margins, np.inf)
