"""Chooses among the gear ratios on offer: of the two around the ideal ratio, the one that makes the better plant."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from optiprop.compiled.engine import Array
from optiprop.matching.problem import compares_by_fuel, fuel_if_feasible
from optiprop.matching.rules import matched_gear
from optiprop.voyage.case import Case
from optiprop.voyage.results import Results

# A gear within this share of its match counts as matched. Ours.
_MATCHED = 0.005
# An engine that cannot reach its rated speed is so many times worse than one that has power to spare. Ours.
_WEIGHT_OF_OVERLOAD = 3.0


def _mismatch(results: Results) -> Array:
    """How far the gear stays off its rule, where the pitch is stated or has reached an end of its series."""
    plant = results.operation.plant
    if plant.full_power is None or plant.gear_ratio is None or results.model.config.controllable_pitch:
        return np.zeros(())
    error = np.log(plant.gear_ratio / matched_gear(results.points, plant.full_power.revolutions))
    overload = np.maximum(-np.log(results.points["matched_speed"]), 0.0)
    return np.asarray(np.maximum(np.abs(error) - _MATCHED, 0.0) + _WEIGHT_OF_OVERLOAD * overload)


def choose_gear(case: Case, solve: Callable[[Case], Results]) -> Results:
    """The results with the best ratio on offer. `solve` gives those of a case with the gear stated or free."""
    ideal = solve(replace(case, gear_ratios=()))
    offered, wanted = np.array(case.gear_ratios), ideal.points["gear_ratio"]
    above = np.searchsorted(offered, wanted)
    ratios = [np.asarray(offered.take(place, mode="clip")) for place in (above - 1, above)]
    ranks = []
    for ratio in ratios:
        results = solve(case.with_values(gear_ratio=ratio))
        by_fuel = compares_by_fuel(ideal.operation.conditions)
        objective = fuel_if_feasible(results) if by_fuel else np.abs(np.log(ratio / wanted))
        ranks.append((results.violation(), _mismatch(results), objective))
    # The first of violation, mismatch and objective that differs decides.
    is_lower_better = np.zeros((), bool)
    for lower, higher in reversed(list(zip(*ranks, strict=True))):
        is_lower_better = (lower < higher) | ((lower == higher) & is_lower_better)
    return solve(case.with_values(gear_ratio=np.where(is_lower_better, *ratios))) if is_lower_better.any() else results
