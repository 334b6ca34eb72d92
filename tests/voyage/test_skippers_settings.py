"""Sailing by rpm, settings by leg and direction, idling, and the time at a charger."""

import numpy as np
import pytest
from pytest import approx
from support import paths, problems

import optiprop

LEGS = [
    {"name": "Rheingau", "length": "30 km", "depth": 3.6, "current": "-4 km/h", "slope": "-0.11 m/km"},
    {"name": "Gebirge", "length": "28 km", "depth": 3.6, "current": "-7 km/h", "slope": "-0.49 m/km"},
    {"name": "Lower", "length": "132 km", "depth": 4.5, "current": "-5.5 km/h", "slope": "-0.21 m/km"},
]
CANAL = [{"length": "40 km", "depth": 5, "current": "2 km/h"}, {"length": "20 km", "depth": 6}]
SHIP = {
    "hull": {"length": 109, "beam": 11.4, "design_draught": 3.5, "block_coefficient": 0.89, "tunnel_stern": True},
    "propeller": {"series": "Ka 4-70", "count": 1, "diameter": 1.75, "pitch_ratio": 1.1, "area_ratio": 0.9},
    "engine": {"power": "1250 kW", "rpm": 1600, "gear_ratio": 4.7},
    "operation": {"draught": 2.5, "speed": "12 km/h"},
    "waterway": {"legs": CANAL},
}


def evaluate(**changes):
    return optiprop.evaluate(SHIP, paths(**changes))


@pytest.mark.parametrize("seed", range(12))
def test_speed_to_rpm_and_back(seed):
    random = np.random.default_rng(seed)
    draught, speed = random.uniform(2.2, 3.4), random.uniform(2.4, 3.3)
    study = SHIP | {
        "propeller": {"series": str(random.choice(["B", "Ka 4-70"])), "diameter": random.uniform(1.3, 1.5)},
        "engine": {"power": f"{random.integers(500, 900)} kW", "rpm": 1800},
        "operation": {"draught": draught, "speed": f"{speed:.12f} m/s", "service_margin": random.uniform(0, 0.2)},
        "waterway": {"depth": draught * random.uniform(1.6, 3), "width": random.uniform(80, 200)},
    }
    there = optiprop.evaluate(study)
    back = optiprop.evaluate(study, {"operation.engine_rpm": there.engine_rpm})
    assert (back.speed_m_s, back.brake_power_kw) == approx((speed, there.brake_power_kw), rel=1e-3)


def test_each_leg_and_direction_is_sailed_by_its_own_setting():
    legs = [CANAL[0], CANAL[1] | {"set_speed": "9 km/h"}, CANAL[1] | {"set_power": "200 kW"}]
    found = evaluate(waterway__legs=legs, operation__engine_rpm=1300, operation__return_power="150 kW").legs
    assert found.engine_rpm[0] == approx(1300)
    assert list(found.speed_m_s[[1, 4]]) == approx([2.5, 2.5])
    assert list(found.brake_power_kw[[2, 3, 5]]) == approx([200, 200, 150])
    assert found.ground_speed_m_s[5] == approx(found.speed_m_s[5] + 2 / 3.6)


def test_a_plan_keeps_a_legs_own_setting_and_is_on_time():
    voyage = evaluate(waterway__legs=[CANAL[0], CANAL[1] | {"set_engine_rpm": 900}], operation__arrival_time="6 h")
    assert (voyage.legs.engine_rpm[1], voyage.time_h) == approx((900, 6))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"operation__engine_rpm": 400}, "below the engine's idle speed of 560 rpm"),
        ({"operation__engine_rpm": 1700}, "above the rated 1600 rpm"),
        ({"operation__engine_rpm": 1200, "propeller__controllable_pitch": True}, "controllable pitch"),
        ({"operation__return_speed": "9 km/h", "waterway": {"depth": 5}}, "needs a route"),
    ],
)
def test_a_setting_that_cannot_be_sailed_is_refused(changes, words):
    assert words in problems(SHIP, **changes)


@pytest.mark.parametrize("hours", [14, 20])
def test_a_plan_downstream_stays_above_idle(hours):
    changes = {"waterway__legs": LEGS, "operation__arrival_time": f"{hours} h"}
    voyage = evaluate(**changes)
    assert voyage.legs.engine_rpm.min() == approx(0.35 * 1600)
    assert "below_idle" not in voyage.warnings
    assert voyage.time_h <= hours * (1 + 1e-9)
    assert evaluate(**changes, engine__idle_rpm=0).legs.engine_rpm.min() < 500


def test_a_stated_speed_below_idle_is_flagged_and_too_slow_to_steer():
    design = evaluate(operation__speed="4 km/h")
    assert design.engine_rpm == approx(560)
    assert "below_idle" in design.warnings
    assert "too little to steer" in " ".join(design.cautions)


def test_the_engines_idle_through_a_wait():
    """The map says 4 kg/h at idle with next to no load."""
    rows = [{"rpm": 560, "power": "0.1 kW", "fuel": "4 kg/h"}, {"rpm": 1600, "power": "1250 kW", "sfc": "200 g/kWh"}]
    waiting = [CANAL[0] | {"wait": "2 h"}, CANAL[1]]
    without, with_wait = (evaluate(engine__fuel_map=rows, waterway__legs=legs).fuel_kg for legs in (CANAL, waiting))
    assert with_wait - without == approx(8, rel=0.01)
    assert evaluate(waterway__legs=waiting).fuel_kg > evaluate().fuel_kg
    assert evaluate(waterway__legs=waiting, engine__idle_rpm=0).fuel_kg == approx(evaluate().fuel_kg)


BATTERY = {"engine__drive": "battery", "waterway__legs": [CANAL[0] | {"charge": True}, CANAL[1]]}


def test_charging_takes_the_energy_over_the_power():
    instant, timed = evaluate(**BATTERY), evaluate(**BATTERY, engine__battery__charging_power="500 kW")
    hours = instant.legs.energy_kwh[0] / 500
    assert (timed.charging_time_h, timed.time_h) == approx((hours, instant.time_h + hours))


def test_a_plan_with_charging_against_a_scan_of_both_speeds():
    changes = paths(**BATTERY, engine__battery__charging_power="500 kW")
    plan = optiprop.evaluate(SHIP, changes | {"operation.arrival_time": "8.5 h"})
    speeds = np.linspace(2, 3.6, 401)
    grid = {"waterway.legs[0].set_speed": speeds[:, None], "waterway.legs[1].set_speed": speeds}
    table = optiprop.Evaluator(SHIP, changes).evaluate(grid, ["time_h", "energy_kwh"])
    least = table.energy_kwh[table.time_h <= 8.5].min()
    assert plan.time_h == approx(8.5)
    assert least * 0.998 < plan.energy_kwh <= least * (1 + 1e-5)


def test_an_early_plan_is_compared_with_voyages_that_arrive_as_early():
    early, earlier = (evaluate(operation__arrival_time=f"{hours} h") for hours in (40, 80))
    assert early.time_h == approx(earlier.time_h)
    assert early.saving_over_constant_speed == approx(earlier.saving_over_constant_speed, abs=1e-6)
