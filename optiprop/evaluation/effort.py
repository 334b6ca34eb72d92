"""How much work a design takes, for sizing chunks and searches."""

from optiprop.powering.configuration import Matching
from optiprop.powering.needs import Need
from optiprop.voyage.conditions import points_per_design
from optiprop.voyage.model import Model, SpeedRule
from optiprop.voyage.speed import timetable

# Roughly how many times the chain is run to find a root, a pitch and a blade area.
_RUNS_FOR_ROOT, _RUNS_FOR_PITCH, _RUNS_FOR_AREA = 12, 12, 2
_RUNS_FOR_SPEED = {SpeedRule.STATED: 1, SpeedRule.HIGHEST: _RUNS_FOR_ROOT, SpeedRule.TIMETABLE: timetable.SAMPLES}


def effort_per_design(model: Model) -> int:
    """Roughly how many operating points are computed for one design."""
    effort = points_per_design(model) * _RUNS_FOR_SPEED[model.speed_rule]
    effort += _RUNS_FOR_ROOT if model.has(Need.TRIAL) else 0
    effort += _RUNS_FOR_ROOT if model.config.matching is Matching.FULL_POWER else 0
    effort *= _RUNS_FOR_AREA if model.auto.area else 1
    legs = 1 if model.route is None else len(model.route.sailed_names)
    return effort + (_RUNS_FOR_PITCH * legs if model.auto.pitch else 0)
