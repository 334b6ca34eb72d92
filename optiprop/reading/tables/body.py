"""The rows below a table's header: data, remarks, and further headers."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from optiprop.errors import Code, InputError
from optiprop.notices import note
from optiprop.reading.numbers import shown
from optiprop.reading.tables.cells import FAILED_FORMULA, Row, SpacedCells, is_comment
from optiprop.reading.tables.headings import Heading
from optiprop.reading.tables.source import File
from optiprop.reading.tables.totals import ONLY_LABEL, STATISTIC

_STARTS_AS_NUMBER = re.compile(r"[+\-−]?[.,]?\d")


def _is_summary(cells: list[str], is_dated: bool) -> bool:
    label = cells[0] or next(filter(None, cells), "")
    return bool(ONLY_LABEL.fullmatch(label) or (is_dated and STATISTIC.fullmatch(label)))


def is_formats(cells: list[str]) -> bool:
    """The row below the header of a USGS file."""
    return len(cells) > 2 and all(re.fullmatch(r"\d+[sdn]", cell) for cell in cells)


def _is_full_row(cells: list[str], numeric: list[int]) -> bool:
    filled = [text for k in numeric if k < len(cells) and (text := cells[k].strip("#/% ")) not in ("", "-")]
    return len(filled) > 1 and all(map(_STARTS_AS_NUMBER.match, filled))


def _holds_rows(cell: str, numeric: list[int]) -> bool:
    """Whether a cell of several lines has swallowed rows of the table."""
    lines = cell.split("\n") if "\n" in cell else []
    return any(_is_full_row(line.split(delimiter), numeric) for line in lines for delimiter in ";\t,|")


@dataclass
class Body:
    """`match` finds our columns in a row that may be a header, and `numeric` are the columns that data must fill."""

    path: File
    header: list[str]
    headings: dict[str, Heading]
    numeric: list[int]
    match: Callable[[list[str]], dict[str, list[Heading]]]
    # Filled as the rows are read: the remarks and totals below them, and the lines of further headers.
    remarks: list[Row] = field(default_factory=list)
    headers: list[int] = field(default_factory=list)
    # Likewise the comments among them, and the titles of those headers.
    asides: list[Row] = field(default_factory=list)

    def _is_header(self, cells: list[str]) -> bool:
        """It has no number, and names two of our columns, or starts as the first header does."""
        if any(re.fullmatch(r"[+\-−]?[\d.,]+", cell) for cell in cells) or sum(map(bool, cells)) < 2:
            return cells == self.header
        found = self.match(cells)
        return cells == self.header or len(found) > 1 or bool(found and cells[0] == self.header[0])

    def _order_below(self, line: int, cells: list[str]) -> list[int] | None:
        """For each column of the first header, its place under this one; None if the rows below are another table."""
        found = {name: own[0] for name, own in self.match(cells).items()}
        if lacking := [name for name in self.headings if name not in found]:
            text = f"starts a table without the column {lacking[0]}"
            if "date" not in self.headings:
                raise InputError.at(Code.BAD_TABLE, f"{self.path}:{line}", f"{text}; keep one table in the file")
            note(Code.LEFT_OUT, f"{self.path}:{line}", f"{text}, which was left out")
            return None
        if added := [name for name in found if name not in self.headings]:
            cause = f"starts a table with the further column {added[0]}; give all rows the same columns"
            raise InputError.at(Code.BAD_TABLE, f"{self.path}:{line}", cause)
        for name, heading in self.headings.items():
            if found[name].unit and found[name].unit.lower() != heading.unit.lower():
                cause = (
                    f"starts a table with {shown(found[name].text)} in place of {shown(heading.text)}; keep one unit"
                )
                raise InputError.at(Code.BAD_TABLE, f"{self.path}:{line}", cause)
        ours = {heading.index: found[name].index for name, heading in self.headings.items()}
        return [ours.get(k, cells.index(text) if text in cells else -1) for k, text in enumerate(self.header)]

    def _take_titles(self, line: int) -> None:
        """What stands above a further header is its title, but a total there is still among the rows."""
        is_dated = "date" in self.headings
        titles = [row for row in self.remarks if not _is_summary(row[1], is_dated)]
        self.remarks[:] = [row for row in self.remarks if row not in titles]
        self.asides += titles
        if not is_dated and (near := [cells for at, cells in self.asides[-3:] if at >= line - 3]):
            text = f"starts a table under {shown(' '.join(near[-1]).strip('# '))}, whose rows are added to those above"
            note(Code.DOUBTFUL, f"{self.path}:{line}", f"{text}; if it is an alternative, keep one table in the file")

    def _in_first_order(self, rows: Iterator[Row]) -> Iterator[Row]:
        """Each header starts a table of its own, whose cells are put into the order of the first."""
        order: list[int] | None = []
        first, is_below_header, width = self.numeric[0], False, len(self.header)
        for line, cells in rows:
            # Most rows show at a glance that they are data.
            may_be_header = order != [] or len(cells) <= first or not cells[first][:1].isdigit()
            if (
                may_be_header
                and not is_comment(cells)
                and self._is_header(cells + [""] * (len(self.header) - len(cells)))
            ):
                self.headers.append(line)
                self._take_titles(line)
                order, is_below_header, width = (
                    [] if cells == self.header else self._order_below(line, cells),
                    True,
                    len(cells),
                )
            elif order is not None and not (is_below_header and is_formats(cells)):
                is_below_header = False
                if order and not is_comment(cells):
                    cells = [cells[k] if 0 <= k < len(cells) else "" for k in order] + cells[width:]
                yield line, cells

    def rows(self, below_header: Iterator[Row]) -> Iterator[Row]:
        """The rows of data. Remarks below the last of them are a footer; between them they are rows like any other."""
        header, numeric, path, remarks, is_dated = (
            self.header,
            self.numeric,
            self.path,
            self.remarks,
            "date" in self.headings,
        )
        width = len(header)
        filled_width = max((k + 1 for k, cell in enumerate(header) if cell or k in numeric), default=0)
        commented: list[int] = []
        for line, cells in self._in_first_order(below_header):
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
                if _is_full_row(cells, numeric):
                    commented.append(line)
                else:
                    self.asides.append((line, cells))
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
            if any(header) and any(cells[filled_width:]):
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
            note(
                Code.LEFT_OUT,
                f"{path}:{remarks[0][0]}",
                "the rows from here on are remarks or totals, and were left out",
            )
