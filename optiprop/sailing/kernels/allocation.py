"""Shares a voyage's time among its legs for least fuel."""

import math
from typing import Any

from optiprop.compiled.jit import kernel

# The price of time in kg of fuel per second is searched between these, by its logarithm.
_CHEAPEST, _DEAREST, _HALVINGS = 1e-9, 1e9, 46


@kernel
def _choose(paces: Any, fuels: Any, lengths: Any, price: float, slow: Any, fast: Any, chosen: Any) -> float:
    """Pick each leg's cheapest sample at a price of time, and return the time that they take."""
    time = 0.0
    for leg in range(len(lengths)):
        best, least = fast[leg], math.inf
        for k in range(slow[leg], fast[leg] + 1):
            cost = fuels[leg, k] + price * paces[leg, k]
            if cost < least:
                best, least = k, cost
        chosen[leg] = best
        time += lengths[leg] * paces[leg, best]
    return time


@kernel
def allocate_time(paces: Any, fuels: Any, lengths: Any, budgets: Any, picks: Any, planned: Any) -> None:
    """Write to `planned[voyage, leg]` the pace [s/m] that meets each voyage's budget of sailing time.

    `paces` and `fuels` [kg/m] are sampled as [voyage, leg, sample], slowest first. At the optimum
    every leg trades fuel for time at one price. That price is found by bisection, and the plans on
    either side of it are blended to arrive exactly on time. `picks[3, leg]` is room to work in.
    """
    slow, fast, chosen = picks[0], picks[1], picks[2]
    legs, samples = paces.shape[1], paces.shape[2]
    for voyage in range(len(budgets)):
        pace, fuel, length, budget = paces[voyage], fuels[voyage], lengths[voyage], budgets[voyage]
        fast_time = 0.0
        for leg in range(legs):
            slow[leg], fast[leg] = 0, samples - 1
            fast_time += length[leg] * pace[leg, samples - 1]
        slow_time = _choose(pace, fuel, length, 0.0, slow, fast, slow)
        if not fast_time < budget:
            haste = 1.0
        elif slow_time <= budget:
            haste = 0.0
        else:
            cheap, dear = _CHEAPEST, _DEAREST
            for _ in range(_HALVINGS):
                price = math.sqrt(cheap * dear)
                time = _choose(pace, fuel, length, price, slow, fast, chosen)
                if time > budget:
                    cheap, slow_time, moved = price, time, slow
                else:
                    dear, fast_time, moved = price, time, fast
                for leg in range(legs):
                    moved[leg] = chosen[leg]
            haste = (slow_time - budget) / (slow_time - fast_time)
        for leg in range(legs):
            planned[voyage, leg] = (1.0 - haste) * pace[leg, slow[leg]] + haste * pace[leg, fast[leg]]
