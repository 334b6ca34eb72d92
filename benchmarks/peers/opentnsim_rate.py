"""Prints the points per second of OpenTNSim's resistance and power functions on the Rhine ship."""

import contextlib
import io
import math
import sys
import time

from opentnsim.energy import calculations


def point(speed: float, draught: float, diameter: float) -> float:
    hull = (0.87, 110.0, 11.4, draught, False, 0.2)
    volume = calculations.calculate_properties(*hull)[3]
    resistance = calculations.calculate_total_resistance(speed, 9.81, 5.0, *hull, 1.139e-6, 999.1, 0.0, 2.5)
    froude = speed / math.sqrt(9.81 * 110.0)
    powers = calculations.calculate_total_power_required(
        speed, 5.0, resistance, froude, 2, 0.87, volume, diameter, 0.45, 1.0, 0.98, 0.97, 0.0, 5000.0
    )
    return float(powers[6])


def rate(count: int) -> float:
    # The functions print; into memory that costs them least.
    with contextlib.redirect_stdout(io.StringIO()):
        started = time.perf_counter()
        powers = [point(2.2 + 2.3 * k / count, 1.8 + k % 17 / 10, 1.2 + k % 9 / 10) for k in range(count)]
        seconds = time.perf_counter() - started
    assert all(0 < power < math.inf for power in powers)
    return count / seconds


print(max(rate(int(sys.argv[1])) for _ in range(5)))
