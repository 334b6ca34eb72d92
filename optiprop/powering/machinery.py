"""From the shaft to the engine and its fuel."""

import math

from optiprop.compiled.stages import Source, stage
from optiprop.physics import machinery
from optiprop.powering.methods import Methods
from optiprop.powering.parts import Method, alias, constant, method, over, times


def engine_and_fuel(methods: Methods, given: frozenset[str]) -> Method:
    part_load = constant("part_load_factor", 1.0)
    if methods.part_load and "engine_power" in given:
        part_load = stage(machinery.part_load_factor, "part_load_factor", load="engine_load")
    geared: dict[str, Source] = (
        {} if "rated_revolutions" in given else {"rated_revolutions": math.inf, "gear_ratio": 1.0}
    )
    return method(
        stage(
            machinery.drive_efficiency,
            "drive_efficiency",
            conversion_efficiency="electric_efficiency" if methods.electric else 1.0,
        ),
        over("brake_power", "delivered_power", "drive_efficiency"),
        alias("shared_hotel_load", "hotel_load") if methods.electric else constant("shared_hotel_load", 0.0),
        stage(machinery.engine_load, "engine_load"),
        times("engine_revolutions", "revolutions", "gear_ratio"),
        stage(machinery.engine_torque, "engine_torque"),
        part_load,
        stage(machinery.fuel_rate, "fuel_rate"),
        alias("bollard_kt", "kt0"),
        stage(machinery.bollard_pull, "bollard_pull", kt0="bollard_kt", **geared),
    )
