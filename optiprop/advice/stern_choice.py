"""Checks a choice between kinds of stern under the other methods for wake and thrust deduction.

The number of propellers, a nozzle, a thruster and a tunnel act through the least certain formulas that we have.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from optiprop.advice.caution import Caution
from optiprop.advice.words import listed
from optiprop.evaluation.steps import evaluate_case
from optiprop.powering.methods import INTERACTION, SERIES
from optiprop.reading.document import KeyPath
from optiprop.study.schema.inputs import Inputs
from optiprop.study.study import Study

STERN_INPUTS = ("propeller.count", "propeller.series", "propeller.mount", "hull.tunnel_stern")
_METHODS = (*(name for name, method in INTERACTION.items() if method.in_band), "holtrop")
_REMEDY = "a model test under `measured.interaction` would settle it"
# Measured or fitted values belong to one stern and one method.
_UNMEASURED: dict[KeyPath, Any] = {("models", "wake_factor"): 1.0, ("measured", "interaction"): None}

# Takes each design's results, and gives what each costs: the least is the best.
Merit = Callable[[Sequence[Mapping[str, float]]], Sequence[float]]


class SternCheck(NamedTuple):
    """`turns_for` names the rivals that another method prefers."""

    caution: Caution
    turns_for: tuple[str, ...]


def stern_of(inputs: Inputs) -> tuple[Any, ...]:
    propeller = inputs.propeller
    return propeller.count, SERIES[propeller.series].is_ducted, propeller.mount, inputs.hull.tunnel_stern


def _under(method: str, study: Study, names: Sequence[str]) -> dict[str, float]:
    changed = study.with_values({("models", "interaction"): method, **_UNMEASURED})
    results = evaluate_case(changed.case_as_written())
    is_at_pole = bool(np.any(results.warnings().get("holtrop_wake", False)))
    return {name: np.nan if is_at_pole else float(value) for name, value in results.values(names).items()}


def check_stern(studies: Mapping[str, Study], best: str, names: Sequence[str], merit: Merit) -> SternCheck | None:
    """`studies` are single designs by name, and `merit` needs the results with these `names`.

    None if they all have the same kind of stern.
    """
    own = studies[best].inputs
    if not (rivals := [name for name, study in studies.items() if stern_of(study.inputs) != stern_of(own)]):
        return None
    turns: dict[str, str] = {}
    tried = 0
    for method in (name for name in _METHODS if name != own.models.interaction):
        costs = dict(zip(studies, merit([_under(method, study, names) for study in studies.values()]), strict=True))
        tried += not np.isnan([costs[name] for name in (best, *rivals)]).any()
        if better := [name for name in rivals if costs[name] < costs[best]]:
            turns[method] = min(better, key=costs.__getitem__)
    start = (
        "The choice of the number and kind of propellers, or of a tunnel, "
        "rests on the least certain formulas in optiprop"
    )
    if not turns:
        finding = f"{start}. The choice stays the same under the {tried} other methods for wake and thrust deduction"
        return SternCheck(
            Caution(finding if tried > 1 else f"{start}. Too few other methods apply to check the choice", _REMEDY), ()
        )
    verdicts = listed(f"{INTERACTION[method].label} prefers {name}" for method, name in turns.items())
    finding = f"{start}. The choice changes under other methods for wake and thrust deduction: {verdicts}"
    return SternCheck(Caution(finding, _REMEDY), tuple(dict.fromkeys(turns.values())))
