"""The runners-up of a search: the best design that each other choice allows, found by a short search of its own."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from optiprop.advice.design_space import short_search
from optiprop.compiled.engine import Array
from optiprop.powering.limit import Bound
from optiprop.search.archive import numbers_at
from optiprop.search.designs import table_of
from optiprop.search.findings import Findings
from optiprop.study.study import Study
from optiprop.study.variables import Variable

# A range has a runner-up on each side of the best, at this share of its width.
_APART = 0.1
_MOST_OF_A_VARIABLE = 4
# A runner-up may give up this share of another objective, or it would have to hit the best design's value exactly.
_SLACK = 1e-3


@dataclass(frozen=True)
class RunnerUp:
    """`row` is as in front.csv, and `loss` the share by which the first objective is worse than the best design's."""

    variable: Variable
    study: Study
    row: Mapping[str, Any]
    loss: float


def _other_numbers(variable: Variable, own: float) -> Array:
    grid = variable.grid()
    if variable.values is None:
        grid = np.clip(own + _APART * np.ptp(grid) * np.array([-1, 1]), grid.min(), grid.max())
    others = grid[np.abs(grid - own) > 0.01 * np.ptp(variable.grid())]
    return np.asarray(others[np.argsort(np.abs(others - own), kind="stable")[:_MOST_OF_A_VARIABLE]])


def _with_one_objective(findings: Findings, row: int) -> Study:
    """The other objectives are held at the best design's values. A sweep's runners-up stay on its grid."""
    study = findings.study
    first, *others = study.objectives
    held = {
        Bound(own.result, not own.maximise): own.sign * (value + _SLACK * abs(value))
        for own, value in zip(others, map(float, findings.objectives[row, 1:]), strict=True)
    }
    stricter = {
        bound: (min if bound.is_maximum else max)(value, study.bounds.get(bound, value))
        for bound, value in held.items()
    }
    variables = [
        replace(own, values=tuple(own.grid().tolist())) if own.values is None and findings.is_grid else own
        for own in study.variables
    ]
    return replace(study, objectives=(first,), bounds={**study.bounds, **stricter}).with_variables(tuple(variables))


def runners_up(findings: Findings, row: int, variable: Variable) -> Iterator[RunnerUp]:
    """For the design in this row of the front, and other values of one variable."""
    study, place = _with_one_objective(findings, row), findings.study.variables.index(variable)
    best, least = findings.numbers[:, row], findings.objectives[row, 0]
    (objective,) = study.objectives
    varied = study.variables[place] if variable.values is not None else variable
    others = _other_numbers(varied, best[place])
    if findings.is_grid and variable.values is None:
        grid = variable.grid()
        others = np.setdiff1d(grid[np.abs(grid - others[:, None]).argmin(axis=1)], best[place])
    for number in others:
        numbers = best.copy()
        numbers[place] = number
        if len(study.variables) > 1:
            archive = short_search(study, {study.variables[place]: varied.value_of(number)}, np.delete(best, place))
            shares = archive.shares[:1] if len(archive.shares) else archive.nearest[None]
            numbers = np.insert(numbers_at(archive.study, shares)[:, 0], place, number)
        (found,) = table_of(study, numbers[:, None]).to_dict("records")
        loss = (objective.sign * found[objective.result] - least) / (abs(least) or 1.0)
        yield RunnerUp(variable, findings.study.at_design(numbers), {str(k): v for k, v in found.items()}, loss)
