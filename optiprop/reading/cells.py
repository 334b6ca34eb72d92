"""The cells of a CSV, text or xlsx file, before anything is known about what they mean."""

import csv
import io
import re
import shlex
import warnings
import zipfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

from optiprop.errors import InputError
from optiprop.reading.text_file import decode, read_bytes

MOST_BYTES = 200_000_000
MOST_ROWS = 5_000_000
_MOST_COLUMNS = 1_000

# A row's number in its file, and its cells.
Row = tuple[int, list[str]]
# One way to read a file, from its start each time that it is called.
Reading = Callable[[], Iterator[Row]]


def _delimited(text: str, delimiter: str, path: Path) -> Iterator[Row]:
    reader = csv.reader(
        (line[0] for line in re.finditer(r"[^\n]*\n|[^\n]+", text)),
        delimiter=delimiter,
        skipinitialspace=delimiter != "\t",
    )
    line = 1
    try:
        for cells in reader:
            yield line, [cell.strip() for cell in cells]
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(
            f"{path}:{line}: cannot be split into cells ({error}); look for a stray quotation mark"
        ) from None


def _spaced(text: str) -> Iterator[Row]:
    for number, match in enumerate(re.finditer(r"[^\n]*\n|[^\n]+", text), 1):
        # A unit in brackets belongs to the name before it, and Tecplot starts its header with a word.
        line = re.sub(r" (?=[(\[])", "", re.sub(r"(?i)^\s*variables\s*=", "", match[0]))
        try:
            yield number, shlex.split(line) if '"' in line[:1000] and len(line) < 10_000 else line.split()
        except ValueError:
            yield number, line.split()


def _sheet(content: bytes, index: int, path: Path) -> Iterator[Row]:
    try:
        sheet = _workbook(content).worksheets[index]
        sheet.reset_dimensions()
        for number, cells in enumerate(sheet.iter_rows(values_only=True), 1):
            if number > MOST_ROWS:
                raise InputError(f"{path}: has more than the limit of {MOST_ROWS:,} rows")
            # The exponent keeps a cell's 1.234 from being doubted as a thousands mark.
            yield (
                number,
                [
                    f"{c!r}e0"
                    if isinstance(c, float) and re.fullmatch(r"-?\d+\.\d{3}", repr(c))
                    else str("" if c is None else c).strip()
                    for c in cells[:_MOST_COLUMNS]
                ],
            )
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its XML and zip readers raise
        raise InputError(f"{path}: is a damaged workbook: {error}") from None


def _workbook(content: bytes) -> Any:
    import openpyxl

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # about styles and extensions that we do not read
        return openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)


def _sheets(content: bytes, path: Path, wanted: str | None) -> list[Reading]:
    try:
        unpacked = sum(entry.file_size for entry in zipfile.ZipFile(io.BytesIO(content)).infolist())
        names = [sheet.title for sheet in _workbook(content).worksheets] if unpacked <= MOST_BYTES else None
    except Exception as error:  # as above
        raise InputError(f"{path}: is not an xlsx workbook that can be read: {error}") from None
    if names is None:
        raise InputError(f"{path}: unpacks to more than the limit of {MOST_BYTES // 10**6} MB")
    chosen = [k for k, name in enumerate(names) if wanted is None or name.strip().lower() == wanted.lower()]
    if not chosen:
        raise InputError(f"{path}: has no sheet {wanted!r}; its sheets are {', '.join(names)}")
    return [partial(_sheet, content, k, path) for k in chosen]


def readings(path: Path, sheet: str | None = None) -> tuple[list[Reading], bool]:
    """The ways in which a file might be a table, and whether they are the sheets of a workbook."""
    content = read_bytes(path, MOST_BYTES)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path}: is an old or password-protected Excel file; save it as xlsx or CSV")
    if content.startswith(b"PK\x03\x04"):
        return _sheets(content, path, sheet), True
    text = decode(content, path)
    if text.count("\n") > MOST_ROWS:
        raise InputError(f"{path}: has more than the limit of {MOST_ROWS:,} rows")
    return [*(partial(_delimited, text, delimiter, path) for delimiter in ";\t,|"), partial(_spaced, text)], False
