"""Duration tables, against counts of days worked out by hand and against the daily record that they come from."""

import numpy as np
import openpyxl
import pytest
from pytest import approx
from support import RHINE, STUDIES, problems

import optiprop
from benchmarks import made_up

# The ship needs 117 cm. The line from 100 cm at 20 days to 200 cm at 120 days reaches that at 37 days.
SHARE = (365 - 37) / 365
ROWS = ((0, 50), (20, 100), (120, 200), (364, 600))


def rows(form, order=1):
    return "".join(form.format(days, level, level / 100, 364 - days) + "\n" for days, level in ROWS[::order])


def changes(file, **more):
    gauge = {"file": str(file), "depth_at_zero": 1.13, "allowance": 0.3, **more}
    return {"waterway": {"gauge": gauge}, "propeller.diameter": 1.4}


@pytest.fixture
def table(tmp_path):
    def write(text):
        (tmp_path / "durations.csv").write_text(text, encoding="utf-8")
        return tmp_path / "durations.csv"

    return write


@pytest.mark.parametrize(
    ("text", "more"),
    [
        ("days,level [cm]\n" + rows("{0},{1}"), {}),
        ("Level [m]\tDays undercut\n" + rows("{2}\t{0}", -1), {}),
        ("Pegel X\n\nUnterschreitungsdauer in Tagen;W [m]\n" + rows("{0};{2}", -1).replace(".", ","), {}),
        ("days exceeded,level_cm\n" + rows("{3},{1}"), {}),
        ("days,level\n" + rows("{3},{1}") + "Source: yearbook\n", {"unit": "cm"}),
        ("days,1991-2020 [cm]\n" + rows("{0},{1}"), {}),
        ("n;Obere;Mittlere\n" + rows("{0};999;{1}"), {"unit": "cm", "columns": {"days": "n", "level": "Mittlere"}}),
        ("Tage;cm\n" + rows("{0};{1}"), {}),
        ("days;level\nd;m\n" + rows("{0};{2}"), {}),
        ("level [cm],days\n25,0\n" + rows("{1},{0}") + "625,364\n", {}),
        ("period,0 d,20 d,120 d,364 d\n1991/2020,50,100,200,600\n", {"unit": "cm"}),
    ],
)
def test_a_period_has_a_share_of_days_and_no_worst_year(table, text, more):
    design = optiprop.evaluate(RHINE, changes(table(text), **more))
    assert design.navigable_share == approx(SHARE)
    assert "worst_year_navigable_share" not in design
    asked = changes(table(text), **more) | {"objectives": {"maximise": "worst_year_navigable_share"}}
    assert "with single years" in problems(RHINE, **asked)


@pytest.mark.parametrize(
    "text",
    [
        "year,0,20,120,364\n2018,50,100,200,600\n2019,120,150,250,500\n",
        "Jahr;0 Tage;20 Tage;120 Tage;364 Tage\n2019;120;150;250;500\n2018;50;100;200;600\n2018-2019;50;125;225;600\n",
        "days,2018,2019\n0,50,120\n20,100,150\n120,200,250\n364,600,500\n(365),,\n",
        "days,AJ 2018*,2018/19\n0,50,120\n20,100,150\n120,200,250\n364,600,500\n",
        "year,days,level\n" + rows("2018,{0},{1}") + "2019,0,120\n2019,100,200\n2019,364,500\n",
    ],
)
def test_single_years_have_a_worst(table, text):
    design = optiprop.evaluate(RHINE, changes(table(text), unit="cm"))
    assert (design.worst_year, design.worst_year_navigable_share) == (2018, approx(SHARE))
    assert design.navigable_share == approx((SHARE + 1) / 2)


@pytest.mark.parametrize(
    ("heading", "whole"), [("Duration [%]", 100), ("Dauer in Prozent der Tage", 100), ("% of time", 1)]
)
def test_a_workbook_and_shares_of_time(tmp_path, heading, whole):
    book = openpyxl.Workbook()
    for row in ((heading, "Level [cm]"), (0, 17), (whole / 2, 217), (whole, 600)):
        book.active.append(row)
    book.save(tmp_path / "durations.xlsx")
    assert optiprop.evaluate(RHINE, changes(tmp_path / "durations.xlsx")).navigable_share == approx(1 - 91 / 365)


def test_a_table_without_its_ends_says_so(table):
    with pytest.warns(optiprop.OptipropWarning, match="lowest 20 days|highest 64 days") as told:
        optiprop.load_study(RHINE, changes(table("days,level [cm]\n20,100\n120,200\n300,400\n")))
    assert len(told) == 2


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (
            "days,level [cm]\n0,50\n20,300\n120,200\n364,600\n",
            "csv:4: the level not reached on 120 days cannot be below",
        ),
        ("days undercut,level [cm]\n" + rows("{3},{1}"), "cannot be below"),
        ("days,level\n" + rows("{0},{1}"), "has no unit"),
        ("days,level [m3/s]\n" + rows("{0},{1}"), "is not a length"),
        ("days,level [cm]\n0,50\n364,600\n", "three or more"),
        ("days,level [cm]\n" + rows("{0},{1}") + "900,700\n", "csv:6: has '900' where 0 to 366 days"),
        ("days,level [cm]\n" + rows("{0},{1}") + "20,110\n", "csv:6: gives a second level for 20 days"),
        ("days,level [m]\n0,1\n20,1,5\n120,2\n364,6\n", "csv:3: has more cells than the header"),
        ("days,1961-1990 [cm],1991-2020 [cm]\n" + rows("{0},{1},{1}"), "keep one period"),
        ("year,days,level [cm]\n2018,0,50\n,20,100\n,364,600\n", "give every row its year"),
        ("Tage;2018;Obere Hüllwerte;Mittlere Werte\n" + rows("{0};{1};{1};{1}"), "could each be the levels"),
        ("days;2018 [cm];1991-2020 [cm]\n" + rows("{0};{1};{1}"), "keep one period"),
        ("days,level [cm]\n0,50\n50,200\n100,600\n", "covers only 100 days"),
        (
            "year,days,level [cm]\n2018,0,about 50\n" + rows("2018,{0},{1}"),
            "csv:2: the level 'about 50' is not a number",
        ),
        ("when,height\nspring,50\n", "A duration table needs a column of days"),
    ],
)
def test_a_doubtful_table_is_refused(table, text, cause):
    assert cause in problems(RHINE, **changes(table(text)))


NAMES = ["navigable_share", "tonnes_per_year", "worst_year_tonnes"]


@pytest.mark.parametrize("diameter", [1.2, 1.7, 2.2])
def test_a_table_of_every_duration_gives_what_its_daily_record_gives(table, tmp_path, diameter):
    days, levels = made_up.daily_levels(6)
    years = days.astype("datetime64[Y]")
    lines = [("year", *range(366)), *((year, *np.sort(levels[years == year])) for year in np.unique(years))]
    text = "\n".join(",".join(map(str, line)) for line in lines)
    from_table, from_days = (
        optiprop.evaluate(STUDIES / "kaub.yaml", {"waterway.gauge.file": file, "propeller.diameter": diameter})[NAMES]
        for file in (table(text), made_up.write_levels(tmp_path / "days.csv", 6))
    )
    assert list(from_table) == approx(list(from_days), rel=1e-9)


def test_kaub_has_the_figures_of_its_daily_record():
    """Counted in the 9,497 daily midpoints: 345 days below 77 cm, 105 of them in 2018; and two percentiles."""
    study = optiprop.load_study(STUDIES / "kaub.yaml")
    low = study.gauge.days[study.gauge.daily_levels < 0.77].astype("datetime64[Y]").astype(str)
    assert (len(low), (low == "2018").sum()) == approx((345, 105), rel=0.03)
    design = optiprop.evaluate(study)
    assert (design.depth_median_m, design.depth_p05_m) == approx((3.125, 1.98), rel=0.005)
