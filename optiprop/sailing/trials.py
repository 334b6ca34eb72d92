"""Tries designs with other plants than the rules prefer.

A departure from the preferred plant is a change of pitch, the logarithm of a factor on the gear, and a share of
the blade area that the series has to spare. Area and gear follow the pitch by their rules, which makes
the three nearly independent. Arrays are [design, alternative, ...].
"""

import itertools
import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from optiprop.compiled.engine import Array
from optiprop.powering.kernels.margins import TOLERANCE
from optiprop.sailing.batch import Batch
from optiprop.sailing.effort import points_per_design
from optiprop.sailing.sailed import Sailed
from optiprop.sailing.sizing import fit_and_sail

PITCH, GEAR, AREA = range(3)
_LOWEST, _HIGHEST = np.array([-1.0, -1.5, 0.0]), np.array([1.0, 1.5, 1.0])
_MOST_POINTS = 2**19


def fuel_reported(sailed: Batch) -> Array:
    """What the pitch is chosen to spare: over the voyage on the day reported, or else in a second."""
    rate, total = sailed.case.config.minimised_rate, sailed.case.config.minimised_total
    return np.asarray(sailed.sum_of_legs(sailed.get(rate if sailed.case.route is None else total))[0, 0])


def _bounded(margins: Array) -> Array:
    """In place."""
    margins[np.isnan(margins)] = -1.0
    return np.clip(margins, -1e3, 1e3, out=margins)


def _with_widest_blades(sailed: Sailed, margins: dict[str, Array]) -> dict[str, Array]:
    """The margins on cavitation with the area left to grow. As sized, they are nil however far its end is."""
    used = sailed.batch.known["area_ratio"] / sailed.batch.known["series_max_area"]
    limits = (limit for limit in sailed.wiring.limits if limit.bound == "available_area_ratio")
    kept = {limit.margin: margins[limit.margin] for limit in limits if limit.margin in margins}
    return {name: np.where(own < -TOLERANCE, own, 1 - (1 - own) * used) for name, own in kept.items()}


@dataclass(frozen=True)
class Trials:
    """Designs along one axis, to be tried with departures from their preferred plants."""

    batch: Batch
    pitch: Array
    free: tuple[int, ...]
    at_stake: tuple[str, ...]

    def of(self, rows: Any) -> "Trials":
        """`rows` ascend."""
        if len(rows) == len(self.pitch):
            return self
        batch = self.batch.designs((rows, np.zeros_like(rows)))
        return Trials(batch, self.pitch[rows], self.free, self.at_stake)

    def within_range(self, departures: Array) -> Array:
        """[design, alternative, departure], from that or from [alternative, departure]."""
        held = np.empty((len(self.pitch), *departures.shape[-2:]))
        held[...] = np.clip(departures, _LOWEST, _HIGHEST)
        if PITCH in self.free:
            low, high = (self.batch.known[f"series_{end}_pitch"] - self.pitch for end in ("min", "max"))
            held[..., PITCH] = np.clip(held[..., PITCH], low, high)
        return held

    def sailed(self, departures: Array) -> Sailed:
        batch = (
            self.batch
            if "pitch_ratio" in self.batch.known
            else self.batch.with_(pitch_ratio=self.pitch + departures[..., PITCH])
        )
        return Sailed(fit_and_sail(batch, np.exp(departures[..., GEAR]), departures[..., AREA]))

    def _in_parts(self, measure: Callable[["Trials", Array], Array], departures: Array) -> Array:
        count, alternatives = departures.shape[:2]
        step = max(1, _MOST_POINTS // (alternatives * points_per_design(self.batch.case)))
        if count <= step:
            return measure(self, departures)
        parts = np.array_split(np.arange(count), math.ceil(count / step))
        return np.concatenate([measure(self.of(rows), departures[rows]) for rows in parts])

    def fuel(self, departures: Array) -> Array:
        """[design, alternative], on the day reported; infinite where a limit is broken."""
        return self._in_parts(Trials._fuel, departures)

    def _fuel(self, departures: Array) -> Array:
        sailed = self.sailed(departures)
        is_feasible = sailed.excess() == 0
        return np.broadcast_to(np.where(is_feasible, fuel_reported(sailed.batch), np.inf), departures.shape[:2])

    def margins(self, departures: Array) -> Array:
        """[design, alternative, margin]; -1 where there is no value."""
        return self._in_parts(Trials._margins, departures)

    def _margins(self, departures: Array) -> Array:
        count, alternatives = departures.shape[:2]
        sailed = self.sailed(departures)
        found = sailed.margins(self.at_stake)
        if AREA in self.free:
            found |= _with_widest_blades(sailed, found)
        # Each margin lies in one piece, which makes a sum or a least of them quick.
        margins = np.moveaxis(np.empty((len(found), count, alternatives)), 0, -1)
        for k, values in enumerate(found.values()):
            margins[..., k] = values
        return _bounded(margins)

    def taken_into(self, whole: Batch, departures: Array, places: Any, shape: tuple[int, ...]) -> Batch:
        """A sailed batch of this shape, with these designs at these places in it and at one departure each."""
        others = self.sailed(departures[:, None]).batch
        return whole.patched(others, [name for name in others.known if name not in self.batch.known], places, shape)

    def alternatives(self, lines: Iterable[Any]) -> Array:
        return self.within_range(np.array(list(lines), float))

    def product(self, axes: Sequence[Sequence[float]]) -> list[tuple[float, ...]]:
        return list(itertools.product(*(axis if k in self.free else (0.0,) for k, axis in enumerate(axes))))
