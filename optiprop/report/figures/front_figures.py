"""Figures of a sweep or a search: its front, its design space and its spread."""

import itertools
import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from optiprop.advice.design_space import designs_around, short_search, steps_of_a_map
from optiprop.advice.outcome import Outcome, findings_of
from optiprop.compiled.engine import Array
from optiprop.report.display import in_words, shown
from optiprop.report.figures.figure import INK, Figure, Map, Panel, Series, colour
from optiprop.report.optimum import along_each_variable, has_one_optimum
from optiprop.report.plain_words import limit_words
from optiprop.report.tables.outcome_tables import written_values
from optiprop.search.front import thinned
from optiprop.study.study import Study
from optiprop.study.variables import Variable

if TYPE_CHECKING:
    import pandas as pd

MOST_POINTS = 3000
_MOST_COMBINATIONS = 8
PALE_REGIONS = "A pale region is infeasible. The legend names the first constraint that it violates."


def drawn_rows(outcome: Outcome) -> Any:
    """The rows of the front that are drawn: an even selection of a large one."""
    return np.union1d(
        thinned(findings_of(outcome).objectives, MOST_POINTS),
        [design["row"] for design in (outcome.summary["lead"], *outcome.summary["highlights"])],
    )


def _front_axes(study: Study, front: "pd.DataFrame") -> tuple[str, str, str | None]:
    """The columns along x and y, and the one that colours the points: objectives, then variables that change."""
    objectives = [objective.result for objective in study.objectives]
    others = [
        v.column
        for v in study.variables
        if v.column not in objectives
        and not v.is_choice
        and (len(front) == 1 or np.ptp(front[v.column].to_numpy()) > 0.05 * np.ptp(v.column_values(v.grid())))
    ]
    y, x, shade, *_ = [*objectives, *others, None, None]
    return x or objectives[0], y or "", shade


def _marks(outcome: Outcome, x: str, y: str) -> list[Series]:
    study, designs = outcome.study, {design["role"]: design for design in outcome.summary["highlights"]}
    knee, lead = designs["recommended"], outcome.summary["lead"]
    marks: list[tuple[str, Any, Any, str]] = [
        ("baseline", written_values(outcome), "square", INK),
        ("best compromise", knee if knee["row"] != lead["row"] else None, "ring", colour(1)),
        ("recommended", lead, "star", colour(1)),
    ]
    return [
        Series(
            name,
            [design[x] * shown(x, study).scale],
            [design[y] * shown(y, study).scale],
            style,
            ink,
            rows=[design["row"]] if "row" in design else None,
        )
        for name, design, style, ink in marks
        if design is not None and all(isinstance(design.get(axis), float) for axis in (x, y))
    ]


def front(outcome: Outcome) -> Figure | None:
    if outcome.front.empty:
        return None
    if has_one_optimum(outcome) and (along := along_each_variable(outcome)):
        return along
    marks = _marks(outcome, *_front_axes(outcome.study, outcome.front)[:2])
    return front_of(outcome.study, outcome.front, drawn_rows(outcome), marks)


def front_of(study: Study, designs: "pd.DataFrame", rows: Any, marks: Sequence[Series] = ()) -> Figure:
    """These rows of a front, which may still be growing."""
    x, y, shade = _front_axes(study, designs)
    y = y or x

    def column(name: str) -> Array:
        return np.asarray(designs[name].to_numpy()[rows] * shown(name, study).scale)

    points = Series(
        "front",
        column(x),
        column(y),
        "points",
        shade=column(shade) if shade and np.ptp(column(shade)) > 0 else None,
        rows=rows,
    )
    panel = Panel(
        "",
        shown(x, study).heading,
        shown(y, study).heading,
        [points, *marks],
        shown(shade, study).heading if shade else "",
    )
    caption = "Each point is a feasible design that no other beats in every objective."
    return Figure(
        "The Pareto front",
        caption + (f" {len(rows):,} of {len(designs):,} are drawn." if len(rows) < len(designs) else ""),
        [panel],
    )


def _slice(outcome: Outcome, centre: Array, varied: tuple[Variable, ...], steps: int) -> tuple[list[Array], Any]:
    """The axes and the table of the designs that differ from the centre in these variables alone."""
    study = outcome.study
    axes = [
        np.linspace(v.low, v.high, steps) if v.values is None else np.linspace(min(v.values), max(v.values), steps)
        for v in varied
    ]
    scaled = [v.column_values(axis) * shown(v.column, study).scale for v, axis in zip(varied, axes, strict=True)]
    return scaled, designs_around(study, centre, dict(zip(varied, axes, strict=True)))


def _shading(study: Study, table: Any, varied: tuple[Variable, ...]) -> str:
    """The first objective that changes within a slice, other than its axes."""
    names = [
        o.result
        for o in study.objectives
        if o.result not in {v.column for v in varied} and table[o.result].nunique() > 1
    ]
    return next(iter(names), "delivered_power_kw")


def map_of(table: "pd.DataFrame", name: str, x: Array, y: Array, causes: list[str]) -> Map:
    """A result over the designs of a grid, with x fastest. `causes` grows, so a limit keeps its colour."""
    cause, shape = table["violations"].str.split("; ").str[0], (len(y), len(x))
    causes += sorted(set(cause) - {"", *causes})
    values = np.where(table["feasible"], table[name] * shown(name).scale, np.nan).reshape(shape)
    ruled_out = np.array([causes.index(text) if text else np.nan for text in cause]).reshape(shape)
    return Map(x, y, values, ruled_out, {k: limit_words(text) for k, text in enumerate(causes) if k in ruled_out})


def _map(outcome: Outcome, centre: Array, pair: tuple[Variable, ...], causes: list[str]) -> Panel:
    study = outcome.study
    (x, y), table = _slice(outcome, centre, pair, steps_of_a_map(study))
    name = _shading(study, table, pair)
    at = ([v.column_values(centre[study.variables.index(v)]) * shown(v.column, study).scale] for v in pair)
    mark = Series("recommended" if len(outcome.front) else "nearest to feasible", next(at), next(at), "star", colour(1))
    x_label, y_label = (shown(v.column, study).heading for v in pair)
    return Panel("", x_label, y_label, [mark], shown(name).heading, map_of(table, name, x, y, causes))


def _line(outcome: Outcome, centre: Array, variable: Variable) -> Panel:
    (x,), table = _slice(outcome, centre, (variable,), 80)
    name = _shading(outcome.study, table, (variable,))
    groups = table.groupby(table["violations"].str.split("; ").str[0])
    series = [
        Series(
            f"violates {limit_words(cause)}" if cause else "feasible",
            x[rows.index],
            rows[name] * shown(name).scale,
            "points",
            colour(k + 1 if cause else 0),
        )
        for k, (cause, rows) in enumerate(groups)
    ]
    return Panel("", shown(variable.column, outcome.study).heading, shown(name).heading, series)


def design_space(outcome: Outcome) -> Figure | None:
    findings, study = findings_of(outcome), outcome.study
    numeric = [v for v in study.variables if not v.is_choice and v.size > 1][:6]
    if not numeric or not (study.objectives or "nearest" in outcome.summary):
        return None
    if len(numeric) == 1 and has_one_optimum(outcome):
        return None
    centre = findings.numbers[:, outcome.summary["lead"]["row"]] if len(outcome.front) else findings.nearest
    pairs = [
        (numeric[k], numeric[k + 1]) if k + 1 < len(numeric) else (numeric[0], numeric[k])
        for k in range(0, len(numeric), 2)
    ]
    causes: list[str] = []
    panels = (
        [_map(outcome, centre, pair, causes) for pair in pairs]
        if len(numeric) > 1
        else [_line(outcome, centre, numeric[0])]
    )
    caption = f"The other variables are kept constant at the marked design's values. {PALE_REGIONS}"
    return Figure("The design space", caption, panels, columns=min(2, len(panels)))


def choices(outcome: Outcome) -> Figure | None:
    """The front that each combination of choices would have alone, since the joint front hides the losers."""
    study = outcome.study
    chosen = [v for v in study.variables if v.is_choice]
    rest = tuple(v for v in study.variables if not v.is_choice)
    if (
        not chosen
        or not rest
        or len(study.objectives) != 2
        or outcome.front.empty
        or math.prod(v.size for v in chosen) > _MOST_COMBINATIONS
    ):
        return None
    y, x = study.objectives
    series = []
    for k, values in enumerate(itertools.product(*(v.values or () for v in chosen))):
        found = short_search(study, dict(zip(chosen, values, strict=True))).objectives
        found = found[np.argsort(found[:, 1])]
        name = ", ".join(f"{v.path[-1]} {v.entry.write(value)}" for v, value in zip(chosen, values, strict=True))
        axes = (found[:, j] * o.sign * shown(o.result).scale for j, o in ((1, x), (0, y)))
        series.append(
            Series(
                name if len(found) else f"{name}: none feasible",
                next(axes),
                next(axes),
                "line" if len(found) > 1 else "points",
                colour(k),
            )
        )
    caption = "The best designs for each choice, from a short separate search."
    return Figure(
        "The choices side by side", caption, [Panel("", shown(x.result).heading, shown(y.result).heading, series)]
    )


def uncertainty(outcome: Outcome) -> Figure | None:
    doubt = outcome.summary.get("uncertainty")
    if doubt is None or len(outcome.front) < 2:
        return None
    study, table = outcome.study, outcome.front.iloc[drawn_rows(outcome)]
    name = doubt["matters_most_for"] if doubt["matters_most_for"] != "feasible" else study.objectives[0].result
    along = next(o.result for o in study.objectives if o.result != name)
    table = table.sort_values(along)
    x, scale = table[along] * shown(along).scale, shown(name).scale
    low, high = (100 * (table[f"{name}_{end}"] / table[name] - 1) for end in ("p05", "p95"))
    spread = Panel(
        "",
        shown(along).heading,
        "Change from the front [%]",
        [Series("95 %", x, high, "points", colour(1)), Series("5 %", x, low, "points")],
    )
    if len(study.objectives) == 2:
        band = Series("5 to 95 %", x, table[f"{name}_p05"] * scale, "band", upper=table[f"{name}_p95"] * scale)
        spread = Panel("", shown(along).heading, shown(name).heading, [band, Series("front", x, table[name] * scale)])
    share = Series("front", x, 100 * table["feasible_share"], "points", colour(2))
    panels = [
        spread,
        Panel("", shown(along).heading, "Samples in which it stays feasible [%]", [share], y_range=(-3, 103)),
    ]
    return Figure(
        "Uncertainty along the Pareto front",
        f"Left: the uncertainty band of {in_words(name)}. "
        "A design with no margin on a constraint violates it in some samples.",
        panels,
        columns=2,
    )
