"""Schijf's one-dimensional flow past a ship in a rectangular channel (PIANC congress, 1949)."""

import math

from optiprop.compiled.elementary import at_least, at_most, power
from optiprop.compiled.jit import formula
from optiprop.physics.water import GRAVITY, froude_number


@formula
def open_width(beam: float, block: float) -> float:
    """The width [m] beyond which water counts as open, after Barrass (2004)."""
    return 7.04 * beam * power(block, -0.85)


@formula
def _third_of_angle(sine: float) -> float:
    """sin(asin(sine)/3), by Newton's method because library calls would not vectorise.

    Its distance e below 1/2 solves 6 e^2 - 4 e^3 = 1 - sine. The first guess is exact at both ends.
    """
    root = math.sqrt(1.0 - sine)
    e = root / math.sqrt(6.0 - 2.0 * root)
    for _ in range(3):
        e -= (e * e * (6.0 - 4.0 * e) - (1.0 - sine)) / (12.0 * e * (1.0 - e) + 1e-300)
    return 0.5 - e


@formula
def limit_speed(midship_area: float, depth: float, width: float) -> float:
    """The speed [m/s] that a displacement ship cannot pass under its own power."""
    blockage = at_most(midship_area / (width * depth), 1.0)
    third = 2.0 * at_least(_third_of_angle(1.0 - blockage), 0.0)
    return third * math.sqrt(third * GRAVITY * depth)


@formula
def return_flow(speed: float, midship_area: float, depth: float, width: float) -> tuple[float, float]:
    """Return current [m/s] and drawdown [m]. NaN above the limit speed, where there is no steady flow."""
    # Continuity and Bernoulli give a cubic in x = 1 + U/V, whose middle root is the subcritical one.
    squared = froude_number(speed, depth) ** 2
    passage = 1.0 - midship_area / (width * depth) + 0.5 * squared
    sine = 1.5 / passage * math.sqrt(1.5 * squared / passage)
    # Rounding must not carry the limit speed itself past the limit.
    sine = at_most(sine, 1.0) if sine < 1.0 + 1e-9 else math.nan
    x = 3.0 / ((3.0 - 4.0 * _third_of_angle(sine) ** 2) * passage)
    return speed * (x - 1.0), speed**2 * (x * x - 1.0) / (2.0 * GRAVITY)


@formula
def speed_past_hull(
    speed: float, limit_speed: float, midship_area: float, depth: float, width: float, open_width: float
) -> float:
    """The speed [m/s] at which to take the resistance in a narrow channel. Ours, and unchecked by measurement.

    Only the return current beyond that of open water is added, since the depth corrections hold the
    rest. Above the limit speed, its share of the speed stays as it is there.
    """
    held = at_most(speed, limit_speed)
    if width >= open_width or held == 0.0:
        return speed
    banks = return_flow(held, midship_area, depth, width)[0] - return_flow(held, midship_area, depth, open_width)[0]
    return speed * (1.0 + banks / held)


@formula
def limit_in_channel(schijf_speed: float, width: float) -> float:
    """A leg in open water has no limit speed, even on a route with a canal."""
    return schijf_speed if width < math.inf else math.inf
