"""Reads the fragments that a file includes and a caller's overrides, and merges them into its document."""

import copy
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from optiprop.errors import Code, InputError, Notice
from optiprop.reading.document import OWN_NAMES, Document, KeyPath, Place, plain
from optiprop.reading.numbers import shown
from optiprop.reading.tables.rows import Tables, expand_table
from optiprop.reading.thousands import as_decimal
from optiprop.reading.yaml_file import read_value, read_yaml

# Of studies, model tests and fragments alike.
FORMAT = 1
_MOST_INCLUDES = 20
INCLUDE: KeyPath = ("include",)
OVERRIDE = Place("--set", Path())
# `Study.to_dict` and summary.json hold every section, and their numbers never end in a zero.
_OF_A_STORED_STUDY = {"format", "water", "models", "measured", "limits", "costs", "variables", "search", "plots"}
_AS_WE_WRITE = re.compile(r"-?\d+\.\d\d[1-9] \S+")


def check_format(document: Document) -> None:
    """Refuse a file of a format that this release does not know, before judging its content."""
    given = document.get(("format",))
    if given is not None and str(given).strip() not in (f"{FORMAT}", f"{FORMAT}.0"):
        raise InputError.at(
            Code.BAD_FILE,
            document.place(("format",)),
            f"format is {shown(given)}, but this release reads format {FORMAT}; a newer file needs a newer optiprop",
            "format",
        )


def _with_decimal_points(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _with_decimal_points(inner) for key, inner in value.items()}
    if isinstance(value, list):
        return [_with_decimal_points(inner) for inner in value]
    return as_decimal(value) if isinstance(value, str) and _AS_WE_WRITE.fullmatch(value) else value


def is_stored_study(document: Document) -> bool:
    return document.data.keys() >= _OF_A_STORED_STUDY


def trust_own_points(document: Document) -> None:
    """In what optiprop wrote itself, a point before three digits is a decimal point."""
    if document.first_line.startswith("# From the test ") or is_stored_study(document):
        document.data |= {key: _with_decimal_points(value) for key, value in document.data.items() if key != "name"}


def fill_from(document: Document, fragment: Document) -> None:
    """Add what a fragment holds and the document does not."""

    def fill(path: KeyPath) -> None:
        for key, value in fragment.get(path).items():
            at = (*path, key)
            if isinstance(value, dict) and isinstance(document.get(at), dict):
                fill(at)
            elif document.get(at) is None:
                document.put(at, copy.deepcopy(value))
                document.places |= {inner: place for inner, place in fragment.places.items() if inner[: len(at)] == at}

    document.problems += fragment.problems
    fill(())


def read_fragments(names: Any, place: Place) -> Iterator[Document]:
    """The files that an `include` at this place names: none, one or a list."""
    names = names if isinstance(names, list) else [names] if names else []
    if len(names) > _MOST_INCLUDES:
        cause = f"include names more than the limit of {_MOST_INCLUDES} files"
        raise InputError.at(Code.BAD_VALUE, place, cause, "include")
    for name in names:
        try:
            fragment = read_yaml(place.locate(str(name)))
        except InputError as error:
            raise InputError(
                *(Notice(own.code, place, f"include: {own}", "include") for own in error.problems)
            ) from None
        check_format(fragment)
        if fragment.data.pop("include", None) is not None:
            fragment.complain(INCLUDE, "is not allowed in a file that is itself included")
        yield fragment


def read_override(path: KeyPath, given: Any) -> Any:
    """A value from the command line or a caller, in the form that a file gives."""
    if not path:
        raise InputError.at(Code.BAD_ARGUMENT, OVERRIDE, "needs the path of an input, as in propeller.diameter=1.7m")
    return read_value(given, OVERRIDE) if isinstance(given, str) else plain(given, 1, path == (OWN_NAMES,))


def override(document: Document, path: KeyPath, value: Any, tables: Tables, place: Place = OVERRIDE) -> None:
    """Put a value into the document. A table is read first if the value is in one of its rows."""
    for table, (reader, form) in tables.items():
        if path[: len(table)] == table and isinstance((*path, "")[len(table)], int):
            expand_table(document, table, reader, form)
        elif path[: len(table)] == table and len(path) > len(table) and isinstance(name := document.get(table), str):
            document.put(table, {"file": name}, document.place(table))
    document.put(path, copy.deepcopy(value), place)
