"""Step 5, the results: from the fields of an operation to named results, margins and warnings."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache, reduce
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from optiprop.compiled.engine import Array, Fields, Mask, run
from optiprop.powering.kernels.margins import TOLERANCE
from optiprop.powering.limits import COMPUTABLE_MARGIN, NOT_COMPUTABLE
from optiprop.powering.needs import Need
from optiprop.powering.result import Aggregate, Origin, Result
from optiprop.powering.results import RESULTS
from optiprop.powering.submodel import Flag
from optiprop.voyage.axes import LEG, Selection
from optiprop.voyage.design_point import top_speed
from optiprop.voyage.model import MOST_MARKS, Model, SpeedRule
from optiprop.voyage.operation import Operation
from optiprop.voyage.points import Points
from optiprop.voyage.speed.timetable import steady_voyages
from optiprop.voyage.years.gauge_sums import mean_year, worst_years
from optiprop.voyage.years.yearly_use import yearly_use

NOT_CONVERGED = Flag(
    "not_converged",
    "",
    0.0,
    0.0,
    "an iteration for the pitch, the blade area or the battery's weight did not converge; "
    "state that value in the study",
)


def _by_name(masks: Iterable[tuple[str, Mask]]) -> dict[str, Mask]:
    """Where any of the masks of each name is set."""
    joined: dict[str, Mask] = {}
    for name, mask in masks:
        joined[name] = joined[name] | mask if name in joined else mask
    return joined


class Marks(NamedTuple):
    """For each design an integer, with a bit for each of the `names`. They are listed from the `first` on."""

    bits: NDArray[np.integer]
    names: tuple[str, ...]
    first: int = 0

    @classmethod
    def of(cls, masks: Mapping[str, Mask]) -> "Marks":
        kind = np.min_scalar_type(1 << len(masks)).type
        # Small arrays first, so that few sums are taken at the full size.
        bits = sorted((np.asarray(mask) * kind(1 << k) for k, mask in enumerate(masks.values())), key=np.size)
        return cls(np.asarray(sum(bits, kind(0))), tuple(masks))

    def text(self, pattern: int) -> str:
        return _marked(self.names, self.first, pattern)


@lru_cache(maxsize=4096)
def _marked(names: tuple[str, ...], first: int, pattern: int) -> str:
    present = {name for k, name in enumerate(names) if pattern >> k & 1}
    return "; ".join(name for name in dict.fromkeys(names[first:] + names) if name in present)


def _is_steady(points: Points) -> bool:
    """Whether one stated speed holds on every leg."""
    return not (points.model.has(Need.SPEED_LIMIT) or points.axes.has_legs(points["stated_speed"]))


def warnings_at(points: Points) -> dict[str, Mask]:
    """Where each fitted range is left, by name, at every level and leg."""
    found = points.keep(flag.field for flag in points.model.flags)
    return _by_name((f.name, (found[f.field] < f.low) | (found[f.field] > f.high)) for f in points.model.flags)


@dataclass(frozen=True, eq=False)
class Results:
    """The results of an operation. Each is computed when it is first asked for, and no question changes an answer.

    Attributes
    ----------
    points : Points
        The operation's, with the voyage's totals that the constraints read.
    """

    operation: Operation
    points: Points
    # The fields that no stage computes, by `Result.origin`, as far as they have been asked for.
    _solved: dict[str, Array]

    @property
    def model(self) -> Model:
        return self.points.model

    @np.errstate(all="ignore")
    def values(self, names: Iterable[str]) -> dict[str, Array]:
        """Results by their public names and in their units, as [*designs]."""
        wanted = [RESULTS[name] for name in names]
        self._solve(wanted)
        self.points.keep(self._fields_behind(wanted))
        if self.model.is_point:
            known = self.points.fields | self._solved
        else:
            known = {field: self._aggregate(result, field) for result in wanted for field in result.fields}
        found = run(self.model.chain, known, (result.output for result in wanted))
        return {result.name: found[result.output] for result in wanted}

    def prepare(self, names: Iterable[str], with_flags: bool = False) -> None:
        """Compute in one pass the margins and what these results need, which is quicker than one after the other."""
        flags = [flag.field for flag in self.model.flags] if with_flags else []
        self.points.keep([*self._fields_behind([RESULTS[name] for name in names]), *self.model.all_margins, *flags])

    def status(self, names: Iterable[str]) -> tuple["Marks", "Marks"]:
        """The violated limits and the warnings of each design. It computes these results in the same pass."""
        model, wanted = self.model, tuple(names)
        if not (model.is_point and model.flags and max(len(model.flags), len(model.constraints) + 1) < MOST_MARKS):
            self.prepare(wanted, with_flags=True)
            return Marks.of(self.violated_limits(self.margins())), Marks.of(self.warnings())
        found = self.points.keep(
            ("broken:all", "flagged:all", *self._fields_behind([RESULTS[name] for name in wanted]))
        )
        broken, flagged = found["broken:all"], found["flagged:all"].astype(np.int64)
        limits, flags = [own.limit.name for own in model.constraints], [own.name for own in model.flags]
        # The bit that the sums start with is free for the last name.
        violations = Marks(
            np.abs(broken).astype(np.int64) - (broken > 0), (NOT_COMPUTABLE.name, *limits, NOT_COMPUTABLE.name), 1
        )
        return violations, Marks(flagged - self.operation.converged, (NOT_CONVERGED.name, *flags), 1)

    def margins(self, fields: tuple[str, ...] | None = None) -> dict[str, Array]:
        """These margins, or all, at their worst level and leg; and last the one that is NaN for no result."""
        return self._all_margins if fields is None else self._worst((*fields, COMPUTABLE_MARGIN))

    def violation(self) -> Array:
        """How far the constraints are violated in all; zero for a feasible design, and never NaN."""
        if self.model.is_point:
            return self.points.keep(("violation",))["violation"]
        return run(self.model.chain, self.margins(), ("violation",))["violation"]

    def screening_inputs(self, names: tuple[str, ...]) -> Fields:
        """Fields from which the model's chain yields `violation` and the outputs of these results.

        For a single point nothing need have been computed yet, so a consumer can join the same loop.
        """
        if self.model.is_point:
            self._solve([RESULTS[name] for name in names])
            return self.points.fields | self._solved
        self.prepare(names)
        return {RESULTS[name].output: values for name, values in self.values(names).items()} | self.margins()

    def limits_within(self, margins: Mapping[str, Array], threshold: float) -> dict[str, Mask]:
        """Where each limit's margin is below a threshold, by name, given margins of any shape."""
        return _by_name((own.limit.name, margins[own.margin] < threshold) for own in self.model.constraints)

    def violated_limits(self, margins: Mapping[str, Array]) -> dict[str, Mask]:
        is_unknown = reduce(np.logical_or, map(np.isnan, margins.values()))
        return self.limits_within(margins, -TOLERANCE) | {NOT_COMPUTABLE.name: is_unknown}

    def warnings(self) -> dict[str, Mask]:
        """For each design, the fitted ranges that it leaves anywhere, and whether a solver failed."""
        sailed = {
            name: self.points.axes.where_sailed(mask, self.operation.is_sailed, 0.0).max(axis=0) > 0
            for name, mask in warnings_at(self.points).items()
        }
        return sailed | {NOT_CONVERGED.name: np.asarray(~self.operation.converged)}

    def merge(self, selection: Selection, part: "Results") -> "Results":
        """These results, with those of the selected designs taken from `part`."""
        added = [name for name in part.points.inputs if name not in part.operation.conditions.points.inputs]
        points = self.points.merge(selection, part.points, added)
        both = self._solved.keys() & part._solved.keys()
        solved = {name: selection.put(self._solved[name], part._solved[name]) for name in both}
        return Results(self.operation.merge(selection, part.operation, points), points, solved)

    @cached_property
    def _all_margins(self) -> dict[str, Array]:
        return self._worst(self.model.all_margins)

    def _worst(self, fields: tuple[str, ...]) -> dict[str, Array]:
        found = self.points.keep(fields)
        if self.model.is_point:
            return found
        # A leg without a result must show, where the other margins pass over it.
        computable = self.points.axes.where_sailed(found.pop(COMPUTABLE_MARGIN), self.operation.is_sailed, 1.0)
        worst = {name: self.operation.least(values) for name, values in found.items()}
        return worst | {COMPUTABLE_MARGIN: computable.min(axis=0)}

    @np.errstate(all="ignore")
    def _solve(self, results: list[Result]) -> None:
        operation = self.operation
        for origin in Origin:
            fields = {f for r in results if r.origin is origin for f in r.fields} - self._solved.keys()
            if not fields:
                continue
            if origin is Origin.TOP_SPEED:
                self._solved["top_speed"] = top_speed(operation.conditions, operation.plant)
            elif origin is Origin.STEADY_VOYAGES:
                assert operation.voyage_times is not None
                self._solved.update(steady_voyages(operation.ship, operation.voyage_times))
            elif origin is Origin.WORST_YEAR:
                self._solved.update(worst_years(operation, self._solved, fields))
            elif origin is Origin.YEARLY_USE:
                self._solved.update(yearly_use(operation, fields))

    def _fields_behind(self, results: list[Result]) -> list[str]:
        """The fields that these results need at every level and leg."""
        of_chain = [result for result in results if result.origin is Origin.CHAIN]
        if self.model.is_point:
            return [result.output for result in of_chain]
        fields = [field for result in of_chain if result.aggregate is not Aggregate.DESIGN for field in result.fields]
        return [*fields, "sailing_time"] if self.model.route else fields

    def _of_design(self, field: str) -> Array:
        """At the draught of the way out. With a gauge that is the median day's, but a bollard pull knows no gauge."""
        points = self.points.without("draught", "set_pitch")
        if self.model.gauge is not None and field != "bollard_pull":
            points = points.with_(draught=points.axes.reported(self.points["draught"]))
        return points[field]

    def _aggregate(self, result: Result, field: str) -> Array:
        points, axes, model = self.points, self.points.axes, self.model
        if result.aggregate is Aggregate.DESIGN:
            return self._of_design(field)
        if field == "speed" and model.speed_rule is SpeedRule.STATED and _is_steady(points):
            return points["stated_speed"]  # a mean would add rounding
        values = axes.full(points[field] if result.origin is Origin.CHAIN else self._solved[field])[:1]
        if result.aggregate is Aggregate.SUM:
            return axes.reported(axes.sum_of_legs(values))
        if result.aggregate is Aggregate.MEAN and values.shape[LEG] > 1:
            time = axes.full(points["sailing_time"])[:1]
            return axes.reported(axes.sum_of_legs(values * time) / axes.sum_of_legs(time))
        pick = np.min if result.aggregate is Aggregate.MIN else np.max
        return axes.reported(pick(values, axis=LEG, keepdims=True))


def results_of(operation: Operation) -> Results:
    """It computes only what the constraints read of the voyage as a whole: the mean year, and bounded totals."""
    points, solved = operation.points, {}
    if points.model.gauge is not None:
        solved = mean_year(operation)
        points = points.with_(navigable_share=solved["navigable_share"])
    bounded = [own.result.name for own in points.model.constraints if own.result and own.result.of_whole_voyage]
    if bounded:
        totals = Results(operation, points, solved).values(bounded)
        points = points.with_(**{f"total:{name}": values for name, values in totals.items()})
    return Results(operation, points, solved)
