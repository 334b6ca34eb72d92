"""The code cache, tried on a copy of the package in fresh processes."""

import os
import shutil

import pytest
from support import ROOT, python

from optiprop.compiled.cores import cpu_quota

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


def test_code_in_memory_is_not_kept_under_the_digest_of_a_newer_package(probe, tmp_path):
    callee = tmp_path / "optiprop" / "compiled" / "elementary.py"
    newer = callee.read_text().replace("(1 / math.log(10.0))", "(2 / math.log(10.0))")
    (tmp_path / "newer.txt").write_text(newer)
    update = f"import shutil; shutil.copy('newer.txt', {str(callee)!r})\n"
    script = PROBE.replace("compiled = []\n", update + "compiled = []\n")
    done = python("-c", script, cwd=tmp_path, OPTIPROP_CACHE_DIR=str(tmp_path / "cache"))
    assert float(done.stdout.split()[0]) == pytest.approx(0.075 / 25)
    assert probe() == (0.075 / 144, True)


def test_each_version_in_a_zip_has_its_own_code(probe, tmp_path):
    def from_a_zip():
        archive = shutil.make_archive(tmp_path / "zipped" / "package", "zip", tmp_path, "optiprop")
        cache = str(tmp_path / "cache")
        done = python("-c", PROBE, cwd=tmp_path / "zipped", PYTHONPATH=archive, OPTIPROP_CACHE_DIR=cache)
        return float(done.stdout.split()[0])

    assert from_a_zip() == pytest.approx(0.075 / 25)
    callee = tmp_path / "optiprop" / "compiled" / "elementary.py"
    callee.write_text(callee.read_text().replace("(1 / math.log(10.0))", "(2 / math.log(10.0))"))
    assert from_a_zip() == pytest.approx(0.075 / 144)


def test_others_can_read_the_cache_and_reading_keeps_it_young(probe, tmp_path):
    probe()
    (folder,) = (tmp_path / "cache").glob("*/kernels-*")
    (usual := tmp_path / "usual").touch()
    assert {file.stat().st_mode for file in folder.iterdir()} == {usual.stat().st_mode}
    os.utime(folder, (0, 0))
    assert probe() == (0.075 / 25, False)
    assert folder.stat().st_mtime > 0


@pytest.mark.parametrize(
    ("files", "cores"),
    [
        ({"cpu.max": "150000 100000"}, 2),
        ({"cpu.max": "max 100000"}, None),
        ({"cpu/cpu.cfs_quota_us": "50000", "cpu/cpu.cfs_period_us": "100000"}, 1),
        ({"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, None),
    ],
)
def test_a_containers_quota(files, cores, tmp_path):
    (tmp_path / "cpu").mkdir()
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    assert cpu_quota(tmp_path) == cores
