"""Every long call takes `progress` and `cancel`."""

from functools import partial
from threading import Event

import numpy as np
import pandas as pd
import pytest
from support import QUICK_SEARCH, RHINE, STUDIES, dominated

import optiprop

REFIT = STUDIES / "refit.yaml"
CALLS = {
    "sweep": partial(optiprop.sweep, RHINE, front_only=True, chunk_size=20_000),
    "optimise": partial(optiprop.optimise, RHINE, overrides=QUICK_SEARCH),
    "compare": partial(optiprop.compare, RHINE, overrides={"variants": {"Small": {"propeller.diameter": 1.5}}}),
    "calibrate": partial(optiprop.calibrate, REFIT, STUDIES / "refit_trials.csv"),
    "evaluator": lambda **options: optiprop.Evaluator(RHINE).evaluate(
        {"operation.speed": np.linspace(2, 4, 600_000)}, ["rpm"], **options
    ),
}


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
def test_progress_takes_three_arguments_and_reaches_its_total(call):
    reports = []
    call(progress=lambda label, done, total: reports.append((done, total)), cancel=Event())
    assert len(reports) > 1
    assert reports[-1][0] == reports[-1][1]


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
def test_a_cancelled_call_stops_at_once(call):
    cancel, reports = Event(), []
    with pytest.raises(optiprop.CancelledError):
        call(progress=lambda *report: (reports.append(report), cancel.set()), cancel=cancel)
    assert len(reports) == 1


def test_a_searchs_progress_carries_its_front_so_far():
    fronts = []
    final = CALLS["optimise"](progress=lambda label, done, total, front: fronts.append(front)).front
    assert fronts[0].empty
    for front in (fronts[1], fronts[-1]):
        assert not dominated(front[["delivered_power_kw", "speed_m_s", "payload_t"]] * [1, -1, -1]).any()
        assert optiprop.Evaluator(RHINE).evaluate(front.assign(feasible=True)).feasible.all()
    assert sorted(fronts[-1].diameter_m) == sorted(final.diameter_m)


def test_a_cancelled_search_can_be_finished(tmp_path):
    cancel, search = Event(), partial(CALLS["optimise"], out=tmp_path / "run", report=False)
    with pytest.raises(optiprop.CancelledError):
        search(progress=lambda label, done, total: done == 5 and cancel.set(), cancel=cancel)
    steps = []
    resumed = search(resume=True, progress=lambda label, done, total: steps.append(done))
    assert steps[0] == 5
    pd.testing.assert_frame_equal(resumed.front, CALLS["optimise"]().front)


@pytest.mark.parametrize("option", [{"progress": True}, {"progress": lambda done, total: 0}, {"cancel": lambda: False}])
def test_a_wrong_callback_is_refused_before_any_work(option):
    with pytest.raises(optiprop.InputError) as caught:
        CALLS["sweep"](**option)
    assert [own.code for own in caught.value.problems] == ["bad_argument"]
