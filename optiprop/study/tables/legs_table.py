"""Reads a route's legs from a table."""

import contextlib
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from optiprop.errors import Code, InputError
from optiprop.notices import note
from optiprop.reading.document import Document, KeyPath
from optiprop.reading.entries import Quantity
from optiprop.reading.numbers import split_number
from optiprop.reading.tables.headings import Column
from optiprop.reading.tables.records import Record, records_with_numbers
from optiprop.reading.tables.rows import TableFile, columns_of, open_table
from optiprop.reading.tables.table_file import Table, say_what_was_read
from optiprop.reading.tables.totals import agrees, is_sum_label, statistics_lines, subtotal_lines, total_lines
from optiprop.reading.units import LENGTH, to_si
from optiprop.study.schema.waterway import Leg

# Tables often hold like columns for other purposes, such as a logged `engine_rpm`.
_SELDOM_GIVEN = ("wind", "set_speed", "set_power", "set_engine_rpm")
_POSITION = Quantity(LENGTH, None, -1e7, 1e7, usual=(0, 4e6))


def _stated_totals(table: Table) -> Iterator[tuple[int, float]]:
    """The line and the length of each total below the legs."""
    heading = table.headings.get("length")
    for line, cells in table.footer:
        if heading and is_sum_label(next(filter(None, cells))):
            with contextlib.suppress(ValueError):
                number, unit = split_number(cells[heading.index])
                yield line, to_si(f"{number} {unit or heading.unit}", LENGTH)


def read_legs(document: Document, path: KeyPath, source: TableFile) -> tuple[Path, list[Record]]:
    """Legs, whose length may also be given by where they start and end."""
    return _read(document, path, source, ())


def read_legs_without_wind(document: Document, path: KeyPath, source: TableFile) -> tuple[Path, list[Record]]:
    """For a ship with no windage area, a column `wind` is one of the table's remarks."""
    return _read(document, path, source, () if "wind" in source.columns else ("wind",))


def _read(document: Document, path: KeyPath, source: TableFile, unused: tuple[str, ...]) -> tuple[Path, list[Record]]:
    columns = (
        *(replace(own, is_exact=own.name in _SELDOM_GIVEN) for own in columns_of(Leg) if own.name not in unused),
        Column("from", LENGTH, ("start",), _POSITION),
        Column("to", LENGTH, ("end",), _POSITION),
    )
    table = open_table(document, path, source, columns, (("length", "from"), ("length", "to"), ("depth",)))
    legs, numbers = records_with_numbers(table, columns)
    for (line, leg), row in zip(legs, numbers, strict=True):
        ends = [leg.pop(end, None) for end in ("from", "to")]
        for end in ("from", "to"):
            row.values.pop(end, None)
        if "length" not in table.headings:
            try:
                leg["length"] = row.values["length"] = round(abs(to_si(ends[1], LENGTH) - to_si(ends[0], LENGTH)), 6)
            except ValueError as error:
                raise InputError.at(
                    Code.BAD_TABLE, f"{table.path}:{line}", f"the start or the end of the leg {error}"
                ) from None
    stated = list(_stated_totals(table))[-1:]
    totals = statistics_lines(numbers, "length", table.path)
    for _, total in stated:
        totals |= subtotal_lines([row for row in numbers if row.line not in totals], "length", total, table.path)
    totals |= total_lines([row for row in numbers if row.line not in totals], "length", "depth", table.path)
    legs = [leg for leg in legs if leg[0] not in totals]
    length = sum(row.values.get("length", 0.0) for row in numbers if row.line not in totals)
    for line, total in stated:
        if not agrees(length, total):
            note(
                Code.DOUBTFUL,
                f"{table.path}:{line}",
                f"gives a total of {total / 1e3:g} km, but the legs make {length / 1e3:g} km",
            )
    say_what_was_read(table.path, len(legs), table.headings, f"{length / 1000:.6g} km in all")
    return table.path, legs
