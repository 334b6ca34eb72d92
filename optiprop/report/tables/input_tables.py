"""A study's inputs as tables, with the defaults marked."""

from collections.abc import Iterator
from typing import Any

from optiprop.reading.document import KeyPath, dotted
from optiprop.reading.in_memory import is_in_memory
from optiprop.report.display import BLANK, Table, file_text
from optiprop.report.tables.outcome_tables import range_text
from optiprop.study.study import Study

_MOST_ROWS = 1000


def _text(value: Any) -> str:
    if isinstance(value, list):
        return ", ".join(map(_text, value[:40])) or BLANK
    return (
        BLANK
        if value is None
        else f"{value:g}"
        if isinstance(value, float)
        else str(value).lower()
        if isinstance(value, bool)
        else str(value)[:200]
    )


def _leaves(value: Any, path: KeyPath) -> Iterator[tuple[KeyPath, Any]]:
    if isinstance(value, dict) and path[0] != "variables" and path[:2] != ("uncertainty", "inputs"):
        for key, item in value.items():
            yield from _leaves(item, (*path, key))
    elif isinstance(value, dict):
        yield from (((*path, name), range_text(given)) for name, given in value.items())
    else:
        yield path, file_text(value) if is_in_memory(value) or path[-1] == "file" else value


def input_tables(study: Study) -> tuple[list[Table], list[Table]]:
    """A table for each section, and one for each list of rows such as the legs."""
    sections, lists = [], []
    for name, content in study.to_dict().items():
        rows = []
        for path, value in _leaves(content, (name,)) if isinstance(content, dict) and name != "variants" else ():
            if isinstance(value, list) and value and isinstance(value[0], dict):
                note = f"The first {_MOST_ROWS:,} of {len(value):,} rows; summary.json holds them all." * (
                    len(value) > _MOST_ROWS
                )
                filled = tuple(key for key in value[0] if any(row[key] is not None for row in value))
                cells = [tuple(_text(row[key]) for key in filled) for row in value[:_MOST_ROWS]]
                lists.append(Table(dotted(path), filled, cells, note=note))
            elif value is not None and not (
                path == ("waterway", "depth") and not study.case().is_point and value == "deep"
            ):
                is_given = (
                    study.document.get(path) is not None or name in ("variables", "objectives") or path[1] == "inputs"
                )
                rows.append((dotted(path[1:]), _text(value), "" if is_given else "default"))
        if rows:
            sections.append(Table(name, (), rows, first_number=3))
    return sections, lists


def report_head(study: Study) -> list[tuple[str, str]]:
    """The client, project, author and revision, as far as the study names them."""
    stated = ((key, getattr(study.report, key)) for key in ("client", "project", "author", "revision"))
    return [(key.capitalize(), text) for key, text in stated if text]
