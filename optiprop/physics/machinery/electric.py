"""Generator sets and batteries. These are balances of power and energy, and ours."""

from optiprop.compiled.elementary import at_least, at_most, clamp
from optiprop.compiled.jit import formula
from optiprop.compiled.lanes import Table

# Loads swing, so above this share of the running sets' rating the next ones run for a growing part of the time.
_NEXT_SET_STARTS = 0.9
_LEAST_LOAD = 1e-6


@formula
def running_sets(supplied_power: float, generator_power: float, generator_steps: Table) -> tuple[float, float]:
    """The share of their rating that the running sets give [-], and how many the load needs.

    The table holds the number of steps, their rising ratings in multiples of `generator_power`, and their sets.
    """
    count, load = int(generator_steps[0]), supplied_power / generator_power
    running, sets, below = generator_steps[1], generator_steps[count + 1], 0.0
    for k in range(1, count):
        own, following = generator_steps[k], generator_steps[k + 1]
        start = at_least(_NEXT_SET_STARTS * own, below)
        running += (following - own) * clamp((load - start) / (own - start), 0.0, 1.0)
        sets, below = generator_steps[count + k + 1] if load > own else sets, own
    return at_least(load / running, _LEAST_LOAD), sets


@formula
def power_for_motors(
    installed_power: float, installed_generators: float, hotel_load: float, electric_efficiency: float
) -> float:
    """What the motors can give together [W]: their rating, or what the generators have to spare."""
    return at_most(installed_power, (installed_generators - hotel_load) * electric_efficiency)


@formula
def capacity_needed(longest_energy: float, usable_share: float, reserve: float) -> float:
    """Installed [J], for the energy between two charges."""
    return longest_energy * (1.0 + reserve) / usable_share
