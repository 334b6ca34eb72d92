"""Measurements in a study, and calibration against points generated from known factors."""

import json
import shutil

import numpy as np
import pytest
from pytest import approx
from support import QUICK_SEARCH, RHINE, STUDIES, cli, paths, problems, rhine

import optiprop
from optiprop import models

TRUE = {"viscous_factor": 1.15, "wave_factor": 0.8, "shallow_water_factor": 1.3}
WIDE = [(kmh, depth, draught) for kmh in (9, 12, 14.5) for depth in (3.8, 5, 9) for draught in (2.4, 3.0)] + [
    (17, 9, 3.0),
    (18, 12, 3.0),
]
J = np.arange(0, 0.91, 0.1)
KT, KQ, *_ = models.open_water(J, 0.9)


def curve_file(tmp_path, header="J,KT,10KQ", scales=(1, 10), top="", bottom="", delimiter=","):
    rows = "".join(f"{j:.2f},{scales[0] * kt:.6f},{scales[1] * kq:.6f}\n" for j, kt, kq in zip(J, KT, KQ, strict=True))
    (tmp_path / "curve.txt").write_text(top + f"{header}\n{rows}".replace(",", delimiter) + bottom)
    return str(tmp_path / "curve.txt")


def with_curve(source, **changes):
    return rhine(propeller__open_water=source, **changes)


@pytest.mark.parametrize(
    "layout",
    [
        {},
        {"header": "J,K_T,K_Q", "scales": (1, 1)},
        {"header": "j,Kt,10·Kq", "delimiter": ";"},
        {"header": 'Variables="J" "Kt" "10Kq" "Eta0"', "delimiter": "    "},
        {
            "delimiter": "\t",
            "top": "POT data\n\nDIAMETER(D)\t\t0.1046\t[m]\nRn\t3.68\t*10^5\tRn=Np*D^2/'nu'\n\n",
            "bottom": f"0.5\t{KT[5]}\t{10 * KQ[5]}\n\nNB!: KQ is only a guide.",
        },
    ],
)
def test_a_table_of_a_series_propeller_gives_what_the_series_gives(tmp_path, layout):
    names = ["rpm", "delivered_power_kw"]
    assert list(with_curve(curve_file(tmp_path, **layout))[names]) == approx(
        list(rhine(models__scale_correction=False)[names]), rel=2e-5
    )


@pytest.mark.parametrize(
    ("scales", "hint"),
    [((1, 10), "kq_scale: 10}"), ((1, 100), "kq_scale: 100}"), ((10, 100), "kt_scale: 10, kq_scale: 100}")],
)
def test_an_unlabelled_scale_is_refused_with_the_likely_one(tmp_path, scales, hint):
    file = curve_file(tmp_path, "J,Kt,Kq", scales)
    assert hint in problems(RHINE, propeller__open_water=file)
    assert with_curve({"file": file, "kt_scale": scales[0], "kq_scale": scales[1]}).rpm == approx(
        rhine(models__scale_correction=False).rpm, rel=1e-5
    )


def test_a_measured_curve_is_neither_extrapolated_nor_forced():
    points = [{"j": j, "kt": kt, "kq": kq} for j, kt, kq in zip(J, KT, KQ, strict=True)]
    assert with_curve(points[5:]).violations == ["open_water_range"]
    pulls = [with_curve(part, engine__power="400 kW").bollard_pull_n for part in (points, points[2:])]
    assert pulls == [approx(rhine(models__scale_correction=False, engine__power="400 kW").bollard_pull_n), None]
    points[4]["kt"] *= 1.3
    assert "KT at J = 0.4" in problems(RHINE, propeller__open_water=points)


def test_a_measured_resistance_curve_holds_as_tested_and_keeps_the_trend_with_depth():
    measured = {
        "draught": 2.8,
        "curve": [{"speed": "10 km/h", "resistance": "25 kN"}, {"speed": "16 km/h", "resistance": "64 kN"}],
    }
    deep = rhine(measured__resistance=measured, waterway__depth="deep")
    assert deep.resistance_n == approx(250 * 14**2)
    assert rhine(measured__resistance=measured).resistance_n / deep.resistance_n == approx(
        rhine().resistance_n / rhine(waterway__depth="deep").resistance_n
    )
    assert "resistance_curve_range" not in deep.warnings
    assert "resistance_curve_range" in rhine(measured__resistance=measured, operation__speed="9 km/h").warnings


def test_measured_w_and_t_anchor_the_trend():
    anchor = {"wake_fraction": 0.25, "thrust_deduction": 0.2, "speed": "14 km/h", "draught": 2.8, "depth": 5}
    here, deeper = rhine(measured__interaction=anchor), rhine(measured__interaction=anchor, waterway__depth=12)
    assert (here.wake_fraction, here.thrust_deduction) == approx((0.25, 0.2))
    assert deeper.thrust_deduction - 0.2 == approx(
        rhine(waterway__depth=12).thrust_deduction - rhine().thrust_deduction
    )


def measured(conditions, noise=0.0, column="brake_power", result="brake_power_kw", unit="kW"):
    random, rows = np.random.default_rng(2), []
    for kmh, depth, draught in conditions:
        value = rhine(models=TRUE, operation={"speed": f"{kmh} km/h", "draught": draught}, waterway__depth=depth)[
            result
        ]
        rows.append(
            {
                "speed": f"{kmh} km/h",
                "depth": depth,
                "draught": draught,
                column: f"{value * random.normal(1, noise)} {unit}",
            }
        )
    return rows


@pytest.mark.parametrize("quantity", [("brake_power", "brake_power_kw", "kW"), ("fuel", "fuel_kg_h", "kg/h")])
def test_known_factors_are_recovered(quantity):
    found = optiprop.calibrate(RHINE, measured(WIDE, 0, *quantity))
    assert found.factors.value.to_dict() == approx(TRUE, rel=1e-6)
    assert found.errors.rms["before"] > 0.1
    assert found.errors.rms["leave_one_out"] < 1e-6


def test_known_factors_are_recovered_from_noisy_points():
    found = optiprop.calibrate(RHINE, measured(WIDE, noise=0.02))
    assert (abs(found.factors.value - list(TRUE.values())) < 3 * found.factors.standard_error).all()
    assert (found.factors.standard_error < 0.2).all()
    assert 0.01 < found.errors.rms["after"] < found.errors.rms["leave_one_out"] < 0.03


@pytest.mark.parametrize(
    ("conditions", "undetermined"),
    [
        ([(kmh, "deep", 2.8) for kmh in (10, 14, 17, 19)], ["shallow_water_factor"]),
        ([(kmh, depth, 2.8) for kmh in (5, 6) for depth in (3.8, 5, 9)], ["wave_factor"]),
        ([(10, 8, 2.8)], ["wave_factor", "shallow_water_factor"]),
    ],
)
def test_factors_that_the_data_cannot_determine_are_named_and_left_alone(conditions, undetermined):
    factors = optiprop.calibrate(RHINE, measured(conditions)).factors
    assert list(factors.index[~factors.determined]) == undetermined
    assert (factors.value[undetermined] == 1).all()


def test_the_calibrated_study_is_a_new_file_and_runs_through_optimise(tmp_path):
    study = shutil.copy(RHINE, tmp_path)
    (tmp_path / "trials.csv").write_text(
        "speed;depth;draft;power\n" + "".join(";".join(map(str, row.values())) + "\n" for row in measured(WIDE))
    )
    assert "leave-one-out" in cli("calibrate", study, tmp_path / "trials.csv").stdout
    assert cli("calibrate", study, tmp_path / "trials.csv", "--out", study, "--overwrite").exit_code == 2
    assert (tmp_path / "rhine.yaml").read_text() == RHINE.read_text()
    assert optiprop.evaluate(tmp_path / "rhine-calibrated.yaml").brake_power_kw == approx(
        rhine(models=TRUE).brake_power_kw, rel=1e-5
    )
    assert len(optiprop.optimise(tmp_path / "rhine-calibrated.yaml", overrides=QUICK_SEARCH).front) > 10
    chosen = json.loads(
        cli("calibrate", study, tmp_path / "trials.csv", "--factors=wave", "--json", "--overwrite").stdout
    )
    assert list(chosen["factors"]) == ["wave_factor"]


def test_a_calibrated_study_in_another_folder_still_finds_its_tables(tmp_path):
    optiprop.calibrate(STUDIES / "kaub.yaml", measured(WIDE), tmp_path / "deep" / "new.yaml")
    assert optiprop.evaluate(tmp_path / "deep" / "new.yaml").gauge["days"] == 9497


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (paths(depth=2), "depth is not above the draught"),
        (paths(brake_power=None), "is blank"),
        (paths(speed=9), "needs a unit"),
    ],
)
def test_bad_points_are_refused(change, cause):
    with pytest.raises(optiprop.InputError, match=cause):
        optiprop.calibrate(RHINE, [measured(WIDE[:1])[0] | change])
