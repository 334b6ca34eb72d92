"""The energy that a battery must hold between two charges."""

from functools import reduce

import numpy as np

from optiprop.compiled.engine import Array
from optiprop.voyage.case import Route
from optiprop.voyage.points import Points


def _stretches(route: Route) -> list[slice]:
    """A voyage starts full. A stop at the end of a leg is passed again before that leg on the way back."""
    legs, stops = len(route.names), [k + 1 for k, charges in enumerate(route.charging_stops) if charges]
    last = 2 * legs if route.round_trip else legs
    ends = sorted({0, last, *stops, *(last - stop for stop in stops if route.round_trip)})
    return list(map(slice, ends, ends[1:]))


def longest_energy(points: Points) -> Array:
    """At each level, the most energy [J] that any stretch between two charges takes."""
    if points.model.route is None:
        return points["enduring_energy"]
    energy = points.axes.full(points["energy"])
    return reduce(np.maximum, (points.axes.sum_of_legs(energy[:, legs]) for legs in _stretches(points.model.route)))
