"""Overrides of a study's inputs, and what each displaces."""

from collections.abc import Mapping
from typing import Any

from optiprop.reading.composition import override
from optiprop.reading.document import Document, KeyPath, Place, dotted, split_path
from optiprop.reading.rows import Tables
from optiprop.study.fuel_inputs import FUEL, PRICE, PRICED_FUEL, leave_fuel
from optiprop.study.schema.inputs import declaration_at

# In these sections a key is itself a dotted path.
_KEYED_BY_PATH: tuple[KeyPath, ...] = (("variables",), ("uncertainty", "inputs"))
# Sections that may be written as the value of one key, with its type.
SHORT_FORMS: dict[KeyPath, tuple[str, type]] = {
    ("convoy", "barge"): ("class", str),
    ("engine", "match"): ("rule", str),
    ("engine", "generators"): ("ratings", list),
}


def write_out(document: Document, path: KeyPath) -> None:
    """Turn the short form of a section into the section."""
    key, kind = SHORT_FORMS[path]
    if isinstance(value := document.get(path), kind):
        document.put(path, {key: value}, document.place(path))


def _key_path(name: str) -> KeyPath:
    path = split_path(name)
    for section in _KEYED_BY_PATH:
        if path[: len(section)] == section and (rest := path[len(section) :]):
            setting = rest[-1:] if rest[-1] in ("min", "max", "steps", "values", "spread") else ()
            return (*section, dotted(rest[: len(rest) - len(setting)]), *setting)
    return path


def apply_overrides(
    document: Document, overrides: Mapping[str, Any], tables: Tables, origin: Place | None = None
) -> None:
    for name, given in sorted(overrides.items(), key=lambda item: _key_path(item[0]) != FUEL):
        path = _key_path(name)
        if path == FUEL:
            leave_fuel(document, given)
        if len(path) > 2 and isinstance(path[2], str) and path[:2] in SHORT_FORMS:
            write_out(document, path[:2])
        value = override(document, path, given, tables, origin)
        if path == PRICE and "costs.priced_fuel" not in overrides:
            document.put(PRICED_FUEL, None)
        displaced = [path]
        if value is not None and (declaration := declaration_at(path)) is not None:
            displaced += map(split_path, declaration.role.displaces)
            for other in displaced:
                if other != path and document.get(other) is not None:
                    document.put(other, None)
        if isinstance(variables := document.get(("variables",)), dict):
            kept = {
                key: item
                for key, item in variables.items()
                if split_path(key) not in displaced and not (path == ("variables", key) and item is None)
            }
            document.put(("variables",), kept)
