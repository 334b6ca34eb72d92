"""A propeller's operating point on its open-water curves, which are quartics in the advance ratio J.

The solvers take a fixed number of steps without branching, so that they vectorise. They check the
residual afterwards and return NaN where they have not converged.
"""

import math

from optiprop.compiled.elementary import at_least, at_most, power, select
from optiprop.compiled.intrinsics import polynomial
from optiprop.compiled.jit import formula

_Quartic = tuple[float, float, float, float, float]
# The coefficients of K_T and then of K_Q, in rising powers of J.
Curves = tuple[float, float, float, float, float, float, float, float, float, float]
_TOLERANCE = 1e-10


@formula
def _halley_step(curve: _Quartic, x: float) -> float:
    c0, c1, c2, c3, c4 = curve
    # Horner's rule three times over, each on the partial sums of the last.
    a3 = c4 * x + c3
    a2 = a3 * x + c2
    a1 = a2 * x + c1
    b3 = c4 * x + a3
    b2 = b3 * x + a2
    value, slope, half_bend = a1 * x + c0, b2 * x + a1, (c4 * x + b3) * x + b2
    return x - value * slope / (slope * slope - value * half_bend)


@formula
def zero_thrust_advance(pitch_ratio: float, kt0: float, kt1: float, kt2: float, kt3: float, kt4: float) -> float:
    """The first zero of a series propeller's K_T [-], which lies near its pitch ratio."""
    curve = (kt0, kt1, kt2, kt3, kt4)
    advance = _halley_step(curve, _halley_step(curve, _halley_step(curve, _halley_step(curve, pitch_ratio))))
    found = abs(polynomial(curve, advance)) < _TOLERANCE and 0.0 < advance < 2.0 * pitch_ratio
    return advance if found else math.nan


@formula
def parabola(greatest_advance: float, kt1: float, kt2: float, kt3: float, kt4: float) -> tuple[float, float]:
    """Slope and bend of the parabola that meets K_T at J = 0, at the greatest J and half way."""
    half = 0.5 * greatest_advance
    chord_to_half, chord_to_end = (
        polynomial((kt1, kt2, kt3, kt4), half),
        polynomial((kt1, kt2, kt3, kt4), greatest_advance),
    )
    return 2.0 * chord_to_half - chord_to_end, (chord_to_end - chord_to_half) / half


@formula
def inflow(
    speed: float,
    propelled_resistance: float,
    wake_fraction: float,
    thrust_deduction: float,
    count: float,
    diameter: float,
    density: float,
    idle_load: float,
    thrust_share: float,
) -> tuple[float, float, float]:
    """Thrust of one propeller [N], its speed of advance [m/s] and its load K_T/J^2 [-]."""
    thrust = propelled_resistance / ((1.0 - thrust_deduction) * count)
    advance_speed = speed * (1.0 - wake_fraction)
    load = thrust / (thrust_share * density * (diameter * advance_speed) ** 2)
    load = select(thrust == 0.0, idle_load, load)
    return thrust, advance_speed, load if thrust >= 0.0 and advance_speed > 0.0 else math.nan


@formula
def least_load(greatest_advance: float, kt0: float, kt1: float, kt2: float, kt3: float, kt4: float) -> float:
    """K_T/J^2 [-] at the light end of a measured curve, which may stop short of zero thrust."""
    return at_least(polynomial((kt0, kt1, kt2, kt3, kt4), greatest_advance), 0.0) / greatest_advance**2


@formula
def advance_ratio(
    load: float, kt0: float, kt1: float, kt2: float, kt3: float, kt4: float, parabola_slope: float, parabola_bend: float
) -> float:
    """The J [-] below the first zero of K_T at which K_T = load J^2."""
    guess = 2.0 * kt0 / (math.sqrt(parabola_slope**2 + 4.0 * kt0 * (load - parabola_bend)) - parabola_slope)
    balance = (kt0, kt1, kt2 - load, kt3, kt4)
    advance = _halley_step(balance, _halley_step(balance, guess))
    found = abs(polynomial(balance, advance)) < _TOLERANCE and 0.0 < advance < 1.5 * guess
    return advance if found else math.nan


@formula
def coefficient(advance_ratio: float, c0: float, c1: float, c2: float, c3: float, c4: float) -> float:
    """K_T or K_Q [-] at an advance ratio."""
    value: float = polynomial((c0, c1, c2, c3, c4), advance_ratio)
    return value


@formula
def efficiency(advance_ratio: float, thrust_coefficient: float, torque_coefficient: float) -> float:
    """Open-water efficiency [-]."""
    return advance_ratio * thrust_coefficient / (2.0 * math.pi * torque_coefficient)


@formula
def stern_factors(
    count: float, thrust_share: float, torque_share: float, tunnel_loss: float, torque_factor: float
) -> tuple[float, float]:
    """The ship's power over that of one propeller in open water at the same J and rpm, and the efficiency left [-]."""
    torque = torque_share * (1.0 + tunnel_loss) * torque_factor
    return count * torque, thrust_share / torque


@formula
def shaft(
    advance_ratio: float,
    advance_speed: float,
    torque_coefficient: float,
    rotative_efficiency: float,
    diameter: float,
    power_factor: float,
    density: float,
) -> tuple[float, float, float]:
    """Revolutions [1/s], tip speed [m/s] and the power delivered to all propellers [W]."""
    reciprocal = 1.0 / (advance_ratio * diameter * rotative_efficiency)  # one division serves all three
    revolutions = advance_speed * rotative_efficiency * reciprocal
    sweep = revolutions * diameter
    delivered = (
        power_factor
        * 2.0
        * math.pi
        * density
        * (sweep * diameter) ** 3
        * torque_coefficient
        * advance_ratio
        * reciprocal
    )
    return revolutions, math.pi * sweep, delivered if delivered > 0.0 else math.nan


@formula
def power_load(
    full_power: float,
    advance_speed: float,
    rotative_efficiency: float,
    diameter: float,
    power_factor: float,
    density: float,
) -> float:
    """K_Q/J^3 [-] of propellers that absorb a delivered power [W]."""
    return full_power * rotative_efficiency / (power_factor * 2.0 * math.pi * density * diameter**2 * advance_speed**3)


@formula
def absorbing_advance(
    power_load: float, greatest_advance: float, kq0: float, kq1: float, kq2: float, kq3: float, kq4: float
) -> float:
    """The J [-] at which K_Q = power_load J^3."""
    guess = at_most(power(kq0 / power_load, 1.0 / 3.0), greatest_advance)
    balance = (kq0, kq1, kq2, kq3 - power_load, kq4)
    advance = _halley_step(balance, _halley_step(balance, _halley_step(balance, guess)))
    found = abs(polynomial(balance, advance)) < _TOLERANCE and 0.0 < advance < 1.5 * guess
    return advance if found else math.nan


@formula
def net_thrust(
    thrust_coefficient: float,
    advance_ratio: float,
    advance_speed: float,
    diameter: float,
    density: float,
    count: float,
    thrust_share: float,
    thrust_deduction: float,
) -> float:
    """The resistance [N] that all propellers overcome at this K_T and J."""
    thrust = thrust_share * thrust_coefficient * density * (advance_speed * diameter / advance_ratio) ** 2
    return count * thrust * (1.0 - thrust_deduction)
