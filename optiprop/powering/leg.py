"""What one leg takes in time, fuel and money, and what it transports."""

from optiprop.compiled.stages import stage
from optiprop.physics import passage, prices
from optiprop.powering.consumption import FLOWS
from optiprop.powering.kernels.arithmetic import multiply_add
from optiprop.powering.methods import Methods
from optiprop.powering.parts import Method, above, alias, method, over, times


def leg_totals(methods: Methods, given: frozenset[str]) -> Method:
    return method(
        stage(multiply_add, "ground_speed", value="current", factor=-1.0, addend="speed"),
        over("share_of_speed_limit", "ground_speed", "speed_limit"),
        stage(passage.leg_time, "sailing_time time"),
        stage(passage.leg_use, "energy", rate="supplied_power", idle_rate="hotel_load"),
        *(stage(passage.leg_use, name, rate=f"{name}_rate", idle_rate=f"idle:{name}_rate") for name in FLOWS),
        over("fuel_volume", "fuel", "fuel_density"),
        times("co2e_factor", "well_to_wake", "heating_value"),
        times("co2e", "fuel", "co2e_factor"),
        times("price_of_fuel", "fuel_price", "price_factor"),
        above(
            "fuel_price_assumed",
            "price_is_borrowed",
            0.0,
            "this fuel costs as much per MJ as the one that is priced; give its own `costs.fuel_price`",
        ),
        times("co2", "fuel", "co2_factor"),
        stage(prices.time_price, "time_price"),
        stage(prices.with_engines, "whole_time_price")
        if "engine_power" in given
        else alias("whole_time_price", "time_price"),
        stage(passage.cost, "cost", fuel_price="price_of_fuel", time_price="whole_time_price"),
        stage(passage.transport, "cargo transport"),
    )
