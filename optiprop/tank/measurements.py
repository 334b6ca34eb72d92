"""Reads measured points of a ship, and predicts them."""

import math
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from optiprop.compiled.engine import Array
from optiprop.errors import InputError
from optiprop.reading.document import Document, KeyPath, Place, plain
from optiprop.reading.entries import check
from optiprop.reading.rows import columns_of, records
from optiprop.reading.table_file import read_table
from optiprop.reading.text_file import note
from optiprop.sailing.case import Case
from optiprop.sailing.description import describe
from optiprop.sailing.evaluation import Evaluation
from optiprop.sailing.single_point import as_built, at_any_point
from optiprop.study.cases import numbers_of
from optiprop.study.study import Study
from optiprop.tank.schema import Measurement

MeasurementSource = str | os.PathLike[str] | Sequence[Mapping[str, Any]]
# What can be measured, by field: the result's name and the factor to its unit.
QUANTITIES = {
    "delivered_power": ("delivered_power_kw", 1e-3),
    "brake_power": ("brake_power_kw", 1e-3),
    "fuel_rate": ("fuel_kg_h", 3600.0),
}
MOST_POINTS = 2000


@dataclass(frozen=True)
class Points:
    """The conditions by field, and for each point the field that was measured and its value."""

    case: Case
    conditions: dict[str, Array]
    quantities: list[str]
    values: Array

    def predicted(self, factors: Mapping[str, float]) -> Array:
        found = Evaluation(self.case, {**self.conditions, **factors}).points(QUANTITIES)
        return np.select([np.equal(self.quantities, name) for name in found], list(found.values()))


def _rows(source: MeasurementSource) -> Document:
    if not isinstance(source, str | os.PathLike):
        return Document({"measurements": plain(list(source))}, {(): Place("calibrate", Path())})
    columns, path = columns_of(Measurement), Path(source)
    rows = records(read_table(path, columns, (("speed",), ("brake_power", "delivered_power", "fuel"))), columns)
    places: dict[KeyPath, Place] = {
        ("measurements", k): Place(str(path), path.parent, line, is_row=True) for k, (line, _) in enumerate(rows)
    }
    return Document({"measurements": [values for _, values in rows]}, {(): Place(str(path), path.parent), **places})


def read_points(study: Study, source: MeasurementSource) -> Points:
    document = _rows(source)
    given = document.data["measurements"]
    if not 0 < len(given) <= MOST_POINTS:
        raise InputError(
            f"{document.place(())}: has {len(given):,} points; calibration takes from 1 to {MOST_POINTS:,}, "
            "so average a long log first"
        )
    written = study.case_as_written()
    design = describe(written)
    usual = {
        "depth": written.values["depth"] if written.is_point else None,
        "stated_draught": design["draught_m"],
        "width": written.values["width"],
    }
    rows = []
    for k, values in enumerate(given):
        point = check(document, ("measurements", k), Measurement, values)
        if point is None:
            continue
        row = numbers_of(point) | {
            name: math.inf for name in ("depth", "width") if isinstance(getattr(point, name), str)
        }
        # A blank among filled cells is an omission, not a wish for the study's value.
        for key, name in (("depth", "depth"), ("draught", "stated_draught")):
            if name not in row and (
                usual[name] is None or any(isinstance(other, dict) and key in other for other in given)
            ):
                document.complain(("measurements", k, key), "is missing or blank")
        if not row.keys() & QUANTITIES.keys():
            document.complain(("measurements", k, "brake_power"), "is blank, and so are delivered_power and fuel")
        rows.append(usual | row)
    document.raise_problems()
    if any(len(row.keys() & QUANTITIES.keys()) > 1 for row in rows):
        note(
            f"{document.place(())}: where a point has several measurements, "
            "delivered power is fitted before brake power, and that before fuel"
        )

    conditions = {name: np.array([row[name] for row in rows]) for name in ("stated_speed", *usual)}
    case = at_any_point(as_built(written, design), channel=bool(np.isfinite(conditions["width"]).any()))
    quantities = [next(name for name in QUANTITIES if name in row) for row in rows]
    points = Points(
        case, conditions, quantities, np.array([row[name] for row, name in zip(rows, quantities, strict=True)])
    )
    for k in np.flatnonzero(~np.isfinite(points.predicted({}))).tolist():
        cause = (
            "is not above the draught"
            if rows[k]["depth"] <= rows[k]["stated_draught"]
            else "is part of a point that the study's methods cannot compute"
        )
        document.complain(("measurements", k, "depth"), cause)
    document.raise_problems()
    return points
