"""The Rhine trial rules of 2008, Stage V's small classes, and a propeller below the keel."""

import pytest
from pytest import approx
from support import rhine

import optiprop
from optiprop.physics.machinery import stopping

ENGINE = {"power": "600 kW"}


@pytest.mark.parametrize(("length", "allowed"), [(110, 305), (135, 350)])
def test_stopping_in_still_water(length, allowed):
    design = rhine(hull__length=length, engine=ENGINE, limits__stopping="rhine-still-water")
    assert design.limits.set_index("name")["max"]["stopping"] == allowed
    assert design.stopping_distance_m < rhine(hull__length=length, engine=ENGINE).stopping_distance_m


def test_the_speed_astern_is_asked_for_only_in_still_water():
    weak = {"engine": {"power": "30 kW"}, "operation__speed": "5 km/h"}
    limits = rhine(**weak, limits__stopping="rhine-still-water").limits.set_index("name")
    assert limits.value["astern"] == approx(stopping.OPEN_PULL * 60e3)
    assert limits.broken["astern"]
    assert "astern" not in rhine(**weak, limits__stopping="rhine").violations


@pytest.mark.parametrize(("draught", "least"), [(2.0, 2.5), (3.5, 4.2)])
def test_the_water_under_the_keel_on_trial(draught, least):
    def said(depth):
        trial = {"speed": "8 km/h", "draught": draught, "depth": depth}
        return " ".join(rhine(engine=ENGINE, limits__trial=trial).cautions)

    assert f"ask for {least:.2f} m of water" in said(least - 0.05)
    assert "of water on trial" not in said(least)


def test_a_trial_with_too_little_load():
    def said(draught):
        trial = {"speed": "13 km/h", "draught": draught, "depth": 6}
        return " ".join(rhine(engine=ENGINE, hull__lightship="880 t", limits__trial=trial).cautions)

    assert "less than 70 %" in said(2.4)
    assert "less than 70 %" not in said(3.0)


@pytest.mark.parametrize(("kw", "nox", "pm"), [(60, 4.7, 0.3), (110, 5.4, 0.14), (200, 2.1, 0.1), (400, 1.8, 0.015)])
def test_stage_v_by_the_size_of_the_engine(kw, nox, pm):
    """Read on a hotel set, which takes no correction for load."""
    bare, housed = (rhine(engine={"power": "600 kW", "stage": "V", "hotel_load": f"{own} kW"}) for own in (0, kw))
    work = housed.energy_kwh_per_year - bare.energy_kwh_per_year
    found = (housed.nox_kg_per_year - bare.nox_kg_per_year, housed.pm_kg_per_year - bare.pm_kg_per_year)
    assert found == approx((1e-3 * nox * work, 1e-3 * pm * work))


def test_an_outboard_hangs_below_the_keel_and_its_clearance_is_taken_there():
    boat = {
        "hull": {"length": 5.5, "beam": 1.4, "design_draught": 0.18, "displacement": "500 kg"},
        "propeller": {"count": 1, "blades": 3, "diameter": 0.3, "shaft_height": -0.2},
        "operation": {"power": "700 W"},
        "waterway": {"depth": 2},
    }
    design = optiprop.evaluate(boat)
    assert design.feasible
    assert "near_surface" not in design.warnings
    assert design.clearance_m == approx(2 - 0.18 - 0.35 - design.squat_m)
