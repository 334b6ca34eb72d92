"""Reads a route's legs from a table."""

from pathlib import Path

from optiprop.errors import InputError
from optiprop.reading.document import Document, KeyPath
from optiprop.reading.rows import Record, TableFile, columns_of, open_table, records
from optiprop.reading.table_file import Column
from optiprop.reading.units import LENGTH, to_si
from optiprop.study.schema.waterway import Leg


def read_legs(document: Document, path: KeyPath, source: TableFile) -> tuple[Path, list[Record]]:
    """Legs, whose length may also be given by where they start and end."""
    columns = (*columns_of(Leg), Column("from", LENGTH, ("start",)), Column("to", LENGTH, ("end",)))
    table = open_table(document, path, source, columns, (("length", "from"), ("length", "to"), ("depth",)))
    legs = records(table, columns)
    for line, leg in legs:
        ends = [leg.pop(end, None) for end in ("from", "to")]
        if "length" not in table.headings:
            try:
                leg["length"] = round(abs(to_si(ends[1], LENGTH) - to_si(ends[0], LENGTH)), 6)
            except ValueError as error:
                raise InputError(f"{table.path}:{line}: the start or the end of the leg {error}") from None
    return table.path, legs
