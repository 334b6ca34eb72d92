"""The steps towards the least blade area that covers the need against cavitation."""

from optiprop.compiled.elementary import clamp, select
from optiprop.compiled.jit import formula

# An area is settled when it exceeds the need by no more than this share.
WINDOW = 2e-4


@formula
def area_wanted(need: float, other_need: float, spare_area: float, low: float, high: float) -> float:
    """The greater need within the series, and a share of what that has to spare; the most if neither is known."""
    most = select((other_need > need) | (need != need), other_need, need)
    least = select(most == most, clamp(most, low, high), high)
    return least + spare_area * (high - least)


@formula
def enough_area(wanted: float, spare: float, low: float, high: float) -> float:
    """A share more than is wanted, unless the least of the series will do."""
    return select(wanted > low, clamp(wanted * (1.0 + spare), low, high), wanted)


@formula
def next_area(area: float, wanted: float, enough: float, settled: float, any_will_do: float) -> tuple[float, float]:
    """The area to try next, and 1 if this one is settled."""
    is_settled = (settled > 0.0) | ((wanted <= area) & ((area <= wanted * (1.0 + WINDOW)) | (any_will_do > 0.0)))
    return select(is_settled, area, enough), 1.0 * is_settled
