"""B-series values are from nickholt15/wageningen and Ka values from hkroeger/insightcae, except Ka 3-65's."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

from optiprop import models
from optiprop.physics.propeller import burrill, ka_series, wageningen_b

B_SERIES = [
    (0.00, 1.0, 0.70, 4, 0.454739, 0.0675384), (0.50, 1.0, 0.70, 4, 0.271033, 0.0434326),
    (0.30, 0.8, 0.55, 4, 0.248558, 0.0314968), (0.20, 0.6, 0.40, 4, 0.188912, 0.0191234),
    (0.90, 1.2, 1.00, 4, 0.174859, 0.0373152), (0.40, 0.9, 0.30, 2, 0.205847, 0.0262099),
    (0.60, 1.0, 0.50, 3, 0.205748, 0.0334017), (0.45, 1.1, 0.75, 5, 0.360625, 0.0608821),
    (1.00, 1.4, 1.05, 5, 0.242059, 0.0575620), (0.70, 1.2, 0.80, 6, 0.311435, 0.0592792),
    (0.25, 0.5, 0.85, 7, 0.131250, 0.0144877),
]  # fmt: skip
KA_SERIES = [
    ("Ka 4-70", 1.0, 0.0, 0.525678, 0.268818, 0.044244), ("Ka 4-70", 1.0, 0.4, 0.306825, 0.086970, 0.038442),
    ("Ka 4-70", 0.6, 0.2, 0.152804, 0.050501, 0.014599), ("Ka 4-70", 1.4, 0.7, 0.386231, 0.072708, 0.073482),
    ("Ka 5-75", 1.0, 0.0, 0.534281, 0.271616, 0.045648), ("Ka 5-75", 1.0, 0.4, 0.311619, 0.088875, 0.039778),
    ("Ka 5-75", 1.4, 0.7, 0.398304, 0.075847, 0.076239), ("Ka 3-65", 1.0, 0.0, 0.517074, 0.266070, 0.042841),
    ("Ka 3-65", 1.0, 0.4, 0.302021, 0.085116, 0.037106), ("Ka 3-65", 1.4, 0.7, 0.374051, 0.069672, 0.070726),
]  # fmt: skip


@pytest.mark.parametrize("row", B_SERIES)
def test_b_series(row):
    *point, kt, kq = row
    assert models.open_water(*point) == approx((kt, kq, point[0] * kt / (2 * math.pi * kq), 0), rel=1e-5)


@pytest.mark.parametrize(("series", "pitch", "j", "kt", "nozzle", "kq"), KA_SERIES)
def test_ka_series(series, pitch, j, kt, nozzle, kq):
    found = models.open_water(j, pitch, series=series)
    assert (found.thrust_coefficient, found.nozzle_thrust_coefficient, found.torque_coefficient) == approx(
        (kt, nozzle, kq), abs=1e-6
    )


@pytest.mark.parametrize("quantity", ["KT", "KTN", "KQ"])
def test_ka_4_70_is_the_mean_of_the_others_as_a_check_on_transcription(quantity):
    low, middle, high = ({term[1:]: term[0] for term in terms[quantity]} for terms in ka_series.TERMS.values())
    for powers in low | middle | high:
        assert middle.get(powers, 0) == approx((low.get(powers, 0) + high.get(powers, 0)) / 2, abs=2.6e-5)


def test_the_scale_correction_computed_separately():
    change = np.subtract(models.open_water(0.5, 1.0, diameter=1.6), models.open_water(0.5, 1.0))
    assert change[:2] == approx([-0.000660, 0.000550], abs=1e-6)


@pytest.mark.parametrize(
    ("series", "blades"), [*(("B", z) for z in wageningen_b.AREA_RANGES), *((name, 4) for name in ka_series.MEMBERS)]
)
def test_the_operating_point_is_found_from_bollard_to_no_load(series, blades):
    pitch = np.linspace(*(wageningen_b if series == "B" else ka_series).PITCH_RANGE, 19)[:, None, None]
    area, load = np.linspace(*wageningen_b.AREA_RANGES[blades], 7)[:, None], np.logspace(-5, 5, 81)
    j = models.operating_point(load, 1, 1, pitch, area, blades, series=series, density=1).advance_ratio
    curve = models.open_water(j, pitch, area, blades, series=series, diameter=1)
    assert curve.thrust_coefficient == approx(load * j**2, abs=1e-10)
    assert ((j > 0) & (j < 1.25 * pitch) & (curve.torque_coefficient > 0)).all()


def test_the_operating_point_against_scipy():
    j = brentq(
        lambda j: models.open_water(j, 0.9, diameter=1.6)[0] - j**2 * 3e4 / (1000 * 1.6**2 * 9), 0, 0.95, xtol=1e-14
    )
    n = 3 / (j * 1.6)
    power = 2 * math.pi * 1000 * n**3 * 1.6**5 * models.open_water(j, 0.9, diameter=1.6)[1]
    assert models.operating_point(3e4, 3, 1.6, 0.9, density=1000) == approx((j, n, 3e4 * 3 / power, power), rel=1e-10)
    assert np.isnan(models.operating_point([-1, 3e4], [3, -3], 1.6, 0.9).delivered_power).all()


def test_keller_computed_separately():
    assert models.keller_area_ratio(60e3, 1.6, 4, 101325 + 1000 * 9.81 * 1.5 - 1700) == approx(0.7125, abs=5e-5)


@pytest.mark.parametrize(
    ("line", "readings"), [("2.5", (0.079, 0.166, 0.235)), ("5", (0.095, 0.192, 0.274)), ("10", (0.121, 0.247, 0.349))]
)
def test_burrill_against_readings_from_the_chart(line, readings):
    q = 500 * (3**2 + (0.7 * math.pi * 5 * 1.6) ** 2)
    area = models.burrill_area_ratio(5e4, 1.6, 1.0, 3, 5, q * np.array([0.2, 0.5, 1.0]), line=line, density=1000)
    assert 5e4 / (q * area * 0.838 * math.pi * 0.64) == approx(readings, rel=0.025)


def test_burrill_never_allows_a_negative_area():
    assert min(burrill.thrust_loading_limit(0.01, *line) for line in burrill.LINES.values()) > 0


def test_part_load_against_the_table_of_tno():
    assert models.part_load_factor([0.05, 0.2, 0.5, 0.75, 1.0]) == approx([1.25, 1.15, 1.04, 1.00, 1.02], abs=0.01)


def test_lightship_against_van_dorsser():
    assert models.lightship_estimate(110, 11.4, 3.44) == approx(881e3, rel=1e-3)


def test_the_operating_point_at_rest():
    """Computed separately, from K_T and K_Q at J = 0."""
    found = models.operating_point(2e4, [0.0, 1e-4], 1.4, 0.9)
    assert (found.revolutions, found.delivered_power) == (approx([3.588] * 2, abs=1e-3), approx([86.5e3] * 2, abs=60))
