"""The form: its fields, made from the study's schema, and what stands in them."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from optiprop.advice.built_design import BuiltDesign
from optiprop.advice.words import capitalised, input_words
from optiprop.powering.results import RESULTS
from optiprop.reading.document import Document, KeyPath, dotted, split_path
from optiprop.reading.entries import Choice, Count, Entry, Quantity, Section, Switch, Text, inner_section
from optiprop.reading.in_memory import is_in_memory
from optiprop.reading.numbers import split_number
from optiprop.reading.tables.rows import expand_table
from optiprop.reading.thousands import as_decimal
from optiprop.reading.units import factor
from optiprop.report.display import input_unit, shown
from optiprop.study.composing.composition import SHORT_FORMS, write_out
from optiprop.study.schema.inputs import Inputs
from optiprop.study.schema.presentation import Advice, Report
from optiprop.study.schema.role import Declaration, declarations
from optiprop.study.schema.search import Search
from optiprop.study.schema.waterway import Leg
from optiprop.study.study import Study
from optiprop.study.tables.file_keys import TABLES, tables_of
from optiprop.study.variables import variable_entry

LEGS: KeyPath = ("waterway", "legs")
_MOST_LEGS_SHOWN = 300
_OTHER_SECTIONS: dict[str, type[Section]] = {"search": Search, "advice": Advice, "report": Report}
_WAYS_TO_SAIL = ("operation.speed", "operation.power", "operation.engine_rpm", "operation.arrival_time")
_USUAL = (
    *("propeller.diameter", *_WAYS_TO_SAIL, "operation.draught", "waterway.depth", "propeller.series"),
    *("propeller.count", "propeller.pitch_ratio", "engine.power", "engine.rpm", "hull.length", "hull.beam"),
    *("hull.block_coefficient", "hull.lightship"),
)
_SPELLINGS = {own.lower(): own for own in ("LCB", "CO2", "CO2e", "NOx", "PM", "KT", "KQ", "Froude")}
# The fields that hold, at the design draught, what these inputs would state.
_AT_DESIGN_DRAUGHT = {"design_wetted_surface": "wetted_surface", "design_transom_area": "transom_area"}
# Where a result tells what `auto` took, and the input does not name that result.
_TOLD_BY = {
    "hull.design_draught": "design_draught_m",
    "hull.lightship": "lightship_t",
    "convoy.pusher_draught": "lead_draught_m",
    "engine.battery.capacity": "battery_kwh",
    "engine.battery.mass": "battery_mass_t",
    "engine.battery.life": "battery_life_years",
}
# What a table takes the place of. A mesh brings its own size, and would otherwise be scaled to the former one.
_REPLACES = {
    "hull.mesh.file": ("hull.length", "hull.beam", "hull.tonnage", "hull.hydrostatics"),
    "waterway.legs": ("waterway.depth",),
    "waterway.gauge.file": ("waterway.depth",),
}
_USUAL_OBJECTIVES = {
    "minimise": ("brake_power_kw", "fuel_kg", "fuel_kg_per_t", "time_h", "yearly_cost_eur_per_tkm"),
    "maximise": ("speed_m_s", "payload_t", "tonnes_per_year", "navigable_share"),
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

    @property
    def unit(self) -> str:
        return input_unit(self.name, self.entry) if isinstance(self.entry, Quantity) else ""

    @property
    def label(self) -> str:
        words = input_words(self.name).removeprefix("the ").removesuffix(" of leg 1")
        words = re.sub(r"^waterway (?=gauge|legs)", "", words).replace("limits ", "limit: ")
        return capitalised(" ".join(_SPELLINGS.get(word, word) for word in words.split()))

    @property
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
        return _as_typed(value if self.entry is None else self.entry.write(value))

    def text(self, written: Any) -> str:
        """A value as the study has it. A bare number gets its unit, since on the form it would take the field's."""
        try:
            if isinstance(self.entry, Switch) or (self.unit and self.entry and not split_number(str(written))[1]):
                return self.text_of(self.entry.read(written))
            return self.entry.read(written) if isinstance(self.entry, Choice) else _as_typed(written)
        except ValueError:
            return _as_typed(written)

    def _range(self) -> list[float | None]:
        if isinstance(self.entry, Quantity):
            return [self.number(float(end)) for end in (self.entry.low, self.entry.high)]
        return [self.entry.low, self.entry.high] if isinstance(self.entry, Count) else [None, None]

    def described(self) -> dict[str, Any]:
        path, how = split_path(self.name), self.entry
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
            "varies": variable_entry(path) is not None,
        }


def _as_typed(value: Any) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{key}: {_in_a_section(item)}" for key, item in value.items())
    if isinstance(value, list | tuple):
        return "; ".join(map(_as_typed, value))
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
    sections = {name: inner_section(Inputs, name) or Section for name in Inputs.model_fields} | _OTHER_SECTIONS
    found = [Field("name", Text(), "The study's name, for the head of a report")]
    found += (field for name, section in sections.items() for field in _fields_of(section, (name,)))
    return {field.name: field for field in found}


@cache
def leg_fields() -> dict[str, Field]:
    return {str(split_path(field.name)[-1]): field for field in _fields_of(Leg, (*LEGS, 0))}


def form() -> dict[str, Any]:
    """All that the page needs to build its form."""
    return {
        "fields": [field.described() for field in fields().values()],
        "legColumns": [field.described() | {"key": key} for key, field in leg_fields().items()],
        "results": {name: shown(name).heading for name in RESULTS},
        "usualObjectives": _USUAL_OBJECTIVES,
    }


def _written(document: Document, field: Field) -> str | None:
    if (value := document.get(split_path(field.name))) is None:
        return None
    if field.entry is not None:
        return field.text(value)
    return (
        f"{len(value)} rows"
        if isinstance(value, list)
        else _as_typed(document.get((*split_path(field.name), "file")) or value)
    )


def leg_rows(document: Document) -> list[dict[str, str]] | None:
    """The legs as texts, also those of a file. None if they cannot be read, or are too many for a table on a page."""
    if not expand_table(document, LEGS, *tables_of(document)[LEGS]):
        return None
    rows, columns = document.get(LEGS) or [], leg_fields()
    if len(rows) > _MOST_LEGS_SHOWN or not all(isinstance(row, dict) for row in rows):
        return None
    return [
        {key: columns[key].text(cell) if key in columns else cell for key, cell in row.items() if cell is not None}
        for row in rows
    ]


def _listed(section: Any) -> dict[str, Any]:
    return section if isinstance(section, dict) else {}


def _variable_texts(name: str, given: Any) -> Any:
    field, given = fields().get(name), {"values": given} if isinstance(given, list) else _listed(given)
    return {key: field.text(own) if field and key in ("min", "max") and own else own for key, own in given.items()}


def as_written(document: Document) -> dict[str, Any]:
    """What stands in the form. It needs no valid study. `document` is composed, and is used up."""
    for path in SHORT_FORMS:
        write_out(document, path)
    values = {name: text for name, field in fields().items() if (text := _written(document, field)) is not None}
    unused = {*_WAYS_TO_SAIL} - {next((name for name in _WAYS_TO_SAIL if name in values), _WAYS_TO_SAIL[0])}
    if "waterway.depth" not in values and values.keys() & {dotted(LEGS), "waterway.gauge.file"}:
        unused.add("waterway.depth")
    objectives = _listed(document.get(("objectives",)))
    return {
        "values": values,
        "usual": [name for name in _USUAL if name not in unused],
        "legs": leg_rows(document),
        "variables": {name: _variable_texts(name, own) for name, own in _listed(document.get(("variables",))).items()},
        "objectives": {
            sense: own if isinstance(own := objectives.get(sense) or [], list) else str(own).replace(",", " ").split()
            for sense in ("minimise", "maximise")
        },
        "variants": _listed(document.get(("variants",))),
    }


def values_used(study: Study, design: Mapping[str, Any], built: BuiltDesign | None) -> dict[str, dict[str, Any]]:
    """By input, the number or choice that the design took: as stated, by default, from a class or by `auto`."""
    declared = {name: own for name, own in fields().items() if own.declaration and own.kind not in ("file", "text")}
    values = {name: _value_at(study, own) for name, own in declared.items()}
    automatic = {
        name: own.entry.field
        for name, own in declared.items()
        if isinstance(own.entry, Quantity) and "auto" in own.entry.words and own.entry.field and values[name] is None
        if study.value_at(split_path(name)[:-1]) is not None
    }
    found = built.single_values(automatic.values()) if built else {}
    if built and study.inputs.convoy is None:
        loaded = built.single_values(_AT_DESIGN_DRAUGHT.values(), draught=built.case.values["design_draught"])
        found |= {name: loaded[field] for name, field in _AT_DESIGN_DRAUGHT.items() if field in loaded}
    if "installed_power_kw" in design:
        found |= {f"match_{key}": design["design_point"][f"{key}_m"] for key in ("draught", "depth")}
    found |= {"gauge_allowance": design["gauge"]["allowance_m"]} if "gauge" in design else {}
    values |= {name: found[field] for name, field in automatic.items() if field in found}
    for name, own in declared.items():
        result = _TOLD_BY.get(name) or (own.declaration.role.result if own.declaration and name in automatic else None)
        is_of_the_whole = study.inputs.convoy is not None and name.startswith("hull.")
        if result and not isinstance(values[name], float) and design.get(result) is not None and not is_of_the_whole:
            assert isinstance(own.entry, Quantity)
            values[name] = design[result] * factor(RESULTS[result].unit, own.entry.kind)
    return {
        name: {"text": declared[name].text_of(value, 3), "number": declared[name].number(value)}
        for name, value in values.items()
        if value is not None
    }


def variable_ranges(study: Study) -> dict[str, list[float | None]]:
    """In the units of the form."""
    ranged = (own for own in study.variables if not own.is_choice and own.name in fields())
    return {own.name: [fields()[own.name].number(float(end(own.grid()))) for end in (np.min, np.max)] for own in ranged}


def _value_at(study: Study, field: Field) -> Any:
    section, *inner = split_path(field.name)[:-1]
    holder = getattr(study, str(section)) if section in _OTHER_SECTIONS else study.value_at((section, *inner))
    return getattr(holder, field.declaration.attribute, None) if field.declaration else None
