"""The designs of a front that are worth pointing out."""

from typing import Any

import numpy as np

from optiprop.advice.caution import Caution
from optiprop.advice.cautions import cautions_for, range_end
from optiprop.compiled.engine import Array
from optiprop.evaluation.description import limit_title
from optiprop.search.designs import BINDING_MARGIN, describe_design
from optiprop.search.findings import Findings
from optiprop.search.front import as_compared, distance_to_ideal, knee
from optiprop.study.study import Study

RECOMMENDED = "recommended"
NO_WORSE = "no worse than as written"
_NARROW = Caution(
    "Hardly any design in these ranges satisfies the constraints, so the search may have missed the best design",
    "try another `search.seed` and more `search.generations`, or leave pitch and gear to `auto`",
)


def cautions_of_row(findings: Findings, row: int, design: dict[str, Any]) -> list[Caution]:
    """For a design of the front, and its description."""
    cautions = cautions_for(findings.study, findings.numbers[:, row], design)
    return [*cautions, _NARROW] if findings.is_narrow else cautions


def _limit_text(limit: dict[str, Any]) -> str:
    return f"{limit_title(limit)} on {limit['leg']}" if "leg" in limit else limit_title(limit)


def with_nearest_limit(described: dict[str, Any]) -> dict[str, Any]:
    """A described design with the limits that it sits on, and the one that it comes nearest to."""
    limits = sorted(
        (limit for limit in described["limits"] if limit["margin"] is not None), key=lambda limit: limit["margin"]
    )
    nearest = next(iter(limits), {"name": None, "margin": None})
    binding = dict.fromkeys(_limit_text(limit) for limit in limits if limit["margin"] < BINDING_MARGIN)
    return described | {"binding": list(binding), "nearest_limit": nearest["name"], "nearest_margin": nearest["margin"]}


def with_binding(study: Study, numbers: Any) -> dict[str, Any]:
    """A design in full. A variable at an end of its range binds it too."""
    design = with_nearest_limit(describe_design(study, list(numbers)))
    for variable, number in zip(study.variables, numbers, strict=True):
        if variable.values is None and (end := range_end(variable, number)):
            design["binding"].append(f"{variable.name} at its {end}")
    return design


def rows_no_worse(findings: Findings, written: dict[str, Any]) -> tuple[Any, Array]:
    """The designs at least as good as the written one in each of several objectives, and their summed gains."""
    values = [written.get(objective.result) for objective in findings.study.objectives]
    if None in values or len(values) < 2:
        return np.zeros(0, int), np.zeros(0)
    own = as_compared(np.array(values, float)) * [objective.sign for objective in findings.study.objectives]
    gains = (own - findings.objectives) / np.maximum(np.abs(own), 1e-300)
    rows = np.flatnonzero((gains >= -1e-9).all(axis=1) & (gains > 1e-6).any(axis=1))
    return rows, gains[rows].sum(axis=1)


def highlight(findings: Findings, written: dict[str, Any], row: int) -> dict[str, Any]:
    design = with_binding(findings.study, findings.numbers[:, row])
    change = {
        o.result: design[o.result] / written[o.result] - 1 if written.get(o.result) else None
        for o in findings.study.objectives
    }
    return {"row": row, "change_from_written": change} | design


def highlights(findings: Findings, written: dict[str, Any], more: dict[str, int]) -> list[dict[str, Any]]:
    """The knee, a plain improvement on the design as written, the extremes and `more`, with their rows on the front."""
    study, objectives = findings.study, findings.objectives
    if not objectives.size:
        return []
    no_worse, gains = rows_no_worse(findings, written)
    rows = {RECOMMENDED: knee(objectives), NO_WORSE: int(no_worse[gains.argmax()]) if len(no_worse) else None}
    if len(objectives) > 1:
        balance = distance_to_ideal(objectives)
        for k, objective in enumerate(study.objectives):
            rows[f"{'most' if objective.maximise else 'least'} {objective.result}"] = int(
                np.lexsort((balance, objectives[:, k]))[0]
            )
    picked = []
    for role, row in (rows | more).items():
        if row is not None:
            picked.append({"role": role} | highlight(findings, written, row))
            if role != RECOMMENDED:  # on a long route they would swell the summary
                picked[-1].pop("legs", None)
    return picked
