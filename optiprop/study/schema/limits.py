"""The `limits` section."""

from pydantic import Field

from optiprop.powering.methods import CAVITATION
from optiprop.reading import units as u
from optiprop.reading.entries import OFF, REQUIRED, Choice, Section, Switch, entry, quantity
from optiprop.study.schema.ranges import AUTO, DEPTHS, DRAUGHTS, SPEEDS
from optiprop.study.schema.role import Role


class Trial(Section):
    """The speed that the engines must be able to give."""

    speed: float = quantity(
        u.SPEED, "min_trial_speed", "13 km/h", SPEEDS, "The default is the Rhine regulations' minimum"
    )
    depth: float = quantity(u.LENGTH, "trial_depth", REQUIRED, DEPTHS, "Depth of the trial")
    draught: float | None = quantity(u.LENGTH, "trial_draught", None, DRAUGHTS, "`auto` is `operation.draught`", AUTO)


class Limits(Section):
    """What a design must keep. Any result can be bounded here too, as in `brake_power_kw: {max: 900}`."""

    clearance: float | None = quantity(
        u.LENGTH, "min_clearance", "0.3 m", (0, 100), "Least depth less draught and squat", OFF
    )
    depth_froude: float | None = quantity(
        u.NUMBER, "max_depth_froude", 0.7, (0.01, 5), "Greatest depth Froude number", OFF
    )
    limit_speed: float | None = quantity(
        u.NUMBER,
        "max_share_of_limit_speed",
        0.9,
        (0.01, 1),
        "Greatest share of Schijf's limit speed, where a width is given",
        OFF,
    )
    diameter_to_draught: float | str | None = quantity(
        u.NUMBER,
        "max_diameter_to_draught",
        "auto",
        (0.05, 5),
        "At the lightest draught; `auto` is 0.7, in a nozzle 0.8, with a tunnel stern 1.1",
        OFF,
        AUTO,
    )
    light_draught: float | str | None = quantity(
        u.LENGTH,
        "max_propeller_draught",
        "auto",
        DRAUGHTS,
        "The least draught aft at which the propellers must keep that ratio; `auto` is the class's, if one is given",
        OFF,
        AUTO,
    )
    propeller_span: float | None = quantity(
        u.NUMBER,
        "max_share_of_beam",
        0.9,
        (0.05, 2),
        "Greatest share of the beam that the propellers and their nozzles take; the default is ours",
        OFF,
    )
    thruster_loading: float | str | None = quantity(
        u.POWER_PER_AREA,
        "max_disc_loading",
        "auto",
        (1e3, 1e7),
        "Greatest power of an azimuth thruster over its disc; `auto` is Veth's 400, or 500 in a nozzle",
        OFF,
        AUTO,
    )
    stopping: float | str | None = quantity(
        u.LENGTH,
        "max_stopping",
        None,
        (10, 1e4),
        "Greatest stopping distance, or that of the Rhine rule: `rhine` downstream, or `rhine-still-water`",
        OFF,
        ("rhine", "rhine-still-water"),
        role=Role(needs=("engine.power",)),
    )
    stopping_draught: float | None = quantity(
        u.LENGTH,
        "stopping_draught",
        None,
        DRAUGHTS,
        "The deepest at which it may head downstream; `auto` is the design draught, or a deeper load's",
        AUTO,
    )
    stopping_margin: float = quantity(
        u.NUMBER,
        "stopping_margin",
        0,
        (0, 1),
        "Added to the calculated distance; the rule's own trials were 12 and 22 % longer",
    )
    cavitation: str = entry(
        Choice((*CAVITATION, "off"), (("burrill", "burrill-5"), *((word, "off") for word in OFF[1:]))),
        "keller",
        "The criterion; Burrill's lines are by per cent of back cavitation",
    )
    keller_constant: float | None = quantity(
        u.NUMBER, "keller_constant", None, (0, 0.5), "`auto` is 0.2 for one screw and 0.1 for more", AUTO
    )
    tip_speed: float | None = quantity(u.SPEED, "max_tip_speed", "39 m/s", (1, 500), "Greatest tip speed", OFF)
    series_range: bool = entry(
        Switch(), True, "Keep pitch and area ratio in the tested range; if false, leaving it is only flagged"
    )
    payload: float | None = quantity(u.MASS, "min_payload", 0, (0, 1e9), "Least payload", OFF)
    timetable: str = entry(
        Choice(("every-day", "median-day")),
        "every-day",
        "With a gauge, on which days sailed `arrival_time` must be kept",
    )
    trial: Trial | None = Field(None, description="The minimum speed on trial")
