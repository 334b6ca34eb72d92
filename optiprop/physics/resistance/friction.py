"""Flat-plate friction lines."""

from optiprop.compiled.elementary import at_least, log10, power
from optiprop.compiled.jit import formula

# The lines have poles at Reynolds numbers of 100 to 25,000. A ship falls below this only at rest.
_LEAST_REYNOLDS = 1e5


@formula
def reynolds_number(speed: float, length: float, viscosity: float) -> float:
    return at_least(speed * length / viscosity, _LEAST_REYNOLDS)


@formula
def ittc_1957(reynolds: float) -> float:
    """Friction coefficient [-] of the correlation line of the 8th ITTC, Madrid, 1957."""
    return 0.075 / (log10(reynolds) - 2.0) ** 2


@formula
def telfer(reynolds: float) -> float:
    """Viscous resistance coefficient [-] that Telfer fitted to the Victory models, as given by Benedek (1965)."""
    return 1e-3 * (1.2 + 365.0 * power(reynolds, -1.0 / 3.0))
