"""Discards dominated designs inside the loop that computes them."""

import math
from typing import Any

from optiprop.compiled.elementary import select
from optiprop.compiled.intrinsics import bits_of, floats_at, from_bits
from optiprop.compiled.jit import formula

# Places in the sieve's state.
SIGN, SEEN, FEASIBLE, LEAST_EXCESS, NEAREST_ROW = range(5)


# Objectives are compared to 26 bits, or about eight digits. The solvers are good to ten or more.
_DROPPED_BITS = 26


@formula
def as_compared(value: float) -> float:
    """An objective without the digits that are a solver's noise. Unlike a tolerance, rounding knows no order."""
    rounded: float = from_bits((bits_of(value) + (1 << _DROPPED_BITS - 1)) >> _DROPPED_BITS << _DROPPED_BITS)
    return rounded if abs(value) < math.inf else value


@formula
def _keep_if_better(best: Any, rows: Any, cell: int, value: float, excess: float, row: float) -> None:
    is_better = (excess == 0.0) & (value < best[cell])
    best[cell], rows[cell] = select(is_better, value, best[cell]), select(is_better, row, rows[cell])


def sift(addresses: Any, count: int) -> None:
    """Keep, for each cell, the feasible design that is best in the lead objective.

    Designs in one cell are equal in every other objective, so the rest of them are dominated. Of
    equals the first stays. The operands are the state, each cell's best value and row, and each
    design's cell, lead objective and excess.
    """
    state, best, rows = floats_at(addresses[0]), floats_at(addresses[1]), floats_at(addresses[2])
    cells, lead, excess = floats_at(addresses[3]), floats_at(addresses[4]), floats_at(addresses[5])
    sign, seen, least = state[SIGN], state[SEEN], state[LEAST_EXCESS]
    feasible, nearer, out_of_step = 0, 0, 0
    for lane in range(count):
        feasible += excess[lane] == 0.0
        nearer += excess[lane] < least
        out_of_step += cells[lane] != cells[0] + lane
    if feasible and out_of_step:
        for lane in range(count):
            _keep_if_better(best, rows, int(cells[lane]), sign * as_compared(lead[lane]), excess[lane], seen + lane)
    elif feasible:  # the same loop, which is vectorised where the cells lie side by side
        first = int(cells[0])
        for lane in range(count):
            _keep_if_better(best, rows, first + lane, sign * as_compared(lead[lane]), excess[lane], seen + lane)
    if nearer:
        for lane in range(count):
            if excess[lane] < state[LEAST_EXCESS]:
                state[LEAST_EXCESS], state[NEAREST_ROW] = excess[lane], seen + lane
    state[SEEN] += count
    state[FEASIBLE] += feasible
