"""Römisch's (1989) squat. For h/T 1.19 to 2.25, below the critical speed."""

import math

from optiprop.compiled.elementary import at_least, at_most, power, select
from optiprop.compiled.jit import formula
from optiprop.physics.water import GRAVITY


@formula
def critical_speed(length: float, beam: float, draught: float, depth: float, limit_speed: float) -> float:
    """The lower of Römisch's critical speed in open water and Schijf's limit speed [m/s]."""
    return at_most(0.58 * power(depth * length / (draught * beam), 0.125) * math.sqrt(GRAVITY * depth), limit_speed)


@formula
def squat(
    speed: float, critical_speed: float, length: float, beam: float, draught: float, block: float, depth: float
) -> float:
    """Squat [m] at the bow or the stern, whichever is greater."""
    ratio = speed / critical_speed
    speed_factor = 8.0 * ratio**2 * ((ratio - 0.5) ** 4 + 0.0625)
    sinkage = speed_factor * at_least((10.0 * block * beam / length) ** 2, 1.0) * 0.155 * math.sqrt(depth * draught)
    return select(depth == math.inf, 0.0, sinkage)


@formula
def squat_in_channel(open_squat: float, channel_squat: float, width: float) -> float:
    return at_least(open_squat, channel_squat) if width < math.inf else open_squat
