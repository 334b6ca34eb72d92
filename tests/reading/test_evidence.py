"""Tables are read on evidence, through one door. The files are made up, and their right values are read off them."""

import json
import logging
import re
import shlex

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from ruamel.yaml import YAML
from support import DATA, RHINE, STUDIES, cli, problems

import optiprop

SERVICES = DATA / "services"
SHIP = SERVICES / "gauge_ship.yaml"
WEEK = [1.42, 1.5, 1.63, 1.71, 1.68, 1.55, 1.49]


def levels(table, **keys):
    gauge = {"file": table.encode() if isinstance(table, str) else table, "depth_at_zero": 1.5, **keys}
    return list(optiprop.load_study(SHIP, {"waterway.gauge": gauge}).gauge.daily_levels)


def legs(table, **keys):
    study = optiprop.load_study(
        SHIP, {"waterway.legs": {"file": table.encode() if isinstance(table, str) else table, **keys}}
    )
    return [(leg.length / 1e3, leg.depth) for leg in study.inputs.waterway.legs], " ".join(study.notices)


def advice_in(message):
    """The first keys that a message tells a study to add beside `file`."""
    return YAML(typ="safe").load(re.search(r"`([^`]*)` beside `file", str(message))[1])


@pytest.mark.parametrize(
    ("name", "meant"),
    [
        ("gauge_date_in_three_columns", WEEK),
        ("gauge_nested_json", WEEK),
        ("gauge_unnamed_date_column", WEEK),
        ("pegelonline_100000", [2.005]),
        ("usgs_codes", [3.048]),
        ("usgs_two_sites", [4 * 0.3048, 4.1 * 0.3048]),
        ("usgs_water_data_api", [3.048, 3.3528]),
        ("waterinfo_quality_flag", [9.0, 9.1]),
    ],
)
def test_a_services_file_gives_its_levels(name, meant):
    assert optiprop.load_study(SERVICES / f"{name}.yaml").gauge.daily_levels == approx(meant)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("discharge_by_code", "is a discharge"),
        ("discharge_named_beyond_columns", "is a discharge"),
        ("ehyd_monthly_maxima", "holds the extremes"),
        ("ehyd_rain", "is not a water level"),
        ("zrxp_two_exchange_numbers", "holds more than one station"),
    ],
)
def test_what_the_file_says_against_its_readings_is_heeded(name, words):
    assert words in problems(SERVICES / f"{name}.yaml")


def test_a_zero_that_moved_is_named_and_one_that_did_not_is_not():
    moved = optiprop.load_study(SERVICES / "ehyd_zero_moved.yaml")
    assert "the gauge zero moved on 2020-01-01" in " ".join(moved.notices)
    fixed = optiprop.load_study(moved, {"waterway.gauge.file": str(SERVICES / "ehyd_one_zero.csv")})
    assert "gauge zero" not in " ".join(fixed.notices)


def test_a_level_above_its_zero_says_nothing_of_the_days():
    assert np.median(optiprop.load_study(SERVICES / "f11_level_above_zero.yaml").gauge.daily_levels) == approx(
        2, abs=0.01
    )


def test_what_is_not_understood_is_quoted(caplog):
    with caplog.at_level(logging.INFO, "optiprop"):
        levels("Reka Sava, dnevni podatki\ndate;value [cm];vrsta\n2020-01-01;100;xyz\n2020-01-02;110;xyz\n")
    assert "'Reka Sava, dnevni podatki', 'vrsta: xyz'" in caplog.text


def test_two_gauges_are_kept_apart_by_a_key_that_we_do_not_know():
    rows = [
        (f"2020-01-0{day} {hour}:00", key, cm + day)
        for day in (1, 2, 3)
        for hour, key, cm in (("06", "a", 100), ("07", "b", 400))
    ]
    table = "time,postaja,level [cm]\n" + "".join(",".join(map(str, row)) + "\n" for row in rows)
    with pytest.raises(optiprop.InputError, match="more than one station or series, by its column 'postaja'"):
        levels(table)
    assert levels(table, columns={"station": 2}, station="b") == approx([4.01, 4.02, 4.03])
    assert levels(table.replace(",40", ",10")) == approx([1.01, 1.02, 1.03])  # a flag that tells nothing apart


def test_a_header_that_changes_starts_a_new_table():
    first = "date;level [cm];flow\n2020-01-01;100;900\n"
    assert levels(first + "date;flow;level [cm]\n2020-01-02;950;110\n") == approx([1, 1.1])
    assert levels(first + "date;flow\n2020-01-02;950\n") == approx([1])
    with pytest.raises(optiprop.InputError, match="keep one unit"):
        levels(first + "date;level [m];flow\n2020-01-02;1.1;950\n")
    assert legs("length [km];depth [m]\n10;4\ndepth [m];length [km]\n5;20\n")[0] == [(10, 4), (20, 5)]


@pytest.mark.parametrize(
    ("table", "meant"),
    [
        ((SERVICES / "gauge_level_beside_discharge.csv").read_text(), WEEK),
        ("date;parameter;value [cm]\n2020-01-01;vodostaj;100\n", [1]),
        ("Rain and more\ndate;value [cm]\n2020-01-01;100\n", [1]),
        ("date;value\n2020-01-01;100\n", [1]),
    ],
)
def test_a_gauges_advice_works(table, meant):
    with pytest.raises(optiprop.InputError) as caught:
        levels(table)
    assert levels(table, **advice_in(str(caught.value).replace("` or `unit: m", ""))) == approx(meant)


def test_lengths_that_only_rise_are_questioned_and_the_advice_works():
    table = (SERVICES / "running_distance_summed.csv").read_text()
    found, notices = legs(table)
    assert sum(length for length, _ in found) == approx(607)
    assert sum(length for length, _ in legs(table, **advice_in(notices))[0]) == approx(120 - 7.5)
    assert legs(table, columns={"running_distance": "Distance"})[0][:2] == [(7.5, 5), (11.5, 4.8)]
    assert "only rise" not in legs(table, columns={"length": "Distance"})[1]
    with pytest.raises(optiprop.InputError, match="only fall, and add up to 86,"):
        legs("distance [km],depth [m]\n" + "".join(f"{km},4\n" for km in range(975, 882, -1)))


@pytest.mark.parametrize(
    ("depths", "meant"),
    [
        (("", 4, 5), [(10, 4), (30, 5)]),
        ((4, 5, ""), [(10, 4), (30, 5)]),
        ((4, 5, 6), [(5, 4), (20, 5), (15, 6)]),
    ],
)
def test_a_route_by_river_kilometres(depths, meant):
    rows = "".join(f"{km};{depth}\n" for km, depth in zip(("860,0", "850,0", "820,0"), depths, strict=True))
    assert legs("Rhein-km;depth [m]\n" + rows)[0] == meant


def test_river_kilometres_that_start_anew_are_refused():
    with pytest.raises(optiprop.InputError, match="turns back"):
        legs("km;depth [m]\n860;4\n850;4\n855;5\n")


def test_the_advice_of_calibrate_works_in_python_and_on_the_command_line(tmp_path):
    study, frame = STUDIES / "refit.yaml", pd.read_csv(STUDIES / "refit_trials.csv", comment="#")
    expected = optiprop.calibrate(study, STUDIES / "refit_trials.csv").factors.value
    frame = frame.rename(columns={"speed [km/h]": "Fahrt"})
    with pytest.raises(optiprop.InputError, match=r"`columns=\{'speed': '...'\}`"):
        optiprop.calibrate(study, frame)
    with pytest.raises(optiprop.InputError, match=r"`unit=\{'speed': 'km/h'\}`"):
        optiprop.calibrate(study, frame, columns={"speed": 1})
    assert list(optiprop.calibrate(study, frame, columns={"speed": 1}, unit={"speed": "km/h"}).factors.value) == approx(
        list(expected)
    )
    with pd.ExcelWriter(file := tmp_path / "trials.xlsx") as book:
        for name in ("a", "b"):
            frame.to_excel(book, sheet_name=name, index=False)
    options = ["--json", "--out", tmp_path / "fitted.yaml"]
    for value in ("Fahrt", "b", ""):
        advice = re.findall(r"`(--[^`]*)`", cli("calibrate", study, file, *options).stderr)[0]
        options += shlex.split(advice.replace("...", value))
    fit = json.loads(cli("calibrate", study, file, *options).stdout)
    assert [own["value"] for own in fit["factors"].values()] == approx(list(expected))


def test_an_override_reaches_the_door_of_a_table_that_is_named_by_its_file(tmp_path):
    (tmp_path / "legs.csv").write_text("Strecke;Tiefe\n10;4\n")
    (study := tmp_path / "s.yaml").write_text(f"include: {SHIP}\nwaterway: {{legs: legs.csv}}\n")
    door = {"waterway.legs.columns": {"length": "Strecke", "depth": 2}, "waterway.legs.unit.length": "km"}
    assert optiprop.evaluate(study, door).distance_km == 10


def test_a_study_with_a_table_in_memory_is_stored_whole(tmp_path):
    frame = pd.DataFrame({"level [m]": WEEK}, index=pd.date_range("2021-03-13", periods=7, tz="Europe/Berlin"))
    design = optiprop.evaluate(SHIP, {"waterway.gauge": {"file": frame, "depth_at_zero": 1.5}}, out=tmp_path)
    assert (design.depth_median_m, design.gauge["first_day"]) == (approx(3.05), "2021-03-13")
    assert optiprop.evaluate(json.loads((tmp_path / "summary.json").read_text())["study"]).depth_median_m == approx(
        3.05
    )


@pytest.mark.parametrize(("pull", "newtons"), [("10000 lb", 44482.2), ("4.5 t", 44129.9)])
def test_a_pull_in_pounds_or_tonnes(pull, newtons):
    design = optiprop.evaluate(RHINE, {"engine.power": "500 kW", "limits.bollard_pull_n": {"min": pull}})
    assert design.limits.set_index("name")["min"]["bollard_pull_n"] == approx(newtons, abs=0.1)


def test_gallons_are_named_and_then_read():
    def curve(**keys):
        table = b"Engine Speed rpm,Engine Power bkW,fuel [gal/h]\n900,300,20\n1800,500,33\n"
        return optiprop.load_study(RHINE, {"engine.curve": {"file": table, **keys}}).inputs.engine.curve

    with pytest.raises(optiprop.InputError, match="write USgal/h or impgal/h"):
        curve()
    assert curve(unit={"fuel": "USgal/h"})[1].fuel == approx(33 * 3.785411784 * 0.852 / 3600)


@settings(max_examples=60, deadline=None, derandomize=True)
@given(
    centimetres=st.lists(st.integers(20, 700), min_size=4, max_size=9),
    dates=st.sampled_from(["named", "blank", "foreign", "three"]),
    form=st.sampled_from(["csv", "frame", "json", "two headers"]),
    by_position=st.booleans(),
    random=st.randoms(use_true_random=False),
)
def test_any_mix_of_these_habits_gives_the_levels(centimetres, dates, form, by_position, random):
    days = pd.date_range("2021-03-13", periods=len(centimetres))
    parts = {"year": days.year, "month": days.month, "day": days.day}
    heading = {"named": "date", "blank": "", "foreign": "Dátum merania"}.get(dates)
    columns = parts if dates == "three" else {heading: days.strftime("%Y-%m-%d")}
    level = "hladina" if by_position else "level"
    columns |= {level: centimetres, "discharge [m3/s]": [7.5 * own for own in centimetres], "flag": "ok"}
    frame = pd.DataFrame(columns)[random.sample(list(columns), len(columns))]
    table = {
        "csv": frame.to_csv(index=False),
        "frame": frame,
        "json": json.dumps({"answer": {"river": "Váh", "rows": frame.to_dict("records")}}),
        "two headers": frame[:2].to_csv(index=False) + frame[2:].to_csv(index=False),
    }[form]
    keys = {"columns": {"level": list(frame).index(level) + 1}} if by_position else {}
    assert levels(table, unit="cm", **keys) == approx([own / 100 for own in centimetres])


def _days(start, cells):
    return "".join(f"2020-01-{start + k:02};{cell}\n" for k, cell in enumerate(cells))


def _gauge_notices(table, **keys):
    gauge = {"file": table.encode(), "depth_at_zero": 1.5, **keys}
    return " ".join(optiprop.load_study(SHIP, {"waterway.gauge": gauge}).notices)


def test_a_fuller_header_further_down_does_not_hide_the_rows_above_it():
    with pytest.raises(optiprop.InputError, match=":4: starts a table with the further column width"):
        legs("length [km];depth [m]\n10;4\n30;5\nlength [km];depth [m];width [m]\n20;6;55\n")


def test_a_table_under_another_title_may_be_an_alternative():
    header = "length [km];depth [m]\n"
    assert "under 'Route B'" in legs(f"Route A\n{header}10;4\n\nRoute B\n{header}20;6\n")[1]


@pytest.mark.parametrize(
    ("table", "keys", "meant"),
    [
        ("from [km];to;depth [m]\n688;654;4\n654;591;5\n", {}, [(34, 4), (63, 5)]),
        ("from [km];to [km];depth [m]\n12+500;20+250;4\n", {}, [(7.75, 4)]),
        ("100;\n110;5\n130;6\n", {"columns": {"river_km": 1, "depth": 2}}, [(10, 5), (20, 6)]),
        ("length [km];2018;2019\n10;4;3\n30;5;3.5\n", {"columns": {"depth": 2019}}, [(10, 3), (30, 3.5)]),
        (pd.DataFrame([[10000, 4], [3000, 5]]), {"columns": {"length": 1, "depth": 2}}, [(10, 4), (3, 5)]),
        ('{"units": {"length": "km", "depth": "dm"}, "legs": [{"length": 10, "depth": 40}]}', {}, [(10, 4)]),
        ('[{"length": {"value": 10, "unit": "km"}, "depth": {"value": 40, "unit": "dm"}}]', {}, [(10, 4)]),
    ],
)
def test_no_row_and_no_unit_of_a_route_is_lost(table, keys, meant):
    assert legs(table, **keys)[0] == meant


def test_a_first_row_with_a_slip_is_no_header():
    with pytest.raises(optiprop.InputError, match="deep"):
        legs("A;10000;deep\nB;30000;5\n", columns={"length": 2, "depth": 3})


def test_ends_of_legs_are_checked_against_each_other():
    assert "starts at km 645" in legs("from [km];to [km];depth [m]\n688;654;4\n645;591;5\n")[1]
    assert "is 43 km long" in legs("from [km];to [km];length [km];depth [m]\n688;654;43;4\n")[1]
    assert "starts at" not in legs("from [km];to [km];depth [m]\n780;865;4\n688;780;5\n")[1]
    with pytest.raises(optiprop.InputError, match="the river changes"):
        legs("river;river_km;depth [m]\nRhein;688;4\nRhein;592;4\nMosel;51;3\n")


def test_a_wait_at_the_end_of_a_route_counts():
    table = b"river_km;depth [m];wait [min]\n0;4;0\n20;4;45\n50;;30\n"
    route = optiprop.load_study(SHIP, {"waterway.legs": table}).inputs.waterway.legs
    assert [leg.wait for leg in route] == [0, 75 * 60]


def test_a_unit_in_a_title_is_questioned_and_the_advice_works():
    table = "All depths in feet\nlength [km];depth\n10;15\n"
    assert legs(table, **advice_in(legs(table)[1]))[0] == [(10, 4.572)]
    assert "says 'in" not in legs("Lengths in km\nlength [km];depth\n10;4\n")[1]


@pytest.mark.parametrize("header", ["", "date;W [cm]\n"])
def test_titles_keep_two_stations_apart(header):
    table = f"# Station: Kaub\ndate;W [cm]\n{_days(1, [100, 110])}# Station: Maxau\n{header}{_days(3, [400, 410])}"
    with pytest.raises(optiprop.InputError, match="more than one station"):
        levels(table)
    assert levels(table, station="Maxau") == approx([4, 4.1])


@pytest.mark.parametrize(
    "table",
    [
        f"# Wasserstand\ndate;value\n{_days(1, [100, 110])}# Abfluss\n{_days(3, [900, 910])}",
        f"# Einheit: cm\ndate;value\n{_days(1, [100, 110])}# Einheit: mm\n{_days(3, [900, 910])}",
        '{"discharge": [{"date": "2020-01-01", "value": 900}]}',
        '[{"date": "2020-01-01", "discharge": {"value": 900}}]',
    ],
)
def test_what_stands_among_the_readings_or_names_their_list_is_heeded(table):
    with pytest.raises(optiprop.InputError, match=r"is a discharge|in cm and in mm"):
        levels(table, unit="cm")


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("date;W [cm];PNP\n" + _days(1, ["100;67.66", "101;66.66"]), "if the gauge zero moved"),
        ("date;W [cm]\n" + _days(1, [100, 101]) + "# gauge zero lowered\n", "if the gauge zero moved"),
        ("# Gage datum lowered on Jan. 2, 2020\ndate;W [cm]\n" + _days(1, [100, 101]), "moved on 2020-01-02"),
        ("date;W [cm];x\n" + _days(1, ["100;a", "102;a", "300;b", "303;b"]), "jumps by 1.98 m"),
        ("Průtok Děčín\ndate;value [cm]\n" + _days(1, [100, 101]), "does not say that it holds water levels"),
    ],
)
def test_a_doubt_about_a_record_is_a_warning(table, words):
    assert words in _gauge_notices(table)
    assert words not in _gauge_notices("# Pegel Rain\ndate;W [cm];x\n" + _days(1, ["100;a", "102;a", "103;b"]))


def test_a_duration_table_without_a_header_keeps_its_first_row():
    table = "0;40\n20;80\n183;200\n364;700\n"
    assert min(levels(table, columns={"days": 1, "level": 2}, unit="cm")) == approx(0.4)


def test_the_symbol_of_thrust_is_no_tonne():
    curve = {"file": b"speed [km/h];R_T\n8;15\n12;35\n16;70\n", "columns": {"resistance": 2}}
    with pytest.raises(optiprop.InputError, match="needs a unit"):
        optiprop.load_study(SHIP, {"measured.resistance": {"draught": 2.5, "curve": curve}})
