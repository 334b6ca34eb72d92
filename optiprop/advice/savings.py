"""What one design saves in a year against another, for the same work."""

import math
from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np

from optiprop.advice.common_samples import under_common_samples
from optiprop.advice.verdict import NET
from optiprop.physics.prices import annuity, discounted_payback
from optiprop.reading.document import KeyPath
from optiprop.study.schema.operation import Costs
from optiprop.study.study import Study, Uncertainty

Design = Mapping[str, Any]
COST = "cost_eur_per_year"
_SAVED = {
    "saving_l_per_year": "fuel_l_per_year",
    "saving_co2_t_per_year": "co2_t_per_year",
    "saving_co2e_t_per_year": "co2e_t_per_year",
    "saving_eur_per_year": COST,
}


def measure_of_work(*designs: Design) -> str:
    """Tonne-kilometres where every design has a payload, and otherwise kilometres."""
    return "tkm_per_year" if all(design.get("tkm_per_year") is not None for design in designs) else "km_per_year"


def _less(before: float, after: float) -> float:
    """Nil where they differ only by rounding, which would otherwise get a payback."""
    return 0.0 if math.isclose(before, after, rel_tol=1e-12) else before - after


def savings(written: Design, design: Design, work: str) -> dict[str, float | None]:
    """The design is scaled to the other's yearly work, or sailing slower or lighter would pass for a saving."""
    if not (written[work] and design[work] and written[COST] is not None and design[COST] is not None):
        return dict.fromkeys((*_SAVED, "work_change"))
    share = written[work] / design[work]
    saved = {
        name: None if None in (written.get(total), design.get(total)) else _less(written[total], share * design[total])
        for name, total in _SAVED.items()
    }
    if written["energy_source"] != design["energy_source"]:
        saved["saving_l_per_year"] = None  # litres of two fuels do not subtract
    return saved | {"work_change": 1 / share - 1}


def returns(baseline: Design, design: Design, extra: float, costs: Costs) -> dict[str, float | None]:
    """What a design's saving returns on its `extra` investment, on the baseline's terms.

    A battery is paid for on the first day, so in the paybacks its price counts in place of its yearly charge.
    """
    if (saving := design["saving_eur_per_year"]) is None:
        return {"investment_eur": extra} | dict.fromkeys(("payback_years", "discounted_payback_years", "npv_eur", NET))

    def more(name: str) -> float:
        return float((design.get(name) or 0.0) / (1 + design["work_change"]) - (baseline.get(name) or 0.0))

    outlay, cash = extra + more("battery_price_eur"), saving + more("battery_charge_eur_per_year")
    return {
        "investment_eur": extra,
        "payback_years": outlay / cash if min(outlay, cash) > 0 else None,
        "discounted_payback_years": discounted_payback(outlay, cash, costs.interest_rate),
        "npv_eur": saving / annuity(costs.interest_rate, costs.years) - extra,
        NET: saving - extra * costs.capital_rate,
    }


def spread_of_savings(
    studies: Sequence[Study],
    designs: Sequence[Design],
    settings: Uncertainty,
    threads: int,
    held: Collection[KeyPath] = (),
) -> list[dict[str, float]]:
    """For each design, the band on its saving against the first, and the share of the samples in which it wins.

    The winner saves most after its yearly charge for capital, among the ranked designs that keep their limits as
    computed.
    """
    samples = under_common_samples(studies, designs, (COST, measure_of_work(*designs)), settings, threads, held)
    cost, work = samples.results[..., 0], samples.results[..., 1]
    with np.errstate(all="ignore"):
        same_work = cost * (work[0] / work)
    investment, rate = map(samples.numbers_of, ("costs.investment", "costs.capital_rate"))
    charged = same_work + (investment - investment[0]) * rate[0]
    is_ranked = np.array([design["feasible"] and design.get(NET, 0.0) is not None for design in designs])
    is_open = is_ranked[:, None] & np.isfinite(charged)
    wins = is_open & (np.where(is_open, charged, np.inf).argmin(axis=0) == np.arange(len(designs))[:, None])

    def band(name: str, values: Any) -> dict[str, float]:
        known = values[np.isfinite(values)]
        return {f"{name}_p{end:02d}": float(np.percentile(known, end)) if len(known) else np.nan for end in (5, 95)}

    return [
        band(COST, cost[k])
        | band("saving_eur_per_year", cost[0] - same_work[k])
        | {"feasible_share": float(feasible.mean()), "win_share": float(wins[k].mean())}
        | {"feasible_win_share": float((wins[k] & feasible).mean())}
        for k, feasible in enumerate(samples.feasible)
    ]
