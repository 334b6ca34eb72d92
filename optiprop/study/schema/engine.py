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
    """The design point, at which what is `auto` is settled. `match: voyage` is short for that rule."""

    rule: str = entry(
        Choice(("design-point", "voyage")),
        "design-point",
        "`voyage` sizes for the speeds sailed, and not for full power",
    )
    draught: float | None = quantity(u.LENGTH, "match_draught", None, DRAUGHTS, "`auto` is the deepest sailed", AUTO)
    depth: float | str | None = quantity(
        u.LENGTH,
        "match_depth",
        None,
        DEPTHS,
        "`auto` is the mean over the route; or `deep`",
        AUTO,
        ("deep",),
        role=Role(meanings={"deep": math.inf}),
    )
    light_running: float | None = quantity(
        u.NUMBER,
        "light_running",
        None,
        (-0.15, 0.15),
        "How much faster than rated speed the engine would turn there at rated power; `auto` is 3 %, illustrative",
        AUTO,
        role=Role(absent=0.03, displaces=("engine.match.rpm_margin",)),
    )
    rpm_margin: float | None = quantity(
        u.NUMBER,
        "rpm_margin",
        None,
        (-0.15, 0.15),
        "In place of `light_running`, with the opposite sign: a positive margin keeps the engine below rated speed",
        role=Role(displaces=("engine.match.light_running",)),
    )


class Generators(Section):
    """The sets of a diesel-electric drive: `count` and `power`, or `ratings`. A list alone is short for the latter."""

    count: int | None = entry(
        Count(1, _MOST_SETS),
        None,
        "Number of equal sets",
        role=Role(weighs=True, displaces=("engine.generators.ratings",)),
    )
    power: float | None = quantity(
        u.POWER,
        "generator_power",
        None,
        POWERS,
        "Rated power of one set's engine",
        role=Role(weighs=True, displaces=("engine.generators.ratings",)),
    )
    ratings: tuple[float, ...] | None = entry(
        Several(Quantity(u.POWER, None, *POWERS), _MOST_SETS),
        None,
        "That of each set, as in `[990 kW, 990 kW, 380 kW]`",
        role=Role(varies=False, displaces=("engine.generators.count", "engine.generators.power")),
    )

    @property
    def each(self) -> tuple[float, ...]:
        return self.ratings or (self.power or 0.0,) * (self.count or 0)


class Battery(Section):
    """The battery of a ship with that drive."""

    capacity: float | None = quantity(
        u.ENERGY, "stated_capacity", None, (3.6e3, 3.6e12), "Installed; `auto` is what the longest stretch needs", AUTO
    )
    usable_share: float = quantity(
        u.NUMBER, "battery_share", 0.8, (0.05, 1), "The default is MARIN's; write 1 for a capacity that is already net"
    )
    reserve: float = quantity(u.NUMBER, "reserve", 0, (0, 2), "Added to the energy of that stretch, such as `20 %`")
    energy_density: float = quantity(
        u.ENERGY_DENSITY,
        "energy_density",
        "110 kWh/t",
        (3.6e4, 3.6e6),
        "Of the whole system; MARIN's. A ZES container has 74",
    )
    mass: float | None = quantity(
        u.MASS, "battery_mass", None, (0, 1e7), "With a stated capacity; `auto` follows from that", AUTO
    )
    endurance: float | None = quantity(
        u.TIME, "endurance", None, (1, LONGEST_TIME), "Between charges, where there is no route"
    )
    charging_power: float | None = quantity(
        u.POWER, "charging_power", None, POWERS, "Into the battery. Without it, charging takes no time"
    )
    life: float | None = quantity(
        u.YEARS,
        "battery_life",
        None,
        (0.5, 100),
        "Its price is repaid with `costs.interest_rate` over this time; `auto` charges `costs.capital_rate` a year",
        AUTO,
    )
    co2e: float = quantity(
        u.CONSUMPTION,
        "grid_co2e",
        "254 g/kWh",
        (0, 2000 / 3.6e9),
        "Of the electricity; the default is FEEMS's for shore power",
    )


class Engine(Section):
    """One engine or motor, with its gearbox, for each propeller."""

    power: float | None = quantity(
        u.POWER, "engine_power", None, POWERS, "Rated power of one engine or motor", role=Role(weighs=True)
    )
    rpm: float | None = quantity(
        u.REVOLUTIONS, "rated_revolutions", None, (0.5, 200), "Rated speed of the engine, or of the motor"
    )
    gear_ratio: float | None = entry(
        Ratio(u.NUMBER, "gear_ratio", 0.2, 50, AUTO),
        None,
        "As 2 or `2:1`; `auto` reaches rated speed at the design point",
        role=Role(result="gear_ratio", needs=("engine.rpm",)),
    )
    gear_ratios: tuple[float, ...] | None = entry(
        Several(Ratio(u.NUMBER, None, 0.2, 50), _MOST_RATIOS),
        None,
        "The ratios on offer, as in `[4.04, 4.5, 5.04]`, from which `gear_ratio: auto` chooses",
        role=Role(varies=False, needs=("engine.rpm",)),
    )
    idle_rpm: float | None = quantity(
        u.REVOLUTIONS,
        "idle_revolutions",
        None,
        (0, 100),
        "The least speed of a direct diesel; `auto` is 35 % of rated speed, illustrative; 0 leaves idling out",
        AUTO,
        role=Role(needs=("engine.rpm",)),
    )
    curve: tuple[CurvePoint, ...] | None = Field(
        None, description="The maker's limit curve, with any fuel rates: a table. It can give `power` and `rpm`"
    )
    fuel_map: tuple[FuelPoint, ...] | None = Field(
        None, description="The maker's fuel rates by speed and power: a table"
    )
    match: Match = Field(default_factory=Match, description="How the plant is matched")
    reversing_time: float = quantity(
        u.TIME, "reversing_time", "20 s", (0, 120), "For stopping; the default is the most that the Rhine rule takes"
    )
    torque_limit: float = quantity(
        u.NUMBER, "torque_limit", 1.0, (0.1, 5), "Greatest torque, as a share of the rated torque"
    )
    sfc: float = quantity(
        u.CONSUMPTION,
        "specific_consumption",
        "200 g/kWh",
        (100 / 3.6e9, 1000 / 3.6e9),
        "Nominal, of gas oil whatever the fuel; the default is TNO's for engines of 2003-19",
    )
    part_load: bool = entry(Switch(), True, "Let consumption rise at part load, where `power` is given")
    hotel_load: float = quantity(
        u.POWER, "hotel_load", 0, (0, 1e8), "Power for the ship's own needs, also while waiting"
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
        "`electric` is `diesel-electric`",
        role=Role(weighs=True),
    )
    generators: Generators | None = Field(
        None, description="Without them, `power` is that of motors and generators alike"
    )
    battery: Battery = Field(default_factory=Battery, description="For that drive")
    shaft_efficiency: float = quantity(u.NUMBER, "shaft_efficiency", 0.98, (0.3, 1), "Of the shaft line")
    gearbox_efficiency: float = quantity(u.NUMBER, "gearbox_efficiency", 0.97, (0.3, 1), "Of the gearbox")
    azimuth_efficiency: float = quantity(
        u.NUMBER, "azimuth_efficiency", 0.93, (0.3, 1), "Of a thruster, in place of those two; the default is DNV's"
    )
    electric_efficiency: float = quantity(
        u.NUMBER,
        "electric_efficiency",
        0.90,
        (0.3, 1),
        "From the generators' engines or the battery to the motor's shaft; the default is illustrative",
    )
    fuel: str = entry(FUEL_CHOICE, GAS_OIL, "Plain `methanol` and `hydrogen` are fossil; hydrogen feeds fuel cells")
    fuel_density: float | None = quantity(
        u.DENSITY,
        "fuel_density",
        None,
        (1, 1500),
        "For litres; `auto` is 852 for gas oil, and unknown for the others",
        AUTO,
    )
    co2_factor: float | None = quantity(
        u.NUMBER, "co2_factor", None, (0, 10), "kg of CO2 at the exhaust per kg of fuel; `auto` is the fuel's", AUTO
    )
    well_to_wake: float | None = quantity(
        u.CARBON,
        "well_to_wake",
        None,
        (-2e-7, 5e-7),
        "CO2e over the fuel's heat, as on its certificate; `auto` is the fuel's",
        AUTO,
    )
    fuel_cell_efficiency: float = quantity(
        u.NUMBER, "fuel_cell_efficiency", 0.45, (0.1, 0.9), "In place of `sfc` for hydrogen; the default is MARIN's"
    )
    stage: str = entry(
        Choice(STAGES, _STAGE_ALIASES),
        "ccr-2",
        "The emission stage; the default is that of engines of 2008-19. `stage-v-large` has no classes below 130 kW",
    )
    nox: float | None = quantity(
        u.CONSUMPTION,
        "nox_factor",
        None,
        (0, 30 / 3.6e9),
        "At every load; `auto` is TNO's for the stage and the load",
        AUTO,
    )
    pm: float | None = quantity(u.CONSUMPTION, "pm_factor", None, (0, 3 / 3.6e9), "The same for particles", AUTO)
