"""The commands that take measurements: tank analyse, tank scale and calibrate."""

from pathlib import Path
from typing import Annotated, Any

import typer

from optiprop.cli.design import StudyFile
from optiprop.cli.running import AsJson, Overrides, Overwrite, Status, parse_overrides, running
from optiprop.cli.table_options import Columns, Sheet, Units, table_named

TestFile = Annotated[
    Path,
    typer.Argument(metavar="TEST", help="A YAML file of a self-propulsion test.", show_default=False, readable=False),
]
Fragment = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Write the results as a fragment for a study's `include`.")
]


def _show(status: Status, found: dict[str, Any], as_json: bool, tables: str, written: Path | None) -> None:
    from optiprop.files import json_text
    from optiprop.report.tables import calibration_tables, tank_tables
    from optiprop.report.terminal import show

    status.clear()
    if as_json:
        print(json_text(found))
    else:
        show(getattr(calibration_tables if "factors" in found else tank_tables, tables)(found), title=found.get("name"))
    if written is not None:
        status.say(f"Wrote {written}")


def analyse(
    test: TestFile,
    as_json: AsJson = False,
    settings: Overrides = None,
    fragment: Fragment = None,
    overwrite: Overwrite = False,
) -> None:
    """Find t, w and the efficiencies of self-propulsion runs, by thrust and torque identity."""
    with running() as status:
        from optiprop.api.model_tests import run_analysis
        from optiprop.tank.analysis import WARNINGS

        found = run_analysis(test, parse_overrides(settings), fragment, overwrite)
        for number, run in enumerate(found["runs"] if as_json else (), 1):
            for name in run["warnings"]:
                status.say(f"warning: run {number}: {WARNINGS[name]}")
        _show(status, found, as_json, "analysis_tables", fragment)


def scale(
    test: TestFile,
    to_scale: Annotated[float, typer.Option(help="Predict a model of this scale instead of the ship.")] = 1.0,
    line: Annotated[
        str, typer.Option(metavar="auto|fitted|hull", help="Where Benedek's 1965 line comes from.")
    ] = "auto",
    as_json: AsJson = False,
    settings: Overrides = None,
    fragment: Fragment = None,
    method: Annotated[
        str, typer.Option(metavar="unscaled|ittc-78|benedek-2008", help="The method for the fragment.")
    ] = "ittc-78",
    overwrite: Overwrite = False,
) -> None:
    """Scale a model test to the ship by four methods, side by side."""
    with running() as status:
        from optiprop.api.model_tests import run_scaling

        _show(
            status,
            run_scaling(test, parse_overrides(settings), to_scale, line, fragment, method, overwrite),
            as_json,
            "scaling_tables",
            fragment,
        )


def calibrate(
    study: StudyFile,
    measurements: Annotated[
        Path,
        typer.Argument(
            metavar="MEASUREMENTS",
            help="An on-board log, or a table of measured points or of voyages' fuel.",
            show_default=False,
            readable=False,
        ),
    ],
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The calibrated study; by default STUDY-calibrated.yaml.")
    ] = None,
    factors: Annotated[
        str,
        typer.Option(help="The factors to fit, separated by commas. The default adds torque and fuel where needed."),
    ] = "viscous,wave,shallow_water,wake",
    method: Annotated[
        str,
        typer.Option(metavar="auto|log|points|exact-speed", help="The kind of table; `auto` decides by its columns."),
    ] = "auto",
    columns: Columns = None,
    sheet: Sheet = None,
    units: Units = None,
    as_json: AsJson = False,
    settings: Overrides = None,
    overwrite: Overwrite = False,
) -> None:
    """Fit a study to a log or to measured points, and write the calibrated study and a page about the fit."""
    with running() as status:
        from optiprop.api.model_tests import page_beside, run_calibration
        from optiprop.study.loading import load_study

        loaded = load_study(study, parse_overrides(settings))
        name = f"{study.stem}-calibrated.yaml"
        target = study.with_name(name) if out is None else out / name if out.is_dir() else out
        _, fit = run_calibration(
            loaded, table_named(measurements, columns, sheet, units), factors.split(","), method, target, overwrite
        )
        _show(status, {"name": loaded.name, **fit, "study": str(target)}, as_json, "calibration_summary", target)
        status.say(f"Wrote {page_beside(target)}")
