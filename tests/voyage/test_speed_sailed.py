"""`speed_m_s` is the speed that the ship sails, whatever was asked for."""

import pytest
from pytest import approx
from support import QUICK_SEARCH, STUDIES, route

import optiprop

LOW_WATER = {
    "hull": {"length": 109.5, "beam": 11.4, "design_draught": 3.2, "block_coefficient": 0.88, "tunnel_stern": True},
    "propeller": {"series": "Ka 4-70", "diameter": 1.6},
    "engine": {"power": "750 kW", "rpm": 1800},
    "operation": {"speed": "25 km/h"},
    "waterway": {
        "gauge": {"file": str(STUDIES / "kaub_durations.csv"), "unit": "cm", "depth_at_zero": 1.12},
        "legs": [{"length": "575 km", "depth": 4.6, "current": "5 km/h", "follows_gauge": True}],
    },
}


def test_a_ship_that_cannot_make_the_speed_asked_for_reports_its_own_and_says_so():
    design = optiprop.evaluate(LOW_WATER)
    assert 3.6 * design.speed_m_s == approx(575 / design.time_h + 5)
    assert (design.speed_m_s < 5, design.operation_speed_m_s) == (True, approx(25 / 3.6))
    assert f"averages {3.6 * design.speed_m_s:.1f} km/h, and not the 25.0 km/h" in design.cautions[0]


def test_a_gauge_without_legs_reports_the_speed_of_its_depth_froude_number():
    design = optiprop.evaluate(LOW_WATER, {"waterway.legs": None})
    assert design.speed_m_s == approx(design.depth_froude * (9.81 * design.depth_m) ** 0.5)


def test_a_speed_limit_lowers_the_mean_by_the_time_that_it_holds():
    legs = [{"length": "24 km", "depth": 6}, {"length": "8 km", "depth": 6, "speed_limit": "8 km/h"}]
    design = route(waterway={"legs": legs}, operation={"speed": "12 km/h", "draught": 2.5})
    assert 3.6 * design.speed_m_s == approx(32 / (2 + 1))
    assert not any("averages" in caution for caution in design.cautions)


@pytest.mark.parametrize("run", [optiprop.sweep, optiprop.optimise])
def test_a_search_gains_no_speed_for_nothing_and_its_front_can_be_evaluated_again(run):
    question = {
        "variables": {"operation.speed": {"min": "10 km/h", "max": "25 km/h", "steps": 6}},
        "objectives": {"minimise": ["fuel_kg"], "maximise": ["speed_m_s"]},
    }
    front = run(LOW_WATER | question | QUICK_SEARCH).front
    assert front.speed_m_s.max() < 5
    for design in front.iloc[[0, -1]].itertuples():
        again = optiprop.evaluate(LOW_WATER, {"operation.speed": f"{design.operation_speed_m_s!r} m/s"})
        assert (again.speed_m_s, again.fuel_kg) == approx((design.speed_m_s, design.fuel_kg))
