"""The page's numbers are those of the library. Expected values come from `evaluate` and `Evaluator`."""

import numpy as np
import pytest
from pytest import approx
from support import STUDIES

import optiprop
from optiprop.powering.results import RESULTS
from optiprop.study.hull_classes import CLASSES
from optiprop.study.schema.inputs import DECLARATIONS

CHANGES = {
    "a decimal comma": ("rhine", {"propeller.diameter": "1,75 m", "operation.speed": "7,5 kn"}),
    "a power in place of the speed": ("rhine", {"operation.power": "300 kW"}),
    "a pitch in place of its ratio": ("refit", {"propeller.pitch": "1.3 m"}),
    "a longer hull than its table's": ("own_ship", {"hull.length": "120 m"}),
    "a value taken away": ("waal", {"operation.return_draught": None, "limits.trial": None}),
    "a gauge's setting": ("kaub", {"waterway.gauge.depth_at_zero": "1.3 m"}),
    "another fuel": ("tanker", {"costs.fuel_price": "900 EUR/t", "engine.fuel": "methanol", "objectives": None}),
    "a section's short form": ("convoy", {"convoy.barge.length": "70 m"}),
}


def numbers(design):
    return {name: value for name, value in design.items() if isinstance(value, float) and name in RESULTS}


@pytest.mark.parametrize(("example", "changes"), CHANGES.values(), ids=CHANGES)
def test_the_page_the_saved_file_and_overrides_agree(ask, draft, folder, example, changes):
    changed = draft(example, *changes.items())
    shown = numbers(ask("design", draft=changed)["design"]["numbers"])
    ask("save", draft=changed, name="saved.yaml", checksum=None)
    assert shown == numbers(optiprop.evaluate(folder / "saved.yaml"))
    overridden = optiprop.load_study(STUDIES / f"{example}.yaml")
    for path, value in changes.items():
        overridden = optiprop.load_study(overridden, {path: value})
    assert shown == approx(numbers(optiprop.evaluate(overridden)), rel=1e-12)


def test_an_input_stays_a_variable_until_another_takes_its_place(ask, draft):
    def variables(*changes):
        return set(ask("design", draft=draft("rhine", *changes))["written"]["variables"])

    assert variables(["operation.speed", "12 km/h"]) == variables()
    assert variables() - variables(["operation.power", "300 kW"]) == {"operation.speed"}


def test_the_form_has_every_input_with_its_help(ask):
    fields = {field["path"]: field for field in ask("start")["fields"]}
    inputs = {name for name, own in DECLARATIONS.items() if "[" not in name and (own.entry or own.is_table)}
    assert inputs <= fields.keys()
    assert all(field["help"] for field in fields.values())


def test_stating_what_auto_took_changes_hardly_anything(ask, draft):
    found = ask("design", draft=draft("tanker"))
    defaults = {field["path"]: field["default"] for field in ask("start")["fields"]}
    written, power = found["written"]["values"], found["design"]["numbers"]["cost_eur_per_year"]
    taken = {path: own for path, own in found["design"]["used"].items() if written.get(path, defaults[path]) == "auto"}
    assert {"hull.wetted_surface", "engine.match.depth", "water.density"} <= taken.keys()
    for path, used in taken.items():
        stated = ask("design", draft=draft("tanker", [path, used["text"]]))
        assert stated["design"]["numbers"]["cost_eur_per_year"] == approx(power, rel=5e-3), path


def test_a_bare_number_of_the_file_is_shown_in_the_unit_of_its_field(ask, draft):
    bare = draft("waal")
    bare["text"] = bare["text"].replace("10 %", "0.1").replace("length: 3 km", "length: 3000")
    written = ask("design", draft=bare)["written"]
    assert (written["values"]["operation.service_margin"], written["legs"][0]["length"]) == ("10 %", "3 km")


@pytest.mark.parametrize("name", CLASSES)
def test_each_class_starts_with_a_feasible_design(ask, name):
    opened = ask("open", kind="class", name=name)
    assert ask("design", draft={"name": opened["name"], "text": opened["text"]})["design"]["feasible"]


def test_a_table_that_changes_on_disk_is_read_again(ask, draft, folder):
    def distance(length):
        (folder / "legs.csv").write_text(f"length [km],depth [m]\n{length},6\n")
        return ask("design", draft=draft("waal", ["waterway.legs", "legs.csv"]))["design"]["numbers"]["distance_km"]

    assert [distance(80), distance(90.5)] == [160, 181]


def test_a_file_keeps_its_line_ends(ask, folder):
    (folder / "ship.yaml").write_bytes((STUDIES / "rhine.yaml").read_bytes().replace(b"\n", b"\r\n"))
    before, opened = (folder / "ship.yaml").read_bytes(), ask("open", kind="study", name="ship.yaml")
    changed = {"name": "ship.yaml", "text": opened["text"], "changes": [["hull.length", "105 m"]]}
    ask("save", draft=changed, name="ship.yaml", checksum=opened["checksum"])
    assert (folder / "ship.yaml").read_bytes() == before.replace(b"length: 110 m", b"length: 105 m")


@pytest.mark.parametrize(
    "variables",
    [
        {
            "propeller.diameter": {"min": "1.2 m", "max": "2.4 m"},
            "operation.speed": {"min": "8 km/h", "max": "18 km/h"},
        },
        {"hull.length": {"min": "80 m", "max": "135 m"}, "engine.power": {"min": "300 kW", "max": "900 kW"}},
        {"waterway.depth": {"min": "3 m", "max": "6 m"}, "propeller.series": {"values": ["B", "Ka 4-70"]}},
    ],
)
def test_a_click_on_a_map_leads_to_the_design_that_it_shows(ask, draft, variables):
    question = [["variables", variables], ["objectives", {"minimise": ["yearly_cost_eur_per_tkm"]}]]
    found = ask("map", draft=draft("rhine", *question), x=next(iter(variables)))
    (x, y), values = found["axes"], np.array(found["figure"]["panels"][0]["data"][0]["z"], float)
    for row, column in np.argwhere(np.isfinite(values))[[0, -1]]:
        at = {x["path"]: x["values"][column], y["path"]: y["values"][row]}
        edits = ask("pick", draft=draft("rhine", *question), values=at)["edits"]
        design = ask("design", draft=draft("rhine", *edits))["design"]
        assert design["feasible"]
        assert design["numbers"]["yearly_cost_eur_per_tkm"] == approx(values[row, column], rel=6e-4)


def test_a_design_on_a_limit_is_not_rounded_over_it(ask, draft):
    """The propellers work down to a draught of D/1.1, and the light draught is 1.8 m."""
    at = {"propeller.diameter": 1.1 * 1.7777, "operation.draught": 2.8, "operation.speed": 14 / 3.6}
    limited = draft("rhine", ["limits.light_draught", "1.7777 m"])
    limited["changes"] += ask("pick", draft=limited, values=at)["edits"]
    assert ask("design", draft=limited)["design"]["feasible"]
    assert limited["changes"][-1] == ["operation.speed", "14 km/h"]


def test_a_variant_that_was_searched_loads_with_its_values(ask, draft, finish, folder):
    result = finish(ask("job/start", kind="compare", draft=draft("refit"))["job"])["result"]
    loaded = ask("design", draft=draft("refit", *result["edits"]["Propeller in a nozzle"]))["design"]["numbers"]
    expected = optiprop.compare(STUDIES / "refit.yaml").set_index("name").loc["Propeller in a nozzle"]
    assert loaded["brake_power_kw"] == approx(expected.brake_power_kw, rel=1e-6)
    assert not list(folder.glob(".*"))


def test_an_input_of_an_included_file_can_be_displaced(ask, draft, folder):
    (folder / "yard").mkdir()
    (folder / "yard" / "ship.yaml").write_text(text := (STUDIES / "own_ship.yaml").read_text())
    (folder / "yard" / "own_ship_tonnage.csv").write_bytes((STUDIES / "own_ship_tonnage.csv").read_bytes())
    mine = {"name": "mine.yaml", "text": "# Mine.\ninclude: yard/ship.yaml\n", "changes": [["waterway.depth", "6 m"]]}
    assert "include" in ask("text", draft=mine)["text"]
    mine["changes"].append(["operation.power", "400 kW"])
    assert ask("design", draft=mine)["design"]["numbers"]["brake_power_kw"] == approx(400)
    assert ask("save", draft=mine, name="mine.yaml", checksum=None)["text"].startswith("# Mine.")
    expected = optiprop.evaluate(STUDIES / "own_ship.yaml", dict(mine["changes"])).speed_m_s
    assert optiprop.evaluate(folder / "mine.yaml").speed_m_s == expected
    assert (folder / "yard" / "ship.yaml").read_text() == text


def test_yearly_figures_of_other_working_hours_are_not_compared(ask, draft):
    baseline = ask("design", draft=draft("kaub", ["operation.hours_per_year", "4000 h"]))["design"]["numbers"]
    design = ask("design", draft=draft("kaub"), baseline=baseline)["design"]
    assert not any(own["change"] for own in design["figures"] if own["name"].endswith("_per_year"))
    assert "8,766 hours a year, and the baseline 4,000" in design["answer"]["lines"][0][1]


def test_a_weight_is_said_to_stay_although_a_search_would_scale_it(ask, draft):
    varied = ["variables", {"hull.length": {"min": "80 m", "max": "135 m"}}]
    changed = ["hull.lightship", "hull.length"]
    found = ask("design", draft=draft("rhine", varied, ["hull.length", "100 m"]), changed=changed)
    assert ["stays as stated" in own["text"] for own in found["notices"] if own["key"] == "hull.lightship"] == [True]


def test_a_paste_that_is_not_understood_gets_advice_for_a_paste(ask, draft):
    found = " ".join(own["text"] for own in ask("paste", draft=draft("rhine"), text="Länge\tTiefe\n3\t5\n")["problems"])
    assert "without headings" in found
    assert "file:" not in found
