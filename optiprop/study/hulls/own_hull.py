"""Reads whichever source of its own hull a study names."""

from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from optiprop.errors import Code, InputError
from optiprop.notices import note
from optiprop.physics.water import water_properties
from optiprop.reading.document import Document, KeyPath, Place
from optiprop.reading.entries import Section, check
from optiprop.reading.mesh_file import Triangles
from optiprop.reading.tables.rows import expand_table, file_of
from optiprop.reading.tables.source import Caller
from optiprop.study.hulls.checked_tables import certificate_columns, hydrostatic_columns, on_own_dimensions, require_fit
from optiprop.study.hulls.hydrostatics import Columns
from optiprop.study.hulls.mesh import mesh_table, read_hull
from optiprop.study.schema.hull_tables import HullRow, MeshFile, Tabulated, TonnageRow
from optiprop.study.tables.file_keys import HYDROSTATICS, MESH, TABLES, TONNAGE

SOURCES = (HYDROSTATICS, TONNAGE, MESH)
# A stated length or beam may differ by this share from the waterline's before the user is told.
_OTHER_DEFINITION = 0.06
Row = TypeVar("Row", bound=Section)


@dataclass(frozen=True)
class OwnHull:
    """`lcb` counts from the middle, which lies at `middle` in a mesh. Without a length it is as the table has it."""

    columns: Columns
    length: float | None
    beam: float | None
    lightship: float | None = None
    mesh: Triangles | None = None
    middle: float = 0.0


def _rows(document: Document, path: KeyPath, model: type[Row]) -> tuple[list[Row], list[Place]] | None:
    if not expand_table(document, path, *TABLES[path]):
        return None
    given = [
        row | {"lcb": None, "lcb_percent": row["lcb"]} if isinstance(row, dict) and "%" in str(row.get("lcb")) else row
        for row in document.get(path)
    ]
    if not given:
        raise InputError.at(Code.BAD_TABLE, document.place(path), "a hull's table needs two or more draughts")
    rows = [row for k, own in enumerate(given) if (row := check(document, (*path, k), model, own)) is not None]
    return (rows, [document.place((*path, k)) for k in range(len(rows))]) if len(rows) == len(given) else None


def _dimension(table: Columns, name: str, stated: float | None, draught: float | None, place: Place) -> float | None:
    if (values := table.get(f"waterline_{name}")) is None:
        return stated
    known = np.isfinite(values)
    own = float(f"{np.interp(draught or np.inf, table['draught'][known], values[known]):.7g}")
    if stated is not None and draught is not None and abs(stated / own - 1) > _OTHER_DEFINITION:
        text = f"the waterline's {name} is {own:.4g} m at the design draught, but `hull.{name}` is {stated:g} m"
        note(Code.DOUBTFUL, place, f"{text}; the hull is taken as it is, and is not scaled to that")
    return stated or own


def _from_mesh(document: Document, ship: Tabulated, draught: float | None, caller: Caller) -> OwnHull | None:
    written = document.get(MESH)
    if (given := check(document, MESH, MeshFile, written if isinstance(written, dict) else {"file": written})) is None:
        return None
    file = file_of(document, MESH, given)

    def read() -> OwnHull:
        mesh, place = read_hull(file, given, ship.length, ship.beam, caller), document.place(MESH)
        table = mesh_table(mesh, draught, [draught] if draught and caller is Caller.COMMAND else [], file)
        middles = table.pop("aft_end") + table["waterline_length"] / 2
        middle = float(np.interp(draught or np.inf, table["draught"], middles))
        length, beam = (_dimension(table, name, getattr(ship, name), draught, place) for name in ("length", "beam"))
        return OwnHull(table | {"lcb": table["lcb"] - middle}, length, beam, None, mesh, middle)

    return document.read_once((file, repr(given), ship.length, ship.beam, draught), read)


def read_own_hull(
    document: Document, path: KeyPath, ship: Tabulated, draught: float | None, density: float, caller: Caller
) -> OwnHull | None:
    """The source at `path`, for the `ship` as far as that is known. None if its mistakes are in the document."""
    if path == MESH:
        return _from_mesh(document, ship, draught, caller)
    place, lightship = document.place(path), None
    if path == TONNAGE:
        if (certified := _rows(document, path, TonnageRow)) is None:
            return None
        fresh = float(water_properties("fresh", 15.0)["density"])
        table, light_volume = certificate_columns(*certified, ship, fresh)
        lightship = light_volume * fresh
    elif (tabulated := _rows(document, path, HullRow)) is not None:
        table, place = hydrostatic_columns(*tabulated, ship.density, density), tabulated[1][0]
    else:
        return None
    length, beam = (_dimension(table, name, getattr(ship, name), draught, place) for name in ("length", "beam"))
    if length and beam:
        require_fit(table, length, beam, place)
        table = on_own_dimensions(table, length, beam, place)
    return OwnHull(table, length, beam, lightship)
