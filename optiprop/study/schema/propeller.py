"""The `propeller` section."""

from pydantic import Field

from optiprop.powering.methods import SERIES
from optiprop.reading import units as u
from optiprop.reading.entries import REQUIRED, Choice, Count, Section, Switch, entry, quantity
from optiprop.study.schema.ranges import AUTO
from optiprop.study.schema.role import Role


class OpenWaterPoint(Section):
    """One point of a measured open-water curve."""

    j: float = quantity(u.NUMBER, None, REQUIRED, (0, 5), "Advance ratio J at this point of the open-water curve")
    kt: float = quantity(u.NUMBER, None, REQUIRED, (-1, 2), "Thrust coefficient KT at this advance ratio")
    kq: float = quantity(
        u.NUMBER, None, REQUIRED, (-0.2, 0.5), "Torque coefficient KQ at this advance ratio. Give KQ, not 10 KQ"
    )


SERIES_CHOICE = Choice(tuple(SERIES), (("Wageningen B", "B"), ("B-series", "B")))


class Propeller(Section):
    """The propellers, all alike."""

    series: str = entry(
        SERIES_CHOICE,
        "B",
        "The propeller series. `B` is the open Wageningen B-series. A Ka propeller works in a nozzle, and its name "
        "fixes the number of blades and the least area ratio. `measured` uses the curve in `propeller.open_water`",
    )
    count: int = entry(
        Count(1, 8), 2, "Number of propellers, all alike. Each has its own engine or motor", role=Role(weighs=True)
    )
    blades: int = entry(Count(2, 7), 4, "Number of blades of each propeller. A Ka series fixes this number")
    diameter: float = quantity(
        u.LENGTH,
        "diameter",
        REQUIRED,
        (0.02, 12),
        "Diameter of each propeller, over its blade tips",
        role=Role(result="diameter_m"),
    )
    pitch_ratio: float | None = quantity(
        u.NUMBER,
        "pitch_ratio",
        None,
        (0.2, 2.5),
        "Pitch divided by diameter, P/D. `auto` chooses the pitch that burns the least fuel, or the pitch that suits "
        "a stated gear ratio",
        AUTO,
        role=Role(result="pitch_ratio", displaces=("propeller.pitch",)),
    )
    pitch: float | None = quantity(
        u.LENGTH,
        None,
        None,
        (0.004, 30),
        "Pitch of the propeller as a length, in place of `pitch_ratio`. The diameter cannot then be a variable",
        role=Role(displaces=("propeller.pitch_ratio",)),
    )
    area_ratio: float | None = quantity(
        u.NUMBER,
        "area_ratio",
        None,
        (0.1, 1.5),
        "Expanded blade area divided by disc area, Ae/A0. `auto` chooses the least area that the cavitation "
        "criterion allows",
        AUTO,
        role=Role(result="area_ratio"),
    )
    shaft_height: float | None = quantity(
        u.LENGTH,
        "shaft_height",
        None,
        (-6, 15),
        "Height of the propeller shaft above the keel; negative if it is below the keel. `auto` is half the diameter "
        "plus 0.05 m",
        AUTO,
    )
    mount: str = entry(
        Choice(("shaft", "azimuth"), (("azimuth thruster", "azimuth"), ("rudder propeller", "azimuth"))),
        "shaft",
        "Whether each propeller is on a fixed shaft or is an azimuth thruster",
        role=Role(weighs=True),
    )
    controllable_pitch: bool = entry(
        Switch(),
        False,
        "Whether the pitch is controllable, and so is set anew on each leg. `pitch_ratio` is then the design pitch",
    )
    pitch_control_loss: float = quantity(
        u.NUMBER,
        "pitch_control_loss",
        0.03,
        (0, 0.3),
        "Share of the propeller's efficiency that a controllable pitch costs. The default is AVEVA's figure",
    )
    astern_thrust: float | None = quantity(
        u.PULL_PER_POWER,
        "astern_thrust",
        None,
        (0.01, 0.3),
        "Astern thrust per unit of power, for the stopping distance. `auto` is the Rhine rule's figure for the kind "
        "of propulsor, such as 0.096 kN/kW for an open propeller on a shaft",
        AUTO,
    )
    open_water: tuple[OpenWaterPoint, ...] | None = Field(
        None, description="A table of a measured open-water curve (J, KT and KQ), in place of a propeller series"
    )
