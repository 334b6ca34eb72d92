"""Reads a duration table: the level that is undercut on so many days of a year, for a period or for each year.

Either the days run down a column, beside one column of levels or one for each year, or the years
do, beside one column for each number of days.
"""

import calendar
import math
import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import numpy as np

from optiprop.compiled.engine import Array
from optiprop.errors import InputError
from optiprop.reading.cells import Row, readings
from optiprop.reading.numbers import decimal_mark_of, shown
from optiprop.reading.table_file import Heading, squeezed, unit_if_named
from optiprop.reading.text_file import note
from optiprop.sailing.level_record import LevelRecord
from optiprop.study.level_readings import LEVEL, level_scale, read_level
from optiprop.study.schema.waterway import Gauge

_MOST_ROWS, _MOST_ROWS_ABOVE_HEADER = 100_000, 200
_YEARS = re.compile(r"(?i)years?|period|\w*jahre?|zeitraum|jaar|periode|rok")
_DAYS = re.compile(r"(?i).*(days|duration|of time|\btagen?\b|schreitung|schrijding|dagen).*")
_EXCEEDED = re.compile(r"(?i)exceed|above|überschr|ueberschr|overschr")
_UNDERCUT = re.compile(r"(?i)undercut|below|not exceeded|non-exceed|unterschr|onderschr")
_DURATION = re.compile(r"(?i)\(?(\d{1,3}(?:[.,]\d{1,2})?)\)? ?(d|days?|tagen?|dagen|%)?")
_YEAR_OR_PERIOD = re.compile(r"((?:1[789]|2[012])\d\d)( ?(?:[-–/]|to|bis) ?\d\d(?:\d\d)?)?")
_WITH_UNIT = re.compile(r"(.*?)(?: ?[(\[](?:in )?([a-z]+)[)\]])?")
_LAST_DAY = 364


class _Point(NamedTuple):
    """A cell of levels. `label` is its year or period, if the table names one."""

    line: int
    label: str
    duration: str
    level: str
    column: Heading


def _heading(index: int, cell: str) -> tuple[str, Heading]:
    """A heading without its unit, and with it."""
    match = _WITH_UNIT.fullmatch(cell[:200])
    stem, unit = match.groups("") if match else (cell, "")
    return stem, Heading(index, cell, unit)


def _column(header: list[str], chosen: str | None, pattern: re.Pattern[str]) -> int | None:
    names = (squeezed(cell) == squeezed(chosen) if chosen else pattern.fullmatch(cell[:200]) for cell in header)
    return next((k for k, is_named in enumerate(names) if is_named), None)


def _level_columns(header: list[str], chosen: str | None, taken: tuple[int | None, ...]) -> list[tuple[str, Heading]]:
    """The columns of levels beside a column of days, each with its year or period."""
    found = []
    for index, cell in enumerate(header):
        stem, heading = _heading(index, cell)
        label, unit = stem if _YEAR_OR_PERIOD.fullmatch(stem) else "", unit_if_named(cell, LEVEL)
        is_level = squeezed(chosen) in (squeezed(cell), squeezed(stem)) if chosen else label or unit is not None
        if is_level and index not in taken:
            found.append((label, Heading(index, cell, unit or heading.unit)))
    return found


def _points(header: list[str], body: list[Row], gauge: Gauge) -> Iterator[_Point]:
    """The cells of levels, if this row is the header of a duration table."""
    years = _column(header, gauge.columns.get("year"), _YEARS)
    across = [(stem, heading) for stem, heading in map(_heading, range(1000), header) if _DURATION.fullmatch(stem)]
    days = None if len(across) > 2 else _column(header, gauge.columns.get("days"), _DAYS)
    if days is not None:
        columns = _level_columns(header, gauge.columns.get("level"), (days, years))
    else:
        columns = across if years is not None and len(across) > 2 else []
    for line, cells in body if columns else ():
        if any(cells[len(header) :]):
            yield _Point(line, "", "more cells than the header", "", columns[0][1])
        cells = [*cells, *[""] * len(header)]
        is_remark = not any(re.match(r"[-−]?\d", cells[heading.index]) for _, heading in columns)
        for stem, heading in () if is_remark else columns:
            label = "" if years is None else cells[years]
            if days is None:
                yield _Point(line, label, stem, cells[heading.index], heading)
            else:
                share = "%" * ("%" in header[days] and "%" not in cells[days])
                yield _Point(line, stem or label, cells[days] + share, cells[heading.index], heading)


def _find(file: Path, gauge: Gauge) -> tuple[Row, list[_Point]] | None:
    found = []
    ways, are_sheets = readings(file, gauge.sheet)
    for way in ways:
        try:
            rows = [row for row in islice(way(), _MOST_ROWS) if any(row[1]) and not row[1][0].startswith("#")]
        except InputError:  # a wrong delimiter may not even split the file
            continue
        for k, header in enumerate(rows[:_MOST_ROWS_ABOVE_HEADER]):
            points = list(_points(header[1], rows[k + 1 :], gauge))
            if any(_DURATION.fullmatch(point.duration) for point in points):
                found.append((header, points))
                break
    if are_sheets and len(found) > 1:
        raise InputError(f"{file}: several sheets hold such a table; choose with `sheet:` beside `file`")
    return found[0] if found else None


def _days(point: _Point, file: Path) -> float:
    match = _DURATION.fullmatch(point.duration)
    days = float(match[1].replace(",", ".")) * (_LAST_DAY / 100 if match[2] == "%" else 1) if match else math.inf
    if days > 366:
        raise InputError(f"{file}:{point.line}: has {shown(point.duration)} where 0 to 366 days are expected")
    return days


def _curve(points: list[_Point], header: Row, file: Path, gauge: Gauge, mark: str | None) -> tuple[Array, Array]:
    """The days undercut and their levels [m], both rising."""
    by_days: dict[float, tuple[float, int]] = {}
    for point in points:
        days, scale = _days(point, file), level_scale(point.column, f"{file}:{header[0]}", gauge)
        try:
            level = read_level(point.level, mark, scale, gauge)
        except ValueError as error:
            raise InputError(f"{file}:{point.line}: the level {shown(point.level)} {error}") from None
        if not math.isnan(level) and by_days.setdefault(days, (level, point.line))[0] != level:
            raise InputError(
                f"{file}:{point.line}: gives a second level for {days:g} days; "
                "if several columns hold levels, choose with `columns: {level: ...}` beside `file`"
            )
    if len(by_days) < 3:
        raise InputError(f"{file}:{points[0].line}: a duration table needs levels for three or more numbers of days")
    durations, levels, lines = np.array(sorted((days, *rest) for days, rest in by_days.items())).T
    words = " ".join(header[1])
    says_undercut = bool(_UNDERCUT.search(words))
    is_exceeded = not says_undercut and (bool(_EXCEEDED.search(words)) or levels[0] > levels[-1])
    if len(wrong := np.flatnonzero(np.diff(levels) * (-1 if is_exceeded else 1) < 0)):
        k = wrong[0]
        raise InputError(
            f"{file}:{lines[k + 1]:.0f}: the level {'exceeded' if is_exceeded else 'undercut'} on {durations[k + 1]:g} "
            f"days cannot be {'above' if is_exceeded else 'below'} that for {durations[k]:g} days"
        )
    if is_exceeded and not _EXCEEDED.search(words):
        note(f"{file}:{header[0]}: the levels fall as the days rise, so these are taken as days exceeded")
    return (_LAST_DAY - durations[::-1], levels[::-1]) if is_exceeded else (durations, levels)


def _series(points: list[_Point], file: Path) -> dict[int | None, list[_Point]]:
    """The points of each year, or under None those of the one period."""
    labelled: dict[str, list[_Point]] = {}
    for point in points:
        _days(point, file)
        labelled.setdefault(point.label, []).append(point)
    years = [label for label in labelled if (match := _YEAR_OR_PERIOD.fullmatch(label)) and not match[2]]
    others = [label for label in labelled if label not in years]
    if ("" in others and len(labelled) > 1) or (len(others) > 1 and not years):
        raise InputError(
            f"{file}:{labelled[others[-1]][0].line}: "
            f"the table has levels for {', '.join(map(shown, list(labelled)[:5]))}; "
            "give every row its year, keep one period, or choose with `columns: {level: ...}` beside `file`"
        )
    if years and others:
        note(f"{file}: the single years are used, and not {', '.join(map(shown, others[:5]))}")
    return {int(year): labelled[year] for year in years} or {None: labelled[others[0]]}


def read_durations(file: Path, gauge: Gauge) -> LevelRecord | None:
    """The record with the table's distribution of levels, or None if the file is no duration table."""
    if (found := _find(file, gauge)) is None:
        return None
    header, points = found
    mark = decimal_mark_of([point.level for point in points])
    curves = {year: _curve(own, header, file, gauge, mark) for year, own in _series(points, file).items()}
    first, last = max(days[0] for days, _ in curves.values()), min(days[-1] for days, _ in curves.values())
    if first > 1:
        note(f"{file}: has no levels for the lowest {first:.0f} days of a year, so those are taken too high")
    if last < _LAST_DAY - 1:
        note(f"{file}: has no levels for the highest {_LAST_DAY - last:.0f} days of a year, so those are taken too low")
    return LevelRecord.from_durations(
        {year: np.interp(np.arange(365 + calendar.isleap(year or 1)), *curve) for year, curve in curves.items()}
    )
