"""What sets the speed on each leg: its own speed, power or rpm, else its direction's, else the operation's."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from optiprop.compiled.engine import Array, Values
from optiprop.reading.entries import Section
from optiprop.study.schema.operation import Operation
from optiprop.study.schema.waterway import Leg
from optiprop.voyage.case import NOT_SET

# Each way to set a speed, by its key and its field.
WAYS = {"speed": "stated_speed", "power": "stated_power", "engine_rpm": "stated_revolutions"}


class Setting(NamedTuple):
    way: str
    value: Values


def settings_in(section: Section, prefix: str = "") -> Iterator[Setting]:
    """The settings that a section states, under keys with this prefix."""
    return (Setting(way, value) for way in WAYS if (value := getattr(section, prefix + way)) is not None)


def setting_columns(operation: Operation, legs: Sequence[Leg]) -> tuple[dict[str, Array], dict[str, Array]]:
    """The fields of the settings as [leg, *designs], out and back. Both are empty if one setting holds everywhere."""
    own = [next(settings_in(leg, "set_"), None) for leg in legs]
    out, back = next(settings_in(operation), None), next(settings_in(operation, "return_"), None)
    if back is None and not any(own):
        return {}, {}
    directions = [[setting or usual for setting in own] for usual in (out, back or out)]
    used = {"speed", *(setting.way for setting in (out, back, *own) if setting)}

    def column(settings: list[Setting | None], way: str) -> Array:
        values = (own.value if own and own.way == way else NOT_SET[WAYS[way]] for own in settings)
        return np.array(np.broadcast_arrays(*values))

    outward, homeward = ({WAYS[way]: column(settings, way) for way in WAYS if way in used} for settings in directions)
    return outward, homeward
