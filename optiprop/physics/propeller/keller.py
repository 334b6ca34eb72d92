"""Auf'm Keller's cavitation criterion (1966, Schip en Werf)."""

from optiprop.compiled.jit import formula

SINGLE_SCREW_CONSTANT, TWIN_SCREW_CONSTANT = 0.2, 0.1


@formula
def least_area_ratio(
    blade_thrust: float, diameter: float, blades: float, cavitation_pressure: float, keller_constant: float
) -> float:
    """The least expanded area ratio [-] that carries the thrust."""
    return (1.3 + 0.3 * blades) * blade_thrust / (cavitation_pressure * diameter**2) + keller_constant
