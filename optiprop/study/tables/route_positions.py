"""A route that is given by positions along it, and lengths that look like such positions."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from optiprop.errors import Code, InputError
from optiprop.notices import note
from optiprop.reading.entries import Quantity
from optiprop.reading.tables.headings import Column
from optiprop.reading.tables.records import Record
from optiprop.reading.tables.source import Caller, File
from optiprop.reading.units import LENGTH, TIME, to_si

POSITION = Quantity(LENGTH, None, -1e7, 1e7, usual=(0, 4e6))
_KILOMETRES = r"(?i)(?:(?:r|river|strom|fluss|rhein|rhine|elbe|donau|danube|main)[ _-]?)?(?:kms?|kilomet(?:er|re)s?)"
POSITIONS = (
    Column(
        "river_km",
        LENGTH,
        ("chainage", "kilometrierung", "kilometrering", "position", "river kilometre"),
        POSITION,
        ((_KILOMETRES, "km"), (r"(?i)(?:river[ _-]?)?miles?", "mi")),
        is_exact=True,
    ),
    Column("running_distance", LENGTH, ("cumulative distance", "distance from start"), POSITION, is_exact=True),
)
# By chance, so many lengths are in order in one table of twelve.
_TELLING_ROWS = 4
# No river route is longer than the second [m]. Beyond the first, three lengths in order are telling.
_LONG, _LONGEST = 1e6, 7e6
# Kilometres are often printed to one decimal [m].
_SAME_PLACE = 101.0
RIVER = Column("river", None, ("waterway", "fluss", "gewässer", "wasserstrasse", "rivier", "vaarweg"), is_exact=True)


def question_lengths(lengths: Sequence[float], heading: str, place: str) -> None:
    """Lengths that only rise or only fall are more likely positions."""
    steps, total = np.sign(np.diff(lengths)), sum(lengths)
    is_telling = total > _LONG or lengths[:1] == [0]
    is_ordered = len(steps) and not (steps.min() < 0 < steps.max()) and np.count_nonzero(steps) > 0.7 * len(steps)
    if not is_ordered or len(lengths) < _TELLING_ROWS - is_telling:
        return
    text = (
        f"the lengths only {'rise' if steps.max() > 0 else 'fall'}, and add up to {total / 1e3:,.6g} km. "
        f"If they are positions, write {Caller.STUDY.naming('columns', 'river_km', heading)}; "
        "`running_distance` in place of `river_km` counts from 0, and `length` says that they are lengths"
    )
    if total > _LONGEST:
        raise InputError.at(Code.BAD_TABLE, place, text)
    note(Code.DOUBTFUL, place, text)


def question_ends(legs: Sequence[tuple[int, float, float, float]], file: File) -> None:
    """Of each leg's line, start, end and length [m]: where they do not agree with each other or with the leg before."""
    for line, start, end, length in legs:
        if abs(abs(end - start) - length) > _SAME_PLACE + 0.01 * length:
            text = f"is {length / 1e3:g} km long, but runs from km {start / 1e3:g} to {end / 1e3:g}; the length is used"
            note(Code.DOUBTFUL, f"{file}:{line}", text)
    for (_, *before, _), (line, start, end, _) in pairwise(legs):
        if min(abs(start - before[1]), abs(end - before[0])) > _SAME_PLACE:
            text = f"starts at km {start / 1e3:g}, but the leg before ends at km {before[1] / 1e3:g}"
            note(Code.DOUBTFUL, f"{file}:{line}", f"{text}; that is right only where the kilometre count restarts")


def _with_wait_of(mark: Record, leg: Record) -> Record:
    """A row that only marks an end of the route is no leg, but its wait counts."""
    if "wait" not in mark[1]:
        return leg
    try:
        return leg[0], leg[1] | {"wait": f"{sum(to_si(row.get('wait', 0), TIME) for _, row in (mark, leg))!r} s"}
    except ValueError:  # the schema reports it
        return leg[0], {"wait": mark[1]["wait"]} | leg[1]


def legs_between(rows: list[Record], positions: list[float | None], from_start: bool, file: File) -> list[Record]:
    """The rows with the lengths that their positions give them.

    A row holds up to its position if the first row only marks the start, and from it if the last only marks the end.
    Otherwise each row holds for the water that is nearest to it.
    """
    places = [own for own in positions if own is not None]
    if len(places) < len(rows):
        raise InputError.at(
            Code.BAD_TABLE, f"{file}:{rows[positions.index(None)][0]}", "has no number for its position along the route"
        )
    steps = np.diff(places)
    if len(turns := np.flatnonzero(steps * np.sign(steps[:1]) <= 0)):
        cause = "the position stands still or turns back; where the kilometre count restarts, give each leg a `length`"
        raise InputError.at(Code.BAD_TABLE, f"{file}:{rows[turns[0] + 1][0]}", cause)
    if changes := [line for (_, one), (line, other) in pairwise(rows) if one.get("river") != other.get("river")]:
        cause = "the river changes, and so does the kilometre count; give each leg a `length`"
        raise InputError.at(Code.BAD_TABLE, f"{file}:{changes[0]}", cause)
    rows = [(line, {key: cell for key, cell in row.items() if key != "river"}) for line, row in rows]
    if "depth" not in rows[0][1]:
        ends, rows, meant = (
            places,
            [_with_wait_of(rows[0], rows[1]), *rows[2:]] if rows[1:] else [],
            "up to its position",
        )
    elif from_start and places[0] > 0 and (steps > 0).all():
        ends, meant = [0.0, *places], "up to its position"
    elif "depth" not in rows[-1][1]:
        ends, rows, meant = places, [*rows[:-2], _with_wait_of(rows[-1], rows[-2])], "from its position on"
    else:
        ends, meant = [places[0], *((a + b) / 2 for a, b in pairwise(places)), places[-1]], "halfway to its neighbours"
    if not rows or ends[0] == ends[-1]:
        raise InputError.at(Code.BAD_TABLE, file, "needs two or more positions along the route")
    text = f"the rows are taken as positions, each holding {meant}; `columns: {{length: ...}}` takes them as lengths"
    note(Code.ASSUMED, file, text)
    return [
        (line, row | {"length": round(abs(b - a), 6)}) for (line, row), (a, b) in zip(rows, pairwise(ends), strict=True)
    ]
