"""Chooses the pitch, blade area and gear that a study leaves to `auto`, once for each design.

With a rated power they are settled at the design point, and the voyage is sailed afterwards.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from optiprop.compiled.engine import Array, run
from optiprop.compiled.stages import stage
from optiprop.powering.configuration import Matching
from optiprop.sailing.batch import Batch
from optiprop.sailing.case import BUILT
from optiprop.sailing.design_point import at_design_point, at_full_power
from optiprop.sailing.highest_speed import CAUSES, highest_speed
from optiprop.sailing.kernels import blade_area
from optiprop.sailing.least_cost import Costs, least_near, least_smooth_cost
from optiprop.sailing.roots import largest_allowed
from optiprop.sailing.speed_rule import gear_for_speeds_sailed, sail, speed_is_free, speed_is_solved, with_speeds

_AREA_SPARE, _AREA_BEYOND_SERIES = 1e-7, 1.25
_AREA_STEPS = (
    stage(blade_area.area_wanted, "wanted", low="series_min_area", high="series_max_area"),
    stage(blade_area.enough_area, "enough", low="series_min_area", high="series_max_area"),
    stage(blade_area.next_area, "next:area next:settled"),
)
_FREE_STEPS, _MOST_STEPS = 6, 14
# Revolutions at one power go roughly with this power of the pitch. Secants then correct it.
_PITCH_EXPONENT, _PITCH_STEPS = -0.8, 5
_AT_FULL_POWER = {"match_revolutions": "revolutions", "match_area_ratio": "required_area_ratio"}
# Roughly how many times the chain is run to choose each.
COST_OF_PITCH, COST_OF_AREA = 12, 2


def left_to_auto(batch: Batch) -> tuple[str, ...]:
    geared = "rated_revolutions" in batch.known
    return tuple(name for name in BUILT if name not in batch.known and (geared or name != "gear_ratio"))


def pitch_spares_fuel(batch: Batch) -> bool:
    """Whether the pitch is that of least fuel for a stated speed or time, so that plants compare by their fuel."""
    suits_gear = "gear_ratio" in batch.known and batch.case.config.matching is Matching.FULL_POWER
    is_given = "pitch_ratio" in batch.known or batch.case.config.controllable_pitch
    return not (is_given or suits_gear or speed_is_free(batch))


def _least_area(batch: Batch, need: Any, other_need: Any = np.nan, spare_area: Any = 0.0) -> Array:
    needs = {"need": need, "other_need": other_need, "spare_area": spare_area}
    return run(_AREA_STEPS, batch.known | needs, ("wanted",))["wanted"]


def _enough_area(batch: Batch, need: Any, spare_area: Any) -> Array:
    """A hair more than the least, so that rounding cannot break the limit."""
    needs = {"need": need, "other_need": np.nan, "spare_area": spare_area, "spare": _AREA_SPARE}
    return run(_AREA_STEPS, batch.known | needs, ("enough",))["enough"]


def _need_follows_area(batch: Batch) -> bool:
    """Whether the area that cavitation asks for changes with the area that the blades have."""
    is_solved = speed_is_solved(batch) or batch.case.config.controllable_pitch
    return is_solved or batch.depends_on("required_area_ratio", "area_ratio")


def _matched_gear(batch: Batch, match_revolutions: Any) -> Any:
    return batch.known["rated_revolutions"] * (1 - batch.known["rpm_margin"]) / match_revolutions


def _settle_area(batch: Batch, start: Any, spare_area: Any, attempt: Callable[[Any], tuple[Batch, Any]]) -> Batch:
    """What `attempt` makes of the least area that covers the need which it finds, and the need at full power."""
    area, settled = start, np.zeros(())
    for step in range(_MOST_STEPS):
        tried, need = attempt(area)
        state = {
            "area": area,
            "settled": settled,
            "need": need,
            "other_need": tried.known.get("match_area_ratio", np.nan),
            "spare_area": spare_area,
            # The area moves the revolutions, and so the need. Should that cycle, any area that is enough will do.
            "any_will_do": float(step >= _FREE_STEPS),
            "spare": blade_area.WINDOW / 2 * 3.0 ** max(0, step + 1 - _FREE_STEPS) if step else _AREA_SPARE,
        }
        area, settled = run(_AREA_STEPS, batch.known | state, ("next:area", "next:settled")).values()
        if settled.all():
            break
    return tried


def with_match(batch: Batch) -> Batch:
    """The batch, whose propeller is complete, with what that does at full power."""
    if batch.case.config.matching is not Matching.FULL_POWER:
        return batch
    found = at_full_power(at_design_point(batch)).get_all(tuple(_AT_FULL_POWER.values()))
    return batch.with_(**{name: found[field] for name, field in _AT_FULL_POWER.items()})


def _with_gear(batch: Batch, factor: Any) -> Batch:
    """The batch sailed, with `factor` times the gear that its rule gives."""
    if "gear_ratio" not in left_to_auto(batch):
        return sail(batch)
    if batch.case.config.matching is Matching.FULL_POWER:
        return sail(batch.with_(gear_ratio=factor * _matched_gear(batch, batch.known["match_revolutions"])))
    sailed = with_speeds(batch)
    return sailed.with_(gear_ratio=factor * gear_for_speeds_sailed(sailed))


def fit_and_sail(batch: Batch, gear_factor: Any = 1.0, spare_area: Any = 0.0) -> Batch:
    """A batch with its pitch, sailed with the area and the gear that follow from that.

    The arguments depart from the rules: a factor on the gear, and a share of the area that the series has to spare.
    """
    if "area_ratio" in batch.known:
        return _with_gear(with_match(batch), gear_factor)

    is_matched = batch.case.config.matching is Matching.FULL_POWER
    if not (is_matched or _need_follows_area(batch)):
        need = batch.greatest(batch.get("required_area_ratio"))
        return _with_gear(batch.with_(area_ratio=_enough_area(batch, need, spare_area)), gear_factor)

    def at_design(area: Any) -> tuple[Batch, Any]:
        matched = with_match(batch.with_(area_ratio=area))
        return matched, matched.known.get("match_area_ratio", 0.0)

    least = _least_area(batch, 0.0, spare_area=spare_area)
    first = _settle_area(batch, least, spare_area, at_design) if is_matched else batch.with_(area_ratio=least)

    def on_voyage(area: Any) -> tuple[Batch, Any]:
        matched = first if area is first.known["area_ratio"] else at_design(area)[0]
        sailed = _with_gear(matched, gear_factor)
        return sailed, sailed.greatest(sailed.get("required_area_ratio"))

    return _settle_area(batch, first.known["area_ratio"], spare_area, on_voyage)


def _first_guess(batch: Batch) -> Batch:
    middle = {
        f"{name}_ratio": (batch.known[f"series_min_{name}"] + batch.known[f"series_max_{name}"]) / 2
        for name in ("pitch", "area")
    }
    return batch.with_(**{name: value for name, value in middle.items() if name not in batch.known})


def _pitch_for_gear(batch: Batch) -> Array:
    """The pitch that absorbs rated power at the design point through the given gear, within the series."""
    known, guess = batch.known, _first_guess(batch)
    pitch, exponent, before = guess.known["pitch_ratio"], _PITCH_EXPONENT, None
    for _ in range(_PITCH_STEPS):
        matched = with_match(guess.with_(pitch_ratio=pitch)).known
        error = np.log(known["gear_ratio"] / _matched_gear(batch, matched["match_revolutions"]))
        if before is not None:
            exponent = np.clip(
                np.nan_to_num((error - before[1]) / np.log(pitch / before[0]), nan=_PITCH_EXPONENT), -1.3, -0.4
            )
        before = pitch, error
        pitch = np.clip(
            pitch * np.exp(-np.nan_to_num(error) / exponent), known["series_min_pitch"], known["series_max_pitch"]
        )
        if "area_ratio" not in known:
            guess = guess.with_(area_ratio=_least_area(batch, matched["match_area_ratio"]))
    return np.asarray(pitch)


def _rough_speeds(guess: Batch) -> Array:
    """Speeds near those to be sailed. The best pitch follows the load K_T/J^2, which hardly changes with them."""
    known, highest = guess.known, highest_speed(guess.without("gear_ratio"), tuple(CAUSES))
    if "arrival_time" in known:
        distance = guess.sum_of_legs(known["leg_length"])
        over_ground = distance / np.maximum(known["arrival_time"] - guess.sum_of_legs(known["wait"]), 1.0)
        steady = np.maximum(
            over_ground + 0.5 * np.maximum(known["current"], 0.0),
            np.maximum(1.3 * known["current"], known["min_speed"]),
        )
        return np.asarray(np.minimum(steady, highest))
    return highest


def _fuel_by_pitch(batch: Batch) -> tuple[Costs, Costs, int]:
    """Fuel on the day reported by pitch: roughly, exactly, and the rounds that a search of the latter needs.

    The loads are held, so that no trial pitch needs a speed solved. The trials lie along the axis of the days.
    """
    # Without a rating, fuel rises in step with the power, which takes less to compute.
    spared = batch.case.config.minimised_rate if "engine_power" in batch.known else "delivered_power"
    guess, wanted = _first_guess(batch), (spared, "required_area_ratio")
    day = guess.day_reported()
    if speed_is_solved(day):
        day = day.ready_to_vary((*BUILT, "speed"), wanted)  # the hull serves the search and the trials
        day = day.with_(speed=_rough_speeds(day))
    hours = np.nan_to_num(day.get("sailing_time"), nan=1.0) if batch.case.route else None
    day = day.ready_to_vary(BUILT, wanted)
    full = None
    if batch.case.config.matching is Matching.FULL_POWER:
        full = at_full_power(at_design_point(guess)).ready_to_vary(BUILT, (*_AT_FULL_POWER.values(), "full_power"))

    # Held at the series' end, the area would make cavitating pitches look thrifty, and hide the best of the others.
    reach = _AREA_BEYOND_SERIES if batch.case.config.limits_cavitation else 1.0
    wider = batch.with_(series_max_area=reach * batch.known["series_max_area"])

    def area_for(offer: Batch, **plant: Any) -> Array:
        need = day.padded(day.get("required_area_ratio", **plant))
        need = np.fmax.reduce(need, axis=1, keepdims=True) if need.shape[1] > 1 else need
        return _least_area(offer, need, np.nan if full is None else full.get("required_area_ratio", **plant))

    def fuel(pitches: Array, area: Any = guess.known["area_ratio"], rounds_of_area: int = 0) -> Array:
        plant = {
            "pitch_ratio": pitches.reshape(-1, *(1,) * (batch.axes + 2 - pitches.ndim), *pitches.shape[1:]),
            "area_ratio": area,
        }
        for _ in range(rounds_of_area):
            plant["area_ratio"] = area_for(wider, **plant)
        if full is not None and "rated_revolutions" in batch.known:
            revolutions, needs, has = full.get_all(("revolutions", "delivered_power", "full_power"), **plant).values()
            plant["gear_ratio"] = _matched_gear(batch, revolutions * np.cbrt(has / needs))
        rate = day.get(spared, **plant)
        return day.sum_of_legs(rate if hours is None else hours * rate)[:, 0]

    if "area_ratio" in batch.known or not day.depends_on(spared, "area_ratio"):
        return fuel, fuel, 1
    if day.depends_on("required_area_ratio", "pitch_ratio"):
        return fuel, partial(fuel, rounds_of_area=1 if batch.case.config.cavitation == "keller" else 3), 2
    return fuel, partial(fuel, area=area_for(batch)), 1


def _pitch_of_least_fuel(batch: Batch, shape: tuple[int, ...]) -> Array:
    rough, exact, rounds = _fuel_by_pitch(batch)
    low, high = batch.known["series_min_pitch"], batch.known["series_max_pitch"]
    pitch, is_unsure = least_smooth_cost(rough, exact, low, high, rounds)
    if not is_unsure.any():
        return pitch
    some, places, taken = batch.where(is_unsure, shape)
    surer = np.broadcast_to(pitch, shape).flatten()
    surer[places] = least_near(_fuel_by_pitch(some)[1], taken(pitch), low, high)[0][:, 0]
    return surer.reshape(shape)


def _clear_of_cavitation(batch: Batch, pitch: Array, shape: tuple[int, ...]) -> Array:
    """The best pitch at which the widest blades on offer pass the criterion at full power, where there is one."""
    widest = batch.with_(area_ratio=batch.known.get("area_ratio", batch.known["series_max_area"]))

    def spare(of: Batch, pitch: Any) -> Any:
        return (
            1
            - blade_area.WINDOW / 4
            - with_match(of.with_(pitch_ratio=pitch)).known["match_area_ratio"] / of.known["area_ratio"]
        )

    if not (is_short := spare(widest, pitch) < 0).any():
        return pitch
    some, places, taken = widest.where(is_short, shape)
    # The thrust at one power is greatest near the best pitch, so it is least at an end of the series.
    ends = np.array([batch.known["series_min_pitch"], batch.known["series_max_pitch"]])
    at_ends, start = np.broadcast_to(spare(some, ends), (len(places), 2)), taken(pitch)
    if not len(rows := np.flatnonzero((at_ends > 0).any(axis=1))):
        return pitch
    some, start = some.designs((rows, 0 * rows)), start[rows]
    share = largest_allowed(lambda share: spare(some, ends + share * (start - ends)), 0.0, 1.0)
    edges = ends + np.nan_to_num(share) * (start - ends)
    # A stated gear wants its own pitch. Otherwise the far side of the gap may burn less than the near one.
    loss = np.abs(edges - start) if "gear_ratio" in batch.known else _fuel_by_pitch(some)[1](edges[None])[0]
    side = np.where(at_ends[rows] > 0, np.nan_to_num(loss, nan=1e300), np.inf).argmin(axis=1)
    moved = np.broadcast_to(pitch, shape).flatten()
    moved[places[rows]] = edges[np.arange(len(rows)), side]
    return moved.reshape(shape)


def preferred_pitch(batch: Batch, shape: tuple[int, ...]) -> Any:
    """`shape` is that of the designs."""
    if "pitch_ratio" in batch.known:
        return batch.known["pitch_ratio"]
    if batch.case.config.matching is not Matching.FULL_POWER:
        return _pitch_of_least_fuel(batch, shape)
    pitch = _pitch_for_gear(batch) if "gear_ratio" in batch.known else _pitch_of_least_fuel(batch, shape)
    return _clear_of_cavitation(batch, pitch, shape) if batch.case.config.limits_cavitation else pitch
