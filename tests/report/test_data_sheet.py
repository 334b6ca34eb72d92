"""The data sheet, checked as a maker would: by the definitions of its figures, and against single evaluations."""

import math

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support import STUDIES, cli

import optiprop

SHIP = {
    "name": "=<b>86 m</b>",
    "hull": {"length": 85, "beam": 9.5, "design_draught": 3.0, "block_coefficient": 0.88, "lightship": "480 t"},
    "propeller": {"count": 2, "diameter": 1.4},
    "engine": {"power": "400 kW", "rpm": 1800},
    "operation": {"speed": "10 km/h", "service_margin": 0.1},
    "waterway": {"depth": 6},
}


def sheets(folder, overrides=None):
    optiprop.datasheet(SHIP, folder, overrides)
    return pd.read_excel(folder / "datasheet.xlsx", sheet_name=None)


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    return sheets(tmp_path_factory.mktemp("sheet"))


def curve(sheet, name):
    return sheet[sheet.Curve.str.startswith(name)].iloc[:, 1:].to_numpy().T


def test_every_figure_is_of_the_same_point(book):
    of = book["design point"].set_index("Quantity").Value
    n, diameter, density = of["Propeller speed"] / 60, of["Diameter"] / 1e3, of["Water density"]
    assert of["Pitch"] == round(1400 * of["Pitch ratio"])
    assert of["Thrust coefficient"] == approx(1e3 * of["Thrust"] / (density * n**2 * diameter**4))
    assert of["Advance ratio"] == approx(of["Speed"] / 3.6 * (1 - of["Wake fraction"]) / (n * diameter))
    torque = of["Torque coefficient, open water"] * density * n**2 * diameter**5 / of["Relative rotative efficiency"]
    assert (of["Torque"], of["Delivered power"]) == approx((torque / 1e3, 2 * math.pi * n * torque / 1e3))
    assert of["Brake power, each"] == approx(of["Delivered power"] / of["Shaft and gear efficiency"])
    assert of["Resistance"] == approx(2 * of["Thrust"] * (1 - of["Thrust deduction"]))
    assert (of["Engine speed"], 60 * n * of["Gear ratio"], of["Light running"]) == approx((1800, 1800, 3))


def test_each_load_curve_ends_on_the_envelope(book):
    ends = {name: curve(book["engine diagram"], name)[:, -1] for name in ("Light", "Loaded", "Shallow", "Bollard")}
    for rpm, power in ends.values():
        assert max(rpm / 1800, power / 400 * 1800 / rpm) == approx(1)
    loads = [power / rpm**3 for rpm, power in ends.values()]
    assert loads == sorted(loads)


@pytest.mark.parametrize(
    "changes", [{}, {"engine.rpm": None}, {"engine.drive": "battery", "engine.battery.endurance": "8 h"}]
)
def test_pull_runs_from_the_bollard_pull_to_nothing(changes, tmp_path):
    speed, pull = curve(sheets(tmp_path, changes)["pull against speed"], "Pull")
    design, slow = optiprop.evaluate(SHIP, changes), optiprop.evaluate(SHIP, changes | {"operation.speed": "1 km/h"})
    assert pull[0] == approx((1 - slow.thrust_deduction) * design.bollard_pull_n / 1e3, rel=1e-3)
    assert (speed[-1], pull[-1]) == approx((3.6 * design.top_speed_m_s, 0), abs=1e-4)
    assert (np.diff(pull) < 0).all()


@pytest.mark.parametrize("changes", [{}, {"propeller.controllable_pitch": True}, {"engine": None}])
def test_a_row_of_the_table_is_what_that_ship_gives(changes, tmp_path):
    rows, design = sheets(tmp_path, changes)["speed, power and fuel"], optiprop.evaluate(SHIP, changes)
    built = {f"propeller.{key}": design[key] for key in ("pitch_ratio", "area_ratio")}
    built |= {"engine.gear_ratio": design.gear_ratio} if "gear_ratio" in design else {}
    assert rows["Draught [m]"].nunique() == 2
    assert rows["Depth [m]"].nunique() == 3
    for _, row in rows.iloc[::7].iterrows():
        there = {"operation.draught": row["Draught [m]"], "waterway.depth": row["Depth [m]"]}
        alone = optiprop.evaluate(
            SHIP, changes | built | there | {"operation.speed": f"{row['Speed [km/h]']:.9f} km/h"}
        )
        assert (row["Brake power [kW]"], row["Fuel rate by volume [l/h]"]) == approx(
            (alone.brake_power_kw, alone.fuel_l_h), rel=1e-4
        )


def test_the_users_text_stays_text(tmp_path):
    assert "=<b>86 m</b>" in list(sheets(tmp_path)["design point"].Quantity)
    assert "<b>" not in (tmp_path / "datasheet.html").read_text()


@pytest.mark.parametrize("name", ["tanker", "kaub", "convoy", "shuttle", "passenger"])
def test_the_command_on_the_shipped_studies(name, tmp_path):
    assert cli("datasheet", STUDIES / f"{name}.yaml", "--out", tmp_path).exit_code == 0
    page = (tmp_path / "datasheet.html").read_text().split("<body>")[1]
    assert "Design point" in page
    assert ">nan" not in page


def test_a_ship_aground_has_no_data_sheet(tmp_path):
    with pytest.raises(optiprop.InputError, match="depth is not above the draught"):
        optiprop.datasheet(SHIP, tmp_path / "sheet", {"waterway.depth": 2.5})
    assert not (tmp_path / "sheet").exists()


def test_the_summary_of_a_route_shows_one_named_leg():
    shown = cli("evaluate", STUDIES / "tanker.yaml").stdout
    legs = optiprop.evaluate(STUDIES / "tanker.yaml").legs
    leg = legs.loc[legs.brake_power_kw.idxmax()]
    block = shown.split(f"Propeller and engine: {leg['name']}")[1].split("\n\n")[0]
    for value in (f"{leg.thrust_coefficient:.3f}", f"{leg.rpm:.0f}", f"{leg.advance_ratio:.3f}"):
        assert value in block
    assert "ground" in shown.split("\nLegs")[1]


def test_a_measured_curve_gives_the_pull_as_far_as_it_reaches(tmp_path):
    rows = [{"J": j, "KT": 0.46 - 0.4 * j, "KQ": 0.068 - 0.055 * j} for j in (0.2, 0.3, 0.4, 0.6, 0.8)]
    book = sheets(tmp_path, {"propeller.open_water": rows, "operation.speed": "12 km/h"})
    pull = curve(book["pull against speed"], "Pull")[1].astype(float)
    assert np.isnan(pull[0])
    assert pull[-1] == approx(0, abs=1e-4)
    assert np.nanmax(pull) > 10
    assert not book["engine diagram"].Curve.str.startswith("Bollard").any()


def test_a_design_point_that_the_waterway_throttles_is_not_called_full_throttle(tmp_path):
    optiprop.datasheet(SHIP, tmp_path, {"waterway.depth": 3.6, "operation.draught": 2, "engine.power": "900 kW"})
    assert "This is not full throttle" in (tmp_path / "datasheet.html").read_text()
