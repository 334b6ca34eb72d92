"""What comes first on a page and in the terminal: the ship, the advice, its gain, its limits and its sureness."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from optiprop.advice.caution import Caution
from optiprop.advice.words import about, listed
from optiprop.physics.machinery.fuels import GAS_OIL
from optiprop.report.display import KMH, euros, percent, whole_percent
from optiprop.report.plain_words import broken_words, limit_words, warnings_that_matter
from optiprop.study.schema.presentation import Report
from optiprop.study.study import Study

Design = Mapping[str, Any]
_CHARGES = {
    "carbon_cost_eur_per_year": "the carbon price",
    "engine_charge_eur_per_year": "the yearly charge for the engines",
    "battery_charge_eur_per_year": "the yearly charge for the battery",
}
_COUNTS = ("one", "two", "three", "four", "five", "six")


@dataclass(frozen=True)
class Answer:
    heading: str
    advice: str
    # Labelled sentences, and a label, a value and a remark for each card.
    lines: list[tuple[str, str]]
    cards: list[tuple[str, str, str]]

    @property
    def cautions(self) -> list[str]:
        return [text for _, text in self.lines if isinstance(text, Caution)]

    def as_text(self) -> list[str]:
        return [self.advice, *(f"{label}: {text}" for label, text in self.lines)]


def _draught(design: Design) -> str:
    median = f"{design['draught_m']:.2f} m"
    return f"up to {design['full_draught_m']:.2f} m ({median} on the median day)" if "gauge" in design else median


def ship_line(study: Study, design: Design) -> str:
    """`study` has no variables left, and `design` describes it."""
    ship = f"A ship of {design['length_m']:.4g} × {design['beam_m']:.4g} m"
    if (convoy := study.inputs.convoy) is not None:
        barges = f"{design['barges']:.0f} barge{'s' * (design['barges'] > 1)}"
        ship = ship.replace("ship of", f"{str(convoy.lead).replace('-', ' ')} with {barges}, in all")
    ship += f", with a draught of {_draught(design)}"
    waterway = study.inputs.waterway
    if "legs" in design:
        depths = [leg["depth_m"] for leg in design["legs"] if leg["depth_m"] is not None]
        trip = "round trip" if study.inputs.operation.round_trip else "route"
        water = f"on a {trip} of {design['distance_km']:,.0f} km"
        water += f" with a least depth of {min(depths):.1f} m" if depths and "gauge" not in design else ""
    elif "gauge" in design:
        water = f"in a fairway that is {design['depth_median_m']:.1f} m deep on the median day"
    else:
        water = "in deep water" if design["depth_m"] is None else f"in {design['depth_m']:.3g} m of water"
        water += f", {waterway.width:.4g} m wide" if waterway.width else ""
    return f"{ship}, {water}{', at the levels that a gauge has recorded' * ('gauge' in design)}."


def _size_words(study: Study, design: Design) -> list[str]:
    whole = f"{design['length_m']:.4g} × {design['beam_m']:.4g} m"
    hull, convoy = study.inputs.hull, study.inputs.convoy
    if convoy is None:
        return [f"a hull of {whole}"]
    lead = f"{hull.length:.4g}" + (f" × {hull.beam:.4g}" if hull.beam else "")
    return [
        f"a convoy of {whole}",
        f"a {str(convoy.lead).replace('-', ' ')} of {lead} m",
        f"barges of {convoy.barge.length:.4g} × {convoy.barge.beam:.4g} m",
    ]


def new_size_words(study: Study, design: Design, written_study: Study, written: Design) -> str:
    """The dimensions that differ from those as written, to stand before `plant_words`."""
    before = _size_words(written_study, written)
    changed = listed(words for words in _size_words(study, design) if words not in before)
    return f"{changed}, with " if changed else ""


def power_words(count: int, each_kw: float) -> str:
    return f"{count} x {about(each_kw)} kW"


def plant_words(study: Study, design: Design) -> str:
    count, series = study.inputs.propeller.count, study.inputs.propeller.series
    kind = "azimuth thruster" if study.inputs.propeller.mount == "azimuth" else "propeller"
    words = f"{_COUNTS[count - 1] if count <= len(_COUNTS) else count} {design['diameter_m']:.2f} m "
    words += f"{'ducted ' * series.startswith('Ka')}{kind}{'s' * (count > 1)}"
    words += (
        f" of {'controllable ' * study.inputs.propeller.controllable_pitch}pitch ratio {design['pitch_ratio']:.2f}"
        * (series != "measured")
    )
    if design.get("installed_power_kw"):
        words += f", driven by {power_words(count, design['installed_power_kw'] / count)}"
        words += f" geared {design['gear_ratio']:.2f} to 1" if design.get("gear_ratio") else ""
    if design.get("installed_generators_kw"):
        words += f", with {about(design['installed_generators_kw'])} kW of generators"
    if design["energy_source"] == "battery":
        capacity = study.inputs.engine.battery.capacity
        words += f", with a battery of {about(capacity / 3.6e6 if capacity else design['battery_kwh'])} kWh"
    elif not _is_plain(design):
        words += f", running on {design['energy_source'].replace('-', ' ').replace('hvo', 'HVO')}"
    if (convoy := study.inputs.convoy) is not None:
        words += f", pushing {convoy.abreast} × {convoy.in_line} barges (abreast × in line)" * (convoy.in_line > 0)
        words += f", with {convoy.alongside} alongside" * (convoy.alongside > 0)
    if design["speed_m_s"] is not None:
        words += f", sailing at {design['speed_m_s'] * KMH:.1f} km/h"
    return words + f" at a draught of {_draught(design)}"


def _hours(study: Study) -> str:
    hours = f"{study.case().values['time_per_year'] / 3600:,.0f} working hours a year"
    is_stated = study.inputs.operation.hours_per_year is not None or study.inputs.operation.working_share < 1
    return hours if is_stated else f"an assumed {hours}"


def _is_plain(design: Design) -> bool:
    """Whether litres and the exhaust's CO2 tell the whole story."""
    return bool(design["energy_source"] == GAS_OIL)


def _bought(design: Design) -> tuple[str, str]:
    """What the ship runs on, and how much of it a year."""
    if design["energy_source"] == "battery":
        return "Electricity", f"{about(design['energy_kwh_per_year'])} kWh"
    if _is_plain(design):
        return "Fuel", f"{about(design['fuel_l_per_year'])} litres"
    return "Fuel", f"{about(design['fuel_t_per_year'])} t"


def use_text(study: Study, design: Design) -> str:
    kind, amount = _bought(design)
    charges = [words for name, words in _CHARGES.items() if design.get(name)]
    carbon = f"{about(design['co2_t_per_year'])} t of CO2"
    if not _is_plain(design):
        carbon = f"{about(design['co2e_t_per_year'])} t of CO2e from well to wake"
    return (
        f"{amount} of {kind.lower()}, {carbon} and "
        f"€{about(design['cost_eur_per_year'])} in {listed((kind.lower(), 'time', *charges))}, at {_hours(study)}."
    )


def gain_text(study: Study, design: Design) -> str:
    """For a design with its savings."""
    if design["saving_eur_per_year"] is None:
        return "unknown, since one of the two designs has no yearly figures."
    litres, tonnes, carbon, money = (design[f"saving_{unit}_per_year"] for unit in ("l", "co2_t", "co2e_t", "eur"))
    text = f"{about(abs(carbon))} t of CO2e from well to wake {'less' if carbon >= 0 else 'more'}"
    if litres is not None and _is_plain(design):
        text = (
            f"{about(abs(litres))} litres of fuel ({about(abs(tonnes))} t of CO2) {'less' if litres >= 0 else 'more'}"
        )
    text += f" and €{about(abs(money))} {'less' if money >= 0 else 'more'} a year, at {_hours(study)}."
    if abs(change := design["work_change"]) >= 5e-4:
        text += (
            f" These figures compare the same yearly work. In the same hours, this design does {percent(abs(change))} "
        )
        text += "more work." if change > 0 else "less work."
    return text


def limits_text(study: Study, design: Design) -> str:
    if design["violations"]:
        return f"it violates {broken_words(design)}."
    # A draught that is chosen to suit the propellers or the empty ship lies on that limit, which then limits nothing.
    in_ballast = study.inputs.operation.return_draught == "least"
    binding = [
        text
        for text in design["binding"]
        if not (text.startswith("diameter_to_draught") and ("gauge" in design or (in_ballast and "(return)" in text)))
        if not (text.startswith("payload") and in_ballast and "(return)" in text)
    ]
    if design["binding"] or design["nearest_limit"] is None:
        return f"{listed(map(limit_words, binding)) or 'no constraint'}."
    spare = percent(design["nearest_margin"])
    return f"no constraint; the nearest is {limit_words(design['nearest_limit'])}, with a margin of {spare}."


def _basis_text(study: Study) -> str:
    models = study.inputs.models
    if (fit := models.calibration) is not None and models.calibrated:
        error = "" if fit.error is None else f" On data left out of the fit, its error is {percent(fit.error)}."
        return (
            f"the model is calibrated on {fit.basis}, "
            f"and should be within {percent(fit.band)} in similar conditions.{error}"
        )
    if study.inputs.measured.resistance is not None or models.calibrated:
        return "the model is calibrated on this ship's measurements, and is valid in similar conditions."
    text = "no measurement of this ship is used. On built ships, these methods miss the power by about a fifth."
    if (models.viscous_factor, models.wave_factor) != (1, 1):
        factors = f"{models.viscous_factor:.2f} on the viscous and {models.wave_factor:.2f} on the wave resistance"
        text += f" Factors of {factors} are stated, but not marked as a calibration."
    return text


def sureness_text(study: Study, design: Design, has_saving: bool = True) -> str:
    text = _basis_text(study)
    if study.inputs.convoy is not None:
        text += (
            " The convoy methods are checked only against models of loaded, pushed convoys, "
            "and against no built convoy."
        )
    if (low := design.get("saving_eur_per_year_p05")) is not None and has_saving and math.isfinite(low):
        return (
            f"{text} In the uncertainty analysis, the saving lies between {euros(low)} and "
            f"{euros(design['saving_eur_per_year_p95'])} a year in nine samples out of ten. "
            "This band is the range over methods and assumptions, not a confidence interval. "
            f"The design satisfies its constraints in {whole_percent(design['feasible_share'])} of the samples."
        )
    return text + " The difference between two similar designs is more certain than either total." * has_saving


def closing_lines(study: Study, design: Design, has_saving: bool = True) -> list[tuple[str, str]]:
    return [
        ("What limits it", limits_text(study, design)),
        *(("Caution", text) for text in (*design["cautions"], *warnings_that_matter(design))),
        ("How sure", sureness_text(study, design, has_saving)),
    ]


def saving_cards(design: Design) -> list[tuple[str, str, str]]:
    if design["saving_eur_per_year"] is None:
        return []
    litres, carbon, money = (design[f"saving_{unit}_per_year"] for unit in ("l", "co2e_t", "eur"))
    return [
        ("Fuel saved" if litres >= 0 else "More fuel", f"{about(abs(litres))} litres", "a year")
        if litres is not None and _is_plain(design)
        else ("CO2e saved" if carbon >= 0 else "More CO2e", f"{about(abs(carbon))} t", "a year, well to wake"),
        ("Money saved" if money >= 0 else "More cost", f"€{about(abs(money))}", "a year"),
    ]


def win_cards(design: Design) -> list[tuple[str, str, str]]:
    if "feasible_win_share" not in design:
        return []
    return [("Is feasible and saves most in", whole_percent(design["feasible_win_share"]), "of the samples")]


def low_water_cards(design: Design, written: Design) -> list[tuple[str, str, str]]:
    names = {"navigable_share": "Days sailed", "worst_year_navigable_share": "Days sailed in the worst year"}
    return [
        (label, percent(design[name]), f"against {percent(written.get(name))}" * (design is not written))
        for name, label in names.items()
        if design.get(name) is not None
    ]


def answer_as_written(study: Study, design: Design) -> Answer:
    verdict = "satisfies every constraint" if design["feasible"] else "is not feasible"
    lines = [("In a year", use_text(study, design))] * (design["cost_eur_per_year"] is not None)
    cards = [
        ("Brake power", f"{about(design['brake_power_kw'])} kW", "highest of all legs" * ("legs" in design)),
        (*_bought(design), "a year"),
        ("Cost", f"€{about(design['cost_eur_per_year'])}", "a year"),
    ]
    advice = f"With {plant_words(study, design)}, the ship {verdict}."
    return Answer(
        "The baseline design" if study.report.baseline == Report().baseline else study.report.baseline,
        advice,
        lines + closing_lines(study, design, has_saving=False),
        cards + low_water_cards(design, design),
    )
