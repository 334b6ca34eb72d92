"""The defaults that move an answer, with their values."""

from collections.abc import Sequence

from optiprop.advice.defaults import MOVES, SAVING, Default
from optiprop.advice.words import capitalised, input_words
from optiprop.report.display import Table, in_words, input_text, percent


def defaults_table(defaults: Sequence[Default]) -> Table:
    rows = [
        (
            capitalised(input_words(own.name).removeprefix("the ")),
            input_text(own.name, own.value),
            input_text(own.name, own.other),
            f"{'money saved' if own.figure == SAVING else in_words(own.figure)} {percent(own.change, signed=True)}",
        )
        for own in defaults
    ]
    note = (
        f"The study does not state these. With the other value, each moves a main figure by over {100 * MOVES:.0f} %."
    )
    return Table(
        "Assumed values that move the answer", ("", "Assumed", "If it were", "Largest effect"), rows, note=note
    )
