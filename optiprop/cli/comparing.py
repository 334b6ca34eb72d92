"""The command that sets designs side by side."""

from pathlib import Path
from typing import Annotated, Any

import typer

from optiprop.cli.running import NO_FEASIBLE_DESIGN, AsJson, Overrides, Overwrite, parse_overrides, running


def compare(
    studies: Annotated[
        list[Path],
        typer.Argument(
            metavar="STUDY...", help="YAML studies; savings are measured against the first.", readable=False
        ),
    ],
    as_json: AsJson = False,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="A folder for the report, and CSV and xlsx tables.")
    ] = None,
    settings: Overrides = None,
    uncertainty: Annotated[
        bool,
        typer.Option("--uncertainty", help="Show how often each design is best under other methods and assumptions."),
    ] = False,
    overwrite: Overwrite = False,
) -> None:
    """Compare the baseline design with its variants, with yearly savings and payback."""
    with running() as status:
        from optiprop.api.comparing import load_to_compare, run_comparison
        from optiprop.files import json_text

        loaded = [load_to_compare(study, parse_overrides(settings)) for study in studies]
        comparison = run_comparison(loaded, out, uncertainty, overwrite, status.progress)
        status.clear()
        if as_json:
            print(json_text(comparison.to_dict()))
        else:
            _show(loaded[0].name, comparison, out)
        if comparison.verdict.best is None:
            raise typer.Exit(NO_FEASIBLE_DESIGN)


def _show(title: str, comparison: Any, out: Path | None) -> None:
    from optiprop.report.answer import ship_line
    from optiprop.report.comparison_answer import answer_of_comparison
    from optiprop.report.tables.comparison_tables import comparison_table, remarks_table
    from optiprop.report.terminal import show

    lead = comparison.lead
    show(ship_line(lead.study, lead.design), "", answer_of_comparison(comparison).as_text(), title=title)
    show(comparison_table(comparison.entries), remarks_table(comparison))
    if out is not None:
        show("", f"In {out}: compare.csv, compare.xlsx, report.html, summary.json")
