"""The report: one HTML file that needs nothing else."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from optiprop.advice.comparison import Comparison
from optiprop.advice.defaults import telling_defaults
from optiprop.advice.highlights import with_nearest_limit
from optiprop.advice.outcome import Outcome
from optiprop.advice.words import listed
from optiprop.files import json_text
from optiprop.report.answer import Answer, answer_as_written, ship_line
from optiprop.report.comparison_answer import answer_of_comparison
from optiprop.report.display import Table, percent, shown
from optiprop.report.figures.catalogue import OF_A_DESIGN, built, figures_of_design, subject_of
from optiprop.report.figures.figure import Figure
from optiprop.report.figures.front_figures import drawn_rows
from optiprop.report.figures.interactive import plot_of
from optiprop.report.figures.stern import stern
from optiprop.report.optimum import flatness_table, has_one_optimum, runners_up_table
from optiprop.report.plain_words import limit_words, plain
from optiprop.report.run_answer import answer_of
from optiprop.report.tables import outcome_tables
from optiprop.report.tables.comparison_tables import comparison_table, remarks, remarks_table, same_in_all_table
from optiprop.report.tables.defaults_table import defaults_table
from optiprop.report.tables.design_tables import design_tables, limits_table
from optiprop.report.tables.input_tables import input_tables, report_head
from optiprop.report.tables.methods_table import methods_table
from optiprop.report.templates import asset, fill
from optiprop.study.study import Study
from optiprop.version import __version__

_ALSO_PICKED = ("brake_power_kw", "rpm", "open_water_efficiency", "hull_efficiency", "depth_froude", "clearance_m")
_MOST_ROWS = 1000
Design = dict[str, Any]


def _pickable(outcome: Outcome) -> dict[str, Any]:
    """What the page shows of each design that can be picked on the front."""
    study, rows = outcome.study, drawn_rows(outcome)
    table = outcome.front.iloc[rows]
    names = list(dict.fromkeys((*outcome_tables.key_columns(study), *_ALSO_PICKED)))
    ways = {name: shown(name, study) for name in names}
    columns = {how.label: list(map(how.with_unit, table[name].tolist())) for name, how in ways.items()}
    if "uncertainty" in outcome.summary:
        for name in outcome.summary["uncertainty"]["influence"].keys() & set(names):
            ends = zip(table[f"{name}_p05"], table[f"{name}_p95"], strict=True)
            columns[f"{shown(name).label}, 5 to 95 %"] = [
                f"{shown(name).text(low)} to {shown(name).with_unit(high)}" for low, high in ends
            ]
        columns["Stays feasible in"] = [f"{percent(share)} of samples" for share in table["feasible_share"]]
    columns["Limited by"] = [listed(map(limit_words, text.split("; "))) or "none" for text in table["binding"]]
    designs = {str(row): values for row, values in zip(rows, zip(*columns.values(), strict=True), strict=True)}
    roles = {str(design["row"]): role for role, design in reversed(outcome_tables.roles(outcome))}
    return {
        "labels": list(columns),
        "designs": designs,
        "roles": roles,
        "first": outcome.summary["lead"]["row"],
    }


def _capped(table: Table) -> Table:
    if len(table.rows) <= _MOST_ROWS:
        return table
    return replace(
        table, rows=table.rows[:_MOST_ROWS], note=f"The first {_MOST_ROWS:,} rows; summary.json holds them all."
    )


def _for_the_designer(cautions: Iterable[str]) -> Table:
    """The keys that would settle each caution."""
    rows = [(str(own),) for own in dict.fromkeys(cautions) if plain(own) != own]
    return Table("How to resolve the cautions", (), rows, first_number=2)


def _page(
    study: Study,
    subject: tuple[Study, Design],
    answer: Answer,
    figures: dict[str, Figure],
    baseline: tuple[Study, Design] | None = None,
    other_cautions: Iterable[str] = (),
    **parts: Any,
) -> str:
    """`subject` is the one design that the page is about, and `baseline` the one that its savings are against."""
    from plotly.offline import get_plotlyjs

    plots = {f"{name}-{k}": plot_of(panel) for name, figure in figures.items() for k, panel in enumerate(figure.panels)}
    ship, pickable = built(*subject), parts.get("pickable", {})
    absent: dict[str, Any] = {
        "first_tables": [],
        "alternatives": [],
        "folded": None,
        "doubt": None,
        "counts": "",
        "pickable": {},
    }
    return fill(
        "report.html",
        **(absent | parts),
        name=study.name,
        about=report_head(study),
        ship=ship_line(*subject),
        answer=answer,
        lines=[(label, plain(text)) for label, text in answer.lines],
        stern=ship and stern(ship, int(ship.case.values["blades"])),
        figures=figures,
        details=[_capped(table) for table in design_tables(subject[1], for_client=True)],
        defaults=defaults_table(telling_defaults(*subject, baseline) if ship else []),
        remedies=_for_the_designer([*answer.cautions, *other_cautions]),
        inputs=input_tables(study),
        methods=methods_table(study),
        version=__version__,
        seed=study.search.seed,
        # With no "<" in it, the data cannot end its script element.
        data=json_text({"plots": plots, "pickable": pickable}, indent=None).replace("<", "\\u003c"),
        style=asset("report.css"),
        script=asset("report.js"),
        plotly=get_plotlyjs(),
    )


def render(outcome: Outcome, figures: dict[str, Figure]) -> str:
    summary, parts = outcome.summary, dict[str, Any]()
    if "nearest" in summary:
        parts["first_tables"] = [limits_table(summary["nearest"], only_broken=True, for_client=True)]
    elif has_one_optimum(outcome):
        parts["alternatives"] = [
            flatness_table(outcome),
            runners_up_table(outcome),
            outcome_tables.highlights_table(outcome),
        ]
    elif "lead" in summary:
        tables = [outcome_tables.highlights_table(outcome), outcome_tables.binding_table(outcome)]
        parts |= {"alternatives": tables, "pickable": _pickable(outcome)}
    if "uncertainty" in summary:
        parts["doubt"] = {
            "sentences": outcome_tables.uncertainty_sentences(outcome),
            "tables": [outcome_tables.bands_table(outcome), outcome_tables.assumptions_table(outcome)],
        }
    written = outcome.study.with_variables(()), summary["as_written"]
    return _page(
        outcome.study,
        subject_of(outcome, summary["lead"]) if "lead" in summary else written,
        answer_of(outcome) or answer_as_written(outcome.study, with_nearest_limit(summary["as_written"])),
        figures,
        written,
        subject_name="The recommended design" if "lead" in summary else "The baseline design",
        counts=outcome_tables.counts_text(outcome),
        command=summary["command"],
        **parts,
    )


def render_design(study: Study, design: Design) -> str:
    return _page(
        study,
        (study.with_variables(()), design),
        answer_as_written(study, with_nearest_limit(design)),
        figures_of_design(study, design, OF_A_DESIGN),
        subject_name="The design",
        command="evaluate",
    )


def render_comparison(study: Study, comparison: Comparison) -> str:
    lead, first = comparison.lead, comparison.entries[0]
    return _page(
        study,
        (lead.study, lead.design),
        answer_of_comparison(comparison),
        figures_of_design(lead.study, lead.design, OF_A_DESIGN),
        (first.study, first.design),
        [text for texts in remarks(comparison).values() for text in texts],
        alternatives=[comparison_table(comparison.entries), remarks_table(comparison, for_client=True)],
        folded=same_in_all_table(comparison.entries),
        subject_name=f"“{lead.name}”",
        command="compare",
    )
