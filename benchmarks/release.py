"""Times the studies that people run with release 0.1 and with the working tree, each with its own defaults."""

import os
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Callable
from pathlib import Path

import optiprop
from benchmarks import workloads
from benchmarks.measure import ROOT, seconds
from benchmarks.regression import copies

RELEASE = "0e45cac"
# A turn is the mean of repeated sweeps, or the faster tree would gain from every short fast spell of the machine.
_TURNS, _LEAST_SECONDS_OF_A_TURN = 3, 3.0


def _time(name: str, steps: int) -> float:
    """By the sweep's own clock, but for the table, whose joining that leaves out."""
    if name == "table":
        return seconds(workloads.rhine_parquet(steps))
    work = workloads.rhine_sweep(steps) if name == "hot loop" else workloads.real_sweep(name, steps)
    return float(work().summary["seconds"])


def _python_in(tree: Path, *arguments: str, **settings: str) -> bytes:
    environment = os.environ | {"PYTHONPATH": str(tree), **settings}
    command = (sys.executable, *arguments)
    return subprocess.run(command, cwd=tree, env=environment, check=True, capture_output=True).stdout


def _in_turns(measure: Callable[[Path], float]) -> tuple[float, float]:
    """The best seconds of that release and of this tree."""
    with tempfile.TemporaryDirectory() as folder:
        trees = copies(RELEASE, 0.0, Path(folder)).values()
        before, after = map(min, zip(*([measure(tree) for tree in trees] for _ in range(_TURNS)), strict=True))
    return before, after


def times(name: str, steps: int, tiny: bool) -> tuple[float, float]:
    """Of a sweep, in that release and in this tree. A tiny run needs no git history."""

    def measure(tree: Path) -> float:
        least = 0.0 if tiny else _LEAST_SECONDS_OF_A_TURN
        return float(_python_in(tree, "-m", "benchmarks.release", name, str(3 if tiny else steps), str(least)))

    return (measure(ROOT),) * 2 if tiny else _in_turns(measure)


def compiling() -> tuple[float, float]:
    """What a first run of the main job takes beyond a second, in that release and in this tree."""

    def measure(tree: Path) -> float:
        job = ("-m", "optiprop", "optimise", str(workloads.RHINE), "--overwrite")
        with tempfile.TemporaryDirectory() as cache:
            first, second = (seconds(lambda: _python_in(tree, *job, OPTIPROP_CACHE_DIR=cache)) for _ in range(2))
        return first - second

    return _in_turns(measure)


if __name__ == "__main__":
    warnings.simplefilter("ignore", optiprop.OptipropWarning)
    asked = sys.argv[1], int(sys.argv[2])
    _time(asked[0], 3)
    taken = [_time(*asked)]
    while sum(taken) < float(sys.argv[3]):
        taken.append(_time(*asked))
    print(sum(taken) / len(taken))
