"""A study as a pymoo Problem, for a user's own algorithm."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike
from pymoo.core.problem import Problem

from optiprop.compiled.cores import available_threads
from optiprop.compiled.engine import Array
from optiprop.powering.kernels.margins import TOLERANCE
from optiprop.powering.limits import NOT_COMPUTABLE
from optiprop.search.designs import in_batches
from optiprop.search.genetic import UNUSABLE
from optiprop.search.optimise import require_question
from optiprop.study.study import Study
from optiprop.study.variables import Variable
from optiprop.voyage.results import Results

if TYPE_CHECKING:
    import pandas as pd


def _ends(variable: Variable) -> tuple[float, float]:
    if variable.values is not None:
        return 0.0, float(variable.size)
    return variable.low * variable.column_scale, variable.high * variable.column_scale


class StudyProblem(Problem):  # type: ignore[misc]
    """What `Evaluator.problem` returns.

    Attributes
    ----------
    variable_names, objective_names, constraint_names : tuple of str
        What the columns of ``X``, ``F`` and ``G`` stand for.
    """

    def __init__(self, study: Study) -> None:
        require_question(study)
        self._study = study
        self.variable_names = tuple(variable.name for variable in study.variables)
        self.objective_names = tuple(objective.result for objective in study.objectives)
        limits = (own.limit.name for model in study.models() for own in model.constraints)
        self.constraint_names = (*dict.fromkeys(limits), NOT_COMPUTABLE.name)
        low, high = np.transpose([_ends(variable) for variable in study.variables])
        super().__init__(
            n_var=len(low), n_obj=len(study.objectives), n_ieq_constr=len(self.constraint_names), xl=low, xu=high
        )

    def values(self, x: ArrayLike) -> "pd.DataFrame":
        """The designs at some points, in the form that `Evaluator.evaluate` takes.

        Parameters
        ----------
        x : array
            One point, or one in each row, such as the ``X`` of pymoo's result.

        Returns
        -------
        DataFrame
            A column for each variable, by its dotted path.
        """
        import pandas as pd

        numbers = self._numbers(np.atleast_2d(np.asarray(x, float)))
        variables = self._study.variables
        return pd.DataFrame({own.name: own.column_values(row) for own, row in zip(variables, numbers, strict=True)})

    def _numbers(self, x: Array) -> Array:
        return np.array(
            [
                column / own.column_scale if own.values is None else own.grid().take(column.astype(int), mode="clip")
                for own, column in zip(self._study.variables, x.T, strict=True)
            ]
        )

    def _evaluate(self, x: Array, out: dict[str, Any], *args: Any, **kwargs: Any) -> None:
        objectives, constraints = np.empty((len(x), self.n_obj)), np.full((len(x), self.n_ieq_constr), -np.inf)

        def fill(rows: Any, results: Results) -> None:
            results.prepare(self.objective_names)
            found, margins = results.values(self.objective_names), results.margins()
            for k, objective in enumerate(self._study.objectives):
                objectives[rows, k] = objective.sign * found[objective.result]
            for own in results.model.constraints:
                k = self.constraint_names.index(own.limit.name)
                constraints[rows, k] = np.fmax(constraints[rows, k], -TOLERANCE - margins[own.margin])
            is_unknown = results.violated_limits(margins)[NOT_COMPUTABLE.name] | ~np.isfinite(objectives[rows]).all(
                axis=1
            )
            constraints[rows, -1] = np.where(is_unknown, 1.0, -1.0)

        in_batches(self._study, self._numbers(np.asarray(x, float)), len(x), fill, available_threads())
        # A limit that does not apply to a design is satisfied.
        out["F"] = np.where(np.isfinite(objectives), objectives, UNUSABLE)
        out["G"] = np.nan_to_num(constraints, neginf=-1.0, posinf=UNUSABLE)
