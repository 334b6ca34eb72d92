"""What a batch keeps must be what it would compute afresh."""

import numpy as np
import pytest
from pytest import approx
from support import RHINE

import optiprop
from benchmarks import workloads
from optiprop.sailing import directions
from optiprop.sailing.evaluation import Evaluation, start_batch

CASE = optiprop.load_study(RHINE).case_as_written()
DIAMETERS = np.array([1.4, 1.6, 1.8])


def test_a_change_drops_what_follows_from_it_and_no_more():
    kept = start_batch(CASE, {"diameter": DIAMETERS}).keeping(("volume", "resistance", "delivered_power"))
    assert set(kept.with_(pitch_ratio=1.2).found) == {"volume", "resistance"}
    assert set(kept.with_(depth=4.0).found) == {"volume"}
    fresh = start_batch(CASE, {"diameter": DIAMETERS, "depth": 4.0})
    np.testing.assert_array_equal(kept.get("delivered_power", depth=4.0), fresh.get("delivered_power"))


@pytest.mark.parametrize("method", ["holtrop-1982", "holtrop-1984"])
def test_skipping_a_missing_bulb_gives_what_its_formulas_give(method):
    """Beside a hull that has one, the formulas are run for the hull that has none."""
    case = optiprop.load_study(RHINE, {"models.resistance": method}).case_as_written()
    alone, beside = (start_batch(case, {"bulb_area": np.array(areas)}) for areas in ([0.0], [0.0, 2.0]))
    skipped = tuple(alone.known.keys() - beside.known.keys())
    assert skipped
    for name in (*skipped, "delivered_power"):
        assert alone.get(name).item() == beside.get(name)[0]


def test_a_patch_replaces_only_its_designs():
    whole = start_batch(CASE, {"diameter": DIAMETERS}).keeping(("delivered_power",))
    part, places, _ = whole.where(DIAMETERS > 1.5, (3,))
    patched = whole.patched(part.with_(pitch_ratio=np.array([[1.1], [1.2]])), ("pitch_ratio",), places, (3,))
    fresh = start_batch(CASE, {"diameter": DIAMETERS, "pitch_ratio": np.array([0.9, 1.1, 1.2])})
    np.testing.assert_array_equal(patched.get("delivered_power"), fresh.get("delivered_power"))


@pytest.mark.parametrize(
    "changes",
    [{}, {"engine.power": "250 kW"}, {"operation.return_draught": 2.6}, {"propeller.controllable_pitch": True}],
    ids=["light return", "held by power", "return held by low water", "controllable pitch"],
)
def test_folding_the_directions_changes_no_bit(monkeypatch, changes):
    study = optiprop.load_study(workloads.rate_study("gauge", 3).to_dict(), changes)
    plain = optiprop.sweep(study).table
    monkeypatch.setattr(directions, "_LEAST_POINTS", 0)
    assert optiprop.sweep(study).table.equals(plain)


def test_worst_margins_follow_a_change_of_the_batch():
    case = workloads.rate_study("gauge", 3).case_as_written()
    design = Evaluation(case, {})
    before = design.margins()
    design.batch = design.batch.with_(engine_power=2 * design.batch.known["engine_power"])
    (power,) = design.wiring.margins("engine_power")
    assert 1 - design.margins()[power] == approx((1 - before[power]) / 2)  # half the share of twice the rating
