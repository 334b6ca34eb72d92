"""Evaluates the designs of a study, given as numbers: one array for each variable."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from optiprop.compiled.engine import Array, run
from optiprop.powering.results import EMISSIONS, RESULTS
from optiprop.sailing.case import Case
from optiprop.sailing.description import describe
from optiprop.sailing.effort import points_per_design
from optiprop.sailing.evaluation import Evaluation
from optiprop.sailing.wiring import wiring_of
from optiprop.search.columns import as_bits, as_frame, as_table, joined_names
from optiprop.search.front import as_compared
from optiprop.search.workers import Answer, on_threads
from optiprop.study.cases import as_fields
from optiprop.study.schema.engine import Engine
from optiprop.study.study import Study
from optiprop.study.variables import Variable

# Operating points in one batch: enough to hide Python's overhead, and few enough to spare memory.
_POINTS_IN_A_BATCH = 2**18
# On a long route a batch grows, so that its designs still share their stages.
_DESIGNS_IN_A_BATCH, _MOST_POINTS = 4096, 2**20
# A limit binds a design that leaves less than this share of it unused.
BINDING_MARGIN = 0.02


def choice_count(study: Study) -> int:
    return sum(variable.is_choice for variable in study.variables)


def batch_size(case: Case) -> int:
    points = points_per_design(case)
    return max(_POINTS_IN_A_BATCH // points, min(_DESIGNS_IN_A_BATCH, _MOST_POINTS // points), 1)


def _fields(study: Study, case: Case, numbers: Sequence[Any]) -> dict[str, Any]:
    return as_fields(
        case, {v.field: values for v, values in zip(study.variables, numbers, strict=True) if not v.is_choice}
    )


def evaluate_alike(study: Study, numbers: Sequence[Any]) -> Evaluation:
    """Evaluate designs that share their choices. The arrays broadcast against each other."""
    case = study.case(tuple(int(np.ravel(values)[0]) for values in numbers[: choice_count(study)]))
    return Evaluation(case, _fields(study, case, numbers))


def describe_design(study: Study, numbers: Sequence[float]) -> dict[str, Any]:
    """One design in full, with its variables first."""
    case = study.case(tuple(int(number) for number in numbers[: choice_count(study)]))
    described = describe(case, _fields(study, case, [float(number) for number in numbers]))
    own = {
        v.column: column_values(v, np.array([number])).tolist()[0]
        for v, number in zip(study.variables, numbers, strict=True)
    }
    return own | described


def column_values(variable: Variable, numbers: Any) -> Any:
    """A variable's numbers as they stand in a table."""
    if not variable.is_choice:
        return numbers * variable.column_scale
    written = [variable.entry.write(value) for value in variable.values or ()]
    return np.array(written if len(set(map(type, written))) == 1 else list(map(str, written)))[np.asarray(numbers, int)]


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
    results = set(wiring_of(case).results)
    for k, variable in enumerate(study.variables):
        if variable.name in ("engine.drive", "propeller.controllable_pitch"):  # these have results of their own
            results.update(*(wiring_of(study.case((*[0] * k, at))).results for at in range(variable.size)))
    return tuple(name for name, result in RESULTS.items() if name in results and (name in named or not result.detail))


def columns_of(
    study: Study, numbers: Sequence[Any], evaluation: Evaluation, with_binding: bool = False
) -> tuple[dict[str, Any], tuple[int, ...]]:
    """The columns of these designs' table, and the shape to which they broadcast."""
    names = result_columns(study)
    available = [name for name in names if name in evaluation.wiring.results]
    evaluation.prepare(available, (flag.field for flag in evaluation.wiring.flags))
    values = {v.column: column_values(v, array) for v, array in zip(study.variables, numbers, strict=True)}
    values |= dict.fromkeys(names, np.nan) | evaluation.results(available)
    margins = evaluation.margins()
    broken = evaluation.broken(margins)
    values["feasible"] = as_bits(broken) == 0
    columns: dict[str, Any] = {name: np.asarray(array) for name, array in values.items()}
    columns |= {"violations": joined_names(broken), "warnings": joined_names(evaluation.flags())}
    if evaluation.case.is_point and (causes := evaluation.speed_causes()):
        columns["speed_limited_by"] = joined_names(causes)
    if with_binding:
        columns["binding"] = joined_names(evaluation.within(margins, BINDING_MARGIN))
    return columns, np.broadcast_shapes((1,), *map(np.shape, numbers))


def _in_batches(study: Study, numbers: Array, job: Callable[[Any, Evaluation], Answer], threads: int) -> list[Answer]:
    """Evaluate the designs [variable, design] in batches that share their choices; a job gets each batch's rows."""
    count, choices = numbers.shape[1], choice_count(study)
    if count * points_per_design(study.case()) < _POINTS_IN_A_BATCH // 4:
        threads = 1  # a small batch is mostly Python, which threads only slow down
    size = min(batch_size(study.case()), math.ceil(count / threads))
    batches: list[Any] = [slice(start, start + size) for start in range(0, count, size)]
    if choices:
        # Not np.ravel_multi_index, which takes no more choices than an array may have axes.
        combination = np.zeros(count, int)
        for variable, positions in zip(study.variables[:choices], numbers, strict=False):
            combination = combination * variable.size + positions.astype(int)
        order = np.argsort(combination, kind="stable")
        groups = np.split(order, np.flatnonzero(np.diff(combination[order])) + 1)
        batches = [group[start : start + size] for group in groups for start in range(0, len(group), size)]
    return list(on_threads(lambda rows: job(rows, evaluate_alike(study, list(numbers[:, rows]))), batches, threads))


def table_of(study: Study, numbers: Array, threads: int = 1) -> Any:
    """A DataFrame of scattered designs [variable, design], in their order."""
    import pyarrow as pa

    places = np.arange(numbers.shape[1])

    def job(rows: Any, evaluation: Evaluation) -> tuple[Any, Any]:
        return places[rows], as_table(*columns_of(study, list(numbers[:, rows]), evaluation, with_binding=True))

    rows, tables = zip(*_in_batches(study, numbers, job, threads), strict=True)
    return as_frame(pa.concat_tables(tables).take(np.argsort(np.concatenate(rows))))


def score(study: Study, numbers: Array, threads: int = 1) -> tuple[Array, Array]:
    """The objectives [design, objective], all to be minimised, and the excess of scattered designs.

    The excess is zero for a feasible design whose objectives are finite, and is never NaN.
    """
    objectives, excess = np.empty((len(study.objectives), numbers.shape[1])), np.empty(numbers.shape[1])

    def job(rows: Any, evaluation: Evaluation) -> None:
        chain, known, outputs = evaluation.screening(tuple(objective.result for objective in study.objectives))
        found = run(chain, known, (*outputs, "excess"))
        for k, objective in enumerate(study.objectives):
            objectives[k, rows] = objective.sign * as_compared(found[outputs[k]])
        excess[rows] = found["excess"] + ~np.isfinite(objectives[:, rows]).all(axis=0)

    _in_batches(study, numbers, job, threads)
    return objectives.T, excess
