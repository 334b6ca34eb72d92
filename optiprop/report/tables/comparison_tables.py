"""The tables of a comparison, in the terminal and in the report alike."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from optiprop.advice.comparison import Comparison, Entry
from optiprop.advice.verdict import NET
from optiprop.advice.words import about, capitalised, input_words
from optiprop.reading.document import split_path
from optiprop.report.display import BLANK, Shown, Table, input_text, percent, shown, whole_percent, years
from optiprop.report.plain_words import broken_words, plain, warnings_that_matter
from optiprop.study.schema.inputs import DECLARATIONS

Design = Mapping[str, Any]
Row = tuple[str, ...]
_RESULTS = """diameter_m pitch_ratio area_ratio gear_ratio installed_power_kw installed_generators_kw battery_kwh barges
    length_m beam_m full_draught_m draught_m speed_m_s top_speed_m_s stopping_distance_m payload_t brake_power_kw
    navigable_share tonnes_per_year worst_year_tonnes fuel_l_per_year fuel_t_per_year energy_kwh_per_year co2_t_per_year
    co2e_t_per_year nox_kg_per_year pm_kg_per_year battery_price_eur battery_life_years fuel_cost_eur_per_year
    carbon_cost_eur_per_year time_cost_eur_per_year engine_charge_eur_per_year battery_charge_eur_per_year
    cost_eur_per_year cost_eur_per_t yearly_cost_eur_per_tkm""".split()  # noqa: SIM905
# With one kind of engine, these only repeat the litres.
_ONLY_IF_ENGINES_DIFFER = (
    "fuel_t_per_year",
    "energy_kwh_per_year",
    "co2e_t_per_year",
    "nox_kg_per_year",
    "pm_kg_per_year",
)


def _years(value: float | None) -> str:
    return BLANK if value is None else f"{value:.1f}" if value < 100 else "over 100"


def comparison_table(entries: Sequence[Entry]) -> Table:
    designs, first = [entry.design for entry in entries], entries[0].design

    def cell(design: dict[str, Any], name: str) -> str:
        value, before = design.get(name), first.get(name)
        text = about(value) if name.endswith(("_per_year", "barges")) else shown(name).text(value)
        change = value / before - 1 if value is not None and before else 0.0
        return f"{text} ({percent(change, signed=True)})" if abs(change) >= 5e-4 else text

    engines = [entry.study.inputs.engine for entry in entries]
    is_plain = len({(own.drive, own.stage, own.nox, own.pm, own.well_to_wake) for own in engines}) == 1
    is_plain &= {design["energy_source"] for design in designs} == {GAS_OIL}
    rows = [
        (shown(name).heading, *(cell(design, name) for design in designs))
        for name in _DESIGN
        if len({design.get(name) for design in designs} - {None}) > (name in _ONLY_IF_CHANGED)
        if not (is_plain and name in _ONLY_IF_ENGINES_DIFFER)
    ]
    of_the_others: dict[str, Callable[[dict[str, Any]], str]] = {
        "Fuel saved a year [l]": lambda design: about(design["saving_l_per_year"]),
        "CO2 saved a year [t]": lambda design: about(design["saving_co2_t_per_year"]),
        "Money saved a year [EUR]": lambda design: about(design["saving_eur_per_year"]),
    }
    if not is_plain:
        del of_the_others["Fuel saved a year [l]"], of_the_others["CO2 saved a year [t]"]
        of_the_others = {
            "CO2e saved a year [t]": lambda design: about(design["saving_co2e_t_per_year"])
        } | of_the_others
    if "win_share" in first:
        of_the_others["The same, 5 to 95 %"] = lambda design: " to ".join(
            about(design[f"saving_eur_per_year_{end}"]) for end in ("p05", "p95")
        )
    if any(design["investment_eur"] for design in designs):
        of_the_others["Investment [EUR]"] = lambda design: about(design["investment_eur"])
        of_the_others["Payback [years]"] = lambda design: _years(design["payback_years"])
    rows += [(label, BLANK, *map(text, designs[1:])) for label, text in of_the_others.items() if designs[1:]]
    rows.append(("Keeps every limit", *("yes" if design["feasible"] else "NO" for design in designs)))
    if "win_share" in first:
        rows.append(("Wins, share of samples", *(f"{100 * design['win_share']:.0f} %" for design in designs)))
    note = "Savings are for the first design's yearly work. Cost is that of fuel and time, without the investment."
    return Table("Side by side", ("", *(design["name"] for design in designs)), rows, note=note)


def remarks_table(entries: Sequence[Entry]) -> Table:
    """What is to be said of the designs other than the best."""
    best, rows = best_of(entries), []
    said = [] if best is None else [*best.design["cautions"], *warnings_that_matter(best.design)]
    for design in (entry.design for entry in entries if entry is not best):
        remarks = [f"It fails on {broken_words(design)}."] * (not design["feasible"])
        remarks += [text for text in (*design["cautions"], *warnings_that_matter(design)) if text not in said]
        rows += [(design["name"], " ".join(remarks))] * bool(remarks)
    return Table("Remarks on the others", (), rows, first_number=2)


def answer_of_comparison(entries: Sequence[Entry]) -> Answer:
    best, first = best_of(entries), entries[0]
    if best is None:
        return Answer("No design is feasible", "Each of them breaks a limit; the remarks say which.", [], [])
    study, design = best.study, best.design
    capital = f"{100 * study.inputs.costs.capital_rate:.3g} % of its investment a year"
    if best is first:
        advice = f"Keep “{design['name']}”, with {plant_words(study, design)}."
        advice += f" No other that is feasible and ranked saves more than {capital}." * (len(entries) > 1)
        lines, cards = [("In a year", use_text(study, design))], []
    else:
        hull = new_size_words(study, design, first.study, first.design)
        advice = f"Choose “{design['name']}”: {hull}{plant_words(study, design)}."
        lines, cards = [(f"Against “{first.design['name']}”", gain_text(first.study, design))], saving_cards(design)
        if design["payback_years"] is not None:
            cards.append(
                (
                    "Pays for itself in",
                    f"{_years(design['payback_years'])} years",
                    f"on €{about(design['investment_eur'])}",
                )
            )
            lines.append(
                ("Why this one", f"of those that keep their limits, it saves most after a charge of {capital}.")
            )
        elif not design["investment_eur"]:
            lines.append(("Caution", "It is taken to cost nothing; `costs.investment` would give its payback."))
        if not first.design["feasible"]:
            lines.append(("Caution", f"“{first.design['name']}” fails on {broken_words(first.design)}."))
    cards += low_water_cards(design, first.design)
    if "win_share" in design:
        cards.append(("Wins in", f"{100 * design['win_share']:.0f} %", "of the samples"))
    return Answer("The recommended design", advice, lines + closing_lines(study, design, best is not first), cards)
