"""A measured curve of resistance against speed."""

from optiprop.compiled.elementary import at_least, at_most, exp, log
from optiprop.compiled.jit import formula
from optiprop.compiled.lanes import Table


@formula
def follow_curve(speed: float, resistance_curve: Table) -> tuple[float, float, float]:
    """The nearest speed on a measured curve, the resistance there, and how far off that speed is.

    The table holds the number of points, the speeds and the resistances. Between points the curve
    is a power of the speed.
    """
    points = int(resistance_curve[0])
    nearest = at_most(at_least(speed, resistance_curve[1]), resistance_curve[points])
    k = 1
    while k < points - 1 and resistance_curve[k + 1] < nearest:
        k += 1
    share = log(nearest / resistance_curve[k]) / log(resistance_curve[k + 1] / resistance_curve[k])
    before, after = resistance_curve[points + k], resistance_curve[points + k + 1]
    return nearest, before * exp(share * log(after / before)), abs(nearest / speed - 1.0)
