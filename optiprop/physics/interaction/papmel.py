"""Papmel's wake fraction and thrust deduction, as the FreeShip Plus program gives them.

They know no depth, nozzle or tunnel, and their fitted range is not known.
"""

import math

from optiprop.compiled.elementary import at_least, clamp, power
from optiprop.compiled.jit import formula
from optiprop.physics.water import froude_number

# Ours: w reaches 1 for a very small propeller, and turns negative on a fast hull.
_WAKES = (0.0, 0.7)


@formula
def _wake(
    screws: float, fullness: float, length: float, volume: float, block: float, diameter: float, speed: float
) -> float:
    hull = 0.16 / screws * fullness * math.sqrt(power(volume, 1.0 / 3.0) / diameter)
    return 0.11 + hull - 0.3 * block * at_least(froude_number(speed, length) - 0.2, 0.0)


@formula
def single_screw(
    length: float, volume: float, block: float, diameter: float, speed: float
) -> tuple[float, float, float]:
    """w and t, and how far w was moved to keep it in range [-]."""
    found = _wake(1.0, block, length, volume, block, diameter, speed)
    wake = clamp(found, _WAKES[0], _WAKES[1])
    return wake, 0.6 * wake * (1.0 + 0.67 * wake), abs(wake - found)


@formula
def twin_screw(length: float, volume: float, block: float, diameter: float, speed: float) -> tuple[float, float, float]:
    """The same for screws beside the centreline, however many."""
    found = _wake(2.0, block * block, length, volume, block, diameter, speed)
    wake = clamp(found, _WAKES[0], _WAKES[1])
    return wake, 0.8 * wake * (1.0 + 0.25 * wake), abs(wake - found)
