"""Scale corrections of the 1978 ITTC performance prediction method (procedure 7.5-02-03-01.4).

The propeller's is as Holtrop & Mennen (1982) give it for the B-series. The procedure's own text was
not at hand: the wake formula and the roughness allowance follow public implementations of it.
"""

import math

from optiprop.compiled.elementary import at_most, log10, power
from optiprop.compiled.jit import formula

_BLADE_ROUGHNESS = 3e-5
# What a rudder behind the propeller adds to the part of the wake that does not scale.
RUDDER_WAKE = 0.04


@formula
def blade_section(diameter: float, area_ratio: float, blades: float) -> tuple[float, float]:
    """Chord at 0.75 R [m], and the drag coefficient of the model's section less the ship's [-]."""
    chord = 2.073 * area_ratio * diameter / blades
    thickness = (0.0185 - 0.00125 * blades) * diameter / chord
    smoothness = 1.89 + 1.62 * log10(chord / _BLADE_ROUGHNESS)
    return chord, (2.0 + 4.0 * thickness) * (0.003605 - 1.0 / (smoothness**2 * math.sqrt(smoothness)))


@formula
def full_scale_curves(
    model_kt0: float,
    model_kq0: float,
    pitch_ratio: float,
    diameter: float,
    blades: float,
    chord: float,
    drag_difference: float,
) -> tuple[float, float]:
    """The constant terms of K_T and K_Q [-] at full scale; the correction does not depend on J."""
    drag = drag_difference * chord * blades / diameter
    return model_kt0 + 0.3 * drag * pitch_ratio, model_kq0 - 0.25 * drag


@formula
def roughness_allowance(length: float, roughness: float) -> float:
    """The original 1978 allowance dC_F [-], which stands for roughness and correlation together."""
    return (105.0 * power(roughness / length, 1.0 / 3.0) - 0.64) * 1e-3


@formula
def full_scale_wake(model_wake: float, thrust_deduction: float, rudder_wake: float, viscous_ratio: float) -> float:
    """The ship's wake fraction [-], no higher than the model's.

    `viscous_ratio` is [(1+k) C_FS + dC_F]/[(1+k) C_FM].
    """
    potential = thrust_deduction + rudder_wake
    return at_most(potential + (model_wake - potential) * viscous_ratio, model_wake)
