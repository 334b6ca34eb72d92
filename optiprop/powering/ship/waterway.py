"""The water around the hull: depth, banks and squat."""

import math

from optiprop.compiled.stages import stage
from optiprop.physics import passage, water
from optiprop.physics.resistance import schijf
from optiprop.powering.configuration import Configuration
from optiprop.powering.kernels.arithmetic import multiply_add
from optiprop.powering.methods import RESISTANCE, SQUAT
from optiprop.powering.submodel import NOTHING, Citation, Submodel, above, alias, below, constant, join, over

_SCHIJF = (
    "Schijf (1949). The return current in excess of that in open water is added to the speed, "
    "which is optiprop's own assumption"
)


def deepest_point(config: Configuration, given: frozenset[str]) -> str:
    """The field of the draught under which the clearance is taken: of the keel, a barge or the propellers' tips."""
    return "deepest_draught" if config.convoy or "shaft_height" in given else "draught"


def waterway_flow(config: Configuration, given: frozenset[str]) -> Submodel:
    deepest = deepest_point(config, given)
    clearance = join(stage(water.clearance, "clearance", draught=deepest))
    if "shaft_height" in given and not config.convoy:
        clearance = join(stage(multiply_add, deepest, value="tips_below_keel", factor=1.0, addend="draught"), clearance)
    banks = join(alias("flow_speed", "speed"), alias("flow_depth_froude", "depth_froude"))
    if config.channel and config.return_current:
        banks = join(
            stage(schijf.speed_past_hull, "flow_speed"),
            stage(water.froude_number, "flow_depth_froude", speed="flow_speed", length="depth"),
            over("share_of_open_width", "width", "open_width"),
            below(
                "narrow_channel",
                "share_of_open_width",
                1.0,
                "the banks add resistance by optiprop's own assumption, which is not checked against measurements",
            ),
        )
    channel = join(constant("limit_speed", math.inf))
    if config.channel:
        channel = join(
            stage(schijf.limit_speed, "schijf_speed"),
            stage(schijf.limit_in_channel, "limit_speed"),
            alias("channel_limit_speed", "limit_speed"),
            over("share_of_width", "beam", "width"),
            over("share_of_limit_speed", "speed", "limit_speed"),
            stage(schijf.return_flow, "return_current drawdown"),
            NOTHING if RESISTANCE[config.resistance].covers_waterway else Citation("Channel width", "schijf", _SCHIJF),
        )
    return join(
        stage(passage.allowed_speed, "speed"),
        stage(water.froude_number, "depth_froude", length="depth"),
        over("depth_ratio", "depth", deepest if config.convoy else "draught"),
        stage(schijf.open_width, "open_width"),
        channel,
        banks,
        # With no width the default is ICORELS alone, so Römisch need not be computed.
        SQUAT["icorels" if config.squat == "auto" and not config.channel else config.squat].submodel,
        SQUAT.citation(config.squat),
        clearance,
        below("very_shallow", "depth_ratio", 1.2, "h/T is below 1.2, outside the range of every shallow-water method"),
        above(
            "near_critical_speed",
            "depth_froude",
            0.7 + 1e-9,
            "above Fh 0.7 the resistance is not valid, and serves only as a penalty",
        ),
    )
