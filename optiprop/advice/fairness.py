"""Cautions about what makes a saving something other than the merit of a design."""

from collections.abc import Iterator, Mapping
from typing import Any

from optiprop.advice.caution import Caution
from optiprop.advice.words import capitalised, input_words, listed
from optiprop.errors import Code
from optiprop.reading.document import split_path
from optiprop.study.study import Study, Uncertainty
from optiprop.study.variables import WEIGHT_INPUTS
from optiprop.voyage.problem import pose

_TELLING_DAYS = 3
_CIRCUMSTANCES = (
    *(f"costs.{key}" for key in ("fuel_price", "time_price", "carbon_price")),
    *(f"operation.{key}" for key in ("hours_per_year", "working_share", "service_margin", "tow_force")),
    *("waterway", "water", "models", "limits"),
)
_TERMS_OF_MONEY = ("costs.capital_rate", "costs.interest_rate", "costs.years")
# The subjects in which a method can change without a key under `models`, and the keys that decide it.
_IMPLIED_METHODS = {
    "Consumption": "`engine.rpm`, `engine.power` and any maker's fuel rates",
    "Measured resistance": "`measured.resistance`",
    "Measured w and t": "`measured.interaction`",
    "Convoy": "`convoy`",
}


def changed(first: Study, study: Study, *names: str) -> list[str]:
    return [name for name in names if study.value_at(split_path(name)) != first.value_at(split_path(name))]


def _keys(names: list[str]) -> str:
    return f"`{'`, `'.join(names)}`"


def _other_methods(first: Study, study: Study) -> Iterator[Caution]:
    before, now = (set(own.model().citations) for own in (first, study))
    subjects = {citation.subject for citation in before ^ now}
    if changed(first, study, "engine.drive", "engine.fuel", "engine.curve", "engine.fuel_map", "models.consumption"):
        subjects.discard("Consumption")
    for subject in (name for name in _IMPLIED_METHODS if name in subjects):
        finding = f"This design and the first design use different methods for one subject: {subject.lower()}"
        yield Caution(finding, f"state {_IMPLIED_METHODS[subject]} in the same way in both")


def _set_aside(first: Study, study: Study) -> Iterator[Caution]:
    """What the variant changes in vain."""
    for notice in study.notices:
        path = split_path(notice.key or "")
        if notice.code == Code.SET_ASIDE and path and study.document.get(path) != first.document.get(path):
            words = capitalised(input_words(str(notice.key)))
            yield Caution(
                notice.text,
                "change the input that overrules it",
                f"{words} given for this design has no effect on its figures",
            )


def _not_varied(first: Study, study: Study, uncertainty: Uncertainty | None) -> Iterator[Caution]:
    ranges = [own.name for own in (uncertainty.inputs if uncertainty else ()) if own.spread is None]
    kept = changed(first, study, *(name for name in ranges if name != "costs.investment"))
    stated = study.inputs.costs.investment
    for own in uncertainty.inputs if uncertainty else ():
        kept += [own.name] * (own.name == "costs.investment" and bool(stated) and not own.covers(stated))
    for name in kept:
        yield Caution(
            f"The uncertainty analysis does not vary this design's own `{name}`",
            "give a `spread` under `uncertainty.inputs` to vary it too",
            f"The uncertainty analysis does not vary this design's own value of {input_words(name)}",
        )


def lost_days(baseline: Mapping[str, Any], design: Mapping[str, Any]) -> Iterator[Caution]:
    """A saving is for the same yearly work, as if another ship carried the cargo on the days that this one loses."""
    days = 365 * ((baseline.get("navigable_share") or 0.0) - (design.get("navigable_share") or 0.0))
    if days >= _TELLING_DAYS and design.get("navigable_share") is not None:
        finding = (
            f"Low water stops this design on {days:.0f} more days a year. "
            "The higher freight rates of those days are not counted"
        )
        yield Caution(finding, "give `limits.navigable_share` to set a minimum")


def other_terms(first: Study, study: Study) -> list[str]:
    """The prices, margins, limits and methods in which a design differs from the baseline."""
    names = changed(first, study, *_CIRCUMSTANCES)
    return [name for name in names if name != "costs.fuel_price" or not changed(first, study, "costs.priced_fuel")]


def unfairness(first: Study, study: Study, uncertainty: Uncertainty | None) -> Iterator[Caution]:
    """Of a design against the baseline."""
    if terms := changed(first, study, *_TERMS_OF_MONEY):
        text = "This design is assessed on the first design's financial terms, and not with its own {}"
        yield Caution(text.format(_keys(terms)), plain=text.format(listed(input_words(name)[4:] for name in terms)))
    if others := other_terms(first, study):
        text = "This design also differs in {}, so the saving does not come from the design alone"
        yield Caution(text.format(_keys(others)), plain=text.format(listed(map(input_words, others))))
    prices = [float(pose(own.case_as_written()).points["time_price"].flat[0]) for own in (first, study)]
    follows_size = first.inputs.costs.time_price is None and study.inputs.costs.time_price is None
    if follows_size and abs(change := prices[1] / prices[0] - 1) > 0.003:
        finding = (
            f"Ship and crew cost {'more' if change > 0 else 'less'} per hour in this design, "
            "because that cost follows length times beam times design draught"
        )
        yield Caution(finding, "give `costs.time_price` to state the cost yourself")
    is_weight_held = isinstance(study.inputs.hull.lightship, float) and not changed(first, study, "hull.lightship")
    if is_weight_held and (weighty := changed(first, study, *WEIGHT_INPUTS)) and study.weighed is None:
        text = "This design differs in {} but weighs the same"
        if study.inputs.engine.drive == "battery":
            text = "This design differs in {}, but only the weight of its battery is counted"
        yield Caution(
            text.format(_keys(weighty)), "check `hull.lightship`", text.format(listed(map(input_words, weighty)))
        )
    yield from (*_other_methods(first, study), *_set_aside(first, study), *_not_varied(first, study, uncertainty))
