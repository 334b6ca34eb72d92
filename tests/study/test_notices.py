"""Notices and input errors are data, and become warnings only at the public edge."""

import json
import pickle
import threading
import warnings

import pytest
from support import RHINE, ROOT, STUDIES

import optiprop

SHIP = """hull: {class: M8}
propeller: {diameter: 1.6 m}
operation: {speed: 12 km/h}
"""


def facts(notice):
    return notice.code, notice.key, notice.place


def test_a_warning_carries_its_notice_and_names_the_callers_line(tmp_path):
    (file := tmp_path / "ship.yaml").write_text(SHIP)
    with pytest.warns(optiprop.OptipropWarning) as caught:
        optiprop.evaluate(file)
    (warning,) = caught
    notice = warning.message.notice
    assert facts(notice) == ("assumed", "hull.class", f"{file}:1")
    assert (str(warning.message), warning.filename) == (f"{file}:1: {notice.text}", __file__)


def test_each_mistake_has_its_code_key_and_place(tmp_path):
    (tmp_path / "legs.csv").write_text("length [km],depth [m]\n10,4\n20,deep\n")
    text = "hull: {class: M8, colour: red}\npropeller: {count: 12}\noperation: {speed: 9 km/h, power: 90 kW}\n"
    (file := tmp_path / "ship.yaml").write_text(text + "waterway: {legs: legs.csv}\n")
    with pytest.raises(optiprop.InputError) as caught:
        optiprop.load_study(file)
    assert set(map(facts, caught.value.problems)) == {
        ("unknown_key", "hull.colour", f"{file}:1"),
        ("bad_value", "propeller.count", f"{file}:2"),
        ("missing_key", "propeller.diameter", f"{file}:2"),
        ("conflict", "operation.power", f"{file}:3"),
        ("bad_value", "waterway.legs[1].depth", f"{tmp_path / 'legs.csv'}:3"),
    }


def test_problems_still_serve_as_strings_and_survive_pickling():
    with pytest.raises(optiprop.InputError) as caught:
        optiprop.load_study(RHINE, {"propeller.count": 12})
    problems = caught.value.problems
    assert json.loads(json.dumps(problems)) == ["\n".join(problems)] == [str(caught.value)]
    assert facts(pickle.loads(pickle.dumps(caught.value)).problems[0]) == facts(problems[0])


def test_a_tables_notice_has_the_key_that_names_the_table(tmp_path):
    (file := tmp_path / "legs.csv").write_text("length [km],depth [m],colour\n10,4,red\n")
    with pytest.warns(optiprop.OptipropWarning) as caught:
        optiprop.load_study(RHINE, {"waterway": {"legs": str(file)}})
    assert [facts(own.message.notice) for own in caught] == [("left_out", "waterway.legs", f"{file}:1")]


def test_threads_keep_their_notices_apart():
    found, start = {}, threading.Barrier(2)

    def load(key, value):
        start.wait()
        found[key] = {n.key for _ in range(20) for n in optiprop.load_study(RHINE, {key: value}).notices}

    settings = {"hull.tunnel_loss": 0.1, "engine.azimuth_efficiency": 0.9}
    threads = [threading.Thread(target=load, args=setting) for setting in settings.items()]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert found == {key: {key} for key in settings}


def test_a_clean_study_gives_no_warning():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert optiprop.evaluate(RHINE).feasible


def test_only_the_edge_uses_pythons_warnings():
    files = (file for file in (ROOT / "optiprop").rglob("*.py") if "\nimport warnings\n" in file.read_text("utf-8"))
    assert {file.relative_to(ROOT / "optiprop").as_posix() for file in files} == {
        "notices.py",
        "cli/running.py",
        "web/worker.py",
    }


@pytest.mark.parametrize("file", sorted(set(STUDIES.glob("*.yaml")) - {STUDIES / "victory.yaml"}), ids=lambda f: f.stem)
def test_no_shipped_study_states_anything_in_vain_or_in_doubt(file):
    """Other tests ignore warnings, so this is where a spurious notice shows."""
    assert [notice for notice in optiprop.load_study(file).notices if notice.code != "assumed"] == []
