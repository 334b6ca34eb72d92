"""A hull read for its own sake, from a study or straight from a mesh or table."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from optiprop.compiled.engine import Array
from optiprop.errors import Code, InputError
from optiprop.notices import note
from optiprop.reading.document import Document, KeyPath, Place
from optiprop.reading.entries import Quantity, read_at, read_entry
from optiprop.reading.merging import OVERRIDE
from optiprop.reading.mesh_file import content_of, is_mesh
from optiprop.reading.numbers import split_number
from optiprop.reading.tables.records import Record
from optiprop.reading.tables.rows import places_of
from optiprop.reading.tables.source import Caller, Source
from optiprop.reading.tables.table_file import MissingColumnsError
from optiprop.reading.units import LENGTH
from optiprop.reading.yaml_file import read_yaml
from optiprop.study.composing.composition import Sources, changes_of, compose
from optiprop.study.composing.hull_sources import tabulated_ship
from optiprop.study.composing.notations import water_density
from optiprop.study.hulls.hydrostatics import interpolated
from optiprop.study.hulls.offsets import has_offsets
from optiprop.study.hulls.own_hull import SOURCES, OwnHull, read_own_hull
from optiprop.study.hulls.slices import section
from optiprop.study.hulls.table_files import hydrostatic_rows, tonnage_rows
from optiprop.study.schema.hull import Hull
from optiprop.study.tables.file_keys import HYDROSTATICS, MESH, TONNAGE

_UNITS = {"volume": "m3", "entrance_angle": "deg", "lcb_percent": "", "midship_coefficient": ""}
_STATIONS = np.linspace(0.025, 0.975, 20)


@dataclass(frozen=True)
class ShownHull:
    """`kind` is its key in a study, and `draught` the one that was asked for."""

    kind: str
    hull: OwnHull
    draught: float | None
    density: float

    def at(self, draughts: Array) -> dict[str, Array]:
        """Its particulars, by the names of `optiprop hull --json`."""
        hull, found = self.hull, interpolated(self.hull.columns, draughts)
        named = {}
        for name in ("draught", "volume", *found):
            unit = _UNITS.get(name, "m2" if name.endswith(("area", "surface")) else "m")
            named[f"{name}_{unit}".rstrip("_")] = found[name]
        named["displacement_t"] = found["volume"] * self.density / 1000
        if hull.lightship is not None:
            named["deadweight_t"] = found["volume"] - hull.columns["volume"][0]
        if hull.mesh is not None:
            named["lcb_x_m"] = found["lcb"] + hull.middle
        if hull.length and hull.beam:
            named["block_coefficient"] = found["volume"] / (hull.length * hull.beam * draughts)
        return named

    def summary(self) -> dict[str, Any]:
        table = self.at(self.hull.columns["draught"])
        asked = {} if self.draught is None else self.at(np.array([self.draught]))
        return {
            "kind": self.kind,
            "length_m": self.hull.length,
            "beam_m": self.hull.beam,
            **{name: float(values[0]) for name, values in asked.items()},
            "table": [dict(zip(table, map(float, row), strict=True)) for row in zip(*table.values(), strict=True)],
        }

    def sections(self) -> list[tuple[float, Array]]:
        """For a body plan: each station's share of the length, and its [segment, end, (y, z)]."""
        if (mesh := self.hull.mesh) is None:
            return []
        aft, length = mesh[..., 0].min(), np.ptp(mesh[..., 0])
        return [(float(share), section(mesh, aft + share * length)[0]) for share in _STATIONS]


def _table(source: Source) -> tuple[KeyPath, list[Record]]:
    """A table whose amounts start from nothing at some draught is a certificate."""
    if "deadweight" in source.columns:
        return TONNAGE, tonnage_rows(source)[1]
    try:
        rows = hydrostatic_rows(source)[1]
    except MissingColumnsError as error:
        try:
            return TONNAGE, tonnage_rows(source)[1]
        except MissingColumnsError:
            raise error from None
    loads = [
        (line, {"draught": row.get("draught"), "deadweight": row.get("volume", row.get("displacement"))})
        for line, row in rows
    ]
    with suppress(ValueError):
        if any(
            split_number(str(row["draught"]))[0] and not split_number(str(row["deadweight"]))[0] for _, row in loads
        ):
            return TONNAGE, loads
    return HYDROSTATICS, rows


def _document(source: Source) -> Document:
    file = source.file
    if isinstance(file, Path) and file.suffix.lower() in (".yaml", ".yml"):
        return read_yaml(file)
    top: dict[KeyPath, Place] = {(): Place(str(file), Path())}
    if is_mesh(content_of(file), file) or (not source.columns and has_offsets(file)):
        unit = source.unit if isinstance(source.unit, str) else None
        return Document({"hull": {"mesh": {"file": str(file), "unit": unit}}}, top)
    path, rows = _table(source)
    return Document({"hull": {str(path[1]): [row for _, row in rows]}}, top | places_of(rows, path, file))


def show_hull(source: Source, asked: str | None, overrides: Mapping[str, Any]) -> ShownHull:
    """`overrides` describe the ship of the table, and so scale nothing."""
    written = _document(source)
    is_study = written.place(()).source.lower().endswith((".yaml", ".yml"))
    document = compose(Sources.of(written).with_changes(changes_of(overrides)))
    if not is_study and isinstance(tied := document.get(("hull", "tabulated")), dict):
        document.put(("hull", "tabulated"), {key: value for key, value in tied.items() if value != "unknown"})
    if (path := next((own for own in SOURCES if document.get(own) is not None), None)) is None:
        raise InputError.at(Code.BAD_FILE, source.file, "has no `hydrostatics`, `tonnage` or `mesh` under `hull`")
    draught = read_at(document, ("hull", "design_draught"), Hull)
    if asked is not None:
        document.places[("--draught",)] = Place("optiprop hull", OVERRIDE.folder)
        draught = read_entry(document, ("--draught",), Quantity(LENGTH, None, 0.001, 60), asked)
    ship, density = tabulated_ship(document), water_density(document)
    document.raise_problems()
    assert ship is not None
    hull = read_own_hull(document, path, ship, draught, density, Caller.STUDY if is_study else Caller.COMMAND)
    document.raise_problems()
    assert hull is not None
    low, high = hull.columns["draught"][[0, -1]]
    if draught is not None and not low <= draught <= high * (1 + 1e-6):
        note(Code.DOUBTFUL, source.file, f"runs from {low:.3g} to {high:.3g} m, and is extrapolated to {draught:g} m")
    return ShownHull(str(MESH[1] if hull.mesh is not None else path[1]), hull, draught, density)
