"""Where a ship is on its waterway, and which way it is heading, so that each reach can have its own current."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from optiprop.compiled.engine import Array

Numbers = NDArray[np.intp]
UNKNOWN = -1
# Ours: a current is taken as the same over this length [m].
REACH = 10e3
OTHER_WAY = {
    "upstream": "downstream",
    "towards higher kilometres": "towards lower kilometres",
    "as first sailed": "against the way first sailed",
}
_EARTH = 6371e3


@dataclass(frozen=True)
class Track:
    """For each sample its `reach` or `UNKNOWN`, and its `direction` as 1 or -1. Each reach has a name and a place.

    `forwards` are the words for the direction 1.
    """

    reach: Numbers
    direction: Array
    places: list[dict[str, float]]
    forwards: str


def _known(values: Array) -> Array:
    """With its gaps bridged."""
    known = np.flatnonzero(np.isfinite(values))
    return np.interp(np.arange(len(values)), known, values[known])


def _by_kilometre(position: Array, stretch: Numbers, stated: Array | None) -> Track:
    position = _known(position)
    # The count may start anew where another river begins.
    steps = np.diff(position, prepend=position[0]) * (np.diff(stretch, prepend=-1) == 0)
    direction = np.sign(np.bincount(stretch, np.where(np.abs(steps) < REACH, steps, 0.0)))[stretch]
    starts, reach = np.unique(np.floor(position / REACH) * REACH, return_inverse=True)
    places = [{"river_km": (start + REACH / 2) / 1e3} for start in starts]
    if stated is not None and not direction.any():
        return Track(reach, stated, places, "upstream")
    return Track(
        np.where(direction == 0, UNKNOWN, reach),
        np.where(direction == 0, 1.0, direction),
        places,
        "towards higher kilometres",
    )


def _anchors(points: Array) -> Array:
    """Points of the track that lie a reach apart, in the order in which they were first passed."""
    anchors = points[:1]
    for point in points[np.sort(np.unique(np.floor(points / (REACH / 10)), axis=0, return_index=True)[1])]:
        if np.linalg.norm(anchors - point, axis=1).min() >= 0.8 * REACH:
            anchors = np.vstack([anchors, point])
    return anchors


def _by_position(latitude: Array, longitude: Array) -> Track:
    """A river winds, so the anchors that the ship comes from and goes to tell its direction, and not its course."""
    from scipy.ndimage import median_filter
    from scipy.spatial import KDTree

    north, east = (np.radians(median_filter(_known(own), 5, mode="nearest")) for own in (latitude, longitude))
    scale = _EARTH * np.array([1.0, np.cos(np.median(north))])
    points = np.column_stack([north, east]) * scale
    anchors = _anchors(points)
    nearest = KDTree(anchors).query(points)[1]
    is_new = np.diff(nearest, prepend=-1) != 0
    visited = nearest[is_new]
    before, after = np.append(UNKNOWN, visited[:-1]), np.append(visited[1:], UNKNOWN)
    is_through = (before != after) & (np.minimum(before, after) != UNKNOWN)
    keys = np.column_stack([visited, np.minimum(before, after), np.maximum(before, after)])
    kinds, reach = np.unique(keys, axis=0, return_inverse=True)
    places = [
        dict(zip(("latitude", "longitude"), np.degrees(anchors[k] / scale).tolist(), strict=True)) for k in kinds[:, 0]
    ]
    visit = np.cumsum(is_new) - 1
    direction = np.where(before <= after, 1.0, -1.0)
    return Track(np.where(is_through, reach.ravel(), UNKNOWN)[visit], direction[visit], places, "as first sailed")


def follow(values: dict[str, Array], stretch: Numbers, are_runs: bool) -> Track:
    """`stretch` numbers the samples' steady stretches. With `are_runs`, they are runs of a trial in one place."""
    stated = values.get("direction")
    if "latitude" in values and "longitude" in values and not are_runs:
        is_fixed = (values["latitude"] != 0) | (values["longitude"] != 0)
        if is_fixed.any() and "river_km" not in values:
            return _by_position(*(np.where(is_fixed, values[name], np.nan) for name in ("latitude", "longitude")))
    if "river_km" in values and np.isfinite(values["river_km"]).any():
        return _by_kilometre(values["river_km"], stretch, stated)
    is_one_reach = are_runs and stated is not None
    reach = np.full(len(stretch), 0 if is_one_reach else UNKNOWN)
    return Track(reach, np.ones(len(stretch)) if stated is None else stated, [{}] * is_one_reach, "upstream")
