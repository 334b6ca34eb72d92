"""Every shipped study's report, in a real browser."""

import openpyxl
import pytest
from support import QUICK_SEARCH, RHINE, ROUTE, STUDIES, cli

import optiprop
from benchmarks.workloads import study_with_steps
from optiprop.powering.methods import METHODS
from optiprop.report.tables.methods_table import methods_table

HOSTILE = "=1+1 </script><img src=x onerror=\"document.title='hit'\"> [bold red]$\\frac{x$[/] {{7*7}}"


@pytest.fixture
def opened(browser):
    """Opens a report offline, and afterwards checks that it logged no error and asked for nothing."""
    context, trouble = browser.new_context(offline=True), []

    def open_report(folder):
        page = context.new_page()
        page.on("console", lambda message: message.type == "error" and trouble.append(message.text))
        page.on("pageerror", trouble.append)
        page.on(
            "request",
            lambda request: request.url.startswith(("file:", "data:", "blob:")) or trouble.append(request.url),
        )
        page.goto((folder / "report.html").as_uri())
        page.wait_for_selector("body[data-ready]", timeout=90_000)
        assert page.locator(".plot").count() == page.locator(".plot.js-plotly-plot").count()
        assert (folder / "report.html").stat().st_size < 10e6
        return page

    yield open_report
    context.close()
    assert trouble == []


HEADINGS = ("The recommended design", "The best design, but its advantage is uncertain", "Too close to call")
SEARCHES = sorted(file.stem for file in STUDIES.glob("*.yaml") if "\nobjectives:" in file.read_text(encoding="utf-8"))
OWN_FIGURES = {
    "rhine": ["front", "design_space"],
    "open_or_ducted": ["choices"],
    "passenger": ["front"],
    "waal": ["route"],
    "kaub": ["route", "gauge"],
    "berlin_kaliningrad": ["route"],
}


@pytest.mark.parametrize("name", SEARCHES)
def test_each_shipped_study_that_has_objectives(tmp_path, opened, name):
    figures = [*OWN_FIGURES[name], "uncertainty"] if name in OWN_FIGURES else []
    optiprop.optimise(STUDIES / f"{name}.yaml", tmp_path, overrides=QUICK_SEARCH | {"uncertainty.samples": 8})
    page = opened(tmp_path)
    assert page.locator("h2").first.inner_text() in HEADINGS
    for figure in (*figures, "power", "interaction", "open_water", "engine"):
        assert page.locator(f"#{figure}-0 .main-svg").count() > 0, figure
    text = page.inner_text("body")
    assert all(
        part in text
        for part in (
            "What limits it",
            "Holtrop (1984)",
            f"optiprop {optiprop.__version__}",
            "seed 1",
            "gearbox_efficiency",
        )
    )


def test_picking_a_point_shows_that_design(tmp_path, opened):
    front = optiprop.sweep(
        RHINE, tmp_path, overrides={"propeller.pitch_ratio": 0.8, "operation.draught": 3}, front_only=True
    ).front
    page = opened(tmp_path)
    point = page.locator("#front-0 .scatterlayer .trace").first.locator(".point").nth(3)
    point.scroll_into_view_if_needed()
    box = point.bounding_box()
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    page.wait_for_selector('#picked[data-row="3"]')
    assert f"{front.delivered_power_kw[3]:.0f} kW" in page.inner_text("#picked")


def test_a_large_front_a_sweep_with_no_objectives_and_one_with_nothing_feasible(tmp_path, opened):
    assert (
        len(optiprop.sweep(study_with_steps("rhine", (5, 5, 320, 300)), tmp_path / "large", front_only=True).front)
        > 50_000
    )
    assert "are drawn" in opened(tmp_path / "large").inner_text("figure.front")
    assert cli("sweep", STUDIES / "michalski.yaml", "--out", tmp_path / "curves").exit_code == 0
    assert "As published" in opened(tmp_path / "curves").inner_text("figure.interaction")
    assert (tmp_path / "curves" / "interaction.png").exists()
    assert cli("sweep", RHINE, "--set=waterway.depth=2", "--out", tmp_path / "none").exit_code == 3
    assert "No design is feasible" in opened(tmp_path / "none").inner_text("#answer")


def test_names_stay_text(tmp_path, opened):
    settings = (f"--set=name={HOSTILE}\x1b[2J", f"--set=waterway.legs[0].name={HOSTILE}")
    done = cli("sweep", ROUTE, "--out", tmp_path, "--xlsx", "--plots=svg", *settings)
    assert HOSTILE in done.stdout
    assert "\x1b" not in done.output
    assert "[bold red]" in cli("evaluate", ROUTE, *settings).stdout
    page = opened(tmp_path)
    assert (page.title().startswith(HOSTILE), page.locator("img").count()) == (True, 0)
    book = openpyxl.load_workbook(tmp_path / "front.xlsx")
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row if str(cell.value).startswith("=")]
    assert [cell.data_type for cell in cells] == ["s", "s"]
    assert "=1+1" not in (tmp_path / "front.csv").read_text()
    assert (tmp_path / "route.svg").read_text().startswith("<?xml")


def test_plots_and_the_workbook_hold_the_front(tmp_path):
    outcome = optiprop.sweep(ROUTE, tmp_path, xlsx=True, report=False)
    points = optiprop.plot(outcome).axes[0].collections[0].get_offsets()
    assert points.tolist() == outcome.front[["time_h", "fuel_kg"]].to_numpy().tolist()
    header, *rows = openpyxl.load_workbook(tmp_path / "front.xlsx")["front"].values
    assert [row[header.index("fuel_kg")] for row in rows] == pytest.approx(list(outcome.front.fuel_kg))
    assert len(optiprop.plot(ROUTE, "route").axes) == 3
    with pytest.raises(optiprop.InputError, match="does not apply"):
        optiprop.plot(outcome, "gauge")


@pytest.mark.parametrize(("key", "name"), [(key, name) for key, table in METHODS.items() for name in table])
def test_the_report_cites_the_method_that_a_study_chooses(key, name):
    curve = [{"j": j / 10, "kt": 0.4 - 0.04 * j, "kq": 0.05 - 0.004 * j} for j in range(9)]
    needs = {
        "howe": {"hull": {"class": "BII-4"}, "operation.draught": 2.5},
        "measured": {"propeller.open_water": curve, "propeller.pitch_ratio": 1},
    }
    study = optiprop.load_study(RHINE, {key: name} | needs.get(name, {}))
    assert (METHODS[key].subject, name, METHODS[key][name].source) in methods_table(study).rows


MISFITS = """() => {
  const box = (element) => element.getBoundingClientRect();
  const meet = (a, b) => b.width && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  const found = document.documentElement.scrollWidth > innerWidth ? ["the page is too wide"] : [];
  for (const card of document.querySelectorAll(".card, .card > *"))
    if (card.scrollWidth > card.clientWidth) found.push(card.textContent);
  for (const plot of document.querySelectorAll(".plot")) {
    const [legend, ...others] = [".legend", ".modebar", ".xtitle"].map((name) => plot.querySelector(name));
    if (legend && others.some((other) => other && meet(box(legend), box(other)))) found.push(plot.id);
  }
  return found;
}"""


@pytest.mark.parametrize("command", ["optimise rhine", "optimise tanker", "evaluate kaub", "compare refit"])
def test_the_first_screen_is_plain_and_nothing_overflows(tmp_path, opened, command):
    command, name = command.split()
    quick = (f"--set={path}={value}" for path, value in QUICK_SEARCH.items())
    assert cli(command, STUDIES / f"{name}.yaml", "--out", tmp_path, *quick).exit_code == 0
    page = opened(tmp_path)
    first = page.inner_text("header") + page.inner_text("#answer")
    assert all(part in first for part in ("A ship of", "litres", "€", "What limits it", "How sure"))
    for code in page.locator("#answer code").all_inner_texts():  # a caution names the key that settles it
        first = first.replace(code, "")
    assert "_" not in first
    assert "poles at" not in page.inner_text("body")
    for width, medium in ((390, "screen"), (1280, "screen"), (1920, "screen"), (1280, "print")):
        page.emulate_media(media=medium)
        page.set_viewport_size({"width": width, "height": 900})
        page.evaluate("Promise.all([...document.querySelectorAll('.plot')].map((plot) => Plotly.Plots.resize(plot)))")
        assert page.evaluate(MISFITS) == [], (width, medium)


def test_the_stern_is_to_scale(tmp_path, opened):
    design = optiprop.evaluate(RHINE, out=tmp_path)
    page = opened(tmp_path)
    hull, disc, bed = (page.locator(f".stern .{name}").first.bounding_box() for name in ("hull", "disc", "bed"))
    metre = hull["width"] / 11.4
    assert page.locator(".stern .disc").count() == 2
    assert disc["width"] / metre == pytest.approx(1.6, abs=0.05)
    assert (bed["y"] - hull["y"] - hull["height"]) / metre == pytest.approx(5 - 2.8 - design.squat_m, abs=0.02)


def test_a_convoys_route_shows_the_pusher_beside_the_barges():
    study = optiprop.load_study(STUDIES / "convoy.yaml")
    lines = {line.get_label(): line.get_ydata() for line in optiprop.plot(study, "route").axes[0].lines}
    assert set(lines["pusher"]) == {study.inputs.hull.design_draught}
    assert min(lines["barges"]) < min(lines["pusher"])


def test_the_advice_names_a_size_that_differs_from_the_one_written(tmp_path):
    changes = ("--set", "variables={convoy.barge.length: [60 m, 65 m]}", "--out", tmp_path)
    said = " ".join(cli("sweep", STUDIES / "convoy.yaml", "--front-only", *changes).stdout.split())
    assert "barges of 65 × 11" in said
    assert "a pusher of" not in said
