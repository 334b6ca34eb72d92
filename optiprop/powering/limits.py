"""Every limit, declared once. A constraint applies wherever its value and its bound are known."""

from optiprop.compiled.stages import stage
from optiprop.powering.kernels.margins import finite_margin
from optiprop.powering.limit import Bound, Constraint, Limit, SpeedCause
from optiprop.powering.needs import Need
from optiprop.powering.results import RESULTS

AT_MOST, AT_LEAST = True, False

# The limits that have several constraints, or that a solver names.
PAYLOAD = Limit(
    "payload",
    "the minimum payload",
    "The payload is below `limits.payload`, or a barge or ship cannot carry its own weight",
)
STOPPING = Limit("stopping", "the stopping distance limit", "The ship needs a longer distance than `limits.stopping`")
AGROUND = Limit(
    "aground",
    "the grounding limit",
    "The keel touches the bottom, at rest or through squat. This constraint cannot be switched off",
    SpeedCause.CLEARANCE,
    on_trial=True,
)
DEPTH_FROUDE = Limit(
    "depth_froude",
    "the depth Froude number limit",
    "The depth Froude number is above `limits.depth_froude`",
    SpeedCause.CRITICAL_SPEED,
)
SPEED_LIMIT = Limit(
    "speed_limit", "the speed limit", "The current carries the ship faster than a leg allows", SpeedCause.SPEED_LIMIT
)
SERIES_RANGE = Limit(
    "series_range", "the range of the propeller series", "Pitch or area ratio is outside the tested series"
)
CAVITATION = Limit(
    "cavitation",
    "the cavitation limit",
    "The blade area is less than `limits.cavitation` asks for",
    SpeedCause.CAVITATION,
)
OPEN_WATER_RANGE = Limit(
    "open_water_range", "the range of the measured propeller curve", "The advance ratio is outside the measured curve"
)
TIP_SPEED = Limit("tip_speed", "the tip speed limit", "The tips exceed `limits.tip_speed`", SpeedCause.TIP_SPEED)
STATED_POWER = Limit("power", "the stated power", "`operation.power` is too low to reach `min_speed`", SpeedCause.POWER)
ENGINE_POWER = Limit(
    "engine_power",
    "the engine's power limit",
    "The engine would exceed its rated power (MCR)",
    SpeedCause.POWER,
    on_trial=True,
)
ENGINE_TORQUE = Limit(
    "engine_torque",
    "the engine's torque limit",
    "The engine would exceed its limit curve, or `engine.torque_limit` if it has no curve",
    SpeedCause.TORQUE,
    on_trial=True,
)
ENGINE_RPM = Limit(
    "engine_rpm", "the engine's rpm limit", "The engine would exceed its rated speed", SpeedCause.RPM, on_trial=True
)
STATED_RPM = Limit(
    "set_rpm", "the stated engine speed", "The stated rpm is too low to reach `min_speed`", SpeedCause.RPM
)
TRIAL_SPEED = Limit("trial_speed", "the minimum trial speed", "The ship is slower than `limits.trial` asks")
ARRIVAL_TIME = Limit("arrival_time", "the timetable", "The ship cannot be on time")
NOT_COMPUTABLE = Limit("not_computable", "the range of the methods", "A formula has no value for this design")

# Those that depend on fewest inputs come first, so that their sum is taken on a small grid.
CONSTRAINTS = (
    Constraint(PAYLOAD, "payload", AT_LEAST, "least_payload", "Payload", "t", 1e-3, least_scale=1e5),
    Constraint(PAYLOAD, "unit_payload", AT_LEAST, 0.0, "Least payload of a unit", "t", 1e-3, least_scale=1e5),
    Constraint(
        Limit(
            "propeller_span",
            "the limit on the propellers' span",
            "The propellers are wider than `limits.propeller_span`",
        ),
        "share_of_beam",
        AT_MOST,
        "max_share_of_beam",
        "Propellers' span over the beam",
    ),
    Constraint(
        Limit(
            "thruster_loading",
            "the thruster's loading limit",
            "The power over the disc's area is above `limits.thruster_loading`",
        ),
        "disc_loading",
        AT_MOST,
        "max_disc_loading",
        "Power over the disc's area",
        "kW/m²",
        1e-3,
    ),
    Constraint(
        Limit(
            "light_draught",
            "the required propeller immersion when the ship is light",
            "The propellers need more draught than `limits.light_draught`",
        ),
        "propeller_draught",
        AT_MOST,
        "max_propeller_draught",
        "Draught that the propellers need",
        "m",
    ),
    Constraint(STOPPING, "stopping_with_margin", AT_MOST, "max_stopping", "Stopping distance with its margin", "m"),
    Constraint(
        Limit(
            "astern",
            "the minimum speed astern",
            "With `stopping: rhine-still-water`, the astern thrust does not give 6.5 km/h",
        ),
        "astern_pull",
        AT_LEAST,
        "astern_resistance",
        "Pull astern against the resistance at 6.5 km/h",
        "N",
    ),
    Constraint(AGROUND, "depth_ratio", AT_LEAST, 1.0 + 1e-6, "Depth over draught"),
    Constraint(
        Limit("channel_width", "the width of the channel", "The beam is not less than the channel's width"),
        "share_of_width",
        AT_MOST,
        1.0 - 1e-6,
        "Beam over the channel's width",
    ),
    Constraint(DEPTH_FROUDE, "depth_froude", AT_MOST, "max_depth_froude", "Depth Froude number"),
    Constraint(
        Limit(
            "limit_speed",
            "the channel's limit speed",
            "The share of Schijf's limit speed is above `limits.limit_speed`",
            SpeedCause.CRITICAL_SPEED,
        ),
        "share_of_limit_speed",
        AT_MOST,
        "max_share_of_limit_speed",
        "Share of Schijf's limit speed",
    ),
    Constraint(
        Limit(
            "clearance",
            "the minimum under-keel clearance",
            "The under-keel clearance is less than `limits.clearance`",
            SpeedCause.CLEARANCE,
        ),
        "clearance",
        AT_LEAST,
        "min_clearance",
        "Clearance under way",
        "m",
        least_scale=1.0,
    ),
    Constraint(AGROUND, "clearance", AT_LEAST, 0.0, "Water under the keel", "m", least_scale=1.0),
    Constraint(
        Limit("current", "the required headway against the current", "The ship makes no headway on a leg"),
        "ground_speed",
        AT_LEAST,
        1e-6,
        "Speed over the ground",
        "m/s",
        least_scale=1.0,
        needs=(Need.ROUTE,),
    ),
    Constraint(
        SPEED_LIMIT, "share_of_speed_limit", AT_MOST, 1.0, "Share of the speed limit", needs=(Need.SPEED_LIMIT,)
    ),
    Constraint(
        Limit(
            "diameter_to_draught",
            "the limit on diameter over draught",
            "The diameter over the draught is above `limits.diameter_to_draught`",
        ),
        "diameter_to_draught",
        AT_MOST,
        "max_diameter_to_draught",
        "Diameter over draught",
    ),
    Constraint(SERIES_RANGE, "area_ratio", AT_LEAST, "min_area_ratio", "Area ratio, series range"),
    Constraint(SERIES_RANGE, "area_ratio", AT_MOST, "max_area_ratio", "Area ratio, series range"),
    Constraint(CAVITATION, "required_area_ratio", AT_MOST, "available_area_ratio", "Area ratio against cavitation"),
    Constraint(
        CAVITATION,
        "match_area_ratio",
        AT_MOST,
        "available_area_ratio",
        "Area ratio against cavitation at full power",
        at_design_point=True,
    ),
    Constraint(SERIES_RANGE, "pitch_ratio", AT_LEAST, "min_pitch_ratio", "Pitch ratio, series range"),
    Constraint(SERIES_RANGE, "pitch_ratio", AT_MOST, "max_pitch_ratio", "Pitch ratio, series range"),
    Constraint(
        OPEN_WATER_RANGE,
        "advance_ratio",
        AT_LEAST,
        "min_measured_advance",
        "Advance ratio, measured range",
        least_scale=0.1,
    ),
    Constraint(OPEN_WATER_RANGE, "advance_ratio", AT_MOST, "max_measured_advance", "Advance ratio, measured range"),
    Constraint(TIP_SPEED, "tip_speed", AT_MOST, "max_tip_speed", "Tip speed", "m/s"),
    Constraint(STATED_POWER, "brake_power", AT_MOST, "stated_power", "Brake power", "kW", 1e-3),
    Constraint(ENGINE_POWER, "engine_load", AT_MOST, 1.0, "Share of rated power"),
    Constraint(
        Limit(
            "generator_power",
            "the generators' power limit",
            "The generator sets would exceed their rating",
            SpeedCause.POWER,
            on_trial=True,
        ),
        "generator_load",
        AT_MOST,
        1.0,
        "Share of the generators' rating",
    ),
    Constraint(
        ENGINE_TORQUE, "engine_torque", AT_MOST, "torque_limit", "Share of rated torque", needs=(Need.NO_ENGINE_CURVE,)
    ),
    Constraint(
        ENGINE_TORQUE, "engine_torque", AT_MOST, "available_torque", "Share of rated torque, on the limit curve"
    ),
    Constraint(ENGINE_RPM, "engine_revolutions", AT_MOST, "rated_revolutions", "Engine speed", "rpm", 60.0),
    Constraint(
        ENGINE_RPM, "engine_revolutions", AT_MOST, "curve_end", "Engine speed, end of the limit curve", "rpm", 60.0
    ),
    Constraint(STATED_RPM, "geared_revolutions", AT_MOST, "stated_revolutions", "Engine speed as set", "rpm", 60.0),
    Constraint(
        Limit(
            "gear_ratios",
            "the engine match with the available gear ratios",
            "With every one of `engine.gear_ratios`, "
            "the engine stays more than 3 % below rated speed at the design point",
        ),
        "matched_speed",
        AT_LEAST,
        "min_matched_speed",
        "Share of rated speed at rated power",
    ),
    Constraint(TRIAL_SPEED, "trial_speed", AT_LEAST, "min_trial_speed", "Speed on trial", "m/s"),
    Constraint(
        Limit(
            "battery",
            "the battery's capacity",
            "The stated capacity is too small for the longest stretch between charges",
        ),
        "needed_capacity",
        AT_MOST,
        "stated_capacity",
        "Battery capacity needed",
        "kWh",
        1 / 3.6e6,
    ),
    Constraint(
        Limit(
            "battery_mass",
            "the limit on the battery's weight",
            "The battery alone is heavier than the displacement; checked where there is no `hull.lightship`",
        ),
        "unweighed_battery",
        AT_MOST,
        "displacement",
        "Battery mass against displacement",
        "t",
        1e-3,
    ),
    Constraint(ARRIVAL_TIME, "voyage_time", AT_MOST, "arrival_time", "Time", "h", 1 / 3600),
    Constraint(
        Limit("navigable", "the minimum of one navigable day", "The ship can sail on no day of the gauge record"),
        "navigable_share",
        AT_LEAST,
        1e-6,
        "Navigable share of days",
        least_scale=1.0,
    ),
)
LIMITS = {limit.name: limit for limit in (*(constraint.limit for constraint in CONSTRAINTS), NOT_COMPUTABLE)}

# NaN where the chain gave no number, so that such a design is never feasible.
COMPUTABLE_MARGIN = "margin:computable"
COMPUTABLE = stage(finite_margin, COMPUTABLE_MARGIN, value="delivered_power")


def _slowing_for(*causes: SpeedCause) -> frozenset[Limit]:
    return frozenset(limit for limit in LIMITS.values() if limit.slows in causes)


WATERWAY_LIMITS = _slowing_for(SpeedCause.CLEARANCE, SpeedCause.CRITICAL_SPEED, SpeedCause.SPEED_LIMIT)
POWER_LIMITS = _slowing_for(SpeedCause.POWER)
GEAR_LIMITS = _slowing_for(SpeedCause.TORQUE, SpeedCause.RPM)
# A skipper at full speed does not slow down for these, but a timetable and a controllable pitch keep them.
BLADE_LIMITS = _slowing_for(SpeedCause.TIP_SPEED, SpeedCause.CAVITATION)
SKIPPERS_LIMITS = WATERWAY_LIMITS | POWER_LIMITS | GEAR_LIMITS
FULL_THROTTLE_LIMITS = SKIPPERS_LIMITS - {STATED_POWER, STATED_RPM}
TRIAL_LIMITS = frozenset(limit for limit in LIMITS.values() if limit.on_trial)


def constraint_of(bound: Bound) -> Constraint:
    """A user's bound on a result. A bound on a result that has a limit's name is kept as that limit is."""
    result = RESULTS[bound.result]
    return Constraint(
        LIMITS.get(result.name) or Limit(result.name, result.label),
        f"total:{result.name}" if result.of_whole_voyage else result.output,
        bound.is_maximum,
        bound.field,
        result.label,
        "" if result.unit in ("%", "year") else result.unit,
        least_scale=1e-6,
        result=result,
    )
