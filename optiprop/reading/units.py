"""Quantities with units, converted to SI."""

import math
import re
from dataclasses import dataclass
from functools import lru_cache

from optiprop.reading.numbers import shown, split_number
from optiprop.reading.unit_names import is_unit, size_of

_AMBIGUOUS = {
    "ton": "write t for 1,000 kg, or long ton or short ton",
    "tons": "write t for 1,000 kg, or long tons or short tons",
    "nm": "write nmi for nautical miles",
    "kva": "write the rating of the set's engine in kW",
    "ekw": "write the rating of the set's engine in kW",
    "kwe": "write the rating of the set's engine in kW",
}
_FEET_AND_INCHES = re.compile(
    r"(?i)(?:(\d{1,4}) ?(?:ft\.?|feet|foot|['\u2019\u2032])[ -]?)?(\d{1,3}(?:[.,]\d{1,4})?)(?:[ -](\d\d?)/([1-9]\d?))?"
    r" ?(in\.?|inch|inches|''|[\"”\u2033])?"
)
_ON_A_CLOCK = re.compile(r"(?i)(\d{1,6}):([0-5]\d)(?::([0-5]\d))? ?(?:h|hrs?|hours?)?")
_IN_WORDS = re.compile(r"(?i)(\d{1,6}) ?h ?([0-5]?\d) ?(?:min|m)()")


@dataclass(frozen=True)
class Kind:
    """A kind of quantity. The first of `units` is the one that we write, and `bare` that of a number alone.

    `usual` is the range of sizes [SI] met with on inland ships. It only settles whether 1.100 means 1100.
    """

    name: str
    si: str
    units: tuple[str, ...]
    bare: str | None = None
    usual: tuple[float, float] = (0.0, math.inf)

    def column(self, stem: str) -> str:
        """The name of a column that holds this kind, such as engine_power_kw."""
        suffix = self.column_unit.lower().replace("/", "_").replace("%", "percent")
        return f"{stem}_{suffix}" if suffix else stem

    @property
    def column_unit(self) -> str:
        return self.si if self.name == "speed" else self.units[0]


NUMBER = Kind("plain number", "", ("", "%"), "", usual=(0, 999))
PERCENT = Kind("percentage", "%", ("%",), "%")
LENGTH = Kind("length", "m", ("m", "cm", "mm", "km", "ft", "nmi", "in"), "m", usual=(0, 300))
AREA = Kind("area", "m2", ("m2", "ft2"), "m2", usual=(0, 2e4))
SLOPE = Kind("slope", "m/m", ("m/km", "cm/km", "‰"))
SPEED = Kind("speed", "m/s", ("km/h", "m/s", "kn", "mph"))
TIME = Kind("time", "s", ("h", "min", "s", "d"), usual=(0, 30 * 86400))
HOURS = Kind("time", "s", ("h", "d"), "h", usual=(24 * 3600, math.inf))
MASS = Kind("mass", "kg", ("t", "kg", "lb"), usual=(0, 1e8))
VOLUME = Kind("volume", "m3", ("m3", "l", "ft3"), usual=(0, 1e5))
HULL_VOLUME = Kind("volume", "m3", ("m3", "ft3"), "m3", usual=(0, 3e4))
# A mass, or the volume of fresh water that weighs as much.
TONNAGE = Kind("tonnage", "kg", ("t", "m3"), usual=(0, 3e7))
FORCE = Kind("force", "N", ("kN", "N", "kgf"), usual=(0, 3e6))
TORQUE = Kind("torque", "Nm", ("kNm", "Nm"))
POWER = Kind("power", "W", ("kW", "W", "MW", "PS", "hp"), usual=(0, 5e7))
ENERGY = Kind("energy", "Nm", ("kWh", "MWh"), usual=(0, 3.6e12))
REVOLUTIONS = Kind("rate of revolution", "1/s", ("rpm", "rps", "Hz"), "rpm")
DENSITY = Kind("density", "kg/m3", ("kg/m3", "t/m3"), "kg/m3")
VISCOSITY = Kind("kinematic viscosity", "m2/s", ("m2/s", "mm2/s"), "m2/s")
PRESSURE = Kind("pressure", "Pa", ("Pa", "kPa"))
TEMPERATURE = Kind("temperature", "degC", ("degC",), "degC")
ANGLE = Kind("angle", "deg", ("deg",), "deg")
CONSUMPTION = Kind("specific consumption", "kg/Nm", ("g/kWh", "kg/kWh", "g/PS/h"))
CARBON = Kind("carbon intensity", "kg/Nm", ("g/MJ", "g/kWh"))
ENERGY_DENSITY = Kind("energy per mass", "Nm/kg", ("kWh/t", "Wh/kg"))
FUEL_AMOUNT = Kind("amount of fuel", "kg", ("kg", "t", "l", "m3"), usual=(0, 2e5))
FUEL_RATE = Kind("fuel rate", "kg/s", ("kg/h", "t/d", "l/h"), usual=(0, 1.5))
MONEY = Kind("sum of money", "EUR", ("EUR", "kEUR"), "EUR", usual=(0, 1e9))
FUEL_PRICE = Kind("fuel price", "EUR/kg", ("EUR/t", "EUR/kg", "EUR/l"), usual=(0.05, 10))
ENERGY_PRICE = Kind("price of energy", "EUR/Nm", ("EUR/kWh", "EUR/MWh"), usual=(0, 2000 / 3.6e6))
POWER_PRICE = Kind("price of power", "EUR/W", ("EUR/kW", "EUR/PS", "EUR/hp"), usual=(0, 5))
CARBON_PRICE = Kind("carbon price", "EUR/kg", ("EUR/t", "EUR/kg"), usual=(0, 0.9))
YEARS = Kind("number of years", "years", ("years",), "years", usual=(0, 100))
POWER_PER_AREA = Kind("power per area", "W/m2", ("kW/m2",), usual=(0, 2e6))
PULL_PER_POWER = Kind("pull per power", "N/W", ("kN/kW", "N/kW"))
TIME_PRICE = Kind("price of time", "EUR/s", ("EUR/h", "EUR/d"), usual=(0, 1))


# The kinds that may be given by mass or by volume.
_EITHER = {FUEL_AMOUNT: "fuel", TONNAGE: "tonnage"}


@lru_cache(maxsize=1024)
def factor(unit: str, kind: Kind) -> float:
    """What turns a number in this unit into SI. Raises ValueError if the unit is not of this kind."""
    if unit == kind.si:
        return 1.0
    if unit.lower() in _AMBIGUOUS and (kind is LENGTH or unit != "Nm") and (kind is not TORQUE or unit == "nm"):
        raise ValueError(f"has the ambiguous unit {shown(unit)}: {_AMBIGUOUS[unit.lower()]}")
    if re.search(r"(?i)(?:^|/)(?:gal(?:lon)?s?|gph)(?:$|/| per )", unit):
        plain = re.sub(r"(?i) *\(?\b(?:US|UK|imp)\b\)? *", "", re.sub("(?i)gph", "gal/h", unit))
        named = re.sub(r"(?i)gal(?:lon)?s?", "USgal", plain)
        raise ValueError(f"has the ambiguous unit {shown(unit)}: write {named} or {named.replace('US', 'imp')}")
    if (size := size_of(unit, _EITHER.get(kind, kind.si))) is not None:
        return size
    if kind is NUMBER:
        raise ValueError("must be a plain number, without a unit")
    cause = f"is not a {kind.name}" if is_unit(unit) else f"has the unknown unit {shown(unit)}"
    raise ValueError(f"{cause}; the possible units are {', '.join(kind.units)}")


def in_parts(text: str, kind: Kind) -> float | None:
    """The SI value of what is written in two numbers: 1:30, 1 h 30 min, 2 ft 3 in, km 12+500, a slope of 1:10000."""
    text = text.strip()
    if kind.si == "s" and (match := _ON_A_CLOCK.fullmatch(text) or _IN_WORDS.fullmatch(text)):
        return 3600.0 * int(match[1]) + 60.0 * int(match[2]) + int(match[3] or 0)
    if kind is SLOPE and (match := re.fullmatch(r"(-?1) ?: ?([1-9]\d{0,8})", text)):
        return int(match[1]) / int(match[2])
    if kind is LENGTH and (match := re.fullmatch(r"(\d{1,4})\+(\d{3})", text)):
        return 1000.0 * int(match[1]) + int(match[2])
    if kind is LENGTH and (match := _FEET_AND_INCHES.fullmatch(text)) and (match[1] or (match[3] and match[5])):
        inches = float(match[2].replace(",", ".")) + int(match[3] or 0) / int(match[4] or 1)
        if inches < 12 or not match[1]:
            return float(f"{(12 * int(match[1] or 0) + inches) * 0.0254:.15g}")
    return None


def to_si(value: object, kind: Kind) -> float:
    """The SI value of a quantity such as '14 km/h'. Raises ValueError with the rest of a sentence about it."""
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise ValueError(f"must be a {kind.name}")
    if (joined := in_parts(str(value), kind)) is not None:
        return joined
    number, unit = split_number(str(value))
    if not unit and kind.bare is None and number != 0:
        raise ValueError(f"needs a unit: {', '.join(kind.units)}")
    return _converted(number, unit, kind)


def _converted(number: float, unit: str, kind: Kind) -> float:
    converted = number * factor(unit or (kind.si if kind.bare is None else kind.bare), kind)
    if not math.isfinite(converted):
        raise ValueError("is too large")
    # 160 cm and 1.6 m must be the same float.
    return float(f"{converted:.15g}") if kind is LENGTH and unit not in ("", "m") else converted


def written(value: float, kind: Kind) -> str | float:
    """A quantity as a study would give it, such that reading it back gives the same float."""
    if kind in (NUMBER, PERCENT):
        return value
    spellings = [(f"{value / factor(unit, kind):.12g}", unit) for unit in kind.units if unit not in ("in", "lb")]
    exact = [(digits, unit) for digits, unit in spellings if _converted(float(digits), unit, kind) == value]
    # The usual unit, unless another is much shorter, as for 170 km.
    return " ".join(
        min(exact, key=lambda found: len(found[0]) + 2 * (found[1] != kind.units[0]), default=(repr(value), kind.si))
    )


def rounded(value: float, kind: Kind) -> str:
    """A quantity for people to read."""
    return f"{value / factor(kind.units[0], kind):.6g} {kind.units[0]}".strip()
