"""The search, against fine grids."""

import warnings

import moocore
import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support import QUICK_SEARCH, RHINE, STUDIES, dominated

import optiprop
from benchmarks.workloads import study_with_steps


def test_one_seed_gives_one_front_on_any_number_of_threads():
    settings = {"search": {"sample": 60_000, "generations": 5, "front_size": 100}}
    first, again, other = (
        optiprop.optimise(RHINE, overrides=settings | {"search.seed": seed}, threads=n).front
        for seed, n in ((1, 1), (1, 3), (2, 1))
    )
    pd.testing.assert_frame_equal(first, again, check_exact=True)
    assert not first.equals(other)
    assert not dominated(first[["delivered_power_kw", "speed_m_s", "payload_t"]].to_numpy() * (1, -1, -1)).any()


def test_it_reaches_the_hypervolume_of_a_fine_grid():
    study = study_with_steps("passenger", 40)
    grid, found = (
        run.front[["delivered_power_kw", "speed_m_s"]].to_numpy() * (1, -1)
        for run in (optiprop.sweep(study, front_only=True), optiprop.optimise(study))
    )
    assert moocore.hypervolume(found, ref=grid.max(axis=0)) > moocore.hypervolume(grid, ref=grid.max(axis=0))


def test_a_single_objective_ends_on_its_limit_with_the_best_pitch():
    changes = {
        "objectives": {"minimise": ["delivered_power_kw"]},
        "operation.speed": "14 km/h",
        "operation.draught": 2.5,
    }
    outcome = optiprop.optimise(RHINE, overrides=changes)
    best = optiprop.evaluate(RHINE, changes | {"propeller.diameter": 1.75, "propeller.pitch_ratio": "auto"})
    assert (outcome.summary["search"]["algorithm"], len(outcome.front)) == ("ga", 1)
    assert outcome.recommended.delivered_power_kw == approx(best.delivered_power_kw, rel=1e-4)
    assert outcome.summary["highlights"][0]["binding"] == ["diameter_to_draught"]


def test_many_objectives_with_integers_and_choices():
    changes = {
        "objectives.minimise": ["brake_power_kw", "rpm", "diameter_m"],
        "variables.propeller.blades": {"min": 3, "max": 5},
        "variables.propeller.series": ["B", "Ka 4-70"],
    }
    outcome = optiprop.optimise(RHINE, overrides=changes | QUICK_SEARCH)
    assert outcome.summary["search"]["algorithm"] == "nsga3"
    assert set(outcome.front.propeller_blades) <= {3, 4, 5}
    assert "Ka 4-70" in set(outcome.front.propeller_series)


def test_a_search_copes_with_designs_that_have_no_value_and_the_poles_are_warned_of():
    changes = {"waterway.depth": 2.6, "models.interaction": "michalski-published"} | QUICK_SEARCH
    with pytest.warns(optiprop.OptipropWarning, match="poles"):
        outcome = optiprop.optimise(RHINE, overrides=changes)
    assert outcome.front.feasible.all()
    problem = optiprop.Evaluator(outcome.study).problem()
    objectives, constraints = problem.evaluate(problem.xu)  # a draught of 3.5 m is aground
    assert (np.isfinite([*objectives, *constraints]).all(), constraints[-1]) == (True, 1)


def test_the_highlights_are_what_they_are_called():
    outcome = optiprop.sweep(RHINE, front_only=True)
    designs, written = (
        {design["role"]: design for design in outcome.summary["highlights"]},
        outcome.summary["as_written"],
    )
    assert designs["most speed_m_s"]["speed_m_s"] == outcome.front.speed_m_s.max()
    assert designs["least delivered_power_kw"]["delivered_power_kw"] == outcome.front.delivered_power_kw.min()
    assert "depth_froude" in designs["most speed_m_s"]["binding"]
    better = designs["no worse than as written"]
    assert better["delivered_power_kw"] <= written["delivered_power_kw"]
    assert better["change_from_written"]["payload_t"] == approx(better["payload_t"] / written["payload_t"] - 1)
    assert better["payload_t"] > written["payload_t"]


def test_a_study_without_a_question_is_refused():
    with pytest.raises(optiprop.InputError, match="has no `objectives`"):
        optiprop.optimise(STUDIES / "michalski.yaml")


def test_a_narrow_feasible_region_gets_all_generations_and_a_caution():
    narrow = {"limits.rpm": {"min": 250, "max": 250.5}, "limits.payload_t": {"min": 2000, "max": 2100}}
    changes = narrow | {
        "objectives": {"minimise": ["delivered_power_kw"]},
        "search": {"sample": 2000, "population": 16},
    }
    by_default, long = (optiprop.optimise(RHINE, overrides=changes | more) for more in ({}, {"search.generations": 60}))
    pd.testing.assert_frame_equal(by_default.front, long.front, check_exact=True)
    assert "may have missed the best" in by_default.summary["cautions"][-1]


@pytest.mark.parametrize(("algorithm", "objectives"), [("ga", 1), ("nsga2", 2), ("nsga3", 4)])
def test_on_a_mostly_infeasible_study_one_seed_gives_one_front_and_warnings_stay_on(algorithm, objectives):
    changes = {
        "limits": {"brake_power_kw": {"max": 480}, "payload_t": {"min": 2200}, "speed_m_s": {"min": 3.85}},
        "objectives": {"minimise": ["brake_power_kw", "rpm", "squat_m", "depth_froude"][:objectives]},
        "search": {"algorithm": algorithm, "sample": 2000, "generations": 10, "population": 40},
    }
    first = optiprop.optimise(RHINE, overrides=changes)
    filters = list(warnings.filters)
    assert optiprop.sweep(RHINE, overrides=changes).table.feasible.mean() < 0.01
    for _ in range(3):
        assert optiprop.optimise(RHINE, overrides=changes).front.equals(first.front)
    assert warnings.filters == filters


def test_a_front_of_few_polished_designs_is_filled_and_stays_near_a_fine_grid():
    study = study_with_steps("passenger", 40)
    grid, found = (
        run.front[["delivered_power_kw", "speed_m_s"]].sort_values("speed_m_s")
        for run in (
            optiprop.sweep(study, front_only=True),
            optiprop.optimise(study, overrides={"search.sample": 1000, "search.generations": 5}),
        )
    )
    assert 300 <= len(found) <= 1000
    assert not dominated(found.to_numpy() * (1, -1)).any()
    least = np.exp(np.interp(found.speed_m_s, grid.speed_m_s, np.log(grid.delivered_power_kw), right=np.inf))
    assert (found.delivered_power_kw <= 1.01 * least).all()
