"""Calibrates a study on a log, or on a long list of points, whose speeds are noisy too."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from optiprop.compiled.engine import Array
from optiprop.errors import Code, InputError
from optiprop.evaluation.derived_cases import as_built, at_any_point
from optiprop.evaluation.description import describe
from optiprop.evaluation.steps import evaluate_case
from optiprop.monitoring import Progress
from optiprop.notices import note
from optiprop.powering.configuration import Drive
from optiprop.powering.results import RESULTS
from optiprop.reading.entries import Quantity
from optiprop.study.schema.inputs import DECLARATIONS
from optiprop.study.study import Study
from optiprop.tank.logs.findings import findings
from optiprop.tank.logs.fit import Fit, efforts_of, first_guess, is_to_and_fro
from optiprop.tank.logs.log_file import Log
from optiprop.tank.logs.prediction import RESULT_OF, LoggedShip
from optiprop.tank.logs.reaches import Track
from optiprop.tank.logs.samples import EFFORTS, REVOLUTIONS, Samples, sample
from optiprop.tank.logs.steady import Runs, steady_runs
from optiprop.tank.logs.two_stages import fit_in_two_stages
from optiprop.tank.measurements import MeasuredPoints
from optiprop.voyage.case import Case

KEY_OF_FIELD = {own.field: name for name, own in DECLARATIONS.items() if own.field and "[" not in name}
_POSITION = ("river_km", "latitude", "longitude", "direction")
# An engine's speed is more than this many times that of a propeller that could drive the ship.
_GEARED = 1.7
_FEWEST_RUNS, _OTHER_DRAUGHT, _ONE_WAY, _GREATEST_WAKE = 4, 0.15, 0.9, 0.58


def _measured(samples: Samples, written: Case, log: Log) -> tuple[dict[str, Array], bool]:
    """The quantities that take part, and whether `speed` is over the ground."""
    values, file = samples.values, log.source.file
    speed = next(name for name in ("speed_through_water", "speed_over_ground", "speed") if name in values)
    if speed == "speed":
        advice = log.source.caller.naming("columns", "speed_through_water")
        note(Code.ASSUMED, file, f"its speed is taken as over the ground; if it is through the water, give {advice}")
    kept = {name: own for name, own in values.items() if name in ("depth", "draught", "width", "current", *EFFORTS)}
    if "delivered_power" in kept:
        kept.pop("brake_power", None)
    if speed == "speed_through_water":
        kept.pop("current", None)
    if written.config.drive is Drive.BATTERY and "fuel" in kept:
        raise InputError.at(Code.BAD_TABLE, file, "holds fuel, and a battery ship burns none; give its power")
    if "depth" not in kept:
        if not written.is_point:
            raise InputError.at(
                Code.BAD_TABLE, file, "has no `depth` or `under_keel`, and the study has no single depth"
            )
        kept["depth"] = np.full(len(samples.times), float(written.values["depth"]))
    if rpm := next((name for name in REVOLUTIONS if name in values), None):
        if not written.config.controllable_pitch:
            kept[rpm] = values[rpm]
        elif kept.keys().isdisjoint(EFFORTS):
            raise InputError.at(Code.BAD_TABLE, file, "needs fuel or power, since rpm says little without the pitch")
        else:
            note(Code.SET_ASIDE, file, "rpm is not used, since the setting of the controllable pitch is not known")
    return kept | {"speed": values[speed]}, speed != "speed_through_water" and "current" not in kept


def _with_rpm_placed(runs: Runs, case: Case, written: Case, log: Log) -> tuple[Runs, Case]:
    """Say whose a plain `rpm` is, and start an `auto` gear from the ratio that the runs show."""
    if runs.setting not in REVOLUTIONS:
        return runs, case
    logged, speed = runs.values[runs.setting], np.full(len(runs), np.median(runs.values["speed"]))
    at_propeller = replace(
        runs, values={k: own for k, own in runs.values.items() if k != runs.setting} | {"propeller_rpm": logged}
    )
    ratio = float(
        np.exp(
            np.nanmedian(
                np.log(logged) - LoggedShip(case, ()).logs_at(at_propeller, speed, np.empty(0))["propeller_rpm"]
            )
        )
    )
    name = runs.setting
    if name == "rpm":
        name = (
            "engine_rpm"
            if ratio > (np.sqrt(case.values["gear_ratio"]) if written.states("gear_ratio") else _GEARED)
            else "propeller_rpm"
        )
        note(Code.ASSUMED, log.source.file, f"rpm is taken as the {name.removesuffix('_rpm')}'s, judging by its values")
    gear = 1.0 if name == "propeller_rpm" else written.values.get("gear_ratio", ratio)
    if not 1 / 2.5 < ratio / gear < 2.5:
        cause = f"its {name} is {ratio / gear:.2g} times what this ship needs; check whose rpm it is, the speed's unit"
        raise InputError.at(Code.BAD_TABLE, log.source.file, f"{cause}, the pitch and the gear ratio")
    values = {name if key == runs.setting else key: own for key, own in runs.values.items()}
    return replace(runs, values=values, setting=name), case if name == "propeller_rpm" else case.with_values(
        gear_ratio=gear
    )


def _is_loaded_differently(runs: Runs) -> bool:
    return bool(np.ptp(draughts := runs.values["draught"]) > _OTHER_DRAUGHT * draughts.mean())


def _with_load_for_way(runs: Runs) -> Runs:
    """Many ships sail loaded one way and light the other. That current must not pass for resistance."""
    if not (is_to_and_fro(runs) and _is_loaded_differently(runs)):
        return runs
    direction = np.where(runs.values["draught"] > runs.values["draught"].mean(), 1.0, -1.0)
    return replace(runs, track=replace(runs.track, direction=direction, forwards="loaded"))


def _is_loaded_one_way(runs: Runs) -> bool:
    ways, draughts = runs.track.direction, runs.values["draught"]
    return bool(_is_loaded_differently(runs) and np.ptp(ways) and abs(np.corrcoef(ways, draughts)[0, 1]) > _ONE_WAY)


def _fitted_fields(runs: Runs, written: Case, asked: Sequence[str]) -> tuple[str, ...]:
    """Only those that move one measured quantity against another."""
    has_rpm, has_effort = runs.setting in REVOLUTIONS, [name for name in EFFORTS if name in runs.values]
    unfit = {
        "wake_factor": not has_rpm,
        "torque_factor": not (has_rpm and has_effort),
        # Without the power, only the shape of the consumption's curve could tell this from the torque.
        "fuel_factor": "fuel" not in has_effort or len(has_effort) < 2,
    }
    fields = [name for name in asked if not unfit.get(name)]
    fields += ["light_draught_factor"] * (_is_loaded_differently(runs) and runs.is_dated and "viscous_factor" in asked)
    has_curve = "fuel" in efforts_of(runs) and runs.is_dated and written.states("engine_power")
    fields += ["low_load_factor"] * (has_curve and "fuel_factor" in asked)
    if has_rpm and not written.states("pitch_ratio") and written.config.series != "measured":
        fields.append("pitch_ratio")
    return (*fields, *["gear_ratio"] * (runs.setting == "engine_rpm" and not written.states("gear_ratio")))


def _first_guess(case: Case, runs: Runs, fields: tuple[str, ...], is_over_ground: bool) -> Fit:
    entries = [how for name in fields if isinstance(how := DECLARATIONS[KEY_OF_FIELD[name]].entry, Quantity)]
    bounds = np.array([(max(how.low, 0.02), how.high) for how in entries]).reshape(-1, 2)
    if "pitch_ratio" in fields:
        bounds[fields.index("pitch_ratio")] = case.values["series_min_pitch"], case.values["series_max_pitch"]
    if "wake_factor" in fields:  # beyond the methods' greatest wake, the factor would do nothing
        conditions: dict[str, Any] = {
            "stated_speed": np.median(runs.values["speed"]),
            "depth": runs.values["depth"],
            "stated_draught": runs.values["draught"],
        }
        wakes = evaluate_case(case.with_values(**conditions)).values(("wake_fraction",))["wake_fraction"]
        bounds[fields.index("wake_factor"), 1] = case.values["wake_factor"] * max(
            _GREATEST_WAKE / np.fmax.reduce(wakes, initial=0.1), 1.0
        )
    start = np.clip([float(case.values.get(name, 1.0)) for name in fields], *bounds.T)
    return first_guess(LoggedShip(case, fields), runs, is_over_ground, np.log(start), np.log(bounds.T))


def _through_the_water(fit: Fit, log: Log) -> Fit:
    """Add a logged current in the sense that best explains the speeds. Ours is positive against the ship."""
    runs = fit.runs
    current, direction = runs.values["current"], runs.track.direction
    senses = {
        "positive against the ship": current,
        "positive with the ship": -current,
        f"positive against a ship that sails {runs.track.forwards}": current * direction,
        f"positive with a ship that sails {runs.track.forwards}": -current * direction,
    }
    misfits = {
        name: np.sqrt(np.mean((runs.values["speed"] + own - fit.prediction.speed) ** 2)) for name, own in senses.items()
    }
    ours, best = next(iter(senses)), min(misfits, key=lambda name: misfits[name])
    if misfits[best] < 0.6 * misfits[ours]:
        note(Code.ASSUMED, log.source.file, f"its current is taken as {best}, because only that sign fits the speeds")
    else:
        best = ours
    return replace(fit, runs=replace(runs, values=runs.values | {"speed": runs.values["speed"] + senses[best]}))


def _require_runs(count: int, removed: dict[str, int], log: Log) -> None:
    if count < _FEWEST_RUNS:
        causes = "; ".join(f"{cause}: {samples:,}" for cause, samples in removed.items() if samples)
        cause = f"has {count} steady runs, and a fit needs {_FEWEST_RUNS}{f'. Left out were ({causes})' * bool(causes)}"
        raise InputError.at(Code.BAD_TABLE, log.source.file, f"{cause}; check the units")


def fit_log(study: Study, log: Log, asked: Sequence[str], progress: Progress) -> dict[str, Any]:
    written = study.case_as_written()
    design = describe(written)
    built = as_built(written, design).with_values(stated_draught=design.get("full_draught_m", design["draught_m"]))
    samples = sample(log, built)
    values, is_over_ground = _measured(samples, written, log)
    setting = next(name for name in (*REVOLUTIONS, *EFFORTS) if name in values)
    position = {name: own for name, own in samples.values.items() if name in _POSITION}
    runs, removed = steady_runs(replace(samples, values=values), position, setting, 1 if setting in REVOLUTIONS else 3)
    _require_runs(len(runs or ()), removed, log)
    assert runs is not None
    runs = _with_load_for_way(runs) if is_over_ground else runs
    calm = {own.field: own.calm for own in built.conditions if own.field != "width" or not written.is_point}
    # A log's fuel meters are those of the main engines.
    hotel = {"hotel_load": 0.0} if written.config.drive is Drive.DIRECT else {}
    runs, case = _with_rpm_placed(
        runs, at_any_point(built, "width" in values).with_values(**calm, **hotel), written, log
    )
    guess = _first_guess(case, runs, _fitted_fields(runs, written, asked), is_over_ground)
    removed["beyond the methods"] = int(runs.counts.sum() - guess.runs.counts.sum())
    _require_runs(len(guess.runs), removed, log)
    fit, doubts = fit_in_two_stages(_through_the_water(guess, log) if "current" in values else guess, progress)
    removed["far from the fit"] = int(guess.runs.counts.sum() - fit.runs.counts.sum())
    logged = {own.channel.quantity for own in log.series}
    return findings(fit, doubts) | {
        "kind": "log" if runs.is_dated else "runs",
        "samples": {
            "seconds": samples.step,
            "all": len(samples.times),
            "used": int(fit.runs.counts.sum()),
            "removed": removed,
        },
        "has_current_fitted": is_over_ground,
        "lacks_positions": is_over_ground and runs.is_dated and not runs.track.places,
        "is_loaded_one_way": is_over_ground and _is_loaded_one_way(runs),
        "not_logged": [name for name in ("depth", "draught") if not logged & {name, "under_keel" * (name == "depth")}],
        "built": {
            name: float(built.values[name])
            for name in ("pitch_ratio", "area_ratio", "gear_ratio")
            if name in built.values and not written.states(name)
        },
    }


def fit_noisy_points(study: Study, points: MeasuredPoints, asked: Sequence[str], progress: Progress) -> dict[str, Any]:
    """For points that all hold the same quantities."""
    (group,) = points.groups
    quantity_of = {result: name for name, result in reversed(RESULT_OF.items())} | {"engine_rpm": "engine_rpm"}
    values = {"speed": group.conditions["stated_speed"], "draught": group.conditions["stated_draught"]}
    values |= {name: group.conditions[name] for name in ("depth", "width", "slope")}
    for result in dict.fromkeys(own.result for own in points.observations):
        measured = [own.value for own in points.observations if own.result == result]
        values[quantity_of[result]] = np.array(measured) / RESULTS[result].scale
    rows, ones = np.arange(len(group.rows)), np.ones(len(group.rows))
    setting = next(name for name in (*REVOLUTIONS, *EFFORTS) if name in values)
    runs = Runs(values, setting, rows * ones, ones, rows, Track(0 * rows, ones, [], ""), False)
    guess = _first_guess(group.case, runs, _fitted_fields(runs, study.case_as_written(), asked), False)
    return findings(*fit_in_two_stages(guess, progress)) | {"kind": "runs"}
