"""What one leg takes in time, fuel and money, and what it transports."""

from optiprop.compiled.stages import stage
from optiprop.physics import passage
from optiprop.powering.kernels.arithmetic import multiply_add
from optiprop.powering.parts import method, over, times

LEG = method(
    stage(multiply_add, "ground_speed", value="current", factor=-1.0, addend="speed"),
    over("share_of_speed_limit", "ground_speed", "speed_limit"),
    stage(passage.leg_time, "sailing_time time"),
    stage(passage.leg_use, "energy fuel"),
    times("co2", "fuel", "co2_factor"),
    stage(passage.cost, "cost"),
    stage(passage.transport, "cargo transport"),
)
