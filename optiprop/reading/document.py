"""A user's YAML file as plain values that remember where they were written."""

import copy
import re
from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

from optiprop.errors import Code, InputError, Notice, with_key
from optiprop.notices import announce, note, recording
from optiprop.reading.confinement import allowed
from optiprop.reading.in_memory import as_text, is_table

KeyPath = tuple[str | int, ...]
Content = TypeVar("Content")
MOST_NESTING = 20
# The section whose keys are names of the user's own, and keep their spelling.
OWN_NAMES = "variants"
_SYNONYMS = {"draft": "draught", "minimize": "minimise", "maximize": "maximise", "vapor": "vapour", "gage": "gauge"}
_MOST_PROBLEMS = 50


def normal_key(key: object) -> str:
    """A name in the spelling that we use: lower case, with underscores, and British."""
    text = re.sub(r"[\s-]+", "_", str(key).strip().lower())
    return re.sub("[a-z]+", lambda word: _SYNONYMS.get(word[0], word[0]), text)


def dotted(path: KeyPath) -> str:
    return "".join(f"[{part}]" if isinstance(part, int) else f".{part[:80]}" for part in path).removeprefix(".")


def split_path(text: str) -> KeyPath:
    """The parts of a path such as waterway.legs[2].depth."""
    return tuple(
        int(part) if part.isascii() and part.isdecimal() and len(part) < 10 else part
        for part in re.findall(r"[^.\[\]]+", normal_key(text))
    )


@dataclass(frozen=True)
class Place:
    """Where a value was written. Files that it names are looked for in `folder`."""

    source: str
    folder: Path
    line: int | None = None
    # Whether this is a row of a table, whose cells go by their column's name alone.
    is_row: bool = False

    def locate(self, name: str) -> Path:
        """The file that a value written here names."""
        return allowed(self.folder / name.replace("\\", "/"), self)

    def __str__(self) -> str:
        return self.source if self.line is None else f"{self.source}:{self.line}"


@dataclass
class Document:
    """Nested dicts and lists of text, and the mistakes found in them so far."""

    data: dict[str, Any]
    places: dict[KeyPath, Place]
    problems: list[Notice] = field(default_factory=list)
    first_line: str = ""
    # What has been read from the files that it names. Its copies share this, so no file is read twice.
    files: dict[Hashable, Any] = field(default_factory=dict, repr=False)

    @classmethod
    def from_mapping(cls, mapping: Mapping[str, Any]) -> "Document":
        return cls(plain(mapping), {(): Place("study", Path())})

    def copy(self) -> "Document":
        return Document(copy.deepcopy(self.data), dict(self.places), list(self.problems), self.first_line, self.files)

    def place(self, path: KeyPath) -> Place:
        """The place of a value, or of the nearest section around it."""
        return next(self.places[path[:end]] for end in range(len(path), -1, -1) if path[:end] in self.places)

    def get(self, path: KeyPath) -> Any:
        value: Any = self.data
        for part in path:
            if not (
                isinstance(value, dict) or (isinstance(value, list) and isinstance(part, int) and part < len(value))
            ):
                return None
            value = value.get(part) if isinstance(value, dict) else value[int(part)]
        return value

    def put(self, path: KeyPath, value: Any, place: Place | None = None) -> None:
        """Set a value, making the sections on the way."""
        holder: Any = self.data
        for depth, part in enumerate(path):
            is_index = isinstance(holder, list) and isinstance(part, int) and part < len(holder)
            if not is_index and not (isinstance(holder, dict) and isinstance(part, str)):
                raise InputError.at(
                    Code.UNKNOWN_KEY, place, f"{dotted(path[:depth]) or 'the file'} has no part {part}", dotted(path)
                )
            if depth == len(path) - 1:
                holder[part] = value
            elif not is_index and holder.get(part) is None:
                holder[part] = {}
            holder = holder[part]
        if place is not None:
            self.places = {at: old for at, old in self.places.items() if at[: len(path)] != path} | {path: place}

    def complain(self, path: KeyPath, cause: str, code: Code = Code.BAD_VALUE) -> None:
        """Record a mistake; `cause` continues a sentence that starts with the value's name."""
        place = self.place(path)
        name = dotted(path[-1:] if place.is_row else path) or "the file"
        self.problems.append(Notice(code, place, f"{name} {cause}", dotted(path) or None))

    def note(self, path: KeyPath, text: str, code: Code) -> None:
        """Tell the user of something that was assumed or set aside about a value."""
        note(code, self.place(path), text, dotted(path))

    @contextmanager
    def reading_file(self, path: KeyPath) -> Iterator[None]:
        """Record the mistakes in a file that the value at `path` names. They and its notices get that key."""
        try:
            with recording(dotted(path)):
                yield
        except InputError as error:
            self.problems += (with_key(problem, dotted(path)) for problem in error.problems)

    def read_once(self, key: Hashable, read: Callable[[], Content]) -> Content:
        """What `read` gives, unless this document or a copy has read the same before. Its notices come each time."""
        content: Content
        if key in self.files:
            content, notices = self.files[key]
            for notice in notices:
                announce(notice)
        else:
            with recording() as notices:
                content = read()
            self.files[key] = content, notices
        return content

    def raise_problems(self) -> None:
        problems = list(dict.fromkeys(self.problems))
        if len(problems) > _MOST_PROBLEMS:
            problems[_MOST_PROBLEMS:] = [
                Notice(problems[_MOST_PROBLEMS].code, None, f"and {len(problems) - _MOST_PROBLEMS} more")
            ]
        if problems:
            raise InputError(*problems)


def leaves(section: Mapping[str, Any], path: KeyPath = ()) -> Iterator[tuple[KeyPath, Any]]:
    """Each value in and below a section that is not itself a section, with its path."""
    for key, value in section.items():
        yield from leaves(value, (*path, key)) if isinstance(value, dict) else [((*path, key), value)]


def plain(value: Any, depth: int = 0, has_own_names: bool = False) -> Any:
    """Python values in the form that a file gives: dicts with our spelling of keys, lists and scalars."""
    if depth > MOST_NESTING:
        raise InputError.at(Code.BAD_FILE, "study", f"is nested more than {MOST_NESTING} deep")
    if isinstance(value, Mapping):
        named = str if has_own_names else normal_key
        return {
            named(key): plain(item, depth + 1, depth == 0 and named(key) == OWN_NAMES) for key, item in value.items()
        }
    if is_table(value):
        return as_text(value)
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, list | tuple | range):
        return [plain(item, depth + 1) for item in value]
    return value if value is None or isinstance(value, str | int | float) else str(value)
