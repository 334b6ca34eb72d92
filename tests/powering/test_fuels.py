"""Fuels and exhaust, against figures worked by hand from the regulation's and TNO's tables."""

import pytest
from pytest import approx
from support import RHINE, ROUTE, paths, problems, rhine, route

import optiprop

FLAT = {"engine__part_load": False, "engine__sfc": "200 g/kWh"}


@pytest.mark.parametrize(
    ("fuel", "grams"),
    [("diesel", 775), ("HVO used oil", 147), ("methanol", 881), ("hydrogen", 1056), ("green hydrogen", 28.8)],
)
def test_co2e_for_a_kwh_of_work(fuel, grams):
    design = route(engine__fuel=fuel, **FLAT)
    assert 1e3 * design.co2e_kg / design.energy_kwh == approx(grams, rel=2e-3)
    assert 1e6 * design.co2e_t_per_year / design.energy_kwh_per_year == approx(grams, rel=2e-3)


def test_methanol_is_heavier_by_its_heating_value_and_has_its_own_co2():
    oil, methanol = route(), route(engine__fuel="methanol")
    assert methanol.fuel_kg == approx(oil.fuel_kg * 42.7 / 19.9)
    assert methanol.co2_kg == approx(1.375 * methanol.fuel_kg)
    assert "fuel_l" not in methanol
    assert route(engine__fuel="methanol", engine__fuel_density=800).fuel_l == approx(methanol.fuel_kg / 0.8)


def test_hydrogen_has_no_exhaust():
    design = route(engine__fuel="hydrogen")
    assert (design.co2_kg, design.nox_kg, design.pm_kg) == (0, 0, 0)


def test_a_certificate_replaces_the_default():
    design = route(engine__fuel="hvo", engine__well_to_wake="30 g/MJ")
    assert design.co2e_kg == approx(design.fuel_kg * 44 * 0.030)


@pytest.mark.parametrize(
    ("stage", "nox", "pm"), [("CCR I", 9.38, 0.309), ("CCR II", 7.63, 0.206), ("Stage V", 2.81, 0.01545)]
)
def test_exhaust_at_forty_per_cent_load(stage, nox, pm):
    power = rhine().brake_power_kw
    design = rhine(engine={"power": f"{power / 2 / 0.4:.6f} kW", "stage": stage})
    assert (design.nox_kg_per_year, design.pm_kg_per_year) == approx(
        [1e-3 * g * power * 4318 for g in (nox, pm)], rel=1e-3
    )


def test_a_price_stays_with_its_fuel():
    priced = optiprop.load_study(ROUTE, paths(costs__fuel_price="1000 EUR/t", costs__time_price="0 EUR/h"))
    oil, borrowed = optiprop.evaluate(priced), optiprop.evaluate(priced, {"engine.fuel": "methanol"})
    assert borrowed.cost_eur == approx(oil.cost_eur)
    assert "fuel_price_assumed" in borrowed.warnings
    own = optiprop.load_study(priced, {"costs.fuel_price": "400 EUR/t", "engine.fuel": "methanol"})
    for study in (own, own.to_dict()):
        design = optiprop.evaluate(study)
        assert design.cost_eur == approx(0.4 * design.fuel_kg)
        assert "fuel_price_assumed" not in design.warnings


def test_what_would_be_read_as_gas_oil_is_questioned():
    assert "needs `engine.fuel_density`" in problems(RHINE, engine__fuel="hvo", costs__fuel_price="1.2 EUR/l")
    assert "write 200 g/kWh" in problems(RHINE, engine__fuel="methanol", engine__sfc="430 g/kWh")
    design = route(
        engine__fuel="hvo", engine__fuel_density=780, costs__fuel_price="1.2 EUR/l", costs__time_price="0 EUR/h"
    )
    assert design.cost_eur == approx(1.2 * design.fuel_l)


def test_a_sweep_over_fuels_gives_what_each_gives_alone():
    table = optiprop.sweep(ROUTE, overrides={"variables": {"engine.fuel": ["gas-oil", "e-methanol"]}}).table
    assert list(table.co2e_kg) == approx([route().co2e_kg, route(engine__fuel="e-methanol").co2e_kg])
