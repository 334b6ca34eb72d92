"""The report: one HTML file that needs nothing else."""

from dataclasses import replace
from importlib import resources
from typing import Any

import jinja2

from optiprop.files import json_text
from optiprop.report import outcome_tables
from optiprop.report.design_tables import design_tables, limits_table, ranges_table
from optiprop.report.display import percent, shown
from optiprop.report.figure import Figure
from optiprop.report.figures import subject_of
from optiprop.report.front_figures import drawn_rows
from optiprop.report.input_tables import input_tables
from optiprop.report.interactive import plot_of
from optiprop.report.sources import methods_table
from optiprop.search.outcome import Outcome

_ALSO_PICKED = ("brake_power_kw", "rpm", "open_water_efficiency", "hull_efficiency", "depth_froude", "clearance_m")
_MOST_ROWS = 1000


def _asset(name: str) -> str:
    return (resources.files("optiprop.report") / "assets" / name).read_text(encoding="utf-8")


def _pickable(outcome: Outcome) -> dict[str, Any]:
    """What the page shows of each design that can be picked on the front."""
    if outcome.front.empty:
        return {}
    study, rows = outcome.study, drawn_rows(outcome)
    table = outcome.front.iloc[rows]
    names = list(dict.fromkeys((*outcome_tables.key_columns(study), *_ALSO_PICKED)))
    columns = {
        shown(name, study).label: [shown(name, study).with_unit(value) for value in table[name].tolist()]
        for name in names
    }
    if "uncertainty" in outcome.summary:
        for name in outcome.summary["uncertainty"]["influence"].keys() & set(names):
            ends = zip(table[f"{name}_p05"], table[f"{name}_p95"], strict=True)
            columns[f"{shown(name).label}, 5 to 95 %"] = [
                f"{shown(name).text(low)} to {shown(name).with_unit(high)}" for low, high in ends
            ]
        columns["Stays feasible in"] = [f"{percent(share)} of samples" for share in table["feasible_share"]]
    columns["On the limit of"] = [text or "none" for text in table["binding"]]
    designs = {str(row): values for row, values in zip(rows, zip(*columns.values(), strict=True), strict=True)}
    roles = {
        str(design["row"]): outcome_tables.role_text(design["role"])
        for design in reversed(outcome.summary["highlights"])
    }
    return {
        "labels": list(columns),
        "designs": designs,
        "roles": roles,
        "first": outcome.summary["highlights"][0]["row"],
    }


def _answer(outcome: Outcome) -> dict[str, Any]:
    study, summary = outcome.study, outcome.summary
    design = summary.get("nearest") or next(iter(summary["highlights"]), None)
    if design is None:
        return {}
    changes = design.get("change_from_written", {})
    cards = [
        (
            shown(name, study).label,
            shown(name, study).with_unit(design.get(name)),
            percent(changes[name], signed=True) if changes.get(name) is not None else "",
        )
        for name in outcome_tables.key_columns(study)
    ]
    if "nearest" in summary:
        return {"cards": cards, "broken": limits_table(design, only_broken=True)}
    return {
        "cards": cards,
        "sentences": outcome_tables.answer_sentences(outcome),
        "cautions": summary["cautions"],
        "binding": outcome_tables.binding_text(design),
        "ranges": replace(ranges_table(design), title="Fitted ranges that it leaves"),
        "tables": [outcome_tables.highlights_table(outcome), outcome_tables.binding_table(outcome)],
    }


def render(outcome: Outcome, figures: dict[str, Figure]) -> str:
    from plotly.offline import get_plotlyjs

    plots = {f"{name}-{k}": plot_of(panel) for name, figure in figures.items() for k, panel in enumerate(figure.panels)}
    doubt = None
    if "uncertainty" in outcome.summary:
        doubt = {
            "sentences": outcome_tables.uncertainty_sentences(outcome),
            "tables": [outcome_tables.bands_table(outcome), outcome_tables.assumptions_table(outcome)],
        }
    details = [
        replace(
            table, rows=table.rows[:_MOST_ROWS], note=f"The first {_MOST_ROWS:,} rows; summary.json holds them all."
        )
        if len(table.rows) > _MOST_ROWS
        else table
        for table in design_tables(subject_of(outcome)[1])
    ]
    template = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    ).from_string(_asset("report.html"))
    return template.render(
        name=outcome.study.name,
        summary=outcome.summary,
        counts=outcome_tables.counts_text(outcome),
        answer=_answer(outcome),
        doubt=doubt,
        figures=figures,
        # Those that the study asks for come first.
        wide_figures=sorted(
            ("route", "gauge", "power", "interaction"), key=lambda name: name not in outcome.study.plots
        ),
        details=details,
        inputs=input_tables(outcome.study),
        methods=methods_table(outcome.study),
        # With no "<" in it, the data cannot end its script element.
        data=json_text({"plots": plots, "pickable": _pickable(outcome)}, indent=None).replace("<", "\\u003c"),
        style=_asset("report.css"),
        script=_asset("report.js"),
        plotly=get_plotlyjs(),
    )
