"""The methods that a study uses, with their sources."""

from collections.abc import Iterator
from dataclasses import astuple

from optiprop.powering.methods import METHODS
from optiprop.powering.submodel import Citation
from optiprop.report.display import Table
from optiprop.study.study import Study


def _citations(study: Study) -> Iterator[Citation]:
    """Of the first design, and of each other value that a choice takes."""
    choices = [variable for variable in study.variables if variable.is_choice]
    positions = [(*[0] * k, at) for k, variable in enumerate(choices) for at in range(1, variable.size)]
    for chosen in ((), *positions):
        yield from study.model(chosen).citations


def _rows(study: Study) -> list[tuple[str, ...]]:
    citations = list(dict.fromkeys(_citations(study)))
    subjects = list(dict.fromkeys((*(table.subject for table in METHODS.values()), *(c.subject for c in citations))))
    return [tuple(map(str, astuple(c))) for c in sorted(citations, key=lambda c: subjects.index(c.subject))]


def methods_table(study: Study) -> Table:
    note = (
        "The default methods give built ships' published power to about a fifth, but few of those are measured. "
        "Use the results to compare designs, not to guarantee a speed."
    )
    return Table("Methods and sources", ("Subject", "Choice", "Source"), _rows(study), first_number=3, note=note)
