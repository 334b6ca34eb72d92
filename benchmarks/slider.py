"""Times the live page in Chromium, from a slider's move to the frame that shows the new key figures."""

import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from benchmarks import made_up, workloads
from optiprop.reading.yaml_file import yaml_text

# The most milliseconds at the 95th percentile.
TARGETS = {"one depth": 100, "80 legs to a timetable": 100, "a gauge of 26 years": 300}
# The pauses vary, so that some moves come while the plots of the last one are being drawn.
_MOVES = """async (moves) => {
    const slider = document.querySelector('[data-path="propeller.diameter"] [type=range]');
    const times = [];
    for (let k = 0; k < moves; k++) {
        const shown = new Promise((resume) => {
            const observer = new MutationObserver(() => [observer.disconnect(), requestAnimationFrame(resume)]);
            observer.observe(document.getElementById("key-figures"), { childList: true });
        });
        const started = performance.now();
        slider.value = 1.35 + 0.01 * ((7 * k) % 30);
        slider.dispatchEvent(new Event("input"));
        await shown;
        times.push(performance.now() - started);
        await new Promise((resume) => setTimeout(resume, (37 * k) % 300));
    }
    return times;
}"""


def _write_studies(folder: Path) -> list[str]:
    """With `auto` pitch, and the route's legs in a file."""
    shutil.copy(workloads.STUDIES / "rhine.yaml", folder / "point.yaml")
    pd.DataFrame(made_up.legs(40, 9e4)).to_csv(folder / "legs.csv", index=False)
    route = workloads.rate_study("timetable, auto pitch", 2).document.data
    (folder / "route.yaml").write_text(yaml_text(route | {"waterway": {"legs": "legs.csv"}}, ""))
    gauge = workloads.rate_study("gauge", 2).document.data
    gauge["waterway"]["gauge"]["file"] = Path(made_up.write_levels(folder / "levels.csv", 26)).name
    (folder / "gauge.yaml").write_text(yaml_text(gauge, ""))
    return ["point.yaml", "route.yaml", "gauge.yaml"]


def times(moves: int) -> Iterator[list[float] | None]:
    """The milliseconds of each move, for each of the `TARGETS`; None without Chromium."""
    from playwright.sync_api import sync_playwright

    if (chromium := shutil.which("chromium") or shutil.which("chromium-browser")) is None:
        yield from [None] * len(TARGETS)
        return
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as driver:
        command = (sys.executable, "-m", "optiprop", "serve", folder, "--no-browser", "--port", "0")
        names = _write_studies(Path(folder))
        browser = driver.chromium.launch(executable_path=chromium, args=["--disable-background-networking"])
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
            try:
                address = server.stdout.readline().strip()
                for name in names:
                    page = browser.new_page(viewport={"width": 1440, "height": 900})
                    page.goto(address)
                    page.get_by_role("button", name=name).click()
                    page.wait_for_selector("#plot-engine .js-plotly-plot", timeout=300_000)
                    page.evaluate(_MOVES, 2)
                    yield page.evaluate(_MOVES, moves)
                    page.close()
            finally:
                server.terminate()
