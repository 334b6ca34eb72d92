"""Files that are easily misread give the value that was meant, or a message."""

import datetime
import logging
import warnings

import openpyxl
import pytest
from pytest import approx
from support import DATA, problems

import optiprop
from optiprop.notices import warns_of_notices
from optiprop.reading import yaml_file
from optiprop.reading.tables.records import records
from optiprop.reading.tables.rows import columns_of
from optiprop.reading.tables.source import Source
from optiprop.reading.tables.table_file import read_table
from optiprop.tank.schema import Measurement

FILES = DATA / "near_misses"
SHIP = FILES / "ship.yaml"


def load(name, **overrides):
    return optiprop.load_study(FILES / f"{name}.yaml", overrides)


@pytest.fixture
def legs(tmp_path):
    def read(text, **columns):
        (tmp_path / "legs.csv").write_text(text, encoding="utf-8")
        return load(
            "ship", waterway={"legs": {"file": str(tmp_path / "legs.csv"), "columns": columns}}
        ).inputs.waterway.legs

    return read


@pytest.mark.parametrize(
    ("name", "levels"),
    [
        ("thousands_gauge", [9.85, 10.12, 11.4]),
        ("usgs_rdb", [12.31 * 0.3048]),
        ("spaced_comma", [1.395, 2.51, 2.885]),
        ("ehyd", [2.53, 2.52]),
        ("ehyd_prose_header", [2.53, 2.52]),
        ("zrxp", [1.39, 1.41]),
        ("pegelonline", [1.39]),
        ("datum_in_unit", [8.1]),
        ("waterinfo", [6.28]),
    ],
)
def test_gauges(name, levels):
    assert load(name).gauge.daily_levels == approx(levels)


@pytest.mark.parametrize(
    ("name", "key", "values"),
    [
        ("comment_row", "length", [130e3]),
        ("total_row", "length", [130e3, 40e3]),
        ("hash_header", "length", [130e3, 40e3]),
        ("chosen_unit_dropped", "depth", [3.5]),
        ("wait_clock", "wait", [5400]),
        ("numeric_name", "name", ["546.125"]),
    ],
)
def test_legs(name, key, values):
    assert [getattr(leg, key) for leg in load(name).inputs.waterway.legs] == values


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("thousands_yaml", "hull.lightship is '1.100 t', which is ambiguous"),
        ("na_current", "na_current.csv:3: current is '#N/A'"),
        ("formula", "the cell D2 is a formula"),
        ("discharge", "'Q [m3/s]' is a discharge"),
        ("german_legs", "'Abschnitt', 'Länge [km]', 'Tiefe [m]'; `columns:"),
        ("two_series", "more than one quantity ('level', 'discharge')"),
    ],
)
def test_refusals(name, cause):
    assert cause in problems(FILES / f"{name}.yaml")


def test_a_number_in_a_heading_is_no_scale():
    curve = load("scale_from_heading").inputs.propeller.open_water
    assert curve == load("curve_reference").inputs.propeller.open_water
    assert (curve[0].kt, curve[0].kq) == (0.455, 0.0675)


def test_thousands_among_measurements(tmp_path):
    @warns_of_notices
    def powers(file):
        columns = columns_of(Measurement)
        return [row["brake_power"] for _, row in records(read_table(Source(file), columns, (("speed",),)), columns)]

    assert powers(FILES / "thousands_points.csv") == ["130.0 kW", "240.0 kW", "1085.0 kW"]
    (tmp_path / "mixed.csv").write_text((FILES / "thousands_points.csv").read_text().replace("12;", "12.5;"))
    with pytest.raises(optiprop.InputError, match="ambiguous"):
        powers(tmp_path / "mixed.csv")
    (tmp_path / "mean.csv").write_text("run;speed [km/h];power [kW]\na;10;130\nb;12;240\nall;11;185\n")
    with pytest.warns(optiprop.OptipropWarning, match="totals or means"):
        assert powers(tmp_path / "mean.csv") == ["130.0 kW", "240.0 kW"]


@pytest.mark.parametrize("diameter", ["1.600 m", "1,600 m", "1.600 mm", "1.600"])
def test_the_plausible_range_settles_a_mark(diameter):
    assert load("ship", **{"propeller.diameter": diameter}).inputs.propeller.diameter == 1.6


def test_the_notation_of_the_trade():
    assert load("metric_ton").inputs.hull.lightship == 700e3
    inputs = load("trade_notation").inputs
    assert (inputs.hull.design_draught, inputs.hull.displacement) == approx((0.6858, 29937.1), rel=1e-5)
    assert (inputs.propeller.pitch_ratio, inputs.engine.gear_ratio) == approx((2 / 3, 2))
    assert load("trade_notation", **{"propeller.pitch_ratio": 0.9}).inputs.propeller.pitch_ratio == 0.9
    assert load("trade_notation", **{"propeller.diameter": "2 ft"}).inputs.propeller.pitch_ratio == approx(0.5)


def test_a_volume_and_a_prismatic_coefficient():
    free = {"hull.block_coefficient": None}
    sea = load("ship", **free, **{"hull.displacement": "2000 m3", "water.density": 1025})
    assert sea.inputs.hull.displacement == 2050e3
    assert load("ship", **{"hull.prismatic_coefficient": 0.86}).inputs.hull.midship_coefficient == approx(0.85 / 0.86)
    block = load("ship", **free, **{"hull.prismatic_coefficient": 0.7}).inputs.hull.block_coefficient
    assert block * (1 + (1 - block) ** 3.5) == approx(0.7)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"variables": {"propeller.pitch": [1, 1.2]}}, "vary propeller.pitch_ratio"),
        ({"propeller.pitch": 1, "variables": {"propeller.diameter": [1, 1.2]}}, "while propeller.diameter varies"),
        ({"hull.prismatic_coefficient": 0.8}, "gives a hull.midship_coefficient of 1.06"),
        ({"hull.prismatic_coefficient": 0.9, "hull.midship_coefficient": 0.99}, "give 0.859"),
        ({"engine": {"rpm": 1800, "gear_ratio": "1:4"}}, "write 4:1"),
        ({"waterway.legs": [{"length": 1, "depth": 4}] * 20_001}, "limit of 20,000"),
    ],
)
def test_notations_that_are_refused(changes, cause):
    assert cause in problems(SHIP, **changes)


@pytest.mark.parametrize("heading", ["Slope (‰)", "Slope ‰", "slope_permille", "Gefälle ‰", "Gefälle [m/km] mittel"])
def test_a_unit_in_a_heading_is_kept(legs, heading):
    assert legs(f"length;depth;{heading}\n900;4;0,2\n", slope=heading)[0].slope == approx(2e-4)


@pytest.mark.parametrize("heading", ["Tiefe [Klafter]", "Tiefe [0.1 m]", "Tiefe 10 cm", "Tiefe_kg"])
def test_a_unit_that_is_not_understood_is_named(legs, heading):
    with pytest.raises(optiprop.InputError, match="the column 'Tiefe"):
        legs(f"length;{heading}\n900;35\n", depth=heading)


@pytest.mark.parametrize(
    ("last", "count", "told"),
    [("Total route,170,4", 2, "left out"), (",170,4", 2, "left out"), ("Basel-Mainz,170,4.27", 2, "left out"),
     ("Lake,170,9", 3, "remove it if"), ("Total refinery,3,5", 3, "not the sum")],
)  # fmt: skip
def test_totals(legs, last, count, told):
    with pytest.warns(optiprop.OptipropWarning, match=told):
        assert len(legs(f"name,length [km],depth\nA,130,4.2\nB,40,4.5\n{last}\n")) == count


def test_a_rounded_total(legs):
    with pytest.warns(optiprop.OptipropWarning, match="left out"):
        assert len(legs("name,length [km],depth\nA,130.3,4.2\nB,40.1,4.5\nBasel-Mainz,170,4.3\n")) == 2


def test_a_gap_between_spaces_does_not_shift_the_cells(legs):
    with pytest.raises(optiprop.InputError, match="csv:3: has fewer cells"):
        legs("length[km] depth current[km/h] wait[h]\n130 4 5 1\n40 4     2\n")


def test_formats_and_merged_cells_of_a_workbook(tmp_path):
    book, file = openpyxl.Workbook(), tmp_path / "legs.xlsx"
    book.active.append(["length", "depth", "slope [%]", "wait [h]"])
    book.active.append([1.125, 4, 0.0002, datetime.time(1, 30)])
    book.active.append([900, 4, 0.02, datetime.timedelta(hours=26)])
    book.active["A2"].number_format, book.active["C2"].number_format = '0.000 "km"', "0.00%"
    book.save(file)
    read = load("ship", waterway={"legs": str(file)}).inputs.waterway.legs
    assert [(leg.length, leg.slope, leg.wait) for leg in read] == [
        (1125, approx(2e-4), 5400),
        (900, approx(2e-4), 93600),
    ]
    book.active.merge_cells("D2:D3")
    book.save(file)
    assert "legs.xlsx:3: wait is unknown: the cell D3 is merged" in problems(SHIP, waterway__legs=str(file))


def test_what_was_read_is_information_and_no_warning(caplog):
    with warnings.catch_warnings(), caplog.at_level(logging.INFO, "optiprop"):
        warnings.simplefilter("error")
        for name in ("hash_header", "zrxp", "curve_reference"):
            load(name)
    route, gauge, curve = caplog.messages
    assert route.endswith("read 2 rows of length [km], depth [m], current [km/h]; 170 km in all")
    assert "level [cm]" in gauge and gauge.endswith("levels from 1.39 to 1.41 m")
    assert curve.endswith("read 5 rows of j, kt, kq")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("waterway:\n  legs:\n" + "  - {length: 1, depth: 4}\n" * 20_001, "20,000 rows"),
        ("waterway:\n  legs:\n" + "    - length: 1\n      depth: 4\n" * 20_001, "20,000 rows"),
        ("waterway: {legs: [" + "{length: 1, depth: 4}, " * 20_001 + "]}", "20,000 rows"),
        ("a: [" + "1, " * 200_000 + "1]", "200,000 values"),
        ("a:\n" + "- 1\n" * 200_001, "200,000 values"),
    ],
    ids=range(5),
)
def test_large_yaml_is_refused_before_it_is_parsed(tmp_path, monkeypatch, text, cause):
    monkeypatch.delattr(yaml_file, "_parse")
    (tmp_path / "large.yaml").write_text(text)
    assert f"limit of {cause}" in problems(tmp_path / "large.yaml")
