"""Wake and thrust deduction by the anchored method and by Papmel, against values computed separately."""

import pytest
from pytest import approx
from support import RHINE, problems, rhine

from optiprop import models

NAMES = ["wake_fraction", "thrust_deduction"]


@pytest.mark.parametrize(
    ("count", "diameter", "expected"),
    [
        (2, 1.6, {"deep": (0.2242, 0.2262), 5: (0.2194, 0.3096), 3.6: (0.2195, 0.3293)}),
        (1, 1.7, {"deep": (0.3802, 0.1841), 5: (0.3721, 0.2675), 3.6: (0.3723, 0.2872)}),
    ],
)
def test_the_anchored_check_values(count, diameter, expected):
    for depth, factors in expected.items():
        design = rhine(propeller={"count": count, "diameter": diameter}, waterway__depth=depth)
        assert list(design[NAMES]) == approx(factors, abs=1e-4), depth


def test_in_deep_water_it_is_holtrop():
    hull = models.Hull(110, 11.4, 3.5, 0.8, draught=2.8, appendage_area=0)
    expected = models.holtrop_interaction(hull, 0.15 * (9.81 * 110) ** 0.5, 1.6)[:2]
    assert list(rhine(waterway__depth="deep", hull__block_coefficient=0.8)[NAMES]) == approx(expected)


@pytest.mark.parametrize("method", ["michalski-anchored", "michalski"])
def test_measured_factors_hold_where_they_were_measured(method):
    measured = {"wake_fraction": 0.3, "thrust_deduction": 0.22, "speed": "14 km/h", "depth": 5, "draught": 2.8}
    assert list(rhine(measured__interaction=measured, models__interaction=method)[NAMES]) == approx([0.3, 0.22])


@pytest.mark.parametrize(
    ("count", "diameter", "expected"),
    [(1, 1.7, (0.5112, 0.4118)), (2, 1.6, (0.2878, 0.2468)), (4, 1.6, (0.2878, 0.2468))],
)
def test_papmels_check_values(count, diameter, expected):
    hull = {"length": 110, "beam": 3018 / (110 * 2.8 * 0.86), "design_draught": 2.8, "block_coefficient": 0.86}
    design = rhine(
        hull=hull, propeller={"count": count, "diameter": diameter}, models__interaction="papmel", objectives={}
    )
    assert list(design[NAMES]) == approx(expected, abs=1e-4)


def test_papmels_wake_falls_above_a_froude_number_of_0_2_and_has_no_pole():
    def papmel(**changes):
        return rhine(models__interaction="papmel", waterway__depth="deep", operation__draught=3.5, **changes)

    fast = papmel(operation__speed=f"{0.25 * (9.81 * 110) ** 0.5} m/s")
    assert papmel().wake_fraction - fast.wake_fraction == approx(0.3 * 0.87 * 0.05)
    tiny = papmel(propeller={"count": 1, "diameter": 0.3})
    assert (tiny.wake_fraction, "papmel_limited" in tiny.warnings) == (0.7, True)
    measured = {"wake_fraction": 0.3, "thrust_deduction": 0.22, "speed": "14 km/h"}
    assert "cannot be used" in problems(RHINE, models__interaction="papmel", measured__interaction=measured)


@pytest.mark.parametrize("method", ["michalski-anchored", "michalski", "holtrop", "papmel"])
def test_the_wake_factor_acts_on_w_alone(method):
    plain, raised = (rhine(models={"interaction": method, "wake_factor": factor}) for factor in (1, 1.2))
    assert list(raised[NAMES]) == approx([1.2 * plain.wake_fraction, plain.thrust_deduction])


def test_one_screw_has_a_plausible_hull_efficiency():
    """1.1 to 1.25 is a judgement, and holds Papmel's 1.2."""
    assert 1.1 < rhine(propeller={"series": "Ka 4-70", "count": 1, "diameter": 1.8}).hull_efficiency < 1.25
