"""Sweeps and their fronts, against pairwise comparison and single evaluations."""

import multiprocessing
from concurrent.futures import ThreadPoolExecutor

import moocore
import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support import QUICK_SEARCH, RHINE, ROUTE, STUDIES, dominated

import optiprop
from benchmarks import numpy_baseline
from benchmarks.workloads import study_with_steps
from optiprop.search.front import knee, nondominated, thinned

MIXED = {
    "propeller.diameter": {"min": 1.2, "max": 2.0, "steps": 5},
    "propeller.series": ["B", "Ka 3-65"],
    "propeller.count": {"min": 1, "max": 2},
    "propeller.area_ratio": [0.5, 0.8],
    "waterway.depth": {"min": 2.5, "max": 6, "steps": 4},
    "water.temperature": [5, 25],
    "operation.speed": {"min": "9 km/h", "max": "17 km/h", "steps": 3},
}


def minimised(outcome, table):
    return np.column_stack([objective.sign * table[objective.result] for objective in outcome.study.objectives])


@pytest.mark.parametrize(
    "objectives",
    [
        {"minimise": ["delivered_power_kw"], "maximise": ["speed_m_s", "payload_t"]},
        {"minimise": ["delivered_power_kw", "rpm"], "maximise": ["open_water_efficiency", "speed_m_s"]},
        {"maximise": ["speed_m_s", "payload_t"]},
        {"maximise": ["hull_efficiency"]},
    ],
)
def test_the_front_is_exact(objectives):
    outcome = optiprop.sweep(study_with_steps("rhine", 7), overrides={"objectives": objectives}, chunk_size=100)
    feasible = minimised(outcome, outcome.table[outcome.table.feasible])
    assert sorted(map(tuple, minimised(outcome, outcome.front))) == sorted(
        set(map(tuple, feasible[~dominated(feasible)]))
    )
    assert (outcome.summary["designs"], outcome.summary["feasible_designs"]) == (7**4, len(feasible))


def test_the_front_against_the_independent_numpy_version():
    front = optiprop.sweep(study_with_steps("rhine", 20), front_only=True).front
    assert list(front.delivered_power_kw) == approx(
        sorted(numpy_baseline.rhine_sweep(20, broadcast=True)[:, 0]), rel=1e-9
    )


@pytest.mark.parametrize(
    ("file", "changes"),
    [
        (RHINE, {"variables": MIXED}),
        (
            RHINE,
            {
                "variables": dict(list(MIXED.items())[:2]),
                "propeller.pitch_ratio": "auto",
                "propeller.area_ratio": "auto",
            },
        ),
        (RHINE, {"variables": MIXED, "operation.power": "500 kW"}),
        (
            ROUTE,
            {
                "variables": {"propeller.diameter": [1.3, 1.5, 1.7], "operation.arrival_time": ["38 h", "50 h"]},
                "operation": {"draught": 2.2, "arrival_time": "40 h"},
            },
        ),
        (STUDIES / "kaub.yaml", {"variables.propeller.diameter.steps": 4, "variables.propeller.pitch_ratio.steps": 3}),
    ],
)
def test_threads_and_chunks_change_nothing_and_a_point_a_sweep_and_a_search_agree(file, changes):
    study = optiprop.load_study(file, changes | QUICK_SEARCH)
    whole, pieces = optiprop.sweep(study, threads=1), optiprop.sweep(study, threads=3, chunk_size=5)
    pd.testing.assert_frame_equal(whole.table, pieces.table, check_exact=True)
    pd.testing.assert_frame_equal(
        whole.front, optiprop.sweep(study, front_only=True, chunk_size=2).front, check_exact=True
    )
    for table in (whole.table, optiprop.optimise(study).front):
        for _, row in table.sample(min(6, len(table)), random_state=1).iterrows():
            values = {
                v.name: row[v.column] if v.is_choice else f"{row[v.column]!r} {v.entry.kind.column_unit}"
                for v in study.variables
            }
            design = optiprop.evaluate(study, values | {"variables": {}})
            numbers = [name for name in table if name in design and isinstance(row[name], float)]
            np.testing.assert_allclose(design[numbers].astype(float), row[numbers].astype(float), rtol=1e-12)
            assert ("; ".join(design.violations), "; ".join(design.warnings)) == (row.violations, row.warnings)


def test_objectives_that_no_variable_moves():
    assert len(optiprop.sweep(RHINE, overrides={"variables": {"engine.sfc": ["200 g/kWh", "210 g/kWh"]}}).front) == 1


def test_a_design_that_cannot_be_computed_is_a_flagged_row_and_not_on_the_front():
    outcome = optiprop.sweep(RHINE, overrides={"variables": MIXED})
    blank = outcome.table[outcome.table.delivered_power_kw.isna()]
    assert len(blank) > 0
    assert blank.violations.str.contains("not_computable").all()
    assert outcome.front.feasible.all()
    assert outcome.front.delivered_power_kw.notna().all()


@pytest.mark.parametrize("kind", ["parquet", "csv"])
def test_the_table_on_disk_is_the_table_in_memory(tmp_path, kind):
    study = optiprop.load_study(RHINE, {"variables": MIXED})
    stored = optiprop.sweep(study, tmp_path, format=kind, report=False, chunk_size=50)
    pd.testing.assert_frame_equal(stored.table, optiprop.sweep(study).table, check_dtype=False, check_exact=True)
    assert sorted(file.name for file in tmp_path.iterdir()) == ["front.csv", "summary.json", f"sweep.{kind}"]


@pytest.mark.parametrize("run", [optiprop.sweep, optiprop.optimise])
def test_with_no_feasible_design_the_nearest_is_named(run):
    with pytest.raises(optiprop.NoFeasibleDesignError, match="violates clearance") as caught:
        run(RHINE, overrides={"waterway.depth": 2.0} | QUICK_SEARCH)
    assert caught.value.outcome.front.empty
    assert caught.value.nearest["draught_m"] == approx(1.8, abs=0.01)


@pytest.mark.parametrize("dimensions", [2, 3, 4])
def test_the_prefilter_keeps_the_exact_front(dimensions):
    points = np.random.default_rng(dimensions).integers(0, 300, (60_000, dimensions)).astype(float)
    points[:, 0] = np.maximum(points[:, 0], 500 - points[:, 1:].sum(axis=1))
    expected = np.unique(points[moocore.is_nondominated(points)], axis=0)
    rows = nondominated(np.vstack([points, points[:9], np.full((1, dimensions), np.nan)]))
    assert sorted(map(tuple, points[rows])) == list(map(tuple, expected))


def test_the_knee_and_thinning_on_a_quarter_circle():
    angle = np.linspace(0, np.pi / 2, 1001)
    front = np.column_stack([100 * (1 - np.cos(angle)), 1 - np.sin(angle)])
    kept = thinned(front, 50)
    assert (knee(front), kept[0], kept[-1]) == (500, 0, 1000)
    assert 40 <= len(kept) <= 50


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_the_api_from_threads_and_from_pools():
    study = study_with_steps("rhine", 25)
    expected = optiprop.sweep(study, front_only=True).front
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda _: optiprop.sweep(study, front_only=True), range(4)))
    for start in set(multiprocessing.get_all_start_methods()) & {"fork", "spawn"}:
        with multiprocessing.get_context(start).Pool(2) as pool:
            jobs = [pool.apply_async(optiprop.sweep, (study,), {"front_only": True}) for _ in range(2)]
            found += [job.get(120) for job in jobs]
            with pytest.raises(optiprop.InputError, match="cannot be read"):
                pool.apply_async(optiprop.evaluate, ("nowhere.yaml",)).get(120)
    for outcome in found:
        pd.testing.assert_frame_equal(outcome.front, expected)
