"""A map of one result over two inputs, and going to a design on a map or a front."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from optiprop.advice.design_space import designs_around, steps_of_a_map
from optiprop.compiled.engine import Array
from optiprop.errors import Code, InputError
from optiprop.evaluation.description import describe
from optiprop.report.display import Shown, shown
from optiprop.report.figures.catalogue import built
from optiprop.report.figures.figure import Figure, Panel, Series, colour
from optiprop.report.figures.front_figures import PALE_REGIONS, map_of
from optiprop.study.study import Study
from optiprop.study.variables import Variable
from optiprop.web.draft import Draft, Edit, opened
from optiprop.web.fields import Field, fields
from optiprop.web.form import values_used
from optiprop.web.views import View, figure_view

_MOST_STEPS, _MOST_CHOICES = 45, 12
# A picked design is rounded to the fewest digits that change no objective by more than this share.
_UNNOTICED = 5e-4


def _field(variable: Variable) -> Field:
    return Field(variable.name, variable.entry, "")


def _steps(variable: Variable, most: int) -> Array:
    if variable.values is None:
        return np.linspace(variable.low, variable.high, most)
    if variable.size > _MOST_CHOICES:
        cause = f"{variable.name} has more than {_MOST_CHOICES} values, which is too many for a map"
        raise InputError.at(Code.BAD_VALUE, None, cause, variable.name)
    return variable.grid()


def _along(variable: Variable, numbers: Array) -> Array:
    """Where designs lie on an axis. Those of a choice lie at their places in its list."""
    return numbers if variable.is_choice else np.array([_field(variable).number(own) for own in numbers.tolist()])


def _marked(variable: Variable, study: Study, used: Mapping[str, View]) -> float:
    if not variable.is_choice:
        number = used.get(variable.name, {}).get("number")
        return np.nan if number is None else number
    values, own = variable.values or (), study.value_at(variable.path)
    return values.index(own) if own in values else np.nan


def _heading(variable: Variable) -> str:
    return Shown(_field(variable).label, _field(variable).unit).heading


def map_view(draft: Draft, folder: Path, x_name: str) -> View:
    """The draft's first objective over its two variables."""
    with opened(draft, folder) as own:
        study = own.study()
    if len(study.variables) != 2 or not study.objectives:
        set_aside: list[str] = [notice for notice in study.notices if (notice.key or "").startswith("variables")]
        raise InputError(*set_aside or ["a map needs two different inputs and a result"])
    pair, name = sorted(study.variables, key=lambda one: one.name != x_name), study.objectives[0].result
    grids = {one: _steps(one, min(_MOST_STEPS, steps_of_a_map(study))) for one in pair}
    table = designs_around(study, np.zeros(2), grids)
    x, y = (_along(one, grid) for one, grid in grids.items())
    subject = built(study, design := describe(study.case_as_written()))
    used = values_used(study, design, subject.built if subject else None)
    at = [[_marked(one, study, used)] for one in pair]
    mark = Series("this design", at[0], at[1], "star", colour(1))
    panel = Panel("", _heading(pair[0]), _heading(pair[1]), [mark], shown(name).heading, map_of(table, name, x, y, []))
    caption = f"All other inputs are as on the form. {PALE_REGIONS}"
    view = figure_view(Figure(shown(name).label, caption, [panel]))
    for key, one, places in zip(("xaxis", "yaxis"), pair, (x, y), strict=True):
        if one.is_choice:
            ticks = {"tickvals": places, "ticktext": [_field(one).text_of(value) for value in one.values or ()]}
            view["panels"][0]["layout"][key] = view["panels"][0]["layout"][key] | ticks
    axes = [
        {"path": one.name, "places": places, "values": one.column_values(grids[one])}
        for one, places in zip(pair, (x, y), strict=True)
    ]
    return {"figure": view, "axes": axes}


def _number_of(variable: Variable, in_table: Any) -> float:
    """The inverse of `Variable.column_values`."""
    if not variable.is_choice and isinstance(in_table, int | float):
        return float(in_table / variable.column_scale)
    options = variable.column_values(variable.grid()).tolist() if variable.is_choice else []
    if in_table not in options:
        raise InputError.at(Code.BAD_ARGUMENT, None, f"the design has no value for {variable.name}", variable.name)
    return options.index(in_table)


def scaled_weight(study: Study, design: Mapping[str, Any], digits: int = 12) -> list[Edit]:
    """The change that states the lightship weight of a design, if a search has scaled it."""
    if study.weighed is None or design.get("lightship_t") is None or study.inputs.convoy is not None:
        return []
    return [("hull.lightship", fields()["hull.lightship"].text_of(1e3 * design["lightship_t"], digits))]


def _edits_of(study: Study, values: Mapping[str, Any], design: Mapping[str, Any], digits: int = 12) -> list[Edit]:
    """The changes that state these values of the variables."""
    edits: list[Edit] = [(own.name, _field(own).text_of(values[own.name], digits)) for own in study.variables]
    return edits + scaled_weight(study, design, digits + 1)


def _is_alike(study: Study, exact: Mapping[str, Any], rounded: Mapping[str, Any]) -> bool:
    wanted, found = (np.array([own.get(one.result) for one in study.objectives], float) for own in (exact, rounded))
    return (
        bool(np.allclose(found, wanted, _UNNOTICED, 0, equal_nan=True)) and exact["violations"] == rounded["violations"]
    )


def picked(draft: Draft, folder: Path, in_table: Mapping[str, Any]) -> list[Edit]:
    """The changes that lead to a design, from its variables' values as a table has them.

    They are rounded as far as a design on a limit stays within it.
    """
    with opened(draft, folder) as own:
        study = own.study()
    numbers = [_number_of(one, in_table.get(one.name)) for one in study.variables]
    values = {one.name: one.value_of(number) for one, number in zip(study.variables, numbers, strict=True)}
    exact = describe(study.case_of(numbers))
    for digits in (3, 4, 5, 6, 8, 10):
        edits = _edits_of(study, values, exact, digits)
        with opened(draft.with_changes(*edits), folder) as own:
            rounded = describe(replace(own.study(), weighed=None).case_as_written())
        if _is_alike(study, exact, rounded):
            return edits
    return _edits_of(study, values, exact)
