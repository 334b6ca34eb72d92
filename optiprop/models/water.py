"""Models of the flow that need no hull form."""

from typing import NamedTuple

from optiprop.compiled.stages import stage
from optiprop.models.arrays import Numbers, apply, compute
from optiprop.physics.interaction import michalski as fit
from optiprop.physics.resistance import friction, karpov
from optiprop.physics.resistance import schijf as channel
from optiprop.powering.methods.interaction import DEPTH_TRENDS


class Interaction(NamedTuple):
    wake_fraction: Numbers
    thrust_deduction: Numbers
    hull_efficiency: Numbers


class ChannelFlow(NamedTuple):
    limit_speed: Numbers
    return_current: Numbers
    drawdown: Numbers


def michalski(
    depth_froude: Numbers,
    depth_ratio: Numbers,
    wake_scale: Numbers = 1.0,
    deduction_scale: Numbers = 1.0,
    *,
    published: bool = False,
) -> Interaction:
    """Michalski's wake fraction, thrust deduction and hull efficiency [-], his equations 14 to 20.

    Parameters
    ----------
    depth_froude, depth_ratio
        V/sqrt(g h) and h/T [-]. The fit was made at h/T 2, 4 and 8.
    wake_scale, deduction_scale
        His r and s [-], which are 1 for his parent hull; see `michalski_scales`.
    published : bool
        The formula to the letter, with poles at depth Froude numbers 0.215, 0.443 and 1.0. By
        default the arguments are held within [0.55, 0.9] and [1.2, 8], which is our choice.
    """
    method = DEPTH_TRENDS["michalski-published" if published else "michalski"]
    chain = (method.trend, *method.factors.stages, stage(fit.hull_efficiency, "hull_efficiency"))
    known = {
        "depth_froude": depth_froude,
        "depth_ratio": depth_ratio,
        "wake_scale": wake_scale,
        "deduction_scale": deduction_scale,
    }
    return Interaction(*compute(chain, known, Interaction._fields))


def friction_coefficient(reynolds: Numbers) -> Numbers:
    """The friction coefficient [-] of the ITTC 1957 line, for turbulent flow."""
    return apply(friction.ittc_1957, reynolds=reynolds)


def karpov_speed_factor(depth_froude: Numbers, depth_ratio: Numbers) -> Numbers:
    """Karpov's alpha** [-]: the waves are those of deep water at V/alpha**. His diagram spans h/T 1.5 to 10."""
    return apply(karpov.speed_factor, depth_froude=depth_froude, depth_ratio=depth_ratio)


def schijf(speed: Numbers, midship_area: Numbers, depth: Numbers, width: Numbers) -> ChannelFlow:
    """Schijf's limit speed and return current [m/s] and drawdown [m] in a rectangular channel.

    The last two are NaN above the limit speed.
    """
    chain = (stage(channel.limit_speed, "limit_speed"), stage(channel.return_flow, "return_current drawdown"))
    return ChannelFlow(
        *compute(
            chain, {"speed": speed, "midship_area": midship_area, "depth": depth, "width": width}, ChannelFlow._fields
        )
    )
