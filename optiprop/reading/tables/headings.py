"""What a table's heading says: which column it names, and in which unit."""

import contextlib
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

from optiprop.reading.document import normal_key
from optiprop.reading.entries import Quantity
from optiprop.reading.unit_names import is_unit
from optiprop.reading.units import FORCE, NUMBER, TIME, Kind, factor

NO_UNIT = ("", "-", "1", "–")
# The unit of a column whose times must be written as on a clock.
CLOCK = "h:mm"
STOPWATCH = "mm:ss"
_BRACKETS = re.compile(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]]")
_DATUM = re.compile(
    r"(?i)(?:\s*\+\s*|[\s_,]+)(?:(?:t\.?o\.?v|unter|über|ueber|ü|u|above|below|over|boven|onder|rel|a\.?s\.?l)(?![^\W_])"
    r"|(?:NAP|NH?N|PNP?|GlW|OLR|TAW|MSL|NAVD|NGVD)(?![a-z]))[^*/×]*"
)


@dataclass(frozen=True)
class Column:
    """A column that a table may have. One with no `kind` holds text.

    `codes` are patterns of headings that imply a unit, and `entry` knows which values are plausible.
    """

    name: str
    kind: Kind | None
    aliases: tuple[str, ...] = ()
    entry: Quantity | None = None
    codes: tuple[tuple[str, str], ...] = ()
    # Whether a heading that is only like its name is another column, and no misspelling of it.
    is_exact: bool = False


@dataclass(frozen=True)
class Heading:
    index: int
    text: str
    unit: str


def squeezed(name: str) -> str:
    return re.sub(r"[^\w%‰°]|_", "", normal_key(name))


def is_chosen(cell: str, name: str) -> bool:
    """A heading may be chosen without the unit in its brackets. A blank name chooses a blank heading."""
    if not squeezed(name):
        return cell.strip() == name.strip()
    return squeezed(name) in {squeezed(cell), squeezed(re.split(r"[(\[]", cell)[0])}


def position_of(name: str, header: Sequence[str]) -> int | None:
    """The column that a user names by its heading, or else by its position counted from 1."""
    exact = (k for k, cell in enumerate(header) if squeezed(name) and squeezed(cell) == squeezed(name))
    named = (k for k, cell in enumerate(header) if is_chosen(cell, name))
    counted = [int(name) - 1] if re.fullmatch(r"[1-9]\d{0,2}", name) and int(name) <= len(header) else []
    return next(chain(exact, named, counted), None)


def as_unit(text: str, kind: Kind | None) -> str | None:
    """The unit of this kind that a text spells, as the end of current_m_s does. A datum may follow it."""
    if kind is None or (kind is FORCE and text == "T"):  # the symbol in Thrust T and R_T
        return None
    if kind is TIME and re.fullmatch(r"(?i)hh?:m(m|in)(:ss)?", text):
        return CLOCK
    if kind is TIME and re.fullmatch(r"(?i)m(m|in)?:s(s|ec)?", text):
        return STOPWATCH
    text = _DATUM.sub("", text).strip()
    for unit in (text, text.replace("_per_", "/").replace("_", "/"), text.replace("_", " "), text.replace(" ", "")):
        with contextlib.suppress(ValueError):
            if unit and factor(unit, kind):
                return unit
    return None


def words_after_unit(text: str, unit: str) -> str:
    """The datum that `as_unit` passes over, such as NAP in depth [m NAP]."""
    for start in (gap.start() for gap in re.finditer(r"[\s_,+]+", text[:200])):
        if unit and (match := _DATUM.match(text, start)) and squeezed(text[:start]).endswith(squeezed(unit)):
            return match[0].strip(" _,+[]()")
    return ""


def bracketed_unit(text: str, kind: Kind | None) -> str:
    """What stands in the place of a unit. One that is not understood is kept, to be refused by name."""
    text = text.strip().removeprefix("in ")
    return "" if text in NO_UNIT or kind is None else as_unit(text, kind) or text


def unit_if_named(cell: str, column: Column) -> str | None:
    """The unit in a heading that names this column; None if it names another."""
    names = {squeezed(name) for name in (column.name, *column.aliases)}
    cell = " ".join(cell.lstrip("#").rstrip(":*").split())
    if len(cell) > 80:
        return None
    for pattern, unit in column.codes:
        if re.fullmatch(pattern, cell):
            return unit
    if (match := _BRACKETS.fullmatch(cell)) and squeezed(match[1]) in names:
        return bracketed_unit(match[2], column.kind)
    for gap in re.finditer(r"(?i)[_ ,/]+(?:in[_ ])?|(?=[%‰°])", cell):
        if squeezed(cell[: gap.start()]) in names and (found := as_unit(cell[gap.end() :], column.kind)):
            return found
    return "" if squeezed(cell) in names else None


def unit_anywhere(cell: str, kind: Kind | None) -> str:
    """The unit in a heading whose name we do not know."""
    cell = cell[:200].lstrip("# ")
    brackets = [bracketed_unit(inner, kind) for inner in re.findall(r"[(\[]([^()\[\]]*)[)\]]", cell)]
    if understood := [unit for unit in brackets if as_unit(unit, kind)]:
        return understood[-1]
    if kind is None or (kind is NUMBER and not re.search("[%‰]", cell)):
        return ""
    if any(brackets):
        return next(filter(None, reversed(brackets)))
    if scaled := re.search(r"(?<![^\s_x*])(?:10+|0[.,]0*1)[ _]?([^\W\d]\S*)$", cell):
        return scaled[0] if as_unit(scaled[1], kind) else ""
    starts = [0, *(gap.end() for gap in re.finditer(r"[_ ,]+|(?<![\w/])/|(?<=\w{4})/|(?=[%‰])", cell))]
    for ending in (cell[start:] for start in starts):
        if unit := as_unit(ending, kind) or (ending if len(ending) > 1 and is_unit(ending) else None):
            return unit
    words = (word for word in re.split(r"[_ ,]+", cell) if word.lower() != "in")
    return next(filter(None, (as_unit(word, kind) for word in words)), "")
