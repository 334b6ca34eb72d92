"""The `propeller` section."""

from pydantic import Field

from optiprop.powering.methods import SERIES
from optiprop.reading import units as u
from optiprop.reading.entries import REQUIRED, Choice, Count, Section, Switch, entry, quantity
from optiprop.study.schema.ranges import AUTO
from optiprop.study.schema.role import Role


class OpenWaterPoint(Section):
    """One point of a measured open-water curve."""

    j: float = quantity(u.NUMBER, None, REQUIRED, (0, 5), "Advance ratio")
    kt: float = quantity(u.NUMBER, None, REQUIRED, (-1, 2), "Thrust coefficient")
    kq: float = quantity(u.NUMBER, None, REQUIRED, (-0.2, 0.5), "Torque coefficient, not 10 KQ")


SERIES_CHOICE = Choice(tuple(SERIES), (("Wageningen B", "B"), ("B-series", "B")))


class Propeller(Section):
    """The propellers, all alike."""

    series: str = entry(
        SERIES_CHOICE, "B", "A Ka name fixes the blades and the least area ratio; `measured` takes `open_water`"
    )
    count: int = entry(Count(1, 8), 2, "Number of propellers", role=Role(weighs=True))
    blades: int = entry(Count(2, 7), 4, "Number of blades")
    diameter: float = quantity(u.LENGTH, "diameter", REQUIRED, (0.02, 12), "Diameter", role=Role(result="diameter_m"))
    pitch_ratio: float | None = quantity(
        u.NUMBER,
        "pitch_ratio",
        None,
        (0.2, 2.5),
        "P/D; `auto` burns least fuel, or suits a given gear",
        AUTO,
        role=Role(result="pitch_ratio", displaces=("propeller.pitch",)),
    )
    pitch: float | None = quantity(
        u.LENGTH,
        None,
        None,
        (0.004, 30),
        "In place of `pitch_ratio`, at a fixed diameter",
        role=Role(displaces=("propeller.pitch_ratio",)),
    )
    area_ratio: float | None = quantity(
        u.NUMBER,
        "area_ratio",
        None,
        (0.1, 1.5),
        "Ae/A0; `auto` takes the least that cavitation allows",
        AUTO,
        role=Role(result="area_ratio"),
    )
    shaft_height: float | None = quantity(
        u.LENGTH, "shaft_height", None, (-6, 15), "Above the keel, or negative below it; `auto` is D/2 + 0.05 m", AUTO
    )
    mount: str = entry(
        Choice(("shaft", "azimuth"), (("azimuth thruster", "azimuth"), ("rudder propeller", "azimuth"))),
        "shaft",
        "On a shaft, or as a thruster",
        role=Role(weighs=True),
    )
    controllable_pitch: bool = entry(
        Switch(), False, "Set the pitch on each leg; `pitch_ratio` is then the design pitch"
    )
    pitch_control_loss: float = quantity(
        u.NUMBER,
        "pitch_control_loss",
        0.03,
        (0, 0.3),
        "The share of the efficiency that this costs; the default is AVEVA's",
    )
    astern_thrust: float | None = quantity(
        u.PULL_PER_POWER,
        "astern_thrust",
        None,
        (0.01, 0.3),
        "For stopping; `auto` is the Rhine rule's for this propulsor, such as 0.096 for an open one on a shaft",
        AUTO,
    )
    open_water: tuple[OpenWaterPoint, ...] | None = Field(
        None, description="A measured curve, used in place of a series: a table"
    )
