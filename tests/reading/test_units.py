"""Expected values are the units' definitions."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from optiprop.reading import units as u


@pytest.mark.parametrize(
    ("text", "kind", "si"),
    [
        ("14 km/h", u.SPEED, 14 / 3.6), ("7.5 kn", u.SPEED, 7.5 * 1852 / 3600), ("14KM/H", u.SPEED, 14 / 3.6),
        ("7 Knots", u.SPEED, 7 * 1852 / 3600), ("160 cm", u.LENGTH, 1.6), ("5 ft", u.LENGTH, 1.524),
        (1.6, u.LENGTH, 1.6), ("1,6 m", u.LENGTH, 1.6), ("0,875", u.LENGTH, 0.875), ("1e3", u.LENGTH, 1000),
        ("010", u.LENGTH, 10), ("1.6 M", u.LENGTH, 1.6), ("870 PS", u.POWER, 870 * 735.49875),
        ("1 hp", u.POWER, 745.69987), ("1 600 kW", u.POWER, 1.6e6), ("1,600.5 kW", u.POWER, 1600500),
        ("1.600,5 kw", u.POWER, 1600500), ("880 t", u.MASS, 880e3), ("880 T", u.MASS, 880e3),
        ("60 rpm", u.REVOLUTIONS, 1), ("60 1/min", u.REVOLUTIONS, 1), ("1 Hz", u.REVOLUTIONS, 1),
        ("1800", u.REVOLUTIONS, 30), ("5 Nm", u.TORQUE, 5), ("5 kN m", u.TORQUE, 5000), ("90 min", u.TIME, 5400),
        ("1 h 30 min", u.TIME, 5400), ("1:30 h", u.TIME, 5400), ("−2 km/h", u.SPEED, -2 / 3.6), (0, u.SPEED, 0),
        ("205 g/kWh", u.CONSUMPTION, 0.205 / 3.6e6), ("1025 kg/m³", u.DENSITY, 1025), ("15 °C", u.TEMPERATURE, 15),
        ("87 %", u.NUMBER, 0.87), ("2 %", u.PERCENT, 2), ("0.852 €/l", u.FUEL_PRICE, 1),
        ("3600 l/h", u.FUEL_RATE, 0.852), ("700 MT", u.MASS, 7e5), ("700 mt", u.MASS, 7e5), ("1:30", u.TIME, 5400),
        ("100 lbs", u.MASS, 45.359237), ("2 ft 3 in", u.LENGTH, 0.6858), ("2'3\"", u.LENGTH, 0.6858),
        ("50'", u.LENGTH, 15.24), ('18"', u.LENGTH, 0.4572), ("18 1/2 in", u.LENGTH, 0.4699),
        ("0:01:30", u.TIME, 90), ("1:10000", u.SLOPE, 1e-4), ("852 EUR/MT", u.FUEL_PRICE, 0.852),
    ],
)  # fmt: skip
def test_quantities(text, kind, si):
    assert u.to_si(text, kind) == approx(si, rel=1e-8)


@pytest.mark.parametrize(
    ("text", "kind", "cause"),
    [
        (14, u.SPEED, "needs a unit: km/h, m/s, kn"), ("880", u.MASS, "needs a unit"),
        ("1,600 kW", u.POWER, "ambiguous"), ("880 tons", u.MASS, "ambiguous"), ("5 nm", u.LENGTH, "ambiguous"),
        ("7 kN", u.SPEED, "not a speed"), ("5 kW", u.LENGTH, "not a length"), ("6 rad/s", u.REVOLUTIONS, "unknown"),
        ("0.9 m", u.NUMBER, "plain number"), ("1,2,3 m", u.LENGTH, "not a number"), (".nan", u.LENGTH, "not a number"),
        (float("inf"), u.LENGTH, "not a number"), ("1e999", u.LENGTH, "too large"), (True, u.LENGTH, "must be"),
        ("1 m**9**9**9", u.LENGTH, "unknown unit"), ("1:75", u.TIME, "unknown unit"),
        ("1 m 60 cm", u.LENGTH, "unknown"), ("5 mW", u.POWER, "unknown"), ("5 Mm", u.LENGTH, "unknown"),
        ("5 kt", u.MASS, "not a mass"), ("5 ms", u.TIME, "unknown"), ("5 mkn", u.SPEED, "unknown"),
        ("2 ft 13 in", u.LENGTH, "unknown"), ("5 mn", u.FORCE, "unknown"), ("5 ct", u.MASS, "unknown"),
    ],
)  # fmt: skip
def test_refusals(text, kind, cause):
    with pytest.raises(ValueError, match=cause):
        u.to_si(text, kind)


@given(st.floats(1e-9, 1e9), st.sampled_from([kind for kind in vars(u).values() if isinstance(kind, u.Kind)]))
def test_what_we_write_reads_back_exactly(value, kind):
    assert u.to_si(u.written(value, kind), kind) == value
