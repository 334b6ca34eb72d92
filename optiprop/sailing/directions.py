"""Folds a round trip's legs into two directions, so that the hull at each draught is computed once for all of them."""

from collections.abc import Callable
from typing import Any

import numpy as np

from optiprop.compiled.engine import Array, Fields

Compute = Callable[[Fields], dict[str, Array]]
# Below this many operating points, folding takes longer than it saves.
_LEAST_POINTS = 20_000


def _is_worth_folding(draught: Any, axes: int) -> bool:
    return isinstance(draught, np.ndarray) and draught.size >= _LEAST_POINTS and draught.ndim >= axes + 2


def by_direction(compute: Compute, fields: Fields, axes: int) -> dict[str, Array]:
    """What `compute` makes of fields [..., day, leg, *designs] with `axes` axes of designs, to the last bit."""
    leg_axis = -axes - 1
    if not _is_worth_folding(fields.get("draught"), axes) or (legs := fields["draught"].shape[leg_axis] // 2) < 2:
        return compute(fields)

    def folded(values: Any) -> Any:
        if getattr(values, "ndim", 0) < axes + 2:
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


def each_way(compute: Compute, fields: Fields, axes: int) -> dict[str, Array]:
    """The same for results that follow the draught. A return that is as deep on all days has its hull computed once.

    The two directions are copied apart and together again, so this pays only where the whole chain is run.
    """
    if not _is_worth_folding(fields.get("draught"), axes):
        return compute(fields)
    draught = fields["draught"]
    (days, legs), back = draught.shape[:2], draught[:1, -1:]
    has_more_axes = any(getattr(values, "ndim", 0) > axes + 2 for values in fields.values())
    if has_more_axes or days == 1 or legs == 1 or not (draught[:, -1:] == back).all():
        return by_direction(compute, fields, axes)

    def on(own: slice) -> dict[str, Any]:
        return {
            name: values[:, own] if getattr(values, "ndim", 0) == axes + 2 and values.shape[1] > 1 else values
            for name, values in fields.items()
        }

    out, home = slice(legs // 2), slice(legs // 2, legs)
    outward, homeward = compute(on(out) | {"draught": draught[:, :1]}), compute(on(home) | {"draught": back})
    joined = {name: np.empty((days, legs, *values.shape[2:])) for name, values in outward.items()}
    for name, whole in joined.items():
        whole[:, out], whole[:, home] = outward[name], homeward[name]
    return joined
