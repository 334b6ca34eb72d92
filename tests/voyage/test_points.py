"""What operating points remember must be what they would compute afresh."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from support import RHINE

import optiprop
from benchmarks import workloads
from optiprop.evaluation.steps import evaluate_case
from optiprop.voyage.axes import Selection
from optiprop.voyage.conditions import lay_out
from optiprop.voyage.problem import pose

CASE = optiprop.load_study(RHINE).case_as_written().with_values(diameter=np.array([1.4, 1.6, 1.8]))
FIELDS = ("volume", "resistance", "delivered_power")


@pytest.mark.parametrize("change", [{"pitch_ratio": 1.2}, {"depth": 4.0}, {"stated_draught": 2.0}])
def test_a_change_gives_what_fresh_points_give_and_leaves_the_old_points_alone(change):
    points = pose(CASE).points
    before = points.keep(FIELDS)
    fresh = pose(CASE.with_values(**change)).points.compute(FIELDS)
    for name in FIELDS:
        assert_array_equal(points.with_(**change)[name], fresh[name])
        assert_array_equal(points.value(name, **change), fresh[name])
        assert_array_equal(points[name], before[name])
    assert (fresh["delivered_power"] != before["delivered_power"]).all()


def test_a_merge_replaces_only_the_selected_designs():
    whole = pose(CASE).points
    whole.keep(FIELDS)
    selection = Selection.where([False, True, True], (3,))
    part = whole.select(selection).with_(pitch_ratio=np.array([[1.1], [1.2]]))
    fresh = pose(CASE.with_values(pitch_ratio=np.array([0.9, 1.1, 1.2]))).points
    assert_array_equal(whole.merge(selection, part, ("pitch_ratio",))["delivered_power"], fresh["delivered_power"])


@pytest.mark.parametrize(
    "changes",
    [{}, {"engine.power": "250 kW"}, {"operation.return_draught": 2.6}, {"propeller.controllable_pitch": True}],
    ids=["light return", "held by power", "return held by low water", "controllable pitch"],
)
def test_a_large_batch_on_a_round_trip_gives_each_design_its_own_result_to_the_last_bit(changes):
    """A batch this large has its legs grouped by direction, and a small one has not."""
    case = optiprop.load_study(workloads.rate_study("gauge", 3).to_dict(), changes).case_as_written()
    draughts, names = np.linspace(2.0, 3.2, 700), ("fuel_kg", "time_h", "tonnes_per_year")
    many, few = (
        evaluate_case(case.with_values(stated_draught=own)).values(names) for own in (draughts, draughts[::70])
    )
    for name in names:
        assert_array_equal(many[name][::70], few[name])


def test_a_large_batch_may_have_a_draught_for_each_leg():
    case = workloads.rate_study("gauge", 3).case_as_written().with_values(stated_draught=np.linspace(2.0, 3.2, 700))
    points = lay_out(pose(case)).points
    legs = points["draught"].shape[1]
    points = points.with_(draught=points["draught"] - points.axes.along_legs(0.01 * np.arange(legs)))
    assert_array_equal(points.compute(("volume",))["volume"], points.keep(("volume",))["volume"])


def test_no_question_changes_the_answer_to_another():
    case = workloads.rate_study("gauge", 3).case_as_written()
    names = evaluate_case(case).model.results
    together, one_by_one = evaluate_case(case).values(names), evaluate_case(case)
    for name in reversed(names):
        assert_array_equal(one_by_one.values((name,))[name], together[name], name)
