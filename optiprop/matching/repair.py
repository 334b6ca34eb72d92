"""Finds the feasible plant that is nearest to the reference plant.

It probes along each offset, descends on the violation where no probe is feasible, and then backtracks to the edge of
the feasible region. The numbers below set how thoroughly it searches, and not what it searches for.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from optiprop.compiled.engine import Array, Mask
from optiprop.matching.problem import Offset, PlantProblem, distance
from optiprop.powering.kernels.margins import TOLERANCE
from optiprop.voyage.model import SpeedRule

# Probes along each line: near, where a margin may have a sharp peak, and far.
_PROBES = (
    (-0.03, 0.03, -0.12, 0.12, -0.35, 0.35, -1.0, 1.0),
    (-0.02, 0.02, -0.08, 0.08, -0.4, 0.4, -1.5, 1.5),
    (0.25, 1.0),
)
_GRID = (
    (-1.0, -0.45, -0.3, -0.2, -0.1, 0.0, 0.1, 0.25, 0.45, 1.0),
    (-0.7, -0.3, -0.1, 0.0, 0.1, 0.3, 0.6, 0.9, 1.2),
    (0.0, 1.0),
)
_FIRST_STEPS, _ROUNDS, _STEPS_BACK = np.array([0.08, 0.08, 0.25]), 24, 6
# From a crossing, the descent starts a little beyond it, and with steps too small to leave its valley.
_BEYOND_CROSSING, _FINE_SCALE = 1.05, 1 / 16
# The margin that backtracking aims at, and how far above that it may stop.
_SPARE, _ON_EDGE = 1e-7, 1e-6
# A margin or a bracket wider than this is then halved, so many times.
_NEAR, _HALVINGS = 1e-3, 8
# A constraint is beyond repair if this many times the gains that were seen, and this much more, fall short.
_OPTIMISM, _ALLOWANCE = 3.0, 0.01


class Found(NamedTuple):
    """The rows of the designs for which a feasible plant was found, and the offsets of each."""

    rows: NDArray[np.intp]
    offsets: Array


def _violation(margins: Array) -> Array:
    squares = np.zeros(margins.shape[:-1])
    for own in np.moveaxis(margins, -1, 0):
        if (is_broken := own < -TOLERANCE).any():
            squares += np.log1p(np.where(is_broken, -own, 0.0)) ** 2
    return np.sqrt(squares)


def _best(offsets: Array, margins: Array, distances: Array | None = None) -> tuple[Array, Array]:
    """Of each design's candidates, the nearest that keeps the limits or else the one that breaks them least."""
    violation = _violation(margins)
    distances = distance(offsets) if distances is None else distances
    choice = np.where(violation > 0, 1e3 * (1 + violation), distances).argmin(axis=1)
    rows = np.arange(len(choice))
    return offsets[rows, choice], violation[rows, choice]


def _distances_to_edge(offsets: Array, margins: Array, inner: list[int]) -> Array:
    """For each probe after the start, about where the limits are first kept on the way from the `inner` one."""
    distances, share = distance(offsets), np.zeros((len(margins), len(inner)))
    for own in np.moveaxis(margins, -1, 0):
        if (own < -TOLERANCE).any():
            before = own[:, inner]
            share = np.fmax(share, np.where(before < -TOLERANCE, before / (before - own[:, 1:]), 0.0))
    found: Array = distances[:, inner] + np.minimum(share, 1.0) * (distances[:, 1:] - distances[:, inner])
    return found


def _first_crossing(offsets: Array, margins: Array) -> Array:
    """About the nearest plant on the probes' lines that keeps what the start breaks; the start if none does.

    A probe may pass that place and break another limit, and so miss the narrow window between the two.
    """
    start, probes, rows = margins[:, :1], margins[:, 1:], np.arange(len(margins))
    is_broken, is_kept = start < -TOLERANCE, probes >= -TOLERANCE
    shares = np.divide(start, start - probes, out=np.zeros(probes.shape), where=is_broken & is_kept).max(axis=-1)
    is_crossed = (is_kept | ~is_broken).all(axis=-1)
    nearest = np.where(is_crossed, distance(offsets[:, 1:]), np.inf).argmin(axis=1)
    share = np.where(is_crossed, np.minimum(_BEYOND_CROSSING * shares, 1.0), 0.0)
    found: Array = share[rows, nearest, None] * offsets[rows, 1 + nearest]
    return found


def _probe(problem: PlantProblem) -> tuple[Array, Array, Mask, Array]:
    """The best of the probes, its violation, whether each margin alone looks repairable, and the first crossing."""
    lines = [(k, size) for k in problem.free for size in _PROBES[k]]
    inner = [
        max((j + 1 for j, (line, other) in enumerate(lines[:at]) if line == k and other * size > 0), default=0)
        for at, (k, size) in enumerate(lines)
    ]
    offsets = problem.clipped([np.zeros(3), *(size * np.eye(3)[k] for k, size in lines)])
    margins = problem.margins(offsets)
    best = _best(offsets[:, 1:], margins[:, 1:], _distances_to_edge(offsets, margins, inner))
    crossing, start, margins = _first_crossing(offsets, margins), margins[:, 0], margins[:, 1:]
    gains = sum(np.maximum(margins[:, [line == k for line, _ in lines]].max(axis=1) - start, 0.0) for k in problem.free)
    has_hope = (start + _OPTIMISM * gains + _ALLOWANCE * (gains > 0) >= -TOLERANCE).all(axis=-1)
    return *best, np.asarray(has_hope), crossing


def _descend(problem: PlantProblem, grid: Array, first_scale: float = 1.0) -> tuple[Array, Array]:
    """Search all offsets together for the least violation: on a coarse grid, and then by ever smaller steps."""
    best, violation = _best(grid, problem.margins(grid))
    stencil, scale = problem.grid([(0.0, -1.0, 1.0)] * 3) * _FIRST_STEPS, np.full(len(best), first_scale)
    rows = np.flatnonzero(violation > 0)
    for _ in range(_ROUNDS):
        if not len(rows):
            break
        some = problem.rows(rows)
        around = some.clipped(best[rows, None] + scale[rows, None, None] * stencil)
        margins = some.margins(around)
        best[rows], found = _best(around, margins)
        is_stuck = found > (1 - 1e-3) * violation[rows]
        scale[rows] *= np.where(is_stuck, 0.5, 1.0)
        violation[rows] = found
        is_beyond_repair = is_stuck & (found > _OPTIMISM * (_violation(margins).max(axis=1) - found))
        rows = rows[(found > 0) & ~is_beyond_repair]
    return best, violation


def _bisect(problem: PlantProblem, kept: Array, k: int, broken: Array) -> Array:
    """Bisect one offset towards a value that breaks a limit. Regula falsi crawls where a margin is level."""
    for _ in range(_HALVINGS):
        middle = kept.copy()
        middle[:, k] = 0.5 * (kept[:, k] + broken)
        keeps = _violation(problem.margins(middle[:, None]))[:, 0] == 0
        kept, broken = np.where(keeps[:, None], middle, kept), np.where(keeps, broken, middle[:, k])
    return kept


def _is_on_edge(residual: Array) -> Mask:
    return (residual >= -_SPARE / 2) & (residual < _ON_EDGE)


def _backtrack(problem: PlantProblem, offsets: Array) -> Array:
    """Shrink each offset as far as the limits stay kept, by regula falsi on the margins that undoing it breaks."""
    for k in (Offset.GEAR, Offset.PITCH, Offset.AREA):
        if not len(rows := np.flatnonzero(offsets[:, k])):
            continue
        some, ends = problem.rows(rows), np.repeat(offsets[rows, None], 2, axis=1)
        ends[:, 1, k] = 0.0
        margins = some.margins(ends)
        is_watched = margins[:, 1:] < -TOLERANCE

        def residual(margins: Array, is_watched: Mask = is_watched) -> Array:
            least: Array = np.where(is_watched | (margins < -TOLERANCE), margins, np.inf).min(axis=-1)
            return least - _SPARE

        (kept, broken), (at_kept, at_broken) = ends[..., k].T.copy(), residual(margins).T
        kept = np.where(is_watched.any(axis=(1, 2)), kept, 0.0)
        is_at_edge = is_done = (kept == 0.0) | _is_on_edge(at_kept)
        for _ in range(_STEPS_BACK):
            # A margin that a solver holds at zero tells nothing of the distance.
            share = np.where(at_kept < -_SPARE / 2, 0.5, np.clip(np.nan_to_num(at_kept / (at_kept - at_broken)), 0, 1))
            if is_done.all():
                break
            ends[:, 0, k] = middle = kept + np.where(is_done, 0.0, share) * (broken - kept)
            found = residual(some.margins(ends[:, :1]))[:, 0]
            keeps = found >= -_SPARE - TOLERANCE
            is_at_edge, is_done = is_at_edge | (keeps & (found < _NEAR)), is_done | _is_on_edge(found)
            damping = np.clip(np.nan_to_num(1 - found / np.where(keeps, at_kept, at_broken), nan=0.5), 0.3, 1)
            kept, at_kept = np.where(keeps, middle, kept), np.where(keeps, found, damping * at_kept)
            broken, at_broken = np.where(keeps, broken, middle), np.where(keeps, damping * at_broken, found)
        offsets[rows, k] = kept
        if len(far := np.flatnonzero(~is_at_edge & (np.abs(kept - broken) > _NEAR))):
            offsets[rows[far]] = _bisect(some.rows(far), offsets[rows[far]], k, broken[far])
    return offsets


def nearest_feasible(problem: PlantProblem) -> Found:
    best, violation, has_hope, crossing = _probe(problem)
    # The probes span the blade area's range, along which no margin peaks sharply.
    if problem.free != (Offset.AREA,) and len(rows := np.flatnonzero((violation > 0) & has_hope)):
        some = problem.rows(rows)
        grid = best[rows, None]
        # The least time of a voyage has one valley, which the probes have found.
        if problem.conditions.model.speed_rule is not SpeedRule.FLAT_OUT:
            grid = np.concatenate([grid, some.clipped(some.grid(_GRID))], axis=1)
        best[rows], violation[rows] = _descend(some, grid)
        # At full throttle a gear holds the power down both when too low and when too high, so there are two valleys.
        has_two_valleys = Offset.GEAR in problem.free and problem.conditions.model.speed_rule is SpeedRule.HIGHEST
        if has_two_valleys and (is_open := violation[rows] > 0).any():
            rows, grid = rows[is_open], grid[is_open]
            grid[..., Offset.GEAR] = np.copysign(grid[..., Offset.GEAR], -best[rows, Offset.GEAR, None])
            best[rows], violation[rows] = _descend(problem.rows(rows), grid)
    if len(rows := np.flatnonzero((violation > 0) & crossing.any(axis=1))):
        best[rows], violation[rows] = _descend(problem.rows(rows), crossing[rows, None], _FINE_SCALE)
    rows = np.flatnonzero(violation == 0)
    return Found(rows, _backtrack(problem.rows(rows), best[rows]))


def nearest_from(problem: PlantProblem, starts: Array) -> Found:
    """For the designs whose start is feasible, the edge of the feasible region on the way to the reference plant."""
    rows = np.flatnonzero(_violation(problem.margins(starts[:, None]))[:, 0] == 0)
    return Found(rows, _backtrack(problem.rows(rows), starts[rows]))
