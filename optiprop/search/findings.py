"""What a sweep or a search found, and the designs that are worth pointing out."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from optiprop.compiled.engine import Array
from optiprop.sailing.description import limit_title
from optiprop.search.cautions import range_end
from optiprop.search.designs import BINDING_MARGIN, describe_design
from optiprop.search.front import as_compared, distance_to_ideal, knee
from optiprop.study.study import Study

RECOMMENDED = "recommended"
NO_WORSE = "no worse than as written"


@dataclass
class Findings:
    """`numbers` [variable, design] and `objectives` [design, objective] are the front, sorted by its objectives."""

    study: Study
    command: str
    designs: int
    feasible: int
    seconds: float
    numbers: Array
    objectives: Array
    # The design that breaks its limits least.
    nearest: Array
    table: Any = None
    details: dict[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.objectives.size:
            order = np.lexsort(self.objectives.T[::-1])
            self.numbers, self.objectives = self.numbers[:, order], self.objectives[order]


def _limit_text(limit: dict[str, Any]) -> str:
    return f"{limit_title(limit)} on {limit['leg']}" if "leg" in limit else limit_title(limit)


def _binding(study: Study, numbers: Array, described: dict[str, Any]) -> list[str]:
    """The limits that a design sits on, and then the variables at an end of their range."""
    limits = sorted(
        (limit for limit in described["limits"] if limit["margin"] is not None), key=lambda limit: limit["margin"]
    )
    names = [_limit_text(limit) for limit in limits if limit["margin"] < BINDING_MARGIN]
    for variable, number in zip(study.variables, numbers, strict=True):
        if variable.values is None and (end := range_end(variable, number)):
            names.append(f"{variable.name} at its {end}")
    return list(dict.fromkeys(names))


def with_binding(study: Study, numbers: Array) -> dict[str, Any]:
    """A design in full, with what binds it and the limit that it comes nearest to."""
    described = describe_design(study, list(numbers))
    known = [limit for limit in described["limits"] if limit["margin"] is not None]
    nearest = min(known, key=lambda limit: limit["margin"], default={"name": None, "margin": None})
    return described | {
        "binding": _binding(study, numbers, described),
        "nearest_limit": nearest["name"],
        "nearest_margin": nearest["margin"],
    }


def _no_worse_row(findings: Findings, written: dict[str, Any]) -> int | None:
    """Of the designs at least as good as the written one in every objective, the one that gains most."""
    values = [written.get(objective.result) for objective in findings.study.objectives]
    if None in values or len(values) < 2:
        return None
    own = as_compared(np.array(values, float)) * [objective.sign for objective in findings.study.objectives]
    gains = (own - findings.objectives) / np.maximum(np.abs(own), 1e-300)
    rows = np.flatnonzero((gains >= -1e-9).all(axis=1) & (gains > 1e-6).any(axis=1))
    return int(rows[gains[rows].sum(axis=1).argmax()]) if len(rows) else None


def highlights(findings: Findings, written: dict[str, Any], more: dict[str, int]) -> list[dict[str, Any]]:
    """The knee, a plain improvement on the design as written, the extremes and `more`, with their rows on the front."""
    study, objectives = findings.study, findings.objectives
    if not objectives.size:
        return []
    rows = {RECOMMENDED: knee(objectives), NO_WORSE: _no_worse_row(findings, written)}
    if len(objectives) > 1:
        balance = distance_to_ideal(objectives)
        for k, objective in enumerate(study.objectives):
            rows[f"{'most' if objective.maximise else 'least'} {objective.result}"] = int(
                np.lexsort((balance, objectives[:, k]))[0]
            )
    picked = []
    for role, row in (rows | more).items():
        if row is not None:
            design = with_binding(study, findings.numbers[:, row])
            if role != RECOMMENDED:  # on a long route they would swell the summary
                design.pop("legs", None)
            change = {
                o.result: design[o.result] / written[o.result] - 1 if written.get(o.result) else None
                for o in study.objectives
            }
            picked.append({"role": role, "row": row, "change_from_written": change} | design)
    return picked
