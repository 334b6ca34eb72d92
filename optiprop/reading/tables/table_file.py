"""The one reader of tables: finds the header, its columns and their units."""

import contextlib
import logging
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import chain, islice, takewhile
from pathlib import Path

from optiprop.errors import Code, InputError, Notice
from optiprop.notices import note
from optiprop.reading.document import normal_key
from optiprop.reading.numbers import shown
from optiprop.reading.tables.cells import FAILED_FORMULA, Reading, Row, SpacedCells, is_comment, readings
from optiprop.reading.tables.headings import (
    NO_UNIT,
    Column,
    Heading,
    as_unit,
    squeezed,
    unit_anywhere,
    unit_if_named,
    words_after_unit,
)
from optiprop.reading.tables.totals import ONLY_LABEL, STATISTIC
from optiprop.reading.text_file import nearest
from optiprop.reading.units import Kind

_MOST_ROWS_ABOVE_HEADER = 200
# Headings may start with digits too, as 10KQ and 1_00065 do.
_IS_VALUE = re.compile(r"[+\-−]?[.,]?\d+(?![\d_]|[x*]?[Kk]_?[TQtq])")
_STARTS_AS_NUMBER = re.compile(r"[+\-−]?[.,]?\d")
_KEEL = re.compile(r"(?i)keel|kiel|hull|ship|schiff|transducer")
_DOWNWARDS = re.compile(r"(?i)below|unter|onder")
_SURFACE = re.compile(r"(?i)surface|water ?line|spiegel|oberfl")


@dataclass(frozen=True)
class Table:
    path: Path
    header_line: int
    headings: dict[str, Heading]
    # Read once. Rows are padded to the width of the header; blank ones and comments are left out.
    rows: Iterator[Row]
    # All cells of the header, and of the rows above it.
    header: tuple[str, ...] = ()
    preamble: tuple[list[str], ...] = ()
    # Filled as the rows are read: the remarks and totals below them, and the lines that repeat the header.
    footer: list[Row] = field(default_factory=list)
    repeated_headers: list[int] = field(default_factory=list)


def say_what_was_read(path: Path, count: int, headings: Mapping[str, Heading], extent: str = "") -> None:
    """One line of information, by which a user can see that a table was understood."""
    columns = ", ".join(
        name
        + f" [{heading.unit}]" * bool(heading.unit)
        + f" from {shown(heading.text)}" * (not squeezed(heading.text).startswith(squeezed(name)))
        for name, heading in headings.items()
    )
    rows = f"{count:,} row{'s' * (count != 1)}"
    logging.getLogger("optiprop").info("%s: read %s of %s%s", path, rows, columns, extent and f"; {extent}")


def _is_chosen(cell: str, name: str | None) -> bool:
    """A heading may be chosen without the unit in its brackets."""
    return bool(name) and squeezed(name or "") in {squeezed(cell), squeezed(re.split(r"[(\[]", cell)[0])} - {""}


def _match(cells: list[str], columns: tuple[Column, ...], chosen: Mapping[str, str]) -> dict[str, list[Heading]]:
    found: dict[str, list[Heading]] = {}
    for index, cell in enumerate(cells[:1000]):
        picked = [column for column in columns if _is_chosen(cell, chosen.get(column.name))]
        for column in picked or [column for column in columns if cell and column.name not in chosen]:
            unit = unit_if_named(cell, column)
            if picked and unit is None:
                unit = unit_anywhere(cell, column.kind)
            if unit is not None:
                found.setdefault(column.name, []).append(Heading(index, cell, unit))
                break
    for name in chosen.keys() & found.keys():
        found[name] = [h for h in found[name] if squeezed(h.text) == squeezed(chosen[name])] or found[name]
    return found


def _find_header(
    reading: Reading, columns: tuple[Column, ...], chosen: Mapping[str, str], needed: tuple[tuple[str, ...], ...]
) -> tuple[Row, dict[str, list[Heading]]]:
    """The row near the top that names most columns, or else the widest. A comment serves only if no other does."""
    best: tuple[Row, dict[str, list[Heading]]] = ((0, []), {})
    best_rank: tuple[int, ...] = ()
    with contextlib.suppress(InputError):  # a wrong delimiter may not even split the file
        for line, cells in islice(reading(), _MOST_ROWS_ABOVE_HEADER):
            if sum(bool(_IS_VALUE.match(cell)) for cell in cells) > len(cells) / 2:
                continue
            found, is_plain = _match(cells, columns, chosen), not is_comment(cells) or cells[0] == "#"
            is_complete = _has_all(found, needed)
            rank = (
                (is_complete, is_plain, len(found), 0 if is_plain else line)
                if is_complete
                else (0, is_plain, len(found), 0 if found else len(cells))
            )
            if rank > best_rank:
                best, best_rank = ((line, cells), found), rank
    return best


def _has_all(found: Mapping[str, object], needed: tuple[tuple[str, ...], ...]) -> bool:
    return bool(found) and all(any(name in found for name in group) for group in needed)


def _check_headings(
    path: Path, header: Row, found: dict[str, list[Heading]], columns: tuple[Column, ...], quiet: bool
) -> None:
    line, cells = header
    problems = []
    for name, (first, *others) in found.items():
        if others:
            both = " and ".join(shown(heading.text) for heading in (first, *others))
            problems.append(
                Notice(
                    Code.BAD_TABLE,
                    f"{path}:{line}",
                    f"{both} could each be the column {name}; choose with `columns: {{{name}: ...}}` beside `file`",
                )
            )
    used = {heading.index for headings in found.values() for heading in headings}
    absent = [column.name for column in columns if column.name not in found and not column.is_exact]
    unused = [cell for index, cell in enumerate(cells) if cell and index not in used]
    for cell in unused:
        stem = normal_key(re.split(r"[(\[]", cell)[0])
        if near := nearest(stem, absent, 0.8) or nearest(stem.rpartition("_")[0], absent, 0.8):
            problems.append(
                Notice(
                    Code.BAD_TABLE,
                    f"{path}:{line}",
                    f"the column {shown(cell)} is not known; did you mean {near}, or is its unit misspelt?",
                )
            )
    if problems:
        raise InputError(*problems)
    if unused and not quiet:
        note(
            Code.LEFT_OUT,
            f"{path}:{line}",
            f"not used: the column{'s' * (len(unused) > 1)} {', '.join(map(shown, unused[:10]))}",
        )


def _check_datum(text: str, unit: str, name: str, place: str) -> None:
    """Words after a unit may change what a column means. Only a level is expected to have a datum."""
    words = words_after_unit(text, unit)
    if name == "depth" and _KEEL.search(words):
        raise InputError.at(
            Code.BAD_TABLE, place, f"{shown(text)} is not the water depth; add the draught, and drop {shown(words)}"
        )
    if words and (_DOWNWARDS.match(words) if name == "level" else not _SURFACE.search(words)):
        meant = {"depth": "water depth", "level": "level, counted upwards,"}.get(name, name)
        note(
            Code.ASSUMED,
            place,
            f"{shown(text)} is taken as the {meant} in {unit}; {shown(words)} is not taken into account",
        )


def _is_summary(cells: list[str], is_dated: bool) -> bool:
    label = cells[0] or next(filter(None, cells), "")
    return bool(ONLY_LABEL.fullmatch(label) or (is_dated and STATISTIC.fullmatch(label)))


def _is_formats(cells: list[str]) -> bool:
    """The row below the header of a USGS file."""
    return len(cells) > 2 and all(re.fullmatch(r"\d+[sdn]", cell) for cell in cells)


def _repeats(cells: list[str], header: list[str]) -> bool:
    """The USGS numbers its columns anew for each station."""
    return [re.sub(r"^\d+_", "", cell) for cell in cells] == [re.sub(r"^\d+_", "", cell) for cell in header]


def _is_full_row(cells: list[str], numeric: list[int]) -> bool:
    filled = [text for k in numeric if k < len(cells) and (text := cells[k].strip("#/% ")) not in ("", "-")]
    return len(filled) > 1 and all(map(_STARTS_AS_NUMBER.match, filled))


def _holds_rows(cell: str, numeric: list[int]) -> bool:
    """Whether a cell of several lines has swallowed rows of the table."""
    lines = cell.split("\n") if "\n" in cell else []
    return any(_is_full_row(line.split(delimiter), numeric) for line in lines for delimiter in ";\t,|")


def _body(
    rows: Iterator[Row],
    header: list[str],
    numeric: list[int],
    is_dated: bool,
    path: Path,
    remarks: list[Row],
    repeated_headers: list[int],
) -> Iterator[Row]:
    """The rows of data. Remarks below the last of them are a footer; between them they are rows like any other."""
    width = len(header)
    filled_width = max((k + 1 for k, cell in enumerate(header) if cell), default=0)
    commented: list[int] = []
    for line, cells in rows:
        may_be_shifted = isinstance(cells, SpacedCells) and len(numeric) > 2 and len(cells) <= max(numeric)
        if len(cells) < width:
            cells += [""] * (width - len(cells))
        if "\n" in "".join(cells) and any(_holds_rows(cell, numeric) for cell in cells):
            raise InputError.at(
                Code.BAD_TABLE,
                f"{path}:{line}",
                "opens a quotation mark that takes in the rows below; close or remove it",
            )
        if is_comment(cells):
            commented += [line] * _is_full_row(cells, numeric)
            continue
        if cells[0] == header[0] and _repeats(cells, header):
            repeated_headers.append(line)
            continue
        if repeated_headers and repeated_headers[-1] == line - 1 and _is_formats(cells):
            continue
        is_data = any(_STARTS_AS_NUMBER.match(cells[k]) or FAILED_FORMULA.fullmatch(cells[k]) for k in numeric)
        if _is_summary(cells, is_dated) or not is_data:
            if "".join(cells).strip("-–=:"):
                remarks.append((line, cells))
            continue
        if remarks:
            if summary := next((row for row in remarks if _is_summary(row[1], is_dated)), None):
                raise InputError.at(
                    Code.BAD_TABLE,
                    f"{path}:{summary[0]}",
                    "looks like a total among the rows; remove it, or give the row another name",
                )
            yield from remarks
            remarks.clear()
        if may_be_shifted:
            raise InputError.at(
                Code.BAD_TABLE,
                f"{path}:{line}",
                "has fewer cells than the header; between spaces, write - for an empty one",
            )
        if any(cells[filled_width:]):
            raise InputError.at(
                Code.BAD_TABLE,
                f"{path}:{line}",
                "has more cells than the header; "
                "a decimal comma or a comma in a name needs quotes, or semicolons between cells",
            )
        yield line, cells
    if commented:
        others = f"; likewise line {', '.join(map(str, commented[1:10]))}" * (len(commented) > 1)
        others += f" and {len(commented) - 10:,} more" * (len(commented) > 10)
        note(
            Code.LEFT_OUT,
            f"{path}:{commented[0]}",
            f"looks like a row, but starts as a comment, and was left out{others}",
        )
    if remarks:
        note(Code.LEFT_OUT, f"{path}:{remarks[0][0]}", "the rows from here on are remarks or totals, and were left out")


def _with_unit_row(
    rows: Iterator[Row], headings: dict[str, Heading], kinds: Mapping[str, Kind | None], path: Path
) -> Iterator[Row]:
    """Move units that stand in a row of their own into the headings."""
    comments: list[Row] = []
    for line, row in rows:
        if not any(row) or _is_formats(row):
            continue
        cells = {
            name: "".join(row[h.index : h.index + 1]).strip("#[]() ") for name, h in headings.items() if kinds[name]
        }
        units = {name: as_unit(cell, kinds[name]) for name, cell in cells.items() if cell not in NO_UNIT}
        if not units or None in units.values():
            if is_comment(row) and not any(units.values()):
                comments.append((line, row))
                continue
            if is_comment(row) and sum(map(bool, units.values())) > len(units) / 2:
                raise InputError.at(
                    Code.BAD_TABLE, f"{path}:{line}", "looks like a row of units, but not all of them are known"
                )
            return chain(comments, [(line, row)], rows)
        for name, unit in units.items():
            heading = headings[name]
            if heading.unit and heading.unit.lower() != str(unit).lower():
                raise InputError.at(
                    Code.BAD_TABLE, f"{path}:{line}", f"gives the unit {unit} for the column {shown(heading.text)}"
                )
            _check_datum(cells[name], unit or "", name, f"{path}:{line}")
            headings[name] = Heading(heading.index, heading.text, unit or "")
        break
    return chain(comments, rows)


def _merit(candidate: tuple[Reading, Row, dict[str, list[Heading]]]) -> tuple[bool, int, bool]:
    """Of equals the first is taken, so spaces split a header only if nothing else does."""
    _, (_, cells), found = candidate
    return len(cells) > 1 and (not is_comment(cells) or cells[0] == "#"), len(found), len(cells) > 1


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
    candidates = [(way, *_find_header(way, columns, chosen or {}, needed)) for way in ways]
    complete = [c for c in candidates if _has_all(c[2], needed)]
    if are_sheets and len(complete) > 1:
        raise InputError.at(
            Code.BAD_TABLE, path, "several sheets hold such a table; choose with `sheet:` beside `file`"
        )
    way, header, found = max(complete or candidates, key=_merit)
    lacking = [" or ".join(group) for group in needed if not any(name in found for name in group)]
    lacking += [shown(heading) for name, heading in (chosen or {}).items() if name not in found]
    if lacking:
        wanted = next((group[0] for group in needed if not _has_all(found, (group,))), needed[0][0])
        listed = ", ".join(shown(cell) for cell in header[1][:20] if cell)
        seen = f"; its columns are {listed}; `columns: {{{wanted}: ...}}` beside `file` can name one of them"
        seen *= bool(listed)
        error = MissingColumnsError.at(
            Code.BAD_TABLE, f"{path}:{header[0] or 1}", f"has no column {', and no '.join(lacking)}{seen}"
        )
        error.header = tuple(header[1])
        raise error
    _check_headings(path, header, found, columns, quiet)
    headings = {name: heading for name, (heading, *_) in found.items()}
    for name, heading in headings.items():
        _check_datum(heading.text, heading.unit, name, f"{path}:{header[0]}")
    kinds = {column.name: column.kind for column in columns}
    rows = _with_unit_row((row for row in way() if row[0] > header[0]), headings, kinds, path)
    numeric = [heading.index for name, heading in headings.items() if kinds[name] is not None or name == "date"]
    preamble = tuple(cells for _, cells in takewhile(lambda row: row[0] < header[0], way()))
    footer: list[Row] = []
    repeated: list[int] = []
    body = _body(rows, header[1], numeric, "date" in headings, path, footer, repeated)
    return Table(path, header[0], headings, body, tuple(header[1]), preamble, footer, repeated)


class MissingColumnsError(InputError):
    """No row of a file names the columns that are needed."""

    header: tuple[str, ...] = ()
