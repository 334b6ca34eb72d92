"""Numbers as people write them: with decimal commas, thousands marks and a unit behind."""

import math
import re

_SPACES = str.maketrans({"\u00a0": " ", "\u202f": " ", "\u2009": " ", "\u2212": "-", "\u2013": "-", "\u2019": "'"})
_LEADING_NUMBER = re.compile(
    r"([+-]?(?:\d{1,3}(?:[ ']\d{3}(?!\d))+|\d*)(?:[.,]\d*)*)((?<=[\d.])[eE][+-]?\d+)?\s*(.*)", re.ASCII | re.DOTALL
)
_GROUPED = {mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}(?:[{mark}]\d{{3}})+") for mark in ".,"}
_LONGEST = 200


class ExactNumber(str):
    """The text of a number that its file stores as a number, so that its point is a decimal point."""


def shown(value: object) -> str:
    """A user's value, quoted and cut short for a message."""
    if not isinstance(value, str | int | float):
        return "a section" if isinstance(value, dict) else "a list" if isinstance(value, list) else "empty"
    text = repr(value)
    return text if len(text) <= 60 else f"{text[:56]}...'"


def _plain_digits(digits: str) -> str:
    marks = [character for character in digits if character in ".,"]
    if not marks:
        return digits
    last, other = marks[-1], ".,".replace(marks[-1], "")
    if len(marks) > 1 and _GROUPED[last].fullmatch(digits):
        return digits.replace(last, "")
    whole, _, fraction = digits.rpartition(last)
    if len(marks) > 1 and not _GROUPED[other].fullmatch(whole):
        raise ValueError("is not a number")
    if len(marks) == 1 and _GROUPED[","].fullmatch(digits):
        raise ValueError(f"is ambiguous: write {whole}{fraction} for thousands, or {whole}.{fraction}0 for a decimal")
    return f"{whole.replace(other, '')}.{fraction}"


def split_number(text: str) -> tuple[float, str]:
    """The number that a text starts with, and the rest."""
    match = _LEADING_NUMBER.fullmatch(text.translate(_SPACES).strip()) if len(text) <= _LONGEST else None
    if match is None or not any(character.isdigit() for character in match[1]):
        raise ValueError("is not a number")
    number = float(_plain_digits(re.sub("[ ']", "", match[1])) + (match[2] or ""))
    if not math.isfinite(number):
        raise ValueError("is too large")
    return number, match[3]
