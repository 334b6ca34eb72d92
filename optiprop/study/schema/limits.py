"""The `limits` section."""

from pydantic import Field

from optiprop.powering.methods import CAVITATION
from optiprop.reading import units as u
from optiprop.reading.entries import OFF, REQUIRED, Choice, Section, Switch, entry, quantity
from optiprop.study.schema.ranges import AUTO, DEPTHS, DRAUGHTS, SPEEDS
from optiprop.study.schema.role import Role


class Trial(Section):
    """The speed that the ship must be able to reach on trial."""

    speed: float = quantity(
        u.SPEED,
        "min_trial_speed",
        "13 km/h",
        SPEEDS,
        "Least speed that the ship must reach on trial. The default is the minimum of the Rhine regulations",
    )
    depth: float = quantity(
        u.LENGTH, "trial_depth", REQUIRED, DEPTHS, "Water depth in which the ship must reach the trial speed"
    )
    draught: float | None = quantity(
        u.LENGTH,
        "trial_draught",
        None,
        DRAUGHTS,
        "Draught at which the ship must reach the trial speed. `auto` is `operation.draught`",
        AUTO,
    )


class Limits(Section):
    """The constraints that a design must satisfy. Any result can have one too, as in `brake_power_kw: {max: 900}`."""

    clearance: float | None = quantity(
        u.LENGTH,
        "min_clearance",
        "0.3 m",
        (0, 100),
        "Least under-keel clearance: the water depth less the draught and the squat",
        OFF,
    )
    depth_froude: float | None = quantity(
        u.NUMBER,
        "max_depth_froude",
        0.7,
        (0.01, 5),
        "Greatest depth Froude number, which is the ship's speed as a share of the critical speed in shallow water",
        OFF,
    )
    limit_speed: float | None = quantity(
        u.NUMBER,
        "max_share_of_limit_speed",
        0.9,
        (0.01, 1),
        "Greatest speed in a channel, as a share of Schijf's limit speed. It applies only where a width is given",
        OFF,
    )
    diameter_to_draught: float | str | None = quantity(
        u.NUMBER,
        "max_diameter_to_draught",
        "auto",
        (0.05, 5),
        "Greatest ratio of propeller diameter to draught, at the lightest draught sailed. `auto` is 0.7 for an open "
        "propeller, 0.8 in a nozzle and 1.1 with a tunnel stern",
        OFF,
        AUTO,
    )
    light_draught: float | str | None = quantity(
        u.LENGTH,
        "max_propeller_draught",
        "auto",
        DRAUGHTS,
        "Draught aft of the light ship, at which the propellers must still satisfy `limits.diameter_to_draught`. "
        "`auto` is the empty draught of `hull.class`, if a class is given",
        OFF,
        AUTO,
    )
    propeller_span: float | None = quantity(
        u.NUMBER,
        "max_share_of_beam",
        0.9,
        (0.05, 2),
        "Greatest share of the beam that the propellers and their nozzles may take up. The default is optiprop's own "
        "assumption",
        OFF,
    )
    thruster_loading: float | str | None = quantity(
        u.POWER_PER_AREA,
        "max_disc_loading",
        "auto",
        (1e3, 1e7),
        "Greatest power of an azimuth thruster per area of its propeller disc. `auto` is Veth's 400 kW/m2, or 500 "
        "kW/m2 in a nozzle",
        OFF,
        AUTO,
    )
    stopping: float | str | None = quantity(
        u.LENGTH,
        "max_stopping",
        None,
        (10, 1e4),
        "Greatest stopping distance. `rhine` takes the distance of the Rhine rule for a ship that heads downstream, "
        "and `rhine-still-water` its distance for still water",
        OFF,
        ("rhine", "rhine-still-water"),
        role=Role(needs=("engine.power",)),
    )
    stopping_draught: float | None = quantity(
        u.LENGTH,
        "stopping_draught",
        None,
        DRAUGHTS,
        "Deepest draught at which the ship may head downstream, for the stopping distance. `auto` is the design "
        "draught, or the loaded draught if that is deeper",
        AUTO,
    )
    stopping_margin: float = quantity(
        u.NUMBER,
        "stopping_margin",
        0,
        (0, 1),
        "Share that is added to the calculated stopping distance. The Rhine rule's own two trials were 12 and 22 % "
        "longer than calculated",
    )
    cavitation: str = entry(
        Choice((*CAVITATION, "off"), (("burrill", "burrill-5"), *((word, "off") for word in OFF[1:]))),
        "keller",
        "The cavitation criterion, which sets the least blade area. The number in a Burrill criterion is the back "
        "cavitation in per cent",
    )
    keller_constant: float | None = quantity(
        u.NUMBER,
        "keller_constant",
        None,
        (0, 0.5),
        "The constant that Keller's cavitation criterion adds to the area ratio. `auto` is 0.2 for one propeller, "
        "and 0.1 for more",
        AUTO,
    )
    tip_speed: float | None = quantity(
        u.SPEED, "max_tip_speed", "39 m/s", (1, 500), "Greatest speed of the propeller's blade tips", OFF
    )
    series_range: bool = entry(
        Switch(),
        True,
        "Whether the pitch and area ratios must stay within the tested range of the propeller series. If false, a "
        "design outside that range only gets a warning",
    )
    payload: float | None = quantity(u.MASS, "min_payload", 0, (0, 1e9), "Least payload that the ship must carry", OFF)
    timetable: str = entry(
        Choice(("every-day", "median-day")),
        "every-day",
        "The days on which a ship must meet `operation.arrival_time`, if the study has a gauge: every day sailed, or "
        "only the median day",
    )
    trial: Trial | None = Field(
        None, description="The least speed that the ship must reach on trial, and the conditions of that trial"
    )
