"""Tables as people save them give the same result as a clean one."""

import datetime

import numpy as np
import openpyxl
import pytest
from support import RHINE, ROUTE, problems

import optiprop
from optiprop.reading.tables import cells

LEGS = "name,length [km],depth [m],current [km/h]\nNoteć,170.25,5.5,4\nKöln,1.333,3.4,-1.5\n"
DAYS = [datetime.date(2020, 1, 1) + datetime.timedelta(k) for k in range(40)]
LEVELS = [100 + 3.5 * k - 120 * (k == 7) - 30 * (k == 7) for k in range(40)]


@pytest.fixture
def file(tmp_path):
    def save(content, encoding="utf-8", name="table.csv"):
        if isinstance(content, str):
            (tmp_path / name).write_bytes(content.encode(encoding))
            return str(tmp_path / name)
        book = openpyxl.Workbook()
        book.active.append(["notes"])
        sheet = book.create_sheet("data")
        for row in content:
            sheet.append(row)
        book.save(tmp_path / "table.xlsx")
        return str(tmp_path / "table.xlsx")

    return save


def legs(source):
    return optiprop.load_study(ROUTE, {"waterway.legs": source}).to_dict()["waterway"]["legs"]


def gauge(name, **settings):
    return optiprop.load_study(RHINE, {"waterway": {"gauge": {"file": name, "depth_at_zero": 1.5, **settings}}}).gauge


@pytest.mark.parametrize(
    ("content", "encoding"),
    [
        (LEGS, "utf-8-sig"),
        (LEGS.replace(",", "\t"), "utf-16"),
        (LEGS.replace(",", ";").replace(".", ",").replace("\n", "\r\n"), "cp1250"),
        (LEGS + "Total,171.583,8.9,2.5\n", "utf-8"),
        ("sep=;\n" + LEGS.replace(",", " ; ") + ";;;\n", "utf-8"),
        ("Route to Kaub, 2026\n\n" + LEGS.replace("\n", "\n\n") + "Source: survey\n", "utf-8"),
        ("NAME, Length (KM) ,depth_cm,current_km_h\nNoteć,170.25,550,4\nKöln,1.333,340,-1.5", "utf-8"),
        (
            'leg,distance,water depth,current,remark\nNoteć,170.25 km,"5,5",4 km/h,x\nKöln,1333,3.4 m,-1.5 km/h,',
            "utf-8",
        ),
        ("name;length;depth;current\n;km;m;km/h\nNoteć;170.25;5.5;4\nKöln;1.333;3.4;-1.5", "utf-8"),
        ("name,from_km,to_km,depth in m,current_kmh\nNoteć,0,170.25,5.5,4\nKöln,170.25,171.583,3.4,-1.5", "utf-8"),
        (
            [
                ["Title"],
                [],
                [None, "Name", "Length [km]", "Depth [m]", "Current [km/h]"],
                [None, "Noteć", 170.25, "5,5", 4],
                [None, "Köln", 1.333, 3.4, -1.5],
            ],
            None,
        ),
    ],
)
def test_legs(file, content, encoding):
    clean = legs(file(LEGS, name="clean.csv"))
    assert [(leg["name"], leg["length"], leg["current"]) for leg in clean] == [
        ("Noteć", "170250 m", "4 km/h"),
        ("Köln", "1333 m", "-1.5 km/h"),
    ]
    assert legs(file(content, encoding)) == clean


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (LEGS.replace("3.4", ""), "table.csv:3: depth is missing or blank"),
        (LEGS.replace("Noteć", "Subtotal"), "table.csv:2: looks like a total"),
        (LEGS.replace("3.4", "3.4x"), "table.csv:3: depth is"),
        (LEGS.replace("3.4", "3,4"), "table.csv:3: has more cells than the header"),
        (LEGS.replace("\nKöln", "\nLock,,,\nKöln"), "table.csv:3: depth is missing"),
        (LEGS.replace("current [km/h]", "current"), "table.csv:1: the column 'current' needs a unit"),
        (LEGS.replace("current", "curent"), "did you mean current"),
        (LEGS.replace("[m]", "[kg]"), "is not a length"),
        (LEGS.replace("depth [m]", "deep"), "has no column depth"),
        (LEGS.replace("name", "depth_cm"), "could each be the column depth"),
        ("length [km];depth\n1,250;4\n", "table.csv:2: length is '1,250', which is ambiguous"),
        ("length [km];depth\n1.250;4,5\n", "is ambiguous"),
        ("length [km],depth\n", "has no rows"),
        ("length,depth\n" + "1,4\n" * 20_001, "limit of 20,000"),
        ("PK\x03\x04 broken", "not an xlsx workbook"),
    ],
    ids=lambda value: value[-25:],
)
def test_legs_that_are_refused(file, content, cause):
    assert cause in problems(ROUTE, waterway__legs=file(content))


def test_columns_can_be_chosen_and_a_missing_file_is_named(file):
    assert (
        legs({"file": file("km,shallow_cm,depth\n7,450,6\n"), "columns": {"length": "km", "depth": "shallow_cm"}})[0][
            "depth"
        ]
        == "4.5 m"
    )
    assert "nowhere.csv does not exist" in problems(ROUTE, waterway__legs="nowhere.csv")


def test_a_stray_byte_does_not_garble_a_utf_8_file(tmp_path):
    (tmp_path / "legs.csv").write_bytes(LEGS.encode() + b"Li\xe8ge,1,4,0")
    with pytest.warns(optiprop.OptipropWarning, match="legs.csv:4: .* stray"):
        assert [leg["name"] for leg in legs(str(tmp_path / "legs.csv"))] == ["Noteć", "Köln", "Liège"]


def test_too_many_rows_are_refused_before_any_is_read(file, monkeypatch):
    monkeypatch.setattr(cells, "MOST_ROWS", 2)
    assert "limit of 2 rows" in problems(ROUTE, waterway__legs=file(LEGS))


def rows(form, delimiter=",", number="{:g}"):
    return "".join(
        f"{day.strftime(form)}{delimiter}{number.format(level)}\n" for day, level in zip(DAYS, LEVELS, strict=True)
    )


@pytest.mark.parametrize(
    "content",
    [
        "date,level\n" + rows("%Y-%m-%d"),
        "Pegel Kaub\nDatum;Wasserstand [cm]\n" + rows("%d-%m-%Y", ";").replace(".", ","),
        "timestamp;value\n" + rows("%d.%m.%Y 00:15", ";", "{:.1f}") + rows("%d.%m.%Y 24:00", ";"),
        "Date\tLevel (cm)\n" + rows("%d/%m/%Y", "\t"),
        "date,level\n" + rows("%m/%d/%Y"),
        "date,level\n" + rows("%d %b %Y"),
        "time,Kaub\n" + rows("%Y-%m-%dT12:00:00+01:00"),
        rows("%Y/%m/%d"),
        [["date", "level_cm"], *zip(DAYS, LEVELS, strict=True)],
    ],
    ids=lambda value: str(value)[:30],
)
def test_gauges(file, content):
    record = gauge(file(content), unit="cm")
    assert record.days.tolist() == DAYS
    np.testing.assert_allclose(100 * record.daily_levels, LEVELS)
    assert record.daily_levels.min() < 0


def test_missing_codes_are_counted_and_reported(file):
    readings = ["XXX,XXX", "99999", "-777", "", "-9999", "888", "-12", "999"]
    name = file(
        "date;level [cm]\n" + "".join(f"2020-01-0{k};{text}\n" for k, text in enumerate(readings, 1)) + "2020-01-10;0\n"
    )
    with pytest.warns(optiprop.OptipropWarning, match="6 of 9 readings are missing.*XXX.*1 days have none"):
        record = gauge(name, missing=[888])
    assert (record.daily_levels.tolist(), record.missing_readings) == ([-0.12, 9.99, 0], 6)


@pytest.mark.parametrize(
    ("content", "settings", "cause"),
    [
        ("date,level\n01/02/2020,1\n03/04/2020,1", {"unit": "m"}, "table.csv:2: the date '01/02/2020' is ambiguous"),
        ("date,level\n2020-02-28,1\n2020-02-30,1", {"unit": "m"}, "table.csv:3: the date '2020-02-30' does not exist"),
        ("date,level\n01.02.20,1", {"unit": "m"}, "four digits"),
        ("date,level\n2020-01-01,100", {}, "has no unit"),
        ("date,level [cm]\n2020-01-01,100", {"unit": "m"}, "is in cm, but the study says m"),
        ("date,level\n2020-01-01,250", {"unit": "m"}, "table.csv:2: the level '250' gives a fairway depth of 251.5 m"),
        ("date,level\n2020-01-01,ice", {"unit": "m"}, "list it under `missing`"),
        ("date,level\n2020-01-01,-999", {"unit": "cm"}, "holds no readings"),
    ],
)
def test_gauges_that_are_refused(file, content, settings, cause):
    with pytest.raises(optiprop.InputError, match=cause):
        gauge(file(content), **settings)
