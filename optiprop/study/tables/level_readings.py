"""Reads dated water levels into daily means."""

import math
import re
from dataclasses import replace
from datetime import date
from functools import partial

import numpy as np
from numpy.typing import NDArray

from optiprop.compiled.engine import Array
from optiprop.errors import Code, InputError
from optiprop.notices import note
from optiprop.reading.dates import DateError, day_part, read_dates
from optiprop.reading.numbers import shown
from optiprop.reading.tables.body import is_formats
from optiprop.reading.tables.headings import Column, as_unit, squeezed, unit_anywhere, unit_if_named
from optiprop.reading.tables.source import File, Source
from optiprop.reading.tables.table_file import MissingColumnsError, Table, question_units, read_table, say_what_was_read
from optiprop.reading.units import LENGTH
from optiprop.study.schema.waterway import Gauge
from optiprop.study.tables.gauge_evidence import check_record, question_quantity, question_zero, quoted, require_levels
from optiprop.study.tables.gauge_exports import STAMP, open_export
from optiprop.study.tables.gauge_series import ROLES, Series
from optiprop.study.tables.levels import (
    DISCHARGE,
    DOUBTFUL_CODES,
    LEVEL,
    LevelReader,
    level_unit,
    names_a_quantity,
    range_of,
    require_level,
    titles_of,
    units_in,
)
from optiprop.voyage.years.level_record import LevelRecord

_WATERINFO_DATE = "waarnemingdatum"
_DATE = Column(
    "date",
    None,
    (
        "timestamp",
        "datetime",
        "date and time",
        "datum",
        "zeitpunkt",
        "zeitstempel",
        "datum/uhrzeit",
        "data",
        _WATERINFO_DATE,
    ),
)
_YEAR = "year|jahr|jaar|ann[ée]e|yyyy|yr"
_NIGHT_HOUR = re.compile(r"\D*0?[123]:|\d{8}0[123]")
_NOT_A_TIME = re.compile(r"\s+-?\d+(?:[.,]\d+)?")
# A possible code is one if the readings on both sides are further from it than this [m].
_LEAST_JUMP = 1.0


class _Distinct:
    """A long record repeats few distinct texts, and each of those is read only once."""

    def __init__(self) -> None:
        self.position: dict[str, int] = {}
        self.first_lines: list[int] = []
        self.of_row: list[int] = []

    def add(self, text: str, line: int) -> None:
        self.of_row.append(position := self.position.setdefault(text, len(self.position)))
        if position == len(self.first_lines):
            self.first_lines.append(line)


def _date_by_its_cells(error: MissingColumnsError) -> str | None:
    """The position of the dates under a heading that we do not know: the year before a month, or the first stamps."""
    names = [squeezed(cell) for cell in error.header]
    if all(any(re.fullmatch(ROLES[role], name) for name in names) for role in ("month", "day")):
        return next((str(k) for k, name in enumerate(names, 1) if re.fullmatch(_YEAR, name)), None)
    rows = [cells for cells in error.first_rows if not is_formats(cells)][:2]
    dated = [k for k in range(len(names)) if rows and all(STAMP.fullmatch("".join(row[k : k + 1])) for row in rows)]
    dated = [k for k in dated if len(dated) == 1 or re.fullmatch(ROLES["time"], names[k])]
    return str(dated[0] + 1) if len(dated) == 1 else None


def _refuse_other_columns(error: MissingColumnsError, source: Source) -> None:
    """Of a dated table with no known column of levels, say what its columns are instead."""
    if lengths := [cell for cell in error.header if as_unit(unit_anywhere(cell, LENGTH), LENGTH)]:
        advice = source.caller.naming("columns", "level", lengths[0])
        cause = f"has no known heading for a water level; if {shown(lengths[0])} is one, write {advice}"
        raise InputError.at(Code.BAD_TABLE, error.problems[-1].place, cause)
    for cell in filter(DISCHARGE.search, error.header):
        require_level(
            cell, source.file, f"the column {shown(cell)}", "; `columns: {level: ...}` can name another column"
        )


def _open(source: Source) -> Table:
    columns = {"date" if name == "year" else name: own for name, own in source.columns.items() if name not in ROLES}
    read = partial(read_table, columns=(_DATE, LEVEL), needed=(("date",), ("level",)), quiet=True)
    try:
        table = read(replace(source, columns=columns))
    except MissingColumnsError as error:
        has_level = any(unit_if_named(cell, LEVEL) is not None for cell in error.header)
        position = _date_by_its_cells(error)
        if not columns and (export := open_export(source, known_only=has_level and position is not None)):
            return export
        is_dated = "date" in columns or any(unit_if_named(cell, _DATE) is not None for cell in error.header)
        if not is_dated and position:
            return _open(replace(source, columns=columns | {"date": position}))
        if is_dated and "level" not in columns and not has_level:
            _refuse_other_columns(error, source)
        raise
    # The prose above an export's readings may happen to hold the words of a header.
    is_in_prose = len(table.header) > 2 or bool(table.preamble)
    return (is_in_prose and not columns and open_export(source, known_only=True)) or table


def _may_come_twice(day: date, time: str) -> bool:
    """Clocks go back in the small hours of a Sunday in autumn."""
    return day.weekday() == 6 and day.month in (9, 10, 11) and bool(_NIGHT_HOUR.match(time))


def _refuse_conflicts(
    file: File,
    lines: NDArray[np.int64],
    days: NDArray[np.datetime64],
    at: NDArray[np.int64],
    levels: Array,
    times: list[str],
) -> NDArray[np.bool_]:
    """Raise if one instant has two levels. Returns which readings are not mere repeats."""
    order = np.lexsort((levels, at, days))
    is_same_instant = (days[order][1:] == days[order][:-1]) & (at[order][1:] == at[order][:-1])
    differs = np.abs(np.diff(levels[order])) > 1e-9
    for k in np.flatnonzero(is_same_instant & differs):
        one, other = sorted(order[k : k + 2])
        if not _may_come_twice(days[one].item(), times[at[one]]):
            raise InputError.at(
                Code.BAD_TABLE,
                f"{file}:{lines[other]}",
                f"gives {levels[other]:.4g} m for {f'{days[one]} {times[at[one]]}'.strip()}, "
                f"but line {lines[one]} gives {levels[one]:.4g} m; a gauge is one series, so keep one, "
                "or name the column that tells them apart with `columns: {station: ...}` or `columns: {time: ...}`",
            )
    is_new = np.ones(len(order), bool)
    is_new[order[1:][is_same_instant & ~differs]] = False
    return is_new


def _stand_apart(levels: Array, is_doubtful: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Which of the doubtful readings the river neither comes from nor goes on from."""
    sure, doubtful = np.flatnonzero(~is_doubtful & ~np.isnan(levels)), np.flatnonzero(is_doubtful)
    apart = np.zeros(len(levels), bool)
    if len(sure):
        around = sure[np.clip(np.searchsorted(sure, doubtful) - [[1], [0]], 0, len(sure) - 1)]
        apart[doubtful] = (np.abs(levels[around] - levels[doubtful]) > _LEAST_JUMP).all(axis=0)
    return apart


def _check_one_unit(file: File, lines: NDArray[np.int64], levels: Array, scale: float) -> None:
    """A step by a factor of 100 is a change between centimetres and metres; surely so if decimals come with it."""
    low, high = np.sort(np.abs([levels[:-1], levels[1:]]), axis=0) / scale
    for k in np.flatnonzero((high * scale > 0.5) & (high > 70 * low) & (high < 140 * low))[:1]:
        place = f"{file}:{lines[k + 1]}"
        step = f"the level goes from {levels[k] / scale:g} to {levels[k + 1] / scale:g}"
        if round(high[k], 6).is_integer() and not round(low[k], 6).is_integer():
            raise InputError.at(
                Code.BAD_TABLE, place, f"{step}, so its unit changes; keep one unit, or write the unit in those cells"
            )
        note(Code.DOUBTFUL, place, f"{step}; check that its unit stays the same")


def read_readings(source: Source, gauge: Gauge) -> LevelRecord:
    table = _open(source)
    file, series = table.path, Series(table, gauge)
    lines, day_texts, times, level_texts = [], _Distinct(), _Distinct(), _Distinct()
    for line, stamp, time, level in series.rows():
        day = day_part(stamp)
        lines.append(line)
        day_texts.add(day, line)
        # A timestamp of digits alone keeps its time of day.
        times.add((stamp if len(day) > 8 and day.isdigit() else stamp[len(day) :]) + time, line)
        level_texts.add(level, line)
    series.require_one()
    heading, titles = table.headings["level"], titles_of(table.preamble)
    below = list(dict.fromkeys(titles_of(cells for _, cells in (*table.asides, *table.footer))))
    remarks = [*titles, *series.remarks(), *[table.name] * names_a_quantity(table.name)]
    units = series.units() or units_in([*titles, *below])
    if gauge.quantity is None and not series.names_quantity:
        for said in (remarks, titles_of(cells for line, cells in table.asides if lines and line < lines[-1])):
            require_levels(said, heading.text, [heading.unit, *units], file)
        question_quantity(remarks, heading.text, file)
    unit = level_unit(heading, f"{file}:{table.header_line}", gauge, units)
    question_units(table, {} if heading.unit or units else {"level": (unit, LENGTH)})
    question_zero([*(own for own in below if own not in titles), *series.changes()], file)
    for time, line in zip(times.position, times.first_lines, strict=True):
        if _NOT_A_TIME.fullmatch(time) and not re.fullmatch(r"\s+([01]\d|2[0-4])(\.?\d\d){0,2}", time):
            raise InputError.at(
                Code.BAD_TABLE,
                f"{file}:{line}",
                f"has {shown(time.strip())} after its date, which is not a time of day",
            )
    is_dutch = squeezed(table.headings["date"].text) == _WATERINFO_DATE or "Locatie" in table.header
    try:
        dates = read_dates(list(day_texts.position), gauge.dates or ("day-first" if is_dutch else None))
    except DateError as error:
        raise InputError.at(
            Code.BAD_TABLE, f"{file}:{day_texts.first_lines[day_texts.position[error.text]]}", f"{error}"
        ) from None

    reader = LevelReader(level_texts.position, unit, gauge)
    distinct = {
        text: reader.read(text, f"{file}:{level_texts.first_lines[k]}") for text, k in level_texts.position.items()
    }
    levels = np.array(list(distinct.values()))[level_texts.of_row]
    is_code = _stand_apart(
        levels, np.array([bool(DOUBTFUL_CODES.fullmatch(text)) for text in distinct], bool)[level_texts.of_row]
    )
    if is_code.sum() == 1:  # once may be a flood's peak
        note(
            Code.DOUBTFUL,
            f"{file}:{lines[is_code.argmax()]}",
            f"the level of {levels[is_code][0]:.4g} m is far from those around it; "
            "if it marks a missing reading, list it under `missing`",
        )
        is_code[:] = False
    levels[is_code] = math.nan
    codes = set(np.array(level_texts.of_row)[is_code])
    days = np.array(list(dates.values()), "datetime64[D]")[day_texts.of_row]
    read = np.flatnonzero(~np.isnan(levels))
    if not len(read):
        raise InputError.at(Code.BAD_TABLE, f"{file}:{table.header_line}", "holds no readings")
    series.require_no_hidden_key(np.array(lines), days, levels)
    missing, time_texts = len(levels) - len(read), [time.strip(" T") for time in times.position]
    at = np.unique(time_texts, return_inverse=True)[1][times.of_row]
    read = read[
        _refuse_conflicts(file, np.array(lines)[read], days[read], at[read], levels[read], sorted(set(time_texts)))
    ]
    _check_one_unit(file, np.array(lines)[read], levels[read], reader.scale)
    recorded_days, day_of_reading = np.unique(days[read], return_inverse=True)
    daily = np.bincount(day_of_reading, levels[read]) / np.bincount(day_of_reading)
    record = LevelRecord.from_days(recorded_days, daily, missing)
    check_record([heading.text, *remarks], titles, recorded_days, file)
    if record.missing_readings or record.missing_days:
        seen = [shown(text) for k, (text, level) in enumerate(distinct.items()) if math.isnan(level) or k in codes]
        marked = f" (marked {', '.join(seen[:5])})" if seen else ""
        note(
            Code.LEFT_OUT,
            file,
            f"{record.missing_readings:,} of {len(levels):,} readings are missing{marked}, "
            f"and {record.missing_days:,} days have none; they are left out",
        )
    headings = table.headings | {"level": replace(table.headings["level"], unit=unit)}
    say_what_was_read(
        file,
        len(levels),
        headings,
        f"{recorded_days[0]} to {recorded_days[-1]}, "
        f"daily {range_of(record)}{quoted(list(dict.fromkeys([*remarks, *below])))}",
    )
    return record
