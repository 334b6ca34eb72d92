"""Minimises a cost along one input, for every element of a batch at once."""

import math
from collections.abc import Callable, Iterable

import numpy as np

from optiprop.compiled.engine import Array, Values, run
from optiprop.compiled.stages import stage
from optiprop.numerics.kernels import parabolas

_GOLDEN = (3 - math.sqrt(5)) / 2


def golden_section(cost: Callable[[Values], Array], low: float, high: float, scans: int = 10, steps: int = 24) -> Array:
    """The value of least cost: the best of an even scan, refined by golden sections around it."""
    spacing = (high - low) / (scans - 1)
    best, least = np.array(low), cost(low)
    for iterate in np.linspace(low, high, scans)[1:]:
        found = cost(iterate)
        best, least = np.where(found < least, iterate, best), np.minimum(found, least)
    left, right = np.maximum(best - spacing, low), np.minimum(best + spacing, high)
    for _ in range(steps):
        upwards = right - best > best - left
        iterate = best + _GOLDEN * (np.where(upwards, right, left) - best)
        found = cost(iterate)
        better = found < least
        worse_one = np.where(better, best, iterate)
        left, right = np.where(upwards == better, worse_one, left), np.where(upwards == better, right, worse_one)
        best, least = np.where(better, iterate, best), np.minimum(found, least)
    return best


# The costs of several iterates at once, which lie along the first axis.
Costs = Callable[[Array], Array]
_SCANS, _STEP = 6, 0.025
_PARABOLA = (
    stage(parabolas.abscissa_near, "iterate", step=_STEP),
    stage(parabolas.parabolic_step, "best is_unsure", step=_STEP),
)
_FROM_SCAN = (stage(parabolas.least_of_scan, "start"),)


def parabolic_step(cost: Costs, start: Array, low: float, high: float) -> tuple[Array, Array]:
    """The vertex of a parabola through the costs around a start, and 1 where that lies too far off to be trusted."""
    known = {"low": low, "high": high, "start": start}
    sides = np.reshape((-1.0, 0.0, 1.0), (3, *(1,) * np.ndim(start)))
    costs = cost(run(_PARABOLA, known | {"side": sides}, ("iterate",))["iterate"])
    around = dict(zip(("left", "centre", "right"), costs, strict=True))
    best, is_unsure = run(_PARABOLA, known | around, ("best", "is_unsure")).values()
    return best, is_unsure


def smooth_minimum(rough: Costs, exact: Costs, low: float, high: float, rounds: int) -> tuple[Array, Array]:
    """The minimum of a cost without kinks, as `parabolic_step` gives it: a scan of a rough cost, then parabolas."""
    scanned = {f"cost{k}": cost for k, cost in enumerate(rough(np.linspace(low, high, _SCANS)))}
    best = run(_FROM_SCAN, scanned | {"low": low, "high": high}, ("start",))["start"]
    for _ in range(rounds):
        best, is_unsure = parabolic_step(exact, best, low, high)
    return best, is_unsure


def with_penalties(cost: Array, margins: Iterable[Array], tolerance: float) -> Array:
    """The cost, raised so that any negative margin counts for more than it, and NaN for most."""
    for margin in margins:
        cost = cost + np.where(margin < -tolerance, 1e3 * (1 - margin), 0.0)
    return np.where(np.isnan(cost), np.inf, cost)
