"""A case: one ship, waterway and set of methods in SI units, ready to be evaluated in batches."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from optiprop.powering.gauge import GaugeRecord

# What a design may leave to `auto`, and is then built with.
BUILT = ("pitch_ratio", "area_ratio", "gear_ratio")


@dataclass(frozen=True)
class Methods:
    """The choices that decide which stages make up the chain."""

    resistance: str = "holtrop-1984"
    shallow_water: str = "raven-karpov"
    interaction: str = "michalski"
    squat: str = "auto"
    cavitation: str = "keller"
    series: str = "B"
    scale_correction: bool = True
    # "twin" for two or more, "single", or "open" for one at an open stern.
    screws: str = "twin"
    # Whether any width is given, and whether it then raises the resistance.
    channel: bool = False
    return_current: bool = True
    # "motor" or "convoy" where the lightship weight is estimated.
    lightship: str | None = None
    electric: bool = False
    part_load: bool = True


@dataclass(frozen=True)
class Bound:
    """A user's limit on a result, in the result's unit."""

    result: str
    is_maximum: bool

    @property
    def field(self) -> str:
        return f"{'max' if self.is_maximum else 'min'}:{self.result}"


@dataclass(frozen=True)
class Route:
    """The legs in the order given. `columns` holds one array per field of a leg."""

    names: tuple[str, ...]
    columns: Mapping[str, Any]
    round_trip: bool
    return_in_ballast: bool

    @property
    def sailed_names(self) -> tuple[str, ...]:
        back = tuple(f"{name} (return)" for name in reversed(self.names))
        return self.names + back if self.round_trip else self.names


@dataclass(frozen=True)
class Case:
    """`values` holds the inputs by field name. One that is absent is estimated, solved for or not in use."""

    methods: Methods
    values: Mapping[str, Any]
    water: str = "fresh"
    bounds: tuple[Bound, ...] = ()
    route: Route | None = None
    gauge: GaugeRecord | None = None

    @property
    def is_point(self) -> bool:
        return self.route is None and self.gauge is None

    def solves(self, field: str) -> bool:
        return field not in self.values
