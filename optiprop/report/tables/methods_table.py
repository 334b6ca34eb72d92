"""The methods that a study uses, with their sources."""

from dataclasses import astuple

from optiprop.powering.methods import METHODS
from optiprop.report.display import Table
from optiprop.study.study import Study


def _rows(study: Study) -> list[tuple[str, ...]]:
    citations = list(dict.fromkeys(citation for model in study.models() for citation in model.citations))
    subjects = list(dict.fromkeys((*(table.subject for table in METHODS.values()), *(c.subject for c in citations))))
    return [tuple(map(str, astuple(c))) for c in sorted(citations, key=lambda c: subjects.index(c.subject))]


def methods_table(study: Study) -> Table:
    note = (
        "The default methods match the published power of built ships to about a fifth. "
        "Few of those published figures are measurements. "
        "Use the results to compare designs, not to guarantee a speed."
    )
    return Table("Methods and sources", ("Subject", "Choice", "Source"), _rows(study), first_number=3, note=note)
