import math

import numpy as np
import pytest
from pytest import approx

from docs.published import KNOT, VICTORY, VICTORY_ROWS
from optiprop import models
from optiprop.physics.interaction import benedek, schmiechen
from optiprop.physics.resistance import friction

SURFACE_TO_DISC = 3687 / (math.pi * 5.3**2 / 4)
ETA, CHI = (axis.ravel() for axis in np.meshgrid(*[np.arange(1, 20) / 20] * 2))


def victory(knots, scale):
    """The speed, the force on which coefficients are based, and the Reynolds number."""
    speed = knots * KNOT / math.sqrt(scale)
    return (
        speed,
        500 * speed**2 * VICTORY["wetted_surface"] / scale**2,
        speed * VICTORY["length"] / scale / VICTORY["viscosity"],
    )


@pytest.mark.parametrize("row", VICTORY_ROWS)
def test_benedek_2008_table_1(row):
    """The model's thrust was worked back from the table, so only the speed of advance is a true check."""
    knots, thrust, wake, _, _, printed, _ = row
    (_, force, small), (speed, _, large) = victory(knots, 50), victory(knots, 6)
    found = models.benedek_2008(thrust / force, wake, *models.friction_coefficient([small, large]), SURFACE_TO_DISC)
    assert speed * (1 - found.wake_fraction) == approx(printed, abs=0.01)


def test_benedek_1965_table_1():
    _, force, reynolds = victory(16, 6)
    thrust, viscous = 2633 / force, friction.telfer(reynolds)
    # 1.305 was computed separately. The table has 1.25, with a viscosity that is not given.
    resistance = thrust - 1.305e-3
    assert models.benedek_1965(resistance, viscous, SURFACE_TO_DISC, 1.205e-3, 0.347) == approx(4.553e-3, abs=2e-6)
    assert benedek.viscous_level(thrust, thrust - 1.25e-3, viscous, SURFACE_TO_DISC) == approx(
        1.205e-3 + 0.347 * viscous, rel=0.05
    )
    assert benedek.line_from_hull(135.562, 18.898, 8.687, 0.6876, 3687.0, 5.3) == approx((1.208e-3, 0.347), rel=2e-3)


def test_schmiechen_against_the_form_that_his_notes_start_from():
    loading = (2 / ETA - 1) ** 2 - 1
    expected = 1 - (1 + np.sqrt(1 + loading)) / (1 + CHI + np.sqrt((1 + CHI) ** 2 + loading))
    assert models.schmiechen_thrust_deduction(ETA, CHI) == approx(expected, rel=1e-11)
    assert models.schmiechen_thrust_deduction(1, 0.25) == approx(0.2)


def test_schmiechens_constants_derived_anew():
    exact = models.schmiechen_thrust_deduction(ETA, CHI)
    terms = np.column_stack([np.ones_like(ETA), np.log(ETA), np.log(CHI)])
    fitted = np.linalg.lstsq(terms, np.log(exact))[0]
    assert fitted == approx(schmiechen.POWER_LAW, abs=5e-6)
    assert fitted == approx([-0.505, 1.104, 0.916], abs=5e-4)  # as printed
    errors = np.log(models.schmiechen_thrust_deduction(ETA, CHI, form="power-law") / exact)
    assert np.linalg.norm(errors) / np.linalg.norm(np.log(exact)) == approx(0.024, abs=5e-4)
    slope = (ETA * CHI) @ exact / ((ETA * CHI) @ (ETA * CHI))
    assert models.schmiechen_thrust_deduction(ETA, CHI, form="proportional") == approx(slope * ETA * CHI, rel=1e-6)


def test_the_ittc_wake_by_hand():
    assert models.ittc78_wake([0.40, 0.15], 0.2, 0.5) == approx([0.32, 0.15])
