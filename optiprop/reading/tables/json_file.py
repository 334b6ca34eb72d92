"""The lists of records in a JSON file, wherever they stand in it."""

import json
from collections.abc import Iterator, Mapping
from typing import Any

from optiprop.errors import Code, InputError
from optiprop.reading.numbers import ExactNumber
from optiprop.reading.tables.source import File
from optiprop.reading.unit_names import is_unit

_MOST_COLUMNS = 1000
_Record = dict[str, str]


def _cell(value: Any) -> str:
    return value if isinstance(value, str) else "" if value is None or isinstance(value, dict | list) else str(value)


def _is_records(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(item, dict) for item in value)


def _flat(item: Mapping[str, Any]) -> _Record:
    """The values of inner objects count too. One whose key is taken gets its object's key before it."""
    record = {key: _cell(value) for key, value in item.items() if not isinstance(value, dict)}
    for outer, inner in item.items():
        cells = _flat(inner) if isinstance(inner, dict) else {}
        if "value" in cells and cells.keys() <= {"value", "unit"}:  # its key says what the value is
            cells = {f"{outer} [{cells['unit']}]" if "unit" in cells else outer: cells["value"]}
        for key, cell in cells.items():
            record[f"{outer} {key}" if key in record else key] = cell
    return record


def _records(value: Any, name: str, around: _Record) -> Iterator[tuple[str, _Record]]:
    """Each object in a list, by the list's key. The texts that stand around it hold for it too."""
    for item in value if _is_records(value) else [value] if isinstance(value, dict) else ():
        if item is not value:
            own = _flat(item)
            # As in "units": {"depth": "ft"}
            units = {key: f"{key} [{around[key]}]" for key in own if around.get(key) and is_unit(around[key])}
            named = {units.get(key, key) if own[key] != around.get(key) else key: own[key] for key in own}
            yield name, named | {key: text for key, text in around.items() if key not in own}
        if inner := [(key, own) for key, own in item.items() if isinstance(own, dict) or _is_records(own)]:
            texts = around | {
                key: text for key, text in _flat(item).items() if text and not isinstance(text, ExactNumber)
            }
            for key, own in inner:
                yield from _records(own, key, texts)


def json_tables(text: str, file: File, most_rows: int) -> dict[str, list[list[str]]]:
    """The header and the rows of each list of records, by its key."""
    lists: dict[str, list[_Record]] = {}
    try:
        data = json.loads(text, parse_float=ExactNumber, parse_int=ExactNumber)
        for name, record in _records(data, "", {}):
            lists.setdefault(name, []).append(record)
    except (ValueError, RecursionError) as error:
        raise InputError.at(
            Code.BAD_FILE, f"{file}:{getattr(error, 'lineno', 1)}", f"is not valid JSON: {error}"
        ) from None
    # As pandas writes a frame that is split.
    rows = [data.get("columns"), *data["data"]] if isinstance(data, dict) and isinstance(data.get("data"), list) else []
    if rows and all(isinstance(row, list) for row in rows):
        return {"data": [list(map(_cell, row or ())) for row in rows]}
    if not lists:
        raise InputError.at(Code.BAD_FILE, file, "must hold one list of objects, each a row of the table")
    tables = {}
    for name, records in lists.items():
        keys = list(dict.fromkeys(key for record in records for key in record))
        if len(records) > most_rows or len(keys) > _MOST_COLUMNS:
            raise InputError.at(Code.BAD_FILE, file, f"has more than the limit of {most_rows:,} rows or 1,000 columns")
        tables[name] = [keys, *([record.get(key, "") for key in keys] for record in records)]
    return tables
