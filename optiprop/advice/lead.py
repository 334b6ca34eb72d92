"""The design that a report leads with: the answer to an owner's question."""

import copy
from typing import Any

import numpy as np

from optiprop.advice.highlights import cautions_of_row, highlight, rows_no_worse
from optiprop.advice.savings import measure_of_work, savings, spread_of_savings
from optiprop.search.findings import Findings
from optiprop.study.study import Uncertainty


def lead_of(
    findings: Findings, written: dict[str, Any], balanced: dict[str, Any], uncertainty: Uncertainty | None, threads: int
) -> dict[str, Any]:
    """Of the designs that give up nothing, the least in the first objective that is minimised; or else the knee.

    `balanced` is the knee with its cautions.
    """
    study, rows = findings.study, rows_no_worse(findings, written)[0]
    gives_up_nothing = len(rows) > 0 and not study.objectives[0].maximise
    row = int(rows[np.argmin(findings.objectives[rows, 0])]) if gives_up_nothing else balanced["row"]
    numbers = findings.numbers[:, row]
    design = copy.deepcopy(balanced)
    if row != balanced["row"]:
        design = highlight(findings, written, row)
        design["cautions"] = cautions_of_row(findings, row, design)
    design["gives_up_nothing"] = gives_up_nothing
    design |= savings(written, design, measure_of_work(written, design))
    if uncertainty is not None and design["saving_eur_per_year"] is not None:
        studies = (study.with_variables(()), study.at_design(numbers))
        varied = {variable.path for variable in study.variables}
        design |= spread_of_savings(studies, (written, design), (0.0, 0.0), uncertainty, threads, varied)[1]
    return design
