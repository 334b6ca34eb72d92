"""Calibration on rpm and on voyages' fuel, against synthetic measurements with known factors."""

import numpy as np
import pytest
from pytest import approx
from support import ROUTE, cli

import optiprop

SHIP = {
    "hull": {"length": 86, "beam": 9.5, "design_draught": 2.9, "block_coefficient": 0.86},
    "propeller": {"count": 1, "diameter": 1.6, "pitch_ratio": 0.8, "area_ratio": 0.7},
    "engine": {"power": "746 kW", "rpm": 1600, "gear_ratio": 4.5},
    "operation": {"draught": 2.5, "speed": "13 km/h"},
    "waterway": {"depth": 5},
    "limits": {"cavitation": "off"},
}
TRUE = {"models.viscous_factor": 1.3, "models.wake_factor": 0.75}
TRUTH = optiprop.load_study(SHIP, TRUE)


@pytest.fixture(scope="module")
def runs():
    grid = {"waterway.depth": [4.5, 6, 10], "operation.speed": [f"{kmh} km/h" for kmh in (8, 10, 12, 14)]}
    return optiprop.sweep(TRUTH, overrides={"variables": grid}).table


def rows(runs, column="engine_rpm", result="engine_rpm", noise=(0, 0), seed=0, repeats=1):
    random = np.random.default_rng(seed)
    return [
        {
            "speed": f"{run.speed_m_s} m/s",
            "depth": run.depth_m,
            "brake_power": f"{run.brake_power_kw * random.normal(1, noise[0])} kW",
            column: getattr(run, result) * random.normal(1, noise[1]),
        }
        for run in [*runs.itertuples()] * repeats
    ]


@pytest.mark.parametrize(
    ("column", "result"),
    [("engine_rpm", "engine_rpm"), ("propeller_rpm", "rpm"), ("rpm", "engine_rpm"), ("rpm", "rpm")],
)
def test_exact_points_give_the_wake_and_the_resistance(runs, column, result):
    found = optiprop.calibrate(SHIP, rows(runs, column, result))
    assert list(found.factors.value) == approx([1.3, 1, 1, 0.75], rel=1e-5)
    nozzle = {"propeller.series": "Ka 4-70", "propeller.diameter": 1.7}
    assert optiprop.evaluate(found.study, nozzle).brake_power_kw == approx(
        optiprop.evaluate(TRUTH, nozzle).brake_power_kw, rel=1e-5
    )


@pytest.mark.parametrize(("noise", "repeats"), [((0.02, 0.002), 1), ((0.02, 0.02), 6)])
@pytest.mark.parametrize("seed", range(3))
def test_noisy_points_give_the_wake_within_0_03(runs, noise, repeats, seed):
    """Power goes with the cube of rpm, so 2 % on rpm as well takes many more points."""
    found = optiprop.calibrate(SHIP, rows(runs, noise=noise, seed=seed, repeats=repeats), factors="viscous,wake")
    assert optiprop.evaluate(found.study).wake_fraction == approx(optiprop.evaluate(TRUTH).wake_fraction, abs=0.03)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"propeller.pitch_ratio": "auto"}, "own pitch_ratio"),
        ({"propeller.area_ratio": "auto"}, "own area_ratio"),
        ({"engine.gear_ratio": "auto"}, "not clear which shaft"),
    ],
)
def test_rpm_that_cannot_tell_the_wake_is_set_aside_and_named(runs, changes, cause):
    with pytest.warns(optiprop.OptipropWarning, match=cause):
        found = optiprop.calibrate(SHIP, rows(runs, "rpm"), overrides=changes)
    assert "wake_factor" not in found.factors.index


def test_points_are_taken_without_the_service_margin(runs):
    with pytest.warns(optiprop.OptipropWarning, match="as on trial"):
        found = optiprop.calibrate(SHIP, rows(runs), overrides={"operation.service_margin": 0.2})
    assert found.factors.value["viscous_factor"] == approx(1.3, rel=1e-5)


TRIP = {
    "operation.return_draught": 1.9,
    "waterway.slope": "0.2 m/km",
    "operation.service_margin": 0.1,
    "engine.hotel_load": "20 kW",
}


@pytest.mark.parametrize(
    ("row", "changes", "legs"),
    [
        ({}, {}, slice(None)),
        (
            {"speed": "11 km/h", "draught": 2.5, "return_draught": 2},
            {"speed": "11 km/h", "draught": 2.5, "return_draught": 2},
            slice(None),
        ),
        ({"direction": "out"}, {}, slice(3)),
        ({"direction": "back"}, {}, slice(3, None)),
    ],
)
def test_one_voyages_litres_give_one_factor(row, changes, legs):
    sailed = TRIP | {"models.viscous_factor": 1.25} | {f"operation.{key}": value for key, value in changes.items()}
    litres = optiprop.evaluate(ROUTE, sailed).legs.fuel_kg[legs].sum() / 0.852
    found = optiprop.calibrate(ROUTE, [row | {"voyage_fuel": f"{litres} l"}], overrides=TRIP)
    assert list(found.factors.value) == approx([1.25, 1, 1], rel=1e-4)


@pytest.mark.parametrize(("power", "factor"), [("250 kW", 1.25), ("450 kW", 0.7)])
def test_a_timed_voyage_is_one_at_steady_power_also_where_the_study_is_too_slow_for_it(power, factor):
    small = TRIP | {"engine": {"power": "230 kW"}}
    sailed = optiprop.evaluate(ROUTE, small | {"operation.power": power, "models.viscous_factor": factor})
    found = optiprop.calibrate(
        ROUTE, [{"voyage_fuel": f"{sailed.fuel_kg} kg", "time": f"{sailed.time_h} h"}], overrides=small
    )
    assert found.factors.value["viscous_factor"] == approx(factor, rel=1e-4)


def test_the_engines_rpm_under_the_propellers_name_is_refused(runs):
    with pytest.raises(optiprop.InputError, match="check whose rpm"):
        optiprop.calibrate(SHIP, rows(runs, "propeller_rpm"))


def test_a_table_of_voyages_and_points(tmp_path):
    (tmp_path / "log.csv").write_text(
        "total fuel [l];time [h];speed [km/h];depth [m];power [kW];rpm\n3900;41;;;;\n;;13;5;290;1160\n3500;46;;;;\n"
    )
    done = cli("calibrate", ROUTE, tmp_path / "log.csv", "--out", tmp_path / "new.yaml")
    assert (done.exit_code, "of rpm" in done.stdout, done.stdout.count(" kg ")) == (0, True, 2)


@pytest.mark.parametrize(
    ("study", "row", "cause"),
    [
        (SHIP, {}, "needs a study with that voyage"),
        (ROUTE, {"depth": 4}, "the study's legs give the rest"),
        (ROUTE, {"speed": "3 km/h"}, "cannot make"),
        (ROUTE, {"time": "10 h"}, "engines and constraints need"),
        (ROUTE, {"return_draught": 2}, "needs a round trip"),
    ],
)
def test_bad_voyages_are_refused(study, row, cause):
    with pytest.raises(optiprop.InputError, match=cause):
        optiprop.calibrate(study, [row | {"voyage_fuel": "3 t"}])
