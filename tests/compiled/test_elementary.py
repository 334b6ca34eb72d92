"""Expected values are the C library's, through NumPy."""

import numpy as np
import pytest

from optiprop.compiled import elementary
from optiprop.models.arrays import apply

RANDOM = np.random.default_rng(0)
SPECIAL = np.array([0.0, -1.0, 1.0, np.inf, -np.inf, np.nan, 800.0, -800.0])


@pytest.mark.parametrize(
    ("name", "x"),
    [
        ("exp", RANDOM.uniform(-700, 700, 9999)),
        ("log", 10 ** RANDOM.uniform(-300, 300, 9999)),
        ("log", RANDOM.uniform(0.5, 2, 9999)),
    ],
)
def test_agrees_with_the_library_to_the_last_places(name, x):
    x = np.append(x, SPECIAL)
    with np.errstate(all="ignore"):
        np.testing.assert_allclose(apply(getattr(elementary, name), x=x), getattr(np, name)(x), rtol=1e-15)


def test_cosine():
    angle = RANDOM.uniform(-100, 100, 9999)
    np.testing.assert_allclose(apply(elementary.cos, angle=angle), np.cos(angle), atol=5e-14)


def test_power_at_the_edges():
    found = apply(elementary.power, base=[0, 0, np.inf, -2, 1, 9], exponent=[2, -1, -1.79, 0.5, 7, 0.5])
    np.testing.assert_allclose(found, [0, np.inf, 0, np.nan, 1, 3], rtol=1e-15)


def test_a_clamp_does_not_hide_nan():
    np.testing.assert_equal(apply(elementary.clamp, value=[np.nan, -1, 3], floor=0, ceiling=2), [np.nan, 0, 2])
