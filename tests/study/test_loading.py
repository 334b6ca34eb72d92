"""Studies as people write them, and what they are told of their mistakes."""

import json
import pickle

import jsonschema
import pytest
from ruamel.yaml import YAML
from support import DATA, RHINE, ROOT, ROUTE, STUDIES, paths, problems, rhine

import optiprop
from optiprop.study.json_schema import study_schema

TEXT = (DATA / "twin_screw.yaml").read_text()
CLEAN = optiprop.load_study(DATA / "twin_screw.yaml").to_dict()
EVERY_STUDY = [
    ROUTE,
    DATA / "twin_screw.yaml",
    *(file for file in sorted(STUDIES.glob("*.yaml")) if file.stem != "victory"),
]


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8"):
        (tmp_path / "ship.yaml").write_bytes(text.encode(encoding))
        return tmp_path / "ship.yaml"

    return save


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *((e, "Noteć, Köln") for e in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1250")),
        ("cp1252", "Köln, Liège"),
        ("cp1250", "Wisła, Łódź, Děčín"),
        ("cp1252", "Århus à Besançon"),
    ],
)
def test_encodings(saved, encoding, name):
    text = TEXT.replace("Large Rhine vessel, twin screw", name).replace("\n", "\r\n")
    assert optiprop.load_study(saved(text, encoding)).to_dict() == CLEAN | {"name": name}


def test_a_guessed_code_page_is_said(saved):
    with pytest.warns(optiprop.OptipropWarning, match="ship.yaml:2.*Windows-1250"):
        optiprop.load_study(saved(TEXT.replace("Large", "Noteć"), "cp1250"))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("draught", "draft"), ("minimise", "Minimize"), ("block_coefficient", "Block Coefficient"), ("hull:", "HULL :"),
        ("1.6 m", "160 cm"), ("0.87", "0,87"), ("{min: 1.2 m", "{min: 1,2 m"), ("series: B", "series:\tb\t"),
        (": 110 m", ":\u00a0110\u00a0m"), ("format: 1", "%YAML 1.1\n---\nformat: 1"),
        ("[delivered_power_kw]", "delivered_power_kw"),
        ("search:", "engine:\nsearch:"), ("  clearance: 0.3 m", "  <<: {clearance: 30 cm}"),
    ],
)  # fmt: skip
def test_other_ways_of_writing_the_same(saved, old, new):
    assert old in TEXT
    assert optiprop.load_study(saved(TEXT.replace(old, new))).to_dict() == CLEAN


def test_all_mistakes_are_listed_with_file_line_key_and_cause(saved):
    text = (
        TEXT.replace("beam: 11.4 m", "baem: 11.4 m")
        .replace("14 km/h", "14")
        .replace("0.87", "1.87")
        .replace("series: B", "series: Ka 4-71")
    )
    text = (
        text.replace("propeller.pitch_ratio", "propeller.pich_ratio")
        .replace("payload_t", "payload")
        .replace("clearance:", "clearence:")
        .replace("seed: 1", "seed: 1\n  seed: 2")
    )
    found = problems(saved(text))
    for expected in (
        "ship.yaml:6: hull.baem is not a known key; did you mean beam?",
        "ship.yaml:8: hull.block_coefficient is '1.87', which must be at least 0.3 and at most 0.99",
        "ship.yaml:12: propeller.series is 'Ka 4-71', which is not a choice here; did you mean Ka 4-70?",
        "ship.yaml:21: operation.speed is '14', which needs a unit: km/h",
        "ship.yaml:27: limits.clearence is not a constraint or a result; did you mean clearance?",
        "ship.yaml:32: variables.propeller.pich_ratio is not an input that can vary; "
        "did you mean propeller.pitch_ratio?",
        "ship.yaml:38: objectives.maximise[1] is 'payload', which is not a result; did you mean payload_t?",
        "ship.yaml:42: search.seed is given twice",
    ):
        assert expected in found


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        (paths(format=2), "reads format 1"),
        (paths(operation={"speed": "9 km/h", "power": "9 kW"}), "cannot be combined with speed"),
        (paths(operation={}), "needs one of speed, power, engine_rpm and arrival_time"),
        (paths(operation__arrival_time="9 h"), "needs a route"),
        (paths(hull__displacement="3000 t"), "exactly one of"),
        (paths(hull__midship_coefficient=0.8), "above the block coefficient"),
        (paths(hull__lcb=6, models__prismatic_limit="off"), "entrance_angle"),
        (paths(hull__lightship=None), "asks for payload_t, which needs `hull.lightship`"),
        (paths(waterway__width=10), "not more than the beam"),
        (paths(waterway__depth=None, models__interaction="michalski-published"), "no value in deep water"),
        (paths(propeller__count=1.5), "whole number"),
        (paths(engine__gear_ratio=5), "needs `engine.rpm`"),
        (paths(objectives__minimise=["fuel_kg"]), "needs a route"),
        (paths(limits__rpm=300), "which way it is bounded"),
        ({"variables.propeller.diameter.min": 3}, "min must be a number below max"),
        ({"variables.propeller.diameter.steps": 1}, "2 or more"),
        ({"variables.propeller.diameter": "{values: [1,5 m, 1,6 m]}"}, "ambiguous at 1,5 m"),
        ({"variables.propeller.series": {"min": 1, "max": 2}}, "is a choice"),
        ({"variables.operation.power": ["9 kW"]}, "with the variables in place"),
        ({"variables.waterway.legs[0].depth": [3]}, "the study has no waterway.legs[0]"),
        ({"hull.length.x": 1}, "hull.length has no part x"),
    ],
)
def test_impossible_studies(changes, cause):
    assert cause in problems(RHINE, **changes)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "is empty"),
        ("- 1", "must hold sections"),
        ("hull:\n\tlength: 1", "ship.yaml:2: is not valid YAML.*not tabs"),
        ("hull: {length: 1\nname: a", "starts on line 1"),
        ("name: a\n---\nname: b", "ship.yaml:3: a second document"),
        ("name: !!python/object/apply:print [1]", "tag"),
        ("a: &a [*a]", "refers to nothing"),
        ("a: " + "[" * 3000, "nested deeper than the limit of 20"),
        (
            "a0: &a0 [1, 1]\n" + "".join(f"a{k + 1}: &a{k + 1} [{f'*a{k}, ' * 9}]\n" for k in range(12)),
            "limit of 200,000 values",
        ),
        ("#" * 2_000_001, "above the limit of 2 MB"),
        ("a\0b: 1\nname: this is text", "not a text file"),
    ],
    ids=lambda value: value[:15],
)
def test_files_that_are_no_study(saved, text, cause):
    with pytest.raises(optiprop.InputError, match=cause):
        optiprop.load_study(saved(text))


def test_an_override_pins_a_variable_and_displaces_the_speed():
    study = optiprop.load_study(RHINE, {"propeller.diameter": "1.7 m", "operation.power": "400 kW"})
    assert list(study.to_dict()["variables"]) == ["propeller.pitch_ratio", "operation.draught"]


def test_a_ka_name_sets_blades_and_area_aside_and_says_so():
    with pytest.warns(optiprop.OptipropWarning, match="propeller.(blades|area_ratio) is ignored"):
        assert rhine(propeller__series="ka5-75").area_ratio == 0.75


def test_a_variable_that_the_series_fixes_is_set_aside():
    with pytest.warns(optiprop.OptipropWarning, match="area_ratio is ignored, because the Ka 4-70"):
        study = optiprop.load_study(RHINE, {"variables.propeller.area_ratio": [0.5], "propeller.series": "Ka 4-70"})
    assert "propeller.area_ratio" not in study.to_dict()["variables"]


def test_an_include_supplies_what_is_left_out_and_its_mistakes_have_its_name(saved, tmp_path):
    (tmp_path / "more.yaml").write_text("hull: {beam: 9 m, lcb: 1}\n")
    hull = optiprop.load_study(saved(TEXT + "include: more.yaml")).to_dict()["hull"]
    assert (hull["beam"], hull["lcb"]) == ("11.4 m", 1)
    (tmp_path / "more.yaml").write_text("\nhull: {lcb: x}\n")
    assert "more.yaml:2: hull.lcb" in problems(tmp_path / "ship.yaml")


@pytest.mark.parametrize("file", EVERY_STUDY, ids=lambda file: file.stem)
def test_a_study_with_its_defaults_filled_in_is_the_same_study_and_fits_the_schema(file):
    study = optiprop.load_study(file)
    filled = json.loads(json.dumps(study.to_dict()))
    assert optiprop.load_study(filled).to_dict() == filled
    assert (
        optiprop.evaluate(filled).brake_power_kw == optiprop.evaluate(pickle.loads(pickle.dumps(study))).brake_power_kw
    )
    for content in (filled, YAML(typ="safe").load(file.read_text())):
        jsonschema.validate(content, study_schema())


@pytest.mark.parametrize(
    "wrong",
    [
        {"hul": {}},
        {"hull": {"baem": 1}},
        {"operation": {"speed": 14}},
        {"objectives": {"minimise": ["x"]}},
        {"variables": {"hull.x": [1]}},
    ],
)
def test_the_published_schema_refuses_mistakes(wrong):
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(wrong, json.loads((ROOT / "docs" / "study.schema.json").read_text()))
