"""Expected values were computed separately from the paper's tables 1 and 2."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import optiprop
from optiprop import models
from optiprop.models.hull import of_hull
from optiprop.physics.interaction.michalski import DEDUCTION_FIT, POLES, WAKE_FIT
from optiprop.powering.configuration import Configuration

PARENT = models.Hull(80, 8.89, 1.25, 0.587, midship_coefficient=0.981)


@pytest.mark.parametrize(
    ("p", "g", "printed", "default"),
    [
        (0.3, 2.5, (0.145729, 0.130194), (0.168618, 0.139666)),
        (0.4434, 3, (38.068795, 0.125971), (0.167037, 0.129302)),
        (0.6, 3, (0.169552, 0.131050), (0.169552, 0.131050)),
        (0.75, 6, (0.223511, 0.096049), (0.223511, 0.096049)),
        (0.6, 20, (0.339480, 0.313739), (0.179277, 0.076682)),
    ],
)
def test_check_values(p, g, printed, default):
    assert models.michalski(p, g, published=True)[:2] == approx(printed, abs=1e-6)
    w, t, efficiency = models.michalski(p, g)
    assert (w, t, efficiency) == approx((*default, (1 - default[1]) / (1 - default[0])), abs=2e-6)


def test_the_poles_are_where_we_say_and_none_is_in_the_default_range():
    roots = np.concatenate([np.roots(below[::-1]) for fit in (WAKE_FIT, DEDUCTION_FIT) for _, below in fit])
    assert sorted(root.real for root in roots if abs(root.imag) < 1e-9 and 0 < root.real < 1.1) == approx(
        POLES, abs=1e-4
    )


def test_the_parent_hull_has_scales_of_one():
    assert models.michalski_scales(PARENT, 0.875) == approx((1, 1), abs=1e-14)
    assert of_hull(PARENT, Configuration(), ["baseline_wake", "baseline_deduction"], diameter=0.875) == approx(
        [0.136287, 0.141297], abs=1e-6
    )


def test_w_and_t_are_held_in_their_ranges():
    assert models.michalski([0.6, 0.82], 2, 9, 9)[:2] == (approx([0.6, -0.3]), approx([0.6, 0.6]))


def test_scalars_lists_arrays_and_series():
    expected = models.michalski(0.6, 3).wake_fraction
    assert type(expected) is float
    assert models.michalski([0.6], 3).wake_fraction.tolist() == [expected]
    assert models.michalski(np.full((2, 1), 0.6), [3, 3, 3]).wake_fraction.shape == (2, 3)
    assert models.michalski(pd.Series([0.6], ["a"]), 3).wake_fraction.to_dict() == {"a": expected}
    with pytest.raises(optiprop.InputError, match="different indexes"):
        models.michalski(pd.Series([0.6], ["a"]), pd.Series([3], ["b"]))


def test_results_go_into_the_callers_arrays():
    out = [np.zeros(2) for _ in range(3)]
    found = models.michalski(np.array([0.6, 0.75]), np.array([3.0, 6.0]), out=out)
    assert all(own is given for own, given in zip(found, out, strict=True))
    assert np.array(out[:2]) == approx(np.array([[0.169552, 0.223511], [0.131050, 0.096049]]), abs=1e-6)


def test_a_result_that_does_not_vary_still_fills_its_array():
    out = [np.zeros(2) for _ in range(3)]
    models.michalski(0.6, 3, wake_scale=np.array([1.0, 2.0]), out=out)
    assert out[1] == approx([0.131050] * 2, abs=1e-6)


@pytest.mark.parametrize("fault", ["two", "short", "single", "strided", "twice", "input"])
def test_arrays_that_cannot_take_the_results_are_refused(fault):
    froude, others = np.array([0.6, 0.75]), [np.zeros(2), np.zeros(2)]
    last = {
        "two": [],
        "short": [np.zeros(1)],
        "single": [np.zeros(2, np.float32)],
        "strided": [np.zeros(4)[::2]],
        "twice": others[:1],
        "input": [froude],
    }[fault]
    with pytest.raises(optiprop.InputError, match="`out` must hold"):
        models.michalski(froude, 3, out=others + last)
