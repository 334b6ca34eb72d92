"""The energy that a battery must hold between two charges."""

from functools import reduce

import numpy as np

from optiprop.sailing.batch import Batch
from optiprop.sailing.case import Route


def _stretches(route: Route) -> list[slice]:
    """A voyage starts full. A stop at the end of a leg is passed again before that leg on the way back."""
    legs, stops = len(route.names), [k + 1 for k, charges in enumerate(route.columns["charges"]) if charges]
    last = 2 * legs if route.round_trip else legs
    ends = sorted({0, last, *stops, *(last - stop for stop in stops if route.round_trip)})
    return list(map(slice, ends, ends[1:]))


def with_longest_stretch(batch: Batch) -> Batch:
    """A sailed batch with the most energy that any stretch takes on any day."""
    if batch.case.route is None:
        if "endurance" not in batch.known:
            return batch
        return batch.with_(longest_energy=batch.greatest(batch.get("enduring_energy")))
    energy = batch.padded(batch.get("energy"))
    sums = (batch.sum_of_legs(energy[:, legs]) for legs in _stretches(batch.case.route))
    return batch.with_(longest_energy=batch.greatest(reduce(np.maximum, sums)))
