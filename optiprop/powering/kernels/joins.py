"""The sums and definitions that join published formulas into one operating point or leg."""

import math

from optiprop.compiled.elementary import at_least, at_most, exp, log
from optiprop.compiled.jit import formula
from optiprop.compiled.lanes import Table
from optiprop.physics.water import GRAVITY


@formula
def end_draughts(draught: float, trim: float) -> tuple[float, float]:
    return draught - 0.5 * trim, draught + 0.5 * trim


@formula
def payload(volume: float, density: float, lightship: float) -> float:
    """Payload [kg]."""
    return volume * density - lightship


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
def follow_curve(speed: float, resistance_curve: Table) -> tuple[float, float, float]:
    """The nearest speed on a measured curve, the resistance there, and how far off that speed is.

    The table holds the number of points, the speeds and the resistances. Between points the curve
    is a power of the speed.
    """
    points = int(resistance_curve[0])
    nearest = at_most(at_least(speed, resistance_curve[1]), resistance_curve[points])
    k = 1
    while k < points - 1 and resistance_curve[k + 1] < nearest:
        k += 1
    share = log(nearest / resistance_curve[k]) / log(resistance_curve[k + 1] / resistance_curve[k])
    before, after = resistance_curve[points + k], resistance_curve[points + k + 1]
    return nearest, before * exp(share * log(after / before)), abs(nearest / speed - 1.0)


@formula
def share_of_froude_range(wave_froude: float, prismatic: float) -> float:
    """The Froude number over the highest that Holtrop's data are usually said to reach at this fullness."""
    return wave_froude / (0.24 if prismatic > 0.75 else 0.30 if prismatic > 0.67 else 0.45)


@formula
def outside_range(value: float, low: float, high: float) -> float:
    return at_least(low - value, value - high)


@formula
def limit_in_channel(schijf_speed: float, width: float) -> float:
    """A leg in open water has no limit speed, even on a route with a canal."""
    return schijf_speed if width < math.inf else math.inf


@formula
def squat_in_channel(open_squat: float, channel_squat: float, width: float) -> float:
    return at_least(open_squat, channel_squat) if width < math.inf else open_squat


@formula
def clearance(depth: float, draught: float, squat: float) -> float:
    return depth - draught - squat


@formula
def drive_efficiency(shaft_efficiency: float, gearbox_efficiency: float, conversion_efficiency: float) -> float:
    return shaft_efficiency * gearbox_efficiency * conversion_efficiency


@formula
def allowed_speed(stated_speed: float, speed_limit: float, current: float, min_speed: float) -> float:
    """The stated speed through the water [m/s], or less where the limit over the ground asks for it."""
    return at_most(stated_speed, at_least(speed_limit + current, min_speed))


@formula
def subcritical_speed(speed: float, length: float, depth: float, depth_froude: float) -> float:
    """The speed [m/s], held below a depth Froude number and below a length Froude number of 1."""
    return at_most(speed, math.sqrt(GRAVITY * at_most(depth * depth_froude**2, length)))


@formula
def leg_time(ground_speed: float, leg_length: float, wait: float) -> tuple[float, float]:
    """Time under way and in all [s]. A ship that makes no headway has none, never a negative one."""
    sailing = leg_length / ground_speed if ground_speed > 0.0 else math.nan
    return sailing, sailing + wait


@formula
def leg_use(
    sailing_time: float,
    wait: float,
    brake_power: float,
    hotel_load: float,
    fuel_rate: float,
    specific_consumption: float,
) -> tuple[float, float]:
    """Energy [J] and fuel [kg] of a leg. Only the hotel load runs while waiting."""
    waiting = hotel_load * wait
    energy = (brake_power + hotel_load) * sailing_time + waiting
    fuel = fuel_rate * sailing_time + specific_consumption * waiting
    return energy, fuel


@formula
def cost(fuel: float, time: float, fuel_price: float, time_price: float) -> float:
    return fuel * fuel_price + time * time_price


@formula
def transport(payload: float, carries_cargo: float, leg_length: float) -> tuple[float, float]:
    """Cargo [kg] and transport work [kg m] of a leg."""
    cargo = at_least(payload, 0.0) * carries_cargo
    return cargo, cargo * leg_length
