"""What the tests of interrupted runs share."""

import json

import pytest

import optiprop
from benchmarks.workloads import study_with_steps

SMALL = study_with_steps("rhine", 8)
LOOPBACK = {
    "host": "127.0.0.1",
    "dashboard_address": None,
    "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0", "dashboard": False},
}


def stop_at(call, error=KeyboardInterrupt):
    calls = []

    def progress(label, done, total):
        calls.append(label)
        if len(calls) == call:
            raise error

    return progress


def interrupt(folder, call=1, **options):
    with pytest.raises(KeyboardInterrupt):
        optiprop.sweep(SMALL, folder, progress=stop_at(call), **options)


def same_files(folder, other):
    names = sorted(file.name for file in folder.iterdir())
    assert names == sorted(file.name for file in other.iterdir())
    assert all((folder / name).read_bytes() == (other / name).read_bytes() for name in names if name != "summary.json")
    summaries = [json.loads((place / "summary.json").read_text()) | {"seconds": 0} for place in (folder, other)]
    assert summaries[0] == summaries[1]


def contents(folder):
    return {file.relative_to(folder).as_posix(): file.read_bytes() for file in folder.rglob("*") if file.is_file()}
