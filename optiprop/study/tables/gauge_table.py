"""Reads the file of a gauge, whichever kind of table it holds."""

from dataclasses import replace
from pathlib import Path

from optiprop.errors import Code, InputError
from optiprop.reading.document import Document, KeyPath, dotted
from optiprop.reading.tables.rows import locate, source_of
from optiprop.reading.tables.source import Source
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


def _read(source: Source, gauge: Gauge) -> LevelRecord:
    refusal = InputError.at(
        Code.BAD_TABLE, source.file, "has no columns of days and levels by the names under `columns`"
    )
    if "month" in gauge.columns or not gauge.columns.keys() & {"days", "year"}:
        try:
            return read_readings(source, gauge)
        except MissingColumnsError as error:
            last = error.problems[-1]
            text = f"{last.text}. A duration table needs a column of days, or one of years"
            refusal = InputError.at(Code.BAD_TABLE, last.place, text)
    if (record := read_durations(source, gauge)) is None:
        raise refusal
    return record


def read_gauge(document: Document, path: KeyPath, gauge: Gauge) -> tuple[LevelRecord, str]:
    """The record, and the name by which its file is found from anywhere."""
    _check_marks(document, path, gauge)
    file = locate(document, (*path, "file"), gauge.file)
    key = (file, repr(gauge.model_dump(exclude={"flood_mark", "reference_level", "allowance", "crossing_speed"})))

    def read() -> tuple[LevelRecord, str]:
        source = replace(source_of(document, path, gauge), unit=None)  # the unit of levels has its own checks
        return _read(source, gauge), str(file.resolve()) if isinstance(file, Path) else gauge.file

    return document.read_once(key, read)
