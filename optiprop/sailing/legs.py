"""Lays a route's legs along an axis of the batch."""

from typing import Any

import numpy as np

from optiprop.compiled.engine import Array
from optiprop.sailing.batch import Batch
from optiprop.sailing.case import TURN_WITH_DIRECTION, Route

# A hull with no lightship weight and no limit on its propeller still needs some draught.
_LEAST_SHARE_OF_DESIGN_DRAUGHT = 0.2


def leg_field(index: int, field: str) -> str:
    """The name under which one leg's input is a variable."""
    return f"leg:{index}:{field}"


def least_draught(batch: Batch) -> Array:
    """The draught that the propellers need, or the empty ship's if that is deeper. Barges need only float."""
    if batch.case.config.convoy:
        return batch.get("empty_draught")
    draught = _LEAST_SHARE_OF_DESIGN_DRAUGHT * batch.get("design_draught")
    if "max_diameter_to_draught" in batch.known:
        draught = np.maximum(draught, batch.get("propeller_draught"))
    if "payload_t" in batch.wiring.results:
        draught = np.maximum(draught, batch.get("empty_draught"))
    return draught


def least_loaded_draught(batch: Batch) -> Array:
    """The least at which the ship sails at low water. Ours: barges are loaded at least as deep as their lead lies."""
    least = least_draught(batch)
    if not batch.case.config.convoy:
        return least
    return np.maximum(least, np.minimum(batch.get("least_lead_draught"), batch.get("stated_draught")))


def _along_legs(batch: Batch, values: Any) -> Array:
    return np.reshape(values, (1, -1) + (1,) * batch.axes)


def with_legs(batch: Batch, route: Route) -> Batch:
    """The batch with each field of the legs as an array, out and, on a round trip, back."""
    columns = {field: _along_legs(batch, column) for field, column in route.columns.items()}
    for name, values in batch.known.items():
        if name.startswith("leg:"):
            _, index, field = name.split(":")
            columns[field] = np.where(
                _along_legs(batch, np.arange(len(route.names)) == int(index)), values, columns[field]
            )
    for field in ("width", "slope"):  # infinite where the leg gives none
        columns[field] = np.where(np.isinf(columns[field]), batch.known[field], columns[field])
    outbound = np.ones(len(route.names))
    if route.round_trip:
        for field, column in columns.items():
            columns[field] = np.concatenate(
                [column, (-1 if field in TURN_WITH_DIRECTION else 1) * column[:, ::-1]], axis=1
            )
        outbound = np.append(outbound, 0 * outbound)
    columns["outbound"] = _along_legs(batch, outbound)
    return batch.with_(**columns, carries_cargo=columns["outbound"] if route.return_in_ballast else 1.0)


def with_draughts(batch: Batch, deepest: Any = np.inf) -> Batch:
    """The batch with the draught on each leg: as stated for that direction, but no more than `deepest`."""
    draught = stated = batch.get("stated_draught")
    if batch.case.route is not None and batch.case.route.round_trip:
        back = batch.known.get("return_draught", stated)
        if "return_at_least_draught" in batch.known:
            back = np.minimum(least_draught(batch), stated)
        draught = np.where(batch.known["outbound"], stated, back)
    return batch.with_(draught=np.minimum(draught, deepest))
