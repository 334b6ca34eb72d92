"""The engine against NumPy's own broadcasting."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks import vectors
from optiprop.compiled.engine import address_of, run, stored_shapes
from optiprop.compiled.jit import formula
from optiprop.compiled.lanes import Table
from optiprop.compiled.stages import repeated, stage, unaffected, variant
from optiprop.powering.kernels.arithmetic import product, ratio

CHAIN = (
    stage(product, "ab", value="a", factor="b"),
    stage(ratio, "abc", value="ab", divisor="c"),
    stage(product, "all", value="abc", factor="d"),
)
shapes = st.lists(st.sampled_from([1, 2, 3, 7, 100, 256, 257, 600]), max_size=4).filter(lambda s: np.prod(s) < 500_000)


@settings(max_examples=300)
@given(shapes, st.integers(0, 2**30), st.sampled_from([1, 3]))
def test_any_broadcast_gives_what_numpy_gives(shape, seed, threads):
    random = np.random.default_rng(seed)
    known = {
        name: random.uniform(1, 2, [n if random.random() < 0.6 else 1 for n in shape[random.integers(2) :]])
        for name in "abcd"
    }
    found = run(CHAIN, known, ("ab", "all"), threads=threads)
    np.testing.assert_array_equal(found["all"], known["a"] * known["b"] / known["c"] * known["d"])
    assert found["ab"].size == (known["a"] * known["b"]).size


def test_strided_integer_and_empty_inputs():
    a = np.arange(24).reshape(4, 6).T[::2]
    np.testing.assert_array_equal(run(CHAIN, {"a": a, "b": 2}, ("ab",))["ab"], 2 * a)
    assert run(CHAIN, {"a": np.zeros((0, 3)), "b": np.ones(3)}, ("ab",))["ab"].shape == (0, 3)


def test_a_stage_is_held_only_on_its_own_axes():
    known = {"a": np.ones((5, 1)), "b": 2.0, "c": np.ones(7), "d": 1.0}
    assert stored_shapes(CHAIN, known, ("all",)) == {"ab": (5, 1), "all": (5, 7)}


def test_known_fields_win_and_can_be_computed_ahead():
    assert run(CHAIN, {"ab": 6.0, "c": 2.0}, ("abc",))["abc"] == 3
    assert unaffected(CHAIN, frozenset("abc"), ("d",), ("all",)) == ("abc",)


def test_the_address_of_an_array_is_numpys_own():
    view = np.ones(9)[3:]
    assert address_of(view) == view.ctypes.data


def test_a_variant_recomputes_only_what_changes():
    other = variant(CHAIN, "other:", {"c": 4.0})
    assert len(other) == 2
    assert run(CHAIN + other, dict(zip("abcd", (2.0, 3.0, 2.0, 1.0), strict=True)), ("all", "other:all")) == {
        "all": 3,
        "other:all": 1.5,
    }


def test_every_loop_of_the_default_chain_is_vectorised():
    assert [f.__name__ for f in vectors.formulas_of_the_default_chain() if not vectors.vector_bits(f)] == []


def test_the_check_for_vectors_can_fail():
    @formula
    def collatz(x):
        while x > 1.0:
            x = 0.5 * x if x % 2.0 == 0.0 else 3.0 * x + 1.0
        return x

    assert vectors.vector_bits(collatz) == 0


@formula
def _halve(value: float, count: float, going: float, floor: float) -> tuple[float, float, float]:
    goes = value >= floor
    return value / 2 if goes else value, count + 1.0 if goes else count, 0.0 if goes else -1.0


def test_a_repeated_stage_runs_each_lane_until_that_is_finished():
    body = (stage(_halve, "next:value next:count next:going"),)
    chain = (repeated(body, {"value": "start", "count": 0.0, "going": 0.0}, ()),)
    start, floor = np.geomspace(0.3, 1e9, 700)[:, None], np.array([1.0, 50.0])
    found = run(chain, {"start": start, "floor": floor}, ("last:value", "last:count"))
    halvings = np.maximum(np.floor(np.log2(start / floor)) + 1, 0)
    np.testing.assert_array_equal(found["last:count"], halvings)
    np.testing.assert_array_equal(found["last:value"], start / 2**halvings)


def test_a_repeated_stage_gives_the_last_values_of_the_fields_that_it_keeps():
    body = (stage(product, "scaled", factor="ab"), stage(_halve, "next:value next:count next:going"))
    search = repeated(body, {"value": "start", "count": 0.0, "going": 0.0}, (), kept=("scaled",))
    known = {"start": np.geomspace(0.3, 1e9, 700), "floor": 1.0, "a": np.arange(700.0), "b": 3.0}
    found = run((CHAIN[0], search), known, ("last:value", "last:scaled"))
    np.testing.assert_array_equal(found["last:scaled"], found["last:value"] * (3 * known["a"]))


@formula
def _step_of_table(count: float, steps: Table) -> float:
    return steps[int(count)]


def test_scattered_slow_lanes_keep_their_own_operands_and_the_whole_table():
    random = np.random.default_rng(3)
    start = np.where(random.random(3001) < 0.02, 2 ** random.uniform(0, 30, 3001), 0.5)
    body = (stage(_step_of_table, "step"), stage(_halve, "next:value next:count next:going"))
    search = repeated(body, {"value": "start", "count": 0.0, "going": 0.0}, (), kept=("step",))
    chain = (search, stage(product, "after", value="last:step", factor="start"))
    found = run(chain, {"start": start, "floor": 1.0, "steps": 7.0 + np.arange(40.0) ** 2}, ("after",))
    halvings = np.floor(np.log2(start)) + 1
    np.testing.assert_array_equal(found["after"], (7 + halvings**2) * start)


def test_a_result_has_the_dimensions_of_its_own_inputs():
    found = run(CHAIN, {"a": np.ones(4), "b": 1.0, "c": np.ones((2, 3, 1)), "d": 1.0}, ("ab", "all"))
    assert (found["ab"].shape, found["all"].shape) == ((4,), (2, 3, 4))


def test_two_formulas_of_one_name_keep_their_own_loops():
    def times(factor):
        @formula
        def scaled(a: float) -> float:
            return factor * a

        return stage(scaled, f"by_{factor}")

    assert run((times(2), times(3)), {"a": 5.0}, ("by_2", "by_3")) == {"by_2": 10, "by_3": 15}
