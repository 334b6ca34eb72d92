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
    """The open-water curves of a series propeller.

    Parameters
    ----------
    advance_ratio : float or array
        J [-], from 0 to the first zero of K_T.
    pitch_ratio, area_ratio, blades : float or array
        P/D, Ae/A0 and the number of blades [-]. A Ka name fixes the last two.
    series : {"B", "Ka 3-65", "Ka 4-70", "Ka 5-75"}
        The propeller series.
    diameter : float or array, optional
        With one [m], the B-series gets the ITTC-78 scale correction.

    Returns
    -------
    OpenWater
        K_T, K_Q, the efficiency and the nozzle's share of K_T [-].

    References
    ----------
    .. [1] Oosterveld & van Oossanen (1975), Int. Shipbuilding Progress 22, 251-262.
    .. [2] Oosterveld (1970), NSMB publication 345.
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
    """The operating point at which one propeller gives a thrust in open water.

    Parameters
    ----------
    thrust : float or array
        Of the propeller with any nozzle [N].
    advance_speed : float or array
        Of the inflow [m/s].
    diameter : float or array
        Of the propeller [m].
    pitch_ratio, area_ratio, blades : float or array
        P/D, Ae/A0 and the number of blades [-]. A Ka name fixes the last two.
    series : {"B", "Ka 3-65", "Ka 4-70", "Ka 5-75"}
        The propeller series.
    scale_correction : bool
        Whether the B-series gets the ITTC-78 scale correction.
    density : float or array
        Of the water [kg/m3]; by default fresh water at 15 degC.

    Returns
    -------
    OperatingPoint
        J [-], revolutions [1/s], efficiency [-] and delivered power [W].

    References
    ----------
    .. [1] Oosterveld & van Oossanen (1975), Int. Shipbuilding Progress 22, 251-262.
    .. [2] Oosterveld (1970), NSMB publication 345.
    """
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
        "torque_factor": 1.0,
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
    """The least blade area that Keller's criterion for cavitation allows.

    Parameters
    ----------
    thrust : float or array
        Of the blades [N].
    diameter : float or array
        Of the propeller [m].
    blades : float or array
        Their number.
    pressure : float or array
        Static pressure at the shaft less the vapour pressure [Pa].
    constant : float or array
        0.2 for one screw and 0.1 for two [-].

    Returns
    -------
    float or array
        Ae/A0 [-].

    References
    ----------
    .. [1] Auf'm Keller (1966), Schip en Werf.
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
    """The least blade area by Burrill's diagram, whose fits hold for cavitation numbers of 0.2 to 1.

    Parameters
    ----------
    thrust : float or array
        Of the blades [N].
    diameter : float or array
        Of the propeller [m].
    pitch_ratio : float or array
        P/D [-].
    advance_speed : float or array
        Of the inflow [m/s].
    revolutions : float or array
        Of the propeller [1/s].
    pressure : float or array
        Static pressure at the shaft less the vapour pressure [Pa].
    line : {"2.5", "5", "10", "tug"}
        The per cent of back cavitation, or the line for tugs.
    density : float or array
        Of the water [kg/m3]; by default fresh water at 15 degC.

    Returns
    -------
    float or array
        Ae/A0 [-].

    References
    ----------
    .. [1] Burrill & Emerson (1963), Trans. North East Coast Institution 79; fits attributed to Birk (2019).
    """
    known = dict(zip("abc", burrill.LINES[chosen("line", line, burrill.LINES)], strict=True))
    known |= {"blade_thrust": thrust, "diameter": diameter, "pitch_ratio": pitch_ratio, "advance_speed": advance_speed}
    known |= {"revolutions": revolutions, "cavitation_pressure": pressure, "density": density}
    return compute((stage(burrill.least_area_ratio, "area number"),), known, ("area",))[0]


def part_load_factor(load: Numbers) -> Numbers:
    """A diesel's specific consumption at part load.

    Parameters
    ----------
    load : float or array
        The share of rated power [-].

    Returns
    -------
    float or array
        The consumption over its nominal value [-].

    References
    ----------
    .. [1] Jalkanen et al. (2012), as in the Fourth IMO GHG Study (2020).
    """
    return apply(engines.part_load_factor, load=load)
