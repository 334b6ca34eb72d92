"""Evaluates the designs of a study, given as numbers: one array for each variable."""

import math
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from optiprop.compiled.engine import Array, Fields, Values, run
from optiprop.compiled.stages import Chain
from optiprop.evaluation.description import describe
from optiprop.evaluation.steps import evaluate_case
from optiprop.monitoring import stop_if_cancelled
from optiprop.powering.results import EMISSIONS, RESULTS
from optiprop.search.front import as_compared
from optiprop.search.workers import Answer, on_threads
from optiprop.storage.columns import as_frame, as_table, joined_names
from optiprop.study.schema.engine import Engine
from optiprop.study.study import Objective, Study
from optiprop.voyage.conditions import points_per_design
from optiprop.voyage.model import Model
from optiprop.voyage.results import Marks, Results
from optiprop.voyage.speed.causes import speed_causes

if TYPE_CHECKING:
    import pandas as pd

# Operating points in one batch: enough to hide Python's overhead, and few enough to spare memory.
_POINTS_IN_A_BATCH = 2**18
# On a long route a batch grows, so that its designs still share their stages.
_DESIGNS_IN_A_BATCH, _MOST_POINTS = 4096, 2**20
# A limit binds a design that leaves less than this share of it unused.
BINDING_MARGIN = 0.02


def choice_count(study: Study) -> int:
    return sum(variable.is_choice for variable in study.variables)


def batch_size(model: Model) -> int:
    points = points_per_design(model)
    return max(_POINTS_IN_A_BATCH // points, min(_DESIGNS_IN_A_BATCH, _MOST_POINTS // points), 1)


def evaluate_alike(study: Study, numbers: Sequence[Values], repairs_late: bool = True) -> Results:
    """Evaluate designs that share their choices. The arrays broadcast against each other."""
    return evaluate_case(study.case_of(numbers), repairs_late)


def describe_design(study: Study, numbers: Sequence[float]) -> dict[str, Any]:
    """One design in full, with its variables first."""
    own = {
        v.column: v.column_values(np.array([number])).tolist()[0]
        for v, number in zip(study.variables, numbers, strict=True)
    }
    return own | describe(study.case_of([float(number) for number in numbers]))


def result_columns(study: Study) -> tuple[str, ...]:
    """The results in a study's tables: the main ones, and any that it names."""
    named = (
        {o.result for o in study.objectives} | {b.result for b in study.bounds} | {v.column for v in study.variables}
    )
    case = study.case()
    if not case.states("beam") or not case.states("design_block"):
        named |= {"beam_m", "block_coefficient"}
    if any(
        study.values_of(f"engine.{key}") != (Engine.model_fields[key].default,) for key in ("fuel", "stage", "drive")
    ):
        named |= {result.name for result in EMISSIONS}
    offered = {name for model in study.models() for name in model.results}
    return tuple(name for name, result in RESULTS.items() if name in offered and (name in named or not result.detail))


def columns_of(
    study: Study, numbers: Sequence[Any], results: Results, names: Sequence[str], with_binding: bool = False
) -> tuple[dict[str, Any], tuple[int, ...]]:
    """The columns of these designs' table, and the shape to which they broadcast."""
    available = [name for name in names if name in results.model.results]
    if with_binding:
        results.prepare(available, with_flags=True)
    violations, warnings = results.status(available)
    values: dict[str, Any] = {
        v.column: v.column_values(array) for v, array in zip(study.variables, numbers, strict=True)
    }
    values |= dict.fromkeys(names, np.nan) | results.values(available) | {"feasible": violations.bits == 0}
    columns: dict[str, Any] = {name: np.asarray(array) for name, array in values.items()}
    columns |= {"violations": joined_names(violations), "warnings": joined_names(warnings)}
    if results.model.is_point and (causes := speed_causes(results.points)):
        columns["speed_limited_by"] = joined_names(Marks.of(causes))
    if with_binding:
        columns["binding"] = joined_names(Marks.of(results.limits_within(results.margins(), BINDING_MARGIN)))
    return columns, np.broadcast_shapes((1,), *map(np.shape, numbers))


def groups_of_choices(positions: Array) -> list[NDArray[np.intp]]:
    """The rows of the designs that share their choices, from the positions [choice, design] in the choices' lists."""
    if not len(positions):
        return [np.arange(positions.shape[1])]
    order = np.lexsort(positions[::-1])
    return np.split(order, np.flatnonzero(np.diff(positions[:, order]).any(axis=0)) + 1)


def in_batches(
    study: Study,
    numbers: Array | Sequence[Array],
    count: int,
    job: Callable[[Any, Results], Answer],
    threads: int,
    on_batch: Callable[[int], None] = lambda done: None,
    repairs_late: bool = True,
) -> list[Answer]:
    """Evaluate `count` designs [variable, design] in batches that share their choices.

    A job gets each batch's rows and results, and `on_batch` the number of designs done.
    """
    choices, model = choice_count(study), study.model()
    if count * points_per_design(model) < _POINTS_IN_A_BATCH // 4:
        threads = 1  # a small batch is mostly Python, which threads only slow down
    size = min(batch_size(model), math.ceil(count / threads))
    batches: list[Any] = [slice(start, start + size) for start in range(0, count, size)]
    if choices:
        groups = groups_of_choices(np.array(numbers[:choices]))
        batches = [group[start : start + size] for group in groups for start in range(0, len(group), size)]

    def run_batch(rows: Any) -> tuple[int, Answer]:
        stop_if_cancelled()
        designs = len(range(count)[rows]) if isinstance(rows, slice) else len(rows)
        return designs, job(rows, evaluate_alike(study, [own[rows] for own in numbers], repairs_late))

    answers, done = [], 0
    for designs, answer in on_threads(run_batch, batches, threads):
        answers.append(answer)
        on_batch(done := done + designs)
    return answers


def table_of(study: Study, numbers: Array, threads: int = 1) -> "pd.DataFrame":
    """Scattered designs [variable, design] in their order, as a front shows them."""
    import pyarrow as pa

    places, names = np.arange(numbers.shape[1]), result_columns(study)

    def job(rows: Any, results: Results) -> tuple[Any, Any]:
        columns, _ = columns_of(study, list(numbers[:, rows]), results, names, with_binding=True)
        return places[rows], as_table(columns, places[rows].shape)

    rows, tables = zip(*in_batches(study, numbers, numbers.shape[1], job, threads), strict=True)
    table = pa.concat_tables(tables, promote_options="default")
    return as_frame(table.take(np.argsort(np.concatenate(rows))) if choice_count(study) else table)


def as_written_objectives(study: Study) -> Array:
    """Those of the design as written, all to be minimised; NaN for one that it does not have."""
    results = evaluate_case(study.case_as_written())
    found = results.values(own.result for own in study.objectives if own.result in results.model.results)
    return np.array(
        [own.sign * as_compared(found.get(own.result, np.array(np.nan))).item() for own in study.objectives]
    )


def screening_chain(results: Results, objectives: Sequence[Objective]) -> tuple[Chain, Fields, tuple[str, ...]]:
    """A chain and its inputs that yield `violation` and the objectives, and the objectives' fields."""
    names = tuple(objective.result for objective in objectives)
    return results.model.chain, results.screening_inputs(names), tuple(RESULTS[name].output for name in names)


def score(study: Study, numbers: Array, threads: int = 1, repairs_late: bool = True) -> tuple[Array, Array]:
    """The objectives [design, objective], all to be minimised, and the excess of scattered designs.

    The excess is zero for a feasible design whose objectives are finite, and is never NaN.
    """
    objectives, excess = np.empty((len(study.objectives), numbers.shape[1])), np.empty(numbers.shape[1])

    def job(rows: Any, results: Results) -> None:
        chain, known, outputs = screening_chain(results, study.objectives)
        found = run(chain, known, (*outputs, "violation"))
        for k, objective in enumerate(study.objectives):
            objectives[k, rows] = objective.sign * as_compared(found[outputs[k]])
        excess[rows] = found["violation"] + ~np.isfinite(objectives[:, rows]).all(axis=0)

    in_batches(study, numbers, numbers.shape[1], job, threads, repairs_late=repairs_late)
    return objectives.T, excess
