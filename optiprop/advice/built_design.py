"""A design with its plant as chosen, and the curves that describe it away from its own voyage."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from optiprop.compiled.engine import Array, Values
from optiprop.compiled.stages import computable
from optiprop.evaluation.derived_cases import as_built, at_any_point
from optiprop.evaluation.steps import evaluate_case
from optiprop.study.study import Study
from optiprop.voyage.case import Case
from optiprop.voyage.points import Points
from optiprop.voyage.problem import pose
from optiprop.voyage.years.loading import daily_payload

_computable = lru_cache(maxsize=64)(computable)


@dataclass(frozen=True)
class BuiltDesign:
    """`case` states the pitch, blade area, gear and battery that were chosen."""

    case: Case

    @classmethod
    def of(cls, study: Study, described: Mapping[str, Any]) -> "BuiltDesign":
        return cls(as_built(study.case_as_written(), described))

    @cached_property
    def _points(self) -> Points:
        return pose(self.case).points

    def with_interaction(self, method: str) -> "BuiltDesign":
        return BuiltDesign(replace(self.case, config=replace(self.case.config, interaction=method)))

    def results_at(self, names: Iterable[str], speed: Values, depth: Values, draught: Values) -> dict[str, Array]:
        """Results at single operating points."""
        case = at_any_point(self.case).with_values(stated_speed=speed, depth=depth, stated_draught=draught)
        return evaluate_case(case).values(names)

    def open_water_curves(self, steps: int, pitch_ratio: float) -> dict[str, Array]:
        """K_T, K_Q and the efficiency by their results' names, over the range of `advance_ratio`."""
        points = self._points.with_(set_pitch=pitch_ratio) if self.case.config.controllable_pitch else self._points
        advance = np.linspace(points.stated("min_measured_advance", 0.0), float(points["greatest_advance"]), steps)
        names = ("thrust_coefficient", "torque_coefficient", "open_water_efficiency")
        return {"advance_ratio": advance} | points.compute(names, advance_ratio=advance)

    def single_values(self, fields: Iterable[str], **changes: Values) -> dict[str, float]:
        """Those of these fields that follow from the inputs alone, and have one finite value for the whole ship."""
        points = self._points
        known = _computable(points.model.chain, frozenset(points.fields))
        computed = points.compute(tuple(own for own in fields if own in known), **changes)
        found = {name: np.unique(own) for name, own in computed.items()}
        return {name: float(own[0]) for name, own in found.items() if len(own) == 1 and np.isfinite(own[0])}

    def daily_payload(self) -> Array:
        """On each day of the gauge's record [kg]."""
        assert self.case.gauge is not None
        return daily_payload(self._points, self.case.gauge)

    @property
    def propulsion_power(self) -> float:
        """The brake power that the plant has for its propellers [W]."""
        return float(self._points["full_power"] / self._points["drive_efficiency"])

    @property
    def density(self) -> float:
        return float(self._points["density"])

    @property
    def mechanical_efficiency(self) -> float:
        """Of the shaft and the gear, or of a thruster."""
        return float(self._points["mechanical_efficiency"])

    @property
    def shaft_height(self) -> float:
        return float(self._points["shaft_height"])

    @property
    def propeller_draught(self) -> float:
        """The least draught at which the propellers keep their limit on D/T [m]."""
        return float(self._points["propeller_draught"])
