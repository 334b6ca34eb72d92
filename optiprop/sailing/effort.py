"""How much work and memory a design takes, for sizing chunks and searches."""

from optiprop.powering.configuration import Matching
from optiprop.sailing import daily_loading, sizing, timetable
from optiprop.sailing.case import Case

_ROOT_STEPS = 12
# A plan samples many speeds, but holds few fields at them.
_ROOM_OF_A_PLAN = 4


def points_per_design(case: Case) -> int:
    """How many operating points of one design are held in memory at once."""
    legs = 1 if case.route is None else len(case.route.sailed_names)
    days = 1 if case.gauge is None else daily_loading.DAYS_SAMPLED
    return legs * days * (_ROOM_OF_A_PLAN if case.states("arrival_time") else 1)


def effort_per_design(case: Case) -> int:
    """Roughly how many operating points are computed for one design. It sizes chunks and searches."""
    effort = points_per_design(case)
    solves_speed = case.gauge is not None or case.states("stated_power") or case.states("arrival_time")
    if solves_speed:
        effort *= timetable.SAMPLES if case.states("arrival_time") else _ROOT_STEPS
    effort += _ROOT_STEPS if case.states("min_trial_speed") else 0
    effort += _ROOT_STEPS if case.config.matching is Matching.FULL_POWER else 0
    effort *= 1 if case.states("area_ratio") else sizing.COST_OF_AREA
    legs = 1 if case.route is None else len(case.route.sailed_names)
    return effort + (0 if case.states("pitch_ratio") else sizing.COST_OF_PITCH * legs)
