"""One step of a bracketing root search (regula falsi with the Anderson-Björck correction)."""

import math

from optiprop.compiled.jit import formula

_TOLERANCE = 1e-12
DONE = 2.0
# A bracket that closes on more slack than this has found a jump, or the edge of a formula's domain.
_MOST_AT_A_ROOT = 1e-4


@formula
def tame(slack: float) -> float:
    """Squeeze a slack into (-1, 1) so that steep ones converge too. NaN counts as far too little."""
    return slack / (1.0 + abs(slack)) if abs(slack) < 1e300 else 1.0 if slack > 0.0 else -1.0


@formula
def open_bracket(low: float, high: float, slack_low: float, slack_high: float) -> tuple[float, float, float, float]:
    """The tamed slacks, the first trial and the state; done at once where an end is the answer."""
    at_low, at_high = tame(slack_low), tame(slack_high)
    if at_high >= -_TOLERANCE or high <= low:
        return at_low, at_high, high, DONE
    if at_low <= 0.0:
        return at_low, at_high, low, DONE
    return at_low, at_high, low + (high - low) * at_low / (at_low - at_high), 0.0


@formula
def narrow(
    low: float, high: float, at_low: float, at_high: float, trial: float, state: float, slack: float
) -> tuple[float, float, float, float, float, float]:
    """The bracket after a trial. `state` tells which end moved last, or that the search is done."""
    found = tame(slack)
    if state == DONE or abs(found) <= _TOLERANCE:
        return low, high, at_low, at_high, trial, DONE
    side = 1.0 if found > 0.0 else -1.0
    progress = 1.0 - found / (at_low if found > 0.0 else at_high)
    damping = 1.0 if side != state else progress if progress > 0.1 else 0.5
    if found > 0.0:
        low, at_low, at_high = trial, found, at_high * damping
    else:
        high, at_high, at_low = trial, found, at_low * damping
    if high - low <= _TOLERANCE * abs(high):
        return low, high, at_low, at_high, low if abs(found) < _MOST_AT_A_ROOT else math.nan, DONE
    return low, high, at_low, at_high, low + (high - low) * at_low / (at_low - at_high), side
