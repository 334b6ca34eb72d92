"""Puts the rows of a table file into a document, as if they had been written there."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from optiprop.errors import Code, InputError
from optiprop.reading.document import Document, KeyPath, Place, dotted
from optiprop.reading.entries import REQUIRED, Count, Entry, Quantity, Section, Text, check, entry, entry_of
from optiprop.reading.in_memory import InMemory, is_in_memory
from optiprop.reading.tables.headings import Column
from optiprop.reading.tables.records import Record, records
from optiprop.reading.tables.source import File, Source
from optiprop.reading.tables.table_file import read_table
from optiprop.reading.units import NUMBER
from optiprop.reading.yaml_size import MOST_ROWS


@dataclass(frozen=True)
class _FileName(Text):
    def read(self, value: Any) -> str:
        return str(value) if is_in_memory(value) else super().read(value)


@dataclass(frozen=True)
class _ByColumn(Entry):
    """Texts by our names for the columns. A date's three columns may stand in a list."""

    may_be_one: bool = False

    def read(self, value: Any) -> Any:
        if self.may_be_one and (value is None or isinstance(value, str)):
            return value
        if isinstance(value, dict) and isinstance(parts := value.get("date"), list) and len(parts) == 3:
            value = value | dict(zip(("date", "month", "day"), parts, strict=True))
        if not isinstance(value, dict) or any(isinstance(own, dict | list) for own in value.values()):
            raise ValueError("must give one text for each of optiprop's column names, as in {depth: ...}")
        return {name: Text().read("" if own is None else own) for name, own in value.items()}

    def json_schema(self) -> dict[str, Any]:
        return {"type": ["object", "string", "null"] if self.may_be_one else "object"}


class NamedFile(Section):
    file: str = entry(_FileName(), REQUIRED, "The file, relative to the study")


class TableFile(NamedFile):
    """A table in a CSV, text, JSON or xlsx file."""

    sheet: str | None = entry(Text(), None, "The sheet of a workbook, or the key of a list in a JSON file")
    columns: dict[str, str] = entry(
        _ByColumn(), {}, "The heading or position of each column, by optiprop's name for it"
    )
    unit: dict[str, str] | str | None = entry(
        _ByColumn(may_be_one=True),
        None,
        "The unit of each column, by optiprop's name for it, where the file gives none",
    )


def locate(document: Document, path: KeyPath, name: str) -> File:
    """The file that the value at `path` names, relative to the file in which it was written."""
    return InMemory(name) if is_in_memory(name) else document.place(path).locate(name)


def file_of(document: Document, path: KeyPath, given: NamedFile) -> File:
    """The file that the section at `path` points to, which must exist."""
    file = locate(document, (*path, "file"), given.file)
    try:
        is_absent = isinstance(file, Path) and not file.exists()
    except OSError:  # the reader says why
        is_absent = False
    if is_absent:
        raise InputError.at(
            Code.BAD_TABLE,
            document.place((*path, "file")),
            f"the file {file} does not exist; a path is relative to the file that names it",
            dotted((*path, "file")),
        )
    return file


def source_of(document: Document, path: KeyPath, given: TableFile) -> Source:
    return Source(file_of(document, path, given), given.sheet, given.columns, given.unit)


def places_of(rows: list[Record], path: KeyPath, file: File) -> dict[KeyPath, Place]:
    """Where each row of a table stands, once the rows are at this path of a document."""
    folder = file.parent if isinstance(file, Path) else Path()
    return {(*path, k): Place(str(file), folder, line, is_row=True) for k, (line, _) in enumerate(rows)}


def columns_of(model: type[Section]) -> tuple[Column, ...]:
    def column(name: str, aliases: tuple[str, ...]) -> Column:
        how = entry_of(model, name)
        if isinstance(how, Quantity):
            return Column(name, how.kind, aliases, how)
        return Column(name, NUMBER if isinstance(how, Count) else None, aliases)

    return tuple(column(name, tuple(info.examples or ())) for name, info in model.model_fields.items())


def required_columns(model: type[Section]) -> tuple[tuple[str, ...], ...]:
    return tuple((name,) for name, info in model.model_fields.items() if info.is_required())


Reader = Callable[[Document, KeyPath, Any], tuple[File, list[Record]]]
# The places in a document that may name a table, each with its reader and the keys that go with `file`.
Tables = Mapping[KeyPath, tuple[Reader, type[TableFile]]]


def rows_of(model: type[Section]) -> Reader:
    """The reader of a table whose columns are the fields of a section."""

    def read(document: Document, path: KeyPath, source: TableFile) -> tuple[File, list[Record]]:
        table = read_table(source_of(document, path, source), columns_of(model), required_columns(model))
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
        document.places |= places_of(rows, path, file)
    return isinstance(document.get(path), list)
