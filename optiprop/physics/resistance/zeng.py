"""Friction on a flat bottom near the bed, for h/T of about 1.2 and more.

Zeng, Thill, Hekkenberg & Rotteveel, J. Marine Science and Technology 24 (2019), with the constants
and the flat bottom L B of OpenTNSim 2.2.1.
"""

from optiprop.compiled.elementary import exp, log10, power
from optiprop.compiled.jit import formula
from optiprop.physics.water import dynamic_pressure


@formula
def friction_increase(
    reynolds: float, length: float, beam: float, draught: float, depth: float, wetted_surface: float
) -> float:
    """What the bed adds to the friction coefficient [-]. As published, it has a small step at h/T 4."""
    x = log10(reynolds)
    plate = 0.08169 / (x - 1.717) ** 2 * (1.0 + 0.003998 / (x - 4.393) * power((depth - draught) / length, -1.083))
    katsui = 0.0066577 * power(x - 4.3762, -(0.042612 * x + 0.56725))
    bottom_speed = 0.4277 * exp(power(depth / draught, -0.07625)) if depth <= 4.0 * draught else 1.0
    return (plate - katsui) * length * beam / wetted_surface * bottom_speed**2


@formula
def viscous_increase(
    friction_increase: float, flow_speed: float, density: float, wetted_surface: float, form_factor: float
) -> float:
    """Viscous resistance that the bottom adds [N]."""
    return friction_increase * dynamic_pressure(flow_speed, density) * wetted_surface * form_factor
