"""Where a table comes from, and how its user says which part of it to read."""

import shlex
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from pathlib import Path
from typing import Any

from optiprop.reading.document import normal_key
from optiprop.reading.in_memory import InMemory, as_text, is_table

File = Path | InMemory


class Caller(Enum):
    """Who named the table. Advice must be in the words that work there."""

    STUDY = auto()
    COMMAND = auto()
    PYTHON = auto()

    def naming(self, option: str, column: str = "", value: str = "...") -> str:
        """How to give `sheet`, or `columns` or `unit` for a column."""
        if self is Caller.COMMAND:
            value = shlex.quote(value)
            return f"`--{option.removesuffix('s')} {f'{column}=' if column else ''}{value}`"
        if self is Caller.PYTHON:
            return f"`{option}={f'{{{column!r}: {value!r}}}' if column else repr(value)}`"
        value = value if value.replace("_", "").isalnum() or value == "..." else f'"{value}"'
        return f"`{option}: {f'{{{column}: {value}}}' if column else value}` beside `file:`"


@dataclass(frozen=True)
class Source:
    """A table, with the user's word on it.

    Attributes
    ----------
    columns : mapping
        By our name for a column: its heading, or its position counted from 1.
    unit : mapping or str, optional
        By our name for a column, where its heading has none. One unit alone is for the one column that lacks it.
    """

    file: File
    sheet: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    unit: Mapping[str, str] | str | None = None
    caller: Caller = Caller.STUDY
    # Whether to read the file's rows as columns.
    is_turned: bool = False


def table_source(
    table: Any,
    caller: Caller,
    columns: Mapping[str, Any] | None,
    sheet: str | None,
    unit: Mapping[str, str] | str | None,
) -> Source:
    """From the arguments of a function or a command. `table` is a path, bytes or a DataFrame."""
    return Source(
        InMemory(as_text(table)) if is_table(table) else Path(table),
        sheet,
        {
            normal_key(name): "+".join(map(str, own)) if isinstance(own, list | tuple) else str(own)
            for name, own in (columns or {}).items()
        },
        {normal_key(name): own for name, own in unit.items()} if isinstance(unit, Mapping) else unit,
        caller,
    )
