"""Searches along one input, for every element of a batch at once.

An element that has converged is left alone, so its answer does not depend on the rest of the batch.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from optiprop.compiled.engine import Array, run
from optiprop.compiled.stages import stage
from optiprop.sailing.kernels.bracket import DONE, narrow, open_bracket

_STATE = ("low", "high", "at_low", "at_high", "trial", "state")
_OPEN = (stage(open_bracket, " ".join(_STATE[2:])),)
_NEXT = tuple(f"next_{name}" for name in _STATE)
_NARROW = (stage(narrow, " ".join(_NEXT)),)
_MOST_STEPS = 80
_GOLDEN = (3 - math.sqrt(5)) / 2


def largest_allowed(slack: Callable[[Any], Any], low: Any, high: Any) -> Array:
    """The largest value up to `high` at which a falling slack is not negative, or else `low`.

    It is NaN where the slack ceases to have a value before it reaches zero.
    """
    state = run(_OPEN, {"low": low, "high": high, "slack_low": slack(low), "slack_high": slack(high)}, _STATE)
    for _ in range(_MOST_STEPS):
        if (state["state"] == DONE).all():
            break
        narrowed = run(_NARROW, {**state, "slack": slack(state["trial"])}, _NEXT)
        state = dict(zip(_STATE, narrowed.values(), strict=True))
    return np.where(state["state"] == DONE, state["trial"], np.nan)


def _best_of_scan(cost: Callable[[Any], Array], low: float, high: float, scans: int) -> tuple[Array, Array]:
    best, least = np.array(low), cost(low)
    for trial in np.linspace(low, high, scans)[1:]:
        found = cost(trial)
        best, least = np.where(found < least, trial, best), np.minimum(found, least)
    return best, least


def least_cost(cost: Callable[[Any], Array], low: float, high: float, scans: int = 10, steps: int = 24) -> Array:
    """The value of least cost: the best of an even scan, refined by golden sections around it."""
    spacing = (high - low) / (scans - 1)
    best, least = _best_of_scan(cost, low, high, scans)
    left, right = np.maximum(best - spacing, low), np.minimum(best + spacing, high)
    for _ in range(steps):
        upwards = right - best > best - left
        trial = best + _GOLDEN * (np.where(upwards, right, left) - best)
        found = cost(trial)
        better = found < least
        worse_one = np.where(better, best, trial)
        left, right = np.where(upwards == better, worse_one, left), np.where(upwards == better, right, worse_one)
        best, least = np.where(better, trial, best), np.minimum(found, least)
    return best


def least_smooth_cost(cost: Callable[[Any], Array], low: float, high: float, scans: int = 6) -> Array:
    """The same for a cost without kinks, in far fewer steps: a coarse scan, and two parabolas."""
    spacing = (high - low) / (scans - 1)
    best = _best_of_scan(cost, low, high, scans)[0]
    for step in (spacing / 3, spacing / 20):
        middle = np.clip(best, low + step, high - step)
        left, centre, right = (cost(middle + side * step) for side in (-1, 0, 1))
        shift = (left - right) / (2 * np.maximum(left + right - 2 * centre, 1e-300))
        best = np.clip(middle + step * np.clip(np.nan_to_num(shift), -3, 3), low, high)
    return best
