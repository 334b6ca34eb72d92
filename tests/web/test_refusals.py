"""What the server refuses, on every route."""

import json
from pathlib import Path

import pytest
from support import STUDIES

from optiprop.web import app, jobs
from optiprop.web.app import LivePage

ROUTES = list(LivePage(Path(), "", 0).routes)
OF_A_DRAFT = {
    "design": {},
    "details": {},
    "map": {"x": "propeller.diameter"},
    "pick": {"values": {}},
}
SECRET = "length [km],depth [m]\nconfidential,5\n"


def texts(answer):
    return " ".join(problem["text"] for problem in answer["problems"])


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize(
    ("headers", "cause"),
    [
        ({"X-Optiprop-Token": ""}, "token"),
        ({"X-Optiprop-Token": "secreT"}, "token"),
        ({"X-Optiprop-Token": b"\xe9"}, "token"),
        ({"Host": "other.example:8642"}, "Host"),
        ({"Host": "127.0.0.1:8643"}, "Host"),
        ({"Host": "127.0.0.1.other.example:8642"}, "Host"),
        ({"Origin": "http://other.example"}, "Origin"),
        ({"Origin": "http://127.0.0.1:8643"}, "Origin"),
        ({"Origin": "null"}, "Origin"),
    ],
)
def test_a_stranger_is_refused(client, route, headers, cause):
    response = client.post(route, json={}, headers=headers)
    assert response.status_code == 403
    assert cause in texts(response.json())
    assert not any(name.startswith("access-control") for name in response.headers)


@pytest.mark.parametrize("route", ROUTES)
def test_only_a_post_of_the_right_type_and_size_is_taken(client, route, monkeypatch):
    assert client.get(route).status_code == 405
    for kind in ("text/plain", "application/x-www-form-urlencoded", "multipart/form-data; boundary=x"):
        assert client.post(route, content="{}", headers={"Content-Type": kind}).status_code == 415
    monkeypatch.setattr(app, "MOST_JSON", 100)
    monkeypatch.setattr(app, "MOST_UPLOAD", 100)
    kind = {"Content-Type": "application/octet-stream" if route.endswith("upload") else "application/json"}
    for content in (b" " * 101, iter([b" " * 60] * 2)):
        assert client.post(route, content=content, headers=kind).status_code == 413


@pytest.mark.parametrize("route", [route for route in ROUTES if not route.endswith("upload")])
@pytest.mark.parametrize("body", ["{", "[]", '{"out": "/tmp"}', '{"draft": 5}', "[" * 5000])
def test_a_malformed_body_is_refused(client, route, body):
    assert client.post(route, content=body, headers={"Content-Type": "application/json"}).status_code == 400


def test_the_static_page_needs_no_token_and_is_a_fixed_list(client):
    del client.headers["X-Optiprop-Token"]
    page = client.get("/")
    assert "default-src 'none'; script-src 'self';" in page.headers["content-security-policy"]
    assert "secret" not in page.text
    assert client.get("/main.js").headers["content-type"].startswith("text/javascript")
    assert client.get("/", headers={"Host": "localhost:8642"}).status_code == 200
    assert client.get("/", headers={"Host": "other.example:8642"}).status_code == 403
    for path in ("/%2e%2e/app.py", "/static/main.js", "/rhine.yaml", "/api/start"):
        assert client.get(path).status_code == 403


@pytest.fixture
def outside(folder):
    (folder.parent / "legs.csv").write_text(SECRET)
    (folder.parent / "other.yaml").write_text("name: confidential\n")
    (folder / "link.csv").symlink_to(folder.parent / "legs.csv")
    (folder / "link.yaml").symlink_to(folder.parent / "other.yaml")
    (folder / "up").symlink_to(folder.parent)
    return folder.parent


@pytest.mark.parametrize(
    "name", ["../legs.csv", "..\\legs.csv", "link.csv", "up/legs.csv", "../absent.csv", "ABSOLUTE"]
)
@pytest.mark.parametrize("key", ["waterway.legs", "waterway.gauge.file", "hull.mesh", "hull.tonnage", "engine.curve"])
def test_a_study_reads_no_table_outside_the_folder(ask, draft, outside, key, name):
    name = name.replace("ABSOLUTE", str(outside / "legs.csv"))
    changed = draft("kaub", [key, name])
    for route, more in OF_A_DRAFT.items():
        answer = ask(route, draft=changed, **more)
        assert "outside the served folder" in texts(answer)
        assert "confidential" not in json.dumps(answer)


@pytest.mark.parametrize("name", ["../other.yaml", "link.yaml"])
def test_no_study_outside_the_folder_is_opened_included_or_replaced(ask, draft, outside, name):
    including = draft("rhine")
    including["text"] += f"include: {name}\n"
    answers = [ask("open", kind="study", name=name), ask("design", draft=including)]
    answers.append(ask("save", draft=draft("rhine"), name=name, checksum=None))
    assert all("folder" in texts(answer) and "confidential" not in json.dumps(answer) for answer in answers)
    assert (outside / "other.yaml").read_text() == "name: confidential\n"
    assert "no example" in texts(ask("open", kind="example", name=str(outside / "other.yaml")))


def test_a_job_reads_nothing_outside_the_folder(ask, draft, outside, finish):
    variants = ["variants", {"Far": {"waterway.legs": "../legs.csv"}}]
    for start in (
        {"kind": "compare", "draft": draft("waal", variants)},
        {"kind": "calibrate", "draft": draft("rhine"), "options": {"file": "link.csv"}},
    ):
        assert "outside the served folder" in texts(finish(ask("job/start", **start)["job"]))


def upload(client, name, content=b"1"):
    headers = {"Content-Type": "application/octet-stream", "X-File-Name": name}
    return client.post("/api/upload", content=content, headers=headers).json()


@pytest.mark.parametrize(
    "name", ["../a.csv", "%2Ftmp%2Fa.csv", "a%5Cb.csv", ".a.csv", "a.py", "nul.csv", "a%00.csv", ""]
)
def test_an_upload_needs_a_plain_name_of_a_table(client, folder, name):
    assert "must" in texts(upload(client, name))
    assert list(folder.iterdir()) == []


def test_uploads_replace_no_file_and_have_a_limit(client, monkeypatch):
    assert [upload(client, "a.csv", own)["name"] for own in (b"1", b"2", b"1")] == ["a.csv", "a-2.csv", "a.csv"]
    monkeypatch.setattr("optiprop.web.folder._MOST_OF_ALL_UPLOADS", 10)
    assert "limit" in texts(upload(client, "b.csv", b"123456789"))


def test_a_file_that_changed_meanwhile_is_not_overwritten(ask, folder):
    file = folder / "ship.yaml"
    file.write_text((STUDIES / "rhine.yaml").read_text())
    opened = ask("open", kind="study", name="ship.yaml")
    changed = {"name": "ship.yaml", "text": opened["text"], "changes": [["hull.length", "100 m"]]}
    file.write_text(theirs := file.read_text() + "# A colleague's line.\n")
    assert "has changed" in texts(ask("save", draft=changed, name="ship.yaml", checksum=opened["checksum"]))
    assert "exists already" in texts(ask("save", draft=changed, name="ship.yaml", checksum=None))
    assert file.read_text() == theirs


def test_searches_are_capped_in_size_number_and_time(ask, draft, finish, monkeypatch):
    huge = draft("rhine", ["search.sample", "5000000"])
    assert "search.sample is at most" in texts(finish(ask("job/start", kind="search", draft=huge)["job"]))
    monkeypatch.setattr(jobs, "MOST_RUNNING", 1)
    monkeypatch.setattr(jobs, "_MOST_SECONDS", 0.5)
    first, second = (ask("job/start", kind="search", draft=draft("rhine")) for _ in range(2))
    assert "running already" in texts(second)
    assert "limit" in texts(finish(first["job"]))


def test_an_unknown_job_has_no_state_and_no_files(client, ask):
    assert ask("job/state", job="x") == ask("job/cancel", job="x") == {"status": "unknown"}
    assert client.post("/api/job/file", json={"job": "x", "name": "../rhine.yaml"}).status_code == 404
