"""Benchmarks the working tree against a git revision, and fails on a slowdown beyond the noise.

asv and pyperf time one version after the other, and a shared machine drifts by more than the
changes that we look for. Here the two take turns, run by run, and scipy judges the pairs.
"""

import argparse
import contextlib
import io
import json
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from scipy import stats

from benchmarks.measure import ROOT, save

CONFIDENCE = 0.99
# Two builds of the same code can differ by this much, from where their arrays happen to lie.
TOLERANCE = 1.05
_PLANTED = """

def _slowed(*arguments, _traverse=traverse):
    import time

    started = time.perf_counter()
    _traverse(*arguments)
    time.sleep({share} * (time.perf_counter() - started))


traverse = _slowed
"""


def judge(before: Sequence[float], after: Sequence[float]) -> dict[str, Any]:
    """The ratio of paired times with its confidence interval. Trimming spares it the odd stalled run."""
    logs = np.log(np.divide(after, before))
    low, high = np.exp(stats.mstats.trimmed_mean_ci(logs, limits=(0.2, 0.2), alpha=1 - CONFIDENCE))
    verdict = "SLOWER" if low > TOLERANCE else "faster" if high < 1 / TOLERANCE else "same"
    return {
        "ratio": float(np.exp(stats.trim_mean(logs, 0.2))),
        "low": float(low),
        "high": float(high),
        "verdict": verdict,
    }


def copies(revision: str, planted: float, folder: Path) -> dict[str, Path]:
    """Copies of both packages, each beside today's workloads."""
    trees = {"before": folder / "before", "after": folder / "after"}
    archive = subprocess.run(("git", "archive", revision, "optiprop"), cwd=ROOT, capture_output=True)
    if archive.returncode:
        print(f"error: {revision}: {archive.stderr.decode().strip()}", file=sys.stderr)
        sys.exit(2)
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(trees["before"], filter="data")
    shutil.copytree(ROOT / "optiprop", trees["after"] / "optiprop")
    for tree in trees.values():
        for name in ("benchmarks", "studies"):
            shutil.copytree(ROOT / name, tree / name)
    if planted:
        with (trees["after"] / "optiprop" / "compiled" / "engine.py").open("a") as engine:
            engine.write(_PLANTED.format(share=planted))
    return trees


@contextlib.contextmanager
def _worker(tree: Path, tiny: bool) -> Iterator[tuple[Any, list[str]]]:
    command = (sys.executable, "-m", "benchmarks.worker", *["--tiny"] * tiny)
    environment = os.environ | {"PYTHONPATH": str(tree), "OPTIPROP_THREADS": "2"}
    with subprocess.Popen(
        command, cwd=tree, env=environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, bufsize=1
    ) as process:
        ready = json.loads(process.stdout.readline() or "{}")
        if not Path(ready.get("package", "/")).resolve().is_relative_to(tree.resolve()):
            print(f"error: the workloads could not be run with the optiprop of {tree.name!r}", file=sys.stderr)
            sys.exit(2)
        yield process, ready["workloads"]


def measure(trees: dict[str, Path], processes: int, pairs: int, tiny: bool) -> dict[str, dict[str, list[float]]]:
    """Times by workload and side. Fresh processes share out the luck of memory layout."""
    times: dict[str, dict[str, list[float]]] = {}
    for start in range(processes):
        print(f"Pair of processes {start + 1} of {processes}", file=sys.stderr)
        with contextlib.ExitStack() as stack:
            workers = {side: stack.enter_context(_worker(tree, tiny)) for side, tree in trees.items()}
            for name in (own for own in workers["after"][1] if own in workers["before"][1]):
                for pair in range(pairs):
                    for side in sorted(workers, reverse=pair % 2 == 0):
                        process = workers[side][0]
                        process.stdin.write(f"{name}\n")
                        times.setdefault(name, {}).setdefault(side, []).append(float(process.stdout.readline()))
    return times


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("revision", nargs="?", default="HEAD")
    parser.add_argument(
        "--plant",
        type=float,
        default=0.0,
        metavar="SHARE",
        help="slow a copy of the hot loop by this share, to test the test",
    )
    parser.add_argument("--tiny", action="store_true", help="only check that everything runs; never fails on a time")
    parser.add_argument("--json", type=Path, help="where to write the results")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        trees = copies(arguments.revision, arguments.plant, Path(folder))
        times = measure(trees, 1 if arguments.tiny else 4, 6, arguments.tiny)
    results = {name: judge(**sides) | sides for name, sides in times.items()}
    print(f"{'':26} {arguments.revision[:10]:>10} {'now':>10}  ratio  {CONFIDENCE:.0%} interval")
    for name, found in results.items():
        medians = " ".join(f"{np.median(found[side]):8.3f} s" for side in ("before", "after"))
        print(
            f"{name:26} {medians}  {found['ratio']:5.2f}  {found['low']:.2f} to {found['high']:.2f}  {found['verdict']}"
        )
    content = {"revision": arguments.revision, "planted": arguments.plant, "workloads": results}
    print(f"Wrote {save('regression', content, arguments.json)}")
    sys.exit(not arguments.tiny and any(found["verdict"] == "SLOWER" for found in results.values()))


if __name__ == "__main__":
    main()
