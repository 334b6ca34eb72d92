"""From the shaft to the engine, and what the engines can do at rest and astern."""

import math

from optiprop.compiled.stages import Source, stage
from optiprop.physics import hull_form, machinery, stopping
from optiprop.powering.kernels.arithmetic import multiply_add
from optiprop.powering.methods import Methods
from optiprop.powering.parts import NOTHING, Method, alias, below, constant, method, over, times

# The share of its rating below which an engine counts as poorly used. Ours.
LEAST_USABLE_SHARE = 0.8


_STOPPING = method(
    stage(
        stopping.distance,
        "stopping_distance",
        volume="design_volume",
        draught="design_draught",
        speed=stopping.SPEED,
        current=stopping.CURRENT,
    ),
    stage(
        multiply_add,
        "stopping_with_margin",
        value="stopping_distance",
        factor="stopping_margin",
        addend="stopping_distance",
    ),
    stage(stopping.allowed_distance, "rhine_stopping"),
)


def engines(methods: Methods, given: frozenset[str]) -> Method:
    geared: dict[str, Source] = (
        {} if "rated_revolutions" in given else {"rated_revolutions": math.inf, "gear_ratio": 1.0}
    )
    return method(
        stage(
            machinery.drive_efficiency,
            "drive_efficiency",
            conversion_efficiency="electric_efficiency" if methods.drive == "electric" else 1.0,
        ),
        over("brake_power", "delivered_power", "drive_efficiency"),
        alias("shared_hotel_load", "hotel_load") if methods.drive == "electric" else constant("shared_hotel_load", 0.0),
        times("installed_power", "engine_power", "count"),
        stage(machinery.full_power, "full_power"),
        stage(machinery.engine_load, "engine_load"),
        times("engine_revolutions", "revolutions", "gear_ratio"),
        stage(machinery.engine_torque, "engine_torque"),
        alias("bollard_kt", "kt0"),
        stage(machinery.bollard_pull, "bollard_pull", kt0="bollard_kt", **geared),
        stage(machinery.usable_share, "usable_share"),
        below(
            "engine_unusable",
            "usable_share",
            LEAST_USABLE_SHARE,
            "gear and pitch leave more than a fifth of the engine's power out of reach",
        ),
        stage(
            stopping.astern_pull,
            "astern_pull",
            usable_share="usable_share" if {"matches_at_full_power", "rated_revolutions"} <= given else 1.0,
        ),
        *(
            ()
            if methods.convoy
            else (stage(stopping.abreast_by_beam, "abreast"), stage(hull_form.design_volume, "design_volume"))
        ),
        _STOPPING,
        alias("max_stopping", "rhine_stopping") if "stops_by_rhine_rule" in given else NOTHING,
    )
