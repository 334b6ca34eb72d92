"""Ours: bounds on what Holtrop's formulas, and our own hull form, give far outside their data.

Each stops a factor that would otherwise go to zero or to infinity, and that a search would seek out.
"""

from optiprop.compiled.elementary import at_least, at_most
from optiprop.compiled.jit import formula

# The edges of the ranges that are usually quoted for his ships.
LEAST_LENGTH_TO_BEAM, LEAST_BEAM_TO_DRAUGHT = 3.9, 2.1
_LEAST_SHARE_OF_WAVES = 0.5


@formula
def wave_making_hull(length: float, beam: float, draught: float, volume: float) -> tuple[float, float, float]:
    """The beam [m], volume [m3] and draught [m] for the coefficients of the wave term.

    A broad hull makes the waves per tonne of the same hull narrowed to L/3.9. The draught is for the
    fast formula alone, and keeps the hull's own B/T, down to 2.1.
    """
    narrowed = at_most(beam, length / LEAST_LENGTH_TO_BEAM)
    share = narrowed / beam
    return narrowed, share * volume, at_most(share * draught, narrowed / LEAST_BEAM_TO_DRAUGHT)


@formula
def wetted_surface(holtrop_surface: float, length: float, beam: float, waterplane: float) -> float:
    """No less than the waterplane area [m2], which the regression undercuts on a very flat hull."""
    least = waterplane * length * beam
    return holtrop_surface if holtrop_surface > least else least


@formula
def bulb_wave_factor(holtrop_bulb_factor: float) -> float:
    """A bulb takes away half of the waves at most [-]. A large one near the surface would take all."""
    return holtrop_bulb_factor if holtrop_bulb_factor > _LEAST_SHARE_OF_WAVES else _LEAST_SHARE_OF_WAVES


@formula
def midship(walled_midship: float, block: float, design_block: float, design_midship: float) -> float:
    """C_M [-], such that a hull gets no fuller in C_P as it is unloaded. With slack bilges it would reach zero."""
    return at_least(walled_midship, design_midship * at_most(block / design_block, 1.0))
