"""Settles whether a point or a comma before three digits marks decimals or thousands."""

import re
from collections.abc import Callable, Collection, Iterable

from optiprop.reading.numbers import ExactNumber, split_number

_DOUBTFUL = re.compile(r"\s*([+\-−]?[1-9]\d{0,2})([.,])(\d{3})(?![\d.,]|[eE][+-]?\d)(.*)", re.DOTALL)
_DIGITS = re.compile(r"[+\-−]?([\d.,]+)")
# Thousands are taken if they lie this near to a column's whole numbers, and the decimal this far below them.
_NEAR, _FAR = 6.0, 50.0
# Whether a text, written beyond doubt, is a plausible value of its quantity.
Plausible = Callable[[str], bool]


def both_readings(text: str) -> tuple[str, str, str] | None:
    """A doubtful text written beyond doubt as a decimal and as thousands, and its mark."""
    match = None if isinstance(text, ExactNumber) else _DOUBTFUL.fullmatch(text)
    if match is None:
        return None
    whole, mark, digits, rest = match.groups()
    return f"{whole}.{digits}0{rest}", f"{whole}{digits}{rest}", mark


def as_decimal(text: str) -> str:
    """A number of our own, written so that its point is never doubted."""
    return (both_readings(text) or (text,))[0]


def decimal_marks(cells: Iterable[str], plausible: Plausible) -> set[str]:
    """The marks that some cell proves to be decimal, by its form or by its size."""
    proven = set()
    for cell in cells:
        if readings := both_readings(cell):
            if plausible(readings[0]) and not plausible(readings[1]):
                proven.add(readings[2])
        elif not isinstance(cell, ExactNumber) and (match := _DIGITS.match(cell)):
            marks = re.findall(r"[.,](?=\d)", match[1])
            if marks and marks.count(marks[-1]) == 1:
                proven.add(marks[-1])
    return proven


def whole_numbers(cells: Collection[str], plausible: Plausible) -> list[float]:
    """The sorted sizes of a series, unless it has decimal points, which make any small value believable."""
    if "." in decimal_marks(cells, plausible):
        return []
    return sorted(abs(float(cell)) for cell in cells if re.fullmatch(r"-?\d{1,12}", cell, re.ASCII) and plausible(cell))


def _stands_out(decimal: float, beside: list[float]) -> bool:
    return decimal * _FAR < beside[len(beside) // 2] and 1000 * decimal < _NEAR * beside[-1]


def settle(text: str, plausible: Plausible, marks: Iterable[str] = (), beside: list[float] | None = None) -> str:
    """The text beyond doubt. Raises ValueError with the rest of a sentence if both readings remain.

    `marks` are those proven decimal in its table, and `beside` the sorted whole numbers of the same series.
    """
    if (readings := both_readings(text)) is None:
        return text
    decimal, thousands, mark = readings
    proven = set(marks)
    if not plausible(thousands):
        if mark == "." or mark in proven or plausible(decimal):
            return decimal
    elif not plausible(decimal) or (beside and _stands_out(abs(split_number(decimal)[0]), beside)):
        if mark not in proven:
            return thousands
    elif proven == {mark}:
        return decimal
    raise ValueError(f"is ambiguous: write {thousands} for thousands, or {decimal} for a decimal")
