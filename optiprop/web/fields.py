"""The fields of the form, made from the study's schema."""

import contextlib
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

from optiprop.advice.words import capitalised, input_words
from optiprop.powering.results import RESULTS
from optiprop.reading.document import KeyPath, dotted, split_path
from optiprop.reading.entries import Choice, Count, Entry, Quantity, Section, Switch, Text, inner_section
from optiprop.reading.in_memory import is_in_memory
from optiprop.reading.numbers import split_number
from optiprop.reading.thousands import as_decimal
from optiprop.reading.units import factor
from optiprop.report.display import in_words, input_unit, shown
from optiprop.study.schema.inputs import Inputs
from optiprop.study.schema.limits import Limits
from optiprop.study.schema.presentation import Advice, Report
from optiprop.study.schema.role import Declaration, declarations
from optiprop.study.schema.search import Search
from optiprop.study.schema.waterway import Leg
from optiprop.study.tables.file_keys import TABLES
from optiprop.study.variables import variable_entry

LEGS: KeyPath = ("waterway", "legs")
OTHER_SECTIONS: dict[str, type[Section]] = {"search": Search, "advice": Advice, "report": Report}
_SPELLINGS = {own.lower(): own for own in ("LCB", "CO2", "CO2e", "NOx", "PM", "KT", "KQ", "Froude")}
# What a table takes the place of. A mesh brings its own size, and would otherwise be scaled to the former one.
_REPLACES = {
    "hull.mesh.file": ("hull.length", "hull.beam", "hull.tonnage", "hull.hydrostatics"),
    "waterway.legs": ("waterway.depth",),
    "waterway.gauge.file": ("waterway.depth",),
}


@dataclass(frozen=True)
class Field:
    """One input on the form. Without an `entry`, it is a table in a file."""

    name: str
    entry: Entry | None
    help: str
    default: Any = None
    declaration: Declaration | None = None
    is_required: bool = False

    @cached_property
    def path(self) -> KeyPath:
        return split_path(self.name)

    @cached_property
    def unit(self) -> str:
        return input_unit(self.name, self.entry) if isinstance(self.entry, Quantity) else ""

    @cached_property
    def label(self) -> str:
        words = input_words(self.name).removeprefix("the ").removesuffix(" of leg 1")
        words = re.sub(r"^waterway (?=gauge|legs)", "", words).replace("limits ", "limit: ")
        return capitalised(" ".join(_SPELLINGS.get(word, word) for word in words.split()))

    @cached_property
    def kind(self) -> str:
        if self.entry is None or self.name.endswith(".file"):
            return "file"
        kinds = {Quantity: "quantity", Count: "count", Choice: "choice", Switch: "choice"}
        return next((name for kind, name in kinds.items() if isinstance(self.entry, kind)), "text")

    def number(self, value: Any) -> float | None:
        """A value in SI, in the unit of the field."""
        if isinstance(self.entry, Quantity) and isinstance(value, float):
            return value / factor(self.unit, self.entry.kind)
        return value if isinstance(self.entry, Count) else None

    def text_of(self, value: Any, digits: int = 12) -> str:
        """A value that has been read, as a user would type it."""
        if (number := self.number(value)) is not None:
            return as_decimal(f"{float(f'{number:.{digits}g}'):.12g} {self.unit}".strip())
        return as_typed(value if self.entry is None else self.entry.write(value))

    def text(self, written: Any) -> str:
        """A value as the study has it. A bare number gets its unit, since on the form it would take the field's."""
        try:
            if isinstance(self.entry, Switch) or (self.unit and self.entry and not split_number(str(written))[1]):
                return self.text_of(self.entry.read(written))
            return self.entry.read(written) if isinstance(self.entry, Choice) else as_typed(written)
        except ValueError:
            return as_typed(written)

    def _range(self) -> list[float | None]:
        if isinstance(self.entry, Quantity):
            return [self.number(float(end)) for end in (self.entry.low, self.entry.high)]
        return [self.entry.low, self.entry.high] if isinstance(self.entry, Count) else [None, None]

    def described(self) -> dict[str, Any]:
        path, how = self.path, self.entry
        displaced = self.declaration.role.displaces if self.declaration else ()
        return {
            "path": self.name,
            "label": self.label,
            "section": path[0] if len(path) > 1 else "report",
            "kind": self.kind,
            "unit": self.unit,
            "help": self.help,
            "default": "" if how is None or self.is_required else self.text_of(self.default),
            "options": ("true", "false") if isinstance(how, Switch) else getattr(how, "options", ()),
            "range": self._range(),
            "displaces": [own for own in displaced if own != self.name],
            "replaces": _REPLACES.get(self.name, ()),
            "varies": self.declaration is not None and variable_entry(path) is not None,
        }


class BoundField(Field):
    """The least or the greatest value that a result may have. There are hundreds, so the form shows them on request."""

    @cached_property
    def _result(self) -> str:
        return str(self.path[1])

    @cached_property
    def unit(self) -> str:
        own = RESULTS[self._result].unit
        return shown(self._result).unit if own in ("m/s", "N") else own

    @cached_property
    def label(self) -> str:
        return f"Limit: {in_words(self._result)}, at {'most' if self.name.endswith('max') else 'least'}"

    @cached_property
    def kind(self) -> str:
        return "bound"

    def text(self, written: Any) -> str:
        """In a file, a bare number has the unit of the result's name."""
        with contextlib.suppress(ValueError):
            number, unit = split_number(str(written))
            if not unit:
                return (
                    f"{100 * number:.12g} %" if self.unit == "%" else f"{written} {RESULTS[self._result].unit}".strip()
                )
        return as_typed(written)


def as_typed(value: Any) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{key}: {_in_a_section(item)}" for key, item in value.items())
    if isinstance(value, list | tuple):
        return "; ".join(map(as_typed, value))
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else "a table in memory" if is_in_memory(value) else str(value)


def _in_a_section(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_in_a_section, value))}]"
    return str(value) if str(value).replace("_", "").isalnum() else "'" + str(value).replace("'", "''") + "'"


def _fields_of(section: type[Section], path: KeyPath) -> Iterator[Field]:
    for own in declarations(section):
        info, at = section.model_fields[own.attribute], (*path, own.key)
        text = info.description or ""
        if at in TABLES:
            yield Field(dotted(at), None, text, declaration=own)
            yield from (field for field in _fields_of(TABLES[at][1], at) if field.kind != "file")
        elif own.inner is not None:
            yield from _fields_of(own.inner, at)
        else:
            yield Field(dotted(at), own.entry or Text(), text, info.default, own, info.is_required())


@cache
def fields() -> dict[str, Field]:
    sections = {name: inner_section(Inputs, name) or Section for name in Inputs.model_fields} | OTHER_SECTIONS
    found = [Field("name", Text(), "The study's name, for the head of a report")]
    found += (field for name, section in sections.items() for field in _fields_of(section, (name,)))
    bounds = (f"limits.{name}.{side}" for name in RESULTS if name not in Limits.model_fields for side in ("min", "max"))
    found += (BoundField(name, Text(), "A constraint on this result") for name in bounds)
    return {field.name: field for field in found}


@cache
def leg_fields() -> dict[str, Field]:
    return {str(field.path[-1]): field for field in _fields_of(Leg, (*LEGS, 0))}
