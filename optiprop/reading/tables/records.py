"""Reads each cell of a table into a value as a study would give it, or names the cell that it cannot."""

import contextlib
import math
import re
from functools import partial
from itertools import islice
from typing import Any

from optiprop.errors import Code, InputError, Notice
from optiprop.reading.entries import Quantity
from optiprop.reading.numbers import shown, split_number
from optiprop.reading.tables.cells import FAILED_FORMULA, Row
from optiprop.reading.tables.headings import CLOCK, STOPWATCH, Column
from optiprop.reading.tables.table_file import Table, question_units, say_what_was_read
from optiprop.reading.tables.totals import Numbers, statistics_lines, summary_line
from optiprop.reading.tables.workbook import UnknownCell
from optiprop.reading.thousands import Plausible, as_decimal, both_readings, decimal_marks, settle, whole_numbers
from optiprop.reading.unit_names import size_of
from optiprop.reading.units import LENGTH, TIME, Kind, factor, in_parts, to_si
from optiprop.reading.yaml_size import MOST_ROWS

_NONE = ("", "-", "–", "—")
_UNKNOWN = re.compile(r"(?i)n\.?/?a\.?n?|null|\?+")
# A row's line in its file, and its values by column.
Record = tuple[int, dict[str, Any]]


def _with_unit(cell: str, unit: str, kind: Kind) -> str:
    """A cell's number in plain form, with its own unit or else its heading's."""
    number, own = split_number(cell)
    if own[:1] == ":" or in_parts(cell, kind) is not None:
        is_in_hours = unit in ("", CLOCK) or size_of(unit, TIME.si) == 3600
        if kind is TIME and cell.count(":") == 1 and cell[-1].isdigit() and not is_in_hours:
            minutes = to_si(cell, TIME) / 3600
            if unit == STOPWATCH:
                return f"{round(60 * minutes)} s"
            raise ValueError(
                f"is ambiguous under a heading in {unit}: "
                f"write {minutes:.6g} min for minutes and seconds, or {cell} h for hours and minutes"
            )
        return str(cell)
    if unit in (CLOCK, STOPWATCH) and not own and number:
        raise ValueError(f"is ambiguous under a heading in {unit}: write a time such as 1:30")
    return f"{as_decimal(repr(number))} {own or ('h' if unit in (CLOCK, STOPWATCH) else unit)}".strip()


def _is_plausible(text: str, unit: str, how: Quantity) -> bool:
    try:
        return how.is_plausible(_with_unit(text, unit, how.kind))
    except ValueError:
        return False


def _unknown(cell: str, column: Column) -> str | None:
    """Why a cell has no value, where it is more than blank. A name can do without one."""
    if column.name == "name":
        return None
    if isinstance(cell, UnknownCell):
        return f"is unknown: the cell {cell.cause}"
    if FAILED_FORMULA.fullmatch(cell) or _UNKNOWN.fullmatch(cell):
        return f"is {shown(cell)}, which is unknown; give a value, or leave the cell empty if it has a default"
    return None


def _require_unit(unit: str, kind: Kind, advice: str) -> None:
    try:
        factor(unit, kind)
    except ValueError as error:
        if meant := re.search(r"ambiguous unit .*: write (USgal\S*)", str(error)):
            raise ValueError(f"{error}, there or as {advice.replace('...', meant[1])}") from None
        raise


def _unit_problems(table: Table, kinds: dict[str, Kind], found: list[Record]) -> list[Notice]:
    problems = []
    for name, kind in kinds.items():
        heading = table.headings[name]
        is_bare = any(re.fullmatch(r"(?!0\.0$)[-+\d.e]*\d", values.get(name, "")) for _, values in found)
        try:
            if heading.unit not in ("", CLOCK, STOPWATCH):
                _require_unit(heading.unit, kind, table.caller.naming("unit", name))
            elif is_bare and kind.bare is None:
                raise ValueError(
                    f"needs a unit, as in '{name} [{kind.units[0]}]' or "
                    f"{table.caller.naming('unit', name, kind.units[0])}; "
                    f"the possible units are {', '.join(kind.units)}"
                )
        except ValueError as error:
            problems.append(
                Notice(Code.BAD_TABLE, f"{table.path}:{table.header_line}", f"the column {shown(heading.text)} {error}")
            )
    return problems


def _records(table: Table, columns: list[Column], rows: list[Row]) -> list[Record]:
    kinds = {column.name: column.kind for column in columns if column.kind is not None}
    texts = {name: [cells[heading.index] for _, cells in rows] for name, heading in table.headings.items()}
    plausible: dict[str, Plausible] = {
        column.name: partial(
            _is_plausible,
            unit=table.headings[column.name].unit,
            how=column.entry or Quantity(column.kind, None, -math.inf, math.inf),
        )
        for column in columns
        if column.kind is not None
    }
    marks = {mark for name in kinds for mark in decimal_marks(texts[name], plausible[name])}
    # Lengths and waits of any size stand side by side, so their neighbours tell nothing.
    beside = {
        name: whole_numbers(texts[name], plausible[name]) for name, kind in kinds.items() if kind not in (LENGTH, TIME)
    }
    # But another column's decimals do not make 12.5 m of a 12.500 among thousands of metres.
    doubting = {
        name: whole_numbers(texts[name], plausible[name])
        for name, kind in kinds.items()
        if kind is LENGTH and table.headings[name].unit in ("", "m", "ft")
        if not decimal_marks(texts[name], plausible[name])
    }
    problems = []
    found: list[Record] = [(line, {}) for line, _ in rows]
    for k, (line, values) in enumerate(found):
        for column in columns:
            name, cell = column.name, texts[column.name][k]
            if cause := _unknown(cell, column):
                problems.append(Notice(Code.BAD_TABLE, f"{table.path}:{line}", f"{name} {cause}"))
            elif column.kind is None:
                is_blank = not cell or isinstance(cell, UnknownCell) or (cell in _NONE and name != "name")
                values |= {} if is_blank else {name: str(cell)}
            elif cell not in _NONE:
                try:
                    is_proven = (readings := both_readings(cell)) is not None and readings[2] in marks
                    neighbours = beside.get(name, doubting.get(name) if is_proven else None)
                    settled = settle(cell, plausible[name], marks, neighbours)
                    values[name] = _with_unit(settled, table.headings[name].unit, column.kind)
                except ValueError as error:
                    values[name] = str(cell)
                    if "ambiguous" in str(error):  # other mistakes are the schema's to report
                        problems.append(
                            Notice(Code.BAD_TABLE, f"{table.path}:{line}", f"{name} is {shown(cell)}, which {error}")
                        )
    if problems := problems or _unit_problems(table, kinds, found):
        raise InputError(*problems[:50])
    return found


def records_with_numbers(table: Table, columns: tuple[Column, ...]) -> tuple[list[Record], list[Numbers]]:
    """Each row's filled cells with the heading's unit attached, and the same as numbers. Totals are still in."""
    rows = list(islice(table.rows, MOST_ROWS + 1))
    if not 0 < len(rows) <= MOST_ROWS:
        raise InputError.at(
            Code.BAD_TABLE,
            f"{table.path}:{table.header_line}",
            f"has {f'more than the limit of {MOST_ROWS:,}' if rows else 'no'} rows below its header",
        )
    present = [column for column in columns if column.name in table.headings]
    found = _records(table, present, rows)
    bare = (own for own in present if not table.headings[own.name].unit)
    question_units(table, {own.name: (own.kind.bare, own.kind) for own in bare if own.kind and own.kind.bare})
    numeric = {table.headings[column.name].index for column in present if column.kind or column.name != "name"}
    named = [table.headings["name"].index] if "name" in table.headings else []
    numbers = []
    for (line, cells), (_, values) in zip(rows, found, strict=True):
        label = " ".join(cells[k] for k in named or range(len(cells)) if k not in numeric).strip()
        numbers.append(Numbers(line, label, {}))
        for column in present:
            with contextlib.suppress(ValueError):
                if column.kind is not None and column.name in values:
                    numbers[-1].values[column.name] = to_si(values[column.name], column.kind)
    return found, numbers


def records(table: Table, columns: tuple[Column, ...]) -> list[Record]:
    """The rows of a table of measurements."""
    found, numbers = records_with_numbers(table, columns)
    count = len(found) - len(statistics_lines(numbers, None, table.path))
    del found[count:], numbers[count:]
    if summary_line(numbers, table.path) is not None:
        found.pop()
    say_what_was_read(table.path, len(found), table.headings)
    return found
