"""The cells of an xlsx workbook, as the texts that its user sees."""

import datetime
import io
import re
import zipfile
from collections.abc import Iterator
from functools import lru_cache
from itertools import repeat
from typing import Any

from optiprop.errors import Code, InputError
from optiprop.reading.numbers import ExactNumber
from optiprop.reading.tables.source import File
from optiprop.reading.unit_names import is_unit

_MOST_COLUMNS = 1_000
_MERGED = re.compile(rb"<(?:\w+:)?mergeCell [^>]*?ref=[\"']([A-Z]+\d+:[A-Z]+\d+)")
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")


class UnknownCell(str):
    """A cell whose value the workbook does not hold. `cause` names it and says why."""

    cause: str

    @classmethod
    def of(cls, text: str, cause: str) -> "UnknownCell":
        cell = cls(text)
        cell.cause = cause
        return cell


def _open(content: bytes, values: bool = True) -> Any:
    import openpyxl

    return openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=values)


@lru_cache(maxsize=256)
def _shown_unit(number_format: str) -> tuple[float, str]:
    """The factor and the unit with which a format shows a number, as 0.0% and 0 "km" do."""
    first = number_format.partition(";")[0]
    if "%" in re.sub(r'"[^"]*"|[\\_*].', "", first):
        return 100.0, "%"
    unit = re.sub(r'_.|["\\]', "", re.split(r"[0#?]+(?:[.,][0#?]+)*|General", first, maxsplit=1)[-1]).strip()
    return 1.0, f" {unit}" if unit and is_unit(unit) else ""


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}" + f":{seconds:02}" * bool(seconds)
    if isinstance(value, int | float) and not isinstance(value, bool):
        scale, unit = _shown_unit(cell.number_format or "")
        return ExactNumber(f"{value!r}{unit}" if scale == 1 else f"{value * scale:.15g}{unit}")
    return "" if value is None else str(value).strip()


def _rows(content: bytes, index: int) -> Iterator[tuple[int, list[str]]]:
    from openpyxl.utils import get_column_letter, range_boundaries

    sheet = _open(content).worksheets[index]
    sheet.reset_dimensions()
    with sheet._get_source() as source:  # a streamed sheet has no public account of its merged cells
        xml = source.read()
    merged = sorted((range_boundaries(area.decode()) for area in _MERGED.findall(xml)), key=lambda area: -area[1])
    written: Any = repeat(())
    if _FORMULA.search(xml):
        with_formulas = _open(content, values=False).worksheets[index]
        with_formulas.reset_dimensions()
        written = with_formulas.iter_rows()
    del xml
    crossing: list[Any] = []
    for line, (cells, formulas) in enumerate(zip(sheet.iter_rows(), written, strict=False), 1):
        texts = [_text(cell) for cell in cells[:_MOST_COLUMNS]]
        for k, formula in enumerate(formulas[: len(texts)]):
            # A formula whose result is an empty text has that type, and is a blank.
            if formula.data_type == "f" and cells[k].value is None and cells[k].data_type == "n":
                cause = f"{formula.coordinate} is a formula with no stored value; open and save the workbook"
                texts[k] = UnknownCell.of("#FORMULA!", cause)
        while merged and merged[-1][1] <= line:
            crossing.append(merged.pop())
        crossing = [area for area in crossing if area[3] >= line]
        for left, top, right, _ in crossing:
            texts += [""] * (min(right, _MOST_COLUMNS) - len(texts))
            for column in range(left + (line == top), min(right, _MOST_COLUMNS) + 1):
                cause = f"{get_column_letter(column)}{line} is merged with another; give each cell its own value"
                texts[column - 1] = UnknownCell.of("", cause)
        yield line, texts


def sheet_rows(content: bytes, index: int, path: File, most_rows: int) -> Iterator[tuple[int, list[str]]]:
    try:
        for row in _rows(content, index):
            if row[0] > most_rows:
                raise InputError.at(Code.BAD_FILE, path, f"has more than the limit of {most_rows:,} rows")
            yield row
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its XML and zip readers raise
        raise InputError.at(Code.BAD_FILE, path, f"is a damaged workbook: {error}") from None


def chosen_sheets(content: bytes, path: File, wanted: str | None, most_bytes: int) -> list[tuple[int, str]]:
    try:
        unpacked = sum(entry.file_size for entry in zipfile.ZipFile(io.BytesIO(content)).infolist())
        names = [sheet.title for sheet in _open(content).worksheets] if unpacked <= most_bytes else None
    except Exception as error:  # as above
        raise InputError.at(Code.BAD_FILE, path, f"is not an xlsx workbook that can be read: {error}") from None
    if names is None:
        raise InputError.at(Code.BAD_FILE, path, f"unpacks to more than the limit of {most_bytes // 10**6} MB")
    chosen = [(k, name) for k, name in enumerate(names) if wanted is None or name.strip().lower() == wanted.lower()]
    if not chosen:
        raise InputError.at(Code.BAD_FILE, path, f"has no sheet {wanted!r}; its sheets are {', '.join(names)}")
    return chosen
