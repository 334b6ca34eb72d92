"""What a log's heading or parameter name measures, in which unit, and on which engine."""

import re
from typing import NamedTuple

from optiprop.reading import units as u
from optiprop.reading.document import normal_key
from optiprop.reading.tables.headings import as_unit, unit_anywhere
from optiprop.reading.units import Kind


class Quantity(NamedTuple):
    """`words` must all be found in a name. Readings outside `valid` [SI] are a sensor's codes for no reading."""

    kind: Kind | None
    words: tuple[str, ...]
    valid: tuple[float, float] = (0.0, 0.0)


_SPEED, _RPM = "speed|geschwindigkeit|fahrt|snelheid", "rpm|revolutions|revs|drehzahl|toerental|toeren"
_SHAFT = "shaft|prop|propeller|welle|schroef"
_ENGINE = "engine|enginemain|eng|me|motor|hauptmaschine"
_POWER = "power|leistung|vermogen|pb|pd"
_SPEEDS, _REVOLUTIONS, _POWERS = (0.0, 25.0), (0.0, 250.0), (0.0, 5e7)
# A name is the first of these that it fits.
QUANTITIES = {
    "speed_over_ground": Quantity(
        u.SPEED, (f"sog|(?:{_SPEED}).* (?:ground|gps|vg|grund|grond)|(?:gps|ground) ?speed",), _SPEEDS
    ),
    "speed_through_water": Quantity(u.SPEED, (f"stw|(?:{_SPEED}).* (?:water|lw|wasser)|(?:log|water) speed",), _SPEEDS),
    "current": Quantity(u.SPEED, ("current|strömung|stroemung|stroom|stroomsnelheid",), (-6.0, 6.0)),
    "propeller_rpm": Quantity(u.REVOLUTIONS, (f"{_RPM}|speed", _SHAFT), _REVOLUTIONS),
    "engine_rpm": Quantity(u.REVOLUTIONS, (f"{_RPM}|speed|motordrehzahl", f"{_ENGINE}|motordrehzahl"), _REVOLUTIONS),
    "rpm": Quantity(u.REVOLUTIONS, (_RPM,), _REVOLUTIONS),
    "fuel": Quantity(u.FUEL_RATE, (r"fuel\w*|foc|consumption|\w*verbrauch|\w*verbruik|brandstof",), (0.0, 10.0)),
    "delivered_power": Quantity(u.POWER, (_POWER, "shaft|delivered|pd"), _POWERS),
    "brake_power": Quantity(u.POWER, (f"{_POWER}|motorleistung",), _POWERS),
    "under_keel": Quantity(u.LENGTH, (r"ukc|keel|kiel\w*|transducer|flottwasser",), (0.01, 500.0)),
    "depth": Quantity(u.LENGTH, ("depth|tiefe|wassertiefe|diepte|waterdiepte",), (0.1, 500.0)),
    "draught": Quantity(u.LENGTH, ("draught|tiefgang|diepgang",), (0.05, 30.0)),
    "width": Quantity(u.LENGTH, ("(?:channel|canal|river|fairway) width",), (3.0, 1e5)),
    "river_km": Quantity(
        u.LENGTH,
        (r"chainage|^(?:(?:r|river|strom|fluss|rhein|rhine|elbe|donau|main) ?)?(?:km|kilomet\w+)(?: km)?$",),
        (-1e7, 1e7),
    ),
    "latitude": Quantity(u.ANGLE, ("lat|latitude|breitengrad",), (-90.0, 90.0)),
    "longitude": Quantity(u.ANGLE, ("lon|lng|long|longitude|längengrad",), (-180.0, 180.0)),
    "speed": Quantity(u.SPEED, (f"^(?:ship |vessel |boat )?(?:{_SPEED}|v)",), _SPEEDS),
    "timestamp": Quantity(
        None,
        (r"^(?:base |local |utc )?(?:time ?stamp|date ?time|date|time|ts|utc|zeit\w*|datum|uhrzeit|tijd\w*|epoch)",),
    ),
    "direction": Quantity(None, ("^(?:direction|richtung|fahrtrichtung|richting)$",)),
    "ship": Quantity(None, ("^(?:mmsi|eni|(?:vessel|ship)(?: id| name)?)$",)),
    "parameter": Quantity(
        None, ("^(?:parameter|path|tag|signal|channel|variable|sensor|metric|key|name)(?: id| name)?$",)
    ),
    "value": Quantity(None, ("^(?:value|wert|waarde|reading)$",)),
    "unit": Quantity(None, ("^(?:units?|einheit|eenheid)$",)),
}
OF_EACH_ENGINE = ("propeller_rpm", "engine_rpm", "rpm", "fuel", "delivered_power", "brake_power")
# These make a name that of something else: another machine, another medium, or a statistic.
_OTHER = re.compile(
    r"\b(?:wind|air|aux\w*|gen|genset|generator|ae|dg|bow|thruster|boiler|set|setpoint|demand|temp\w*|press\w*|level|tank"
    r"|max|min|std|limit|turbo|tc|pump|load|return|supply|inlet|outlet|battery|specific|density|counter|used|zone|quality)\b"
)
_SIDES = {
    "port": "port",
    "ps": "port",
    "bb": "port",
    "backbord": "port",
    "centre": "centre",
    "center": "centre",
} | dict.fromkeys(("starboard", "stbd", "stb", "sb", "steuerbord"), "starboard")
_SPELT_UNITS = {"lph": "l/h", "kgph": "kg/h", "mps": "m/s", "ms": "m/s", "lh": "l/h"}
# Signal K's paths are all in SI, and so is its volume of fuel.
_SIGNAL_K = re.compile(r"(?:navigation|environment|propulsion|design)\.[\w.]+")


class Channel(NamedTuple):
    """One series of a log. `engine` tells those of one quantity apart, and `name` is the log's own."""

    quantity: str
    unit: str
    engine: str
    name: str


def _words(name: str) -> str:
    name = re.sub(
        r"(?<=[a-z]{2})(?=[A-Z][a-z])|(?<=[a-zA-Z])(?=\d)", " ", re.sub(r"[(\[][^()\[\]]*/[^()\[\]]*[)\]]", "", name)
    )
    return " ".join(re.findall(r"[^\W_]+", normal_key(name)))


def unit_in(name: str, quantity: str) -> str:
    if (kind := QUANTITIES[quantity].kind) is None:
        return ""
    if _SIGNAL_K.fullmatch(name):
        return "m3/s" if quantity == "fuel" else kind.si
    if not re.search(r"[(\[]", name):  # without brackets, a number at the end is the engine's and PS its side
        name = re.sub(r"[_ ]\d$|(?<![^_ ])PS(?![^_ ])", "", name)
        name = re.sub(r"[^\W_]+", lambda word: _SPELT_UNITS.get(word[0].lower(), word[0]), name)
    unit = unit_anywhere(name, kind)
    if not as_unit(unit, kind) and (unit.lower() in _SIDES or unit.isdecimal() or kind is u.ANGLE):
        unit = ""
    return unit or ("km" if quantity == "river_km" else "")


def named(name: str, quantity: str) -> Channel:
    words = _words(re.sub(r"(?i)\[(?:PS|hp|m3|m³)[^\]]*\]", "", name)).split()
    engine = " ".join(_SIDES.get(word, word) for word in words if word in _SIDES or word in tuple("0123456"))
    return Channel(quantity, unit_in(name, quantity), engine, name)


def recognise(name: str) -> Channel | None:
    """None for a name that is not one of ours."""
    words = _words(name[:120])
    if not words or _OTHER.search(re.sub(r"\b(?:1|u|r|rev) min\b|\bmin 1\b|\bl min\b", "", words)):
        return None
    for quantity, own in QUANTITIES.items():
        if all(re.search(rf"(?<!\w)(?:{pattern})(?!\w)", words) for pattern in own.words):
            channel = named(name, quantity)
            # Litres are a counter, per cent a load and amperes no current of a river.
            is_other_kind = own.kind and channel.unit and not as_unit(channel.unit, own.kind)
            if not is_other_kind or re.search(r"(?i)/|gph", channel.unit):
                return channel
    return None
