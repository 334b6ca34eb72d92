"""Runs at and beyond the limits of their size."""

import pandas as pd
import pytest
from support import RHINE, ROOT, problems

import optiprop

SHIP = {
    "hull": {"length": 85, "beam": 9.5, "design_draught": 2.9, "block_coefficient": 0.85, "lightship": "500 t"},
    "propeller": {"diameter": 1.5},
    "operation": {"speed": "11 km/h"},
}


def with_legs(count, variables):
    return SHIP | {"waterway": {"legs": [{"length": "1 km", "depth": 5} for _ in range(count)]}, "variables": variables}


def depths(count, given):
    return {f"waterway.legs.{k}.depth": given for k in range(count)}


def test_65_variables_of_one_value_are_one_design():
    study = with_legs(65, depths(65, ["5 m"]))
    (fuel,) = optiprop.sweep(study).table.fuel_kg
    assert fuel == pytest.approx(optiprop.evaluate(study).fuel_kg, rel=1e-9)


@pytest.mark.parametrize("chunk_size", [1, 4, None])
def test_variables_of_one_value_between_others_change_nothing(chunk_size):
    first, last = {"propeller.diameter": [1.4, 1.5]}, {"operation.speed": ["9 km/h", "10 km/h", "11 km/h"]}
    goal = {"objectives": {"minimise": ["fuel_kg", "time_h"]}}
    few = optiprop.sweep(with_legs(70, first | last) | goal)
    many = optiprop.sweep(with_legs(70, first | depths(70, [5]) | last) | goal, chunk_size=chunk_size)
    pd.testing.assert_frame_equal(many.table[few.table.columns], few.table)
    pd.testing.assert_frame_equal(many.front[few.front.columns], few.front)


@pytest.mark.parametrize(
    ("variables", "steps", "count"),
    [(2, 10**7, "100,000,000,000,000"), (2, 10**6, "1,000,000,000,000"), (700, 10**7, "about 1e4900")],
)
def test_a_grid_that_would_never_end_is_refused(tmp_path, variables, steps, count):
    study = with_legs(700, depths(variables, {"min": 4, "max": 6, "steps": steps}))
    with pytest.raises(optiprop.InputError, match=f"has {count} designs.*the limit for this study is"):
        optiprop.sweep(study | {"objectives": {"minimise": ["fuel_kg"]}}, tmp_path / "out", front_only=True)
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("key", "cap"),
    [
        ("search.population", 5000),
        ("search.generations", 100_000),
        ("search.sample", 5_000_000),
        ("search.front_size", 1_000_000),
        ("uncertainty.samples", 65_536),
        ("variables.operation.speed.steps", 10_000_000),
    ],
)
def test_each_cap_is_the_one_in_the_manual(key, cap):
    name = key.rpartition(".")[2]
    (row,) = (
        line
        for line in (ROOT / "docs/reference/commands.md").read_text().splitlines()
        if line.startswith("|") and f"{name}` " in line
    )
    assert f" {cap:,} |" in row
    optiprop.load_study(RHINE, {key: cap})
    assert name in problems(RHINE, **{key: cap + 1})


def test_too_many_threads_are_refused():
    with pytest.raises(optiprop.InputError, match="limit is 1,024"):
        optiprop.sweep(RHINE, threads=1025)


def test_65_choices_of_one_value_are_one_design():
    study = with_legs(65, {f"waterway.legs.{k}.width": ["open"] for k in range(65)})
    (fuel,) = optiprop.sweep(study | {"objectives": {"minimise": ["fuel_kg"]}}).front.fuel_kg
    assert fuel == pytest.approx(optiprop.evaluate(study).fuel_kg, rel=1e-9)
