"""Writes changed values into a user's YAML text, and keeps its comments and its layout."""

import contextlib
import io
import re
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.comments import CommentedMap, CommentedSeq
from ruamel.yaml.error import YAMLError

from optiprop.errors import InputError
from optiprop.reading.document import OWN_NAMES, KeyPath, normal_key
from optiprop.reading.yaml_file import parse_yaml, unquoted, without_stray_tabs, yaml_text

_NAME = Path("study.yaml")
_COMMENT = re.compile(r"(?m)(?:^|(?<=\s))#(.*)$")


def as_read(value: Any) -> Any:
    """Values as the reader would give them back: every scalar is a text."""
    if isinstance(value, dict):
        return {key: as_read(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [as_read(item) for item in value]
    return None if value is None else str(value).lower() if isinstance(value, bool) else str(value)


def _node(value: Any, is_inline: bool) -> Any:
    """A new value. A row of a table, a range and a list of numbers each take one line."""
    node: Any
    if isinstance(value, dict):
        node = CommentedMap((key, _node(item, "." in key)) for key, item in value.items())
    elif isinstance(value, list):
        node = CommentedSeq(_node(item, True) for item in value)
        is_inline = not any(isinstance(item, dict) for item in value)
    else:
        return value == "true" if value in ("true", "false") else unquoted(value)
    if is_inline:
        node.fa.set_flow_style()
    return node


def _remove(section: Any, key: Any) -> None:
    """ruamel.yaml ties the comment lines and the blank lines after a value to its key, and would drop them with it."""
    keys, token = list(section), section.ca.items.get(key, [None] * 4)[2]
    following = token.value.partition("\n")[2] if token is not None else ""
    if "#" in following and keys.index(key) > 0 and not isinstance(section[keys[keys.index(key) - 1]], dict | list):
        slots = section.ca.items.setdefault(keys[keys.index(key) - 1], [None] * 4)
        token.value = (slots[2].value if slots[2] is not None else "\n") + following
        slots[2] = token
    del section[key]


def _add(section: Any, key: str, value: Any) -> None:
    """At the end, and yet above the blank line and the comment that lead to the next section."""
    last = next(reversed(section), None)
    section[key] = value
    token = section.ca.items.get(last, [None] * 4)[2]
    if token is not None and not isinstance(value, dict | list):
        own, _, following = token.value.partition("\n")
        if following:
            token.value = f"{own}\n"
            section.ca.items[key] = [None, None, type(token)(f"\n{following}", token.start_mark), None]


def _update(section: Any, before: dict[str, Any], after: dict[str, Any], path: KeyPath) -> None:
    spelled = {str(key) if path == (OWN_NAMES,) else normal_key(key): key for key in section}
    # In {depth: 1,6 m} this library sees a second key.
    is_split = not spelled.keys() <= before.keys()
    for name in spelled.keys() - after.keys():
        _remove(section, spelled[name])
    for name, value in after.items():
        key, old = spelled.get(name, name), before.get(name)
        if name not in spelled:
            _add(section, key, _node(value, "." in name and path != (OWN_NAMES,)))
        elif isinstance(value, dict) and isinstance(old, dict) and isinstance(section[key], dict):
            _update(section[key], old, value, (*path, name))
        elif isinstance(value, list) and isinstance(old, list) and len(value) == len(old) == len(section[key]):
            for k, (was, row) in enumerate(zip(old, value, strict=True)):
                if isinstance(was, dict) and isinstance(row, dict):
                    _update(section[key][k], was, row, (*path, name, k))
                elif was != row:
                    section[key][k] = _node(row, True)
        elif value != old or is_split:
            section[key] = _node(value, "." in name)


def _in_place(text: str, data: dict[str, Any]) -> str:
    editor, written = YAML(), io.StringIO()
    editor.width, editor.preserve_quotes = 4096, True
    editor.indent(mapping=2, sequence=4, offset=2)
    top = editor.load(without_stray_tabs(text))
    _update(top, parse_yaml(text, _NAME).data, data, ())
    editor.dump(top, written)
    return written.getvalue()


def rewritten(text: str, data: dict[str, Any]) -> str:
    """A text that reads as `data`, and differs from the given one as little as it can.

    Where the values cannot be changed in place, as behind an alias, the text is written anew. Comments that find no
    place are gathered, so that none is lost.
    """
    data = as_read(data)
    if parse_yaml(text, _NAME).data == data:
        return text
    comments = [found[1].strip() for found in _COMMENT.finditer(text)]
    with contextlib.suppress(YAMLError, InputError, ValueError, TypeError, KeyError):
        if parse_yaml(changed := _in_place(text, data), _NAME).data == data:
            lost = "".join(f"#   {comment}\n" for comment in comments if comment not in changed)
            return f"{changed}\n# Comments on inputs that were replaced:\n{lost}" if lost else changed
    return yaml_text(data, "\n".join(comments))
