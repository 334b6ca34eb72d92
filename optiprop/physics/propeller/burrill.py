"""Burrill's cavitation diagram: Burrill & Emerson (1963), Trans. North East Coast Institution 79.

The lines are fits attributed to Birk (2019), Fundamentals of Ship Hydrodynamics.
"""

import math

from optiprop.compiled.elementary import power
from optiprop.compiled.jit import formula

# tau = a sigma^b + c, by the per cent of the back that cavitates.
LINES = {
    "2.5": (0.611, 0.189, -0.372),
    "5": (0.715, 0.184, -0.437),
    "10": (1.267, 0.126, -0.912),
    "tug": (0.527, 0.155, -0.324),
}
FITTED_RANGE = (0.2, 1.0)


@formula
def thrust_loading_limit(cavitation_number: float, a: float, b: float, c: float) -> float:
    """tau_c [-]. The fits turn negative near sigma 0.07, so below 0.2 we run them straight to zero."""
    lowest = FITTED_RANGE[0]
    if cavitation_number < lowest:
        return (a * power(lowest, b) + c) * cavitation_number / lowest
    return a * power(cavitation_number, b) + c


@formula
def least_area_ratio(
    blade_thrust: float,
    diameter: float,
    pitch_ratio: float,
    advance_speed: float,
    revolutions: float,
    density: float,
    cavitation_pressure: float,
    a: float,
    b: float,
    c: float,
) -> tuple[float, float]:
    """The least expanded area ratio that keeps below a line, and the cavitation number at 0.7 R [-]."""
    pressure = 0.5 * density * (advance_speed**2 + (0.7 * math.pi * revolutions * diameter) ** 2)
    number = cavitation_pressure / pressure
    projected_disc = (1.067 - 0.229 * pitch_ratio) * 0.25 * math.pi * diameter**2
    return blade_thrust / (pressure * thrust_loading_limit(number, a, b, c) * projected_disc), number
