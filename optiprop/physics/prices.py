"""The cost of a ship's time, and the value of money over the years."""

import math

from optiprop.compiled.elementary import select
from optiprop.compiled.jit import formula

# Panteia for KiM, Cost Figures for Freight Transport (2023): EUR for an hour's waiting in 2021, which is all but fuel,
# against L B T [m3] of the largest M2, M6 and M8, and for a convoy of four barges.
_SIZES = (55.0 * 6.6 * 2.6, 85.0 * 9.5 * 2.9, 110.0 * 11.4 * 3.5)
_RATES = (38.76, 59.42, 100.56, 248.35)
# That convoy as one hull, and as the barges and the illustrative pusher of class BII-4.
_FOUR_AS_ONE, _FOUR_AS_UNITS = 195.0 * 22.8 * 4.0, 4.0 * 76.5 * 11.4 * 4.0 + 40.0 * 15.0 * 1.6
# The same source's hours a year for an M8.
HOURS_A_YEAR = 4318.0


@formula
def _along(size: float, k: int, next_size: float) -> float:
    return _RATES[k] + (size - _SIZES[k]) * (_RATES[k + 1] - _RATES[k]) / (next_size - _SIZES[k])


@formula
def _of_size(size: float, size_of_four: float) -> float:
    """[EUR/s]. Ours: straight lines through the four rates, continued beyond them."""
    larger = select(size < _SIZES[2], _along(size, 1, _SIZES[2]), _along(size, 2, size_of_four))
    return select(size < _SIZES[1], _along(size, 0, _SIZES[1]), larger) / 3600.0


@formula
def time_price(length: float, beam: float, design_draught: float) -> float:
    """[EUR/s] of one hull."""
    return _of_size(length * beam * design_draught, _FOUR_AS_ONE)


@formula
def convoy_time_price(
    length: float,
    beam: float,
    design_draught: float,
    barges: float,
    barge_length: float,
    barge_beam: float,
    barge_draught: float,
) -> float:
    """[EUR/s] of a pusher or motor ship with its barges, by the sum of their sizes, so that each barge costs."""
    return _of_size(length * beam * design_draught + barges * barge_length * barge_beam * barge_draught, _FOUR_AS_UNITS)


@formula
def with_charge(time_price: float, yearly_charge: float, time_per_year: float) -> float:
    """The price of time [EUR/s] with the yearly charge for engines or a battery spread over the time worked."""
    return time_price + yearly_charge / time_per_year


@formula
def annuity(interest_rate: float, years: float) -> float:
    """The share of a sum that repays it with interest, if it is paid at the end of each of these years."""
    return interest_rate / (1.0 - math.pow(1.0 + interest_rate, -years)) if interest_rate > 0.0 else 1.0 / years


@formula
def years_to_repay(capital_rate: float, interest_rate: float) -> float:
    """The inverse of `annuity`; infinite if the yearly share does not cover the interest."""
    if capital_rate <= interest_rate:
        return math.inf
    if interest_rate == 0.0:
        return 1.0 / capital_rate
    return -math.log(1.0 - interest_rate / capital_rate) / math.log(1.0 + interest_rate)


def discounted_payback(investment: float, saving: float, interest_rate: float) -> float | None:
    """The years after which the present value of a yearly saving equals the investment; None for never."""
    years = years_to_repay(saving / investment, interest_rate) if min(investment, saving) > 0 else math.inf
    return years if years < math.inf else None
