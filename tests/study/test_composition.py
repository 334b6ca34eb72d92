"""Includes, overrides and variants mean what they say. Each expected value is that of the same study written out."""

import json

import pytest
from pytest import approx
from support import ROOT, cli

import optiprop

SHIP = """hull: {length: 86 m, beam: 9.5 m, design_draught: 2.9 m, block_coefficient: 0.86, tunnel_stern: true}
propeller: {diameter: 1.5 m}
operation: {draught: 2.5 m, speed: 12 km/h}
"""
TANK = "measured: {interaction: {wake_fraction: 0.3, thrust_deduction: 0.15, speed: 12 km/h}}\n"


@pytest.fixture
def write(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write(name, text):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
        return name

    return write


def power(*arguments):
    return optiprop.evaluate(*arguments).brake_power_kw


def test_an_include_counts_in_an_override_and_in_a_variant(write):
    write("tank.yaml", TANK)
    study = write("ship.yaml", SHIP + "variants: {Tank: {include: tank.yaml}}\n")
    expected = power(write("whole.yaml", SHIP + TANK))
    assert expected != approx(power(study), rel=0.05)
    assert (
        json.loads(cli("evaluate", study, "--set", "include=tank.yaml", "--json").stdout)["brake_power_kw"] == expected
    )
    assert power(optiprop.load_study(study), {"include": "tank.yaml"}) == expected
    assert optiprop.compare(study).brake_power_kw[1] == expected
    assert cli("evaluate", study, "--set", "include=missing.yaml").exit_code == 2


def test_an_added_include_comes_before_the_studys_own_includes_and_after_its_keys(write):
    write("base.yaml", SHIP + "models: {viscous_factor: 1.1}\n")
    write("fit.yaml", "models: {viscous_factor: 1.3, wave_factor: 2}\n")
    study = write("ship.yaml", "include: base.yaml\nmodels: {wave_factor: 1.5}\n")
    with pytest.warns(optiprop.OptipropWarning, match="fit.yaml:1: models.wave_factor is ignored"):
        found = power(study, {"include": "fit.yaml"})
    assert found == power(write("whole.yaml", SHIP + "models: {viscous_factor: 1.3, wave_factor: 1.5}\n"))


def test_an_included_calibration_of_release_0_1_keeps_its_methods(write):
    calibrated = ROOT / "tests" / "released" / "0.1.0" / "calibrated.yaml"
    with pytest.warns(optiprop.OptipropWarning, match="calibrated with optiprop 0.1"):
        found = power(write("ship.yaml", f"include: {calibrated}\n"))
    assert found == approx(
        json.loads(calibrated.with_name("stored_studies.json").read_text())[calibrated.name]["brake_power_kw"]
    )


@pytest.mark.parametrize(
    "variant",
    [
        "{waterway.legs: deep.csv}",
        "{waterway: {legs: {file: deep.csv}}}",
        "{include: [fit.yaml], waterway.legs: deep.csv}",
    ],
)
def test_a_variants_files_are_found_from_a_calibrated_study_and_from_a_summary(write, variant, monkeypatch):
    write("yard/legs.csv", "length [km],depth [m]\n50,4\n")
    write("yard/deep.csv", "length [km],depth [m]\n50,5\n")
    write("yard/fit.yaml", TANK)
    study = write("yard/ship.yaml", SHIP + f"waterway: {{legs: legs.csv}}\nvariants: {{Dredged: {variant}}}\n")
    points = [
        {"speed": f"{v} km/h", "depth": 5, "brake_power": f"{p} kW"} for v, p in ((10, 120), (12, 215), (14, 370))
    ]
    fitted = optiprop.calibrate(study, points, write("office/fitted.yaml", ""), overwrite=True).study
    expected, stored = list(optiprop.compare(fitted).fuel_kg), fitted.to_dict()
    monkeypatch.chdir("office")
    assert list(optiprop.compare("fitted.yaml").fuel_kg) == approx(expected)
    assert list(optiprop.compare(stored).fuel_kg) == approx(expected)


@pytest.mark.parametrize(
    "variant",
    [
        "{operation.speed: 11 km/h, operation.power: 100 kW}",
        "{propeller.diameter: 1.6 m, propeller: {diameter: 1.4 m}}",
        "{propeller.pitch: 1.4 m, propeller.pitch_ratio: 0.8}",
        "{engine.generators.ratings: [90 kW], engine.generators.count: 2}",
    ],
)
def test_a_variant_that_says_two_things_is_refused(write, variant):
    with pytest.raises(optiprop.InputError, match=r"ship.yaml:4: .*give one of them \(in the variant 'Two'\)"):
        optiprop.compare(write("ship.yaml", SHIP + f"variants: {{Two: {variant}}}\n"))


def test_overrides_that_say_two_things_are_told_which_is_taken(write):
    with pytest.warns(optiprop.OptipropWarning, match="operation.power cannot be combined with operation.speed"):
        found = power(write("ship.yaml", SHIP), {"operation.speed": "11 km/h", "operation.power": "100 kW"})
    assert found == approx(100)


def test_ratings_take_the_place_of_count_and_power_and_the_other_way_round(write):
    engine = "engine: {power: 250 kW, drive: electric, generators: %s}\n"
    equal, unequal = (
        write(n, SHIP + engine % sets)
        for n, sets in (("a.yaml", "{count: 2, power: 260 kW}"), ("b.yaml", "[300 kW, 200 kW]"))
    )
    ratings = {"engine.generators.ratings": "[300 kW, 200 kW]"}
    assert optiprop.evaluate(equal, ratings).installed_generators_kw == approx(500)
    sets = {"engine.generators.count": 3, "engine.generators.power": "150 kW"}
    assert optiprop.evaluate(unequal, sets).installed_generators_kw == approx(450)


@pytest.mark.parametrize("price", [None, "0.8 EUR/l"])
def test_a_price_per_litre_is_that_of_the_litres_burnt_at_any_density(write, price):
    study = write("ship.yaml", SHIP + "engine: {fuel_density: 780}\ncosts: {time_price: 0 EUR/h}\n")
    design = optiprop.evaluate(study, {"costs.fuel_price": price})
    assert design.cost_eur_per_year == approx(0.8 * design.fuel_l_per_year)


def test_variants_get_printable_names_that_differ(write):
    names = ('"a\\e[31mred"', "as written", '"b\\tc"', "b c")
    lines = "".join(f"  {name}: {{propeller.diameter: 1.6 m}}\n" for name in names)
    found = optiprop.compare(write("ship.yaml", SHIP + "variants:\n" + lines))
    assert list(found.name) == ["As written", "a [31mred", "as written (2)", "b c", "b c (2)"]
