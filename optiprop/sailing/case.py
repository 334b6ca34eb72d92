"""A case: one ship, waterway and set of methods in SI units, ready to be evaluated in batches."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from optiprop.powering.configuration import Configuration
from optiprop.powering.limits import Bound
from optiprop.sailing.level_record import LevelRecord

# What a design may leave to `auto`, and is then built with.
BUILT = ("pitch_ratio", "area_ratio", "gear_ratio")


TURN_WITH_DIRECTION = ("current", "slope")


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

    config: Configuration
    values: Mapping[str, Any]
    water: str = "fresh"
    bounds: tuple[Bound, ...] = ()
    route: Route | None = None
    gauge: LevelRecord | None = None

    @property
    def is_point(self) -> bool:
        return self.route is None and self.gauge is None

    def states(self, field: str) -> bool:
        return field in self.values or f"lead:{field}" in self.values
