"""Wake, thrust deduction and relative rotative efficiency."""

import math

from optiprop.compiled.stages import Source, Stage, stage, variant
from optiprop.physics import friction, holtrop_1984, holtrop_propulsion, michalski, taylor, water
from optiprop.powering.hull import hull_shape
from optiprop.powering.methods import INTERACTION, RESISTANCE, Methods
from optiprop.powering.parts import NOTHING, Method, above, constant, method, over, unless_given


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
    parent["prismatic_limit"] = math.inf
    parent |= dict.fromkeys(("lcb", "stern_shape", "bulb_area", "stated_bulb_height", "roughness", "trim"), 0.0)
    hull = unless_given(hull_shape(Methods(hull_limits=False), frozenset()), frozenset(parent))
    return method(
        _baseline(methods.screws),
        *variant(hull.stages + _baseline("twin").stages, "parent:", parent),
        over("wake_scale", "baseline_wake", "parent:baseline_wake"),
        over("deduction_scale", "baseline_deduction", "parent:baseline_deduction"),
        above(
            "single_screw",
            "wake_scale",
            -math.inf,
            "Michalski's example has two screws; with one, the hull efficiency is probably optimistic",
        )
        if methods.screws != "twin"
        else NOTHING,
    )


def _scales_from_measurement(trend: Stage) -> Method:
    return method(
        stage(water.froude_number, "anchor_depth_froude", speed="anchor_speed", length="anchor_depth"),
        over("anchor_depth_ratio", "anchor_depth", "anchor_draught"),
        *variant((trend,), "anchor:", {"depth_froude": "anchor_depth_froude", "depth_ratio": "anchor_depth_ratio"}),
        over("wake_scale", "anchor_wake", "anchor:wake_trend"),
        over("deduction_scale", "anchor_deduction", "anchor:deduction_trend"),
    )


def interaction_factors(methods: Methods, given: frozenset[str]) -> Method:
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
