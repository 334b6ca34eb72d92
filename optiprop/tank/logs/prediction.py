"""Predicts the speed and the fuel of steady runs from their setting, depth and draught."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from optiprop.compiled.engine import Array, Values
from optiprop.evaluation.steps import evaluate_case
from optiprop.monitoring import stop_if_cancelled
from optiprop.powering.results import RESULTS
from optiprop.tank.logs.steady import Runs
from optiprop.voyage.case import Case

RESULT_OF = {
    "propeller_rpm": "rpm",
    "engine_rpm": "rpm",
    "delivered_power": "delivered_power_kw",
    "brake_power": "brake_power_kw",
    "fuel": "fuel_kg_h",
}
# Ours: the standard deviations of the factors' logarithms, before any measurement.
PRIORS = {
    "viscous_factor": 0.4,
    "wave_factor": 0.7,
    "shallow_water_factor": 0.7,
    "light_draught_factor": 0.2,
    "wake_factor": 0.4,
    "torque_factor": 0.15,
    "fuel_factor": 0.08,
    "low_load_factor": 0.25,
    "pitch_ratio": 0.25,
    "gear_ratio": 0.25,
}
_STEP, _MOST_STEPS, _TOLERANCE = 1e-4, 12, 1e-5
# The methods have no value at the critical speed, which is this many times the root of the depth [m^0.5/s].
_BELOW_CRITICAL = 0.9 * 9.81**0.5


class Prediction(NamedTuple):
    """By quantity, the logarithms of its values, and their slopes [run, factor] by the logarithms of the factors.

    Both are at the runs' settings. `by_speed` is each quantity's slope by the logarithm of the speed, at fixed factors.
    """

    logs: dict[str, Array]
    slopes: dict[str, Array]
    by_speed: dict[str, Array]

    @property
    def speed(self) -> Array:
        return np.exp(self.logs["speed"])

    def moved(self, change: Array) -> "Prediction":
        """After a small change of the factors' logarithms."""
        return self._replace(logs={name: own + self.slopes[name] @ change for name, own in self.logs.items()})


@dataclass(frozen=True)
class LoggedShip:
    """`case` is ready for any speed, depth and draught, and `factors` are the fields to be fitted."""

    case: Case
    factors: tuple[str, ...]

    @property
    def priors(self) -> list[float]:
        return [PRIORS[name] for name in self.factors]

    def logs_at(self, runs: Runs, speed: Array, factors: Array) -> dict[str, Array]:
        """The logarithms of the measured quantities at these speeds. `factors` is [factor, ...]."""
        stop_if_cancelled()
        values: dict[str, Values] = {
            name: own for name, own in runs.values.items() if name in ("depth", "width", "slope")
        }
        values |= {"stated_draught": runs.values["draught"], "stated_speed": speed}
        case = self.case.with_values(**values, **dict(zip(self.factors, factors, strict=True)))
        wanted = {name: result for name, result in RESULT_OF.items() if name in runs.values}
        found = evaluate_case(case).values(wanted.values())
        in_si = {name: found[result] / RESULTS[result].scale for name, result in wanted.items()}
        if "engine_rpm" in in_si:
            in_si["engine_rpm"] = in_si["engine_rpm"] * case.values["gear_ratio"]
        return {name: np.broadcast_to(np.log(own), case.shape) for name, own in in_si.items()}

    def _speed(self, runs: Runs, factors: Array, speed: Array) -> Array:
        """By Newton's method in logarithms, in which the setting is nearly straight."""
        ceiling, wanted = _BELOW_CRITICAL * np.sqrt(runs.values["depth"]), np.log(runs.values[runs.setting])
        for _ in range(_MOST_STEPS):
            speed = np.minimum(speed, ceiling)
            here, faster = self.logs_at(runs, speed * np.array([[1], [np.exp(_STEP)]]), factors)[runs.setting]
            step = np.nan_to_num((wanted - here) / np.maximum((faster - here) / _STEP, 0.3), nan=-0.2)
            speed = np.maximum(speed * np.exp(np.clip(step, -0.5, 0.3)), 0.1)
            if np.quantile(np.abs(step), 0.99) < _TOLERANCE:
                break
        return np.asarray(np.minimum(speed, ceiling))

    @np.errstate(all="ignore")
    def predict(self, runs: Runs, logs: Array, near: Array) -> Prediction:
        """`logs` are those of the factors, and `near` a guess of the speeds."""
        speed, count = self._speed(runs, np.exp(logs), near), len(logs)
        steps = _STEP * np.eye(count + 2)[1:, :, None]
        found = self.logs_at(runs, speed * np.exp(steps[0]), np.exp(logs[:, None, None] + steps[1:]))
        by_speed = {name: np.maximum((own[1] - own[0]) / _STEP, 0.3) for name, own in found.items()}
        by_factor = {name: ((own[2:] - own[0]) / _STEP).T for name, own in found.items()}
        # At a fixed setting, the speed makes up for what a factor does to that setting.
        of_speed = -by_factor[runs.setting] / by_speed[runs.setting][:, None]
        slopes = {name: own + by_speed[name][:, None] * of_speed for name, own in by_factor.items()}
        values = {name: own[0] for name, own in found.items()}
        return Prediction(values | {"speed": np.log(speed)}, slopes | {"speed": of_speed}, by_speed)
