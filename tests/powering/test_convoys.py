"""Pushed and coupled convoys. Expected values are worked by hand unless a source is named."""

import numpy as np
import pytest
from pytest import approx
from support import paths, problems

import optiprop
from docs import convoys
from optiprop.physics.resistance import howe
from optiprop.study.hull_classes import CLASSES

PUSHER = {"length": 35, "beam": 11.4, "design_draught": 1.9, "block_coefficient": 0.7, "tunnel_stern": True}
FOUR = {
    "hull": PUSHER,
    "convoy": {"barge": "Europa II", "abreast": 2, "in_line": 2},
    "propeller": {"series": "Ka 4-70", "diameter": 1.8},
    "operation": {"draught": 2.8, "speed": "12.6 km/h"},
    "waterway": {"depth": 5},
}
BY_CLASS = {
    "hull": {"class": "BII-4"},
    "propeller": {"series": "Ka 4-70", "count": 2, "diameter": "1.8 m"},
    "operation": {"draught": "2.5 m", "return_draught": "least", "return_in_ballast": True, "speed": "12 km/h"},
    "waterway": {"legs": [{"length": "500 km", "depth": "5 m", "current": "4 km/h"}]},
}


def four(**changes):
    return optiprop.evaluate(FOUR, paths(**changes))


def test_the_formation_adds_up():
    design = four(operation__draught=3.5, water__density=1000)
    assert (design.length_m, design.beam_m, design.barges) == approx((188, 22.8, 4))
    barge = 76.5 * 11.4
    assert design.displacement_t == approx(4 * 0.92 * barge * 3.5 + 0.7 * 35 * 11.4 * 1.9)
    assert design.payload_t == approx(4 * barge * (0.92 * 3.5 - 0.866 * 0.6))
    assert design.payload_t / 4 == approx(2450, rel=0.05)  # Rijkswaterstaat's Europa II


def test_the_pusher_keeps_its_draught_and_its_flow_whatever_the_barges_draw():
    alone = four(convoy=None, operation__draught=1.9)
    for draught in (0.6, 1.9, 3.5):
        design = four(operation__draught=draught)
        assert (design.lead_draught_m, design.feasible) == (1.9, True)
        assert (design.wake_fraction, design.thrust_deduction) == approx((alone.wake_fraction, alone.thrust_deduction))
        assert design.clearance_m == approx(5 - max(draught, 1.9) - design.squat_m)


@pytest.mark.parametrize("back", ["least", "0.6 m"])
def test_empty_barges_take_no_ballast(back):
    design = optiprop.evaluate(BY_CLASS, {"operation.return_draught": back})
    home = design.legs.iloc[1]
    assert design.feasible
    assert (home.draught_m, home.payload_t, home.lead_draught_m) == (
        approx(0.6, abs=0.01),
        approx(0, abs=15),
        approx(1.8 / 1.1),
    )


def test_width_and_stopping_are_the_whole_formations():
    assert "not more than the beam of 22.8 m" in problems(FOUR, waterway__width=20)
    # The Rhine rule's second example: 9,568 m3, two abreast, 2.96 m, 1,500 kW at 0.118 kN/kW, 16 s. It prints 525.5 m.
    example = four(
        convoy__barge={"length": 76.5, "beam": 11.4, "design_draught": 2.96, "block_coefficient": 0.8752},
        engine={"power": "750 kW", "reversing_time": "16 s"},
        propeller__astern_thrust="0.118 kN/kW",
        operation__draught=2.96,
        water__density=1000,
    )
    assert (example.displacement_t, example.stopping_distance_m) == (approx(9568, abs=2), approx(525.5, rel=0.01))


def test_a_motor_ship_loads_like_its_barge_and_comes_home_as_deep_as_its_propellers_need():
    design = optiprop.evaluate(
        BY_CLASS, paths(hull={"class": "M8"}, convoy={"barge": "Europa II"}, propeller__diameter=1.6)
    )
    alone = optiprop.evaluate(BY_CLASS, paths(hull={"class": "M8"}, propeller__diameter=1.6))
    assert list(design.legs.lead_draught_m) == approx([2.5, 2.0])
    assert design.legs.draught_m[1] == approx(0.6, abs=0.01)
    assert design.payload_t - alone.payload_t == approx(76.5 * 11.4 * (0.911 * 2.5 - 0.52), rel=0.005)


@pytest.mark.parametrize("name", [name for name, whole in CLASSES.items() if whole.is_convoy])
def test_every_class_fits_its_dimensions_and_reads_back(name):
    study = optiprop.load_study(BY_CLASS, paths(hull__class=name, propeller__diameter=1.1, operation__draught=1.8))
    design, whole = optiprop.evaluate(study), CLASSES[name]
    assert 0.8 * whole.length < design.length_m <= whole.length + 1e-9
    assert design.beam_m == approx(whole.beam)
    assert optiprop.evaluate(study.to_dict()).fuel_kg == design.fuel_kg


def test_a_class_with_its_own_dimensions_stays_one_hull():
    plain = {"length": 195, "beam": 22.8, "design_draught": 4, "block_coefficient": 0.87, "lightship": "2310 t"}
    expected = optiprop.evaluate(BY_CLASS, {"hull": plain}).fuel_kg
    with pytest.warns(optiprop.OptipropWarning, match="taken as one hull"):
        assert optiprop.evaluate(BY_CLASS, {"hull": plain | {"class": "BII-4"}}).fuel_kg == expected
    assert optiprop.evaluate(BY_CLASS, {"convoy": "off"}).fuel_kg == expected


def test_resistance_rises_with_the_load_and_with_each_barge():
    variables = {
        "convoy.abreast": [1, 2, 3],
        "convoy.in_line": [1, 2, 3],
        "operation.draught": {"min": 0.6, "max": 3.5, "steps": 30},
    }
    table = optiprop.sweep(FOUR | {"variables": variables}).table
    force = table.resistance_n.to_numpy().reshape(3, 3, 30)
    assert all((np.diff(force, axis=axis) > 0).all() for axis in range(3))
    assert (
        table.resistance_n.iloc[-1] == four(convoy__abreast=3, convoy__in_line=3, operation__draught=3.5).resistance_n
    )


def test_a_variable_of_the_hull_is_the_pushers():
    table = optiprop.sweep(FOUR | {"variables": {"hull.length": [30.0, 40.0]}}).table
    assert list(table.hull_length_m) == [30, 40]
    assert table.brake_power_kw[1] == approx(four(hull__length=40).brake_power_kw)


def test_the_constants_are_the_fit_and_meet_zentaris_tests():
    assert convoys.fitted(np.zeros(len(convoys.RUNS), bool)) == approx(convoys.CONSTANTS, rel=0.01)
    assert (np.abs(convoys.errors_when_left_out(np.arange(len(convoys.RUNS)))).mean(axis=1) < 0.15).all()


def test_howe_gives_what_his_formula_gives_by_hand():
    assert four(models__resistance="howe", waterway__width=150).resistance_n == approx(134.20e3, rel=1e-4)
    narrow = four(models__resistance="howe", convoy__abreast=1, waterway__depth=4.2, operation__speed="3 m/s")
    assert narrow.resistance_n == approx(41.32e3, rel=2e-4)


def test_howe_has_no_pole_and_keeps_rising_towards_bed_and_banks():
    def force(depth, width):
        return howe.resistance(3.0, 2.8, depth, width, 76.5, 11.4, 2.0, 2.0, 0.045, depth / 2.8)[0]

    for forces in (
        [force(2.8 + gap, np.inf) for gap in np.geomspace(5, 1e-6, 200)],
        [force(5.0, 22.8 + gap) for gap in np.geomspace(500, 1e-6, 200)],
    ):
        assert (np.diff(forces) > 0).all()
        assert forces[-1] < 10 * forces[0]


def test_howe_is_refused_where_it_does_not_hold():
    assert "needs a `convoy`" in problems(FOUR, models__resistance="howe", convoy=None)
    assert "covers only" in problems(FOUR, models__resistance="howe", convoy__abreast=3, convoy__in_line=3)
    assert "a third barge" in problems(FOUR, models__resistance="howe", variables={"convoy.in_line": [2, 3]})


def test_at_low_water_the_pusher_decides_the_days_sailed(tmp_path):
    days = np.datetime64("2020-01-01") + np.arange(366)
    levels = np.linspace(1.005, 4.655, 366)
    (tmp_path / "g.csv").write_text(
        "date,level [m]\n" + "".join(f"{d},{h:.4f}\n" for d, h in zip(days, levels, strict=True))
    )
    gauge = {"file": str(tmp_path / "g.csv"), "depth_at_zero": 0, "allowance": 0.4}
    design = optiprop.evaluate(BY_CLASS, paths(waterway__gauge=gauge, operation__draught=3.5))
    sailed = levels[levels >= 1.8 / 1.1 + 0.4]
    assert design.navigable_share == approx(len(sailed) / 366)
    volumes = 0.92 * 4 * (np.minimum(sailed - 0.4, 3.5) / 4) ** ((1 + 2 * 0.92) / 3 / 0.92)
    assert design.mean_payload_t == approx(4 * 76.5 * 11.4 * (0.9991 * volumes.mean() - 0.5196), rel=1e-3)


def test_the_least_payload_holds_only_where_there_is_cargo():
    assert optiprop.evaluate(BY_CLASS, {"limits.payload": "6000 t"}).feasible
    assert optiprop.evaluate(BY_CLASS, {"limits.payload": "6500 t"}).violations == ["payload"]


COUPLED = BY_CLASS | {"hull": {"class": "M8"}, "convoy": {"barge": "Europa II"}, "propeller": {"diameter": 1.2}}


def test_what_only_immerses_a_motor_ships_propellers_is_no_cargo():
    home = optiprop.evaluate(
        COUPLED, paths(operation__return_draught=0.6, operation__return_in_ballast=False)
    ).legs.iloc[1]
    assert (home.lead_draught_m, home.payload_t) == (approx(1.2 / 0.7), approx(0, abs=5))


@pytest.mark.parametrize("changes", [{"convoy.barge.lightship": "2100 t"}, {"hull.lightship": "3900 t"}])
def test_no_unit_hides_its_weight_behind_the_others_cargo(changes):
    assert "payload" in optiprop.evaluate(COUPLED, changes | {"operation.return_draught": 2.5}).violations


def test_a_hull_that_could_be_either_must_say_which_it_is():
    assert "may be a `pusher` or a `motor-ship`" in problems(FOUR, hull__length=54)
    assert "may be a `pusher`" in problems(FOUR, variables={"hull.length": {"min": 30, "max": 80}})
    assert four(hull__length=54, convoy__lead="pusher").payload_t == approx(four().payload_t)


def test_stopping_can_be_asked_for_at_a_lesser_draught():
    plant = {"engine__power": "900 kW", "convoy__barge": {"length": 76.5, "beam": 11.4, "design_draught": 3.5}}
    full, same, less = (four(**plant, limits__stopping_draught=at).stopping_distance_m for at in ("auto", 3.5, 2.5))
    assert same == approx(full)
    assert less < 0.8 * full
    overloaded = plant | {"operation__draught": 3.8}
    assert (
        four(**overloaded).stopping_distance_m == four(**overloaded, limits__stopping_draught=3.8).stopping_distance_m
    )


@pytest.mark.parametrize("name", ["C3l", "C3b", "BII-1"])
def test_every_lead_takes_a_battery_on_a_route(name):
    short = {"hull.class": name, "waterway.legs[0].length": "50 km"}
    direct, design = (optiprop.evaluate(BY_CLASS, short | {"engine.drive": drive}) for drive in ("direct", "battery"))
    assert design.payload_t == approx(direct.payload_t - design.battery_mass_t)


def test_overloaded_barges_are_told_their_own_key():
    assert "`convoy.barge.design_draught`" in " ".join(four(operation__draught=3.7).cautions)


def test_a_rough_hull_beside_howes_formula_is_said_to_add_nothing():
    with pytest.warns(optiprop.OptipropWarning, match="roughness has no effect with `models.resistance: howe`"):
        rough = four(models__resistance="howe", hull__roughness="1 mm")
    assert rough.resistance_n == four(models__resistance="howe").resistance_n


def test_a_barge_class_may_have_an_arabic_numeral():
    assert four(convoy__barge="Europa 2a").payload_t == four(convoy__barge="Europa IIa").payload_t
