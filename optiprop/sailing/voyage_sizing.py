"""The rule `engine.match: voyage`: pitch, area and gear that suit the speeds sailed, whatever the engine could give."""

from typing import Any

import numpy as np

from optiprop.compiled.engine import Array
from optiprop.powering.results import RESULTS
from optiprop.sailing.batch import Batch
from optiprop.sailing.case import BUILT
from optiprop.sailing.least_cost import least_cost, with_penalties
from optiprop.sailing.speed_rule import gear_for_speeds_sailed, sail, speed_is_free, speed_is_solved, with_speeds

_AREA_SPARE = 1e-7
_FREE_STEPS, _MOST_STEPS = 8, 16
_LIMITS_ON_PITCH = (
    "cavitation",
    "tip_speed",
    "engine_power",
    "generator_power",
    "engine_torque",
    "engine_rpm",
    "trial_speed",
    "arrival_time",
)
# Where the speed is free, time counts for so much more than fuel that the fastest pitch wins.
_WEIGHT_OF_TIME = 30.0


def _geared(batch: Batch) -> Batch:
    """Sail, with the gear that lets the engine just reach its rated speed if none is given."""
    if "rated_revolutions" not in batch.known or "gear_ratio" in batch.known:
        return sail(batch)
    # Until there is a gear, fuel is taken at rated speed.
    sailed = with_speeds(batch.with_(speed_share=1.0))
    # Speeds that were solved for may now have to yield to the engine's torque.
    return sail(batch.with_(gear_ratio=gear_for_speeds_sailed(sailed)))


def _with_area(batch: Batch) -> Batch:
    """Sail with the least area of the series that the cavitation criterion allows on every leg."""
    if "area_ratio" in batch.known:
        return _geared(batch)
    low, high = batch.known["series_min_area"], batch.known["series_max_area"]
    area: Any = (low + high) / 2
    settled: Any = False
    for step in range(_MOST_STEPS):
        sailed = _geared(batch.with_(area_ratio=area))
        needed = np.clip(np.nan_to_num(sailed.greatest(sailed.get("required_area_ratio")), nan=high), low, high)
        # The area moves the revolutions, and so the need. Should that cycle, any area that is enough will do.
        settled = settled | (needed <= area) & ((area <= needed * (1 + 2 * _AREA_SPARE)) | (step >= _FREE_STEPS))
        if np.all(settled):
            break
        spare = _AREA_SPARE * 10.0 ** max(0, step + 1 - _FREE_STEPS)
        area = np.where(settled, area, np.where(needed > low, np.minimum(needed * (1 + spare), high), low))
    return sailed


def _merit(batch: Batch) -> Array:
    """Less is better: the logarithm of the fuel, and much more for each broken limit that pitch can mend."""
    on_every_leg = (bound.result for bound in batch.case.bounds if not RESULTS[bound.result].of_whole_voyage)
    margins = batch.wiring.margins(*_LIMITS_ON_PITCH, *on_every_leg)
    rate, total = batch.case.config.minimised_rate, batch.case.config.minimised_total
    use, duration = (rate, "speed") if batch.case.route is None else (total, "time")
    found = batch.get_all((*margins, use, duration))
    merit = np.log(batch.sum_of_legs(found[use])[0, 0])
    if speed_is_free(batch):
        merit = (
            merit
            + np.log(batch.sum_of_legs(found[duration])[0, 0]) * (-1 if duration == "speed" else 1) * _WEIGHT_OF_TIME
        )
    return with_penalties(merit, (batch.least(found[name]) for name in margins))


def size_on_voyage(batch: Batch) -> Batch:
    """The batch with its propeller complete and its speeds solved."""
    if "pitch_ratio" not in batch.known:
        varying = (*BUILT, "speed") if speed_is_solved(batch) else BUILT
        trying = batch.ready_to_vary(varying, ("fuel_rate", "required_area_ratio"))
        low, high = batch.known["series_min_pitch"], batch.known["series_max_pitch"]
        batch = batch.with_(
            pitch_ratio=least_cost(lambda pitch: _merit(_with_area(trying.with_(pitch_ratio=pitch))), low, high)
        )
    return _with_area(batch)
