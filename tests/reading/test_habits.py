"""A table written in any mix of habits gives the values that were meant or a clear error, never other numbers."""

import datetime
from dataclasses import dataclass

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import optiprop
from optiprop.reading.document import Document
from optiprop.reading.entries import Quantity, check
from optiprop.reading.tables.rows import expand_table, rows_of
from optiprop.reading.units import factor
from optiprop.study.schema.methods import ResistancePoint
from optiprop.study.schema.propeller import OpenWaterPoint
from optiprop.study.schema.waterway import Gauge, Leg
from optiprop.study.tables.gauge_table import read_gauge
from optiprop.study.tables.legs_table import read_legs
from optiprop.study.tables.open_water_table import OpenWaterFile, read_open_water
from optiprop.study.variables import variable_entries
from optiprop.tank.schema import Measurement, Run


@dataclass(frozen=True)
class Habits:
    delimiter: str
    decimal: str
    groups: bool
    pads: bool
    heading: str
    hash_header: bool
    title: bool
    comment: str
    encoding: str

    def number(self, value):
        if isinstance(value, str):
            return value
        text = f"{value:{',' * self.groups}.3f}"
        text = text if self.pads else text.rstrip("0").rstrip(".")
        return text.translate(str.maketrans(".,", ",.")) if self.decimal == "," else text

    def line(self, cells):
        quoted = (
            f'"{cell}"' if self.delimiter in cell or (not cell and self.delimiter == " ") else cell for cell in cells
        )
        return self.delimiter.join(quoted)

    def write(self, file, columns, rows):
        names = [self.heading.format(name, unit) if unit else name for name, unit in columns]
        units = [self.line([unit or "-" for _, unit in columns])] * (
            self.heading == "{}" and any(u for _, u in columns)
        )
        body = [self.line(map(self.number, row)) for row in rows]
        if self.comment:
            body.insert(1, self.comment + body[0])
        lines = [*["Survey of 2020", ""] * self.title, "# " * self.hash_header + self.line(names), *units, *body]
        file.write_text("\n".join(lines), encoding=self.encoding)
        return str(file)


habits = st.builds(
    Habits,
    delimiter=st.sampled_from(";,\t| "),
    decimal=st.sampled_from(".,"),
    heading=st.sampled_from(["{} [{}]", "{} ({})", "{}_{}", "{} in {}", "{}"]),
    comment=st.sampled_from(["", "#", "# ", "// "]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
)
SIZES = {"km": 1e3, "m": 1, "dm": 0.1, "cm": 0.01, "mm": 0.001, "km/h": 1 / 3.6, "kW": 1e3, "kN": 1e3, "N": 1}


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    return tmp_path_factory.mktemp("habits") / "table.csv"


def is_meant(read, meant, file):
    """False for a clear error."""
    try:
        found = read()
    except optiprop.InputError as error:
        assert file.name in str(error)
        return False
    assert np.shape(found) == np.shape(meant)
    assert np.array(found) == approx(np.array(meant))
    return True


def rows_read(name, model, keys, reader=None, **form):
    document = Document.from_mapping({"rows": name})
    expand_table(document, ("rows",), reader or rows_of(model), **form)
    document.raise_problems()
    rows = [check(document, ("rows", k), model, row) for k, row in enumerate(document.data["rows"])]
    document.raise_problems()
    return [[getattr(row, key) for key in keys] for row in rows]


def gauge_read(name):
    return read_gauge(Document.from_mapping({}), (), Gauge(file=name, depth_at_zero=1))[0].daily_levels


@settings(max_examples=250)
@given(
    habits,
    st.lists(st.tuples(st.integers(100, 1_500_000), st.integers(200, 1500)), min_size=2, max_size=5),
    st.sampled_from(["km", "m"]),
    st.sampled_from(["m", "dm", "cm", "mm"]),
    st.sampled_from([None, "Total", "Total route", "Gesamtstrecke", ""]),
    st.sampled_from([None, None, None, "#N/A", "#DIV/0!", "NaN"]),
)
def test_legs(file, habit, legs, along, down, total, unknown):
    # Each leg differs in depth and current from any mean of the others, as a total does not.
    rows = [[f"L{k}", m / SIZES[along], cm / 100 / SIZES[down], 2.0**k / 2] for k, (m, cm) in enumerate(legs)]
    meant = [(m, cm / 100, row[3] / 3.6) for (m, cm), row in zip(legs, rows, strict=True)]
    if total is not None:
        rows.append([total, sum(row[1] for row in rows), rows[0][2], 1])
    rows[1][3] = unknown or rows[1][3]
    name = habit.write(file, [("name", ""), ("length", along), ("depth", down), ("current", "km/h")], rows)
    was_read = is_meant(lambda: rows_read(name, Leg, ("length", "depth", "current"), read_legs), meant, file)
    assert not (was_read and unknown)
    assert was_read or unknown or habit.groups or habit.pads or habit.delimiter == " " or not total


@settings(max_examples=250)
@given(habits, st.lists(st.integers(-500, 15_000), min_size=2, max_size=6), st.sampled_from(["m", "cm", "mm"]))
def test_dated_levels(file, habit, millimetres, unit):
    rows = [[str(datetime.date(2020, 1, 1 + k)), mm / 1000 / SIZES[unit]] for k, mm in enumerate(millimetres)]
    name = habit.write(file, [("date", ""), ("level", unit)], rows)
    was_read = is_meant(lambda: gauge_read(name), np.array(millimetres) / 1000, file)
    assert was_read or habit.groups or habit.pads


@settings(max_examples=100)
@given(habits, st.lists(st.integers(1, 1500), min_size=3, max_size=3, unique=True), st.sampled_from(["m", "cm", "mm"]))
def test_duration_tables(file, habit, centimetres, unit):
    days, levels = (0, 180, 364), np.sort(centimetres) / 100
    rows = [[str(day), level / SIZES[unit]] for day, level in zip(days, levels, strict=True)]
    name = habit.write(file, [("days", ""), ("level", unit)], rows)
    was_read = is_meant(lambda: gauge_read(name)[list(days)], levels, file)
    assert was_read or habit.groups or habit.pads or habit.hash_header


@settings(max_examples=200)
@given(
    habits,
    st.sampled_from([(Measurement, "brake_power", "kW"), (ResistancePoint, "resistance", "kN"), (Run, "thrust", "N")]),
    st.lists(st.integers(50, 2900), min_size=2, max_size=5),
)
def test_measurements(file, habit, table, amounts):
    model, key, unit = table
    rows = [[3 + 3**k / 2, amount / 100 if model is Run else amount] for k, amount in enumerate(amounts)]
    name = habit.write(file, [("speed", "km/h"), (key, unit)], rows)
    meant = [(speed / 3.6, amount * SIZES[unit]) for speed, amount in rows]
    assert is_meant(lambda: rows_read(name, model, ("speed", key)), meant, file) or habit.groups or habit.pads


@given(habits, st.sampled_from(["10KQ", "10*KQ", "KQx10", "10_KQ"]))
def test_open_water_curves(file, habit, torque):
    curve = [(0, 0.455, 0.0675), (0.4, 0.312, 0.0487), (0.8, 0.126, 0.024)]
    name = habit.write(file, [("J", ""), ("KT", ""), (torque, "")], [[j, kt, 10 * kq] for j, kt, kq in curve])
    keys = ("j", "kt", "kq")
    assert is_meant(lambda: rows_read(name, OpenWaterPoint, keys, read_open_water, form=OpenWaterFile), curve, file)


@settings(max_examples=300)
@given(
    st.sampled_from([how for how in variable_entries().values() if isinstance(how, Quantity)]),
    st.integers(1000, 999_999),
)
def test_what_an_entry_writes_is_never_doubted(how, digits):
    value = min(max(digits / 1000 * factor(how.kind.units[0], how.kind), how.low), how.high)
    assert how.read(how.write(value)) == value
