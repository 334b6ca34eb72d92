"""Pareto fronts of objectives [design, objective] that are all to be minimised."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from optiprop.compiled.engine import Array, run
from optiprop.compiled.stages import stage
from optiprop.search.kernels import sieve

Rows = NDArray[np.intp]
_CELLS = 2**16


def as_compared(values: Any) -> Array:
    """Objectives as a front compares them."""
    return run((stage(sieve.as_compared, "compared"),), {"value": values}, ("compared",))["compared"]


def normalised(objectives: Array, reference: Array | None = None) -> Array:
    """The objectives on a scale from 0, the best of the reference designs, to 1, their worst."""
    reference = objectives if reference is None else reference
    best, span = reference.min(axis=0), np.ptp(reference, axis=0)
    scaled: Array = (objectives - best) / np.where(span > 0, span, np.maximum(np.abs(best), 1e-300))
    return scaled


def _not_plainly_dominated(objectives: Array) -> Rows:
    """Drops most dominated designs in linear time, since sorting for the exact front is slow.

    All objectives but the first are binned. A design is dominated if one in a lower bin of every
    one of those is at least as good in the first.
    """
    others = objectives.shape[1] - 1
    bins = int(_CELLS ** (1 / others))
    cell = np.zeros(len(objectives), np.intp)
    for column in objectives.T[1:]:
        low, span = column.min(), np.ptp(column)
        cell = cell * (bins + 1) + ((column - low) * ((bins - 1) / span if span > 1e-300 else 0.0)).astype(np.intp)
    one_up = sum((bins + 1) ** axis for axis in range(others))
    least = np.full((bins + 1,) * others, np.inf)
    np.minimum.at(least.reshape(-1), cell + one_up, objectives[:, 0])
    for axis in range(others):
        np.minimum.accumulate(least, axis=axis, out=least)
    return np.flatnonzero(objectives[:, 0] < least.reshape(-1)[cell])


def nondominated(objectives: Array) -> Rows:
    """The rows on the exact front, in order. Of equal designs the first stays; one that is not finite never does."""
    import moocore

    is_finite = np.isfinite(objectives)
    rows = np.arange(len(objectives)) if is_finite.all() else np.flatnonzero(is_finite.all(axis=1))
    if len(rows) < 2:
        return rows
    if objectives.shape[1] == 1:
        return rows[[objectives[rows, 0].argmin()]]
    if len(rows) > _CELLS // 2 and objectives.shape[1] <= 5:
        rows = rows[_not_plainly_dominated(objectives[rows])]
    rows = np.extract(moocore.is_nondominated(objectives[rows], keep_weakly=True), rows)
    if np.diff(np.sort(objectives[rows, 0])).all():
        return rows
    # Which of several equal designs moocore would keep is not part of its contract.
    order = np.lexsort(objectives[rows].T)
    repeats = np.append(False, (np.diff(objectives[rows[order]], axis=0) == 0).all(axis=1))
    return np.sort(rows[order[~repeats]])


def distance_to_ideal(objectives: Array, reference: Array | None = None) -> Array:
    """How far each design lies from one that would be best in everything, on the normalised scale."""
    distance: Array = np.linalg.norm(np.maximum(normalised(objectives, reference), 0.0), axis=-1)
    return distance


def knee(objectives: Array) -> int:
    """The row of the most balanced design: the one nearest to the ideal."""
    return int(distance_to_ideal(objectives).argmin())


def thinned(objectives: Array, size: int) -> Rows:
    """At most `size` rows, evenly spread over a front and including its extremes."""
    count, dimensions = objectives.shape
    if count <= size:
        return np.arange(count)
    scaled = normalised(objectives)
    best_first = np.argsort(scaled.sum(axis=1), kind="stable")
    scaled = scaled[best_first]
    extremes = np.unique(objectives.argmin(axis=0))
    coarse, fine, kept = 0.5, min(4.0 * size, 2.0 ** (60 / dimensions) - 2), np.zeros(0, np.intp)
    for _ in range(11):
        bins = np.sqrt(coarse * fine)
        cell = (scaled * bins).astype(np.int64) @ (int(bins) + 1) ** np.arange(dimensions)
        first = np.unique(cell, return_index=True)[1]
        if len(first) + len(extremes) <= size:
            coarse, kept = bins, first
        else:
            fine = bins
    return np.union1d(best_first[kept], extremes)
