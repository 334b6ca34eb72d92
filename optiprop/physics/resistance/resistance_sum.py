"""The sum of the terms of resistance, and the forces that a ship in service meets beside its hull's."""

import math

from optiprop.compiled.elementary import at_least, select
from optiprop.compiled.jit import formula
from optiprop.physics.water import GRAVITY

AIR_DENSITY = 1.224  # [kg/m3], as in Blendermann's formula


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
def wind_resistance(speed: float, current: float, wind: float, windage_area: float, wind_coefficient: float) -> float:
    """What a head wind adds to the drag in still air [N]; negative for a following wind.

    Blendermann (1994), as Fossen's MSS gives it, for a wind along the ship. Ours: only the excess over still air
    counts, since Holtrop's correlation allowance covers the rest, and one coefficient serves ahead and astern.
    """
    in_still_air = speed - current
    apparent = in_still_air + wind
    excess = apparent * abs(apparent) - in_still_air * abs(in_still_air)
    return select(wind == 0.0, 0.0, 0.5 * AIR_DENSITY * windage_area * wind_coefficient * excess)


@formula
def in_service(
    hull_resistance: float, service_margin: float, slope_resistance: float, tow_force: float, wind_resistance: float
) -> tuple[float, float, float]:
    """The margin, the total and what the propellers must overcome [N]. They give no thrust astern."""
    margin = service_margin * hull_resistance
    total = hull_resistance + margin + slope_resistance + tow_force + wind_resistance
    return margin, total, at_least(total, 0.0)
