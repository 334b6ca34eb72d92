"""`optiprop.Evaluator`. Expected values are those of `optiprop.evaluate` and of a sweep, which are tested elsewhere."""

import pickle
import shutil
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.optimize import minimize
from pytest import approx
from support import QUICK_SEARCH, RHINE, ROUTE, STUDIES, rhine, route

import optiprop

COST = ["cost_eur_per_year"]


@pytest.fixture(scope="module")
def evaluator():
    return optiprop.Evaluator(RHINE)


def test_arrays_broadcast_with_the_last_axis_fastest(evaluator):
    table = evaluator.evaluate({"propeller.diameter": [[1.5], [1.7]], "waterway.depth": np.array([4, 5, 6])})
    expected = [rhine(propeller__diameter=d, waterway__depth=h).brake_power_kw for d in (1.5, 1.7) for h in (4, 5, 6)]
    assert list(table.brake_power_kw) == approx(expected, rel=1e-12)
    assert list(table.depth_m) == [4, 5, 6] * 2


def test_a_bare_number_has_its_columns_unit_and_a_string_its_own(evaluator):
    table = evaluator.evaluate({"operation.speed": [3.5, "12.6 km/h", "3.5 m/s"], "engine.power": 500})
    assert list(table.speed_m_s) == approx([3.5] * 3)
    assert list(table.engine_load) == approx(list(table.brake_power_kw / 1000))


def test_an_input_takes_the_place_of_another_way_to_say_it(evaluator):
    assert list(evaluator.evaluate({"operation.power": [300, 400]}).brake_power_kw) == approx([300, 400])
    assert list(evaluator.evaluate({"propeller.pitch": [1.6, "1280 mm", 1.6]}).pitch_ratio) == approx([1, 0.8, 1])
    assert evaluator.evaluate().speed_m_s[0] == approx(14 / 3.6)


def test_choices_words_and_numbers_may_mix_in_a_dataframe_which_keeps_its_index(evaluator):
    values = pd.DataFrame(
        {"propeller.series": ["B", "Ka 4-70", "B"], "propeller.pitch_ratio": [1.1, "auto", "auto"]}, index=list("cab")
    )
    table = evaluator.evaluate(values, ["fuel_kg_h", "pitch_ratio"])
    assert list(table.index) == list("cab")
    for label, row in values.iterrows():
        assert table.fuel_kg_h[label] == approx(optiprop.evaluate(RHINE, dict(row)).fuel_kg_h, rel=1e-12)


def test_an_infeasible_design_is_a_row(evaluator):
    table = evaluator.evaluate({"waterway.depth": [5, 2, np.inf]})
    assert list(table.feasible) == [True, False, True]
    assert "aground" in table.violations[1]
    assert table.brake_power_kw[2] == approx(rhine(waterway__depth="deep").brake_power_kw)


def test_no_designs_give_no_rows(evaluator):
    assert evaluator.evaluate({"waterway.depth": []}).shape == (0, evaluator.evaluate().shape[1])


@pytest.mark.parametrize("name", ["rhine", "kaub", "tanker", "open_or_ducted", "convoy"])
def test_a_front_evaluates_to_itself(name):
    study = optiprop.load_study(STUDIES / f"{name}.yaml", QUICK_SEARCH | {"uncertainty": False})
    front = optiprop.optimise(study).front
    again = optiprop.Evaluator(study).evaluate(front)
    again = again.astype({name: front[name].dtype for name in again.select_dtypes("category")})
    pd.testing.assert_frame_equal(again, front[again.columns], rtol=1e-6)


def test_a_stated_lightship_follows_the_length_as_on_a_front(evaluator):
    swept = optiprop.sweep(RHINE, overrides={"variables": {"hull.length": [100, 110]}}).table
    assert list(evaluator.evaluate({"hull.length": [100, 110]}).payload_t) == approx(list(swept.payload_t))
    assert evaluator.notices[-1].key == "hull.lightship"


def test_no_file_is_needed_after_the_start(tmp_path):
    folder = shutil.copytree(STUDIES, tmp_path / "studies")
    (folder / "legs.csv").write_text("length [km],depth [m],follows_gauge\n100,4.5,yes\n")
    (folder / "ship.yaml").write_text("include: kaub.yaml\nwaterway: {legs: legs.csv}\n")
    changes = {"waterway.legs[0].depth": 5.0, "waterway.gauge.flood_mark": "off", "propeller.count": 3}
    evaluator = optiprop.Evaluator(folder / "ship.yaml", {"models.weights": "van-dorsser"})
    expected = optiprop.evaluate(evaluator.study, changes).fuel_kg
    shutil.rmtree(folder)
    assert evaluator.evaluate(changes).fuel_kg[0] == approx(expected)


@pytest.mark.parametrize(
    ("values", "results", "code", "key"),
    [
        ({"propeller.diametre": 1.5}, None, "unknown_key", "propeller.diametre"),
        ({"propeller.diameter": [1.5, 150]}, None, "bad_value", "propeller.diameter"),
        ({"propeller.diameter": [1.5, np.nan]}, None, "bad_value", "propeller.diameter"),
        ({"operation.speed": "12 kW"}, None, "bad_value", "operation.speed"),
        ({"propeller.count": 2.5}, None, "bad_value", "propeller.count"),
        ({"hull.midship_coefficient": [0.99, 0.8]}, None, "conflict", "hull.midship_coefficient"),
        ({"operation.speed": 3, "operation.power": 300}, None, "conflict", "operation.power"),
        ({"engine.gear_ratio": 5}, None, "conflict", "engine.gear_ratio"),
        ({"waterway.depth": [4, 5], "operation.speed": [2, 3, 4]}, None, "conflict", None),
        ({}, ["fuel_kg"], "unavailable_result", "fuel_kg"),
        ({}, ["fuel_kgs"], "unknown_key", "fuel_kgs"),
    ],
)
def test_a_mistake_is_named(evaluator, values, results, code, key):
    with pytest.raises(optiprop.InputError) as caught:
        evaluator.evaluate(values, results)
    assert [(own.code, own.key) for own in caught.value.problems] == [(code, key)]


def test_threads_may_share_an_evaluator(evaluator):
    calls = [{name: np.linspace(1, 1.4, 50)} for name in ("propeller.diameter", "models.wave_factor") * 8]
    with ThreadPoolExecutor(4) as pool:
        for values, table in zip(calls, pool.map(evaluator.evaluate, calls), strict=True):
            pd.testing.assert_frame_equal(table, optiprop.Evaluator(RHINE).evaluate(values))


def test_the_pymoo_problem_agrees_with_evaluate():
    evaluator = optiprop.Evaluator(RHINE, {"variables.propeller.blades": [3, 5], "limits.rpm": {"max": 330}})
    problem = pickle.loads(pickle.dumps(evaluator.problem()))
    x = np.random.default_rng(1).uniform(problem.xl, problem.xu, (400, problem.n_var))
    (objectives, constraints), table = problem.evaluate(x), evaluator.evaluate(problem.values(x))
    assert objectives == approx(table[list(problem.objective_names)].to_numpy() * (1, -1, -1))
    names = np.array(problem.constraint_names)
    assert ["; ".join(names[row > 0]) for row in constraints] == list(table.violations)
    assert 20 < table.feasible.sum() < 380


def test_a_researchers_algorithm_finds_feasible_designs(evaluator):
    problem = evaluator.problem()
    found = minimize(problem, NSGA2(pop_size=30), ("n_gen", 8), seed=1)
    assert len(found.X) > 10
    assert evaluator.evaluate(problem.values(found.X)).feasible.all()


@pytest.mark.parametrize("price", [500, "500 EUR/t"])
@pytest.mark.parametrize("written", [{}, {"costs.fuel_price": "900 EUR/t", "costs.priced_fuel": "gas-oil"}])
def test_a_price_is_that_of_the_fuel_given_beside_it(price, written):
    fuels = ["methanol", "gas-oil"]
    table = optiprop.Evaluator(RHINE, written).evaluate({"engine.fuel": fuels, "costs.fuel_price": price}, COST)
    expected = [rhine(engine__fuel=fuel, costs__fuel_price="500 EUR/t").cost_eur_per_year for fuel in fuels]
    assert list(table.cost_eur_per_year) == approx(expected)
    alone = optiprop.Evaluator(RHINE, {"engine.fuel": "methanol"} | written).evaluate({"costs.fuel_price": price}, COST)
    assert alone.cost_eur_per_year[0] == approx(expected[0])


def test_a_sweep_over_fuel_and_price_says_whose_price_it_is_and_is_evaluated_alike():
    variables = {"engine.fuel": ["gas-oil", "methanol"], "costs.fuel_price": ["500 EUR/t", "900 EUR/t"]}
    evaluator = optiprop.Evaluator(RHINE, {"variables": variables, "objectives": {"minimise": COST}})
    assert any("is the price of gas-oil" in notice for notice in evaluator.notices)
    table = optiprop.sweep(evaluator.study).table
    assert list(evaluator.evaluate(table).cost_eur_per_year) == approx(list(table.cost_eur_per_year), rel=1e-6)


@pytest.mark.parametrize(
    "values",
    [
        {"waterway.depth": [3.5, 8]},
        {"propeller.area_ratio": [0.6, 0.9]},
        {"operation.service_margin": [0.1, 0.3]},
        {"models.shallow_water": ["zeng", "none"]},
    ],
)
def test_its_own_table_and_one_row_of_it_give_the_same_designs_again(evaluator, values):
    table = evaluator.evaluate(values)
    assert table.brake_power_kw[0] != approx(table.brake_power_kw[1])
    assert list(evaluator.evaluate(table).brake_power_kw) == approx(list(table.brake_power_kw))
    assert evaluator.evaluate(table.iloc[1]).brake_power_kw[0] == approx(table.brake_power_kw[1])


def test_a_routes_front_of_release_0_2_has_its_speed_under_the_results_name():
    variables = {"operation.speed": {"min": "8 km/h", "max": "12 km/h"}}
    evaluator = optiprop.Evaluator(ROUTE, {"variables": variables})
    front = pd.DataFrame({"speed_m_s": [2.5, 3.0], "feasible": True})
    assert list(evaluator.evaluate(front).fuel_kg) == approx(
        [route(operation__speed=f"{v} m/s").fuel_kg for v in (2.5, 3.0)]
    )


def test_violations_and_warnings_are_those_of_single_designs(evaluator):
    random = np.random.default_rng(1)
    ranges = {"propeller.diameter": (0.8, 3), "operation.speed": (1, 7), "waterway.depth": (2.5, 9)}
    designs = pd.DataFrame({name: random.uniform(low, high, 30) for name, (low, high) in ranges.items()})
    table = evaluator.evaluate(designs, ["brake_power_kw"])
    assert table.violations.nunique() > 4
    for (_, row), (_, own) in zip(table.iterrows(), designs.iterrows(), strict=True):
        alone = optiprop.evaluate(RHINE, {**own, "operation.speed": f"{own['operation.speed']} m/s"})
        assert set(filter(None, row.violations.split("; "))) == set(alone.violations)
        assert set(filter(None, row.warnings.split("; "))) == set(alone.warnings)
