"""Every input of a study: its unit, range, default and meaning, and its field in the chain.

The ranges refuse what is impossible or a slip of the unit. They are not the methods' fitted ranges.
"""

from typing import Any

from pydantic import Field

from optiprop.powering.methods import CAVITATION, INTERACTION, RESISTANCE, SERIES, SHALLOW_WATER, SQUAT
from optiprop.reading import units as u
from optiprop.reading.entries import OFF, REQUIRED, Choice, Count, Section, Switch, Text, entry, quantity
from optiprop.reading.rows import TableFile
from optiprop.study.hull_classes import CLASS_ALIASES, CLASSES

_AUTO, _DEEP, _OPEN = ("auto",), ("deep",), ("open",)
DRAUGHTS, DEPTHS, WIDTHS, SPEEDS, POWERS = (0.01, 30.0), (0.02, 12_000.0), (0.1, 1e6), (0.01, 30.0), (1.0, 2e8)
_YEAR = 366 * 86400.0


class Hull(Section):
    """The hull, on an even keel."""

    class_: str | None = entry(
        Choice(tuple(CLASSES), CLASS_ALIASES),
        None,
        "An RWS or CEMT class, which fills in the main dimensions",
        alias="class",
    )
    length: float = quantity(u.LENGTH, "length", REQUIRED, (1, 500), "Length on the waterline")
    beam: float | None = quantity(
        u.LENGTH, "beam", None, (0.1, 100), "Moulded beam; `auto` follows from `displacement`", _AUTO
    )
    design_draught: float = quantity(
        u.LENGTH, "design_draught", REQUIRED, DRAUGHTS, "The draught at which the form coefficients hold"
    )
    block_coefficient: float | None = quantity(
        u.NUMBER, "design_block", None, (0.3, 0.99), "At the design draught; `auto` follows from `displacement`", _AUTO
    )
    displacement: float | None = quantity(
        u.MASS, "design_displacement", None, (1, 1e9), "A fixed displacement at the design draught"
    )
    lightship: float | str | None = quantity(
        u.MASS,
        "lightship",
        None,
        (0, 1e9),
        "Lightship weight, or `estimate`. Without it there is no payload",
        keywords=("estimate",),
    )
    midship_coefficient: float | None = quantity(
        u.NUMBER, "design_midship", None, (0.4, 1), "At the design draught; `auto` is the HSVA formula", _AUTO
    )
    waterplane_coefficient: float | None = quantity(
        u.NUMBER, "design_waterplane", None, (0.4, 0.999), "At the design draught; `auto` is (1 + 2 C_B)/3", _AUTO
    )
    lcb: float = quantity(
        u.PERCENT, "lcb", 0, (-10, 10), "Centre of buoyancy forward of the middle, in per cent of the length"
    )
    stern_shape: float = quantity(
        u.NUMBER, "stern_shape", 0, (-25, 10), "Holtrop's C_stern: -25 pram, -10 V-sections, 0 normal, 10 U-sections"
    )
    tunnel_stern: bool = entry(Switch(), False, "A tunnel stern, which allows a larger propeller")
    open_stern: bool = entry(Switch(), False, "Take Holtrop's open-stern w and t for a single screw")
    wetted_surface: float | None = quantity(
        u.AREA, "design_wetted_surface", None, (0.1, 1e5), "At the design draught; `auto` is Holtrop's", _AUTO
    )
    entrance_angle: float | None = quantity(
        u.ANGLE, "entrance_angle", None, (1, 89), "Half angle of entrance; `auto` is Holtrop's", _AUTO
    )
    transom_area: float | None = quantity(
        u.AREA, "design_transom_area", None, (0, 3000), "Immersed at the design draught; `auto` is 0.1 B T", _AUTO
    )
    appendage_area: float | None = quantity(
        u.AREA, "appendage_area", None, (0, 1e4), "Wetted; `auto` is 5 % of the hull's", _AUTO
    )
    appendage_factor: float = quantity(u.NUMBER, "appendage_factor", 2.5, (1, 10), "Holtrop's 1 + k2")
    bulb_area: float = quantity(u.AREA, "bulb_area", 0, (0, 500), "Section of a bulb at the stem")
    bulb_height: float = quantity(
        u.LENGTH, "stated_bulb_height", 0, (0, 30), "Height of that section's centre above the keel"
    )
    thruster_diameter: float = quantity(u.LENGTH, "thruster_diameter", 0, (0, 10), "Diameter of a bow-thruster tunnel")
    thruster_coefficient: float = quantity(
        u.NUMBER, "thruster_coefficient", 0.0075, (0, 0.05), "Holtrop's C_BTO; the default is the middle of his range"
    )
    roughness: float = quantity(
        u.LENGTH, "roughness", "150 um", (0, 0.02), "Hull roughness; only what exceeds the default adds resistance"
    )


class OpenWaterPoint(Section):
    """One point of a measured open-water curve."""

    j: float = quantity(u.NUMBER, None, REQUIRED, (0, 5), "Advance ratio")
    kt: float = quantity(u.NUMBER, None, REQUIRED, (-1, 2), "Thrust coefficient")
    kq: float = quantity(u.NUMBER, None, REQUIRED, (-0.2, 0.5), "Torque coefficient, not 10 KQ")


SERIES_CHOICE = Choice(SERIES, (("Wageningen B", "B"), ("B-series", "B")))


class Propeller(Section):
    """The propellers, all alike."""

    series: str = entry(SERIES_CHOICE, "B", "A Ka name fixes blades and area ratio; `measured` takes `open_water`")
    count: int = entry(Count(1, 8), 2, "Number of propellers")
    blades: int = entry(Count(2, 7), 4, "Number of blades")
    diameter: float = quantity(u.LENGTH, "diameter", REQUIRED, (0.02, 12), "Diameter")
    pitch_ratio: float | None = quantity(
        u.NUMBER, "pitch_ratio", None, (0.2, 2.5), "P/D; `auto` takes the best that keeps the limits", _AUTO
    )
    area_ratio: float | None = quantity(
        u.NUMBER, "area_ratio", None, (0.1, 1.5), "Ae/A0; `auto` takes the least that cavitation allows", _AUTO
    )
    shaft_height: float | None = quantity(
        u.LENGTH, "shaft_height", None, (0, 15), "Above the keel; `auto` is D/2 + 0.05 m", _AUTO
    )
    open_water: tuple[OpenWaterPoint, ...] | None = Field(
        None, description="A measured curve, used in place of a series: a table"
    )


class Engine(Section):
    """One engine and gearbox for each propeller."""

    power: float | None = quantity(u.POWER, "engine_power", None, POWERS, "Rated power of one engine")
    rpm: float | None = quantity(
        u.REVOLUTIONS, "rated_revolutions", None, (0.5, 200), "Rated speed of the engine, or of the motor"
    )
    gear_ratio: float | None = quantity(
        u.NUMBER, "gear_ratio", None, (0.2, 50), "`auto` reaches rated speed on the leg of highest rpm", _AUTO
    )
    torque_limit: float = quantity(
        u.NUMBER, "torque_limit", 1.0, (0.1, 5), "Greatest torque, as a share of the rated torque"
    )
    sfc: float = quantity(
        u.CONSUMPTION,
        "specific_consumption",
        "200 g/kWh",
        (100 / 3.6e9, 1000 / 3.6e9),
        "Nominal consumption; the default is TNO's for engines of 2003-19",
    )
    part_load: bool = entry(Switch(), True, "Let consumption rise at part load, where `power` is given")
    hotel_load: float = quantity(
        u.POWER, "hotel_load", 0, (0, 1e8), "Power for the ship's own needs, also while waiting"
    )
    drive: str = entry(
        Choice(
            ("diesel-direct", "electric"),
            (("direct", "diesel-direct"), ("diesel", "diesel-direct"), ("diesel-electric", "electric")),
        ),
        "diesel-direct",
        "With `electric`, the main engines carry the hotel load too",
    )
    shaft_efficiency: float = quantity(u.NUMBER, "shaft_efficiency", 0.98, (0.3, 1), "Of the shaft line")
    gearbox_efficiency: float = quantity(u.NUMBER, "gearbox_efficiency", 0.97, (0.3, 1), "Of the gearbox")
    electric_efficiency: float = quantity(
        u.NUMBER, "electric_efficiency", 0.90, (0.3, 1), "From generator to motor; the default is illustrative"
    )
    co2_factor: float = quantity(
        u.NUMBER, "co2_factor", 3.206, (0, 10), "kg of CO2 at the exhaust per kg of fuel; the default is gas oil's"
    )


class Operation(Section):
    """How the ship is sailed. Give one of `speed`, `power` and `arrival_time`."""

    draught: float | None = quantity(u.LENGTH, "stated_draught", None, DRAUGHTS, "`auto` is the design draught", _AUTO)
    speed: float | None = quantity(u.SPEED, "stated_speed", None, SPEEDS, "Through the water")
    power: float | None = quantity(
        u.POWER, "stated_power", None, POWERS, "Brake power of the whole ship, from which the speed follows"
    )
    arrival_time: float | None = quantity(
        u.TIME,
        "arrival_time",
        None,
        (1, _YEAR),
        "Time allowed for the voyage with its waits; each leg's speed is planned for least fuel",
    )
    min_speed: float = quantity(
        u.SPEED, "min_speed", "1 km/h", SPEEDS, "The least speed through the water that a solver may choose"
    )
    round_trip: bool = entry(Switch(), False, "Sail the legs out and back. `return_draught` implies it")
    return_draught: float | str | None = quantity(
        u.LENGTH,
        "return_draught",
        None,
        DRAUGHTS,
        "On the way back; `least` is what the propellers need",
        keywords=("least",),
    )
    return_in_ballast: bool = entry(Switch(), False, "What the ship carries on the way back is not cargo")
    port_time: float = quantity(u.TIME, "port_time", 0, (0, _YEAR), "Per voyage; counts only in yearly figures")
    working_share: float = quantity(
        u.NUMBER, "working_share", 1.0, (0.01, 1), "The share of each day that the ship works, for yearly figures"
    )


class Leg(Section):
    """One leg of a route."""

    name: str | None = entry(Text(), None, "Its name in results", headings=("leg", "section", "reach", "stretch"))
    length: float = quantity(u.LENGTH, "leg_length", REQUIRED, (0.01, 2e7), "Length", headings=("distance",))
    depth: float = quantity(
        u.LENGTH, "depth", REQUIRED, DEPTHS, "Water depth", headings=("water depth", "depth median")
    )
    current: float = quantity(u.SPEED, "current", 0, (-15, 15), "Positive against the ship on its way out")
    width: float | None = quantity(u.LENGTH, "width", None, WIDTHS, "Of an equivalent rectangular channel", _OPEN)
    speed_limit: float | None = quantity(u.SPEED, "speed_limit", None, SPEEDS, "Over the ground", OFF)
    wait: float = quantity(
        u.TIME,
        "wait",
        0,
        (0, _YEAR),
        "At locks and bridges, each way",
        headings=("waiting time", "wait time", "waiting"),
    )
    follows_gauge: bool = entry(
        Switch(), False, "The depth rises and falls with the gauge; `depth` holds at its `reference_level`"
    )


class Gauge(TableFile):
    """A history of water levels, with the columns date and level."""

    unit: str | None = entry(Choice(("cm", "m", "mm", "dm", "ft")), None, "Of the levels, unless the header gives it")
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
        _AUTO,
    )
    crossing_speed: float | None = quantity(
        u.SPEED,
        "crossing_speed",
        None,
        SPEEDS,
        "The speed for that squat; `auto` is `operation.speed`, or else 6.5 km/h",
        _AUTO,
    )
    missing: tuple[Any, ...] = Field((), description="Further codes for a missing reading")
    dates: str | None = entry(
        Choice(("day-first", "month-first")), None, "How to read 01/02/2020 where the file does not show it"
    )


class Waterway(Section):
    """One depth or a route, and optionally a gauge."""

    depth: float | None = quantity(u.LENGTH, "depth", None, DEPTHS, "Water depth", _DEEP)
    width: float | None = quantity(
        u.LENGTH, "width", None, WIDTHS, "Of an equivalent rectangular channel; also for legs that give none", _OPEN
    )
    legs: tuple[Leg, ...] | None = Field(None, description="The route: a table")
    gauge: Gauge | None = Field(None, description="A history of water levels")


class Water(Section):
    """The water. Properties left to `auto` come from the ITTC's tables."""

    kind: str = entry(Choice(("fresh", "sea"), (("salt", "sea"),)), "fresh", "Fresh or sea water")
    temperature: float = quantity(u.TEMPERATURE, "temperature", 15, (0, 40), "Temperature")
    density: float | None = quantity(u.DENSITY, "density", None, (900, 1300), "Density", _AUTO)
    viscosity: float | None = quantity(u.VISCOSITY, "viscosity", None, (2e-7, 5e-6), "Kinematic viscosity", _AUTO)
    vapour_pressure: float | None = quantity(u.PRESSURE, "vapour_pressure", None, (0, 5e4), "Vapour pressure", _AUTO)


class Models(Section):
    """The methods, and factors on them."""

    resistance: str = entry(
        Choice(tuple(RESISTANCE), (("holtrop", "holtrop-1984"),)), "holtrop-1984", "Resistance in deep water"
    )
    shallow_water: str = entry(
        Choice(tuple(SHALLOW_WATER), (("default", "raven-karpov"),)), "raven-karpov", "Its correction for depth"
    )
    interaction: str = entry(Choice(tuple(INTERACTION)), "michalski", "Wake and thrust deduction")
    squat: str = entry(
        Choice(tuple(SQUAT)), "auto", "`auto` is ICORELS, or the larger of that and Römisch where a width is given"
    )
    return_current: bool = entry(Switch(), True, "Let the return current in a narrow channel add resistance")
    scale_correction: bool = entry(Switch(), True, "Apply the ITTC-78 correction to the B-series")
    length_to_draught_limit: float | None = quantity(
        u.NUMBER, "length_to_draught_limit", 40, (5, 1000), "On L/T in Holtrop's wave term", OFF
    )
    parent_diameter: float = quantity(
        u.LENGTH, "parent_diameter", "0.875 m", (0.3, 1.8), "Propeller assumed for Michalski's parent hull"
    )
    viscous_factor: float = quantity(
        u.NUMBER, "viscous_factor", 1, (0.05, 20), "On friction, form, correlation and the bottom's part"
    )
    wave_factor: float = quantity(u.NUMBER, "wave_factor", 1, (0, 20), "On the wave resistance")
    shallow_water_factor: float = quantity(
        u.NUMBER, "shallow_water_factor", 1, (0, 20), "On the viscous resistance that the bottom adds"
    )


class MeasuredInteraction(Section):
    """Full-scale w and t at one condition. They anchor Michalski's trend with depth."""

    wake_fraction: float = quantity(u.NUMBER, "anchor_wake", REQUIRED, (-0.3, 0.6), "Effective wake fraction")
    thrust_deduction: float = quantity(u.NUMBER, "anchor_deduction", REQUIRED, (0, 0.6), "Thrust deduction")
    speed: float = quantity(u.SPEED, "anchor_speed", REQUIRED, SPEEDS, "The speed at which they hold")
    draught: float | None = quantity(u.LENGTH, "anchor_draught", None, DRAUGHTS, "Their draught; needed with a depth")
    depth: float | None = quantity(u.LENGTH, "anchor_depth", None, DEPTHS, "Their depth", _DEEP)


class ResistancePoint(Section):
    """One point of a resistance curve."""

    speed: float = quantity(u.SPEED, None, REQUIRED, SPEEDS, "Speed", headings=("v",))
    resistance: float = quantity(u.FORCE, None, REQUIRED, (1e-3, 1e9), "Total resistance", headings=("r", "rt"))


class MeasuredResistance(Section):
    """The ship's total resistance in deep water."""

    draught: float = quantity(u.LENGTH, "curve_draught", REQUIRED, DRAUGHTS, "The draught at which it holds")
    curve: tuple[ResistancePoint, ...] = Field(description="Speed and resistance: a table")


class Measured(Section):
    """Measurements that take the place of regressions."""

    interaction: MeasuredInteraction | None = Field(None, description="Measured w and t")
    resistance: MeasuredResistance | None = Field(None, description="A measured resistance curve")


class Trial(Section):
    """The speed that the engines must be able to give."""

    speed: float = quantity(
        u.SPEED, "min_trial_speed", "13 km/h", SPEEDS, "The default is the Rhine regulations' minimum"
    )
    depth: float = quantity(u.LENGTH, "trial_depth", REQUIRED, DEPTHS, "Depth of the trial")
    draught: float | None = quantity(u.LENGTH, "trial_draught", None, DRAUGHTS, "`auto` is `operation.draught`", _AUTO)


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
        _AUTO,
    )
    cavitation: str = entry(
        Choice((*CAVITATION, "off"), (("burrill", "burrill-5"), *((word, "off") for word in OFF[1:]))),
        "keller",
        "The criterion; Burrill's lines are by per cent of back cavitation",
    )
    keller_constant: float | None = quantity(
        u.NUMBER, "keller_constant", None, (0, 0.5), "`auto` is 0.2 for one screw and 0.1 for more", _AUTO
    )
    tip_speed: float | None = quantity(u.SPEED, "max_tip_speed", "39 m/s", (1, 500), "Greatest tip speed", OFF)
    series_range: bool = entry(
        Switch(), True, "Keep pitch and area ratio in the tested range; if false, leaving it is only flagged"
    )
    payload: float | None = quantity(u.MASS, "min_payload", 0, (0, 1e9), "Least payload", OFF)
    trial: Trial | None = Field(None, description="The minimum speed on trial")


class Costs(Section):
    """Prices. The defaults are illustrative."""

    fuel_price: float = quantity(
        u.FUEL_PRICE, "fuel_price", "0.80 EUR/l", (0, 100), "The default is the CCNR's forecast for 2024"
    )
    time_price: float = quantity(
        u.TIME_PRICE,
        "time_price",
        "100.56 EUR/h",
        (0, 100),
        "All but fuel; the default is Panteia's for a waiting M8 ship in 2021",
    )


class Search(Section):
    """How `optimise` searches. What is left out is sized to the study."""

    seed: int = entry(Count(0, 2**53), 1, "One seed gives one front")
    algorithm: str = entry(
        Choice(("auto", "nsga2", "nsga3", "ga"), (("NSGA-II", "nsga2"), ("NSGA-III", "nsga3"))),
        "auto",
        "`auto` is GA for one objective, NSGA-II up to three, and NSGA-III beyond",
    )
    population: int = entry(Count(8, 5000), 100, "Designs in each generation")
    generations: int = entry(Count(1, 100_000), 60, "Number of generations")
    sample: int | None = entry(
        Count(8, 5_000_000), None, "Designs in the head start; twice as many then polish the front"
    )
    front_size: int | None = entry(
        Count(10, 1_000_000), None, "Most designs on the front; by default 1,000 for two objectives and 6,000 for more"
    )


class Inputs(Section):
    """The sections of a study that describe a design."""

    hull: Hull
    propeller: Propeller
    engine: Engine
    operation: Operation
    waterway: Waterway
    water: Water
    models: Models
    measured: Measured
    limits: Limits
    costs: Costs
