"""The problem of choosing a plant, stated once: its variables, its constraints and its objective.

The variables are three offsets from the reference plant: a change of pitch ratio, the logarithm of a factor on the
gear ratio, and a share of the blade area that the series has to spare. Area and gear follow the pitch by their
rules, which makes the three nearly independent. Arrays of offsets are [design, candidate, offset].
"""

import itertools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np
from numpy.typing import ArrayLike, NDArray

from optiprop.compiled.engine import Array
from optiprop.matching.reference_pitch import pitch_range
from optiprop.matching.rules import operate_by_rules, stated_gear
from optiprop.powering.configuration import Matching
from optiprop.powering.kernels.margins import TOLERANCE
from optiprop.powering.limits import CAVITATION
from optiprop.voyage.axes import Selection
from optiprop.voyage.conditions import Conditions, points_per_design
from optiprop.voyage.model import SpeedRule
from optiprop.voyage.results import Results, results_of


class Offset(IntEnum):
    """The variables, by their places along the last axis."""

    PITCH = 0
    GEAR = 1
    AREA = 2


_LOWEST, _HIGHEST = np.array([-1.0, -1.5, 0.0]), np.array([1.0, 1.5, 1.0])
# Ours. A gear that is off its match keeps the engine from its rated power, so that offset counts for most.
_WEIGHTS = np.array([1.0, 3.0, 1.0])
# The operating points computed at once, which bounds the memory.
_MOST_POINTS = 2**19


def distance(offsets: Array) -> Array:
    """How far plants lie from the reference plant."""
    return np.asarray(np.abs(offsets) @ _WEIGHTS)


def compares_by_fuel(conditions: Conditions) -> bool:
    """Whether the pitch is that of least fuel for a stated speed or time, so that all plants do the same work."""
    model = conditions.model
    suits_gear = model.config.matching is Matching.FULL_POWER and stated_gear(conditions.points) is not None
    is_free = model.auto.pitch and not model.config.controllable_pitch and not suits_gear
    return is_free and model.speed_rule is not SpeedRule.HIGHEST


def fuel_if_feasible(results: Results) -> Array:
    """Over the voyage at the level reported, or else in a second; infinite where a constraint is violated."""
    points, config = results.points, results.model.config
    use = points[config.minimised_rate if results.model.route is None else config.minimised_total]
    return np.where(results.violation() == 0, points.axes.reported(points.axes.sum_of_legs(use)), np.inf)


@dataclass(frozen=True)
class PlantProblem:
    """Minimise `objective` over the `free` offsets, with no negative `margins`, for designs along one axis.

    Attributes
    ----------
    reference_pitch : array
        [design, 1].
    constraints : tuple of str
        The margin fields that a plant can change.
    """

    conditions: Conditions
    reference_pitch: Array
    free: tuple[Offset, ...]
    constraints: tuple[str, ...]

    def __len__(self) -> int:
        return len(self.reference_pitch)

    def objective(self, offsets: Array) -> Array:
        """[design, candidate]: the fuel. Where plants do different work, their distance from the reference plant."""
        if not compares_by_fuel(self.conditions):
            return distance(offsets)
        return self._in_parts(
            lambda part, own: np.broadcast_to(fuel_if_feasible(part.results(own)), own.shape[:2]), offsets
        )

    def margins(self, offsets: Array) -> Array:
        """[design, candidate, constraint]; -1 where there is no value."""
        return self._in_parts(PlantProblem._margins, offsets)

    def results(self, offsets: Array) -> Results:
        is_auto = self.conditions.model.auto.pitch
        pitch = self.reference_pitch + offsets[..., Offset.PITCH] if is_auto else self.conditions.points["pitch_ratio"]
        gear_factor, spare_area = np.exp(offsets[..., Offset.GEAR]), offsets[..., Offset.AREA]
        return results_of(operate_by_rules(self.conditions, pitch, gear_factor, spare_area))

    def rows(self, rows: NDArray[np.intp]) -> "PlantProblem":
        """The problem of these designs, whose rows ascend."""
        if len(rows) == len(self):
            return self
        some = self.conditions.select(Selection(self.conditions.shape, rows))
        return replace(self, conditions=some, reference_pitch=self.reference_pitch[rows])

    def clipped(self, offsets: ArrayLike) -> Array:
        """Offsets within their ranges for each design, also from [candidate, offset]."""
        clipped = np.empty((len(self), *np.shape(offsets)[-2:]))
        clipped[...] = np.clip(offsets, _LOWEST, _HIGHEST)
        if Offset.PITCH in self.free:
            low, high = (end - self.reference_pitch for end in pitch_range(self.conditions.points))
            clipped[..., Offset.PITCH] = np.clip(clipped[..., Offset.PITCH], low, high)
        return clipped

    def grid(self, values: Sequence[Sequence[float]]) -> Array:
        """[candidate, offset], with every combination of these values for the free offsets."""
        return np.array(list(itertools.product(*(values[k] if k in self.free else (0.0,) for k in Offset))))

    def _in_parts(self, measure: Callable[["PlantProblem", Array], Array], offsets: Array) -> Array:
        count, candidates = offsets.shape[:2]
        step = max(1, _MOST_POINTS // (candidates * points_per_design(self.conditions.model)))
        if count <= step:
            return measure(self, offsets)
        parts = np.array_split(np.arange(count), math.ceil(count / step))
        return np.concatenate([measure(self.rows(rows), offsets[rows]) for rows in parts])

    def _margins(self, offsets: Array) -> Array:
        results = self.results(offsets)
        found = results.margins(self.constraints)
        if Offset.AREA in self.free:
            # As sized, the margin on cavitation is nil however much the area could still grow.
            used = results.operation.plant.area_ratio / results.points["series_max_area"]
            for name in (own.margin for own in results.model.constraints if own.limit is CAVITATION):
                if name in found:
                    found[name] = np.where(found[name] < -TOLERANCE, found[name], 1 - (1 - found[name]) * used)
        # Each margin lies in one piece, which makes a sum or a least of them quick.
        margins = np.moveaxis(np.empty((len(found), *offsets.shape[:2])), 0, -1)
        for k, values in enumerate(found.values()):
            margins[..., k] = values
        margins[np.isnan(margins)] = -1.0
        return np.clip(margins, -1e3, 1e3, out=margins)
