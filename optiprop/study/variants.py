"""A study's named variants: the design as written, each with some inputs changed."""

from collections.abc import Iterator
from typing import Any

from optiprop.reading.document import Document, KeyPath, dotted
from optiprop.reading.rows import Tables
from optiprop.study.overrides import apply_overrides
from optiprop.study.schema.inputs import Inputs

VARIANTS: KeyPath = ("variants",)
_MOST_VARIANTS = 100
_INNER_SECTIONS = ("waterway.gauge", "limits.trial", "convoy.barge", "engine.battery", "engine.generators")


def check_variants(document: Document) -> None:
    """Their form. Each is read as a study when it is compared."""
    section = document.get(VARIANTS) or {}
    if not isinstance(section, dict) or len(section) > _MOST_VARIANTS:
        document.complain(
            VARIANTS, f"must hold up to {_MOST_VARIANTS} lines such as `Nozzle: {{propeller.series: Ka 4-70}}`"
        )
        return
    for name, changes in section.items():
        if not isinstance(changes, dict) or not changes:
            document.complain(
                (*VARIANTS, name), "must name the inputs that it changes, as in {propeller.diameter: 1.7 m}"
            )


def _changes(section: dict[str, Any], at: KeyPath = ()) -> Iterator[tuple[KeyPath, Any]]:
    """A section that is written out changes the keys that it names, and keeps the others."""
    for key, value in section.items():
        is_section = (not at and key in Inputs.model_fields) or dotted((*at, key)) in _INNER_SECTIONS
        if is_section and isinstance(value, dict):
            yield from _changes(value, (*at, key))
        else:
            yield (*at, key), value


def _turn(change: tuple[KeyPath, Any]) -> tuple[bool, bool]:
    """A new fuel drops the figures of the old one, and any input stops being a variable."""
    return dotted(change[0]) != "engine.fuel", str(change[0][0]).startswith("variables")


def variant_document(written: Document, name: str, tables: Tables) -> Document:
    """The study with that variant's changes. Of the variables, it has the variant's own alone."""
    document, at = written.copy(), (*VARIANTS, name)
    changes = sorted(_changes(document.get(at)), key=_turn)
    document.data = {key: value for key, value in document.data.items() if key not in ("variants", "variables")}
    for path, value in changes:
        apply_overrides(document, {dotted(path): value}, tables, written.place((*at, *path)))
    return document
