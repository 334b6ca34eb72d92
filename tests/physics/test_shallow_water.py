"""Expected values come from other public implementations where named, and else were computed separately."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.interpolate import PchipInterpolator
from scipy.optimize import brentq

from optiprop import models
from optiprop.models.hull import of_hull
from optiprop.physics.resistance import friction, karpov, millward, raven, zeng
from optiprop.physics.squat import barrass, romisch
from optiprop.powering.configuration import Configuration
from optiprop.powering.methods import SHALLOW_WATER, SQUAT

SHIP = models.Hull(
    110, 11.4, 3, 0.87, midship_coefficient=0.995, waterplane_coefficient=0.92, transom_area=0, appendage_area=0
)


def test_karpov():
    found = models.karpov_speed_factor([0.3, 0.5, 0.55, 0.65, 0.7, 0.75], [1.5, 1.5, 1.75, 2.25, 3, 4.5])
    assert found == approx([0.96, 0.9, 0.8846, 0.8457, 0.86, 0.8796], abs=6e-5)
    froude = np.linspace(0, 1, 301)
    by_scipy = PchipInterpolator(np.arange(12) / 10, karpov.ALPHA)(froude)
    assert models.karpov_speed_factor(froude[:, None], karpov.DEPTH_RATIOS) == approx(by_scipy, abs=1e-12)
    np.testing.assert_equal(models.karpov_speed_factor([np.nan, 0.5, 0], [2, np.nan, np.inf]), [np.nan, np.nan, 1])


@pytest.mark.parametrize(
    ("depth", "added", "sinkage", "deep_power"), [(6, 5538.2, 0.10579, 541.224), (4.5, 9268.5, 0.15924, 506.650)]
)
def test_raven_against_pyseatrials(depth, added, sinkage, deep_power):
    factor, found = raven.sinkage_factor(4.0, depth, 110.0, 11.4, 3273.0, 1154 / (110 * 11.4))
    assert raven.viscous_increase(depth / 3, 33600.0, 0.0, 0.0) == approx(added, abs=0.1)
    assert found == approx(sinkage, abs=1e-5)
    assert 600 / factor - added * 4 / 0.5 / 1e3 == approx(deep_power, abs=0.01)


@pytest.mark.parametrize(("depth", "expected"), [(3.9, 1.961234), (4.5, 1.842762), (6, 1.759463), (24, 1.698793)])
def test_zeng_against_opentnsim(depth, expected):
    assert 1e3 * (friction.ittc_1957(4.4e8) + zeng.friction_increase(4.4e8, 110.0, 11.4, 3.0, depth, 1750.0)) == approx(
        expected, abs=1e-6
    )


def test_millward():
    assert [millward.viscous_increase(ratio, 1.0) for ratio in (1.5, 2.0, 4.0)] == approx(
        [0.3206, 0.1955, 0.0593], abs=5e-5
    )


@pytest.mark.parametrize(
    ("ratio", "froude", "expected"),
    [
        (1.3, 0.4, (1.36, 1.15, 1.28, 1.38)),
        (1.5, 0.6, (1.57, 1.39, 1.52, 1.30)),
        (2, 0.8, (3.76, 3.68, 3.74, 1.14)),
        (4, 0.6, (1.13, 1.11, 1.12, 1.06)),
    ],
)
def test_the_methods_side_by_side(ratio, froude, expected):
    """That calculation's waves are 1.5 % above Holtrop's, just as the misprint -1.37165 in c1 would make them."""

    def total(method, depth):
        speed = froude * math.sqrt(9.81 * 3 * ratio)
        return of_hull(
            SHIP,
            Configuration(shallow_water=method),
            ["resistance"],
            speed=speed,
            depth=depth,
            prismatic_limit=math.inf,
            correlation_allowance=4e-4,
            wave_factor=(90 - 47.135) ** 0.004,
        )[0]

    assert [
        total(m, 3 * ratio) / total("none", math.inf) for m in ("raven-karpov", "zeng", "millward", "raven")
    ] == approx(expected, abs=0.006)


@pytest.mark.parametrize("method", SHALLOW_WATER)
def test_every_method_returns_to_deep_water_and_has_no_value_aground(method):
    deep = models.resistance(SHIP, 4.0, shallow_water="none").total
    if method == "zeng":  # in deep water his fit lies a little below Katsui's line, which he subtracts
        x = math.log10(4 * 110 / 1.1386e-6)
        deep += (
            (0.08169 / (x - 1.717) ** 2 - 0.0066577 / (x - 4.3762) ** (0.042612 * x + 0.56725))
            * 8
            * 999.1
            * 1254
            * 1.2618
        )
    np.testing.assert_allclose(
        models.resistance(SHIP, 4.0, [500, math.inf, 3, 2], shallow_water=method).total,
        [deep, deep, np.nan, np.nan],
        rtol=2e-4,
    )


def test_schijf_against_the_solver_of_opentnsim():
    limit = models.schijf(0, np.array([0.05, 0.10, 0.15, 0.20, 0.30]), 1, 1).limit_speed / math.sqrt(9.81)
    assert limit == approx([0.7309, 0.6228, 0.5416, 0.4746, 0.3655], abs=5e-5)
    flow = models.schijf([2, 3, 3.72, 0], 34.2, 4.5, 55)
    np.testing.assert_allclose(
        flow, [[3.7158] * 4, [0.3712, 0.7157, np.nan, 0], [0.0827, 0.2450, np.nan, 0]], atol=6e-5
    )


@pytest.mark.parametrize("blockage", [1e-4, 0.02, 0.3, 0.9])
def test_schijf_against_its_implicit_equations(blockage):
    limit = brentq(lambda f: 1 - blockage + f**2 / 2 - 1.5 * f ** (2 / 3), 0, 1, xtol=1e-15) * math.sqrt(9.81)
    speed = limit * np.array([0.01, 0.5, 0.999])
    found = models.schijf(speed, blockage, 1, 1)
    assert found.limit_speed == approx([limit] * 3, rel=1e-11)
    assert (speed + found.return_current) * (1 - blockage - found.drawdown) == approx(speed, rel=1e-12)


def test_banks_add_resistance_only_below_the_open_width():
    total = models.resistance(SHIP, 2.8, 4.5, [40, 55, 90.3, 90.4, 500, math.inf]).total
    assert total[0] > total[1] > total[2] > total[3] == total[4] == total[5]
    assert total[2] == approx(total[3], rel=1e-3)


def test_squat_against_other_implementations():
    # The Finnish Transport Agency's dvk, which takes g as 9.80665.
    assert models.squat(SHIP, 3, 4.5, [math.inf, 55], method="huuska") == approx([0.14839, 0.26248], rel=5e-4)
    # OpenTNSim, which leaves out the 0.98 and takes 1.94 kn for 1 m/s.
    as_there = [
        barrass.squat(3 * 1.94 * 1852 / 3600, 11.4 / 0.98, 3.0, 0.87, 4.5, width, math.inf) for width in (150.0, 55.0)
    ]
    assert as_there == approx([0.15148, 0.34142], abs=1e-5)
    assert romisch.squat(6.0, 8.0, 240.0, 30.0, 10.2, 0.8, 15.0) == approx(0.573, abs=1e-3)


@pytest.mark.parametrize(
    ("ratio", "kmh", "width", "expected"),
    [
        (1.3, 10, math.inf, (0.25, 0.22, 0.15, 0.08)),
        (1.5, 13, math.inf, (0.43, 0.33, 0.23, 0.13)),
        (2, 16, math.inf, (0.65, 0.41, 0.27, 0.16)),
        (1.5, 10, 55, (0.32, 0.29, 0.22, 0.17)),
    ],
)
def test_squat_side_by_side(ratio, kmh, width, expected):
    found = [
        models.squat(SHIP, kmh / 3.6, 3 * ratio, width, method=m)
        for m in ("barrass-2004", "barrass", "huuska", "romisch")
    ]
    assert found == approx(expected, abs=0.006)


def test_the_default_squat_takes_romisch_only_in_a_channel():
    widths = [45, math.inf]
    icorels, channel = (models.squat(SHIP, 3, 4.5, widths, method=m) for m in ("icorels", "romisch"))
    assert channel[0] > icorels[0]
    assert models.squat(SHIP, 3, 4.5, widths).tolist() == [channel[0], icorels[1]]


@pytest.mark.parametrize("method", SQUAT)
def test_every_squat_is_finite_and_rises_through_the_critical_speed(method):
    assert (np.diff(models.squat(SHIP, np.linspace(0, 9, 200), 4.5, 60, method=method)) > 0).all()


def test_the_hull_at_another_draught_has_its_waterplane_as_the_slope_of_its_volume():
    draught = np.array([1.5, 2.5, 3.5])
    at, above = (
        models.hydrostatics(models.Hull(110, 11.4, 3.5, 0.87, draught=draught + step), 880e3) for step in (0, 1e-6)
    )
    assert (above.volume - at.volume) / 1e-6 == approx(at.waterplane_coefficient * 110 * 11.4, rel=1e-6)
    assert at.payload[-1] == approx(999.1026 * 0.87 * 110 * 11.4 * 3.5 - 880e3)
