"""Quantities with units, converted to SI.

pint gets a registry of our own. Its standard one reads PS as petasiemens, Nm as a yarn count, a ton
as 907 kg and 60 rpm as 6.28 Hz, and takes longer to load than an evaluation takes to run.
"""

import math
import re
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

from optiprop.reading.numbers import shown, split_number

_DEFINITIONS = """
micro- = 1e-6 = u- = µ- = μ-
milli- = 1e-3 = m-
centi- = 1e-2 = c-
deci- = 1e-1 = d-
kilo- = 1e3 = k-
mega- = 1e6 = M-
metre = [length] = m = meter
second = [time] = s = sec
kilogram = [mass] = kg
euro = [money] = EUR
degree = [angle] = deg
celsius = [temperature] = degC
gram = kilogram / 1000 = g
tonne = 1000 * kilogram = t
minute = 60 * second = min
hour = 3600 * second = h = hr
day = 86400 * second = d
foot = 0.3048 * metre = ft = feet
inch = 0.0254 * metre = inches
mile = 1609.344 * metre = mi
nautical_mile = 1852 * metre = nmi
knot = nautical_mile / hour = kn = kt
kmh = 1000 * metre / hour = _ = kph
mph = mile / hour
newton = kilogram * metre / second ** 2 = N
kilopond = 9.80665 * newton = kp = kgf
tonne_force = 9806.65 * newton = tf
newton_metre = newton * metre = Nm
pascal = newton / metre ** 2 = Pa
watt = newton * metre / second = W
watt_hour = watt * hour = Wh
metric_horsepower = 735.49875 * watt = PS = pk
horsepower = 745.69987158227 * watt = hp = bhp
rpm = 1 / minute
rps = 1 / second = _ = Hz
litre = metre ** 3 / 1000 = l = L = liter
percent = 0.01
permille = 0.001
"""
_AMBIGUOUS = {
    "ton": "write t for 1,000 kg",
    "tons": "write t for 1,000 kg",
    "nm": "write nmi for nautical miles",
}
_SPELLINGS = {
    "%": "percent",
    "‰": "permille",
    "€": "EUR",
    "°C": "degC",
    "°": "deg",
    "·": " ",
    "²": "2",
    "³": "3",
    "^": "",
    "**": "",
}
_ALIASES = {"in": "inch", "U/min": "rpm", "rev/min": "rpm", "r/min": "rpm", "min-1": "rpm", "rev/s": "rps", "C": "degC"}
# A price per litre is turned into one per kilogram with this density of gas oil (from MARIN, 2019).
_GAS_OIL_DENSITY = 852.0


@dataclass(frozen=True)
class Kind:
    """A kind of quantity. The first of `units` is the one that we write, and `bare` that of a number alone."""

    name: str
    si: str
    units: tuple[str, ...]
    bare: str | None = None

    def column(self, stem: str) -> str:
        """The name of a column that holds this kind, such as engine_power_kw."""
        suffix = self.column_unit.lower().replace("/", "_").replace("%", "percent")
        return f"{stem}_{suffix}" if suffix else stem

    @property
    def column_unit(self) -> str:
        return self.si if self.name == "speed" else self.units[0]


NUMBER = Kind("plain number", "", ("", "%"), "")
PERCENT = Kind("percentage", "%", ("%",), "%")
LENGTH = Kind("length", "m", ("m", "cm", "mm", "km", "ft", "nmi"), "m")
AREA = Kind("area", "m2", ("m2", "ft2"), "m2")
SLOPE = Kind("slope", "m/m", ("m/km", "cm/km", "‰"))
SPEED = Kind("speed", "m/s", ("km/h", "m/s", "kn", "mph"))
TIME = Kind("time", "s", ("h", "min", "s", "d"))
HOURS = Kind("time", "s", ("h", "d"), "h")
MASS = Kind("mass", "kg", ("t", "kg"))
FORCE = Kind("force", "N", ("kN", "N", "kgf"))
TORQUE = Kind("torque", "Nm", ("kNm", "Nm"))
POWER = Kind("power", "W", ("kW", "W", "MW", "PS", "hp"))
ENERGY = Kind("energy", "Nm", ("kWh", "MWh"))
REVOLUTIONS = Kind("rate of revolution", "1/s", ("rpm", "rps", "Hz"), "rpm")
DENSITY = Kind("density", "kg/m3", ("kg/m3", "t/m3"), "kg/m3")
VISCOSITY = Kind("kinematic viscosity", "m2/s", ("m2/s", "mm2/s"), "m2/s")
PRESSURE = Kind("pressure", "Pa", ("Pa", "kPa"))
TEMPERATURE = Kind("temperature", "degC", ("degC",), "degC")
ANGLE = Kind("angle", "deg", ("deg",), "deg")
CONSUMPTION = Kind("specific consumption", "kg/Nm", ("g/kWh", "kg/kWh", "g/PS/h"))
FUEL_AMOUNT = Kind("amount of fuel", "kg", ("kg", "t", "l", "m3"))
FUEL_RATE = Kind("fuel rate", "kg/s", ("kg/h", "t/d", "l/h"))
FUEL_PRICE = Kind("fuel price", "EUR/kg", ("EUR/t", "EUR/kg", "EUR/l"))
POWER_PRICE = Kind("price of power", "EUR/W", ("EUR/kW", "EUR/PS", "EUR/hp"))
PULL_PER_POWER = Kind("pull per power", "N/W", ("kN/kW", "N/kW"))
TIME_PRICE = Kind("price of time", "EUR/s", ("EUR/h", "EUR/d"))
_BY_VOLUME = {
    FUEL_PRICE: ("EUR/m3", 1 / _GAS_OIL_DENSITY),
    FUEL_RATE: ("m3/s", _GAS_OIL_DENSITY),
    FUEL_AMOUNT: ("m3", _GAS_OIL_DENSITY),
}


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry(_DEFINITIONS.strip().splitlines())


def _parse_unit(text: str) -> Any:
    """The pint unit of a text, or None. Only names, small powers, products and quotients reach pint."""
    for written, plain in _SPELLINGS.items():
        text = text.replace(written, plain)
    text = _ALIASES.get(text, text).replace(" per ", "/")
    name = "[A-Za-zµμ_]{1,20}[23]?"
    if text and not re.fullmatch(rf"(?:{name}|1(?= ?/))(?: ?[ */] ?{name}){{0,3}}", text):
        return None
    try:
        return _registry().parse_units(re.sub(r"([23])", r"**\1", text))
    except (AttributeError, ValueError, TypeError):  # what pint's errors derive from
        return None


@lru_cache(maxsize=1024)
def factor(unit: str, kind: Kind) -> float:
    """What turns a number in this unit into SI. Raises ValueError if the unit is not of this kind."""
    if unit == kind.si:
        return 1.0
    on_offer = ", ".join(filter(None, kind.units))
    if unit.lower() in _AMBIGUOUS and kind is not TORQUE:
        raise ValueError(f"has the ambiguous unit {shown(unit)}: {_AMBIGUOUS[unit.lower()]}")
    same_letters = [offered for offered in (*kind.units, "kmh") if offered.lower() == unit.lower()]
    spellings = (unit, *same_letters, unit.lower()) if unit != "nm" else same_letters
    parsed = next((found for spelling in spellings if (found := _parse_unit(spelling)) is not None), None)
    for target, scale in ((kind.si, 1.0), *([_BY_VOLUME[kind]] if kind in _BY_VOLUME else [])):
        if parsed is not None and parsed.dimensionality == _parse_unit(target).dimensionality:
            return scale * float(_registry().convert(1.0, parsed, _parse_unit(target)))
    if kind is NUMBER:
        raise ValueError("must be a plain number, without a unit")
    cause = f"has the unknown unit {shown(unit)}" if parsed is None else f"is not a {kind.name}"
    raise ValueError(f"{cause}; the units on offer are {on_offer}")


def _duration(text: str) -> float | None:
    """A time written as 1 h 30 min or 1:30 h."""
    if match := re.fullmatch(r"(\d{1,6})(?::| ?h ?)([0-5]?\d) ?(?:min|h)", text.strip()):
        return 3600.0 * int(match[1]) + 60.0 * int(match[2]) if ":" not in text or text.endswith("h") else None
    return None


def to_si(value: object, kind: Kind) -> float:
    """The SI value of a quantity such as '14 km/h'. Raises ValueError with the rest of a sentence about it."""
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise ValueError(f"must be a {kind.name}")
    if kind is TIME and (duration := _duration(str(value))) is not None:
        return duration
    number, unit = split_number(str(value))
    if not unit and kind.bare is None and number != 0:
        raise ValueError(f"needs a unit: {', '.join(kind.units)}")
    converted = number * factor(unit or (kind.si if kind.bare is None else kind.bare), kind)
    if not math.isfinite(converted):
        raise ValueError("is too large")
    # 160 cm and 1.6 m must be the same float.
    return float(f"{converted:.15g}") if kind is LENGTH and unit not in ("", "m") else converted


def written(value: float, kind: Kind) -> str | float:
    """A quantity as a study would give it, such that reading it back gives the same float."""
    if kind in (NUMBER, PERCENT):
        return value
    spellings = [(f"{value / factor(unit, kind):.12g}", unit) for unit in kind.units]
    exact = [(digits, unit) for digits, unit in spellings if to_si(f"{digits} {unit}", kind) == value]
    # The usual unit, unless another is much shorter, as for 170 km.
    return " ".join(
        min(exact, key=lambda found: len(found[0]) + 2 * (found[1] != kind.units[0]), default=(repr(value), kind.si))
    )


def rounded(value: float, kind: Kind) -> str:
    """A quantity for people to read."""
    return f"{value / factor(kind.units[0], kind):.6g} {kind.units[0]}".strip()
