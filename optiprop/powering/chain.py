"""Wires the methods of a case into one chain of stages, from hull to fuel."""

import math
from collections.abc import Iterator
from functools import lru_cache

from optiprop.compiled.stages import Source, Stage, stage, variant
from optiprop.physics import (
    friction,
    holtrop,
    holtrop_1984,
    holtrop_propulsion,
    hull_form,
    ittc78,
    ka_series,
    lightship,
    machinery,
    michalski,
    open_water,
    schijf,
    taylor,
    wageningen_b,
    water,
)
from optiprop.powering.kernels import joins
from optiprop.powering.kernels.arithmetic import multiply_add, product, ratio
from optiprop.powering.methods import (
    CAVITATION,
    INTERACTION,
    RESISTANCE,
    SHALLOW_WATER,
    SQUAT,
    Flag,
    Method,
    Methods,
    above,
    alias,
    below,
    constant,
    method,
)

THRUST_TERMS = tuple(f"kt{k}" for k in range(5))
TORQUE_TERMS = tuple(f"kq{k}" for k in range(5))
_NOTHING = method()


def _times(field: str, value: Source, factor: Source) -> Stage:
    return stage(product, field, value=value, factor=factor)


def _over(field: str, value: Source, divisor: Source) -> Stage:
    return stage(ratio, field, value=value, divisor=divisor)


def _unless_given(part: Method, given: frozenset[str]) -> Method:
    """Drop the estimates of what the user has stated."""
    return Method(tuple(step for step in part.stages if not given.issuperset(step.outputs)), part.flags)


def _hull(methods: Methods, given: frozenset[str]) -> Method:
    def surface(field: str, prefix: str = "") -> Stage:
        form = {name: prefix + name for name in ("draught", "block", "midship", "waterplane")}
        return stage(holtrop.wetted_surface, field, **form)

    wetted = method(surface("wetted_surface"))
    if "design_wetted_surface" in given:
        wetted = method(
            surface("estimated_surface"),
            surface("estimated_design_surface", "design_"),
            _over("surface_factor", "design_wetted_surface", "estimated_design_surface"),
            _times("wetted_surface", "estimated_surface", "surface_factor"),
        )
    transom = _times("transom_breadth", "beam", 0.1)
    if "design_transom_area" in given:
        transom = _over("transom_breadth", "design_transom_area", "design_draught")
    version = RESISTANCE[methods.resistance]
    return method(
        stage(hull_form.factor_at_displacement, "design_block", other="beam"),
        stage(hull_form.factor_at_displacement, "beam", other="design_block"),
        stage(hull_form.estimate_midship, "design_midship", block="design_block"),
        stage(hull_form.estimate_waterplane, "design_waterplane", block="design_block"),
        alias("stated_draught", "design_draught"),
        alias("draught", "stated_draught"),
        stage(joins.end_draughts, "draught_fore draught_aft"),
        stage(hull_form.form_at_draught, "block midship waterplane"),
        stage(hull_form.hydrostatics, "volume prismatic midship_area"),
        _times("displacement", "volume", "density"),
        wetted,
        transom,
        _times("transom_area", "transom_breadth", "draught"),
        _times("appendage_area", "wetted_surface", 0.05),
        version.bulb_height,
        stage(holtrop.run_length, "run_length"),
        stage(holtrop.entrance_angle, "entrance_angle"),
        stage(holtrop_1984.form_factor, "form_factor_1984"),
        version.form_factor,
        stage(holtrop.bulb_wave_factor, "bulb_wave_factor"),
        stage(holtrop.correlation_allowance, "correlation_allowance"),
        _over("length_to_beam", "length", "beam"),
        _over("beam_to_draught", "beam", "draught"),
        _over("length_to_draught", "length", "draught"),
        _over("share_of_slenderness_limit", "length_to_draught", "length_to_draught_limit"),
        _over("share_of_design_draught", "draught", "design_draught"),
        Flag("holtrop_prismatic", "prismatic", 0.55, 0.85, "C_P is outside Holtrop's 0.55 to 0.85"),
        Flag("holtrop_length_to_beam", "length_to_beam", 3.9, 9.5, "L/B is outside Holtrop's 3.9 to 9.5"),
        Flag("holtrop_beam_to_draught", "beam_to_draught", 2.1, 4.0, "B/T is outside Holtrop's 2.1 to 4.0"),
        above(
            "length_to_draught_limited",
            "share_of_slenderness_limit",
            1.0,
            "L/T is held at its limit in the wave term, which lowers it",
        ),
        above(
            "above_design_draught",
            "share_of_design_draught",
            1.0 + 1e-9,
            "the hull form is extrapolated above the design draught",
        ),
    )


def _load(methods: Methods) -> Method:
    estimate = _NOTHING
    if methods.lightship:
        formula = lightship.motor_ship_lightship if methods.lightship == "motor" else lightship.convoy_lightship
        estimate = method(
            stage(formula, "lightship"),
            above("lightship_estimated", "lightship", 0.0, "the lightship weight is an estimate"),
        )
    return method(
        estimate, stage(joins.payload, "payload"), stage(hull_form.draught_at_mass, "light_draught", mass="lightship")
    )


def _waterway(methods: Methods) -> Method:
    banks = method(alias("flow_speed", "speed"), alias("flow_depth_froude", "depth_froude"))
    if methods.channel and methods.return_current:
        banks = method(
            stage(schijf.speed_past_hull, "flow_speed"),
            stage(water.froude_number, "flow_depth_froude", speed="flow_speed", length="depth"),
            _over("share_of_open_width", "width", "open_width"),
            below(
                "narrow_channel",
                "share_of_open_width",
                1.0,
                "the banks add resistance by our own rule, unchecked by measurement",
            ),
        )
    channel = method(constant("limit_speed", math.inf))
    if methods.channel:
        channel = method(
            stage(schijf.limit_speed, "schijf_speed"),
            stage(joins.limit_in_channel, "limit_speed"),
            alias("channel_limit_speed", "limit_speed"),
            _over("share_of_limit_speed", "speed", "limit_speed"),
            stage(schijf.return_flow, "return_current drawdown"),
        )
    return method(
        stage(joins.allowed_speed, "speed"),
        stage(water.froude_number, "depth_froude", length="depth"),
        _over("depth_ratio", "depth", "draught"),
        stage(schijf.open_width, "open_width"),
        channel,
        banks,
        # With no width the default is ICORELS alone, so Römisch need not be computed.
        SQUAT["icorels" if methods.squat == "auto" and not methods.channel else methods.squat],
        stage(joins.clearance, "clearance"),
        below("very_shallow", "depth_ratio", 1.2, "h/T is below 1.2, outside every shallow-water method here"),
        above(
            "near_critical_speed",
            "depth_froude",
            0.7 + 1e-9,
            "above Fh 0.7 the resistance is a barrier, not a prediction",
        ),
    )


def _resistance(methods: Methods) -> Method:
    return method(
        stage(friction.reynolds_number, "reynolds", speed="flow_speed"),
        stage(friction.ittc_1957, "friction_coefficient"),
        stage(holtrop.skin_resistance, "friction_resistance form_resistance correlation_resistance"),
        stage(holtrop.appendage_resistance, "appendage_resistance"),
        stage(holtrop.bulb_resistance, "bulb_resistance"),
        stage(holtrop.transom_resistance, "transom_resistance"),
        SHALLOW_WATER[methods.shallow_water],
        stage(water.froude_number, "wave_froude", speed="wave_speed"),
        stage(holtrop.wave_scale, "wave_scale"),
        stage(holtrop.wave_c1, "wave_c1"),
        stage(holtrop.wave_shape, "wave_m1 wave_c15 wave_lambda"),
        RESISTANCE[methods.resistance].wave,
        stage(joins.total_resistance, "summed_resistance"),
        _times("predicted_resistance", "summed_resistance", "sinkage_factor"),
        stage(joins.share_of_froude_range, "share_of_froude_range"),
        above(
            "holtrop_froude",
            "share_of_froude_range",
            1.0,
            "the wave term is taken at a higher Froude number than Holtrop's data for so full a hull",
        ),
    )


def _measured_resistance(predicted: Method, given: frozenset[str]) -> Method:
    """Our choice: the measured curve, times what the methods predict for the change of depth and draught."""
    if "resistance_curve" not in given:
        return method(alias("resistance", "predicted_resistance"))
    as_tested: dict[str, Source] = {
        "speed": "curve_speed",
        "draught": "curve_draught",
        "depth": math.inf,
        "width": math.inf,
    }
    as_tested |= dict.fromkeys(("viscous_factor", "wave_factor", "shallow_water_factor"), 1.0)
    return method(
        stage(joins.follow_curve, "curve_speed curve_resistance off_curve"),
        *variant(predicted.stages, "curve:", as_tested),
        _over("curve_factor", "curve_resistance", "curve:predicted_resistance"),
        _times("resistance", "predicted_resistance", "curve_factor"),
        above("resistance_curve_range", "off_curve", 1e-9, "the speed is outside the measured resistance curve"),
    )


def _baseline(screws: str) -> Method:
    """Holtrop's deep-water w and t of the bare hull at a fixed Froude number."""
    viscous = "baseline_viscous"
    factors = {
        "twin": method(
            stage(holtrop_propulsion.twin_screw, "baseline_wake baseline_deduction", viscous_coefficient=viscous)
        ),
        "open": method(
            stage(holtrop_propulsion.open_stern, "baseline_wake baseline_deduction", viscous_coefficient=viscous)
        ),
        "single": method(
            stage(holtrop_1984.single_screw, "uncapped_wake baseline_deduction", viscous_coefficient=viscous),
            stage(taylor.capped_single_screw_wake, "baseline_wake", wake="uncapped_wake"),
        ),
    }
    return method(
        stage(water.speed_at_froude, "baseline_speed", froude=michalski.BASELINE_FROUDE),
        stage(friction.reynolds_number, "baseline_reynolds", speed="baseline_speed"),
        stage(friction.ittc_1957, "baseline_friction", reynolds="baseline_reynolds"),
        stage(
            holtrop_propulsion.viscous_coefficient,
            viscous,
            friction_coefficient="baseline_friction",
            form_factor="form_factor_1984",
            appendage_area=0.0,
            appendage_factor=0.0,
        ),
        factors[screws],
    )


def _scales_from_parent(methods: Methods) -> Method:
    parent: dict[str, Source] = {**michalski.PARENT_HULL, "diameter": "parent_diameter"}
    parent |= dict.fromkeys(("lcb", "stern_shape", "bulb_area", "stated_bulb_height", "roughness", "trim"), 0.0)
    hull = _unless_given(_hull(Methods(), frozenset()), frozenset(parent))
    return method(
        _baseline(methods.screws),
        *variant(hull.stages + _baseline("twin").stages, "parent:", parent),
        _over("wake_scale", "baseline_wake", "parent:baseline_wake"),
        _over("deduction_scale", "baseline_deduction", "parent:baseline_deduction"),
        above(
            "single_screw",
            "wake_scale",
            -math.inf,
            "Michalski's example has two screws; with one, the hull efficiency is probably optimistic",
        )
        if methods.screws != "twin"
        else _NOTHING,
    )


def _scales_from_measurement(trend: Stage) -> Method:
    return method(
        stage(water.froude_number, "anchor_depth_froude", speed="anchor_speed", length="anchor_depth"),
        _over("anchor_depth_ratio", "anchor_depth", "anchor_draught"),
        *variant((trend,), "anchor:", {"depth_froude": "anchor_depth_froude", "depth_ratio": "anchor_depth_ratio"}),
        _over("wake_scale", "anchor_wake", "anchor:wake_trend"),
        _over("deduction_scale", "anchor_deduction", "anchor:deduction_trend"),
    )


def _interaction(methods: Methods, given: frozenset[str]) -> Method:
    chosen = INTERACTION[methods.interaction]
    if chosen.trend is None:
        formulas = {
            "twin": holtrop_propulsion.twin_screw,
            "open": holtrop_propulsion.open_stern,
            "single": RESISTANCE[methods.resistance].single_screw,
        }
        source = method(
            stage(holtrop_propulsion.viscous_coefficient, "viscous_coefficient"),
            stage(formulas[methods.screws], "wake_fraction thrust_deduction"),
        )
    else:
        scales = _scales_from_measurement(chosen.trend) if "anchor_wake" in given else _scales_from_parent(methods)
        source = method(scales, chosen.trend)
    rotative = {
        "twin": stage(holtrop_propulsion.twin_screw_rotative_efficiency, "rotative_efficiency"),
        "single": stage(holtrop_propulsion.single_screw_rotative_efficiency, "rotative_efficiency"),
        "open": constant("rotative_efficiency", holtrop_propulsion.OPEN_STERN_ROTATIVE_EFFICIENCY),
    }
    return method(source, chosen.factors, stage(michalski.hull_efficiency, "hull_efficiency"), rotative[methods.screws])


def propeller_curves(methods: Methods) -> Method:
    """The stages that give K_T and K_Q as polynomials in the advance ratio."""
    if methods.series == "measured":
        return _NOTHING
    terms = " ".join(THRUST_TERMS + TORQUE_TERMS)
    if methods.series != "B":
        curves = method(stage(ka_series.curves, terms))
    elif methods.scale_correction:
        curves = method(
            stage(wageningen_b.curves, terms.replace("kt0", "model_kt0").replace("kq0", "model_kq0")),
            stage(ittc78.blade_section, "chord drag_difference"),
            stage(ittc78.full_scale_curves, "kt0 kq0"),
        )
    else:
        curves = method(stage(wageningen_b.curves, terms))
    return method(curves, stage(open_water.zero_thrust_advance, "greatest_advance"))


def propeller_coefficients(methods: Methods) -> Method:
    """The stages that read the open-water curves at `advance_ratio`."""

    def read(field: str, terms: tuple[str, ...]) -> Stage:
        return stage(open_water.coefficient, field, **{f"c{k}": term for k, term in enumerate(terms)})

    ducted = methods.series in ka_series.MEMBERS
    return method(
        read("thrust_coefficient", THRUST_TERMS),
        read("torque_coefficient", TORQUE_TERMS),
        stage(open_water.efficiency, "open_water_efficiency"),
        stage(ka_series.nozzle_thrust_coefficient, "nozzle_thrust_coefficient")
        if ducted
        else constant("nozzle_thrust_coefficient", 0.0),
        stage(ka_series.blade_thrust, "blade_thrust") if ducted else alias("blade_thrust", "thrust"),
    )


def operating_point(methods: Methods) -> Method:
    """The stages from resistance, w and t to revolutions and power."""
    return method(
        propeller_curves(methods),
        stage(open_water.parabola, "parabola_slope parabola_bend"),
        stage(open_water.inflow, "thrust advance_speed load"),
        stage(open_water.advance_ratio, "advance_ratio"),
        propeller_coefficients(methods),
        stage(open_water.shaft, "revolutions tip_speed delivered_power"),
    )


def _series_range() -> Iterator[Stage | Flag]:
    """Flags for where a study lets pitch or area leave the series."""
    for name in ("pitch", "area"):
        yield stage(
            joins.outside_range,
            f"{name}_outside",
            value=f"{name}_ratio",
            low=f"series_min_{name}",
            high=f"series_max_{name}",
        )
        yield above("series_extrapolated", f"{name}_outside", 1e-9, "pitch or area ratio is outside the tested series")


def _propeller(methods: Methods) -> Method:
    return method(
        operating_point(methods),
        stage(multiply_add, "shaft_height", value="diameter", factor=0.5, addend=0.05),
        stage(water.cavitation_pressure, "cavitation_pressure"),
        CAVITATION[methods.cavitation],
        *_series_range(),
        _over("diameter_to_draught", "diameter", "draught"),
        _over("propeller_draught", "diameter", "max_diameter_to_draught"),
        _times("effective_power", "resistance", "speed"),
        _over("propulsive_efficiency", "effective_power", "delivered_power"),
    )


def _machinery(methods: Methods, given: frozenset[str]) -> Method:
    part_load = constant("part_load_factor", 1.0)
    if methods.part_load and "engine_power" in given:
        part_load = stage(machinery.part_load_factor, "part_load_factor", load="engine_load")
    geared: dict[str, Source] = (
        {} if "rated_revolutions" in given else {"rated_revolutions": math.inf, "gear_ratio": 1.0}
    )
    return method(
        stage(
            joins.drive_efficiency,
            "drive_efficiency",
            conversion_efficiency="electric_efficiency" if methods.electric else 1.0,
        ),
        _over("brake_power", "delivered_power", "drive_efficiency"),
        alias("shared_hotel_load", "hotel_load") if methods.electric else constant("shared_hotel_load", 0.0),
        stage(machinery.engine_load, "engine_load"),
        _times("engine_revolutions", "revolutions", "gear_ratio"),
        stage(machinery.engine_torque, "engine_torque"),
        part_load,
        stage(machinery.fuel_rate, "fuel_rate"),
        alias("bollard_kt", "kt0"),
        stage(machinery.bollard_pull, "bollard_pull", kt0="bollard_kt", **geared),
    )


_LEG = method(
    stage(multiply_add, "ground_speed", value="current", factor=-1.0, addend="speed"),
    _over("share_of_speed_limit", "ground_speed", "speed_limit"),
    stage(joins.leg_time, "sailing_time time"),
    stage(joins.leg_use, "energy fuel"),
    _times("co2", "fuel", "co2_factor"),
    stage(joins.cost, "cost"),
    stage(joins.transport, "cargo transport"),
)


@lru_cache(maxsize=256)
def physics_chain(methods: Methods, given: frozenset[str]) -> Method:
    """Every stage and flag of a case whose inputs are the `given` fields."""
    hull = _hull(methods, given)
    predicted = _unless_given(method(hull, _load(methods), _waterway(methods), _resistance(methods)), given)
    rest = method(
        _measured_resistance(predicted, given),
        _interaction(methods, given),
        _propeller(methods),
        _machinery(methods, given),
        _LEG,
    )
    return method(predicted, _unless_given(rest, given))
