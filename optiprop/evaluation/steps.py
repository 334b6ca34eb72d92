"""Runs the steps from a case to its results: problem, conditions, plant, operation, results."""

from dataclasses import replace

import numpy as np

from optiprop.matching.choice import choose_plant
from optiprop.matching.stock_gears import choose_gear
from optiprop.powering.needs import Need
from optiprop.voyage.case import Case
from optiprop.voyage.conditions import lay_out
from optiprop.voyage.draughts import least_draught
from optiprop.voyage.model import Model
from optiprop.voyage.problem import Problem, pose
from optiprop.voyage.results import Results

# Each round allows for a little more battery than was needed, so that few rounds are enough.
_MOST_ROUNDS, _SPARE_MASS = 12, 1.02


def _battery_sets_draught(model: Model) -> bool:
    sails_light = model.gauge is not None or (model.route is not None and model.route.returns_at_least_draught)
    return sails_light and model.has(Need.BATTERY) and model.has(Need.LIGHTSHIP)


def _allow_for_battery(problem: Problem, results: Results) -> Results:
    """The battery deepens the empty ship, which then needs a little more battery."""
    for rounds in range(_MOST_ROUNDS + 1):
        mass = results.points["battery_mass"]
        is_short = least_draught(problem.with_battery(mass).points) > least_draught(problem.points)
        if not is_short.any() or rounds == _MOST_ROUNDS:
            break
        problem = problem.with_battery(np.where(is_short, _SPARE_MASS * mass, problem.points["battery_aboard"]))
        results = choose_plant(lay_out(problem))
    return replace(results, operation=results.operation.unless_converged(~is_short))


def _solve(case: Case, repairs_late: bool = True) -> Results:
    problem = pose(case)
    results = choose_plant(lay_out(problem), repairs_late)
    return _allow_for_battery(problem, results) if _battery_sets_draught(results.model) else results


@np.errstate(all="ignore")
def evaluate_case(case: Case, repairs_late: bool = True) -> Results:
    """Choose the plant of each design and sail it. Results broadcast as the case's values do."""
    if case.gear_ratios and not case.states("gear_ratio"):
        return choose_gear(case, _solve)  # a repaired plant may beat a feasible one here, so none is left out
    return _solve(case, repairs_late)
