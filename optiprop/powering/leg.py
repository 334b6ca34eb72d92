"""What one leg takes in time, fuel and money, and what it transports."""

from optiprop.compiled.stages import stage
from optiprop.physics import passage, prices
from optiprop.powering.kernels.arithmetic import multiply_add
from optiprop.powering.parts import Method, alias, method, over, times


def leg_totals(given: frozenset[str]) -> Method:
    return method(
        stage(multiply_add, "ground_speed", value="current", factor=-1.0, addend="speed"),
        over("share_of_speed_limit", "ground_speed", "speed_limit"),
        stage(passage.leg_time, "sailing_time time"),
        stage(passage.leg_use, "energy fuel"),
        times("co2", "fuel", "co2_factor"),
        stage(prices.time_price, "time_price"),
        stage(prices.with_engines, "whole_time_price")
        if "engine_power" in given
        else alias("whole_time_price", "time_price"),
        stage(passage.cost, "cost", time_price="whole_time_price"),
        stage(passage.transport, "cargo transport"),
    )
