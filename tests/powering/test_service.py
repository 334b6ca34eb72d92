"""Slope, service margin and tow, against arithmetic by hand."""

import math

import numpy as np
import pytest
from pytest import approx
from support import RHINE, ROUTE, cli, paths, problems, rhine, route

import optiprop

CURVE = [{"j": j, "kt": 0.42 - 0.4 * j, "kq": 0.058 - 0.048 * j} for j in (0, 0.2, 0.4, 0.6, 0.8)]


def test_the_rhine_rules_example():
    """It prints 8.13 kN for 5,179 t at 0.16 m/km."""
    hull = {"length": 110, "beam": 22.8, "design_draught": 2.8, "displacement": "5179 t"}
    for slope in ("0.16 m/km", "16 cm/km", "0,16 ‰"):
        assert rhine(hull=hull, waterway__slope=slope, objectives={}).slope_resistance_n == approx(8130, abs=5)
    assert "needs a unit" in problems(RHINE, waterway__slope=0.16)


def test_the_margin_is_on_the_hull_alone():
    design = rhine(waterway__slope="0.3 m/km", operation__service_margin="20 %", operation__tow_force="10 kN")
    total = 1.2 * rhine().resistance_n + 3e-4 * 9810 * design.displacement_t + 1e4
    assert (design.resistance_n, 2 * design.thrust_n * (1 - design.thrust_deduction)) == approx((total, total))


def test_the_slope_turns_on_the_way_back_and_a_leg_may_have_its_own():
    voyage = route(waterway__slope="0.2 m/km", operation__round_trip=True, **{"waterway.legs[2].slope": 0})
    slopes = voyage.legs.slope_resistance_n / (9.81 * voyage.displacement_t)
    assert list(slopes) == approx([0.2, 0.2, 0, 0, -0.2, -0.2])
    table = optiprop.sweep(ROUTE, overrides={"variables": {"waterway.slope": ["0 m/km", "0.2 m/km"]}}).table
    assert list(table.fuel_kg) == [route().fuel_kg, route(waterway__slope="0.2 m/km").fuel_kg]


def test_a_trial_is_sailed_clean_free_and_level():
    changes = paths(limits__trial={"depth": 6}, engine__gear_ratio=4.5)
    burdened = route(**changes, waterway__slope="0.3 m/km", operation__service_margin=0.3, operation__tow_force="9 kN")
    assert burdened.trial_speed_m_s == route(**changes).trial_speed_m_s


@pytest.mark.parametrize(
    "propeller",
    [
        {},
        {"series": "Ka 4-70"},
        {"pitch_ratio": "auto", "area_ratio": "auto"},
        {"series": "measured", "open_water": CURVE},
    ],
)
def test_a_leg_that_needs_no_thrust_has_a_finite_result(propeller):
    changes = {f"propeller.{key}": value for key, value in propeller.items()} | {"operation.speed": "5 km/h"}
    design = optiprop.evaluate(RHINE, changes | {"waterway.slope": "-0.5 m/km"})
    assert (design.feasible, design.thrust_n, design.resistance_n < 0) == (True, 0, True)
    assert 0 <= design.brake_power_kw < 0.3 * optiprop.evaluate(RHINE, changes).brake_power_kw
    assert "no_thrust" in design.warnings


def test_power_has_no_jump_where_the_thrust_ends():
    speeds = {"operation.speed": {"min": "4 km/h", "max": "10 km/h", "steps": 3000}}
    table = optiprop.sweep(RHINE, overrides={"variables": speeds, "waterway.slope": "-0.4 m/km"}).table
    assert 0 < table.warnings.str.contains("no_thrust").mean() < 1
    assert 0 < np.diff(table.brake_power_kw).min() <= np.diff(table.brake_power_kw).max() < 0.1


def test_a_timetable_down_a_steep_river():
    changes = ("waterway.slope=0.6 m/km", "operation.round_trip=true", "operation.arrival_time=90 h")
    assert math.isfinite(optiprop.evaluate(ROUTE, dict(change.split("=") for change in changes)).fuel_kg)
    assert "Feasible" in cli("evaluate", ROUTE, *(f"--set={change}" for change in changes)).stdout
