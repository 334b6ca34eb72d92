"""Reads hydrostatic tables and tonnage certificates as programs and surveyors lay them out."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from optiprop.errors import Code
from optiprop.notices import note
from optiprop.reading.document import Document, KeyPath
from optiprop.reading.entries import Section
from optiprop.reading.numbers import shown
from optiprop.reading.tables.cells import Row
from optiprop.reading.tables.headings import Column, as_unit
from optiprop.reading.tables.records import Record, records_with_numbers
from optiprop.reading.tables.rows import TableFile, columns_of, source_of
from optiprop.reading.tables.source import File, Source
from optiprop.reading.tables.table_file import MissingColumnsError, Table, read_table, say_what_was_read
from optiprop.reading.units import HULL_VOLUME
from optiprop.reading.yaml_size import MOST_ROWS
from optiprop.study.schema.hull_tables import HullRow, TonnageRow

# These name the draught only in a table that has no better name for it.
_OTHER_DRAUGHTS = ("depth", "tk", "tkc", "waterline", "wl")
# Headings that are understood whole, with the unit that they imply.
_CODES = {
    "midship_coefficient": ((r"(?i).*\(Cm\)", ""),),
    "lcb_percent": ((r"(?i)lcb\b.*%.*", "%"),),
}
_WITH_SIDE = re.compile(r"(\d[\d.,]*)([fa])")
_AT_AN_END = re.compile(r"(?i)dra(?:ugh|f)t\W+(?:at )?(?:[FA]P|fwd|fore|aft)\b")
_TRIMMED = re.compile(r"(?i)\btrim\W+(?:(?:fwd|aft|by \w+)\W+)?[0.,]*[1-9]")


def _columns(model: type[Section], draughts: tuple[str, ...], without: str) -> tuple[Column, ...]:
    columns = (
        replace(
            own, is_exact=True, codes=_CODES.get(own.name, ()), aliases=own.aliases + draughts * (own.name == "draught")
        )
        for own in columns_of(model)
        if own.name != without
    )
    return tuple(sorted(columns, key=lambda own: not own.codes))


def _open(source: Source, model: type[Section], amounts: tuple[str, ...]) -> tuple[Table, tuple[Column, ...]]:
    """The table with the first of `amounts` that it has, in either orientation."""
    amounts = tuple(name for name in amounts if name in source.columns or name in (source.unit or ())) or amounts
    errors = []
    for is_turned in (False, True):
        for draughts in ((), _OTHER_DRAUGHTS):
            for amount in amounts:
                columns = _columns(
                    model, draughts, {"volume": "displacement", "displacement": "volume"}.get(amount, "")
                )
                try:
                    table = read_table(replace(source, is_turned=is_turned), columns, (("draught",), (amount,)), True)
                except MissingColumnsError as error:
                    errors.append(error)
                    continue
                # One word may name a volume or a mass, and only its unit tells.
                unit = table.headings[amount].unit
                if amount != "volume" or not unit or as_unit(unit, HULL_VOLUME) or amount == amounts[-1]:
                    return table, columns
    has_mass = len(amounts) > 1 and any("disp" in cell.lower() for cell in errors[1].header)
    raise errors[has_mass]


def _signed(rows: Iterator[Row]) -> Iterator[Row]:
    """A letter may stand for the side of the origin, as in 22.568f."""
    for line, cells in rows:
        yield (
            line,
            [f"{'-' * (own[2] == 'a')}{own[1]}" if (own := _WITH_SIDE.fullmatch(cell)) else cell for cell in cells],
        )


def _has_trim(table: Table, rows: list[Row]) -> bool:
    ends = [k for k, cell in enumerate(table.header) if _AT_AN_END.match(cell)]
    return any(len({cells[k].rstrip("0").rstrip(".,") for k in ends}) > 1 for _, cells in rows)


def _read(source: Source, model: type[Section], amounts: tuple[str, ...]) -> tuple[File, list[Record]]:
    table, columns = _open(source, model, amounts)
    rows = list(islice(table.rows, MOST_ROWS + 1))
    # Deadweights are running sums, so none of them is a total to leave out.
    found, _ = records_with_numbers(replace(table, rows=_signed(iter(rows))), columns)
    if trimmed := next(filter(_TRIMMED.search, map(" ".join, table.preamble)), None):
        note(Code.DOUBTFUL, table.path, f"says {shown(trimmed)}, but is taken to be for an even keel")
    if _has_trim(table, rows):
        note(Code.DOUBTFUL, table.path, "has other draughts fore than aft, but is taken to be for an even keel")
    used = {own.index for own in table.headings.values()}
    unused = ", ".join(shown(cell) for k, cell in enumerate(table.header[:30]) if cell and k not in used)
    say_what_was_read(table.path, len(found), table.headings, unused and f"not used: {unused}")
    return table.path, found


def hydrostatic_rows(source: Source) -> tuple[File, list[Record]]:
    return _read(source, HullRow, ("volume", "displacement"))


def tonnage_rows(source: Source) -> tuple[File, list[Record]]:
    return _read(source, TonnageRow, ("deadweight",))


def read_hydrostatics(document: Document, path: KeyPath, given: TableFile) -> tuple[File, list[Record]]:
    return hydrostatic_rows(source_of(document, path, given))


def read_tonnage(document: Document, path: KeyPath, given: TableFile) -> tuple[File, list[Record]]:
    return tonnage_rows(source_of(document, path, given))
