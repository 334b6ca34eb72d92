"""The `engine` section."""

import math

from pydantic import Field

from optiprop.physics.machinery.fuels import FUELS, GAS_OIL
from optiprop.physics.machinery.tno import STAGES
from optiprop.reading import units as u
from optiprop.reading.entries import Choice, Count, Quantity, Ratio, Section, Several, Switch, entry, quantity
from optiprop.study.schema.engine_tables import CurvePoint, FuelPoint
from optiprop.study.schema.ranges import AUTO, DEPTHS, DRAUGHTS, LONGEST_TIME, POWERS
from optiprop.study.schema.role import Role

FUEL_CHOICE = Choice(
    tuple(FUELS), (("diesel", GAS_OIL), ("mgo", GAS_OIL), ("h2", "hydrogen"), ("green hydrogen", "renewable-hydrogen"))
)
_MOST_SETS, _MOST_RATIOS = 8, 60
_STAGE_ALIASES = tuple(
    (spelling, stage)
    for stage, spellings in zip(
        STAGES, ("none CCR-0", "CCR-I CCNR-1 CCNR-I", "CCR-II CCNR-2 CCNR-II", "V stage-5", ""), strict=True
    )
    for spelling in spellings.split()
)


class Match(Section):
    """The design point, at which optiprop chooses an `auto` pitch, blade area and gear. `match: voyage` sets `rule`."""

    rule: str = entry(
        Choice(("design-point", "voyage")),
        "design-point",
        "How an `auto` pitch, blade area and gear are chosen. `design-point` matches them at full power. `voyage` "
        "sizes them only for the speeds sailed",
    )
    draught: float | None = quantity(
        u.LENGTH,
        "match_draught",
        None,
        DRAUGHTS,
        "Draught at the design point, where propeller and engine are matched. `auto` is the deepest draught sailed",
        AUTO,
    )
    depth: float | str | None = quantity(
        u.LENGTH,
        "match_depth",
        None,
        DEPTHS,
        "Water depth at the design point, where propeller and engine are matched. `auto` is the mean depth of the "
        "route, and `deep` is deep water",
        AUTO,
        ("deep",),
        role=Role(meanings={"deep": math.inf}),
    )
    light_running: float | None = quantity(
        u.NUMBER,
        "light_running",
        None,
        (-0.15, 0.15),
        "Light running margin: how much faster than rated speed the engine would turn at rated power, at the design "
        "point. `auto` is an illustrative 3 %",
        AUTO,
        role=Role(absent=0.03, displaces=("engine.match.rpm_margin",)),
    )
    rpm_margin: float | None = quantity(
        u.NUMBER,
        "rpm_margin",
        None,
        (-0.15, 0.15),
        "The light running margin with the opposite sign, in place of `light_running`. A positive margin keeps the "
        "engine below its rated speed",
        role=Role(displaces=("engine.match.light_running",)),
    )


class Generators(Section):
    """The generator sets of a diesel-electric drive: `count` and `power`, or `ratings`. A plain list is `ratings`."""

    count: int | None = entry(
        Count(1, _MOST_SETS),
        None,
        "Number of generator sets, if all have the same power",
        role=Role(weighs=True, displaces=("engine.generators.ratings",)),
    )
    power: float | None = quantity(
        u.POWER,
        "generator_power",
        None,
        POWERS,
        "Rated power of the engine of one generator set, if all sets are equal",
        role=Role(weighs=True, displaces=("engine.generators.ratings",)),
    )
    ratings: tuple[float, ...] | None = entry(
        Several(Quantity(u.POWER, None, *POWERS), _MOST_SETS),
        None,
        "Rated power of each generator set, as in `[990 kW, 990 kW, 380 kW]`, in place of `count` and `power`",
        role=Role(varies=False, displaces=("engine.generators.count", "engine.generators.power")),
    )

    @property
    def each(self) -> tuple[float, ...]:
        return self.ratings or (self.power or 0.0,) * (self.count or 0)


class Battery(Section):
    """The battery of a ship with `drive: battery`."""

    capacity: float | None = quantity(
        u.ENERGY,
        "stated_capacity",
        None,
        (3.6e3, 3.6e12),
        "Installed capacity of the battery. `auto` is the capacity that the longest stretch between two charges needs",
        AUTO,
    )
    usable_share: float = quantity(
        u.NUMBER,
        "battery_share",
        0.8,
        (0.05, 1),
        "Share of the battery's capacity that can be used. The default is MARIN's figure. Write `100 %` if the "
        "capacity is already net",
    )
    reserve: float = quantity(
        u.NUMBER,
        "reserve",
        0,
        (0, 2),
        "Energy kept in reserve, as a share of the energy of the longest stretch between two charges, such as `20 %`",
    )
    energy_density: float = quantity(
        u.ENERGY_DENSITY,
        "energy_density",
        "110 kWh/t",
        (3.6e4, 3.6e6),
        "Capacity per tonne of the whole battery system. The default is MARIN's figure. A ZES container has 74 kWh/t",
    )
    mass: float | None = quantity(
        u.MASS,
        "battery_mass",
        None,
        (0, 1e7),
        "Mass of a battery whose capacity is stated. `auto` is the capacity divided by the energy density",
        AUTO,
    )
    endurance: float | None = quantity(
        u.TIME,
        "endurance",
        None,
        (1, LONGEST_TIME),
        "Sailing time between two charges. It sizes the battery if the study has no route",
    )
    charging_power: float | None = quantity(
        u.POWER,
        "charging_power",
        None,
        POWERS,
        "Power that goes into the battery while it charges. Without this input, charging takes no time",
    )
    life: float | None = quantity(
        u.YEARS,
        "battery_life",
        None,
        (0.5, 100),
        "Life of the battery, within which its price is repaid at `costs.interest_rate`. With `auto`, each year "
        "costs `costs.capital_rate` of the price",
        AUTO,
    )
    co2e: float = quantity(
        u.CONSUMPTION,
        "grid_co2e",
        "254 g/kWh",
        (0, 2000 / 3.6e9),
        "Greenhouse gases (CO2e) of the electricity that charges the battery. The default is FEEMS's figure for "
        "shore power",
    )


class Engine(Section):
    """The engine or motor and its gearbox. Each propeller has one of its own."""

    power: float | None = quantity(
        u.POWER,
        "engine_power",
        None,
        POWERS,
        "Rated power (MCR) of one engine or motor. Each propeller has one. Without this input, the power is not "
        "limited",
        role=Role(weighs=True),
    )
    rpm: float | None = quantity(
        u.REVOLUTIONS, "rated_revolutions", None, (0.5, 200), "Speed at which the engine or motor gives its rated power"
    )
    gear_ratio: float | None = entry(
        Ratio(u.NUMBER, "gear_ratio", 0.2, 50, AUTO),
        None,
        "Engine speed divided by propeller speed, written as `2` or `2:1`. With `auto`, the engine reaches its rated "
        "speed at the design point",
        role=Role(result="gear_ratio", needs=("engine.rpm",)),
    )
    gear_ratios: tuple[float, ...] | None = entry(
        Several(Ratio(u.NUMBER, None, 0.2, 50), _MOST_RATIOS),
        None,
        "The gear ratios on offer, as in `[4.04, 4.5, 5.04]`. `gear_ratio: auto` chooses one of them",
        role=Role(varies=False, needs=("engine.rpm",)),
    )
    idle_rpm: float | None = quantity(
        u.REVOLUTIONS,
        "idle_revolutions",
        None,
        (0, 100),
        "Lowest speed of a diesel engine that drives the propeller directly. `auto` is an illustrative 35 % of the "
        "rated speed. With 0, idling is not modelled",
        AUTO,
        role=Role(needs=("engine.rpm",)),
    )
    curve: tuple[CurvePoint, ...] | None = Field(
        None,
        description=(
            "A table of the maker's limit curve: the greatest power at each engine speed, with or without fuel rates. "
            "The curve can supply `power` and `rpm`"
        ),
    )
    fuel_map: tuple[FuelPoint, ...] | None = Field(
        None, description="A table of the maker's fuel rates by engine speed and power"
    )
    match: Match = Field(
        default_factory=Match,
        description="The design point and the rule by which propeller, gear and engine are matched",
    )
    reversing_time: float = quantity(
        u.TIME,
        "reversing_time",
        "20 s",
        (0, 120),
        "Time to reverse the propulsion, for the stopping distance. The default is the longest time that the Rhine "
        "rule takes",
    )
    torque_limit: float = quantity(
        u.NUMBER,
        "torque_limit",
        1.0,
        (0.1, 5),
        "Greatest torque that the engine may give, as a multiple of its rated torque",
    )
    sfc: float = quantity(
        u.CONSUMPTION,
        "specific_consumption",
        "200 g/kWh",
        (100 / 3.6e9, 1000 / 3.6e9),
        "Nominal specific fuel consumption. Give it for gas oil, even if the engine burns another fuel. The default "
        "is TNO's figure for engines built in 2003-19",
    )
    part_load: bool = entry(
        Switch(),
        True,
        "Whether the specific fuel consumption rises at part load. This applies only if `engine.power` is given",
    )
    hotel_load: float = quantity(
        u.POWER,
        "hotel_load",
        0,
        (0, 1e8),
        "Power for the ship's own needs apart from propulsion. It is also used while the ship waits",
    )
    drive: str = entry(
        Choice(
            ("diesel-direct", "electric", "battery"),
            (
                ("direct", "diesel-direct"),
                ("diesel", "diesel-direct"),
                ("diesel-electric", "electric"),
                ("battery-electric", "battery"),
            ),
        ),
        "diesel-direct",
        "How the propellers are driven. `electric` is a diesel-electric drive, and may also be written "
        "`diesel-electric`",
        role=Role(weighs=True),
    )
    generators: Generators | None = Field(
        None,
        description=(
            "The generator sets of a diesel-electric drive. Without them, `engine.power` is the rating of both a motor "
            "and its generator"
        ),
    )
    battery: Battery = Field(default_factory=Battery, description="The battery of a ship with `drive: battery`")
    shaft_efficiency: float = quantity(
        u.NUMBER,
        "shaft_efficiency",
        0.98,
        (0.3, 1),
        "Share of the power that the shaft line passes on to the propeller",
    )
    gearbox_efficiency: float = quantity(
        u.NUMBER, "gearbox_efficiency", 0.97, (0.3, 1), "Share of the power that the gearbox passes on to the shaft"
    )
    azimuth_efficiency: float = quantity(
        u.NUMBER,
        "azimuth_efficiency",
        0.93,
        (0.3, 1),
        "Mechanical efficiency of an azimuth thruster. It replaces the efficiencies of shaft and gearbox. The "
        "default is DNV's figure",
    )
    electric_efficiency: float = quantity(
        u.NUMBER,
        "electric_efficiency",
        0.90,
        (0.3, 1),
        "Efficiency of an electric drive, from the generators' engines or the battery to the motor's shaft. The "
        "default is illustrative",
    )
    fuel: str = entry(
        FUEL_CHOICE,
        GAS_OIL,
        "The fuel that the ship uses. Plain `methanol` and `hydrogen` are of fossil origin. Hydrogen feeds fuel cells",
    )
    fuel_density: float | None = quantity(
        u.DENSITY,
        "fuel_density",
        None,
        (1, 1500),
        "Density of the fuel, for results and prices in litres. `auto` is 852 kg/m3 for gas oil, and unknown for "
        "other fuels",
        AUTO,
    )
    co2_factor: float | None = quantity(
        u.NUMBER,
        "co2_factor",
        None,
        (0, 10),
        "CO2 at the exhaust, in kg for each kg of fuel. `auto` is the built-in figure for the fuel",
        AUTO,
    )
    well_to_wake: float | None = quantity(
        u.CARBON,
        "well_to_wake",
        None,
        (-2e-7, 5e-7),
        "Greenhouse gases (CO2e) from well to wake per MJ of fuel, as on the fuel's certificate. `auto` is the "
        "built-in figure for the fuel",
        AUTO,
    )
    fuel_cell_efficiency: float = quantity(
        u.NUMBER,
        "fuel_cell_efficiency",
        0.45,
        (0.1, 0.9),
        "Efficiency of the fuel cells, which replaces `sfc` if the fuel is hydrogen. The default is MARIN's figure",
    )
    stage: str = entry(
        Choice(STAGES, _STAGE_ALIASES),
        "ccr-2",
        "Emission stage of the engine, which sets its NOx and particles. The default is that of engines built in "
        "2008-19. `stage-v-large` is Stage V without its classes below 130 kW",
    )
    nox: float | None = quantity(
        u.CONSUMPTION,
        "nox_factor",
        None,
        (0, 30 / 3.6e9),
        "NOx emission of the engine. A stated value holds at every load. `auto` is TNO's figure for the emission "
        "stage and the load",
        AUTO,
    )
    pm: float | None = quantity(
        u.CONSUMPTION,
        "pm_factor",
        None,
        (0, 3 / 3.6e9),
        "Particle emission of the engine. A stated value holds at every load. `auto` is TNO's figure for the "
        "emission stage and the load",
        AUTO,
    )
