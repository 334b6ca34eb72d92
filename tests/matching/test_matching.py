"""The plant at its design point, against voyages at full power and arithmetic by hand."""

import math

import numpy as np
import pytest
from pytest import approx
from support import STUDIES, cli, paths

import optiprop
from optiprop import models

TANKER = {
    "hull": {"length": 110, "beam": 11.45, "design_draught": 3.5, "block_coefficient": 0.88, "tunnel_stern": True},
    "propeller": {"series": "Ka 4-70", "count": 1, "diameter": 1.75},
    "engine": {"power": "1300 kW", "rpm": 1600},
    "operation": {"draught": 2.8, "speed": "14 km/h"},
    "waterway": {"depth": 5},
}
GEARED = TANKER | {
    "hull": {"length": 86, "beam": 9.5, "design_draught": 2.9, "block_coefficient": 0.86},
    "propeller": {"count": 1, "diameter": 1.7},
    "engine": {"power": "746 kW", "rpm": 1600, "gear_ratio": 4.5},
    "operation": {"draught": 2.5, "speed": "11 km/h"},
}


def evaluate(study, **changes):
    return optiprop.evaluate(study, paths(**changes))


def built(design):
    return paths(
        propeller__pitch_ratio=design.pitch_ratio,
        propeller__area_ratio=design.area_ratio,
        engine__gear_ratio=design.gear_ratio,
    )


@pytest.mark.parametrize("margin", [0, 0.03])
@pytest.mark.parametrize(
    ("study", "changes"),
    [(TANKER, {}), (GEARED, {}), (GEARED, paths(propeller__series="Ka 4-70", engine__gear_ratio=3.5))],
)
def test_the_propeller_absorbs_rated_power_at_rated_speed_less_the_margin(study, changes, margin):
    design = evaluate(study, **changes, engine__match={"rpm_margin": margin})
    rated = float(study["engine"]["power"].split()[0])
    full = evaluate(study, **changes | built(design), operation__power=f"{rated} kW", engine__torque_limit=2)
    assert (full.brake_power_kw, full.engine_rpm) == approx((rated, 1600 * (1 - margin)), rel=1e-4)
    assert design.feasible
    assert full.required_area_ratio <= design.area_ratio == approx(max(full.required_area_ratio, 0.7), rel=5e-4)
    within_envelope = evaluate(study, **changes | built(design), operation__power=f"{rated} kW")
    assert design.top_speed_m_s == approx(within_envelope.speed_m_s)
    assert design.usable_power_share == approx(within_envelope.engine_load, abs=0.005)


def test_the_plant_follows_the_engine_and_not_the_cruising_speed():
    usual, slow, weak = (
        evaluate(TANKER),
        evaluate(TANKER, operation__speed="9 km/h"),
        evaluate(TANKER, engine__power="650 kW"),
    )
    assert slow.bollard_pull_n == approx(usual.bollard_pull_n, rel=0.005)
    assert weak.bollard_pull_n / usual.bollard_pull_n == approx(0.5 ** (2 / 3), rel=0.02)
    former = evaluate(TANKER, engine__match="voyage")
    assert former.engine_rpm == approx(1600)


def test_at_the_limit_on_the_depth_froude_number_the_power_is_absorbed_at_that_speed():
    design = evaluate(TANKER, limits__depth_froude=0.5, operation__speed="10 km/h", hull__tunnel_loss=0)
    there = evaluate(TANKER, **built(design), operation__speed=f"{0.5 * math.sqrt(9.81 * 5)} m/s")
    n = 1.03 * 1600 / 60 / design.gear_ratio
    advance = there.speed_m_s * (1 - there.wake_fraction) / (n * 1.75)
    torque = models.open_water(advance, design.pitch_ratio, series="Ka 4-70").torque_coefficient
    power = 2 * math.pi * 999.1026 * n**3 * 1.75**5 * torque / there.relative_rotative_efficiency / (0.98 * 0.97)
    assert (power, design.top_speed_m_s) == approx((1300e3, there.speed_m_s))


def test_the_design_point_of_a_route_is_its_deepest_draught_in_its_mean_depth():
    legs = [{"length": "30 km", "depth": 4, "current": "4 km/h", "slope": "0.2 m/km"}, {"length": "10 km", "depth": 8}]
    pitch = paths(propeller__pitch_ratio=1.1, operation__speed="12 km/h")
    voyage = evaluate(TANKER, **pitch, waterway={"legs": legs}, operation__draught=2, operation__return_draught=2.8)
    stated = evaluate(
        TANKER, **pitch, waterway__depth=9, operation__draught=3, engine__match={"draught": 2.8, "depth": 5}
    )
    assert [voyage.gear_ratio, stated.gear_ratio] == approx([evaluate(TANKER, **pitch).gear_ratio] * 2)


def test_with_a_gauge_it_is_the_first_day_fully_loaded():
    """With an allowance of 0.5 m, the ship first loads to 3.5 m in 4.0 m of water, which is above the median."""
    ship = {"engine__rpm": 1800, "operation": {"draught": 3.5, "speed": "12 km/h"}, "waterway__legs": None}
    ship |= {"waterway__gauge__allowance": 0.5, "objectives": None, "propeller__pitch_ratio": 1.0}
    design = evaluate(STUDIES / "kaub.yaml", **ship)
    stated = {
        depth: evaluate(STUDIES / "kaub.yaml", **ship, engine__match={"draught": 3.5, "depth": depth})
        for depth in (4.0, 4.1)
    }
    assert design.draught_m < 3.5
    assert design.top_speed_m_s == approx(stated[4.0].top_speed_m_s, rel=1e-6)
    assert design.top_speed_m_s != approx(stated[4.1].top_speed_m_s, rel=1e-3)


def test_a_stated_gear_and_pitch_that_strand_the_engine_get_a_warning():
    stranded = paths(propeller__pitch_ratio=0.72, propeller__area_ratio=0.9)
    design, full = evaluate(GEARED, **stranded), evaluate(GEARED, **stranded, operation__power="746 kW")
    assert design.usable_power_share == approx(full.engine_load, abs=0.03)
    assert "engine_unusable" in design.warnings
    assert "`engine.gear_ratio`" in design.cautions[-1]
    assert "engine_unusable" not in evaluate(GEARED).warnings
    assert (
        "Caution: With this gear"
        in cli("evaluate", STUDIES / "tanker.yaml", "--set=engine.gear_ratio=7", "--set=propeller.pitch_ratio=1").stdout
    )


@pytest.mark.parametrize(("diameter", "disc_load"), [(1.4, 239), (1.6, 420), (1.8, 511), (1.7, 588)])
def test_built_loadings_in_a_nozzle_pass_the_cavitation_limit(diameter, disc_load):
    """20 built ships carry 239 to 588 kW/m2, with a median of 420."""
    power = f"{disc_load * math.pi * diameter**2 / 4} kW"
    design = evaluate(TANKER, propeller__diameter=diameter, engine__power=power, operation__power=power)
    assert design.feasible
    assert ("ducted_area" in design.warnings) == (design.area_ratio > 0.7)


def test_1600_kw_on_1_1_m_fails_and_shows_the_preferred_pitch():
    design = evaluate(TANKER, propeller__diameter=1.1, engine__power="1600 kW", operation__speed="10 km/h")
    assert (design.violations, design.pitch_ratio) == (["cavitation"], approx(1.1, abs=0.05))


def test_a_bound_on_bollard_pull_steers_the_pitch():
    tug = {
        "hull": {"length": 22, "beam": 8, "design_draught": 2.4, "block_coefficient": 0.55},
        "propeller": {"series": "Ka 4-70", "diameter": 1.7},
        "engine": {"power": "500 kW", "rpm": 1800, "gear_ratio": 5.5},
        "operation": {"speed": "15 km/h"},
    }
    assert evaluate(tug, limits__bollard_pull_n={"min": "180 kN"}).feasible
    harder = evaluate(tug, limits__bollard_pull_n={"min": "200 kN"})
    assert (harder.feasible, harder.bollard_pull_n) == (True, approx(200e3, rel=1e-4))


BOUNDED = [
    "rpm",
    "bollard_pull_n",
    "top_speed_m_s",
    "open_water_efficiency",
    "tip_speed_m_s",
    "engine_rpm",
    "gear_ratio",
]
BOUNDED += ["area_ratio", "pitch_ratio", "fuel_kg_h", "brake_power_kw", "speed_m_s", "engine_torque"]


def random_study(random):
    """A study, and the ranges of what it leaves to `auto`."""
    length, is_ducted = random.uniform(40, 135), random.random() < 0.5
    draught, count = random.uniform(1.8, 3.2), int(random.integers(1, 3))
    power = length * random.uniform(5, 11) / count
    study = {
        "hull": {
            "length": length,
            "beam": length / random.uniform(7, 11),
            "design_draught": draught,
            "block_coefficient": random.uniform(0.7, 0.92),
        },
        "propeller": {
            "series": "Ka 4-70" if is_ducted else "B",
            "count": count,
            "diameter": draught * random.uniform(0.5, 0.69),
        },
        "engine": {"power": f"{power} kW", "rpm": 1800},
        "operation": {"speed": f"{random.uniform(10, 15)} km/h"}
        if random.random() < 0.7
        else {"power": f"{power * count} kW"},
        "waterway": {"depth": draught * random.uniform(1.8, 3)},
        "limits": {"cavitation": random.choice(["keller", "keller", "burrill-10"])},
    }
    if random.random() < 0.4:
        study["waterway"] = {
            "legs": [{"length": "50 km", "depth": draught * random.uniform(1.6, 3), "current": "3 km/h"} for _ in "ab"]
        }
    ranges = {
        "propeller.pitch_ratio": {"min": 0.6 if is_ducted else 0.5, "max": 1.4, "steps": 25},
        "propeller.area_ratio": {"min": 0.7 if is_ducted else 0.4, "max": 1.05 if is_ducted else 1.0, "steps": 7},
        "engine.gear_ratio": {"min": 2.5, "max": 9, "steps": 27},
    }
    if (stated := random.choice([*ranges, None, None])) is not None:
        section, key = stated.split(".")
        ends = ranges.pop(stated)
        study[section][key] = ends["min"] + random.uniform(0.3, 0.7) * (ends["max"] - ends["min"])
    return study, ranges


def scan(study, ranges):
    loose = {f"limits.{name}": {"min": 0} for name in BOUNDED}  # so that the table has them
    try:
        table = optiprop.sweep(study | {"variables": ranges}, overrides=loose).table
    except optiprop.NoFeasibleDesignError as error:
        table = error.outcome.table
    return table[table.feasible]


@pytest.mark.parametrize("seed", range(30))
def test_auto_is_feasible_wherever_a_scan_finds_a_feasible_plant(seed):
    """The bounds are drawn a little outside the results of a plant that the scan found feasible."""
    random = np.random.default_rng(seed)
    while (feasible := scan(*(drawn := random_study(random)))).empty:
        pass
    study, ranges = drawn
    assert optiprop.evaluate(study).feasible
    checked = 0
    while checked < 4:
        plant, bounds = feasible.iloc[random.integers(len(feasible))], {}
        for name in random.choice(BOUNDED, random.integers(1, 4), replace=False):
            side, factor = ("min", 0.99) if random.random() < 0.5 else ("max", 1.01)
            bounds[f"limits.{name}"] = {side: plant[name] * factor}
        stated = {path: plant[path.split(".")[1]] for path in ranges}
        if optiprop.evaluate(study, bounds | stated).feasible:  # on a route, a bound holds for every leg
            assert optiprop.evaluate(study, bounds).violations == [], bounds
            checked += 1


def test_a_sweep_mends_each_design_as_if_it_were_alone():
    changes = {"limits.rpm": {"max": 230}, "limits.bollard_pull_n": {"min": "175 kN"}}
    grid = {"propeller.diameter": [1.5, 1.6, 1.7, 1.9], "operation.speed": ["11 km/h", "14 km/h"]}
    table = optiprop.sweep(TANKER | {"variables": grid}, overrides=changes).table
    assert 0 < table.feasible.sum() < len(table)
    for row in table.itertuples():
        alone = optiprop.evaluate(
            TANKER, changes | {"propeller.diameter": row.diameter_m, "operation.speed": f"{row.speed_m_s!r} m/s"}
        )
        assert (alone.feasible, alone.pitch_ratio, alone.gear_ratio) == (row.feasible, row.pitch_ratio, row.gear_ratio)


def test_a_pitch_that_does_not_converge_says_so():
    """On this small, heavily loaded propeller the pitch that suits the gear and Burrill's area chase each other."""
    study = {
        "hull": {"length": 95, "beam": 10.4, "design_draught": 3.3, "block_coefficient": 0.9, "tunnel_stern": True},
        "propeller": {"diameter": 1.1},
        "engine": {"power": "397 kW", "rpm": 1800, "gear_ratio": 3.7, "match": {"light_running": "-3 %"}},
        "limits": {"cavitation": "burrill-10"},
        "operation": {"draught": 1.9, "speed": "11.9 km/h"},
        "waterway": {"depth": 5.7},
    }
    design = optiprop.evaluate(study)
    assert "did not converge" in design.warning_meanings["not_converged"]
    assert "not_converged" not in optiprop.evaluate(study, {"propeller.diameter": 1.5}).warnings
