"""Where the plant that the rules prefer breaks a limit, finds the nearest one that keeps them all."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from optiprop.compiled.engine import Array
from optiprop.powering.kernels.margins import TOLERANCE
from optiprop.sailing.batch import Batch
from optiprop.sailing.hopeless import margins_at_stake, may_be_mended
from optiprop.sailing.sailed import Sailed
from optiprop.sailing.sizing import left_to_auto, pitch_spares_fuel
from optiprop.sailing.trials import AREA, GEAR, PITCH, Trials

_NAMES = ("pitch_ratio", "gear_ratio", "area_ratio")
# A gear that is off its match strands power, so that departure counts for most.
_WEIGHTS = np.array([1.0, 3.0, 1.0])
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
# The margin that drawing back aims at, and how far above that it may stop.
_SPARE, _ON_EDGE = 1e-7, 1e-6
# A margin or a bracket wider than this is then halved, so many times.
_NEAR, _HALVINGS = 1e-3, 8
# The share of fuel that a plant must save to be taken before a nearer one.
_WORTH_IT = 1e-4
# A broken margin is hopeless if this many times the gains that were seen, and this much more, would not mend it.
_OPTIMISM, _ALLOWANCE = 3.0, 0.01


def _breach(margins: Array) -> Array:
    squares = np.zeros(margins.shape[:-1])
    for own in np.moveaxis(margins, -1, 0):
        if (is_broken := own < -TOLERANCE).any():
            squares += np.log1p(np.where(is_broken, -own, 0.0)) ** 2
    return np.sqrt(squares)


def _best(departures: Array, margins: Array, distances: Array | None = None) -> tuple[Array, Array]:
    """Of each design's alternatives, the nearest that keeps the limits or else the one that breaks them least."""
    breach = _breach(margins)
    distances = np.abs(departures) @ _WEIGHTS if distances is None else distances
    choice = np.where(breach > 0, 1e3 * (1 + breach), distances).argmin(axis=1)
    rows = np.arange(len(choice))
    return departures[rows, choice], breach[rows, choice]


def _distances_to_edge(departures: Array, margins: Array, inner: list[int]) -> Array:
    """For each probe after the start, about where the limits are first kept on the way from the `inner` one."""
    distances, share = np.abs(departures) @ _WEIGHTS, np.zeros((len(margins), len(inner)))
    for own in np.moveaxis(margins, -1, 0):
        if (own < -TOLERANCE).any():
            before = own[:, inner]
            share = np.fmax(share, np.where(before < -TOLERANCE, before / (before - own[:, 1:]), 0.0))
    found: Array = distances[:, inner] + np.minimum(share, 1.0) * (distances[:, 1:] - distances[:, inner])
    return found


def _probe(trials: Trials) -> tuple[Array, Array, Any]:
    """The best of the probes, its breach, and whether each margin alone looks as if it could be mended."""
    lines = [(k, size) for k in trials.free for size in _PROBES[k]]
    inner = [
        max((j + 1 for j, (line, other) in enumerate(lines[:at]) if line == k and other * size > 0), default=0)
        for at, (k, size) in enumerate(lines)
    ]
    departures = trials.alternatives([np.zeros(3), *(size * np.eye(3)[k] for k, size in lines)])
    margins = trials.margins(departures)
    best = _best(departures[:, 1:], margins[:, 1:], _distances_to_edge(departures, margins, inner))
    start, margins = margins[:, 0], margins[:, 1:]
    gains = sum(np.maximum(margins[:, [line == k for line, _ in lines]].max(axis=1) - start, 0.0) for k in trials.free)
    return *best, (start + _OPTIMISM * gains + _ALLOWANCE * (gains > 0) >= -TOLERANCE).all(axis=-1)


def _descend(trials: Trials, best: Array, breach: Array) -> tuple[Array, Array]:
    """Search all departures together for the least breach: on a coarse grid, and then by ever smaller steps."""
    grid = np.concatenate([best[:, None], trials.alternatives(trials.product(_GRID))], axis=1)
    best, breach = _best(grid, trials.margins(grid))
    stencil, scale = np.array(trials.product([(0.0, -1.0, 1.0)] * 3)) * _FIRST_STEPS, np.ones(len(best))
    rows = np.flatnonzero(breach > 0)
    for _ in range(_ROUNDS):
        if not len(rows):
            break
        some = trials.of(rows)
        around = some.within_range(best[rows, None] + scale[rows, None, None] * stencil)
        margins = some.margins(around)
        best[rows], found = _best(around, margins)
        is_stuck = found > (1 - 1e-3) * breach[rows]
        scale[rows] *= np.where(is_stuck, 0.5, 1.0)
        breach[rows] = found
        is_hopeless = is_stuck & (found > _OPTIMISM * (_breach(margins).max(axis=1) - found))
        rows = rows[(found > 0) & ~is_hopeless]
    return best, breach


def _halve(trials: Trials, kept: Array, k: int, broken: Array) -> Array:
    """Bisect one departure towards a value that breaks a limit. Regula falsi crawls where a margin is level."""
    for _ in range(_HALVINGS):
        middle = kept.copy()
        middle[:, k] = 0.5 * (kept[:, k] + broken)
        keeps = _breach(trials.margins(middle[:, None]))[:, 0] == 0
        kept, broken = np.where(keeps[:, None], middle, kept), np.where(keeps, broken, middle[:, k])
    return kept


def _is_on_edge(slack: Array) -> Any:
    return (slack >= -_SPARE / 2) & (slack < _ON_EDGE)


def _draw_back(trials: Trials, departures: Array) -> Array:
    """Shrink each departure as far as the limits stay kept, by regula falsi on the margins that undoing it breaks."""
    for k in (GEAR, PITCH, AREA):
        if not len(rows := np.flatnonzero(departures[:, k])):
            continue
        some, ends = trials.of(rows), np.repeat(departures[rows, None], 2, axis=1)
        ends[:, 1, k] = 0.0
        margins = some.margins(ends)
        is_watched = margins[:, 1:] < -TOLERANCE

        def slack(margins: Array, is_watched: Any = is_watched) -> Array:
            least: Array = np.where(is_watched | (margins < -TOLERANCE), margins, np.inf).min(axis=-1)
            return least - _SPARE

        (kept, broken), (at_kept, at_broken) = ends[..., k].T.copy(), slack(margins).T
        kept = np.where(is_watched.any(axis=(1, 2)), kept, 0.0)
        is_at_edge = is_done = (kept == 0.0) | _is_on_edge(at_kept)
        for _ in range(_STEPS_BACK):
            # A margin that a solver holds at zero tells nothing of the distance.
            share = np.where(at_kept < -_SPARE / 2, 0.5, np.clip(np.nan_to_num(at_kept / (at_kept - at_broken)), 0, 1))
            if is_done.all():
                break
            ends[:, 0, k] = trial = kept + np.where(is_done, 0.0, share) * (broken - kept)
            found = slack(some.margins(ends[:, :1]))[:, 0]
            keeps = found >= -_SPARE - TOLERANCE
            is_at_edge, is_done = is_at_edge | (keeps & (found < _NEAR)), is_done | _is_on_edge(found)
            damping = np.clip(np.nan_to_num(1 - found / np.where(keeps, at_kept, at_broken), nan=0.5), 0.3, 1)
            kept, at_kept = np.where(keeps, trial, kept), np.where(keeps, found, damping * at_kept)
            broken, at_broken = np.where(keeps, broken, trial), np.where(keeps, damping * at_broken, found)
        departures[rows, k] = kept
        if len(far := np.flatnonzero(~is_at_edge & (np.abs(kept - broken) > _NEAR))):
            departures[rows[far]] = _halve(some.of(far), departures[rows[far]], k, broken[far])
    return departures


def _nearest(trials: Trials) -> tuple[Any, Array]:
    """The designs that can be mended, and the departure of each."""
    best, breach, has_hope = _probe(trials)
    # The probes span the blade area's range, along which no margin peaks sharply.
    if trials.free != (AREA,) and len(rows := np.flatnonzero((breach > 0) & has_hope)):
        best[rows], breach[rows] = _descend(trials.of(rows), best[rows], breach[rows])
    rows = np.flatnonzero(breach == 0)
    return rows, _draw_back(trials.of(rows), best[rows])


def _by_widest_blades(trials: Trials, nearest: Array) -> tuple[Any, Array]:
    """The same for designs in which those do some or all of the pitch's work."""
    starts = nearest * (0.95, 1.0, 0.0) + (0.0, 0.0, 1.0)
    rows = np.flatnonzero(_breach(trials.margins(starts[:, None]))[:, 0] == 0)
    return rows, _draw_back(trials.of(rows), starts[rows])


def _thriftiest(trials: Trials, nearest: Array) -> Array:
    """Of the nearest plant and those that mend a design by other means, the one that burns least."""
    best, by_pitch = nearest.copy(), nearest[:, PITCH] != 0

    def compare(is_open: Any, way: Callable[[Trials], tuple[Any, Array]]) -> None:
        if not len(rows := np.flatnonzero(is_open)):
            return
        able, others = way(trials.of(rows))
        if len(rows := rows[able]):
            before, after = trials.of(rows).fuel(np.stack([best[rows], others], axis=1)).T
            best[rows] = np.where((after < (1 - _WORTH_IT) * before)[:, None], others, best[rows])

    compare(by_pitch & (GEAR in trials.free), lambda some: _nearest(replace(some, free=some.free[1:])))
    compare(~by_pitch, lambda some: _nearest(replace(some, free=(PITCH,))))
    compare(by_pitch & (AREA in trials.free), lambda some: _by_widest_blades(some, nearest[by_pitch]))
    return best


def mended(batch: Batch, preferred: Sailed, shape: tuple[int, ...]) -> Batch:
    """The preferred designs, with another plant in each that this makes feasible. `batch` has no plant yet."""
    if not (is_open := may_be_mended(batch, preferred)).any():
        return preferred.batch
    free = tuple(k for k, name in enumerate(_NAMES) if name in left_to_auto(batch))
    some, places, taken = batch.where(is_open, shape)
    trials = Trials(some, taken(preferred.batch.known["pitch_ratio"]), free, margins_at_stake(batch, preferred))
    rows, departures = _nearest(trials)
    if not len(rows):
        return preferred.batch
    trials = trials.of(rows)
    if len(free) > 1 and pitch_spares_fuel(batch):
        departures = _thriftiest(trials, departures)
    return trials.taken_into(preferred.batch, departures, places[rows], shape)
