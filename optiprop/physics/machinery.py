"""Engine, gearbox and fuel."""

import math

from optiprop.compiled.elementary import at_most
from optiprop.compiled.jit import formula


@formula
def part_load_factor(load: float) -> float:
    """Specific consumption at a share of rated power, over its nominal value [-].

    Jalkanen et al. (2012) and the Fourth IMO GHG Study (2020); within 0.01 of TNO's (2019) table for
    inland ships. Held above full load.
    """
    share = at_most(load, 1.0)
    return 0.455 * share**2 - 0.710 * share + 1.280


@formula
def engine_load(brake_power: float, shared_hotel_load: float, engine_power: float, count: float) -> float:
    """The share of their rated power that the main engines give [-]."""
    return (brake_power + shared_hotel_load) / (engine_power * count)


@formula
def engine_torque(
    brake_power: float, engine_power: float, count: float, engine_revolutions: float, rated_revolutions: float
) -> float:
    """The share of their rated torque that the main engines give [-]."""
    return brake_power * rated_revolutions / (engine_power * count * engine_revolutions)


@formula
def fuel_rate(
    brake_power: float,
    hotel_load: float,
    shared_hotel_load: float,
    specific_consumption: float,
    part_load_factor: float,
) -> float:
    """Fuel [kg/s]. A hotel load that the main engines do not carry runs on a set at nominal consumption."""
    return specific_consumption * (
        (brake_power + shared_hotel_load) * part_load_factor + hotel_load - shared_hotel_load
    )


@formula
def bollard_pull(
    kt0: float,
    kq0: float,
    diameter: float,
    count: float,
    density: float,
    drive_efficiency: float,
    engine_power: float,
    shared_hotel_load: float,
    rated_revolutions: float,
    gear_ratio: float,
    torque_limit: float,
) -> float:
    """Thrust of all propellers at rest [N], at the first limit of power, torque or revolutions.

    No thrust deduction is taken off. Infinite rated revolutions leave power as the only limit.
    """
    absorbed = 2.0 * math.pi * density * diameter**5 * kq0 / drive_efficiency  # brake power over n^3
    revolutions = ((engine_power - shared_hotel_load / count) / absorbed) ** (1.0 / 3.0)
    if rated_revolutions < math.inf:
        top = rated_revolutions / gear_ratio
        revolutions = at_most(at_most(revolutions, top), math.sqrt(torque_limit * engine_power / (top * absorbed)))
    pull: float = count * kt0 * density * revolutions**2 * diameter**4
    return pull


@formula
def drive_efficiency(shaft_efficiency: float, gearbox_efficiency: float, conversion_efficiency: float) -> float:
    return shaft_efficiency * gearbox_efficiency * conversion_efficiency
