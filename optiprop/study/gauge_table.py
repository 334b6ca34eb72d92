"""Reads the file of a gauge, whichever kind of table it holds."""

from optiprop.errors import InputError
from optiprop.reading.document import Document, KeyPath
from optiprop.reading.rows import locate
from optiprop.reading.table_file import MissingColumnsError
from optiprop.sailing.level_record import LevelRecord
from optiprop.study.duration_table import read_durations
from optiprop.study.level_readings import read_readings
from optiprop.study.schema.waterway import Gauge


def read_gauge(document: Document, path: KeyPath, gauge: Gauge) -> LevelRecord:
    file = locate(document, (*path, "file"), gauge.file)
    refusal = InputError(f"{file}: has no columns of days and levels by the names under `columns`")
    if not gauge.columns.keys() & {"days", "year"}:
        try:
            return read_readings(document, path, gauge)
        except MissingColumnsError as error:
            refusal = InputError(f"{error}. A duration table needs a column of days, or one of years")
    if (record := read_durations(file, gauge)) is None:
        raise refusal
    return record
