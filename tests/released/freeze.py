"""Records a release, for the tests beside this file to hold later ones to.

    PYTHONPATH=CHECKOUT_OF_THE_RELEASE:tests python -m released.freeze

It writes a folder named for the version, and never replaces one.
"""

import contextlib
import json
import shutil
import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path

from released import ships, surface

import optiprop
from optiprop import models

HERE = Path(__file__).parent
RUNS = {
    "sweep": (optiprop.sweep, {"chunk_size": 8, "threads": 1, "report": False}),
    "search": (optiprop.optimise, {"threads": 1, "report": False}),
}


def _plain(value):
    return float(f"{value:.10g}") if isinstance(value, float) else value


def _write(path, entries):
    """JSON with one entry to a line."""
    lines = (f" {json.dumps(name)}: {json.dumps(value)}" for name, value in entries.items())
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n")


def _command(*arguments):
    return subprocess.run((sys.executable, "-m", "optiprop", *arguments), capture_output=True, check=True).stdout


def _numbers():
    found = {}
    for name, study, named, is_whole in ships.cases_of(optiprop.__version__):
        design = optiprop.evaluate(study, named)
        kept = [key for key in design.index if key not in ("limits", "legs", "warning_meanings")]
        found[name] = {key: _plain(design[key]) for key in (kept if is_whole else ships.MAIN_RESULTS)}
        if is_whole:
            found[name]["columns"] = {key: list(design[key]) for key in ("limits", "legs") if key in design}
    return found


def _models():
    found = {name: getattr(models, name)(*arguments) for name, arguments in ships.model_calls().items()}
    return {
        name: {key: _plain(item) for key, item in value._asdict().items()}
        if isinstance(value, tuple)
        else _plain(value)
        for name, value in found.items()
    }


def _interrupt_at_third_step():
    steps = []

    def progress(*_):
        steps.append(None)
        time.sleep(1.1)  # a sweep saves once a second
        if len(steps) == 3:
            raise KeyboardInterrupt

    return progress


def _store_files(target):
    for study in ("grid", "trip"):
        for kind, (run, options) in RUNS.items():
            run(f"{study}.yaml", target / f"{study}_{kind}_finished", **options)
            with contextlib.suppress(KeyboardInterrupt):
                stop = _interrupt_at_third_step()
                run(f"{study}.yaml", target / f"{study}_{kind}_interrupted", progress=stop, **options)
    optiprop.evaluate("trip.yaml", out=target / "trip_evaluated")
    optiprop.compare("variants.yaml", out=target / "variants_compared")
    for picture in (*target.glob("*/*.png"), *target.glob("*/*.html")):
        picture.unlink()
    printed = {
        "calibrate": _command("calibrate", "grid.yaml", "trials.csv", "--json", "--out", "calibrated.yaml"),
        "tank scale": _command("tank", "scale", "tank.yaml", "--json", "--fragment", "fragment.yaml"),
        "tank analyse": _command("tank", "analyse", "tank.yaml", "--json"),
    }
    _write(target / "printed.json", {name: json.loads(text) for name, text in printed.items()})
    Path("with_fragment.yaml").write_text(Path("grid.yaml").read_text() + "include: fragment.yaml\n")
    results = {}
    for name in ("calibrated.yaml", "with_fragment.yaml"):
        design = optiprop.evaluate(name)
        results[name] = {key: _plain(design[key]) for key in ships.MAIN_RESULTS}
    for name in (*results, "fragment.yaml"):
        shutil.copy(name, target)
    _write(target / "stored_studies.json", results)


def main():
    warnings.simplefilter("ignore", optiprop.OptipropWarning)
    target = HERE.resolve() / optiprop.__version__
    target.mkdir()
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        shutil.copytree(HERE / "studies", ".", dirs_exist_ok=True)
        Path("levels.csv").write_text(ships.levels_text())
        _write(target / "numbers.json", _numbers())
        _write(target / "models.json", _models())
        _write(target / "functions.json", surface.functions())
        _write(target / "classes.json", surface.classes())
        _write(target / "commands.json", surface.commands())
        _write(target / "study_keys.json", surface.study_keys(json.loads(_command("schema"))))
        _store_files(target)


if __name__ == "__main__":
    main()
