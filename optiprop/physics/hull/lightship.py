"""Lightship weight of dry-cargo ships from the empty draught.

Van Dorsser, Vinke, Hekkenberg & van Koningsveld (2020), EJTIR 20(3), 47-70, and van Dorsser (2024).
"""

import math

from optiprop.compiled.jit import formula


@formula
def motor_ship_lightship(length: float, beam: float, design_draught: float) -> float:
    """Lightship weight [kg] of a double-hull dry-cargo ship. Fitted on L 46-135 m and L/B 6.4-11.8."""
    empty_draught = (
        0.075740820927
        + 0.11615080992 * beam
        + 0.016865973494 * length * design_draught / beam
        - 0.027490565381 * math.sqrt(length * beam)
        - 5.1501240744e-5 * length * beam * design_draught
        + 0.10257551153
    )
    return 811.0 * length * beam * empty_draught if empty_draught > 0.0 else math.nan


@formula
def convoy_lightship(length: float, beam: float) -> float:
    """Lightship weight [kg] of a convoy taken as all barge, 0.6 m deep when empty.

    The regression above turns negative at a convoy's size. The 0.6 m is that of Europa barges in
    Rijkswaterstaat's Richtlijnen Vaarwegen 2020; applying it to the whole convoy is our choice.
    """
    return 866.0 * length * beam * 0.6
