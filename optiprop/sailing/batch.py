"""A batch of designs of one case, on its way through the solvers."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

from optiprop.compiled.engine import Array, Fields, run
from optiprop.compiled.stages import Chain, prune, reached_from, unaffected
from optiprop.sailing.case import BUILT, Case
from optiprop.sailing.directions import Compute, by_direction, each_way
from optiprop.sailing.roots import largest_in_chain
from optiprop.sailing.wiring import Wiring

_TABLES = ("resistance_curve", "generator_steps")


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
    # Fields that follow from those known, kept to spare computing them again until what they follow from changes.
    found: dict[str, Array] = field(default_factory=dict)

    def _found_despite(self, changed: Iterable[str]) -> dict[str, Array]:
        if not self.found or not (names := tuple(changed)):
            return self.found
        stale = reached_from(self.wiring.chain, names)
        return {name: values for name, values in self.found.items() if name not in stale}

    def _holding(self, known: dict[str, Any], found: dict[str, Array]) -> "Batch":
        return Batch(self.case, self.wiring, known, self.axes, found)

    def _computed(self, compute: Compute, fields: Fields, is_whole_chain: bool = False) -> dict[str, Array]:
        if not (self.case.route and self.case.route.round_trip):
            return compute(fields)
        return (each_way if is_whole_chain else by_direction)(compute, fields, self.axes)

    @property
    def fields(self) -> dict[str, Any]:
        return self.known | self.found

    def get(self, name: str, **changes: Any) -> Array:
        if not changes and name in self.found:
            return self.found[name]
        return self.get_all((name,), **changes)[name]

    def get_all(self, fields: tuple[str, ...], **changes: Any) -> dict[str, Array]:
        return run(self.wiring.chain, {**self.known, **self._found_despite(changes), **changes}, fields)

    def with_(self, **fields: Any) -> "Batch":
        return self._holding(self.known | fields, self._found_despite(fields))

    def without(self, *fields: str) -> "Batch":
        dropped = [name for name in fields if name in self.known]
        return self._holding({n: v for n, v in self.known.items() if n not in dropped}, self._found_despite(dropped))

    def depends_on(self, name: str, source: str) -> bool:
        """Whether the chain reads the known field `source` on its way to a field."""
        return source in prune(self.wiring.chain, frozenset((*self.known, *BUILT)), (name,))[1]

    def keeping(self, fields: tuple[str, ...]) -> "Batch":
        lacking = tuple(name for name in fields if name not in self.found and name not in self.known)
        if not lacking:
            return self
        return self._holding(
            self.known, self.found | self._computed(partial(run, self.wiring.chain, wanted=lacking), self.fields)
        )

    def at_largest(self, name: str, slack: Chain, low: Any, high: Any, kept: tuple[str, ...] = ()) -> "Batch":
        """The batch at the largest value of a field, up to `high`, at which these stages' `slack` is not negative."""
        found = self._found_despite((name,))

        def solve(fields: Fields) -> dict[str, Array]:
            return largest_in_chain(
                self.wiring.chain + slack, fields, name, fields["search:low"], fields["search:high"], kept
            )

        solved = self._computed(solve, self.known | found | {"search:low": low, "search:high": high}, bool(kept))
        return self._holding(self.known | {name: solved.pop(name)}, found | solved)

    def ready_to_vary(self, varying: tuple[str, ...], wanted: tuple[str, ...]) -> "Batch":
        """The batch with everything computed that `wanted` needs and `varying` does not touch."""
        fields = frozenset((*self.known, *self._found_despite(varying)))
        return self.keeping(unaffected(self.wiring.chain, fields, varying, wanted))

    def _mapped(self, change: Callable[[Any], Any]) -> "Batch":
        known, found = (
            {
                name: values if isinstance(values, float) or name in _TABLES else change(values)
                for name, values in own.items()
            }
            for own in (self.known, self.found)
        )
        return self._holding(known, found)

    def _with_all_axes_of_designs(self, values: Any) -> Array:
        array = np.asarray(values)
        return (
            self.padded(array)
            if array.ndim > self.axes
            else array.reshape((1,) * (self.axes - array.ndim) + array.shape)
        )

    def designs(self, at: tuple[Any, ...]) -> "Batch":
        """The designs at these indices along one axis, with a second axis for alternatives to each."""

        def taken(values: Any) -> Any:
            if np.ndim(values) == 0:
                return values
            array = self._with_all_axes_of_designs(values)
            extents = array.shape[array.ndim - self.axes :]
            if max(extents, default=1) == 1:
                return array.reshape(*array.shape[: array.ndim - self.axes], 1, 1)
            return array[(..., *(index if extent > 1 else 0 for index, extent in zip(at, extents, strict=True)))][
                ..., None
            ]

        return replace(self._mapped(taken), axes=2)

    def patched(self, part: "Batch", names: Iterable[str], places: Any, shape: tuple[int, ...]) -> "Batch":
        """The batch with these known fields, and what follows from them, taken from `part` for some designs.

        `part` holds the designs at these places in the flattened shape, as `designs` lays them out.
        """

        def merged(values: Any, others: Any) -> Any:
            if np.ndim(others) == 0 and np.array_equal(values, others):
                return values
            old, new = self._with_all_axes_of_designs(values), part._with_all_axes_of_designs(others)
            ahead = np.broadcast_shapes(old.shape[: old.ndim - self.axes], new.shape[:-2])
            whole = np.broadcast_to(old, ahead + shape).copy()
            whole.reshape(*ahead, -1)[..., places] = new[..., 0]
            return whole

        known = {name: merged(self.known[name], part.known[name]) for name in names}
        valid = self._found_despite(known)
        anew = part.get_all(tuple(name for name in self.found if name not in valid))
        return self._holding(self.known | known, valid | {name: merged(self.found[name], anew[name]) for name in anew})

    def where(self, is_chosen: Any, shape: tuple[int, ...]) -> tuple["Batch", Any, Callable[[Any], Array]]:
        """`designs` by a mask, with their places in the flattened shape, and what takes them from other arrays."""
        places = np.flatnonzero(np.broadcast_to(is_chosen, shape))
        at = np.unravel_index(places, shape) if shape else ()

        def taken(values: Any) -> Array:
            return np.reshape(np.broadcast_to(values, shape)[at], (-1, 1))

        return self.designs(at), places, taken

    def day_reported(self) -> "Batch":
        return self._mapped(lambda values: values[:1] if np.ndim(values) == self.axes + 2 else values)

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
