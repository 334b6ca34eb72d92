"""What the tests share."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from typer.testing import CliRunner

import optiprop
from optiprop.cli.main import app

ROOT = Path(__file__).parent.parent
STUDIES, DATA = ROOT / "studies", ROOT / "tests" / "data"
RHINE, ROUTE, LECTURE = ROOT / "benchmarks" / "rhine.yaml", DATA / "route.yaml", DATA / "lecture.yaml"
QUICK_SEARCH = {"search": {"sample": 400, "generations": 3, "population": 16, "front_size": 30}}


def paths(**changes):
    """Overrides from keywords, with __ for the dots."""
    return {name.replace("__", "."): value for name, value in changes.items()}


def rhine(**changes):
    return optiprop.evaluate(RHINE, paths(**changes))


def route(**changes):
    return optiprop.evaluate(ROUTE, paths(**changes))


def problems(study, **changes):
    with pytest.raises(optiprop.InputError) as caught:
        optiprop.load_study(study, paths(**changes))
    return str(caught.value)


def cli(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def python(*arguments, cwd=ROOT, **environment):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, cwd=cwd, env=os.environ | environment, capture_output=True, text=True, timeout=300)


def dominated(objectives):
    """By comparing every pair of rows."""
    a, b = np.asarray(objectives)[:, None], np.asarray(objectives)[None]
    return ((b <= a).all(axis=2) & (b < a).any(axis=2)).any(axis=1)
