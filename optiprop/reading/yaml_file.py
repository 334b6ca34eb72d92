"""The one reader of YAML files.

It builds values from the parser's events. Scalars stay text, since only the schema knows whether
`no`, `010` or `1,5` is a name or a number, and limits are checked before anything is expanded.
"""

import copy
import io
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NoReturn

from ruamel.yaml import YAML, events
from ruamel.yaml.error import MarkedYAMLError, YAMLError

from optiprop.errors import Code, InputError, Notice
from optiprop.reading.document import MOST_NESTING, OWN_NAMES, Document, KeyPath, Place, dotted, normal_key
from optiprop.reading.numbers import shown
from optiprop.reading.text_file import decode, read_bytes
from optiprop.reading.yaml_size import MOST_VALUES, check_size

MOST_BYTES = 2_000_000
_NULLS = ("", "~", "null", "Null", "NULL")
_ENDS_IN_DIGIT = re.compile(r"[+-]?[\d.,]*\d")


class _Builder:
    def __init__(self, text: str, top: Place, has_lines: bool) -> None:
        self.events: Iterator[Any] = YAML(typ="safe", pure=True).parse(text)
        self.document = Document({}, {(): top})
        self.top, self.has_lines = top, has_lines
        self.anchors: dict[str, tuple[Any, int]] = {}
        self.values = 0

    def place(self, event: Any) -> Place:
        return Place(self.top.source, self.top.folder, event.start_mark.line + 1 if self.has_lines else None)

    def refuse(self, event: Any, cause: str) -> NoReturn:
        raise InputError.at(Code.BAD_FILE, self.place(event), cause)

    def value(self, event: Any, path: KeyPath) -> Any:
        before = self.values
        self.values += 1
        is_alias = isinstance(event, events.AliasEvent)
        if is_alias:
            if event.anchor not in self.anchors:
                self.refuse(event, f"the alias *{event.anchor} refers to nothing that is complete before it")
            self.values += self.anchors[event.anchor][1]
        if self.values > MOST_VALUES:
            self.refuse(
                event, f"the file, with its aliases expanded, holds more than the limit of {MOST_VALUES:,} values"
            )
        if len(path) > MOST_NESTING:
            self.refuse(event, f"the file is nested deeper than the limit of {MOST_NESTING}")
        if is_alias:
            return self.alias(event, path)
        if event.tag and not str(event.tag).endswith((":str", ":int", ":float", ":bool", ":map", ":seq", "!")):
            self.refuse(event, f"the tag {shown(str(event.tag))} is not supported")
        if isinstance(event, events.ScalarEvent):
            value: Any = (
                None if not event.style and event.value in _NULLS else event.value.encode(errors="replace").decode()
            )
        else:
            value = self.mapping(path) if isinstance(event, events.MappingStartEvent) else self.sequence(path)
        if event.anchor:
            self.anchors[event.anchor] = (value, self.values - before)
        return value

    def alias(self, event: Any, path: KeyPath) -> Any:
        value = self.anchors[event.anchor][0]
        if len(path) + _depth(value) > MOST_NESTING:
            self.refuse(event, f"the file is nested deeper than the limit of {MOST_NESTING}")
        return copy.deepcopy(value)

    def sequence(self, path: KeyPath) -> list[Any]:
        items: list[Any] = []
        tight: list[tuple[Any, Any]] = []
        previous, spaced = None, False
        while not isinstance(event := next(self.events), events.SequenceEndEvent):
            self.document.places[(*path, len(items))] = self.place(event)
            if _split_at_comma(previous, event):
                tight.append((previous, event))
            elif previous is not None:
                spaced = True
            items.append(self.value(event, (*path, len(items))))
            previous = event
        for left, right in tight:
            # [3,4,5] and [0.6,0.8] are lists; [1,5 m] and [0,6, 0,8] may not be what they parse as.
            if "." not in left.value + right.value and (spaced or not right.value.isdecimal()):
                self.document.complain(
                    path,
                    f"is ambiguous at {left.value},{right.value}: in a list, "
                    "write decimals with a point and put a space after each comma",
                )
        return items

    def mapping(self, path: KeyPath) -> dict[str, Any]:
        entries: dict[str, Any] = {}
        merged: dict[str, Any] = {}
        previous, key = None, ""
        while not isinstance(event := next(self.events), events.MappingEndEvent):
            if not isinstance(event, events.ScalarEvent):
                self.refuse(event, "a key must be a plain name")
            content = next(self.events)
            if _split_at_comma(previous, event) and getattr(content, "value", None) == "" and key in entries:
                # In {depth: 1,6 m} YAML takes the decimal comma to end the entry.
                entries[key] += f",{event.value}"
                previous = event
                continue
            key, previous = event.value.encode(errors="replace").decode(), content
            key = key if path == (OWN_NAMES,) else normal_key(key)
            if key == "<<":
                sources = self.value(content, path)
                for source in reversed(sources) if isinstance(sources, list) else [sources]:
                    merged |= (
                        source
                        if isinstance(source, dict)
                        else self.refuse(event, "<< must be given a section to merge")
                    )
                continue
            earlier = self.document.places.get((*path, key)) if key in entries else None
            self.document.places[(*path, key)] = self.place(event)
            if earlier is not None:
                self.document.problems.append(
                    Notice(
                        Code.BAD_FILE,
                        self.place(event),
                        f"{dotted((*path, key))} is given twice; the first is at {earlier}",
                    )
                )
            entries[key] = self.value(content, (*path, key))
        return merged | entries

    def whole(self) -> Any:
        found = None
        for event in self.events:
            if isinstance(event, events.NodeEvent):
                value = self.value(event, ())
                if found is not None and value is not None:
                    self.refuse(event, "a second document starts here; a file holds one")
                found = found if value is None else value
        return found


def _depth(value: Any) -> int:
    inner = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    return max((1 + _depth(item) for item in inner), default=0)


def _split_at_comma(left: Any, right: Any) -> bool:
    """Whether two plain scalars are digits on either side of a bare comma."""
    if not all(isinstance(event, events.ScalarEvent) and not event.style for event in (left, right)):
        return False
    return bool(
        right.start_mark.index == left.end_mark.index + 1
        and _ENDS_IN_DIGIT.fullmatch(left.value)
        and right.value[:1].isdecimal()
    )


def _parse(text: str, top: Place, has_lines: bool) -> tuple[Any, Document]:
    builder = _Builder(text, top, has_lines)
    try:
        return builder.whole(), builder.document
    except MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        cause = str(error.problem)
        if "\t" in "".join(text.split("\n")[line - 1 : line]):
            cause += "; use spaces, not tabs"
        elif error.context_mark is not None and error.context_mark.line + 1 != line:
            cause += f", {error.context} that starts on line {error.context_mark.line + 1}"
        elif "mapping values" in cause:
            cause += "; check the indentation, and put quotes around a text that holds a colon"
        raise InputError.at(
            Code.BAD_FILE, Place(top.source, top.folder, line if has_lines else None), f"is not valid YAML: {cause}"
        ) from None
    except InputError:
        raise
    except (YAMLError, ValueError, AssertionError, OverflowError) as error:
        line = text.count("\n", 0, getattr(error, "position", 0)) + 1
        raise InputError.at(
            Code.BAD_FILE, f"{top.source}:{line}", f"is not valid YAML: {str(error).partition(chr(10))[0]}"
        ) from None


def without_stray_tabs(text: str) -> str:
    """Tabs after a line's content, or between a key and its value, cannot change the structure."""
    text = re.sub(r"(?<=\S)[ \t]+", lambda gap: gap[0].replace("\t", " "), text)
    return re.sub(r"(?m)^[ \t]+$", "", text)


def read_yaml(path: Path) -> Document:
    return parse_yaml(decode(read_bytes(path, MOST_BYTES), path), path)


def parse_yaml(text: str, path: Path) -> Document:
    """The document of a text that stands, or is to stand, in this file."""
    text = without_stray_tabs(text)
    check_size(text, path)
    data, document = _parse(text, Place(str(path), path.parent), has_lines=True)
    if not isinstance(data, dict):
        shape = "must hold sections such as `propeller:`, with a space after each colon"
        raise InputError.at(Code.BAD_FILE, f"{path}:1", "is empty" if data is None else shape)
    document.data, document.first_line = data, text.partition("\n")[0]
    return document


def read_value(text: str, place: Place) -> Any:
    """A value typed on the command line: a YAML list or section, or else the text itself."""
    if text.strip()[:1] not in ("[", "{"):
        return None if text.strip() in _NULLS else text.strip()
    value, document = _parse(text, place, has_lines=False)
    document.raise_problems()
    return value


def unquoted(value: Any) -> Any:
    """A text that is a number in its shortest form needs no quotes."""
    if isinstance(value, str) and re.fullmatch(r"0|[1-9]\d{0,9}", value, re.ASCII):
        return int(value)
    is_float = isinstance(value, str) and re.fullmatch(r"-?\d+\.\d+", value) and repr(float(value)) == value
    return float(value) if is_float else value


def yaml_text(data: Any, comment: str) -> str:
    """Values as a YAML file, under a comment."""

    def tidy(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: tidy(item) for key, item in value.items()}
        if isinstance(value, list):
            return [tidy(item) for item in value]
        return unquoted(value)

    writer, text = YAML(typ="safe", pure=True), io.StringIO()
    writer.width = 120
    writer.representer.sort_base_mapping_type_on_output = False
    writer.dump(tidy(data), text)
    return "".join(f"# {line}\n" for line in comment.splitlines()) + text.getvalue()
