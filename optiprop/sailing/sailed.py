"""From the fields of a sailed batch to its results, margins and flags."""

import operator
from collections.abc import Iterable, Mapping
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from optiprop.compiled.engine import Array, Fields, run
from optiprop.compiled.stages import Chain
from optiprop.physics.water import GRAVITY
from optiprop.powering.kernels.margins import TOLERANCE
from optiprop.powering.limits import COMPUTABLE, NOT_COMPUTABLE
from optiprop.powering.results import PER_CARGO, RESULTS, SPEED_PLAN, YEARLY, Result
from optiprop.sailing import timetable, yearly_figures
from optiprop.sailing.batch import Batch
from optiprop.sailing.case import BUILT
from optiprop.sailing.design_point import top_speed
from optiprop.sailing.highest_speed import CAUSES, OF_THE_BLADES
from optiprop.sailing.speed_rule import speed_is_free
from optiprop.sailing.yearly_use import with_yearly_use

Mask = NDArray[np.bool_]


def _raise_where(masks: dict[str, Any], name: str, mask: Any) -> None:
    masks[name] = masks[name] | mask if name in masks else mask


class Sailed:
    """The results of a batch that has been sailed, computed when first asked for."""

    def __init__(self, batch: Batch) -> None:
        case = batch.case
        if case.gauge is not None:
            batch = yearly_figures.with_mean_year(batch, case.gauge)
        self.case, self.wiring, self.batch = case, batch.wiring, batch
        # The worst margins are kept for as long as the very arrays that they come from.
        self._folded_from: tuple[Any, ...] = ()
        self._worst_margins: dict[str, Array] = {}
        self._solve_for(bound.result for bound in case.bounds)
        if not case.is_point:
            totals = self.results(bound.result for bound in case.bounds)
            self.batch = self.batch.with_(**{f"total:{name}": values for name, values in totals.items()})

    @np.errstate(all="ignore")
    def _solve_for(self, names: Iterable[str]) -> None:
        """Run the solvers that only these results need."""
        results = [RESULTS[name] for name in names]
        if SPEED_PLAN[0].field not in self.batch.known and any(result in SPEED_PLAN for result in results):
            self.batch = timetable.with_comparisons(self.batch)
        worst = {result.field for result in results if result.field.startswith("worst_")} - self.batch.known.keys()
        if worst and self.case.gauge is not None:
            self.batch = yearly_figures.with_worst_years(self.batch, self.case.gauge, worst)
        yearly = (result for result in results if result in YEARLY or result.field in PER_CARGO)
        if lacking := [field for result in yearly for field in result.parts if field not in self.batch.known]:
            self.batch = with_yearly_use(self.batch, lacking)
        if "top_speed" not in self.batch.known and any(result.field == "top_speed" for result in results):
            self.batch = self.batch.with_(top_speed=top_speed(self.batch))

    def points(self, fields: Iterable[str]) -> dict[str, Array]:
        """Fields at every day and leg. They are kept, so asking for many at once saves work later."""
        names = tuple(fields)
        self.batch = self.batch.keeping(names)
        fields = self.batch.fields
        return {name: np.asarray(fields[name], float) for name in names}

    def _fields_behind(self, results: Iterable[Result]) -> list[str]:
        """The fields that these results need at every day and leg."""
        if self.case.is_point:
            return [result.output for result in results]
        fields = [field for result in results if result.fold != "design" for field in result.parts]
        return [*fields, "sailing_time"] if self.case.route else fields

    def prepare(self, names: Iterable[str], more: Iterable[str] = ()) -> None:
        """Compute in one pass the margins, `more` fields and what these results need."""
        results = [RESULTS[name] for name in names]
        self._solve_for(result.name for result in results)
        self.points([*self._fields_behind(results), *self.margin_fields(), *more])

    def _folded(self, result: Result, field: str) -> Any:
        batch = self.batch
        if result.fold == "design":
            inputs = {
                name: batch.known[name]
                for name in (*self.case.values, *BUILT, "density", "longest_energy", "battery_aboard")
                if name in batch.known
            }
            if self.case.gauge is not None and field != "bollard_pull":
                inputs["draught"] = batch.padded(batch.known["draught"])[0, 0]
            return run(self.wiring.chain, inputs, (field,))[field]
        if field == "speed" and not self.case.states("stated_power") and not self.case.states("arrival_time"):
            return batch.known["stated_speed"]
        values = batch.padded(batch.get(field))[:1]
        if result.fold == "sum":
            return batch.sum_of_legs(values)[0, 0]
        if result.fold == "mean" and values.shape[1] > 1:
            time = batch.padded(batch.get("sailing_time"))[:1]
            return (batch.sum_of_legs(values * time) / batch.sum_of_legs(time))[0, 0]
        return (np.min if result.fold == "min" else np.max)(values[0], axis=0)

    @np.errstate(all="ignore")
    def results(self, names: Iterable[str]) -> dict[str, Array]:
        """Results by their public names and in their units."""
        wanted = [RESULTS[name] for name in names]
        self._solve_for(result.name for result in wanted)
        found = self.points(self._fields_behind(wanted))
        if not self.case.is_point:
            parts = {field: result for result in wanted for field in result.parts}
            folded = {field: self._folded(result, field) for field, result in parts.items()}
            found = run(self.wiring.chain, folded, (result.output for result in wanted))
        return {result.name: found[result.output] for result in wanted}

    def margin_fields(self) -> tuple[str, ...]:
        return (*(limit.margin for limit in self.wiring.limits), *COMPUTABLE.outputs)

    def margins(self, of_limits: tuple[str, ...] | None = None) -> dict[str, Array]:
        """The limits' margin fields, or these, at their worst day and leg; then one that is NaN for no result."""
        found = self.points(self.margin_fields() if of_limits is None else (*of_limits, *COMPUTABLE.outputs))
        if self.case.is_point:
            return found
        folded = (*found.values(), self.batch.known.get("sails"))
        if len(folded) != len(self._folded_from) or any(map(operator.is_not, folded, self._folded_from)):
            (computable,) = COMPUTABLE.outputs
            worst = {name: self.batch.least(values) for name, values in found.items() if name != computable}
            worst[computable] = self.batch.on_sailed_days(found[computable], 1.0).min(axis=0)
            self._folded_from, self._worst_margins = folded, worst
        return dict(self._worst_margins)

    def screening(self, names: tuple[str, ...]) -> tuple[Chain, Fields, tuple[str, ...]]:
        """A chain and known fields that yield `excess` and these results, and the results' fields.

        For a single point nothing has been computed yet, so a consumer can join the same loop.
        """
        outputs = tuple(RESULTS[name].output for name in names)
        if self.case.is_point:
            self._solve_for(names)
            return self.wiring.chain, self.batch.fields, outputs
        self.prepare(names)
        known = dict(zip(outputs, self.results(names).values(), strict=True))
        return self.wiring.chain, known | self.margins(), outputs

    def excess(self) -> Array:
        """How far the limits are broken in all; zero for a feasible design, and never NaN."""
        if self.case.is_point:
            return self.points(("excess",))["excess"]
        return run(self.wiring.chain, self.margins(), ("excess",))["excess"]

    def within(self, margins: Mapping[str, Array], threshold: float) -> dict[str, Mask]:
        """Where each limit's margin is below a threshold, by name, given margins of any shape."""
        found: dict[str, Any] = {}
        for limit in self.wiring.limits:
            _raise_where(found, limit.name, margins[limit.margin] < threshold)
        return found

    def broken(self, margins: Mapping[str, Array]) -> dict[str, Mask]:
        return self.within(margins, -TOLERANCE) | {
            NOT_COMPUTABLE: reduce(np.logical_or, map(np.isnan, margins.values()))
        }

    def flags_at_points(self) -> dict[str, Mask]:
        """Where each fitted range is left, by name, at every day and leg."""
        fields = self.points(flag.field for flag in self.wiring.flags)
        raised: dict[str, Any] = {}
        for flag in self.wiring.flags:
            _raise_where(raised, flag.name, (fields[flag.field] < flag.low) | (fields[flag.field] > flag.high))
        return raised

    def flags(self) -> dict[str, Mask]:
        return {
            name: self.batch.on_sailed_days(raised, 0.0).max(axis=0) > 0
            for name, raised in self.flags_at_points().items()
        }

    def speed_causes(self) -> dict[str, Mask] | None:
        """Where each cause sets the speed, at every day and leg; None if the speed is simply as stated."""
        batch = self.batch
        planned = "arrival_time" in batch.known
        if not (planned or speed_is_free(batch) or self.case.route is not None):
            return None
        causes = CAUSES | {name: name for name in OF_THE_BLADES} if planned else CAUSES
        if not (planned or speed_is_free(batch)):
            causes = {"speed_limit": "speed_limit"}
        fields = self.points((*self.margin_fields(), "speed", "depth_froude"))
        speed = fields["speed"]
        signs: list[tuple[str, Any]] = [(NOT_COMPUTABLE, np.isnan(speed))]
        signs += [
            (cause, fields[field] < 1e-7) for name, cause in causes.items() for field in self.wiring.margins(name)
        ]
        signs += [
            ("stated_speed", speed >= batch.known["stated_speed"]),
            ("critical_speed", fields["depth_froude"] > 1 - 1e-7),
            ("end_of_method", speed**2 > (1 - 1e-7) * GRAVITY * batch.known["length"]),
            (NOT_COMPUTABLE, np.isnan(fields[COMPUTABLE.outputs[0]])),
            ("timetable" if planned else "min_speed", np.True_),
        ]
        found: dict[str, Any] = {}
        unexplained: Any = np.True_
        for cause, sign in signs:
            found[cause], unexplained = found.get(cause, False) | (unexplained & sign), unexplained & ~sign
        return found
