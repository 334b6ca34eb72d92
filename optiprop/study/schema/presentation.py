"""The sections that change no design: when a comparison is called, and who a report is for."""

from optiprop.reading import units as u
from optiprop.reading.entries import Section, Text, entry, quantity


class Advice(Section):
    """When a result is too close to call. The defaults are our own choice."""

    least_gain: float = quantity(
        u.NUMBER, None, 0.01, (0, 1), "The net gain that a choice needs, as a share of the yearly fuel bill"
    )
    least_wins: float = quantity(
        u.NUMBER, None, 0.75, (0, 1), "The share of the samples that it must win, and in which it must keep its limits"
    )


class Report(Section):
    """What the head of a report or a data sheet says."""

    client: str | None = entry(Text(), None, "Who it is for")
    project: str | None = entry(Text(), None, "The project's name or number")
    author: str | None = entry(Text(), None, "Who made it")
    revision: str | None = entry(Text(), None, "Its revision")
    baseline: str = entry(Text(), "As written", "The name of the design as written, such as `Present ship`")
