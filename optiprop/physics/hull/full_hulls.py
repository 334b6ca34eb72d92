"""Ours: Holtrop's form factor and wave term on hulls fuller than his data.

Both have poles near a prismatic coefficient of 1. They are taken for the hull held at a limit, and
continued from there along their tangent, so that fullness goes on costing something. An infinite
limit holds nothing.
"""

import math

from optiprop.compiled.elementary import at_least, at_most, clamp, log, select
from optiprop.compiled.jit import formula
from optiprop.physics.hull.hull_form import estimate_waterplane

# Ours: the lcb may use up this share of 1 - C_P, where Holtrop's formulas have a pole at all of it.
_SHARE_FOR_LCB = 0.75
# Ours: the run length has a pole at C_P 0.25.
_LEAST_PRISMATIC = 0.4
# Ours: about the bluntest entrance that his regression gives within his data. The wave term has a pole at 90.
_BLUNTEST_ENTRANCE = 60.0
# Ours: how far beyond the limit C_P can get in the exponent of the wave term.
_EASING = 0.02


@formula
def held_form(prismatic: float, waterplane: float, lcb: float, prismatic_limit: float) -> tuple[float, float, float]:
    """C_P, C_WP and lcb, held clear of the poles. The limit on C_WP is its estimate for a hull at the limit."""
    is_on = prismatic_limit < math.inf
    held = select(is_on, clamp(prismatic, _LEAST_PRISMATIC, prismatic_limit), prismatic)
    reach = select(is_on, _SHARE_FOR_LCB * (1.0 - held) / 0.0225, math.inf)
    reach_aft = select(is_on, _SHARE_FOR_LCB * (1.0 - held) * (4.0 * held - 1.0) / (0.06 * held), math.inf)
    held_lcb = clamp(lcb, -at_most(reach, reach_aft), reach)
    return held, at_most(waterplane, estimate_waterplane(prismatic_limit)), held_lcb


@formula
def excess_fullness(
    length: float, prismatic: float, held_prismatic: float, held_lcb: float, run_length: float
) -> tuple[float, float]:
    """How far C_P passes its limit, and by what share that shortens the run, to first order [-]."""
    excess = at_least(prismatic - held_prismatic, 0.0)
    return excess, excess * length / run_length * (1.0 + 0.06 * held_lcb / (4.0 * held_prismatic - 1.0) ** 2)


@formula
def entrance_beyond_limit(
    entrance_angle: float,
    waterplane: float,
    held_waterplane: float,
    held_prismatic: float,
    held_lcb: float,
    excess_prismatic: float,
    run_shortening: float,
) -> float:
    """What the excess fullness adds to Holtrop's estimate of the entrance angle, along its tangent [degrees]."""
    blunting = (
        0.30484 * (waterplane - held_waterplane) / (1.0 - held_waterplane)
        + 0.6367 * excess_prismatic / (1.0 - held_prismatic - 0.0225 * held_lcb)
        + 0.34574 * run_shortening
    )
    return (entrance_angle - 1.0) * log(89.0 / (entrance_angle - 1.0)) * blunting


@formula
def held_entrance(entrance_angle: float, added_entrance: float, prismatic_limit: float) -> tuple[float, float]:
    """The angle [degrees] at which to take c1, and the factor that continues c1 from there [-]."""
    held = select(prismatic_limit < math.inf, at_most(entrance_angle, _BLUNTEST_ENTRANCE), entrance_angle)
    return held, 1.0 + 1.37565 * (entrance_angle + added_entrance - held) / (90.0 - held)


@formula
def eased_prismatic(prismatic: float, excess_prismatic: float) -> float:
    """C_P for the exponent of the wave term, which levels off beyond the limit without a kink.

    Left free, it would multiply the tangent of c1 by a factor that grows exponentially with fullness.
    """
    return prismatic - excess_prismatic * (1.0 - _EASING / math.sqrt(excess_prismatic**2 + _EASING**2))
