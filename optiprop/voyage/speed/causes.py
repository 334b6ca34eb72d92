"""Names what sets the speed at each level and leg, for the result `speed_limited_by`."""

import numpy as np

from optiprop.compiled.engine import Mask
from optiprop.physics.water import GRAVITY
from optiprop.powering.limit import Limit, SpeedCause
from optiprop.powering.limits import BLADE_LIMITS, COMPUTABLE_MARGIN, NOT_COMPUTABLE, SKIPPERS_LIMITS, SPEED_LIMIT
from optiprop.voyage.model import SpeedRule
from optiprop.voyage.points import Points

_AT_A_LIMIT = 1e-7
_LIMITS_OF_RULE = {
    SpeedRule.STATED: frozenset((SPEED_LIMIT,)),
    SpeedRule.HIGHEST: SKIPPERS_LIMITS,
    SpeedRule.TIMETABLE: SKIPPERS_LIMITS | BLADE_LIMITS,
}


def speed_causes(points: Points, limits: frozenset[Limit] | None = None) -> dict[str, Mask]:
    """Where each cause sets the speed; exactly one does at each point. Empty for a single point at a stated speed.

    `limits` are those that the speed was solved for, if not by the study's rule.
    """
    model = points.model
    if limits is None and model.speed_rule is SpeedRule.STATED and model.route is None:
        return {}
    is_planned, limits = (
        limits is None and model.speed_rule is SpeedRule.TIMETABLE,
        limits or _LIMITS_OF_RULE[model.speed_rule],
    )
    found = points.keep((*model.margins(limits), COMPUTABLE_MARGIN, "speed", "depth_froude"))
    speed = found["speed"]
    signs = [(NOT_COMPUTABLE.name, np.isnan(speed))]
    signs += [
        (cause.value, found[margin] < _AT_A_LIMIT)
        for cause in SpeedCause
        for margin in model.margins([limit for limit in limits if limit.slows is cause])
    ]
    signs += [
        ("stated_speed", speed >= points["stated_speed"]),
        (SpeedCause.CRITICAL_SPEED.value, found["depth_froude"] > 1 - _AT_A_LIMIT),
        ("end_of_method", speed**2 > (1 - _AT_A_LIMIT) * GRAVITY * points["length"]),
        (NOT_COMPUTABLE.name, np.isnan(found[COMPUTABLE_MARGIN])),
        ("timetable" if is_planned else "min_speed", np.ones((), bool)),
    ]
    causes: dict[str, Mask] = {}
    is_unexplained = np.ones((), bool)
    for name, sign in signs:
        causes[name], is_unexplained = causes.get(name, False) | (is_unexplained & sign), is_unexplained & ~sign
    return causes
