"""The JSON Schema of a study, with which editors complete and check one."""

from typing import Any

from pydantic.json_schema import GenerateJsonSchema

from optiprop.powering.results import RESULTS
from optiprop.reading.entries import Section
from optiprop.reading.merging import FORMAT
from optiprop.reading.tables.rows import TableFile
from optiprop.study.bounds import SIDE_OF_SETTING
from optiprop.study.composing.notations import STANDS_FOR
from optiprop.study.question import PLOTS, UncertaintySection
from optiprop.study.schema.inputs import Inputs
from optiprop.study.schema.presentation import Advice, Report
from optiprop.study.schema.search import Search
from optiprop.study.tables.open_water_table import OpenWaterFile
from optiprop.study.variables import variable_entries

_VALUE = {"type": ["number", "string"]}


class _Everything(Inputs):
    search: Search
    advice: Advice
    report: Report
    uncertainty: UncertaintySection
    table: TableFile
    open_water: OpenWaterFile


class _Plain(GenerateJsonSchema):
    """Leaves out titles, and defaults, which pydantic holds in SI and not as a user writes them."""

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def default_schema(self, schema: Any) -> Any:
        return self.generate_inner(schema["schema"])


def _closed(properties: dict[str, Any], **more: Any) -> dict[str, Any]:
    return {"type": ["object", "null"], "properties": properties, "additionalProperties": False, **more}


def _reference(model: type[Section]) -> dict[str, str]:
    return {"$ref": f"#/$defs/{model.__name__}"}


def _ranges(*more: str) -> dict[str, Any]:
    one = {
        "anyOf": [
            _closed(
                {
                    **dict.fromkeys(("min", "max", *more), _VALUE),
                    "steps": {"type": "integer"},
                    "values": {"type": "array"},
                }
            ),
            {"type": "array"},
        ]
    }
    named = {name: {"$ref": f"#/$defs/Range{len(more)}"} for name in variable_entries() if name not in STANDS_FOR}
    return {
        "range": one,
        "section": _closed(named, patternProperties={r"^(waterway\.legs[.\[]\d|limits\.\w+\.(min|max)$)": one}),
    }


def study_schema() -> dict[str, Any]:
    """It knows our spellings only, and cannot check units or how inputs fit together; loading a study does."""
    generated = _Everything.model_json_schema(schema_generator=_Plain)
    parts, sections = generated["$defs"], generated["properties"]
    for part in parts.values():
        for description in part["properties"].values():
            description.pop("examples", None)
    # A class or an included fragment may supply these.
    for name in ("Hull", "Propeller", "Convoy", "Barge"):
        del parts[name]["required"]
    for name, key, form in (
        ("Waterway", "legs", TableFile),
        ("Propeller", "open_water", OpenWaterFile),
        ("MeasuredResistance", "curve", TableFile),
        ("Hull", "hydrostatics", TableFile),
        ("Hull", "tonnage", TableFile),
        ("Engine", "curve", TableFile),
        ("Engine", "fuel_map", TableFile),
    ):
        rows = parts[name]["properties"][key]
        parts[name]["properties"][key] = {
            "description": rows.pop("description"),
            "anyOf": [rows, {"type": "string"}, _reference(form)],
        }
    match = parts["Engine"]["properties"]["match"]
    parts["Engine"]["properties"]["match"] = {
        "description": match.pop("description"),
        "anyOf": [match, parts["Match"]["properties"]["rule"]],
    }
    for name, key, short in (
        ("Convoy", "barge", parts["Barge"]["properties"]["class"]),
        ("Hull", "mesh", {"type": "string"}),
        ("Engine", "generators", parts["Generators"]["properties"]["ratings"]),
    ):
        section = parts[name]["properties"][key]
        parts[name]["properties"][key] = {"description": section.pop("description"), "anyOf": [section, short]}
    sections["convoy"] = {"anyOf": [sections["convoy"], {"enum": ["off", False]}]}
    parts["Bound"] = _closed(dict.fromkeys(("min", "max"), _VALUE))
    limits = parts["Limits"]["properties"]
    for name in SIDE_OF_SETTING:
        limits[name]["anyOf"].append({"$ref": "#/$defs/Bound"})
    limits |= {
        name: {"$ref": "#/$defs/Bound", "description": result.label}
        for name, result in RESULTS.items()
        if name not in limits
    }
    plain, spreading = _ranges(), _ranges("spread")
    parts |= {"Range0": plain["range"], "Range1": spreading["range"], "Result": {"enum": list(RESULTS)}}
    parts["UncertaintySection"]["properties"]["inputs"] = spreading["section"]
    results = {"anyOf": [{"type": "array", "items": {"$ref": "#/$defs/Result"}}, {"$ref": "#/$defs/Result"}]}
    properties = {
        "format": {"const": FORMAT},
        "name": {"type": ["string", "number"]},
        "include": {"type": ["string", "array"], "description": "Fragments that supply what this file leaves out"},
        **{
            name: {"anyOf": [sections[name], {"type": "null"}]}
            for name in (*Inputs.model_fields, "search", "advice", "report")
        },
        "variants": {"type": ["object", "null"], "additionalProperties": {"type": "object"}},
        "variables": plain["section"],
        "objectives": _closed(dict.fromkeys(("minimise", "maximise", "minimize", "maximize"), results)),
        "uncertainty": {"anyOf": [sections["uncertainty"], {"type": ["boolean", "null"]}]},
        "plots": {"type": "array", "items": {"enum": list(PLOTS)}},
    }
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "optiprop study",
        **_closed(properties),
        "$defs": parts,
    }
