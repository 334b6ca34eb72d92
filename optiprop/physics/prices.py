"""The cost of a ship's time."""

from optiprop.compiled.elementary import select
from optiprop.compiled.jit import formula

# Panteia for KiM, Cost Figures for Freight Transport (2023): EUR for an hour's waiting in 2021, which is all but fuel,
# against L B T [m3] of the largest M2, M6, M8 and convoy of four barges.
_SIZES = (55.0 * 6.6 * 2.6, 85.0 * 9.5 * 2.9, 110.0 * 11.4 * 3.5, 195.0 * 22.8 * 4.0)
_RATES = (38.76, 59.42, 100.56, 248.35)
# The same source's hours a year for an M8.
HOURS_A_YEAR = 4318.0


@formula
def _along(size: float, k: int) -> float:
    return _RATES[k] + (size - _SIZES[k]) * (_RATES[k + 1] - _RATES[k]) / (_SIZES[k + 1] - _SIZES[k])


@formula
def time_price(length: float, beam: float, design_draught: float) -> float:
    """[EUR/s]. Ours: straight lines through the four rates, continued beyond them."""
    size = length * beam * design_draught
    return (
        select(size < _SIZES[1], _along(size, 0), select(size < _SIZES[2], _along(size, 1), _along(size, 2))) / 3600.0
    )


@formula
def with_plant(time_price: float, size: float, price: float, capital_rate: float, time_per_year: float) -> float:
    """The price of time [EUR/s] with the yearly cost of engines or a battery spread over the time worked."""
    return time_price + size * price * capital_rate / time_per_year
