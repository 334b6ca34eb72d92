"""The program under other settings and libraries than ours, and what it logs."""

import itertools
import json
import logging
import os
import subprocess
import sys
from contextlib import nullcontext
from pathlib import Path

import pytest
from support import RHINE, ROOT, python

import optiprop
from optiprop.cli.running import _duration, running


def test_the_command_line_compiles_although_numba_is_told_not_to():
    done = python("-m", "optiprop", "evaluate", RHINE, "--json", NUMBA_DISABLE_JIT="1")
    assert json.loads(done.stdout)["delivered_power_kw"] == optiprop.evaluate(RHINE).delivered_power_kw


def test_the_api_says_that_it_must_compile(monkeypatch):
    monkeypatch.setenv("NUMBA_DISABLE_JIT", "1")
    with pytest.raises(optiprop.OptipropError, match="NUMBA_DISABLE_JIT is set"):
        optiprop.evaluate(RHINE)


@pytest.mark.parametrize("command", ["evaluate", "sweep", "calibrate"])
def test_a_missing_argument_is_named(command):
    done = python("-m", "optiprop", command)
    assert (done.returncode, done.stderr.splitlines()[-1]) == (2, "Error: Missing argument 'STUDY'.")


def test_the_log_is_shown_as_plain_lines_while_a_command_runs(capsys):
    logger = logging.getLogger("optiprop.reading")
    for _ in range(2):
        with running():
            logger.info("legs.csv: %d rows\x1b", 3)
            logger.debug("hidden")
    logger.info("afterwards")
    assert capsys.readouterr() == ("", "legs.csv: 3 rows\\x1b\n" * 2)


def test_the_time_left_is_in_a_unit_that_suits_it():
    assert [_duration(seconds) for seconds in (45, 600, 36_000, 864_000)] == ["45 s", "10 min", "10 h", "10 days"]


def test_a_legacy_code_page_keeps_the_side_of_a_bound(tmp_path):
    command = [sys.executable, "-m", "optiprop", "evaluate", RHINE]
    printed = subprocess.run(command, env=os.environ | {"PYTHONIOENCODING": "cp1252"}, capture_output=True).stdout
    assert b"<= 0.700" in printed
    assert b">= 0.300 m" in printed


@pytest.mark.parametrize("refusals", [2, 99])
def test_a_file_that_another_program_holds_is_tried_again_and_then_named(refusals, tmp_path, monkeypatch):
    optiprop.evaluate(RHINE, out=tmp_path)
    tries, replace = itertools.count(), Path.replace

    def held(source, target):
        if target == tmp_path / "report.html" and next(tries) < refusals:
            raise PermissionError(13, "Access is denied")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", held)
    with pytest.raises(optiprop.OutputError, match=r"report\.html.*close it") if refusals > 9 else nullcontext():
        optiprop.evaluate(RHINE, out=tmp_path, overwrite=True)
    assert next(tries) == min(refusals, 4) + 1


def test_a_script_without_a_guard_is_told_in_one_line(tmp_path):
    call = f"optiprop.sweep({str(RHINE)!r}, front_only=True, scheduler='local', threads=1)"
    script = f"import optiprop\ntry:\n    {call}\nexcept optiprop.InputError as error:\n    print(error)\n"
    (tmp_path / "script.py").write_text(script)
    done = python(tmp_path / "script.py", PYTHONPATH=str(ROOT))
    assert "__main__" in done.stdout
    assert "Traceback" not in done.stderr
