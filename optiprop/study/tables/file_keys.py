"""The keys of a study that name a file, and how each file is read."""

import os
from pathlib import Path

from optiprop.reading.document import Document, KeyPath, dotted, leaves, split_path
from optiprop.reading.in_memory import is_in_memory
from optiprop.reading.merging import INCLUDE
from optiprop.reading.tables.rows import TableFile, Tables, rows_of
from optiprop.study.hulls.table_files import read_hydrostatics, read_tonnage
from optiprop.study.schema.engine_tables import CurvePoint, FuelPoint
from optiprop.study.schema.methods import ResistancePoint
from optiprop.study.tables.engine_tables import CURVE, FUEL_MAP
from optiprop.study.tables.legs_table import read_legs, read_legs_without_wind
from optiprop.study.tables.open_water_table import OpenWaterFile, read_open_water

GAUGE: KeyPath = ("waterway", "gauge")
HYDROSTATICS: KeyPath = ("hull", "hydrostatics")
TONNAGE: KeyPath = ("hull", "tonnage")
MESH: KeyPath = ("hull", "mesh")
# The tables whose rows may also be written in the study.
TABLES: Tables = {
    ("waterway", "legs"): (read_legs, TableFile),
    HYDROSTATICS: (read_hydrostatics, TableFile),
    TONNAGE: (read_tonnage, TableFile),
    CURVE: (rows_of(CurvePoint), TableFile),
    FUEL_MAP: (rows_of(FuelPoint), TableFile),
    ("propeller", "open_water"): (read_open_water, OpenWaterFile),
    ("measured", "resistance", "curve"): (rows_of(ResistancePoint), TableFile),
}
_FILE_KEYS = {INCLUDE, MESH, *TABLES, *((*table, "file") for table in (*TABLES, GAUGE, MESH))}


def tables_of(document: Document) -> Tables:
    """`TABLES`, with the readers that suit this study."""
    has_windage = document.get(("hull", "windage_area")) is not None
    return TABLES if has_windage else {**TABLES, ("waterway", "legs"): (read_legs_without_wind, TableFile)}


def _seen_from(file: Path, folder: Path | None) -> str:
    file = file.resolve()
    if folder is None or file.drive != folder.resolve().drive:
        return str(file)
    return Path(os.path.relpath(file, folder.resolve())).as_posix()


def with_files_seen_from(document: Document, folder: Path | None) -> Document:
    """A copy in which each file, a variant's too, is named relative to a folder, or else by its full path."""
    moved = document.copy()
    for path, value in leaves(document.data):
        key = split_path(dotted(path[2:])) if path[0] == "variants" else path
        if key in _FILE_KEYS and isinstance(value, str) and not is_in_memory(value):
            moved.put(path, _seen_from(document.place(path).locate(value), folder))
        elif key == INCLUDE and isinstance(value, list):
            moved.put(path, [_seen_from(document.place(path).locate(str(name)), folder) for name in value])
    return moved
