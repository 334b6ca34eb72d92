"""The stopping distance of the Rhine inspection rules.

Dienstanweisung Nr. 2, as printed in the German Binnenschiffsuntersuchungsordnung 2008, Annex II. The
rule corrects a trial with this formula; in its two examples the trial is 12 and 22 % longer.
"""

import math

from optiprop.compiled.elementary import at_most, power, select
from optiprop.compiled.jit import formula
from optiprop.physics.water import GRAVITY

# The rule's standard conditions: speed through the water and current in m/s, and the slope.
SPEED, CURRENT, SLOPE = 13 / 3.6, 1.5, 0.16e-3
# Where stopping is tried in still water, the ship must also make this speed astern [m/s].
ASTERN_SPEED = 6.5 / 3.6
# Pull astern in N per W of rated power. Nozzle 19A is the rule's older kind, with a sharp trailing edge.
OPEN_PULL, DUCTED_PULL = 0.096, 0.112


@formula
def abreast_by_beam(beam: float) -> float:
    """Ours: how many units a craft of this beam is taken to have side by side."""
    return 1.0 if beam < 19.0 else 2.0 if beam < 30.0 else 3.0


@formula
def astern_pull(installed_power: float, shared_hotel_load: float, usable_share: float, astern_thrust: float) -> float:
    """[N]. Ours: the rule's rated power counts only as far as it can reach the propellers, to within a tenth."""
    return astern_thrust * (installed_power - shared_hotel_load) * at_most(usable_share / 0.9, 1.0)


@formula
def resistance_by_chart(volume: float, beam: float, draught: float, speed: float) -> float:
    """[N]. The power law is a fit to the rule's chart of R/V^2, within 2 %."""
    return 4.53 * power(power(volume, 1.0 / 3.0) * (beam + 2.0 * draught), 1.25) * speed**2


@formula
def distance(
    volume: float,
    beam: float,
    draught: float,
    astern_pull: float,
    reversing_time: float,
    abreast: float,
    speed: float,
    current: float,
    slope: float,
) -> float:
    """Over the ground, heading downstream, until at rest in the water [m]. Infinite if the ship cannot stop.

    k2, k3, k6 and k7 are its table.
    """
    further = at_most(abreast, 3.0) - 1.0
    k2, k3, k6, k7 = 0.115 + 0.005 * further, 1.2 - 0.05 * further, 0.9 - 0.05 * further, 0.58 - 0.03 * further
    weight = 1000.0 * GRAVITY * volume
    slowed = k6 * speed
    resistance = resistance_by_chart(volume, beam, draught, k7 * slowed)
    braking = k3 * astern_pull + resistance - slope * weight
    whole = 0.95 * (speed + current) * reversing_time + k2 * slowed * weight / braking * (0.48 * slowed + current)
    return select(braking <= 0.0, math.inf, whole)


@formula
def allowed_distance(length: float, beam: float, current: float) -> float:
    """In the standard current, or in still water [m]."""
    is_small = length <= 110.0 and beam <= 11.45
    return (480.0 if is_small else 550.0) if current > 0.0 else (305.0 if is_small else 350.0)
