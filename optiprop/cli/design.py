"""The commands that deal with one study or design: new, evaluate, datasheet and schema."""

from pathlib import Path
from typing import Annotated

import typer

from optiprop.cli.running import AsJson, Overrides, Overwrite, parse_overrides, running

StudyFile = Annotated[Path, typer.Argument(metavar="STUDY", help="A YAML study.", show_default=False, readable=False)]


def new(
    example: Annotated[str, typer.Argument(help="The example to start from; see --list.")] = "rhine",
    out: Annotated[Path | None, typer.Option(help="A YAML file or a folder to write to.")] = None,
    show_list: Annotated[bool, typer.Option("--list", help="List the examples.")] = False,
    overwrite: Overwrite = False,
) -> None:
    """Write a commented study to start from."""
    with running():
        from optiprop.study.examples import copy_example, examples

        if show_list:
            print("\n".join(f"{name:20}{question}" for name, question in examples().items()))
            return
        study, *tables = copy_example(example, out, overwrite)
        text = study.read_text(encoding="utf-8")
        command = "tank scale" if "\nruns:" in text else "optimise" if "\nobjectives:" in text else "sweep"
        command = "compare" if "\nvariants:" in text else command
        logs = [table for table in tables if table.stem.endswith(("_log", "_trials"))]
        step = f"calibrate {study} {logs[0]}" if logs else f"{command} {study}"
        print(f"Wrote {', '.join(map(str, (study, *tables)))}\nNext: optiprop {step}")


def evaluate(
    study: StudyFile,
    as_json: AsJson = False,
    settings: Overrides = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="A folder for a report.")] = None,
    overwrite: Overwrite = False,
) -> None:
    """Evaluate the baseline design: resistance, efficiencies, constraints and the methods' ranges."""
    with running() as status:
        from optiprop.api.design import run_evaluation
        from optiprop.files import json_text
        from optiprop.study.loading import load_study

        loaded = load_study(study, parse_overrides(settings))
        design = run_evaluation(loaded, out, overwrite)
        status.clear()
        if as_json:
            print(json_text({"name": loaded.name} | design))
            return
        from optiprop.report.plain_words import warnings_that_matter
        from optiprop.report.tables.design_tables import caution_lines, design_tables, verdict
        from optiprop.report.terminal import show

        show(
            design_tables(design),
            "",
            verdict(design),
            caution_lines((*design["cautions"], *warnings_that_matter(design))),
            title=loaded.name,
        )
        if out is not None:
            show("", f"In {out}: report.html, {'skipper.html, ' * (out / 'skipper.html').exists()}summary.json")


def datasheet(
    study: StudyFile,
    out: Annotated[Path, typer.Option(metavar="DIR", help="A folder for the data sheet.", show_default=False)],
    settings: Overrides = None,
    overwrite: Overwrite = False,
) -> None:
    """Write a two-page data sheet and a workbook for the makers of the propeller and the engine."""
    with running() as status:
        from optiprop.api import design

        design.datasheet(study, out, parse_overrides(settings), overwrite=overwrite)
        status.clear()
        print(f"In {out}: datasheet.html, datasheet.xlsx, summary.json")


def schema() -> None:
    """Print the JSON Schema of a study, for an editor."""
    from optiprop.files import json_text
    from optiprop.study.json_schema import study_schema

    print(json_text(study_schema(), indent=1))
