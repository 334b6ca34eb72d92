"""Keeps a price with the fuel that it was stated for, and reads one per litre or per kWh."""

from optiprop.physics.fuels import GAS_OIL
from optiprop.physics.machinery import GAS_OIL_DENSITY
from optiprop.reading.document import Document, KeyPath
from optiprop.reading.entries import read_at
from optiprop.reading.numbers import split_number
from optiprop.reading.unit_names import size_of
from optiprop.study.schema.engine import Engine
from optiprop.study.schema.operation import Costs

PRICE: KeyPath = ("costs", "fuel_price")
PRICED_FUEL: KeyPath = ("costs", "priced_fuel")
_FUEL: KeyPath = ("engine", "fuel")


def _is_per(document: Document, dimension: str) -> bool:
    try:
        unit = split_number(str(document.get(PRICE)).replace(",", "."))[1]
    except ValueError:
        return False
    return size_of(unit.replace(" per ", "/").partition("/")[2].strip(), dimension) is not None


def tie_price_to_fuel(document: Document) -> None:
    """Before another fuel is set, or it would take over the price of a kilogram."""
    if document.get(PRICE) is not None and document.get(PRICED_FUEL) is None:
        fuel = document.get(_FUEL)
        document.put(PRICED_FUEL, fuel or GAS_OIL, document.place(PRICE if fuel is None else _FUEL))


def convert_price(document: Document) -> None:
    tie_price_to_fuel(document)
    if document.get(PRICE) is None:
        return
    if _is_per(document, "Nm"):
        if read_at(document, ("engine", "drive"), Engine) != "battery":
            document.complain(PRICE, "is a price of electricity, which needs `engine.drive: battery`; or write EUR/t")
        document.put(("costs", "electricity_price"), document.get(PRICE), document.place(PRICE))
        document.put(PRICE, None)
        document.put(PRICED_FUEL, None)
    elif _is_per(document, "m3") and (fuel := read_at(document, PRICED_FUEL, Costs)) not in (GAS_OIL, None):
        density, price = read_at(document, ("engine", "fuel_density"), Engine), read_at(document, PRICE, Costs)
        if not isinstance(density, float):
            document.complain(PRICE, f"is by volume, which for {fuel} needs `engine.fuel_density`; or write EUR/t")
        elif isinstance(price, float):
            document.put(PRICE, f"{price * GAS_OIL_DENSITY / density:.17e} EUR/kg")
