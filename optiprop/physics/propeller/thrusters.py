"""Azimuth thrusters and controllable pitch. Each figure rests on one second-hand copy, but for the pull astern."""

import math

from optiprop.compiled.jit import formula

# Veth's greatest loading, open and in a nozzle. Reading it as power per disc area [W/m2] is ours.
OPEN_LOADING, DUCTED_LOADING = 400e3, 500e3
# Pull astern of rudder propellers [N/W], by the Rhine stopping rule.
OPEN_PULL, DUCTED_PULL = 0.113, 0.157
# Pull astern with controllable pitch over that with fixed pitch, from DNV-ST-0111.
OPEN_REVERSED, DUCTED_REVERSED = 0.65 / 0.9, 0.5 / 0.7


@formula
def disc_loading(power: float, diameter: float, count: float) -> float:
    """Of all propellers [W/m2]."""
    return power / (0.25 * math.pi * diameter**2 * count)


@formula
def with_thrusters(machinery_weight: float, diameter: float, count: float) -> float:
    """[kg]. A thruster weighs about 1.5 D^3 tonnes."""
    return machinery_weight + count * 1500.0 * diameter**3


@formula
def turned_torque(torque: float, pitch_control_loss: float) -> float:
    """A term of K_Q [-] of a propeller with controllable pitch, whose hub costs a share of its efficiency."""
    return torque / (1.0 - pitch_control_loss)
