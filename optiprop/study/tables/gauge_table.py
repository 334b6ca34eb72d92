"""Reads the file of a gauge, whichever kind of table it holds."""

from pathlib import Path

from optiprop.errors import Code, InputError
from optiprop.reading.document import Document, KeyPath, dotted
from optiprop.reading.tables.rows import locate
from optiprop.reading.tables.table_file import MissingColumnsError
from optiprop.study.schema.waterway import Gauge
from optiprop.study.tables.duration_table import read_durations
from optiprop.study.tables.level_readings import read_readings
from optiprop.study.tables.levels import is_plausible_level
from optiprop.voyage.years.level_record import LevelRecord


def _check_marks(document: Document, path: KeyPath, gauge: Gauge) -> None:
    """A bare number is in metres, whatever the unit of the file. One with a unit may be meant."""
    for key in ("flood_mark", "reference_level"):
        level, at = getattr(gauge, key), (*path, key)
        if level is not None and not is_plausible_level(level, gauge.depth_at_zero):
            cause = f"is {level:g} m, which gives a fairway depth of {level + gauge.depth_at_zero:.4g} m"
            if str(document.get(at)).strip()[-1].isalpha():
                document.note(at, f"{dotted(at)} {cause}", Code.DOUBTFUL)
            else:
                document.complain(at, f"{cause}; write it with its unit, as in {level:g} cm")


def _read(document: Document, path: KeyPath, gauge: Gauge, file: Path) -> LevelRecord:
    refusal = InputError.at(Code.BAD_TABLE, file, "has no columns of days and levels by the names under `columns`")
    if not gauge.columns.keys() & {"days", "year"}:
        try:
            return read_readings(document, path, gauge)
        except MissingColumnsError as error:
            last = error.problems[-1]
            text = f"{last.text}. A duration table needs a column of days, or one of years"
            refusal = InputError.at(Code.BAD_TABLE, last.place, text)
    if (record := read_durations(file, gauge)) is None:
        raise refusal
    return record


def read_gauge(document: Document, path: KeyPath, gauge: Gauge) -> tuple[LevelRecord, Path]:
    """The record, and the full path of its file."""
    _check_marks(document, path, gauge)
    file = locate(document, (*path, "file"), gauge.file)
    key = (file, repr(gauge.model_dump(exclude={"flood_mark", "reference_level", "allowance", "crossing_speed"})))
    return document.read_once(key, lambda: (_read(document, path, gauge, file), file.resolve()))
