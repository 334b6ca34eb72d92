"""Variants and yearly figures. Expected values are worked by hand from single evaluations."""

import json

import openpyxl
import pandas as pd
import pytest
from pytest import approx
from support import RHINE, ROUTE, STUDIES, cli

import optiprop
from optiprop.physics.machinery import engines
from optiprop.reading import unit_names

NOZZLE = {"propeller.series": "Ka 4-70", "propeller.pitch_ratio": 1.1}


def compare(variants, study=RHINE, **overrides):
    table = optiprop.compare(study, overrides=overrides | {"variants": variants})
    return table.set_index("name")


def test_a_year_at_one_point():
    design = optiprop.evaluate(RHINE, {"operation.hours_per_year": "3000 h", "costs.time_price": "100 EUR/h"})
    litres = design.fuel_kg_h / 0.852 * 3000
    assert (design.fuel_l_per_year, design.fuel_l_h) == approx((litres, litres / 3000))
    assert design.cost_eur_per_year == approx(0.8 * litres + 300_000)
    assert design.tkm_per_year == approx(design.payload_t * 14 * 3000)
    assert unit_names.GAS_OIL_DENSITY == engines.GAS_OIL_DENSITY


def test_a_year_on_a_route():
    design = optiprop.evaluate(
        STUDIES / "tanker.yaml", {"operation.hours_per_year": "4000 h", "operation.port_time": "20 h"}
    )
    trips = 4000 / (design.time_h + 20)
    assert (design.fuel_l_per_year, design.co2_t_per_year) == approx(
        (trips * design.fuel_l, trips * design.co2_kg / 1e3)
    )
    assert design.tonnes_per_year == approx(trips * design.payload_t)
    assert design.cost_eur_per_t == approx(design.cost_eur_per_year / design.tonnes_per_year)


def test_a_year_at_a_gauge_agrees_with_its_figures_per_tonne():
    half, whole = (
        optiprop.evaluate(STUDIES / "kaub.yaml", {"operation.hours_per_year": f"{h} h"}) for h in (3000, 6000)
    )
    assert half.fuel_l_per_year * 0.852 == approx(half.fuel_kg_per_t * half.tonnes_per_year)
    assert half.cost_eur_per_year == approx(half.cost_eur_per_t * half.tonnes_per_year)
    assert whole.tonnes_per_year == approx(2 * half.tonnes_per_year)


@pytest.mark.parametrize("study", [RHINE, ROUTE])
def test_a_yearly_figure_as_an_objective_and_a_bound(study):
    overrides = {"objectives": {"minimise": ["fuel_l_per_year"]}, "limits.km_per_year": {"min": 1000}}
    overrides["variables"] = {"propeller.diameter": [1.4, 1.5]}
    best = optiprop.sweep(study, overrides=overrides).recommended
    assert best.fuel_l_per_year == approx(
        optiprop.evaluate(study, {"propeller.diameter": best.diameter_m}).fuel_l_per_year
    )


def test_saving_and_payback():
    table = compare({"Big Nozzle": NOZZLE | {"costs.investment": "120,000.00 EUR"}})
    saving = optiprop.evaluate(RHINE).cost_eur_per_year - optiprop.evaluate(RHINE, NOZZLE).cost_eur_per_year
    assert list(table.index) == ["As written", "Big Nozzle"]
    assert list(table.saving_eur_per_year) == approx([0, saving])
    assert table.payback_years["Big Nozzle"] == approx(120_000 / saving)


def test_doing_less_is_no_saving():
    table = compare({"Slow": {"operation": {"speed": "7 km/h"}}})
    assert table.cost_eur_per_year["Slow"] < table.cost_eur_per_year["As written"]
    assert table.saving_eur_per_year["Slow"] == approx(table.cost_eur_per_year @ [1, -2])
    assert table.saving_eur_per_year["Slow"] < 0


def test_a_variant_with_variables_is_optimised_to_its_limit():
    own = {"variables": {"propeller.diameter": {"min": 1.2, "max": 2.6}}}
    table = compare({"Best": own}, objectives={}, **{"search.generations": 5})
    assert list(table.diameter_m) == approx([1.6, 0.7 * 2.8], rel=2e-3)


def test_common_samples_make_a_saving_surer_than_a_total():
    variants = {"Same": {"propeller.diameter": 1.6}, "Nozzle": NOZZLE, "Aground": {"operation.draught": 4.9}}
    table = compare(variants, **{"uncertainty.samples": 16})
    assert (table.saving_eur_per_year_p05["Same"], table.saving_eur_per_year_p95["Same"]) == (0, 0)
    assert list(table.win_share) == [0, 0, 1, 0]
    saving, cost = (table[f"{n}_eur_per_year_p95"] - table[f"{n}_eur_per_year_p05"] for n in ("saving", "cost"))
    assert saving["Nozzle"] < cost["Nozzle"] / 2


def test_mistakes_name_their_line_and_variant(tmp_path):
    file = tmp_path / "s.yaml"
    file.write_text(f"include: {RHINE}\nvariants:\n  A: {{propeller.diamter: 2}}\n  B:\n    operation.speed: 3\n")
    done = cli("compare", file)
    assert done.exit_code == 2
    assert all(part in done.stderr for part in ("s.yaml:3", "variant 'A'", "s.yaml:5", "variant 'B'"))
    assert "no `variants`" in cli("compare", RHINE).stderr


def test_the_files_hold_what_is_printed_and_names_stay_text(tmp_path):
    file, out = tmp_path / "s.yaml", tmp_path / "out"
    file.write_text(f"include: {RHINE}\nvariants:\n  '=1+1 <b>': {{propeller.diameter: 1.8 m}}\n")
    printed = json.loads(cli("compare", file, "--json", "--out", out).stdout)["variants"]
    assert json.loads(cli("evaluate", file, "--json").stdout).keys() <= printed[1].keys()
    table = pd.read_csv(out / "compare.csv")
    assert (table.name[1], table.saving_eur_per_year[1]) == ("'=1+1 <b>", approx(printed[1]["saving_eur_per_year"]))
    cell = openpyxl.load_workbook(out / "compare.xlsx")["variants"]["A3"]
    assert (cell.value, cell.data_type) == ("=1+1 <b>", "s")
    assert "=1+1 &lt;b&gt;" in (out / "report.html").read_text(encoding="utf-8")
    assert cli("compare", file, "--out", out).exit_code == 2
    again = optiprop.compare(json.loads((out / "summary.json").read_text())["study"])
    assert list(again.name) == ["As written", "=1+1 <b>"]


def test_several_studies():
    table = optiprop.compare(RHINE, optiprop.load_study(RHINE, NOZZLE | {"name": "Other"}))
    assert table.name[1] == "Other"
    assert table.saving_eur_per_year[1] == approx(compare({"N": NOZZLE}).saving_eur_per_year["N"])


def test_the_report_leads_with_a_design_that_gives_up_nothing():
    outcome = optiprop.sweep(RHINE)
    lead, written, table = outcome.summary["lead"], outcome.summary["as_written"], outcome.table
    able = table[
        table.feasible & (table.speed_m_s >= 14 / 3.6 - 1e-6) & (table.payload_t >= written["payload_t"] - 1e-3)
    ]
    assert lead["delivered_power_kw"] == approx(able.delivered_power_kw.min())
    assert outcome.recommended.delivered_power_kw == outcome.summary["highlights"][0]["delivered_power_kw"]


def test_without_a_payload_a_smaller_ship_is_not_recommended():
    settings = ("--set=hull.lightship=", "--set=objectives={}", "--set=variants={Short: {hull.length: 86 m}}")
    printed = cli("compare", RHINE, *settings).stdout
    assert "Keep “As written”" in printed
    assert "not ranked" in " ".join(printed.split())
    assert cli("compare", RHINE, *settings, "--set=waterway.depth=2.9").exit_code == 3


@pytest.mark.parametrize("fuel", ["methanol", "hvo"])
@pytest.mark.parametrize("price", [610, 750, 980])
def test_a_fuel_at_the_same_price_of_heat_never_pays_back(fuel, price):
    variants = {"Other": {"engine.fuel": fuel, "costs.investment": "900000 EUR"}}
    table = compare(variants, ROUTE, **{"costs.fuel_price": f"{price} EUR/t"})
    assert table.saving_eur_per_year["Other"] == 0
    assert pd.isna(table.payback_years["Other"])
