"""The `propeller` section."""

from pydantic import Field

from optiprop.powering.methods import SERIES
from optiprop.reading import units as u
from optiprop.reading.entries import REQUIRED, Choice, Count, Section, entry, quantity
from optiprop.study.schema.ranges import AUTO


class OpenWaterPoint(Section):
    """One point of a measured open-water curve."""

    j: float = quantity(u.NUMBER, None, REQUIRED, (0, 5), "Advance ratio")
    kt: float = quantity(u.NUMBER, None, REQUIRED, (-1, 2), "Thrust coefficient")
    kq: float = quantity(u.NUMBER, None, REQUIRED, (-0.2, 0.5), "Torque coefficient, not 10 KQ")


SERIES_CHOICE = Choice(SERIES, (("Wageningen B", "B"), ("B-series", "B")))


class Propeller(Section):
    """The propellers, all alike."""

    series: str = entry(
        SERIES_CHOICE, "B", "A Ka name fixes the blades and the least area ratio; `measured` takes `open_water`"
    )
    count: int = entry(Count(1, 8), 2, "Number of propellers")
    blades: int = entry(Count(2, 7), 4, "Number of blades")
    diameter: float = quantity(u.LENGTH, "diameter", REQUIRED, (0.02, 12), "Diameter")
    pitch_ratio: float | None = quantity(
        u.NUMBER, "pitch_ratio", None, (0.2, 2.5), "P/D; `auto` burns least fuel, or suits a given gear", AUTO
    )
    pitch: float | None = quantity(u.LENGTH, None, None, (0.004, 30), "In place of `pitch_ratio`, at a fixed diameter")
    area_ratio: float | None = quantity(
        u.NUMBER, "area_ratio", None, (0.1, 1.5), "Ae/A0; `auto` takes the least that cavitation allows", AUTO
    )
    shaft_height: float | None = quantity(
        u.LENGTH, "shaft_height", None, (0, 15), "Above the keel; `auto` is D/2 + 0.05 m", AUTO
    )
    astern_thrust: float | None = quantity(
        u.PULL_PER_POWER,
        "astern_thrust",
        None,
        (0.01, 0.3),
        "For stopping; `auto` is the Rhine rule's 0.096, or 0.112 in a nozzle",
        AUTO,
    )
    open_water: tuple[OpenWaterPoint, ...] | None = Field(
        None, description="A measured curve, used in place of a series: a table"
    )
