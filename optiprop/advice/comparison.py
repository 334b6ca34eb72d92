"""Sets a design beside its variants, or several studies beside each other."""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from optiprop.advice.caution import Caution
from optiprop.advice.cautions import cautions_of_changes
from optiprop.advice.fairness import lost_days, other_terms, unfairness
from optiprop.advice.fleet import design_cautions
from optiprop.advice.highlights import cautions_of_row, with_binding
from optiprop.advice.savings import COST, measure_of_work, returns, savings, spread_of_savings
from optiprop.advice.stern_choice import SternCheck, check_stern
from optiprop.advice.verdict import NET, Verdict, ranked, verdict_of
from optiprop.monitoring import Progress
from optiprop.reading.entries import printable
from optiprop.search.front import knee
from optiprop.search.optimise import run_search
from optiprop.study.loading import load_variants
from optiprop.study.study import Objective, Study, Uncertainty


@dataclass(frozen=True)
class Entry:
    """One design, as a study with nothing left to vary, and all that is known of it."""

    study: Study
    design: dict[str, Any]

    @property
    def name(self) -> str:
        return str(self.design["name"])


@dataclass(frozen=True)
class Comparison:
    """The first entry is the baseline, which the others are measured against."""

    entries: Sequence[Entry]
    verdict: Verdict

    def named(self, name: str | None) -> Entry:
        return next((entry for entry in self.entries if entry.name == name), self.entries[0])

    @property
    def lead(self) -> Entry:
        """The design that a page is about: the best, or the baseline if no other is clearly better."""
        return self.entries[0] if self.entries[0].name in self.verdict.too_close else self.named(self.verdict.best)

    def to_dict(self) -> dict[str, Any]:
        return {"variants": [entry.design for entry in self.entries], "verdict": self.verdict.to_dict()}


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
        baseline = replace(study.with_variables(()), weighed=None, notices=())
        yield (study.report.baseline if len(studies) == 1 else own), baseline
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


def _measure(entry: Entry, first: Entry, work: str, uncertainty: Uncertainty | None) -> None:
    """Add to an entry its savings and returns against the baseline, and the cautions about what it changes."""
    design, costs = entry.design, first.study.inputs.costs
    design |= savings(first.design, design, work)
    design |= returns(first.design, design, entry.study.inputs.costs.investment - costs.investment, costs)
    more = [*cautions_of_changes(first.study, entry.study, work), *unfairness(first.study, entry.study, uncertainty)]
    more += lost_days(first.design, design)
    if work == "km_per_year" and abs(change := design["displacement_t"] / first.design["displacement_t"] - 1) > 0.005:
        finding = (
            f"This design displaces {100 * abs(change):.0f} % {'more' if change > 0 else 'less'}. "
            "Its saving ignores the effect on the cargo, so it is not ranked"
        )
        more.append(Caution(finding, "give every design a `hull.lightship`"))
        design |= dict.fromkeys((NET, "npv_eur"))
    design["other_terms"] = other_terms(first.study, entry.study)
    design["cautions"] = list(dict.fromkeys([*design["cautions"], *more]))


def _check_stern(entries: Sequence[Entry], work: str) -> SternCheck | None:
    order = [design["name"] for design in ranked([entry.design for entry in entries])]
    if len(order) < 2:
        return None
    rivals, done = [entry for entry in entries if entry.name in order], entries[0].design[work]
    charges = [entry.design["saving_eur_per_year"] - entry.design[NET] for entry in rivals]

    def cost_of_same_work(results: Sequence[Mapping[str, float]]) -> list[float]:
        return [
            own[COST] * done / (own[work] or math.nan) + charge for own, charge in zip(results, charges, strict=True)
        ]

    quoted = {f"“{entry.name}”": entry.study for entry in rivals}
    check = check_stern(quoted, f"“{order[0]}”", (COST, work), cost_of_same_work)
    return check and check._replace(turns_for=tuple(name[1:-1] for name in check.turns_for))


def compare_studies(
    studies: Sequence[Study], uncertainty: Uncertainty | None, threads: int, progress: Progress
) -> Comparison:
    named, entries = _named(studies), list[Entry]()
    for name, study in named.items():
        progress("Comparing", len(entries), len(named))
        entries.append(_settled(name, study, threads, progress))
    designs = [entry.design for entry in entries]
    work = measure_of_work(*designs)
    for entry in entries:
        _measure(entry, entries[0], work, uncertainty)
    if uncertainty is not None:
        spreads = spread_of_savings([entry.study for entry in entries], designs, uncertainty, threads)
        for design, spread in zip(designs, spreads, strict=True):
            design.update(spread)
    stern = _check_stern(entries, work)
    comparison = Comparison(entries, verdict_of(designs, studies[0].advice, stern.turns_for if stern else ()))
    for entry in entries:
        if stern is not None and entry.name in (comparison.verdict.best, comparison.lead.name):
            entry.design["cautions"].append(stern.caution)
    progress("Comparing", len(named), len(named))
    return comparison
