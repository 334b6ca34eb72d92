"""Properties of the default chain over the inland fleet."""

import math

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from support import RHINE, paths

import optiprop
from benchmarks import numpy_baseline
from optiprop.evaluation.steps import evaluate_case

RESULTS = ["resistance_n", "wake_fraction", "thrust_deduction", "rpm", "delivered_power_kw", "squat_m"]
CASES = [
    optiprop.load_study(
        RHINE, paths(propeller__series=series, propeller__count=count, waterway__width=width)
    ).case_as_written()
    for series in ("B", "Ka 4-70")
    for count in (1, 2)
    for width in (None, 100)
]


@st.composite
def ships(draw):
    def between(low, high):
        return draw(st.floats(low, high))

    length = between(38, 195)
    beam, design_draught = np.clip(length / between(5.5, 17), 5, 34.2), between(1.2, 4.5)
    draught = design_draught * between(0.4, 1)
    depth = draught * between(1.15, 12)
    ship = {
        "length": length,
        "beam": beam,
        "design_draught": design_draught,
        "design_block": between(0.55, 0.95),
        "stated_draught": draught,
    }
    ship |= {
        "depth": depth,
        "diameter": draught * between(0.45, 1.1),
        "pitch_ratio": between(0.6, 1.4),
        "stated_speed": between(0.05, 0.7) * math.sqrt(9.81 * depth),
    }
    case = draw(st.sampled_from(CASES))
    return case, ship | ({"width": beam * between(3, 12)} if case.config.channel else {})


def along(case, ship, field, values):
    found = evaluate_case(case.with_values(**ship | {field: values})).values(RESULTS)
    return {name: np.broadcast_to(array, values.shape) for name, array in found.items()}


@given(
    ships(),
    st.sampled_from(["length", "design_block", "stated_draught", "depth", "diameter", "pitch_ratio", "stated_speed"]),
)
def test_results_are_finite_and_continuous(drawn, field):
    case, ship = drawn
    draught, depth = ship["stated_draught"], ship["depth"]
    low, high = {
        "length": (max(38, 4 * ship["beam"]), 195),
        "design_block": (0.55, 0.95),
        "stated_draught": (0.4 * ship["design_draught"], draught),
        "depth": (1.1 * draught, 15 * draught),
        "diameter": (0.4 * draught, 1.1 * draught),
        "pitch_ratio": (0.6, 1.4),
        "stated_speed": (0.2, 1.1 * math.sqrt(9.81 * depth)),
    }[field]
    for name in RESULTS:
        # Zoom in on the most abrupt step: a steep slope flattens out, while a jump or a pole stays.
        values = np.linspace(low, high, 2001)
        scale = np.abs(along(case, ship, field, values)[name]).max()
        for _ in range(3):
            found = along(case, ship, field, values)[name]
            assert np.isfinite(found).all()
            at = np.abs(np.diff(found, 2)).argmax()
            values = np.linspace(values[at], values[at + 2], 2001)
        # Holtrop's pieces meet only to within the rounding of his constants.
        assert np.abs(np.diff(found)).max() <= 1e-3 * scale, name


@settings(max_examples=400)
@given(ships())
def test_power_rises_with_speed_up_to_a_depth_froude_number_of_0_7(drawn):
    """The exception is Holtrop's own hollow, on a full hull driven far beyond his data. It must be flagged."""
    case, ship = drawn
    evaluation = evaluate_case(
        case.with_values(**ship | {"stated_speed": np.linspace(0.02, 0.7, 500) * math.sqrt(9.81 * ship["depth"])})
    )
    found = evaluation.points.keep(["delivered_power", "wave_froude"])
    beyond_holtrop = (found["wave_froude"] > 0.33) & evaluation.warnings()["holtrop_froude"]
    assert ((np.diff(found["delivered_power"]) > 0) | beyond_holtrop[1:]).all()


def test_the_chain_against_the_independent_numpy_version():
    random = np.random.default_rng(1)
    ranges = {
        "length": (80, 195),
        "beam": (8, 17),
        "design_draught": (2.5, 4),
        "block": (0.55, 0.95),
        "depth": (4.5, 9),
    }
    ship = {name: random.uniform(*ends, 5000) for name, ends in ranges.items()} | {"lightship": 880e3}
    diameter, pitch, draught, speed = (
        random.uniform(*ends, 5000) for ends in ((1.2, 2), (0.6, 1.4), (1.5, 3.5), (1, 4.5))
    )
    expected = numpy_baseline.chain(diameter, pitch, draught, speed, ship)
    fields = ship | {
        "design_block": ship["block"],
        "diameter": diameter,
        "pitch_ratio": pitch,
        "stated_draught": draught,
        "stated_speed": speed,
    }
    del fields["block"]
    ours = evaluate_case(
        optiprop.load_study(RHINE, {"models.ventilation": False}).case_as_written().with_values(**fields)
    )
    for name, values in ours.values([*RESULTS, "payload_t"]).items():
        assert values == approx(expected[name], rel=1e-9), name
    assert 1000 < expected["feasible"].sum() < 4000
    np.testing.assert_array_equal(ours.violation() == 0, expected["feasible"])
