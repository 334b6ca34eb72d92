"""Turns a study's checked inputs into a case for the kernels."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from optiprop.compiled.engine import run
from optiprop.physics import hekkenberg, howe, ka_series, keller, prices, stopping, thrusters, wageningen_b
from optiprop.physics.hull_form import factor_at_displacement
from optiprop.physics.water import water_properties
from optiprop.powering.configuration import Configuration, Consumption, Lead, Lightship, Matching, Screws
from optiprop.powering.fields import OF_THE_LEAD
from optiprop.powering.limits import Bound
from optiprop.powering.machinery import installed_generators
from optiprop.powering.methods import SERIES
from optiprop.powering.submodel import join
from optiprop.powering.weights import machinery_weight
from optiprop.reading.entries import Quantity, Section, entry_of
from optiprop.sailing.case import Case, Route
from optiprop.sailing.level_record import LevelRecord
from optiprop.sailing.yearly_figures import YEAR
from optiprop.study.drives import drive_fields, drive_of, fuel_of, unused_fields
from optiprop.study.hull_classes import CLASSES, LIGHT_DRAUGHTS
from optiprop.study.open_water_table import fair
from optiprop.study.schema.convoy import Convoy
from optiprop.study.schema.engine import Engine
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
    """The blade number and the tested ranges of a series; a Ka name also gives its member's area ratio."""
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
        "series_min_area": area,
        "series_max_area": ka_series.GREATEST_AREA,
        "series_min_pitch": ka_series.PITCH_RANGE[0],
        "series_max_pitch": ka_series.PITCH_RANGE[1],
    }


def _astern_thrust(propeller: Propeller, ducted: bool) -> float:
    if propeller.mount == "azimuth":  # it turns round, and need not reverse its blades
        return thrusters.DUCTED_PULL if ducted else thrusters.OPEN_PULL
    reversed_share = thrusters.DUCTED_REVERSED if ducted else thrusters.OPEN_REVERSED
    return (stopping.DUCTED_PULL if ducted else stopping.OPEN_PULL) * (
        reversed_share if propeller.controllable_pitch else 1.0
    )


def _propeller(inputs: Inputs) -> dict[str, float]:
    propeller = inputs.propeller
    ducted = propeller.series in ka_series.MEMBERS
    fields = {
        "count": float(propeller.count),
        "span_in_diameters": propeller.count * (ka_series.NOZZLE_DIAMETER if ducted else 1.0),
        "further_wing_shafts": max(propeller.count // 2 * 2 - 2.0, 0.0) * inputs.models.shaft_drag,
        "astern_thrust": propeller.astern_thrust or _astern_thrust(propeller, ducted),
    }
    if propeller.series == "measured":
        assumed = {name: value for name, value in MEASURED_DEFAULTS.items() if getattr(propeller, name) is None}
        return fields | assumed | fair(propeller.open_water or ()) | {"blades": float(propeller.blades)}
    series = series_fields(propeller.series, propeller.blades)
    if ducted and inputs.engine.match.rule != "voyage":
        member = series.pop("area_ratio")
        series |= {} if propeller.area_ratio is None else {"area_ratio": max(propeller.area_ratio, member)}
    limits = {
        f"{name.removeprefix('series_')}_ratio": value for name, value in series.items() if name.startswith("series_")
    }
    if ducted:
        del limits["min_area_ratio"]  # which a ducted propeller never undercuts
    return fields | series | (limits if inputs.limits.series_range else {})


def _limits(inputs: Inputs) -> dict[str, float]:
    """What the words under `limits` stand for."""
    limits, propeller, fields = inputs.limits, inputs.propeller, {}
    if limits.keller_constant is None:
        fields["keller_constant"] = keller.SINGLE_SCREW_CONSTANT if propeller.count == 1 else keller.TWIN_SCREW_CONSTANT
    ducted = propeller.series in ka_series.MEMBERS
    if limits.thruster_loading == "auto" and propeller.mount == "azimuth":
        fields["max_disc_loading"] = thrusters.DUCTED_LOADING if ducted else thrusters.OPEN_LOADING
    if limits.diameter_to_draught == "auto":
        fields["max_diameter_to_draught"] = (
            _IN_TUNNEL if inputs.hull.tunnel_stern else _IN_NOZZLE if ducted else _OPEN_PROPELLER
        )
    if limits.light_draught == "auto" and inputs.hull.class_ in LIGHT_DRAUGHTS:
        fields["max_propeller_draught"] = LIGHT_DRAUGHTS[inputs.hull.class_]
    if limits.timetable == "every-day":
        fields["on_time_every_day"] = 1.0
    return fields


def _with_convoy(values: dict[str, Any], convoy: Convoy) -> dict[str, Any]:
    fields = {f"barges_{name}": float(getattr(convoy, name)) for name in ("abreast", "in_line", "alongside")}
    if (convoy.abreast, convoy.in_line) in howe.FORMATION_FACTORS:
        fields["formation_factor"] = howe.FORMATION_FACTORS[convoy.abreast, convoy.in_line]
    return _with_lead(values) | fields


def _with_lead(fields: Mapping[str, Any]) -> dict[str, Any]:
    return {f"lead:{name}" if name in OF_THE_LEAD else name: value for name, value in fields.items()}


def _matching(engine: Engine) -> Matching:
    if engine.match.rule == "voyage":
        return Matching.VOYAGE
    return Matching.SPEEDS_SAILED if engine.power is None else Matching.FULL_POWER


def _machinery_weight(inputs: Inputs) -> float:
    config = _configuration(inputs, scales_weight=False)
    known = {"engine_power": hekkenberg.M8_POWER} | drive_fields(inputs) | numbers_of(inputs) | _propeller(inputs)
    chain = join(installed_generators(config), machinery_weight(config)).stages
    return float(run(chain, known, ("machinery_weight",))["machinery_weight"])


def _weighed_design(written: Inputs, inputs: Inputs) -> dict[str, Any]:
    """The design for which a lightship weight is stated."""
    hull, water = written.hull, written.water
    density = water.density or float(water_properties(water.kind, water.temperature)["density"])
    return {
        "written_length": hull.length,
        "written_beam": hull.beam
        or factor_at_displacement(
            hull.displacement or 0.0, density, hull.length, hull.design_draught, hull.block_coefficient or 1.0
        ),
        "written_design_draught": hull.design_draught,
        "written_lightship": inputs.hull.lightship,
        "written_machinery_weight": _machinery_weight(written),
    }


def _route(inputs: Inputs, legs: tuple[Leg, ...]) -> Route:
    rows = [
        ABSENT
        | {"slope": math.inf}
        | numbers_of(leg)
        | {"follows_gauge": float(leg.follows_gauge), "charges": float(leg.charge)}
        for leg in legs
    ]
    fields = ("leg_length", "depth", "current", "slope", "width", "speed_limit", "wait", "follows_gauge", "charges")
    operation = inputs.operation
    return Route(
        tuple(leg.name or f"leg {k}" for k, leg in enumerate(legs, 1)),
        {field: np.array([row[field] for row in rows]) for field in fields},
        round_trip=operation.round_trip,
        return_in_ballast=operation.return_draught == "least"
        if operation.return_in_ballast is None
        else operation.return_in_ballast,
    )


def _configuration(inputs: Inputs, scales_weight: bool) -> Configuration:
    hull, models = inputs.hull, inputs.models
    estimate = "convoy" if hull.class_ and CLASSES[hull.class_].is_convoy and not inputs.convoy else models.weights
    return Configuration(
        resistance=models.resistance,
        convoy=Lead(str(inputs.convoy.lead)) if inputs.convoy else None,
        pusher_at_least_draught=inputs.convoy is not None and inputs.convoy.pusher_draught == "least",
        matching=_matching(inputs.engine),
        limits_cavitation=inputs.limits.cavitation != "off",
        stops_by_rhine_rule=inputs.limits.stopping == "rhine",
        shallow_water=models.shallow_water,
        interaction=models.interaction,
        squat=models.squat,
        cavitation="keller" if inputs.limits.cavitation == "off" else inputs.limits.cavitation,
        series=inputs.propeller.series,
        scale_correction=models.scale_correction,
        hull_limits=models.hull_limits,
        centre_shaft=models.shaft_drag and inputs.propeller.count in (3, 5, 7),
        azimuth=inputs.propeller.mount == "azimuth",
        controllable_pitch=inputs.propeller.controllable_pitch,
        screws=Screws.TWIN if inputs.propeller.count > 1 else Screws.OPEN_STERN if hull.open_stern else Screws.SINGLE,
        channel=bool(inputs.waterway.width) or any(leg.width for leg in inputs.waterway.legs or ()),
        return_current=models.return_current,
        lightship=Lightship(estimate) if hull.lightship == "estimate" else Lightship.SCALED if scales_weight else None,
        drive=drive_of(inputs.engine),
        fuel=fuel_of(inputs.engine),
        consumption=Consumption(models.consumption) if inputs.engine.part_load else Consumption.NOMINAL,
        ventilation=models.ventilation and not hull.tunnel_stern and inputs.propeller.series not in ka_series.MEMBERS,
    )


def _implied_bounds(hull: Hull) -> dict[Bound, float]:
    """What follows from a displacement must be what could have been written in its place."""
    if hull.block_coefficient is None:
        greatest = min(BLOCKS[1], hull.midship_coefficient or 1.0, hull.waterplane_coefficient or 1.0)
        return {Bound("block_coefficient", False): BLOCKS[0], Bound("block_coefficient", True): greatest}
    return {Bound("beam_m", True): min(BEAMS[1], hull.length)} if hull.beam is None else {}


def build_case(
    inputs: Inputs, bounds: Mapping[Bound, float], gauge: LevelRecord | None, weighed: Inputs | None = None
) -> Case:
    """`weighed` is the design as written, where its stated lightship weight is to follow the variables."""
    route = _route(inputs, inputs.waterway.legs) if inputs.waterway.legs else None
    values: dict[str, Any] = ABSENT | drive_fields(inputs) | numbers_of(inputs)
    values = {name: value for name, value in values.items() if name not in unused_fields(inputs.engine)}
    values |= _propeller(inputs) | _limits(inputs)
    values |= {"match_depth": math.inf} if inputs.engine.match.depth == "deep" else {}
    values |= {"has_tunnel": 1.0} if inputs.hull.tunnel_stern else {"tunnel_loss": 0.0}
    is_by_share = gauge is not None or inputs.operation.working_share < 1
    values.setdefault(
        "time_per_year", YEAR * inputs.operation.working_share if is_by_share else 3600 * prices.HOURS_A_YEAR
    )
    if inputs.operation.hours_per_year is not None:
        values |= {"working_share": min(values["time_per_year"] / YEAR, 1.0), "hours_are_stated": 1.0}
    if weighed is not None and values.pop("lightship", None) is not None:
        values |= _weighed_design(weighed, inputs)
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
    if inputs.convoy is not None:
        values = _with_convoy(values, inputs.convoy)
    bounds = {**_implied_bounds(inputs.hull), **bounds}
    values |= {bound.field: value for bound, value in bounds.items()}
    return Case(
        _configuration(inputs, "written_lightship" in values), values, inputs.water.kind, tuple(bounds), route, gauge
    )


def as_fields(case: Case, variables: Mapping[str, Any]) -> dict[str, Any]:
    """Variables' numbers as the case takes them: as `build_case` would, had they been written in."""
    ignored = (*SERIES[case.config.series].fixes, *["tunnel_loss"] * (not case.states("has_tunnel")))
    ignored += tuple(name for name in ("nox_factor", "pm_factor", "battery_mass") if not case.states(name))
    fields = {name: values for name, values in variables.items() if name not in ignored}
    if "area_ratio" in fields and case.config.series in ka_series.MEMBERS:
        fields["area_ratio"] = np.maximum(fields["area_ratio"], case.values["series_min_area"])
        if case.config.matching is Matching.VOYAGE:
            del fields["area_ratio"]
    if "time_per_year" in fields:
        fields["working_share"] = np.minimum(fields["time_per_year"] / YEAR, 1.0)
    elif "working_share" in fields and case.states("hours_are_stated"):
        del fields["working_share"]
    elif "working_share" in fields:
        fields["time_per_year"] = YEAR * fields["working_share"]
    if "lightship" in fields and case.states("written_lightship"):
        fields["written_lightship"] = fields.pop("lightship")
    return _with_lead(fields) if case.config.convoy else fields
