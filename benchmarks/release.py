"""Times the studies that people run with the last release and with the working tree, each with its own defaults."""

import json
import os
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path
from typing import Any

import moocore

import optiprop
from benchmarks import workloads
from benchmarks.measure import seconds
from benchmarks.regression import copies

RELEASE = "acee32c"
# A turn is the mean of repeated runs, or the faster tree would gain from every short fast spell of the machine.
_TURNS, _LEAST_SECONDS_OF_A_TURN = 3, 2.0
# Of the timetable's search, beyond all of its front: cost [EUR] and time [h].
_REFERENCE_POINT = (3200, 27)
Figures = dict[str, float]


def _work(name: str, tiny: bool) -> workloads.Work:
    if name == "search":
        return workloads.timetable_search(tiny)
    if name == "comparison":
        return workloads.comparison(*["--uncertainty"] * (not tiny))
    if name in ("one design", "one design with a gauge"):
        return workloads.one_design(has_gauge=name != "one design")
    return workloads.real_sweep(name, 3 if tiny else workloads.RATE_STEPS[name])


def hypervolume(outcome: optiprop.Outcome) -> float:
    return float(moocore.hypervolume(outcome.front[["cost_eur", "time_h"]], ref=_REFERENCE_POINT))


def _measure(name: str, tiny: bool) -> Figures:
    """In the tree that this process runs from."""
    work, taken = _work(name, tiny), list[float]()
    found: Any = work()
    while not taken or (not tiny and sum(taken) < _LEAST_SECONDS_OF_A_TURN):
        # A sweep's own clock leaves out describing its highlights, which is the same work at any size of grid.
        taken.append(work().summary["seconds"] if name in workloads.RATE_STEPS else seconds(work))
    figures = {"seconds": sum(taken) / len(taken)}
    if isinstance(found, optiprop.Outcome):
        figures |= {"designs": found.summary["designs"], "points": len(found.front)}
    if name == "search":
        figures["hypervolume"] = hypervolume(found)
    return figures


def _measure_in(tree: Path, name: str) -> Figures:
    command, environment = (sys.executable, "-m", "benchmarks.release", name), os.environ | {"PYTHONPATH": str(tree)}
    return dict(json.loads(subprocess.run(command, cwd=tree, env=environment, check=True, capture_output=True).stdout))


def figures(name: str, tiny: bool) -> tuple[Figures, Figures]:
    """Of the fastest turn in the release and in this tree. A tiny run needs no git history."""
    if tiny:
        return (_measure(name, tiny),) * 2
    with tempfile.TemporaryDirectory() as folder:
        trees = copies(RELEASE, 0.0, Path(folder)).values()
        turns = [[_measure_in(tree, name) for tree in trees] for _ in range(_TURNS)]
    before, after = (min(own, key=lambda turn: turn["seconds"]) for own in zip(*turns, strict=True))
    return before, after


if __name__ == "__main__":
    warnings.simplefilter("ignore", optiprop.OptipropWarning)
    print(json.dumps(_measure(sys.argv[1], tiny=False)))
