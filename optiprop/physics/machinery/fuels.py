"""Fuels, by the method of Regulation (EU) 2023/1805 as programs that implement it give its figures."""

from typing import NamedTuple

from optiprop.compiled.jit import formula


class Fuel(NamedTuple):
    # Lower heating value [MJ/kg], CO2 at the exhaust [kg/kg], and CO2e from well to wake [g/MJ].
    heating_value: float
    co2_factor: float
    well_to_wake: float


GAS_OIL = "gas-oil"
FUELS = {
    GAS_OIL: Fuel(42.7, 3.206, 90.77),
    "hvo": Fuel(44.0, 3.115, 51.34),
    "hvo-used-oil": Fuel(44.0, 3.115, 17.24),
    "methanol": Fuel(19.9, 1.375, 103.15),
    "bio-methanol": Fuel(19.9, 1.375, 13.50),
    "e-methanol": Fuel(19.9, 1.375, 4.75),
    "hydrogen": Fuel(120.0, 0.0, 132.0),
    "renewable-hydrogen": Fuel(120.0, 0.0, 3.6),
}
IN_FUEL_CELLS = ("hydrogen", "renewable-hydrogen")
_HEAT_OF_GAS_OIL = 1e6 * FUELS[GAS_OIL].heating_value


@formula
def at_equal_efficiency(specific_consumption: float, heating_value: float, fuel_factor: float) -> float:
    """Fuel per work [kg/J] of an engine whose consumption of gas oil is given."""
    return fuel_factor * specific_consumption * (_HEAT_OF_GAS_OIL / heating_value)


@formula
def in_fuel_cell(fuel_cell_efficiency: float, heating_value: float, fuel_factor: float) -> float:
    """Fuel per work [kg/J]."""
    return fuel_factor / (fuel_cell_efficiency * heating_value)
