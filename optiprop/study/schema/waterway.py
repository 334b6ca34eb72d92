"""The `waterway` and `water` sections."""

import math
from typing import Any

from pydantic import Field

from optiprop.reading import units as u
from optiprop.reading.entries import OFF, REQUIRED, Choice, Section, Switch, Text, entry, quantity
from optiprop.reading.tables.rows import TableFile
from optiprop.study.schema.ranges import (
    AUTO,
    DEEP,
    DEPTHS,
    ENGINE_SPEEDS,
    LONGEST_TIME,
    OPEN,
    POWERS,
    SLOPES,
    SPEEDS,
    USUAL_WIDTHS,
    WIDTHS,
)
from optiprop.study.schema.role import Role

_NO_BANKS = (*OPEN, "unlimited")
_OWN_SETTING = Role(displaces=tuple(f"waterway.legs[0].set_{way}" for way in ("speed", "power", "engine_rpm")))
_WINDS, _WIND = (-40, 40), Role(absent=0.0, reverses=True, needs=("hull.windage_area",))


class Leg(Section):
    """One leg of a route."""

    name: str | None = entry(
        Text(), None, "Name of the leg, as the results show it", headings=("leg", "section", "reach", "stretch")
    )
    length: float = quantity(
        u.LENGTH,
        "leg_length",
        REQUIRED,
        (0.01, 2e7),
        "Distance that the ship sails on this leg, one way",
        headings=("distance",),
        usual=(10, 3e6),
    )
    depth: float = quantity(
        u.LENGTH, "depth", REQUIRED, DEPTHS, "Water depth on this leg", headings=("water depth", "depth median")
    )
    current: float = quantity(
        u.SPEED,
        "current",
        0,
        (-15, 15),
        "Speed of the current on this leg. It is positive if it runs against the ship on the way out",
        role=Role(absent=0.0, reverses=True),
    )
    slope: float | None = quantity(
        u.SLOPE,
        "slope",
        None,
        SLOPES,
        "Slope of the water surface on this leg. It is positive if the ship climbs on the way out. The default is "
        "`waterway.slope`",
        role=Role(absent=0.0, reverses=True),
    )
    width: float | str | None = quantity(
        u.LENGTH,
        "width",
        None,
        WIDTHS,
        "Width of this leg as an equivalent rectangular channel, or `open` for no banks. The default is "
        "`waterway.width`",
        keywords=_NO_BANKS,
        usual=USUAL_WIDTHS,
        role=Role(absent=math.inf, meanings=dict.fromkeys(_NO_BANKS, math.inf)),
    )
    wind: float | None = quantity(
        u.SPEED,
        "wind",
        None,
        _WINDS,
        "Head wind on this leg on the way out. The default is `waterway.wind`",
        headings=("head wind", "headwind"),
        role=_WIND,
    )
    speed_limit: float | None = quantity(
        u.SPEED,
        "speed_limit",
        None,
        SPEEDS,
        "Greatest speed over the ground that is allowed on this leg",
        OFF,
        role=Role(absent=math.inf),
    )
    wait: float = quantity(
        u.TIME,
        "wait",
        0,
        (0, LONGEST_TIME),
        "Waiting time at locks and bridges on this leg, in each direction",
        headings=("waiting time", "wait time", "waiting"),
    )
    set_speed: float | None = quantity(
        u.SPEED,
        None,
        None,
        SPEEDS,
        "Speed through the water on this leg, in both directions. It overrides the setting under `operation`",
        role=_OWN_SETTING,
    )
    set_power: float | None = quantity(
        u.POWER,
        None,
        None,
        POWERS,
        "Brake power of all engines on this leg, in place of `set_speed`",
        role=_OWN_SETTING,
    )
    set_engine_rpm: float | None = quantity(
        u.REVOLUTIONS,
        None,
        None,
        ENGINE_SPEEDS,
        "Engine speed on this leg, in place of `set_speed`",
        headings=("set rpm",),
        role=_OWN_SETTING,
    )
    follows_gauge: bool = entry(
        Switch(),
        False,
        "Whether the depth of this leg rises and falls with the gauge. The stated `depth` then holds at the gauge's "
        "`reference_level`",
        role=Role(varies=False),
    )
    charge: bool = entry(
        Switch(),
        False,
        "Whether a battery is charged in full at the end of this leg, and again at that place on the way back",
        headings=("charging", "charging stop"),
    )


class Gauge(TableFile):
    """A history of water levels: dated readings, or a duration table."""

    unit: str | None = entry(
        Choice(("cm", "m", "mm", "dm", "ft")),
        None,
        "Unit of the water levels in the gauge file, if its header gives none",
        role=Role(varies=False),
    )
    depth_at_zero: float = quantity(
        u.LENGTH,
        "depth_at_zero",
        REQUIRED,
        (-5000, 100),
        "Fairway depth when the gauge reads zero. The fairway depth of a day is its reading plus this value",
    )
    flood_mark: float | None = quantity(
        u.LENGTH, "flood_mark", None, (-100, 5000), "Gauge reading above which shipping stops", OFF
    )
    reference_level: float | None = quantity(
        u.LENGTH,
        "gauge_reference",
        None,
        (-100, 5000),
        "Gauge reading at which the legs have their stated depths. `median` is the median of the record",
        ("median",),
    )
    allowance: float | None = quantity(
        u.LENGTH,
        "gauge_allowance",
        None,
        (0, 10),
        "Depth that the ship leaves free when it loads: the fairway depth less the draught. `auto` is the under-keel "
        "clearance plus the squat",
        AUTO,
    )
    crossing_speed: float | None = quantity(
        u.SPEED,
        "crossing_speed",
        "13 km/h",
        SPEEDS,
        "Speed over the shallowest place, which sets the squat in the `allowance`. The default is optiprop's own "
        "assumption: the least top speed of the Rhine rules. `auto` is `operation.speed`, or else 6.5 km/h",
        AUTO,
    )
    station: str | None = entry(Text(), None, "The station to read, if the gauge file holds several stations")
    quantity: str | None = entry(
        Text(), None, "The name that the gauge file uses for the water level, if it holds several quantities"
    )
    missing: tuple[Any, ...] = Field((), description="Further codes that mark a missing reading in the gauge file")
    dates: str | None = entry(
        Choice(("day-first", "month-first")),
        None,
        "How to read a date such as 01/02/2020, if the gauge file does not show the order of day and month",
        role=Role(varies=False),
    )


class Waterway(Section):
    """Where the ship sails: in one water depth or on a route. A gauge can add a history of water levels."""

    depth: float | None = quantity(
        u.LENGTH,
        "depth",
        None,
        DEPTHS,
        "Water depth for a study without a route. `deep` means no shallow-water effect",
        DEEP,
        role=Role(absent=math.inf, result="depth_m"),
    )
    width: float | None = quantity(
        u.LENGTH,
        "width",
        None,
        WIDTHS,
        "Width of the waterway as an equivalent rectangular channel. `open` means no banks. Legs without their own "
        "width take this one",
        OPEN,
        usual=USUAL_WIDTHS,
    )
    slope: float = quantity(
        u.SLOPE,
        "slope",
        0,
        SLOPES,
        "Slope of the water surface. It is positive if the ship climbs on the way out. Legs without their own slope "
        "take this one",
    )
    wind: float = quantity(
        u.SPEED,
        "wind",
        0,
        _WINDS,
        "Head wind on the way out, over the ground. A wind from astern is negative. Legs without their own wind take "
        "this one",
        role=_WIND,
    )
    legs: tuple[Leg, ...] | None = Field(
        None, description="The route: a table with one row for each leg, in the order sailed"
    )
    gauge: Gauge | None = Field(
        None, description="A history of water levels, from which the draught and the sailing days of a year follow"
    )


class Water(Section):
    """The properties of the water. Those left to `auto` come from the ITTC's tables."""

    kind: str = entry(
        Choice(("fresh", "sea"), (("salt", "sea"),)), "fresh", "Whether the ship sails in fresh water or sea water"
    )
    temperature: float = quantity(
        u.TEMPERATURE,
        "temperature",
        15,
        (0, 40),
        "Temperature of the water, which sets its `auto` density, viscosity and vapour pressure",
    )
    density: float | None = quantity(
        u.DENSITY, "density", None, (900, 1300), "Density of the water. `auto` takes it from the ITTC's tables", AUTO
    )
    viscosity: float | None = quantity(
        u.VISCOSITY,
        "viscosity",
        None,
        (2e-7, 5e-6),
        "Kinematic viscosity of the water. `auto` takes it from the ITTC's tables",
        AUTO,
    )
    vapour_pressure: float | None = quantity(
        u.PRESSURE,
        "vapour_pressure",
        None,
        (0, 5e4),
        "Vapour pressure of the water, for the cavitation criterion. `auto` takes it from the ITTC's tables",
        AUTO,
    )
