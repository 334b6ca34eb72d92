"""The closed list of units: for each dimension its spellings, and their size in SI.

No prefix combines freely, since that reads MT as a millitonne and PS as petasiemens.
"""

import re
from functools import cache

Sizes = dict[str, float]
# Turns litres into kilograms. A test holds it equal to the chain's, since this layer knows no physics.
GAS_OIL_DENSITY = 852.0
_SIGNS = {
    "€": "EUR", "º": "°", "℃": "°C", "·": " ", "⋅": " ", "²": "2", "³": "3", "^": "", "**": "", "*": " ",
    "⁻¹": "-1", "µ": "u", "μ": "u", "\u2032": "'", "\u2033": '"', "”": '"', "''": '"', " per ": "/",
}  # fmt: skip
# These differ from one of ours in letter case alone, and mean something else.
_OTHER_PREFIX = frozenset(("mW", "mWh", "Mm", "mPa", "mg", "ML", "Ml"))


def _named(*groups: tuple[float, str]) -> Sizes:
    """A spelling that ends in + also has a plural."""
    return {
        spelling.replace("~", " "): float(size)
        for size, names in groups
        for name in names.split()
        for spelling in (name.rstrip("+"), name.replace("+", "s"))
    }


def _per(above: Sizes, below: Sizes) -> Sizes:
    return {f"{top}/{bottom}": a / b for top, a in above.items() for bottom, b in below.items()}


def _times(left: Sizes, right: Sizes) -> Sizes:
    return {f"{one}{gap}{other}": a * b for one, a in left.items() for other, b in right.items() for gap in ("", " ")}


def _only(sizes: Sizes, names: str) -> Sizes:
    return {name: sizes[name] for name in names.split()}


@cache
def _dimensions() -> dict[str, Sizes]:
    """By the SI unit of each."""
    length = _named(
        (1, "m metre+ meter+"), (1e3, "km kilometre+ kilometer+"), (0.1, "dm decimetre+ decimeter+"),
        (0.01, "cm centimetre+ centimeter+"), (1e-3, "mm millimetre+ millimeter+"),
        (1e-6, "um micron+ micrometre+ micrometer+"), (0.3048, "ft foot feet '"), (0.0254, 'in inch inches "'),
        (0.9144, "yd yard+"), (1.8288, "fathom+"), (1609.344, "mi mile+"),
        (1852, "nmi nautical_mile+ nautical~mile+"),
    )  # fmt: skip
    time = _named(
        (1, "s sec+ second+"), (60, "min+ minute+ Minuten"), (3600, "h hr+ hour+ Std Stunden uur"), (86400, "d day+")
    )
    mass = _named(
        (1, "kg+ kilogram+"), (1e-3, "g gram+"), (1e3, "t tonne+ MT Mg metric~ton+ metric~tonne+"),
        (0.45359237, "lb+ pound+"), (1016.0469088, "long~ton+ LT"), (907.18474, "short~ton+"),
    )  # fmt: skip
    force = _named(
        (1, "N newton+"), (1e3, "kN kilonewton+"), (1e6, "MN meganewton+"), (1e-3, "mN"), (10, "daN"),
        (9.80665, "kgf kp kilopond+ kg"), (9806.65, "tf Mp tonne_force t tonne+ MT"),
        (4.4482216152605, "lbf lb+ pound+"),
    )  # fmt: skip
    power = _named(
        (1, "W watt+"), (1e3, "kW bkW kilowatt+"), (1e6, "MW megawatt+"), (735.49875, "PS pk metric_horsepower"),
        (745.69987158227, "hp bhp shp horsepower"),
    )  # fmt: skip
    area = {f"{name}2": size**2 for name, size in length.items()} | _named((0.3048**2, "sq~ft sqft"), (1, "sqm"))
    volume = {f"{name}3": size**3 for name, size in _only(length, "m dm cm ft metre meter").items()}
    volume |= _named((1e-3, "l L ltr litre+ liter+"), (1e-6, "ml"), (1, "cbm"))
    volume |= _named(
        (3.785411784e-3, "USgal US~gal US~gallon+"), (4.54609e-3, "impgal imp~gal UKgal UK~gal imperial~gallon+")
    )
    fuel = mass | {name: size * GAS_OIL_DENSITY for name, size in volume.items()}
    work = _times(_only(power, "W kW MW PS pk hp bhp"), _only(time, "h")) | _named((1e6, "MJ"), (1e9, "GJ"))
    moment = _times(_only(force, "N kN MN mN daN kgf kp tf lbf"), _only(length, "m cm mm ft"))
    money = _named((1, "EUR euro+"), (1e3, "kEUR"))
    shares = _named((0.01, "% percent per~cent"), (1e-3, "‰ permille per~mille promille"))
    distance = _only(length, "m km cm mm dm ft mi nmi metre meter metres meters kilometres kilometers miles feet")
    return {
        "": {"": 1.0} | shares,
        "%": {name: size * 100 for name, size in shares.items()},
        "m": length,
        "m2": area,
        "m3": volume,
        "m/m": _per(distance, distance) | shares,
        "m/s": _per(distance, time)
        | _named((1852 / 3600, "kn kt+ knot+ kns"), (1000 / 3600, "kmh kph km/u"), (1609.344 / 3600, "mph")),
        "s": time,
        "kg": mass,
        "fuel": fuel,
        "tonnage": mass | {name: size * 1000 for name, size in volume.items()},
        "N": force,
        "Nm": moment | work | _named((1, "newton_metre+")),
        "W": power,
        "1/s": _per(_named((1, "1 U r rev")), time) | _named((1 / 60, "rpm min-1 /min"), (1, "rps Hz s-1 /s")),
        "kg/m3": _per(_only(mass, "kg g t tonne tonnes lb"), volume),
        "m2/s": _per(_only(area, "m2 cm2 mm2 ft2"), _only(time, "s sec")) | {"cSt": 1e-6},
        "Pa": _per(_only(force, "N kN"), _only(area, "m2 mm2"))
        | _named((1, "Pa pascal+"), (100, "hPa mbar"), (1e3, "kPa kilopascal+"), (1e6, "MPa"), (1e5, "bar")),
        "degC": _named((1, "degC °C C celsius deg~C °~C")),
        "years": _named((1.0, "years year yr yrs y a")),
        "deg": _named((1, "deg+ ° degree+")),
        "kg/Nm": _per(
            _only(mass, "g kg lb"),
            work
            | {f"{name}{hour}": size * 3600 for name, size in power.items() for hour in ("/h", "-h", "-hr", " hr")}
            | {f"({n})": s for n, s in work.items()},
        ),
        "kg/s": _per(fuel, time) | dict.fromkeys(("USgph", "US gph"), fuel["USgal"] / 3600),
        "EUR": money,
        "EUR/kg": _per(money, fuel),
        "EUR/Nm": _per(money | _named((0.01, "ct cent+")), work),
        "Nm/kg": _per(work, _only(mass, "kg t tonne")),
        "EUR/W": _per(money, power),
        "W/m2": _per(power, _only(area, "m2")),
        "N/W": _per(force, power),
        "EUR/s": _per(money, time),
        "m3/s": _per(volume, time) | {"cfs": 0.3048**3},
    }


@cache
def _in_lower_case(dimension: str) -> Sizes:
    """Without the spellings that letter case alone tells apart, such as mN and MN."""
    sizes: dict[str, set[float]] = {}
    for name, size in _dimensions()[dimension].items():
        sizes.setdefault(name.lower(), set()).add(size)
    return {name: min(found) for name, found in sizes.items() if len(found) == 1}


def _plain(unit: str) -> str:
    for sign, plain in _SIGNS.items():
        unit = unit.replace(sign, plain)
    unit = re.sub(r"(?i)(?<=g) ?CO[2₂](?:-?eq?)?(?= ?/)", "", unit)  # as certificates write it
    return re.sub(" ?/ ?", "/", " ".join(unit.split())).removesuffix(".")


def is_unit(unit: str) -> bool:
    """Whether this is, letter for letter, a unit of any dimension."""
    plain = _plain(unit)
    return any(plain in sizes for sizes in _dimensions().values())


def size_of(unit: str, dimension: str) -> float | None:
    """A unit's size in SI, or None if it is not on the list of this dimension."""
    plain = _plain(unit)
    if (size := _dimensions()[dimension].get(plain)) is not None:
        return size
    # kN is no knot, though KN is.
    return None if plain in _OTHER_PREFIX or is_unit(plain) else _in_lower_case(dimension).get(plain.lower())
