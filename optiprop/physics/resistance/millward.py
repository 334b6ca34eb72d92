"""Millward's form factor in shallow water (1989, Int. Shipbuilding Progress 36), a model-scale fit."""

from optiprop.compiled.elementary import power
from optiprop.compiled.jit import formula


@formula
def viscous_increase(depth_ratio: float, friction_resistance: float) -> float:
    """Viscous resistance that the bottom adds [N]; the fit is added to k, not multiplied."""
    return 0.644 * power(depth_ratio, -1.72) * friction_resistance
