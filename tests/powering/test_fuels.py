"""Fuels and exhaust, against figures worked by hand from the regulation's and TNO's tables."""

import pytest
from pytest import approx
from support import RHINE, ROUTE, paths, problems, rhine, route

import optiprop

FLAT = {"engine__part_load": False, "engine__sfc": "200 g/kWh", "engine__idle_rpm": 0}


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


def test_what_is_stated_of_one_fuel_does_not_pass_to_another():
    stated = {"fuel": "hvo", "fuel_density": 780, "well_to_wake": "15 g/MJ", "co2_factor": 3.15}
    variants = {
        "Gas oil": {"engine.fuel": "gas-oil"},
        "Own": {"engine": {"well_to_wake": "20 g/MJ", "fuel": "methanol"}},
    }
    changes = {f"engine.{key}": value for key, value in stated.items()} | paths(
        costs__fuel_price="1.2 EUR/l", costs__time_price="0 EUR/h"
    )
    hvo, oil, own = optiprop.compare(ROUTE, overrides=changes | {"variants": variants}).itertuples()
    assert (oil.co2e_kg, oil.co2_kg, oil.fuel_l) == approx((route().co2e_kg, route().co2_kg, route().fuel_l))
    assert (own.co2e_kg, own.co2_kg) == approx((own.fuel_kg * 19.9 * 0.02, own.fuel_kg * 1.375))
    assert (oil.cost_eur, own.cost_eur) == approx((1.2 * hvo.fuel_l,) * 2)
    assert "applies to one fuel" in problems(
        ROUTE, engine__co2_factor=3.15, variables={"engine.fuel": ["hvo", "methanol"]}
    )


def test_prices_by_heat_and_a_certificates_unit():
    design = route(
        engine__fuel="methanol",
        costs__fuel_price="20 EUR/GJ",
        costs__time_price="0 EUR/h",
        engine__well_to_wake="30 gCO2e/MJ",
    )
    assert (design.cost_eur, design.co2e_kg) == approx((design.fuel_kg * 19.9 * 0.02, design.fuel_kg * 19.9 * 0.03))
    assert "needs `engine.drive: battery`" in problems(ROUTE, costs__fuel_price="0.25 EUR/kWh")
    assert "give that alone" in problems(
        ROUTE, engine__drive="battery", costs={"fuel_price": "0.1 EUR/kWh", "electricity_price": "0.4 EUR/kWh"}
    )


def test_an_uncertain_price_is_that_of_its_own_fuel():
    doubt = {"defaults": False, "inputs": {"costs.fuel_price": {"min": "300 EUR/t", "max": "500 EUR/t"}}}
    variants = {"Gas oil": {"engine.fuel": "gas-oil", "costs.fuel_price": "900 EUR/t"}}
    changes = paths(engine__fuel="methanol", costs__fuel_price="400 EUR/t", uncertainty=doubt, variants=variants)
    methanol, oil = optiprop.compare(RHINE, overrides=changes).itertuples()
    assert oil.saving_eur_per_year_p95 - oil.saving_eur_per_year_p05 == approx(
        0.9 * 200 * methanol.fuel_t_per_year, rel=0.02
    )


def test_calibration_reads_litres_at_the_fuels_density(tmp_path):
    changes = paths(engine__fuel="methanol", engine__fuel_density=792)
    rows = "".join(
        f"{v},{optiprop.evaluate(RHINE, changes | {'operation.speed': f'{v} km/h'}).fuel_l_h:.4f}\n"
        for v in (10, 12, 14)
    )
    (points := tmp_path / "points.csv").write_text("speed [km/h],fuel [l/h]\n" + rows)
    assert optiprop.calibrate(optiprop.load_study(RHINE, changes), points).factors.value.iloc[0] == approx(1, abs=1e-3)
    with pytest.raises(optiprop.InputError, match="is by volume"):
        optiprop.calibrate(optiprop.load_study(RHINE, {"engine.fuel": "methanol"}), points)


@pytest.mark.parametrize("sets", [{}, {"drive": "diesel-electric", "generators": ["900 kW", "900 kW"]}])
def test_a_stated_exhaust_takes_no_correction(sets):
    design = route(
        engine={"power": "900 kW", "stage": "Stage V", "nox": "2 g/kWh", "pm": "0.1 g/kWh", "idle_rpm": 0} | sets
    )
    assert (design.nox_kg, design.pm_kg) == approx((2e-3 * design.energy_kwh, 1e-4 * design.energy_kwh))


def test_a_small_hotel_set_beside_large_engines_has_the_class_of_its_own_size():
    """Stage V from 19 to 75 kW allows 4.7 g/kWh of NOx and 0.3 of particles, under way and during waits."""
    bare, housed = (route(engine={"power": "900 kW", "stage": "Stage V", "hotel_load": f"{kw} kW"}) for kw in (0, 30))
    work = 30 * housed.time_h
    assert (housed.nox_kg - bare.nox_kg, housed.pm_kg - bare.pm_kg) == approx((4.7e-3 * work, 3e-4 * work))
