"""Advice claims no more than its figures show. Expected values are worked by hand, or from single evaluations."""

import html
import json
import re

import numpy as np
import pytest
from pytest import approx
from support import RHINE, STUDIES, cli, problems

import optiprop
from optiprop.physics.prices import annuity, discounted_payback

SHIP = {
    "hull": {"length": 86, "beam": 9.5, "design_draught": 2.9, "block_coefficient": 0.86, "lightship": "520 t"}
    | {"tunnel_stern": True},
    "propeller": {"diameter": 1.5},
    "operation": {"draught": 2.5, "speed": "12 km/h"},
    "waterway": {"depth": 5},
}
GAUGE = {"file": str(STUDIES / "kaub_durations.csv"), "unit": "cm", "depth_at_zero": 1.12}
TANKER = {
    "hull": {"length": 109.5, "beam": 11.4, "design_draught": 3.2, "block_coefficient": 0.88, "lightship": "900 t"}
    | {"tunnel_stern": True},
    "propeller": {"series": "Ka 4-70", "count": 2, "diameter": 1.6},
    "engine": {"power": "750 kW", "rpm": 1800},
    "operation": {"speed": "15 km/h", "return_draught": "least", "port_time": "40 h", "hours_per_year": 8000},
    "waterway": {
        "gauge": GAUGE,
        "legs": [{"length": "575 km", "depth": 4.6, "current": "5 km/h", "follows_gauge": True}],
    },
}
LARGER = {"propeller.diameter": 1.7, "costs.investment": "100000 EUR"}


def compare(variants, study=SHIP, uncertainty=False, **overrides):
    table = optiprop.compare(study | {"variants": variants}, overrides=overrides, uncertainty=uncertainty)
    return table.set_index("name"), table.attrs["verdict"]


def said(design):
    return " ".join(design["cautions"])


def text_of(page):
    """What a client reads: all before the designer's section."""
    body = page.read_text(encoding="utf-8").split("<body>")[1].split("For the designer")[0]
    return html.unescape(re.sub(r"<[^>]*>", " ", body))


def test_a_small_net_gain_is_too_close_to_call():
    table, verdict = compare({"Larger": LARGER})
    assert 0 < table.net_saving_eur_per_year["Larger"] < 0.01 * table.fuel_cost_eur_per_year["As written"]
    assert verdict == {"choice": None, "too_close": ["Larger", "As written"]}
    assert compare({"Larger": LARGER}, **{"advice.least_gain": 0})[1] == {"choice": "Larger", "too_close": []}


@pytest.mark.parametrize("name", ["costs.investment", "costs.capital_rate"])
def test_an_uncertain_charge_is_varied(name):
    """The charge is even between 1,000 and 19,000 EUR a year."""
    doubt = {"uncertainty": {"defaults": False, "inputs": {name: {"spread": 0.9}}}, "advice.least_gain": 0}
    table = optiprop.compare(SHIP | {"variants": {"Larger": LARGER}}, overrides=doubt)
    assert table.win_share[1] == approx((table.saving_eur_per_year[1] - 1000) / 18000, abs=0.01)
    assert table.attrs["verdict"]["choice"] is None


def test_what_only_a_present_value_reads_cannot_be_uncertain():
    assert "not an input that can vary" in problems(SHIP, uncertainty={"inputs": {"costs.years": {"spread": 0.2}}})


def test_a_typed_factor_meets_the_same_samples_and_is_no_calibration():
    table, _ = compare({"Less waves": {"models.wave_factor": 0.9}}, uncertainty=True)
    row = table.loc["Less waves"]
    assert 0 < row.saving_eur_per_year_p05 < row.saving_eur_per_year < row.saving_eur_per_year_p95 < 1000
    assert row.win_share == 1


def test_only_a_calibration_narrows_the_spread_and_keeps_its_methods():
    def assumed(**models):
        study = SHIP | {"variables": {"propeller.diameter": [1.5]}, "objectives": {"minimise": ["brake_power_kw"]}}
        changes = {"models": models, "uncertainty.samples": 8}
        return optiprop.sweep(study, overrides=changes).summary["uncertainty"]["assumptions"]

    typed, fitted = assumed(viscous_factor=1.01, shallow_water="none"), assumed(viscous_factor=1.01, calibrated=True)
    assert (typed["models.viscous_factor"], fitted["models.viscous_factor"]) == ({"spread": 0.3}, {"spread": 0.1})
    assert "none" in typed["models.shallow_water"]["values"]
    assert fitted.keys().isdisjoint({"models.resistance", "models.shallow_water"})
    calibration = optiprop.calibrate(STUDIES / "refit.yaml", STUDIES / "refit_trials.csv")
    assert calibration.study.to_dict()["models"]["calibrated"]


def test_a_variant_of_a_convoys_class_stays_a_convoy():
    convoy = SHIP | {"hull": {"class": "C3l", "tunnel_stern": True}, "waterway": {"depth": 6}}
    table, verdict = compare({"Same fullness": {"hull.block_coefficient": 0.87}}, convoy)
    assert (table.saving_eur_per_year["Same fullness"], verdict["choice"]) == (0, None)


def test_a_variant_that_gets_another_method_or_changes_nothing_is_told():
    curve = [{"J": j, "KT": 0.42 - 0.4 * j, "KQ": 0.06 - 0.05 * j} for j in (0, 0.2, 0.4, 0.6, 0.8)]
    measured = SHIP | {"propeller": {"diameter": 1.5, "open_water": curve}, "engine": {"power": "400 kW"}}
    table, _ = compare({"Nozzle": {"propeller.series": "Ka 4-70"}, "With rpm": {"engine.rpm": 1800}}, measured)
    assert "is ignored" in said(table.loc["Nozzle"])
    assert "and the first design use different methods" in said(table.loc["With rpm"])


def test_a_comparison_has_the_cautions_of_a_search():
    barge = {"length": 76.5, "beam": 11, "design_draught": 2.7}
    convoy = {
        "hull": {"length": 34, "beam": 11, "design_draught": 1.85, "block_coefficient": 0.68, "tunnel_stern": True},
        "convoy": {"barge": barge, "abreast": 2, "in_line": 2},
        "propeller": {"series": "Ka 4-70", "diameter": 1.8},
        "engine": {"power": "900 kW", "rpm": 1600},
        "operation": {"draught": 2.3, "speed": "11.5 km/h"},
        "waterway": {"depth": 5},
    }
    cautions = said(compare({"6 long": {"convoy.in_line": 3}}, convoy)[0].loc["6 long"])
    assert "stopping distance of 649 m, while the Rhine rules of 2008 allow 550 m" in cautions
    assert "no lock, bend or regulation" in cautions


def test_a_nozzle_is_checked_under_other_methods_and_its_doubt_is_in_the_band():
    nozzle = {"Nozzle": {"propeller.series": "Ka 4-70"}}
    fixed = {"models.calibrated": True, "models.wake_factor": 1.01}
    row = compare(nozzle, uncertainty=True, **fixed)[0].loc["Nozzle"]
    assert "ignores a nozzle's effect on wake and thrust deduction" in said(row)
    assert "stays the same under the 3 other methods" in said(row)
    # The nozzle's own fuel bill is doubted by a tenth, of which nine tenths lie between the ends of the band.
    assert row.saving_eur_per_year_p95 - row.saving_eur_per_year_p05 > 0.9 * 0.2 * row.fuel_cost_eur_per_year


def test_a_choice_of_one_screw_that_turns_with_the_method_is_not_called():
    one = {"propeller.count": 1, "propeller.diameter": 1.9}
    study = SHIP | {"propeller": {"series": "Ka 4-70", "diameter": 1.75}}

    def cheapest(method):
        costs = [optiprop.evaluate(study, own | {"models.interaction": method}).cost_eur_per_year for own in ({}, one)]
        return np.argmin(costs)

    assert cheapest("michalski-anchored") != cheapest("papmel")
    table, verdict = compare({"One": one}, study)
    assert verdict["choice"] is None
    assert "choice changes under other methods" in said(table.loc["One"])


def test_a_runner_up_is_optimised_for_itself(tmp_path):
    study = SHIP | {
        "propeller": {"series": "Ka 4-70", "count": 1, "diameter": 1.6},
        "engine": {"power": "750 kW", "rpm": 1800},
        "limits": {"stopping": "rhine", "light_draught": 1.45},
        "costs": {"engine_price": "350 EUR/kW"},
        "objectives": {"minimise": ["yearly_cost_eur_per_tkm"]},
    }

    def best(counts, out=None):
        ranges = {"propeller.diameter": {"min": 1.1, "max": 1.9}, "engine.power": {"min": "150 kW", "max": "1200 kW"}}
        return optiprop.optimise(study | {"variables": ranges | {"propeller.count": counts}}, out).lead

    lead = best([1, 2], tmp_path)
    other = best([3 - int(lead.propeller_count)])
    shown = re.search(r"Runners-up.*?\+([\d.]+) %", text_of(tmp_path / "report.html"), re.DOTALL)
    assert float(shown[1]) == approx(100 * (other.yearly_cost_eur_per_tkm / lead.yearly_cost_eur_per_tkm - 1), abs=0.1)


def test_one_voyage_gives_one_year_and_the_page_shows_what_it_assumed(tmp_path):
    by_speed = optiprop.evaluate(TANKER, out=tmp_path)
    by_time = optiprop.evaluate(TANKER, {"operation.arrival_time": "86.25 h", "limits.timetable": "median-day"})
    by_power = optiprop.evaluate(TANKER, {"operation.power": "700 kW"})
    for other in (by_time, by_power):
        assert (other.draught_m, other.navigable_share) == approx((by_speed.draught_m, by_speed.navigable_share))
    assert by_time.tonnes_per_year == approx(by_speed.tonnes_per_year, rel=0.02)
    slow = optiprop.evaluate(TANKER, {"waterway.gauge.crossing_speed": "6.5 km/h"})
    page = text_of(tmp_path / "report.html")
    row = re.search(r"Crossing speed over the shallowest place\s+13 km/h\s+6.5 km/h\s+([a-z ]+) \+([\d.]+) %", page)
    name = {"payload": "payload_t", "cargo a year": "tonnes_per_year", "brake power": "brake_power_kw"}[row[1]]
    assert float(row[2]) == approx(100 * (slow[name] / by_speed[name] - 1), abs=0.06)
    assert "allowance of" in page
    assert "Working time a year" not in page  # it is stated


def test_cautions_fit_the_type_of_ship():
    cruiser = {
        "hull": {"length": 132, "beam": 11.4, "design_draught": 1.65, "block_coefficient": 0.8},
        "propeller": {"series": "Ka 4-70", "count": 4, "diameter": 1.1},
        "engine": {"power": "330 kW", "rpm": 1500},
        "operation": {"speed": "15 km/h"},
        "waterway": {"legs": [{"length": "60 km", "depth": 4.2, "current": "6 km/h"}]},
    }
    assert "cargo ships" in said(optiprop.evaluate(cruiser))
    cautions = said(optiprop.evaluate(cruiser, {"hull.type": "passenger"}))
    assert "cargo ships" not in cautions
    assert "one way only, always upstream" in cautions


def test_a_comparison_says_nothing_of_the_variables_that_it_sets_aside(recwarn):
    study = SHIP | {"engine": {"power": "400 kW"}, "variables": {"engine.power": {"min": "300 kW", "max": "600 kW"}}}
    optiprop.compare(study | {"variants": {"Bigger": {"engine.power": "600 kW"}}})
    assert not [own for own in recwarn if "scaled" in str(own.message)]


def test_present_value_and_discounted_payback():
    """200,000 EUR and 30,000 a year, at 6 % over 15 years, by the textbook formulas."""
    assert 30_000 / annuity(0.06, 15) - 200_000 == approx(91_367, abs=1)
    assert discounted_payback(200_000, 30_000, 0.06) == approx(8.77, abs=0.005)
    assert discounted_payback(200_000, 12_000, 0.06) is None
    row = compare({"Larger": LARGER}, **{"costs.interest_rate": "4 %", "costs.years": "20 years"})[0].loc["Larger"]
    assert row.npv_eur == approx(sum(row.saving_eur_per_year / 1.04**year for year in range(1, 21)) - 100_000)
    assert row.net_saving_eur_per_year == approx(row.npv_eur * annuity(0.04, 20))


@pytest.mark.parametrize("study", [SHIP | {"engine": {"power": "400 kW"}}, TANKER])
@pytest.mark.parametrize("battery", [None, {}, {"life": "8 years"}])
def test_the_cost_is_the_sum_of_its_rows(study, battery):
    changes = {"costs": {"carbon_price": "45 EUR/t", "engine_price": "300 EUR/kW", "battery_price": "500 EUR/kWh"}}
    if battery is not None:
        changes |= {"engine.drive": "battery", "engine.battery": battery | {"capacity": "4000 kWh"}}
    design = optiprop.evaluate(study, changes)
    parts = ("fuel_cost", "carbon_cost", "time_cost", "engine_charge", "battery_charge")
    assert design.cost_eur_per_year == approx(sum(design.get(f"{part}_eur_per_year", 0) for part in parts))
    assert design.carbon_cost_eur_per_year == approx(45 * design.co2_t_per_year)
    if battery is not None:
        life = design.battery_life_years
        assert life == 8 if battery else design.battery_charge_eur_per_year == approx(2e5)
        assert design.battery_price_eur == approx(2e6)
        assert design.battery_charge_eur_per_year * (1 - 1.06**-life) / 0.06 == approx(2e6)


def test_a_page_is_for_a_client_and_its_keys_come_last(tmp_path):
    about = {
        "client": "<Rhenus & Sons>",
        "project": "P-12",
        "author": "A. B.",
        "revision": "C",
        "baseline": "Present ship",
    }
    variants = {
        "Battery": {
            "engine.drive": "battery",
            "engine.battery.endurance": "6 h",
            "costs.electricity_price": "0 EUR/kWh",
        },
        "Nozzle": {"propeller.series": "Ka 4-70", "engine.power": "634 kW", "models.wave_factor": 1.1},
        "HVO": {"engine.fuel": "hvo"},
    }
    study = SHIP | {"engine": {"power": "400 kW", "rpm": 1800}, "report": about, "variants": variants}
    optiprop.compare(study, out=tmp_path)
    page = text_of(tmp_path / "report.html")
    assert all(
        text in page for text in (*about.values(), "2 x 400 kW", "Battery price [EUR]", "Battery's yearly charge")
    )
    assert not re.findall(r"`|\b(?:hull|engine|propeller|costs|limits|models|operation)\.[a-z_]+", page)
    assert "<code>hull.lightship</code>" in (tmp_path / "report.html").read_text(encoding="utf-8")
    differing, same = page.split("Side by side")[1].split("The same in all designs")[:2]
    assert "Engine power" in differing
    assert "Beam" not in differing
    assert "Beam" in same


def test_a_page_is_about_the_lead(tmp_path):
    outcome = optiprop.sweep(RHINE, tmp_path, overrides={"uncertainty.samples": 8}, front_only=True)
    assert outcome.lead.name == outcome.summary["lead"]["row"] != outcome.recommended.name
    page = text_of(tmp_path / "report.html")
    assert f"with a draught of {outcome.lead.draught_m:.2f} m" in page
    assert not re.findall(r"`|\b(?:hull|engine|propeller|costs|limits|models|operation)\.[a-z_]+", page)


def test_the_first_study_recommends_a_ship_like_those_built_with_no_caution(tmp_path):
    done = cli("optimise", STUDIES / "rhine.yaml", "--out", tmp_path, "--no-report")
    lead = json.loads((tmp_path / "summary.json").read_text())["lead"]
    assert "Caution" not in done.stdout
    assert 1.6 <= lead["diameter_m"] <= 1.1 * 1.8
    assert lead["design_point"]["engine_rpm"] == approx(1600)


@pytest.mark.parametrize("seed", range(12))
def test_every_sentence_of_a_headline_follows_from_the_table(seed, tmp_path):
    random = np.random.default_rng(seed)
    variants = {
        name: {
            "propeller.diameter": round(random.uniform(1.3, 1.9), 2),
            "operation.speed": f"{random.choice([12, 12, 13])} km/h",
            "costs.investment": f"{random.choice([0, 2, 6, 12, 30])}0000 EUR",
        }
        for name in ("A", "B")
    }
    doubt = {"uncertainty": {"samples": 16}} if seed % 2 else {}
    study = SHIP | {"propeller": {"diameter": 1.5, "area_ratio": 0.5}, "variants": variants} | doubt
    (file := tmp_path / "s.yaml").write_text(json.dumps(study))
    headline, _, table = cli("compare", file).stdout.partition("Side by side")
    rows = {cells[0]: cells[1:] for cells in (re.split(r"\s{2,}", line.strip()) for line in table.splitlines())}

    def row(label, otherwise=None):
        numbers = (re.match(r"-?[\d,.]+", cell) for cell in rows.get(label, [str(otherwise)] * 3))
        return dict(
            zip(("As written", "A", "B"), (float(n[0].replace(",", "")) if n else 0 for n in numbers), strict=True)
        )

    feasible = [
        name
        for name, cell in zip(("As written", "A", "B"), rows["Satisfies every constraint"], strict=True)
        if cell == "yes"
    ]
    net, wins = row("Net gain a year [EUR]"), row("Saves most, share of samples", 100)
    keeps, bill = row("Feasible, share of samples", 100), row("Fuel or electricity a year [EUR]")["As written"]
    best, *others = sorted(feasible, key=lambda name: -net[name])
    is_close = wins[best] < 75 or any(net[best] - net[name] < 0.01 * bill for name in others)
    assert ("too close to call" in headline) == is_close
    assert (f"Choose “{best}”" in headline or f"Keep “{best}”" in headline) == (not is_close and keeps[best] >= 75)
    in_table = {cell.replace(",", "").lstrip("-") for cell in re.findall(r"-?\d[\d,]*", table)}
    quoted = re.findall(r"(?<!by a net )€([\d,]+)|([\d,]+) litres", headline)
    assert {(a or b).replace(",", "").rstrip(",") for a, b in quoted} <= in_table


def test_a_batterys_payback_and_present_value_count_its_price_on_the_first_day():
    battery = {"engine.drive": "battery", "engine.battery": {"capacity": "3000 kWh", "life": "15 years"}}
    table, _ = compare({"Battery": battery | {"costs.electricity_price": "0.05 EUR/kWh", "costs.investment": 1e5}})
    share = 1 / (1 + table.work_change["Battery"])
    running = table.fuel_cost_eur_per_year + table.time_cost_eur_per_year
    cash, outlay = running["As written"] - share * running["Battery"], 1e5 + share * 9e5
    assert table.payback_years["Battery"] == approx(outlay / cash)
    assert table.npv_eur["Battery"] == approx(sum(cash / 1.06**year for year in range(1, 16)) - outlay)


@pytest.mark.parametrize(
    "change", [{"operation.service_margin": 0}, {"costs.time_price": "40 EUR/h"}, {"models.shallow_water": "none"}]
)
def test_a_design_that_wins_on_other_terms_is_not_chosen(change):
    table, verdict = compare({"Smaller": {"propeller.diameter": 1.45} | change}, **{"operation.service_margin": 0.15})
    assert table.net_saving_eur_per_year["Smaller"] > 0.01 * table.fuel_cost_eur_per_year["As written"]
    assert verdict == {"choice": None, "too_close": []}


def test_a_sweep_that_finds_nothing_better_says_to_keep_the_ship(tmp_path):
    study = SHIP | {"variables": {"propeller.diameter": [1.3, 1.4]}, "objectives": {"minimise": ["brake_power_kw"]}}
    assert optiprop.sweep(study, tmp_path).summary["verdict"]["choice"] == "As written"
    assert "Nothing in these ranges beats" in text_of(tmp_path / "report.html")


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_the_lead_of_a_search_is_the_optimum_at_the_speed_and_payload_as_written(seed):
    """There, the light draught allows 1.1 times 1.8 m."""
    settings = {"search": {"seed": seed, "sample": 5000, "front_size": 300}}
    lead = optiprop.optimise(STUDIES / "rhine.yaml", overrides=settings).lead
    best = optiprop.evaluate(STUDIES / "rhine.yaml", {"propeller.diameter": 1.98})
    assert lead.delivered_power_kw == approx(best.delivered_power_kw, rel=1e-3)
