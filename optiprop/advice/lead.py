"""The design that a report leads with: the answer to an owner's question."""

import copy
from typing import Any

import numpy as np

from optiprop.advice.fairness import lost_days
from optiprop.advice.highlights import cautions_of_row, highlight, rows_no_worse
from optiprop.advice.runners_up import runners_up
from optiprop.advice.savings import measure_of_work, savings, spread_of_savings
from optiprop.advice.stern_choice import STERN_INPUTS, SternCheck, check_stern
from optiprop.advice.verdict import NET, Verdict, verdict_of
from optiprop.advice.words import input_words
from optiprop.search.findings import Findings
from optiprop.search.front import knee
from optiprop.study.study import Uncertainty

LEAD = "Recommended"
# A design that differs by more than this multiple of the least gain in an objective is better for that alone.
_CLEAR_CHANGE = 2.0
# A design that loses more than this share of the one objective is worse than the one as written.
_WORSE = 1e-3


def lead_row(findings: Findings, written: dict[str, Any]) -> tuple[int, bool]:
    """Of the designs that give up nothing, the least in the first objective that is minimised; or else the knee.

    The second value says whether it gives up nothing.
    """
    rows = rows_no_worse(findings, written)[0]
    if len(rows) and not findings.study.objectives[0].maximise:
        return int(rows[np.argmin(findings.objectives[rows, 0])]), True
    return knee(findings.objectives), False


def _check_stern(findings: Findings, row: int) -> SternCheck | None:
    study, objective = findings.study, findings.study.objectives[0]
    studies = {LEAD: study.at_design(findings.numbers[:, row])}
    for variable in (own for own in study.variables if own.name in STERN_INPUTS):
        for rival in runners_up(findings, row, variable):
            if rival.row["feasible"]:
                studies[f"the best design with {_choice_words(variable.name, rival.row[variable.column])}"] = (
                    rival.study
                )
    return check_stern(
        studies, LEAD, (objective.result,), lambda found: [objective.sign * own[objective.result] for own in found]
    )


def _choice_words(name: str, value: Any) -> str:
    if name == "propeller.count":
        return f"{value} propeller{'s' * (value > 1)}"
    if name == "hull.tunnel_stern":
        return "a tunnel" if value else "no tunnel"
    return f"{input_words(name)} {value}"


def _verdict(findings: Findings, written: dict[str, Any], lead: dict[str, Any], turns_for: tuple[str, ...]) -> Verdict:
    """The design as written is a rival only where the lead does the same job, and is chosen for what it saves."""
    study, saving = findings.study, lead["saving_eur_per_year"]
    designs = [lead | {"name": LEAD, NET: saving or 0.0}]
    is_same_job = len(study.objectives) == 1 or lead["gives_up_nothing"]
    (first, *others), change = study.objectives, lead["change_from_written"][study.objectives[0].result]
    if written["feasible"] and not others and first.sign * (change or 0.0) > _WORSE:
        return Verdict(study.report.baseline)
    if written["feasible"] and is_same_job and saving is not None and not study.objectives[0].maximise:
        changes = [abs(change or 0.0) for change in lead["change_from_written"].values()]
        is_alike = max(changes) < _CLEAR_CHANGE * study.advice.least_gain
        if is_alike or (saving > 0 and lead.get("win_share", 1.0) < study.advice.least_wins):
            baseline = written | {"name": study.report.baseline, NET: -1.0, "win_share": 1 - lead.get("win_share", 1.0)}
            designs = [baseline, designs[0] | {NET: abs(saving)}]
    return verdict_of(designs, study.advice, turns_for)


def lead_of(
    findings: Findings, written: dict[str, Any], balanced: dict[str, Any], uncertainty: Uncertainty | None, threads: int
) -> tuple[dict[str, Any], Verdict]:
    """The design with its savings and cautions, and the verdict on it. `balanced` is the knee with its cautions."""
    study, (row, gives_up_nothing) = findings.study, lead_row(findings, written)
    design = copy.deepcopy(balanced)
    if row != balanced["row"]:
        design = highlight(findings, written, row)
        design["cautions"] = cautions_of_row(findings, row, design)
    design["gives_up_nothing"] = gives_up_nothing
    design |= savings(written, design, measure_of_work(written, design))
    if uncertainty is not None and design["saving_eur_per_year"] is not None:
        studies = (study.with_variables(()), study.at_design(findings.numbers[:, row]))
        varied = {variable.path for variable in study.variables}
        design |= spread_of_savings(studies, (written, design), uncertainty, threads, varied)[1]
    design["cautions"] += lost_days(written, design)
    stern = _check_stern(findings, row)
    design["cautions"] += [stern.caution] if stern else []
    return design, _verdict(findings, written, design, stern.turns_for if stern else ())
