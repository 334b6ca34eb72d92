"""Says in plain sentences what makes a choice doubtful, whether a search made it or a variant."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

import numpy as np

from optiprop.advice.caution import Caution
from optiprop.advice.fairness import changed
from optiprop.advice.fleet import design_cautions
from optiprop.advice.stern_choice import stern_of
from optiprop.advice.unchecked import NO_COST, Gap, gaps, results_asked
from optiprop.advice.words import capitalised, input_words
from optiprop.compiled.engine import Array
from optiprop.reading.document import split_path
from optiprop.search.designs import score
from optiprop.study.study import Study
from optiprop.study.variables import Variable, variable_entries

_LEAST_THERE_IS = (("propeller.count", 1), ("convoy.abreast", 1), ("convoy.in_line", 1), ("convoy.alongside", 0))
_NO_EFFECT = 1e-4


def _about(name: str, finding: str, remedy: str = "") -> Caution:
    """The designer reads the input's key, and a client its name."""
    return Caution(f"`{name}` {finding}", remedy, f"{capitalised(input_words(name))} {finding}")


def _partly_free(name: str, gap: Gap) -> Caution:
    return Caution(
        f"`{name}` is not fully assessed: {gap.finding}", gap.remedy, f"On {input_words(name)}: {gap.finding}"
    )


def range_end(variable: Variable, number: float) -> str | None:
    """The end of its range, "min" or "max", at which a variable lies."""
    if variable.values is None:
        low, high, value = variable.low, variable.high, number
    elif all(type(value) in (int, float) for value in variable.values):
        low, high, value = min(variable.values), max(variable.values), variable.value_of(number)
    else:
        return None
    share = (value - low) / (high - low) if high > low else 0.5
    return "min" if share < 2e-3 else "max" if share > 1 - 2e-3 else None


def _effects(study: Study, numbers: Array, k: int) -> tuple[bool, bool]:
    """Whether a variable changes the objectives, and whether it decides on keeping the limits."""
    trials = np.repeat(numbers[:, None], 4, axis=1)
    trials[k, 1:] = study.variables[k].at_shares(np.array([0.0, 0.5, 1.0]))
    objectives, excess = score(study, trials)
    is_flat = (np.abs(objectives - objectives[0]) <= _NO_EFFECT * np.abs(objectives[0])).all()
    return not is_flat, bool(excess.any() and not excess.all())


def _of_variable(study: Study, numbers: Array, k: int) -> list[Caution]:
    variable, name = study.variables[k], study.variables[k].name
    moves_objectives, eases_limits = _effects(study, numbers, k)
    found = gaps(study, name, results_asked(study))
    free = [_partly_free(name, gap) for gap in found if not (gap.is_in_price and study.inputs.costs.investment)]
    if not moves_objectives and not (eases_limits and free):
        return [
            _about(name, "hardly changes the objectives, so any value that satisfies the constraints is equally good")
        ]
    end = range_end(variable, numbers[k])
    if not moves_objectives or not end or (name, variable.value_of(numbers[k])) in _LEAST_THERE_IS:
        return free
    finding = (
        f"is at the {'lower' if end == 'min' else 'upper'} end of its range, "
        "so a better value may lie outside the range"
    )
    return [_about(name, finding, f"widen `variables.{name}`, or state the constraint that applies"), *free]


def cautions_for(study: Study, numbers: Array, design: Mapping[str, Any]) -> list[Caution]:
    """For the design that a search found, with these numbers of the variables and this description."""
    varied = (k for k, variable in enumerate(study.variables) if variable.size > 1)
    of_variables = [caution for k in varied for caution in _of_variable(study, numbers, k)]
    return of_variables + design_cautions(study.at_design(numbers), design)


def _gaps_of_change(first: Study, study: Study, name: str, asked: Collection[str]) -> Iterator[Gap]:
    before, now = (own.value_at(split_path(name)) for own in (first, study))
    if name == "propeller.series" and stern_of(first.inputs)[1] == stern_of(study.inputs)[1]:
        return
    if name == "propeller.diameter" and now < before:  # a smaller one is easier to immerse
        return
    # A variant's price is its investment.
    yield from (gap for gap in gaps(study, name, asked) if gap is not NO_COST and not gap.is_in_price)


def cautions_of_changes(first: Study, study: Study, work: str) -> Iterator[Caution]:
    """What a search would say of the choices in which a design differs from the baseline."""
    asked = {"cost_eur_per_year", work, *(bound.result for bound in study.bounds)}
    for name in changed(first, study, *(name for name in variable_entries() if "[" not in name)):
        yield from (_partly_free(name, gap) for gap in _gaps_of_change(first, study, name, asked))
