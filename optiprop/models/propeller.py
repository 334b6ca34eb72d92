"""Models of a propeller and its engine."""

from typing import NamedTuple

import numpy as np

from optiprop.compiled.stages import stage
from optiprop.models.arrays import DENSITY, Numbers, apply, chosen, compute
from optiprop.physics.machinery import engines
from optiprop.physics.propeller import burrill, ka_series, keller
from optiprop.powering.configuration import Configuration
from optiprop.powering.methods import SERIES
from optiprop.powering.ship import propeller


class OpenWater(NamedTuple):
    thrust_coefficient: Numbers
    torque_coefficient: Numbers
    open_water_efficiency: Numbers
    nozzle_thrust_coefficient: Numbers


class OperatingPoint(NamedTuple):
    advance_ratio: Numbers
    revolutions: Numbers
    open_water_efficiency: Numbers
    delivered_power: Numbers


def _geometry(series: str, pitch_ratio: Numbers, area_ratio: Numbers, blades: Numbers) -> dict[str, Numbers]:
    blades, area_ratio = ka_series.MEMBERS.get(chosen("series", series, tuple(SERIES)[:-1]), (blades, area_ratio))
    return {"pitch_ratio": pitch_ratio, "area_ratio": area_ratio, "blades": blades}


def open_water(
    advance_ratio: Numbers,
    pitch_ratio: Numbers,
    area_ratio: Numbers = 0.7,
    blades: Numbers = 4,
    *,
    series: str = "B",
    diameter: Numbers = None,
) -> OpenWater:
    """K_T, K_Q, efficiency and the nozzle's share of K_T [-], from J = 0 to the first zero of K_T.

    `series` is "B", "Ka 3-65", "Ka 4-70" or "Ka 5-75"; a Ka name fixes blades and area ratio. With
    a `diameter` [m], the B-series gets the ITTC-78 scale correction.
    """
    config = Configuration(series=series, scale_correction=diameter is not None)
    known = _geometry(series, pitch_ratio, area_ratio, blades) | {
        "advance_ratio": advance_ratio,
        "diameter": np.nan if diameter is None else diameter,
    }
    return OpenWater(
        *compute(
            propeller.propeller_curves(config).stages + propeller.propeller_coefficients(config).stages,
            known,
            OpenWater._fields,
        )
    )


def operating_point(
    thrust: Numbers,
    advance_speed: Numbers,
    diameter: Numbers,
    pitch_ratio: Numbers,
    area_ratio: Numbers = 0.7,
    blades: Numbers = 4,
    *,
    series: str = "B",
    scale_correction: bool = True,
    density: Numbers = DENSITY,
) -> OperatingPoint:
    """J [-], revolutions [1/s], efficiency [-] and power [W] of one propeller that gives a thrust [N] in open water."""
    known = _geometry(series, pitch_ratio, area_ratio, blades) | {
        "propelled_resistance": thrust,
        # At rest the load K_T/J^2 is infinite. A creeping speed gives the same to twelve digits.
        "speed": np.add(advance_speed, 1e-14 * np.equal(advance_speed, 0)),
        "diameter": diameter,
        "density": density,
    }
    known |= {
        "wake_fraction": 0.0,
        "thrust_deduction": 0.0,
        "rotative_efficiency": 1.0,
        "count": 1.0,
        "tunnel_loss": 0.0,
    }
    return OperatingPoint(
        *compute(
            propeller.operating_point(Configuration(series=series, scale_correction=scale_correction)).stages,
            known,
            OperatingPoint._fields,
        )
    )


def keller_area_ratio(
    thrust: Numbers,
    diameter: Numbers,
    blades: Numbers,
    pressure: Numbers,
    constant: Numbers = keller.SINGLE_SCREW_CONSTANT,
) -> Numbers:
    """Keller's least area ratio [-] for a blade thrust [N].

    `pressure` is the static pressure at the shaft less the vapour pressure [Pa]. The `constant` is
    0.2 for one screw and 0.1 for two.
    """
    return apply(
        keller.least_area_ratio,
        blade_thrust=thrust,
        diameter=diameter,
        blades=blades,
        cavitation_pressure=pressure,
        keller_constant=constant,
    )


def burrill_area_ratio(
    thrust: Numbers,
    diameter: Numbers,
    pitch_ratio: Numbers,
    advance_speed: Numbers,
    revolutions: Numbers,
    pressure: Numbers,
    *,
    line: str = "5",
    density: Numbers = DENSITY,
) -> Numbers:
    """Burrill's least area ratio [-], with revolutions in 1/s and the rest as for `keller_area_ratio`.

    `line` is "2.5", "5" or "10" per cent of back cavitation, or "tug". The fits hold for cavitation
    numbers of 0.2 to 1.
    """
    known = dict(zip("abc", burrill.LINES[chosen("line", line, burrill.LINES)], strict=True))
    known |= {"blade_thrust": thrust, "diameter": diameter, "pitch_ratio": pitch_ratio, "advance_speed": advance_speed}
    known |= {"revolutions": revolutions, "cavitation_pressure": pressure, "density": density}
    return compute((stage(burrill.least_area_ratio, "area number"),), known, ("area",))[0]


def part_load_factor(load: Numbers) -> Numbers:
    """A diesel's specific consumption at a share of its rated power, over the nominal value [-]."""
    return apply(engines.part_load_factor, load=load)
