"""The one reader of tables: finds the header, its columns and their units."""

import contextlib
import logging
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain, combinations, islice, takewhile

from optiprop.errors import Code, InputError, Notice
from optiprop.notices import note
from optiprop.reading.document import normal_key
from optiprop.reading.numbers import shown
from optiprop.reading.tables.body import Body, is_formats
from optiprop.reading.tables.cells import (
    Reading,
    Row,
    SpacedCells,
    is_comment,
    readings,
    several_sheets,
)
from optiprop.reading.tables.headings import (
    NO_UNIT,
    Column,
    Heading,
    as_unit,
    is_chosen,
    position_of,
    squeezed,
    unit_anywhere,
    unit_if_named,
    words_after_unit,
)
from optiprop.reading.tables.source import Caller, File, Source
from optiprop.reading.text_file import nearest, suggestion
from optiprop.reading.units import Kind, factor

_MOST_ROWS_ABOVE_HEADER = 200
# Headings may start with digits too, as 10KQ and 1_00065 do.
_IS_VALUE = re.compile(r"[+\-−]?[.,]?\d+(?![\d_]| ?[x*]? ?[Kk]_?[TQtq])")
_IN_A_UNIT = re.compile(r"(?i)\b(?:in|units?:) ([^\s,;:()]+?)\.?(?![^\s,;:()])")
_KEEL = re.compile(r"(?i)keel|kiel|hull|ship|schiff|transducer")
_DOWNWARDS = re.compile(r"(?i)below|unter|onder")
_SURFACE = re.compile(r"(?i)surface|water ?line|spiegel|oberfl")


@dataclass(frozen=True)
class Table:
    path: File
    header_line: int
    headings: dict[str, Heading]
    # Read once. Rows are padded to the width of the header; blank ones and comments are left out.
    rows: Iterator[Row]
    # All cells of the header, and of the rows above it.
    header: tuple[str, ...] = ()
    preamble: tuple[list[str], ...] = ()
    # Filled as the rows are read: the remarks and totals below them, and the lines of further headers.
    footer: list[Row] = field(default_factory=list)
    repeated_headers: list[int] = field(default_factory=list)
    caller: Caller = Caller.STUDY
    # Likewise the comments below the header, and the titles of further headers.
    asides: list[Row] = field(default_factory=list)
    # Of its sheet, or of its list in a JSON file.
    name: str = ""


def say_what_was_read(path: File, count: int, headings: Mapping[str, Heading], extent: str = "") -> None:
    """One line of information, by which a user can see that a table was understood."""
    columns = ", ".join(
        name
        + f" [{heading.unit}]" * bool(heading.unit)
        + f" from {shown(heading.text) if heading.text else f'column {heading.index + 1}'}"
        * (not squeezed(heading.text).startswith(squeezed(name)))
        for name, heading in headings.items()
    )
    rows = f"{count:,} row{'s' * (count != 1)}"
    logging.getLogger("optiprop").info("%s: read %s of %s%s", path, rows, columns, extent and f"; {extent}")


def _match(cells: list[str], columns: tuple[Column, ...], chosen: Mapping[str, str]) -> dict[str, list[Heading]]:
    found: dict[str, list[Heading]] = {}
    for index, cell in enumerate(cells[:1000]):
        picked = [own for own in columns if own.name in chosen and _is_picked(chosen[own.name], index, cells)]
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


def _is_picked(name: str, index: int, cells: list[str]) -> bool:
    if name.isdecimal():  # a number in that place is data, and no heading
        return position_of(name, cells) == index and (cells[index] == name or not _IS_VALUE.match(cells[index]))
    return is_chosen(cells[index], name) and (bool(cells[index]) or any(cells[index + 1 :]))


def _find_header(
    reading: Reading, columns: tuple[Column, ...], chosen: Mapping[str, str], needed: tuple[tuple[str, ...], ...]
) -> tuple[Row, dict[str, list[Heading]]]:
    """The row near the top that names most columns, or else the widest. A comment serves only if no other does."""
    best: tuple[Row, dict[str, list[Heading]]] = ((0, []), {})
    best_rank: tuple[int, ...] = ()
    # A position fits a title as well as the header, which is then the fullest row above the numbers.
    is_by_position = any((name.isdecimal() and len(name) < 4) or not name for name in chosen.values())
    positions = {own.name: chosen[own.name] for own in columns if own.kind and chosen.get(own.name, "").isdecimal()}
    numeric = {int(name) - 1 for name in positions.values() if len(name) < 4}
    years = {name for name in positions.values() if len(name) == 4}
    with contextlib.suppress(InputError):  # a wrong delimiter may not even split the file
        for line, cells in islice(reading(), _MOST_ROWS_ABOVE_HEADER):
            values = [k for k, cell in enumerate(cells) if _IS_VALUE.match(cell) and cell not in years]
            if best_rank[:2] == (True, True) and not is_comment(cells) and _is_row_of(best[1], values, needed):
                break  # a header further down starts another table
            if is_by_position and (len(values) > 1 or numeric & set(values)) and not is_comment(cells):
                blank = [""] * len(cells)
                if _has_all(best[1], needed):
                    break
                if _has_all(found := _match(blank, columns, chosen), needed):
                    return (line - 1, blank), found
            if len(values) > len(cells) / 2 and not years & set(cells):
                continue
            found, is_plain = _match(cells, columns, chosen), not is_comment(cells) or cells[0] == "#"
            is_complete = _has_all(found, needed)
            rank = (
                (is_complete, is_plain, len(found), is_by_position * sum(map(bool, cells)), 0 if is_plain else line)
                if is_complete
                else (0, is_plain, len(found), 0 if found else len(cells))
            )
            if rank > best_rank:
                best, best_rank = ((line, cells), found), rank
    return best


def _is_row_of(found: Mapping[str, list[Heading]], values: list[int], needed: tuple[tuple[str, ...], ...]) -> bool:
    return _has_all({name: own for name, own in found.items() if own[0].index in values}, needed)


def _has_all(found: Mapping[str, object], needed: tuple[tuple[str, ...], ...]) -> bool:
    return bool(found) and all(any(name in found for name in group) for group in needed)


def _check_headings(
    source: Source, header: Row, found: dict[str, list[Heading]], columns: tuple[Column, ...], quiet: bool
) -> None:
    path, (line, cells) = source.file, header
    problems = []
    for name, (first, *others) in found.items():
        if others:
            both = " and ".join(shown(heading.text) for heading in (first, *others))
            problems.append(
                Notice(
                    Code.BAD_TABLE,
                    f"{path}:{line}",
                    f"{both} could each be the column {name}; choose with {source.caller.naming('columns', name)}",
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
                    f"the column {shown(cell)} is not known; did you mean {near}, or is its unit misspelt? "
                    f"To use it as that column, write {source.caller.naming('columns', near, cell)}",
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


def _with_unit_row(
    rows: Iterator[Row], headings: dict[str, Heading], kinds: Mapping[str, Kind | None], path: File
) -> Iterator[Row]:
    """Move units that stand in a row of their own into the headings."""
    comments: list[Row] = []
    for line, row in rows:
        if not any(row) or is_formats(row):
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


def _is_split_wrongly(cells: list[str]) -> bool:
    """Spaces also split a header whose headings have several words, and leave its delimiters inside the cells."""
    return isinstance(cells, SpacedCells) and any(re.search(r"\S[,;|][^\W\d]", cell) for cell in cells)


def _state_units(source: Source, headings: dict[str, Heading], kinds: Mapping[str, Kind | None], place: str) -> None:
    """Give the user's units to the headings that have none that we can read."""
    units = source.unit or {}
    if isinstance(units, str):
        lacking = [name for name, own in headings.items() if not own.unit and as_unit(units, kinds[name])]
        if len(lacking) != 1:
            cause = f"{len(lacking) or 'no'} columns could take the unit {shown(units)}"
            advice = source.caller.naming("unit", next(iter(lacking), "COLUMN"), units)
            raise InputError.at(Code.BAD_TABLE, place, f"{cause}; say which with {advice}")
        units = {lacking[0]: units}
    for name, unit in units.items():
        if name not in headings or (stated := as_unit(unit, kind := kinds[name])) is None or kind is None:
            cause = f"has no column {shown(name)}" if name not in headings else f"{name} cannot be in {shown(unit)}"
            raise InputError.at(Code.BAD_TABLE, place, f"{cause}, for which a unit is given")
        own = headings[name]
        if as_unit(own.unit, kind) and factor(own.unit, kind) != factor(stated, kind):
            raise InputError.at(
                Code.BAD_TABLE, place, f"the column {shown(own.text)} is not in {unit}, the unit that is given for it"
            )
        headings[name] = replace(own, unit=stated)


def question_units(table: Table, taken: Mapping[str, tuple[str, Kind]]) -> None:
    """Warn where a title names another unit than the one `taken` for a column whose heading has none."""
    titles = " ".join(" ".join(cells) for cells in (*table.preamble, *(row for _, row in table.asides)))
    for name, (unit, kind) in taken.items():
        known = {factor(own, kind) for own in (unit, *(h.unit for h in table.headings.values())) if as_unit(own, kind)}
        for words in _IN_A_UNIT.finditer(titles[:20_000]):
            if (other := as_unit(words[1], kind)) and factor(other, kind) not in known:
                advice = table.caller.naming("unit", name, other)
                text = f"says {shown(words[0])}, but {name} is read in {unit}; if it is in {other}, write {advice}"
                note(Code.DOUBTFUL, table.path, text)
                break


def _missing_columns(source: Source, way: Reading, header: Row, lacking: list[str], wanted: str) -> InputError:
    listed = ", ".join(shown(cell) for cell in header[1][:20] if cell)
    advice = source.caller.naming("columns", wanted)
    seen = f"; its columns are {listed}; {advice} can name one of them by its heading or its position" * bool(listed)
    cause = f"has no column {', and no '.join(lacking)}{seen}"
    error = MissingColumnsError.at(Code.BAD_TABLE, f"{source.file}:{header[0] or 1}", cause)
    below = (cells for line, cells in way() if line > header[0] and any(cells) and not is_comment(cells))
    with contextlib.suppress(InputError):
        error.header, error.first_rows = tuple(header[1]), tuple(islice(below, 5))
    return error


def read_table(
    source: Source, columns: tuple[Column, ...], needed: tuple[tuple[str, ...], ...], quiet: bool = False
) -> Table:
    """Open a table that has one column of each group in `needed`."""
    (ways, are_sheets), chosen, path = readings(source), source.columns, source.file
    names = [column.name for column in columns]
    if unknown := [name for name in chosen if name not in names]:
        cause = f"there is no column {shown(unknown[0])} to choose; {suggestion(unknown[0], names)}"
        raise InputError.at(Code.BAD_TABLE, path, cause)
    for (name, own), (other, same) in combinations(chosen.items(), 2):
        if own == same:
            raise InputError.at(
                Code.BAD_TABLE, path, f"the column {shown(own)} is chosen both as {name} and as {other}"
            )
    candidates = [(way, *_find_header(way, columns, chosen, needed)) for way in ways]
    candidates = [own for own in candidates if not _is_split_wrongly(own[1][1])] or candidates
    complete = [c for c in candidates if _has_all(c[2], needed)]
    if are_sheets and len(complete) > 1:
        raise several_sheets(source)
    way, header, found = max(complete or candidates, key=_merit)
    lacking = [" or ".join(group) for group in needed if not any(name in found for name in group)]
    lacking += [shown(heading) for name, heading in chosen.items() if name not in found]
    if lacking:
        wanted = next((group for group in needed if not _has_all(found, (group,))), needed[0])[0]
        raise _missing_columns(source, way, header, lacking, wanted)
    _check_headings(source, header, found, columns, quiet)
    headings, place = {name: heading for name, (heading, *_) in found.items()}, f"{path}:{header[0]}"
    for name, heading in headings.items():
        _check_datum(heading.text, heading.unit, name, place)
    kinds = {column.name: column.kind for column in columns}
    rows = _with_unit_row((row for row in way() if row[0] > header[0]), headings, kinds, path)
    _state_units(source, headings, kinds, place)
    numeric = [heading.index for name, heading in headings.items() if kinds[name] is not None or name == "date"]
    preamble = tuple(cells for _, cells in takewhile(lambda row: row[0] < header[0], way()))
    body = Body(path, header[1], headings, numeric, partial(_match, columns=columns, chosen=chosen))
    return Table(
        path,
        header[0],
        headings,
        body.rows(rows),
        tuple(header[1]),
        preamble,
        body.remarks,
        body.headers,
        source.caller,
        body.asides,
        way.name,
    )


class MissingColumnsError(InputError):
    """No row of a file names the columns that are needed. It holds the likeliest header, and the rows below that."""

    header: tuple[str, ...] = ()
    first_rows: tuple[list[str], ...] = ()
