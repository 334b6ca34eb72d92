"""Keeps a price and other figures with the fuel that they were stated for, and reads a price by volume or by heat."""

from collections.abc import Collection
from typing import Any

from optiprop.errors import Code
from optiprop.physics.fuels import FUELS, GAS_OIL
from optiprop.physics.machinery import GAS_OIL_DENSITY
from optiprop.reading.document import Document, KeyPath, dotted
from optiprop.reading.entries import read_at, read_entry
from optiprop.reading.numbers import split_number
from optiprop.reading.unit_names import size_of
from optiprop.study.schema.engine import FUEL_CHOICE, Engine
from optiprop.study.schema.operation import Costs
from optiprop.study.variables import variable_entries

PRICE: KeyPath = ("costs", "fuel_price")
PRICED_FUEL: KeyPath = ("costs", "priced_fuel")
FUEL: KeyPath = ("engine", "fuel")
_DENSITY: KeyPath = ("engine", "fuel_density")
_ELECTRICITY: KeyPath = ("costs", "electricity_price")
_OF_ONE_FUEL: tuple[KeyPath, ...] = (_DENSITY, ("engine", "co2_factor"), ("engine", "well_to_wake"))
_KWH = 3.6e6


def unit_size(value: Any, dimension: str, is_below: bool) -> float | None:
    """The size of the unit above or below a value's fraction bar, if it is of this dimension."""
    try:
        unit = split_number(str(value).replace(",", "."))[1]
    except ValueError:
        return None
    return size_of(unit.replace(" per ", "/").partition("/")[2 * is_below].strip(), dimension)


def _fuel(document: Document) -> str:
    return read_at(document, FUEL, Engine) or GAS_OIL


def _stated(document: Document, paths: Collection[KeyPath]) -> list[KeyPath]:
    return [path for path in paths if str(document.get(path)).lower() not in ("none", "auto")]


def tie_price_to_fuel(document: Document) -> None:
    """Before another fuel is set, or it would take over the price of a kilogram."""
    if document.get(PRICE) is not None and document.get(PRICED_FUEL) is None:
        fuel = document.get(FUEL)
        document.put(PRICED_FUEL, fuel or GAS_OIL, document.place(PRICE if fuel is None else FUEL))


def note_figures_from_other_files(document: Document) -> None:
    """An included file may have stated them for another fuel."""
    if document.get(FUEL) is not None:
        for path in _stated(document, (*_OF_ONE_FUEL, *[PRICE] * (document.get(PRICED_FUEL) is None))):
            if document.place(path).source != document.place(FUEL).source:
                document.note(
                    path,
                    f"{dotted(path)} is taken to be that of {document.get(FUEL)}, which another file names",
                    Code.ASSUMED,
                )


def _price_by_weight(document: Document) -> None:
    is_of_this_fuel = read_at(document, PRICED_FUEL, Costs) == _fuel(document)
    if is_of_this_fuel and unit_size(document.get(PRICE), "m3", is_below=True) and _stated(document, (_DENSITY,)):
        density, price = read_at(document, _DENSITY, Engine), read_at(document, PRICE, Costs)
        if density and price is not None:
            document.put(PRICE, f"{price * GAS_OIL_DENSITY / density:.16e} EUR/kg")


def leave_fuel(document: Document, new_fuel: Any) -> None:
    """Drop what was stated of the present fuel, if it is about to be replaced by another."""
    try:
        if FUEL_CHOICE.read(new_fuel or GAS_OIL) == FUEL_CHOICE.read(document.get(FUEL) or GAS_OIL):
            return
    except ValueError:
        return  # reported with its section
    _price_by_weight(document)
    for path in _stated(document, _OF_ONE_FUEL):
        document.put(path, None)


def _price_of_electricity(document: Document) -> None:
    if read_at(document, ("engine", "drive"), Engine) != "battery":
        document.complain(
            PRICE, "is a price of electricity, which needs `engine.drive: battery`; for a fuel's heat, write EUR/GJ"
        )
    elif document.get(_ELECTRICITY) is not None:
        document.complain(PRICE, "is a price of electricity, and so is `costs.electricity_price`; give that alone")
    document.put(_ELECTRICITY, document.get(PRICE), document.place(PRICE))
    document.put(PRICE, None)
    document.put(PRICED_FUEL, None)


def settle_fuel_inputs(document: Document, varied: Collection[str]) -> None:
    if dotted(FUEL) in varied:
        for path in _stated(document, _OF_ONE_FUEL):
            document.complain(path, "holds for one fuel, but `engine.fuel` varies; compare `variants` instead")
    tie_price_to_fuel(document)
    _price_by_weight(document)
    given, fuel = document.get(PRICE), read_at(document, PRICED_FUEL, Costs) or GAS_OIL
    if energy := unit_size(given, "Nm", is_below=True):
        if energy == _KWH or (
            document.get(FUEL) is None and read_at(document, ("engine", "drive"), Engine) == "battery"
        ):
            _price_of_electricity(document)
        else:
            of_heat = read_entry(document, PRICE, variable_entries()[dotted(_ELECTRICITY)], given) or 0.0
            document.put(PRICE, f"{of_heat * 1e6 * FUELS[fuel].heating_value:.16e} EUR/kg")
    elif unit_size(given, "m3", is_below=True) and fuel != GAS_OIL:
        document.complain(PRICE, f"is by volume, which for {fuel} needs `engine.fuel_density`; or write EUR/t")
