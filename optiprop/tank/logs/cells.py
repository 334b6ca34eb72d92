"""The numbers and times in a log's cells, a column at a time."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date

import numpy as np

from optiprop.compiled.engine import Array
from optiprop.reading.dates import DateError, day_part, read_dates
from optiprop.reading.numbers import split_number

DAY = 86400.0
_CLOCK = re.compile(
    r"(?i)[T_, ]*(?:(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?([ap]m)? ?(?:([+-]\d\d):?(\d\d)?|[a-z]{1,4})?)?"
)
_THREE_DECIMALS = re.compile(r"(?m)^(?:\d{2,}|0)[.,]\d{3}$")
_THOUSANDS = re.compile(r"(?m)^([1-9])[.,](\d{3})$")
_UNIX_EPOCH, _SPREADSHEET_DAYS_TO_IT = date(1970, 1, 1), 25569


def _number(cell: str) -> float:
    with suppress(ValueError):
        number, rest = split_number(cell)
        return -number if rest in ("S", "W") else number if rest in ("", "N", "E") else math.nan
    return math.nan


def numbers(cells: Sequence[str], may_be_thousands: bool) -> Array:
    """NaN for what is no number. With `may_be_thousands`, 1.250 is 1250 unless another cell has three decimals."""
    text = "\n".join(cells)
    if text.count("\n") == len(cells) - 1:
        if may_be_thousands and not _THREE_DECIMALS.search(text):
            text = _THOUSANDS.sub(r"\1\2", text)
        cells = re.sub(r"(?m)^([^.,\n]*),([^.,\n]*)$", r"\1.\2", text).split("\n") if "," in text else text.split("\n")
    try:
        return np.array([cell or "nan" for cell in cells], float)
    except ValueError:
        known = {cell: _number(cell) for cell in set(cells)}
        return np.array([known[cell] for cell in cells])


def _time_of_day(text: str) -> float:
    """[s] in UTC, where the text gives its zone."""
    if (match := _CLOCK.fullmatch(text)) is None:
        return math.nan
    hours, minutes, seconds, half, zone, zone_minutes = match.groups(default="0")
    hour = int(hours) % 12 + 12 * (half.lower() == "pm") if match[4] else int(hours)
    offset = 3600 * int(zone) + 60 * int(zone[0] + zone_minutes if match[5] else 0)
    return 3600.0 * hour + 60 * int(minutes) + float(seconds.replace(",", ".")) - offset


class Clock:
    """Reads timestamps as they come. Whether day or month is first is known only once all have been seen."""

    def __init__(self) -> None:
        self.days: dict[str, int] = {}
        self.times: dict[str, float] = {}

    def read(self, stamps: Sequence[str]) -> Array:
        """[stamp, (the number of its day's text or -1, seconds)]"""
        if re.fullmatch(r"\d{5}[.,]\d+|\d{10}(?:\d{3})?(?:[.,]\d*)?", stamps[0]):
            counted = numbers(stamps, False)
            seconds = np.where(counted < 1e5, (counted - _SPREADSHEET_DAYS_TO_IT) * DAY, counted)
            return np.column_stack(
                [np.full(len(stamps), -1.0), np.where(seconds > 1e11, seconds / 1e3, seconds).round()]
            )
        days = list(map(day_part, stamps))
        clocks = [stamp[len(day) :] for stamp, day in zip(stamps, days, strict=True)]
        if len(self.times) > DAY:
            self.times.clear()
        self.times |= {text: _time_of_day(text) for text in set(clocks) - self.times.keys()}
        return np.column_stack(
            [[self.days.setdefault(day, len(self.days)) for day in days], [self.times[own] for own in clocks]]
        )

    def starts(self) -> Array:
        """The start of each day's text, then 0 for the number -1. Raises DateError if most are no dates."""
        readings = []
        for order in ("day-first", "month-first"):
            starts, errors = [], []
            for text in self.days:
                try:
                    starts.append((read_dates([text], order)[text] - _UNIX_EPOCH).days * DAY)
                except DateError as error:
                    starts.append(math.nan)
                    errors.append(error)
            known = [own for own in starts if own == own]
            readings.append((len(errors), max(known, default=0) - min(known, default=0), starts, errors))
        # A log runs from day to day, so the right order is the one that spans less.
        count, _, starts, errors = min(readings, key=lambda own: own[:2])
        if count and count >= len(starts) - count:
            raise errors[0]
        return np.array([*starts, 0.0])
