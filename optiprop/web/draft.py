"""A draft is a study's text and the changes made on the page. Each tab keeps its own, and sends it with every request.

The study that the page shows is read from the very values that saving would write. So the command line gives the same
numbers from the saved file.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ConfigDict, Field, JsonValue

from optiprop.errors import Code, InputError, Notice
from optiprop.notices import listening, note, recording
from optiprop.reading.confinement import confined_to
from optiprop.reading.document import OWN_NAMES, Document, KeyPath, Place, leaves, plain, split_path
from optiprop.reading.entries import Several
from optiprop.reading.merging import INCLUDE
from optiprop.reading.yaml_file import MOST_BYTES, parse_yaml, read_value
from optiprop.reading.yaml_rewrite import as_read, rewritten
from optiprop.study.composing.composition import Change, Sources, compose
from optiprop.study.composing.fuel_inputs import FUEL, PRICED_FUEL
from optiprop.study.loading import study_from
from optiprop.study.schema.inputs import declaration_at
from optiprop.study.study import Study
from optiprop.study.tables.file_keys import with_files_seen_from

_VARIABLES: KeyPath = ("variables",)
# The keys whose value is typed in brackets.
_IN_BRACKETS = ("columns", "unit", "missing")
Edit = tuple[str, JsonValue]


class Request(BaseModel):
    """The body of a request. Unknown keys are refused."""

    model_config = ConfigDict(extra="forbid", frozen=True)


class Draft(Request):
    """`changes` are dotted paths with their values, in the order in which they were made. None takes a value away."""

    name: str = Field(min_length=1, max_length=200, pattern=r"^[^/\\\x00-\x1f]+$")
    text: str = Field(max_length=MOST_BYTES)
    changes: list[Edit] = Field(default_factory=list, max_length=1000)

    def with_changes(self, *changes: Edit) -> "Draft":
        return self.model_copy(update={"changes": [*self.changes, *changes]})


def _stamp(file: Path) -> tuple[int, int] | None:
    try:
        status = file.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size


@dataclass
class _Parsed:
    """A text that has been read once, with the tables that it named and the state of their files."""

    document: Document
    stamps: dict[Path, tuple[int, int] | None]

    def forget_changed_files(self) -> None:
        if any(_stamp(file) != stamp for file, stamp in list(self.stamps.items())):
            self.document, self.stamps = replace(self.document, files={}), {}


@lru_cache(maxsize=16)
def _parsed(file: Path, text: str) -> _Parsed:
    return _Parsed(parse_yaml(text, file), {})


def _typed_variant(changes: Any, place: Place) -> Any:
    if not isinstance(changes, dict):
        return changes
    return {name: typed_change(name, own, place).value if "." in name else own for name, own in changes.items()}


def _typed_value(path: KeyPath, value: Any, place: Place) -> Any:
    """A field's text is taken as it stands, unless the input is a list or names columns."""
    if path == (OWN_NAMES,) and isinstance(value, dict):  # a pinned design holds the texts of fields
        return {name: _typed_variant(own, place) for name, own in as_read(plain(value, 1, True)).items()}
    if not isinstance(value, str):
        return as_read(plain(value, 1))
    declaration, text = declaration_at(path), value.strip()
    is_list = (declaration is not None and isinstance(declaration.entry, Several)) or path[-1] == "missing"
    if is_list and text and not text.startswith("["):
        return re.split(r"\s*;\s*|,\s+", text.rstrip(";, "))
    if path[-1] in _IN_BRACKETS and ":" in text and not text.startswith("{"):
        text = f"{{{text}}}"
    return read_value(text, place) if is_list or path[-1] in _IN_BRACKETS else text or None


def typed_change(name: str, value: Any, place: Place) -> Change:
    if not (path := split_path(name)) or path[:1] == INCLUDE:
        raise InputError.at(Code.BAD_ARGUMENT, None, f"{name[:80]!r} is not an input that the page can change")
    try:
        return Change(path, _typed_value(path, value, place), place)
    except InputError as error:
        raise InputError.at(Code.BAD_VALUE, place, f"{name} {error.problems[0].text}", name) from None


def _variables_after(variables: Any, changes: list[Change]) -> Any:
    """On the page an input stays a variable when it is set, until another input takes its place."""
    for change in changes:
        if change.path == _VARIABLES:
            variables = change.value
        elif isinstance(variables, dict):
            displaced = set(change.displaced) - {change.path}
            variables = {name: own for name, own in variables.items() if split_path(name) not in displaced}
    return variables or None


def _carry_over(own: Document, before: Any, after: Any, place: Place, path: KeyPath = ()) -> None:
    """Make in the study's own document the changes that lead from one composed document to another."""
    is_one_value = len(path) == 2 and path[0] in (OWN_NAMES, *_VARIABLES)
    if before == after:
        return
    if isinstance(after, dict) and isinstance(before or {}, dict) and not is_one_value:
        for key in dict.fromkeys([*(before or {}), *after]):
            _carry_over(own, (before or {}).get(key), after.get(key), place, (*path, key))
        after = own.get(path) or None  # a section that has lost its last key goes too
        if after is not None:
            return
    if after is not None:
        own.put(path, after, place)
    elif path and isinstance(section := own.get(path[:-1]), dict):
        section.pop(path[-1], None)


def _takes_from_a_fragment(sources: Sources, before: Document, after: Document) -> bool:
    """A study cannot unsay what a file that it includes says."""
    gone = [path for path, value in leaves(before.data) if value is not None and after.get(path) is None]
    return any(fragment.get(path) is not None for fragment in sources.fragments for path in gone)


def _with_changes(document: Document, edits: list[Edit]) -> Document:
    """Changes mean what overrides mean: a power displaces a speed, and another length scales a hull's table."""
    own, place = document.copy(), document.place(())
    if not edits:
        return own
    changes = [typed_change(name, value, place) for name, value in edits]
    with listening(lambda notice: None):
        sources = Sources.of(document.copy())
        before, after = compose(sources), compose(replace(sources, changes=tuple((one,) for one in changes)))
    after.put(_VARIABLES, _variables_after(before.get(_VARIABLES), changes))
    if any(change.path == FUEL for change in changes) and after.get(PRICED_FUEL) is not None:
        own.put(PRICED_FUEL, after.get(PRICED_FUEL), place)  # or the new fuel would take over the old one's price
    if _takes_from_a_fragment(sources, before, after):
        own.data.pop("include")
        before, after = sources.own, with_files_seen_from(after, place.folder)
        note(Code.ASSUMED, None, "an input of an included file was removed, so the study now holds all of that file")
    _carry_over(own, before.data, after.data, place)
    for change in changes:  # `uncertainty:` counts even with no value
        if change.value is None and len(change.path) == 1:
            own.data.pop(str(change.path[0]), None)
    return own


@dataclass(frozen=True)
class OpenDraft:
    """`document` holds what the saved file would hold."""

    draft: Draft
    document: Document
    notices: tuple[Notice, ...]

    def composed(self) -> Document:
        """With the files that it includes."""
        with listening(lambda notice: None):
            return compose(Sources.of(self.document.copy()))

    def study(self) -> Study:
        with recording() as notices:
            study = study_from(Sources.of(self.document.copy()))
        return replace(study, notices=tuple(dict.fromkeys((*self.notices, *notices))))

    def text(self) -> str:
        return rewritten(self.draft.text, self.document.data)


@contextmanager
def opened(draft: Draft, folder: Path) -> Iterator[OpenDraft]:
    """Within it, no file outside the folder can be read."""
    parsed = _parsed(folder / draft.name, draft.text)
    parsed.forget_changed_files()
    with confined_to(folder) as named:
        try:
            with recording() as notices:
                document = _with_changes(parsed.document, draft.changes)
            yield OpenDraft(draft, document, tuple(notices))
        finally:
            parsed.stamps = {file: _stamp(file) for file in named} | parsed.stamps
