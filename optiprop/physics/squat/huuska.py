"""Huuska's (1976) squat: ICORELS with a factor for a canal. For h/T 1.1 to 2."""

from optiprop.compiled.elementary import at_least
from optiprop.compiled.jit import formula
from optiprop.physics.squat import icorels
from optiprop.physics.squat.barrass import blockage


@formula
def squat(
    length: float, beam: float, draught: float, volume: float, depth: float, width: float, depth_froude: float
) -> float:
    """Squat [m]. The factor is floored at 1, where the published switch dips to 0.98."""
    canal = at_least(7.45 * blockage(beam, draught, depth, width) + 0.76, 1.0)
    return canal * icorels.squat(length, volume, depth_froude)
