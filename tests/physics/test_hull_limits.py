"""Holtrop beyond his data: full, broad, flat and bulbous hulls."""

import math

import numpy as np
import pytest
from pytest import approx

import optiprop
from optiprop import models

PUBLISHED = {"prismatic_limit": math.inf, "hull_limits": False}
VERSIONS = ["holtrop-1984", "holtrop-1982"]


def rhine(block, method="holtrop-1984", limits=None, **hull):
    return models.resistance(models.Hull(110, 11.4, 3.5, block, **hull), 15 / 3.6, 6, method=method, **limits or {})


@pytest.mark.parametrize("method", VERSIONS)
def test_within_his_data_nothing_changes(method):
    blocks = np.linspace(0.55, 0.845, 30)
    np.testing.assert_allclose(rhine(blocks, method, lcb=2.0), rhine(blocks, method, PUBLISHED, lcb=2.0), rtol=1e-12)


@pytest.mark.parametrize("method", VERSIONS)
@pytest.mark.parametrize("lcb", [-3.0, 0.0, 3.0])
def test_the_continuation_is_the_tangent_of_the_published_formulas(method, lcb):
    """With C_M 1 the limit is at C_B 0.85. A wrong slope would leave a difference of first order."""
    ours, published = (
        rhine(np.array([0.85, 0.8501]), method, how, midship_coefficient=1.0, lcb=lcb) for how in ({}, PUBLISHED)
    )
    assert np.diff(ours.form) == approx(np.diff(published.form), rel=5e-3)
    assert np.diff(ours.wave) == approx(np.diff(published.wave), rel=5e-3)


@pytest.mark.parametrize("method", VERSIONS)
def test_fullness_costs_something_and_has_no_pole(method):
    total = rhine(np.linspace(0.85, 0.99, 57), method).total
    assert (np.diff(total) > 0).all()
    assert np.diff(total).max() < 2 * np.diff(total).min()


def test_the_pole_is_there_as_published():
    """Computed separately."""
    assert rhine(np.array([0.90, 0.98]), limits=PUBLISHED).total == approx([73e3, 298e3], rel=0.01)


@pytest.mark.parametrize("method", VERSIONS)
@pytest.mark.parametrize("froude", [0.25, 0.4, 0.5, 0.7])
def test_a_broader_hull_makes_more_waves(method, froude):
    hull = models.Hull(16, np.linspace(4.2, 12, 40), 2, 0.55)
    waves = models.resistance(hull, froude * math.sqrt(9.81 * 16), method=method).wave
    assert (np.diff(waves) > 0).all()


def test_a_tug_makes_about_its_published_speed():
    """28 x 10 m and 565 t make 13.4 kn. Power, draught and propellers are assumed."""
    hull = {"length": 27, "beam": 10, "design_draught": 3.8, "displacement": "565 t"}
    tug = optiprop.evaluate({"hull": hull, "propeller": {"diameter": 2.4}, "operation": {"power": "3730 kW"}})
    assert tug.speed_m_s == approx(13.4 * 1852 / 3600, rel=0.05)
    assert "broad_hull" in tug.warnings


def wild_hulls(count):
    random = np.random.default_rng(1)

    def between(low, high):
        return random.uniform(low, high, count)

    length, block = np.exp(between(math.log(8), math.log(300))), between(0.3, 0.99)
    beam = length / between(1.2, 20)
    design_draught = beam / np.exp(between(0, math.log(40)))
    draught = design_draught * between(0.2, 1.1)
    return models.Hull(
        length, beam, design_draught, block, draught=draught, lcb=between(-10, 10), stern_shape=between(-25, 10),
        midship_coefficient=between(np.maximum(block, 0.4), 1),
        waterplane_coefficient=between(block, np.minimum(block + 0.25, 0.999)),
        bulb_area=between(0, 0.3) * np.minimum(beam, 3 * draught) * draught * (between(0, 1) < 0.3),
        bulb_height=between(0.1, 0.6) * draught,
    )  # fmt: skip


@pytest.mark.parametrize("method", VERSIONS)
def test_no_hull_has_next_to_no_resistance_or_none_at_all(method):
    """The bounds are physical: flat-plate friction on the waterplane, and the ship's own weight."""
    hull = wild_hulls(50_000)
    speed = 0.2 * np.sqrt(9.81 * hull.length)
    total, statics = models.resistance(hull, speed, method=method).total, models.hydrostatics(hull)
    plate = 500 * speed**2 * models.friction_coefficient(speed * hull.length / 1.14e-6)
    assert (total > 0.9 * plate * statics.waterplane_coefficient * hull.length * hull.beam).all()
    assert (total < 9810 * statics.volume).all()
    published = models.resistance(hull, speed, method=method, **PUBLISHED).total
    assert np.isnan(published).any()


@pytest.mark.parametrize("name", ["entrance_angle", "waterplane_coefficient"])
def test_a_square_bow_has_no_pole(name):
    values = np.linspace(60, 89, 30) if name == "entrance_angle" else np.linspace(0.9, 0.999, 30)
    rises = np.diff(rhine(0.85, **{name: values}).wave)
    assert rises == approx(rises[0], rel=1e-6)
    assert rises[0] > 0


def test_a_huge_bulb_leaves_half_of_the_waves():
    assert rhine(0.8, bulb_area=25.0, bulb_height=2.0).wave == approx(rhine(0.8).wave / 2)
