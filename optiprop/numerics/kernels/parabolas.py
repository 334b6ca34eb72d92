"""The least of a smooth cost, from a few values of it."""

from optiprop.compiled.elementary import at_least, at_most, clamp, select
from optiprop.compiled.jit import formula


@formula
def _vertex(left: float, centre: float, right: float, reach: float) -> float:
    """Where a parabola through three evenly spaced costs is least, in steps from the middle one and within `reach`."""
    shift = 0.5 * (left - right) / at_least(left + right - 2.0 * centre, 1e-300)
    return select(shift == shift, clamp(shift, -reach, reach), 0.0)


@formula
def least_of_scan(
    cost0: float,
    cost1: float,
    cost2: float,
    cost3: float,
    cost4: float,
    cost5: float,
    low: float,
    high: float,
) -> float:
    """From costs at six even values from `low` to `high`."""
    place, left, centre, right = 1.0, cost0, cost1, cost2
    best = at_most(cost1, cost0)
    if cost2 < best:
        place, left, centre, right, best = 2.0, cost1, cost2, cost3, cost2
    if cost3 < best:
        place, left, centre, right, best = 3.0, cost2, cost3, cost4, cost3
    if at_most(cost4, cost5) < best:
        place, left, centre, right = 4.0, cost3, cost4, cost5
    return low + 0.2 * (high - low) * (place + _vertex(left, centre, right, 1.0))


@formula
def abscissa_near(start: float, side: float, step: float, low: float, high: float) -> float:
    """One of three evenly spaced values in the range, at a `side` of -1, 0 or 1."""
    return clamp(start, low + step, high - step) + side * step


@formula
def parabolic_step(
    left: float, centre: float, right: float, start: float, step: float, low: float, high: float
) -> tuple[float, float]:
    """The minimum from the costs at three such values, and 1 if it lies so far from them that it is unsure."""
    middle = abscissa_near(start, 0.0, step, low, high)
    best = clamp(middle + step * _vertex(left, centre, right, 4.0), low, high)
    return best, select(abs(best - middle) > 2.5 * step, 1.0, 0.0)
