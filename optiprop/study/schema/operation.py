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
        u.LENGTH, "stated_draught", None, DRAUGHTS, "`auto` is the design draught", AUTO, role=Role(result="draught_m")
    )
    speed: float | None = quantity(
        u.SPEED,
        "stated_speed",
        None,
        SPEEDS,
        "Through the water",
        role=Role(absent=math.inf, result="speed_m_s", displaces=_WAYS_TO_SAIL),
    )
    power: float | None = quantity(
        u.POWER,
        "stated_power",
        None,
        POWERS,
        "Brake power of the whole ship, from which the speed follows",
        role=Role(displaces=_WAYS_TO_SAIL),
    )
    engine_rpm: float | None = quantity(
        u.REVOLUTIONS,
        "stated_revolutions",
        None,
        ENGINE_SPEEDS,
        "Engine speed, from which the ship's speed follows",
        role=Role(displaces=_WAYS_TO_SAIL),
    )
    arrival_time: float | None = quantity(
        u.TIME,
        "arrival_time",
        None,
        (1, LONGEST_TIME),
        "Time allowed for the voyage with its waits; each leg's speed is planned for least fuel",
        role=Role(displaces=_WAYS_TO_SAIL),
    )
    min_speed: float = quantity(
        u.SPEED, "min_speed", "1 km/h", SPEEDS, "The least speed through the water that a solver may choose"
    )
    service_margin: float = quantity(
        u.NUMBER,
        "service_margin",
        0,
        (0, 2),
        "For fouling, steering and any wind that is not stated: a share of the hull's resistance, such as `15 %`",
    )
    tow_force: float = quantity(
        u.FORCE, "tow_force", 0, (0, 1e8), "Added to the resistance on every leg, whatever the speed"
    )
    round_trip: bool = entry(
        Switch(), False, "Sail the legs out and back. `return_draught` implies it", role=Role(varies=False)
    )
    return_draught: float | str | None = quantity(
        u.LENGTH,
        "return_draught",
        None,
        DRAUGHTS,
        "On the way back; `least` is what the propellers need",
        keywords=("least",),
    )
    return_speed: float | None = quantity(
        u.SPEED,
        None,
        None,
        SPEEDS,
        "On the way back, through the water. It implies a round trip",
        role=_ON_THE_WAY_BACK,
    )
    return_power: float | None = quantity(
        u.POWER, None, None, POWERS, "Or the brake power on the way back", role=_ON_THE_WAY_BACK
    )
    return_engine_rpm: float | None = quantity(
        u.REVOLUTIONS, None, None, ENGINE_SPEEDS, "Or the engine speed on the way back", role=_ON_THE_WAY_BACK
    )
    return_in_ballast: bool | None = entry(
        Switch(), None, "What the ship carries on the way back is not cargo. `return_draught: least` implies it"
    )
    port_time: float = quantity(u.TIME, "port_time", 0, (0, LONGEST_TIME), "Per voyage; counts only in yearly figures")
    hours_per_year: float | None = quantity(
        u.HOURS,
        "time_per_year",
        None,
        (3600, LONGEST_TIME),
        "Worked, with time in port. `auto` follows a stated `working_share` or a gauge, "
        "and is otherwise Panteia's 4,318 for an M8",
        AUTO,
    )
    working_share: float = quantity(
        u.NUMBER, "working_share", 1.0, (0.01, 1), "The share of each day that the ship works, for yearly figures"
    )

    @property
    def states_whole_day(self) -> bool:
        """A stated share of 1 fills the year. The default does not, unless there is a gauge."""
        return self.working_share == 1 and "working_share" in self.model_fields_set


class Costs(Section):
    """Prices. The defaults are illustrative."""

    fuel_price: float = quantity(
        u.FUEL_PRICE, "fuel_price", DEFAULT_FUEL_PRICE, (0, 100), "The default is the CCNR's forecast for 2024"
    )
    priced_fuel: str = entry(
        FUEL_CHOICE,
        GAS_OIL,
        "The fuel that this price is for: the one beside which it was stated. Another costs the same per MJ",
        role=Role(varies=False),
    )
    electricity_price: float = quantity(
        u.ENERGY_PRICE,
        "electricity_price",
        "0.25 EUR/kWh",
        (0, 10 / 3.6e6),
        "As it leaves the battery; a `fuel_price` per kWh sets it too",
    )
    battery_price: float = quantity(
        u.ENERGY_PRICE,
        "battery_price",
        "300 EUR/kWh",
        (0, 1e4 / 3.6e6),
        "Of installed capacity; the default is a doubtful US$ 300 for 2024, at par",
    )
    time_price: float | None = quantity(
        u.TIME_PRICE,
        "time_price",
        None,
        (0, 100),
        "All but fuel; `auto` follows the ship's size, and is 100.56 for an M8",
        AUTO,
    )
    engine_price: float = quantity(
        u.POWER_PRICE,
        "engine_price",
        0,
        (0, 100),
        "Of engines, motors and generators, on top of `time_price`. No published figure was found",
    )
    investment: float = quantity(
        u.MONEY,
        None,
        0,
        (-1e10, 1e10),
        "What a variant costs to build, for its payback; negative if it is cheaper",
    )
    capital_rate: float = quantity(
        u.NUMBER,
        "capital_rate",
        0.1,
        (0, 1),
        "The share of these sums that each year costs; the default is illustrative. "
        "If only `interest_rate` or `years` is stated, it is their annuity",
    )
    interest_rate: float = quantity(
        u.NUMBER,
        "interest_rate",
        0.06,
        (0, 0.5),
        "For present values; the default is illustrative",
        role=Role(varies=False),
    )
    years: float = quantity(
        u.YEARS, None, 15, (1, 100), "Over which savings count; the default is illustrative", role=Role(varies=False)
    )
    carbon_price: float = quantity(u.CARBON_PRICE, "carbon_price", 0, (0, 10), "On the CO2 at the exhaust")
