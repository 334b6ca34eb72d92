"""Folds a round trip's legs into two directions, so that the hull at each draught is computed once for all of them."""

from collections.abc import Callable
from typing import Any

import numpy as np

from optiprop.compiled.engine import Array, Fields

# Below this many operating points, folding takes longer than it saves.
_LEAST_POINTS = 20_000


def by_direction(compute: Callable[[Fields], dict[str, Array]], fields: Fields, axes: int) -> dict[str, Array]:
    """What `compute` makes of fields [..., day, leg, *designs] with `axes` axes of designs, to the last bit."""
    draught, leg_axis = fields.get("draught"), -axes - 1
    if not isinstance(draught, np.ndarray) or draught.size < _LEAST_POINTS or draught.ndim < axes + 2:
        return compute(fields)
    if (legs := draught.shape[leg_axis] // 2) < 2:
        return compute(fields)

    def folded(values: Any) -> Any:
        if np.ndim(values) < axes + 2:
            return values
        ahead, (extent, *designs) = values.shape[:leg_axis], values.shape[leg_axis:]
        return values.reshape(*ahead, *((2, legs) if extent > 1 else (1, 1)), *designs)

    def unfolded(values: Array) -> Array:
        if values.ndim < axes + 3:
            return values
        ahead, (directions, extent, *designs) = values.shape[: leg_axis - 1], values.shape[leg_axis - 1 :]
        whole = (2, legs) if directions * extent > 1 else (1, 1)
        return np.broadcast_to(values, (*ahead, *whole, *designs)).reshape(*ahead, whole[0] * whole[1], *designs)

    inputs = {name: folded(values) for name, values in fields.items()}
    inputs["draught"] = inputs["draught"].take([0], axis=leg_axis)
    return {name: unfolded(values) for name, values in compute(inputs).items()}
