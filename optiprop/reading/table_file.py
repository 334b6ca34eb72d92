"""The one reader of tables: finds the header, its columns and their units."""

import contextlib
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path

from optiprop.errors import InputError
from optiprop.reading.cells import Reading, Row, readings
from optiprop.reading.document import normal_key
from optiprop.reading.numbers import shown
from optiprop.reading.text_file import nearest, note
from optiprop.reading.units import NUMBER, Kind, factor

_MOST_ROWS_ABOVE_HEADER = 200
_BRACKETS = re.compile(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]]")
_SUMMARIES = frozenset(
    ("total", "totals", "subtotal", "grand total", "sum", "mean", "average", "summe", "gesamt", "totaal", "razem")
)
_NO_UNIT = ("", "-", "1", "–")
_STARTS_AS_NUMBER = re.compile(r"[+\-−]?[.,]?\d")


@dataclass(frozen=True)
class Column:
    """A column that a table may have. One with no `kind` holds text."""

    name: str
    kind: Kind | None
    aliases: tuple[str, ...] = ()


@dataclass(frozen=True)
class Heading:
    index: int
    text: str
    unit: str


@dataclass(frozen=True)
class Table:
    path: Path
    header_line: int
    headings: dict[str, Heading]
    # Read once. Rows are padded to the width of the header; blank ones and comments are left out.
    rows: Iterator[Row]


def squeezed(name: str) -> str:
    return re.sub(r"[\W_]", "", normal_key(name))


def _as_unit(text: str, kind: Kind | None) -> str | None:
    """The unit of this kind that the end of a heading spells, as in current_m_s."""
    for spelling in (text, text.replace("_per_", "/").replace("_", "/"), text.replace("_", " "), text.replace(" ", "")):
        for unit in (spelling, spelling.lower()):
            with contextlib.suppress(ValueError):
                if kind is not None and factor(unit, kind):
                    return unit
    return None


def unit_if_named(cell: str, column: Column) -> str | None:
    """The unit in a heading that names this column; None if it names another."""
    names = {squeezed(name) for name in (column.name, *column.aliases)}
    cell = " ".join(cell.lstrip("#").rstrip(":*").split())
    if len(cell) > 80:
        return None
    if (match := _BRACKETS.fullmatch(cell)) and squeezed(match[1]) in names:
        unit = match[2].strip().removeprefix("in ")
        return "" if unit in _NO_UNIT or column.kind is None else (_as_unit(unit, column.kind) or unit)
    if squeezed(cell) in names:
        return ""
    for gap in re.finditer(r"(?i)[_ ,/]+(?:in[_ ])?", cell):
        if squeezed(cell[: gap.start()]) in names and (unit_found := _as_unit(cell[gap.end() :], column.kind)):
            return unit_found
    return None


def _match(cells: list[str], columns: tuple[Column, ...], chosen: Mapping[str, str]) -> dict[str, list[Heading]]:
    found: dict[str, list[Heading]] = {}
    for index, cell in enumerate(cells[:1000]):
        picked = [
            column for column in columns if cell and squeezed(chosen.get(column.name, "")) == squeezed(cell) != ""
        ]
        for column in picked or [column for column in columns if cell and column.name not in chosen]:
            unit = unit_if_named(cell, column)
            if picked and unit is None:
                endings = (cell[gap.end() :].rstrip(")]") for gap in re.finditer(r"[_ (\[]+", cell))
                unit = next(filter(None, (_as_unit(ending, column.kind) for ending in endings)), "")
            if unit is not None:
                found.setdefault(column.name, []).append(Heading(index, cell, unit))
                break
    return found


def _find_header(
    reading: Reading, columns: tuple[Column, ...], chosen: Mapping[str, str]
) -> tuple[Row, dict[str, list[Heading]]]:
    """The row near the top that names most columns."""
    best: tuple[Row, dict[str, list[Heading]]] = ((0, []), {})
    with contextlib.suppress(InputError):  # a wrong delimiter may not even split the file
        for row in islice(reading(), _MOST_ROWS_ABOVE_HEADER):
            is_data = sum(bool(_STARTS_AS_NUMBER.match(cell)) for cell in row[1]) > len(row[1]) / 2
            if not is_data and len(found := _match(row[1], columns, chosen)) > len(best[1]):
                best = (row, found)
    return best


def _check_headings(
    path: Path, header: Row, found: dict[str, list[Heading]], columns: tuple[Column, ...], quiet: bool
) -> None:
    line, cells = header
    problems = []
    for name, (first, *others) in found.items():
        if others:
            both = " and ".join(shown(heading.text) for heading in (first, *others))
            problems.append(
                f"{path}:{line}: {both} could each be the column {name}; "
                f"choose with `columns: {{{name}: ...}}` beside `file`"
            )
    used = {heading.index for headings in found.values() for heading in headings}
    absent = [column.name for column in columns if column.name not in found]
    unused = [cell for index, cell in enumerate(cells) if cell and index not in used]
    for cell in unused:
        stem = normal_key(re.split(r"[(\[]", cell)[0])
        if near := nearest(stem, absent, 0.8) or nearest(stem.rpartition("_")[0], absent, 0.8):
            problems.append(
                f"{path}:{line}: the column {shown(cell)} is not known; did you mean {near}, or is its unit misspelt?"
            )
    if problems:
        raise InputError(*problems)
    if unused and not quiet:
        note(f"{path}:{line}: not used: the column{'s' * (len(unused) > 1)} {', '.join(map(shown, unused[:10]))}")


def _is_summary(cells: list[str]) -> bool:
    return (cells[0] or next(filter(None, cells), "")).lower().rstrip(":") in _SUMMARIES


def _body(rows: Iterator[Row], header: list[str], numeric: list[int], path: Path) -> Iterator[Row]:
    """The rows of data. Remarks below the last of them are a footer; between them they are rows like any other."""
    width = len(header)
    filled_width = max((k + 1 for k, cell in enumerate(header) if cell), default=0)
    remarks: list[Row] = []
    for line, cells in rows:
        if len(cells) < width:
            cells += [""] * (width - len(cells))
        if _is_summary(cells) or not any(_STARTS_AS_NUMBER.match(cells[k]) for k in numeric):
            if "".join(cells).strip("-–=:") and not cells[0].startswith("#") and cells != header:
                remarks.append((line, cells))
            continue
        if remarks:
            if summary := next((row for row in remarks if _is_summary(row[1])), None):
                raise InputError(
                    f"{path}:{summary[0]}: looks like a total among the rows; remove it, or give the row another name"
                )
            yield from remarks
            remarks.clear()
        if any(cells[filled_width:]):
            raise InputError(
                f"{path}:{line}: has more cells than the header; "
                "a decimal comma or a comma in a name needs quotes, or semicolons between cells"
            )
        yield line, cells
    if remarks:
        note(f"{path}:{remarks[0][0]}: the rows from here on are remarks or totals, and were left out")


def _with_unit_row(
    rows: Iterator[Row], headings: dict[str, Heading], kinds: Mapping[str, Kind | None]
) -> Iterator[Row]:
    """Move units that stand in a row of their own into the headings."""
    row = next((row for row in rows if any(row[1])), None)
    if row is None:
        return rows
    cells = {
        name: "".join(row[1][h.index : h.index + 1]).strip("[]()")
        for name, h in headings.items()
        if kinds[name] not in (None, NUMBER)
    }
    units = {name: _as_unit(cell, kinds[name]) for name, cell in cells.items() if cell not in _NO_UNIT}
    if not units or None in units.values():
        return chain([row], rows)
    headings |= {name: Heading(headings[name].index, headings[name].text, unit or "") for name, unit in units.items()}
    return rows


def read_table(
    path: Path,
    columns: tuple[Column, ...],
    needed: tuple[tuple[str, ...], ...],
    chosen: Mapping[str, str] | None = None,
    sheet: str | None = None,
    quiet: bool = False,
) -> Table:
    """Open a table that has one column of each group in `needed`. `chosen` maps our names to its headings."""
    ways, are_sheets = readings(path, sheet)
    candidates = [(way, *_find_header(way, columns, chosen or {})) for way in ways]
    complete = [c for c in candidates if all(any(name in c[2] for name in group) for group in needed)]
    if are_sheets and len(complete) > 1:
        raise InputError(f"{path}: several sheets hold such a table; choose with `sheet:` beside `file`")
    way, header, found = max(complete or candidates, key=lambda candidate: len(candidate[2]))
    lacking = [" or ".join(group) for group in needed if not any(name in found for name in group)]
    lacking += [shown(heading) for name, heading in (chosen or {}).items() if name not in found]
    if lacking:
        listed = ", ".join(shown(cell) for cell in header[1][:20] if cell)
        seen = f"; its columns are {listed}; `columns:` beside `file` can name one of them" if found else ""
        raise MissingColumnsError(f"{path}:{header[0] or 1}: has no column {', and no '.join(lacking)}{seen}")
    _check_headings(path, header, found, columns, quiet)
    headings = {name: heading for name, (heading, *_) in found.items()}
    kinds = {column.name: column.kind for column in columns}
    rows = _with_unit_row((row for row in way() if row[0] > header[0]), headings, kinds)
    numeric = [heading.index for name, heading in headings.items() if kinds[name] is not None or name == "date"]
    return Table(path, header[0], headings, _body(rows, header[1], numeric, path))


class MissingColumnsError(InputError):
    """No row of a file names the columns that are needed."""
