"""The spread, against single evaluations at known quantiles."""

import tracemalloc

import pandas as pd
from pytest import approx
from support import RHINE, cli

import optiprop
from optiprop.advice import samples

FEW = {
    "variables": {"operation.speed": {"min": "10 km/h", "max": "17 km/h", "steps": 8}},
    "objectives.maximise": ["speed_m_s"],
}


def spread(inputs, **changes):
    return optiprop.sweep(
        RHINE, overrides=FEW | changes | {"uncertainty": {"defaults": False, "samples": 1024, "inputs": inputs}}
    )


def power(design, **changes):
    return optiprop.evaluate(RHINE, {"operation.speed": f"{design.speed_m_s} m/s"} | changes).delivered_power_kw


def test_the_band_and_the_feasible_share_of_one_input():
    front = spread({"waterway.depth": {"min": 4, "max": 6}}).front
    fastest = front.iloc[-1]
    assert (fastest.delivered_power_kw_p05, fastest.delivered_power_kw_p95) == approx(
        [power(fastest, **{"waterway.depth": h}) for h in (5.9, 4.1)], rel=0.01
    )
    assert front.feasible_share.iloc[0] == 1
    critical = (17 / 3.6 / 0.7) ** 2 / 9.81
    share = spread(
        {"waterway.depth": {"min": 4, "max": 6}}, limits={"cavitation": "off", "tip_speed": "off"}
    ).front.feasible_share.iloc[-1]
    assert share == approx((6 - critical) / 2, abs=0.003)


def test_a_spread_acts_around_each_designs_own_value():
    slowest = spread({"operation.speed": {"spread": "10 %"}}).front.iloc[0]
    assert (slowest.speed_m_s_p05, slowest.speed_m_s_p95) == approx((0.91 * 10 / 3.6, 1.09 * 10 / 3.6), rel=1e-3)


def test_a_propeller_left_to_auto_is_built_once():
    changes = {"propeller.area_ratio": "auto", "propeller.diameter": 1.3}
    front = spread({"models.viscous_factor": {"spread": 0.1}}, **changes).front
    assert front.query("0.45 < area_ratio < 0.9").feasible_share.tolist()[0] == approx(0.5, abs=0.01)


def test_what_matters_most_and_which_design_loses_least():
    outcome = spread(
        {
            "water.temperature": {"min": 14, "max": 16},
            "models.viscous_factor": {"spread": 0.3},
            "limits.depth_froude": {"min": 0.45, "max": 0.7},
        }
    )
    doubt, steadiest = outcome.summary["uncertainty"], outcome.summary["highlights"][-1]
    assert doubt["matters_most"] == "models.viscous_factor"
    assert doubt["influence"]["delivered_power_kw"]["models.viscous_factor"] > 0.95
    # 11 km/h is the fastest design below a depth Froude number of 0.45.
    assert (steadiest["speed_m_s"], steadiest["feasible_share"]) == (approx(11 / 3.6), 1)


def test_a_spread_too_large_to_keep_is_the_same(monkeypatch):
    inputs = {"operation.speed": {"spread": 0.1}, "waterway.depth": {"min": 3, "max": 6}, "propeller.blades": [3, 4]}
    kept = spread(inputs)
    monkeypatch.setattr(samples, "_MOST_KEPT", 0)
    monkeypatch.setattr(samples, "_ROWS_AT_ONCE", 3000)
    in_blocks = spread(inputs)
    pd.testing.assert_frame_equal(in_blocks.front, kept.front, check_exact=True)
    assert in_blocks.summary["uncertainty"] == kept.summary["uncertainty"]


def test_the_memory_of_a_spread_does_not_grow_with_designs_times_samples(monkeypatch):
    monkeypatch.setattr(samples, "_MOST_KEPT", 0)
    monkeypatch.setattr(samples, "_ROWS_AT_ONCE", 10_000)
    inputs = {"operation.speed": {"spread": 0.1}}
    spread(inputs)
    tracemalloc.start()
    try:
        front = spread(inputs, variables={"operation.speed": {"min": "8 km/h", "max": "14 km/h", "steps": 1000}}).front
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert len(front) == 1000
    assert peak < 8 * 1000 * 1024  # one float for each design and sample


def test_the_flag_takes_the_defaults_and_is_seeded(tmp_path):
    runs = [
        cli("sweep", RHINE, "--front-only", "--no-report", "--uncertainty", "--out", tmp_path / name) for name in "ab"
    ]
    assert "not a confidence interval" in runs[0].stdout
    assert "The hull's viscous resistance matters most" in runs[0].stdout
    assert (tmp_path / "a" / "front.csv").read_text() == (tmp_path / "b" / "front.csv").read_text()
