"""Puts a study's document together from its file, the files that it includes, overrides and a variant.

`compose` is the one way, so a value means the same wherever it is given.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from optiprop.errors import Code, Notice
from optiprop.notices import announce
from optiprop.reading.document import Document, KeyPath, Place, dotted, leaves, split_path
from optiprop.reading.merging import INCLUDE, OVERRIDE, fill_from, override, read_fragments, read_override
from optiprop.study.composing.calibrated_ship import as_included
from optiprop.study.composing.fuel_inputs import (
    FUEL,
    PRICE,
    PRICED_FUEL,
    leave_fuel,
    note_figures_from_other_files,
    tie_price_to_fuel,
)
from optiprop.study.composing.hull_sources import tie_hull_to_table
from optiprop.study.composing.migration import migrate
from optiprop.study.schema.inputs import Inputs, declaration_at
from optiprop.study.tables.file_keys import tables_of

# In these sections a key is itself a dotted path.
_KEYED_BY_PATH: tuple[KeyPath, ...] = (("variables",), ("uncertainty", "inputs"))
# Sections that may be written as the value of one key, with its type.
SHORT_FORMS: dict[KeyPath, tuple[str, type]] = {
    ("convoy", "barge"): ("class", str),
    ("hull", "mesh"): ("file", str),
    ("engine", "match"): ("rule", str),
    ("engine", "generators"): ("ratings", list),
}


class Change(NamedTuple):
    """A value that takes the place of the study's own. None takes that value away."""

    path: KeyPath
    value: Any
    place: Place

    @property
    def displaced(self) -> list[KeyPath]:
        """Its own path, and those of the inputs that say the same in another way."""
        declaration = None if self.value is None else declaration_at(self.path)
        others = map(split_path, declaration.role.displaces) if declaration else ()
        # They stand in the same section, or in the same row of a table.
        return [self.path, *((*self.path[:-1], other[-1]) for other in others)]


@dataclass(frozen=True)
class Sources:
    """What a study is made of, with every YAML file read.

    Attributes
    ----------
    fragments : tuple of Document
        They supply what `own` leaves out, and the first that holds a value wins.
    changes : tuple
        Each call's overrides, or a variant's changes, in the order in which they were made.
    """

    own: Document
    fragments: tuple[Document, ...]
    changes: tuple[tuple[Change, ...], ...] = ()

    @classmethod
    def of(cls, document: Document) -> "Sources":
        fragments = _migrated(read_fragments(document.data.pop("include", None), document.place(INCLUDE)))
        migrate(document, fragments)
        return cls(document, fragments)

    def with_changes(self, changes: Sequence[Change]) -> "Sources":
        """An `include` among the changes is as if it were written first in the study's own list."""
        added = _migrated(
            fragment for own in changes if own.path == INCLUDE for fragment in read_fragments(own.value, own.place)
        )
        for fragment in added:
            _note_shadowed(fragment, self.own)
        values = tuple(own for own in changes if own.path != INCLUDE)
        return replace(self, fragments=added + self.fragments, changes=(*self.changes, values))


def _migrated(fragments: Iterable[Document]) -> tuple[Document, ...]:
    read = tuple(fragments)
    for fragment in read:
        migrate(fragment)
    return read


def _note_shadowed(fragment: Document, own: Document) -> None:
    for path, value in leaves(fragment.data):
        if path[0] in Inputs.model_fields and own.get(path) not in (None, value):
            text = f"{dotted(path)} is ignored, because {own.place(path)} states it; override that key instead"
            fragment.note(path, text, Code.SET_ASIDE)


def write_out(document: Document, path: KeyPath) -> None:
    """Turn the short form of a section into the section."""
    key, kind = SHORT_FORMS[path]
    if isinstance(value := document.get(path), kind):
        document.put(path, {key: value}, document.place(path))


def key_path(name: str) -> KeyPath:
    """The path that a dotted name stands for."""
    path = split_path(name)
    for section in _KEYED_BY_PATH:
        if path[: len(section)] == section and (rest := path[len(section) :]):
            setting = rest[-1:] if rest[-1] in ("min", "max", "steps", "values", "spread") else ()
            return (*section, dotted(rest[: len(rest) - len(setting)]), *setting)
    return path


def contradictions(changes: Sequence[Change], code: Code, remedy: str) -> list[Notice]:
    """A notice for each change that would undo an earlier one."""
    found, stated = [], list[KeyPath]()
    for change in changes:
        if undone := next((path for path in stated if path in change.displaced), None):
            cause = "is given twice" if undone == change.path else f"cannot be combined with {dotted(undone)}"
            found.append(Notice(code, change.place, f"{dotted(change.path)} {cause}; {remedy}", dotted(change.path)))
        if change.value is not None and change.path != INCLUDE:
            stated.append(change.path)
    return found


def changes_of(overrides: Mapping[str, Any]) -> list[Change]:
    """Overrides by dotted path, from the command line or a caller."""
    paths = map(key_path, overrides)
    changes = [Change(p, read_override(p, given), OVERRIDE) for p, given in zip(paths, overrides.values(), strict=True)]
    for notice in contradictions(changes, Code.SET_ASIDE, "the later one is taken"):
        announce(notice)
    return changes


def _apply(document: Document, change: Change, names_priced_fuel: bool) -> None:
    path, displaced = change.path, change.displaced
    if path == FUEL:
        leave_fuel(document, change.value)
    if len(path) > 2 and isinstance(path[2], str) and path[:2] in SHORT_FORMS:
        write_out(document, path[:2])
    override(document, path, change.value, tables_of(document), change.place)
    if path == PRICE and not names_priced_fuel:
        document.put(PRICED_FUEL, None)
    for other in displaced:
        if other != path and document.get(other) is not None:
            document.put(other, None)
    if isinstance(variables := document.get(("variables",)), dict):  # an input that is set stops being a variable
        kept = {
            key: item
            for key, item in variables.items()
            if split_path(key) not in displaced and not (path == ("variables", key) and item is None)
        }
        document.put(("variables",), kept)


def compose(sources: Sources) -> Document:
    document = sources.own.copy()
    for fragment in sources.fragments:
        included = as_included(fragment, document).copy()
        tie_hull_to_table(included, (path[:2] for path, _ in leaves(document.data)))
        fill_from(document, included)
    note_figures_from_other_files(document)
    tie_price_to_fuel(document)
    for changes in sources.changes:
        tie_hull_to_table(document, (own.path for own in changes))
        # A new fuel drops the figures of the old one, and must not drop those that come with it.
        for change in sorted(changes, key=lambda own: own.path != FUEL):
            _apply(document, change, any(own.path == PRICED_FUEL for own in changes))
        tie_price_to_fuel(document)
    return document
