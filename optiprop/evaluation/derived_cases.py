"""The same ship and propeller at operating points, or on voyages, of one's own choosing."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from optiprop.compiled.engine import Values
from optiprop.powering.configuration import Matching
from optiprop.voyage.case import NOT_SET, Case
from optiprop.voyage.plant import PLANT_FIELDS

_SET_THE_SPEED = ("operation_speed", "stated_power", "stated_revolutions", "arrival_time", "min_trial_speed")


def as_built(case: Case, described: Mapping[str, Any]) -> Case:
    """The case with the pitch, area, gear ratio and battery that were chosen for it."""
    built = {name: described[name] for name in PLANT_FIELDS if described.get(name) is not None}
    battery = {"stated_capacity": 3.6e6 * described["battery_kwh"]} if described.get("battery_kwh") else {}
    return replace(case, values={**battery, **case.values, **built})


def _with_speed_open(case: Case) -> Case:
    """The case of a ship that is built, without its design point, its trial, and whatever set its speed."""
    is_matched = case.config.matching is Matching.FULL_POWER
    return replace(
        case,
        config=replace(case.config, matching=Matching.SPEEDS_SAILED) if is_matched else case.config,
        values={name: value for name, value in case.values.items() if name not in _SET_THE_SPEED},
        legs={name: column for name, column in case.legs.items() if name not in NOT_SET},
        return_legs={},
    )


def at_any_point(case: Case, channel: bool = False) -> Case:
    """The case without its route, gauge and bounds, to be given `stated_speed`, `depth` and `stated_draught`."""
    case = _with_speed_open(case)
    config = replace(case.config, channel=channel or math.isfinite(case.values["width"]))
    return replace(case, config=config, bounds=(), route=None, legs={}, gauge=None)


def at_steady_rpm(case: Case, revolutions: Values) -> Case:
    """The same voyage with the engine at one speed [1/s], as far as each leg's limits allow."""
    return replace(_with_speed_open(case), bounds=()).with_values(stated_speed=math.inf, stated_revolutions=revolutions)


def on_one_voyage(case: Case, rule: str | None, direction: str | None) -> Case:
    """The case on its legs as written, with no gauge or bounds, and only "out" or "back" if a direction is given.

    `rule` is the field that is to set its speed, if not the study's own.
    """
    route = case.route
    assert route is not None
    if rule is not None:
        case = _with_speed_open(case).with_values(**{"stated_speed": math.inf, rule: math.inf})
    if direction == "back":
        case = replace(case, legs=case.legs_back())
        route = replace(route, names=route.names[::-1], charging_stops=route.charging_stops[::-1])
    route = replace(route, round_trip=route.round_trip and direction is None)
    return replace(case, bounds=(), route=route, gauge=None)
