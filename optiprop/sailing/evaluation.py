"""Evaluates a batch of designs of one case: the single way in for a point, a sweep and a search."""

from collections.abc import Iterable, Mapping
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from optiprop.compiled.engine import Array, Fields, run
from optiprop.compiled.stages import Chain
from optiprop.physics.water import GRAVITY, water_properties
from optiprop.powering.kernels.margins import TOLERANCE
from optiprop.powering.limits import COMPUTABLE, NOT_COMPUTABLE
from optiprop.powering.results import RESULTS, SPEED_PLAN, Result
from optiprop.sailing import daily_loading, sizing, timetable, yearly_figures
from optiprop.sailing.batch import Batch
from optiprop.sailing.case import BUILT, Case
from optiprop.sailing.highest_speed import CAUSES
from optiprop.sailing.legs import with_draughts, with_legs
from optiprop.sailing.speed_rule import speed_is_free
from optiprop.sailing.wiring import wiring_of

Mask = NDArray[np.bool_]
_ROOT_STEPS = 12


def start_batch(case: Case, variables: Fields) -> Batch:
    """The designs as given, with the water's properties and the route's legs filled in."""
    known = {**case.values, **variables}
    batch = Batch(
        case,
        wiring_of(case),
        water_properties(case.water, known["temperature"]) | known,
        max(map(np.ndim, variables.values()), default=0),
    )
    return batch if case.route is None else with_legs(batch, case.route)


def points_per_design(case: Case) -> int:
    """How many operating points of one design are held in memory at once."""
    legs = 1 if case.route is None else len(case.route.sailed_names)
    days = 1 if case.gauge is None else daily_loading.DAYS_SAMPLED
    return legs * days * (timetable.SAMPLES if case.states("arrival_time") else 1)


def effort_per_design(case: Case) -> int:
    """Roughly how many operating points are computed for one design. It sizes chunks and searches."""
    effort = points_per_design(case)
    solves_speed = case.gauge is not None or case.states("stated_power") or case.states("arrival_time")
    if solves_speed:
        effort *= 4 if case.states("arrival_time") else _ROOT_STEPS
        effort *= 2 if not case.states("gear_ratio") and case.states("rated_revolutions") else 1
    effort += _ROOT_STEPS if case.states("min_trial_speed") else 0
    effort *= 1 if case.states("area_ratio") else sizing.COST_OF_AREA
    return effort * (1 if case.states("pitch_ratio") else sizing.COST_OF_PITCH)


class Evaluation:
    """The results of a batch, computed when first asked for.

    `variables` are arrays by field name that broadcast against each other: the axes of a grid, or
    columns of scattered designs. Results broadcast in the same way.
    """

    @np.errstate(all="ignore")
    def __init__(self, case: Case, variables: Fields) -> None:
        batch = start_batch(case, variables)
        if case.gauge is not None:
            batch = daily_loading.with_days(batch, case.gauge)
        elif case.route is not None:
            batch = with_draughts(batch)
        batch = sizing.size_and_sail(batch)
        if case.gauge is not None:
            batch = yearly_figures.with_years(batch, case.gauge)
        self.case, self.wiring, self.batch = case, batch.wiring, batch
        self._found: dict[str, Array] = {}
        self._comparisons_for(bound.result for bound in case.bounds)
        if not case.is_point:
            totals = self.results(bound.result for bound in case.bounds)
            self.batch = self.batch.with_(**{f"total:{name}": values for name, values in totals.items()})

    def _comparisons_for(self, names: Iterable[str]) -> None:
        if SPEED_PLAN[0].field not in self.batch.known and any(RESULTS[name] in SPEED_PLAN for name in names):
            self.batch = timetable.with_comparisons(self.batch)

    def points(self, fields: Iterable[str]) -> dict[str, Array]:
        """Fields at every day and leg. They are kept, so asking for many at once saves work later."""
        found = self.batch.get_all(tuple(fields), **self._found)
        self._found |= found
        return found

    def _fields_behind(self, results: Iterable[Result]) -> list[str]:
        """The fields that these results need at every day and leg."""
        if self.case.is_point:
            return [result.output for result in results]
        fields = [field for result in results if result.fold != "design" for field in result.parts]
        return [*fields, "sailing_time"] if self.case.route else fields

    def prepare(self, names: Iterable[str], more: Iterable[str] = ()) -> None:
        """Compute in one pass the margins, `more` fields and what these results need."""
        results = [RESULTS[name] for name in names if RESULTS[name] not in SPEED_PLAN]
        self.points([*self._fields_behind(results), *self.margin_fields(), *more])

    def _folded(self, result: Result, field: str) -> Any:
        batch = self.batch
        if result.fold == "design":
            inputs = {name: batch.known[name] for name in (*self.case.values, *BUILT, "density") if name in batch.known}
            return run(self.wiring.chain, inputs, (field,))[field]
        if field == "speed" and not self.case.states("stated_power") and not self.case.states("arrival_time"):
            return batch.known["stated_speed"]
        values = batch.padded(self._found[field])[:1]
        if result.fold == "sum":
            return batch.sum_of_legs(values)[0, 0]
        if result.fold == "mean" and values.shape[1] > 1:
            time = batch.padded(self._found["sailing_time"])[:1]
            return (batch.sum_of_legs(values * time) / batch.sum_of_legs(time))[0, 0]
        return (np.min if result.fold == "min" else np.max)(values[0], axis=0)

    @np.errstate(all="ignore")
    def results(self, names: Iterable[str]) -> dict[str, Array]:
        """Results by their public names and in their units."""
        wanted = [RESULTS[name] for name in names]
        self._comparisons_for(result.name for result in wanted)
        found = self.points(self._fields_behind(wanted))
        if not self.case.is_point:
            parts = {field: result for result in wanted for field in result.parts}
            folded = {field: self._folded(result, field) for field, result in parts.items()}
            found = run(self.wiring.chain, folded, (result.output for result in wanted))
        return {result.name: found[result.output] for result in wanted}

    def margin_fields(self) -> tuple[str, ...]:
        return (*(limit.margin for limit in self.wiring.limits), *COMPUTABLE.outputs)

    def margins(self) -> dict[str, Array]:
        """Each margin field at its worst day and leg. The last is NaN where any of them has no result."""
        found = self.points(self.margin_fields())
        if self.case.is_point:
            return found
        worst = {name: self.batch.least(values) for name, values in found.items()}
        (computable,) = COMPUTABLE.outputs
        return worst | {computable: self.batch.on_sailed_days(found[computable], 1.0).min(axis=0)}

    def screening(self, names: tuple[str, ...]) -> tuple[Chain, Fields, tuple[str, ...]]:
        """A chain and known fields that yield `excess` and these results, and the results' fields.

        For a single point nothing has been computed yet, so a consumer can join the same loop.
        """
        outputs = tuple(RESULTS[name].output for name in names)
        if self.case.is_point:
            return self.wiring.chain, self.batch.known, outputs
        self.prepare(names)
        known = dict(zip(outputs, self.results(names).values(), strict=True))
        return self.wiring.chain, known | self.margins(), outputs

    def excess(self) -> Array:
        """How far the limits are broken in all; zero for a feasible design, and never NaN."""
        return run(self.wiring.chain, self.margins(), ("excess",))["excess"]

    def within(self, margins: Mapping[str, Array], threshold: float) -> dict[str, Mask]:
        """Where each limit's margin is below a threshold, by name, given margins of any shape."""
        found: dict[str, Any] = {}
        for limit in self.wiring.limits:
            found[limit.name] = found.get(limit.name, False) | (margins[limit.margin] < threshold)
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
            raised[flag.name] = (
                raised.get(flag.name, False) | (fields[flag.field] < flag.low) | (fields[flag.field] > flag.high)
            )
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
        causes = {**CAUSES, "tip_speed": "tip_speed", "cavitation": "cavitation"} if planned else CAUSES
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
