"""Against the two printed examples, and against values worked out separately from the papers' formulas."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from docs import published
from docs.published import HOLTROP_1982, HOLTROP_1984, HOLTROP_1984_PROPELLER, HOLTROP_WATER, KNOT
from optiprop import models
from optiprop.models.hull import of_hull
from optiprop.physics.propeller import ittc78
from optiprop.physics.resistance import holtrop
from optiprop.physics.water import water_properties
from optiprop.powering.configuration import Configuration, Screws

INLAND = models.Hull(
    110,
    11.4,
    3,
    0.85,
    midship_coefficient=0.998,
    waterplane_coefficient=0.9,
    lcb=2,
    transom_area=3,
    appendage_area=40,
    appendage_factor=2,
)

# Field, printed value, and a tolerance for the print's rounding. The paper took R_A, and with it w, on S + S_APP.
PRINTED_1982 = [
    ("wave_froude", 0.2868, 1e-4), ("prismatic", 0.5833, 1e-4), ("run_length", 81.385, 1e-3),
    ("form_factor", 1.156, 1e-3), ("wetted_surface", 7381.45, 0.01), ("friction_coefficient", 0.00139, 1e-6),
    ("friction_resistance", 869.63e3, 900), ("appendage_resistance", 8.83e3, 20), ("entrance_angle", 12.08, 0.01),
    ("wave_c1", 1.398, 1e-3), ("bulb_wave_factor", 0.7595, 1e-4), ("wave_m1", -2.1274, 1e-4),
    ("wave_lambda", 0.6513, 1e-4), ("wave_c15", -1.69385, 1e-9), ("wave_resistance", 557.11e3, 600),
    ("bulb_resistance", 49, 1), ("transom_resistance", 0, 5), ("correlation_allowance", 0.000352, 1e-6),
    ("correlation_resistance", 221.98e3, 1600), ("resistance", 1793.26e3, 1800), ("effective_power", 23063e3, 25e3),
    ("viscous_coefficient", 0.001963, 5e-7), ("wake_fraction", 0.2584, 5e-4), ("thrust_deduction", 0.1747, 1e-4),
    ("thrust", 2172.75e3, 2200), ("rotative_efficiency", 0.9931, 1e-4),
]  # fmt: skip


@pytest.mark.parametrize(("field", "printed", "tolerance"), PRINTED_1982)
def test_the_1982_example_term_by_term(field, printed, tolerance):
    config = Configuration("holtrop-1982", interaction="holtrop", screws=Screws.SINGLE)
    found = of_hull(
        HOLTROP_1982, config, [field], speed=25 * KNOT, diameter=8, area_ratio=0.7393, count=1, **HOLTROP_WATER
    )
    assert found[0] == approx(printed, abs=tolerance)


def test_the_1982_example_propeller():
    assert models.keller_area_ratio(2172.75e3, 8, 4, 99047 + 1025 * 9.81 * 5.8) == approx(0.7393, abs=6e-4)
    assert ittc78.blade_section(8.0, 0.7393, 4.0) == (approx(3.065, abs=0.003), approx(0.000956, abs=2e-6))
    # The pitch is not printed; 1.0368 gives the printed K_T. The printed K_Q reproduces only to 1 %.
    point = models.operating_point(2172.75e3, 25 * KNOT * (1 - 0.2584), 8, 1.0368, 0.7393, density=1025)
    assert point.revolutions == approx(1.6594, rel=1e-3)
    assert point.delivered_power / 0.9931 / 0.99 == approx(32621e3, rel=0.015)


@pytest.mark.parametrize(
    ("field", "printed", "tolerance"),
    [
        ("prismatic", 0.60096, 1e-5),
        ("run_length", 14.1728, 1e-4),
        ("wetted_surface", 584.9, 0.05),
        ("form_factor", 1.297, 1e-3),
        ("correlation_allowance", 0.00064, 5e-6),
        ("wave_c17", 1.4133, 1e-4),
        ("wave_m3", -2.0298, 1e-4),
        ("wave_lambda", 0.744, 1e-4),
    ],
)
def test_the_1984_example_coefficients(field, printed, tolerance):
    assert of_hull(HOLTROP_1984, Configuration(), [field])[0] == approx(printed, abs=tolerance)


@pytest.mark.parametrize("row", published.HOLTROP_1984_ROWS)
def test_the_1984_example_at_each_speed(row):
    knots, wave, appendage, transom, total, thrust, rpm, power, hump, decay = row
    found = models.resistance(HOLTROP_1984, knots * KNOT, **HOLTROP_WATER)
    assert np.array([found.wave, found.appendage, found.transom]) / 1e3 == approx([wave, appendage, transom], abs=1)
    assert math.log(found.wave / (1.4133 * 0.7329 * 900 * 1025 * 9.81)) == approx(hump + decay, abs=0.002)
    # The printed totals take R_A on S + S_APP, though the formula says S.
    as_printed = found.total + found.correlation * 50 / 584.9
    assert (found.total / 1e3, as_printed / 1e3) == (approx(total, rel=0.007), approx(total, abs=1))
    w, t, rotative = models.holtrop_interaction(
        HOLTROP_1984, knots * KNOT, **HOLTROP_1984_PROPELLER, viscosity=1.1883e-6
    )
    assert (w, t, rotative) == approx((0.039, 0.054, 0.980), abs=6e-4)
    assert as_printed / (1 - t) / 1e3 == approx(thrust, abs=1)
    point = models.operating_point(
        as_printed / (1 - t) / 2, knots * KNOT * (1 - w), **HOLTROP_1984_PROPELLER, blades=5, density=1025
    )
    assert 2 * point.delivered_power / rotative / 1e3 == approx(power, rel=0.003)
    assert 60 * point.revolutions == approx(rpm or 329.8 / 1.019, rel=0.003)


@pytest.mark.parametrize(
    ("method", "wave", "total", "w", "t"),
    [("holtrop-1982", 5566.7, 54131, 0.7143, 0.2452), ("holtrop-1984", 5599.9, 53952, 0.6442, 0.1847)],
)
def test_an_inland_hull_computed_separately(method, wave, total, w, t):
    found = models.resistance(INLAND, 4.5, method=method, density=999.1, prismatic_limit=math.inf)
    assert (found.friction, found.appendage, found.wave, found.transom, found.correlation, found.total) == approx(
        (28409, 1377.4, wave, 2755.8, 9625.5, total), rel=5e-5
    )
    assert models.holtrop_interaction(INLAND, 4.5, 1.7, screws="single", method=method)[:2] == approx((w, t), abs=1e-4)
    if method == "holtrop-1984":
        assert models.holtrop_interaction(INLAND, 4.5, 1.7) == approx((0.2190, 0.2215, 1.0), abs=1e-4)


def test_the_slow_wave_formula_and_the_bridge_computed_separately():
    speeds = np.array([0.30, 0.47, 0.4 - 1e-9, 0.4 + 1e-9, 0.55 - 1e-9, 0.55 + 1e-9]) * math.sqrt(9.81 * 50)
    wave = models.resistance(HOLTROP_1984, speeds, **HOLTROP_WATER).wave
    assert wave[:2] == approx([22349, 272930], rel=5e-5)
    assert wave[2::2] == approx(wave[3::2], rel=1e-6)


def test_the_limit_on_length_over_draught_stops_the_waves_from_exploding():
    """Unlimited, against the draught sweep computed separately."""
    hull = replace(INLAND, design_draught=np.array([3, 2, 1.5, 1]), lcb=0, transom_area=0)
    assert models.resistance(hull, 4.5, length_to_draught_limit=math.inf).wave / 1e3 == approx(
        [5.3, 13.5, 40, 463], rel=0.01
    )
    assert (np.diff(models.resistance(hull, 4.5).total) < 0).all()


def test_the_single_screw_wake_has_no_value_beyond_its_pole():
    hull = models.Hull(
        110, 11.4, 3, np.array([0.80, 0.85, 0.88, 0.90, 0.94]), midship_coefficient=0.998, appendage_area=0
    )
    wake = models.holtrop_interaction(hull, 4.5, 1.7, screws="single").wake_fraction
    np.testing.assert_allclose(wake, [0.57, 0.76, 1.16, 3.38, np.nan], atol=0.006)


def test_the_terms_that_no_example_has_by_hand():
    plain = models.resistance(INLAND, 4.0, density=1000)
    tunnel = models.resistance(replace(INLAND, thruster_diameter=1.2, thruster_coefficient=0.005), 4.0, density=1000)
    assert tunnel.total - plain.total == approx(1000 * 16 * math.pi * 1.44 * 0.005)
    rough, smooth = (holtrop.allowance_of_length(110.0, k) for k in (1e-3, 0.0))
    assert rough - smooth == approx((0.0105 - 0.005579) / 110 ** (1 / 3))
    (viscous,) = of_hull(
        INLAND, Configuration(interaction="holtrop"), ["viscous_coefficient"], speed=4.0, prismatic_limit=math.inf
    )
    assert models.holtrop_interaction(INLAND, 4.0, 1.7, screws="open") == approx((0.155 + 8.5 * viscous, 0.1, 0.98))
    assert models.resistance(INLAND, 0.0, 5.0, 60.0).total == 0


def test_water_from_the_ittc_table():
    assert list(water_properties("fresh", 15).values()) == approx([999.1026, 1.1386e-6, 1705.8])
    assert water_properties("sea", 12.5)["viscosity"] == approx(1e-6 * math.sqrt(1.3604 * 1.1892))
