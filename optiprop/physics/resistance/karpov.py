"""Karpov's (1946) speed for the wave resistance in shallow water, V/alpha**.

The table was read off Karpov's diagram by the authors of OpenTNSim (TU Delft, MIT licence), after
van Terwisga (1989) and Segers (2021). Their binned polynomials jump by up to 0.14, so we
interpolate the points themselves.
"""

import numpy as np

from optiprop.compiled.elementary import at_most, clamp
from optiprop.compiled.intrinsics import polynomial
from optiprop.compiled.jit import formula

DEPTH_RATIOS = np.array((1.5, 2.0, 2.5, 3.0, 3.5, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0, 10.0))
# Rows are depth Froude numbers 0, 0.1, ... 1.1. The last serves only for the slope at 1.
ALPHA = np.array(
    (
        (1.0000, 1.0000, 1.0000, 1.0000, 1.0000, 1.0000, 1.0000, 1.0000, 1.0000, 1.0000, 1.0000, 1.0000),
        (0.9900, 1.0000, 0.9990, 1.0000, 1.0000, 1.0000, 1.0000, 1.0000, 1.0000, 1.0000, 1.0000, 1.0000),
        (0.9800, 1.0000, 0.9990, 1.0000, 1.0000, 1.0000, 1.0000, 1.0000, 1.0000, 1.0000, 1.0000, 1.0000),
        (0.9600, 0.9950, 0.9990, 1.0000, 1.0000, 1.0000, 1.0000, 1.0000, 1.0000, 1.0000, 1.0000, 1.0000),
        (0.9400, 0.9800, 0.9950, 1.0000, 1.0000, 1.0000, 1.0000, 1.0000, 1.0000, 1.0000, 1.0000, 1.0000),
        (0.9000, 0.9400, 0.9600, 0.9800, 0.9850, 0.9900, 0.9950, 0.9960, 1.0000, 1.0000, 1.0000, 1.0000),
        (0.8000, 0.8750, 0.9050, 0.9400, 0.9500, 0.9600, 0.9750, 0.9800, 0.9900, 0.9950, 1.0000, 1.0000),
        (0.6500, 0.7700, 0.8150, 0.8600, 0.8750, 0.9010, 0.9350, 0.9550, 0.9700, 0.9750, 0.9750, 0.9800),
        (0.4800, 0.6300, 0.7050, 0.7700, 0.8000, 0.8200, 0.8650, 0.8900, 0.9100, 0.9200, 0.9250, 0.9300),
        (0.3900, 0.5300, 0.6250, 0.7150, 0.7450, 0.7750, 0.8250, 0.8500, 0.8700, 0.8850, 0.9000, 0.9100),
        (0.3600, 0.4950, 0.6000, 0.7000, 0.7350, 0.7700, 0.8250, 0.8525, 0.8800, 0.9000, 0.9200, 0.9300),
        (0.3800, 0.5050, 0.6250, 0.7200, 0.7500, 0.7850, 0.8450, 0.8800, 0.9100, 0.9300, 0.9450, 0.9600),
    )
)


def _monotone_cubics(values: np.ndarray) -> np.ndarray:
    """PCHIP coefficients [interval, column, power] on evenly spaced rows, without the last interval.

    Written out because importing scipy's would add a fifth to the time of a whole evaluation.
    """
    rises = np.diff(values, axis=0)
    before, after = rises[:-1], rises[1:]
    inner = np.divide(2 * before * after, before + after, out=np.zeros_like(before), where=before * after > 0)
    first = (3 * rises[0] - rises[1]) / 2
    slopes = np.vstack([np.where(first * rises[0] > 0, first, 0.0), inner])
    start, end = slopes[:-1], slopes[1:]
    return np.stack([values[:-2], start, 3 * before - 2 * start - end, start + end - 2 * before], axis=-1)


_CUBICS = _monotone_cubics(ALPHA).ravel()


@formula
def _column(at: int, fraction: float) -> float:
    value: float = polynomial((_CUBICS[at], _CUBICS[at + 1], _CUBICS[at + 2], _CUBICS[at + 3]), fraction)
    return value


@formula
def speed_factor(depth_froude: float, depth_ratio: float) -> float:
    """alpha** [-], with the depth Froude number held within [0, 1] and h/T within [1.5, 10]."""
    row = 10.0 * clamp(depth_froude, 0.0, 1.0)
    ratio = clamp(depth_ratio, 1.5, 10.0)
    column = at_most(2.0 * ratio - 3.0, ratio + 1.0)
    # Written so that NaN takes the last cell, and not an index outside the table.
    i, j = int(row if row < 9.0 else 9.0), int(column if column < 10.0 else 10.0)
    at = 4 * (12 * i + j)
    left = _column(at, row - i)
    return left + (_column(at + 4, row - i) - left) * (column - j)
