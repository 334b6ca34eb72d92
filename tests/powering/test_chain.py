"""One operating point, from hull to limits."""

import math

import pytest
from pytest import approx
from support import RHINE, STUDIES, paths, rhine

import optiprop
from optiprop import models
from optiprop.powering.methods import RESISTANCE

NAMES = [
    "resistance_n",
    "wake_fraction",
    "thrust_deduction",
    "open_water_efficiency",
    "rpm",
    "delivered_power_kw",
    "squat_m",
]
ONE_SCREW = {"count": 1, "diameter": 1.7, "area_ratio": 0.7}
PASSENGER = paths(
    hull={"length": 80, "beam": 8.89, "design_draught": 1.25, "block_coefficient": 0.587},
    propeller={"diameter": 0.875, "pitch_ratio": 0.9, "area_ratio": 0.55},
    operation={"speed": "12 km/h"},
    waterway__depth=2.5,
    objectives={},
)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, (50830, 0.2824, 0.2499, 0.4279, 265.04, 436.52, 0.2221)),
        ({"propeller": ONE_SCREW | {"pitch_ratio": 0.8}}, (50830, 0.4790, 0.2034, 0.2805, 313.58, 454.22, 0.2221)),
        (
            {"propeller": ONE_SCREW | {"pitch_ratio": 1.1, "series": "Ka 4-70"}},
            (50830, 0.4790, 0.2034, 0.3868, 250.00, 329.39, 0.2221),
        ),
        (PASSENGER, (11811, 0.1791, 0.1594, 0.4749, 423.66, 82.21, 0.1199)),
    ],
)
def test_check_values_computed_separately(changes, expected):
    design = optiprop.evaluate(RHINE, changes | paths(models={"interaction": "michalski", "prismatic_limit": "off"}))
    assert list(design[NAMES]) == approx(expected, rel=5e-4)
    assert design.brake_power_kw == approx(design.delivered_power_kw / (0.98 * 0.97))
    chain = design.hull_efficiency * design.open_water_efficiency * design.relative_rotative_efficiency
    assert design.delivered_power_kw == approx(design.resistance_n * design.speed_m_s / chain / 1e3)


def test_the_published_pole_is_reproduced_and_flagged():
    """The wake fractions were computed separately."""
    near = [
        rhine(models__interaction="michalski-published", operation__speed=f"{kmh} km/h") for kmh in (11.0, 11.15, 11.19)
    ]
    assert [design.wake_fraction for design in near] == approx([0.41, 0.998, -1.38], abs=0.006)
    assert all("michalski_pole" in design.warnings for design in near)
    beyond = rhine(models__interaction="michalski-published", operation__speed="11.17 km/h")
    assert (beyond.delivered_power_kw, beyond.violations) == (None, ["not_computable"])


@pytest.mark.parametrize(
    ("changes", "broken"),
    [
        (paths(waterway__depth=3.2, operation__speed="12 km/h"), ["clearance"]),
        (paths(operation__speed="17.8 km/h", propeller__diameter=1.95, propeller__area_ratio=0.9), ["depth_froude"]),
        (paths(waterway__width=55), ["limit_speed"]),
        (paths(propeller__diameter=2.0), ["diameter_to_draught"]),
        (paths(propeller__diameter=2.2, propeller__series="Ka 4-70"), []),
        (paths(propeller__diameter=3.0, hull__tunnel_stern=True), []),
        (paths(propeller__diameter=1.3, propeller__area_ratio=0.4), ["cavitation"]),
        (paths(propeller__diameter=1.3, propeller__area_ratio=0.4, limits__cavitation="off"), []),
        (paths(limits__tip_speed="20 m/s"), ["tip_speed"]),
        (paths(propeller__blades=2), ["series_range"]),
        (paths(propeller__pitch_ratio=1.45), ["series_range"]),
        (paths(hull__lightship="3100 t"), ["payload"]),
        (paths(limits__brake_power_kw={"max": 400}), ["brake_power_kw"]),
        (paths(limits__brake_power_kw={"max": "0.7 MW"}, limits__speed_m_s={"min": "15 km/h"}), ["speed_m_s"]),
        (paths(limits__depth_froude={"max": 0.5}), ["depth_froude"]),
        (paths(waterway__depth=2.5, operation__speed="8 km/h"), ["aground", "clearance", "not_computable"]),
    ],
)
def test_each_limit(changes, broken):
    design = optiprop.evaluate(RHINE, changes)
    assert (design.violations, design.feasible) == (broken, not broken)


@pytest.mark.parametrize(
    ("changes", "flag"),
    [
        (paths(operation__draught=2.3), "length_to_draught_limited"),
        (paths(operation__speed="19.5 km/h"), "michalski_transcritical"),
        (paths(operation__speed="20.4 km/h"), "michalski_limited"),
        (paths(propeller__count=1), "single_screw"),
        (paths(waterway__depth=3.3), "very_shallow"),
        (paths(operation__draught=3.7), "above_design_draught"),
        (paths(hull__lightship="estimate"), "lightship_estimated"),
        (paths(propeller__pitch_ratio=1.45, limits__series_range=False), "series_extrapolated"),
        (paths(propeller__area_ratio=0.39, limits__series_range=False), "series_extrapolated"),
        (paths(limits__cavitation="burrill-5", operation__speed="8 km/h"), "burrill_range"),
    ],
)
def test_each_range_left_is_flagged(changes, flag):
    assert flag in optiprop.evaluate(RHINE, changes).warnings
    assert flag not in rhine().warnings


def test_a_design_exactly_on_a_limit_keeps_it():
    assert rhine(operation__draught=2.1, propeller__diameter=0.7 * 2.1).feasible


def test_deep_water():
    design = rhine(waterway__depth=None)
    assert (design.depth_m, design.squat_m, design.bottom_resistance_n, design.feasible) == (None, 0, 0, True)


def test_only_the_blades_thrust_counts_for_cavitation_in_a_nozzle():
    design = rhine(propeller__series="Ka 4-70")
    curve = models.open_water(design.advance_ratio, 0.9, series="Ka 4-70")
    blades = design.thrust_n * (1 - curve.nozzle_thrust_coefficient / curve.thrust_coefficient)
    assert design.required_area_ratio == approx(
        2.5 * blades / ((101325 - 1705.8 + 999.1026 * 9.81 * 1.95) * 1.6**2) + 0.1
    )


@pytest.mark.parametrize("follows", ["beam", "block_coefficient"])
def test_a_fixed_displacement_holds_at_any_design_draught(follows):
    changes = {"hull.beam": 8.89, "hull.block_coefficient": 0.6, f"hull.{follows}": "auto", "hull.design_draught": 1.1}
    design = optiprop.evaluate(STUDIES / "passenger.yaml", changes)
    assert (design.displacement_t, design.draught_m) == approx((521.4, 1.1))
    assert 999.1026 * 80 * design.beam_m * 1.1 * design.block_coefficient == approx(521.4e3)


def test_a_displacement_that_no_hull_can_hold_is_infeasible():
    assert (
        "block_coefficient"
        in optiprop.evaluate(STUDIES / "passenger.yaml", {"hull.design_draught": 0.6, "limits": {}}).violations
    )


def test_a_class_fills_in_the_hull_and_says_what_it_estimates():
    with pytest.warns(optiprop.OptipropWarning, match="illustrative"):
        design = rhine(hull={"class": "m8"})
    assert (design.length_m, design.beam_m, design.design_draught_m) == (110, 11.4, 3.5)
    assert design.lightship_t == approx(881, rel=0.01)  # van Dorsser's, at 3.44 m
    assert "lightship_estimated" in design.warnings
    assert "lightship_estimated" not in rhine(hull={"class": "CEMT Va", "lightship": "800 t"}).warnings


def test_every_class_floats_as_one_hull():
    for name in optiprop.study.hull_classes.CLASSES:
        design = rhine(
            hull={"class": name},
            convoy="off",
            operation__draught="auto",
            waterway__depth=8,
            propeller__count=3,
            operation__speed="10 km/h",
        )
        assert 0.05 < design.lightship_t / design.displacement_t < 0.45, name
        assert math.isfinite(design.delivered_power_kw), name


@pytest.mark.parametrize("name", RESISTANCE)
@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("models.viscous_factor", 1.2),
        ("models.wave_factor", 1.5),
        ("models.shallow_water_factor", 1.5),
        ("models.shallow_water", "none"),
        ("hull.roughness", "0.6 mm"),
    ],
)
def test_a_method_for_resistance_heeds_a_key_or_says_that_it_does_not(name, key, value):
    study = {
        "hull": {"class": "BII-2L"},
        "propeller": {"diameter": "1.8 m"},
        "waterway": {"depth": "5 m"},
        "operation": {"speed": "12 km/h"},
        "models": {"resistance": name},
    }
    is_heeded = optiprop.evaluate(study, {key: value}).resistance_n != optiprop.evaluate(study).resistance_n
    assert is_heeded != (key in RESISTANCE[name].ignores)
