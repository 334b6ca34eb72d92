"""How the weight of a dry-cargo ship follows its dimensions and its engines.

Hekkenberg (2013), Inland Ships for Efficient Transport Chains, TU Delft, as tabulated by van Dorsser
(2024). The depth of the hull follows from the design draught. It reads about a fifth low, so it
gives only the trend from a ship whose weight is known.
"""

import math

from optiprop.compiled.elementary import at_least, at_most, clamp, power
from optiprop.compiled.jit import formula

# Of length, beam and design draught [m].
RANGES = ((40.0, 185.0), (5.0, 25.0), (1.5, 4.5))
# The known ship of an estimate: an M8 with van Dorsser's weight [kg] and its class's mean power [W] on one shaft.
M8 = {"length": 110.0, "beam": 11.4, "design_draught": 3.5}
M8_LIGHTSHIP, M8_POWER = 881e3, 1425e3
_PER_POWER, _PER_SHAFT = 10.4e-3, 3000.0
M8_MACHINERY = _PER_POWER * M8_POWER + _PER_SHAFT


@formula
def hull_weight(length: float, beam: float, design_draught: float) -> float:
    """Steel of the lighter framing, accommodation, outfit and piping [kg].

    Ours: beyond his ranges it goes on in proportion to L, B and the root of T.
    """
    L = clamp(length, RANGES[0][0], RANGES[0][1])
    B = clamp(beam, RANGES[1][0], RANGES[1][1])
    T = clamp(design_draught, RANGES[2][0], RANGES[2][1])
    bending, slender, small = power(L, 3.5) * B, power(L, 1.3) * power(T, 0.7) / B, 1.0 / (B * B * T * math.sqrt(T))
    transverse = (
        -25.97
        + 0.232 * L * B
        - 1.552e-3 * L * L * T
        + 0.04444 * L * B * T
        + 8.134e-7 * bending
        + 1.024 * slender
        + 769.1 * small
    )
    longitudinal = (
        49.85
        + 0.229 * L * B
        - 1.234e-5 * L * L * T
        + 0.01910 * L * B * T
        + 9.584e-7 * bending
        + 0.288 * slender
        - 1066.0 * small
    )
    steel = at_most(transverse, longitudinal)
    accommodation = 0.4325 * at_least(0.25 * L * (B - 2.0), 100.0)
    outfit = 28.04 + 4.605 * T + 0.02097 * L * B + 0.00224 * L * B * T - 4.258e5 / L**3
    piping = -2.723 + 0.06232 * L + 0.05048 * B + 0.09968 * T + 1.343e-4 * L * B * T
    beyond = length / L * beam / B * math.sqrt(design_draught / T)
    # The cap is van Dorsser's, without which small ships come out too heavy.
    return 1000.0 * (steel + at_most(accommodation + outfit, 0.25 * steel) + piping) * beyond


@formula
def machinery_weight(engine_power: float, count: float) -> float:
    """Engines, gearboxes, small equipment and piping [kg]: 10.4 kg/kW, and 3 t for each shaft."""
    return count * (_PER_POWER * engine_power + _PER_SHAFT)


@formula
def scaled_lightship(
    known_lightship: float, hull: float, known_hull: float, machinery: float, known_machinery: float
) -> float:
    """The lightship weight [kg] of a design, from that of a known ship."""
    return at_least(known_lightship - known_machinery, 0.0) * hull / known_hull + machinery


@formula
def electric_machinery_weight(engine_power: float, count: float, installed_generators: float) -> float:
    """Motors, converters and gearboxes, and generator sets with their switchboard [kg].

    Ours: a kVA is taken as a kW.
    """
    return count * (10e-3 * engine_power + 900.0) + 10e-3 * installed_generators
