"""Puts the rows of a table file into a document, as if they had been written there."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from pydantic import Field

from optiprop.errors import Code, InputError
from optiprop.reading.document import Document, KeyPath, Place, dotted
from optiprop.reading.entries import REQUIRED, Count, Quantity, Section, Text, check, entry, entry_of
from optiprop.reading.numbers import shown
from optiprop.reading.tables.headings import Column
from optiprop.reading.tables.records import Record, records
from optiprop.reading.tables.table_file import Table, read_table
from optiprop.reading.text_file import suggestion
from optiprop.reading.units import NUMBER
from optiprop.reading.yaml_size import MOST_ROWS


class TableFile(Section):
    """A table in a CSV, text or xlsx file."""

    file: str = entry(Text(), REQUIRED, "The file, relative to the study")
    sheet: str | None = entry(Text(), None, "The sheet of a workbook")
    columns: dict[str, str] = Field({}, description="The file's headings, by our names for the columns")


def locate(document: Document, path: KeyPath, name: str) -> Path:
    """The file that the value at `path` names, relative to the file in which it was written."""
    return document.place(path).locate(name)


def columns_of(model: type[Section]) -> tuple[Column, ...]:
    def column(name: str, aliases: tuple[str, ...]) -> Column:
        how = entry_of(model, name)
        if isinstance(how, Quantity):
            return Column(name, how.kind, aliases, how)
        return Column(name, NUMBER if isinstance(how, Count) else None, aliases)

    return tuple(column(name, tuple(info.examples or ())) for name, info in model.model_fields.items())


def open_table(
    document: Document,
    path: KeyPath,
    source: TableFile,
    columns: tuple[Column, ...],
    needed: tuple[tuple[str, ...], ...],
    quiet: bool = False,
) -> Table:
    """The table that the section at `path` points to."""
    names = [column.name for column in columns]
    if unknown := [name for name in source.columns if name not in names]:
        raise InputError.at(
            Code.BAD_TABLE,
            document.place((*path, "columns")),
            f"there is no column {shown(unknown[0])} to choose; {suggestion(unknown[0], names)}",
            dotted((*path, "columns")),
        )
    file = locate(document, (*path, "file"), source.file)
    try:
        is_absent = not file.exists()
    except OSError:  # the reader says why
        is_absent = False
    if is_absent:
        raise InputError.at(
            Code.BAD_TABLE,
            document.place((*path, "file")),
            f"the file {file} does not exist; a path is relative to the file that names it",
            dotted((*path, "file")),
        )
    return read_table(file, columns, needed, source.columns, source.sheet, quiet)


def required_columns(model: type[Section]) -> tuple[tuple[str, ...], ...]:
    return tuple((name,) for name, info in model.model_fields.items() if info.is_required())


Reader = Callable[[Document, KeyPath, Any], tuple[Path, list[Record]]]
# The places in a document that may name a table, each with its reader and the keys that go with `file`.
Tables = Mapping[KeyPath, tuple[Reader, type[TableFile]]]


def rows_of(model: type[Section]) -> Reader:
    """The reader of a table whose columns are the fields of a section."""

    def read(document: Document, path: KeyPath, source: TableFile) -> tuple[Path, list[Record]]:
        table = open_table(document, path, source, columns_of(model), required_columns(model))
        return table.path, records(table, columns_of(model))

    return read


def expand_table(document: Document, path: KeyPath, reader: Reader, form: type[TableFile] = TableFile) -> bool:
    """Replace the name of a file at `path` by its rows. Returns False, with the cause recorded, if that fails."""
    given = document.get(path)
    if isinstance(given, list) and len(given) > MOST_ROWS:
        document.complain(path, f"has more than the limit of {MOST_ROWS:,} rows")
        return False
    if given is None or isinstance(given, list):
        return True
    source = check(document, path, form, given if isinstance(given, dict) else {"file": given})
    if source is None:
        return False
    with document.reading_file(path):
        key = (path, document.place((*path, "file")).folder, repr(source), reader)
        file, rows = document.read_once(key, lambda: reader(document, path, source))
        document.put(path, [dict(values) for _, values in rows])
        document.places |= {
            (*path, k): Place(str(file), file.parent, line, is_row=True) for k, (line, _) in enumerate(rows)
        }
    return isinstance(document.get(path), list)
