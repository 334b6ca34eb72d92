"""The form: what the study states in each field, and what the design took for it."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from optiprop.advice.built_design import BuiltDesign
from optiprop.powering.results import RESULTS
from optiprop.reading.document import Document, dotted
from optiprop.reading.entries import Quantity
from optiprop.reading.tables.rows import expand_table
from optiprop.reading.units import factor
from optiprop.report.display import shown
from optiprop.study.composing.composition import SHORT_FORMS, write_out
from optiprop.study.schema.inputs import DECLARATIONS
from optiprop.study.study import Study
from optiprop.study.tables.file_keys import tables_of
from optiprop.web.fields import LEGS, OTHER_SECTIONS, Field, as_typed, fields, leg_fields

_MOST_LEGS_SHOWN = 300
_WAYS_TO_SAIL = ("operation.speed", "operation.power", "operation.engine_rpm", "operation.arrival_time")
_USUAL = (
    *("propeller.diameter", *_WAYS_TO_SAIL, "operation.draught", "waterway.depth", "propeller.series"),
    *("propeller.count", "propeller.pitch_ratio", "engine.power", "engine.rpm", "hull.length", "hull.beam"),
    *("hull.block_coefficient", "hull.lightship"),
)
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
_USUAL_OBJECTIVES = {
    "minimise": ("brake_power_kw", "fuel_kg", "fuel_kg_per_t", "time_h", "yearly_cost_eur_per_tkm"),
    "maximise": ("speed_m_s", "payload_t", "tonnes_per_year", "navigable_share"),
}


def form() -> dict[str, Any]:
    """All that the page needs to build its form."""
    return {
        "fields": [field.described() for field in fields().values()],
        "legColumns": [field.described() | {"key": key} for key, field in leg_fields().items()],
        "results": {name: shown(name).heading for name in RESULTS},
        "usualObjectives": _USUAL_OBJECTIVES,
    }


def _written(document: Document, field: Field) -> str | None:
    if (value := document.get(field.path)) is None:
        return None
    if field.entry is not None:
        return field.text(value)
    return f"{len(value)} rows" if isinstance(value, list) else as_typed(document.get((*field.path, "file")) or value)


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
        if study.value_at(own.path[:-1]) is not None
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
        name: {
            "text": declared[name].text_of(value, _digits(declared[name].number(value))),
            "number": declared[name].number(value),
        }
        for name, value in values.items()
        if value is not None
    }


def _digits(number: float | None) -> int:
    """Three, and all before the point."""
    return max(3, len(f"{abs(number or 0):.0f}"))


def variable_ranges(study: Study) -> dict[str, list[float | None]]:
    """In the units of the form."""
    ranged = (own for own in study.variables if not own.is_choice and own.name in DECLARATIONS.keys() & fields())
    return {own.name: [fields()[own.name].number(float(end(own.grid()))) for end in (np.min, np.max)] for own in ranged}


def _value_at(study: Study, field: Field) -> Any:
    section, *inner = field.path[:-1]
    holder = getattr(study, str(section)) if section in OTHER_SECTIONS else study.value_at((section, *inner))
    return getattr(holder, field.declaration.attribute, None) if field.declaration else None
