"""The command that sets designs side by side."""

from pathlib import Path
from typing import Annotated, Any

import typer

from optiprop.cli.running import NO_FEASIBLE_DESIGN, AsJson, Overrides, Overwrite, parse_overrides, running


def compare(
    studies: Annotated[
        list[Path],
        typer.Argument(metavar="STUDY...", help="YAML studies; savings are against the first.", readable=False),
    ],
    as_json: AsJson = False,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="A folder for the report, and CSV and xlsx tables.")
    ] = None,
    settings: Overrides = None,
    uncertainty: Annotated[
        bool, typer.Option("--uncertainty", help="Say how often each wins under other methods and assumptions.")
    ] = False,
    overwrite: Overwrite = False,
) -> None:
    """Set the design as written beside its variants, with yearly savings and payback."""
    with running() as status:
        from optiprop.api.comparing import run_comparison
        from optiprop.files import json_text
        from optiprop.study.loading import load_study

        loaded = [load_study(study, parse_overrides(settings)) for study in studies]
        entries = run_comparison(loaded, out, uncertainty, overwrite, status.progress)
        status.clear()
        if as_json:
            print(json_text({"variants": [entry.design for entry in entries]}))
        else:
            _show(loaded[0].name, entries, out)
        if not any(entry.design["feasible"] for entry in entries):
            raise typer.Exit(NO_FEASIBLE_DESIGN)


def _show(title: str, entries: Any, out: Path | None) -> None:
    from optiprop.report.answer import ship_line
    from optiprop.report.tables.comparison_tables import answer_of_comparison, comparison_table, remarks_table
    from optiprop.report.terminal import show

    show(ship_line(entries[0].study, entries[0].design), "", answer_of_comparison(entries).as_text(), title=title)
    show(comparison_table(entries), remarks_table(entries))
    if out is not None:
        show("", f"In {out}: compare.csv, compare.xlsx, report.html, summary.json")
