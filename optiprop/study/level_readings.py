"""Reads dated water levels into daily means."""

import math
import re
from itertools import islice

import numpy as np

from optiprop.errors import InputError
from optiprop.reading.cells import readings
from optiprop.reading.dates import DateError, day_part, read_dates
from optiprop.reading.document import Document, KeyPath
from optiprop.reading.numbers import decimal_mark_of, shown, split_number
from optiprop.reading.rows import locate, open_table
from optiprop.reading.table_file import Column, Heading, MissingColumnsError, Table
from optiprop.reading.text_file import note
from optiprop.reading.units import LENGTH, factor
from optiprop.sailing.level_record import LevelRecord
from optiprop.study.schema.waterway import Gauge

DATE, LEVEL = (
    Column(
        "date",
        None,
        ("timestamp", "datetime", "date and time", "datum", "zeitpunkt", "zeitstempel", "datum/uhrzeit", "data"),
    ),
    Column(
        "level",
        LENGTH,
        (
            "value",
            "water level",
            "gauge level",
            "reading",
            "stage",
            "wert",
            "messwert",
            "wasserstand",
            "w",
            "waterstand",
        ),
    ),
)
_MISSING_WORDS = re.compile(r"(?i)|x+([.,]x+)?|[-–—?*.]+|#?n\.?/?a\.?n?|null|none|missing|lücke|luecke|fehlt|#nv")
# 999 and -99 are left out: in centimetres they are levels that rivers reach.
_MISSING_NUMBERS = frozenset(
    (-777.0, -888.0, -999.0, -999.9, -999.99, -9999.0, -99999.0, -32768.0, 9999.0, 99999.0, 999999.0, 999999999.0)
)
_PLAUSIBLE_DEPTHS = (-3.0, 40.0)
_DATED_ROW = re.compile(r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}")


def _two_columns(document: Document, path: KeyPath, gauge: Gauge) -> Table | None:
    """A file of just a date and a number in each row needs no header that we know."""
    file = locate(document, (*path, "file"), gauge.file)
    for way in readings(file, gauge.sheet)[0]:
        top = [row for row in islice(way(), 200) if any(row[1])]
        dated = [row for row in top if _DATED_ROW.match(row[1][0])]
        if (
            dated
            and max(len(cells) for _, cells in dated) == 2
            and not any(":" in cells[-1] for _, cells in dated if len(cells) == 2)
        ):
            above = [cells[1] for line, cells in top if line < dated[0][0] and len(cells) == 2]
            if above:
                note(f"{file}: the column {shown(above[-1])} is taken as the water level")
            unit = re.search(r"(?<![a-z])(cm|mm|dm|ft|m)(?![a-z0-9³/])", above[-1].lower()) if above else None
            rows = (
                (line, [*cells, ""])
                for line, cells in way()
                if line >= dated[0][0] and any(cells) and not cells[0].startswith("#")
            )
            return Table(
                file,
                dated[0][0],
                {"date": Heading(0, "date", ""), "level": Heading(1, "level", unit[0] if unit else "")},
                rows,
            )
    return None


def level_scale(heading: Heading, place: str, gauge: Gauge) -> float:
    """What turns the numbers under a heading into metres."""
    where = f"{place}: the column {shown(heading.text)}"
    try:
        scales = {factor(unit, LENGTH) for unit in (heading.unit, gauge.unit) if unit}
    except ValueError as error:
        raise InputError(f"{where} {error}") from None
    if len(scales) != 1:
        raise InputError(
            f"{where} is in {heading.unit}, but the study says {gauge.unit}"
            if scales
            else f"{where} has no unit; add `unit: cm` or `unit: m` beside `file`"
        )
    return scales.pop()


def read_level(text: str, mark: str | None, scale: float, gauge: Gauge) -> float:
    """The level of a cell in metres, NaN for a missing-value code."""
    codes = {str(code).strip().lower() for code in gauge.missing}
    if _MISSING_WORDS.fullmatch(text) or text.lower() in codes:
        return math.nan
    try:
        number, unit = split_number(text, mark)
        level = number * (factor(unit, LENGTH) if unit else scale)
    except ValueError as error:
        raise ValueError(f"{error}; if it marks a missing reading, list it under `missing`") from None
    plausible = _PLAUSIBLE_DEPTHS[0] <= level + gauge.depth_at_zero <= _PLAUSIBLE_DEPTHS[1]
    if f"{number:g}" in codes or (number in _MISSING_NUMBERS and (number < 0 or not plausible)):
        return math.nan
    if not plausible:
        raise ValueError(
            f"gives a fairway depth of {level + gauge.depth_at_zero:.4g} m; "
            "check `unit` and `depth_at_zero`, or list it under `missing`"
        )
    return level


def read_readings(document: Document, path: KeyPath, gauge: Gauge) -> LevelRecord:
    try:
        table = open_table(document, path, gauge, (DATE, LEVEL), (("date",), ("level",)), quiet=True)
    except MissingColumnsError:
        if gauge.columns or (found := _two_columns(document, path, gauge)) is None:
            raise
        table = found
    scale = level_scale(table.headings["level"], f"{table.path}:{table.header_line}", gauge)
    # A long record repeats few distinct dates and levels, and each of those is read only once.
    first_line_of_day: dict[str, int] = {}
    first_line_of_level: dict[str, int] = {}
    day_lines, level_lines = [], []
    date_at, level_at = table.headings["date"].index, table.headings["level"].index
    for line, cells in table.rows:
        day_lines.append(first_line_of_day.setdefault(day_part(cells[date_at]), line))
        level_lines.append(first_line_of_level.setdefault(cells[level_at], line))
    try:
        dates = read_dates(list(first_line_of_day), gauge.dates)
    except DateError as error:
        raise InputError(f"{table.path}:{first_line_of_day[error.text]}: {error}") from None

    mark = decimal_mark_of(list(first_line_of_level))
    distinct_levels = []
    for text, line in first_line_of_level.items():
        try:
            distinct_levels.append(read_level(text, mark, scale, gauge))
        except ValueError as error:
            raise InputError(f"{table.path}:{line}: the level {shown(text)} {error}") from None
    levels = np.array(distinct_levels)[np.searchsorted(list(first_line_of_level.values()), level_lines)]
    days = np.array(list(dates.values()), "datetime64[D]")[np.searchsorted(list(first_line_of_day.values()), day_lines)]
    read = ~np.isnan(levels)
    if not read.any():
        raise InputError(f"{table.path}:{table.header_line}: holds no readings")
    recorded_days, day_of_reading = np.unique(days[read], return_inverse=True)
    daily = np.bincount(day_of_reading, levels[read]) / np.bincount(day_of_reading)
    record = LevelRecord.from_days(recorded_days, daily, int((~read).sum()))
    if record.missing_readings or record.missing_days:
        seen = [
            shown(text) for text, level in zip(first_line_of_level, distinct_levels, strict=True) if math.isnan(level)
        ]
        marked = f" (marked {', '.join(seen[:5])})" if seen else ""
        note(
            f"{table.path}: {record.missing_readings:,} of {len(levels):,} readings are missing{marked}, "
            f"and {record.missing_days:,} days have none; they are left out"
        )
    return record
