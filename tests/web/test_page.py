"""Each job of the live page, in a real browser and from an installed wheel. Expected values come from the library."""

import json
import os
import re
import subprocess
import sys
from urllib.parse import urlsplit

import openpyxl
import pytest
from playwright.sync_api import expect
from pytest import approx
from support import ROOT, STUDIES, cli

import optiprop
from benchmarks import made_up

HOSTILE = "</script><img src=x onerror=\"document.title='hit'\"><b>{{7*7}}"
expect.set_options(timeout=90_000)


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The environment in which the wheel's optiprop is the one that runs."""
    folder = tmp_path_factory.mktemp("wheel")
    build = ("build", "--wheel", "--no-isolation", "--outdir", folder, ROOT)
    subprocess.run([sys.executable, "-m", *build], check=True, capture_output=True)
    install = ("pip", "install", "--no-deps", "--no-index", "--target", folder / "site", *folder.glob("*.whl"))
    subprocess.run([sys.executable, "-m", *install], check=True, capture_output=True)
    options = {"env": os.environ | {"PYTHONPATH": str(folder / "site")}, "cwd": folder}
    found = subprocess.run([sys.executable, "-c", "import optiprop; print(optiprop)"], capture_output=True, **options)
    assert str(folder) in found.stdout.decode()
    return options


@pytest.fixture(scope="module")
def served(installed, serving, tmp_path_factory):
    folder = tmp_path_factory.mktemp("served")
    with serving(folder, **installed) as (_, address):
        yield folder, address


class Tab:
    def __init__(self, page):
        self.page = page

    def settle(self):
        self.page.wait_for_selector("#workspace:visible")
        self.page.wait_for_selector("body[data-settled=true]")
        return self

    def example(self, name):
        self.page.click(f"[data-example={name}]")
        return self.settle()

    def field(self, path):
        row = self.page.locator(f'.field[data-path="{path}"]')
        if not row.is_visible():
            self.page.fill("#filter", path)
        return row

    def type(self, path, text):
        self.field(path).locator("[type=text]").fill(text)
        self.page.keyboard.press("Enter")
        self.settle()

    def text(self, path):
        return self.page.input_value(f'[id="input:{path}"]')

    def figure(self, name="brake_power_kw"):
        return float(self.page.get_attribute(f"[data-result={name}]", "data-value"))

    def upload(self, scope, file):
        scope.locator("[type=file]").set_input_files(file)
        expect(scope.locator("[list=tables]")).to_have_value(file.name)
        self.settle()

    def save(self, name):
        self.page.keyboard.press("Control+s")
        self.page.fill("#save-name", name)
        self.page.keyboard.press("Enter")
        expect(self.page.locator("#file")).to_have_text(name)
        self.settle()

    def paste(self, target, text):
        script = """(element, text) => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            element.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
        }"""
        target.evaluate(script, text)

    def click_on_plot(self, holder, x, y):
        plot = self.page.locator(f"{holder} .js-plotly-plot")
        plot.scroll_into_view_if_needed()
        script = """(plot, at) => ["xaxis", "yaxis"].map((name, k) =>
            plot._fullLayout[name]._offset + plot._fullLayout[name].l2p(at[k]))"""
        (left, top), box = plot.evaluate(script, [x, y]), plot.bounding_box()
        self.page.mouse.move(box["x"] + left, box["y"] + top)
        self.page.wait_for_selector(f"{holder} .hovertext")
        self.page.mouse.click(box["x"] + left, box["y"] + top)

    def download(self, label):
        with self.page.expect_download() as download:
            self.page.get_by_role("button", name=label, exact=True).click()
        return download.value.path()


@pytest.fixture
def new_tab(browser, served):
    """Afterwards it checks that no tab logged an error, or asked anything of another origin."""
    context, trouble, origins = browser.new_context(viewport={"width": 1280, "height": 800}), [], set()
    context.set_default_timeout(90_000)

    def open_tab(address=served[1]):
        page = context.new_page()
        origins.add(f"http://{urlsplit(address).netloc}/")
        own = ("data:", "blob:", *origins)
        page.on("console", lambda message: message.type == "error" and trouble.append(message.text))
        page.on("pageerror", lambda error: trouble.append(error))
        page.on("request", lambda request: request.url.startswith(own) or trouble.append(request.url))
        page.on("dialog", lambda dialog: dialog.accept())
        page.goto(address)
        return Tab(page)

    open_tab.trouble = trouble
    yield open_tab
    context.close()
    assert trouble == []


def power(example, changes=None):
    return optiprop.evaluate(STUDIES / f"{example}.yaml", changes).brake_power_kw


def test_typing_and_sliding_show_what_follows(new_tab):
    tab = new_tab().example("rhine")
    page = tab.page
    assert "token" not in page.url
    assert tab.figure() == power("rhine")
    tab.type("propeller.diameter", "1,8")
    tab.type("operation.speed", "7 kn")
    expected = optiprop.evaluate(STUDIES / "rhine.yaml", {"propeller.diameter": 1.8, "operation.speed": "7 kn"})
    assert tab.figure() == expected.brake_power_kw
    change = 100 * (expected.brake_power_kw / power("rhine") - 1)
    expect(page.locator("[data-result=brake_power_kw] small")).to_have_text(f"{change:+.1f} %")
    expect(tab.field("propeller.pitch_ratio").locator(".used")).to_have_text(f"= {expected.pitch_ratio:.3g}")
    expect(page.locator("#stern .disc").first).to_have_attribute("r", "0.900")
    expect(page.locator("#panel-design .js-plotly-plot")).to_have_count(2)
    tab.field("propeller.diameter").locator("[type=range]").press("End")
    assert tab.settle().text("propeller.diameter") == "2.4 m"
    expect(page.locator("#verdict")).to_contain_text("Not feasible")
    expect(page.locator(".limit.is-broken").first).to_contain_text("Draught that the propellers need")
    expect(page.locator("#cautions")).to_contain_text("of the design draught")


def test_a_mistake_stands_at_its_field_and_the_last_answer_stays(new_tab):
    tab = new_tab().example("rhine")
    tab.type("engine.sfc", "200 kW")
    expect(tab.field("engine.sfc").locator(".problem")).to_contain_text("is not a specific consumption")
    expect(tab.page.locator("#problems")).to_contain_text("Out of date")
    assert tab.figure() == power("rhine")
    tab.page.keyboard.press("Control+z")
    expect(tab.page.locator("#problems")).to_be_hidden()
    assert tab.text("engine.sfc") == ""


def test_a_drag_is_one_undo_and_a_reload_loses_nothing(new_tab):
    tab = new_tab().example("rhine")
    box = tab.field("operation.speed").locator("[type=range]").bounding_box()
    tab.page.mouse.move(box["x"] + 0.6 * box["width"], box["y"] + box["height"] / 2)
    tab.page.mouse.down()
    tab.page.mouse.move(box["x"] + 0.2 * box["width"], box["y"] + box["height"] / 2, steps=12)
    tab.page.mouse.up()
    speed = tab.settle().text("operation.speed")
    tab.page.reload()
    assert tab.settle().figure() == power("rhine", {"operation.speed": speed}) < power("rhine")
    tab.page.click("#undo")
    assert tab.settle().text("operation.speed") == "14 km/h"
    tab.page.click("#redo")
    assert tab.settle().text("operation.speed") == speed


def test_a_ship_from_its_class_with_pasted_legs_and_a_gauge(new_tab, served, tmp_path):
    tab = new_tab()
    page = tab.page
    page.click("#open-class")
    tab.settle().type("engine.power", "600")
    page.click("#tab-route")
    tab.paste(page.locator("#paste-legs"), "Name\tLength [km]\tDepth [m]\r\nUp\t40\t5,5\r\nFurther\t25,5\t4,8\r\n")
    expect(page.get_by_label("Length of leg 2")).to_have_value(re.compile("25[.,]5 km"))
    tab.settle().paste(page.get_by_label("Name of leg 2"), "Lower\t30\t6\t2,5\nUpper\t10\t5\t3")
    page.get_by_label("Depth of leg 3").fill("x")
    page.keyboard.press("Tab")
    expect(page.locator("#legs .problem")).to_contain_text("not a number")
    expect(page.get_by_label("Current of leg 3")).to_be_focused()
    page.get_by_label("Depth of leg 3").fill("5,2")
    page.keyboard.press("Enter")
    tab.settle()
    page.get_by_label("Remove leg 1").click()
    assert tab.settle().figure("time_h") == approx(30 / (12 - 2.5) + 10 / (12 - 3))
    expect(page.locator("#plot-route .js-plotly-plot")).to_have_count(3)
    tab.upload(tab.field("waterway.gauge.file"), made_up.write_levels(tmp_path / "levels.csv", 2))
    tab.type("waterway.gauge.depth_at_zero", "1,13")
    expect(page.locator("#plot-gauge .js-plotly-plot")).to_have_count(1)
    expect(page.locator("#notices")).to_contain_text("levels.csv: read")
    tab.save("my ship.yaml")
    printed = json.loads(cli("evaluate", served[0] / "my ship.yaml", "--json").stdout)
    assert all(tab.figure(name) == printed[name] for name in ("brake_power_kw", "navigable_share", "tonnes_per_year"))


def test_an_uploaded_hull_and_engine_curve_are_used(new_tab, tmp_path):
    tab, mesh, curve = new_tab().example("rhine"), made_up.write_barge(tmp_path / "barge.stl"), tmp_path / "curve.csv"
    curve.write_text("rpm;power [kW]\n600;150\n1200;560\n1600;750\n")
    tab.upload(tab.field("hull.mesh.file"), mesh)
    tab.upload(tab.field("engine.curve"), curve)
    changes = {"hull.length": None, "hull.beam": None, "hull.mesh": str(mesh), "engine.curve": str(curve)}
    assert tab.figure() == power("rhine", changes) != power("rhine")


def test_a_click_on_the_map_goes_there(new_tab):
    tab = new_tab().example("rhine")
    tab.page.click("#tab-map")
    expect(tab.page.locator("#map .legend")).to_contain_text("immersion when the ship is light")
    tab.page.get_by_label("Up", exact=True).select_option("operation.draught")
    expect(tab.page.locator("#map .ytitle")).to_have_text("Draught [m]")
    tab.click_on_plot("#map", 1.8, 3.2)
    expect(tab.page.locator("#undo")).to_be_enabled()
    at = [float(tab.settle().text(path).split()[0]) for path in ("propeller.diameter", "operation.draught")]
    assert at == approx([1.8, 3.2], abs=0.03)


def test_a_search_grows_while_the_sliders_live_and_keeps_its_front_when_cancelled(new_tab):
    tab = new_tab().example("rhine")
    page = tab.page
    tab.type("search.generations", "1000")
    page.click("#tab-search")
    page.click("#run-search")
    expect(page.locator("#front .js-plotly-plot")).to_be_visible()
    tab.type("operation.speed", "12")
    assert tab.figure() == power("rhine", {"operation.speed": "12 km/h"})
    page.reload()
    page.get_by_role("button", name="Cancel").click()
    expect(page.locator("#search-job")).to_contain_text("found so far")
    x, y = page.locator("#front .js-plotly-plot").evaluate("({data: [{x, y}]}) => [x.at(-1), y.at(-1)]")
    tab.click_on_plot("#front", x, y)
    expect(page.locator('[id="input:operation.speed"]')).not_to_have_value("12 km/h")
    assert 3.6 * tab.settle().figure("speed_m_s") == approx(x, abs=0.3)
    expect(page.locator("#verdict")).to_contain_text("Feasible")
    expect(page.locator("#front-is-old")).to_be_hidden()
    tab.type("waterway.depth", "6")
    expect(page.locator("#front-is-old")).to_be_visible()


def test_a_ticked_search_recommends_what_the_library_does(new_tab, served):
    tab = new_tab()
    page = tab.page
    page.click("#open-class")
    tab.settle()
    page.click("#tab-search")
    for label in ("Vary Propeller diameter", "Vary Speed", "Objective Brake power [kW]", "Objective Speed [km/h]"):
        page.get_by_label(label, exact=True).check()
        tab.settle()
    page.get_by_label("Speed, to in the search").fill("15")
    page.click("#run-search")
    expect(page.locator("#search-job")).to_have_attribute("data-status", "done")
    tab.save("ticked.yaml")
    expected = optiprop.optimise(served[0] / "ticked.yaml")
    assert expected.front.speed_m_s.max() == approx(15 / 3.6)
    assert len(tab.download("front.csv").read_text().splitlines()) == 1 + len(expected.front)
    page.get_by_label("Load a design").select_option(label="The recommended design")
    expect(page.locator("#pin")).to_be_enabled()
    assert tab.settle().figure() == approx(expected.lead.brake_power_kw, rel=5e-4)


def test_pinned_designs_are_compared_and_saved_with_their_names_as_text(new_tab, served):
    tab = new_tab().example("rhine")
    page = tab.page
    tab.type("name", HOSTILE)
    tab.type("propeller.diameter", "1.9")
    page.click("#pin")
    page.fill("#variant-name", HOSTILE)
    page.fill("#variant-investment", "20000")
    page.keyboard.press("Enter")
    expect(page.locator("#comparison .advice")).to_contain_text(f"Choose “{HOSTILE}”")
    expect(page.locator("#title")).to_have_text(HOSTILE)
    assert page.locator("#workspace img").count() == 0
    tab.save("pinned.yaml")
    expect(page.locator("#comparison-is-old")).to_be_hidden()
    compared = optiprop.compare(served[0] / "pinned.yaml")
    assert compared.attrs["verdict"]["choice"] == HOSTILE
    assert list(compared.brake_power_kw) == [power("rhine"), tab.figure()]
    page.click("#to-baseline")
    assert tab.settle().figure() == power("rhine")
    page.get_by_role("button", name="Load <").click()
    assert tab.settle().text("propeller.diameter") == "1.9 m"


@pytest.mark.parametrize(("example", "table"), [("refit", "refit_trials.csv"), ("own_ship", "own_ship_log.csv")])
def test_calibration_on_an_upload(new_tab, served, tmp_path, example, table):
    tab, file = new_tab().example(example), tmp_path / f"my {table}"
    file.write_bytes((STUDIES / table).read_bytes())
    tab.page.click("#tab-calibrate")
    tab.upload(tab.page.locator("#panel-calibrate"), file)
    tab.page.click("#run-calibrate")
    tab.page.get_by_role("button", name="Use this calibration").click()
    expected = optiprop.evaluate(optiprop.calibrate(STUDIES / f"{example}.yaml", file).study).brake_power_kw
    assert tab.settle().figure() == approx(expected, rel=1e-6) != power(example)
    expect(tab.page.locator("#cautions")).to_contain_text("calibrated on")
    tab.save(f"fitted {example}.yaml")
    assert optiprop.evaluate(served[0] / f"fitted {example}.yaml").brake_power_kw == tab.figure()


def test_the_downloads_are_of_the_design_on_the_form(new_tab):
    tab = new_tab().example("waal")
    tab.type("propeller.diameter", "1.43")
    tab.page.click("#download")
    for label, text in (("Report", "1.43 m"), ("Data sheet", ">1430<"), ("Study, as YAML", "diameter: 1.43 m")):
        assert text in tab.download(label).read_text(encoding="utf-8")
    with tab.download("Tables, for a spreadsheet").open("rb") as file:
        rows = {row[0]: row[1] for row in openpyxl.load_workbook(file)["design"].values}
    assert rows["brake_power_kw"] == approx(tab.figure(), rel=1e-12)


def test_two_tabs_keep_their_own_work_and_neither_overwrites_the_other(new_tab, served):
    file = served[0] / "shared.yaml"
    file.write_text(text := (STUDIES / "rhine.yaml").read_text())
    first, second = new_tab(), new_tab()
    for tab, length in ((first, "100"), (second, "120")):
        tab.page.get_by_role("button", name="shared.yaml").click()
        tab.settle().type("hull.length", length)
    first.page.reload()
    assert first.settle().text("hull.length") == "100 m"
    first.save("shared.yaml")
    second.page.click("#save")
    second.page.locator("#save-form [type=submit]").click()
    expect(second.page.locator("#save-messages")).to_contain_text("has changed since it was opened")
    assert file.read_text() == text.replace("length: 110 m", "length: 100 m")


def test_a_misspelt_key_of_an_opened_study_can_be_removed(new_tab, served):
    (served[0] / "misspelt.yaml").write_text((STUDIES / "rhine.yaml").read_text().replace("  rpm:", "  rmp:"))
    tab = new_tab()
    tab.page.get_by_role("button", name="misspelt.yaml").click()
    expect(tab.page.locator("#problems")).to_contain_text("No result yet")
    tab.page.get_by_role("button", name="Remove it").click()
    assert tab.settle().figure() == power("rhine", {"engine.rpm": None})


@pytest.mark.parametrize("width", [820, 1280, 2560])
def test_nothing_is_wider_than_the_screen(new_tab, width):
    tab = new_tab()
    tab.page.set_viewport_size({"width": width, "height": 1000})
    tab.example("waal").page.focus("#tab-design")
    for name in ("route", "map", "search", "variants", "calibrate", "design"):
        tab.page.keyboard.press("ArrowRight")
        expect(tab.page.locator(f"#panel-{name}")).to_be_visible()
        parts = tab.page.locator(f"html, header, #workspace, #inputs, #ship, #panel-{name}")
        assert not any(parts.evaluate_all("all => all.map((own) => own.scrollWidth > own.clientWidth)"))


def test_the_page_says_when_kernels_compile_and_when_the_server_is_gone(new_tab, installed, serving, tmp_path):
    (study := tmp_path / "ship.yaml").write_text((STUDIES / "rhine.yaml").read_text())
    cold = installed | {"env": installed["env"] | {"OPTIPROP_CACHE_DIR": str(tmp_path / "cache")}}
    with serving(study, **cold) as (_, address):
        page = new_tab(address).page
        expect(page.locator("#busy")).to_contain_text("Compiling")
    expect(page.locator("#connection")).to_contain_text("does not answer")
    page.close()
    new_tab.trouble[:] = [text for text in new_tab.trouble if "net::ERR_" not in str(text)]


def test_the_depth_comes_back_when_the_last_leg_goes(new_tab):
    tab = new_tab().example("rhine")
    tab.page.click("#tab-route")
    tab.page.click("#add-leg")
    tab.settle().page.get_by_label("Remove leg 1").click()
    assert tab.settle().figure() == power("rhine")


def test_a_bare_number_takes_the_unit_of_its_column_and_a_result_can_be_bounded(new_tab):
    tab = new_tab().example("waal")
    tab.page.click("#tab-route")
    tab.page.get_by_label("Current of leg 1").fill("0,9")
    tab.page.keyboard.press("Enter")
    assert tab.settle().figure() == power("waal", {"waterway.legs[0].current": "0.9 m/s"})
    tab.type("limits.speed_m_s.min", "20")
    expect(tab.page.locator(".limit.is-broken")).to_contain_text("≥ 20.0 km/h")


def test_a_mistake_is_neither_pinned_nor_offered_to_replace_a_good_file(new_tab):
    tab = new_tab().example("rhine")
    tab.save("good.yaml")
    tab.type("propeller.diameter", "x")
    tab.page.click("#pin")
    tab.page.keyboard.press("Enter")
    expect(tab.page.locator("#pin-messages")).to_contain_text("not a number")
    tab.page.keyboard.press("Escape")
    tab.page.click("#save")
    expect(tab.page.locator("#save-name")).to_have_value("good-unfinished.yaml")
