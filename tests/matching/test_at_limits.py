"""What `auto` and the speed plan find where a limit binds, against scans of stated values. Inputs are illustrative."""

import numpy as np
import pytest
from matching.test_brute_force import scan
from pytest import approx
from support import paths

import optiprop

LEGS = [
    {"length": "90 km", "depth": 5.5, "current": "3.8 km/h", "slope": "0.1 m/km"},
    {"length": "80 km", "depth": 4, "current": "5 km/h", "slope": "0.17 m/km"},
    {"length": "45 km", "depth": 4, "width": 50, "speed_limit": "10 km/h", "wait": "2 h"},
    {"length": "12 km", "depth": 3.2, "current": "2 km/h"},
]
HULL = {"length": 86, "beam": 9.5, "design_draught": 2.9, "block_coefficient": 0.86, "tunnel_stern": True}
PACE = {"min_speed": "5 km/h", "service_margin": "10 %"}


def trip(series, count, diameter, kilowatts, hours, **changes):
    study = {
        "hull": HULL,
        "propeller": {"series": series, "count": count, "diameter": diameter},
        "engine": {"power": f"{kilowatts} kW", "rpm": 1800, "hotel_load": "15 kW"},
        "operation": PACE | {"draught": 2.6, "return_draught": 1.6, "arrival_time": f"{hours} h"},
        "waterway": {"legs": LEGS},
    }
    return optiprop.load_study(study, paths(**changes))


@pytest.mark.parametrize(
    "study",
    [
        pytest.param(trip("Ka 3-65", 1, 1.35, 874, 42.8, limits__tip_speed="24 m/s"), id="tip speed holds a leg"),
        pytest.param(trip("B", 1, 1.21, 1158, 38.8, limits__cavitation="off"), id="so does its default"),
        pytest.param(trip("B", 1, 1.57, 1253, 39.9, limits__cavitation="off"), id="the widest blades"),
        pytest.param(trip("B", 1, 1.73, 822, 39), id="power holds the shallow legs"),
    ],
)
def test_auto_pitch_on_a_tight_timetable(study):
    design, table = optiprop.evaluate(study), scan(study, "propeller.pitch_ratio", 0.7, 1.4, 71)
    assert design.feasible
    assert design.fuel_kg <= 1.0005 * table.fuel_kg[table.feasible].min()


def test_a_bound_that_the_gear_can_keep_costs_no_pitch():
    limits = {"bollard_pull_n": {"min": 99373}, "cavitation": "burrill-2.5"}
    study = trip("B", 2, 1.435, 364, 59.8, propeller__blades=5, limits=limits)
    design, table = optiprop.evaluate(study), scan(study, "propeller.pitch_ratio", 0.5, 1.1, 31)
    assert design.feasible
    assert design.fuel_kg <= 1.001 * table.fuel_kg[table.feasible].min()


def test_wider_blades_do_part_of_the_pitchs_work_where_that_saves_power():
    study = {
        "hull": HULL,
        "propeller": {"diameter": 1.1},
        "operation": {"draught": 2.5, "speed": "14.7 km/h", "service_margin": "10 %"},
        "waterway": {"depth": 5.2},
        "limits": {"tip_speed": "25 m/s"},
    }
    design, table = optiprop.evaluate(study), scan(study, "propeller.pitch_ratio", 1.0, 1.4, 81)
    assert design.feasible
    assert design.brake_power_kw <= 1.001 * table.brake_power_kw[table.feasible].min()


def test_a_pull_that_peaks_between_the_pitches_probed_is_found():
    study = trip("B", 2, 1.383, 335, 46.7, engine__gear_ratio=5.94, limits__bollard_pull_n__min=89e3)
    assert scan(study, "propeller.pitch_ratio", 0.9, 1.1, 11).feasible.any()
    assert optiprop.evaluate(study).feasible


def test_a_gear_that_must_keep_the_tip_speed_is_the_nearest_that_does():
    study = trip("Ka 3-65", 2, 1.5, 480, 50, propeller__pitch_ratio=1.1, operation__power="500 kW")
    free = optiprop.evaluate(study)
    held = optiprop.evaluate(study, {"limits.tip_speed": f"{0.995 * free.tip_speed_m_s:.4f} m/s"})
    # The engine at its rated 30 revolutions a second turns the tips at the limit.
    assert held.gear_ratio == approx(30 * np.pi * 1.5 / (0.995 * free.tip_speed_m_s), rel=3e-3)


def test_a_plan_with_controllable_pitch_at_the_engines_top_speed():
    """No plan burns less than the legs' own best at a price of time, less what that price makes of the time left."""
    plant = {"propeller__blades": 3, "propeller__controllable_pitch": True, "propeller__pitch_ratio": 1.26}
    plant |= {"propeller__area_ratio": 0.371, "engine__rpm": 1200, "engine__gear_ratio": 4.84}
    study = trip("B", 2, 1.349, 225, 59.8, **plant, engine__match={"depth": 4.5, "draught": 2.6})
    plan, prices = optiprop.evaluate(study), np.linspace(0, 100, 1001)[:, None]
    bound = -59.8 * prices[:, 0]
    for sign, draught in (("", 2.6), ("-", 1.6)):
        for leg in LEGS:
            alone = {
                "waterway": {"legs": [leg | {key: sign + leg[key] for key in ("current", "slope") if key in leg}]},
                "operation": PACE | {"draught": draught, "speed": "10 km/h"},
            }
            table = scan(study, "operation.speed", "5 km/h", "17 km/h", 1201, **alone).query("feasible")
            bound += (table.fuel_kg.to_numpy() + prices * table.time_h.to_numpy()).min(axis=1)
    assert plan.feasible
    assert plan.fuel_kg == approx(bound.max(), rel=5e-4)


def test_a_plant_that_is_repaired_to_be_on_time_stays_on_time_with_its_speed_plan():
    """A larger propeller is faster here, so from the first diameter that is on time, all must be."""
    legs = [
        {"length": "90 km", "depth": 7, "current": "4 km/h"},
        {"length": "60 km", "depth": 4.5, "current": "5 km/h"},
    ]
    study = {
        "hull": {"length": 110, "beam": 11.4, "design_draught": 3.5, "block_coefficient": 0.87, "tunnel_stern": True},
        "propeller": {"series": "B", "blades": 5, "diameter": 1.6},
        "engine": {"power": "600 kW", "rpm": 1800, "gear_ratio": 4.04},
        "operation": {"draught": 2.8, "arrival_time": "12.8 h", "service_margin": "10 %"},
        "waterway": {"legs": legs},
    }
    feasible = optiprop.Evaluator(study).evaluate({"propeller.diameter": np.arange(1.41, 1.46, 5e-4)}).feasible
    assert feasible.is_monotonic_increasing
    assert 0 < feasible.sum() < len(feasible)
