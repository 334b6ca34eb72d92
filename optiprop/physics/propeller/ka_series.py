"""The ducted Ka-series in nozzle 19A.

Oosterveld (1970), "Wake adapted ducted propellers", NSMB publication 345. K_T is the thrust of
propeller and nozzle together, and K_TN the nozzle's share. Ka 3-65's J^3 term of K_T is restored
from the fact that each Ka 4-70 coefficient is the mean of the other two sets'.
"""

from optiprop.compiled.intrinsics import collect_powers, polynomial
from optiprop.compiled.jit import formula
from optiprop.physics.propeller.open_water import Curves

PITCH_RANGE = (0.6, 1.4)
# The outside of nozzle 19A over the propeller's diameter.
NOZZLE_DIAMETER = 1.21
# Ours: blades may be wider than their member's, up to the widest of the B-series, on that member's curves.
GREATEST_AREA = 1.05
# Blade number and area ratio.
MEMBERS = {"Ka 3-65": (3, 0.65), "Ka 4-70": (4, 0.70), "Ka 5-75": (5, 0.75)}

# Each term is c J^y (P/D)^x, as (c, y, x).
# fmt: off
TERMS = {
    "Ka 3-65": {
        "KT": (
            (0.028100, 0, 0), (-0.143910, 1, 0), (-0.383783, 3, 0), (-0.429709, 1, 1),
            (0.671268, 0, 2), (0.286926, 2, 2), (-0.182294, 0, 3), (-0.017378, 1, 6),
        ),
        "KTN": (
            (0.154000, 0, 0), (0.115560, 1, 0), (-0.123761, 2, 0), (-0.741240, 5, 0),
            (0.646894, 6, 0), (-0.542674, 0, 1), (-0.749643, 1, 1), (-0.162202, 6, 1),
            (0.972388, 0, 2), (1.468570, 2, 2), (-0.317644, 0, 3), (-1.084980, 2, 3),
            (-0.032298, 6, 3), (0.199637, 3, 4), (0.060168, 1, 5),
        ),
        "KQ": (
            (0.006260, 0, 0), (-0.017942, 2, 0), (-0.008089, 4, 0), (-0.016644, 2, 1),
            (0.040041, 0, 3), (-0.003460, 0, 6), (-0.000674, 1, 6), (0.001721, 2, 6),
        ),
    },
    "Ka 4-70": {
        "KT": (
            (0.030550, 0, 0), (-0.148687, 1, 0), (-0.391137, 3, 0), (-0.432612, 1, 1),
            (0.667657, 0, 2), (0.285076, 2, 2), (-0.172529, 0, 3), (-0.017283, 1, 6),
        ),
        "KTN": (
            (0.076594, 0, 0), (0.075223, 1, 0), (-0.061881, 2, 0), (-0.138094, 3, 0),
            (-0.370620, 5, 0), (0.323447, 6, 0), (-0.271337, 0, 1), (-0.687921, 1, 1),
            (0.225189, 2, 1), (-0.081101, 6, 1), (0.666028, 0, 2), (0.734285, 2, 2),
            (-0.202467, 0, 3), (-0.542490, 2, 3), (-0.016149, 6, 3), (0.099819, 3, 4),
            (0.030084, 1, 5), (-0.001876, 2, 6),
        ),
        "KQ": (
            (0.006735, 0, 0), (-0.016306, 2, 0), (-0.007244, 4, 0), (-0.024012, 2, 1),
            (0.005193, 2, 2), (0.046605, 0, 3), (-0.007366, 0, 4), (-0.001730, 0, 6),
            (-0.000337, 1, 6), (0.000861, 2, 6),
        ),
    },
    "Ka 5-75": {
        "KT": (
            (0.033000, 0, 0), (-0.153463, 1, 0), (-0.398491, 3, 0), (-0.435515, 1, 1),
            (0.664045, 0, 2), (0.283225, 2, 2), (-0.162764, 0, 3), (-0.017208, 1, 6),
        ),
        "KTN": (
            (-0.000813, 0, 0), (0.034885, 1, 0), (-0.276187, 3, 0), (-0.626198, 1, 1),
            (0.450379, 2, 1), (0.359718, 0, 2), (-0.087289, 0, 3), (-0.003751, 2, 6),
        ),
        "KQ": (
            (0.007210, 0, 0), (-0.014670, 2, 0), (-0.006398, 4, 0), (-0.031380, 2, 1),
            (0.010386, 2, 2), (0.053169, 0, 3), (-0.014731, 0, 4),
        ),
    },
}
# fmt: on
_thrust3, _thrust4, _thrust5 = (collect_powers(terms["KT"], 4) for terms in TERMS.values())
_torque3, _torque4, _torque5 = (collect_powers(terms["KQ"], 4) for terms in TERMS.values())
_nozzle3, _nozzle4, _nozzle5 = (collect_powers(terms["KTN"], 6) for terms in TERMS.values())


@formula
def curves(pitch_ratio: float, blades: float) -> Curves:
    """K_T and K_Q [-] as polynomials in the advance ratio, for the member with this blade number."""
    pitch = (pitch_ratio,)
    both: Curves = _thrust4(pitch) + _torque4(pitch)
    if blades == 3.0:
        both = _thrust3(pitch) + _torque3(pitch)
    elif blades == 5.0:
        both = _thrust5(pitch) + _torque5(pitch)
    return both


@formula
def nozzle_thrust_coefficient(advance_ratio: float, pitch_ratio: float, blades: float) -> float:
    """K_TN [-]."""
    pitch = (pitch_ratio,)
    curve = _nozzle3(pitch) if blades == 3.0 else _nozzle5(pitch) if blades == 5.0 else _nozzle4(pitch)
    value: float = polynomial(curve, advance_ratio)
    return value


@formula
def blade_thrust(
    thrust: float,
    nozzle_thrust_coefficient: float,
    advance_ratio: float,
    advance_speed: float,
    diameter: float,
    density: float,
) -> float:
    """The thrust that the blades carry [N]."""
    return thrust - nozzle_thrust_coefficient * density * (advance_speed * diameter / advance_ratio) ** 2
