"""Gauge files that have no ordinary header: ZRXP, PEGELONLINE's daily CSV, eHYD, and bare dates with levels."""

import contextlib
import re
from collections.abc import Iterator
from itertools import islice

from optiprop.errors import Code, InputError
from optiprop.notices import note
from optiprop.reading.numbers import shown
from optiprop.reading.tables.cells import Reading, Row, is_comment, readings, several_sheets
from optiprop.reading.tables.headings import Heading, as_unit, unit_anywhere
from optiprop.reading.tables.source import File, Source
from optiprop.reading.tables.table_file import Table
from optiprop.reading.unit_names import is_unit
from optiprop.reading.units import LENGTH
from optiprop.study.tables.levels import require_level

CLOCK_TIME = re.compile(r"(?i)\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]m)?(?: ?(?:[+-]\d\d:?(?:\d\d)?|[a-z]{1,4}))?")
STAMP = re.compile(rf"(?i)(?:\d{{1,4}}[-/.]\d\d?[-/.]\d{{1,4}}|[12]\d{{7,13}})(?:[ T]+{CLOCK_TIME.pattern[4:]})?")
_LONG_HEADER = ("date", "level", "station", "station id", "quantity", "unit", "series id")
_ZRXP_FIELD = re.compile(r"(SANR|SNAME|CNAME|CUNIT|RINVAL|LAYOUT|REXCHANGE|TSPATH|TSNAME)(.*)")
_TOP = 200


def _zrxp(rows: Iterator[Row], file: File) -> Iterator[Row]:
    """Each block has its own fields, in # lines above its readings."""
    fields: dict[str, str] = {}
    in_header, layout = False, ["timestamp", "value"]
    for line, cells in rows:
        if is_comment(cells):
            fields, in_header = fields if in_header else {}, True
            parts = re.split(r"\|\*\||;\*;", " ".join(cells).lstrip("#"))
            fields |= {match[1]: match[2].strip() for part in parts if (match := _ZRXP_FIELD.match(part.strip()))}
            layout = re.findall(r"\w+", fields.get("LAYOUT", "timestamp,value").lower())
        elif cells:
            in_header, named = False, dict(zip(layout, cells, strict=False))
            if "timestamp" not in named or "value" not in layout:
                raise InputError.at(
                    Code.BAD_TABLE, f"{file}:{line}", "the LAYOUT of this block has no timestamp and value"
                )
            value = named.get("value", "")
            with contextlib.suppress(ValueError):
                value = "" if float(value) == float(fields.get("RINVAL", "nan")) else value
            series = (fields.get(key, "") for key in ("SNAME", "SANR", "CNAME", "CUNIT"))
            own = " ".join(fields[key] for key in ("REXCHANGE", "TSPATH", "TSNAME") if key in fields)
            yield line, [named["timestamp"], value, *series, own]


def _starts_a_day(cells: list[str]) -> bool:
    return len(cells) >= 8 and any(map(STAMP.fullmatch, cells)) and any(is_unit(cell) for cell in cells if cell)


def _daily(rows: Iterator[Row], file: File) -> Iterator[Row]:
    """A line with the date, the station and the unit, then times and values. Days may follow each other."""
    day, series, zero = "", ["", "", "", ""], ""
    for line, cells in rows:
        if _starts_a_day(cells):
            day = next(filter(STAMP.fullmatch, cells))
            zero = " ".join(cells[cells.index("PNP") :][:2]) if "PNP" in cells else ""
            units = [k for k, cell in enumerate(cells) if cell and is_unit(cell)]
            at = next((k for k in units if cells[k] != "W"), units[0])  # W is the level here, and no watt
            series = [cells[at - 3], cells[at - 2], cells[at - 1], cells[at]] if at > 3 else ["", "", "", cells[at]]
        elif any(cells) and not is_comment(cells):
            if len(cells) < 2 or any(cells[2:]) or not CLOCK_TIME.fullmatch(cells[0]):
                raise InputError.at(Code.BAD_TABLE, f"{file}:{line}", "is not a time and a value")
            yield line, [f"{day} {cells[0]}", cells[1], *series, zero]


def _stamp_and_rest(cells: list[str]) -> list[str]:
    if len(cells) > 1 and CLOCK_TIME.fullmatch(cells[1]):
        cells = [f"{cells[0]} {cells[1]}", *cells[2:]]
    while len(cells) > 2 and not cells[-1]:
        cells = cells[:-1]
    return cells


def _pairs(way: Reading, first: int, file: File) -> Iterator[Row]:
    for line, cells in way():
        if line >= first and any(cells) and not is_comment(cells):
            if len(pair := _stamp_and_rest(cells)) > 2:
                raise InputError.at(Code.BAD_TABLE, f"{file}:{line}", "has more than a date and a level")
            yield line, [*pair, ""][:2]


def _bare(way: Reading, top: list[Row], file: File) -> Table | None:
    """Just a date and a number in each row. In an eHYD file they start below `Werte:`, and other dates above it."""
    start = next((line for line, cells in top if cells[0].lower() == "werte:"), 0)
    dated = [(line, _stamp_and_rest(cells)) for line, cells in top if line > start and STAMP.fullmatch(cells[0])]
    if not dated or max(len(cells) for _, cells in dated) != 2:
        return None
    above = [cells for line, cells in top if line < dated[0][0]]
    level = Heading(1, "value", "")
    if above and not start and len(named := [cell for cell in above[-1] if cell]) > 1:
        is_header = len(above[-1]) <= 3 and not named[0].endswith(":")
        if is_header and not is_comment(above[-1]):
            require_level(named[-1], f"{file}:{dated[0][0] - 1}", f"the column {shown(named[-1])}")
            note(Code.ASSUMED, file, f"the column {shown(named[-1])} is taken as the water level")
        if is_header:
            unit = unit_anywhere(named[-1], LENGTH)
            # The brackets in Kaub (Rhein) hold no unit.
            is_name = bool(re.fullmatch(r"[A-ZÀ-Þ][^\W\d]{3,}|\d{4}", unit)) and not as_unit(unit, LENGTH)
            level = Heading(1, named[-1], "" if is_name else unit)
    headings = {"date": Heading(0, "date", ""), "level": level}
    return Table(file, dated[0][0], headings, _pairs(way, dated[0][0], file), preamble=tuple(above))


def open_export(source: Source, known_only: bool) -> Table | None:
    """The file as a table, if it has one of these layouts. With `known_only`, it must show its format."""
    file, (ways, are_sheets) = source.file, readings(source)
    headings = {"date": Heading(0, "date", ""), "level": Heading(1, "value", "")}
    found = []
    for way in ways:
        try:
            top = [row for row in islice(way(), _TOP) if any(row[1])]
        except InputError:  # a wrong delimiter may not even split the file
            continue
        comments = " ".join(";".join(cells) for _, cells in top if is_comment(cells))
        if re.search(r"(?:\|\*\||;\*;)", comments) and re.search("ZRXP|SANR|SNAME|CUNIT|LAYOUT|REXCHANGE", comments):
            return Table(file, 1, headings, _zrxp(ways[-1](), file), _LONG_HEADER)
        if len(top) > 1 and _starts_a_day(top[0][1]) and len(top[1][1]) > 1 and CLOCK_TIME.fullmatch(top[1][1][0]):
            return Table(file, 1, headings, _daily(way(), file), _LONG_HEADER)
        is_ehyd = any(cells[0].lower() == "werte:" for _, cells in top)
        if (is_ehyd or not known_only) and (table := _bare(way, top, file)):
            found.append(table)
    if are_sheets and len(found) > 1:
        raise several_sheets(source)
    return found[0] if found else None
