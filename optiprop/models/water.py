"""Models of the flow that need no hull form."""

from collections.abc import Sequence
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
    out: Sequence[Numbers] | None = None,
) -> Interaction:
    """Michalski's propulsion factors in shallow water, by his equations 14 to 20.

    Parameters
    ----------
    depth_froude, depth_ratio : float or array
        V/sqrt(g h) and h/T [-]. The fit was made at h/T 2, 4 and 8.
    wake_scale, deduction_scale : float or array
        Michalski's r and s [-], which are 1 for his parent hull; see `michalski_scales`.
    published : bool
        Use the formula exactly as published, with poles at depth Froude numbers 0.215, 0.443 and 1.0. By default the
        arguments are limited to [0.55, 0.9] and [1.2, 8], which is optiprop's own assumption.
    out : three arrays, optional
        Separate float64 arrays in C order, of the results' shape, to write into. This avoids allocating new arrays.

    Returns
    -------
    Interaction
        Wake fraction, thrust deduction and hull efficiency [-].

    References
    ----------
    .. [1] Michalski, A method for predicting propeller-hull interaction, applicable to preliminary design of inland
       waterways ships.
    """
    method = DEPTH_TRENDS["michalski-published" if published else "michalski"]
    chain = (method.trend, *method.factors.stages, stage(fit.hull_efficiency, "hull_efficiency"))
    known = {
        "depth_froude": depth_froude,
        "depth_ratio": depth_ratio,
        "wake_scale": wake_scale,
        "deduction_scale": deduction_scale,
    }
    return Interaction(*compute(chain, known, Interaction._fields, out))


def friction_coefficient(reynolds: Numbers) -> Numbers:
    """The friction coefficient of the ITTC 1957 line.

    Parameters
    ----------
    reynolds : float or array
        Reynolds number on the length [-], for turbulent flow.

    Returns
    -------
    float or array
        C_F [-].

    References
    ----------
    .. [1] The ITTC's model-ship correlation line of 1957.
    """
    return apply(friction.ittc_1957, reynolds=reynolds)


def karpov_speed_factor(depth_froude: Numbers, depth_ratio: Numbers) -> Numbers:
    """Karpov's alpha**: the waves in shallow water are those of deep water at V/alpha**.

    Parameters
    ----------
    depth_froude, depth_ratio : float or array
        V/sqrt(g h) and h/T [-]. His diagram spans h/T 1.5 to 10.

    Returns
    -------
    float or array
        alpha** [-].

    References
    ----------
    .. [1] Karpov (1946), as given by van Terwisga (1989) and Segers (2021).
    """
    return apply(karpov.speed_factor, depth_froude=depth_froude, depth_ratio=depth_ratio)


def schijf(speed: Numbers, midship_area: Numbers, depth: Numbers, width: Numbers) -> ChannelFlow:
    """Schijf's flow past a ship in a rectangular channel.

    Parameters
    ----------
    speed : float or array
        Through the water [m/s].
    midship_area : float or array
        Of the ship [m2].
    depth, width : float or array
        Of the channel [m].

    Returns
    -------
    ChannelFlow
        Limit speed and return current [m/s], and drawdown [m]. The last two are NaN above the limit speed.

    References
    ----------
    .. [1] Schijf (1949), PIANC congress.
    """
    chain = (stage(channel.limit_speed, "limit_speed"), stage(channel.return_flow, "return_current drawdown"))
    return ChannelFlow(
        *compute(
            chain, {"speed": speed, "midship_area": midship_area, "depth": depth, "width": width}, ChannelFlow._fields
        )
    )
