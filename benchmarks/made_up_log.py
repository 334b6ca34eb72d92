"""An on-board log of a ship that does not exist, on a river that does not either.

The ship follows other methods than those that a study takes by default, so no calibration can meet it exactly.
"""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import optiprop

SHIP = {
    "name": "Made-up motor ship",
    "hull": {"length": 109, "beam": 11.4, "design_draught": 3.5, "block_coefficient": 0.88, "tunnel_stern": True},
    "propeller": {"series": "Ka 4-70", "count": 1, "diameter": 1.75, "pitch_ratio": 1.08, "area_ratio": 0.85},
    "engine": {"power": "1250 kW", "rpm": 1600, "gear_ratio": 4.5},
    "operation": {"draught": 2.8, "speed": "13 km/h"},
    "waterway": {"depth": 5},
}
_METHODS = {
    "resistance": ("holtrop-1982",),
    "shallow_water": ("raven", "zeng", "millward"),
    "interaction": ("papmel", "michalski"),
    "consumption": ("load", "speed-and-load"),
}
_FACTORS = {
    "viscous": (1.0, 1.4),
    "wave": (0.7, 1.4),
    "wake": (0.85, 1.15),
    "torque": (0.95, 1.08),
    "fuel": (0.97, 1.1),
}
_RIVER, _LOCKS = 240, (60, 170)


def true_ship(seed: int, ship: Any = SHIP) -> optiprop.Study:
    random = np.random.default_rng(seed)
    methods = {f"models.{key}": str(random.choice(names)) for key, names in _METHODS.items()}
    factors = {f"models.{key}_factor": random.uniform(*ends) for key, ends in _FACTORS.items()}
    return optiprop.load_study(ship, methods | factors)


@dataclass(frozen=True)
class River:
    """Depth [m] and current [km/h] at each whole kilometre. It flows towards the higher kilometres."""

    depth: Any
    current: Any

    @classmethod
    def of(cls, random: np.random.Generator) -> "River":
        def smooth(low: float, high: float, every: int) -> Any:
            marks = np.arange(0, _RIVER + 2 * every, every)
            return np.interp(np.arange(_RIVER + 1), marks, random.uniform(low, high, len(marks)))

        return cls(smooth(4.3, 8.0, 12), smooth(1.5, 5.0, 30))


def _by_rpm(truth: optiprop.Evaluator, draught: float, depths: Any) -> tuple[Any, Any, Any]:
    """The settings, and at each [setting, kilometre] the speed [km/h] and the fuel [l/h]."""
    speeds, settings = np.linspace(5, 23, 37), np.arange(850, 1451, 50)
    inputs = {"operation.speed": np.tile(speeds / 3.6, len(depths)), "waterway.depth": np.repeat(depths, len(speeds))}
    found = truth.evaluate(inputs | {"operation.draught": draught}, ["engine_rpm", "fuel_l_h"])
    rpm, fuel = (np.log(np.asarray(found[name])).reshape(len(depths), -1) for name in ("engine_rpm", "fuel_l_h"))
    tables = (
        [
            np.interp(np.log(settings), own[np.isfinite(own)], values[np.isfinite(own)])
            for own, values in zip(rpm, rows, strict=True)
        ]
        for rows in (np.broadcast_to(np.log(speeds), rpm.shape), fuel)
    )
    return settings, *(np.exp(np.transpose(table)) for table in tables)


def _trip(truth: optiprop.Evaluator, river: River, random: np.random.Generator, way: int, level: float) -> Any:
    """One row for each minute: speed over the ground, rpm, fuel, depth, draught, kilometre and current."""
    draught = round(random.uniform(2.3, 3.1) if way < 0 else random.uniform(1.7, 2.6), 2)
    depths, currents = river.depth + level, river.current * (1 + level / 6)
    settings, speeds, fuels = _by_rpm(truth, draught, depths)
    place, speed, setting, until, rows = _RIVER * (way < 0) + 1e-6 * way, 0.0, 0, 0, []
    locks = set(_LOCKS)
    while 0 < place < _RIVER:
        km = round(place)
        if km in locks:
            locks.remove(km)
            rows += [(0, 600, 6, depths[km], draught, place, 0)] * int(random.integers(20, 50))
            speed, until = 0.0, 0
        if len(rows) >= until:
            setting, until = (
                int(random.integers(3, 13) if way < 0 else random.integers(0, 9)),
                len(rows) + random.uniform(20, 120),
            )
        speed += 0.55 * (speeds[setting, km] - speed)
        place += way * max(ground := speed + way * currents[km], 0.5) / 60
        fuel = fuels[setting, km] * (1.25 - 0.25 * speed / speeds[setting, km])
        rows.append((ground, settings[setting], fuel, depths[km], draught, place, -way * currents[km]))
    return np.array(rows)


def made_up_log(truth: optiprop.Study, days: int, seed: int, level_swing: float = 0.3, hours: int = 14) -> pd.DataFrame:
    """With noise of 0.2 km/h on the speed, 0.4 % on the rpm and 3 % on fuel and depth, and with dropouts and spikes."""
    random, evaluator = np.random.default_rng(seed), optiprop.Evaluator(truth)
    river, trips, level = River.of(random), [], 0.0
    while sum(map(len, trips)) < (count := days * hours * 60):
        level = float(np.clip(0.7 * level + 0.7 * level_swing * random.normal(), -0.6, 1.5))
        trips.append(_trip(evaluator, river, random, -1 if len(trips) % 2 == 0 else 1, level))
    speed, rpm, fuel, depth, draught, place, current = np.concatenate(trips)[:count].T
    minutes = np.arange(count)
    noise = random.normal(size=(4, count))
    log = pd.DataFrame(
        {
            "timestamp": np.datetime64("2026-03-02T06:00") + minutes // (60 * hours) * 1440 + minutes % (60 * hours),
            "speed_over_ground [km/h]": np.abs(speed + 0.2 * noise[0]).round(1),
            "engine_rpm": (rpm * (1 + 0.004 * noise[1])).round(),
            "fuel [l/h]": (fuel * (1 + 0.03 * noise[2])).round(1),
            "depth [m]": (depth * (1 + 0.03 * noise[3])).round(2),
            "draught [m]": draught,
            "river_km": (600 + place).round(2),
            "true_stream": current,
        }
    )
    for column in log.columns[1:5]:
        log.loc[random.random(count) < 0.003, column] *= 2
        log.loc[np.repeat(random.random(count // 5 + 1) < 0.01, 5)[:count], column] = np.nan
    return log[np.repeat(random.random(count // 30 + 1) > 0.02, 30)[:count]]


# Speed [km/h], depth and draught [m]: within the range of a log, but in no row of it.
CONDITIONS = (
    (10.0, 4.4, 2.9),
    (12.0, 5.0, 2.5),
    (14.0, 7.5, 3.0),
    (15.0, 9.0, 2.0),
    (12.5, 4.5, 1.8),
    (11.0, 6.0, 3.2),
)


def errors_against(truth: optiprop.Study, study: optiprop.Study) -> Any:
    """[condition, (fuel, rpm)] as shares."""
    speeds, depths, draughts = np.transpose(CONDITIONS)
    inputs = {"operation.speed": speeds / 3.6, "waterway.depth": depths, "operation.draught": draughts}
    ours, true = (optiprop.Evaluator(own).evaluate(inputs, ["fuel_l_h", "engine_rpm"]) for own in (study, truth))
    return np.transpose([np.asarray(ours[name]) / np.asarray(true[name]) - 1 for name in ("fuel_l_h", "engine_rpm")])


if __name__ == "__main__":
    studies = Path(__file__).parent.parent / "studies"
    example = made_up_log(true_ship(0, studies / "own_ship.yaml"), days=8, seed=0, level_swing=0.15, hours=10)
    with (studies / "own_ship_log.csv").open("w", encoding="utf-8", newline="") as file:
        file.write("# Made up by benchmarks/made_up_log.py. No such ship or river exists.\n")
        example[::2].drop(columns="true_stream").to_csv(
            file, index=False, date_format="%Y-%m-%d %H:%M", float_format="%g", lineterminator="\n"
        )
