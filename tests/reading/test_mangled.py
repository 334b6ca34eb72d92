"""A mangled study or table gives a result or a clear error, never a traceback."""

import copy
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import DATA, LECTURE, ROUTE, STUDIES

import optiprop
from optiprop.evaluation.description import describe
from optiprop.files import json_text
from optiprop.report.tables.design_tables import design_tables

PIECES = [
    b"",
    b"\n",
    b",",
    b";",
    b"\t",
    b'"',
    b":",
    b": ",
    b"- ",
    b"{",
    b"]",
    b"&a ",
    b"*a",
    b"!",
    b"#",
    b"0",
    b"-",
    b".",
    b"e99",
    b"nan",
    b"\xff",
    b"\0",
    b"\xc4\x87",
    b"%",
    b"?",
    b"\\",
]
edits = st.lists(
    st.tuples(st.floats(0, 1), st.sampled_from([0, 1, 3, 20]), st.sampled_from(PIECES) | st.binary(max_size=2)),
    min_size=1,
    max_size=3,
)
ODD = [
    None,
    "",
    "auto",
    "off",
    0,
    -1,
    1,
    0.5,
    3,
    1e-9,
    1e30,
    10**400,
    float("nan"),
    True,
    "x",
    "2 m",
    "0.02 m",
    "30 m/s",
    "1 kW",
    "1 s",
    [],
    [1],
    [[]],
    [{}],
    {},
    {"min": 1},
    {"file": 1},
    {"values": [None]},
]
TABLES = {
    "legs": "name,length [km],depth [m],current [km/h],width,wait [min]\nA,170,5.5,4,,0\nB,40,3.4,0,60,90\n",
    "gauge": "date;level [cm]\n13.01.2020;150\n14.01.2020;-999\n15/01/2020 06:00;210,5\n",
    "curve": "J,KT,10KQ\n0,0.45,0.67\n0.3,0.35,0.54\n0.6,0.22,0.37\n0.9,0.08,0.18\n",
}


def mangled(content, changes):
    for place, length, piece in changes:
        at = int(place * len(content))
        content = content[:at] + piece + content[at + length :]
    return content


def result_or_clear_error(source, overrides=None):
    try:
        design = describe(optiprop.load_study(source, overrides).case_as_written())
    except optiprop.InputError as error:
        assert all(": " in problem or problem.startswith("and ") for problem in error.problems)
        return
    assert design_tables(design)
    assert design["feasible"] == (not json.loads(json_text(design))["violations"])
    assert not design["feasible"] or design["brake_power_kw"] > 0


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("mangled")


@settings(max_examples=300)
@given(st.sampled_from([ROUTE, DATA / "twin_screw.yaml"]), edits)
def test_mangled_bytes_of_a_study(folder, source, changes):
    (folder / "study.yaml").write_bytes(mangled(source.read_bytes(), changes))
    result_or_clear_error(folder / "study.yaml")


def places(value, path=()):
    items = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    return [found for key, item in items for found in ((*path, key), *places(item, (*path, key)))]


FILLED = [optiprop.load_study(file, {"uncertainty": {}}).to_dict() for file in (ROUTE, STUDIES / "passenger.yaml")]


@settings(max_examples=400)
@given(st.data())
def test_odd_values_anywhere_in_a_study(data):
    study = holder = copy.deepcopy(data.draw(st.sampled_from(FILLED)))
    *path, last = data.draw(st.sampled_from(places(study)))
    for key in path:
        holder = holder[key]
    holder[last] = data.draw(st.sampled_from(ODD))
    result_or_clear_error(study)


@settings(max_examples=400)
@given(st.sampled_from(list(TABLES)), edits)
def test_mangled_tables(folder, kind, changes):
    file = folder / "table.csv"
    file.write_bytes(mangled(TABLES[kind].encode(), changes))
    path = {"legs": "waterway.legs", "gauge": "waterway.gauge", "curve": "propeller.open_water"}[kind]
    result_or_clear_error(
        ROUTE, {path: {"file": str(file)} | ({"depth_at_zero": 1.5} if kind == "gauge" else {}), "variables": {}}
    )


@settings(max_examples=200)
@given(st.sampled_from([LECTURE, STUDIES / "victory.yaml"]), edits)
def test_mangled_model_tests(folder, source, changes):
    content = b"\n".join(line.partition(b"#")[0] for line in source.read_bytes().splitlines()).strip()
    (folder / "test.yaml").write_bytes(mangled(content, changes))
    try:
        assert len((optiprop.analyse_test if source == LECTURE else optiprop.scale_test)(folder / "test.yaml")) > 0
    except optiprop.InputError as error:
        assert "test.yaml" in str(error)
