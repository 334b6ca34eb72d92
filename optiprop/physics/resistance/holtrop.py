"""Holtrop-Mennen deep-water resistance: the terms that the 1982 and 1984 versions share.

Holtrop & Mennen, "An approximate power prediction method", Int. Shipbuilding Progress 29 (1982)
166-170. Local names are the paper's symbols. lcb is in per cent of the length, forward of the middle.
"""

import math

from optiprop.compiled.elementary import at_least, at_most, cos, exp, log, power, select
from optiprop.compiled.jit import formula
from optiprop.physics.water import GRAVITY, dynamic_pressure


@formula
def wetted_surface(
    length: float, beam: float, draught: float, block: float, midship: float, waterplane: float, bulb_area: float
) -> float:
    """Wetted surface of the bare hull [m2]."""
    form = 0.453 + 0.4425 * block - 0.2862 * midship - 0.003467 * beam / draught + 0.3696 * waterplane
    surface = length * (2.0 * draught + beam) * math.sqrt(midship) * form + 2.38 * bulb_area / block
    return surface if surface > 0.0 else math.nan


@formula
def run_length(length: float, prismatic: float, lcb: float) -> float:
    """Length of the run L_R [m]."""
    return length * (1.0 - prismatic + 0.06 * prismatic * lcb / (4.0 * prismatic - 1.0))


@formula
def entrance_angle(
    length: float, beam: float, volume: float, prismatic: float, waterplane: float, lcb: float, run_length: float
) -> float:
    """Half angle of entrance i_E [degrees]."""
    exponent = (
        0.80856 * log(length / beam)
        + 0.30484 * log(1.0 - waterplane)
        + 0.6367 * log(1.0 - prismatic - 0.0225 * lcb)
        + 0.34574 * log(run_length / beam)
        + 0.16302 * log(100.0 * volume / length**3)
    )
    return 1.0 + 89.0 * exp(-exp(exponent))


@formula
def bulb_wave_factor(beam: float, draught: float, draught_fore: float, bulb_area: float, bulb_height: float) -> float:
    """c2 [-]: what the bulb leaves of the wave resistance."""
    root = math.sqrt(bulb_area)
    c3 = 0.56 * bulb_area * root / (beam * draught * (0.31 * root + draught_fore - bulb_height))
    return select(bulb_area == 0.0, 1.0, exp(-1.89 * math.sqrt(c3)))


@formula
def wave_scale(
    volume: float, density: float, bulb_wave_factor: float, transom_area: float, midship_area: float
) -> float:
    """c2 c5 Vol rho g [N]: the factor common to every wave formula."""
    c5 = 1.0 - 0.8 * transom_area / midship_area
    return bulb_wave_factor * c5 * volume * density * GRAVITY if c5 > 0.0 else math.nan


@formula
def wave_c1(length: float, beam: float, draught: float, entrance_angle: float, continuation: float) -> float:
    """c1 [-]. As published, `continuation` is 1; see `full_hulls`."""
    breadth = beam / length
    c7 = breadth
    if breadth < 0.11:
        c7 = 0.229577 * power(breadth, 0.33333)
    elif breadth > 0.25:
        c7 = 0.5 - 0.0625 / breadth
    exponent = 3.78613 * log(c7) + 1.07961 * log(draught / beam) - 1.37565 * log(90.0 - entrance_angle)
    return 2223105.0 * exp(exponent) * continuation


@formula
def wave_shape(
    length: float, beam: float, draught: float, volume: float, prismatic: float, length_to_draught_limit: float
) -> tuple[float, float, float]:
    """m1, c15 and lambda [-].

    Limiting L/T inside m1 is our choice: unlimited, the wave resistance of a light or long ship
    grows as it is unloaded. An infinite limit gives the published formula.
    """
    slenderness = length * power(volume, -1.0 / 3.0)
    c16 = 1.73014 - 0.7067 * prismatic
    if prismatic < 0.8:
        c16 = 8.07981 * prismatic - 13.8673 * prismatic**2 + 6.984388 * prismatic**3
    m1 = (
        0.0140407 * at_most(length / draught, length_to_draught_limit)
        - 1.75254 / slenderness
        - 4.79323 * beam / length
        - c16
    )
    c15 = at_most(-1.69385 + at_least(slenderness - 8.0, 0.0) / 2.36, 0.0)
    return m1, c15, 1.446 * prismatic - 0.03 * at_most(length / beam, 12.0)


@formula
def wave_curve(froude: float, decay: float, hump: float, wave_lambda: float) -> float:
    """exp[m Fn^-0.9 + m' cos(lambda/Fn^2)] [-]: the speed dependence of every wave formula."""
    if froude == 0.0:
        return 0.0
    return exp(decay * power(froude, -0.9) + hump * cos(wave_lambda / (froude * froude)))


@formula
def allowance_of_length(length: float, roughness: float) -> float:
    """What of C_A [-] knows no draught. It covers still air and a roughness of 150 micrometres; more adds to it."""
    rough = at_least(0.105 * power(roughness, 1.0 / 3.0) - 0.005579, 0.0) * power(length, -1.0 / 3.0)
    return 0.006 * power(length + 100.0, -0.16) - 0.00205 + rough


@formula
def correlation_allowance(
    length_allowance: float, length: float, draught_fore: float, block: float, bulb_wave_factor: float
) -> float:
    """C_A [-]."""
    c4 = at_most(draught_fore / length, 0.04)
    return length_allowance + 0.003 * math.sqrt(length / 7.5) * block**4 * bulb_wave_factor * (0.04 - c4)


@formula
def skin_resistance(
    flow_speed: float,
    density: float,
    wetted_surface: float,
    friction_coefficient: float,
    form_factor: float,
    correlation_allowance: float,
) -> tuple[float, float, float]:
    """Flat-plate friction R_F, form resistance k1 R_F and the correlation allowance R_A [N]."""
    force = dynamic_pressure(flow_speed, density) * wetted_surface
    friction = force * friction_coefficient
    return friction, friction * (form_factor - 1.0), force * correlation_allowance


@formula
def appendage_resistance(
    flow_speed: float,
    density: float,
    friction_coefficient: float,
    appendage_area: float,
    appendage_factor: float,
    thruster_diameter: float,
    thruster_coefficient: float,
) -> float:
    """R_APP [N], with the opening of a bow-thruster tunnel."""
    tunnel = 2.0 * math.pi * thruster_diameter**2 * thruster_coefficient
    return dynamic_pressure(flow_speed, density) * (friction_coefficient * appendage_factor * appendage_area + tunnel)


@formula
def bulb_resistance(
    flow_speed: float, density: float, draught_fore: float, bulb_area: float, bulb_height: float
) -> float:
    """R_B [N]: the added pressure resistance of a bulb near the surface."""
    root = math.sqrt(bulb_area)
    emergence = (draught_fore - 1.5 * bulb_height) / (0.56 * root)  # 1/P_B, which has no pole
    froude = flow_speed / math.sqrt(GRAVITY * (draught_fore - bulb_height - 0.25 * root) + 0.15 * flow_speed**2)
    force = 0.11 * exp(-3.0 * emergence**2) * froude**3 * bulb_area * root * density * GRAVITY / (1.0 + froude**2)
    return select(bulb_area == 0.0, 0.0, force)


@formula
def transom_resistance(flow_speed: float, density: float, beam: float, waterplane: float, transom_area: float) -> float:
    """R_TR [N]."""
    froude = flow_speed * math.sqrt(beam * (1.0 + waterplane) / (2.0 * GRAVITY * transom_area))
    force = dynamic_pressure(flow_speed, density) * transom_area * 0.2 * at_least(1.0 - 0.2 * froude, 0.0)
    return select(transom_area == 0.0, 0.0, force)


@formula
def share_of_froude_range(wave_froude: float, prismatic: float) -> float:
    """The Froude number over the highest that Holtrop's data are usually said to reach at this fullness."""
    return wave_froude / (0.24 if prismatic > 0.75 else 0.30 if prismatic > 0.67 else 0.45)
