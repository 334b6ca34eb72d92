"""Self-propulsion tests: the lecture's example, the Victory family, and runs generated from known factors."""

import json
import math

import numpy as np
import pytest
from pytest import approx
from support import LECTURE, RHINE, STUDIES, cli

import optiprop
from optiprop import models

SERIES = {"series": "B", "blades": 4, "pitch_ratio": 1.0, "area_ratio": 0.7}
TABLE = [
    {"j": j, "kt": found[0], "kq": found[1]} for j in np.arange(0.1, 0.95, 0.1) for found in [models.open_water(j, 1.0)]
]
W, T, ROTATIVE, DIAMETER = 0.3, 0.2, 1.03, 0.2


def run(speed, n, count=1, tow=0.0):
    kt, kq, *_ = models.open_water(speed * (1 - W) / (n * DIAMETER), 1.0)
    thrust, torque = count * 1000 * n**2 * DIAMETER**4 * np.array([kt, kq * DIAMETER / ROTATIVE])
    return {
        "speed": f"{speed} m/s",
        "rpm": f"{n} rps",
        "thrust": f"{thrust} N",
        "torque": f"{torque} Nm",
        "tow_force": f"{tow} N",
        "resistance": f"{thrust * (1 - T) + tow} N",
    }


def model_test(runs, curve=SERIES, count=1, **more):
    return {
        "water": {"density": 1000},
        "propeller": {"diameter": DIAMETER, "count": count, "open_water": curve},
        "runs": runs,
        **more,
    }


def test_the_lecture():
    """Bhattacharyya's lecture 17, recomputed. Its open-water table is missing, so only these can be checked."""
    found = json.loads(cli("tank", "analyse", LECTURE, "--json").stdout)["runs"][0]
    names = ("thrust_deduction", "thrust_coefficient", "torque_coefficient", "propulsive_efficiency")
    assert [found[name] for name in names] == approx([0.2857, 0.25283, 0.038323, 0.5879], rel=1e-4)
    assert found["thrust_identity"]["wake_fraction"] != approx(found["torque_identity"]["wake_fraction"], abs=0.01)
    for by in (found["thrust_identity"], found["torque_identity"]):
        product = (
            (1 - found["thrust_deduction"])
            / (1 - by["wake_fraction"])
            * by["open_water_efficiency"]
            * by["relative_rotative_efficiency"]
        )
        assert product == approx(found["propulsive_efficiency"], rel=1e-12)


@pytest.mark.parametrize(("curve", "count", "tow"), [(SERIES, 1, 0), (SERIES, 3, 12.0), (TABLE, 2, 5.0)])
def test_known_factors_are_recovered(curve, count, tow):
    found = optiprop.analyse_test(model_test([run(1.5, 10, count, tow), run(2.0, 12, count, tow)], curve, count))
    assert found[
        ["thrust_deduction", "thrust_identity.wake_fraction", "thrust_identity.relative_rotative_efficiency"]
    ].to_numpy() == approx(np.tile([T, W, ROTATIVE], (2, 1)))
    assert list(found.propulsive_efficiency) == approx(
        list((1 - T) / (1 - W) * found["thrust_identity.open_water_efficiency"] * ROTATIVE)
    )


def test_known_factors_are_recovered_from_noisy_runs():
    random = np.random.default_rng(1)
    runs = [run(1.5, 10) for _ in range(40)]
    for noisy in runs:
        for name in ("thrust", "torque", "resistance"):
            value, unit = noisy[name].split()
            noisy[name] = f"{float(value) * random.normal(1, 0.01)} {unit}"
    means = optiprop.analyse_test(model_test(runs)).mean(numeric_only=True)
    assert list(
        means[["thrust_deduction", "thrust_identity.wake_fraction", "thrust_identity.relative_rotative_efficiency"]]
    ) == approx([T, W, ROTATIVE], abs=0.006)


def test_values_of_one_propeller_must_be_said_to_be_that():
    one_shaft = run(1.5, 10) | {"resistance": run(1.5, 10, 2)["resistance"]}
    assert "implausible_deduction" in optiprop.analyse_test(model_test([one_shaft], count=2)).warnings[0]
    assert optiprop.analyse_test(model_test([one_shaft], count=2, per_propeller=True)).thrust_deduction[0] == approx(T)


def test_a_run_outside_the_curve_is_reported_and_not_extrapolated():
    found = optiprop.analyse_test(model_test([run(0.1, 10), run(1.5, 10)], TABLE))
    assert list(found.warnings) == [["thrust_outside_curve", "torque_outside_curve"], []]
    assert list(found["thrust_identity.wake_fraction"].isna()) == [True, False]


def test_resistance_from_load_variation():
    runs = []
    for n in (9, 10, 11, 12):
        varied = run(1.5, n)
        thrust = float(varied["thrust"].split()[0])
        runs.append(varied | {"resistance": None, "tow_force": f"{40 - thrust * (1 - 0.25 * 1.5 / (n * DIAMETER))} N"})
    found = optiprop.analyse_test(model_test(runs))
    (estimate,) = found.attrs["load_variation"]
    assert (estimate["resistance_n"], estimate["deduction_per_advance_ratio"], found.thrust_deduction[1]) == approx(
        (40, 0.25, 0.1875)
    )
    assert optiprop.analyse_test(model_test(runs[:1])).warnings[0] == ["no_resistance"]


def test_the_victory_family_against_benedeks_papers():
    found = optiprop.scale_test(STUDIES / "victory.yaml", to_scale=6)
    smallest, largest = (found[found.scale == scale].set_index("method") for scale in (50, 6))
    assert list(largest.thrust_n[:3]) == approx([2633] * 3, rel=1e-3)
    assert smallest.advance_speed_m_s[["unscaled", "benedek-2008"]].tolist() == approx([2.01, 2.53], abs=0.005)
    # Our forces come from three printed digits of t and of c_T - c_R.
    assert smallest.thrust_n["benedek-2008"] == approx(2586.2, rel=0.02)
    line = found.attrs["benedek_line"]
    assert line["a"] + line["b"] * 4e-3 == approx(1.205e-3 + 0.347 * 4e-3, rel=0.02)
    assert optiprop.scale_test(STUDIES / "victory.yaml", line="hull").attrs["benedek_line"]["a"] == approx(
        1.208e-3, abs=1e-6
    )


SHIP = {"length": 110, "wetted_surface": 1680, "form_factor": 1.2, "draught": 2.8}


def test_ittc_78_by_hand():
    tested = run(1.5, 10, 2)
    found = optiprop.scale_test(model_test([tested], count=2, scale=9, ship=SHIP)).set_index("method").loc["ittc-78"]
    model, ship = (
        0.075 / (math.log10(speed * length / 1.1386e-6) - 2) ** 2 for speed, length in ((1.5, 110 / 9), (4.5, 110))
    )
    viscous = 1.2 * ship + (105 * (150e-6 / 110) ** (1 / 3) - 0.64) / 1e3
    total = float(tested["resistance"].split()[0]) / (500 * 1.5**2 * 1680 / 81) - 1.2 * model + viscous
    resistance, wake = total * 999.1026 / 2 * 4.5**2 * 1680, 0.24 + 0.06 * viscous / (1.2 * model)
    point = models.operating_point(resistance / 0.8 / 2, 4.5 * (1 - wake), 1.8, 1.0)
    assert (found.resistance_n, found.wake_fraction, found.rpm, found.delivered_power_kw) == approx(
        (resistance, wake, 60 * point.revolutions, 2e-3 * point.delivered_power / ROTATIVE)
    )


def test_a_fragment_makes_a_study_repeat_the_prediction(tmp_path):
    test = model_test([run(1.0, 8, 2), run(1.3, 10.5, 2), run(1.6, 13.5, 2)], TABLE, 2, scale=9, ship=SHIP)
    predicted = (
        optiprop.scale_test(test, fragment=tmp_path / "tank.yaml", method="benedek-2008")
        .query("run == 2 and method == 'benedek-2008'")
        .iloc[0]
    )
    (tmp_path / "study.yaml").write_text(RHINE.read_text() + "include: tank.yaml\n")
    design = optiprop.evaluate(
        tmp_path / "study.yaml", {"waterway.depth": "deep", "operation.speed": "3.9 m/s", "propeller.diameter": 1.8}
    )
    names = ["resistance_n", "wake_fraction", "thrust_deduction", "rpm"]
    assert list(design[names]) == approx(list(predicted[names]), rel=1e-4)
    with pytest.raises(optiprop.OutputError, match="exists already"):
        optiprop.analyse_test(test, fragment=tmp_path / "tank.yaml")


def test_runs_from_a_table_and_the_commands(tmp_path):
    (tmp_path / "runs.csv").write_text(
        "Speed [kn];Resistance (kN);thrust_kN;RPM;Delivered power [kW]\n16,0;250;350;180;3500\n"
    )
    assert (
        cli("tank", "analyse", LECTURE, "--set", f"runs={tmp_path / 'runs.csv'}").stdout
        == cli("tank", "analyse", LECTURE).stdout
    )
    assert cli("tank", "scale", STUDIES / "victory.yaml").stdout.count("benedek-2008") == 6
    refused = cli("tank", "scale", LECTURE)
    assert (refused.exit_code, "ship.length is needed for scaling" in refused.stderr) == (2, True)
