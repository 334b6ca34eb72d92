"""Bounds on results, as they are written under `limits`."""

import math
import re
from dataclasses import dataclass
from typing import Any

from optiprop.errors import Code
from optiprop.powering.limit import Bound
from optiprop.powering.results import RESULTS
from optiprop.reading import units
from optiprop.reading.document import Document
from optiprop.reading.entries import Quantity, keys_of, read_entry
from optiprop.reading.numbers import split_number
from optiprop.reading.text_file import suggestion
from optiprop.reading.thousands import settle
from optiprop.study.schema.limits import Limits

_KINDS = (
    units.LENGTH,
    units.SPEED,
    units.MASS,
    units.FORCE,
    units.POWER,
    units.TIME,
    units.ENERGY,
    units.REVOLUTIONS,
    units.AREA,
    units.FUEL_RATE,
)
# The side from which each built-in limit bounds its value.
SIDE_OF_SETTING = {
    "clearance": "min",
    "payload": "min",
    "depth_froude": "max",
    "limit_speed": "max",
    "diameter_to_draught": "max",
    "tip_speed": "max",
    "stopping": "max",
    "propeller_span": "max",
    "thruster_loading": "max",
}


@dataclass(frozen=True)
class ResultValue(Quantity):
    """A number in the unit of a result's name, or a quantity in any unit of that kind."""

    unit: str = ""

    def read(self, value: Any) -> float:
        kind = next((kind for kind in _KINDS if self.unit in kind.units), None)
        # A float that we wrote has no unit and never ends in 0.
        if kind is not None and isinstance(value, str) and not re.fullmatch(r"-?\d+\.\d\d[1-9]", value):
            sized = Quantity(kind, None, -math.inf, math.inf)
            value = settle(
                value, lambda text: sized.is_plausible(text if split_number(text)[1] else f"{text} {self.unit}")
            )
        number, unit = split_number(str(value))
        if kind is not None and unit:
            return units.to_si(value, kind) / units.factor(self.unit, kind)
        return number if unit == self.unit != "%" else units.to_si(value, units.NUMBER)


def bound_entry(bound: Bound) -> ResultValue:
    return ResultValue(units.NUMBER, bound.field, -math.inf, math.inf, unit=RESULTS[bound.result].unit)


def split_limits(document: Document) -> tuple[Any, dict[Bound, float]]:
    """The `limits` section without its bounds on results, and those bounds."""
    section = document.get(("limits",))
    if not isinstance(section, dict):
        return section, {}
    settings, bounds = {}, {}
    for name, given in section.items():
        at = ("limits", name)
        if isinstance(given, dict) and SIDE_OF_SETTING.get(name) in given:
            given = dict(given)
            settings[name] = given.pop(SIDE_OF_SETTING[name])
            if not given:
                continue
        if name in keys_of(Limits) and not (name in RESULTS and isinstance(given, dict)):
            settings[name] = given
        elif name not in RESULTS:
            document.complain(
                at,
                f"is not a constraint or a result; {suggestion(name, [*keys_of(Limits), *RESULTS])}",
                Code.UNKNOWN_KEY,
            )
        elif isinstance(given, dict) and given and set(given) <= {"min", "max"}:
            for side, value in given.items():
                bound = Bound(name, side == "max")
                if (
                    value is not None
                    and (number := read_entry(document, (*at, side), bound_entry(bound), value)) is not None
                ):
                    bounds[bound] = number
            if bounds.get(Bound(name, False), -math.inf) > bounds.get(Bound(name, True), math.inf):
                document.complain(at, "has a min above its max")
        elif given is not None:
            document.complain(at, "must say which way it is bounded, as in {max: 900} or {min: 900}")
    return settings, bounds
