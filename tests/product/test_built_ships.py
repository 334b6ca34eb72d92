"""Against the published figures of built ships, with nothing fitted to any one of them.

The errors that the manual prints are held by the test of the generated tables. These hold the claims in words.
"""

import numpy as np
from pytest import approx

from docs.built_ships import RHINE_TRIP, SHIPS, errors, rhine_litres, ships_in_band


def test_the_typical_error_in_power_is_within_a_fifth():
    assert len(SHIPS) == 22
    assert np.median(abs(errors(SHIPS))) < 1 / 5


def test_the_fuel_of_a_round_trip_on_the_rhine():
    assert sum(map(rhine_litres, RHINE_TRIP)) == approx(sum(litres for _, litres in RHINE_TRIP.values()), rel=0.15)


def test_the_spread_holds_most_published_powers():
    assert ships_in_band(SHIPS) > len(SHIPS) / 2
