"""The rows of an engine maker's tables."""

from typing import Any

from optiprop.reading import units as u
from optiprop.reading.entries import REQUIRED, Section, quantity
from optiprop.study.schema.ranges import POWERS

_SPEED_HEADINGS = ("engine speed", "engine rpm", "speed", "n", "drehzahl", "toerental")


def _sfc(description: str, *headings: str) -> Any:
    return quantity(u.CONSUMPTION, None, None, (100 / 3.6e9, 5000 / 3.6e9), description, headings=headings)


def _fuel(description: str, *headings: str) -> Any:
    return quantity(u.FUEL_RATE, None, None, (1e-7, 20), description, headings=headings)


class CurvePoint(Section):
    """One point of an engine's limit curve. Fuel rates are for one engine, as `sfc` or as `fuel`."""

    rpm: float = quantity(
        u.REVOLUTIONS,
        None,
        REQUIRED,
        (0.1, 250),
        "Engine speed at this point of the limit curve",
        headings=_SPEED_HEADINGS,
    )
    power: float = quantity(
        u.POWER,
        None,
        REQUIRED,
        POWERS,
        "Greatest power of one engine at this speed",
        headings=("max power", "engine power", "brake power", "leistung"),
    )
    sfc: float | None = _sfc("Specific fuel consumption at the greatest power", "bsfc", "sfoc", "verbrauch")
    fuel: float | None = _fuel(
        "Fuel rate of one engine at the greatest power, in place of `sfc`", "fuel rate", "fuel consumption"
    )
    propeller_power: float | None = quantity(
        u.POWER,
        None,
        None,
        POWERS,
        "Power on the maker's propeller curve at this speed. By default, that curve is a cubic through the rated point",
        headings=("prop power", "propeller demand", "prop demand"),
    )
    propeller_sfc: float | None = _sfc(
        "Specific fuel consumption on the maker's propeller curve", "prop sfc", "prop bsfc", "propeller bsfc"
    )
    propeller_fuel: float | None = _fuel(
        "Fuel rate of one engine on the maker's propeller curve, in place of `propeller_sfc`",
        "prop fuel",
        "prop fuel rate",
        "propeller fuel rate",
    )


class FuelPoint(Section):
    """One point of a fuel map, for one engine."""

    rpm: float = quantity(
        u.REVOLUTIONS,
        None,
        REQUIRED,
        (0.1, 250),
        "Engine speed at this point of the fuel map",
        headings=_SPEED_HEADINGS,
    )
    power: float = quantity(
        u.POWER,
        None,
        REQUIRED,
        POWERS,
        "Brake power of one engine at this point",
        headings=("engine power", "brake power", "leistung"),
    )
    sfc: float | None = _sfc("Specific fuel consumption at this speed and power", "bsfc", "sfoc", "verbrauch")
    fuel: float | None = _fuel(
        "Fuel rate of one engine at this speed and power, in place of `sfc`", "fuel rate", "fuel consumption"
    )
