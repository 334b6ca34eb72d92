"""The defaults that move an answer, with their values."""

from collections.abc import Sequence

from optiprop.advice.defaults import MOVES, SAVING, Default
from optiprop.advice.words import capitalised, input_words
from optiprop.report.display import Table, euros, in_words, input_text, percent


def _effect(default: Default) -> str:
    """A saving may be near nothing, and a share of it then says little."""
    if default.figure == SAVING:
        return f"the yearly saving {'rises' if default.amount > 0 else 'falls'} by {euros(abs(default.amount))}"
    return f"{in_words(default.figure)} {percent(default.change, signed=True)}"


def defaults_table(defaults: Sequence[Default]) -> Table:
    rows = [
        (
            capitalised(input_words(own.name).removeprefix("the ")),
            input_text(own.name, own.value),
            input_text(own.name, own.other),
            _effect(own),
        )
        for own in defaults
    ]
    note = (
        "The study does not state these inputs. "
        f"The other value shown changes a main result by more than {100 * MOVES:.0f} %."
    )
    return Table(
        "Assumed values that affect the result", ("", "Assumed", "Other value", "Largest effect"), rows, note=note
    )
