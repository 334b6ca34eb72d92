"""A hull whose form is tabulated against the draught.

A curve is a table of the number of intervals, the greatest draught, and the values at equal steps from a draught of 0.
The values are divided by the length and the beam, so that the same curves serve a stretched hull.
"""

from optiprop.compiled.elementary import at_least, at_most, clamp
from optiprop.compiled.jit import formula
from optiprop.compiled.lanes import Table

INTERVALS = 1024
_BISECTIONS = INTERVALS.bit_length() - 1
# Holtrop's formulas have poles at a waterplane or prismatic coefficient of 1.
_FULLEST = 0.999


@formula
def extended(draught: float, curve: Table) -> float:
    """The curve's value. Above its end it goes on straight, as for vertical sides."""
    position = draught * curve[0] / curve[1]
    # A NaN fails both tests, and so gives a valid index.
    below = int(position if 0.0 < position < curve[0] - 1.0 else curve[0] - 1.0 if position > 0.0 else 0.0)
    value: float = curve[2 + below] + (position - below) * (curve[3 + below] - curve[2 + below])
    return value


@formula
def held(draught: float, curve: Table) -> float:
    """The curve's value. Above its end it keeps the last one."""
    value: float = extended(at_most(draught, curve[1]), curve)
    return value


@formula
def block_and_waterplane(draught: float, volume_curve: Table, waterplane_curve: Table) -> tuple[float, float]:
    """The coefficients [-], from curves of the volume and of the waterplane area over L B."""
    return at_most(extended(draught, volume_curve) / draught, 1.0), at_most(held(draught, waterplane_curve), _FULLEST)


@formula
def midship(draught: float, block: float, midship_curve: Table) -> float:
    """C_M [-], from a curve of the largest section's area over B."""
    return at_least(at_most(extended(draught, midship_curve) / draught, 1.0), block / _FULLEST)


@formula
def wetted_surface(draught: float, length: float, beam: float, waterplane_curve: Table, side_curve: Table) -> float:
    """[m2]. Ours: what exceeds the waterplane area grows with L + B, which is exact for a box."""
    surface: float = held(draught, waterplane_curve) * length * beam + extended(draught, side_curve) * (length + beam)
    return surface


@formula
def transom_area(draught: float, beam: float, transom_curve: Table) -> float:
    """[m2], from a curve of the immersed area over B."""
    return at_least(extended(draught, transom_curve) * beam, 0.0)


@formula
def entrance_angle(draught: float, length: float, beam: float, entrance_curve: Table) -> float:
    """[degrees]. Ours: i_E / (90 - i_E) grows with B / L, nearly as the angle's tangent does."""
    bluntness = held(draught, entrance_curve) * beam / length
    return clamp(90.0 * bluntness / (1.0 + bluntness), 1.0, 89.0)


@formula
def draught_at_mass(mass: float, length: float, beam: float, density: float, volume_curve: Table) -> float:
    """The draught [m] at which the hull displaces a mass [kg]: the exact inverse of `extended`."""
    volume, below, step = mass / (density * length * beam), 0, INTERVALS
    for _ in range(_BISECTIONS):
        step //= 2
        below += step if volume_curve[2 + below + step] <= volume else 0
    share = (volume - volume_curve[2 + below]) / (volume_curve[3 + below] - volume_curve[2 + below])
    draught: float = (below + share) * volume_curve[1] / INTERVALS
    return draught
