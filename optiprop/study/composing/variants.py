"""A study's named variants: the design as written, each with some inputs changed."""

from collections.abc import Iterator
from typing import Any

from optiprop.errors import Code, InputError
from optiprop.reading.document import Document, KeyPath, dotted, split_path
from optiprop.study.composing.composition import Change, contradictions, key_path
from optiprop.study.schema.inputs import declaration_at

VARIANTS: KeyPath = ("variants",)
_MOST_VARIANTS = 100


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


def _entries(section: dict[str, Any], at: KeyPath = ()) -> Iterator[tuple[KeyPath, Any]]:
    """A section that is written out changes the keys that it names, and keeps the others."""
    for key, value in section.items():
        declared = declaration_at(split_path(dotted((*at, key))))
        if declared is not None and declared.inner is not None and not declared.is_table and isinstance(value, dict):
            yield from _entries(value, (*at, key))
        else:
            yield (*at, key), value


def variant_changes(document: Document, name: str, is_convoy: bool) -> list[Change]:
    """What a variant changes. Of the variables, it has its own alone."""
    at = (*VARIANTS, name)
    changes = [
        Change(key_path(dotted(path)), value, document.place((*at, *path)))
        for path, value in _entries(document.get(at))
    ]
    if problems := contradictions(changes, Code.CONFLICT, "give one of them"):
        raise InputError(*problems)
    # Setting an input takes its variable away, so the variables come last.
    changes.sort(key=lambda change: change.path[:1] == ("variables",))
    # Without a section, a convoy's class would become one hull as soon as the variant describes its hull.
    if is_convoy and document.get(("convoy",)) is None and all(own.path != ("hull", "class") for own in changes):
        changes.insert(0, Change(("convoy",), {}, document.place(at)))
    return [*(Change((section,), None, document.place(at)) for section in ("variants", "variables")), *changes]
