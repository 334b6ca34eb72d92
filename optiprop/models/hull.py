"""Models of a hull. They run the same chain of stages as a study does."""

import math
from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass, fields
from typing import Any, NamedTuple

import numpy as np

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
    """A hull, with the names and defaults of a study's `hull` section, in SI units.

    Any value may be an array. `draught` is the one sailed at, by default the design draught, and
    `trim` is the draught aft less that forward [m].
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
    return compute(physics_chain(config, frozenset(values)).stages, values, wanted)


def hydrostatics(
    hull: Hull, lightship: Numbers = 0.0, *, density: Numbers = DENSITY, hull_limits: bool = True
) -> Hydrostatics:
    """Volume [m3], form coefficients [-], wetted surface [m2] and payload [kg] at the hull's `draught`."""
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
    """Resistance and its terms [N] at a speed [m/s] through fresh water at 15 degC.

    `method` and `shallow_water` take the choices of a study's `models.resistance` and
    `models.shallow_water`. Infinite limits and `hull_limits=False` give Holtrop as published.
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
    """Holtrop's w, t and eta_R [-] in deep water, as published.

    `screws` is "twin", "single", or "open" for one screw at an open stern. The single-screw wake
    passes 1 on a full hull, and then has no value.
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
    """Michalski's r and s [-], his equations 18 and 19. The parent's propeller diameter [m] is our assumption."""
    config = Configuration(
        interaction="michalski", hull_limits=False, screws=Screws(chosen("screws", screws, tuple(map(str, Screws))))
    )
    return Scales(
        *of_hull(
            hull, config, Scales._fields, diameter=diameter, parent_diameter=parent_diameter, prismatic_limit=math.inf
        )
    )


def squat(hull: Hull, speed: Numbers, depth: Numbers, width: Numbers = math.inf, *, method: str = "auto") -> Numbers:
    """Squat [m]. `method` takes the choices of a study's `models.squat`."""
    config = Configuration(squat=chosen("method", method, SQUAT), channel=bool(np.isfinite(width).any()))
    return of_hull(hull, config, ("squat",), speed=speed, depth=depth, width=width)[0]


def lightship_estimate(length: Numbers, beam: Numbers, design_draught: Numbers) -> Numbers:
    """Van Dorsser's lightship weight [kg] of a double-hull dry-cargo ship, fitted on lengths of 46 to 135 m."""
    return apply(lightship.motor_ship_lightship, length=length, beam=beam, design_draught=design_draught)
