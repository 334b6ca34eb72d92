"""The fast solvers on seeded random studies, against dense scans of designs that leave nothing to a solver."""

import numpy as np
import pytest
from pytest import approx

import optiprop
from benchmarks import made_up

pytestmark = pytest.mark.filterwarnings("ignore::optiprop.OptipropWarning")


def ship(random):
    return {
        "hull": {
            "length": random.uniform(80, 135),
            "beam": random.uniform(9.5, 11.4),
            "design_draught": 3.2,
            "block_coefficient": random.uniform(0.78, 0.88),
        },
        "propeller": {"series": str(random.choice(["B", "Ka 4-70"])), "diameter": random.uniform(1.4, 1.8)},
        "engine": {"power": f"{random.uniform(400, 800):.0f} kW", "rpm": 1800, "hotel_load": "20 kW"},
        "operation": {"draught": random.uniform(2.4, 3.2)},
    }


def scan(study, name, low, high, steps, **changes):
    overrides = changes | {"variables": {name: {"min": low, "max": high, "steps": steps}}}
    try:
        return optiprop.sweep(study, overrides=overrides).table
    except optiprop.NoFeasibleDesignError as error:
        return error.outcome.table


@pytest.mark.parametrize("seed", range(12))
def test_auto_pitch_burns_no_more_than_the_best_of_a_scan(seed, tmp_path):
    random = np.random.default_rng(seed)
    study, legs = ship(random), made_up.legs(4, 6e4)
    rule, waterway = (
        ({"speed": f"{random.uniform(2.8, 4.4):.4f} m/s"}, {"depth": random.uniform(4.5, 8)}),
        ({"arrival_time": f"{random.uniform(5.5, 9):.2f} h"}, {"legs": legs}),
        (
            {"speed": f"{random.uniform(2.8, 3.4):.4f} m/s"},
            {"legs": legs, "gauge": {"file": made_up.write_levels(tmp_path / "levels.csv", 2), "depth_at_zero": 1.5}},
        ),
    )[seed % 3]
    study |= {"operation": study["operation"] | rule, "waterway": waterway}
    study["limits"] = {"fuel_kg_h": {"max": 1e6}}  # to have it in the table
    design = optiprop.evaluate(study)
    table = scan(study, "propeller.pitch_ratio", 0.6, 1.4, 161)
    assert design.feasible == table.feasible.any()
    fuel = "fuel_kg" if "legs" in waterway else "fuel_kg_h"
    assert design[fuel] <= 1.001 * table[fuel][table.feasible].min()


@pytest.mark.parametrize("seed", range(8))
def test_a_plan_against_every_way_to_share_the_time_between_two_legs(seed):
    random = np.random.default_rng(seed)
    study = ship(random)
    study["propeller"] |= {"pitch_ratio": 1.0, "area_ratio": 0.7}
    study["engine"] |= {"power": "900 kW", "gear_ratio": 4.5, "idle_rpm": 0}
    study["limits"] = {"cavitation": "off"}
    legs = [
        {"length": f"{km} km", "depth": random.uniform(4.2, 9), "current": f"{random.uniform(-0.5, 0.8):.4f} m/s"}
        for km in (30, 50)
    ]
    budget = 8e4 / random.uniform(2.4, 3.0)
    first, second = (
        scan(
            study,
            "operation.speed",
            "1.5 m/s",
            "4.5 m/s",
            3001,
            waterway={"legs": [leg]},
            **{"operation.speed": "3 m/s"},
        )
        for leg in legs
    )
    rest = budget / 3600 - first.time_h
    fuel = first.fuel_kg + np.interp(rest, second.time_h[::-1], second.fuel_kg[::-1], left=np.inf)
    best = int(np.nanargmin(fuel))
    plan = optiprop.evaluate(study, {"waterway": {"legs": legs}, "operation.arrival_time": f"{budget:.4f} s"})
    assert plan.fuel_kg == approx(fuel[best], rel=1e-5)
    # The optimum is flat, so one leg is found less surely than the voyage; docs/reference/voyages.md says how surely.
    assert plan.legs.speed_m_s[0] == approx(first.speed_m_s[best], rel=3e-3)


@pytest.mark.parametrize("seed", range(6))
def test_the_speed_at_a_power_lies_on_the_curve_of_stated_speeds(seed):
    random = np.random.default_rng(seed)
    study = ship(random) | {"waterway": {"depth": random.uniform(5, 9)}, "engine": {}}
    study["propeller"] |= {"pitch_ratio": 1.0, "area_ratio": 0.7}
    curve, power = (
        scan(study, "operation.speed", "1.5 m/s", "4.8 m/s", 2001, **{"operation.speed": "3 m/s"}),
        random.integers(150, 350),
    )
    design = optiprop.evaluate(study, {"operation.power": f"{power} kW"})
    assert design.speed_m_s == approx(np.interp(power, curve.brake_power_kw, curve.speed_m_s), rel=1e-5)


def test_of_the_two_sides_of_a_band_of_cavitating_pitches_the_thriftier_is_taken():
    study = {
        "hull": {"length": 110, "beam": 9.5, "design_draught": 3, "block_coefficient": 0.86, "tunnel_stern": True},
        "propeller": {"series": "B", "count": 1, "diameter": 1.54},
        "engine": {"power": "956 kW", "rpm": 1800},
        "operation": {"draught": 2.5, "arrival_time": "14.2 h"},
        "waterway": {
            "legs": [
                {"length": "100 km", "depth": 5.6, "current": "4 km/h"},
                {"length": "50 km", "depth": 4, "width": 60, "speed_limit": "11 km/h"},
            ]
        },
    }
    design, table = optiprop.evaluate(study), scan(study, "propeller.pitch_ratio", 0.5, 1.4, 181)
    assert table.feasible.astype(int).diff().abs().sum() >= 2
    assert design.fuel_kg <= 1.001 * table.fuel_kg[table.feasible].min()
    assert any("Another pitch was chosen" in caution for caution in design.cautions)


HEAVY = {
    "hull": {"length": 110, "beam": 11.4, "design_draught": 3.5, "block_coefficient": 0.87},
    "propeller": {"count": 1, "diameter": 1.35},
    "operation": {"draught": 2.8, "speed": "14 km/h"},
    "waterway": {"depth": 5},
    "variables": {
        "propeller.diameter": {"min": 1.2, "max": 1.8, "steps": 13},
        "operation.speed": {"min": "11 km/h", "max": "16 km/h", "steps": 11},
    },
}


@pytest.mark.parametrize("series", ["B", "Ka 4-70", "Ka 5-75"])
@pytest.mark.parametrize("criterion", ["keller", "burrill-tug", "burrill-2.5"])
def test_auto_pitch_where_the_blade_area_nears_the_end_of_the_series(series, criterion):
    changes = {"propeller.series": series, "limits.cavitation": criterion}
    pitches = {"min": 0.5, "max": 1.4, "steps": 181}
    found = optiprop.sweep(HEAVY, overrides=changes).table
    table = optiprop.sweep(HEAVY, overrides=changes | {"variables.propeller.pitch_ratio": pitches}).table
    least = table.brake_power_kw.where(table.feasible, np.inf).to_numpy().reshape(-1, 181).min(axis=1)
    assert found.feasible[np.isfinite(least)].all()
    assert (found.brake_power_kw <= 1.001 * least).all()


def test_of_two_ways_to_keep_a_bound_the_nearer_is_taken():
    study = HEAVY | {"propeller": {"diameter": 1.45}, "engine": {"power": "700 kW", "rpm": 1800}, "variables": {}}
    study |= {"operation": {"draught": 2.8, "speed": "9 km/h"}}
    free = optiprop.evaluate(study)
    bound = optiprop.evaluate(study, {"limits.engine_torque.min": 1.045 * free.engine_torque})
    # At one power and rpm of the propeller, the engine's torque goes inversely with the gear.
    assert (bound.pitch_ratio, bound.gear_ratio) == approx((free.pitch_ratio, free.gear_ratio / 1.045), rel=1e-4)


@pytest.mark.parametrize("seed", range(6))
def test_a_timetable_is_kept_if_any_pitch_of_a_scan_keeps_it(seed):
    study = ship(np.random.default_rng(seed)) | {"waterway": {"legs": made_up.legs(4, 6e4)}}
    study["engine"]["power"] = "250 kW"
    study["operation"] |= {"arrival_time": "1 h"}
    # A ship that is late sails flat out, so these are the least times.
    least = scan(study, "propeller.pitch_ratio", 0.6, 1.4, 81, **{"limits.time_h.max": 1e3}).time_h.min()
    table = optiprop.Evaluator(study).evaluate({"operation.arrival_time": [f"{least * k} h" for k in (0.95, 1.0005)]})
    assert list(table.feasible) == [False, True]


WEAK = {
    "hull": {"class": "M8", "block_coefficient": 0.87, "tunnel_stern": True},
    "propeller": {"series": "B", "diameter": 1.5},
    "engine": {"power": "300 kW", "rpm": 1800},
    "operation": {"draught": 2.6, "return_draught": 2, "service_margin": "10 %", "arrival_time": "38.517 h"},
    "waterway": {
        "legs": [
            {"length": "130 km", "depth": 4.2, "current": "5 km/h", "slope": "0.16 m/km"},
            {"length": "30 km", "depth": 8, "current": "3 km/h"},
            {"length": "40 km", "depth": 4, "width": 55, "speed_limit": "10 km/h", "wait": "90 min"},
        ]
    },
}


def test_a_ship_that_its_tip_speed_makes_late_burns_less_with_each_minute_more():
    evaluator = optiprop.Evaluator(WEAK, {"limits.tip_speed": "24 m/s"})
    table = evaluator.evaluate({"operation.arrival_time": [38.3, 38.4, 38.46, 38.49, 38.507, 38.517, 38.52, 38.79]})
    assert table.feasible.all()
    assert (np.diff(table.fuel_kg) < 0).all()


@pytest.mark.parametrize("most_load", [0.94, 0.95, 0.97])
def test_a_narrow_window_of_gears_between_the_timetable_and_a_bound_is_found(most_load):
    changes = {"propeller.series": "Ka 4-70", "limits.engine_load.max": most_load}
    gears = {"engine.gear_ratio": np.linspace(6.1, 6.4, 301)[:, None], "propeller.pitch_ratio": 1.109}
    times = np.arange(35.9, 36.5, 0.02)
    evaluator = optiprop.Evaluator(WEAK, changes)
    scanned = evaluator.evaluate(gears | {"operation.arrival_time": times}).feasible.to_numpy().reshape(301, -1).any(0)
    assert 0 < scanned.sum() < len(times)
    assert evaluator.evaluate({"operation.arrival_time": times}).feasible[scanned].all()
