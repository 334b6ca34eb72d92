"""The code cache, tried on a copy of the package in fresh processes."""

import shutil

import pytest
from support import ROOT, python

PROBE = """
from optiprop.compiled import cache, engine, stages
from optiprop.physics.resistance import friction
compiled = []
cache.on_compile.set(compiled.append)
print(float(engine.run((stages.stage(friction.ittc_1957, "c"),), {"reynolds": 1e7}, ["c"])["c"]), len(compiled))
"""


@pytest.fixture
def probe(tmp_path):
    shutil.copytree(ROOT / "optiprop", tmp_path / "optiprop")

    def run(**environment):
        done = python("-c", PROBE, cwd=tmp_path, **{"OPTIPROP_CACHE_DIR": str(tmp_path / "cache")} | environment)
        assert done.returncode == 0, done.stderr
        value, compiled = done.stdout.split()
        return pytest.approx(float(value)), int(compiled) > 0

    return run


def test_code_is_kept_until_a_callee_in_another_file_changes(probe, tmp_path):
    assert probe() == (0.075 / 25, True)
    assert probe() == (0.075 / 25, False)
    for stored in (tmp_path / "cache").glob("*/*/*.loop.*"):
        stored.write_bytes(stored.read_bytes()[:200])
    assert probe() == (0.075 / 25, True)
    callee = tmp_path / "optiprop" / "compiled" / "elementary.py"
    callee.write_text(callee.read_text().replace("(1 / math.log(10.0))", "(2 / math.log(10.0))"))
    assert probe() == (0.075 / 144, True)


def test_it_runs_with_nowhere_to_write(probe, tmp_path):
    # Even root can make no folder below a file.
    blocked = str(tmp_path / "optiprop" / "version.py")
    assert probe(OPTIPROP_CACHE_DIR=blocked, XDG_CACHE_HOME=blocked, HOME=blocked) == (0.075 / 25, True)
    assert not list(tmp_path.rglob("*.nb?")) + list(tmp_path.rglob("kernels-*"))
