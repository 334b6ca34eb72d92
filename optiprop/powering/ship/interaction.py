"""Wake, thrust deduction and relative rotative efficiency."""

import math

from optiprop.compiled.stages import Chain, Source, Stage, stage, variant
from optiprop.physics import water
from optiprop.physics.interaction import holtrop_propulsion, michalski, taylor
from optiprop.physics.resistance import friction, holtrop_1984
from optiprop.powering.configuration import Configuration, Screws
from optiprop.powering.methods import INTERACTION
from optiprop.powering.methods.interaction import DEPTH_TRENDS, DeepWaterFormula
from optiprop.powering.ship.hull import hull_shape
from optiprop.powering.submodel import NOTHING, Citation, Submodel, above, constant, join, over, times, unless_given

_SINGLE_SCREW = above(
    "single_screw",
    "wake_scale",
    -math.inf,
    "Michalski's example has two screws, and the methods disagree most for a single screw",
)


def _baseline(screws: Screws) -> Submodel:
    """Holtrop's deep-water w and t of the bare hull at a fixed Froude number."""
    viscous = "baseline_viscous"
    factors = {
        Screws.TWIN: join(
            stage(holtrop_propulsion.twin_screw, "baseline_wake baseline_deduction", viscous_coefficient=viscous)
        ),
        Screws.OPEN_STERN: join(
            stage(holtrop_propulsion.open_stern, "baseline_wake baseline_deduction", viscous_coefficient=viscous)
        ),
        Screws.SINGLE: join(
            stage(holtrop_1984.single_screw, "uncapped_wake baseline_deduction", viscous_coefficient=viscous),
            stage(taylor.capped_single_screw_wake, "baseline_wake", wake="uncapped_wake"),
        ),
    }
    return join(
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


def _parent_baseline() -> Chain:
    parent: dict[str, Source] = {**michalski.PARENT_HULL, "diameter": "parent_diameter", "prismatic_limit": math.inf}
    parent |= dict.fromkeys(
        ("lcb", "stern_shape", "bulb_area", "stated_bulb_height", "roughness", "trim", "further_wing_shafts"), 0.0
    )
    hull = unless_given(hull_shape(Configuration(hull_limits=False), frozenset()), frozenset(parent))
    return variant(hull.stages + _baseline(Screws.TWIN).stages, "parent:", parent)


def _scaled_trend(config: Configuration, given: frozenset[str]) -> Submodel:
    """The trend, scaled from measured w and t or else from Holtrop's."""
    chosen = DEPTH_TRENDS[config.interaction]

    def scale(own: str, reference: str) -> Stage:
        """Both are patterns for a pair of fields."""
        sources = {name: own.format(name) for name in ("wake", "deduction")}
        sources |= {f"reference_{name}": reference.format(name) for name in ("wake", "deduction")}
        if chosen.is_anchored:
            return stage(michalski.anchors, "wake_scale deduction_shift", **sources)
        return stage(michalski.scales, "wake_scale deduction_scale", **sources)

    if "anchor_wake" in given:
        where: dict[str, Source] = {"depth_froude": "anchor_depth_froude", "depth_ratio": "anchor_depth_ratio"}
        scaling = join(
            stage(water.froude_number, "anchor_depth_froude", speed="anchor_speed", length="anchor_depth"),
            over("anchor_depth_ratio", "anchor_depth", "anchor_draught"),
            *variant((chosen.trend,), "anchor:", where),
            scale("anchor_{}", "anchor:{}_trend"),
            Citation(
                "Measured w and t", "", "The measured values anchor Michalski's trend, instead of Holtrop's values"
            ),
        )
    else:
        in_deep_water = variant((chosen.trend,), "deep:", {"depth_froude": 0.0, "depth_ratio": math.inf})
        scaling = join(
            _baseline(config.screws),
            *(in_deep_water if chosen.is_anchored else _parent_baseline()),
            scale("baseline_{}", "deep:{}_trend" if chosen.is_anchored else "parent:baseline_{}"),
            NOTHING if config.screws is Screws.TWIN else _SINGLE_SCREW,
        )
    return join(scaling, chosen.trend, chosen.factors)


def interaction_factors(config: Configuration, given: frozenset[str]) -> Submodel:
    method = INTERACTION[config.interaction]
    if not isinstance(method, DeepWaterFormula):
        factors = _scaled_trend(config, given)
    else:
        factors = join(method.submodel(config), times("wake_fraction", "formula_wake", "wake_factor"))
    rotative = {
        Screws.TWIN: stage(holtrop_propulsion.twin_screw_rotative_efficiency, "rotative_efficiency"),
        Screws.SINGLE: stage(holtrop_propulsion.single_screw_rotative_efficiency, "rotative_efficiency"),
        Screws.OPEN_STERN: constant("rotative_efficiency", holtrop_propulsion.OPEN_STERN_ROTATIVE_EFFICIENCY),
    }
    return join(
        INTERACTION.citation(config.interaction),
        factors,
        stage(michalski.hull_efficiency, "hull_efficiency"),
        rotative[config.screws],
    )
