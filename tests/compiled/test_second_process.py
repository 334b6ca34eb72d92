"""A first run with a second process that compiles, against one that compiles everything itself."""

import os

import pytest
from support import python

PROBE = """
import sys
from optiprop import models
from optiprop.compiled import cache, second_process

def compiling(name):
    compiled.append(name)
    for process in second_process._started:
        process.kill() if sys.argv[1] == "killed" else process.wait()

compiled = []
cache.on_compile.set(compiling)
total = models.resistance(models.Hull(110, 11.4, 2.8, 0.87), 3.5, 5.0).total
print(float(total).hex(), len(compiled), len(second_process._started))
"""


def first_run(folder, fate, threads):
    done = python("-c", PROBE, fate, OPTIPROP_CACHE_DIR=str(folder), OPTIPROP_THREADS=threads)
    assert (done.returncode, done.stderr) == (0, "")
    total, compiled, started = done.stdout.split()
    return total, int(compiled), int(started)


@pytest.fixture(scope="module")
def alone(tmp_path_factory):
    return first_run(tmp_path_factory.mktemp("cache"), "alive", "1")


def test_one_thread_starts_no_process(alone):
    assert alone[2] == 0


def test_its_loops_are_taken_and_give_the_same_bits(alone, tmp_path):
    total, compiled, started = first_run(tmp_path, "alive", "2")
    assert (total, started) == (alone[0], 1)
    assert compiled < 10 < alone[1]


def test_without_it_the_run_compiles_all_itself(alone, tmp_path):
    total, compiled, started = first_run(tmp_path, "killed", "2")
    assert (total, started) == (alone[0], 1)
    assert compiled >= alone[1]


@pytest.mark.skipif(os.name != "posix", reason="elsewhere a process keeps its parent's number")
def test_it_stops_once_the_first_process_is_gone(tmp_path):
    for parent, loops in ((-1, 0), (os.getpid(), 1)):
        order = ("-m", "optiprop.compiled.second_process", parent, "optiprop.physics.resistance.friction:ittc_1957")
        assert python(*order, OPTIPROP_CACHE_DIR=str(tmp_path)).returncode == 0
        assert len(list(tmp_path.rglob("*.loop.*"))) == loops
