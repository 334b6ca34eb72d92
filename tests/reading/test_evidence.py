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
