"""Howe's (1967) resistance of pushed barges, in the metric form of Padovezi (1997, 2003). Its range is not known."""

import math

from optiprop.compiled.elementary import at_least, exp, power
from optiprop.compiled.jit import formula

# By barges abreast and in line. They rest on one copy.
FORMATION_FACTORS = {
    (1, 1): 0.040,
    (1, 2): 0.050,
    (2, 1): 0.043,
    (1, 3): 0.040,
    (2, 2): 0.045,
    (2, 3): 0.058,
    (3, 2): 0.070,
}
# Ours: the water under the barges and beside them [m] below which the formula follows its tangent, short of its poles.
LEAST_CLEARANCE, LEAST_GAP = 0.5, 30.0
# That copy adds a term for barges that draw less [m]. It is a jump, so we leave it out.
EMPTY_DRAUGHT = 0.8


@formula
def resistance(
    speed: float,
    draught: float,
    depth: float,
    width: float,
    barge_length: float,
    barge_beam: float,
    barges_abreast: float,
    barges_in_line: float,
    formation_factor: float,
    depth_ratio: float,
) -> tuple[float, float]:
    """Resistance [N], with depth and width in it, and how far a guard is passed [m]. A convoy aground has none."""
    length, beam = barges_in_line * barge_length, barges_abreast * barge_beam
    clearance, gap = at_least(depth - draught, LEAST_CLEARANCE), at_least(width - beam, LEAST_GAP)
    lacks_depth, lacks_width = at_least(LEAST_CLEARANCE - depth + draught, 0.0), at_least(LEAST_GAP - width + beam, 0.0)
    bed = exp(0.445 / clearance) * (1.0 + 0.445 * lacks_depth / LEAST_CLEARANCE**2)
    feet = draught / 0.3048
    # Below a foot of draught the banks would take resistance away.
    banks = power(at_least(feet, 1.0), 15.24 / gap * (1.0 + lacks_width / LEAST_GAP))
    size = power(feet, 0.6) * power(length, 0.38) * power(beam, 1.19)
    force = 144.26 * formation_factor * bed * banks * size * speed**2
    return force if depth_ratio > 1.0 else math.nan, lacks_depth + lacks_width
