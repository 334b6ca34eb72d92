"""A passage along one leg: the speed allowed there, and its time, fuel, cost and transport work."""

import math

from optiprop.compiled.elementary import at_least, at_most
from optiprop.compiled.jit import formula
from optiprop.physics.water import GRAVITY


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
def leg_use(sailing_time: float, wait: float, rate: float, idle_rate: float) -> float:
    """The energy, fuel or exhaust of a leg, from its rates under way and while waiting."""
    return rate * sailing_time + idle_rate * wait


@formula
def charging(
    energy: float, sailing_and_waiting: float, is_recharged: float, charging_power: float
) -> tuple[float, float]:
    """The time [s] to charge what a leg takes, if that is done during the voyage, and the leg's time with it."""
    at_charger = is_recharged * energy / charging_power
    return at_charger, sailing_and_waiting + at_charger


@formula
def progress_speed(ground_speed: float, supplied_power: float, is_recharged: float, charging_power: float) -> float:
    """The distance over the time [m/s] that it takes to sail it and to charge for it."""
    return ground_speed / (1.0 + is_recharged * supplied_power / charging_power)


@formula
def cost(fuel: float, time: float, fuel_price: float, time_price: float) -> float:
    return fuel * fuel_price + time * time_price


@formula
def transport(payload: float, carries_cargo: float, leg_length: float) -> tuple[float, float]:
    """Cargo [kg] and transport work [kg m] of a leg."""
    cargo = at_least(payload, 0.0) * carries_cargo
    return cargo, cargo * leg_length
