"""Light running, a maker's curve and fuel rates, and stock gears. All engines here are illustrative."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support import STUDIES, paths, problems

import optiprop

SHIP = {
    "hull": {"length": 85, "beam": 9.5, "design_draught": 3.0, "block_coefficient": 0.88, "tunnel_stern": True},
    "propeller": {"series": "Ka 4-70", "count": 1, "diameter": 1.55},
    "engine": {"power": "750 kW", "rpm": 1800},
    "operation": {"power": "750 kW"},
    "waterway": {"depth": 5},
}
RPM, POWER, SFC, ON_CUBIC = [600, 1000, 1400, 1800], [150, 380, 660, 750], [225, 208, 200, 210], [290, 232, 211, 210]
CURVE = [
    {"rpm": n, "power": f"{p} kW", "sfc": f"{full} g/kWh", "propeller_sfc": f"{part} g/kWh"}
    for n, p, full, part in zip(RPM, POWER, SFC, ON_CUBIC, strict=True)
]


def evaluate(**changes):
    return optiprop.evaluate(SHIP, paths(**changes))


def said(design):
    return " ".join(design.cautions)


@pytest.mark.parametrize("margin", [None, 0.05])
def test_the_engine_reaches_rated_speed_on_the_power_of_the_light_running_rule(margin):
    """WinGD: P/P_rated = 1/(1 + LR)^3 at rated speed. Our ship is not quite on a cubic, so within 1 %."""
    design = evaluate(engine__match={"light_running": margin})
    point = design.design_point
    assert (point["engine_rpm"], point["speed_limited_by"]) == (approx(1800), "rpm")
    assert point["engine_load"] == approx((1 + (margin or 0.03)) ** -3, rel=0.01)
    assert "over-propped" not in said(design)


def test_the_former_margin_keeps_its_meaning_and_gets_a_caution():
    """Release 0.2 gave a gear of 4.736 and 1,721 rpm."""
    design = evaluate(engine__match={"rpm_margin": 0.03})
    assert (design.gear_ratio, design.engine_rpm) == approx((4.736, 1721), rel=3e-4)
    assert "reaches 1,721 of 1,800 rpm" in said(design)
    assert evaluate().gear_ratio == approx(4.736 * 1.03 / 0.97, rel=3e-4)


def test_a_stated_plant_that_cannot_reach_rated_speed_gets_a_caution():
    design = evaluate(engine__gear_ratio=4.5, propeller__pitch_ratio=1.1, operation={"speed": "10 km/h"})
    assert design.feasible
    assert "over-propped; check `engine.gear_ratio`" in said(design)


def test_a_tug_is_told_that_it_is_geared_for_bollard_pull():
    tug = {
        "hull": {"length": 21, "beam": 6, "design_draught": 1.5, "block_coefficient": 0.58, "transom_area": 1.5},
        "propeller": {"series": "Ka 4-70", "diameter": 1.1},
        "engine": {"power": "300 kW", "rpm": 1800},
        "operation": {"speed": "15 km/h"},
        "waterway": {"depth": 6},
        "limits": {"bollard_pull_n": {"min": "85 kN"}},
        "variables": {
            "propeller.diameter": {"min": 0.8, "max": 1.4},
            "engine.power": {"min": "100 kW", "max": "500 kW"},
        },
        "objectives": {"minimise": ["installed_power_kw"]},
    }
    cautions = " ".join(optiprop.optimise(tug).summary["cautions"])
    assert "gear is chosen for bollard pull" in cautions
    assert "too small" not in cautions


def test_the_design_point_is_one_operating_point():
    legs = [
        {"length": "50 km", "depth": 6, "current": "2 km/h"},
        {"length": "45 km", "depth": 4, "speed_limit": "9 km/h"},
    ]
    point = evaluate(waterway={"legs": legs}, water__density=1000).design_point
    n, advance = point["rpm"] / 60, point["speed_m_s"] * (1 - point["wake_fraction"])
    assert point["thrust_coefficient"] == approx(point["thrust_n"] / (1000 * n**2 * 1.55**4))
    assert point["advance_ratio"] == approx(advance / (n * 1.55))
    assert point["depth_m"] == approx((50 * 6 + 45 * 4) / 95)
    assert point["clearance_m"] == approx(point["depth_m"] - 3 - point["squat_m"])


def test_a_curve_gives_the_rating_and_holds_an_over_propped_engine():
    assert evaluate(engine={"curve": CURVE}).gear_ratio == approx(evaluate().gear_ratio, rel=0.02)
    for gear in (3.2, 4.0, 4.6):
        design = evaluate(engine={"curve": CURVE, "gear_ratio": gear}, propeller__pitch_ratio=1.1)
        assert design.engine_rpm < 1800
        assert design.brake_power_kw == approx(np.interp(design.engine_rpm, RPM, POWER))


def test_fuel_passes_through_the_makers_points():
    """The gear is found that puts the ship on the limit curve, or on the cubic, at 1,400 rpm."""
    for power, sfc in ((660, 200), (750 * (14 / 18) ** 3, 211)):
        blades = {"propeller__pitch_ratio": 1.1, "propeller__area_ratio": 0.8}
        free = evaluate(**blades, engine={"power": "2000 kW"}, operation__power=f"{power:.6f} kW")
        design = evaluate(
            **blades,
            engine={"curve": CURVE, "gear_ratio": 1400 / free.rpm},
            operation__power=f"{power:.6f} kW",
        )
        assert (design.engine_rpm, 1e3 * design.fuel_kg_h / design.brake_power_kw) == approx((1400, sfc), rel=1e-5)


def test_a_fuel_map_in_litres_from_a_file_gives_its_own_points(tmp_path):
    design = evaluate(operation={"engine_rpm": 1400})
    rows = [(n, p, 0.26 * p + n / 200) for n in (1000, 1400, 1800) for p in (100, design.brake_power_kw, 700)]
    pd.DataFrame(rows, columns=["rpm", "power [kW]", "fuel [l/h]"]).to_csv(file := tmp_path / "map.csv", index=False)
    plant = {"engine__gear_ratio": design.gear_ratio, "propeller__pitch_ratio": design.pitch_ratio}
    mapped = evaluate(operation={"engine_rpm": 1400}, engine__fuel_map=str(file), **plant)
    assert mapped.fuel_l_h == approx(0.26 * design.brake_power_kw + 7, rel=1e-5)


def test_a_varied_power_scales_the_curve_as_a_written_one_does():
    study = optiprop.load_study(SHIP, {"engine": {"curve": CURVE}, "operation": {"speed": "12 km/h"}})
    table = optiprop.Evaluator(study).evaluate({"engine.power": [600, 900]}, ["fuel_kg_h", "bollard_pull_n"])
    for power, row in zip((600, 900), table.itertuples(), strict=True):
        alone = optiprop.evaluate(study, {"engine.power": f"{power} kW"})
        assert (row.fuel_kg_h, row.bollard_pull_n) == approx((alone.fuel_kg_h, alone.bollard_pull_n))


@pytest.mark.parametrize(
    ("engine", "words"),
    [
        ({"curve": CURVE[:1]}, "two or more points"),
        ({"curve": CURVE, "rpm": 2100}, "must lie on the `curve`"),
        ({"curve": [point | {"sfc": None, "fuel": "9 l/h"} for point in CURVE]}, "burns only"),
        ({"fuel_map": [{"rpm": 1000, "power": "100 kW", "sfc": "220 g/kWh"}]}, "needs `engine.power`"),
        ({"curve": [{"rpm": n, "power": f"{750 * (n / 1800) ** 3:.0f} kW"} for n in RPM]}, "follows the cube"),
        ({"curve": [point | {"sfc": "420 g/kWh"} for point in CURVE]}, "those of one engine"),
        ({"curve": CURVE, "fuel_map": [{"rpm": 2400, "power": "700 kW", "sfc": "210 g/kWh"}]}, "another engine's"),
        ({"power": "750 kW", "rpm": 1800, "idle_rpm": 1900}, "not less than the rated"),
    ],
)
def test_an_engine_that_cannot_be_is_refused(engine, words):
    assert words in problems(SHIP, engine=engine)


@pytest.mark.parametrize("operation", [{"speed": "13 km/h"}, {"power": "750 kW"}, {"engine_rpm": 1500}])
def test_auto_picks_a_stock_ratio_and_fits_the_pitch_to_it(operation):
    ratios = [3.0, 4.04, 4.5, 5.44, 5.95]
    design = evaluate(engine__gear_ratios=ratios, operation=operation)
    assert design.gear_ratio in (4.5, 5.44)
    assert design.pitch_ratio == approx(evaluate(engine__gear_ratio=design.gear_ratio, operation=operation).pitch_ratio)
    assert (design.design_point["engine_rpm"], design.design_point["engine_load"]) == approx((1800, 0.915), rel=0.01)


def test_stock_ratios_in_a_sweep_are_each_designs_own():
    changes = {"engine.gear_ratios": [4.04, 4.5, 5.04, 5.44, 5.95], "operation": {"speed": "12 km/h"}}
    table = optiprop.sweep(SHIP | {"variables": {"propeller.diameter": [1.4, 1.6, 1.8]}}, overrides=changes).table
    alone = [optiprop.evaluate(SHIP, changes | {"propeller.diameter": d}).gear_ratio for d in (1.4, 1.6, 1.8)]
    assert list(table.gear_ratio) == approx(alone)
    assert len(set(alone)) == 3


@pytest.mark.parametrize("name", ["tanker", "refit"])
def test_the_shipped_engines_reach_rated_speed_loaded(name):
    study = optiprop.load_study(STUDIES / f"{name}.yaml")
    design, engine = optiprop.evaluate(study), study.inputs.engine
    assert engine.curve
    assert design.gear_ratio in engine.gear_ratios
    assert design.design_point["engine_rpm"] == approx(60 * engine.rpm)


def test_a_search_cannot_save_fuel_by_over_propping_on_a_stock_gear():
    variables = {"propeller.diameter": [1.5, 1.7, 2.0, 2.2], "propeller.pitch_ratio": [0.7, 0.9, 1.1]}
    study = SHIP | {"variables": variables, "objectives": {"minimise": ["fuel_kg_h"]}}
    outcome = optiprop.sweep(study, overrides={"engine.gear_ratios": [4.04, 5.04], "operation": {"speed": "11 km/h"}})
    assert outcome.summary["lead"]["design_point"]["engine_rpm"] > 0.95 * 1800
    assert outcome.table.violations.str.contains("gear_ratios").any()
