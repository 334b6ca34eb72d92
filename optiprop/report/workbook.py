"""The front as an xlsx workbook."""

import math
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell

from optiprop.errors import OutputError
from optiprop.files import atomically
from optiprop.report.input_tables import input_tables
from optiprop.search.outcome import Outcome

_MOST_ROWS = 1_048_575


def _cell(sheet: Any, value: Any) -> Any:
    if not isinstance(value, str):
        return None if isinstance(value, float) and not math.isfinite(value) else value
    # A text that starts with = would otherwise be stored as a formula.
    cell = WriteOnlyCell(sheet, value)
    cell.data_type, cell.quotePrefix = "s", value[:1] in tuple("=+-@")
    return cell


def _add_sheet(book: Any, title: str, rows: Iterable[Iterable[Any]], width: int) -> None:
    sheet = book.create_sheet(title)
    sheet.freeze_panes, sheet.sheet_format.defaultColWidth = "A2", width
    for row in rows:
        sheet.append([_cell(sheet, value) for value in row])


def write_workbook(outcome: Outcome, path: Path) -> None:
    """The front, and the study that it came from."""
    if len(outcome.front) > _MOST_ROWS:
        raise OutputError(f"{path}: a sheet cannot hold a front of {len(outcome.front):,} designs")
    book = Workbook(write_only=True)
    _add_sheet(book, "front", [outcome.front.columns, *outcome.front.itertuples(index=False)], 20)
    sections, lists = input_tables(outcome.study)
    inputs = [(f"{table.title}.{name}", *rest) for table in sections for name, *rest in table.rows]
    _add_sheet(
        book,
        "study",
        [("input", "value"), ("name", outcome.study.name), ("version", outcome.summary["version"]), *inputs],
        36,
    )
    for table in lists:
        _add_sheet(book, table.title, [table.header, *table.rows], 20)
    with atomically(path) as draft:
        book.save(draft)
