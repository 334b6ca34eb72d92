"""Solvers at the edges: of the water, and of the formulas."""

import numpy as np
import pytest
from pytest import approx
from support import paths

import optiprop
from optiprop.numerics.roots import largest_allowed

BARGE = {
    "hull": {"length": 110, "beam": 11.4, "design_draught": 2.5, "block_coefficient": 0.85},
    "propeller": {"diameter": 1.4},
    "operation": {"power": "600 kW"},
}
WORKBOAT = BARGE | {
    "hull": {"length": 16, "beam": 8.2, "design_draught": 2, "block_coefficient": 0.55},
    "propeller": {"diameter": 1.3},
}


def evaluate(study, **changes):
    return optiprop.evaluate(study, paths(**changes))


def test_a_root_is_found_and_the_edge_of_a_domain_is_not_taken_for_one():
    edges = np.array([5.0, 1.5])
    found = largest_allowed(lambda x: np.where(x < edges, 4 - x * x, np.nan), 0.0, 10.0)
    np.testing.assert_allclose(found, [2.0, np.nan], rtol=1e-10)


def test_a_keel_in_the_bottom_is_aground_whatever_limits_are_off():
    """2.7 m less 2.5 m of draught and 0.333 m of squat."""
    design = evaluate(BARGE, operation__speed="3.5 m/s", waterway__depth=2.7, limits__clearance="off")
    assert (design.clearance_m, design.violations) == (approx(-0.133, abs=1e-3), ["aground"])
    solved = evaluate(BARGE, waterway__depth=2.7, limits__clearance="off")
    assert (solved.clearance_m, solved.speed_limited_by) == (approx(0, abs=1e-9), "clearance")


def test_a_clearance_that_is_short_at_rest_leaves_the_least_speed():
    design = evaluate(BARGE, waterway__depth=2.8)
    assert (design.violations, design.speed_m_s, design.speed_limited_by) == (
        ["clearance"],
        approx(1 / 3.6),
        "clearance",
    )


@pytest.mark.parametrize("limits", [{}, {"clearance": "off"}])
@pytest.mark.parametrize("seed", range(12))
def test_less_water_never_gives_more_speed(seed, limits):
    random = np.random.default_rng(seed)
    length, draught = random.uniform(40, 135), random.uniform(1, 3.5)
    hull = {"length": length, "beam": length / random.uniform(6, 12), "design_draught": draught}
    study = {
        "hull": hull | {"block_coefficient": random.uniform(0.6, 0.93)},
        "propeller": {
            "count": random.integers(1, 3),
            "diameter": 0.65 * draught,
            "pitch_ratio": 0.9,
            "area_ratio": 0.7,
        },
        "operation": {"power": f"{length * random.uniform(2, 15)} kW"},
        "limits": limits,
        "variables": {"waterway.depth": list(draught * np.geomspace(1.01, 30, 400))},
    }
    table = optiprop.sweep(study).table
    assert (table.speed_m_s >= (1 - 1e-9) * table.speed_m_s.cummax()).all()
    assert (table.clearance_m > -1e-9).all()


def test_a_broad_boat_uses_its_power_and_is_slower_for_its_beam():
    designs = [evaluate(WORKBOAT, hull__beam=beam) for beam in (6, 7.8, 8.2)]
    assert [(design.brake_power_kw, design.speed_limited_by) for design in designs] == [(approx(600), "power")] * 3
    assert 25 / 3.6 > designs[0].speed_m_s > designs[1].speed_m_s > designs[2].speed_m_s


@pytest.mark.parametrize("engine", [{}, {"power": "300 kW", "rpm": 1800}])
def test_where_the_formulas_end_there_is_no_speed_and_a_reason(engine):
    """As published, Holtrop's waves have no value above Fn 0.40 at L/B below 2."""
    design = evaluate(WORKBOAT, models__hull_limits=False, engine=engine)
    assert (design.speed_m_s, design.speed_limited_by, design.feasible) == (None, "not_computable", False)
    assert "give no value at a speed" in design.not_computable_because
    stated = evaluate(WORKBOAT, models__hull_limits=False, operation__speed="19 km/h")
    assert "behind `wave_resistance_n` has no value" in stated.not_computable_because


def test_deep_water_has_no_critical_speed():
    racer = evaluate(WORKBOAT, hull={"length": 16, "beam": 2.5, "design_draught": 0.6, "block_coefficient": 0.45})
    assert (racer.speed_limited_by, racer.speed_m_s) == ("end_of_method", approx((9.81 * 16) ** 0.5))


@pytest.mark.parametrize("block", [0.35, 0.48, 0.963])
def test_one_ship_has_one_verdict_by_displacement_or_by_block_coefficient(block):
    barge = {"propeller": {"diameter": 1.1, "count": 1}, "operation": {"speed": "8 km/h"}}
    hull = {"length": 38, "design_draught": 1.8, "beam": 5, "block_coefficient": block}
    mass = {"displacement": f"{999.1026 * block * 38 * 5 * 1.8} kg"}
    designs = [
        evaluate(barge, hull=hull | more) for more in ({}, mass | {"beam": None}, mass | {"block_coefficient": None})
    ]
    assert [(design.feasible, design.brake_power_kw) for design in designs] == [
        (True, approx(designs[0].brake_power_kw))
    ] * 3


def test_a_beam_that_follows_from_a_displacement_must_fit_the_channel():
    hull = BARGE["hull"] | {"beam": None, "displacement": "2664 t"}
    design = evaluate(BARGE, hull=hull, operation__speed="1 km/h", waterway={"depth": 8, "width": 11})
    assert design.violations == ["channel_width"]


def test_a_trial_ends_where_the_keel_touches():
    trial = evaluate(BARGE, engine={"power": "600 kW"}, limits__trial={"depth": 2.6})
    assert trial.violations == ["trial_speed"]
    there = evaluate(BARGE, operation__speed=f"{trial.trial_speed_m_s} m/s", waterway__depth=2.6)
    assert there.clearance_m == approx(0, abs=1e-9)
