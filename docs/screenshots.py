"""Takes the manual's pictures of the live page and the report: `python -m docs.screenshots`. It needs Chromium."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

import optiprop

IMAGES = Path(__file__).parent / "images"

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as driver:
        study = optiprop.new("rhine", folder)
        page = driver.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        command = (sys.executable, "-m", "optiprop", "serve", study, "--no-browser", "--port", "0")
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
            page.set_viewport_size({"width": 1360, "height": 720})
            page.goto(server.stdout.readline())
            page.wait_for_selector("#plot-engine .js-plotly-plot", timeout=120_000)
            page.fill('[id="input:propeller.diameter"]', "1.9")
            page.click("#title")
            page.wait_for_timeout(2000)
            page.screenshot(path=IMAGES / "live_page.png")
            server.terminate()
        optiprop.optimise(study, Path(folder, "results"))
        page.set_viewport_size({"width": 1050, "height": 1180})
        page.goto(Path(folder, "results", "report.html").as_uri())
        page.wait_for_selector("body[data-ready]")
        page.screenshot(path=IMAGES / "report.png")
