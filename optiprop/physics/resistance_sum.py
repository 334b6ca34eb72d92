"""The sum of the terms of resistance."""

import math

from optiprop.compiled.elementary import at_least
from optiprop.compiled.jit import formula
from optiprop.physics.water import GRAVITY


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


@formula
def slope_resistance(slope: float, volume: float, density: float) -> float:
    """The part of the ship's weight that acts along a sloping surface [N]; negative downhill."""
    return slope * volume * density * GRAVITY


@formula
def in_service(
    hull_resistance: float, service_margin: float, slope_resistance: float, tow_force: float
) -> tuple[float, float, float]:
    """The margin, the total and what the propellers must overcome [N]. They give no thrust astern."""
    margin = service_margin * hull_resistance
    total = hull_resistance + margin + slope_resistance + tow_force
    return margin, total, at_least(total, 0.0)
