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
    """One speed on an engine's data sheet. Fuel is of one engine, as `sfc` or as `fuel`."""

    rpm: float = quantity(u.REVOLUTIONS, None, REQUIRED, (0.1, 250), "Engine speed", headings=_SPEED_HEADINGS)
    power: float = quantity(
        u.POWER,
        None,
        REQUIRED,
        POWERS,
        "The greatest power there",
        headings=("max power", "engine power", "brake power", "leistung"),
    )
    sfc: float | None = _sfc("Specific consumption at that power", "bsfc", "sfoc", "verbrauch")
    fuel: float | None = _fuel("Or the fuel rate", "fuel rate", "fuel consumption")
    propeller_power: float | None = quantity(
        u.POWER,
        None,
        None,
        POWERS,
        "Power on the maker's propeller curve; by default a cubic through the rating",
        headings=("prop power", "propeller demand", "prop demand"),
    )
    propeller_sfc: float | None = _sfc("Specific consumption on that curve", "prop sfc", "prop bsfc", "propeller bsfc")
    propeller_fuel: float | None = _fuel("Or the fuel rate", "prop fuel", "prop fuel rate", "propeller fuel rate")


class FuelPoint(Section):
    """One point of a fuel map, for one engine."""

    rpm: float = quantity(u.REVOLUTIONS, None, REQUIRED, (0.1, 250), "Engine speed", headings=_SPEED_HEADINGS)
    power: float = quantity(
        u.POWER, None, REQUIRED, POWERS, "Brake power", headings=("engine power", "brake power", "leistung")
    )
    sfc: float | None = _sfc("Specific consumption", "bsfc", "sfoc", "verbrauch")
    fuel: float | None = _fuel("Or the fuel rate", "fuel rate", "fuel consumption")
