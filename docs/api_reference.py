"""The reference of the Python API, from the signatures and docstrings of its public names."""

import inspect
import re
from collections.abc import Iterator
from functools import cached_property
from typing import Any

from numpydoc.docscrape import NumpyDocString

import optiprop

_HEAD = """\
# Python API

<!-- This page is generated from the docstrings by `make docs`. -->

This page lists every public name of `optiprop` and `optiprop.models`. A program that uses only these names keeps
working in later releases. Start with the [Python tutorial](../tutorials/python.md).
[Using optiprop from Python](python.md) explains units, progress and errors.
"""
_TABLES = {"Parameters": "Argument", "Attributes": "Attribute", "Returns": "Returns", "Raises": "Raises"}


def _text(lines: list[str]) -> str:
    text = " ".join(line.strip() for line in lines).replace("``", "`").replace("|", "\\|")
    return re.sub(r" ?\[\d+\]_", "", text).strip()


def _call(name: str, function: Any) -> str:
    """The signature without its types, which the tables give in words."""
    signature = inspect.signature(function)
    bare = (own.replace(annotation=own.empty) for own in signature.parameters.values() if own.name != "self")
    return f"{name}{signature.replace(parameters=list(bare), return_annotation=signature.empty)}"


def _described(thing: Any) -> Iterator[str]:
    parts = NumpyDocString(inspect.cleandoc(thing.__doc__ or ""))
    prose = "\n".join([*parts["Summary"], "", *parts["Extended Summary"], "", *parts["Notes"]])
    yield from filter(None, (_text(own.splitlines()) for own in prose.split("\n\n")))
    for section, heading in _TABLES.items():
        if entries := parts[section]:
            rows = [(f"`{own.name}`", own.type, own.desc) if own.name else (own.type, "", own.desc) for own in entries]
            lines = (f"| {name} | {_text([kind])} | {_text(meaning)} |" for name, kind, meaning in rows)
            table = "\n".join([f"| {heading} | Type | Meaning |", "| --- | --- | --- |", *lines])
            if any(own.name for own in entries):
                yield table
            else:
                yield from (f"**{heading} `{own.type}`:** {_text(own.desc)}".strip() for own in entries)
    if sources := re.split(r"\.\. \[\d+\] ", _text(parts["References"]))[1:]:
        yield f"Source: {' '.join(own.strip() for own in sources)}"


def _members(name: str, kind: type) -> Iterator[str]:
    for key, member in vars(kind).items():
        is_public = not key.startswith("_") and (kind is not optiprop.Study or key == "to_dict")
        if is_public and inspect.isfunction(member):
            yield from (f"#### {name}.{key}", f"`{_call(key, member)}`", *_described(member))
        elif is_public and isinstance(member, property | cached_property) and member.__doc__:
            yield from (f"#### {name}.{key}", *_described(member))


def _fields_of_result(function: Any) -> Iterator[str]:
    if names := getattr(inspect.signature(function).return_annotation, "_fields", ()):
        yield f"The result is a named tuple of {', '.join(f'`{name}`' for name in names)}."


def _section(title: str, module: Any, names: list[str]) -> Iterator[str]:
    yield f"## {title}"
    for name in names:
        thing = getattr(module, name)
        yield f"### {name}"
        if thing.__name__ != name:
            yield f"Another spelling of `{thing.__name__}`."
            continue
        if inspect.isfunction(thing) or "Parameters\n" in (thing.__doc__ or ""):
            yield f"`{_call(f'{module.__name__}.{name}', thing)}`"
        yield from _described(thing)
        yield from _fields_of_result(thing) if module is optiprop.models else ()
        yield from _members(name, thing) if inspect.isclass(thing) else ()


def page() -> str:
    things = {name: getattr(optiprop, name) for name in optiprop.__all__ if name not in ("models", "__version__")}
    errors = [name for name, own in things.items() if own.__module__ == "optiprop.errors"]
    functions = [name for name, own in things.items() if inspect.isfunction(own)]
    blocks = (
        *_section("Functions", optiprop, functions),
        *_section("Classes", optiprop, [name for name in things if name not in (*errors, *functions)]),
        *_section("Errors and notices", optiprop, errors),
        *_section("Single methods in optiprop.models", optiprop.models, optiprop.models.__all__),
    )
    return _HEAD + "".join(f"\n{block}\n" for block in blocks)
