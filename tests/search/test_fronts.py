"""What does not belong on a front: a solver's noise, and strays at its edges."""

import numpy as np
import pytest
from pytest import approx
from support import RHINE, STUDIES

import optiprop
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
