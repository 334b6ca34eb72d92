"""Sets a design beside its variants, or several studies beside each other."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from optiprop.advice.fleet import design_cautions
from optiprop.advice.highlights import cautions_of_row, with_binding
from optiprop.advice.savings import measure_of_work, savings, spread_of_savings
from optiprop.monitoring import Progress
from optiprop.reading.document import split_path
from optiprop.reading.entries import printable
from optiprop.search.front import knee
from optiprop.search.optimise import run_search
from optiprop.study.loading import load_variants
from optiprop.study.study import Objective, Study, Uncertainty
from optiprop.study.variables import WEIGHT_INPUTS
from optiprop.voyage.problem import pose

AS_WRITTEN = "As written"
# What makes a saving something other than the merit of a design.
_CIRCUMSTANCES = ("costs.fuel_price", "costs.time_price", "operation.hours_per_year", "operation.working_share")


@dataclass(frozen=True)
class Entry:
    """One design, as a study with nothing left to vary, and all that is known of it."""

    study: Study
    design: dict[str, Any]


def _settled(name: str, study: Study, threads: int, progress: Progress) -> Entry:
    """The study's one design; with variables, the best that a search finds."""
    if not study.variables:
        design = with_binding(study, ())
        return Entry(study, {"name": name} | design | {"cautions": design_cautions(study, design)})
    if not study.objectives:
        work = "tkm" if "tkm_per_year" in study.model().results else "km"
        study = replace(study, objectives=(Objective(f"yearly_cost_eur_per_{work}", False),))
    found = run_search(study, None, threads, progress)
    row = knee(found.objectives) if found.objectives.size else None
    numbers = found.nearest if row is None else found.numbers[:, row]
    design = with_binding(study, numbers)
    cautions = [] if row is None else cautions_of_row(found, row, design)
    optimised = [variable.name for variable in study.variables]
    return Entry(study.at_design(numbers), {"name": name} | design | {"cautions": cautions, "optimised": optimised})


def _entries(studies: Sequence[Study]) -> Iterator[tuple[str, Study]]:
    """Each study as written, and then its variants."""
    names = [study.name for study in studies]
    for k, study in enumerate(studies):
        own = f"{study.name} ({k + 1})" if names.count(study.name) > 1 else study.name
        yield (AS_WRITTEN if len(studies) == 1 else own), replace(study.with_variables(()), weighed=None)
        for name, variant in load_variants(study).items():
            shown = printable(name) or "Variant"
            yield (shown if len(studies) == 1 else f"{own}: {shown}"), variant


def _named(studies: Sequence[Study]) -> dict[str, Study]:
    """The entries by names that a reader can tell apart."""
    named: dict[str, Study] = {}
    for name, study in _entries(studies):
        taken = {other.casefold() for other in named}
        numbered = (name if k == 1 else f"{name} ({k})" for k in itertools.count(1))
        named[next(own for own in numbered if own.casefold() not in taken)] = study
    return named


def _unlike(first: Study, study: Study) -> Iterator[str]:
    """Cautions about what makes the comparison unfair."""

    def changed(*names: str) -> list[str]:
        return [name for name in names if study.value_at(split_path(name)) != first.value_at(split_path(name))]

    others = changed(*_CIRCUMSTANCES, "waterway", "models")
    others = [name for name in others if name != "costs.fuel_price" or not changed("costs.priced_fuel")]
    if others:
        yield f"It also differs in `{'`, `'.join(others)}`, so the saving is not that of the design alone."
    prices = [float(pose(own.case_as_written()).points["time_price"].flat[0]) for own in (first, study)]
    follows_size = first.inputs.costs.time_price is None and study.inputs.costs.time_price is None
    if follows_size and abs(change := prices[1] / prices[0] - 1) > 0.003:
        yield (
            f"Its time costs {'more' if change > 0 else 'less'} an hour, by length times beam times design draught; "
            "`costs.time_price` would state that."
        )
    is_weight_held = isinstance(study.inputs.hull.lightship, float) and not changed("hull.lightship")
    if is_weight_held and changed(*WEIGHT_INPUTS) and study.weighed is None:
        yield f"It differs in `{'`, `'.join(changed(*WEIGHT_INPUTS))}` but weighs the same; check `hull.lightship`."


def compare_studies(
    studies: Sequence[Study], uncertainty: Uncertainty | None, threads: int, progress: Progress
) -> list[Entry]:
    """The first entry is the one that the others are measured against."""
    named, entries = _named(studies), list[Entry]()
    for name, study in named.items():
        progress("Comparing", len(entries), len(named))
        entries.append(_settled(name, study, threads, progress))
    designs, first = [entry.design for entry in entries], entries[0]
    work, charges = measure_of_work(*designs), []
    for entry in entries:
        extra = entry.study.inputs.costs.investment - first.study.inputs.costs.investment
        saved = savings(first.design, entry.design, work)
        euros = saved["saving_eur_per_year"] or 0.0
        entry.design.update(saved, investment_eur=extra, payback_years=extra / euros if min(extra, euros) > 0 else None)
        entry.design["cautions"] += _unlike(first.study, entry.study)
        charges.append(extra * entry.study.inputs.costs.capital_rate)
        entry.design["net_saving_eur_per_year"] = None if saved["work_change"] is None else euros - charges[-1]
        if (
            work == "km_per_year"
            and abs(change := entry.design["displacement_t"] / first.design["displacement_t"] - 1) > 0.005
        ):
            entry.design["cautions"].append(
                f"It displaces {100 * abs(change):.0f} % {'more' if change > 0 else 'less'}, and its saving ignores "
                "what that does to the cargo, so it is not ranked; give every design a `hull.lightship`."
            )
            entry.design["net_saving_eur_per_year"], charges[-1] = None, math.inf
    if uncertainty is not None:
        spreads = spread_of_savings([entry.study for entry in entries], designs, charges, uncertainty, threads)
        for design, spread in zip(designs, spreads, strict=True):
            design.update(spread)
    progress("Comparing", len(named), len(named))
    return entries


def best_of(entries: Sequence[Entry]) -> Entry | None:
    """The feasible design that saves most after its charge for capital; the first among equals."""
    feasible = [entry for entry in entries if entry.design["feasible"]]
    feasible = [entry for entry in feasible if entry.design["net_saving_eur_per_year"] is not None] or feasible
    return max(feasible, key=lambda entry: round(entry.design["net_saving_eur_per_year"] or 0.0), default=None)
