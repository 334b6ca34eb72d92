"""For one objective: how it changes along each variable, how flat the optimum is, and the runners-up."""

from collections.abc import Iterable
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from optiprop.advice.design_space import designs_around
from optiprop.advice.outcome import Outcome, findings_of
from optiprop.advice.runners_up import RunnerUp, runners_up
from optiprop.advice.words import capitalised, listed
from optiprop.report.display import BLANK, Table, in_words, percent, shown
from optiprop.report.figures.figure import Figure, Panel, Series, colour
from optiprop.report.plain_words import limit_words
from optiprop.study.variables import Variable

_STEPS, _MOST_DRAWN, _MOST_RUNNERS_UP, _MOST_RANGES = 81, 8, 8, 2
# The loss within which a value counts as good as the best.
_FLAT = 0.01
# A figure and a table share these.
_SCANS: WeakKeyDictionary[Outcome, dict[str, Any]] = WeakKeyDictionary()


def has_one_optimum(outcome: Outcome) -> bool:
    return len(outcome.study.objectives) == 1 and not outcome.front.empty


def _along(outcome: Outcome, variable: Variable, numbers: Any) -> Any:
    """The best design with one variable at these numbers, and its `loss` as a share."""
    study, row = outcome.study, outcome.summary["highlights"][0]["row"]
    table = designs_around(study, findings_of(outcome).numbers[:, row], {variable: numbers})
    (objective,) = study.objectives
    best = outcome.front[objective.result].iloc[row]
    return table.assign(loss=objective.sign * (table[objective.result] - best) / (abs(best) or 1.0))


def _own(outcome: Outcome, variable: Variable) -> float:
    return float(
        findings_of(outcome).numbers[outcome.study.variables.index(variable), outcome.summary["highlights"][0]["row"]]
    )


def _scan(outcome: Outcome, variable: Variable) -> Any:
    scans = _SCANS.setdefault(outcome, {})
    if variable.name not in scans:
        steps = np.linspace(variable.grid().min(), variable.grid().max(), _STEPS)
        scans[variable.name] = _along(outcome, variable, np.union1d(steps, [_own(outcome, variable)]))
    return scans[variable.name]


def _numeric(outcome: Outcome) -> list[Variable]:
    return [v for v in outcome.study.variables if not v.is_choice and v.size > 1][:_MOST_DRAWN]


def along_each_variable(outcome: Outcome) -> Figure | None:
    study, name, panels = outcome.study, outcome.study.objectives[0].result, []
    best = outcome.summary["highlights"][0]
    for variable in _numeric(outcome):
        table, how = _scan(outcome, variable), shown(variable.column, study)
        x, y = table[variable.column] * how.scale, table[name] * shown(name).scale
        series = [Series("feasible", x, np.where(table["feasible"], y, np.nan))]
        causes = table["violations"].str.split("; ").str[0]
        for k, cause in enumerate(sorted(set(causes) - {""})):
            series.append(
                Series(
                    f"violates {limit_words(cause)}", x, np.where(causes == cause, y, np.nan), "dashed", colour(k + 2)
                )
            )
        series.append(
            Series("the best", [best[variable.column] * how.scale], [best[name] * shown(name).scale], "star", colour(1))
        )
        panels.append(Panel("", how.heading, shown(name).heading, series))
    caption = "One variable changes at a time, and the others stay at their best values."
    return Figure(f"How {in_words(name)} changes", caption, panels, columns=min(2, len(panels))) if panels else None


def flatness_table(outcome: Outcome) -> Table:
    rows = []
    for variable in _numeric(outcome):
        table, how = _scan(outcome, variable), shown(variable.column, outcome.study)
        best = outcome.summary["highlights"][0][variable.column]
        values, is_good = table[variable.column], table["feasible"] & (table["loss"] <= _FLAT)
        # Only the unbroken stretch around the best counts.
        stretch = (~is_good).cumsum()
        good = values[is_good & (stretch == stretch[(values - best).abs().idxmin()])]
        rows.append((how.label, how.with_unit(best), f"{how.text(good.min())} to {how.with_unit(good.max())}"))
    return Table(
        "How flat the optimum is",
        ("Variable", "Best", f"Feasible and within {100 * _FLAT:.0f} % of it"),
        rows,
        note="Each range holds while the other variables are at their best values.",
    )


def runners_up_table(outcome: Outcome) -> Table:
    study, findings = outcome.study, findings_of(outcome)
    variables = [own for own in study.variables if own.size > 1]
    # Each takes a search. The table of flatness covers the ranges where there are choices to show.
    variables = [own for own in variables if own.is_choice] or variables[:_MOST_RANGES]
    found = [own for variable in variables for own in runners_up(findings, outcome.summary["lead"]["row"], variable)]
    found.sort(key=lambda own: (not own.row["feasible"], np.nan_to_num(own.loss, nan=np.inf)))

    def values(own: RunnerUp, variables: Iterable[Variable]) -> str:
        return ", ".join(
            f"{in_words(v.column, study)} {shown(v.column, study).with_unit(own.row[v.column])}" for v in variables
        )

    rows = [
        (
            capitalised(values(own, [own.variable])),
            values(own, (other for other in study.variables if other is not own.variable and other.size > 1)),
            listed(map(limit_words, filter(None, own.row["violations"].split("; ")))),
            percent(own.loss, signed=True) if own.row["feasible"] else BLANK,
        )
        for own in found[:_MOST_RUNNERS_UP]
    ]
    header, note = (
        ("If you choose", "The best design then has", "Violates", "Worse by"),
        "Each alternative is optimised separately.",
    )
    return Table("Runners-up", header, rows, first_number=3, note=note)
