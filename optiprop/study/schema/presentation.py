"""The sections that change no design: when a comparison is called, and who a report is for."""

from optiprop.reading import units as u
from optiprop.reading.entries import Section, Text, entry, quantity


class Advice(Section):
    """The thresholds below which a comparison is too close to call. The defaults are optiprop's own assumption."""

    least_gain: float = quantity(
        u.NUMBER,
        None,
        0.01,
        (0, 1),
        "Net gain by which the best design must beat every other, as a share of the baseline's yearly fuel bill. "
        'With less, the verdict is "too close to call"',
    )
    least_wins: float = quantity(
        u.NUMBER,
        None,
        0.75,
        (0, 1),
        "Share of the uncertainty samples that the best design must win, and in which it must satisfy its constraints",
    )


class Report(Section):
    """The texts at the head of a report or a data sheet."""

    client: str | None = entry(Text(), None, "Name of the client, for the head of a report or data sheet")
    project: str | None = entry(Text(), None, "Name or number of the project, for the head of a report or data sheet")
    author: str | None = entry(Text(), None, "Name of the author, for the head of a report or data sheet")
    revision: str | None = entry(Text(), None, "Revision of the study, for the head of a report or data sheet")
    baseline: str = entry(
        Text(),
        "As written",
        "The name that comparisons and reports give to the baseline design, such as `Present ship`",
    )
