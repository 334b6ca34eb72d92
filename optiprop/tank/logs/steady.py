"""Finds the steady stretches of a log, and averages them into runs. The thresholds are ours."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from optiprop.compiled.engine import Array, Mask
from optiprop.tank.logs.cells import DAY
from optiprop.tank.logs.reaches import UNKNOWN, Numbers, Track, follow
from optiprop.tank.logs.samples import MINUTE, Samples

_SETTLING, _LEAST_RUN, _LONGEST_RUN = 5 * MINUTE, 3 * MINUTE, 10 * MINUTE
_LEAST_SPEED, _LEAST_DEPTH_RATIO = 3 / 3.6, 1.05
# As shares of the rpm: what is manoeuvring, of the usual highest; a change of setting; engines that do not run alike.
_MANOEUVRING, _CHANGE, _UNEQUAL = 0.35, 0.015, 0.06
# So many times its usual scatter makes a reading a spike, or a run unsteady.
_SPIKE, _UNSTEADY = 6.0, 3.0
_UNEVEN_DEPTH, _STEADY_SPEED = 0.15, 0.1
_MOST_RUNS = 40_000


@dataclass(frozen=True)
class Runs:
    """Steady runs: the means of their `values` in SI, and the `counts` of samples in them.

    `setting` names the value that the skipper holds. A `passage` is a reach sailed one way on one day, and where the
    reach is not known, up to an hour's sailing.
    """

    values: dict[str, Array]
    setting: str
    times: Array
    counts: Array
    passage: Numbers
    track: Track
    is_dated: bool

    def __len__(self) -> int:
        return len(self.times)

    def __getitem__(self, kept: Mask | Numbers | slice) -> "Runs":
        return replace(
            self,
            values={name: own[kept] for name, own in self.values.items()},
            times=self.times[kept],
            counts=self.counts[kept],
            passage=self.passage[kept],
            track=replace(self.track, reach=self.track.reach[kept], direction=self.track.direction[kept]),
        )

    def periods(self, days: int) -> Numbers:
        """The number of each run's day or week. Without dates, each passage stands for a day."""
        return np.unique(np.floor(self.times / (days * DAY)) if self.is_dated else self.passage, return_inverse=True)[1]


class Sieve:
    """Counts the samples that each filter removes from those that the earlier ones left."""

    def __init__(self, count: int) -> None:
        self.kept, self.removed = np.ones(count, bool), dict[str, int]()

    def remove(self, cause: str, mask: Mask) -> None:
        self.removed[cause] = int((self.kept & mask).sum())
        self.kept &= ~mask


def _scatter(differences: Array) -> float:
    """A standard deviation that steps and spikes do not move."""
    return 1.48 * float(np.median(np.abs(differences))) if len(differences) else 0.0


def _spikes(values: Array, floor: float) -> Mask:
    from scipy.ndimage import median_filter

    logs = np.log(np.maximum(values, 1e-12))
    return np.asarray(
        np.abs(logs - median_filter(logs, 3, mode="nearest")) > max(_SPIKE * _scatter(np.diff(logs)), floor)
    )


def _numbered(*is_new: Mask) -> Numbers:
    return np.cumsum(np.append(False, np.any(is_new, axis=0)))


def _mean(groups: Numbers, values: Array) -> Array:
    return np.bincount(groups, values) / np.bincount(groups)


def _deviation(groups: Numbers, values: Array) -> Array:
    return np.sqrt(_mean(groups, (values - _mean(groups, values)[groups]) ** 2))


def _first_and_last(groups: Numbers, times: Array) -> NDArray[np.float64]:
    ends = np.searchsorted(groups, [groups, groups + 1])
    return np.array([times[ends[0]], times[ends[1] - 1]])


def _stretches(samples: Samples, setting: str, power: float, sieve: Sieve) -> Numbers:
    """For the kept samples. A stretch ends where the setting or the draught changes, or readings are missing."""
    times, logs = samples.times[sieve.kept], np.log(samples.values[setting][sieve.kept])
    steps, speed = np.diff(logs), np.log(samples.values["speed"][sieve.kept])
    return _numbered(
        np.abs(steps) > max(power * _CHANGE, 4.5 * _scatter(steps)),
        np.diff(times) > 3.5 * samples.step,
        np.abs(np.diff(speed)) > max(0.3, 2 * _SPIKE * _scatter(np.diff(speed))),
    )


def _remove_unusable(samples: Samples, setting: str, power: float, measured: tuple[str, ...], sieve: Sieve) -> None:
    values = samples.values
    sieve.remove("stopped, or slower than 3 km/h", values["speed"] < _LEAST_SPEED)
    sieve.remove("a reading is missing", np.any([np.isnan(own) for own in values.values()], axis=0))
    if sieve.kept.any() and samples.step:
        usual = np.quantile(values[setting][sieve.kept], 0.95)
        sieve.remove("idling or manoeuvring", values[setting] <= _MANOEUVRING**power * usual)
    sieve.remove("a meter reads nothing", np.any([values[name] <= 0 for name in (setting, *measured)], axis=0))
    sieve.remove("the engines do not run alike", samples.engine_spread > _UNEQUAL)
    sieve.remove("the depth is hardly more than the draught", values["depth"] < _LEAST_DEPTH_RATIO * values["draught"])
    if sieve.kept.any() and samples.step:
        is_spike = np.zeros(len(sieve.kept), bool)
        for name in ("speed", "depth", setting, *measured):
            is_spike[sieve.kept] |= _spikes(np.minimum(values[name][sieve.kept], 1e12), 0.1)
        sieve.remove("a spike", is_spike)


def _in_pairs(track: Track, setting: Array) -> Track:
    """The rows of a trial with no `direction` are runs both ways if each two have the same setting."""
    if len(setting) % 2 or (track.reach != UNKNOWN).any() or not np.allclose(setting[::2], setting[1::2], rtol=0.03):
        return track
    return Track(np.full(len(setting), UNKNOWN), np.resize([1.0, -1.0], len(setting)), [], "in pairs")


def steady_runs(
    samples: Samples, position: dict[str, Array], setting: str, power: float
) -> tuple[Runs | None, dict[str, int]]:
    """The runs, and the samples removed by each filter. The setting goes with this `power` of the rpm."""
    sieve, step = Sieve(len(samples.times)), samples.step
    measured = tuple(name for name in ("delivered_power", "brake_power", "fuel") if name in samples.values)
    _remove_unusable(samples, setting, power, measured, sieve)
    if not sieve.kept.any():
        return None, sieve.removed
    usable, times = np.flatnonzero(sieve.kept), samples.times[sieve.kept]
    values = {name: own[usable] for name, own in samples.values.items()}
    stretch = _stretches(samples, setting, power, sieve) if step else np.arange(len(usable))
    track = follow({name: own[usable] for name, own in position.items()}, stretch, not step)
    if not step:
        track = _in_pairs(track, values[setting])
        passage = stretch // 2 if track.forwards == "in pairs" else stretch
        return Runs(values, setting, times, np.ones(len(times)), passage, track, False), sieve.removed

    def remove(cause: str, mask: Mask) -> None:
        sieve.remove(cause, np.isin(np.arange(len(sieve.kept)), usable[mask]))

    first, last = _first_and_last(stretch, times)
    remove("the first five minutes at a setting", (times - first < _SETTLING) | ((times == last) & (step < _SETTLING)))
    is_lost = track.reach == UNKNOWN
    passage = _numbered(
        np.diff(track.reach) != 0,
        np.diff(track.direction) != 0,
        np.diff(np.floor(times / DAY)) != 0,
        is_lost[1:] & ((np.diff(np.floor(times / (60 * MINUTE))) != 0) | (np.diff(times) > max(3.5 * step, _SETTLING))),
    )
    is_left = sieve.kept[usable]
    piece = _numbered(np.diff(stretch) != 0, np.diff(passage) != 0, np.diff(is_left))
    run = _numbered(
        np.diff(piece) != 0, np.diff(np.floor((times - _first_and_last(piece, times)[0]) / _LONGEST_RUN)) != 0
    )
    counts = np.bincount(run)
    remove("a run shorter than three minutes", (counts * step < _LEAST_RUN)[run])
    for cause, logs, floor in (
        ("the depth changes within a run", np.log(np.minimum(values["depth"], 5 * values["draught"])), _UNEVEN_DEPTH),
        ("the setting drifts within a run", np.log(values[setting]), power * _CHANGE),
        ("the speed changes within a run", values["speed"], _STEADY_SPEED),
    ):
        deviation = _deviation(run, logs)
        remove(cause, (deviation > max(floor, _UNSTEADY * np.median(deviation[run])))[run])
    means = {name: _mean(run, own) for name, own in values.items()}
    with np.errstate(divide="ignore"):
        means["depth"] = 1 / _mean(run, 1 / values["depth"])  # the shallows weigh more
    starts = np.searchsorted(run, np.arange(len(counts)))
    track = replace(track, reach=track.reach[starts], direction=track.direction[starts])
    runs = Runs(means, setting, _mean(run, times), counts.astype(float), passage[starts], track, True)[
        sieve.kept[usable][starts]
    ]
    return (runs[:: -(-len(runs) // _MOST_RUNS)] if len(runs) else None), sieve.removed
