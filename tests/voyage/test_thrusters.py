"""Azimuth thrusters and controllable pitch, by hand and against scans of fixed pitches."""

import numpy as np
import pytest
from pytest import approx
from support import paths, rhine

import optiprop

SHIP = {
    "hull": {"class": "M8", "block_coefficient": 0.87, "tunnel_stern": True},
    "propeller": {"series": "Ka 4-70", "diameter": 1.6, "area_ratio": 0.8, "controllable_pitch": True},
    "engine": {"power": "500 kW", "rpm": 1800, "gear_ratio": 5.5},
    "operation": {"draught": 3.0, "return_draught": 1.6, "speed": "13 km/h"},
    "waterway": {"legs": [{"length": "60 km", "depth": 4.5, "current": "4 km/h"}, {"length": "40 km", "depth": 9}]},
}


def at_fixed_pitches(leg, **changes):
    """That leg's point for each fixed pitch. A tunnel that costs as much more stands in for the hub's loss."""
    point = paths(
        waterway={"depth": leg.depth_m},
        operation={"draught": leg.draught_m, "speed": f"{leg.speed_m_s!r} m/s"},
        propeller__controllable_pitch=False,
        hull__tunnel_loss=1.05 / 0.97 - 1,
        engine__match="design-point",
        limits__cavitation="off",
        variables={"propeller.pitch_ratio": {"min": 0.6, "max": 1.4, "steps": 4001}},
        objectives={"minimise": ["fuel_kg_h"]},
    )
    return optiprop.sweep(SHIP, overrides=point | paths(**changes)).table.query("feasible")


def test_each_leg_gets_the_pitch_of_least_fuel_that_the_engine_allows():
    design = optiprop.evaluate(SHIP)
    assert design.feasible
    assert "controllable_pitch" in design.warnings
    assert np.ptp(design.legs.pitch_ratio) > 0.02
    for leg in design.legs.itertuples():
        assert leg.fuel_kg_h == approx(at_fixed_pitches(leg).fuel_kg_h.min(), rel=2e-4)


def test_it_uses_the_power_that_a_fixed_pitch_strands():
    design = optiprop.evaluate(SHIP, paths(operation__power="1000 kW", limits__depth_froude="off"))
    assert design.feasible
    for leg in design.legs.itertuples():
        best = at_fixed_pitches(leg, operation__power="1000 kW", limits__depth_froude="off").speed_m_s.max()
        assert leg.speed_m_s == approx(best, rel=1e-3)


@pytest.mark.parametrize(
    "changes", [{}, {"engine.gear_ratio": "auto", "propeller.area_ratio": "auto"}, {"engine": {"rpm": 1800}}]
)
def test_a_timetable_is_kept_and_a_sweep_agrees(changes):
    timed = changes | {"operation.arrival_time": "17 h"}
    design = optiprop.evaluate(SHIP, timed)
    assert (design.feasible, design.time_h) == (True, approx(17))
    table = optiprop.sweep(SHIP, overrides=timed | {"variables": {"propeller.diameter": [1.4, 1.6]}}).table
    assert table.fuel_kg[1] == design.fuel_kg


def test_the_hub_costs_three_per_cent_and_some_pull_astern():
    fixed, turned = (
        rhine(propeller__pitch_ratio="auto", propeller__controllable_pitch=on, engine__power="500 kW")
        for on in (False, True)
    )
    assert turned.delivered_power_kw == approx(fixed.delivered_power_kw / 0.97, rel=1e-4)
    weaker = rhine(engine__power="500 kW", propeller__astern_thrust=f"{0.096 * 0.65 / 0.9:.12f} kN/kW")
    assert turned.stopping_distance_m == approx(weaker.stopping_distance_m)


def test_a_thruster_has_its_own_efficiency_pull_and_loading():
    design = rhine(propeller__mount="azimuth", engine__power="800 kW")
    assert design.brake_power_kw == approx(rhine().delivered_power_kw / 0.93)
    assert "azimuth" in design.warnings
    assert (
        design.stopping_distance_m
        == rhine(engine__power="800 kW", propeller__astern_thrust="0.113 kN/kW").stopping_distance_m
    )
    # 400 kW/m2 are 804 kW at 1.6 m.
    assert "thruster_loading" not in design.violations
    assert "thruster_loading" in rhine(propeller__mount="azimuth", engine__power="810 kW").violations


def test_thrusters_add_to_an_estimated_weight():
    shaft, azimuth = (
        rhine(propeller__mount=m, engine__power="500 kW", hull__lightship="estimate") for m in ("shaft", "azimuth")
    )
    assert azimuth.lightship_t - shaft.lightship_t == approx(2 * 1.5 * 1.6**3)
