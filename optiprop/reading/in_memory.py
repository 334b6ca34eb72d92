"""A table that a program hands over as a DataFrame or as bytes, in place of a file.

It stands in the study as a text that holds all of it, so a stored study still opens.
"""

import base64
import datetime
import io
import json
import math
import zlib
from dataclasses import dataclass
from typing import Any

from optiprop.errors import Code, InputError

_PREFIX = "data:application/zlib;base64,"


@dataclass(frozen=True)
class InMemory:
    text: str

    def __str__(self) -> str:
        return "the table given"

    def content(self, most_bytes: int) -> bytes:
        try:
            unpacker = zlib.decompressobj()
            content = unpacker.decompress(base64.b64decode(self.text.removeprefix(_PREFIX)), most_bytes)
        except (ValueError, zlib.error):
            raise InputError.at(Code.BAD_FILE, self, "is damaged") from None
        if not unpacker.eof:
            raise InputError.at(Code.BAD_FILE, self, f"is cut short, or above the limit of {most_bytes / 1e6:,.0f} MB")
        return content


def is_in_memory(name: object) -> bool:
    return isinstance(name, str) and name.startswith(_PREFIX)


def is_table(value: object) -> bool:
    return isinstance(value, bytes | bytearray | io.BytesIO) or hasattr(value, "reset_index")


def _cell(value: Any) -> Any:
    value = value.item() if type(value).__module__ == "numpy" else value
    if (
        value is None
        or type(value).__name__ in ("NAType", "NaTType")
        or (isinstance(value, float) and math.isnan(value))
    ):
        return None
    if isinstance(value, datetime.timedelta):
        return f"{value.total_seconds():.0f} s"
    return value if isinstance(value, str | int) or (isinstance(value, float) and math.isfinite(value)) else str(value)


def as_text(table: Any) -> str:
    """Bytes are a file's content. A DataFrame's index is a column too, unless it only counts the rows."""
    if isinstance(table, io.BytesIO):
        table = table.getvalue()
    if not isinstance(table, bytes | bytearray):
        table = table.to_frame() if table.ndim == 1 else table
        has_index = any(table.index.names) or table.index.dtype.kind not in "iu"
        index = [str(name or "") for name in table.index.names] * has_index
        headings = [" ".join(map(str, own)) if isinstance(own, tuple) else str(own) for own in table.columns]
        if list(table.columns) == list(range(len(headings))):  # pandas only counts columns that have no names
            headings = [""] * len(headings)
        rows = (table.set_axis(range(len(headings)), axis=1).reset_index(drop=not has_index)).itertuples(index=False)
        table = json.dumps({"columns": [*index, *headings], "data": [list(map(_cell, row)) for row in rows]}).encode()
    return _PREFIX + base64.b64encode(zlib.compress(table)).decode()
