"""Models of a hull. They run the same chain of stages as a study does."""

import math
from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass, fields
from typing import Any, NamedTuple

import numpy as np

from optiprop.compiled.stages import computable
from optiprop.models.arrays import DENSITY, VISCOSITY, Numbers, apply, chosen, compute
from optiprop.physics.hull import lightship
from optiprop.powering.chain import physics_chain
from optiprop.powering.configuration import Configuration, Screws
from optiprop.powering.methods import RESISTANCE, SHALLOW_WATER, SQUAT
from optiprop.reading.entries import entry_of
from optiprop.study.schema.hull import Hull as HullSection
from optiprop.study.schema.methods import Models
from optiprop.study.section_fields import ABSENT, numbers_of

_ON_TRIAL = dict.fromkeys(("slope", "service_margin", "tow_force", "further_wing_shafts"), 0.0)
_FOR_ONE_HULL = tuple(name for name, method in RESISTANCE.items() if not method.only_for_convoys)


@dataclass(frozen=True)
class Hull:
    """A hull, with the names and defaults of a study's `hull` section, in SI units. Any value may be an array.

    Parameters
    ----------
    length, beam, design_draught : float or array
        Main dimensions [m].
    block_coefficient : float or array
        At the design draught [-].
    draught : float or array, optional
        As sailed [m]; by default the design draught.
    trim : float or array, optional
        The draught aft less the draught forward [m].
    midship_coefficient, waterplane_coefficient : float or array, optional
        At the design draught [-]; estimated by default.
    lcb : float or array, optional
        Centre of buoyancy forward of the middle, in per cent of the length.
    stern_shape, appendage_factor, thruster_coefficient : float or array, optional
        Holtrop's C_stern, 1 + k2 and C_BTO [-].
    wetted_surface, transom_area, appendage_area, bulb_area : float or array, optional
        At the design draught [m2]. All but the bulb's are estimated by default.
    entrance_angle : float or array, optional
        Half angle of entrance [deg]; Holtrop's by default.
    bulb_height, thruster_diameter, roughness : float or array, optional
        Height of the bulb's centre, diameter of a bow-thruster tunnel, and hull roughness [m].
    """

    length: Numbers
    beam: Numbers
    design_draught: Numbers
    block_coefficient: Numbers
    _: KW_ONLY
    draught: Numbers = None
    trim: Numbers = None
    midship_coefficient: Numbers = None
    waterplane_coefficient: Numbers = None
    lcb: Numbers = None
    stern_shape: Numbers = None
    wetted_surface: Numbers = None
    entrance_angle: Numbers = None
    transom_area: Numbers = None
    appendage_area: Numbers = None
    appendage_factor: Numbers = None
    bulb_area: Numbers = None
    bulb_height: Numbers = None
    thruster_diameter: Numbers = None
    thruster_coefficient: Numbers = None
    roughness: Numbers = None


class Hydrostatics(NamedTuple):
    volume: Numbers
    block_coefficient: Numbers
    midship_coefficient: Numbers
    waterplane_coefficient: Numbers
    wetted_surface: Numbers
    payload: Numbers


class Resistance(NamedTuple):
    total: Numbers
    friction: Numbers
    form: Numbers
    correlation: Numbers
    bottom: Numbers
    wave: Numbers
    appendage: Numbers
    transom: Numbers
    bulb: Numbers


class PropulsionFactors(NamedTuple):
    wake_fraction: Numbers
    thrust_deduction: Numbers
    relative_rotative_efficiency: Numbers


class Scales(NamedTuple):
    wake_scale: Numbers
    deduction_scale: Numbers


def of_hull(hull: Hull, config: Configuration, wanted: Iterable[str], **known: Any) -> list[Numbers]:
    """Fields of the chain for a hull. Not public, because the fields' names are not."""
    stated = {
        getattr(entry_of(HullSection, item.name), "field", None)
        if item.name in HullSection.model_fields
        else item.name: value
        for item in fields(hull)
        if (value := getattr(hull, item.name)) is not None
    }
    defaults = ABSENT | numbers_of(HullSection.model_construct()) | numbers_of(Models())
    values: dict[Any, Any] = defaults | _ON_TRIAL | {"density": DENSITY, "viscosity": VISCOSITY} | stated | known
    chain, names = physics_chain(config, frozenset(values)).stages, tuple(wanted)
    # Not every method has each of Holtrop's terms.
    return compute(chain, values | dict.fromkeys(set(names) - computable(chain, values), math.nan), names)


def hydrostatics(
    hull: Hull, lightship: Numbers = 0.0, *, density: Numbers = DENSITY, hull_limits: bool = True
) -> Hydrostatics:
    """The hull's form at its draught.

    Parameters
    ----------
    hull : Hull
        The hull at its draught.
    lightship : float or array
        Weight of the empty ship [kg].
    density : float or array
        Of the water [kg/m3]; by default fresh water at 15 degC.
    hull_limits : bool
        Whether to limit Holtrop's formulas on broad, flat and bulbous hulls, by optiprop's own assumption.

    Returns
    -------
    Hydrostatics
        Volume [m3], form coefficients [-], wetted surface [m2] and payload [kg].

    References
    ----------
    .. [1] Holtrop & Mennen (1982), Int. Shipbuilding Progress 29, 166-170.
    """
    wanted = ("volume", "block", "midship", "waterplane", "wetted_surface", "payload")
    return Hydrostatics(
        *of_hull(hull, Configuration(hull_limits=hull_limits), wanted, lightship=lightship, density=density)
    )


def resistance(
    hull: Hull,
    speed: Numbers,
    depth: Numbers = math.inf,
    width: Numbers = math.inf,
    *,
    method: str = "holtrop-1984",
    shallow_water: str = "raven-karpov",
    length_to_draught_limit: Numbers = 40.0,
    prismatic_limit: Numbers = 0.85,
    hull_limits: bool = True,
    density: Numbers = DENSITY,
    viscosity: Numbers = VISCOSITY,
) -> Resistance:
    """The resistance of a hull and its terms.

    Infinite limits and ``hull_limits=False`` give Holtrop as published.

    Parameters
    ----------
    hull : Hull
        The hull at its draught.
    speed : float or array
        Through the water [m/s].
    depth, width : float or array
        Of the water [m]; infinite for deep or open water.
    method, shallow_water : str
        As a study's `models.resistance` and `models.shallow_water`; methods for convoys are not offered.
    length_to_draught_limit, prismatic_limit : float or array
        optiprop's own limits on L/T in the wave term, and on C_P in Holtrop's formulas [-].
    hull_limits : bool
        Whether to limit Holtrop's formulas on broad, flat and bulbous hulls, by optiprop's own assumption.
    density : float or array
        Of the water [kg/m3]; by default fresh water at 15 degC.
    viscosity : float or array
        Kinematic [m2/s]; by default fresh water at 15 degC.

    Returns
    -------
    Resistance
        The total and each term [N].

    References
    ----------
    .. [1] Holtrop & Mennen (1982), Int. Shipbuilding Progress 29, 166-170.
    .. [2] Holtrop (1984), Int. Shipbuilding Progress 31, 272-276.
    .. [3] Raven (2016), as in ITTC procedure 7.5-04-01-01.1.
    """
    config = Configuration(
        chosen("method", method, _FOR_ONE_HULL),
        chosen("shallow_water", shallow_water, SHALLOW_WATER),
        channel=bool(np.isfinite(width).any()),
        hull_limits=hull_limits,
    )
    wanted = ("hull_resistance", *(f"{term}_resistance" for term in Resistance._fields[1:]))
    water = {"density": density, "viscosity": viscosity}
    return Resistance(
        *of_hull(
            hull,
            config,
            wanted,
            speed=speed,
            depth=depth,
            width=width,
            length_to_draught_limit=length_to_draught_limit,
            prismatic_limit=prismatic_limit,
            **water,
        )
    )


def holtrop_interaction(
    hull: Hull,
    speed: Numbers,
    diameter: Numbers,
    pitch_ratio: Numbers = 1.0,
    area_ratio: Numbers = 0.7,
    *,
    screws: str = "twin",
    method: str = "holtrop-1984",
    viscosity: Numbers = VISCOSITY,
) -> PropulsionFactors:
    """Holtrop's propulsion factors in deep water, as published.

    The single-screw wake passes 1 on a full hull, and then has no value.

    Parameters
    ----------
    hull : Hull
        The hull at its draught.
    speed : float or array
        Through the water [m/s].
    diameter : float or array
        Of the propeller [m].
    pitch_ratio, area_ratio : float or array
        P/D and Ae/A0 [-].
    screws : {"twin", "single", "open"}
        Two or more propellers, one, or one at an open stern.
    method : {"holtrop-1984", "holtrop-1982"}
        The version.
    viscosity : float or array
        Kinematic [m2/s]; by default fresh water at 15 degC.

    Returns
    -------
    PropulsionFactors
        Wake fraction, thrust deduction and relative rotative efficiency [-].

    References
    ----------
    .. [1] Holtrop & Mennen (1982), Int. Shipbuilding Progress 29, 166-170.
    .. [2] Holtrop (1984), Int. Shipbuilding Progress 31, 272-276.
    """
    config = Configuration(
        chosen("method", method, _FOR_ONE_HULL),
        interaction="holtrop",
        hull_limits=False,
        screws=Screws(chosen("screws", screws, tuple(map(str, Screws)))),
    )
    propeller = {"diameter": diameter, "pitch_ratio": pitch_ratio, "area_ratio": area_ratio}
    return PropulsionFactors(
        *of_hull(
            hull,
            config,
            ("wake_fraction", "thrust_deduction", "rotative_efficiency"),
            speed=speed,
            viscosity=viscosity,
            prismatic_limit=math.inf,
            **propeller,
        )
    )


def michalski_scales(
    hull: Hull, diameter: Numbers, *, screws: str = "twin", parent_diameter: Numbers = 0.875
) -> Scales:
    """The factors that scale Michalski's trend from his parent hull to another, by his equations 18 and 19.

    Parameters
    ----------
    hull : Hull
        The hull at its draught.
    diameter : float or array
        Of the propeller [m].
    screws : {"twin", "single", "open"}
        Two or more propellers, one, or one at an open stern.
    parent_diameter : float or array
        Of the parent hull's propellers [m], which is optiprop's own assumption.

    Returns
    -------
    Scales
        Michalski's r and s [-].

    References
    ----------
    .. [1] Michalski, A method for predicting propeller-hull interaction, applicable to preliminary design of inland
       waterways ships.
    """
    config = Configuration(
        interaction="michalski", hull_limits=False, screws=Screws(chosen("screws", screws, tuple(map(str, Screws))))
    )
    return Scales(
        *of_hull(
            hull, config, Scales._fields, diameter=diameter, parent_diameter=parent_diameter, prismatic_limit=math.inf
        )
    )


def squat(hull: Hull, speed: Numbers, depth: Numbers, width: Numbers = math.inf, *, method: str = "auto") -> Numbers:
    """The sinkage of a hull under way.

    Parameters
    ----------
    hull : Hull
        The hull at its draught.
    speed : float or array
        Through the water [m/s].
    depth, width : float or array
        Of the water [m]; infinite for deep or open water.
    method : str
        As a study's `models.squat`.

    Returns
    -------
    float or array
        Squat [m].

    References
    ----------
    .. [1] Tuck (1966) with the ICORELS (1980) coefficient; Römisch (1989); Huuska (1976); Barrass (2004).
    """
    config = Configuration(squat=chosen("method", method, SQUAT), channel=bool(np.isfinite(width).any()))
    return of_hull(hull, config, ("squat",), speed=speed, depth=depth, width=width)[0]


def lightship_estimate(length: Numbers, beam: Numbers, design_draught: Numbers) -> Numbers:
    """Van Dorsser's lightship weight of a double-hull dry-cargo ship, fitted on lengths of 46 to 135 m.

    Parameters
    ----------
    length, beam, design_draught : float or array
        Main dimensions [m].

    Returns
    -------
    float or array
        Lightship weight [kg].

    References
    ----------
    .. [1] Van Dorsser et al. (2020), EJTIR 20(3), 47-70; van Dorsser (2024), a draft paper.
    """
    return apply(lightship.motor_ship_lightship, length=length, beam=beam, design_draught=design_draught)
