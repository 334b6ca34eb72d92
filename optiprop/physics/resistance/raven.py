"""Raven's shallow-water correction (PRADS 2016; ITTC 7.5-04-01-01.1). Made for h/T >= 2.5."""

from optiprop.compiled.elementary import at_least, at_most, power
from optiprop.compiled.jit import formula
from optiprop.physics.squat.icorels import tuck_factor
from optiprop.physics.water import froude_number


@formula
def viscous_increase(
    depth_ratio: float, friction_resistance: float, form_resistance: float, correlation_resistance: float
) -> float:
    """Viscous resistance that the bottom adds [N]."""
    return 0.57 * power(depth_ratio, -1.79) * (friction_resistance + form_resistance + correlation_resistance)


@formula
def sinkage_factor(
    flow_speed: float, depth: float, length: float, beam: float, volume: float, waterplane: float
) -> tuple[float, float]:
    """The factor on resistance for the added displacement [-], and the added sinkage behind it [m]."""
    shallow, deep = tuck_factor(froude_number(flow_speed, depth)), tuck_factor(froude_number(flow_speed, 0.3 * length))
    sinkage = at_least(1.46 * volume / length**2 * (shallow - deep), 0.0)
    return power(1.0 + at_most(sinkage * waterplane * length * beam / volume, 0.05), 2.0 / 3.0), sinkage
