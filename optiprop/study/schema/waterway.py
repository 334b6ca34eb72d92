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

    name: str | None = entry(Text(), None, "Its name in results", headings=("leg", "section", "reach", "stretch"))
    length: float = quantity(
        u.LENGTH, "leg_length", REQUIRED, (0.01, 2e7), "Length", headings=("distance",), usual=(10, 3e6)
    )
    depth: float = quantity(
        u.LENGTH, "depth", REQUIRED, DEPTHS, "Water depth", headings=("water depth", "depth median")
    )
    current: float = quantity(
        u.SPEED,
        "current",
        0,
        (-15, 15),
        "Positive against the ship on its way out",
        role=Role(absent=0.0, reverses=True),
    )
    slope: float | None = quantity(
        u.SLOPE,
        "slope",
        None,
        SLOPES,
        "Positive where the ship climbs on its way out; by default the waterway's",
        role=Role(absent=0.0, reverses=True),
    )
    width: float | str | None = quantity(
        u.LENGTH,
        "width",
        None,
        WIDTHS,
        "Of an equivalent rectangular channel, or `open`; by default the waterway's",
        keywords=_NO_BANKS,
        usual=USUAL_WIDTHS,
        role=Role(absent=math.inf, meanings=dict.fromkeys(_NO_BANKS, math.inf)),
    )
    wind: float | None = quantity(
        u.SPEED,
        "wind",
        None,
        _WINDS,
        "Head wind on the way out; by default the waterway's",
        headings=("head wind", "headwind"),
        role=_WIND,
    )
    speed_limit: float | None = quantity(
        u.SPEED, "speed_limit", None, SPEEDS, "Over the ground", OFF, role=Role(absent=math.inf)
    )
    wait: float = quantity(
        u.TIME,
        "wait",
        0,
        (0, LONGEST_TIME),
        "At locks and bridges, each way",
        headings=("waiting time", "wait time", "waiting"),
    )
    set_speed: float | None = quantity(
        u.SPEED, None, None, SPEEDS, "This leg's own speed through the water, both ways", role=_OWN_SETTING
    )
    set_power: float | None = quantity(u.POWER, None, None, POWERS, "Or its own brake power", role=_OWN_SETTING)
    set_engine_rpm: float | None = quantity(
        u.REVOLUTIONS, None, None, ENGINE_SPEEDS, "Or its own engine speed", headings=("set rpm",), role=_OWN_SETTING
    )
    follows_gauge: bool = entry(
        Switch(),
        False,
        "The depth rises and falls with the gauge; `depth` holds at its `reference_level`",
        role=Role(varies=False),
    )
    charge: bool = entry(
        Switch(),
        False,
        "A battery is charged in full where this leg ends, and there again on the way back",
        headings=("charging", "charging stop"),
    )


class Gauge(TableFile):
    """A history of water levels: dated readings, or a duration table."""

    unit: str | None = entry(
        Choice(("cm", "m", "mm", "dm", "ft")),
        None,
        "Of the levels, unless the header gives it",
        role=Role(varies=False),
    )
    depth_at_zero: float = quantity(
        u.LENGTH, "depth_at_zero", REQUIRED, (-5000, 100), "Fairway depth when the gauge reads zero"
    )
    flood_mark: float | None = quantity(
        u.LENGTH, "flood_mark", None, (-100, 5000), "The reading above which shipping stops", OFF
    )
    reference_level: float | None = quantity(
        u.LENGTH,
        "gauge_reference",
        None,
        (-100, 5000),
        "The reading at which the legs have their stated depths",
        ("median",),
    )
    allowance: float | None = quantity(
        u.LENGTH,
        "gauge_allowance",
        None,
        (0, 10),
        "Fairway depth less draught; `auto` is the clearance plus the squat",
        AUTO,
    )
    crossing_speed: float | None = quantity(
        u.SPEED,
        "crossing_speed",
        "13 km/h",
        SPEEDS,
        "The speed over the shallowest place, for that squat. The default is our choice: the least top speed of the "
        "Rhine rules. `auto` is `operation.speed`, or else 6.5 km/h",
        AUTO,
    )
    station: str | None = entry(Text(), None, "The station to read, where the file holds several")
    quantity: str | None = entry(Text(), None, "The file's name for the water level, where it holds several quantities")
    missing: tuple[Any, ...] = Field((), description="Further codes for a missing reading")
    dates: str | None = entry(
        Choice(("day-first", "month-first")),
        None,
        "How to read 01/02/2020 where the file does not show it",
        role=Role(varies=False),
    )


class Waterway(Section):
    """One depth or a route, and optionally a gauge."""

    depth: float | None = quantity(
        u.LENGTH, "depth", None, DEPTHS, "Water depth", DEEP, role=Role(absent=math.inf, result="depth_m")
    )
    width: float | None = quantity(
        u.LENGTH,
        "width",
        None,
        WIDTHS,
        "Of an equivalent rectangular channel; also for legs that give none",
        OPEN,
        usual=USUAL_WIDTHS,
    )
    slope: float = quantity(
        u.SLOPE,
        "slope",
        0,
        SLOPES,
        "Of the surface, positive where the ship climbs on its way out; also for legs that give none",
    )
    wind: float = quantity(
        u.SPEED,
        "wind",
        0,
        _WINDS,
        "Head wind on the way out, over the ground; negative from astern. Also for legs that give none",
        role=_WIND,
    )
    legs: tuple[Leg, ...] | None = Field(None, description="The route: a table")
    gauge: Gauge | None = Field(None, description="A history of water levels")


class Water(Section):
    """The water. Properties left to `auto` come from the ITTC's tables."""

    kind: str = entry(Choice(("fresh", "sea"), (("salt", "sea"),)), "fresh", "Fresh or sea water")
    temperature: float = quantity(u.TEMPERATURE, "temperature", 15, (0, 40), "Temperature")
    density: float | None = quantity(u.DENSITY, "density", None, (900, 1300), "Density", AUTO)
    viscosity: float | None = quantity(u.VISCOSITY, "viscosity", None, (2e-7, 5e-6), "Kinematic viscosity", AUTO)
    vapour_pressure: float | None = quantity(u.PRESSURE, "vapour_pressure", None, (0, 5e4), "Vapour pressure", AUTO)
