"""The `operation` and `costs` sections."""

import math

from optiprop.physics.machinery.fuels import GAS_OIL
from optiprop.reading import units as u
from optiprop.reading.entries import Section, Switch, entry, quantity
from optiprop.study.schema.engine import FUEL_CHOICE
from optiprop.study.schema.ranges import AUTO, DRAUGHTS, ENGINE_SPEEDS, LONGEST_TIME, POWERS, SPEEDS
from optiprop.study.schema.role import Role

DEFAULT_FUEL_PRICE = "0.80 EUR/l"
_WAYS_TO_SAIL = ("operation.speed", "operation.power", "operation.engine_rpm", "operation.arrival_time")
_ON_THE_WAY_BACK = Role(displaces=("operation.return_speed", "operation.return_power", "operation.return_engine_rpm"))


class Operation(Section):
    """How the ship is sailed. Give one of `speed`, `power`, `engine_rpm` and `arrival_time`."""

    draught: float | None = quantity(
        u.LENGTH,
        "stated_draught",
        None,
        DRAUGHTS,
        "Draught to which the ship is loaded; in a convoy, that of the barges. `auto` is the design draught",
        AUTO,
        role=Role(result="draught_m"),
    )
    speed: float | None = quantity(
        u.SPEED,
        "stated_speed",
        None,
        SPEEDS,
        "Speed of the ship through the water. The power follows from it",
        role=Role(absent=math.inf, result="speed_m_s", displaces=_WAYS_TO_SAIL),
    )
    power: float | None = quantity(
        u.POWER,
        "stated_power",
        None,
        POWERS,
        "Brake power of all engines together. The ship's speed follows from it",
        role=Role(displaces=_WAYS_TO_SAIL),
    )
    engine_rpm: float | None = quantity(
        u.REVOLUTIONS,
        "stated_revolutions",
        None,
        ENGINE_SPEEDS,
        "Speed at which the engines run. The ship's speed follows from it",
        role=Role(displaces=_WAYS_TO_SAIL),
    )
    arrival_time: float | None = quantity(
        u.TIME,
        "arrival_time",
        None,
        (1, LONGEST_TIME),
        "Time allowed for the voyage, including its waits. The speed on each leg is then planned for the least fuel",
        role=Role(displaces=_WAYS_TO_SAIL),
    )
    min_speed: float = quantity(
        u.SPEED,
        "min_speed",
        "1 km/h",
        SPEEDS,
        "Lowest speed through the water that optiprop may choose when it calculates or plans a speed",
    )
    service_margin: float = quantity(
        u.NUMBER,
        "service_margin",
        0,
        (0, 2),
        "Share that is added to the hull's resistance, such as `15 %`. It allows for fouling, steering and any wind "
        "that is not stated",
    )
    tow_force: float = quantity(
        u.FORCE, "tow_force", 0, (0, 1e8), "Pull of a tow. It is added to the resistance on every leg, at any speed"
    )
    round_trip: bool = entry(
        Switch(),
        False,
        "Whether the ship sails the legs out and then back. A `return_draught` implies a round trip",
        role=Role(varies=False),
    )
    return_draught: float | str | None = quantity(
        u.LENGTH,
        "return_draught",
        None,
        DRAUGHTS,
        "Draught on the way back. `least` is the least draught that the propellers need",
        keywords=("least",),
    )
    return_speed: float | None = quantity(
        u.SPEED,
        None,
        None,
        SPEEDS,
        "Speed through the water on the way back. It implies a round trip",
        role=_ON_THE_WAY_BACK,
    )
    return_power: float | None = quantity(
        u.POWER,
        None,
        None,
        POWERS,
        "Brake power of all engines on the way back, in place of `return_speed`",
        role=_ON_THE_WAY_BACK,
    )
    return_engine_rpm: float | None = quantity(
        u.REVOLUTIONS,
        None,
        None,
        ENGINE_SPEEDS,
        "Engine speed on the way back, in place of `return_speed`",
        role=_ON_THE_WAY_BACK,
    )
    return_in_ballast: bool | None = entry(
        Switch(),
        None,
        "Whether the load on the way back is ballast, and so does not count as cargo. `return_draught: least` "
        "implies ballast",
    )
    port_time: float = quantity(
        u.TIME, "port_time", 0, (0, LONGEST_TIME), "Time in port for each voyage. It counts only in the yearly results"
    )
    hours_per_year: float | None = quantity(
        u.HOURS,
        "time_per_year",
        None,
        (3600, LONGEST_TIME),
        "Working hours in a year, including the time in port. `auto` is `working_share` of the whole year if that "
        "share is stated or the study has a gauge. Otherwise `auto` is 4,318 h, Panteia's figure for class M8",
        AUTO,
    )
    working_share: float = quantity(
        u.NUMBER, "working_share", 1.0, (0.01, 1), "Share of each day in which the ship works, for the yearly results"
    )

    @property
    def states_whole_day(self) -> bool:
        """A stated share of 1 fills the year. The default does not, unless there is a gauge."""
        return self.working_share == 1 and "working_share" in self.model_fields_set


class Costs(Section):
    """Prices and the terms of an investment. The defaults are illustrative."""

    fuel_price: float = quantity(
        u.FUEL_PRICE,
        "fuel_price",
        DEFAULT_FUEL_PRICE,
        (0, 100),
        "Price of the fuel, by weight, volume or energy. The default is 0.80 EUR/l, the CCNR's forecast for 2024",
    )
    priced_fuel: str = entry(
        FUEL_CHOICE,
        GAS_OIL,
        "The fuel to which `costs.fuel_price` applies; normally the fuel that is stated together with the price. Any "
        "other fuel costs the same per MJ",
        role=Role(varies=False),
    )
    electricity_price: float = quantity(
        u.ENERGY_PRICE,
        "electricity_price",
        "0.25 EUR/kWh",
        (0, 10 / 3.6e6),
        "Price of electricity, for the energy that leaves the battery. A `fuel_price` per kWh also sets this price",
    )
    battery_price: float = quantity(
        u.ENERGY_PRICE,
        "battery_price",
        "300 EUR/kWh",
        (0, 1e4 / 3.6e6),
        "Price of a battery per kWh of installed capacity. The default is an uncertain figure of US$ 300 for 2024, "
        "at one euro to the dollar",
    )
    time_price: float | None = quantity(
        u.TIME_PRICE,
        "time_price",
        None,
        (0, 100),
        "Hourly cost of ship and crew: all costs except fuel. `auto` follows the ship's size, and is 100.56 EUR/h "
        "for class M8",
        AUTO,
    )
    engine_price: float = quantity(
        u.POWER_PRICE,
        "engine_price",
        0,
        (0, 100),
        "Price of engines, motors and generators per kW, in addition to `costs.time_price`. optiprop has no "
        "published figure for it, so give your own",
    )
    investment: float = quantity(
        u.MONEY,
        None,
        0,
        (-1e10, 1e10),
        "What a variant costs to build, for its payback. It is negative if the variant is cheaper",
    )
    capital_rate: float = quantity(
        u.NUMBER,
        "capital_rate",
        0.1,
        (0, 1),
        "Share of the investment, and of the price of engines and battery, that counts as a cost each year. The "
        "default is illustrative. If you leave it out but state `interest_rate` or `years`, it is the yearly "
        "payment that repays the investment with that interest in that time",
    )
    interest_rate: float = quantity(
        u.NUMBER,
        "interest_rate",
        0.06,
        (0, 0.5),
        "Yearly interest rate for present values. The default is illustrative",
        role=Role(varies=False),
    )
    years: float = quantity(
        u.YEARS,
        None,
        15,
        (1, 100),
        "Period over which the savings count in the net present value. The default is illustrative",
        role=Role(varies=False),
    )
    carbon_price: float = quantity(
        u.CARBON_PRICE, "carbon_price", 0, (0, 10), "Price of each tonne of CO2 at the exhaust"
    )
