"""The command that shows what a mesh or a table says about a hull."""

from pathlib import Path
from typing import Annotated

import typer

from optiprop.cli.running import AsJson, Overrides, Overwrite, parse_overrides, running
from optiprop.cli.table_options import Columns, Sheet, table_named

HullFile = Annotated[
    Path,
    typer.Argument(
        metavar="FILE",
        help="An STL or OBJ mesh, offsets, a hydrostatic table, a tonnage certificate, or a study that names one.",
        show_default=False,
        readable=False,
    ),
]


def hull(
    file: HullFile,
    draught: Annotated[str | None, typer.Option("--draught", "--draft", metavar="T", help="A draught to show.")] = None,
    length: Annotated[str | None, typer.Option(metavar="L", help="The ship's length on the waterline.")] = None,
    beam: Annotated[str | None, typer.Option(metavar="B", help="The ship's beam.")] = None,
    units: Annotated[
        list[str] | None,
        typer.Option("--unit", metavar="UNIT", help="The unit of a mesh, or of a column as in volume=m3."),
    ] = None,
    scale: Annotated[
        str | None, typer.Option(metavar="N", help="For a mesh of a model: the ship's length over the model's.")
    ] = None,
    half: Annotated[str | None, typer.Option(metavar="true|false", help="Whether a mesh is one side only.")] = None,
    columns: Columns = None,
    sheet: Sheet = None,
    settings: Overrides = None,
    as_json: AsJson = False,
    out: Annotated[
        Path | None, typer.Option(metavar="PAGE", help="The page with the curves; by default FILE-hull.html, here.")
    ] = None,
    overwrite: Overwrite = False,
) -> None:
    """Show the hydrostatics of a hull from a mesh or a table, with curves and a body plan."""
    with running() as status:
        from optiprop.files import finite, json_text, write_page
        from optiprop.notices import recording
        from optiprop.study.hulls.shown_hull import show_hull

        stated = {"hull.length": length, "hull.beam": beam, "hull.mesh.scale": scale, "hull.mesh.half": half}
        overrides = {key: value for key, value in stated.items() if value is not None} | parse_overrides(settings)
        with recording() as notices:
            shown = show_hull(table_named(file, columns, sheet, units), draught, overrides)
        from optiprop.report.hull_sheet import hull_sentence, hull_tables, render_hull
        from optiprop.report.terminal import show

        if as_json:
            print(json_text(finite(shown.summary())))
        else:
            show(hull_sentence(shown), hull_tables(shown), title=file.name)
        if out is not None or not as_json:
            name = f"{file.name.partition('.')[0]}-hull.html"
            page = Path(name) if out is None else out if out.suffix.lower().startswith(".htm") else out / name
            write_page(page, render_hull(file.name, shown, [own.text for own in notices]), overwrite)
            status.say(f"Wrote {page}")
