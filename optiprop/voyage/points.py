"""Operating points: the chain of a model with numbers for its inputs."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from optiprop.compiled.engine import Array, Fields, Values, run
from optiprop.compiled.stages import Chain, prune, reached_from, unaffected
from optiprop.numerics.roots import largest_in_chain
from optiprop.voyage.axes import LEVEL, Axes, Selection
from optiprop.voyage.directions import Compute, by_direction
from optiprop.voyage.model import Model, SpeedRule


class Points:
    """Any field of the chain, for a batch of designs at each level and leg.

    This is only a calculator. Its inputs never change: `with_` gives new points. It holds no mode and no state of
    a solver; those are in `Model` and in the steps. `keep` remembers fields, which changes nothing but the time.
    """

    def __init__(
        self,
        model: Model,
        axes: Axes,
        inputs: Mapping[str, Values],
        tables: Mapping[str, Array],
        kept: dict[str, Array] | None = None,
    ) -> None:
        self.model, self.axes, self.inputs, self.tables = model, axes, inputs, tables
        self._kept = {} if kept is None else kept

    def __getitem__(self, name: str) -> Array:
        if name in self.inputs:
            return np.asarray(self.inputs[name])
        return self._kept[name] if name in self._kept else self.compute((name,))[name]

    def stated(self, name: str, otherwise: Values) -> Values:
        """An optional input, or what stands for it where the study leaves it out."""
        return self.inputs[name] if name in self.model.stated else otherwise

    @property
    def fields(self) -> dict[str, Values]:
        """The inputs and the kept fields, to run other stages on."""
        return {**self.tables, **self.inputs, **self._kept}

    def compute(self, names: tuple[str, ...], **changes: Values) -> dict[str, Array]:
        """Several fields in one pass, with some inputs changed."""
        return run(self.model.chain, {**self.tables, **self.inputs, **self._unaffected_by(changes), **changes}, names)

    def value(self, name: str, **changes: Values) -> Array:
        """One field, with some inputs changed."""
        return self.compute((name,), **changes)[name]

    def keep(self, names: Iterable[str]) -> dict[str, Array]:
        """Several fields in one pass, remembered so that no later question computes them again."""
        wanted = tuple(names)
        if lacking := tuple(name for name in wanted if name not in self._kept and name not in self.inputs):
            self._kept |= self._by_direction(partial(run, self.model.chain, wanted=lacking), self.fields)
        return {name: self[name] for name in wanted}

    def with_(self, **inputs: Values) -> "Points":
        return self._derived({**self.inputs, **inputs}, self._unaffected_by(inputs))

    def sailed_by(self, rule: SpeedRule) -> "Points":
        return Points(replace(self.model, speed_rule=rule), self.axes, self.inputs, self.tables, dict(self._kept))

    def without(self, *names: str) -> "Points":
        """The points with these inputs left to the chain again."""
        dropped = [name for name in names if name in self.inputs]
        return self._derived({n: v for n, v in self.inputs.items() if n not in dropped}, self._unaffected_by(dropped))

    def ready_to_vary(self, varying: tuple[str, ...], wanted: tuple[str, ...]) -> "Points":
        """The points with everything kept that `wanted` needs and `varying` does not touch."""
        known = frozenset((*self.tables, *self.inputs, *self._unaffected_by(varying)))
        points = self._derived(self.inputs, dict(self._kept))
        points.keep(unaffected(self.model.chain, known, varying, wanted))
        return points

    def reads(self, name: str, source: str, given: Collection[str] = ()) -> bool:
        """Whether the chain reads the input `source` on its way to a field, once the `given` fields are inputs too."""
        return source in prune(self.model.chain, frozenset((*self.tables, *self.inputs, *given)), (name,))[1]

    def at_largest(self, name: str, residual: Chain, low: Values, high: Values, kept: tuple[str, ...] = ()) -> "Points":
        """The points at the largest value of an input, up to `high`, at which these stages' `residual` is not negative.

        The `kept` fields are taken from the search's last step.
        """

        def solve(fields: Fields) -> dict[str, Array]:
            chain = self.model.chain + residual
            return largest_in_chain(chain, fields, name, fields["search:low"], fields["search:high"], kept)

        valid = self._unaffected_by((name,))
        known = {**self.tables, **self.inputs, **valid, "search:low": low, "search:high": high}
        solved = self._by_direction(solve, known)
        return self._derived({**self.inputs, name: solved.pop(name)}, valid | solved)

    def at_reported_level(self) -> "Points":
        def first(values: Array) -> Array:
            return values.take([0], axis=LEVEL) if values.ndim == self.axes.designs + 2 else values

        inputs = {name: v if isinstance(v, float) else first(v) for name, v in self.inputs.items()}
        return self._derived(inputs, {name: first(values) for name, values in self._kept.items()})

    def select(self, selection: Selection) -> "Points":
        inputs = {name: v if isinstance(v, float) else selection.take(v) for name, v in self.inputs.items()}
        kept = {name: selection.take(values) for name, values in self._kept.items()}
        return Points(self.model, Axes(2), inputs, self.tables, kept)

    def merge(self, selection: Selection, part: "Points", names: Iterable[str]) -> "Points":
        """The points with these inputs, and the kept fields that follow from them, taken from `part` where selected."""
        inputs = {name: selection.put(self.inputs[name], part.inputs[name]) for name in names}
        valid = self._unaffected_by(inputs)
        anew = part.compute(tuple(name for name in self._kept if name not in valid))
        merged = {name: selection.put(self._kept[name], values) for name, values in anew.items()}
        return self._derived({**self.inputs, **inputs}, valid | merged)

    def _derived(self, inputs: Mapping[str, Values], kept: dict[str, Array]) -> "Points":
        return Points(self.model, self.axes, inputs, self.tables, kept)

    def _unaffected_by(self, changed: Iterable[str]) -> dict[str, Array]:
        if not self._kept or not (names := tuple(changed)):
            return dict(self._kept)
        stale = reached_from(self.model.chain, names)
        return {name: values for name, values in self._kept.items() if name not in stale}

    def _by_direction(self, compute: Compute, fields: Fields) -> dict[str, Array]:
        route = self.model.route
        return by_direction(compute, fields, self.axes.designs) if route and route.round_trip else compute(fields)
