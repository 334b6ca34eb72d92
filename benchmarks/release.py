"""Times the studies that people run with release 0.1 and with the working tree, each with its own defaults."""

import os
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path

import optiprop
from benchmarks import workloads
from benchmarks.measure import ROOT, seconds
from benchmarks.regression import copies

RELEASE = "0e45cac"


def _time(name: str, steps: int) -> float:
    """By the sweep's own clock, but for the table, whose joining that leaves out."""
    if name == "table":
        return seconds(workloads.rhine_parquet(steps))
    work = workloads.rhine_sweep(steps) if name == "hot loop" else workloads.real_sweep(name, steps)
    return float(work().summary["seconds"])


def _time_in(tree: Path, name: str, steps: int) -> float:
    command = (sys.executable, "-m", "benchmarks.release", name, str(steps))
    environment = os.environ | {"PYTHONPATH": str(tree)}
    return float(subprocess.run(command, cwd=tree, env=environment, check=True, stdout=subprocess.PIPE).stdout)


def times(name: str, steps: int, tiny: bool) -> tuple[float, float]:
    """The best seconds of that release and of this tree, which take turns. A tiny run needs no git history."""
    if tiny:
        return (_time_in(ROOT, name, 3),) * 2
    with tempfile.TemporaryDirectory() as folder:
        trees = copies(RELEASE, 0.0, Path(folder)).values()
        turns = [[_time_in(tree, name, steps) for tree in trees] for _ in range(3 if name == "hot loop" else 1)]
    before, after = map(min, zip(*turns, strict=True))
    return before, after


if __name__ == "__main__":
    warnings.simplefilter("ignore", optiprop.OptipropWarning)
    asked = sys.argv[1], int(sys.argv[2])
    _time(asked[0], 3)
    first = _time(*asked)
    print(first if first > 4 else min(first, _time(*asked), _time(*asked)))
