"""What a study must state for a result or a limit to exist."""

from enum import Enum


class Need(Enum):
    """Each value completes the sentence "... needs"."""

    ROUTE = "a route under `waterway.legs`"
    GAUGE = "`waterway.gauge`"
    GAUGE_YEARS = "`waterway.gauge` with single years"
    WIDTH = "a width"
    SPEED_LIMIT = "a `speed_limit` on a leg"
    LIGHTSHIP = "`hull.lightship`"
    CONVOY = "a `convoy`"
    STATED_SPEED = "`operation.speed`"
    TIMETABLE = "`operation.arrival_time`"
    TRIAL = "`limits.trial`"
    ENGINE_POWER = "`engine.power`"
    ENGINE_RPM = "`engine.rpm`"
    NO_ENGINE_CURVE = "an engine without a `curve`"
    DIRECT_DIESEL = "`engine.drive: diesel-direct`"
    DESIGN_POINT = "`engine.match: design-point`"
    FUEL_DENSITY = "`engine.fuel_density`"
    GENERATORS = "`engine.generators` with `engine.drive: electric`"
    BATTERY = "`engine.drive: battery`"
    CHARGING = "`engine.battery.charging_power` and a route"
    RANGE = "a route or `engine.battery.endurance`"
    FIXED_PITCH = "a fixed pitch"
    CONTROLLABLE_PITCH = "`propeller.controllable_pitch`"
