"""Keeps a price and other figures with the fuel that they were stated for, and reads a price by volume or by heat."""

from collections.abc import Collection, Iterator
from typing import Any

from optiprop.errors import Code
from optiprop.physics.machinery.engines import GAS_OIL_DENSITY
from optiprop.physics.machinery.fuels import FUELS, GAS_OIL
from optiprop.reading.document import Document, KeyPath, dotted
from optiprop.reading.entries import read_at, read_entry
from optiprop.reading.numbers import split_number
from optiprop.reading.unit_names import size_of
from optiprop.study.schema.engine import FUEL_CHOICE, Engine
from optiprop.study.schema.operation import DEFAULT_FUEL_PRICE, Costs
from optiprop.study.variables import variable_entries

PRICE: KeyPath = ("costs", "fuel_price")
PRICED_FUEL: KeyPath = ("costs", "priced_fuel")
FUEL: KeyPath = ("engine", "fuel")
DENSITY: KeyPath = ("engine", "fuel_density")
_ELECTRICITY: KeyPath = ("costs", "electricity_price")
_OF_ONE_FUEL: tuple[KeyPath, ...] = (DENSITY, ("engine", "co2_factor"), ("engine", "well_to_wake"))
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


def _price(document: Document, path: KeyPath) -> Any:
    return DEFAULT_FUEL_PRICE if document.get(path) is None else document.get(path)


def _is_by_volume(document: Document, path: KeyPath = PRICE) -> bool:
    """Whether a price is for a volume of the fuel in use, as the default price is for gas oil."""
    is_of_this_fuel = (read_at(document, PRICED_FUEL, Costs) or GAS_OIL) == _fuel(document)
    return is_of_this_fuel and bool(unit_size(_price(document, path), "m3", is_below=True))


def _price_by_weight(document: Document, path: KeyPath = PRICE) -> None:
    """A litre is read as one of gas oil at its usual density, so rewrite it where the study states another."""
    if _is_by_volume(document, path) and _stated(document, (DENSITY,)):
        given = _price(document, path)
        density = read_at(document, DENSITY, Engine)
        price = read_entry(document, path, variable_entries()[dotted(PRICE)], given)
        if density and price is not None:
            document.put(path, f"{price * GAS_OIL_DENSITY / density:.16e} EUR/kg")


def _settle_volume(document: Document, path: KeyPath) -> None:
    _price_by_weight(document, path)
    fuel = read_at(document, PRICED_FUEL, Costs) or GAS_OIL
    if fuel != GAS_OIL and unit_size(document.get(path), "m3", is_below=True):
        document.complain(path, f"is by volume, which for {fuel} needs `engine.fuel_density`; or write EUR/t")


def _varied_prices(document: Document) -> Iterator[KeyPath]:
    """Each price in the range or the list of a variable or of an uncertain input."""
    for section in (("variables",), ("uncertainty", "inputs")):
        at = (*section, dotted(PRICE))
        yield from (path for end in ("min", "max") if document.get(path := (*at, end)) is not None)
        for listed in (at, (*at, "values")):
            if isinstance(prices := document.get(listed), list):
                yield from ((*listed, k) for k, price in enumerate(prices) if price is not None)


def settle_varied_prices(document: Document) -> None:
    """A varied price is one of the study's fuel at the study's density, as a written price is."""
    paths, fuel = list(_varied_prices(document)), _fuel(document)
    if paths and fuel != GAS_OIL and document.get(PRICE) is None and document.get(PRICED_FUEL) is None:
        per_heat = Costs().fuel_price / FUELS[GAS_OIL].heating_value
        document.put(PRICE, f"{per_heat * FUELS[fuel].heating_value:.16e} EUR/kg")
        tie_price_to_fuel(document)
    for path in paths:
        _settle_volume(document, path)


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


def settle_fuel_inputs(document: Document, varied: Collection[str]) -> bool:
    """Rewrite the fuel's price by weight. Returns whether it was stated by volume."""
    if dotted(FUEL) in varied:
        for path in _stated(document, _OF_ONE_FUEL):
            document.complain(path, "applies to one fuel, but `engine.fuel` varies; compare `variants` instead")
    is_by_volume = _is_by_volume(document)
    _settle_volume(document, PRICE)
    given, fuel = document.get(PRICE), read_at(document, PRICED_FUEL, Costs) or GAS_OIL
    if energy := unit_size(given, "Nm", is_below=True):
        if energy == _KWH or (
            document.get(FUEL) is None and read_at(document, ("engine", "drive"), Engine) == "battery"
        ):
            _price_of_electricity(document)
        else:
            of_heat = read_entry(document, PRICE, variable_entries()[dotted(_ELECTRICITY)], given) or 0.0
            document.put(PRICE, f"{of_heat * 1e6 * FUELS[fuel].heating_value:.16e} EUR/kg")
    return is_by_volume
