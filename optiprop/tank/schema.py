"""The inputs of a model test and of a table of measurements."""

from pydantic import Field

from optiprop.powering.methods import SERIES
from optiprop.reading import units as u
from optiprop.reading.entries import REQUIRED, Choice, Count, Ratio, Section, Switch, Text, entry, quantity
from optiprop.study.schema.propeller import OpenWaterPoint
from optiprop.study.schema.ranges import DEPTHS, DRAUGHTS, LONGEST_TIME, POWERS, SLOPES, SPEEDS, USUAL_WIDTHS, WIDTHS
from optiprop.study.schema.waterway import Water

_FORCES, _SCALES, _RPM = (1e-4, 1e9), (1, 500), (0.1, 200)
_SCALE = Ratio(u.NUMBER, None, *_SCALES, either_way=True)
# A model's forces, torque and power stay below a thousand in SI, so that 12.345 N is a decimal.
_OF_A_MODEL = (0, 999)


class SeriesPropeller(Section):
    """A series propeller in place of a measured curve. No scale correction is applied to it."""

    series: str = entry(Choice(tuple(SERIES)[:-1]), REQUIRED, "The series")
    blades: int = entry(Count(2, 7), 4, "Number of blades; a Ka name fixes it")
    pitch_ratio: float = quantity(u.NUMBER, None, REQUIRED, (0.5, 1.4), "P/D")
    area_ratio: float | None = quantity(u.NUMBER, None, None, (0.3, 1.05), "Ae/A0; needed for the B-series")


class TestedPropeller(Section):
    """The propellers as tested, all alike."""

    diameter: float = quantity(u.LENGTH, None, REQUIRED, (0.01, 12), "Of the model, at the test's `scale`")
    count: int = entry(Count(1, 8), 1, "Number of propellers")
    open_water: tuple[OpenWaterPoint, ...] | None = Field(None, description="A table, or a series propeller")


class Run(Section):
    """One self-propulsion run. Thrust, torque and power are sums over all propellers."""

    speed: float = quantity(u.SPEED, None, REQUIRED, SPEEDS, "Speed of the model", headings=("v", "vm"))
    resistance: float | None = quantity(
        u.FORCE,
        None,
        None,
        _FORCES,
        "Towed at that speed; else estimated from load variation",
        headings=("r", "rt"),
        usual=_OF_A_MODEL,
    )
    thrust: float = quantity(u.FORCE, None, REQUIRED, _FORCES, "Thrust", usual=_OF_A_MODEL)
    rpm: float | None = quantity(
        u.REVOLUTIONS, None, None, (0.05, 200), "Rate of revolution", headings=("revolutions",)
    )
    torque: float | None = quantity(
        u.TORQUE, None, None, (1e-6, 1e9), "Torque; or give `delivered_power`", headings=("q",), usual=_OF_A_MODEL
    )
    delivered_power: float | None = quantity(
        u.POWER, None, None, (1e-3, 2e8), "Delivered power", headings=("pd", "power"), usual=_OF_A_MODEL
    )
    tow_force: float = quantity(
        u.FORCE, None, 0, (-1e9, 1e9), "Positive forward", headings=("fd", "towing force"), usual=_OF_A_MODEL
    )
    wake_fraction: float | None = quantity(
        u.NUMBER, None, None, (-0.5, 0.9), "If known already; `tank scale` then needs no curve"
    )
    scale: float | None = entry(_SCALE, None, "Of this run's model, in a family of models")


class Ship(Section):
    """The ship at full size."""

    length: float | None = quantity(u.LENGTH, None, None, (1, 500), "On the waterline; needed for scaling")
    wetted_surface: float | None = quantity(u.AREA, None, None, (0.1, 1e5), "Needed for scaling")
    beam: float | None = quantity(u.LENGTH, None, None, (0.1, 100), "For Benedek's line from the hull")
    draught: float | None = quantity(u.LENGTH, None, None, DRAUGHTS, "For that line, and for a fragment")
    block_coefficient: float | None = quantity(u.NUMBER, None, None, (0.3, 0.99), "For that line")
    depth: float | None = quantity(u.LENGTH, None, None, DEPTHS, "The depth that the test stands for", ("deep",))
    form_factor: float | None = quantity(
        u.NUMBER, None, None, (1, 3), "1 + k; if left out, 1, which is Froude's method"
    )
    roughness: float = quantity(
        u.LENGTH, None, "150 um", (0, 0.02), "For the 1978 allowance; 0 leaves the allowance out"
    )
    rudder: bool = entry(Switch(), True, "Whether a rudder stands behind the propeller")
    water: Water = Field(default_factory=Water, description="The ship's water, with the keys of a study's")


class BenedekLine(Section):
    """A stated line k = a + b c_F."""

    a: float = quantity(
        u.NUMBER, None, REQUIRED, (-0.02, 0.02), "Intercept, such as 0.001205; the paper prints it in thousandths"
    )
    b: float = quantity(u.NUMBER, None, REQUIRED, (-5, 5), "Slope")


class ModelTest(Section):
    """A self-propulsion test."""

    name: str | None = entry(Text(), None, "A title")
    scale: float = entry(_SCALE, 1, "Ship over model, as 20 or `1:20`")
    per_propeller: bool = entry(Switch(), False, "The runs give thrust, torque and power of one propeller")
    water: Water = Field(default_factory=Water, description="The tank's water, with the keys of a study's")
    propeller: TestedPropeller = Field(description="The propellers")
    ship: Ship = Field(default_factory=Ship, description="The ship")
    benedek_line: BenedekLine | None = Field(None, description="In place of a fitted or estimated line")
    runs: tuple[Run, ...] = Field(description="The runs: a table")


class Measurement(Section):
    """One measured point, or one voyage. What is left out is as in the study."""

    speed: float | None = quantity(
        u.SPEED,
        "stated_speed",
        None,
        SPEEDS,
        "Through the water; a point needs it",
        headings=("speed through water", "stw"),
    )
    depth: float | None = quantity(
        u.LENGTH, "depth", None, DEPTHS, "Water depth, or `deep`", keywords=("deep",), headings=("water depth",)
    )
    draught: float | None = quantity(u.LENGTH, "stated_draught", None, DRAUGHTS, "Draught")
    width: float | None = quantity(
        u.LENGTH, "width", None, WIDTHS, "Width of the channel, or `open`", keywords=("open",), usual=USUAL_WIDTHS
    )
    slope: float | None = quantity(u.SLOPE, "slope", None, SLOPES, "Of the river, positive uphill")
    brake_power: float | None = quantity(
        u.POWER, "brake_power", None, POWERS, "Of the whole ship", headings=("power", "pb")
    )
    delivered_power: float | None = quantity(
        u.POWER, "delivered_power", None, POWERS, "Of the whole ship", headings=("pd",)
    )
    fuel: float | None = quantity(
        u.FUEL_RATE,
        "fuel_rate",
        None,
        (1e-7, 10),
        "Fuel rate, with the hotel load",
        headings=("fuel rate", "fuel consumption"),
    )

    propeller_rpm: float | None = quantity(
        u.REVOLUTIONS,
        "revolutions",
        None,
        _RPM,
        "Propeller speed",
        headings=("shaft rpm", "propeller speed", "shaft speed"),
    )
    engine_rpm: float | None = quantity(
        u.REVOLUTIONS, "engine_revolutions", None, _RPM, "Engine speed", headings=("engine speed",)
    )
    rpm: float | None = quantity(
        u.REVOLUTIONS, "rpm", None, _RPM, "Either of those; its size tells which", headings=("n",)
    )
    voyage_fuel: float | None = quantity(
        u.FUEL_AMOUNT,
        "fuel",
        None,
        (0.1, 1e8),
        "Burnt on the study's route, with the hotel load",
        headings=("total fuel", "fuel used", "trip fuel"),
    )
    time: float | None = quantity(
        u.TIME,
        "arrival_time",
        None,
        (1, LONGEST_TIME),
        "Of that voyage with its waits, in place of `speed`",
        headings=("duration", "voyage time", "hours", "sailing time", "trip time"),
    )
    return_draught: float | None = quantity(u.LENGTH, "return_draught", None, DRAUGHTS, "On that voyage's way back")
    direction: str | None = entry(Choice(("out", "back")), None, "For a voyage that is one way of a round trip")
