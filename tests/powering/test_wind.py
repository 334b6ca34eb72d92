"""Head wind. The figures are worked by hand from Blendermann's R = rho V^2 A C / 2, with rho = 1.224 kg/m3."""

from pytest import approx
from support import RHINE, problems, rhine, route

import optiprop

CONTAINERS = {"hull__windage_area": 80, "hull__wind_coefficient": 0.55, "operation__speed": "13 km/h"}
HALF_RHO_A_C = 0.5 * 1.224 * 80 * 0.55


def test_only_the_excess_over_still_air_is_added():
    """At 13 km/h into 10 m/s the drag is 4,989 N, and in still air 351 N."""
    calm, windy = rhine(**CONTAINERS), rhine(**CONTAINERS, waterway__wind="10 m/s")
    assert windy.wind_resistance_n == approx(4989 - 351, abs=1)
    assert windy.resistance_n == approx(calm.resistance_n + windy.wind_resistance_n)
    assert (calm.wind_resistance_n, calm.resistance_n) == (0, rhine(operation__speed="13 km/h").resistance_n)


def test_the_wind_turns_on_the_way_back_and_meets_the_speed_over_the_ground():
    legs = [{"length": "10 km", "depth": 5, "current": "1 m/s"}, {"length": "10 km", "depth": 5, "wind": "0 m/s"}]
    trip = rhine(**CONTAINERS, waterway={"wind": "10 m/s", "legs": legs}, operation__round_trip=True)
    up, down = 13 / 3.6 - 1, 13 / 3.6 + 1
    expected = [(up + 10) ** 2 - up**2, 0, 0, -((10 - down) ** 2) - down**2]
    assert list(trip.legs.wind_resistance_n / HALF_RHO_A_C) == approx(expected)


def test_the_plant_is_matched_and_tried_in_calm_air():
    plant = {"engine": {"power": "500 kW", "rpm": 1800}, "limits__trial": {"depth": 6}}
    calm, windy = (rhine(**CONTAINERS, **plant, waterway__wind=wind) for wind in (0, "12 m/s"))
    names = ["gear_ratio", "top_speed_m_s", "trial_speed_m_s"]
    assert list(windy[names]) == list(calm[names])
    assert windy.brake_power_kw > 1.1 * calm.brake_power_kw


def test_a_table_of_legs_may_give_the_wind(tmp_path):
    (file := tmp_path / "legs.csv").write_text("length [km];depth [m];Head wind [kn]\n10;5;19,438\n10;5;\n")
    legs = rhine(**CONTAINERS, waterway={"legs": str(file)}).legs
    assert list(legs.wind_resistance_n) == approx([4989 - 351, 0], abs=1)


def test_wind_needs_an_area_to_act_on():
    assert "waterway.wind needs `hull.windage_area`" in problems(RHINE, waterway__wind="5 m/s")
    legs = [{"length": "10 km", "depth": 5, "wind": "5 m/s"}]
    assert "legs[0].wind needs `hull.windage_area`" in problems(RHINE, waterway={"legs": legs})
    varied = {"waterway.wind": {"min": 0, "max": "10 m/s"}}
    assert "waterway.wind needs `hull.windage_area`" in problems(RHINE, variables=varied)


def test_the_report_cites_the_method(tmp_path):
    optiprop.evaluate(RHINE, {"hull.windage_area": 80, "waterway.wind": "5 m/s"}, out=tmp_path)
    assert "Blendermann (1994)" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_column_of_wind_is_a_remark_for_a_ship_without_windage(tmp_path):
    """Tables of release 0.2 may have one."""
    (legs := tmp_path / "legs.csv").write_text("length [km],depth [m],wind\n40,5,NW 4\n")
    plain = route(waterway={"legs": [{"length": "40 km", "depth": 5}]})
    assert route(waterway={"legs": str(legs)}).fuel_kg == plain.fuel_kg
