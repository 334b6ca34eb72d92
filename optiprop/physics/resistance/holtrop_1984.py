"""What the 1984 version of Holtrop-Mennen changes.

Holtrop, "A statistical re-analysis of resistance and propulsion data", Int. Shipbuilding Progress 31
(1984) 272-276.
"""

import math

from optiprop.compiled.elementary import at_least, at_most, exp, log, power
from optiprop.compiled.jit import formula
from optiprop.physics.interaction.holtrop_propulsion import stern_coefficients
from optiprop.physics.resistance.holtrop import wave_curve

_SLOW, _FAST = 0.40, 0.55


@formula
def limited_bulb_height(stated_bulb_height: float, draught_fore: float) -> float:
    return at_most(stated_bulb_height, 0.6 * draught_fore)


@formula
def form_factor(
    length: float,
    beam: float,
    draught: float,
    volume: float,
    prismatic: float,
    run_length: float,
    stern_shape: float,
    excess_prismatic: float,
    run_shortening: float,
) -> float:
    """1 + k1 [-]. The last two continue it along its tangent, and are 0 as published; see `full_hulls`."""
    exponent = (
        1.06806 * log(beam / length)
        + 0.46106 * log(draught / length)
        + 0.121563 * log(length / run_length)
        + 0.36486 * log(length**3 / volume)
        - 0.604247 * log(1.0 - prismatic)
    )
    tangent = 0.121563 * run_shortening + 0.604247 * excess_prismatic / (1.0 - prismatic)
    return 0.93 + 0.487118 * (1.0 + 0.011 * stern_shape) * exp(exponent) * (1.0 + tangent)


@formula
def fast_wave_shape(length: float, beam: float, draught: float, volume: float, midship: float) -> tuple[float, float]:
    """c17 and m3 [-] of the wave formula above Fn 0.55."""
    c17 = 6919.3 * exp(-1.3346 * log(midship) + 2.00977 * log(volume / length**3) + 1.40692 * log(length / beam - 2.0))
    return c17, -7.2035 * exp(0.326869 * log(beam / length) + 0.605375 * log(draught / beam))


@formula
def _curve(froude: float, decay: float, wave_c15: float, wave_lambda: float) -> float:
    m4 = 0.4 * wave_c15 * exp(-0.034 * power(froude, -3.29))
    return wave_curve(froude, decay, m4, wave_lambda)


@formula
def wave_bridge(
    wave_c1: float, wave_m1: float, wave_c17: float, wave_m3: float, wave_c15: float, wave_lambda: float
) -> float:
    """The rise from the slow formula at Fn 0.40 to the fast one at 0.55, over `wave_scale` [-]."""
    return wave_c17 * _curve(_FAST, wave_m3, wave_c15, wave_lambda) - wave_c1 * _curve(
        _SLOW, wave_m1, wave_c15, wave_lambda
    )


@formula
def wave_resistance(
    wave_froude: float,
    wave_scale: float,
    wave_c1: float,
    wave_m1: float,
    wave_c17: float,
    wave_m3: float,
    wave_c15: float,
    wave_lambda: float,
    wave_bridge: float,
) -> float:
    """R_W [N]: the slow formula, the fast one, and a straight line between them."""
    fast = wave_froude >= _FAST
    froude = wave_froude if fast else at_most(wave_froude, _SLOW)
    curve = (wave_c17 if fast else wave_c1) * _curve(froude, wave_m3 if fast else wave_m1, wave_c15, wave_lambda)
    share = 0.0 if fast else at_least(wave_froude - _SLOW, 0.0) / (_FAST - _SLOW)
    # A hull too broad for the fast formula still has a slow one.
    return wave_scale * (curve + share * wave_bridge if share > 0.0 else curve)


@formula
def single_screw(
    length: float,
    beam: float,
    draught: float,
    draught_aft: float,
    block: float,
    midship: float,
    prismatic: float,
    lcb: float,
    stern_shape: float,
    wetted_surface: float,
    diameter: float,
    viscous_coefficient: float,
) -> tuple[float, float]:
    """Wake fraction and thrust deduction [-] with one screw at a conventional stern."""
    c9, c11, fineness = stern_coefficients(length, beam, draught_aft, wetted_surface, diameter, prismatic, lcb)
    c19 = 0.18567 / (1.3571 - midship) - 0.71276 + 0.38648 * prismatic
    if prismatic < 0.7:
        c19 = 0.12997 / (0.95 - block) - 0.11056 / (0.95 - prismatic)
    wake = (1.0 + 0.015 * stern_shape) * (
        c9 * viscous_coefficient * length / draught_aft * (0.050776 + 0.93405 * c11 * viscous_coefficient / fineness)
        + 0.27915 * math.sqrt(beam / (length * fineness))
        + c19
    )
    exponent = (
        0.28956 * log(beam / length)
        + 0.2624 * log(math.sqrt(beam * draught) / diameter)
        - 0.01762 * log(at_least(1.0 - prismatic + 0.0225 * lcb, 0.001))  # ours: short of the pole
    )
    return wake, 0.25014 * exp(exponent) + 0.0015 * stern_shape
