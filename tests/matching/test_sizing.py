"""`auto` against a fine sweep of the same input."""

import pytest
from pytest import approx
from support import RHINE, ROUTE, paths, rhine, route

import optiprop

HEAVY = paths(propeller__diameter=1.3, operation__speed="15 km/h")


def swept(study, changes, name, low, high):
    table = optiprop.sweep(
        study, overrides=changes | {"variables": {name: {"min": low, "max": high, "steps": 1801}}, "objectives": {}}
    ).table
    return table[table.feasible]


@pytest.mark.parametrize("criterion", ["keller", "burrill-5", "burrill-10"])
def test_the_least_area(criterion):
    changes = HEAVY | {"limits.cavitation": criterion}
    design = optiprop.evaluate(RHINE, changes | {"propeller.area_ratio": "auto"})
    assert design.feasible
    assert (
        0.4
        < design.area_ratio
        == approx(swept(RHINE, changes, "propeller.area_ratio", 0.4, 1.0).area_ratio.min(), abs=4e-4)
    )


def test_the_area_stays_in_the_series():
    assert rhine(propeller__area_ratio="auto", operation__speed="8 km/h").area_ratio == 0.4
    overloaded = rhine(propeller__area_ratio="auto", propeller__diameter=0.8, propeller__pitch_ratio=1.2)
    assert overloaded.area_ratio == 1.0
    assert "cavitation" in overloaded.violations


@pytest.mark.parametrize(
    "changes",
    [
        {},
        paths(propeller__series="Ka 4-70"),
        paths(limits__tip_speed="21 m/s"),
        paths(limits__rpm={"max": 240}),
        HEAVY | paths(propeller__area_ratio="auto", limits__cavitation="burrill"),
    ],
)
def test_the_best_pitch_that_keeps_the_limits(changes):
    design = optiprop.evaluate(RHINE, changes | {"propeller.pitch_ratio": "auto"})
    best = swept(RHINE, changes, "propeller.pitch_ratio", 0.5, 1.4).delivered_power_kw.min()
    assert design.feasible
    assert best * (1 - 1e-3) < design.delivered_power_kw <= best * (1 + 1e-6)


def test_on_a_route_the_best_pitch_burns_least_fuel():
    assert route(propeller__pitch_ratio="auto", engine__gear_ratio="auto").fuel_kg == approx(
        swept(ROUTE, {"engine.gear_ratio": "auto"}, "propeller.pitch_ratio", 0.6, 1.4).fuel_kg.min(), rel=1e-6
    )


def test_at_a_given_power_the_best_pitch_is_the_fastest():
    changes = paths(
        operation__power="900 kW",
        engine={"power": "450 kW", "rpm": 1800, "gear_ratio": 5.5, "match": {"rpm_margin": 0}},
    )
    best = swept(RHINE, changes, "propeller.pitch_ratio", 0.5, 1.4).speed_m_s.max()
    assert optiprop.evaluate(RHINE, changes | {"propeller.pitch_ratio": "auto"}).speed_m_s == approx(best, rel=2e-4)
