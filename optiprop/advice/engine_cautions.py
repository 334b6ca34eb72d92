"""Cautions about how a design uses its engines, and how it sails."""

from collections.abc import Iterator, Mapping
from typing import Any

from optiprop.advice.caution import Caution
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
# Ours, and illustrative.
_HIGHEST_GEAR = 8.0
_DECIDE_A_GEAR = ("tip_speed", "trial_speed", "stopping", "engine_torque", "arrival_time")


def _off_its_match(finding: str, design: Design, case: Case) -> Caution:
    """With the reason why gear and pitch are so."""
    if case.states("gear_ratio"):
        pitch = ", or leave `propeller.pitch_ratio` to `auto`" if case.states("pitch_ratio") else ""
        return Caution(finding, f"check `engine.gear_ratio`{pitch}")
    deciding = [own["name"] for own in design["limits"] if own["margin"] is not None and abs(own["margin"]) < _DECIDES]
    if "bollard_pull_n" in deciding:
        return Caution(f"{finding}. The gear is chosen for bollard pull", "`limits.bollard_pull_n` requires that")
    for name in deciding:
        if name in _DECIDE_A_GEAR or name in RESULTS:
            words = LIMITS[name].words if name in LIMITS else f"the limit on {RESULTS[name].label.lower()}"
            return Caution(f"{finding}. The gear is chosen to satisfy {words}")
    if case.gear_ratios:
        return Caution(f"{finding}. No available gear ratio suits the engine better", "check `engine.gear_ratios`")
    if case.values["light_running"] < 0 and "over_propped" in design["warnings"]:
        return Caution(finding, "`engine.match` leaves no light running margin")
    return Caution(
        finding,
        "`propeller.diameter` is too small for `engine.power`, "
        "or a constraint such as `engine.torque_limit` or `limits.tip_speed` forces this match",
    )


def engine_cautions(case: Case, design: Design) -> Iterator[Caution]:
    point = design["design_point"]
    if case.states("engine_power") and point.get("engine_rpm") and not case.config.controllable_pitch:
        rated = 60 * float(case.values["rated_revolutions"])
        is_overloaded = point["speed_limited_by"] in (SpeedCause.POWER, SpeedCause.TORQUE)
        is_short = point["engine_rpm"] < REACHES_RATED_SPEED * rated
        if is_short and (is_overloaded or "over_propped" in design["warnings"]):
            makes = f"at the design point it reaches {point['engine_rpm']:,.0f} of {rated:,.0f} rpm"
            yield _off_its_match(
                f"The engine cannot reach its rated speed: {makes}, so it is over-propped", design, case
            )
    if (gear := design.get("gear_ratio") or 0.0) > _HIGHEST_GEAR and not (
        case.states("gear_ratio") or case.gear_ratios
    ):
        finding = f"A gear ratio of {gear:.1f} to 1 is high, and may not be available"
        yield Caution(finding, "give `engine.gear_ratios`, or a slower engine")
    if "engine_unusable" in design["warnings"]:
        share = f"only about {100 * design['usable_power_share']:.0f} % of the engine's rated power (MCR) can be used"
        yield _off_its_match(f"With this gear and pitch, {share}", design, case)


def _where(legs: list[Design]) -> str:
    names = [leg["name"] for leg in legs if "name" in leg]
    more = f" and {len(names) - 3} more" if len(names) > 3 else ""
    return f" on {', '.join(names[:3])}{more}" if names else ""


def _not_reached(legs: list[Design], result: str, asked: float) -> str:
    """What holds back the legs that fall short of what was asked. A leg's own speed limit is no surprise."""
    causes = (leg["speed_limited_by"] for leg in legs if (leg[result] or asked) < _NEARLY * asked)
    return " and ".join(cause.replace("_", " ") for cause in dict.fromkeys(causes) if cause != SpeedCause.SPEED_LIMIT)


def sailing_cautions(study: Study, design: Design) -> Iterator[Caution]:
    if design["speed_m_s"] is None:
        return
    operation, legs = study.inputs.operation, design.get("legs", [design])
    is_uniform = not study.case_as_written().has_own_settings
    if operation.speed and is_uniform and (cause := _not_reached(legs, "speed_m_s", operation.speed)):
        text = (
            f"The ship averages {3.6 * design['speed_m_s']:.1f} km/h, and not the {3.6 * operation.speed:.1f} km/h "
            f"{{}}; the speed is limited by {cause}"
        )
        yield Caution(text.format("of `operation.speed`"), plain=text.format("asked for"))
    if operation.engine_rpm and is_uniform and (cause := _not_reached(legs, "engine_rpm", 60 * operation.engine_rpm)):
        yield Caution(f"The engine does not always reach the rpm asked for; the rpm is limited by {cause}")
    if slipping := [leg for leg in legs if "below_idle" in leg["warnings"]]:
        yield Caution(
            f"The ship sails slower than its idling engine drives it{_where(slipping)}, "
            "so the clutch must go in and out. The fuel shown is a lower bound"
        )
    slow = [leg for leg in legs if (leg["speed_m_s"] or STEERAGE_SPEED) < STEERAGE_SPEED * (1 - 1e-9)]
    if slow and design["length_m"] >= _LEAST_LENGTH_FOR_STEERAGE:
        speed = f"{3.6 * min(leg['speed_m_s'] for leg in slow):.1f} km/h through the water{_where(slow)}"
        finding = f"The ship makes only {speed}, which may be too little to steer"
        yield Caution(finding, "in a speed plan, set `operation.min_speed: 6.5 km/h` to keep steerage way")
