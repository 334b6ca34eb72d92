"""What does not belong on a front: a solver's noise, and strays at its edges."""

import numpy as np
import pytest
from pytest import approx
from support import RHINE, STUDIES

import optiprop
from optiprop.search.archive import numbers_at
from optiprop.search.designs import score
from optiprop.search.front import as_compared


def test_rounding_keeps_round_numbers_and_drops_noise():
    noisy = np.array([20 - 4e-15, 600 * (1 + 1e-11), -0.3, 0, np.inf, np.nan])
    np.testing.assert_equal(as_compared(noisy), [20, 600, as_compared(-0.3 * (1 + 1e-12)), 0, np.inf, np.nan])
    assert as_compared(1 + 1e-7) > 1


def test_a_timetable_has_one_design_for_each_time():
    front = optiprop.sweep(STUDIES / "waal.yaml", front_only=True).front
    assert sorted(front.time_h) == approx(range(12, 21))


@pytest.mark.parametrize("chunk_size", [None, 7])
def test_a_stated_power_has_one_design_for_each_power(chunk_size):
    variables = {
        "propeller.diameter": {"min": 1.4, "max": 1.9, "steps": 6},
        "propeller.pitch_ratio": {"min": 0.7, "max": 1.2, "steps": 6},
        "operation.power": [f"{kw} PS" for kw in (300, 400, 500, 600, 700)],
    }
    question = {
        "operation.power": "300 kW",
        "variables": variables,
        "objectives": {"minimise": "brake_power_kw", "maximise": "speed_m_s"},
    }
    outcome = optiprop.sweep(RHINE, overrides=question, chunk_size=chunk_size)
    assert list(outcome.front.speed_m_s) == list(outcome.table.groupby("operation_power_kw").speed_m_s.max())


def test_no_stray_survives_at_an_edge():
    front = optiprop.optimise(RHINE).front
    for design in (front.loc[front[name].idxmax()] for name in ("delivered_power_kw", "speed_m_s", "payload_t")):
        grid = {
            "propeller.diameter": {"min": 1.2, "max": 2, "steps": 81},
            "propeller.pitch_ratio": {"min": 0.6, "max": 1.4, "steps": 81},
        }
        there = {"operation": {"speed": f"{design.speed_m_s} m/s", "draught": design.draught_m}, "variables": grid}
        best = optiprop.sweep(RHINE, overrides=there).table.query("feasible").delivered_power_kw.min()
        assert design.delivered_power_kw < 1.002 * best


def _timetable(powers):
    question = {
        "variables": {"engine.power": powers, "operation.arrival_time": {"min": "8 h", "max": "14 h"}},
        "objectives": {"minimise": ["cost_eur", "time_h"]},
        "search": {"sample": 300, "generations": 2, "population": 20},
    }
    return optiprop.load_study(
        {
            "hull": {"length": 110, "beam": 11.4, "design_draught": 3.5, "block_coefficient": 0.87},
            "propeller": {"series": "Ka 4-70", "diameter": 1.6},
            "engine": {"power": "300 kW", "rpm": 1800},
            "operation": {"draught": 3.0, "arrival_time": "10 h"},
            "waterway": {"legs": [{"length": "60 km", "depth": 6}, {"length": "60 km", "depth": 8}]},
            "costs": {"time_price": "0 EUR/h", "engine_price": "3000 EUR/kW"},
        }
        | question
    )


def test_leaving_out_late_repairs_changes_no_feasible_design():
    study = _timetable({"min": "150 kW", "max": "500 kW"})
    numbers = numbers_at(study, np.random.default_rng(1).random((600, 2)))
    (quick, quick_excess), (full, excess) = (score(study, numbers, 1, repairs) for repairs in (False, True))
    assert 0 < (quick_excess == 0).sum() < (excess == 0).sum()
    np.testing.assert_array_equal(quick[quick_excess == 0], full[quick_excess == 0])


def test_a_search_reaches_the_designs_that_only_a_repair_makes_punctual():
    """Expected: a fine grid, in which every plant is repaired."""
    study = _timetable(["180 kW", "240 kW", "320 kW"])
    grid = optiprop.sweep(study, overrides={"variables.operation.arrival_time.steps": 200}, front_only=True).front
    found, names = optiprop.optimise(study).front, ["cost_eur", "time_h"]
    lags = (found[names].to_numpy() - grid[names].to_numpy()[:, None]) / np.ptp(grid[names].to_numpy(), axis=0)
    assert lags.max(axis=2).min(axis=1).max() < 0.01
