"""Makes every triangle of a hull face the water, however it was exported."""

import numpy as np
from numpy.typing import NDArray

from optiprop.compiled.engine import Array, Mask
from optiprop.reading.mesh_file import Triangles

# Corners are one point if they agree to this share of the hull's size.
_GRAIN = 2.0**-20


def vector_areas(triangles: Triangles) -> Array:
    return 0.5 * np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])


def _corner_numbers(triangles: Triangles) -> NDArray[np.intp]:
    points = triangles.reshape(-1, 3)
    cells = np.rint((points - points.min(0)) / (np.ptp(points, axis=0).max() * _GRAIN)).astype(np.int64)
    numbers = np.unique((cells[:, 0] << 42) | (cells[:, 1] << 21) | cells[:, 2], return_inverse=True)[1]
    return numbers.reshape(-1, 3)


def _patches(corners: NDArray[np.intp]) -> tuple[NDArray[np.intp], Array]:
    """Each triangle's connected patch, and 1 or -1 for how it is wound within that."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    count, starts, ends = len(corners), corners.ravel(), np.roll(corners, -1, axis=1).ravel()
    edges = np.minimum(starts, ends) * (corners.max() + 1) + np.maximum(starts, ends)
    order = np.argsort(edges)
    _, first, users = np.unique(edges[order], return_index=True, return_counts=True)
    one, other = order[first[users == 2]], order[first[users == 2] + 1]
    # Each triangle stands twice in the graph, as it is and turned. Neighbours that agree run an edge both ways.
    turned = count * (starts[one] == starts[other])
    links = np.concatenate([[one // 3, other // 3 + turned], [one // 3 + count, other // 3 + count - turned]], axis=1)
    graph = coo_array((np.ones(links.shape[1]), tuple(links)), shape=(2 * count, 2 * count))
    as_it_is, as_turned = connected_components(graph, directed=False)[1].reshape(2, count)
    return np.minimum(as_it_is, as_turned), np.where(as_it_is <= as_turned, 1.0, -1.0)


def _is_other_body(triangles: Triangles, patch: NDArray[np.intp], areas: Array) -> Mask:
    """The closed bodies, such as a tank or a rudder, that reach into the box around the largest patch."""
    sizes = np.bincount(patch, np.linalg.norm(areas, axis=1))
    is_closed = np.linalg.norm([np.bincount(patch, own) for own in areas.T], axis=0) < 1e-6 * sizes
    low, high = np.full((len(sizes), 3), np.inf), np.full((len(sizes), 3), -np.inf)
    np.minimum.at(low, patch, triangles.min(1))
    np.maximum.at(high, patch, triangles.max(1))
    shell = sizes.argmax()
    overlaps = (np.minimum(high, high[shell]) - np.maximum(low, low[shell]) > 1e-3 * (high - low)[shell]).all(1)
    return np.asarray((is_closed & overlaps & (np.arange(len(sizes)) != shell))[patch])


def facing_outwards(triangles: Triangles) -> tuple[Triangles, int]:
    """Without repeats, slivers and other bodies; and the number of those. z is up, and y = 0 the centre plane."""
    corners = _corner_numbers(triangles)
    ordered = np.sort(corners, axis=1)
    order = np.lexsort(ordered.T)
    is_new = np.append(True, np.diff(ordered[order], axis=0).any(axis=1))
    kept = order[is_new & np.diff(ordered[order], axis=1).all(axis=1)]
    triangles, (patch, sign) = triangles[kept], _patches(corners[kept])
    low, high = triangles.min((0, 1)), triangles.max((0, 1))
    # Seen from inside the ship, a patch that faces the water spans a positive volume.
    inside = np.array([(low[0] + high[0]) / 2, 0.0, 0.3 * low[2] + 0.7 * high[2]])
    spanned = sign * np.einsum("ij,ij->i", vector_areas(triangles), triangles[:, 0] - inside)
    is_turned = sign * np.bincount(patch, spanned)[patch] < 0
    outwards: Triangles = np.where(is_turned[:, None, None], triangles[:, ::-1], triangles)
    is_other = _is_other_body(outwards, patch, vector_areas(outwards))
    return outwards[~is_other], len(np.unique(patch[is_other]))
