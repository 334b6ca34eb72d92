"""Interrupted runs, full disks, earlier results and clusters."""

import errno
import json
import os
import shutil
import signal
import subprocess
import sys
import time

import pandas as pd
import pytest
from released.record import RESTORING
from search.stopping import LOOPBACK, SMALL, same_files, stop_at
from support import DATA, QUICK_SEARCH, RHINE, cli

import optiprop
from benchmarks.workloads import study_with_steps
from optiprop.search import cluster, sweep
from optiprop.storage import table_parts as parts


@pytest.fixture(autouse=True)
def checkpoint_after_every_chunk(monkeypatch):
    monkeypatch.setattr(sweep, "_SECONDS_BETWEEN_CHECKPOINTS", 0)


# In the sweep, while the table is checked and joined, and while the results are written.
@pytest.mark.parametrize("call", [3, 10, 18, 25])
@pytest.mark.parametrize("kind", ["parquet", "csv"])
def test_a_sweep_resumes(tmp_path, call, kind):
    options = {"report": False, "format": kind, "chunk_size": 512}
    optiprop.sweep(SMALL, tmp_path / "whole", **options)
    with pytest.raises(KeyboardInterrupt):
        optiprop.sweep(SMALL, tmp_path / "cut", progress=stop_at(call), **options)
    assert [file.name for file in (tmp_path / "cut").iterdir()] == [".unfinished"]
    done = []
    optiprop.sweep(SMALL, tmp_path / "cut", resume=True, progress=lambda label, *_: done.append(label), **options)
    assert done.count("Sweeping") == max(0, 8 - call)
    same_files(tmp_path / "cut", tmp_path / "whole")


@pytest.mark.parametrize("call", [2, 3, 9, 20])
def test_a_search_resumes(tmp_path, call):
    study = optiprop.load_study(RHINE, QUICK_SEARCH | {"search.generations": 12})
    with pytest.raises(KeyboardInterrupt):
        optiprop.optimise(study, tmp_path, progress=stop_at(call), report=False)
    resumed, whole = optiprop.optimise(study, tmp_path, resume=True, report=False), optiprop.optimise(study)
    pd.testing.assert_frame_equal(resumed.front, whole.front, check_exact=True)
    assert resumed.summary["designs"] == whole.summary["designs"]


@pytest.mark.parametrize(("stop", "status"), [(signal.SIGINT, 130), (signal.SIGKILL, -9)])
def test_a_real_process_that_is_stopped(tmp_path, stop, status):
    steps = [f"--set=variables.{name}.steps=110" for name in SMALL.to_dict()["variables"]]
    command = [sys.executable, "-m", "optiprop", "sweep", RHINE, "--front-only", "--no-report", "--threads=1", *steps]
    with subprocess.Popen(
        [*command, "--out", tmp_path / "cut"],
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as process:
        while not (tmp_path / "cut" / ".unfinished" / "checkpoint.npz").exists():
            assert process.poll() is None
            time.sleep(0.01)
        process.send_signal(stop)
        assert "Traceback" not in process.stderr.read()
    assert process.returncode == status
    assert (
        cli(*command[3:], "--out", tmp_path / "cut", "--resume").exit_code
        == cli(*command[3:], "--out", tmp_path / "whole").exit_code
        == 0
    )
    same_files(tmp_path / "cut", tmp_path / "whole")


def test_a_full_disk_loses_nothing(tmp_path, monkeypatch):
    arguments = ("sweep", RHINE, "--no-report", "--chunk-size=20000", "--threads=1", "--out")
    opened, writer = [], parts.parquet.write_grid

    def filling_up(path, *grid):
        opened.append(path.write_bytes(b"half"))
        if len(opened) > 2:
            raise OSError(errno.ENOSPC, "")
        return writer(path, *grid)

    with monkeypatch.context() as patch:
        patch.setattr(parts.parquet, "write_grid", filling_up)
        failed = cli(*arguments, tmp_path / "cut")
    assert failed.exit_code == 2
    assert "No space left" in failed.stderr
    assert "--resume" in failed.stderr
    assert cli(*arguments, tmp_path / "cut", "--resume").exit_code == cli(*arguments, tmp_path / "whole").exit_code == 0
    same_files(tmp_path / "cut", tmp_path / "whole")


def test_a_changed_study_is_refused(tmp_path):
    with pytest.raises(KeyboardInterrupt):
        optiprop.sweep(SMALL, tmp_path, progress=stop_at(1))
    for options, cause in (
        ({"overrides": {"waterway.depth": 6}, "resume": True}, "study changed"),
        ({"front_only": True, "resume": True}, "options changed"),
        ({}, "unfinished run"),
    ):
        with pytest.raises(optiprop.OutputError, match=cause):
            optiprop.sweep(SMALL, tmp_path, **options)


def test_earlier_results_stay_until_new_ones_are_complete(tmp_path):
    optiprop.sweep(SMALL, tmp_path, report=False)
    (tmp_path / "notes.txt").write_text("mine")
    before = (tmp_path / "front.csv").read_bytes()
    with pytest.raises(optiprop.OutputError, match="earlier results"):
        optiprop.sweep(RHINE, tmp_path)
    with pytest.raises(KeyboardInterrupt):
        optiprop.sweep(RHINE, tmp_path, overwrite=True, progress=stop_at(1))
    assert (tmp_path / "front.csv").read_bytes() == before
    optiprop.sweep(RHINE, tmp_path, overwrite=True, front_only=True, report=False)
    assert sorted(file.name for file in tmp_path.iterdir()) == ["front.csv", "notes.txt", "summary.json"]


def test_two_runs_cannot_share_a_folder(tmp_path):
    with pytest.raises(optiprop.OutputError, match="another run"):
        optiprop.sweep(SMALL, tmp_path, progress=lambda *_: optiprop.sweep(SMALL, tmp_path, overwrite=True))


def test_a_grid_too_large_for_the_disk_is_refused_at_once(tmp_path):
    with pytest.raises(optiprop.OutputError, match=r"1,000,000,000,000 designs would take about .* TB.*--front-only"):
        optiprop.sweep(study_with_steps("rhine", 1000), tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_stored_results_of_format_1_still_open():
    """Written by version 0.1.0. Never regenerate this file."""
    stored = json.loads((DATA / "summary_format_1.json").read_text())
    outcome = optiprop.sweep(stored["study"], overrides=RESTORING["0.1.0"])
    assert stored.keys() - {"files", "identity"} <= outcome.summary.keys()
    assert stored["as_written"].keys() <= outcome.summary["as_written"].keys()
    assert (outcome.summary["designs"], outcome.summary["as_written"]["fuel_kg"]) == (
        stored["designs"],
        pytest.approx(stored["as_written"]["fuel_kg"]),
    )


def test_a_front_only_checkpoint_of_format_1_is_finished_afresh(tmp_path):
    """Written by version 0.1.0, three chunks into the sweep. Never regenerate this file."""
    (tmp_path / ".unfinished").mkdir()
    shutil.copy(DATA / "checkpoint_format_1.npz", tmp_path / ".unfinished" / "checkpoint.npz")
    study, options = DATA / "twin_screw.yaml", {"front_only": True, "report": False}
    with pytest.warns(optiprop.OptipropWarning, match="afresh"):
        resumed = optiprop.sweep(study, tmp_path, resume=True, **options)
    pd.testing.assert_frame_equal(resumed.front, optiprop.sweep(study, **options).front)


def test_a_cluster_gives_the_same_results_also_when_a_worker_is_killed(tmp_path):
    from distributed import Client, LocalCluster

    study = study_with_steps("rhine", 16)
    optiprop.sweep(study, tmp_path / "alone", report=False, chunk_size=1024)
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **LOOPBACK) as local,
        Client(local, set_as_default=False) as client,
    ):
        workers = list(client.run(os.getpid).values())

        def kill_one(label, done, total):
            if len(workers) == 2 and done > total // 8:
                os.kill(workers.pop(), signal.SIGKILL)

        optiprop.sweep(
            study,
            tmp_path / "spread",
            report=False,
            chunk_size=1024,
            scheduler=local.scheduler_address,
            progress=kill_one,
        )
    assert len(workers) == 1
    same_files(tmp_path / "spread", tmp_path / "alone")


def test_a_cluster_that_loses_its_last_worker_says_so_and_the_run_resumes(tmp_path, monkeypatch):
    from distributed import LocalCluster

    arguments = ("sweep", RHINE, "--no-report", "--chunk-size=2000", "--out")
    with LocalCluster(n_workers=1, threads_per_worker=1, processes=False, protocol="tcp", **LOOPBACK) as local:

        def close_the_worker(*_):
            if local.workers:
                monkeypatch.setattr(cluster, "_WAIT_SECONDS", 0)
                local.sync(local.workers.pop(0).close)

        with monkeypatch.context() as patch:
            patch.setattr("optiprop.cli.running.Status.progress", close_the_worker)
            failed = cli(*arguments, tmp_path / "cut", "--scheduler", local.scheduler_address)
    assert failed.exit_code == 2
    assert "has had no worker" in failed.stderr
    assert "Add --resume" in failed.stderr
    assert cli(*arguments, tmp_path / "cut", "--resume").exit_code == cli(*arguments, tmp_path / "whole").exit_code == 0
    same_files(tmp_path / "cut", tmp_path / "whole")


def test_a_local_cluster():
    pd.testing.assert_frame_equal(
        optiprop.sweep(SMALL, front_only=True, scheduler="local", threads=2).front, optiprop.sweep(SMALL).front
    )
