"""Measures every speed and memory target beside its baseline, on two threads. It asserts no time."""

import argparse
import json
import os
import re
import subprocess
import tempfile
import warnings
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass
from functools import cache, partial
from pathlib import Path
from typing import Any

import moocore
import numba
import numpy as np

import optiprop
from benchmarks import bounds, jax_peer, made_up, made_up_log, numpy_baseline, release, slider, vectors, workloads
from benchmarks.measure import ROOT, best_times, run_python, save, seconds
from optiprop import models
from optiprop.search.archive import numbers_at
from optiprop.search.designs import score

RHINE = str(workloads.RHINE)


@dataclass(frozen=True)
class Row:
    work: str
    value: float | None
    unit: str
    at_least: float | None = None
    at_most: float | None = None

    def __str__(self) -> str:
        target = f">= {self.at_least:g}" if self.at_least else f"<= {self.at_most:g}" if self.at_most else ""
        if self.value is None:
            return f"{self.work:66} not measured: it needs `make peers`, or Chromium"
        met = (self.at_least or -np.inf) <= self.value <= (self.at_most or np.inf)
        return (
            f"{self.work:66} {self.value:10,.{0 if self.value >= 1000 else 2}f} {self.unit:9} "
            f"{target:8} {('met' if met else 'MISSED') if target else ''}"
        )


@cache
def _peer_rate(name: str, tiny: bool) -> float | None:
    python = ROOT / ".venv-peers" / name / "bin" / "python"
    if not python.exists():
        return None
    command = (python, ROOT / "benchmarks" / "peers" / f"{name}_rate.py", "20" if tiny else "10000")
    return float(subprocess.run(command, check=True, capture_output=True, text=True).stdout.split()[-1])


def _over(rate: float, peer: float | None) -> float | None:
    return None if peer is None else rate / peer


@numba.njit(nogil=True)
def _stream(a: Any, b: Any, c: Any, d: Any, x: Any, y: Any, z: Any) -> None:
    for k in range(len(a)):
        x[k], y[k], z[k] = a[k] + c[k], b[k] + d[k], a[k] + b[k]


def michalski(tiny: bool) -> Iterator[Row]:
    count = 10_000 if tiny else 10_000_000
    points, out = workloads.michalski_points(count), [np.zeros(count) for _ in range(3)]

    def stream() -> None:
        """Reads the same four arrays and fills the same three, on as many threads."""
        halves = [np.array_split(array, 2) for array in (*points, *out)]
        with ThreadPoolExecutor(2) as pool:
            list(pool.map(_stream, *halves))

    np.testing.assert_allclose(models.michalski(*points), numpy_baseline.michalski(*points), atol=1e-8)
    times = best_times(
        {
            "ours": lambda: models.michalski(*points),
            "given": lambda: models.michalski(*points, out=out),
            "stream": stream,
            "arithmetic": bounds.michalski_arithmetic(count),
            "numpy": lambda: numpy_baseline.michalski(*points),
        },
        2 if tiny else 9,
    )
    yield Row("Michalski's w, t and hull efficiency, 1e7 points", count / times["ours"] / 1e6, "million/s")
    yield Row("  against plain NumPy", times["numpy"] / times["ours"], "x", at_least=20)
    yield Row("The same into given arrays", count / times["given"] / 1e6, "million/s")
    yield Row("  against streaming those arrays", times["stream"] / times["given"], "x", at_least=0.8)
    yield Row("    bound: its arithmetic alone, in the cache", times["stream"] / times["arithmetic"], "x")
    in_turn = times["stream"] + times["arithmetic"]
    yield Row("    bound: that and the streaming in turn, as tiles do them", times["stream"] / in_turn, "x")


def against_numpy(tiny: bool) -> Iterator[Row]:
    steps = 6 if tiny else 57
    ours = workloads.rhine_sweep(steps)
    plain, broadcast = (partial(numpy_baseline.rhine_sweep, steps, flag) for flag in (False, True))
    np.testing.assert_allclose(np.sort(ours().front["delivered_power_kw"]), np.sort(broadcast()[:, 0]), rtol=1e-6)
    times = best_times({"ours": ours, "plain": plain, "broadcast": broadcast}, 1 if tiny else 3)
    yield Row("Full sweep with limits and front, 1e7 designs", steps**4 / times["ours"] / 1e6, "million/s")
    yield Row("  against plain NumPy", times["plain"] / times["ours"], "x", at_least=20)
    yield Row("  against NumPy that stages by broadcasting", times["broadcast"] / times["ours"], "x")


def against_jax(tiny: bool) -> Iterator[Row]:
    steps, count = (6, 1000) if tiny else (100, 4_000_000)
    times = jax_peer.times(steps, count, 1 if tiny else 9)
    for job, work, designs, target in (
        ("sweep", "1e8 designs at one depth, with limits and exact front", steps**4, 3),
        ("scattered", "Scattered designs, each with its own hull, through Evaluator", count, 4),
    ):
        ours, theirs = times[job]
        yield Row(work, designs / ours / 1e6, "million/s")
        yield Row("  against JAX", theirs and theirs / ours, "x", at_least=target)
        if job == "sweep":
            loops = best_times({"loops": bounds.hot_loop(max(designs, 10**4))}, 1 if tiny else 9)["loops"]
            yield Row("    bound: its loops alone, in the cache", theirs and theirs / loops, "x")
        else:
            least = best_times({"least": bounds.chain_and_table(workloads.scattered_designs(count))}, 1 if tiny else 9)
            yield Row("    bound: its chain and a new table, with no texts", theirs and theirs / least["least"], "x")


def real_studies(tiny: bool) -> Iterator[Row]:
    for work, name, target in (
        ("One depth, pitch and area auto", "point", 1.6),
        ("Round trip of 80 legs to a timetable, auto gear", "timetable", None),
        ("The same with auto pitch", "timetable, auto pitch", None),
        ("Gauge of 26 years with legs and an engine, auto pitch", "gauge", None),
        ("Search of diameter, engine and arrival time over 80 legs", "search", 5),
        ("One design through Evaluator, all results", "one design", 5),
        ("The same with a gauge of 26 years and legs", "one design with a gauge", 8),
        ("compare --uncertainty of the shuttle, whole process", "comparison", 2),
    ):
        before, after = release.figures(name, tiny)
        if name in workloads.RATE_STEPS:
            yield Row(work, after["designs"] / after["seconds"], "/s")
        else:
            yield Row(work, 1000 * after["seconds"], "ms")
        yield Row(f"  against {release.RELEASE}", before["seconds"] / after["seconds"], "x", at_least=target)
        if name == "point":
            least = bounds.without_repairs(workloads.real_sweep(name, 3 if tiny else workloads.RATE_STEPS[name]))
            yield Row("    bound: with no plant repaired", before["seconds"] / least, "x")
        elif name == "search":
            yield from _of_the_search(before, after, tiny)
        elif name == "comparison" and not tiny:
            least = best_times({"few": workloads.comparison("--uncertainty", "--set=uncertainty.samples=96")}, 3)["few"]
            yield Row("    bound: with one sample for each mix of methods", before["seconds"] / least, "x")


def _of_the_search(before: release.Figures, after: release.Figures, tiny: bool) -> Iterator[Row]:
    designs = bounds.batches_of_a_search(workloads.timetable_search(tiny))
    yield Row(
        "    bound: its batches alone, with no repair",
        before["seconds"] / best_times({"all": designs}, 3)["all"],
        "x",
    )
    yield Row("  points on its front", after["points"], "", at_least=300)
    per_cent = 100 / before["hypervolume"] if before["hypervolume"] else 0.0
    yield Row(f"  hypervolume against {release.RELEASE}", per_cent * after["hypervolume"], "%", at_least=100)
    alike = workloads.timetable_search(tiny, {"engine.match.light_running": 0, "engine.idle_rpm": 0})()
    yield Row("    with its plants: no light running, no idle speed", per_cent * release.hypervolume(alike), "%")


def whole_runs(tiny: bool) -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:

        def run(*arguments: str) -> workloads.Work:
            return partial(run_python, "-m", "optiprop", *arguments, "--out", folder, "--overwrite")

        small, rounds = ("--set=search.generations=2", "--set=search.sample=100") * tiny, 1 if tiny else 3
        runs = {
            file.stem: run("optimise", str(file), *small)
            for file in ([Path(RHINE)] if tiny else sorted(workloads.STUDIES.glob("*.yaml")))
            if re.search("^objectives", file.read_text(encoding="utf-8"), re.MULTILINE)
        }
        times = best_times(runs | {"libraries": bounds.libraries(with_search=True)}, rounds)
        for name in runs:
            yield Row(f"optimise {name}, whole process with its report", times[name], "s", at_most=5)
        yield Row("  bound: the libraries alone, and pymoo on nothing", times["libraries"], "s")
        variables = optiprop.load_study(RHINE).to_dict()["variables"]
        steps = (f"--set=variables.{name}.steps={5 if tiny else 178}" for name in variables)
        took = seconds(run("sweep", RHINE, "--front-only", *steps))
        computing = json.loads(Path(folder, "summary.json").read_text(encoding="utf-8"))["seconds"]
        yield Row("1e9 designs: whole process against its computing", took / computing, "x", at_most=1.15)
        loading = best_times({"libraries": bounds.libraries(with_search=False)}, rounds)["libraries"]
        yield Row("  bound: with the libraries alone", 1 + loading / computing, "x")


def largest_sweep(tiny: bool) -> Iterator[Row]:
    steps, more_steps = (6, 8) if tiny else (100, 317)
    small = best_times({"small": workloads.rhine_sweep(steps)}, 3)["small"]
    found: list[float] = []
    took = seconds(lambda: found.append(_peak_gigabytes(more_steps)))
    yield Row("1e10 designs, whole process", took, "s")
    yield Row("  time against 1e8", took / small, "x", at_most=110)
    yield Row("  peak memory", found[0], "GB", at_most=1)


def _peak_gigabytes(steps: int) -> float:
    return _peak_of(f"from benchmarks import workloads; workloads.rhine_sweep({steps})()")


def _peak_of(work: str) -> float:
    """Of a whole process [GB]. Unlike getrusage, VmHWM holds nothing of the parent's."""
    code = (
        f"import pathlib, re, resource; {work}; status = pathlib.Path('/proc/self/status'); "
        "print(1024 * int(re.search(r'VmHWM:\\s*(\\d+)', status.read_text())[1]) if status.exists() "
        "else resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)"
    )
    return float(run_python("-c", code)) / 1e9


def large_sweeps(tiny: bool) -> Iterator[Row]:
    steps, more_steps = (6, 8) if tiny else (100, 178)
    works = {
        "two": workloads.rhine_sweep(steps),
        "one": workloads.rhine_sweep(steps, threads=1),
        "large": workloads.rhine_sweep(more_steps),
    }
    times = best_times(works, 1 if tiny else 5)
    rate, peer = steps**4 / times["two"], _peer_rate("opentnsim", tiny)
    yield Row("Full sweep with limits and front, 1e8 designs", rate / 1e6, "million/s")
    yield Row("  OpenTNSim's resistance and power", peer, "/s")
    yield Row("  against OpenTNSim", _over(rate, peer), "x", at_least=2000)
    yield Row("  two threads against one", times["one"] / times["two"], "x", at_least=1.7)
    yield Row("  peak memory", _peak_gigabytes(steps), "GB", at_most=1)
    yield Row("The same, 1e9 designs", times["large"], "s")
    yield Row("  time against 1e8", times["large"] / times["two"], "x", at_most=11)
    yield Row("  peak memory", _peak_gigabytes(more_steps), "GB", at_most=1)


def scattered(tiny: bool) -> Iterator[Row]:
    count = 1000 if tiny else 4_000_000
    ranges = {
        "hull.length": (80, 135),
        "hull.beam": (9, 14),
        "hull.block_coefficient": (0.7, 0.9),
        "waterway.depth": (4, 8),
    }
    study = optiprop.load_study(
        RHINE, {f"variables.{name}": {"min": low, "max": high} for name, (low, high) in ranges.items()}
    )
    random = np.random.default_rng(1)
    numbers = numbers_at(study, random.random((count, len(study.variables))))
    propellers = [random.uniform(low, high, count) for low, high in ((1e4, 6e4), (2, 4), (1.2, 2), (0.6, 1.4))]
    works = {
        "two": partial(score, study, numbers, 2),
        "one": partial(score, study, numbers, 1),
        "solve": partial(models.operating_point, *propellers),
    }
    times = best_times(works, 2 if tiny else 5)
    yield Row("Full chain on scattered designs, each with its own hull", count / times["two"] / 1e6, "million/s")
    yield Row("  against OpenTNSim", _over(count / times["two"], _peer_rate("opentnsim", tiny)), "x", at_least=100)
    yield Row("  two threads against one", times["one"] / times["two"], "x", at_least=1.7)
    yield Row("B-series operating point, each with its own propeller", count / times["solve"] / 1e6, "million/s")
    yield Row("  ship-model-lib, with one propeller", _peer_rate("ship_model_lib", tiny), "/s")


def _objectives(outcome: optiprop.Outcome) -> Any:
    senses = outcome.summary["study"]["objectives"]
    return np.hstack([outcome.front[senses["minimise"]], -outcome.front[senses["maximise"]]])


def own_ship(tiny: bool) -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        steps, side = (4, 8) if tiny else (100, 224)
        mesh = made_up.write_wigley(Path(folder, "hull.stl"), side)
        hulls = {"coefficients": {}, "table": {"hull.mesh": str(made_up.write_barge(Path(folder, "barge.stl")))}}
        works = {name: workloads.rhine_sweep(steps, changes=changes) for name, changes in hulls.items()}
        by_draught = {name: workloads.draught_sweep(steps**4 // 10, changes) for name, changes in hulls.items()}
        for work, pair in (
            ("Sweep with draught as one of four variables", works),
            ("Sweep over draught alone", by_draught),
        ):
            times = best_times(pair, 1 if tiny else 7)
            yield Row(
                f"{work}: table against coefficients", times["table"] / times["coefficients"], "x time", at_most=1.2
            )
        reading = partial(
            optiprop.load_study,
            made_up_log.SHIP,
            {"hull": {"mesh": str(mesh), "design_draught": 6}, "waterway.depth": 9},
        )
        yield Row(
            "A mesh of 100,000 triangles", best_times({"mesh": reading}, 1 if tiny else 3)["mesh"], "s", at_most=2
        )
        found = [_calibrate_log(days, Path(folder)) for days in ((2,) if tiny else (90, 365))]
        yield Row("Calibration on a year at one row a minute, whole process", found[-1][0], "s", at_most=30)
        yield Row("  peak memory", found[-1][1], "GB", at_most=1)
        yield Row("  time against 90 days", found[-1][0] / found[0][0], "x", at_most=365 / 90)


def _calibrate_log(days: int, folder: Path) -> tuple[float, float]:
    file = folder / "log.csv"
    made_up_log.made_up_log(made_up_log.true_ship(0), days, 0, hours=24).to_csv(file, index=False)
    code = (
        f"import optiprop; optiprop.calibrate({made_up_log.SHIP!r}, "
        f"{str(file)!r}, {str(folder / 'fit.yaml')!r}, overwrite=True)"
    )
    peak: list[float] = []
    return seconds(lambda: peak.append(_peak_of(code))), peak[0]


def log_accuracy(tiny: bool) -> Iterator[Row]:
    """On conditions that are in no row of the logs, against the ship that made them."""
    for river, swing in (("steady currents", 0.0), ("a changing river", 0.3)):
        errors, bands = [], []
        for seed in range(100, 101 if tiny else 140):
            truth = made_up_log.true_ship(seed)
            fit = optiprop.calibrate(made_up_log.SHIP, made_up_log.made_up_log(truth, 3 if tiny else 30, seed, swing))
            errors.append(np.abs(made_up_log.errors_against(truth, fit.study)))
            bands.append([fit.band])
        fuel, rpm = 100 * np.moveaxis(errors, -1, 0)
        yield Row(f"40 logs of a month with {river}: error in fuel, mean", fuel.mean(), "%", at_most=3)
        yield Row("  worst", fuel.max(), "%", at_most=6)
        yield Row("  error in rpm, worst", rpm.max(), "%", at_most=2)
        yield Row("  truths within the band of nine in ten", 100 * np.mean(fuel < 100 * np.array(bands)), "%")


def searches(tiny: bool) -> Iterator[Row]:
    """Hypervolumes are taken on the grid front's own scale, up to 1.1 in each objective."""
    for name, target in (("passenger", 99.8), ("rhine", 99.0)):
        grid = _objectives(optiprop.sweep(workloads.study_with_steps(name, 5 if tiny else 100), front_only=True))
        best, span = grid.min(axis=0), np.ptp(grid, axis=0)
        volumes, times = [], []
        for seed in range(1, 2 if tiny else 11):
            found: list[optiprop.Outcome] = []
            work = workloads.search(name, seed=seed, **({"generations": 2, "sample": 200} if tiny else {}))
            times.append(seconds(lambda found=found, work=work: found.append(work())))
            volumes.append(moocore.hypervolume((_objectives(found[0]) - best) / span, ref=[1.1] * len(best)))
        whole = moocore.hypervolume((grid - best) / span, ref=[1.1] * len(best))
        yield Row(
            f"optimise {name}, {len(best)} objectives: hypervolume, worst of 10 seeds",
            100 * min(volumes) / whole,
            "% of grid",
            at_least=target,
        )
        yield Row("  time, slowest seed", max(times), "s", at_most=10)


def voyages(tiny: bool) -> Iterator[Row]:
    for planned, steps in ((False, 50), (True, 16)):
        works = {str(legs): workloads.route_sweep(legs, 2 if tiny else steps, planned) for legs in (10, 100, 1000)}
        # The sweep's own clock leaves out describing its highlights, which is the same work at any size of grid.
        times = {legs: min(work().summary["seconds"] for _ in range(1 if tiny else 3)) for legs, work in works.items()}
        yield Row(
            f"Route {'with a speed plan' if planned else 'at one speed'}, 1,000 legs",
            1000 * steps**3 / times["1000"] / 1e6,
            "M legs/s",
        )
        yield Row("  time of 100 legs against 10", times["100"] / times["10"], "x")
        yield Row("  time of 1,000 legs against 100", times["1000"] / times["100"], "x")
    works = {str(years): workloads.gauge_sweep(2 if tiny else 80, years) for years in (26, 1)}
    times = best_times(works, 1 if tiny else 5)
    yield Row("Gauge of 26 years: time against one year", times["26"] / times["1"], "x")
    work = workloads.search("kaub", **({"generations": 2, "sample": 20} if tiny else {}))
    yield Row("optimise kaub", best_times({"kaub": work}, 1 if tiny else 2)["kaub"], "s", at_most=30)


def processes(tiny: bool) -> Iterator[Row]:
    command = partial(run_python, "-m", "optiprop")
    times = best_times(
        {"evaluate": partial(command, "evaluate", RHINE), "help": partial(command, "--help")}, 1 if tiny else 5
    )
    yield Row("evaluate, whole process", times["evaluate"], "s", at_most=2)
    yield Row("--help, whole process", times["help"], "s", at_most=0.4)
    with tempfile.TemporaryDirectory() as folder:
        # Empty caches for our kernels, Python's bytecode and matplotlib's fonts.
        fresh = (
            {}
            if tiny
            else {name: f"{folder}/{name}" for name in ("OPTIPROP_CACHE_DIR", "PYTHONPYCACHEPREFIX", "MPLCONFIGDIR")}
        )
        yield Row(
            "First-ever run of the main job, with its report",
            seconds(partial(command, "optimise", RHINE, "--out", f"{folder}/out", **fresh)),
            "s",
            at_most=60,
        )
        rows = 1000 if tiny else 1_000_000
        stamps = np.datetime64("1995-01-01T00:00") + np.arange(rows) * np.timedelta64(15, "m")
        lines = (f"{stamp};{200 + k % 150}\n" for k, stamp in enumerate(stamps.astype(str)))
        Path(folder, "levels.csv").write_text("timestamp;value\n" + "".join(lines))
        gauge = {"waterway.gauge.file": f"{folder}/levels.csv", "waterway.gauge.unit": "cm"}
        yield Row(
            "Reading a gauge file of a million rows",
            seconds(partial(optiprop.load_study, workloads.STUDIES / "kaub.yaml", gauge)),
            "s",
        )


def live_page(tiny: bool) -> Iterator[Row]:
    for (work, target), times in zip(slider.TARGETS.items(), slider.times(3 if tiny else 200), strict=True):
        yield Row(
            f"Slider to key figures, {work}: 95th percentile", times and np.percentile(times, 95), "ms", at_most=target
        )


def vector_code(tiny: bool) -> Iterator[Row]:
    formulas = vectors.formulas_of_the_default_chain()[: 3 if tiny else None]
    widths = [vectors.vector_bits(formula) for formula in formulas]
    scalar = ", ".join(formula.__name__ for formula, bits in zip(formulas, widths, strict=True) if not bits)
    for bits, count in sorted(Counter(widths).items(), reverse=True):
        yield Row(
            f"Loops of the default chain with {f'{bits}-bit vectors' if bits else f'none ({scalar})'}",
            count,
            f"of {len(widths)}",
        )


GROUPS = {
    group.__name__: group
    for group in (
        michalski,
        against_jax,
        against_numpy,
        real_studies,
        large_sweeps,
        largest_sweep,
        scattered,
        searches,
        voyages,
        own_ship,
        log_accuracy,
        processes,
        whole_runs,
        live_page,
        vector_code,
    )
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("groups", nargs="*", help=f"any of {', '.join(GROUPS)}; by default all")
    parser.add_argument("--tiny", action="store_true", help="only check that everything runs; the figures mean nothing")
    parser.add_argument("--json", type=Path, help="where to write the results")
    arguments = parser.parse_args()
    if unknown := set(arguments.groups) - set(GROUPS):
        parser.error(f"there is no group {', '.join(unknown)}")
    os.environ["OPTIPROP_THREADS"] = "2"
    warnings.simplefilter("ignore", optiprop.OptipropWarning)
    rows = []
    for name in arguments.groups or GROUPS:
        for row in GROUPS[name](arguments.tiny):
            print(f"ran: {row.work.strip()}" if arguments.tiny else row, flush=True)
            rows.append(asdict(row))
    print(f"Wrote {save('targets', {'tiny': arguments.tiny, 'rows': rows}, arguments.json)}")


if __name__ == "__main__":
    main()
