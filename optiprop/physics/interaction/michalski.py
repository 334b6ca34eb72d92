"""Wake fraction and thrust deduction in shallow water.

Michalski, "A method for predicting propeller-hull interaction, applicable to preliminary design of
inland waterways ships", a fit to the diagrams of Basin et al. (1976). In its symbols p is the depth
Froude number and g is h/T.
"""

from optiprop.compiled.elementary import at_most, clamp
from optiprop.compiled.intrinsics import polynomial
from optiprop.compiled.jit import formula

_Cubic = tuple[float, float, float, float]
_Fit = tuple[tuple[_Cubic, _Cubic], tuple[_Cubic, _Cubic], tuple[_Cubic, _Cubic]]

# Tables 1 and 2: numerator and denominator in rising powers of p, at g = 2, 4 and 8.
WAKE_FIT: _Fit = (
    ((3.75903, -13.42912, 16.01725, -6.38144), (21.09661, -74.00941, 86.11529, -33.20242)),
    ((-0.79985, 3.63016, -5.02485, 2.18602), (-8.77254, 40.91477, -60.43182, 28.81875)),
    ((0.30069, -0.51936, 0.29658, 0.0), (2.32048, -4.86127, 3.14136, 0.0)),
)
DEDUCTION_FIT: _Fit = (
    ((4.94207, -6.49645, -6.58369, 8.7774), (33.52143, -44.26194, -45.02972, 60.085)),
    ((-0.06528, 0.42923, -0.73321, 0.37536), (-0.51611, 3.6043, -6.30664, 3.27293)),
    ((0.24071, -0.54335, 0.34214, 0.0), (3.41621, -7.35229, 4.13618, 0.0)),
)
POLES = (0.2151, 0.4434, 1.0001)

PARENT_HULL = {"length": 80.0, "beam": 8.89, "design_draught": 1.25, "design_block": 0.587, "design_midship": 0.981}
# Ours: the deep-water baselines of both hulls are taken at this Froude number.
BASELINE_FROUDE = 0.15
# Ours: the ranges of p and g within which the fit has no pole. Their ends (0.55, 8) stand for deep water.
_FROUDES, _DEPTH_RATIOS = (0.55, 0.9), (1.2, 8.0)


@formula
def _depth_function(fit: _Fit, p: float, g: float) -> float:
    """F(p, g) of equations 16 and 17, over a common denominator to spare two divisions."""
    d2, d4, d8 = polynomial(fit[0][1], p), polynomial(fit[1][1], p), polynomial(fit[2][1], p)
    at2 = (g - 4.0) * (g - 8.0) * (1.0 / 12.0) * polynomial(fit[0][0], p)
    at4 = (g - 2.0) * (g - 8.0) * (-1.0 / 8.0) * polynomial(fit[1][0], p)
    at8 = (g - 2.0) * (g - 4.0) * (1.0 / 24.0) * polynomial(fit[2][0], p)
    value: float = ((at2 * d4 + at4 * d2) * d8 + at8 * d2 * d4) / (d2 * d4 * d8)
    return value


@formula
def published_trend(depth_froude: float, depth_ratio: float) -> tuple[float, float]:
    """F_w and F_t [-] to the letter, poles included."""
    return _depth_function(WAKE_FIT, depth_froude, depth_ratio), _depth_function(
        DEDUCTION_FIT, depth_froude, depth_ratio
    )


@formula
def pole_free_trend(depth_froude: float, depth_ratio: float) -> tuple[float, float]:
    """F_w and F_t [-] with p held within [0.55, 0.9] and g within [1.2, 8]. The ranges are ours."""
    return published_trend(
        clamp(depth_froude, _FROUDES[0], _FROUDES[1]), clamp(depth_ratio, _DEPTH_RATIOS[0], _DEPTH_RATIOS[1])
    )


@formula
def published_factors(
    wake_trend: float, deduction_trend: float, wake_scale: float, deduction_scale: float
) -> tuple[float, float]:
    """w = F_w r and t = F_t s [-], equations 14 and 15."""
    return wake_trend * wake_scale, deduction_trend * deduction_scale


@formula
def _held(wake: float, deduction: float) -> tuple[float, float, float]:
    """w within [-0.3, 0.6] and t within [0, 0.6], which is ours, and how far that moved them [-]."""
    held_wake, held_deduction = clamp(wake, -0.3, 0.6), clamp(deduction, 0.0, 0.6)
    return held_wake, held_deduction, abs(held_wake - wake) + abs(held_deduction - deduction)


@formula
def bounded_factors(
    wake_trend: float, deduction_trend: float, wake_scale: float, deduction_scale: float
) -> tuple[float, float, float]:
    wake, deduction = published_factors(wake_trend, deduction_trend, wake_scale, deduction_scale)
    return _held(wake, deduction)


@formula
def anchored_factors(
    wake_trend: float, deduction_trend: float, wake_scale: float, deduction_shift: float
) -> tuple[float, float, float]:
    """Ours: w changes in proportion to F_w, and t by as much as F_t does, from where both are known."""
    return _held(wake_trend * wake_scale, deduction_trend + deduction_shift)


@formula
def scales(
    wake: float, deduction: float, reference_wake: float, reference_deduction: float, wake_factor: float
) -> tuple[float, float]:
    """r and s [-]: a hull's w and t over those of the parent, or over F_w and F_t where they were measured."""
    return wake_factor * wake / reference_wake, deduction / reference_deduction


@formula
def anchors(
    wake: float, deduction: float, reference_wake: float, reference_deduction: float, wake_factor: float
) -> tuple[float, float]:
    """The factor on F_w and the addition to F_t [-] that give this w and t where the trend has its reference values."""
    return wake_factor * wake / reference_wake, deduction - reference_deduction


@formula
def hull_efficiency(wake_fraction: float, thrust_deduction: float) -> float:
    """xi_k [-], equation 20."""
    return (1.0 - thrust_deduction) / (1.0 - wake_fraction)


@formula
def distance_to_pole(depth_froude: float) -> float:
    nearest = at_most(abs(depth_froude - POLES[0]), abs(depth_froude - POLES[1]))
    return at_most(nearest, abs(depth_froude - POLES[2]))
