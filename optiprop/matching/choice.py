"""Solves the problem of choosing a plant, as docs/explanation/matching.md explains it.

The reference plant is the answer unless a constraint is in its way. For the other designs, candidates are sought
from several starts, and the problem's objective decides between them.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from optiprop.compiled.engine import Array, Mask
from optiprop.matching.prescreen import is_only_late, margins_at_stake, may_be_repaired
from optiprop.matching.problem import Offset, PlantProblem, compares_by_fuel, fuel_if_feasible
from optiprop.matching.reference_pitch import pitch_range, reference_pitch
from optiprop.matching.repair import Found, nearest_feasible, nearest_from
from optiprop.matching.rules import operate_by_rules
from optiprop.matching.voyage_rule import size_on_voyage
from optiprop.powering.configuration import Matching
from optiprop.powering.limits import BLADE_LIMITS, CAVITATION, WATERWAY_LIMITS
from optiprop.voyage.axes import Selection
from optiprop.voyage.conditions import Conditions
from optiprop.voyage.model import SpeedRule
from optiprop.voyage.plant import PLANT_FIELDS
from optiprop.voyage.results import Results, results_of

# The share by which a candidate must improve the objective to be taken before a nearer one.
_WORTH_IT = 1e-4
_AT_A_LIMIT = 1e-6
# The share of the time that a repaired plant keeps in hand, since its speed plan is solved to another tolerance.
_IN_HAND = 2e-5
# A scan of the pitch: its even steps, and the rounds of finer steps around the best.
_SCANS, _ROUNDS, _AROUND = 10, 3, np.array([-2.0, -1.0, 1.0, 2.0])


def _best_repair(problem: PlantProblem, nearest: Array) -> Array:
    """Of the nearest feasible plant and those that are repaired by other means, the best by the objective."""
    best, by_pitch = nearest.copy(), nearest[:, Offset.PITCH] != 0

    def consider(is_open: Mask, repair: Callable[[PlantProblem, NDArray[np.intp]], Found]) -> None:
        if not len(rows := np.flatnonzero(is_open)):
            return
        repaired, offsets = repair(problem.rows(rows), rows)
        if len(rows := rows[repaired]):
            before, after = problem.rows(rows).objective(np.stack([best[rows], offsets], axis=1)).T
            best[rows] = np.where((after < (1 - _WORTH_IT) * before)[:, None], offsets, best[rows])

    if Offset.GEAR in problem.free:  # at the reference pitch
        consider(by_pitch, lambda some, _: nearest_feasible(replace(some, free=some.free[1:])))
    consider(~by_pitch, lambda some, _: nearest_feasible(replace(some, free=(Offset.PITCH,))))
    if Offset.AREA in problem.free:  # the widest blades do some or all of the pitch's work
        consider(by_pitch, lambda some, rows: nearest_from(some, nearest[rows] * (0.95, 1.0, 0.0) + (0.0, 0.0, 1.0)))
    return best


def _adopt(results: Results, selection: Selection, problem: PlantProblem, found: Found) -> Results:
    """The results, with the plants that were found for some of the selected designs."""
    if not len(found.rows):
        return results
    return results.merge(selection.rows(found.rows), problem.rows(found.rows).results(found.offsets[:, None]))


def _repair_some(results: Results, is_open: Mask, are_late: bool) -> Results:
    """A ship that is only late needs no plan to tell which plant is on time, and no spare blade area."""
    conditions = results.operation.conditions
    free = tuple(k for k in Offset if conditions.model.auto[k] and not (are_late and k is Offset.AREA))
    if not (free and is_open.any()):
        return results
    selection = Selection.where(is_open, conditions.shape)
    pitch = selection.column(results.operation.plant.pitch_ratio)
    problem = searched = PlantProblem(conditions.select(selection), pitch, free, margins_at_stake(results))
    if are_late:
        points = problem.conditions.points.sailed_by(SpeedRule.FLAT_OUT)
        flat_out = replace(
            problem.conditions, points=points.with_(arrival_time=(1 - _IN_HAND) * points["arrival_time"])
        )
        searched = replace(problem, conditions=flat_out)
    rows, offsets = nearest_feasible(searched)
    if len(rows) and len(free) > 1 and compares_by_fuel(conditions):  # by distance, the nearest is the best
        offsets = _best_repair(searched.rows(rows), offsets)
    return _adopt(results, selection, problem, Found(rows, offsets))


def _repair(reference: Results, repairs_late: bool) -> Results:
    """Another plant for each infeasible design that this makes feasible."""
    if not (is_open := may_be_repaired(reference)).any():
        return reference
    is_late = is_only_late(reference)
    if is_late.any():  # where the blades set the speed, the plants that are just on time differ much in fuel
        is_late = is_late & ~_is_slowed_by_blades(reference)
    results = _repair_some(reference, is_open & is_late, True) if repairs_late else reference
    return _repair_some(results, is_open & ~is_late, False)


def _is_slowed_by_blades(results: Results) -> Mask:
    """Whether tip speed, or cavitation where the area cannot grow, holds back a leg at the level reported."""
    points, is_slowed = results.points, np.zeros((), bool)
    is_widest = not results.model.auto.area or points["area_ratio"] >= points["series_max_area"]
    for limit in BLADE_LIMITS:
        for margin in results.model.margins((limit,)):
            is_at_limit = (np.abs(points.axes.full(points[margin])[0]) < _AT_A_LIMIT).any(axis=0)
            is_slowed = is_slowed | (is_at_limit & is_widest if limit is CAVITATION else is_at_limit)
    return is_slowed


def _scan_pitch(results: Results) -> Results:
    """A better pitch where the blades slow a leg of a timetable.

    Another pitch frees that leg and changes the whole plan, which the search for the reference pitch cannot see.
    """
    if not (is_slowed := _is_slowed_by_blades(results)).any():
        return results
    conditions = results.operation.conditions
    selection, (low, high) = Selection.where(is_slowed, conditions.shape), pitch_range(conditions.points)
    pitch, rows = selection.column(results.operation.plant.pitch_ratio), np.arange(len(selection))
    problem = PlantProblem(conditions.select(selection), pitch, (Offset.PITCH,), ())
    best, least = np.zeros((len(rows), len(Offset))), np.full(len(rows), np.inf)
    changes, step = np.hstack([0 * pitch, np.linspace(low, high, _SCANS) - pitch]), (high - low) / (_SCANS - 1)
    for _ in range(1 + _ROUNDS):
        candidates = problem.clipped(changes[..., None] * np.eye(len(Offset))[Offset.PITCH])
        objective = problem.objective(candidates)
        choice = objective.argmin(axis=1)
        is_better = objective[rows, choice] < least
        best[is_better], least[is_better] = candidates[rows, choice][is_better], objective[rows, choice][is_better]
        step /= 3
        changes = best[:, Offset.PITCH, None] + step * _AROUND
    rows = np.flatnonzero(least < selection.column(fuel_if_feasible(results))[:, 0])
    return _adopt(results, selection, problem, Found(rows, best[rows]))


def choose_plant(conditions: Conditions, repairs_late: bool = True) -> Results:
    """The results of each design with its best plant, which is `results.operation.plant`.

    A plant can be judged only by operating it, so this step hands on the operation as well. Without
    `repairs_late`, a design that only arrives late stays infeasible, and all others get the same plant.
    """
    model = conditions.model
    if model.config.matching is Matching.VOYAGE:
        return results_of(size_on_voyage(conditions))
    if any(model.auto) and model.speed_rule is SpeedRule.STATED:
        shared = (model.config.minimised_rate, *model.margins(WATERWAY_LIMITS), "required_area_ratio")
        conditions = conditions.ready_to_vary(PLANT_FIELDS, shared)
    pitch, converged = reference_pitch(conditions)
    results = results_of(operate_by_rules(conditions, pitch).unless_converged(converged))
    if any(model.auto):
        results = _repair(results, repairs_late)
    is_planned = model.speed_rule is SpeedRule.TIMETABLE
    return _scan_pitch(results) if is_planned and compares_by_fuel(conditions) else results
