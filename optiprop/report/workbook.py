"""Writes xlsx workbooks: of a front, a comparison, or any sheets."""

import math
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

from optiprop.advice.outcome import Outcome
from optiprop.errors import OutputError
from optiprop.files import atomically
from optiprop.powering.results import RESULTS
from optiprop.report.tables.input_tables import input_tables
from optiprop.study.study import Study
from optiprop.version import __version__

_MOST_ROWS = 1_048_575
FORMULA_STARTS = (*"=+-@\t\r",)


def _cell(sheet: Any, value: Any) -> Any:
    if not isinstance(value, str):
        return None if isinstance(value, float) and not math.isfinite(value) else value
    # A text that starts with = would otherwise be stored as a formula.
    cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub("", value))
    cell.data_type, cell.quotePrefix = "s", value.startswith(FORMULA_STARTS)
    return cell


class Sheet(NamedTuple):
    """Its first row is the header. `width` is that of every column."""

    title: str
    rows: Iterable[Iterable[Any]]
    width: int


def write_sheets(sheets: Iterable[Sheet], path: Path) -> None:
    book = Workbook(write_only=True)
    for title, rows, width in sheets:
        sheet = book.create_sheet(title)
        sheet.freeze_panes, sheet.sheet_format.defaultColWidth = "A2", width
        for row in rows:
            sheet.append([_cell(sheet, value) for value in row])
    with atomically(path) as draft:
        book.save(draft)


def study_sheets(study: Study) -> list[Sheet]:
    sections, lists = input_tables(study)
    inputs = [(f"{table.title}.{name}", *rest) for table in sections for name, *rest in table.rows]
    return [
        Sheet("study", [("input", "value"), ("name", study.name), ("version", __version__), *inputs], 36),
        *(Sheet(table.title, [table.header, *table.rows], 20) for table in lists),
    ]


def write_workbook(outcome: Outcome, path: Path) -> None:
    """The front, and the study that it came from."""
    if len(outcome.front) > _MOST_ROWS:
        raise OutputError(f"{path}: a sheet cannot hold a front of {len(outcome.front):,} designs")
    _write("front", outcome.front, outcome.study, path)


def write_comparison(designs: Any, study: Study, path: Path) -> None:
    _write("variants", designs, study, path)


def write_design(design: Mapping[str, Any], study: Study, path: Path) -> None:
    """Every result of one design under its name in `evaluate --json`, with its limits and legs."""
    results = [(name, design[name], RESULTS[name].unit, RESULTS[name].label) for name in RESULTS if name in design]
    limits = ("name", "label", "value", "min", "max", "unit", "margin", "broken", "leg")
    sheets = [
        Sheet("design", [("result", "value", "unit", "meaning"), *results], 36),
        Sheet("limits", [limits, *(map(own.get, limits) for own in design["limits"])], 20),
    ]
    if legs := design.get("legs"):
        names = [name for name, value in legs[0].items() if not isinstance(value, list)]
        sheets.append(Sheet("legs", [names, *(map(own.get, names) for own in legs)], 20))
    write_sheets([*sheets, *study_sheets(study)], path)


def _write(title: str, designs: Any, study: Study, path: Path) -> None:
    write_sheets([Sheet(title, [designs.columns, *designs.itertuples(index=False)], 20), *study_sheets(study)], path)
