"""The same ship and propeller at operating points of one's own choosing."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from optiprop.sailing.case import BUILT, Case

_OF_A_VOYAGE = ("stated_power", "arrival_time", "min_trial_speed")


def as_built(case: Case, described: Mapping[str, Any]) -> Case:
    """The case with the pitch, area and gear ratio that were chosen for it."""
    return replace(
        case, values={**case.values, **{name: described[name] for name in BUILT if described.get(name) is not None}}
    )


def at_any_point(case: Case, channel: bool = False) -> Case:
    """The case without its route, gauge and bounds, to be given `stated_speed`, `depth` and `stated_draught`."""
    values = {name: value for name, value in case.values.items() if name not in _OF_A_VOYAGE}
    methods = replace(case.methods, channel=channel or math.isfinite(values["width"]))
    return replace(case, methods=methods, values=values, bounds=(), route=None, gauge=None)
