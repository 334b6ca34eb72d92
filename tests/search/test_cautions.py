"""A recommendation is held by limits and costs, or says why not."""

import json
import re

import pytest
from support import RHINE, ROOT, ROUTE, STUDIES, cli

import optiprop
from optiprop.powering.results import RESULTS
from optiprop.study.schema.inputs import DECLARATIONS, Inputs
from optiprop.study.variables import variable_entries

TANKER = STUDIES / "tanker.yaml"


def cautions(study, variables, **changes):
    return " ".join(optiprop.sweep(study, overrides={"variables": variables} | changes).summary["cautions"])


def test_the_tanker_gets_the_power_of_those_built_and_the_largest_propeller_that_stays_immersed():
    """Built ships of its size have 880 to 1,580 kW. Their propellers of 1.70 to 1.85 m are smaller than this one."""
    summary = optiprop.sweep(TANKER, front_only=True).summary
    design = summary["highlights"][0]
    (light,) = (limit for limit in design["limits"] if limit["name"] == "light_draught")
    assert 880 <= design["engine_power_kw"] <= 1580
    assert 0 <= 1.1 * light["max"] - design["diameter_m"] < 0.05  # D/T in a tunnel, to a step of the grid
    assert {"stopping", "light_draught"} <= set(design["binding"])
    assert summary["cautions"] == []


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"limits.stopping": "off"}, ["give `limits.stopping`", "built cargo ships of this size have about 880"]),
        ({"costs.engine_price": 0}, ["give `costs.engine_price`"]),
        (
            {"limits.light_draught": "off", "operation.return_draught": 2.6},
            ["give `limits.light_draught`", "of the design draught"],
        ),
    ],
)
def test_what_the_tanker_would_get_for_free(changes, expected):
    grid = {
        "propeller.diameter": {"min": 1.2, "max": 2.6, "steps": 8},
        "engine.power": {"min": "300 kW", "max": "2500 kW", "steps": 12},
    }
    said = cautions(TANKER, grid, **changes)
    assert [part for part in expected if part not in said] == []


@pytest.mark.parametrize(
    ("variables", "changes", "expected"),
    [
        ({"propeller.diameter": [1.3, 1.5]}, {}, "upper end of its range.*`variables.propeller.diameter`"),
        ({"costs.fuel_price": ["500 EUR/t", "900 EUR/t"]}, {}, "hardly changes the objectives"),
        ({"hull.stern_shape": [-25, 0, 10]}, {}, "a better value has no cost in the model"),
        ({"operation.speed": ["9 km/h", "12 km/h"]}, {}, "time has no cost"),
        ({"hull.beam": [10, 11.4]}, {}, "no lock, bend or regulation.*`limits.beam_m`"),
        ({"hull.length": [90, 110]}, {}, "gives the cargo no value"),
        (
            {"hull.length": [90, 110]},
            {"objectives.minimise": "cost_eur_per_tkm", "costs.time_price": "90 EUR/h"},
            "`costs.time_price: auto`",
        ),
    ],
)
def test_each_kind_of_caution(variables, changes, expected):
    assert re.search(expected, cautions(ROUTE, variables, **{"objectives.minimise": "fuel_kg"} | changes))


def test_every_key_that_a_caution_names_exists():
    known = {
        *variable_entries(),
        "uncertainty",
        "uncertainty.inputs",
        "measured.interaction",
        *(f"limits.{name}" for name in RESULTS),
        "limits.trial",
    }
    texts = "".join(file.read_text(encoding="utf-8") for file in (ROOT / "optiprop").rglob("*.py"))
    sections = "|".join(Inputs.model_fields)
    named = set(re.findall(rf"`((?:{sections})\.[a-z_.]+)[`:]", texts))
    assert len(named) > 40
    assert {name for name in named if not name.endswith(".py")} - known - DECLARATIONS.keys() == set()


def test_cautions_reach_the_terminal_the_summary_and_the_report(tmp_path):
    done = cli("sweep", RHINE, "--front-only", "--out", tmp_path)
    said = json.loads((tmp_path / "summary.json").read_text())["lead"]["cautions"]
    assert said
    assert all(f"Caution: {caution}" in done.stdout for caution in said)
    assert (
        "limits.light_draught"
        in (tmp_path / "report.html").read_text(encoding="utf-8").partition("For the designer")[2][:2000]
    )


PRICED = {"costs.engine_price": "400 EUR/kW", "objectives.minimise": "cost_eur_per_year"}


def test_the_cost_of_a_year_charges_for_power_but_not_for_a_slow_pace():
    said = cautions(ROUTE, {"engine.power": ["600 kW", "900 kW"], "operation.speed": ["9 km/h", "12 km/h"]}, **PRICED)
    assert "installed power has no cost" not in said
    assert "time has no cost" in said


@pytest.mark.parametrize(
    ("variables", "changes", "expected"),
    [
        ({"hull.length": [20, 35]}, {}, "the room that it needs for engines"),
        ({"hull.design_draught": [1.7, 1.9]}, {}, "the room that it needs for engines"),
        (
            {"propeller.pitch_ratio": [0.8, 1.0]},
            {"propeller.controllable_pitch": True},
            "saves fuel but loses top speed",
        ),
    ],
)
def test_what_a_convoy_would_get_for_free(variables, changes, expected):
    assert expected in cautions(STUDIES / "convoy.yaml", variables, **changes | {"limits.stopping": "off"})


def test_what_costs_nothing_and_keeps_a_limit_is_called_free():
    """A charger changes no cost of a battery that is stated, but a smaller battery cannot do without it."""
    battery = {"engine.drive": "battery", "objectives.minimise": "energy_kwh"}
    needed = optiprop.evaluate(ROUTE, battery | {"waterway.legs.0.charge": True}).battery_kwh
    capacity = {"engine.battery.capacity": f"{1.01 * needed:.0f} kWh"}
    said = cautions(ROUTE, {"waterway.legs.0.charge": [False, True]}, **battery | capacity)
    assert "`waterway.legs[0].charge` is not fully assessed" in said
    assert "hardly changes" not in said


@pytest.mark.parametrize(
    ("diameter", "power", "expected"),
    [(2.5, 900, ["is 0.78 of the design draught"]), (1.6, 150, ["300 kW are installed"]), (1.9, 1300, [])],
)
def test_a_motor_ship_with_a_barge_is_held_to_the_built_fleet(diameter, power, expected):
    study = {
        "hull": {"length": 105, "beam": 11.4, "design_draught": 3.2, "block_coefficient": 0.88, "tunnel_stern": True},
        "convoy": {"barge": "Europa II"},
        "propeller": {"series": "Ka 4-70", "diameter": diameter},
        "engine": {"power": f"{power} kW"},
        "operation": {"draught": 2.8, "speed": "8 km/h"},
    }
    said = [text for text in optiprop.evaluate(study).cautions if "built cargo ships" in text]
    assert len(said) == len(expected)
    assert all(part in text for part, text in zip(expected, said, strict=True))
