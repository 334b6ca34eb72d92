"""Recognises a row that sums up other rows, by its arithmetic and by its label."""

import re
from bisect import bisect_left
from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from optiprop.errors import Code, InputError
from optiprop.notices import note
from optiprop.reading.tables.source import File

_MEANS = "mean|average|avg|mittel(?:wert)?|durchschnitt|gemiddelde?"
_WORDS = (
    "(?:sub|grand |zwischen|sub-)?(?:totals?|totaal|totale|sum|summe|summa|som|suma)|(?:ins)?gesamt\\w*|razem|overall"
    f"|{_MEANS}|σ|∑"
)
# These may be names too, as of a run at full power, so it takes their arithmetic to leave such a row out.
_STATISTICS: dict[str, Callable[[list[float]], Any]] = {
    "min(?:imum|imal)?": min,
    "max(?:imum|imal)?": max,
    "media?an": np.median,
    f"[ø⌀∅]|{_MEANS}": np.mean,
    r"st(?:d|d?\.? ?dev)|sd|standard deviation": lambda values: np.std(values, ddof=1),
}
STATISTIC = re.compile(rf"(?i)(?:{'|'.join(f'({words})' for words in _STATISTICS)})[:.]*")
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
    names_them = [name.strip() for name in re.split("[+&]", row.label)] == [part.label for part in parts]
    return bool(_IN_LABEL.search(row.label)) or is_unnamed or names_them or needed not in row.values


def statistics_lines(rows: Sequence[Numbers], telling: str | None, path: File) -> set[int]:
    """The last lines, where they are named Min, Max or the like and hold that in the `telling` column, or in all."""
    count, lines = len(rows), set[int]()
    while count and STATISTIC.fullmatch(rows[count - 1].label):
        count -= 1
    for row in reversed(rows[count:] if count > 1 else ()):
        match = STATISTIC.fullmatch(row.label)
        statistic = list(_STATISTICS.values())[((match and match.lastindex) or 1) - 1]
        for name in row.values.keys() & {telling} if telling else row.values:
            values = [part.values[name] for part in rows[:count] if name in part.values]
            if len(values) > 1 and abs(statistic(values) - row.values[name]) > _ROUNDED * abs(row.values[name]):
                if telling:
                    note(
                        Code.DOUBTFUL,
                        f"{path}:{row.line}",
                        "is named like a statistic but does not match the rows above, so it counts as a row",
                    )
                return lines
        note(Code.LEFT_OUT, f"{path}:{row.line}", f"is a statistic of the rows above ({row.label}), and was left out")
        lines.add(row.line)
    return lines


def subtotal_lines(rows: Sequence[Numbers], additive: str, stated: float, path: File) -> set[int]:
    """The lines that sum up a section, if it takes leaving them out to reach the `stated` total."""
    amounts = [row.values.get(additive, 0.0) for row in rows]
    lines, rest, section, count = [], 0.0, 0.0, 0
    for row, amount in zip(rows, amounts, strict=True):
        if count > 1 and abs(amount - section) <= _ROUNDED * amount:
            lines.append(row.line)
            section, count = 0.0, 0
        else:
            rest, section, count = rest + amount, section + amount, count + 1
    if agrees(sum(amounts), stated) or not agrees(rest, stated):
        return set()
    for line in lines:
        note(Code.LEFT_OUT, f"{path}:{line}", "is a subtotal, as the table's total shows, and was left out")
    return set(lines)


def agrees(amount: float, stated: float) -> bool:
    return abs(amount - stated) <= _ROUNDED * abs(stated)


def is_sum_label(text: str) -> bool:
    return bool(ONLY_LABEL.fullmatch(text)) and not STATISTIC.fullmatch(text)


def _section(rows: Sequence[Numbers], sums: list[float], k: int) -> Sequence[Numbers]:
    """The two or more rows just above row k that add up to it. `sums` are the running sums before each row."""
    amount = sums[k + 1] - sums[k]
    first = bisect_left(sums, sums[k] - amount * (1 + _EXACT), 0, k)
    return rows[first:k] if k - first > 1 and abs(sums[k] - sums[first] - amount) <= _EXACT * amount else ()


def summary_line(rows: Sequence[Numbers], path: File) -> int | None:
    """The line of a last row that holds the sums or means of a table of measurements."""
    if len(rows) < 3:
        return None
    verdicts = _sums_up(rows[-1], rows[:-1], None)
    if (any(verdicts) and _IN_LABEL.search(rows[-1].label)) or (len(verdicts) > 1 and all(verdicts)):
        note(Code.LEFT_OUT, f"{path}:{rows[-1].line}", "holds the totals or means of the rows above, and was left out")
        return rows[-1].line
    return None


def total_lines(rows: Sequence[Numbers], additive: str, needed: str, path: File) -> set[int]:
    """The lines that are totals of the `additive` column. A row that is no total has a `needed` value."""
    amounts = [row.values.get(additive, 0.0) for row in rows]
    whole, so_far, start, totals = sum(amounts), 0.0, 0, set()
    sums = [0.0, *accumulate(amounts)]
    for k, (row, amount) in enumerate(zip(rows, amounts, strict=True)):
        is_labelled, is_outer = bool(_IN_LABEL.search(row.label)), k in (0, len(rows) - 1)
        first, end, expected = (1, len(rows), whole - amount) if k == 0 else (start, k, so_far)
        slack = (_ROUNDED if is_labelled or is_outer or needed not in row.values else _EXACT) * amount
        so_far += amount
        if end - first < 2 - (is_labelled and k > 0) or not amount or abs(amount - expected) > slack:
            section = _section(rows, sums, k)
            if section and _looks_apart(row, section, needed):
                if not is_outer:
                    raise InputError.at(
                        Code.BAD_TABLE,
                        f"{path}:{row.line}",
                        "looks like a total among the rows; remove it, or rename it",
                    )
                note(
                    Code.LEFT_OUT,
                    f"{path}:{row.line}",
                    f"is the total of the rows from line {section[0].line}, and was left out",
                )
                totals.add(row.line)
            elif section and (others := _sums_up(row, section, additive)) and all(others):
                note(
                    Code.DOUBTFUL,
                    f"{path}:{row.line}",
                    f"its {additive} is the sum of the rows from line {section[0].line}; "
                    "it counts as a row of its own, so remove it if it is a total",
                )
            elif is_labelled and len(rows) > 1:
                note(
                    Code.DOUBTFUL,
                    f"{path}:{row.line}",
                    "is named like a total but is not the sum of other rows, so it counts as a row",
                )
            continue
        parts = rows[first:end]
        # A sum alone may be chance, as with legs of 10, 30 and 40 km.
        others = _sums_up(row, parts, additive) if is_outer else []
        if not (_looks_apart(row, parts, needed) or (any(others) and all(others))):
            if abs(amount - expected) <= (_EXACT if k == 0 else _ROUNDED / 2) * amount:
                note(
                    Code.DOUBTFUL,
                    f"{path}:{row.line}",
                    f"its {additive} is the sum of the rows {'above' if k else 'below'}; "
                    "it counts as a row of its own, so remove it if it is a total",
                )
        elif is_outer:
            note(Code.LEFT_OUT, f"{path}:{row.line}", "is the total of the other rows, and was left out")
            totals.add(row.line)
            so_far, start = 0.0, k + 1
        else:
            raise InputError.at(Code.BAD_TABLE, f"{path}:{row.line}", "looks like a total among the rows; remove it")
    return totals
