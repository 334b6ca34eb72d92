"""A case: a batch of designs with their waterway and methods, in SI units and ready to be evaluated."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from optiprop.compiled.engine import Array, Values
from optiprop.powering.configuration import Configuration
from optiprop.powering.limit import Bound
from optiprop.voyage.years.level_record import LevelRecord

# What each setting stands at on a leg that is sailed by another. The last two are bounds, which must be finite.
NOT_SET = {"stated_speed": math.inf, "stated_power": 1e15, "stated_revolutions": 1e15}


@dataclass(frozen=True)
class Condition:
    """A property of the waterway that may differ by leg.

    Attributes
    ----------
    calm : float
        Its value in still, level and open water, as at the design point and on trial.
    reverses : bool
        Whether its sign turns on the way back.
    """

    field: str
    calm: float
    reverses: bool


@dataclass(frozen=True)
class Route:
    """What all designs share of a route. The legs are in the order given."""

    names: tuple[str, ...]
    # Whether a battery is charged where each leg ends.
    charging_stops: tuple[bool, ...]
    round_trip: bool
    return_in_ballast: bool
    returns_at_least_draught: bool
    # With a gauge: whether a timetable holds on every day sailed, or only on the median day.
    on_time_every_day: bool

    @property
    def stretches(self) -> list[slice]:
        """The legs sailed between two charges. A voyage starts full, and passes each stop again on the way back."""
        stops = [k + 1 for k, charges in enumerate(self.charging_stops) if charges]
        last = len(self.sailed_names)
        ends = sorted({0, last, *stops, *(last - stop for stop in stops if self.round_trip)})
        return list(map(slice, ends, ends[1:]))

    @property
    def sailed_names(self) -> tuple[str, ...]:
        back = tuple(f"{name} (return)" for name in reversed(self.names))
        return self.names + back if self.round_trip else self.names


@dataclass(frozen=True)
class Case:
    """Designs that share their configuration, and differ only in numbers.

    Attributes
    ----------
    values : mapping
        The inputs by field: numbers, or arrays over the designs that broadcast against each other.
        An input that is absent is estimated, solved for, or not in use.
    tables : mapping
        Inputs that a formula reads whole, such as a measured curve.
    legs : mapping
        For a route, the inputs of the way out as [leg, *designs]. They take the place of `values`.
    return_legs : mapping
        Those of them that are stated for the way back, in the same order.
    gear_ratios : tuple of float
        The rising ratios from which an `auto` gear is chosen; empty for any ratio.
    """

    config: Configuration
    values: Mapping[str, Values]
    tables: Mapping[str, Array] = field(default_factory=dict)
    water: str = "fresh"
    bounds: tuple[Bound, ...] = ()
    conditions: tuple[Condition, ...] = ()
    route: Route | None = None
    legs: Mapping[str, Array] = field(default_factory=dict)
    return_legs: Mapping[str, Array] = field(default_factory=dict)
    gauge: LevelRecord | None = None
    gear_ratios: tuple[float, ...] = ()

    @property
    def is_point(self) -> bool:
        return self.route is None and self.gauge is None

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape of the batch of designs."""
        shapes = {values.shape for values in self.values.values() if isinstance(values, np.ndarray)}
        return np.broadcast_shapes(
            *shapes, *(column.shape[1:] for column in (*self.legs.values(), *self.return_legs.values()))
        )

    @property
    def has_own_settings(self) -> bool:
        """Whether a leg or a direction has its own speed, power or rpm."""
        return bool(self.return_legs)

    def legs_back(self) -> dict[str, Array]:
        """The inputs of the way back as [leg, *designs], in the order sailed."""
        signs = {condition.field: -1.0 for condition in self.conditions if condition.reverses}
        return {name: signs.get(name, 1.0) * own[::-1] for name, own in {**self.legs, **self.return_legs}.items()}

    def states(self, name: str) -> bool:
        """Whether the study gives this field, of the ship or of a convoy's pusher or motor ship."""
        return name in self.values or name in self.tables or f"lead:{name}" in self.values

    def with_values(self, **values: Values) -> "Case":
        return replace(self, values={**self.values, **values})
