"""Finds the cells of a duration table.

Either the days run down a column, beside one column of levels or one for each year, or the years
do, beside one column for each number of days.
"""

import re
from itertools import islice
from typing import NamedTuple

from optiprop.errors import Code, InputError
from optiprop.notices import note
from optiprop.reading.numbers import shown
from optiprop.reading.tables.cells import Row, is_comment, readings, several_sheets
from optiprop.reading.tables.headings import Heading, position_of, squeezed, unit_anywhere, unit_if_named
from optiprop.reading.tables.source import File, Source
from optiprop.study.schema.waterway import Gauge
from optiprop.study.tables.levels import LEVEL

DURATION = re.compile(r"(?i)\(?(\d{1,3}(?:[.,]\d+)?)\)? ?(d|days?|tagen?|dagen|%)?\*?")
YEAR_OR_PERIOD = re.compile(r"(?<!\d)((?:1[789]|2[012])\d\d)(?: ?([-–/]|to|bis) ?(\d\d(?:\d\d)?))?(?!\d)")
CHOOSE = "choose with `columns: {level: ...}` beside `file:`"
_MOST_ROWS, _MOST_ROWS_ABOVE_HEADER = 100_000, 200
_YEARS = re.compile(r"(?i)years?|period|\w*jahre?|zeitraum|jaar|periode|rok")
_DAYS = re.compile(r"(?i).*(days|duration|of time|\btagen?\b|schreitung|schrijding|dagen).*")
_PER_CENT = re.compile(r"(?i)%|per ?cent|pro[cz]ent")
_WITH_UNIT = re.compile(r"(.*?) ?(?:[(\[](?:in )?([^()\[\]]+)[)\]]|\b(cm|mm|dm|ft|m))?")
_NUMBER = re.compile(r"[-−(]?\d")


class Point(NamedTuple):
    """A cell of levels. `label` names its year or period, if the table does."""

    line: int
    label: str
    duration: str
    level: str
    column: Heading


def _column(header: list[str], chosen: str | None, pattern: re.Pattern[str]) -> int | None:
    if chosen is not None:
        return position_of(chosen, header)
    return next((k for k, cell in enumerate(header) if pattern.fullmatch(cell[:200])), None)


def _headings(header: list[str], below: list[str]) -> list[tuple[str, Heading]]:
    """Each heading without its unit, and with it. The row below may hold the units."""
    units = [cell.strip("[]()") for cell in below] if not any(map(_NUMBER.match, below)) else []
    found = []
    for index, cell in enumerate(header[:1000]):
        match = None if DURATION.fullmatch(cell) else _WITH_UNIT.fullmatch(cell[:200])
        stem, unit = (match[1], match[2] or match[3]) if match else (cell, None)
        if match and not unit:
            unit = unit_anywhere(cell, LEVEL.kind)
        unit = unit_if_named(cell, LEVEL) or unit or "".join(units[index : index + 1])
        found.append((stem, Heading(index, cell, unit)))
    return found


def _level_columns(filled: list[tuple[str, Heading]], chosen: str | None, place: str) -> list[tuple[str, Heading]]:
    """Of the columns of numbers beside the days, those that hold levels, each with its year or period."""
    labelled = [(stem if YEAR_OR_PERIOD.search(stem) else "", heading) for stem, heading in filled]
    if chosen:
        names = [(squeezed(stem), squeezed(heading.text)) for stem, heading in filled]
        named = [column for column, own in zip(labelled, names, strict=True) if squeezed(chosen) in own]
        return named or [column for column in labelled if str(column[1].index + 1) == chosen]
    known = [(label, h) for label, h in labelled if label or unit_if_named(h.text, LEVEL) is not None]
    # A yearbook prints its own year beside the curves of a long period, which are the ones to design on.
    if len(filled) > 1 and (not known or (len(known) == 1 and known[0][0])):
        raise InputError.at(
            Code.BAD_TABLE,
            place,
            f"{', '.join(shown(h.text) for _, h in filled[:8])} could each be the levels; {CHOOSE}",
        )
    return known or labelled


def _points(header: Row, body: list[Row], gauge: Gauge, file: File) -> list[Point]:
    """The cells of levels, if this row is the header of a duration table."""
    place, width = f"{file}:{header[0]}", len(header[1])
    years = _column(header[1], gauge.columns.get("year"), _YEARS)
    headings = _headings(header[1], body[0][1] if body else [])
    across = [(stem, heading) for stem, heading in headings if DURATION.fullmatch(stem)]
    days = None if len(across) > 2 else _column(header[1], gauge.columns.get("days"), _DAYS)
    key = days if days is not None else years if len(across) > 2 else None
    if key is None or width < 2:
        return []
    padded = [(line, [*cells, *[""] * width]) for line, cells in body]
    rows = [(line, cells) for line, cells in padded if any(map(_NUMBER.match, cells[:width]))]
    if days is not None and not any(DURATION.fullmatch(cells[days]) for _, cells in rows):
        return []
    filled = [
        (s, h) for s, h in headings if h.index not in (days, years) and any(_NUMBER.match(c[h.index]) for _, c in rows)
    ]
    columns = across if days is None else _level_columns(filled, gauge.columns.get("level"), place)
    if not gauge.columns and (
        unused := [shown(h.text) for _, h in filled if all(h is not used for _, used in columns)]
    ):
        note(Code.LEFT_OUT, place, f"not used: the column{'s' * (len(unused) > 1)} {', '.join(unused[:10])}")
    share = "%" * (days is not None and bool(_PER_CENT.search(header[1][days] + headings[days][1].unit)))
    points = []
    for line, cells in rows:
        if any(cells[width:]):
            raise InputError.at(
                Code.BAD_TABLE,
                f"{file}:{line}",
                "has more cells than the header; a decimal comma needs semicolons between cells",
            )
        label = "" if years is None else cells[years]
        for stem, heading in columns:
            own = (label, stem) if days is None else (stem or label, cells[days] + share * ("%" not in cells[days]))
            points.append(Point(line, *own, cells[heading.index], heading))
    return points


def _is_headless(first: list[str], gauge: Gauge) -> bool:
    """Whether the columns are given by position, and the first row already holds a number of days."""
    days, level = (gauge.columns.get(name, "") for name in ("days", "level"))
    return (
        days.isdecimal() and level.isdecimal() and bool(DURATION.fullmatch("".join(first[int(days) - 1 : int(days)])))
    )


def find_points(source: Source, gauge: Gauge) -> tuple[Row, list[Point], list[list[str]]] | None:
    """The header, the cells and the rows above a duration table, or None if the file holds none."""
    found, file = [], source.file
    ways, are_sheets = readings(source)
    for way in ways:
        try:
            filled = [row for row in islice(way(), _MOST_ROWS) if any(row[1])]
        except InputError:  # a wrong delimiter may not even split the file
            continue
        rows = [row for row in filled if not is_comment(row[1])]
        headers = [(header, k + 1) for k, header in enumerate(rows[:_MOST_ROWS_ABOVE_HEADER])]
        if rows and _NUMBER.match(rows[0][1][0]) and (above := filled.index(rows[0])):
            # As numpy writes it, the header is the comment just above the numbers.
            line, (first, *others) = filled[above - 1]
            headers.append(((line, [first.lstrip("# "), *others]), 0))
        if rows and _is_headless(rows[0][1], gauge):
            headers.insert(0, ((rows[0][0] - 1, [""] * len(rows[0][1])), 0))
        for header, start in headers:
            if points := _points(header, rows[start:], gauge, file):
                found.append((header, points, [cells for line, cells in filled if line < header[0]]))
                break
        if found and not are_sheets:
            break
    if len(found) > 1:
        raise several_sheets(source)
    return found[0] if found else None
