"""Generator sets and batteries. Expected values are worked by hand from the powers and times of the legs."""

import numpy as np
import pytest
from pytest import approx
from support import STUDIES, paths, problems

import optiprop
from optiprop.physics.machinery.electric import running_sets

# Viking Longships have 4 x 330 kW of motors and 2,754 kW of generators. The hull and the sets' split are illustrative.
CRUISER = {
    "hull": {
        "length": 132,
        "beam": 11.4,
        "design_draught": 1.6,
        "displacement": "2000 t",
        "stern_shape": -25,
        "tunnel_stern": True,
    },
    "propeller": {"count": 4, "diameter": 1.1},
    "engine": {
        "power": "330 kW",
        "drive": "diesel-electric",
        "hotel_load": "350 kW",
        "generators": {"count": 3, "power": "918 kW"},
    },
    "operation": {"speed": "20 km/h"},
}
LEGS = [
    {"length": "30 km", "depth": 4, "width": 50, "wait": "1 h"},
    {"length": "20 km", "depth": 6, "current": "3 km/h"},
    {"length": "10 km", "depth": 4, "width": 60},
]
SHUTTLE = {
    "hull": {"length": 90, "beam": 10.5, "design_draught": 3.2, "block_coefficient": 0.87, "lightship": "650 t"},
    "propeller": {"series": "Ka 4-70", "diameter": 1.5},
    "engine": {"power": "350 kW", "drive": "battery", "hotel_load": "20 kW"},
    "operation": {"draught": 2.4, "speed": "9 km/h", "round_trip": True},
    "waterway": {"legs": LEGS},
}


def cruiser(**changes):
    return optiprop.evaluate(CRUISER, paths(**changes))


def shuttle(**changes):
    return optiprop.evaluate(SHUTTLE, paths(**changes))


def test_motors_and_generators_have_their_own_ratings():
    design = cruiser()
    assert design.feasible
    assert design.engine_load == approx(design.delivered_power_kw / (0.98 * 0.97) / 1320)
    assert design.generator_load == approx((design.brake_power_kw + 350) / 2754)
    assert cruiser(engine__generators={"count": 2, "power": "500 kW"}).violations == ["generator_power"]
    assert cruiser(engine__generators=None, engine__hotel_load="600 kW").violations == ["engine_power"]


@pytest.mark.parametrize(
    ("sets", "running", "rating"),
    [({"count": 3, "power": "918 kW"}, 2, 1836), (["994 kW", "994 kW", "600 kW"], 2, 1594)],
)
def test_as_many_sets_run_as_the_load_needs(sets, running, rating):
    design = cruiser(engine__generators=sets)
    load = design.brake_power_kw + 350
    assert 994 < load < 0.9 * rating
    assert design.generators_running == running
    assert design.fuel_kg_h == approx(0.2 * (0.922 * load + 0.078 * rating))


def test_fuel_has_no_jump_where_a_set_starts():
    loads = np.linspace(0.01, 3, 3000)
    steps = np.array([4.0, 0.4, 1, 1.05, 3, 1, 1, 2, 3])
    running = loads / np.array([running_sets(load, 1.0, steps)[0] for load in loads])
    assert np.diff(running).min() > -1e-9
    assert np.diff(running).max() < 0.05
    assert (running >= loads - 1e-9).all()


def test_a_free_speed_stops_at_the_generators_rating():
    design = cruiser(operation__power="5000 kW", engine__generators={"count": 2, "power": "500 kW"})
    assert (design.brake_power_kw, design.feasible) == (approx(650), True)


def test_a_wait_runs_the_least_set():
    still, waiting = (
        shuttle(
            engine__drive="diesel-electric",
            engine__generators=["300 kW", "100 kW"],
            **{"waterway__legs[0]__wait": wait},
        )
        for wait in ("0 h", "1 h")
    )
    assert waiting.fuel_kg - still.fuel_kg == approx(2 * 0.2 * (0.922 * 20 + 0.078 * 100))


def test_a_battery_ship_has_no_exhaust_and_pays_by_the_kwh():
    design = shuttle(costs__fuel_price="0.30 EUR/kWh", costs__time_price="50 EUR/h", costs__battery_price="400 EUR/kWh")
    assert (design.fuel_kg, design.co2_kg, design.nox_kg, design.pm_kg) == (0, 0, 0, 0)
    assert design.co2e_kg == approx(0.254 * design.energy_kwh)
    assert design.cost_eur == approx(
        0.3 * design.energy_kwh + design.time_h * (50 + 0.1 * 400 * design.battery_kwh / 4318)
    )
    assert design.cost_eur_per_year == approx(design.cost_eur * 4318 / design.time_h)


@pytest.mark.parametrize(
    ("stop", "stretches"),
    [(None, [(0, 6)]), (2, [(0, 3), (3, 6)]), (0, [(0, 1), (1, 5), (5, 6)]), (1, [(0, 2), (2, 4), (4, 6)])],
)
def test_the_capacity_is_that_of_the_longest_stretch(stop, stretches):
    legs = [leg | {"charge": k == stop} for k, leg in enumerate(LEGS)]
    design = shuttle(waterway__legs=legs, engine__battery={"reserve": "20 %"})
    longest = max(design.legs.energy_kwh[start:end].sum() for start, end in stretches)
    assert design.battery_kwh == approx(longest * 1.2 / 0.8)
    assert design.payload_t == approx(design.displacement_t - 650 - design.battery_kwh / 110)
    assert design.transport_tkm == approx(120 * design.payload_t)


def test_a_stated_capacity_weighs_in_full_and_is_a_limit():
    small, large = (shuttle(engine__battery={"capacity": size}) for size in ("500 kWh", "4.4 MWh"))
    assert (small.violations, large.violations) == (["battery"], [])
    assert (large.battery_mass_t, large.battery_kwh) == (approx(40), small.battery_kwh)


def test_without_a_route_the_endurance_sizes_it():
    design = shuttle(waterway={"depth": 4}, operation__round_trip=False, engine__battery={"endurance": "6 h"})
    assert design.battery_kwh == approx((design.brake_power_kw + 20) * 6 / 0.8)
    assert "needs `engine.battery.capacity`" in problems(SHUTTLE, waterway={"depth": 4}, operation__round_trip=False)


def test_an_empty_ship_floats_its_battery():
    changes = paths(
        operation__return_draught="least",
        limits__diameter_to_draught="off",
        engine__battery={"energy_density": "20 kWh/t"},
    )
    design = optiprop.evaluate(SHUTTLE, changes)
    assert design.feasible
    assert 0 <= design.legs.payload_t.iloc[-1] <= 0.02 * design.battery_mass_t
    table = optiprop.sweep(SHUTTLE, overrides=changes | {"variables": {"operation.speed": ["6 km/h", "9 km/h"]}}).table
    assert table.battery_kwh[1] == design.battery_kwh


def test_the_plan_spares_energy():
    planned = shuttle(operation__arrival_time="17 h")
    assert planned.time_h == approx(17)
    assert 0 < planned.saving_over_constant_speed < 0.2
    # With no part-load curve, a diesel-electric ship's least fuel is its least energy.
    diesel = shuttle(operation__arrival_time="17 h", engine__drive="diesel-electric", engine__part_load=False)
    assert planned.energy_kwh == approx(diesel.energy_kwh, rel=1e-4)


def test_speed_trades_against_battery_and_cargo():
    question = {
        "variables": {"operation.speed": {"min": "6 km/h", "max": "10 km/h"}},
        "objectives": {"minimise": ["time_h"], "maximise": ["payload_t"]},
    }
    front = optiprop.sweep(SHUTTLE | question).front
    assert len(front) == 11
    assert (np.diff(front.battery_kwh) < 0).all()
    assert "is 0 with a battery" in problems(SHUTTLE | question, objectives={"minimise": ["fuel_kg"]})


def test_through_a_gauge_the_hardest_day_sizes_it_and_the_year_pays_for_energy():
    changes = paths(
        engine__drive="battery",
        engine__battery={"energy_density": "900 kWh/t"},
        variables={},
        costs__time_price="0 EUR/h",
        costs__battery_price=0,
    )
    design = optiprop.evaluate(STUDIES / "kaub.yaml", changes)
    assert design.battery_kwh > design.energy_kwh / 0.8
    assert design.cost_eur_per_year == approx(0.25 * design.energy_kwh_per_year)
    assert design.cost_eur_per_t == approx(design.cost_eur_per_year / design.tonnes_per_year)


def test_a_sweep_over_drives_gives_what_each_gives_alone():
    drives = ["diesel-direct", "diesel-electric", "battery"]
    sets = paths(engine__generators={"count": 2, "power": "400 kW"}, hull__lightship="estimate")
    table = optiprop.sweep(SHUTTLE, overrides=sets | {"variables": {"engine.drive": drives}}).table
    for row, drive in zip(table.itertuples(), drives, strict=True):
        alone = optiprop.evaluate(SHUTTLE, sets | {"engine.drive": drive})
        assert (row.cost_eur, row.payload_t, row.co2e_kg) == approx((alone.cost_eur, alone.payload_t, alone.co2e_kg))
    assert list(table.battery_kwh.notna()) == [False, False, True]


def test_a_small_battery_is_not_cured_by_a_gear_that_strands_the_motors():
    small, large = (
        shuttle(engine__rpm=1800, operation__power="300 kW", engine__battery={"capacity": size})
        for size in ("3 MWh", "9 MWh")
    )
    assert (small.violations, small.gear_ratio) == (["battery"], large.gear_ratio)


def test_small_generators_and_a_long_stay_in_port_are_pointed_out():
    assert "generators_small" in cruiser(engine__generators={"count": 2, "power": "600 kW"}).warnings
    assert "generators_small" not in cruiser().warnings
    assert any(
        "3,500 kWh in port" in text
        for text in shuttle(engine__hotel_load="250 kW", operation__port_time="14 h").cautions
    )


def test_a_table_of_legs_says_where_to_charge(tmp_path):
    (legs := tmp_path / "legs.csv").write_text("length [km];depth [m];charge\n30;4;-\n20;6;x\n10;5;\n")
    design = shuttle(waterway__legs=str(legs))
    assert design.battery_kwh == approx(design.legs.energy_kwh[:2].sum() / 0.8)


def test_a_battery_that_no_payload_bears_is_pointed_out_and_must_float():
    engine = {"drive": "battery", "battery": {"endurance": "20 h"}}
    light = cruiser(engine=engine)
    assert light.feasible
    assert any(
        f"battery weighs {100 * light.battery_mass_t / light.displacement_t:.0f} %" in caution
        for caution in light.cautions
    )
    hours = 20 * 2000 / light.battery_mass_t
    assert cruiser(engine=engine, engine__battery__endurance=f"{0.99 * hours:.3f} h").feasible
    assert cruiser(engine=engine, engine__battery__endurance=f"{1.01 * hours:.3f} h").violations == ["battery_mass"]


@pytest.mark.parametrize(
    ("changes", "notice"),
    [
        ({"engine__generators": ["300 kW"]}, "generators is ignored.*no hybrid"),
        ({"engine__fuel": "hvo"}, "fuel is ignored"),
        ({"engine__sfc": "210 g/kWh"}, "sfc is ignored"),
        ({"engine__drive": "electric", "engine__fuel": "h2", "engine__nox": "2 g/kWh"}, "nox is ignored: fuel cells"),
        ({"engine__drive": "direct", "engine__electric_efficiency": 0.8}, "is used only with an electric drive"),
        ({"engine__fuel_cell_efficiency": 0.5}, "is used only with hydrogen"),
        ({"engine__azimuth_efficiency": 0.9}, "azimuth_efficiency is used only with"),
        ({"limits__thruster_loading": "300 kW/m2"}, "thruster_loading is used only with"),
        ({"propeller__pitch_control_loss": 0.05}, "pitch_control_loss is used only with"),
        ({"engine__gearbox_efficiency": 0.9, "propeller__mount": "azimuth"}, "gearbox_efficiency is ignored"),
        (
            {
                "engine__battery": {"capacity": "2 MWh", "mass": "20 t"},
                "variables": {"engine.battery.capacity": ["2 MWh", "8 MWh"]},
            },
            "mass stays the same",
        ),
    ],
)
def test_what_a_drive_leaves_unused_is_said(changes, notice):
    with pytest.warns(optiprop.OptipropWarning, match=notice):
        optiprop.load_study(SHUTTLE, paths(**changes))


def test_a_section_in_its_short_form_takes_an_override_of_one_key():
    short = CRUISER | {"engine": CRUISER["engine"] | {"generators": ["2 MW"], "match": "design-point"}}
    for changes in ({"count": 3, "power": "918 kW"}, {"ratings": ["918 kW"] * 3}):
        named = {f"engine.generators.{key}": value for key, value in changes.items()}
        assert optiprop.evaluate(short, named | {"engine.match.rpm_margin": "3 %"}).fuel_kg_h == cruiser().fuel_kg_h


def test_a_set_rated_at_its_terminals_is_asked_for_its_engine():
    said = problems(CRUISER, engine__generators=["900 kW", "600 kVA"])
    assert "holds '600 kVA'" in said
    assert "rating of the set's engine" in said


def test_a_variant_is_told_only_of_what_it_states_in_vain_itself():
    variants = {"variants": {"Battery": {"engine.drive": "battery", "engine.sfc": "210 g/kWh"}}}
    with pytest.warns(optiprop.OptipropWarning) as caught:
        optiprop.compare(STUDIES / "shuttle.yaml", overrides=variants)
    (said,) = (str(warning.message) for warning in caught if "is ignored" in str(warning.message))
    assert "engine.sfc" in said
