"""The options of every command that takes a table."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from optiprop.errors import Code, InputError

if TYPE_CHECKING:
    from optiprop.reading.tables.source import Source

Columns = Annotated[
    list[str] | None,
    typer.Option(
        "--column", metavar="NAME=HEADING", help="Name a column by its heading or position, as in depth=Tiefe."
    ),
]
Sheet = Annotated[str | None, typer.Option(metavar="NAME", help="The sheet of a workbook, or a list in a JSON file.")]
Units = Annotated[
    list[str] | None, typer.Option("--unit", metavar="NAME=UNIT", help="The unit of a column, as in speed=km/h.")
]


def _pairs(option: str, given: list[str] | None) -> dict[str, str]:
    if wrong := [own for own in given or () if "=" not in own]:
        raise InputError.at(
            Code.BAD_ARGUMENT, f"{option} {wrong[0]}", "must start with optiprop's name for the column and ="
        )
    pairs: dict[str, str] = {}
    for name, _, value in (own.partition("=") for own in given or ()):  # a log has a column for each engine
        pairs[name] = f"{pairs[name]}+{value}" if name in pairs and option == "--column" else value
    return pairs


def table_named(file: Path, columns: list[str] | None, sheet: str | None, units: list[str] | None) -> "Source":
    from optiprop.reading.tables.source import Caller, table_source

    unit = units[0] if units and len(units) == 1 and "=" not in units[0] else _pairs("--unit", units)
    return table_source(file, Caller.COMMAND, _pairs("--column", columns), sheet, unit)
