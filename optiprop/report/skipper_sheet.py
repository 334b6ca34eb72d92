"""The skipper's page: how to sail each leg of a trip so as to arrive on time on the least fuel."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from optiprop.advice.sailing_plan import SteadySailing, trip_cautions
from optiprop.advice.words import listed
from optiprop.report.answer import sureness_text
from optiprop.report.display import BLANK, KMH, Table, percent
from optiprop.report.plain_words import limit_words, plain
from optiprop.report.sheet import render_sheet
from optiprop.report.tables.input_tables import report_head
from optiprop.study.study import Study

Leg = Mapping[str, Any]
# So many rows, and so many with cautions counted at two rows each, fit on one page.
_MOST_ROWS, _ROOM = 36, 44
_LONGEST_NAME = 44
_OF_A_TRIP = ("arrival_time", "battery", "not_computable")
# Ours: a smaller saving is lost in how well a throttle can be set.
_TELLING = 0.005


def _clock(hours: float) -> str:
    return "{}:{:02}".format(*divmod(round(60 * hours), 60))


def _setting(study: Study, legs: Sequence[Leg]) -> tuple[str, str]:
    if study.inputs.propeller.controllable_pitch:
        return "brake_power_kw", "Power [kW]"
    return ("engine_rpm", "Engine [rpm]") if legs[0].get("engine_rpm") else ("rpm", "Propeller [rpm]")


def _joined(legs: Sequence[Leg], setting: str, most: int) -> list[list[Leg]]:
    """Neighbours whose settings differ least share a row, until the rows fit."""
    groups = [[leg] for leg in legs]
    while len(groups) > most:
        pairs = [one + other for one, other in pairwise(groups)]
        k = int(np.argmin([np.ptp([leg[setting] for leg in pair]) for pair in pairs]))
        groups[k : k + 2] = [pairs[k]]
    return groups


def _row(legs: list[Leg], setting: str, elapsed: float, amount: str) -> tuple[str, ...]:
    hours = np.array([leg["distance_km"] / (KMH * leg["ground_speed_m_s"]) for leg in legs])
    name = legs[0]["name"] if len(legs) == 1 else f"{legs[0]['name'][:20]} to {legs[-1]['name'][:20]}"
    means = (
        np.average([leg[key] for leg in legs], weights=hours) for key in (setting, "speed_m_s", "ground_speed_m_s")
    )
    value, through_water, over_ground = means
    waits = sum(leg["time_h"] for leg in legs) - hours.sum()
    return (
        name[:_LONGEST_NAME],
        f"{sum(leg['distance_km'] for leg in legs):,.1f}",
        f"{5 * round(value / 5) if value > 500 else value:,.0f}",
        f"{KMH * over_ground:.1f}",
        f"{KMH * through_water:.1f}",
        _clock(hours.sum()),
        _clock(waits) if waits > 1 / 120 else BLANK,
        _clock(elapsed),
        f"{sum(leg.get(amount) or 0.0 for leg in legs):,.0f}",
    )


def _saving(design: Leg, steady: SteadySailing, amount: str, unit: str) -> str:
    share = 1 - design["fuel_kg"] / steady.fuel
    how = "one steady power" if steady.engine_rpm is None else f"a steady {5 * round(steady.engine_rpm / 5):,} rpm"
    saved = f"{max(design[amount] * share / (1 - share), 0):,.0f} {unit}"
    if share < _TELLING:
        return (
            f"Sailing at {how} arrives at the same time and is as good: this plan saves less than {percent(_TELLING)}."
        )
    return f"This plan saves {saved} ({percent(share)}) against {how}, which arrives at the same time."


def render_plan(study: Study, design: Leg, steady: SteadySailing | None) -> str:
    legs, allowed = design["legs"], (study.inputs.operation.arrival_time or 0.0) / 3600
    units = {"fuel_l": "litres", "fuel_kg": "kg", "energy_kwh": "kWh"}
    amount = next((name for name in units if design.get(name)), "energy_kwh")
    draughts = " and then ".join(dict.fromkeys(f"{leg['draught_m']:.2f} m" for leg in legs))
    # A limit at full power, or on stopping, is the designer's business and does not spoil a plan.
    broken = [
        name for name in design["violations"] if name in _OF_A_TRIP or any(name in leg["violations"] for leg in legs)
    ]
    sentences = [
        f"{design['distance_km']:,.0f} km in {_clock(design['time_h'])} h, of the {_clock(allowed)} h allowed, "
        f"at a draught of {draughts}. It takes about {design[amount]:,.0f} {units[amount]}."
    ]
    sentences += [_saving(design, steady, amount, units[amount])] if steady and not broken else []
    cautions = [f"Do not sail by this plan: it violates {listed(map(limit_words, broken))}."] if broken else []
    cautions += [
        *map(plain, trip_cautions(study, design)),
        f"How sure: {sureness_text(study, design, has_saving=False)}",
    ]
    setting, heading = _setting(study, legs)
    groups = _joined(legs, setting, max(min(_MOST_ROWS, _ROOM - 2 * len(cautions)), 10))
    ends = np.cumsum([sum(leg["time_h"] for leg in group) for group in groups])
    header = (
        "Leg",
        "km",
        heading,
        "Over ground [km/h]",
        "Through water [km/h]",
        "Sailing [h]",
        "Wait [h]",
        "Elapsed [h]",
        f"Used [{units[amount].replace('litres', 'l')}]",
    )
    note = (
        "Keep the setting constant on each leg, and use the times to check progress. "
        "Depths and currents are those of the study."
    )
    note += " Neighbouring legs with similar settings share a row." * (len(groups) < len(legs))
    table = Table(
        "The plan",
        header,
        [_row(group, setting, end, amount) for group, end in zip(groups, ends, strict=True)],
        note=note,
    )
    return render_sheet(f"Sailing plan: {study.name}", sentences, cautions, [table], report_head(study))
