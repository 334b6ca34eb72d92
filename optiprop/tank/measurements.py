"""Reads measured points and voyages of a ship, and predicts them."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from optiprop.compiled.engine import Array
from optiprop.errors import Code, InputError
from optiprop.evaluation.derived_cases import as_built, at_any_point, on_one_voyage
from optiprop.evaluation.description import describe
from optiprop.evaluation.steps import evaluate_case
from optiprop.notices import note
from optiprop.physics.machinery.engines import GAS_OIL_DENSITY
from optiprop.powering.configuration import Drive
from optiprop.powering.results import RESULTS
from optiprop.reading.document import Document, Place, plain
from optiprop.reading.entries import check
from optiprop.reading.tables.records import records
from optiprop.reading.tables.rows import columns_of, places_of
from optiprop.reading.tables.source import Source
from optiprop.reading.tables.table_file import read_table
from optiprop.study.composing.fuel_inputs import unit_size
from optiprop.study.section_fields import numbers_of
from optiprop.study.study import Study
from optiprop.tank.schema import Measurement
from optiprop.voyage.case import Case

MeasurementSource = Source | Sequence[Mapping[str, Any]]
# The result that each measured field is. Of each group, the first that a row has is fitted.
EFFORTS = {
    "delivered_power": "delivered_power_kw",
    "brake_power": "brake_power_kw",
    "fuel_rate": "fuel_kg_h",
    "fuel": "fuel_kg",
}
REVOLUTIONS = {"revolutions": "rpm", "engine_revolutions": "engine_rpm"}
MOST_POINTS, MOST_VOYAGES = 2000, 100
# A measured rpm is of the shaft whose predicted speed it is within this factor of.
_NEAR = 1.5
# A voyage near full power may come out a little later than it was.
_LATE = 1.02
# Owners head their trial tables with units alone.
_BY_UNIT = {
    "speed": (("(?i)kn|kts?|knots", "kn"), ("(?i)km/h|kph", "km/h"), ("(?i)mph", "mph")),
    "fuel": (("(?i)(?:fuel )?gph", "gph"), ("(?i)(?:fuel )?(?:l/h|lph)", "l/h")),
}
_Row = dict[str, Any]


class Observation(NamedTuple):
    """One measured value, in the unit of its result."""

    row: int
    result: str
    value: float


@dataclass(frozen=True)
class _Group:
    """Rows that share a case, and their conditions by field."""

    case: Case
    rows: list[int]
    conditions: dict[str, Array]

    def results(self, names: Iterable[str], factors: Mapping[str, float]) -> dict[str, Array]:
        evaluation = evaluate_case(self.case.with_values(**self.conditions, **factors))
        found = evaluation.values(name for name in names if name in evaluation.model.results)
        if "fuel_kg" in found and "arrival_time" in self.conditions:  # skippers sail at steady power, not to a plan
            (found["fuel_kg"],) = evaluation.values(("constant_power_fuel_kg",)).values()
        return {name: np.broadcast_to(values, len(self.rows)) for name, values in found.items()}


@dataclass(frozen=True)
class MeasuredPoints:
    """`case` is the study as built, and `design` its description."""

    case: Case
    design: Mapping[str, Any]
    groups: list[_Group]
    observations: list[Observation]
    document: Document

    def by_row(self, names: Collection[str], factors: Mapping[str, float]) -> dict[str, Array]:
        found = {name: np.full(sum(len(group.rows) for group in self.groups), np.nan) for name in names}
        for group in self.groups:
            for name, values in group.results(names, factors).items():
                found[name][group.rows] = values
        return found

    def require_times_kept(self, factors: Mapping[str, float]) -> None:
        """Asked after the fit, since the ship as first described may well be too slow."""
        for group in (group for group in self.groups if "arrival_time" in group.conditions):
            hours = group.results(("time_h",), factors)["time_h"]
            for row, least, stated in zip(group.rows, hours, group.conditions["arrival_time"] / 3600, strict=True):
                if least > _LATE * stated:
                    self.document.complain(
                        ("measurements", row, "time"),
                        f"is {stated:.4g} h, "
                        f"but at the fitted resistance the study's engines and constraints need {least:.4g} h",
                    )
        self.document.raise_problems()

    def predicted(self, factors: Mapping[str, float]) -> Array:
        found = self.by_row(sorted({observation.result for observation in self.observations}), factors)
        return np.array([found[result][row] for row, result, _ in self.observations])


def _document(source: Source | Sequence[Mapping[str, Any]]) -> Document:
    if not isinstance(source, Source):
        return Document({"measurements": plain(list(source))}, {(): Place("calibrate", Path())})
    columns = tuple(replace(own, codes=_BY_UNIT.get(own.name, ())) for own in columns_of(Measurement))
    needed = (("speed", "voyage_fuel"), ("brake_power", "delivered_power", "fuel", "voyage_fuel"))
    rows = records(read_table(source, columns, needed), columns)
    places = {(): Place(str(source.file), Path()), **places_of(rows, ("measurements",), source.file)}
    return Document({"measurements": [values for _, values in rows]}, places)


def _point_problems(row: _Row, usual: _Row, filled: Collection[str]) -> Iterator[tuple[str, str]]:
    # A blank among filled cells is an omission, not a wish for the study's value.
    for key, name in (("speed", "stated_speed"), ("depth", "depth"), ("draught", "stated_draught")):
        if name not in row and (usual.get(name) is None or key in filled):
            yield key, "is missing or blank"
    if not row.keys() & EFFORTS.keys():
        yield "brake_power", "is blank, and so are delivered_power, fuel and voyage_fuel"
    for key, name in (("time", "arrival_time"), ("return_draught", "return_draught"), ("direction", "direction")):
        if name in row:
            yield key, "belongs to a voyage, which needs voyage_fuel"


def _voyage_problems(row: _Row, case: Case) -> Iterator[tuple[str, str]]:
    if case.route is None:
        yield "voyage_fuel", "needs a study with that voyage under `waterway.legs`"
    elif "return_draught" in row and ("direction" in row or not case.route.round_trip):
        yield "return_draught", "needs a round trip"
    if row.keys() >= {"stated_speed", "arrival_time"}:
        yield "time", "cannot be combined with speed"
    if row.keys() - {"fuel", "stated_speed", "arrival_time", "stated_draught", "return_draught", "direction"}:
        yield "voyage_fuel", "takes only speed or time, draughts and direction; the study's legs give the rest"


def _rows(document: Document, case: Case, usual: _Row) -> list[_Row]:
    """Each row's values by field."""
    given = document.data["measurements"]
    filled = {key for values in given if isinstance(values, dict) and "voyage_fuel" not in values for key in values}
    rows = []
    for k, values in enumerate(given):
        if (point := check(document, ("measurements", k), Measurement, values)) is None:
            continue
        row: _Row = numbers_of(point) | {
            name: math.inf for name in ("depth", "width") if isinstance(getattr(point, name), str)
        }
        row |= {"direction": point.direction} if point.direction else {}
        for key, name in (("fuel", "fuel_rate"), ("voyage_fuel", "fuel")):
            if name in row and unit_size(values[key], "m3", is_below=False):
                if not case.states("fuel_density"):
                    document.complain(
                        ("measurements", k, key), "is by volume, which needs the study's `engine.fuel_density`"
                    )
                row[name] *= case.values.get("fuel_density", 0.0) / GAS_OIL_DENSITY
        for key, cause in _voyage_problems(row, case) if "fuel" in row else _point_problems(row, usual, filled):
            document.complain(("measurements", k, key), cause)
        rows.append(row)
    document.raise_problems()
    return rows


def _groups(case: Case, design: Mapping[str, Any], rows: list[_Row], usual: _Row) -> Iterator[_Group]:
    if points := [k for k, row in enumerate(rows) if "fuel" not in row]:
        conditions = {name: np.array([(usual | rows[k])[name] for k in points]) for name in ("stated_speed", *usual)}
        calm = {condition.field: condition.calm for condition in case.conditions}
        at_point = at_any_point(case, channel=bool(np.isfinite(conditions["width"]).any()))
        yield _Group(at_point.with_values(**calm, service_margin=0.0), points, conditions)
    alike: dict[tuple[Any, ...], list[int]] = {}
    for k, row in enumerate(rows):
        if "fuel" in row:
            alike.setdefault((row.get("direction"), *sorted(row.keys() - {"fuel", "direction"})), []).append(k)
    for (direction, *names), members in alike.items():
        voyage = on_one_voyage(case, next((n for n in names if n in ("stated_speed", "arrival_time")), None), direction)
        if direction == "back" and case.route is not None and case.route.round_trip:
            voyage = voyage.with_values(stated_draught=design["legs"][-1]["draught_m"])
        if "return_draught" in names and voyage.route is not None:
            voyage = replace(voyage, route=replace(voyage.route, returns_at_least_draught=False))
        yield _Group(voyage, members, {n: np.array([rows[k][n] for k in members]) for n in names})


def _settle_rpm(points: MeasuredPoints, written: Case, rows: list[_Row], place: Place) -> None:
    """Make each plain `rpm` that of the propeller or of the engine, and drop those that cannot tell the wake."""
    if written.config.controllable_pitch and any(row.keys() & {"rpm", *REVOLUTIONS} for row in rows):
        note(Code.SET_ASIDE, place, "rpm is not used and the wake not fitted, since the pitch's setting is not known")
        rows[:] = [{name: own for name, own in row.items() if name not in ("rpm", *REVOLUTIONS)} for row in rows]
    if measured := [k for k, row in enumerate(rows) if "rpm" in row]:
        own = points.by_row(("rpm",), {})["rpm"][measured] / 60
        ratio = float(np.nanmedian([rows[k]["rpm"] for k in measured] / own))
        gears = {"revolutions": 1.0, "engine_revolutions": written.values.get("gear_ratio", math.inf)}
        near = [name for name, gear in gears.items() if 1 / _NEAR < ratio / gear < _NEAR]
        if len(near) == 1 or (near and gears["engine_revolutions"] == 1):
            note(
                Code.ASSUMED,
                place,
                f"rpm is taken as the {'propeller' if near[0] == 'revolutions' else 'engine'}'s, judging by its values",
            )
            for k in measured:
                rows[k].setdefault(near[0], rows[k]["rpm"])
        else:
            note(
                Code.SET_ASIDE,
                place,
                f"rpm is not used, since at {ratio:.2g} times the predicted propeller speed it is not clear "
                "which shaft it belongs to; call it propeller_rpm, or engine_rpm and give `engine.gear_ratio`",
            )
    propeller = ("pitch_ratio", "area_ratio") if written.config.series == "B" else ("pitch_ratio",)
    for field, needs in (("revolutions", propeller), ("engine_revolutions", (*propeller, "gear_ratio"))):
        if (lacking := [name for name in needs if not written.states(name)]) and any(field in row for row in rows):
            note(
                Code.SET_ASIDE,
                place,
                f"rpm is not used and the wake not fitted; that needs the ship's own {' and '.join(lacking)}",
            )
            for row in rows:
                row.pop(field, None)


def _observations(rows: list[_Row]) -> Iterator[Observation]:
    for k, row in enumerate(rows):
        for results in (EFFORTS, REVOLUTIONS):
            if field := next((field for field in results if field in row), None):
                yield Observation(k, results[field], row[field] * RESULTS[results[field]].scale)


def read_points(study: Study, source: MeasurementSource) -> MeasuredPoints:
    document = _document(source)
    place, count = document.place(()), len(document.data["measurements"])
    if not 0 < count <= MOST_POINTS:
        raise InputError.at(
            Code.BAD_TABLE,
            place,
            f"has {count:,} points; calibration takes from 1 to {MOST_POINTS:,}, "
            "and more only as a log with timestamps",
        )
    written = study.case_as_written()
    design = describe(written)
    draught = design.get("full_draught_m", design["draught_m"])
    usual = {"depth": written.values["depth"] if written.is_point else None, "stated_draught": draught}
    usual |= {"width": written.values["width"], "slope": written.values["slope"] if written.route is None else 0.0}
    rows = _rows(document, written, usual)
    if (voyages := sum("fuel" in row for row in rows)) > MOST_VOYAGES:
        raise InputError.at(Code.BAD_TABLE, place, f"has {voyages:,} voyages; calibration takes at most {MOST_VOYAGES}")
    if any(len(row.keys() & EFFORTS.keys()) > 1 for row in rows):
        note(
            Code.ASSUMED,
            place,
            "where a point has several measurements, "
            "only one is fitted: delivered power, or else brake power, or else fuel",
        )
    if written.config.drive is Drive.BATTERY and any(row.keys() & {"fuel", "fuel_rate"} for row in rows):
        raise InputError.at(Code.BAD_TABLE, place, "holds fuel, and a battery ship burns none; give its power")
    if written.values["service_margin"] and voyages < count:
        note(
            Code.ASSUMED,
            place,
            "points are taken as on trial, without `operation.service_margin`; set it to 0 if they are from service",
        )

    built = as_built(written, design)
    points = MeasuredPoints(
        built, design, list(_groups(built, design, rows, usual)), list(_observations(rows)), document
    )
    for (k, _, _), predicted in zip(points.observations, points.predicted({}), strict=True):
        row = usual | rows[k]
        if "fuel" in row and not predicted > 0:
            document.complain(("measurements", k, "voyage_fuel"), "is of a voyage that the study's ship cannot make")
        elif not predicted > 0:
            cause = (
                "is not above the draught"
                if row["depth"] <= row["stated_draught"]
                else "is part of a point that the study's methods cannot compute"
            )
            document.complain(("measurements", k, "depth"), cause)
    document.raise_problems()
    _settle_rpm(points, written, rows, place)
    points = replace(points, observations=list(_observations(rows)))
    for (k, result, value), predicted in zip(points.observations, points.predicted({}), strict=True):
        if result in REVOLUTIONS.values() and not 1 / _NEAR < value / predicted < _NEAR:
            document.complain(
                ("measurements", k, "propeller_rpm" if result == "rpm" else result),
                f"is {value:.4g}, where about {predicted:.3g} is expected; "
                "check whose rpm it is, the pitch and the gear ratio",
            )
    document.raise_problems()
    return points
