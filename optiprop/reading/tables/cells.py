"""The cells of a CSV, text, JSON or xlsx file, before anything is known about what they mean."""

import csv
import re
import shlex
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import islice, zip_longest
from pathlib import Path

from optiprop.errors import Code, InputError
from optiprop.reading.tables.json_file import json_tables
from optiprop.reading.tables.source import File, Source
from optiprop.reading.tables.workbook import chosen_sheets, sheet_rows
from optiprop.reading.text_file import decode, read_bytes
from optiprop.reading.unit_names import is_unit

MOST_BYTES = 200_000_000
MOST_ROWS = 5_000_000
_MOST_TURNED = 1000
_NUMBER = re.compile(r"[+\-−]?[.,]?\d[\d.,]*[fa]?")
# What a spreadsheet shows for a formula that failed, in several languages.
FAILED_FORMULA = re.compile(r"(?i)#(?:N/?[AVBD]|[A-ZÜ/0.]{3,12}[!?]|#{3,})")

# A row's number in its file, and its cells.
Row = tuple[int, list[str]]


@dataclass(frozen=True)
class Reading:
    """One way to read a file, from its start each time that it is called. `name` is a sheet's or a JSON list's."""

    rows: Callable[[], Iterator[Row]]
    name: str = ""

    def __call__(self) -> Iterator[Row]:
        return self.rows()


def is_comment(cells: list[str]) -> bool:
    first = next(filter(None, cells), "")
    if not first.startswith(("#", "//", "% ")) or first.startswith("% of"):
        return False
    return not FAILED_FORMULA.fullmatch(first) or (first.startswith("####") and sum(map(bool, cells)) == 1)


def _lines(text: str) -> Iterator[str]:
    for match in re.finditer(r"[^\n]*\n|[^\n]+", text):
        line = match[0]
        # A stray quotation mark in a comment must not swallow the rows below.
        yield line.replace('"', "") if line[0] == "#" and line.count('"') % 2 else line


def _delimited(text: str, delimiter: str, path: File) -> Iterator[Row]:
    reader = csv.reader(
        _lines(text),
        delimiter=delimiter,
        skipinitialspace=delimiter != "\t",
    )
    line = 1
    try:
        for cells in reader:
            yield line, [cell.strip() for cell in cells]
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError.at(
            Code.BAD_FILE, f"{path}:{line}", f"cannot be split into cells ({error}); look for a stray quotation mark"
        ) from None


class SpacedCells(list[str]):
    """Cells split at spaces, among which an empty one leaves no trace."""


def _spaced(text: str) -> Iterator[Row]:
    for number, written in enumerate(_lines(text), 1):
        # The # before a header is no column, and one after a number starts a comment.
        line = re.sub(r"(?<=\d)\s+# .*", "", re.sub(r"^\s*#+\s+", "#", written)) if "#" in written else written
        # A unit in brackets belongs to the name before it, and Tecplot starts its header with a word.
        line = re.sub(r"(?i)^\s*variables\s*=", "", line)
        if "(" in line or "[" in line:
            is_of_units = all(word[0] in "([" or is_unit(word) for word in line.split())
            line = line if is_of_units else re.sub(r" (?=[(\[])", "", line)
        try:
            cells = shlex.split(line) if '"' in line[:1000] and len(line) < 10_000 else line.split()
        except ValueError:
            cells = line.split()
        yield number, SpacedCells(cells)


def _numbered(rows: list[list[str]]) -> Iterator[Row]:
    return enumerate(map(list, rows))


def _turned(reading: Reading) -> Iterator[Row]:
    """The rows that hold a label and two or more numbers, as columns. Every cell counts as in the first of them."""
    lines: dict[tuple[str, ...], int] = {}
    for line, cells in islice(reading(), _MOST_TURNED):
        start = next((k for k, cell in enumerate(cells) if _NUMBER.fullmatch(cell)), 0)
        if start and len(cells) > start + 1 and not is_comment(cells):
            lines.setdefault((" ".join(filter(None, cells[:start])), *cells[start:]), line)
    first = min(lines.values(), default=1)
    for k, column in enumerate(zip_longest(*lines, fillvalue="")):
        yield first - (k == 0), list(column)


def readings(source: Source) -> tuple[list[Reading], bool]:
    """The ways in which a file might be a table, and whether they are sheets of a workbook or lists of a JSON file."""
    ways, are_sheets = _readings(source)
    return [Reading(partial(_turned, way), way.name) for way in ways] if source.is_turned else ways, are_sheets


def _readings(source: Source) -> tuple[list[Reading], bool]:
    file, sheet = source.file, source.sheet
    content = read_bytes(file, MOST_BYTES) if isinstance(file, Path) else file.content(MOST_BYTES)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError.at(Code.BAD_FILE, file, "is an old or password-protected Excel file; save it as xlsx or CSV")
    if content.startswith(b"PK\x03\x04"):
        chosen = chosen_sheets(content, file, sheet, MOST_BYTES)
        return [Reading(partial(sheet_rows, content, k, file, MOST_ROWS), name) for k, name in chosen], True
    text = decode(content, file)
    if re.match(r'\s*(\[\s*)?\{\s*"', text):
        tables = json_tables(text, file, MOST_ROWS)
        names = [sheet] if sheet is not None and sheet in tables else list(tables)
        return [Reading(partial(_numbered, tables[name]), name) for name in names], True
    if text.count("\n") > MOST_ROWS:
        raise InputError.at(Code.BAD_FILE, file, f"has more than the limit of {MOST_ROWS:,} rows")
    delimited = (Reading(partial(_delimited, text, delimiter, file)) for delimiter in ";\t,|")
    return [*delimited, Reading(partial(_spaced, text))], False


def several_sheets(source: Source) -> InputError:
    cause = f"several sheets or lists hold such a table; choose one by its name with {source.caller.naming('sheet')}"
    return InputError.at(Code.BAD_TABLE, source.file, cause)
