"""Groups a round trip's legs by direction, so that the hull at each draught is computed once for all of them."""

from collections.abc import Callable
from typing import Any

import numpy as np

from optiprop.compiled.engine import Array, Fields

Compute = Callable[[Fields], dict[str, Array]]
# Below this many operating points, grouping takes longer than it saves.
_LEAST_POINTS = 20_000


def _is_worth_grouping(draught: Any, axes: int) -> bool:
    return isinstance(draught, np.ndarray) and draught.size >= _LEAST_POINTS and draught.ndim >= axes + 2


def by_direction(compute: Compute, fields: Fields, axes: int) -> dict[str, Array]:
    """What `compute` makes of fields [..., day, leg, *designs] with `axes` axes of designs, to the last bit."""
    leg_axis = -axes - 1
    if not _is_worth_grouping(fields.get("draught"), axes) or (legs := fields["draught"].shape[leg_axis] // 2) < 2:
        return compute(fields)

    def grouped(values: Any) -> Any:
        if getattr(values, "ndim", 0) < axes + 2:
            return values
        ahead, (extent, *designs) = values.shape[:leg_axis], values.shape[leg_axis:]
        return values.reshape(*ahead, *((2, legs) if extent > 1 else (1, 1)), *designs)

    def ungrouped(values: Array) -> Array:
        if values.ndim < axes + 3:
            return values
        ahead, (directions, extent, *designs) = values.shape[: leg_axis - 1], values.shape[leg_axis - 1 :]
        whole = (2, legs) if directions * extent > 1 else (1, 1)
        return np.broadcast_to(values, (*ahead, *whole, *designs)).reshape(*ahead, whole[0] * whole[1], *designs)

    inputs = {name: grouped(values) for name, values in fields.items()}
    draught = inputs["draught"].take([0], axis=leg_axis)
    if (inputs["draught"] != draught).any():
        return compute(fields)
    inputs["draught"] = draught
    return {name: ungrouped(values) for name, values in compute(inputs).items()}
