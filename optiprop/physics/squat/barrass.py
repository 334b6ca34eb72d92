"""Barrass's squat formulas. Water wider than `open_width` counts as being that wide."""

from optiprop.compiled.elementary import at_most, clamp, power
from optiprop.compiled.jit import formula
from optiprop.physics.water import KNOT


@formula
def blockage(beam: float, draught: float, depth: float, width: float) -> float:
    """The share of the channel's section that the ship takes [-], with a midship coefficient of 0.98."""
    return 0.98 * beam * draught / (width * depth)


@formula
def squat(
    speed: float, beam: float, draught: float, block: float, depth: float, width: float, open_width: float
) -> float:
    """Squat [m] by the blockage form, which vanishes in deep water."""
    share = blockage(beam, draught, depth, at_most(width, open_width))
    return block * power(share, 0.81) * power(speed / KNOT, 2.08) / 20.0


@formula
def squat_2004(
    speed: float, beam: float, draught: float, block: float, depth: float, width: float, open_width: float
) -> float:
    """Squat [m] by the 2004 form, for a blockage of 0.10 to 0.25. It does not vanish in deep water."""
    share = blockage(beam, draught, depth, at_most(width, open_width))
    return clamp(5.74 * power(share, 0.76), 1.0, 2.0) * block * (speed / KNOT) ** 2 / 100.0
