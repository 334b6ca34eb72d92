"""Margins: the share of a limit that a design leaves unused, negative where it breaks the limit."""

import math

from optiprop.compiled.elementary import at_least, at_most, select
from optiprop.compiled.jit import formula

# A design that sits on a limit must not fail it by rounding.
TOLERANCE = 1e-9
# What an unknown margin adds to a design's violation: more than most real ones.
_UNKNOWN = 10.0


@formula
def margin_weight(bound: float, sign: float, least_scale: float) -> float:
    return sign / at_least(abs(bound), least_scale)


@formula
def margin(value: float, bound: float, weight: float) -> float:
    return (bound - value) * weight


@formula
def add_violation(violation: float, margin: float) -> float:
    """Sum how far constraints are violated. A design is feasible where the sum is zero."""
    if margin >= -TOLERANCE:
        return violation
    return violation + (at_most(-margin, 1e6) if margin < 0.0 else _UNKNOWN)


@formula
def finite_margin(value: float) -> float:
    return 1.0 if abs(value) < math.inf else math.nan


@formula
def outside_range(value: float, low: float, high: float) -> float:
    return at_least(low - value, value - high)


@formula
def mark_violation(marks: float, margin: float, bit: float) -> float:
    """A sum of powers of two, with this one added if the limit is broken. It turns negative for no result."""
    size = abs(marks) + select(margin < -TOLERANCE, bit, 0.0)
    return select((margin != margin) | (marks < 0.0), -size, size)


@formula
def mark_outside(marks: float, value: float, low: float, high: float, bit: float) -> float:
    """Likewise, if the value lies outside a range."""
    return marks + select((value < low) | (value > high), bit, 0.0)
