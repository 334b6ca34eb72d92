"""Reads a duration table: the level that is undercut on so many days of a year, for a period or for each year."""

import calendar
import math
import re

import numpy as np

from optiprop.compiled.engine import Array
from optiprop.errors import Code, InputError
from optiprop.notices import note
from optiprop.reading.numbers import shown
from optiprop.reading.tables.cells import Row
from optiprop.reading.tables.headings import Heading
from optiprop.reading.tables.source import File, Source
from optiprop.reading.tables.table_file import say_what_was_read
from optiprop.study.schema.waterway import Gauge
from optiprop.study.tables.duration_layouts import CHOOSE, DURATION, YEAR_OR_PERIOD, Point, find_points
from optiprop.study.tables.gauge_evidence import quoted, require_levels
from optiprop.study.tables.levels import LevelReader, level_unit, range_of, titles_of, units_in
from optiprop.voyage.years.level_record import LevelRecord

_OF_A_DATUM = re.compile(r"(?i)(?:above|below) (?:the |mean |local )*(?:ga(?:u)?ge|zero|datum|sea|chart|MSL|NAP|NH?N)")
_EXCEEDED = re.compile(r"(?i)exceed|above|überschr|ueberschr|overschr")
_UNDERCUT = re.compile(r"(?i)undercut|below|not exceeded|non-exceed|unterschr|onderschr")
_LAST_DAY = 364


def _days(point: Point, file: File) -> float:
    match = DURATION.fullmatch(point.duration)
    days = float(match[1].replace(",", ".")) * (_LAST_DAY / 100 if match[2] == "%" else 1) if match else math.inf
    if days > 366:
        raise InputError.at(
            Code.BAD_TABLE, f"{file}:{point.line}", f"has {shown(point.duration)} where 0 to 366 days are expected"
        )
    return days


def _curve(points: list[Point], header: Row, file: File, readers: dict[Heading, LevelReader]) -> tuple[Array, Array]:
    """The days undercut and their levels [m], both rising."""
    found = []
    for point in points:
        days, level = _days(point, file), readers[point.column].read(point.level, f"{file}:{point.line}")
        found += [] if math.isnan(level) else [(days, level, point.line)]
    ends, middle = (
        (min(found, default=(0,))[0], max(found, default=(0,))[0]),
        sum(f[1] for f in found) / max(len(found), 1),
    )
    by_days: dict[float, tuple[float, int]] = {}
    # A table by steps of the level repeats its first and last number of days. The innermost of those counts.
    for days, level, line in sorted(found, key=lambda point: abs(point[1] - middle) * (point[0] in ends)):
        is_repeat = days in ends and len({point.column for point in points}) == 1
        if by_days.setdefault(days, (level, line))[0] != level and not is_repeat:
            raise InputError.at(
                Code.BAD_TABLE,
                f"{file}:{line}",
                f"gives a second level for {days:g} days; if several columns hold levels, {CHOOSE}",
            )
    if gaps := [p for p in points if p.level and math.isnan(readers[p.column].read(p.level, ""))]:
        note(Code.LEFT_OUT, f"{file}:{gaps[0].line}", f"the level {shown(gaps[0].level)} is missing, and was left out")
    if len(by_days) < 3:
        raise InputError.at(
            Code.BAD_TABLE,
            f"{file}:{points[0].line}",
            "a duration table needs levels for three or more numbers of days",
        )
    durations, levels, lines = np.array(sorted((days, *rest) for days, rest in by_days.items())).T
    if "%" in points[0].duration and durations[-1] <= _LAST_DAY / 100:
        durations = 100 * durations  # a spreadsheet stores 50 % as 0.5
    if np.ptp(durations) < _LAST_DAY / 2:
        raise InputError.at(
            Code.BAD_TABLE,
            f"{file}:{points[0].line}",
            f"the table covers only {np.ptp(durations):.3g} days of the year; "
            "if its durations are per cent of the time, put % in their heading",
        )
    # A level may be above or below its gauge's zero, which says nothing of the days.
    words = _OF_A_DATUM.sub("", " ".join(header[1]))
    says_undercut = bool(_UNDERCUT.search(words))
    is_exceeded = not says_undercut and (bool(_EXCEEDED.search(words)) or levels[0] > levels[-1])
    if len(wrong := np.flatnonzero(np.diff(levels) * (-1 if is_exceeded else 1) < 0)):
        k = wrong[0]
        raise InputError.at(
            Code.BAD_TABLE,
            f"{file}:{lines[k + 1]:.0f}",
            f"the level {'exceeded' if is_exceeded else 'not reached'} on {durations[k + 1]:g} "
            f"days cannot be {'above' if is_exceeded else 'below'} that for {durations[k]:g} days",
        )
    if is_exceeded and not _EXCEEDED.search(words):
        note(
            Code.ASSUMED, f"{file}:{header[0]}", "the levels fall as the days rise, so these are taken as days exceeded"
        )
    return (_LAST_DAY - durations[::-1], levels[::-1]) if is_exceeded else (durations, levels)


def _year_of(label: str) -> int | None:
    """The year that a label names, or None for a period. A hydrological year such as 2016/17 goes by its end."""
    match = YEAR_OR_PERIOD.search(label)
    if match is None or match[3] is None:
        return int(match[1]) if match else None
    return int(match[1]) + 1 if match[2] == "/" and str(int(match[1]) + 1).endswith(match[3]) else None


def _series(points: list[Point], file: File) -> dict[int | None, list[Point]]:
    """The points of each year, or under None those of the one period."""
    labelled: dict[str, list[Point]] = {}
    for point in points:
        labelled.setdefault(point.label, []).append(point)
    years = {_year_of(label): own for label, own in labelled.items() if _year_of(label)}
    others = [label for label in labelled if not _year_of(label)]
    if len(years) + len(others) < len(labelled) or (others and len(labelled) > 1 and ("" in others or len(years) < 2)):
        raise InputError.at(
            Code.BAD_TABLE,
            f"{file}:{points[0].line}",
            f"the table has levels for {', '.join(map(shown, list(labelled)[:5]))}; "
            f"give every row its year, keep one period, or {CHOOSE}",
        )
    if years and others:
        note(Code.LEFT_OUT, file, f"the single years are used, and not {', '.join(map(shown, others[:5]))}")
    return years or {None: points}


def read_durations(source: Source, gauge: Gauge) -> LevelRecord | None:
    """The record with the table's distribution of levels, or None if the file is no duration table."""
    if (found := find_points(source, gauge)) is None:
        return None
    file = source.file
    header, points, preamble = found
    titles, columns = titles_of(preamble), dict.fromkeys(point.column for point in points)
    if gauge.station is not None:
        note(Code.LEFT_OUT, file, "is a duration table, which holds one station; `station` is not used")
    for column in columns if gauge.quantity is None else ():
        require_levels(titles, column.text, [column.unit, *units_in(titles)], file)
    units = {column: level_unit(column, f"{file}:{header[0]}", gauge, units_in(titles)) for column in columns}
    by_unit = {
        unit: LevelReader([point.level for point in points if units[point.column] == unit], unit, gauge)
        for unit in set(units.values())
    }
    readers = {column: by_unit[unit] for column, unit in units.items()}
    curves = {year: _curve(own, header, file, readers) for year, own in _series(points, file).items()}
    first, last = max(days[0] for days, _ in curves.values()), min(days[-1] for days, _ in curves.values())
    if first > 1:
        note(
            Code.DOUBTFUL,
            file,
            f"has no levels for the lowest {first:.0f} days of a year, so the levels used for those days are too high",
        )
    if last < _LAST_DAY - 1:
        note(
            Code.DOUBTFUL,
            file,
            f"has no levels for the highest {_LAST_DAY - last:.0f} days of a year, "
            "so the levels used for those days are too low",
        )
    record = LevelRecord.from_durations(
        {year: np.interp(np.arange(365 + calendar.isleap(year or 1)), *curve) for year, curve in curves.items()}
    )
    headings = {"days": Heading(0, "days", ""), "level": Heading(1, "level", ", ".join(sorted(by_unit)))}
    say_what_was_read(file, len({point.line for point in points}), headings, range_of(record) + quoted(titles))
    return record
