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

    series: str = entry(
        Choice(tuple(SERIES)[:-1]),
        REQUIRED,
        "The propeller series whose open-water curves stand for the model's propeller",
    )
    blades: int = entry(Count(2, 7), 4, "Number of blades of each propeller. A Ka series fixes this number")
    pitch_ratio: float = quantity(u.NUMBER, None, REQUIRED, (0.5, 1.4), "Pitch divided by diameter, P/D")
    area_ratio: float | None = quantity(
        u.NUMBER, None, None, (0.3, 1.05), "Expanded blade area divided by disc area, Ae/A0. The B-series needs it"
    )


class TestedPropeller(Section):
    """The propellers as tested, all alike."""

    diameter: float = quantity(
        u.LENGTH, None, REQUIRED, (0.01, 12), "Diameter of the model's propeller, at the test's `scale`"
    )
    count: int = entry(Count(1, 8), 1, "Number of propellers on the model")
    open_water: tuple[OpenWaterPoint, ...] | None = Field(
        None, description="The propeller's open-water curve: a table of J, KT and KQ, or a series propeller"
    )


class Run(Section):
    """One self-propulsion run. Thrust, torque and power are sums over all propellers."""

    speed: float = quantity(u.SPEED, None, REQUIRED, SPEEDS, "Speed of the model in this run", headings=("v", "vm"))
    resistance: float | None = quantity(
        u.FORCE,
        None,
        None,
        _FORCES,
        "Resistance of the model when it is towed at this speed. If it is left out, it is estimated from runs with "
        "varied load",
        headings=("r", "rt"),
        usual=_OF_A_MODEL,
    )
    thrust: float = quantity(
        u.FORCE,
        None,
        REQUIRED,
        _FORCES,
        "Thrust of all the model's propellers together, unless `per_propeller` is true",
        usual=_OF_A_MODEL,
    )
    rpm: float | None = quantity(
        u.REVOLUTIONS,
        None,
        None,
        (0.05, 200),
        "Rate of revolution of the model's propellers",
        headings=("revolutions",),
    )
    torque: float | None = quantity(
        u.TORQUE,
        None,
        None,
        (1e-6, 1e9),
        "Torque of all the model's propellers together, unless `per_propeller` is true",
        headings=("q",),
        usual=_OF_A_MODEL,
    )
    delivered_power: float | None = quantity(
        u.POWER,
        None,
        None,
        (1e-3, 2e8),
        "Power delivered to the model's propellers, in place of `torque`",
        headings=("pd", "power"),
        usual=_OF_A_MODEL,
    )
    tow_force: float = quantity(
        u.FORCE,
        None,
        0,
        (-1e9, 1e9),
        "Force with which the model is towed during the run, positive forwards",
        headings=("fd", "towing force"),
        usual=_OF_A_MODEL,
    )
    wake_fraction: float | None = quantity(
        u.NUMBER,
        None,
        None,
        (-0.5, 0.9),
        "Wake fraction of the model, if it is already known. `tank scale` then needs no open-water curve",
    )
    scale: float | None = entry(_SCALE, None, "Scale of this run's model, if the test covers a family of models")


class Ship(Section):
    """The ship at full size."""

    length: float | None = quantity(
        u.LENGTH, None, None, (1, 500), "Length of the ship on the waterline. Scaling needs it"
    )
    wetted_surface: float | None = quantity(
        u.AREA, None, None, (0.1, 1e5), "Wetted surface of the ship. Scaling needs it"
    )
    beam: float | None = quantity(
        u.LENGTH, None, None, (0.1, 100), "Beam of the ship. It is needed to estimate Benedek's line from the hull"
    )
    draught: float | None = quantity(
        u.LENGTH,
        None,
        None,
        DRAUGHTS,
        "Draught of the ship. It is needed to estimate Benedek's line from the hull, and for `--fragment`",
    )
    block_coefficient: float | None = quantity(
        u.NUMBER,
        None,
        None,
        (0.3, 0.99),
        "Block coefficient of the ship. It is needed to estimate Benedek's line from the hull",
    )
    depth: float | None = quantity(
        u.LENGTH, None, None, DEPTHS, "Water depth at full scale that the test represents", ("deep",)
    )
    form_factor: float | None = quantity(
        u.NUMBER,
        None,
        None,
        (1, 3),
        "Form factor 1 + k of the hull. If it is left out, it is 1, which is Froude's method",
    )
    roughness: float = quantity(
        u.LENGTH,
        None,
        "150 um",
        (0, 0.02),
        "Roughness of the ship's hull, for the allowance of the ITTC 1978 method. With 0, there is no allowance",
    )
    rudder: bool = entry(Switch(), True, "Whether a rudder stands behind the propeller, for scaling the wake")
    water: Water = Field(
        default_factory=Water, description="The water in which the ship sails, with the same keys as `water` in a study"
    )


class BenedekLine(Section):
    """Benedek's line k = a + b c_F, with stated coefficients."""

    a: float = quantity(
        u.NUMBER,
        None,
        REQUIRED,
        (-0.02, 0.02),
        "Intercept a of Benedek's line k = a + b c_F, such as 0.001205. His paper prints it in thousandths",
    )
    b: float = quantity(u.NUMBER, None, REQUIRED, (-5, 5), "Slope b of Benedek's line k = a + b c_F")


class ModelTest(Section):
    """A self-propulsion test."""

    name: str | None = entry(Text(), None, "Title of the test, as the results show it")
    scale: float = entry(_SCALE, 1, "Size of the ship divided by the size of the model, written as `20` or `1:20`")
    per_propeller: bool = entry(
        Switch(), False, "Whether the runs give the thrust, torque and power of one propeller, and not of all together"
    )
    water: Water = Field(
        default_factory=Water, description="The water in the tank, with the same keys as `water` in a study"
    )
    propeller: TestedPropeller = Field(
        description="The model's propellers: their diameter, their number and their open-water curve"
    )
    ship: Ship = Field(default_factory=Ship, description="The ship at full size, to which the results are scaled")
    benedek_line: BenedekLine | None = Field(
        None, description="The coefficients `a` and `b` of Benedek's line, in place of a fitted or estimated line"
    )
    runs: tuple[Run, ...] = Field(description="A table with one row for each self-propulsion run")


class Measurement(Section):
    """One measured point, or one voyage. A value that is left out is taken from the study."""

    speed: float | None = quantity(
        u.SPEED,
        "stated_speed",
        None,
        SPEEDS,
        "Measured speed through the water. Every measured point needs it",
        headings=("speed through water", "stw"),
    )
    depth: float | None = quantity(
        u.LENGTH,
        "depth",
        None,
        DEPTHS,
        "Water depth during the measurement, or `deep`",
        keywords=("deep",),
        headings=("water depth",),
    )
    draught: float | None = quantity(
        u.LENGTH, "stated_draught", None, DRAUGHTS, "Draught of the ship during the measurement"
    )
    width: float | None = quantity(
        u.LENGTH,
        "width",
        None,
        WIDTHS,
        "Width of the channel during the measurement, or `open`",
        keywords=("open",),
        usual=USUAL_WIDTHS,
    )
    slope: float | None = quantity(
        u.SLOPE, "slope", None, SLOPES, "Slope of the river during the measurement. It is positive if the ship climbs"
    )
    brake_power: float | None = quantity(
        u.POWER, "brake_power", None, POWERS, "Measured brake power of all engines together", headings=("power", "pb")
    )
    delivered_power: float | None = quantity(
        u.POWER,
        "delivered_power",
        None,
        POWERS,
        "Measured power delivered to all propellers together",
        headings=("pd",),
    )
    fuel: float | None = quantity(
        u.FUEL_RATE,
        "fuel_rate",
        None,
        (1e-7, 10),
        "Measured fuel rate of the whole ship, including the hotel load",
        headings=("fuel rate", "fuel consumption"),
    )

    propeller_rpm: float | None = quantity(
        u.REVOLUTIONS,
        "revolutions",
        None,
        _RPM,
        "Measured rate of revolution of the propeller",
        headings=("shaft rpm", "propeller speed", "shaft speed"),
    )
    engine_rpm: float | None = quantity(
        u.REVOLUTIONS,
        "engine_revolutions",
        None,
        _RPM,
        "Measured rate of revolution of the engine",
        headings=("engine speed",),
    )
    rpm: float | None = quantity(
        u.REVOLUTIONS,
        "rpm",
        None,
        _RPM,
        "Rate of revolution of either the propeller or the engine. optiprop tells from its size which one it is",
        headings=("n",),
    )
    voyage_fuel: float | None = quantity(
        u.FUEL_AMOUNT,
        "fuel",
        None,
        (0.1, 1e8),
        "Fuel burnt in one voyage on the study's route, including the hotel load",
        headings=("total fuel", "fuel used", "trip fuel"),
    )
    time: float | None = quantity(
        u.TIME,
        "arrival_time",
        None,
        (1, LONGEST_TIME),
        "Duration of the voyage including its waits, in place of `speed`",
        headings=("duration", "voyage time", "hours", "sailing time", "trip time"),
    )
    return_draught: float | None = quantity(
        u.LENGTH, "return_draught", None, DRAUGHTS, "Draught on the way back of the voyage"
    )
    direction: str | None = entry(
        Choice(("out", "back")), None, "The direction sailed, if the voyage is only one way of a round trip"
    )
