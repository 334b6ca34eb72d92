"""Water, gravity and the similarity numbers built on them."""

import math

import numpy as np

from optiprop.compiled.jit import formula

GRAVITY = 9.81
ATMOSPHERIC_PRESSURE = 101325.0
KNOT = 1852 / 3600

# ITTC 7.5-02-01-03, every 5 degC from 0 to 40: density [kg/m3], viscosity [1e-6 m2/s], vapour pressure [Pa].
_TEMPERATURES = np.arange(0.0, 41.0, 5.0)
_PROPERTIES = {
    "fresh": (
        (999.8433, 999.9666, 999.7025, 999.1026, 998.2072, 997.0476, 995.6495, 994.0333, 992.2164),
        (1.7920, 1.5182, 1.3063, 1.1386, 1.0034, 0.89266, 0.80071, 0.72344, 0.65785),
        (611.2, 872.6, 1228.2, 1705.8, 2339.3, 3169.9, 4247.0, 5629.0, 7384.9),
    ),
    "sea": (
        (1028.1556, 1027.7225, 1027.0000, 1026.0210, 1024.8103, 1023.3873, 1021.7694, 1019.9727, 1018.0142),
        (1.8543, 1.5762, 1.3604, 1.1892, 1.0508, 0.93713, 0.84253, 0.76285, 0.69503),
        (598.7, 854.7, 1203.0, 1670.9, 2291.4, 3105.0, 4160.0, 5513.8, 7233.7),
    ),
}


def water_properties(kind: str, temperature: float | np.ndarray) -> dict[str, float | np.ndarray]:
    """Density [kg/m3], viscosity [m2/s] and vapour pressure [Pa] of fresh or sea water at 0 to 40 degC."""
    density, viscosity, vapour_pressure = _PROPERTIES[kind]
    return {
        "density": np.interp(temperature, _TEMPERATURES, density),
        "viscosity": 1e-6 * np.exp(np.interp(temperature, _TEMPERATURES, np.log(viscosity))),
        "vapour_pressure": np.exp(np.interp(temperature, _TEMPERATURES, np.log(vapour_pressure))),
    }


@formula
def froude_number(speed: float, length: float) -> float:
    """V/sqrt(g L) [-]; with the depth as the length, the depth Froude number."""
    return speed / math.sqrt(GRAVITY * length)


@formula
def dynamic_pressure(speed: float, density: float) -> float:
    return 0.5 * density * speed * speed


@formula
def cavitation_pressure(draught: float, shaft_height: float, density: float, vapour_pressure: float) -> float:
    """Static pressure at the shaft above the vapour pressure [Pa]."""
    return ATMOSPHERIC_PRESSURE + density * GRAVITY * (draught - shaft_height) - vapour_pressure


@formula
def speed_at_froude(froude: float, length: float) -> float:
    return froude * math.sqrt(GRAVITY * length)


@formula
def clearance(depth: float, draught: float, squat: float) -> float:
    """Water under the keel of a ship under way [m]."""
    return depth - draught - squat
