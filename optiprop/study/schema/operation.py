"""The `operation` and `costs` sections."""

from optiprop.reading import units as u
from optiprop.reading.entries import Section, Switch, entry, quantity
from optiprop.study.schema.ranges import AUTO, DRAUGHTS, LONGEST_TIME, POWERS, SPEEDS


class Operation(Section):
    """How the ship is sailed. Give one of `speed`, `power` and `arrival_time`."""

    draught: float | None = quantity(u.LENGTH, "stated_draught", None, DRAUGHTS, "`auto` is the design draught", AUTO)
    speed: float | None = quantity(u.SPEED, "stated_speed", None, SPEEDS, "Through the water")
    power: float | None = quantity(
        u.POWER, "stated_power", None, POWERS, "Brake power of the whole ship, from which the speed follows"
    )
    arrival_time: float | None = quantity(
        u.TIME,
        "arrival_time",
        None,
        (1, LONGEST_TIME),
        "Time allowed for the voyage with its waits; each leg's speed is planned for least fuel",
    )
    min_speed: float = quantity(
        u.SPEED, "min_speed", "1 km/h", SPEEDS, "The least speed through the water that a solver may choose"
    )
    service_margin: float = quantity(
        u.NUMBER,
        "service_margin",
        0,
        (0, 2),
        "For fouling, wind and steering: a share of the hull's resistance, such as `15 %`",
    )
    tow_force: float = quantity(
        u.FORCE, "tow_force", 0, (0, 1e8), "Added to the resistance on every leg, whatever the speed"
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
    port_time: float = quantity(u.TIME, "port_time", 0, (0, LONGEST_TIME), "Per voyage; counts only in yearly figures")
    working_share: float = quantity(
        u.NUMBER, "working_share", 1.0, (0.01, 1), "The share of each day that the ship works, for yearly figures"
    )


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
