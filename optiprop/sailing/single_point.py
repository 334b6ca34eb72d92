"""The same ship and propeller at operating points, or on voyages, of one's own choosing."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from optiprop.powering.configuration import Configuration, Matching
from optiprop.sailing.case import BUILT, TURN_WITH_DIRECTION, Case

_OF_A_VOYAGE = ("stated_power", "arrival_time", "min_trial_speed")


def _unmatched(config: Configuration) -> Configuration:
    return replace(config, matching=Matching.SPEEDS_SAILED) if config.matching is Matching.FULL_POWER else config


def as_built(case: Case, described: Mapping[str, Any]) -> Case:
    """The case with the pitch, area, gear ratio and battery that were chosen for it."""
    built = {name: described[name] for name in BUILT if described.get(name) is not None}
    battery = {"stated_capacity": 3.6e6 * described["battery_kwh"]} if described.get("battery_kwh") else {}
    return replace(case, values={**battery, **case.values, **built})


def at_any_point(case: Case, channel: bool = False) -> Case:
    """The case without its route, gauge and bounds, to be given `stated_speed`, `depth` and `stated_draught`."""
    values = {name: value for name, value in case.values.items() if name not in _OF_A_VOYAGE}
    config = replace(_unmatched(case.config), channel=channel or math.isfinite(values["width"]))
    return replace(case, config=config, values=values, bounds=(), route=None, gauge=None)


def on_one_voyage(case: Case, rule: str | None, direction: str | None) -> Case:
    """The case on its legs as written, with no gauge or bounds, and only "out" or "back" if a direction is given.

    `rule` is the field that is to set its speed, if not the study's own.
    """
    assert case.route is not None
    route, values = case.route, dict(case.values)
    if rule is not None:
        values = {name: value for name, value in values.items() if name not in _OF_A_VOYAGE}
        case = replace(case, config=_unmatched(case.config))
        values |= {"stated_speed": math.inf, rule: math.inf}
    if direction == "back":
        columns = {
            name: (-1 if name in TURN_WITH_DIRECTION else 1) * column[::-1] for name, column in route.columns.items()
        }
        route, values["slope"] = replace(route, names=route.names[::-1], columns=columns), -values["slope"]
    route = replace(route, round_trip=route.round_trip and direction is None)
    return replace(case, values=values, bounds=(), route=route, gauge=None)
