"""Recognises a row that sums up other rows, by its arithmetic and by its label."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from optiprop.errors import InputError
from optiprop.reading.text_file import note

_WORDS = (
    "(?:sub|grand |zwischen|sub-)?(?:totals?|totaal|totale|sum|summe|summa|som|suma)|(?:ins)?gesamt\\w*|razem|overall"
    "|mean|average|avg|mittel(?:wert)?|durchschnitt|gemiddelde?|σ|∑"
)
ONLY_LABEL = re.compile(rf"(?i)(?:{_WORDS})[:.]?")
_IN_LABEL = re.compile(rf"(?i)(?<!\w)(?:{_WORDS}|whole|entire|altogether)(?!\w)")
# A total is often rounded: by this share where its label or its place speaks for it, and else by the other.
_ROUNDED, _EXACT = 0.01, 1e-4


class Numbers(NamedTuple):
    """A row's line, its text cells together, and its numbers in SI by column."""

    line: int
    label: str
    values: dict[str, float]


def _sums_up(row: Numbers, parts: Sequence[Numbers], additive: str | None) -> list[bool]:
    """For each other column that tells anything, whether the row holds the sum or a mean of the parts."""
    verdicts = []
    for name in row.values.keys() - {additive}:
        known = [part for part in parts if name in part.values]
        values, own = np.array([part.values[name] for part in known]), row.values[name]
        if (values != own).any():
            weights = np.array([abs(part.values.get(additive or "", 1.0)) + 1e-12 for part in known])
            summaries = np.array([values.sum(), values.mean(), np.average(values, weights=weights)])
            summaries = summaries if np.ptp(values) else summaries[:1]  # a mean of equals would equal them
            verdicts.append(bool((abs(summaries - own) <= (0.015 if additive else 0.002) * abs(own)).any()))
    return verdicts


def _looks_apart(row: Numbers, parts: Sequence[Numbers], needed: str) -> bool:
    """Whether its name, or what it leaves blank, speaks for a total."""
    is_unnamed = not row.label and all(part.label for part in parts)
    return bool(_IN_LABEL.search(row.label)) or is_unnamed or needed not in row.values


def summary_line(rows: Sequence[Numbers], path: Path) -> int | None:
    """The line of a last row that holds the sums or means of a table of measurements."""
    if len(rows) < 3:
        return None
    verdicts = _sums_up(rows[-1], rows[:-1], None)
    if (any(verdicts) and _IN_LABEL.search(rows[-1].label)) or (len(verdicts) > 1 and all(verdicts)):
        note(f"{path}:{rows[-1].line}: holds the totals or means of the rows above, and was left out")
        return rows[-1].line
    return None


def total_lines(rows: Sequence[Numbers], additive: str, needed: str, path: Path) -> set[int]:
    """The lines that are totals of the `additive` column. A row that is no total has a `needed` value."""
    amounts = [row.values.get(additive, 0.0) for row in rows]
    whole, so_far, start, totals = sum(amounts), 0.0, 0, set()
    for k, (row, amount) in enumerate(zip(rows, amounts, strict=True)):
        is_labelled, is_outer = bool(_IN_LABEL.search(row.label)), k in (0, len(rows) - 1)
        first, end, expected = (1, len(rows), whole - amount) if k == 0 else (start, k, so_far)
        slack = (_ROUNDED if is_labelled or is_outer or needed not in row.values else _EXACT) * amount
        so_far += amount
        if end - first < 2 - (is_labelled and k > 0) or not amount or abs(amount - expected) > slack:
            if is_labelled and len(rows) > 1:
                note(f"{path}:{row.line}: is named like a total but is not the sum of other rows, so it counts")
            continue
        parts = rows[first:end]
        # A sum alone may be chance, as with legs of 10, 30 and 40 km.
        others = _sums_up(row, parts, additive) if is_outer else []
        if not (_looks_apart(row, parts, needed) or (any(others) and all(others))):
            if abs(amount - expected) <= (_EXACT if k == 0 else _ROUNDED / 2) * amount:
                note(
                    f"{path}:{row.line}: its {additive} is the sum of the rows {'above' if k else 'below'}; "
                    "it counts as a row of its own, so remove it if it is a total"
                )
        elif is_outer:
            note(f"{path}:{row.line}: is the total of the other rows, and was left out")
            totals.add(row.line)
            so_far, start = 0.0, k + 1
        else:
            raise InputError(f"{path}:{row.line}: looks like a total among the rows; remove it")
    return totals
