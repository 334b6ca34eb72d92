"""A run keeps to its own folder and its own files."""

import errno
import json
import shutil
import signal
from pathlib import Path

import pytest
from search.stopping import SMALL, contents, interrupt
from support import RHINE, ROOT, cli, python

import optiprop
from optiprop.api import runs
from optiprop.storage.lock import locked

QUICK = {"report": False, "front_only": True}
COMMAND = ("sweep", RHINE, "--front-only", "--no-report")


def test_another_programs_summary_gives_no_right_to_its_files(tmp_path):
    (tmp_path / "summary.json").write_text(json.dumps({"files": ["thesis.tex", "report.html", "front.csv"]}))
    for name in ("thesis.tex", "report.html", "front.csv"):
        (tmp_path / name).write_text(name)
    before = contents(tmp_path)
    for options in ({}, {"resume": True}):
        with pytest.raises(optiprop.OutputError, match="--overwrite"):
            optiprop.sweep(SMALL, tmp_path, **options, **QUICK)
    with pytest.warns(optiprop.OptipropWarning, match="earlier-1: now holds front.csv, summary.json"):
        optiprop.sweep(SMALL, tmp_path, overwrite=True, **QUICK)
    after = contents(tmp_path)
    assert all(after[name] == before[name] for name in ("thesis.tex", "report.html"))
    assert all(after[f"earlier-1/{name}"] == before[name] for name in ("front.csv", "summary.json"))


@pytest.mark.parametrize(("name", "place"), [("sweep.parquet", "sweep.parquet"), ("front.csv", "earlier-1/front.csv")])
def test_a_users_file_under_the_name_of_an_earlier_result_is_kept(tmp_path, name, place):
    optiprop.sweep(SMALL, tmp_path, report=False)
    (tmp_path / name).write_text("mine")
    with pytest.warns(optiprop.OptipropWarning, match=name):
        optiprop.sweep(SMALL, tmp_path, overwrite=True, **QUICK)
    assert contents(tmp_path).keys() == {"front.csv", "summary.json", place}
    assert (tmp_path / place).read_text() == "mine"


@pytest.mark.parametrize("how", ["resume", "overwrite"])
def test_files_put_beside_an_interrupted_run_are_kept(tmp_path, how):
    interrupt(tmp_path, report=False)
    mine = [".unfinished/notes.txt", ".unfinished/part-list.csv", ".unfinished/results/a.csv", ".unfinished/b/c"]
    for name in (*mine, "front.csv"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text("mine")
    (tmp_path / ".unfinished" / ".0123abcd.part-00000001.parquet").write_text("the draft of a killed run")
    optiprop.sweep(SMALL, tmp_path, report=False, **{how: True})
    after = contents(tmp_path)
    assert after.keys() == {*mine, "earlier-1/front.csv", "front.csv", "sweep.parquet", "summary.json"}
    assert all(after[name] == b"mine" for name in (*mine, "earlier-1/front.csv"))


def test_results_without_checksums_are_replaced_but_not_lost(tmp_path):
    shutil.copytree(ROOT / "tests/released/0.1.0/grid_sweep_finished", tmp_path, dirs_exist_ok=True)
    before = contents(tmp_path)
    optiprop.sweep(SMALL, tmp_path, overwrite=True, **QUICK)
    assert sorted(file.name for file in tmp_path.iterdir()) == ["earlier-1", "front.csv", "summary.json"]
    assert contents(tmp_path / "earlier-1") == before


def test_resuming_a_finished_run_with_fewer_outputs_deletes_none(tmp_path):
    optiprop.sweep(SMALL, tmp_path, xlsx=True, **QUICK)
    optiprop.sweep(SMALL, tmp_path, resume=True, **QUICK)
    assert contents(tmp_path).keys() == {"earlier-1/front.xlsx", "front.csv", "summary.json"}


def stopped(monkeypatch, where, *arguments):
    def stop(*_):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(runs, where, stop)
        assert cli(*COMMAND, *arguments).exit_code == 130


@pytest.mark.parametrize(
    ("where", "first", "then", "written"),
    [
        ("run_sweep", ["--overwrite"], ["--overwrite"], "rhine"),
        ("run_sweep", ["--overwrite"], [], "rhine"),
        ("claimed", ["--overwrite"], ["--overwrite"], "rhine"),
        ("run_sweep", [], [], "rhine-3"),
        ("claimed", [], [], "rhine-3"),
    ],
)
def test_a_run_stopped_before_its_first_checkpoint_resumes_in_its_own_folder(
    tmp_path, monkeypatch, where, first, then, written
):
    monkeypatch.chdir(tmp_path)
    for name in ("rhine", "rhine-2"):
        optiprop.sweep(SMALL, f"results/{name}", **QUICK)
    before = contents(Path("results"))
    stopped(monkeypatch, where, *first)
    assert cli(*COMMAND, *then, "--resume").exit_code == 0
    changed = {name for name, _ in contents(Path("results")).items() ^ before.items()}
    assert changed == {f"{written}/front.csv", f"{written}/summary.json"}


def test_of_several_unfinished_runs_the_one_of_this_study_is_resumed(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for depth in (5, 6, 7):
        stopped(monkeypatch, "conclude", f"--set=waterway.depth={depth}")
    shutil.rmtree("results/rhine")
    other = contents(Path("results/rhine-3"))
    assert "rhine-2: front.csv" in cli(*COMMAND, "--set=waterway.depth=6", "--resume").stdout
    assert "study changed" in cli(*COMMAND, "--set=waterway.depth=8", "--resume").stderr
    assert contents(Path("results/rhine-3")) == other


def break_flock(monkeypatch, code):
    def flock(*_):
        raise OSError(code, "no locks here")

    monkeypatch.setattr("fcntl.flock", flock)


@pytest.mark.parametrize("code", [errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP])
@pytest.mark.parametrize("fails_for", [("first", "second"), ("first",), ("second",)])
def test_two_runs_cannot_share_a_folder_where_flock_fails(tmp_path, monkeypatch, code, fails_for):
    refusals = []

    def second_run(*_):
        if not refusals:
            monkeypatch.undo()
            if "second" in fails_for:
                break_flock(monkeypatch, code)
            with pytest.raises(optiprop.OutputError, match="another run") as refusal:
                optiprop.sweep(SMALL, tmp_path, overwrite=True, **QUICK)
            refusals.append(refusal)
            monkeypatch.undo()

    if "first" in fails_for:
        break_flock(monkeypatch, code)
    optiprop.sweep(SMALL, tmp_path, progress=second_run, **QUICK)
    assert (len(refusals), contents(tmp_path).keys()) == (1, {"front.csv", "summary.json"})


@pytest.mark.parametrize("flock_returns", [False, True])
def test_the_lock_of_a_killed_run_is_free_where_flock_does_not_exist(tmp_path, monkeypatch, flock_returns):
    script = (
        "import fcntl, os, pathlib, sys; del fcntl.flock\n"
        "from optiprop.storage.lock import locked\n"
        "with locked(pathlib.Path(sys.argv[1])): os.kill(os.getpid(), 9)"
    )
    assert python("-c", script, tmp_path).returncode == -signal.SIGKILL
    assert contents(tmp_path)
    if not flock_returns:
        break_flock(monkeypatch, errno.ENOLCK)
    with locked(tmp_path), pytest.raises(optiprop.OutputError, match="another run"), locked(tmp_path):
        pass
    assert not contents(tmp_path)
