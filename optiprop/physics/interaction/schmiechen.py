"""Thrust deduction of an ideal propulsor in a uniform wake.

From the lecture notes "Hydromechanische Systeme" (1997, 1999) on Schmiechen's rational theory, which
are signed only "MS". The displacement influence ratio is chi there.
"""

import math

from optiprop.compiled.elementary import exp, log
from optiprop.compiled.jit import formula

# Least squares on 1/20 ... 19/20 of both arguments. The notes print the first set to three decimals.
POWER_LAW = (-0.50549, 1.10368, 0.91559)
PROPORTION = 0.579748


@formula
def exact(jet_efficiency: float, influence_ratio: float) -> float:
    """t [-], rearranged so that it has no 0/0 at a jet efficiency of 1."""
    tau = 2.0 / jet_efficiency - 2.0
    total = tau + influence_ratio + 1.0
    return 2.0 * influence_ratio / (total + math.sqrt(total**2 - 2.0 * tau * influence_ratio))


@formula
def power_law(jet_efficiency: float, influence_ratio: float) -> float:
    return exp(POWER_LAW[0] + POWER_LAW[1] * log(jet_efficiency) + POWER_LAW[2] * log(influence_ratio))


@formula
def proportional(jet_efficiency: float, influence_ratio: float) -> float:
    return PROPORTION * jet_efficiency * influence_ratio
