"""The answer of a comparison. Each of its figures is a row of the table beneath it."""

from optiprop.advice.caution import Caution
from optiprop.advice.comparison import Comparison, Entry
from optiprop.advice.verdict import NET
from optiprop.advice.words import about
from optiprop.report.answer import (
    Answer,
    closing_lines,
    gain_text,
    low_water_cards,
    new_size_words,
    plant_words,
    saving_cards,
    use_text,
    win_cards,
)
from optiprop.report.display import euros, years
from optiprop.report.plain_words import broken_words
from optiprop.report.verdict_words import heading_of, no_sure_win_text, too_close_text


def _returns(entry: Entry, first: Entry) -> tuple[list[tuple[str, str]], list[tuple[str, str, str]]]:
    """The lines and cards on a design's money against the baseline."""
    design, costs = entry.design, first.study.inputs.costs
    lines, cards = [(f"Against “{first.name}”", gain_text(first.study, design))], saving_cards(design)
    battery = ", apart from its battery" if design.get("battery_price_eur") else ""
    terms = f"{costs.years:g} years at {100 * costs.interest_rate:.3g} %"
    if design[NET] is None:
        return lines, cards
    if extra := design["investment_eur"]:
        charge = f"after a yearly charge of {100 * costs.capital_rate:.3g} % on {euros(extra)}"
        charge = (
            charge
            if extra > 0
            else f"including {100 * costs.capital_rate:.3g} % of the {euros(-extra)} saved on the investment"
        )
        worth = f"The net present value over {terms} is {euros(design['npv_eur'])}."
        lines.append(("Net gain", f"{euros(design[NET])} a year {charge}. {worth}"))
    else:
        finding = f"This design is assumed to cost no more to build than the first design{battery}"
        lines.append(("Caution", Caution(finding, "give `costs.investment` to see its payback time")))
    if design["payback_years"] is not None:
        with_interest = design["discounted_payback_years"]
        remark = "never with interest" if with_interest is None else f"{years(with_interest)} with interest"
        remark += ", and with the battery's price" * bool(battery)
        cards.append(("Pays for itself in", f"{years(design['payback_years'])} years", remark))
    if design["npv_eur"] < 0 < design[NET]:
        finding = f"This design shows a net gain at the yearly charge on capital, but does not pay back over {terms}"
        lines.append(("Caution", Caution(finding, "leave out `costs.capital_rate`, and state `costs.years`")))
    return lines, cards


def _advice(comparison: Comparison) -> str:
    lead, first, verdict = comparison.lead, comparison.entries[0], comparison.verdict
    plant = new_size_words(lead.study, lead.design, first.study, first.design) + plant_words(lead.study, lead.design)
    if verdict.too_close:
        designs = {entry.name: entry.design for entry in comparison.entries}
        doubt = no_sure_win_text(verdict, designs[verdict.too_close[0]], f"“{verdict.best}”")
        sentences = too_close_text(verdict, designs, first.study.advice), doubt
        return f"{' '.join(filter(None, sentences))} This page describes “{lead.name}”: {plant}."
    if doubt := no_sure_win_text(verdict, lead.design):
        return f"“{lead.name}” comes first as computed: {plant}. {doubt}"
    if lead is not first:
        return f"Choose “{lead.name}”: {plant}."
    others = " No other feasible design in the ranking has a net gain." * (len(comparison.entries) > 1)
    return f"Keep “{lead.name}”, with {plant}.{others}"


def answer_of_comparison(comparison: Comparison) -> Answer:
    if comparison.verdict.best is None:
        return Answer("No design is feasible", "Each design violates a constraint. The remarks say which.", [], [])
    lead, first, verdict = comparison.lead, comparison.entries[0], comparison.verdict
    study, design = lead.study, lead.design
    lines, cards = _returns(lead, first) if lead is not first else ([("In a year", use_text(study, design))], [])
    if lead is first:
        cards = [("Cost", f"€{about(design['cost_eur_per_year'])}", "a year")]
    if not first.design["feasible"]:
        lines.append(("Caution", f"“{first.name}” violates {broken_words(first.design)}."))
    cards += low_water_cards(design, first.design) + win_cards(design)
    return Answer(
        heading_of(verdict), _advice(comparison), lines + closing_lines(study, design, lead is not first), cards
    )
