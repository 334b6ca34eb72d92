"""The numbers that a propeller maker and an engine maker are given."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from optiprop.advice.plant_curves import Condition, PlantCurves
from optiprop.compiled.engine import Array

_RESULTS = ("engine_rpm", "rpm", "pitch_setting", "speed_m_s", "brake_power_kw", "fuel_kg_h", "fuel_l_h")
_MOST_ROWS = 8


class Performance(NamedTuple):
    """Results in one condition: at each setting, and at full throttle if there is an engine."""

    condition: Condition
    results: dict[str, Array]
    full_throttle: dict[str, Any] | None


@dataclass(frozen=True)
class PerformanceTable:
    """`setting` names the result that the rows are set by. `groups` has one list of depths for each draught."""

    setting: str
    values: Array
    groups: list[list[Performance]]


def _round_steps(low: float, high: float) -> Array:
    """Round values from `low` to just below `high`, in steps of 1, 2 or 5 times a power of ten."""
    decade = 10.0 ** math.floor(math.log10((high - low) / _MOST_ROWS))
    step = next(size * decade for size in (1, 2, 5, 10) if (high - low) / (size * decade) <= _MOST_ROWS)
    return step * np.arange(math.ceil(low / step - 1e-9), math.ceil(high / step - 1e-9), dtype=float)


def _settings(curves: PlantCurves, conditions: list[Condition]) -> tuple[str, Array]:
    """Engine speeds where these set the ship's speed, and else speeds through the water."""
    if not curves.built.case.config.controllable_pitch and (envelope := curves.envelope()) is not None:
        rated = envelope.rpm[-1]
        return "engine_rpm", _round_steps(max(envelope.rpm[0], 0.3 * rated), rated)
    top = 3.6 * np.nanmax([curves.at_full_throttle(own, ("speed_m_s",))["speed_m_s"] for own in conditions])
    return "speed_m_s", _round_steps(0.3 * top, top) / 3.6


def performance_table(curves: PlantCurves) -> PerformanceTable:
    groups = [curves.depths()]
    if (light := curves.light()) is not None:
        groups.append([light._replace(depth=own.depth) for own in groups[0]])
    setting, values = _settings(curves, [condition for group in groups for condition in group])

    def performance(condition: Condition) -> Performance:
        top = curves.at_full_throttle(condition, _RESULTS) if curves.has_engine else None
        return Performance(condition, curves.at_settings(condition, setting, values, _RESULTS), top)

    return PerformanceTable(setting, values, [list(map(performance, group)) for group in groups])


def of_one_shaft(curves: PlantCurves) -> dict[str, float]:
    """What a maker wants of the design point beside its results: by name with its unit, for one shaft."""
    point: Mapping[str, Any] = curves.point
    power = point["delivered_power_kw"] / float(curves.built.case.values["count"])
    return {
        "diameter_mm": 1e3 * point["diameter_m"],
        "pitch_mm": 1e3 * point["diameter_m"] * point["pitch_ratio"],
        "advance_speed_m_s": point["speed_m_s"] * (1 - point["wake_fraction"]),
        "shaft_power_kw": power,
        "torque_kn_m": power / (2 * math.pi * point["rpm"] / 60),
        "engine_power_kw": float(curves.power_of_one(point["brake_power_kw"])),
    }
