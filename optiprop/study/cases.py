"""Turns a study's checked inputs into a case.

Every value takes this one way, whether it was written, overridden, included or varied. A variable's numbers stand in
the inputs as an array, so each rule here must hold for arrays too.
"""

from collections.abc import Mapping
from functools import reduce

import numpy as np

from optiprop.compiled.engine import Array, Values, run
from optiprop.physics import prices
from optiprop.physics.hull import hekkenberg
from optiprop.physics.hull.hull_form import factor_at_displacement
from optiprop.physics.machinery import stopping
from optiprop.physics.propeller import ka_series, keller, thrusters, wageningen_b
from optiprop.physics.resistance import howe
from optiprop.physics.water import water_properties
from optiprop.powering.configuration import Configuration, Consumption, Lead, Lightship, Matching, Screws, Stopping
from optiprop.powering.fields import OF_THE_LEAD
from optiprop.powering.limit import Bound
from optiprop.powering.ship.machinery import installed_generators
from optiprop.powering.ship.weights import machinery_weight
from optiprop.powering.submodel import join
from optiprop.study.drives import drive_fields, drive_of, engine_tables, fuel_of, unused_fields
from optiprop.study.hull_classes import CLASSES, LIGHT_DRAUGHTS
from optiprop.study.hulls.hydrostatics import hull_tables
from optiprop.study.schema.convoy import Convoy
from optiprop.study.schema.engine import Engine
from optiprop.study.schema.hull import Hull
from optiprop.study.schema.inputs import Inputs
from optiprop.study.schema.operation import Operation
from optiprop.study.schema.propeller import Propeller
from optiprop.study.schema.ranges import BEAMS, BLOCKS
from optiprop.study.schema.waterway import Leg
from optiprop.study.section_fields import ABSENT, CONDITIONS, leg_columns, numbers_of
from optiprop.study.settings import setting_columns
from optiprop.study.tables.open_water_table import fair
from optiprop.voyage.case import Case, Route
from optiprop.voyage.years.gauge_sums import YEAR
from optiprop.voyage.years.level_record import LevelRecord

# Rules of thumb for the greatest D/T.
_OPEN_PROPELLER, _IN_NOZZLE, _IN_TUNNEL = 0.7, 0.8, 1.1
# Ours: a search would else save fuel with a large propeller on a stock gear that holds the engine far down.
_MOST_OVER_PROPPING = 0.03
STEERAGE_SPEED = 6.5 / 3.6
# Assumed for a measured propeller that does not state them; they enter only eta_R and cavitation.
MEASURED_DEFAULTS = {"pitch_ratio": 1.0, "area_ratio": 0.7}


def _is_word(value: object, word: str) -> bool:
    """For an input that is a word, a number or an array of numbers."""
    return isinstance(value, str) and value == word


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


def _propeller(inputs: Inputs) -> dict[str, Values]:
    propeller = inputs.propeller
    ducted = propeller.series in ka_series.MEMBERS
    fields: dict[str, Values] = {
        "count": float(propeller.count),
        "span_in_diameters": propeller.count * (ka_series.NOZZLE_DIAMETER if ducted else 1.0),
        "further_wing_shafts": max(propeller.count // 2 * 2 - 2.0, 0.0) * inputs.models.shaft_drag,
        "astern_thrust": _astern_thrust(propeller, ducted)
        if propeller.astern_thrust is None
        else propeller.astern_thrust,
    }
    if propeller.series == "measured":
        assumed = {name: value for name, value in MEASURED_DEFAULTS.items() if getattr(propeller, name) is None}
        return fields | assumed | fair(propeller.open_water or ()) | {"blades": float(propeller.blades)}
    series: dict[str, Values] = {**series_fields(propeller.series, propeller.blades)}
    if ducted and inputs.engine.match.rule != "voyage":
        member = series.pop("area_ratio")
        series |= {} if propeller.area_ratio is None else {"area_ratio": np.maximum(propeller.area_ratio, member)}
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
    if _is_word(limits.thruster_loading, "auto") and propeller.mount == "azimuth":
        fields["max_disc_loading"] = thrusters.DUCTED_LOADING if ducted else thrusters.OPEN_LOADING
    if _is_word(limits.diameter_to_draught, "auto"):
        fields["max_diameter_to_draught"] = (
            _IN_TUNNEL if inputs.hull.tunnel_stern else _IN_NOZZLE if ducted else _OPEN_PROPELLER
        )
    if _is_word(limits.light_draught, "auto") and inputs.hull.class_ in LIGHT_DRAUGHTS:
        fields["max_propeller_draught"] = LIGHT_DRAUGHTS[inputs.hull.class_]
    return fields


def _with_convoy(values: Mapping[str, Values], convoy: Convoy) -> dict[str, Values]:
    fields = {f"lead:{name}" if name in OF_THE_LEAD else name: value for name, value in values.items()}
    fields |= {f"barges_{name}": float(getattr(convoy, name)) for name in ("abreast", "in_line", "alongside")}
    if (convoy.abreast, convoy.in_line) in howe.FORMATION_FACTORS:
        fields["formation_factor"] = howe.FORMATION_FACTORS[convoy.abreast, convoy.in_line]
    return fields


def _matching(engine: Engine) -> Matching:
    if engine.match.rule == "voyage":
        return Matching.VOYAGE
    return Matching.SPEEDS_SAILED if engine.power is None else Matching.FULL_POWER


def _machinery_weight(inputs: Inputs) -> float:
    config = _configuration(inputs, scales_weight=False)
    known = {"engine_power": hekkenberg.M8_POWER} | drive_fields(inputs) | numbers_of(inputs) | _propeller(inputs)
    chain = join(installed_generators(config), machinery_weight(config)).stages
    return float(run(chain, known, ("machinery_weight",))["machinery_weight"])


def weighed_design(written: Inputs) -> dict[str, float]:
    """The fields of the design for which a lightship weight is stated."""
    hull, water = written.hull, written.water
    density = water.density or float(water_properties(water.kind, water.temperature)["density"])
    return {
        "written_length": hull.length,
        "written_beam": hull.beam
        or factor_at_displacement(
            hull.displacement or 0.0, density, hull.length, hull.design_draught, hull.block_coefficient or 1.0
        ),
        "written_design_draught": hull.design_draught,
        "written_machinery_weight": _machinery_weight(written),
    }


def _route(inputs: Inputs, legs: tuple[Leg, ...]) -> Route:
    operation = inputs.operation
    returns_light = _is_word(operation.return_draught, "least")
    return Route(
        tuple(leg.name or f"leg {k}" for k, leg in enumerate(legs, 1)),
        tuple(leg.charge for leg in legs),
        round_trip=operation.round_trip,
        return_in_ballast=returns_light if operation.return_in_ballast is None else operation.return_in_ballast,
        returns_at_least_draught=returns_light,
        on_time_every_day=inputs.limits.timetable == "every-day",
    )


def _configuration(inputs: Inputs, scales_weight: bool) -> Configuration:
    hull, models = inputs.hull, inputs.models
    widths = (inputs.waterway.width, *(leg.width for leg in inputs.waterway.legs or ()))
    estimate = "convoy" if hull.class_ and CLASSES[hull.class_].is_convoy and not inputs.convoy else models.weights
    return Configuration(
        resistance=models.resistance,
        convoy=Lead(str(inputs.convoy.lead)) if inputs.convoy else None,
        pusher_at_least_draught=inputs.convoy is not None and _is_word(inputs.convoy.pusher_draught, "least"),
        matching=_matching(inputs.engine),
        limits_cavitation=inputs.limits.cavitation != "off",
        stopping=Stopping(inputs.limits.stopping) if isinstance(inputs.limits.stopping, str) else Stopping.AS_STATED,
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
        channel=any(isinstance(width, float | np.ndarray) for width in widths),
        return_current=models.return_current,
        lightship=Lightship(estimate)
        if _is_word(hull.lightship, "estimate")
        else Lightship.SCALED
        if scales_weight
        else None,
        drive=drive_of(inputs.engine),
        fuel=fuel_of(inputs.engine),
        consumption=Consumption(models.consumption) if inputs.engine.part_load else Consumption.NOMINAL,
        ventilation=models.ventilation and not hull.tunnel_stern and inputs.propeller.series not in ka_series.MEMBERS,
    )


def _implied_bounds(hull: Hull) -> dict[Bound, Values]:
    """What follows from a displacement must be what could have been written in its place."""
    if hull.block_coefficient is None and not hull.hydrostatics:
        stated = (own for own in (hull.midship_coefficient, hull.waterplane_coefficient) if own is not None)
        greatest = reduce(np.minimum, stated, BLOCKS[1])
        return {Bound("block_coefficient", False): BLOCKS[0], Bound("block_coefficient", True): greatest}
    return {Bound("beam_m", True): np.minimum(BEAMS[1], hull.length)} if hull.beam is None else {}


def _working_year(operation: Operation, has_gauge: bool) -> dict[str, Values]:
    """Stated hours come first, then a stated share of the day. A gauge counts the calendar's days."""
    if (worked := operation.hours_per_year) is not None:
        return {"time_per_year": worked, "working_share": np.minimum(worked / YEAR, 1.0)}
    is_by_share = has_gauge or "working_share" in operation.model_fields_set
    return {"time_per_year": YEAR * operation.working_share if is_by_share else 3600.0 * prices.HOURS_A_YEAR}


def _tables(inputs: Inputs) -> dict[str, Array]:
    tables = engine_tables(inputs.engine) | hull_tables(inputs.hull)
    if inputs.measured.resistance is not None:
        points = sorted((point.speed, point.resistance) for point in inputs.measured.resistance.curve)
        tables["resistance_curve"] = np.append(float(len(points)), np.transpose(points))
    return tables


def build_case(
    inputs: Inputs,
    bounds: Mapping[Bound, Values],
    gauge: LevelRecord | None,
    weighed: Mapping[str, float] | None = None,
) -> Case:
    """`weighed` is from `weighed_design`, where a stated lightship weight is to follow the variables."""
    values, unused = ABSENT | drive_fields(inputs) | numbers_of(inputs), unused_fields(inputs.engine)
    values = {name: value for name, value in values.items() if name not in unused}
    values |= _propeller(inputs) | _limits(inputs) | _working_year(inputs.operation, gauge is not None)
    if "rpm_margin" in values:
        values["light_running"] = -values.pop("rpm_margin")
    if inputs.engine.gear_ratios and inputs.engine.gear_ratio is None:
        values["min_matched_speed"] = 1 + np.minimum(values["light_running"], 0.0) - _MOST_OVER_PROPPING
    if not inputs.hull.tunnel_stern:
        values["tunnel_loss"] = 0.0
    if rows := inputs.hull.hydrostatics:
        values |= {"hull_table_start": rows[0].draught, "hull_table_end": rows[-1].draught}
    if "lcb_curve" in (tables := _tables(inputs)):
        del values["lcb"]
    if weighed is not None and "lightship" in values:
        values |= {**weighed, "written_lightship": values.pop("lightship")}
    if (speed := inputs.operation.speed) is not None:
        values["operation_speed"] = speed
    if gauge is not None:
        values.setdefault("crossing_speed", STEERAGE_SPEED if speed is None else speed)
    if inputs.convoy is not None:
        values = _with_convoy(values, inputs.convoy)
    bounds, legs = {**_implied_bounds(inputs.hull), **bounds}, inputs.waterway.legs
    outward, homeward = setting_columns(inputs.operation, legs or ())
    return Case(
        _configuration(inputs, scales_weight="written_lightship" in values),
        values | {bound.field: value for bound, value in bounds.items()},
        tables,
        inputs.water.kind,
        tuple(bounds),
        CONDITIONS,
        _route(inputs, legs) if legs else None,
        leg_columns(legs, values) | outward if legs else {},
        homeward,
        gauge,
        tuple(sorted(set(inputs.engine.gear_ratios or ()))),
    )
