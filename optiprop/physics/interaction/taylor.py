"""Taylor's wake fraction."""

from optiprop.compiled.jit import formula


@formula
def capped_single_screw_wake(wake: float, block: float) -> float:
    """A single-screw wake fraction [-], no higher than Taylor's 0.5 C_B - 0.05, which also replaces NaN.

    Our choice: Holtrop's value passes 1 on full hulls and then has none.
    """
    taylor = 0.5 * block - 0.05
    return wake if wake < taylor else taylor
