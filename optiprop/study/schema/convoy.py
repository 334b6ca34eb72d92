"""The `convoy` section."""

from pydantic import Field

from optiprop.reading import units as u
from optiprop.reading.entries import REQUIRED, Choice, Count, Section, entry, quantity
from optiprop.study.convoy_classes import BARGE_ALIASES, BARGES
from optiprop.study.schema.ranges import AUTO, BEAMS, DRAUGHTS
from optiprop.study.schema.role import Role


class Barge(Section):
    """The barges of a convoy, all alike. `barge: Europa II` is short for `barge: {class: Europa II}`."""

    class_: str | None = entry(
        Choice(tuple(BARGES), BARGE_ALIASES),
        None,
        "A standard type of barge, which fills in the length, beam and design draught",
        alias="class",
        role=Role(varies=False),
    )
    length: float = quantity(
        u.LENGTH, "barge_length", REQUIRED, (1, 300), "Length of one barge, not of the whole convoy"
    )
    beam: float = quantity(u.LENGTH, "barge_beam", REQUIRED, BEAMS, "Beam of one barge, not of the whole convoy")
    design_draught: float = quantity(u.LENGTH, "barge_draught", REQUIRED, DRAUGHTS, "Draught of a fully loaded barge")
    block_coefficient: float = quantity(
        u.NUMBER,
        "barge_block",
        0.92,
        (0.6, 0.99),
        "Block coefficient of a barge at its design draught. The default is that of Zentari's barges",
    )
    lightship: float | None = quantity(
        u.MASS,
        "barge_lightship",
        None,
        (0, 1e8),
        "Weight of one empty barge. With `auto`, the empty barge draws about 0.6 m",
        AUTO,
    )


class Convoy(Section):
    """The barges and their formation.

    `hull` is then the pusher or motor ship, and `operation.draught` is the barges'.
    """

    barge: Barge = Field(
        description=(
            "The barges, all alike: the name of a class such as `Europa II`, or a section with their dimensions"
        )
    )
    abreast: int = entry(Count(1, 8), 1, "Number of barges side by side in each row ahead of the pusher or motor ship")
    in_line: int = entry(Count(0, 8), 1, "Number of rows of barges ahead of the pusher or motor ship")
    alongside: int = entry(Count(0, 4), 0, "Number of further barges beside the pusher or motor ship")
    lead: str | None = entry(
        Choice(("pusher", "motor-ship"), (("motor", "motor-ship"), ("push boat", "pusher"))),
        None,
        "The kind of ship that `hull` describes. By default, the class or the length decides. A hull of at most 45 m "
        "and 0.7 of a barge's length is a pusher. A hull of 70 m or more is a motor ship",
        role=Role(varies=False),
    )
    pusher_draught: float | str | None = quantity(
        u.LENGTH,
        "lead_draught",
        None,
        DRAUGHTS,
        "Draught of the pusher, which does not follow the barges. `auto` is its design draught. `least` is deeper "
        "than that if the propellers need it, and a convoy's class fills in `least`",
        AUTO,
        ("least",),
    )
