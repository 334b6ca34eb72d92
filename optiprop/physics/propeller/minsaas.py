"""Loss of thrust of an open propeller near the surface: Minsaas, Faltinsen & Persson (1983), PRADS.

It rests on one third-hand copy. It knows no loading, so it misses the collapse when a propeller draws air.
"""

from optiprop.compiled.elementary import at_least, power
from optiprop.compiled.jit import formula

# K_Q falls with this power of the share of K_T that is left. The source gives 0.8 to 0.85.
_TORQUE_EXPONENT = 0.8


@formula
def shares_left(draught: float, shaft_height: float, diameter: float) -> tuple[float, float]:
    """The factors on K_T and K_Q [-]. They are 1 from a shaft 1.3 radii deep, and held from one at the surface."""
    immersion = at_least(2.0 * (draught - shaft_height) / diameter, 0.0)
    thrust = 1.0 - 0.675 * power(at_least(1.0 - 0.769 * immersion, 0.0), 1.258)
    return thrust, power(thrust, _TORQUE_EXPONENT)
