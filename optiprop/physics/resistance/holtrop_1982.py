"""What belongs to the 1982 version of Holtrop-Mennen alone. See `holtrop` for the source."""

import math

from optiprop.compiled.elementary import at_least, exp, log, power
from optiprop.compiled.jit import formula
from optiprop.physics.interaction.holtrop_propulsion import stern_coefficients
from optiprop.physics.resistance.holtrop import wave_curve


@formula
def form_factor(
    length: float,
    beam: float,
    draught: float,
    prismatic: float,
    lcb: float,
    run_length: float,
    stern_shape: float,
    excess_prismatic: float,
    run_shortening: float,
) -> float:
    """1 + k1 [-]. It has a pole at a prismatic coefficient of 0.95. The last two are as in 1984."""
    depth = draught / length
    c12 = power(depth, 0.2228446) if depth > 0.05 else 48.20 * power(at_least(depth - 0.02, 0.0), 2.078) + 0.479948
    shape = exp(
        0.92497 * log(beam / run_length)
        - 0.521448 * log(0.95 - prismatic)
        + 0.6906 * log(1.0 - prismatic + 0.0225 * lcb)
    )
    slope = 0.521448 / (0.95 - prismatic) - 0.6906 / (1.0 - prismatic + 0.0225 * lcb)
    return (1.0 + 0.003 * stern_shape) * (
        0.93 + c12 * shape * (1.0 + 0.92497 * run_shortening + slope * excess_prismatic)
    )


@formula
def wave_resistance(
    wave_froude: float,
    prismatic: float,
    wave_scale: float,
    wave_c1: float,
    wave_m1: float,
    wave_c15: float,
    wave_lambda: float,
) -> float:
    """R_W [N]. Holtrop later found it often wrong above Fn 0.5."""
    m2 = wave_c15 * prismatic**2 * exp(-0.1 / wave_froude**2)
    return wave_scale * wave_c1 * wave_curve(wave_froude, wave_m1, m2, wave_lambda)


@formula
def single_screw(
    length: float,
    beam: float,
    draught: float,
    draught_aft: float,
    block: float,
    prismatic: float,
    lcb: float,
    stern_shape: float,
    wetted_surface: float,
    diameter: float,
    viscous_coefficient: float,
) -> tuple[float, float]:
    """Wake fraction and thrust deduction [-] with one screw at a conventional stern."""
    c9, c11, fineness = stern_coefficients(length, beam, draught_aft, wetted_surface, diameter, prismatic, lcb)
    wake = (
        c9 * viscous_coefficient * length / draught_aft * (0.0661875 + 1.21756 * c11 * viscous_coefficient / fineness)
        + 0.24558 * math.sqrt(beam / (length * fineness))
        - 0.09726 / (0.95 - prismatic)
        + 0.11434 / (0.95 - block)
        + (0.75 * viscous_coefficient + 0.002) * stern_shape
    )
    c10 = beam / length if length / beam > 5.2 else 0.25 - 0.003328402 / (beam / length - 0.134615385)
    deduction = (
        0.001979 * length / (beam * fineness)
        + 1.0585 * c10
        - 0.00524
        - 0.1418 * diameter**2 / (beam * draught)
        + 0.0015 * stern_shape
    )
    return wake, deduction
