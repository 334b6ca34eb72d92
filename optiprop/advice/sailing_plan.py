"""What a plan of speeds saves against sailing the whole trip at one setting."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from optiprop.advice.calibration_cautions import calibration_cautions
from optiprop.advice.caution import Caution
from optiprop.advice.engine_cautions import sailing_cautions
from optiprop.evaluation.derived_cases import as_built, at_steady_rpm
from optiprop.evaluation.steps import evaluate_case
from optiprop.powering.configuration import Drive
from optiprop.study.study import Study

_TRIED, _ROUNDS = 33, 3


class SteadySailing(NamedTuple):
    """The fuel [kg] of arriving at the plan's time at one rpm of the engine, or if that is None, at one power."""

    engine_rpm: float | None
    fuel: float


def has_plan(study: Study, design: Mapping[str, Any]) -> bool:
    return (
        study.inputs.operation.arrival_time is not None
        and bool(design.get("legs"))
        and design.get("time_h") is not None
    )


def trip_cautions(study: Study, design: Mapping[str, Any]) -> list[Caution]:
    """Those of a design's cautions that are a skipper's business."""
    return [*calibration_cautions(study.inputs.models.calibration, design), *sailing_cautions(study, design)]


@np.errstate(all="ignore")
def steady_sailing(study: Study, design: Mapping[str, Any]) -> SteadySailing | None:
    """None if the ship burns no fuel."""
    case, planned = as_built(study.case_as_written(), design), [leg.get("engine_rpm") for leg in design["legs"]]
    if not design.get("fuel_kg"):
        return None
    if case.config.controllable_pitch or case.config.drive is not Drive.DIRECT or not all(planned):
        return SteadySailing(None, design["constant_power_fuel_kg"]) if design.get("constant_power_fuel_kg") else None
    low, high = min(planned), max(planned)
    for _ in range(_ROUNDS):
        tried = np.linspace(low, high, _TRIED)
        found = evaluate_case(at_steady_rpm(case, tried / 60)).values(("time_h", "fuel_kg"))
        first = int(np.append(found["time_h"][:-1] <= design["time_h"] * (1 + 1e-9), True).argmax())
        low, high = tried[max(first - 1, 0)], tried[first]
    return SteadySailing(float(high), float(found["fuel_kg"][first]))
