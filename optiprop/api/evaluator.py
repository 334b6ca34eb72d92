"""A study that is read once and then evaluated for any inputs."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from threading import Event
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from optiprop.compiled.cores import available_threads
from optiprop.errors import Code, InputError, Notice
from optiprop.monitoring import Progress, ProgressCallback, monitored
from optiprop.notices import announce, listening, warns_of_notices
from optiprop.powering.results import RESULTS
from optiprop.reading.document import KeyPath, dotted, normal_key
from optiprop.reading.text_file import suggestion
from optiprop.search.designs import choice_count, groups_of_choices, result_columns
from optiprop.search.result_frame import frame_of
from optiprop.study.given_values import PLACE, Given, check_numbers, read_given, study_for
from optiprop.study.loading import StudySource, load_study
from optiprop.study.question import unmet_needs
from optiprop.study.study import Objective, Study
from optiprop.study.variables import INPUT_OF_RESULT

if TYPE_CHECKING:
    import pandas as pd

    from optiprop.search.pymoo_problem import StudyProblem

_MOST_STUDIES_KEPT = 256
_IN_EVERY_TABLE = ("feasible", "violations", "warnings")


class Evaluator:
    """Reads and checks a study once, and then evaluates any inputs quickly and without touching a file.

    It may be shared between threads.

    Parameters
    ----------
    study : path, dict or Study
        A YAML file, or its content as a dict.
    overrides : dict, optional
        Inputs by dotted path, as for `load_study`.

    Raises
    ------
    InputError
        With every mistake found in the study.

    Examples
    --------
    >>> evaluator = optiprop.Evaluator("rhine.yaml")
    >>> evaluator.evaluate({"propeller.diameter": [1.5, 1.6, 1.7], "operation.speed": "13 km/h"})
    """

    @warns_of_notices
    def __init__(self, study: StudySource, overrides: Mapping[str, Any] | None = None) -> None:
        self._study = load_study(study, overrides)
        self._notices = dict.fromkeys(self._study.notices)
        self._prepared: dict[object, Study] = {}

    def __repr__(self) -> str:
        return f"<Evaluator of {self._study.name!r}>"

    @property
    def study(self) -> Study:
        """The study as it was read."""
        return self._study

    @property
    def notices(self) -> tuple[Notice, ...]:
        """What has been assumed or ignored in the study, and in all calls of `evaluate` so far."""
        return tuple(self._notices)

    @warns_of_notices
    def evaluate(
        self,
        values: "Mapping[str, Any] | pd.DataFrame | None" = None,
        results: Sequence[str] | None = None,
        *,
        progress: ProgressCallback | None = None,
        cancel: Event | None = None,
    ) -> "pd.DataFrame":
        """Evaluate designs that differ from the study in some inputs.

        An input that is not given stays as in the study. An input that is given acts like a variable, so a stated
        lightship weight is scaled with the size of the hull and the engines.

        Parameters
        ----------
        values : dict or DataFrame, optional
            By dotted path: a number, a word, a string with its unit, or arrays of these that broadcast. A bare number
            has the unit of the input's column in front.csv, such as m, m/s or kW. For a variable of the study, you may
            use that column's name instead of the path. So you can pass a front or a sweep's table unchanged.
        results : list of str, optional
            The names of the results wanted. By default, those of front.csv.
        progress : callable, optional
            Called with a label, the number of designs done and their total.
        cancel : threading.Event, optional
            Set it to stop the call.

        Returns
        -------
        DataFrame
            One row for each design, with the inputs given, the results, ``feasible``, ``violations`` and
            ``warnings``. The last two are categorical. If an input is not a variable of the study, its column is
            named by its dotted path. A design that violates a constraint is a row like any other. Arrays of several
            dimensions are flattened with the last axis fastest, and a DataFrame keeps its index.

        Raises
        ------
        InputError
            For an unknown path or result, a value outside its range, or inputs that contradict each other.
        CancelledError
            If `cancel` was set.
        """
        import pandas as pd

        columns, count = _flat_columns(self._by_path({} if values is None else values))
        count = len(values) if isinstance(values, pd.DataFrame) else count
        names = None if results is None else _result_names((results,) if isinstance(results, str) else tuple(results))
        with monitored(progress, cancel) as report:
            given = [read_given(name, column) for name, column in columns.items()] if count else []
            table = self._table(given, max(count, 1), names, report)
        table = table if count else table.iloc[:0]
        return table.set_axis(values.index) if isinstance(values, pd.DataFrame) else table

    def problem(self) -> "StudyProblem":
        """The study's variables, objectives and constraints, for a pymoo algorithm that accepts constraints.

        Returns
        -------
        pymoo.core.problem.Problem
            ``X`` has a column for each variable, in the unit of its column in front.csv. A variable with n
            choices, or with n whole numbers such as 3 to 6 blades, runs from 0 to n instead. Rounded down, it is the
            position of the value, counted from 0. Such variables come first. ``F`` holds the objectives, negated where
            they are maximised. ``G`` has a column for each constraint, and is positive where that is violated. The
            problem's `variable_names`, `objective_names` and `constraint_names` label these columns, and its
            ``values(X)`` gives the designs in the form that `evaluate` takes.

        Raises
        ------
        InputError
            If the study has no variables or no objectives.
        """
        from optiprop.search.pymoo_problem import StudyProblem

        return StudyProblem(self._study)

    def _by_path(self, values: "Mapping[str, Any] | pd.DataFrame") -> dict[str, Any]:
        if not hasattr(values, "keys"):
            raise InputError.at(Code.BAD_ARGUMENT, PLACE, "must be a DataFrame, or a dict of values by dotted path")
        paths, names = {variable.column: variable.name for variable in self._study.variables}, list(values.keys())
        if "feasible" in names:  # in a table of results, what is not an input is there only to be computed again
            paths |= self._former_columns(names)
            names = [name for name in names if name in paths or "." in str(name)]
        by_path: dict[str, Any] = {}
        for name in names:
            if (path := paths.get(name, str(name))) in by_path:
                raise InputError.at(Code.CONFLICT, PLACE, f"{path} is given twice, by its path and its column", path)
            by_path[path] = values[name]
        return by_path

    def _former_columns(self, names: Sequence[Any]) -> dict[str, str]:
        """Release 0.2 named a variable's column after its result, even where the two could differ."""
        lacking = {own.name for own in self._study.variables if own.column not in names and own.name not in names}
        return {result: path for result, path in INPUT_OF_RESULT.items() if path in lacking and result in names}

    def _table(self, given: list[Given], count: int, names: tuple[str, ...] | None, report: Progress) -> "pd.DataFrame":
        import pandas as pd

        overridden = [own for own in given if own.is_override]
        varied = sorted((own for own in given if not own.is_override), key=lambda own: own.options is None)
        numbers = [np.broadcast_to(own.numbers, count) for own in varied]
        choices = np.array([np.broadcast_to(own.numbers, count) for own in overridden]).reshape(len(overridden), count)
        groups, tables = groups_of_choices(choices), list["pd.DataFrame"]()
        known_by = {variable.path: variable.column for variable in self._study.variables}
        for rows in groups:
            stated = {
                own.path: (own.options or ())[int(at)] for own, at in zip(overridden, choices[:, rows[0]], strict=True)
            }
            study, own = (
                self._study_for(varied, stated),
                numbers if len(groups) == 1 else [one[rows] for one in numbers],
            )
            for alike in groups_of_choices(np.reshape(own[: choice_count(study)], (choice_count(study), len(rows)))):
                check_numbers(study, own if len(alike) == len(rows) else [one[alike] for one in own])
            before = sum(map(len, tables))
            on_batch = partial(lambda before, done: report("Evaluating", before + done, count), before)
            # Each input gets a column by which `evaluate` knows it again: the study's variable's, or its path.
            labels = {one.column: known_by.get(one.path, one.name) for one in study.variables}
            wanted = _available(study, self._study.objectives, names)
            table = frame_of(study, own, len(rows), wanted, labels, available_threads(), on_batch)
            overrides = {known_by.get(path, dotted(path)): value for path, value in stated.items()}
            tables.append(table.assign(**overrides) if overrides else table)
        if len(tables) == 1:
            return tables[0]
        return pd.concat(tables, ignore_index=True).iloc[np.argsort(np.concatenate(groups))].reset_index(drop=True)

    def _study_for(self, varied: list[Given], overrides: dict[KeyPath, Any]) -> Study:
        key = (tuple((own.path, own.options) for own in varied), tuple(overrides.items()))
        if (study := self._prepared.get(key)) is None:
            found: list[Notice] = []
            with listening(found.append):
                study = study_for(self._study, varied, overrides)
            for notice in found:
                if notice not in self._notices:
                    self._notices[notice] = None
                    announce(notice)
            if len(self._prepared) >= _MOST_STUDIES_KEPT:
                self._prepared.clear()
            self._prepared[key] = study
        return study


@lru_cache(maxsize=_MOST_STUDIES_KEPT)
def _available(study: Study, objectives: tuple[Objective, ...], names: tuple[str, ...] | None) -> tuple[str, ...]:
    """These results, or by default those of a front."""
    if names is None:
        return result_columns(replace(study, objectives=objectives))
    models = study.models()
    for name in names:
        if all(unmet := [unmet_needs(name, (model,)) for model in models]):
            raise InputError.at(Code.UNAVAILABLE_RESULT, "results", f"{name} needs {unmet[0]}", name)
    return names


@lru_cache(maxsize=_MOST_STUDIES_KEPT)
def _result_names(results: tuple[str, ...]) -> tuple[str, ...]:
    names = dict.fromkeys(map(normal_key, results))
    for name in names:
        if name not in RESULTS and name not in _IN_EVERY_TABLE:
            raise InputError.at(
                Code.UNKNOWN_KEY, "results", f"{name} is not a result; {suggestion(name, RESULTS)}", name
            )
    return tuple(name for name in names if name in RESULTS)


def _flat_columns(values: Mapping[str, Any]) -> tuple[dict[str, NDArray[Any]], int]:
    """Each input as one value, or as one for each design; and the number of designs."""
    arrays = {}
    for name, given in values.items():
        try:
            array = np.asarray(given)
            # NumPy would turn the numbers in a mixed list into text, and so take their unit away.
            arrays[name] = np.asarray(given, object) if array.dtype.kind == "U" else array
        except ValueError:
            raise InputError.at(Code.BAD_VALUE, PLACE, f"{name} is not a regular array", name) from None
    try:
        shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items() if array.size != 1)
        raise InputError.at(Code.CONFLICT, PLACE, f"the shapes do not broadcast: {shapes}") from None
    flat = {name: (own if own.size == 1 else np.broadcast_to(own, shape)).ravel() for name, own in arrays.items()}
    return flat, math.prod(shape)
