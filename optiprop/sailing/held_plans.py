"""The pitch of least fuel where the blades' limits hold back a leg of a timetable.

Another pitch then frees that leg and changes the whole plan, which the usual search at held loads cannot see.
"""

from typing import Any

import numpy as np

from optiprop.sailing.batch import Batch
from optiprop.sailing.highest_speed import OF_THE_BLADES
from optiprop.sailing.sizing import pitch_spares_fuel
from optiprop.sailing.trials import PITCH, Trials, fuel_reported

_AT_A_LIMIT = 1e-6
_SCANS, _ROUNDS, _AROUND = 10, 3, np.array([-2.0, -1.0, 1.0, 2.0])


def _is_held(sailed: Batch) -> Any:
    """Cavitation holds a leg only where the blade area cannot grow."""
    known, is_held = sailed.known, np.False_
    is_widest = sailed.case.states("area_ratio") or known["area_ratio"] >= known["series_max_area"]
    for limit in sailed.wiring.limits:
        if limit.name in OF_THE_BLADES and limit.field != "match_area_ratio":
            at_limit = (np.abs(sailed.padded(sailed.get(limit.margin))[0]) < _AT_A_LIMIT).any(axis=0)
            is_held = is_held | (at_limit & (is_widest | (limit.name == "tip_speed")))
    return is_held


def with_plans_freed(batch: Batch, sailed: Batch, shape: tuple[int, ...]) -> Batch:
    """`sailed`, with a thriftier pitch where a search of whole plans finds one. `batch` has no plant yet."""
    if not ("arrival_time" in batch.known and pitch_spares_fuel(batch) and (is_held := _is_held(sailed)).any()):
        return sailed
    some, places, taken = batch.where(is_held, shape)
    trials = Trials(some, taken(sailed.known["pitch_ratio"]), (PITCH,), ())
    low, high = batch.known["series_min_pitch"], batch.known["series_max_pitch"]
    before = taken(fuel_reported(sailed))[:, 0]
    best, least, rows = np.zeros((len(places), 3)), np.full(len(places), np.inf), np.arange(len(places))
    changes, step = np.hstack([best[:, :1], np.linspace(low, high, _SCANS) - trials.pitch]), (high - low) / (_SCANS - 1)
    for _ in range(1 + _ROUNDS):
        tried = trials.within_range(changes[..., None] * np.eye(3)[PITCH])
        fuel = trials.fuel(tried)
        choice = fuel.argmin(axis=1)
        is_better = fuel[rows, choice] < least
        best[is_better], least[is_better] = tried[rows, choice][is_better], fuel[rows, choice][is_better]
        step /= 3
        changes = best[:, PITCH, None] + step * _AROUND
    if not len(rows := np.flatnonzero(least < before)):
        return sailed
    return trials.of(rows).taken_into(sailed, best[rows], places[rows], shape)
