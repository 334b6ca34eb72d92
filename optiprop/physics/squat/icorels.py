"""Bow squat by Tuck (1966) with the ICORELS (1980) coefficient. For depth Froude numbers up to 0.7."""

import math

from optiprop.compiled.elementary import at_most
from optiprop.compiled.jit import formula


@formula
def tuck_factor(depth_froude: float) -> float:
    """F^2/sqrt(1 - F^2) [-]. We hold F at 0.99 under the root, short of its pole."""
    return depth_froude**2 / math.sqrt(1.0 - at_most(depth_froude, 0.99) ** 2)


@formula
def squat(length: float, volume: float, depth_froude: float) -> float:
    """Squat [m]."""
    return 2.4 * volume / length**2 * tuck_factor(depth_froude)
