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
        return join(
            times("co2e", "energy", "grid_co2e"), times("energy_cost", "energy", "electricity_price")
        ), "electricity_price"
    borrowed = (
        "this fuel is assumed to cost as much per MJ as the fuel whose price is given; "
        "give it its own `costs.fuel_price`"
    )
    return join(
        times("co2e_factor", "well_to_wake", "heating_value"),
        times("co2e", "fuel", "co2e_factor"),
        times("price_of_energy", "fuel_price", "price_factor"),
        stage(multiply_add, "price_of_fuel", value="co2_factor", factor="carbon_price", addend="price_of_energy"),
        times("energy_cost", "fuel", "price_of_energy"),
        above("fuel_price_assumed", "price_is_borrowed", 0.0, borrowed),
    ), "price_of_fuel"


def _charges(config: Configuration, given: frozenset[str]) -> Submodel:
    """What the engines and the battery cost a year."""
    engines = "installed_power" if "engine_power" in given else 0.0
    generators = "installed_generators" if config.drive is Drive.GENERATOR_SETS else 0.0
    has_battery = config.drive is Drive.BATTERY
    battery = join(
        times("battery_investment", "battery_capacity", "battery_price"),
        stage(prices.annuity, "battery_rate", years="battery_life")
        if "battery_life" in given
        else join(alias("battery_rate", "capital_rate"), stage(prices.years_to_repay, "battery_life")),
        times("battery_charge", "battery_investment", "battery_rate"),
    )
    return join(
        stage(multiply_add, "priced_power", value=engines, factor=1.0, addend=generators),
        times("engine_investment", "priced_power", "engine_price"),
        times("engine_charge", "engine_investment", "capital_rate"),
        battery if has_battery else NOTHING,
        stage(
            multiply_add,
            "yearly_charge",
            value="engine_charge",
            factor=1.0,
            addend="battery_charge" if has_battery else 0.0,
        ),
    )


def _time_price(config: Configuration, given: frozenset[str]) -> Submodel:
    lead = {name: f"lead:{name}" for name in ("length", "beam", "design_draught")}
    return join(
        stage(prices.convoy_time_price, "time_price", **lead)
        if config.convoy
        else stage(prices.time_price, "time_price"),
        _charges(config, given),
        stage(prices.with_charge, "whole_time_price"),
        times("time_cost", "time", "time_price"),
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
        times("carbon_cost", "co2", "carbon_price"),
        _time_price(config, given),
        stage(passage.cost, "cost", fuel=config.energy_carrier, fuel_price=price, time_price="whole_time_price"),
        stage(passage.transport, "cargo transport"),
    )
