"""Puts a document together from its file, the fragments that it includes, and overrides."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from optiprop.errors import InputError
from optiprop.study.consistency import WAYS_TO_SAIL
from optiprop.study.document import Document, KeyPath, Place, dotted, plain, split_path
from optiprop.study.numbers import shown
from optiprop.study.rows import Tables, expand_table, locate
from optiprop.study.schema import FORMAT
from optiprop.study.yaml_file import read_value, read_yaml

_MOST_INCLUDES = 20
# In these sections a key is itself a dotted path.
_KEYED_BY_PATH: tuple[KeyPath, ...] = (("variables",), ("uncertainty", "inputs"))


def check_format(document: Document) -> None:
    """Refuse a file of a format that this release does not know, before judging its content."""
    given = document.get(("format",))
    if given is not None and str(given).strip() not in (f"{FORMAT}", f"{FORMAT}.0"):
        raise InputError(
            f"{document.place(('format',))}: format is {shown(given)}, but this release reads format {FORMAT}; "
            "a newer file needs a newer optiprop"
        )


def _merge(document: Document, fragment: Document, path: KeyPath) -> None:
    for key, value in fragment.get(path).items():
        at = (*path, key)
        if isinstance(value, dict) and isinstance(document.get(at), dict):
            _merge(document, fragment, at)
        elif document.get(at) is None:
            document.put(at, value)
            document.places |= {inner: place for inner, place in fragment.places.items() if inner[: len(at)] == at}


def merge_includes(document: Document) -> None:
    """Add what the files under `include` hold and the document does not."""
    names = document.data.pop("include", None) or []
    names = names if isinstance(names, list) else [names]
    if len(names) > _MOST_INCLUDES:
        raise InputError(f"{document.place(('include',))}: include names more than the limit of {_MOST_INCLUDES} files")
    for name in names:
        try:
            fragment = read_yaml(locate(document, ("include",), str(name)))
        except InputError as error:
            raise InputError(
                *(f"{document.place(('include',))}: include: {problem}" for problem in error.problems)
            ) from None
        check_format(fragment)
        if fragment.data.pop("include", None) is not None:
            fragment.complain(("include",), "cannot stand in a file that is itself included")
        document.problems += fragment.problems
        _merge(document, fragment, ())


def _key_path(name: str) -> KeyPath:
    path = split_path(name)
    for section in _KEYED_BY_PATH:
        if path[: len(section)] == section and (rest := path[len(section) :]):
            setting = rest[-1:] if rest[-1] in ("min", "max", "steps", "values", "spread") else ()
            return (*section, dotted(rest[: len(rest) - len(setting)]), *setting)
    return path


def apply_overrides(document: Document, overrides: Mapping[str, Any], tables: Tables) -> None:
    place = Place("--set", Path())
    for name, given in overrides.items():
        path = _key_path(name)
        if not path:
            raise InputError(f"{place}: needs the path of an input, as in propeller.diameter=1.7m")
        for table, (reader, form) in tables.items():
            if path[: len(table)] == table and isinstance((*path, "")[len(table)], int):
                expand_table(document, table, reader, form)
        value = read_value(given, place) if isinstance(given, str) else plain(given)
        document.put(path, value, place)
        displaced = [path]
        if value is not None and path[0] == "operation" and path[-1] in WAYS_TO_SAIL:
            displaced = [("operation", way) for way in WAYS_TO_SAIL]
            for other in displaced:
                if other != path:
                    document.put(other, None)
        if isinstance(variables := document.get(("variables",)), dict):
            kept = {
                key: item
                for key, item in variables.items()
                if split_path(key) not in displaced and not (path == ("variables", key) and item is None)
            }
            document.put(("variables",), kept)
