"""Sets a controllable pitch on each leg and day."""

from collections.abc import Callable
from functools import reduce
from typing import Any

import numpy as np

from optiprop.compiled.engine import Array
from optiprop.sailing.batch import Batch
from optiprop.sailing.highest_speed import OF_THE_BLADES
from optiprop.sailing.least_cost import least_cost, with_penalties

_OF_THE_GEAR = ("engine_torque", "engine_rpm")
_OF_THE_POWER = ("engine_power", "generator_power")
# Where no pitch keeps every limit, the one is taken that costs least speed. These turn margins into shares of power.
_AS_POWER = {"engine_torque": 1.5, "engine_rpm": 3.0, "tip_speed": 3.0, "cavitation": 1.5}
_ROUNDS, _AT_A_LIMIT = 2, 1e-4


def _is_geared(batch: Batch) -> bool:
    return "gear_ratio" in batch.known or "rated_revolutions" not in batch.known


def is_pitch_at_a_limit(batch: Batch) -> Any:
    """For each day and design, whether the engine or the blades keep a leg from its thriftiest pitch."""
    margins = batch.get_all(batch.wiring.margins(*_OF_THE_GEAR * _is_geared(batch), *OF_THE_BLADES))
    nearest = reduce(np.fmin, map(np.abs, margins.values()), np.ones(()))
    return batch.padded(nearest < _AT_A_LIMIT).any(axis=1, keepdims=True)


def with_pitch_set(batch: Batch) -> Batch:
    """At the speeds known, the pitch of least fuel that keeps the limits of the engine and the blades."""
    is_geared = _is_geared(batch)
    rate = batch.case.config.minimised_rate if is_geared else "delivered_power"
    names = (*_OF_THE_GEAR * is_geared, *OF_THE_BLADES, *_OF_THE_POWER)
    margins = {margin: _AS_POWER.get(name, 1.0) for name in names for margin in batch.wiring.margins(name)}
    trying = batch
    if not batch.case.states("area_ratio") and batch.case.config.limits_cavitation:
        trying = batch.with_(available_area_ratio=batch.known["series_max_area"])  # the area will follow the pitch
    trying = trying.ready_to_vary(("set_pitch",), (rate, *margins))

    def cost(pitch: Any) -> Array:
        found = trying.get_all((rate, *margins), set_pitch=pitch)
        worst = reduce(np.minimum, (weight * found[name] for name, weight in margins.items()), np.ones(()))
        return with_penalties(np.log(found[rate]), (worst,))

    return batch.with_(set_pitch=least_cost(cost, batch.known["series_min_pitch"], batch.known["series_max_pitch"]))


def with_pitch_and_speed(batch: Batch, at_speeds: Callable[[Batch, tuple[str, ...]], Batch]) -> Batch:
    """`at_speeds` solves the speeds, ignoring the limits named: at first those that another pitch can keep."""
    for _ in range(_ROUNDS):
        batch = with_pitch_set(at_speeds(batch, (*_OF_THE_GEAR, *OF_THE_BLADES)))
    return at_speeds(batch, ())
