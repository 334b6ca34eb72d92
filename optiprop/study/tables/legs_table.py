"""Reads a route's legs from a table."""

import contextlib
from collections.abc import Iterator
from dataclasses import replace

from optiprop.errors import Code, InputError
from optiprop.notices import note
from optiprop.reading.document import Document, KeyPath
from optiprop.reading.numbers import shown, split_number
from optiprop.reading.tables.headings import Column, unit_if_named
from optiprop.reading.tables.records import Record, records_with_numbers
from optiprop.reading.tables.rows import TableFile, columns_of, source_of
from optiprop.reading.tables.source import File, Source
from optiprop.reading.tables.table_file import MissingColumnsError, Table, read_table, say_what_was_read
from optiprop.reading.tables.totals import agrees, is_sum_label, statistics_lines, subtotal_lines, total_lines
from optiprop.reading.units import LENGTH, to_si
from optiprop.study.schema.waterway import Leg
from optiprop.study.tables.route_positions import (
    POSITION,
    POSITIONS,
    RIVER,
    legs_between,
    question_ends,
    question_lengths,
)

# Tables often hold like columns for other purposes, such as a logged `engine_rpm`.
_SELDOM_GIVEN = ("wind", "set_speed", "set_power", "set_engine_rpm")


def _stated_totals(table: Table) -> Iterator[tuple[int, float]]:
    """The line and the length of each total below the legs."""
    heading = table.headings.get("length")
    for line, cells in table.footer:
        if heading and is_sum_label(next(filter(None, cells))):
            with contextlib.suppress(ValueError):
                number, unit = split_number(cells[heading.index])
                yield line, to_si(f"{number} {unit or heading.unit}", LENGTH)


def read_legs(document: Document, path: KeyPath, source: TableFile) -> tuple[File, list[Record]]:
    """Legs, whose length may also be given by where they start and end, or by positions along the route."""
    return _read(document, path, source, ())


def read_legs_without_wind(document: Document, path: KeyPath, source: TableFile) -> tuple[File, list[Record]]:
    """For a ship with no windage area, a column `wind` is one of the table's remarks."""
    return _read(document, path, source, () if "wind" in source.columns else ("wind",))


def _by_position(source: Source, of_legs: tuple[Column, ...]) -> tuple[File, list[Record]]:
    chosen = tuple(own for own in POSITIONS if own.name in source.columns) or POSITIONS
    columns = (*(own for own in of_legs if own.name not in ("length", "from", "to")), RIVER, *chosen)
    table = read_table(source, columns, (tuple(own.name for own in chosen), ("depth",)))
    name = next(own.name for own in chosen if own.name in table.headings)
    if name == "river_km" and not table.headings[name].unit:
        table.headings[name] = replace(table.headings[name], unit="km")
    rows, numbers = records_with_numbers(table, columns)
    rows = [
        (line, {key: cell for key, cell in row.items() if all(key != own.name for own in chosen)}) for line, row in rows
    ]
    legs = legs_between(rows, [row.values.get(name) for row in numbers], name == "running_distance", table.path)
    length = sum(leg["length"] for _, leg in legs)
    say_what_was_read(table.path, len(rows), table.headings, f"{length / 1000:.6g} km in all")
    return table.path, legs


def _read(document: Document, path: KeyPath, source: TableFile, unused: tuple[str, ...]) -> tuple[File, list[Record]]:
    columns = (
        *(replace(own, is_exact=own.name in _SELDOM_GIVEN) for own in columns_of(Leg) if own.name not in unused),
        Column("from", LENGTH, ("start",), POSITION),
        Column("to", LENGTH, ("end",), POSITION),
    )
    opened = source_of(document, path, source)
    if any(own.name in opened.columns for own in POSITIONS):
        return _by_position(opened, columns)
    try:
        table = read_table(opened, columns, (("length", "from"), ("length", "to"), ("depth",)))
    except MissingColumnsError as error:
        try:
            return _by_position(opened, columns)
        except MissingColumnsError as other:
            # A heading such as Rhein-km shows which of the two was meant.
            is_by_position = any(unit_if_named(cell, own) is not None for cell in error.header for own in POSITIONS)
            raise (other if is_by_position else error) from None
    both = [table.headings[end] for end in ("from", "to") if end in table.headings]
    for end, heading in zip(("from", "to"), both if len(both) == 2 else (), strict=False):
        table.headings[end] = replace(heading, unit=heading.unit or both[0].unit or both[1].unit)
    legs, numbers = records_with_numbers(table, columns)
    places = {
        row.line: (row.values["from"], row.values["to"]) for row in numbers if {"from", "to"} <= row.values.keys()
    }
    for (line, leg), row in zip(legs, numbers, strict=True):
        ends = [leg.pop(end, None) for end in ("from", "to")]
        for end in ("from", "to"):
            row.values.pop(end, None)
        if "length" not in table.headings:
            try:
                leg["length"] = row.values["length"] = round(abs(to_si(ends[1], LENGTH) - to_si(ends[0], LENGTH)), 6)
            except ValueError as error:
                raise InputError.at(
                    Code.BAD_TABLE,
                    f"{table.path}:{line}",
                    f"the start or the end of the leg ({shown(ends[0])}, {shown(ends[1])}) {error}",
                ) from None
    stated = list(_stated_totals(table))[-1:]
    totals = statistics_lines(numbers, "length", table.path)
    for _, total in stated:
        totals |= subtotal_lines([row for row in numbers if row.line not in totals], "length", total, table.path)
    totals |= total_lines([row for row in numbers if row.line not in totals], "length", "depth", table.path)
    legs = [leg for leg in legs if leg[0] not in totals]
    length = sum(lengths := [row.values.get("length", 0.0) for row in numbers if row.line not in totals])
    if (
        "length" in table.headings
        and "length" not in opened.columns
        and not any(agrees(length, own) for _, own in stated)
    ):
        question_lengths(lengths, table.headings["length"].text, f"{table.path}:{table.header_line}")
    if both and both[0].unit:
        placed = [row for row in numbers if row.line in places and row.line not in totals and "length" in row.values]
        question_ends([(row.line, *places[row.line], row.values["length"]) for row in placed], table.path)
    for line, total in stated:
        if not agrees(length, total):
            note(
                Code.DOUBTFUL,
                f"{table.path}:{line}",
                f"gives a total of {total / 1e3:g} km, but the legs make {length / 1e3:g} km",
            )
    say_what_was_read(table.path, len(legs), table.headings, f"{length / 1000:.6g} km in all")
    return table.path, legs
