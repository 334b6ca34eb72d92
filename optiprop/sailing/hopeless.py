"""Tells cheaply which infeasible designs no other plant would mend, since searching for one is dear."""

from collections.abc import Iterator, Mapping
from functools import reduce
from typing import Any

import numpy as np

from optiprop.compiled.engine import Array
from optiprop.compiled.stages import reached_from
from optiprop.powering.configuration import Drive
from optiprop.powering.fields import SOLVED
from optiprop.powering.kernels.margins import TOLERANCE
from optiprop.powering.limits import COMPUTABLE, LIMITS
from optiprop.sailing.batch import Batch
from optiprop.sailing.case import BUILT
from optiprop.sailing.highest_speed import CAUSES, OF_THE_WATERWAY, highest_speed
from optiprop.sailing.sailed import Sailed
from optiprop.sailing.sizing import left_to_auto

# The most that another pitch can gain in power: on that of least fuel, and on that which suits a given gear.
_GAIN_ON_BEST_PITCH, _GAIN_ON_MATCHED_PITCH = 0.05, 0.35


# What only a solved speed would change.
_OF_THE_ROUTE = ("outbound", "carries_cargo", "days_time", "voyage_time")


def _moved_by(sailed: Sailed, plant: tuple[str, ...]) -> frozenset[str]:
    """The fields that can change with these parts of the plant."""
    known = sailed.batch.known
    is_solved = "speed" in known
    solved = [
        name
        for name in known
        if name.startswith("total:") or (name in SOLVED and (is_solved or name not in _OF_THE_ROUTE))
    ]
    return reached_from(sailed.wiring.chain, (*plant, *solved, *["speed"] * is_solved))


def _moved_by_mending(batch: Batch, sailed: Sailed) -> frozenset[str]:
    return _moved_by(sailed, BUILT if "pitch_ratio" in left_to_auto(batch) else ("area_ratio", "gear_ratio"))


def margins_at_stake(batch: Batch, sailed: Sailed) -> tuple[str, ...]:
    """Those that another plant can change. On a gauge it can change the days sailed, and so any of them."""
    moved = _moved_by_mending(batch, sailed)
    margins = (limit.margin for limit in sailed.wiring.limits)
    return tuple(name for name in margins if name in moved or batch.case.gauge is not None)


def _is_short_of_power(batch: Batch, sailed: Sailed, margins: Mapping[str, Array]) -> Any:
    """Whether rated power falls short even through the best of gears."""
    free = left_to_auto(batch)
    gain = (
        0.005
        if "pitch_ratio" not in free
        else _GAIN_ON_BEST_PITCH
        if "gear_ratio" not in batch.known
        else _GAIN_ON_MATCHED_PITCH
    )
    gain += 0.02 * ("area_ratio" in free and batch.case.config.series == "B")
    is_short: Any = np.False_
    if "speed" not in sailed.batch.known:
        for limit in (limit for limit in sailed.wiring.limits if limit.name == "engine_power" and limit in LIMITS):
            is_short = margins[limit.margin] < -gain
    late = sailed.wiring.margins("arrival_time")
    if late and "engine_power" in batch.known and (is_late := margins[late[0]] < -TOLERANCE).any():
        stronger = sailed.batch.without("gear_ratio", "speed").with_(
            engine_power=(1 + gain) * batch.known["engine_power"]
        )
        time = stronger.sum_of_legs(stronger.get("time", speed=highest_speed(stronger, tuple(CAUSES))))
        least = stronger.greatest(time) if "on_time_every_day" in batch.known else time[0, 0]
        is_short = is_late & ~(least <= batch.known["arrival_time"])
    return is_short


def _margins_past_mending(batch: Batch, sailed: Sailed) -> Iterator[str]:
    """Those that stay broken with any other plant."""
    moved = _moved_by_mending(batch, sailed)
    moved_without_area = _moved_by(sailed, ("pitch_ratio", "gear_ratio"))
    for limit in sailed.wiring.limits:
        if (
            limit.margin not in moved
            # A solved speed yields to the waterway, and breaks its limits only where any speed would.
            or (limit.name in OF_THE_WATERWAY and limit in LIMITS)
            # A gear that strands the engine would spare a battery, and is no cure.
            or (batch.case.config.drive is Drive.BATTERY and limit.name.startswith(("battery", "payload")))
            # A matched gear uses the engine best.
            or (limit.name == "stopping" and "gear_ratio" not in batch.known)
            # The area is as large as it may be, and pitch has been tried for the design point.
            or limit.field == "match_area_ratio"
            or (limit.name == "cavitation" and limit.field not in moved_without_area)
        ):
            yield limit.margin


def may_be_mended(batch: Batch, sailed: Sailed) -> Any:
    """`sailed` is the batch with its preferred plants."""
    past_mending = tuple(_margins_past_mending(batch, sailed))
    # A point needs no other margin in memory. On a voyage the excess is summed from the worst of each.
    needed = (*past_mending, *sailed.wiring.margins("engine_power", "arrival_time"))
    fields = ("excess", *needed) if batch.case.is_point else sailed.margin_fields()
    sailed.points(("delivered_power", *fields, *COMPUTABLE.outputs))
    if not (is_open := sailed.excess() > 0).any():
        return is_open
    margins = sailed.margins(needed if batch.case.is_point else None)
    kept = [~np.isnan(margins[COMPUTABLE.outputs[0]]), *(margins[name] >= -TOLERANCE for name in past_mending)]
    is_open = reduce(np.logical_and, sorted([is_open, *kept], key=np.size))
    return is_open & ~_is_short_of_power(batch, sailed, margins) if is_open.any() else is_open
