"""Reads a model test."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from optiprop.compiled.engine import run
from optiprop.physics.water import water_properties
from optiprop.powering.configuration import Configuration
from optiprop.powering.ship.propeller import THRUST_TERMS, TORQUE_TERMS, propeller_curves
from optiprop.reading.document import Document, split_path
from optiprop.reading.entries import check
from optiprop.reading.merging import check_format, override, read_override
from optiprop.reading.tables.rows import TableFile, Tables, expand_table, rows_of
from optiprop.reading.yaml_file import read_yaml
from optiprop.study.cases import series_fields
from optiprop.study.schema.waterway import Water
from optiprop.study.section_fields import numbers_of
from optiprop.study.tables.open_water_table import OpenWaterFile, fair, read_open_water
from optiprop.tank.schema import ModelTest, Run, SeriesPropeller

TestSource = str | os.PathLike[str] | Mapping[str, Any]
_OPEN_WATER, _RUNS = ("propeller", "open_water"), ("runs",)
_TABLES: Tables = {_RUNS: (rows_of(Run), TableFile), _OPEN_WATER: (read_open_water, OpenWaterFile)}


@dataclass(frozen=True)
class LoadedTest:
    """`runs` hold sums over all propellers. `curves` are the open-water polynomials and their range of J."""

    test: ModelTest
    runs: tuple[Run, ...]
    series: SeriesPropeller | None
    curves: dict[str, float] | None
    document: Document

    def scale_of(self, run: Run) -> float:
        return run.scale or self.test.scale

    def diameter_at(self, scale: float) -> float:
        return self.test.propeller.diameter * self.test.scale / scale


def properties(water: Water) -> dict[str, Any]:
    return water_properties(water.kind, water.temperature) | numbers_of(water)


def series_curves(series: SeriesPropeller, diameter: float | None = None) -> dict[str, float]:
    """The series' polynomials; with a diameter, corrected to that size where the series has a correction."""
    known = {"pitch_ratio": series.pitch_ratio, "area_ratio": series.area_ratio, "diameter": diameter} | series_fields(
        series.series, series.blades
    )
    chain = propeller_curves(Configuration(series=series.series, scale_correction=diameter is not None)).stages
    found = {
        name: float(value)
        for name, value in run(chain, known, (*THRUST_TERMS, *TORQUE_TERMS, "greatest_advance")).items()
    }
    return found | {"min_measured_advance": 0.0}


def _series(document: Document) -> SeriesPropeller | None:
    """Take a series propeller out of the document, if that is what `open_water` holds."""
    given = document.get(_OPEN_WATER)
    if not isinstance(given, dict) or "file" in given:
        return None
    document.put(_OPEN_WATER, None)
    series = check(document, _OPEN_WATER, SeriesPropeller, given)
    if series is not None:
        tested = series_fields(series.series, series.blades)
        if series.pitch_ratio < tested["series_min_pitch"]:
            document.complain((*_OPEN_WATER, "pitch_ratio"), f"is below the series' {tested['series_min_pitch']}")
        if (
            series.series == "B"
            and not tested["series_min_area"] <= (series.area_ratio or 0) <= tested["series_max_area"]
        ):
            ends = f"{tested['series_min_area']} to {tested['series_max_area']}"
            document.complain((*_OPEN_WATER, "area_ratio"), f"must be given, from {ends} for {series.blades} blades")
    return series


def _totals(test: ModelTest, run: Run) -> Run:
    count = test.propeller.count if test.per_propeller else 1
    return run.model_copy(
        update={
            name: count * value for name in ("thrust", "torque", "delivered_power") if (value := getattr(run, name))
        }
    )


def load_test(source: TestSource, overrides: Mapping[str, Any] | None = None) -> LoadedTest:
    document = Document.from_mapping(source) if isinstance(source, Mapping) else read_yaml(Path(source))
    for name, given in (overrides or {}).items():
        override(document, path := split_path(name), read_override(path, given), _TABLES)
    check_format(document)
    document.data.pop("format", None)
    series = _series(document)
    for path, (reader, form) in _TABLES.items():
        if not expand_table(document, path, reader, form):
            document.put(path, [] if path == _RUNS else None)
    test = check(document, (), ModelTest, document.data)
    document.raise_problems()
    assert test is not None
    curves = None if series is None else series_curves(series)
    if test.propeller.open_water is not None:
        try:
            curves = fair(test.propeller.open_water)
        except ValueError as error:
            document.complain(_OPEN_WATER, str(error))
    if not test.runs:
        document.complain(_RUNS, "is empty")
    for k, tested in enumerate(test.runs):
        if tested.torque is not None and tested.delivered_power is not None:
            document.complain((*_RUNS, k, "torque"), "cannot be combined with delivered_power; give one of them")
        if tested.rpm is None and tested.wake_fraction is None:
            document.complain((*_RUNS, k, "rpm"), "is missing or blank")
    if curves is None and not document.problems and any(tested.wake_fraction is None for tested in test.runs):
        document.complain(_OPEN_WATER, "is missing: give a table or a series propeller, or each run's wake_fraction")
    document.raise_problems()
    return LoadedTest(test, tuple(_totals(test, tested) for tested in test.runs), series, curves, document)
