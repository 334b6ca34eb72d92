"""The program under other settings and libraries than ours, and what it logs."""

import json
import logging

import pytest
from support import RHINE, python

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
