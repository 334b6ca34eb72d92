"""The work that is timed. Each function prepares it and returns a call that does it once.

They use the public API only, so that a regression run can time any revision with them.
"""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

import optiprop
from optiprop import models

Work = Callable[[], Any]
STUDIES = Path(__file__).parent.parent / "studies"


def study_with_steps(name: str, steps: int | tuple[int, ...]) -> optiprop.Study:
    variables = list(optiprop.load_study(STUDIES / f"{name}.yaml").to_dict()["variables"])
    counts = [steps] * len(variables) if isinstance(steps, int) else steps
    return optiprop.load_study(
        STUDIES / f"{name}.yaml", {f"variables.{v}.steps": n for v, n in zip(variables, counts, strict=True)}
    )


def michalski_points(count: int) -> list[Any]:
    random = np.random.default_rng(1)
    return [random.uniform(low, high, count) for low, high in ((0.1, 0.9), (1.2, 8), (0.8, 2), (0.8, 2))]


def michalski(count: int) -> Work:
    points = michalski_points(count)
    return lambda: models.michalski(*points)


def rhine_sweep(steps: int, threads: int = 2) -> Work:
    study = study_with_steps("rhine", steps)
    return lambda: optiprop.sweep(study, front_only=True, threads=threads)


def rhine_table(steps: int) -> Work:
    study = study_with_steps("rhine", steps)
    return lambda: optiprop.sweep(study, threads=2)


def hull_resistance(count: int) -> Work:
    random = np.random.default_rng(1)
    hull = models.Hull(*(random.uniform(low, high, count) for low, high in ((80, 135), (9, 14), (2, 3.5), (0.7, 0.9))))
    speed, depth = random.uniform(2, 4, count), random.uniform(5, 8, count)
    return lambda: models.resistance(hull, speed, depth)


def route_sweep(legs: int, steps: int, planned: bool) -> Work:
    """The Waal ship over 300 km in this many legs, each with its own depth and current."""
    random = np.random.default_rng(1)
    rows = [
        {"length": 3e5 / legs, "depth": random.uniform(4.5, 7), "current": f"{random.uniform(0.5, 1.2)} m/s"}
        for _ in range(legs)
    ]
    way, low, high = ("arrival_time", "30 h", "45 h") if planned else ("speed", "9 km/h", "15 km/h")
    ranges = {"propeller.diameter": (1.3, 1.8), "propeller.pitch_ratio": (0.8, 1.4), f"operation.{way}": (low, high)}
    changes = {
        "waterway.legs": rows,
        "operation": {"draught": 3.0, way: low},
        "limits": {},
        "engine.gear_ratio": 5.5,
        "variables": {name: {"min": ends[0], "max": ends[1], "steps": steps} for name, ends in ranges.items()},
    }
    study = optiprop.load_study(STUDIES / "waal.yaml", changes)
    return lambda: optiprop.sweep(study, front_only=True, threads=2)


def gauge_sweep(steps: int, levels: str | Path = STUDIES / "kaub_levels.csv") -> Work:
    study = optiprop.load_study(study_with_steps("kaub", steps), {"waterway.gauge.file": str(levels)})
    return lambda: optiprop.sweep(study, front_only=True, threads=2)


def search(name: str, **settings: int) -> Work:
    study = optiprop.load_study(STUDIES / f"{name}.yaml", {f"search.{key}": value for key, value in settings.items()})
    return lambda: optiprop.optimise(study, threads=2)


def for_regression(tiny: bool) -> dict[str, Work]:
    """Work of a few tenths of a second each."""
    return {
        "michalski": michalski(1000 if tiny else 10_000_000),
        "resistance of many hulls": hull_resistance(1000 if tiny else 2_000_000),
        "sweep to a front": rhine_sweep(5 if tiny else 90),
        "sweep to a table": rhine_table(5 if tiny else 24),
        "speed plans": route_sweep(30, 2 if tiny else 12, planned=True),
        "gauge years": gauge_sweep(3 if tiny else 60),
        "search": search("rhine", generations=2 if tiny else 10, sample=100 if tiny else 50_000),
    }
