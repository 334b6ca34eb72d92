"""The sum of the terms of resistance."""

import math

from optiprop.compiled.jit import formula


@formula
def total_resistance(
    friction_resistance: float,
    form_resistance: float,
    correlation_resistance: float,
    bottom_resistance: float,
    appendage_resistance: float,
    transom_resistance: float,
    bulb_resistance: float,
    wave_resistance: float,
    viscous_factor: float,
    wave_factor: float,
    shallow_water_factor: float,
    depth_ratio: float,
) -> float:
    """The sum of the terms with their calibration factors [N]. A ship aground has none."""
    viscous = friction_resistance + form_resistance + correlation_resistance + shallow_water_factor * bottom_resistance
    total = (
        viscous_factor * viscous
        + wave_factor * wave_resistance
        + appendage_resistance
        + transom_resistance
        + bulb_resistance
    )
    return total if depth_ratio > 1.0 else math.nan
