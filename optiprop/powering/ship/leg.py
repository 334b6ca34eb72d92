"""What one leg takes in time, fuel and money, and what it transports."""

from optiprop.compiled.stages import stage
from optiprop.physics import passage, prices
from optiprop.powering.configuration import Configuration, Drive
from optiprop.powering.kernels.arithmetic import multiply_add
from optiprop.powering.ship.consumption import FLOWS
from optiprop.powering.submodel import NOTHING, Submodel, above, alias, join, over, times

_CHARGING = join(stage(passage.charging, "charging_time time"), stage(passage.progress_speed, "progress_speed"))


def _bought(config: Configuration) -> tuple[Submodel, str]:
    """The CO2e of what the ship runs on, and the field of its price."""
    if config.drive is Drive.BATTERY:
        return join(times("co2e", "energy", "grid_co2e")), "electricity_price"
    borrowed = "this fuel costs as much per MJ as the one that is priced; give its own `costs.fuel_price`"
    return join(
        times("co2e_factor", "well_to_wake", "heating_value"),
        times("co2e", "fuel", "co2e_factor"),
        times("price_of_fuel", "fuel_price", "price_factor"),
        above("fuel_price_assumed", "price_is_borrowed", 0.0, borrowed),
    ), "price_of_fuel"


def _time_price(config: Configuration, given: frozenset[str]) -> Submodel:
    """With the yearly cost of each part of the plant, by its size and its price."""
    parts = [("installed_power", "engine_price")] if "engine_power" in given else []
    if config.drive is Drive.GENERATOR_SETS:
        parts.append(("installed_generators", "engine_price"))
    if config.drive is Drive.BATTERY:
        parts.append(("battery_capacity", "battery_price"))
    sums = ["time_price", *(f"with:{size}" for size, _ in parts)]
    lead = {name: f"lead:{name}" for name in ("length", "beam", "design_draught")}
    return join(
        stage(prices.convoy_time_price, "time_price", **lead)
        if config.convoy
        else stage(prices.time_price, "time_price"),
        *(
            stage(prices.with_plant, sums[k + 1], time_price=sums[k], size=size, price=price)
            for k, (size, price) in enumerate(parts)
        ),
        alias("whole_time_price", sums[-1]),
    )


def leg_totals(config: Configuration, given: frozenset[str]) -> Submodel:
    (bought, price), charges = _bought(config), "charging_power" in given
    return join(
        stage(multiply_add, "ground_speed", value="current", factor=-1.0, addend="speed"),
        over("share_of_speed_limit", "ground_speed", "speed_limit"),
        stage(passage.leg_time, "sailing_time sailing_and_waiting" if charges else "sailing_time time"),
        stage(passage.leg_use, "energy", rate="supplied_power", idle_rate="hotel_load"),
        _CHARGING if charges else NOTHING,
        *(stage(passage.leg_use, name, rate=f"{name}_rate", idle_rate=f"idle:{name}_rate") for name in FLOWS),
        over("fuel_volume", "fuel", "fuel_density"),
        times("co2", "fuel", "co2_factor"),
        bought,
        _time_price(config, given),
        stage(passage.cost, "cost", fuel=config.energy_carrier, fuel_price=price, time_price="whole_time_price"),
        stage(passage.transport, "cargo transport"),
    )
