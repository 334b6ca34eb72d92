"""The energy that a battery must hold between two charges."""

from functools import reduce

import numpy as np

from optiprop.compiled.engine import Array
from optiprop.voyage.points import Points


def longest_energy(points: Points) -> Array:
    """At each level, the most energy [J] that any stretch between two charges takes."""
    if points.model.route is None:
        return points["enduring_energy"]
    energy = points.axes.full(points["energy"])
    return reduce(np.maximum, (points.axes.sum_of_legs(energy[:, legs]) for legs in points.model.route.stretches))
