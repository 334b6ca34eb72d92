"""Routes and engines. Totals are checked against single points and arithmetic by hand."""

import math

import pytest
from pytest import approx
from support import ROUTE, cli, paths, rhine, route

import optiprop
from optiprop import models

LEGS = optiprop.load_study(ROUTE).to_dict()["waterway"]["legs"]
TOTALS = [
    "time_h",
    "energy_kwh",
    "fuel_kg",
    "co2_kg",
    "cost_eur",
    "transport_tkm",
    "fuel_kg_per_tkm",
    "brake_power_kw",
    "hull_efficiency",
]
MODES = [
    {},
    paths(operation__power="300 kW"),
    paths(operation__arrival_time="42 h"),
    paths(operation__return_draught=2.0, propeller__pitch_ratio="auto", engine__gear_ratio="auto"),
]
ENGINE = {"power": "300 kW", "rpm": 1800, "gear_ratio": 6}


@pytest.mark.parametrize("mode", MODES)
def test_cutting_or_reordering_legs_changes_no_total(mode):
    whole = list(optiprop.evaluate(ROUTE, mode)[TOTALS])
    cut = [LEGS[0], *[LEGS[1] | {"length": "13 km"}] * 10, *[LEGS[2] | {"length": "4 km", "wait": "9 min"}] * 10]
    for legs in (cut, LEGS[::-1]):
        assert list(optiprop.evaluate(ROUTE, mode | {"waterway.legs": legs})[TOTALS]) == approx(whole, rel=1e-9)


def test_a_route_of_one_leg_is_the_single_point():
    point = rhine(waterway__width=70)
    voyage = rhine(waterway={"legs": [{"length": "28 km", "depth": 5, "width": 70}]})
    numbers = [name for name, value in point.items() if isinstance(value, float)]
    yearly = [name for name in numbers if "year" in name]  # from a voyage's totals, and so rounded otherwise
    assert voyage[numbers].drop(yearly).to_dict() == point[numbers].drop(yearly).to_dict()
    assert voyage[yearly].to_dict() == approx(point[yearly].to_dict(), rel=1e-14)
    assert (voyage.time_h, voyage.fuel_kg) == approx((2, 2 * 0.2 * point.brake_power_kw))


def test_time_fuel_and_cost_by_hand():
    voyage = route(
        engine__hotel_load="20 kW",
        engine__idle_rpm=0,
        models__consumption="load",
        costs={"fuel_price": "900 EUR/t", "time_price": "50 EUR/h"},
    )
    legs = voyage.legs
    sailing = [170 / 9, 130 / 8, 40 / 10]
    assert list(legs.speed_m_s * 3.6) == approx([13, 13, 10])
    assert list(legs.speed_limited_by) == ["stated_speed", "stated_speed", "speed_limit"]
    assert voyage.time_h == approx(sum(sailing) + 1.5)
    load = legs.brake_power_kw / 1280
    fuel = 0.205 * ((legs.brake_power_kw * (0.455 * load**2 - 0.71 * load + 1.28) * sailing).sum() + 20 * voyage.time_h)
    assert (voyage.fuel_kg, legs.fuel_kg.sum(), voyage.co2_kg, voyage.cost_eur) == approx(
        (fuel, fuel, 3.206 * fuel, 0.9 * fuel + 50 * voyage.time_h)
    )
    assert voyage.energy_kwh == approx((legs.brake_power_kw * sailing).sum() + 20 * voyage.time_h)
    assert voyage.co2_kg_per_tkm == approx(voyage.co2_kg / (340 * voyage.payload_t))


def test_a_speed_limit_is_over_the_ground():
    legs = route(**{"waterway.legs[2].current": "2 km/h"}, operation__round_trip=True).legs
    assert list(legs.speed_m_s[2:4] * 3.6) == approx([12, 8])


def test_a_round_trip_is_two_voyages():
    back = [leg | {"current": f"-{leg['current']}"} for leg in reversed(LEGS)]
    out, home = route(), route(waterway__legs=back, operation__draught=1.9)
    both = route(operation__return_draught=1.9)
    assert (both.fuel_kg, both.transport_tkm) == approx(
        (out.fuel_kg + home.fuel_kg, out.transport_tkm + home.transport_tkm)
    )
    assert route(operation__return_draught=1.9, operation__return_in_ballast=True).transport_tkm == approx(
        out.transport_tkm
    )
    assert route(operation__return_draught=1.8).violations == ["diameter_to_draught"]
    assert route(operation__return_draught="least").legs.draught_m.iloc[-1] == approx(1.5 / 0.8)


@pytest.mark.parametrize("current", ["13 km/h", "15 km/h"])
def test_a_current_as_fast_as_the_ship_is_infeasible(current):
    voyage = route(**{"waterway.legs[1].current": current})
    assert (voyage.time_h, voyage.fuel_kg, voyage.violations) == (None, None, ["current"])
    assert list(voyage.legs.feasible) == [True, False, True]


def test_a_broken_limit_names_its_leg():
    assert route(**{"waterway.legs[1].depth": 2.6}, operation__speed="11 km/h").limits.query(
        "broken"
    ).broken_legs.tolist() == [["Middle Rhine"]]
    output = cli("evaluate", ROUTE, "--set", "waterway.legs[1].depth=2.6").stdout
    assert any(
        "Under-keel clearance" in line and "Middle Rhine" in line and "VIOLATED" in line for line in output.splitlines()
    )


def test_a_leg_can_be_a_variable():
    table = optiprop.sweep(ROUTE, overrides={"variables": {"waterway.legs[1].depth": [3.0, 4.5]}}).table
    assert list(table.fuel_kg) == [
        route(**{"waterway.legs[1].depth": depth}).fuel_kg for depth in table.waterway_legs_1_depth_m
    ]


def test_the_waterways_width_serves_legs_that_give_none():
    table = optiprop.sweep(
        ROUTE, overrides={"variables": {"waterway.width": [70, 80]}, "limits.limit_speed": "off"}
    ).table
    assert table.fuel_kg[1] == route(**{f"waterway.legs[{k}].width": 80 for k in (0, 1)}).fuel_kg < table.fuel_kg[0]


def test_a_canal_does_not_change_the_open_legs():
    changes = paths(operation__speed="19 km/h", models__squat="romisch")
    with_canal, without = (
        optiprop.evaluate(ROUTE, changes | {"waterway.legs": legs}).legs[:2] for legs in (LEGS, LEGS[:2])
    )
    names = ["fuel_kg", "squat_m", "violations"]
    assert with_canal[names].equals(without[names])


def test_bounds_hold_for_every_leg_or_for_the_total():
    assert route(limits={"brake_power_kw": {"max": 290}, "time_h": {"max": 45}}).violations == ["brake_power_kw"]
    assert route(limits={"brake_power_kw": {"max": 400}, "time_h": {"max": 30}}).violations == ["time_h"]


@pytest.mark.parametrize("kmh", [3, 9, 14, 17.5])
def test_speed_to_power_and_back(kmh):
    found = rhine(operation__power=f"{rhine(operation__speed=f'{kmh} km/h').brake_power_kw!r} kW")
    assert (found.speed_m_s, found.speed_limited_by) == (approx(kmh / 3.6, rel=1e-10), "power")


@pytest.mark.parametrize(
    ("changes", "cause", "name", "value"),
    [
        (paths(engine={"power": "200 kW"}), "power", "brake_power_kw", 400),
        (paths(engine=ENGINE | {"gear_ratio": 5}), "torque", "engine_torque", 1),
        (paths(engine=ENGINE | {"gear_ratio": 8}), "rpm", "engine_rpm", 1800),
        (paths(waterway__depth=3.3), "clearance", "clearance_m", 0.3),
        ({}, "critical_speed", "depth_froude", 0.7),
    ],
)
def test_what_limits_the_speed(changes, cause, name, value):
    design = optiprop.evaluate(ROUTE.parent / "twin_screw.yaml", changes | {"operation.power": "5000 kW"})
    assert (design.speed_limited_by, design[name]) == (cause, approx(value, rel=1e-9))


def test_the_envelope_and_the_automatic_gear():
    assert route(engine__gear_ratio=8).violations == ["engine_rpm"]
    assert route(engine__gear_ratio=1.5).violations == ["engine_torque"]
    assert route(engine__gear_ratio=1.5, engine__torque_limit=1.6).feasible
    assert "engine_power" in route(engine__power="140 kW").violations
    voyage = route(engine__gear_ratio="auto", engine__match="voyage")
    assert (voyage.gear_ratio, voyage.feasible) == (approx(1800 / voyage.legs.rpm.max()), True)


def test_electric_drive_by_hand():
    design = rhine(engine={"power": "400 kW", "drive": "electric", "hotel_load": "50 kW", "part_load": False})
    assert design.brake_power_kw == approx(rhine().brake_power_kw / 0.9)
    assert (design.engine_load, design.fuel_kg_h) == approx(
        ((design.brake_power_kw + 50) / 800, 0.2 * (design.brake_power_kw + 50))
    )


@pytest.mark.parametrize("gear", [5, 12])
def test_bollard_pull_by_hand(gear):
    kt, kq, *_ = models.open_water(0, 1.1, series="Ka 4-70")
    torque = 640e3 / (2 * math.pi * 30) * gear * 0.98 * 0.97
    n = min(math.sqrt(torque / (999.1026 * 1.5**5 * kq)), 30 / gear)
    assert route(engine__gear_ratio=gear).bollard_pull_n == approx(2 * kt * 999.1026 * n**2 * 1.5**4)


def test_the_trial_speed_is_taken_at_its_own_depth():
    needed = rhine(operation__speed="13 km/h", waterway__depth=8).brake_power_kw
    for share, violations in ((1.0, []), (0.99, ["trial_speed"])):
        design = rhine(
            operation__speed="9 km/h", engine={"power": f"{share * needed / 2!r} kW"}, limits__trial={"depth": 8}
        )
        assert (design.violations, design.trial_speed_m_s) == (violations, approx(13 / 3.6, rel=1.001 - share))
    assert rhine(
        operation__speed="9 km/h", engine={"power": "300 kW", "rpm": 1800}, limits__trial={"depth": 8}
    ).feasible


@pytest.mark.parametrize("stored", [False, True])
def test_an_open_leg_has_no_banks_on_a_route_that_has_a_width(stored):
    """The lake must be what it is on a route without a width, and the canal what it is with a width of its own."""
    canal, lake = {"length": "40 km", "depth": 4}, {"length": "20 km", "depth": 4, "width": "open"}
    study = optiprop.load_study(ROUTE, {"waterway": {"width": 45, "legs": [canal, lake]}})
    found = optiprop.evaluate(study.to_dict() if stored else study).legs
    expected = route(waterway={"legs": [canal | {"width": 45}, lake]}).legs
    assert list(found.resistance_n) == approx(list(expected.resistance_n), rel=1e-12)
    assert found.limit_speed_m_s.isna().tolist() == [False, True]
