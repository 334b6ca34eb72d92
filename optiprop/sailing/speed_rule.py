"""Sails a ship whose propeller is chosen, by its study's rule: as stated, as fast as it may, or to a timetable."""

import numpy as np

from optiprop.compiled.engine import Array
from optiprop.powering.configuration import Drive
from optiprop.sailing.batch import Batch
from optiprop.sailing.charging import with_longest_stretch
from optiprop.sailing.highest_speed import CAUSES, at_highest_speed, on_trial
from optiprop.sailing.pitch_control import is_pitch_at_a_limit, with_pitch_and_speed, with_pitch_set
from optiprop.sailing.timetable import planned_speed, speed_range

# What takes the whole chain to compute, and the limits and the fuel follow from.
_AT_WORK = ("delivered_power", "revolutions", "tip_speed", "required_area_ratio", "clearance", "volume")
_ON_TRIAL = ("engine_power", "generator_power", "engine_torque", "engine_rpm", "aground")


def speed_is_free(batch: Batch) -> bool:
    """Whether the ship goes as fast as its power and its limits let it."""
    return "arrival_time" not in batch.known and ("stated_power" in batch.known or batch.case.gauge is not None)


def speed_is_solved(batch: Batch) -> bool:
    return "arrival_time" in batch.known or speed_is_free(batch)


def _with_times(batch: Batch) -> Batch:
    if batch.case.route is None:
        return batch
    time = batch.sum_of_legs(batch.get("time"))
    batch = batch.with_(days_time=time, voyage_time=time[0, 0])
    if batch.case.gauge is None:
        return batch
    # On a day without headway the ship stays in port, but the median day must be sailed.
    headway = np.isfinite(time)
    is_reported = np.arange(len(time)).reshape(-1, *(1,) * (time.ndim - 1)) == 0
    batch = batch.with_(makes_headway=headway, sails=headway | is_reported)
    batch = batch.with_(longest_time=batch.greatest(time))
    return batch.with_(voyage_time=batch.known["longest_time"]) if "on_time_every_day" in batch.known else batch


def _at_speeds(batch: Batch, ignored: tuple[str, ...] = ()) -> Batch:
    if "arrival_time" in batch.known:
        return batch.with_(speed=planned_speed(batch, speed_range(batch, ignored)))
    limits = tuple(name for name in CAUSES if name not in ignored)
    return at_highest_speed(batch, limits, () if batch.case.is_point else _AT_WORK)


def _replanned(plan: Batch) -> Batch:
    """A plan at held pitches misprices a leg whose pitch a limit dictates. There, each trial speed gets its own."""
    if not np.any(is_held := is_pitch_at_a_limit(plan)):
        return plan
    top = with_pitch_and_speed(plan, lambda batch, ignored: batch.with_(speed=speed_range(batch, ignored)[1]))
    speed = planned_speed(plan, speed_range(top), with_pitch_set)
    other = _at_speeds(with_pitch_set(plan.with_(speed=speed)))
    fuel, time = (
        [own.sum_of_legs(own.get(name)) for own in (plan, other)] for name in (plan.case.config.minimised_total, "time")
    )
    is_better = is_held & (fuel[1] < fuel[0]) & (time[1] <= (1 + 1e-10) * plan.known["arrival_time"])
    return plan.with_(**{n: np.where(is_better, other.known[n], plan.known[n]) for n in ("speed", "set_pitch")})


def with_speeds(batch: Batch) -> Batch:
    if batch.case.config.controllable_pitch:
        batch = with_pitch_and_speed(batch, _at_speeds) if speed_is_solved(batch) else with_pitch_set(batch)
        batch = _replanned(batch) if "arrival_time" in batch.known else batch
    elif speed_is_solved(batch):
        batch = _at_speeds(batch)
    if batch.case.is_point:
        return batch
    batch = _with_times(batch.keeping(_AT_WORK))
    return with_longest_stretch(batch) if batch.case.config.drive is Drive.BATTERY else batch


def gear_for_speeds_sailed(batch: Batch) -> np.ndarray:
    """The ratio that lets the engine just reach its rated speed, which asks least torque of it."""
    most = batch.greatest(batch.get("revolutions"))
    if "min_trial_speed" in batch.known:
        most = np.fmax(most, on_trial(batch).get("revolutions", speed=batch.known["min_trial_speed"]))
    ratio: np.ndarray = batch.known["rated_revolutions"] / most
    return ratio


def fastest(ship: Batch, limits: tuple[str, ...]) -> Array:
    """The highest speed within these limits, at the best setting of a controllable pitch."""

    def at_speeds(batch: Batch, ignored: tuple[str, ...]) -> Batch:
        return at_highest_speed(batch, tuple(name for name in limits if name not in ignored))

    solved = with_pitch_and_speed(ship, at_speeds) if ship.case.config.controllable_pitch else at_speeds(ship, ())
    return np.asarray(solved.known["speed"])


def sail(batch: Batch) -> Batch:
    """A batch whose plant is complete, with its speeds and its trial speed."""
    sailed = with_speeds(batch)
    return (
        sailed.with_(trial_speed=fastest(on_trial(sailed), _ON_TRIAL)) if "min_trial_speed" in batch.known else sailed
    )
