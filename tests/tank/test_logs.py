"""Calibration on logs. The truth is the made-up ship that wrote each log, with other methods than those fitted."""

import json
import re
from functools import cache

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support import DATA, cli

import optiprop
from benchmarks.made_up_log import SHIP, errors_against, made_up_log, true_ship

CASES = DATA / "calibration"
SPEED, FUEL, DEPTH, DRAUGHT = "speed_over_ground [km/h]", "fuel [l/h]", "depth [m]", "draught [m]"
TRIP = {
    "operation": {"draught": 2.7, "arrival_time": "12 h"},
    "waterway": {
        "legs": [
            {"name": "<b>Deep", "length": "60 km", "depth": 12, "current": "0 km/h"},
            {"name": "Swift", "length": "50 km", "depth": 4.5, "current": "7 km/h", "wait": "30 min"},
        ]
    },
}


@cache
def _log(seed=0, days=8):
    return made_up_log(true_ship(seed), days, seed, level_swing=0.1)


def fit(table, ship=SHIP, **options):
    content = table if isinstance(table, str) else table.to_csv(index=False)
    return optiprop.calibrate(ship, content.encode(), **options)


@cache
def _plain():
    return fit(_log())


def assert_meets_truth(found, seed=0):
    fuel, rpm = np.abs(errors_against(true_ship(seed), found.study)).T
    assert fuel.mean() < 0.03
    assert fuel.max() < 0.06
    assert rpm.max() < 0.02


@pytest.mark.parametrize("seed", range(4))
def test_a_log_gives_fuel_and_rpm_on_conditions_that_are_not_in_it(seed):
    assert np.abs(errors_against(true_ship(seed), optiprop.load_study(SHIP))).max() > 0.1
    assert_meets_truth(fit(_log(seed, 20)), seed)


def test_the_currents_are_found_for_each_reach():
    sailing = _log()[_log().true_stream > 0]
    meant = sailing.groupby(sailing.river_km // 10 * 10 + 5).true_stream.mean()
    found = _plain().currents.set_index("river_km").current_m_s * 3.6
    assert (found - meant).abs().max() < 0.4


def _twin(log):
    halves = {f"Fuel {side} (l/h)": log[FUEL] / 2 for side in ("PS", "SB")} | {
        f"RPM {side}": log.engine_rpm for side in ("PS", "SB")
    }
    return log.drop(columns=[FUEL, "engine_rpm"]).assign(
        **halves, **{"Aux fuel [l/h]": 9, "Fuel total [l]": log[FUEL].cumsum()}
    )


def _long(log):
    names = {
        SPEED: "positioningsystem_sog_kn_1",
        FUEL: "enginemain_fuelcons_lph_1",
        "engine_rpm": "enginemain_speed_rpm_1",
    }
    rows = (
        log.assign(**{SPEED: log[SPEED] / 1.852})
        .rename(columns=names)
        .melt("timestamp", var_name="parameter_id")
        .dropna()
    )
    return rows[(rows.parameter_id != DRAUGHT) | (rows.value.diff() != 0)].sample(frac=1, random_state=1)


def _signal_k(log):
    paths = {
        "navigation.speedOverGround": log[SPEED] / 3.6,
        "propulsion.main.revolutions": log.engine_rpm / 60,
        "propulsion.main.fuel.rate": log[FUEL] / 3.6e6,
        "environment.depth.belowKeel": log[DEPTH] - log[DRAUGHT],
    }
    return log[["timestamp", DRAUGHT, "river_km"]].assign(**paths)


def _german(log):
    names = {
        SPEED: "Fahrt über Grund [km/h]",
        FUEL: "Verbrauch [l/h]",
        DEPTH: "Wassertiefe [m]",
        "river_km": "Rhein-km",
    }
    rpm = log.engine_rpm.map(lambda own: "" if np.isnan(own) else f"{own:,.0f}".replace(",", "."))
    table = log.assign(
        Datum=log.timestamp.dt.strftime("%d.%m.%Y"), Uhrzeit=log.timestamp.dt.strftime("%H:%M"), engine_rpm=rpm
    )
    return "Bordbuch\n\n" + table.drop(columns="timestamp").rename(columns=names).to_csv(
        sep=";", decimal=",", index=False
    )


def _two_exports(log):
    return log[:3000].to_csv(index=False) + log[3000:].iloc[:, ::-1].to_csv(index=False)


def _unit_row(log):
    header, rest = log.rename(columns=lambda name: name.split(" [")[0]).to_csv(index=False).split("\n", 1)
    return f"{header}\nUTC,km/h,rpm,l/h,m,m,km,\n{rest}"


@pytest.mark.parametrize(
    "export",
    [
        _twin,
        _long,
        _signal_k,
        _german,
        _two_exports,
        _unit_row,
        lambda log: log.assign(timestamp=(log.timestamp - pd.Timestamp(0)).dt.total_seconds().astype(int)),
        lambda log: log.assign(timestamp=log.timestamp.dt.strftime("%m/%d/%Y %I:%M %p"))[::-1],
        lambda log: pd.concat([log, log]).fillna({SPEED: 189.5, DEPTH: 0}),
    ],
)
def test_every_export_of_a_log_gives_the_same_ship(export):
    assert np.abs(errors_against(_plain().study, fit(export(_log())).study)).max() < 0.002


def _winding(log):
    km = log.river_km - 600
    return log.drop(columns="river_km").assign(
        lat=50 + km / 160 + 0.03 * np.sin(km / 4), lon=7 + km / 200 + 0.05 * np.sin(km / 2.7)
    )


@pytest.mark.parametrize(
    "export",
    [
        _winding,
        lambda log: log.drop(columns="river_km").rename(columns={"true_stream": "current [km/h]"}),
        lambda log: log.assign(**{"current [km/h]": log.true_stream.abs()}),
        lambda log: log[::10],
    ],
    ids=["positions", "current given", "current without a sign", "every ten minutes"],
)
def test_other_ways_to_know_the_current(export):
    assert_meets_truth(fit(export(_log())))


def test_an_open_pitch_and_gear_are_guessed_and_said():
    found = fit(_log(), overrides={"propeller.pitch_ratio": "auto", "engine.gear_ratio": "auto"})
    assert_meets_truth(found)
    assert "does not state the pitch and the gear ratio" in " ".join(found.cautions)


def test_a_current_that_cannot_be_found_is_said_and_widens_the_band():
    log = _log()
    one_way = log[(log.true_stream > 0) & (log.engine_rpm / log.engine_rpm.median()).between(0.985, 1.015)]
    found = fit(one_way)
    assert "current could not be separated" in " ".join(found.cautions)
    assert found.band > 3 * _plain().band


def test_fouling_shows():
    log = _log(0, 20)
    grown = log.assign(**{FUEL: log[FUEL] * np.linspace(1, 1.15, len(log))})
    assert float(re.search(r"rose by ([\d.]+) %", " ".join(fit(grown).cautions))[1]) == approx(15, abs=3)
    assert "rose by" not in " ".join(fit(log).cautions)


def test_trial_runs_both_ways_need_no_times():
    truth, rows = optiprop.Evaluator(true_ship(0)), []
    for depth, speed in ((5, 10), (5, 13), (9, 12), (9, 16), (4, 11)):
        inputs = {"operation.speed": speed / 3.6, "waterway.depth": depth}
        rpm, fuel = truth.evaluate(inputs, ["engine_rpm", "fuel_l_h"])[["engine_rpm", "fuel_l_h"]].iloc[0]
        rows += [
            {SPEED: speed - way * 3, "engine_rpm": rpm, FUEL: fuel, DEPTH: depth, "direction": name}
            for way, name in ((1, "up"), (-1, "down"))
        ]
    found = fit(pd.DataFrame(rows))
    assert found.currents.current_m_s[0] * 3.6 == approx(3, abs=0.05)
    assert_meets_truth(found)
    assert_meets_truth(fit(pd.DataFrame(rows).drop(columns="direction")))


def test_the_advice_on_a_logs_columns_works(tmp_path):
    study, file = tmp_path / "ship.yaml", tmp_path / "log.csv"
    study.write_text(json.dumps(SHIP))
    _log().rename(columns={SPEED: "SPEED_VG", FUEL: "A"}).assign(A=lambda own: own.A / 2, B=lambda own: own.A).to_csv(
        file, index=False
    )
    options = ["--column=fuel=A", "--column=fuel=B", "--unit=fuel=l/h", "--json"]
    advice = re.search(r"`(--[^`]*)`", cli("calibrate", study, file, *options).stderr)[1]
    found = json.loads(cli("calibrate", study, file, *options, *advice.split()).stdout)
    assert found["factors"]["viscous_factor"]["value"] == approx(_plain().factors.value.viscous_factor)
    samples = found["samples"]
    assert samples["used"] + sum(samples["removed"].values()) == samples["all"]
    assert samples["removed"]["stopped, or slower than 3 km/h"] == (_log()[SPEED] < 3).sum()


def test_a_trip_includes_the_calibrated_ship_and_gives_the_skipper_a_page(tmp_path):
    ship = SHIP | {"variables": {"operation.speed": ["10 km/h", "12 km/h"]}}
    found = fit(_log(), ship, out=tmp_path / "ship.yaml")
    assert "The fitted currents" in (tmp_path / "ship.html").read_text(encoding="utf-8")
    trip = TRIP | {"include": str(tmp_path / "ship.yaml")}
    plan = optiprop.evaluate(trip, out=tmp_path / "plan")
    page = (tmp_path / "plan" / "skipper.html").read_text(encoding="utf-8")
    saved, rpm = (
        float(own.replace(",", "")) for own in re.search(r"saves ([\d,]+) litres.* steady ([\d,]+) rpm", page).groups()
    )
    around = [optiprop.evaluate(trip, {"operation.engine_rpm": rpm + step}) for step in (5, -5)]
    steady = np.interp(12, *([own[name] for own in around] for name in ("time_h", "fuel_l")))
    assert saved == approx(steady - plan.fuel_l, abs=1)
    assert "&lt;b&gt;Deep" in page
    assert f"{100 * found.band:.1f} %" in page
    assert "Do not sail" not in page
    optiprop.evaluate(trip, {"operation.arrival_time": "6 h"}, out=tmp_path / "late")
    assert "Do not sail" in (tmp_path / "late" / "skipper.html").read_text(encoding="utf-8")


def test_the_spread_of_a_calibrated_ship_is_its_band():
    question = {
        "variables": {"propeller.diameter": [1.75]},
        "objectives": {"minimise": "fuel_kg_h"},
        "limits.cavitation": "off",
    }
    design = optiprop.sweep(optiprop.load_study(_plain().study, question), uncertainty=True).recommended
    assert (design.fuel_kg_h_p95 - design.fuel_kg_h_p05) / design.fuel_kg_h / 2 == approx(_plain().band, rel=0.2)


def test_a_design_far_from_the_log_is_cautioned():
    assert "outside the range of its calibration" not in " ".join(optiprop.evaluate(_plain().study).cautions)
    assert "outside the range of its calibration" in " ".join(
        optiprop.evaluate(_plain().study, {"waterway.depth": 3.3}).cautions
    )


def test_the_torque_keeps_the_rpm_of_a_trial_and_without_it_the_loss_is_said(tmp_path):
    study, table = CASES / "worse_rpm.yaml", CASES / "worse_rpm.csv"
    assert optiprop.evaluate(optiprop.calibrate(study, table).study).engine_rpm == approx(1570, rel=0.005)
    former = optiprop.calibrate(study, table, tmp_path / "fit.yaml", method="exact-speed")
    for text in (
        former.cautions,
        optiprop.evaluate(tmp_path / "fit.yaml").cautions,
        [(tmp_path / "fit.yaml").read_text()],
    ):
        assert "made the error in rpm worse" in " ".join(text)


@pytest.mark.parametrize("method", ["auto", "exact-speed"])
def test_speeds_over_the_ground_in_a_table_of_points_are_suspected(method):
    points = _log().dropna().query("engine_rpm > 800")[::90].rename(columns={SPEED: "speed [km/h]"})
    found = fit(points[["speed [km/h]", FUEL, DEPTH, DRAUGHT]].query("`speed [km/h]` < 21"), method=method)
    assert "speeds may be over the ground" in " ".join(optiprop.evaluate(found.study).cautions)


def test_noisy_speeds_do_not_bias_the_factors():
    random, truth = np.random.default_rng(1), {"viscous_factor": 1.25, "wave_factor": 1.1, "shallow_water_factor": 1.3}
    inputs = {"operation.speed": random.uniform(10, 15, 600) / 3.6, "waterway.depth": random.uniform(4.2, 8, 600)}
    ship = optiprop.Evaluator(optiprop.load_study(SHIP, {f"models.{name}": own for name, own in truth.items()}))
    found, noise = ship.evaluate(inputs, ["engine_rpm", "fuel_l_h"]), random.normal(size=(3, 600))
    table = {
        "speed [km/h]": 3.6 * inputs["operation.speed"] + 0.25 * noise[0],
        "engine_rpm": found.engine_rpm * (1 + 0.004 * noise[1]),
        FUEL: found.fuel_l_h * (1 + 0.03 * noise[2]),
        DEPTH: inputs["waterway.depth"],
    }
    factors = fit(pd.DataFrame(table)).factors
    for name, meant in truth.items():
        assert abs(factors.value[name] - meant) < 2.5 * factors.standard_error[name]


def test_no_wake_is_fitted_with_a_controllable_pitch():
    with pytest.warns(optiprop.OptipropWarning, match="pitch's setting is not known"):
        found = optiprop.calibrate(CASES / "controllable.yaml", CASES / "controllable.csv")
    assert "wake_factor" not in found.factors.index


def test_an_owners_trial_table_in_knots_and_gallons():
    study, table = CASES / "knots_and_gallons.yaml", CASES / "knots_and_gallons.csv"
    assert "--unit fuel=USgal/h" in cli("calibrate", study, table).stderr
    points = optiprop.calibrate(study, table, unit={"fuel": "USgal/h"}).points
    assert list(points.speed_m_s.iloc[[0, -1]] * 3.6 / 1.852) == approx([5.8, 8.4])
    assert list(points.measured.iloc[[0, -1]] / 0.852) == approx([4.2, 19.3], abs=0.05)


def _unlike_ship(rpm, depth, draught):
    """Speed [km/h] and fuel [l/h] by formulas that share nothing with the methods. They are illustrative."""
    revolutions, speeds = rpm / 4.5 / 60, np.linspace(1, 6, 400)
    advance = 0.7 * speeds / (revolutions * 1.75)
    shallows = 1 + 1.1 * (draught / depth) ** 2 + 1.5 * (speeds**2 / 9.81 / depth) ** 2
    resistance = 500 * speeds**2 * 109 * (10.5 + 1.8 * draught) * (0.0028 + 0.0007 * (speeds / 4) ** 2) * shallows
    speed = np.interp(0, resistance - 800 * (0.56 - 0.55 * advance) * revolutions**2 * 1.75**4, speeds)
    power = 6.5 * (0.053 - 0.028 * np.interp(speed, speeds, advance) ** 2) * revolutions**3 * 1.75**5
    return 3.6 * speed, power * (203 + 35 * (1 - power / 1250) ** 2) / 840


@pytest.mark.parametrize("heading", ["STW [km/h]", SPEED])
def test_a_shape_that_the_methods_lack_is_not_bought_with_the_level_of_the_speed(heading):
    random = np.random.default_rng(0)
    hours = [(random.choice([1000, 1150, 1300, 1450]), random.uniform(4.4, 7), 2.8) for _ in range(240)]
    rpm, depth, draught, speed, fuel = np.repeat([(*own, *_unlike_ship(*own)) for own in hours], 60, axis=0).T
    table = {
        "time": pd.date_range("2026-05-01", periods=len(rpm), freq="min"),
        "engine_rpm": rpm,
        DEPTH: depth,
        DRAUGHT: draught,
    }
    found = fit(pd.DataFrame(table | {heading: speed + random.normal(0, 0.1, len(rpm)), FUEL: fuel}))
    speed, fuel = _unlike_ship(1200, 5.5, 2.8)
    error = (
        optiprop.evaluate(found.study, {"operation.speed": f"{speed:.4f} km/h", "waterway.depth": 5.5}).fuel_l_h / fuel
        - 1
    )
    assert abs(error) < (found.band if heading == SPEED else 0.03)
    assert ("current could not be separated" in " ".join(found.cautions)) == (heading == SPEED)


def test_a_limit_at_full_power_does_not_spoil_a_plan(tmp_path):
    plan = optiprop.evaluate(SHIP | TRIP, {"engine.power": "2500 kW", "engine.rpm": 2200}, out=tmp_path)
    assert "cavitation" in plan.violations
    assert "Do not sail" not in (tmp_path / "skipper.html").read_text(encoding="utf-8")
