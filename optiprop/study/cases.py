"""Turns a study's checked inputs into a case for the kernels."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from optiprop.physics import ka_series, keller, wageningen_b
from optiprop.powering.limits import Bound
from optiprop.powering.methods import Methods
from optiprop.reading.entries import Quantity, Section, entry_of
from optiprop.sailing.case import Case, Route
from optiprop.sailing.level_record import LevelRecord
from optiprop.study.hull_classes import CLASSES
from optiprop.study.open_water_table import fair
from optiprop.study.schema.hull import Hull
from optiprop.study.schema.inputs import Inputs
from optiprop.study.schema.propeller import Propeller
from optiprop.study.schema.ranges import BEAMS, BLOCKS
from optiprop.study.schema.waterway import Leg

# What an input that is left out stands for.
ABSENT = {
    "depth": math.inf,
    "width": math.inf,
    "speed_limit": math.inf,
    "current": 0.0,
    "trim": 0.0,
    "stated_speed": math.inf,
    "length_to_draught_limit": math.inf,
    "prismatic_limit": math.inf,
    "anchor_depth": math.inf,
    "anchor_draught": 1.0,
}
# Rules of thumb for the greatest D/T.
_OPEN_PROPELLER, _IN_NOZZLE, _IN_TUNNEL = 0.7, 0.8, 1.1
_STEERAGE_SPEED = 6.5 / 3.6
# Assumed for a measured propeller that does not state them; they enter only eta_R and cavitation.
MEASURED_DEFAULTS = {"pitch_ratio": 1.0, "area_ratio": 0.7}


def numbers_of(section: Section) -> dict[str, Any]:
    """The numbers of a section and of those inside it, by field."""
    found: dict[str, Any] = {}
    for name, value in section:
        if isinstance(value, Section):
            found |= numbers_of(value)
        elif isinstance(value, float) and isinstance(how := entry_of(type(section), name), Quantity) and how.field:
            found[how.field] = value
    return found


def series_fields(series: str, blades: int) -> dict[str, float]:
    """The blade number and the tested ranges of a series; a Ka name also fixes the area ratio."""
    if series == "B":
        ranges = (*wageningen_b.PITCH_RANGE, *wageningen_b.AREA_RANGES[blades])
        return dict(
            zip(("series_min_pitch", "series_max_pitch", "series_min_area", "series_max_area"), ranges, strict=True),
            blades=float(blades),
        )
    blades, area = ka_series.MEMBERS[series]
    return {
        "blades": float(blades),
        "area_ratio": area,
        "series_min_pitch": ka_series.PITCH_RANGE[0],
        "series_max_pitch": ka_series.PITCH_RANGE[1],
    }


def fixed_by_series(series: str) -> tuple[str, ...]:
    """The inputs of a propeller that its series does not let vary."""
    return {"B": (), "measured": ("area_ratio", "blades", "pitch_ratio")}.get(series, ("area_ratio", "blades"))


def _propeller(propeller: Propeller, keeps_range: bool) -> dict[str, float]:
    if propeller.series == "measured":
        assumed = {name: value for name, value in MEASURED_DEFAULTS.items() if getattr(propeller, name) is None}
        return assumed | fair(propeller.open_water or ()) | {"blades": float(propeller.blades)}
    fields = series_fields(propeller.series, propeller.blades)
    limits = {
        f"{name.removeprefix('series_')}_ratio": value for name, value in fields.items() if name.startswith("series_")
    }
    return fields | limits if keeps_range else fields


def _route(inputs: Inputs, legs: tuple[Leg, ...]) -> Route:
    rows = [
        ABSENT | {"slope": math.inf} | numbers_of(leg) | {"follows_gauge": float(leg.follows_gauge)} for leg in legs
    ]
    fields = ("leg_length", "depth", "current", "slope", "width", "speed_limit", "wait", "follows_gauge")
    operation = inputs.operation
    return Route(
        tuple(leg.name or f"leg {k}" for k, leg in enumerate(legs, 1)),
        {field: np.array([row[field] for row in rows]) for field in fields},
        round_trip=operation.round_trip,
        return_in_ballast=operation.return_in_ballast,
    )


def _methods(inputs: Inputs) -> Methods:
    hull, models = inputs.hull, inputs.models
    estimate = "convoy" if hull.class_ and CLASSES[hull.class_].is_convoy else "motor"
    return Methods(
        resistance=models.resistance,
        shallow_water=models.shallow_water,
        interaction=models.interaction,
        squat=models.squat,
        cavitation="keller" if inputs.limits.cavitation == "off" else inputs.limits.cavitation,
        series=inputs.propeller.series,
        scale_correction=models.scale_correction,
        hull_limits=models.hull_limits,
        screws="twin" if inputs.propeller.count > 1 else "open" if hull.open_stern else "single",
        channel=bool(inputs.waterway.width) or any(leg.width for leg in inputs.waterway.legs or ()),
        return_current=models.return_current,
        lightship=estimate if hull.lightship == "estimate" else None,
        electric=inputs.engine.drive == "electric",
        part_load=inputs.engine.part_load,
    )


def _implied_bounds(hull: Hull) -> dict[Bound, float]:
    """What follows from a displacement must be what could have been written in its place."""
    if hull.block_coefficient is None:
        greatest = min(BLOCKS[1], hull.midship_coefficient or 1.0, hull.waterplane_coefficient or 1.0)
        return {Bound("block_coefficient", False): BLOCKS[0], Bound("block_coefficient", True): greatest}
    return {Bound("beam_m", True): min(BEAMS[1], hull.length)} if hull.beam is None else {}


def build_case(inputs: Inputs, bounds: Mapping[Bound, float], gauge: LevelRecord | None) -> Case:
    limits, propeller = inputs.limits, inputs.propeller
    route = _route(inputs, inputs.waterway.legs) if inputs.waterway.legs else None
    values: dict[str, Any] = (
        ABSENT | {"count": float(propeller.count)} | numbers_of(inputs) | _propeller(propeller, limits.series_range)
    )
    values.setdefault(
        "keller_constant", keller.SINGLE_SCREW_CONSTANT if propeller.count == 1 else keller.TWIN_SCREW_CONSTANT
    )
    if limits.diameter_to_draught == "auto":
        ducted = propeller.series in ka_series.MEMBERS
        values["max_diameter_to_draught"] = (
            _IN_TUNNEL if inputs.hull.tunnel_stern else _IN_NOZZLE if ducted else _OPEN_PROPELLER
        )
    if limits.cavitation != "off":
        values["cavitation_checked"] = 1.0
    if inputs.operation.return_draught == "least":
        values["return_at_least_draught"] = 1.0
    if route is not None:
        values["least_ground_speed"] = 1e-6
        if np.isfinite(route.columns["speed_limit"]).any():
            values["whole_speed_limit"] = 1.0
    if gauge is not None and inputs.operation.speed is None:
        values.setdefault("crossing_speed", _STEERAGE_SPEED)
    if inputs.measured.resistance is not None:
        points = sorted((point.speed, point.resistance) for point in inputs.measured.resistance.curve)
        values["resistance_curve"] = np.append(float(len(points)), np.transpose(points))
    bounds = {**_implied_bounds(inputs.hull), **bounds}
    values |= {bound.field: value for bound, value in bounds.items()}
    return Case(_methods(inputs), values, inputs.water.kind, tuple(bounds), route, gauge)
