"""Against the published figures of built ships, with nothing fitted to any one of them."""

import numpy as np
from pytest import approx

from docs.built_ships import RHINE_TRIP, SHIPS, TRIAL, errors, rhine_litres, ships_in_band


def test_the_power_of_22_ships():
    assert len(SHIPS) == 22
    assert abs(np.median(errors(SHIPS))) < 0.12
    assert np.median(abs(errors(SHIPS))) < 0.18


def test_the_measured_trial():
    assert abs(errors([TRIAL])) < 0.4


def test_the_fuel_of_a_round_trip_on_the_rhine():
    assert sum(map(rhine_litres, RHINE_TRIP)) == approx(sum(litres for _, litres in RHINE_TRIP.values()), rel=0.15)


def test_the_spread_holds_most_published_powers():
    assert ships_in_band(SHIPS) >= 15
