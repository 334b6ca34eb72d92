"""One step of a search for the largest value at which a falling residual is not negative.

It takes secants within a bracket. The first iterate is the highest value, which is often the answer.
"""

import math

from optiprop.compiled.elementary import at_least, select
from optiprop.compiled.jit import formula

_TOLERANCE, _MOST_STEPS = 1e-12, 150.0
# A bracket that closes on more residual than this has found a jump, or the edge of a formula's domain.
_MOST_AT_A_ROOT = 1e-4
# After this many secants, every other step halves the bracket.
_PATIENCE = 10.0
# A closed bracket takes one last step, so that the last iterate is always the answer.
_LAST, DONE = 1e3, -1.0


@formula
def least(value: float, other: float) -> float:
    """NaN if either is."""
    return value if value < other or value != value else other


@formula
def straightened(margin: float) -> float:
    """A margin on something like a power, made nearly linear in the speed."""
    return 1.0 - math.sqrt(math.sqrt(at_least(1.0 - margin, 0.0)))


@formula
def straightened_ratio(need: float, supply: float) -> float:
    """Nearly linear in the speed even towards the critical one, where the need soars."""
    return math.sqrt(supply / need) - 1.0


@formula
def narrow(
    residual: float,
    iterate: float,
    low: float,
    high: float,
    before: float,
    residual_before: float,
    low_holds: float,
    steps: float,
) -> tuple[float, float, float, float, float, float, float]:
    """The state after an iterate, in the order of the arguments. `low_holds` is 1 once the low end is tried."""
    holds = residual > 0.0
    new_low, new_high = select(holds, iterate, low), select(holds, high, iterate)
    is_bracketed = holds | (low_holds > 0.0)
    secant = iterate - residual * (iterate - before) / (residual - residual_before)
    guess = select(steps == 0.0, iterate / (1.0 - 1.2 * residual), secant)
    is_usable = (guess > new_low) & (guess < new_high) & ((steps < _PATIENCE) | (int(steps) & 1 == 0))
    following = select(is_usable, guess, select(is_bracketed, 0.5 * (new_low + new_high), new_low))

    is_answer = (steps < 0.0) | (steps == _LAST) | (abs(residual) <= _TOLERANCE) | (holds & (steps == 0.0))
    is_answer |= (not holds) & (not iterate > low)
    is_closed = (new_high - new_low <= _TOLERANCE * abs(new_high)) | (steps >= _MOST_STEPS)
    closed_at = select((abs(residual) < _MOST_AT_A_ROOT) | (not is_bracketed), new_low, math.nan)
    following = select(is_answer, iterate, select(is_closed, closed_at, following))
    return (
        following,
        new_low,
        new_high,
        iterate,
        residual,
        1.0 * is_bracketed,
        select(is_answer, DONE, select(is_closed, _LAST, steps + 1.0)),
    )
