"""Engine, gearbox and fuel."""

import math

from optiprop.compiled.elementary import at_least, at_most, clamp, power, select
from optiprop.compiled.jit import formula

# [kg/m3], from MARIN (2019).
GAS_OIL_DENSITY = 852.0


@formula
def part_load_factor(load: float) -> float:
    """Specific consumption at a share of rated power, over its nominal value [-].

    Jalkanen et al. (2012) and the Fourth IMO GHG Study (2020); within 0.01 of TNO's (2019) table for
    inland ships. Held above full load.
    """
    share = at_most(load, 1.0)
    return 0.455 * share**2 - 0.710 * share + 1.280


# The least share of rated speed in the map behind `speed_and_load_factor`.
LEAST_MAPPED_SPEED = 0.57


@formula
def speed_and_load_factor(load: float, speed_share: float) -> float:
    """Specific consumption over its rated value [-], at shares of rated power and rated speed.

    Fitted to the map of a 330 kW Detroit Diesel Series 60 truck engine (Merrion 1994, SAE SP-1011, by way
    of NREL's ADVISOR), to 1.6 % rms. Ours: below the map's end the speed levels off within 0.1, or ever
    lower would be better.
    """
    below = clamp(LEAST_MAPPED_SPEED - speed_share, 0.0, 0.2)
    speed = at_least(speed_share, LEAST_MAPPED_SPEED) - below * (1.0 - 2.5 * below)
    return 1.0 - 0.078 + 0.078 * speed**2 / load


# Ours, and illustrative: the share of rated speed at which a diesel idles.
IDLE_SHARE = 0.35
# A load so small that the engine burns only what turns it.
NO_LOAD = 1e-9


@formula
def idling_power(installed_power: float, idle_share: float, idle_factor: float) -> float:
    """The power [W] that would burn as much at the nominal point as the engines do in neutral; 0 without idling.

    `idle_factor` is the factor on the specific consumption at idle speed and `NO_LOAD`.
    """
    return select(idle_share > 0.0, installed_power * NO_LOAD * idle_factor, 0.0)


@formula
def no_less_than_idling(factor: float, brake_power: float, idling_power: float) -> float:
    """The factor on the specific consumption [-], raised where the engines would burn less than in neutral."""
    return at_least(factor, idling_power / brake_power)


@formula
def engine_speed(revolutions: float, gear_ratio: float, idle_revolutions: float) -> tuple[float, float]:
    """The engine's speed in gear, and as it really turns [1/s]: below idle, the clutch takes up the difference."""
    geared = revolutions * gear_ratio
    return geared, select(geared < idle_revolutions, idle_revolutions, geared)


@formula
def idle_margin(geared_revolutions: float, idle_revolutions: float, rated_revolutions: float) -> float:
    """How far the engine turns above idle in gear, as a share of rated speed [-]."""
    return (geared_revolutions - idle_revolutions) / rated_revolutions


@formula
def full_power(engine_power: float, count: float, shared_hotel_load: float, drive_efficiency: float) -> float:
    """What reaches the propellers at rated power [W]."""
    return (engine_power * count - shared_hotel_load) * drive_efficiency


@formula
def speed_at_rated_power(match_revolutions: float, gear_ratio: float, rated_revolutions: float) -> float:
    """The share of rated speed [-] at which the propeller would absorb rated power: 1 plus the light running."""
    return match_revolutions * gear_ratio / rated_revolutions


@formula
def usable_share(matched_speed: float, torque_limit: float) -> float:
    """The share of rated power [-] within the envelope, along the propeller law through the design point."""
    torque = torque_limit * matched_speed
    return at_most(at_most(1.0 / matched_speed**3, torque * math.sqrt(torque)), 1.0)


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
def flow_rate(
    brake_power: float,
    hotel_load: float,
    shared_hotel_load: float,
    per_work: float,
    load_factor: float,
    hotel_per_work: float,
) -> float:
    """Fuel or exhaust [kg/s]. A hotel load that the main engines do not carry runs on a set at the nominal point."""
    return per_work * (brake_power + shared_hotel_load) * load_factor + hotel_per_work * (
        hotel_load - shared_hotel_load
    )


@formula
def _power_at_rest(kq0: float, diameter: float, density: float, power_factor: float) -> float:
    """The delivered power over n^3 of all propellers at rest [W s3]."""
    return power_factor * 2.0 * math.pi * density * diameter**5 * kq0


@formula
def bollard_demand(
    kq0: float,
    diameter: float,
    density: float,
    power_factor: float,
    engine_draw: float,
    count: float,
    drive_efficiency: float,
    rated_revolutions: float,
    gear_ratio: float,
) -> float:
    """The share of rated power [-] that the propellers would take at rest and at rated engine speed."""
    absorbed = _power_at_rest(kq0, diameter, density, power_factor) * (rated_revolutions / gear_ratio) ** 3
    return absorbed / (engine_draw * count * drive_efficiency)


@formula
def demand_at_rated_speed(matched_speed: float) -> float:
    """The share of rated power [-] that the propellers take there at the design point, by the propeller law."""
    return 1.0 / matched_speed**3


@formula
def bollard_pull(
    kt0: float,
    kq0: float,
    diameter: float,
    count: float,
    density: float,
    thrust_share: float,
    power_factor: float,
    full_power: float,
    drive_efficiency: float,
    engine_power: float,
    rated_revolutions: float,
    gear_ratio: float,
    torque_limit: float,
) -> tuple[float, float, float]:
    """Thrust of all propellers at rest [N], their revolutions [1/s] and power [W], at the envelope's first limit.

    No thrust deduction is taken off. Infinite rated revolutions leave power as the only limit.
    """
    absorbed = _power_at_rest(kq0, diameter, density, power_factor)
    revolutions = power(full_power / absorbed, 1.0 / 3.0)
    if rated_revolutions < math.inf:
        top = rated_revolutions / gear_ratio
        torque = torque_limit * engine_power * count * drive_efficiency / top
        revolutions = at_most(at_most(revolutions, top), math.sqrt(torque / absorbed))
    pull: float = count * thrust_share * kt0 * density * revolutions**2 * diameter**4
    return pull, revolutions, absorbed * revolutions**3
