"""Form coefficients: estimates for missing ones, and the same hull at another draught."""

import math

from optiprop.compiled.elementary import at_least, at_most, power
from optiprop.compiled.jit import formula

# Where the shaft height is not given [m].
TIP_ABOVE_KEEL = 0.05


@formula
def estimate_midship(block: float) -> float:
    """Midship coefficient [-] by the HSVA formula (Jensen)."""
    slack = 1.0 - block
    return 1.0 / (1.0 + slack**3 * math.sqrt(slack))


@formula
def estimate_waterplane(block: float) -> float:
    """Waterplane coefficient [-] after Schneekluth."""
    return (1.0 + 2.0 * block) / 3.0


@formula
def block_and_waterplane(
    draught: float, design_draught: float, design_block: float, design_waterplane: float
) -> tuple[float, float]:
    """The coefficients [-] at any draught.

    The volume follows a power of the draught, chosen so that its slope is the waterplane area.
    """
    growth = power(draught / design_draught, design_waterplane / design_block - 1.0)
    return design_block * growth, design_waterplane * growth


@formula
def walled_midship(draught: float, design_draught: float, design_midship: float) -> float:
    """C_M [-] at any draught: the section keeps its bilges, and gains or loses vertical sides."""
    return 1.0 - (1.0 - design_midship) * design_draught / draught


@formula
def hydrostatics(
    length: float, beam: float, draught: float, block: float, midship: float
) -> tuple[float, float, float]:
    """Displaced volume [m3], prismatic coefficient [-] and midship area [m2]."""
    return block * length * beam * draught, block / midship, midship * beam * draught


@formula
def draught_at_mass(
    mass: float,
    length: float,
    beam: float,
    design_draught: float,
    design_block: float,
    design_waterplane: float,
    density: float,
) -> float:
    """The draught [m] at which the hull of `block_and_waterplane` displaces a mass [kg]."""
    design_mass = density * design_volume(length, beam, design_draught, design_block)
    return design_draught * power(mass / design_mass, design_block / design_waterplane)


@formula
def factor_at_displacement(
    design_displacement: float, density: float, length: float, design_draught: float, other: float
) -> float:
    """The block coefficient given the beam, or the beam given the block coefficient."""
    return design_displacement / (density * length * design_draught * other)


@formula
def end_draughts(draught: float, trim: float) -> tuple[float, float]:
    return draught - 0.5 * trim, draught + 0.5 * trim


@formula
def payload(volume: float, density: float, lightship: float) -> float:
    """Payload [kg]."""
    return volume * density - lightship


@formula
def estimate_appendage_area(wetted_surface: float, further_wing_shafts: float, centre_rudder_area: float) -> float:
    """5 % of the hull's surface [m2], as in OpenTNSim.

    Ours: that is for two shafts, and each further one beside the centreline adds half as much. One on
    the centreline runs inside the skeg, and adds only its rudder.
    """
    return wetted_surface * (0.05 + 0.025 * further_wing_shafts) + centre_rudder_area


@formula
def design_volume(length: float, beam: float, design_draught: float, design_block: float) -> float:
    return design_block * length * beam * design_draught


@formula
def immersion_gained(shaft_height: float, tips_below_keel: float) -> float:
    """What a shaft below the keel adds to the draught that covers its propeller [m].

    Ours: nothing for a shaft on the keel line, and all of the tips' depth once the whole disc hangs below the keel.
    """
    return at_most(at_least(-2.0 * shaft_height, 0.0), tips_below_keel)


@formula
def propeller_reach(shaft_height: float, diameter: float) -> tuple[float, float]:
    """The diameter that reaches as high from the usual shaft height, and the tips' depth below the keel [m]."""
    return at_least(shaft_height + 0.5 * diameter - TIP_ABOVE_KEEL, diameter), at_least(
        0.5 * diameter - shaft_height, 0.0
    )
