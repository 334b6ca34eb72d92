"""Cautions about how a design uses its engines, and how it sails."""

from collections.abc import Iterator, Mapping
from typing import Any

from optiprop.powering.limit import SpeedCause
from optiprop.powering.limits import LIMITS
from optiprop.powering.results import RESULTS
from optiprop.powering.ship.machinery import REACHES_RATED_SPEED
from optiprop.study.cases import STEERAGE_SPEED
from optiprop.study.study import Study
from optiprop.voyage.case import Case

Design = Mapping[str, Any]
# A leg that is sailed at less than this share of what was asked for gets a caution.
_NEARLY = 0.98
# A limit with less margin than this is taken to have decided the plant.
_DECIDES = 1e-3
# Ours: shorter boats steer at walking pace, and the Rhine rules do not cover them [m].
_LEAST_LENGTH_FOR_STEERAGE = 20.0
_DECIDE_A_GEAR = ("tip_speed", "trial_speed", "stopping", "engine_torque", "arrival_time")


def _advice_on_gear(design: Design, case: Case) -> str:
    """Why gear and pitch are off their match."""
    if case.states("gear_ratio"):
        pitch = ", or leave `propeller.pitch_ratio` to `auto`" if case.states("pitch_ratio") else ""
        return f"check `engine.gear_ratio`{pitch}"
    deciding = [own["name"] for own in design["limits"] if own["margin"] is not None and abs(own["margin"]) < _DECIDES]
    if "bollard_pull_n" in deciding:
        return "it is geared for bollard pull, as `limits.bollard_pull_n` asks"
    for name in deciding:
        if name in _DECIDE_A_GEAR or name in RESULTS:
            return f"it is geared to keep {LIMITS[name].words if name in LIMITS else f'`limits.{name}`'}"
    if case.gear_ratios:
        return "none of `engine.gear_ratios` suits it better"
    return (
        "`propeller.diameter` is too small for `engine.power`, "
        "or a limit such as `engine.torque_limit` or `limits.tip_speed` forces it"
    )


def engine_cautions(case: Case, design: Design) -> Iterator[str]:
    point = design["design_point"]
    if case.states("engine_power") and point.get("engine_rpm") and not case.config.controllable_pitch:
        rated = 60 * float(case.values["rated_revolutions"])
        is_overloaded = point["speed_limited_by"] in (SpeedCause.POWER, SpeedCause.TORQUE)
        if point["engine_rpm"] < REACHES_RATED_SPEED * rated and (
            is_overloaded or "over_propped" in design["warnings"]
        ):
            is_asked_for = case.values["light_running"] < 0 and not case.states("gear_ratio")
            advice = "`engine.match` leaves it no light running" if is_asked_for else _advice_on_gear(design, case)
            yield (
                f"The engine cannot reach its rated speed: at the design point it makes {point['engine_rpm']:,.0f} of "
                f"{rated:,.0f} rpm, so it is over-propped; {advice}."
            )
    if "engine_unusable" in design["warnings"]:
        yield (
            f"With this gear and pitch, only about {100 * design['usable_power_share']:.0f} % of the "
            f"engine's power can be used; {_advice_on_gear(design, case)}."
        )


def _where(legs: list[Design]) -> str:
    names = [leg["name"] for leg in legs if "name" in leg]
    more = f" and {len(names) - 3} more" if len(names) > 3 else ""
    return f" on {', '.join(names[:3])}{more}" if names else ""


def _not_reached(legs: list[Design], result: str, asked: float) -> str:
    """What holds back the legs that fall short of what was asked. A leg's own speed limit is no surprise."""
    causes = (leg["speed_limited_by"] for leg in legs if (leg[result] or asked) < _NEARLY * asked)
    return " and ".join(cause.replace("_", " ") for cause in dict.fromkeys(causes) if cause != SpeedCause.SPEED_LIMIT)


def sailing_cautions(study: Study, design: Design) -> Iterator[str]:
    if design["speed_m_s"] is None:
        return
    operation, legs = study.inputs.operation, design.get("legs", [design])
    is_uniform = not study.case_as_written().has_own_settings
    if operation.speed and is_uniform and (cause := _not_reached(legs, "speed_m_s", operation.speed)):
        yield (
            f"The ship averages {3.6 * design['speed_m_s']:.1f} km/h, and not the {3.6 * operation.speed:.1f} km/h of "
            f"`operation.speed`; it is held back by {cause}."
        )
    if operation.engine_rpm and is_uniform and (cause := _not_reached(legs, "engine_rpm", 60 * operation.engine_rpm)):
        yield f"The engine does not always make the speed of `operation.engine_rpm`; it is held back by {cause}."
    if slipping := [leg for leg in legs if "below_idle" in leg["warnings"]]:
        yield (
            f"The ship sails slower than its idling engine drives it{_where(slipping)}, so the clutch must go in and "
            "out; the fuel shown is the least that this can burn."
        )
    slow = [leg for leg in legs if (leg["speed_m_s"] or STEERAGE_SPEED) < STEERAGE_SPEED * (1 - 1e-9)]
    if slow and design["length_m"] >= _LEAST_LENGTH_FOR_STEERAGE:
        yield (
            f"The ship makes only {3.6 * min(leg['speed_m_s'] for leg in slow):.1f} km/h through the water"
            f"{_where(slow)}, which may be too little to steer; `operation.min_speed: 6.5 km/h` keeps steerage way."
        )
