"""The `convoy` section."""

from pydantic import Field

from optiprop.reading import units as u
from optiprop.reading.entries import REQUIRED, Choice, Count, Section, entry, quantity
from optiprop.study.convoy_classes import BARGE_ALIASES, BARGES
from optiprop.study.schema.ranges import AUTO, BEAMS, DRAUGHTS
from optiprop.study.schema.role import Role


class Barge(Section):
    """The barges, all alike. `barge: Europa II` is short for that class."""

    class_: str | None = entry(
        Choice(tuple(BARGES), BARGE_ALIASES),
        None,
        "Fills in the main dimensions",
        alias="class",
        role=Role(varies=False),
    )
    length: float = quantity(u.LENGTH, "barge_length", REQUIRED, (1, 300), "Length of one barge")
    beam: float = quantity(u.LENGTH, "barge_beam", REQUIRED, BEAMS, "Its beam")
    design_draught: float = quantity(u.LENGTH, "barge_draught", REQUIRED, DRAUGHTS, "Its draught when fully loaded")
    block_coefficient: float = quantity(
        u.NUMBER, "barge_block", 0.92, (0.6, 0.99), "At that draught; the default is that of Zentari's barges"
    )
    lightship: float | None = quantity(
        u.MASS, "barge_lightship", None, (0, 1e8), "Of one barge; `auto` lets it draw about 0.6 m empty", AUTO
    )


class Convoy(Section):
    """Barges. `hull` is then the pusher or the motor ship, and `operation.draught` that of the barges."""

    barge: Barge = Field(description="A class, or a section")
    abreast: int = entry(Count(1, 8), 1, "Barges side by side in each row ahead")
    in_line: int = entry(Count(0, 8), 1, "Rows ahead")
    alongside: int = entry(Count(0, 4), 0, "Further barges beside the pusher or motor ship")
    lead: str | None = entry(
        Choice(("pusher", "motor-ship"), (("motor", "motor-ship"), ("push boat", "pusher"))),
        None,
        "What `hull` is. By default a pusher up to 45 m and 0.7 of a barge, and a motor ship from 70 m or by its class",
        role=Role(varies=False),
    )
    pusher_draught: float | str | None = quantity(
        u.LENGTH,
        "lead_draught",
        None,
        DRAUGHTS,
        "`auto` is its design draught; `least`, which a class fills in, is deeper where the propellers need it",
        AUTO,
        ("least",),
    )
