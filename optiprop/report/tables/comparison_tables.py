"""The tables of a comparison, in the terminal and in the report alike."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from optiprop.advice.comparison import Comparison, Entry
from optiprop.advice.verdict import NET
from optiprop.advice.words import about, capitalised, input_words
from optiprop.physics.machinery.fuels import IN_FUEL_CELLS
from optiprop.powering.configuration import Drive
from optiprop.reading.document import split_path
from optiprop.report.display import BLANK, Shown, Table, file_text, input_text, percent, shown, whole_percent, years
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
_HAVE_A_ROW = ("costs.investment", "costs.priced_fuel", "propeller.pitch")
_NOTE = (
    "Savings are for the same yearly work as the first design does. The cost a year includes fuel or electricity, "
    "ship and crew, any carbon price, and any yearly charges for engines and battery. "
    "The investment is counted only in the net gain and the present value."
)
_OF_A_BATTERY = (
    " Do not add the battery's price again. The payback time covers the investment and the battery together."
)


def _value_used(entry: Entry, name: str) -> Any:
    """As the figures take it, where that is not as the study has it."""
    value, case = entry.study.value_at(split_path(name)), entry.study.case()
    if case.config.drive is Drive.BATTERY and name in ("engine.fuel", "costs.fuel_price"):
        return None
    if name == "waterway.depth" and not case.is_point:
        return "by leg or gauge"
    if name.endswith(".file") and value is not None:
        return file_text(value)
    if name == "engine.drive" and case.config.fuel in IN_FUEL_CELLS:
        return "fuel cells"
    return value * case.values["price_factor"] if name == "costs.fuel_price" else value


def _input_rows(entries: Sequence[Entry]) -> Iterator[Row]:
    """The inputs that differ, and that no result repeats. Tables such as the legs are only marked."""
    for name, own in DECLARATIONS.items():
        if "[" in name or name in _HAVE_A_ROW or own.role.result in _RESULTS or not (own.entry or own.is_table):
            continue
        if any(values := [_value_used(entry, name) for entry in entries]) and len(set(values)) > 1:
            texts = ("as the first" if value == values[0] else "its own" for value in values[1:])
            cells = (BLANK, *texts) if own.is_table else (input_text(name, value) for value in values)
            yield capitalised(input_words(name).removeprefix("the ")), *cells


def _result_row(name: str, designs: Sequence[Design]) -> Row:
    def cell(design: Design) -> str:
        value, before = design.get(name), designs[0].get(name)
        text = about(value) if name == "barges" else shown(name).text(value)
        change = value / before - 1 if value is not None and before else 0.0
        return f"{text} ({percent(change, signed=True)})" if abs(change) >= 5e-4 else text

    return shown(name).heading, *map(cell, designs)


def _has_one_kind_of_engine(entries: Sequence[Entry]) -> bool:
    engines = (entry.study.inputs.engine for entry in entries)
    return len({(own.drive, own.fuel, own.stage, own.nox, own.pm, own.well_to_wake) for own in engines}) == 1


def _result_rows(entries: Sequence[Entry]) -> list[Row]:
    designs = [entry.design for entry in entries]
    repeats_litres = _has_one_kind_of_engine(entries) and designs[0].get("fuel_l_per_year")
    names = (name for name in _RESULTS if not (repeats_litres and name in _ONLY_IF_ENGINES_DIFFER))
    return [_result_row(name, designs) for name in names if any(design.get(name) for design in designs)]


def _saving_rows(entries: Sequence[Entry]) -> Iterator[Row]:
    designs = [entry.design for entry in entries]
    costs = entries[0].study.inputs.costs

    def row(label: str, name: str, text: Callable[[Any], str] = about) -> Row:
        return label, BLANK, *(text(design[name]) for design in designs[1:])

    if _has_one_kind_of_engine(entries) and designs[0].get("fuel_l_per_year"):
        yield row("Fuel saved a year [l]", "saving_l_per_year")
    yield row("CO2 saved a year [t]", "saving_co2_t_per_year")
    if not _has_one_kind_of_engine(entries) or designs[0]["energy_source"] != "gas-oil":
        yield row("CO2e saved a year [t]", "saving_co2e_t_per_year")
    yield row("Money saved a year [EUR]", "saving_eur_per_year")
    if "win_share" in designs[0]:
        bands = (" to ".join(about(own[f"saving_eur_per_year_{end}"]) for end in ("p05", "p95")) for own in designs[1:])
        yield "Money saved, 5 to 95 % band", BLANK, *bands
    if any(design["investment_eur"] or design["payback_years"] for design in designs):
        yield row("Investment [EUR]", "investment_eur")
        yield row("Payback [years]", "payback_years", years)
        yield row("Payback with interest [years]", "discounted_payback_years", years)
    yield row("Net gain a year [EUR]", NET)
    yield row(f"Net present value, {costs.years:g} years at {100 * costs.interest_rate:.3g} % [EUR]", "npv_eur")


def _is_same(row: Row) -> bool:
    return len(set(row[1:])) == 1


def comparison_table(entries: Sequence[Entry]) -> Table:
    """Whatever differs between the designs."""
    designs = [entry.design for entry in entries]
    bill = shown("fuel_cost_eur_per_year").heading  # the verdict is measured by it
    rows = [*_input_rows(entries), *(row for row in _result_rows(entries) if not _is_same(row) or row[0] == bill)]
    rows += _saving_rows(entries) if designs[1:] else ()
    rows.append(
        ("Satisfies every constraint", *(Shown("").text(design["feasible"]).replace("no", "NO") for design in designs))
    )
    shares = {
        "feasible_share": "Feasible, share of samples",
        "win_share": "Greatest net gain, share of samples",
        "feasible_win_share": "Feasible with the greatest net gain, share of samples",
    }
    rows += [
        (label, *(whole_percent(own[name]) for own in designs)) for name, label in shares.items() if name in designs[0]
    ]
    note = _NOTE + _OF_A_BATTERY * any(design["energy_source"] == "battery" for design in designs)
    return Table("Side by side", ("", *(entry.name for entry in entries)), rows, note=note)


def same_in_all_table(entries: Sequence[Entry]) -> Table:
    return Table("The same in all designs", ("", "Value"), [row[:2] for row in _result_rows(entries) if _is_same(row)])


def remarks(comparison: Comparison) -> dict[str, list[str]]:
    """What is to be said of each design other than the one that leads, by name."""
    lead = comparison.lead if comparison.verdict.best else None
    said = [] if lead is None else [*lead.design["cautions"], *warnings_that_matter(lead.design)]
    return {
        entry.name: [f"It violates {broken_words(entry.design)}."] * (not entry.design["feasible"])
        + [text for text in (*entry.design["cautions"], *warnings_that_matter(entry.design)) if text not in said]
        for entry in comparison.entries
        if entry is not lead
    }


def remarks_table(comparison: Comparison, for_client: bool = False) -> Table:
    rows = [
        (name, " ".join(map(plain if for_client else str, own))) for name, own in remarks(comparison).items() if own
    ]
    return Table("Remarks on the other designs", (), rows, first_number=2)
