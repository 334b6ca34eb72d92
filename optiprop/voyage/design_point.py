"""The ship away from its voyage: at the design point, and on the speed trial.

The design point is rated power at the deepest draught sailed, in the voyage's typical depth.
"""

import numpy as np

from optiprop.compiled.engine import Array, Values
from optiprop.compiled.stages import stage
from optiprop.numerics.kernels.bracket import straightened_ratio
from optiprop.powering.limits import FULL_THROTTLE_LIMITS
from optiprop.voyage.axes import LEG
from optiprop.voyage.conditions import Conditions
from optiprop.voyage.plant import Plant, Ship
from optiprop.voyage.points import Points
from optiprop.voyage.speed.highest import speed_ceiling
from optiprop.voyage.speed.pitch_control import at_top_speed
from optiprop.voyage.years.loading import FIRST_FULLY_LOADED

_SPARE_THRUST = (stage(straightened_ratio, "residual", need="propelled_resistance", supply="full_thrust"),)
_KEPT_AT_FULL_POWER = ("full_thrust", "wake_fraction", "thrust_deduction", "rotative_efficiency")


def in_calm_water(points: Points, draught: Values, depth: Values) -> Points:
    """The same ship in still, level and open water, with no speed set."""
    calm = {condition.field: condition.calm for condition in points.model.conditions}
    return points.without("speed", "set_pitch").with_(**calm, draught=draught, depth=depth, stated_speed=np.inf)


def on_trial(points: Points) -> Points:
    """The same ship, clean and running free, at the trial's depth."""
    draught = points.stated("trial_draught", points["stated_draught"])
    return in_calm_water(points, draught, points["trial_depth"]).with_(service_margin=0.0, tow_force=0.0)


def _typical(conditions: Conditions) -> tuple[Array, Array]:
    """The deepest draught and the mean depth over the distance, on the median day or the first fully loaded one."""
    points, axes = conditions.points, conditions.points.axes
    if points.model.is_point:
        return points["draught"], points["depth"]
    median_and_full = slice(0, FIRST_FULLY_LOADED + 1, FIRST_FULLY_LOADED)
    draught, depth = (axes.full(points[name])[median_and_full] for name in ("draught", "depth"))
    draught = draught.max(axis=LEG, keepdims=True)
    if points.model.route is not None:
        depth = axes.sum_of_legs(depth * points["leg_length"]) / axes.sum_of_legs(points["leg_length"])
    if conditions.levels is None:
        return axes.reported(draught), axes.reported(depth)
    level, draught, depth = np.broadcast_arrays(conditions.levels.level[median_and_full], draught, depth)
    is_higher = level[-1, 0] > level[0, 0]
    return np.where(is_higher, draught[-1, 0], draught[0, 0]), np.where(is_higher, depth[-1, 0], depth[0, 0])


def at_design_point(conditions: Conditions) -> Points:
    """The ship at the design point, with its service margin and its tow."""
    (draught, depth), points = _typical(conditions), conditions.points
    return in_calm_water(points, points.stated("match_draught", draught), points.stated("match_depth", depth))


def at_full_power(conditions: Conditions, plant: Plant) -> Points:
    """The ship at the design point with its propellers absorbing rated power, whatever the gear.

    Where the power would pass the limit on the depth Froude number, they absorb it at that limit's speed.
    """
    points = Ship.fitted(at_design_point(conditions), plant).points
    points = points.at_largest("speed", _SPARE_THRUST, points["min_speed"], speed_ceiling(points), _KEPT_AT_FULL_POWER)
    return points.with_(propelled_resistance=points["full_thrust"])


def at_full_throttle(conditions: Conditions, plant: Plant) -> Points:
    """The ship at the design point, as fast as the engine's envelope and the waterway allow."""
    return at_top_speed(Ship.fitted(at_design_point(conditions), plant), FULL_THROTTLE_LIMITS)


def top_speed(conditions: Conditions, plant: Plant) -> Array:
    """The speed at full throttle; 0 if the limits allow none."""
    points = at_full_throttle(conditions, plant)
    return np.where(points["speed"] <= points["min_speed"], 0.0, points["speed"])
