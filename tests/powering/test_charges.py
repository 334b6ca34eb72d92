"""What a design is charged for, against published examples and arithmetic by hand."""

import math

import pytest
from pytest import approx
from support import RHINE, ROUTE, paths, problems, rhine, route

import optiprop
from optiprop.physics.hull import hekkenberg
from optiprop.physics.machinery import engines, stopping

M8 = paths(hull={"length": 110, "beam": 11.4, "design_draught": 3.5, "block_coefficient": 0.87}, objectives={})


@pytest.mark.parametrize(
    ("volume", "speed", "current", "printed"),
    [(5179, 3.5, 1.4, 303.4), (5179, 3.6, 1.5, 322), (9568, 3.4, 1.4, 475), (9568, 3.6, 1.5, 525.5)],
)
def test_the_rhine_rules_two_worked_examples(volume, speed, current, printed):
    """Each on its trial and in the standard conditions. The rule rounds its steps."""
    assert stopping.distance(float(volume), 22.8, 2.96, 0.118 * 1500e3, 16.0, 2.0, speed, current, 0.16e-3) == approx(
        printed, rel=0.011
    )


def test_the_first_example_as_a_study():
    convoy = rhine(
        hull={"length": 100, "beam": 22.8, "design_draught": 2.96, "displacement": f"{5179 * 0.9991026} t"},
        engine={"power": "750 kW", "reversing_time": "16 s"}, propeller__astern_thrust="0.118 kN/kW", objectives={},
    )  # fmt: skip
    assert convoy.stopping_distance_m == approx(322, rel=0.01)


@pytest.mark.parametrize(
    ("series", "distance", "least", "with_margin"), [("B", 431.1, 858, 1141), ("Ka 4-70", 387.6, 735, 978)]
)
def test_stopping_is_a_floor_on_power(series, distance, least, with_margin):
    """Computed separately."""

    def ship(power, **limits):
        return rhine(
            **M8, propeller={"series": series, "diameter": 1.7}, engine={"power": f"{power / 2} kW"}, limits=limits
        )

    assert ship(1000).stopping_distance_m == approx(distance, rel=1e-3)
    for power, limits in (
        (least, {"stopping": "rhine"}),
        (with_margin, {"stopping": "480 m", "stopping_margin": 0.22}),
    ):
        assert [ship(share * power, **limits).violations for share in (0.997, 1.003)] == [["stopping"], []]


def test_a_larger_ship_may_take_550_m_and_stopping_needs_an_engine():
    longer = rhine(hull__length=135, engine={"power": "600 kW"}, limits__stopping="rhine")
    assert longer.limits.set_index("name")["max"]["stopping"] == 550
    assert "needs `engine.power`" in problems(RHINE, limits__stopping="rhine")
    assert stopping.distance(9e4, 22.8, 4.0, 100.0, 20.0, 2.0, 0.5, 1.5, 0.16e-3) == math.inf


@pytest.mark.parametrize(
    ("load", "on_propeller_law", "at_constant_speed"), [(0.75, 1.008, 1.026), (0.5, 1.020, 1.078), (0.25, 1.046, 1.234)]
)
def test_the_engine_maps_check_values(load, on_propeller_law, at_constant_speed):
    found = [engines.speed_and_load_factor(load, speed) for speed in (load ** (1 / 3), 1.0)]
    assert found == approx([on_propeller_law, at_constant_speed], abs=6e-4)


def test_gear_and_constant_speed_sets_change_the_fuel():
    low, high = (rhine(engine={"power": "500 kW", "rpm": 1800, "gear_ratio": gear}) for gear in (4.5, 6))
    assert high.fuel_kg_h - low.fuel_kg_h == approx(
        0.2 * 0.078 * 1000 * (high.engine_rpm**2 - low.engine_rpm**2) / 1800**2
    )
    sets = rhine(engine={"power": "1000 kW", "drive": "electric"})
    assert sets.fuel_kg_h == approx(0.2 * (0.922 * sets.brake_power_kw + 0.078 * 2000))


def price_of_an_hour(**changes):
    voyage = route(costs__fuel_price=0, objectives={}, **changes)
    return voyage.cost_eur / voyage.time_h


@pytest.mark.parametrize(("name", "rate"), [("M2", 38.76), ("M6", 59.42), ("M8", 100.56), ("BII-4", 248.35)])
def test_the_cost_of_time_is_panteias_for_each_size(name, rate):
    assert price_of_an_hour(hull={"class": name}, convoy="off") == approx(rate)


def test_a_convoy_costs_by_its_units_whatever_their_formation():
    assert price_of_an_hour(hull={"class": "BII-4"}) == approx(248.35)
    ship, barge = {"hull": {"class": "M8"}, "propeller__diameter": 1.5}, {"length": 40, "beam": 8, "design_draught": 2}
    one, beside, two, three = (
        price_of_an_hour(**ship, convoy={"lead": "motor-ship", "barge": barge} | formation)
        for formation in ({}, {"in_line": 0, "alongside": 1}, {"abreast": 2}, {"abreast": 2, "alongside": 1})
    )
    each = (248.35 - 100.56) * 640 / (14913.6 - 4389)
    assert (one, beside, two, three) == approx([100.56 + barges * each for barges in (1, 1, 2, 3)])


def test_engines_take_a_price():
    assert price_of_an_hour(costs__engine_price="300 EUR/kW", operation__hours_per_year=4000) == approx(
        100.56 + 1280 * 30 / 4000
    )


@pytest.mark.parametrize(
    ("dimensions", "tonnes"), [((110.0, 11.4, 3.5), 754.3), ((85.0, 9.5, 2.9), 439.9), ((135.0, 11.4, 3.5), 1071.3)]
)
def test_hekkenbergs_weight_against_van_dorssers_code(dimensions, tonnes):
    assert hekkenberg.hull_weight(*dimensions) == approx(1000 * tonnes, abs=60)


def test_an_estimate_follows_the_depth_of_hull_and_the_engines():
    light, deep = (rhine(hull__lightship="estimate", hull__design_draught=draught).lightship_t for draught in (2, 4))
    assert deep / light == approx(hekkenberg.hull_weight(110.0, 11.4, 4.0) / hekkenberg.hull_weight(110.0, 11.4, 2.0))
    weak, strong = (rhine(hull__lightship="estimate", engine={"power": f"{kw} kW"}).lightship_t for kw in (500, 1000))
    assert strong - weak == approx(10.4)


def test_a_stated_lightship_holds_as_written_and_scales_from_there():
    grid = {"hull.length": [110, 135], "engine.power": ["640 kW", "1140 kW"]}
    with pytest.warns(optiprop.OptipropWarning, match="is the weight of the baseline design"):
        table = optiprop.sweep(ROUTE, overrides={"variables": grid, "limits.lightship_t": {"min": 0}}).table
    engines = 2 * (3 + 6.656)
    longer = (880 - engines) * 1071.3 / 754.3 + engines
    assert list(table.lightship_t) == approx([880, 890.4, longer, longer + 10.4], rel=1e-4)
    assert route(hull__length=135).lightship_t == 880


def test_propellers_must_fit_and_further_shafts_add_drag():
    assert [rhine(propeller__count=count).violations for count in (6, 7)] == [[], ["propeller_span"]]
    assert rhine(propeller__count=6, propeller__series="Ka 4-70").violations == ["propeller_span"]
    drags = [rhine(propeller__count=count).appendage_resistance_n for count in (1, 2, 3, 4)]
    rudder = 1.6**2 / (0.05 * rhine().wetted_surface_m2)
    assert drags == approx([drags[0] * factor for factor in (1, 1, 1 + rudder, 2)])


def test_a_tunnel_costs_power_and_the_spread_covers_its_doubt():
    assert rhine(hull__tunnel_stern=True).brake_power_kw == approx(1.05 * rhine().brake_power_kw)
    question = {"variables": {"hull.tunnel_stern": [False, True], "hull.tunnel_loss": [0.1]}}
    assert list(optiprop.sweep(RHINE, overrides=question).table.brake_power_kw / rhine().brake_power_kw) == approx(
        [1, 1.1]
    )
    spread = optiprop.sweep(RHINE, overrides={"variables": {"hull.tunnel_stern": [True]}, "uncertainty.samples": 8})
    assert spread.summary["uncertainty"]["assumptions"]["hull.tunnel_loss"] == {"min": 0, "max": 0.1}


@pytest.mark.parametrize(("immersion", "rpm", "power"), [(1.4, 236.7, 145.2), (1.0, 246.7, 154.0), (0.5, 281.0, 185.3)])
def test_an_open_propeller_near_the_surface(immersion, rpm, power):
    """Computed separately for 25 kN at a speed of advance of 2.8 m/s."""
    curve = [{"speed": f"{speed} m/s", "resistance": "50 kN"} for speed in (2, 3)]
    measured = {
        "interaction": {"wake_fraction": 0, "thrust_deduction": 0, "speed": "2.8 m/s"},
        "resistance": {"draught": 2.8, "curve": curve},
    }
    design = rhine(
        measured=measured, waterway={}, operation__speed="2.8 m/s", models__scale_correction=False, water__density=1000,
        propeller__shaft_height=2.8 - 0.8 * immersion,
    )  # fmt: skip
    assert (design.rpm, design.delivered_power_kw * design.relative_rotative_efficiency / 2) == approx(
        (rpm, power), rel=1e-3
    )
    assert ("near_surface" in design.warnings) == (immersion < 1.3)


def test_a_ship_must_also_sail_light():
    assert [rhine(limits__light_draught=light).violations for light in (2.29, 2.28)] == [[], ["light_draught"]]
    tunnel = {"class": "M8", "tunnel_stern": True}
    assert [rhine(hull=tunnel, propeller__diameter=diameter).violations for diameter in (1.98, 2)] == [
        [],
        ["light_draught"],
    ]
    assert rhine(hull={"class": "M8"}, limits__light_draught="off").feasible


def test_ballast_is_never_cargo():
    assert route(operation__return_draught="least").transport_tkm == approx(route().transport_tkm)
    with pytest.warns(optiprop.OptipropWarning, match="counts as cargo"):
        route(operation__return_draught="least", operation__return_in_ballast=False)


def test_power_that_cannot_reach_the_propeller_does_not_stop_the_ship():
    engine = {"power": "500 kW", "rpm": 1800}
    matched, stranded = (rhine(engine=engine | gear) for gear in ({}, {"gear_ratio": 8}))
    assert matched.stopping_distance_m == rhine(engine={"power": "500 kW"}).stopping_distance_m
    assert stranded.stopping_distance_m == approx(
        rhine(engine={"power": f"{500 * stranded.usable_power_share / 0.9} kW"}).stopping_distance_m
    )
    electric = rhine(engine={"power": "600 kW", "drive": "electric", "hotel_load": "200 kW"})
    assert electric.stopping_distance_m == matched.stopping_distance_m


def test_a_stated_shaft_height_counts_for_immersion_and_clearance():
    assert list(rhine(propeller__shaft_height=0.85).limits.value) == approx(list(rhine().limits.value))
    assert rhine(propeller__shaft_height=1.3).violations == ["diameter_to_draught"]
    assert rhine(propeller__shaft_height=0.1).clearance_m == approx(rhine().clearance_m - 0.7)


def test_a_ship_that_cannot_move_has_no_top_speed():
    assert rhine(engine={"power": "200 kW"}, operation__tow_force="200 kN").top_speed_m_s == 0


@pytest.mark.parametrize("deep", ["operation__draught", "operation__return_draught"])
def test_a_ship_loaded_beyond_its_design_draught_must_stop_with_that_load(deep):
    """The rule's formula, called with the displacement of the loaded ship."""
    loaded = route(engine={"power": "600 kW"}, water__density=1000, **{deep: 3.7}, hull__design_draught=3.2)
    volume = loaded.legs.displacement_t.max()
    pull = stopping.DUCTED_PULL * 1e3 * loaded.installed_power_kw
    expected = stopping.distance(volume, loaded.beam_m, 3.7, pull, 20.0, 1.0, 13 / 3.6, 1.5, 0.16e-3)
    assert loaded.stopping_distance_m == approx(expected)
