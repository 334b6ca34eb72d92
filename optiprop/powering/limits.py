"""The limits that a design must keep. One applies wherever its value and its bound are known."""

from dataclasses import dataclass

from optiprop.compiled.stages import Chain, Source, stage
from optiprop.powering.kernels.margins import finite_margin, margin, margin_weight
from optiprop.powering.results import RESULTS

NOT_COMPUTABLE = "not_computable"


@dataclass(frozen=True)
class Bound:
    """A user's limit on a result, in the result's unit."""

    result: str
    is_maximum: bool

    @property
    def field(self) -> str:
        return f"{'max' if self.is_maximum else 'min'}:{self.result}"


@dataclass(frozen=True)
class Limit:
    """A bound on a field. The margin is a share of the bound, or of `least_scale` if that is larger."""

    name: str
    field: str
    bound: Source
    is_maximum: bool
    label: str
    unit: str = ""
    scale: float = 1.0
    least_scale: float = 1e-9

    @property
    def margin(self) -> str:
        return f"margin:{self.field}:{self.bound}"

    @property
    def stages(self) -> Chain:
        weight, sign = f"weight:{self.margin}", 1.0 if self.is_maximum else -1.0
        return (
            stage(margin_weight, weight, bound=self.bound, sign=sign, least_scale=self.least_scale),
            stage(margin, self.margin, value=self.field, bound=self.bound, weight=weight),
        )


def _at_most(name: str, field: str, bound: Source, label: str, unit: str = "", scale: float = 1.0) -> Limit:
    return Limit(name, field, bound, True, label, unit, scale)


def _at_least(
    name: str, field: str, bound: Source, label: str, unit: str = "", scale: float = 1.0, least_scale: float = 1e-9
) -> Limit:
    return Limit(name, field, bound, False, label, unit, scale, least_scale)


# Those that depend on fewest inputs come first, so that their sum is taken on a small grid.
LIMITS = (
    _at_least("payload", "payload", "least_payload", "Payload", "t", 1e-3, least_scale=1e5),
    _at_least("payload", "unit_payload", 0.0, "Least payload of a unit", "t", 1e-3, least_scale=1e5),
    _at_most("propeller_span", "share_of_beam", "max_share_of_beam", "Propellers' span over the beam"),
    _at_most("thruster_loading", "disc_loading", "max_disc_loading", "Power over the disc's area", "kW/m²", 1e-3),
    _at_most("light_draught", "propeller_draught", "max_propeller_draught", "Draught that the propellers need", "m"),
    _at_most("stopping", "stopping_with_margin", "max_stopping", "Stopping distance with its margin", "m"),
    _at_least("aground", "depth_ratio", 1.0 + 1e-6, "Depth over draught"),
    _at_most("channel_width", "share_of_width", 1.0 - 1e-6, "Beam over the channel's width"),
    _at_most("depth_froude", "depth_froude", "max_depth_froude", "Depth Froude number"),
    _at_most("limit_speed", "share_of_limit_speed", "max_share_of_limit_speed", "Share of Schijf's limit speed"),
    _at_least("clearance", "clearance", "min_clearance", "Clearance under way", "m", least_scale=1.0),
    _at_least("aground", "clearance", 0.0, "Water under the keel", "m", least_scale=1.0),
    _at_least("current", "ground_speed", "least_ground_speed", "Speed over the ground", "m/s", least_scale=1.0),
    _at_most("speed_limit", "share_of_speed_limit", "whole_speed_limit", "Share of the speed limit"),
    _at_most("diameter_to_draught", "diameter_to_draught", "max_diameter_to_draught", "Diameter over draught"),
    _at_least("series_range", "area_ratio", "min_area_ratio", "Area ratio, series range"),
    _at_most("series_range", "area_ratio", "max_area_ratio", "Area ratio, series range"),
    _at_most("cavitation", "required_area_ratio", "available_area_ratio", "Area ratio against cavitation"),
    _at_most("cavitation", "match_area_ratio", "available_area_ratio", "Area ratio against cavitation at full power"),
    _at_least("series_range", "pitch_ratio", "min_pitch_ratio", "Pitch ratio, series range"),
    _at_most("series_range", "pitch_ratio", "max_pitch_ratio", "Pitch ratio, series range"),
    _at_least(
        "open_water_range", "advance_ratio", "min_measured_advance", "Advance ratio, measured range", least_scale=0.1
    ),
    _at_most("open_water_range", "advance_ratio", "max_measured_advance", "Advance ratio, measured range"),
    _at_most("tip_speed", "tip_speed", "max_tip_speed", "Tip speed", "m/s"),
    _at_most("power", "brake_power", "stated_power", "Brake power", "kW", 1e-3),
    _at_most("engine_power", "engine_load", 1.0, "Share of rated power"),
    _at_most("generator_power", "generator_load", 1.0, "Share of the generators' rating"),
    _at_most("engine_torque", "engine_torque", "torque_limit", "Share of rated torque"),
    _at_most("engine_rpm", "engine_revolutions", "rated_revolutions", "Engine speed", "rpm", 60.0),
    _at_least("trial_speed", "trial_speed", "min_trial_speed", "Speed on trial", "m/s"),
    _at_most("battery", "needed_capacity", "stated_capacity", "Battery capacity needed", "kWh", 1 / 3.6e6),
    _at_most("battery_mass", "unweighed_battery", "displacement", "Battery mass against displacement", "t", 1e-3),
    _at_most("arrival_time", "voyage_time", "arrival_time", "Time", "h", 1 / 3600),
    _at_least("navigable", "navigable_share", 1e-6, "Navigable share of days", least_scale=1.0),
)

# NaN where the chain gave no number, so that such a design is never feasible.
COMPUTABLE = stage(finite_margin, "margin:computable", value="delivered_power")


def limit_of(bound: Bound) -> Limit:
    """A user's bound on a result."""
    result = RESULTS[bound.result]
    field = f"total:{result.name}" if result.of_whole_voyage else result.output
    unit = "" if result.unit in ("%", "year") else result.unit
    return Limit(result.name, field, bound.field, bound.is_maximum, result.label, unit, least_scale=1e-6)
