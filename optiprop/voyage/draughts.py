"""The draught of each direction, and the least at which a ship can sail."""

import numpy as np

from optiprop.compiled.engine import Array, Values
from optiprop.powering.needs import Need
from optiprop.powering.ship.waterway import deepest_point
from optiprop.voyage.points import Points

# A hull with no lightship weight and no limit on its propeller still needs some draught.
_LEAST_SHARE_OF_DESIGN_DRAUGHT = 0.2


def least_draught(points: Points) -> Array:
    """The draught that the propellers need, or the empty ship's if that is deeper. Barges need only float."""
    if points.model.config.convoy:
        return points["empty_draught"]
    draught = _LEAST_SHARE_OF_DESIGN_DRAUGHT * points["design_draught"]
    if "max_diameter_to_draught" in points.model.stated:
        draught = np.maximum(draught, points["propeller_draught"])
    if points.model.has(Need.LIGHTSHIP):
        draught = np.maximum(draught, points["empty_draught"])
    return draught


def deepest_draught(points: Points) -> float:
    """Of one design: that of its keel, its deepest unit or its propellers' tips."""
    return float(points[deepest_point(points.model.config, points.model.stated)])


def least_loaded_draught(points: Points) -> Array:
    """The least at which the ship sails at low water. Ours: barges are loaded at least as deep as their lead lies."""
    least = least_draught(points)
    if not points.model.config.convoy:
        return least
    return np.maximum(least, np.minimum(points["least_lead_draught"], points["stated_draught"]))


def draught_on_legs(points: Points, deepest: Values = np.inf) -> Array:
    """The draught as stated for each leg's direction, but no more than `deepest`."""
    draught = stated = points["stated_draught"]
    if (route := points.model.route) is not None and route.round_trip:
        is_light = route.returns_at_least_draught
        back = np.minimum(least_draught(points), stated) if is_light else points.stated("return_draught", stated)
        draught = np.where(points["outbound"], stated, back)
    return np.minimum(draught, deepest)
