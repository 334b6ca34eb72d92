"""What a gauge's file says of its readings outside their own column: in titles, headings and constant columns."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

import numpy as np
from numpy.typing import NDArray

from optiprop.errors import Code, InputError
from optiprop.notices import note
from optiprop.reading.dates import DateError, read_dates
from optiprop.reading.numbers import shown
from optiprop.reading.tables.headings import as_unit
from optiprop.reading.tables.source import File
from optiprop.reading.units import LENGTH
from optiprop.study.tables.levels import DISCHARGE, LEVEL_CODES, LEVEL_WORDS, OTHER_QUANTITY, require_level, units_in

_EXTREME = re.compile(
    r"(?i)(?<![^\W_])(?:m(?:ax|in)(?:im(?:um|a|al\w*))?|peaks?|highest|lowest|[HN]W|0000[12])(?![^\W_])"
    r"|höchst|niedrigst|(?:tages|monats|jahres)m(?:ax|in)|hoogste|laagste"
)
_ZERO = re.compile(r"(?i)pegelnull|\bPNP\b|ga(?:u)?ge (?:zero|datum)|datum of ga|at datum|^zero|zero of|nulpunt|zéro")
_A_DATE = re.compile(
    r"(?<![\w.])(?:\d{4}-\d\d-\d\d|\d\d?[-./]\d\d?[-./]\d{4}|[^\W\d]{3,}\.? \d\d?, \d{4}|\d\d?\.? [^\W\d]{3,} \d{4})"
)
_ANY_VALUE = re.compile(r"(?i)(?:mess)?wert|value|reading|\w*waarde|meting")
_MOST_QUOTED = 20
# Readings further apart than this are no daily record [days].
_WEEK, _MONTH = 7, 27


def _names_level(heading: str) -> bool:
    return bool(LEVEL_WORDS.search(heading) or LEVEL_CODES.search(heading))


def question_quantity(remarks: Sequence[str], heading: str, file: File) -> None:
    """A heading such as `value` says nothing, so a title that we do not understand may name another quantity."""
    words = [own for own in remarks if re.search(r"[^\W\d]{3}", own) and not units_in([own])]
    if _ANY_VALUE.match(heading) and words and not any(map(_names_level, (heading, *remarks))):
        text = f"says {shown(words[0])}, and does not say that it holds water levels; if it does"
        note(Code.ASSUMED, file, f"{text}, say so with `quantity: level` beside `file:`")


def question_zero(remarks: Iterable[str], file: File) -> None:
    """Of what stands among the readings or below them, and not above."""
    if remark := next(filter(_ZERO.search, remarks), None):
        text = f"says {shown(remark)}; if the gauge zero moved, reduce the readings to one zero"
        note(Code.DOUBTFUL, file, text)


def require_levels(remarks: Sequence[str], heading: str, units: Sequence[str], file: File) -> None:
    """Refuse readings that a remark calls something else, unless their heading calls them levels."""
    # Rain is measured in a length too, but a discharge never is.
    is_in_length = any(as_unit(unit.strip("[]()"), LENGTH) for unit in units)
    against = (own for own in remarks if OTHER_QUANTITY.search(own) or (DISCHARGE.search(own) and not is_in_length))
    if _names_level(heading) or (remark := next(against, None)) is None:
        return
    if any(map(LEVEL_WORDS.search, remarks)):
        note(Code.DOUBTFUL, file, f"speaks of levels, but also says {shown(remark)}; its readings are taken as levels")
    else:
        remedy = "; if the readings are levels, say so with `quantity: level` beside `file:`"
        require_level(remark, file, f"by its line {shown(remark)}, this record", remedy)


def _zero_changes(titles: Sequence[str]) -> Iterator[np.datetime64]:
    """The dates in a remark on the gauge's zero, and in the lines that carry it on."""
    is_of_zero, lines_without = False, 0
    for line in titles:
        dates = _A_DATE.findall(line)
        lines_without = 0 if dates or _ZERO.search(line) else lines_without + 1
        is_of_zero = bool(_ZERO.search(line)) or (is_of_zero and lines_without < 2 and not (":" in line and dates))
        with suppress(DateError):
            yield from map(np.datetime64, read_dates(dates if is_of_zero else [], "day-first").values())


def check_record(remarks: Sequence[str], titles: Sequence[str], days: NDArray[np.datetime64], file: File) -> None:
    """Compare what the file says with the days that it holds."""
    spacing = np.median(np.diff(days).astype(int)) if len(days) > 1 else 1
    extreme = next(filter(_EXTREME.search, remarks), None)
    if extreme is not None and spacing > _WEEK:
        cause = (
            f"by {shown(extreme)}, it holds the extremes of periods of about {spacing:.0f} days; "
            "a gauge needs daily levels"
        )
        raise InputError.at(Code.BAD_TABLE, file, cause)
    if extreme is not None:
        note(Code.DOUBTFUL, file, f"says {shown(extreme)}, but its readings are taken as the levels of their days")
    elif spacing >= _MONTH and len(days) > 2:
        text = f"has one reading in {spacing:.0f} days; if those are means or extremes, the days of low water are lost"
        note(Code.DOUBTFUL, file, text)
    for day in _zero_changes(titles):
        if days[0] < day <= days[-1]:
            text = (
                f"says that the gauge zero moved on {day}; "
                "the readings are taken as they stand, so reduce them to one zero"
            )
            note(Code.DOUBTFUL, file, text)


def quoted(remarks: Sequence[str]) -> str:
    """The remarks, for the line that says what was read."""
    more = f" and {len(remarks) - _MOST_QUOTED} more" * (len(remarks) > _MOST_QUOTED)
    return f"; the file also says {', '.join(map(shown, remarks[:_MOST_QUOTED]))}{more}" if remarks else ""
