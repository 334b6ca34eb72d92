"""The work that is timed. Each function prepares it and returns a call that does it once.

They use the public API only, so that a regression run can time any revision with them.
"""

import inspect
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

import optiprop
from benchmarks import made_up
from benchmarks.measure import run_python
from optiprop import models

Work = Callable[[], Any]
STUDIES = Path(__file__).parent.parent / "studies"
RHINE = Path(__file__).parent / "rhine.yaml"
# Steps of each variable in the sweeps of `rate_study`.
RATE_STEPS = {"point": 130, "timetable": 26, "timetable, auto pitch": 22, "gauge": 120}
SCATTERED_PATHS = ("hull.length", "hull.beam", "hull.block_coefficient", "waterway.depth", "propeller.diameter")
SCATTERED_PATHS += ("propeller.pitch_ratio", "operation.draught", "operation.speed")
_SCRATCH = tempfile.TemporaryDirectory()
# The shipped voyage studies use keys that an earlier revision would not know.
_VOYAGER = {
    "hull": {"length": 110, "beam": 11.4, "design_draught": 3.5, "block_coefficient": 0.87, "lightship": "880 t"},
    "propeller": {"series": "Ka 4-70", "diameter": 1.5, "pitch_ratio": 1.1},
}


def _variables(ranges: dict[str, tuple[Any, Any]], steps: int) -> dict[str, Any]:
    return {name: {"min": low, "max": high, "steps": steps} for name, (low, high) in ranges.items()}


def study_file(name: str) -> Path:
    """The Rhine workload is the benchmarks' own, so that it stays the same when the shipped study changes."""
    return RHINE if name == "rhine" else STUDIES / f"{name}.yaml"


def study_with_steps(name: str, steps: int | tuple[int, ...]) -> optiprop.Study:
    variables = list(optiprop.load_study(study_file(name)).to_dict()["variables"])
    counts = [steps] * len(variables) if isinstance(steps, int) else steps
    return optiprop.load_study(
        study_file(name), {f"variables.{v}.steps": n for v, n in zip(variables, counts, strict=True)}
    )


def michalski_points(count: int) -> list[Any]:
    random = np.random.default_rng(1)
    return [random.uniform(low, high, count) for low, high in ((0.1, 0.9), (1.2, 8), (0.8, 2), (0.8, 2))]


def michalski(count: int) -> Work:
    points = michalski_points(count)
    return lambda: models.michalski(*points)


def michalski_into_arrays(count: int) -> Work:
    points, out = michalski_points(count), [np.zeros(count) for _ in range(3)]
    return lambda: models.michalski(*points, out=out)


def comparison(*options: str) -> Work:
    """`compare` of the shuttle study, as a whole process."""

    def work() -> None:
        with tempfile.TemporaryDirectory() as folder:
            run_python(
                "-m", "optiprop", "compare", str(study_file("shuttle")), *options, "--out", folder, "--overwrite"
            )

    return work


def rhine_sweep(steps: int, threads: int = 2, changes: dict[str, Any] | None = None) -> Work:
    study = optiprop.load_study(study_with_steps("rhine", steps), changes)
    return lambda: optiprop.sweep(study, front_only=True, threads=threads)


def draught_sweep(steps: int, changes: dict[str, Any]) -> Work:
    """Every design has a draught of its own, so all of the hull is computed for each."""
    question = {
        "variables": _variables({"operation.draught": (1.8, 3.5)}, steps),
        "objectives": {"minimise": "delivered_power_kw"},
    }
    study = optiprop.load_study(RHINE, changes | question)
    return lambda: optiprop.sweep(study, front_only=True, threads=2)


def rhine_table(steps: int) -> Work:
    study = study_with_steps("rhine", steps)
    return lambda: optiprop.sweep(study, threads=2)


def rhine_parquet(steps: int) -> Work:
    study = study_with_steps("rhine", steps)

    def work() -> None:
        with tempfile.TemporaryDirectory() as folder:
            optiprop.sweep(study, folder, report=False, threads=2)

    return work


def hull_resistance(count: int) -> Work:
    random = np.random.default_rng(1)
    hull = models.Hull(*(random.uniform(low, high, count) for low, high in ((80, 135), (9, 14), (2, 3.5), (0.7, 0.9))))
    speed, depth = random.uniform(2, 4, count), random.uniform(5, 8, count)
    return lambda: models.resistance(hull, speed, depth)


def route_sweep(legs: int, steps: int, planned: bool) -> Work:
    """A Rhine ship over 300 km in this many legs."""
    way, low, high = ("arrival_time", "30 h", "45 h") if planned else ("speed", "9 km/h", "15 km/h")
    ranges = {"propeller.diameter": (1.3, 1.8), "propeller.pitch_ratio": (0.8, 1.4), f"operation.{way}": (low, high)}
    study = optiprop.load_study(
        _VOYAGER
        | {
            "engine": {"power": "500 kW", "rpm": 1800, "gear_ratio": 5.5, "hotel_load": "25 kW"},
            "operation": {"draught": 3.0, way: low},
            "waterway": {"legs": made_up.legs(legs, 3e5)},
            "variables": _variables(ranges, steps),
            "objectives": {"minimise": ["fuel_kg", "time_h"]},
        }
    )
    return lambda: optiprop.sweep(study, front_only=True, threads=2)


def _gauge_study(years: int) -> dict[str, Any]:
    """A Rhine ship on round trips through years of daily levels."""
    file = made_up.write_levels(Path(_SCRATCH.name, f"levels_{years}.csv"), years)
    return _VOYAGER | {
        "hull": _VOYAGER["hull"] | {"tunnel_stern": True},
        "engine": {"power": "640 kW", "hotel_load": "25 kW"},
        "operation": {"speed": "14 km/h", "return_draught": "least", "return_in_ballast": True},
        "waterway": {
            "gauge": {"file": file, "depth_at_zero": 1.13, "flood_mark": 6.4},
            "legs": [leg | {"follows_gauge": True} for leg in made_up.legs(2, 3e5)],
        },
        "objectives": {"minimise": ["fuel_kg_per_t"], "maximise": ["worst_year_navigable_share"]},
    }


def gauge_sweep(steps: int, years: int = 26) -> Work:
    ranges = {"propeller.diameter": (1.2, 2.2), "propeller.pitch_ratio": (0.8, 1.4)}
    study = optiprop.load_study(_gauge_study(years) | {"variables": _variables(ranges, steps)})
    return lambda: optiprop.sweep(study, front_only=True, threads=2)


def search(name: str, **settings: int) -> Work:
    study = optiprop.load_study(study_file(name), {f"search.{key}": value for key, value in settings.items()})
    return lambda: optiprop.optimise(study, threads=2)


def for_regression(tiny: bool) -> dict[str, Work]:
    """Work of a few tenths of a second each, and one whole process. A revision leaves out what it cannot do."""
    works = {
        "michalski": michalski(1000 if tiny else 10_000_000),
        "resistance of many hulls": hull_resistance(1000 if tiny else 2_000_000),
        "sweep to a front": rhine_sweep(5 if tiny else 90),
        "sweep to a table": rhine_table(5 if tiny else 24),
        "sweep to Parquet": rhine_parquet(5 if tiny else 28),
        "auto pitch and area": real_sweep("point", 3 if tiny else 60),
        "round trip to a timetable": real_sweep("timetable", 3 if tiny else 10),
        "the same with auto pitch": real_sweep("timetable, auto pitch", 3 if tiny else 4),
        "gauge with auto pitch": real_sweep("gauge", 3 if tiny else 30),
        "speed plans": route_sweep(30, 2 if tiny else 12, planned=True),
        "gauge years": gauge_sweep(3 if tiny else 60),
        "search": search("rhine", generations=2 if tiny else 10, sample=100 if tiny else 50_000),
        "search to a timetable": timetable_search(tiny=True),
        "one design": one_design(has_gauge=False),
        "one design with a gauge": one_design(has_gauge=True),
    }
    if hasattr(optiprop, "Evaluator"):
        works["scattered designs"] = scattered(scattered_designs(1000 if tiny else 2_000_000))
    if "out" in inspect.signature(models.michalski).parameters:
        works["michalski into arrays"] = michalski_into_arrays(1000 if tiny else 10_000_000)
    return works if tiny else works | {"comparison, whole process": comparison("--uncertainty")}


def rate_study(name: str, steps: int) -> optiprop.Study:
    """The studies that people run, with what they leave to `auto`. Every revision reads them."""
    if name == "point":
        ranges = {
            "propeller.diameter": (1.2, 2.0),
            "operation.draught": (1.8, 3.5),
            "operation.speed": ("8 km/h", "18 km/h"),
        }
        automatic = {
            "propeller.pitch_ratio": "auto",
            "propeller.area_ratio": "auto",
            "variables": _variables(ranges, steps),
        }
        return optiprop.load_study(RHINE, automatic)
    if name == "gauge":
        ranges = {"propeller.diameter": (1.2, 2.2), "operation.speed": ("11 km/h", "15 km/h")}
        return optiprop.load_study(
            _gauge_study(26), {"propeller.pitch_ratio": "auto", "variables": _variables(ranges, steps)}
        )
    ranges = {
        "propeller.diameter": (1.3, 1.8),
        "propeller.pitch_ratio": (0.8, 1.4),
        "operation.arrival_time": ("12 h", "20 h"),
    }
    if name == "timetable, auto pitch":
        del ranges["propeller.pitch_ratio"]
    return optiprop.load_study(
        _VOYAGER
        | {
            "engine": {"power": "500 kW", "rpm": 1800, "hotel_load": "25 kW"},
            "operation": {"draught": 3.2, "return_draught": 2.1, "arrival_time": "15 h", "min_speed": "6.5 km/h"},
            "waterway": {"legs": made_up.legs(40, 9e4)},
            "limits": {"trial": {"depth": 5}},
            "variables": _variables(ranges, steps),
            "objectives": {"minimise": ["fuel_kg", "time_h"]},
        },
        {
            "propeller.pitch_ratio": 1.1 if "propeller.pitch_ratio" in ranges else "auto",
            "variables": _variables(ranges, steps),
        },
    )


def real_sweep(name: str, steps: int) -> Work:
    study = rate_study(name, steps)
    return lambda: optiprop.sweep(study, front_only=True, threads=2)


def timetable_search(tiny: bool = False, changes: dict[str, Any] | None = None) -> Work:
    """The study that decides a plant: diameter, engine power and arrival time over a round trip of 80 legs."""
    ranges = {
        "propeller.diameter": (1.3, 1.8),
        "engine.power": ("150 kW", "900 kW"),
        "operation.arrival_time": ("16 h", "26 h"),
    }
    question = {"variables": _variables(ranges, 11), "objectives": {"minimise": ["cost_eur", "time_h"]}}
    question |= {"search": {"generations": 1, "sample": 40, "population": 10, "front_size": 10}} if tiny else {}
    question |= {
        "waterway.legs": made_up.legs(40, 1.2e5),
        "limits.trial": None,
        "costs.time_price": "0 EUR/h",
        "costs.engine_price": "300 EUR/kW",
    }
    study = optiprop.load_study(rate_study("timetable, auto pitch", 2), question | (changes or {}))
    return lambda: optiprop.optimise(study, threads=2)


def one_design(has_gauge: bool) -> Work:
    """All results of one design: through an `Evaluator` in a revision that has one, and else through `evaluate`."""
    study = rate_study("gauge", 2) if has_gauge else optiprop.load_study(RHINE)
    values = {"propeller.diameter": 1.55}
    if not hasattr(optiprop, "Evaluator"):
        return lambda: optiprop.evaluate(study, values)
    evaluator = optiprop.Evaluator(study)
    names = [name for name, value in optiprop.evaluate(study).items() if isinstance(value, float)]
    return lambda: evaluator.evaluate(values, names)


def scattered_designs(count: int) -> dict[str, Any]:
    """By the names of the NumPy baseline."""
    ranges = {"length": (80, 135), "beam": (9, 14), "block": (0.7, 0.9), "depth": (4, 8), "diameter": (1.2, 2.0)}
    ranges |= {"pitch": (0.6, 1.4), "draught": (1.8, 3.5), "speed": (8 / 3.6, 18 / 3.6)}
    random = np.random.default_rng(1)
    return {name: random.uniform(low, high, count) for name, (low, high) in ranges.items()}


def scattered(designs: dict[str, Any]) -> Work:
    values = dict(zip(SCATTERED_PATHS, designs.values(), strict=True))
    evaluator = optiprop.Evaluator(RHINE, {"models.weights": "van-dorsser"})  # which keeps the stated weight
    return lambda: evaluator.evaluate(values, ["delivered_power_kw", "payload_t"])
