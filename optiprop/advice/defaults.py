"""Finds the defaults that move an answer, by trying another plausible value of each."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from optiprop.advice.savings import COST, measure_of_work
from optiprop.compiled.engine import Array
from optiprop.evaluation.steps import evaluate_case
from optiprop.reading.document import KeyPath, split_path
from optiprop.study.schema.inputs import DECLARATIONS
from optiprop.study.study import Study
from optiprop.voyage.problem import pose

MOVES = 0.02
SAVING = "saving_eur_per_year"
_FIGURES = ("brake_power_kw", "fuel_t_per_year", "tonnes_per_year", "payload_t", COST)


class _Other(NamedTuple):
    """Another plausible value: the default times a factor, plus an amount in SI."""

    factor: float = 1.0
    plus: float = 0.0


# Ours, and illustrative.
_TRIED = {
    "hull.block_coefficient": _Other(plus=0.03),
    "hull.lightship": _Other(1.15),
    "hull.roughness": _Other(2.0),
    "hull.tunnel_loss": _Other(2.0),
    "engine.sfc": _Other(1.1),
    "engine.hotel_load": _Other(plus=20e3),
    "engine.electric_efficiency": _Other(0.96),
    "engine.azimuth_efficiency": _Other(0.96),
    "engine.fuel_cell_efficiency": _Other(1.1),
    "engine.battery.reserve": _Other(plus=0.2),
    "engine.battery.usable_share": _Other(0.85),
    "engine.battery.energy_density": _Other(0.75),
    "operation.service_margin": _Other(plus=0.15),
    "operation.port_time": _Other(plus=24 * 3600.0),
    "operation.hours_per_year": _Other(0.75),
    "waterway.gauge.crossing_speed": _Other(0.5),
    "limits.clearance": _Other(plus=0.2),
    "limits.diameter_to_draught": _Other(0.9),
    "costs.fuel_price": _Other(1.25),
    "costs.electricity_price": _Other(1.25),
    "costs.battery_price": _Other(1.25),
    "costs.time_price": _Other(1.25),
    "costs.capital_rate": _Other(1.25),
}


class Default(NamedTuple):
    """With `other` in place of `value`, both in SI, the result `figure` changes most: by this share and amount."""

    name: str
    value: float
    other: float
    figure: str
    change: float
    amount: float


def _value(study: Study, name: str) -> float | None:
    """What the study takes for an input that it leaves out; None if it states it, or has no use for it."""
    path, field = split_path(name), DECLARATIONS[name].field
    if study.document.get(path) is not None or study.document.get(("variables", name)) is not None:
        return None
    if name == "hull.lightship" and study.document.get(("hull", "tonnage")) is not None:
        return None  # the certificate fixes the payload, whatever the weight
    if isinstance(value := study.value_at(path), float):
        return value
    if name == "hull.lightship" and (value is None or study.inputs.convoy is not None):
        return None
    is_worked_out = name in ("hull.lightship", "costs.time_price")
    points = pose(study.case_as_written()).points
    return float(points[field].flat[0]) if field and (is_worked_out or field in points.inputs) else None


def _other(name: str, value: float) -> float:
    return min(value * _TRIED[name].factor + _TRIED[name].plus, getattr(DECLARATIONS[name].entry, "high", np.inf))


def _with_each_other(study: Study, names: list[str], results: list[str]) -> dict[str, Array]:
    """The results as they are, and then with each default changed in turn."""
    changes: dict[KeyPath, Any] = {}
    for k, name in enumerate(names, 1):
        if (value := _value(study, name)) is not None:
            changes[split_path(name)] = np.where(np.arange(len(names) + 1) == k, _other(name, value), value)
    found = evaluate_case(study.with_values(changes).case_as_written()).values(results)
    return {name: np.broadcast_to(values, len(names) + 1) for name, values in found.items()}


@np.errstate(all="ignore")
def telling_defaults(
    study: Study, design: Mapping[str, Any], baseline: tuple[Study, Mapping[str, Any]] | None = None
) -> list[Default]:
    """The defaults that move a main figure of a design, or its saving against a baseline, by more than `MOVES`."""
    values = {name: value for name in _TRIED if (value := _value(study, name)) is not None}
    if not values:
        return []
    names, work = list(values), measure_of_work(design, *(baseline or ())[1:])
    figures = _with_each_other(study, names, [name for name in (*_FIGURES, work) if design.get(name) is not None])
    done = figures.pop(work, None)
    if baseline is not None and design.get(SAVING) and done is not None:
        before = _with_each_other(baseline[0], names, [COST, work])
        figures[SAVING] = before[COST] - figures[COST] * before[work] / done
    found = []
    for k, name in enumerate(names, 1):
        changes = {figure: float(np.nan_to_num(own[k] / own[0] - 1)) for figure, own in figures.items() if own[0]}
        figure = max(changes, key=lambda figure: abs(changes[figure]), default=None)
        if figure is not None and abs(changes[figure]) > MOVES:
            amount = float(figures[figure][k] - figures[figure][0])
            found.append(Default(name, values[name], _other(name, values[name]), figure, changes[figure], amount))
    return sorted(found, key=lambda default: -abs(default.change))
