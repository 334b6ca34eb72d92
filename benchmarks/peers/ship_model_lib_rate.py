"""Prints the points per second of ship-model-lib's B-series operating point."""

import sys
import time

import numpy as np
from ship_model_lib.propulsor import PropulsorDataBseries, WakeFractionThrustDeductionFactorPoint


def rate(count: int) -> float:
    factors = [WakeFractionThrustDeductionFactorPoint(0.28, 0.25, knots) for knots in (1.0, 20.0)]
    propeller = PropulsorDataBseries(0.9, 0.7, 1.6, 4, factors, rho=999.1)
    knots = np.linspace(5, 9, count)
    started = time.perf_counter()
    found = propeller.get_propulsor_data_from_vessel_speed_thrust(knots, 450 * knots**2)
    seconds = time.perf_counter() - started
    assert np.all(np.asarray(found.n_rpm) > 0)
    return count / seconds


print(max(rate(max(int(sys.argv[1]) // 10, 2)) for _ in range(5)))
