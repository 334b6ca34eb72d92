"""Finds the largest value of one input that is allowed, for every element of a batch at once.

An element that has converged is left alone, so its answer does not depend on the rest of the batch.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np

from optiprop.compiled.elementary import same
from optiprop.compiled.engine import Array, Fields, Values, run
from optiprop.compiled.stages import Chain, downstream, prune, repeated, stage
from optiprop.numerics.kernels.bracket import narrow

_STATE = ("iterate", "low", "high", "before", "residual_before", "low_holds", "steps")
_NEXT = tuple(f"next:{name}" for name in _STATE)
_NARROW = stage(narrow, " ".join(_NEXT))


def _first_state(low: Any, high: Any) -> dict[str, Any]:
    return dict(zip(_STATE, (high, low, high, 0.0, 0.0, 0.0, 0.0), strict=True))


def largest_allowed(residual: Callable[[Array], Values], low: Values, high: Values) -> Array:
    """The largest value up to `high` at which a falling residual is not negative, or else `low`.

    It is NaN where the residual ceases to have a value before it reaches zero.
    """
    state = _first_state(low, np.maximum(low, high))
    while np.any(state["steps"] >= 0):
        state = dict(
            zip(_STATE, run((_NARROW,), {**state, "residual": residual(state["iterate"])}, _NEXT).values(), strict=True)
        )
    return np.asarray(state["iterate"])


@lru_cache(maxsize=256)
def _with_search(
    chain: Chain, known: frozenset[str], field: str, kept: tuple[str, ...]
) -> tuple[Chain, tuple[str, ...]]:
    """The chain with the search, and the names under which that gives the field and the kept ones."""
    fixed = known - {field}
    steps = prune(chain, fixed | {field}, ("residual", *kept))[0]
    moved = downstream(steps, (field,), fixed)
    body = (
        stage(same, field, value="iterate"),
        *(step for step in steps if not moved.isdisjoint(step.inputs)),
        _NARROW,
    )
    search = repeated(body, _first_state("search:low", "search:high"), fixed, (name for name in kept if name in moved))
    return (*chain, search), ("last:iterate", *(f"last:{name}" if name in moved else name for name in kept))


def largest_in_chain(
    chain: Chain, known: Fields, field: str, low: Values, high: Values, kept: tuple[str, ...] = ()
) -> dict[str, Array]:
    """`largest_allowed` in compiled code, for a field of a chain that writes `residual`. It adds the `kept` fields."""
    inputs = {**known, "search:low": low, "search:high": np.maximum(low, high)}
    inputs.pop(field, None)
    chain, names = _with_search(chain, frozenset(inputs), field, kept)
    return dict(zip((field, *kept), run(chain, inputs, names).values(), strict=True))
