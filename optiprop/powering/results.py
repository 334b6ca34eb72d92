"""The glossary of results: each public name with its field, unit and meaning."""

from dataclasses import dataclass
from typing import Literal

from optiprop.compiled.stages import Chain, stage
from optiprop.powering.kernels.arithmetic import product, ratio

# How a result of a whole voyage comes from those of its legs. "design" is taken on the way
# out, "mean" is weighted by time, and "voyage" has no value for a single leg.
Fold = Literal["design", "max", "min", "mean", "sum", "voyage"]

_KILO, _HOUR, _KWH, _TONNE_KM = 1e-3, 1 / 3600, 1 / 3.6e6, 1e6
_LITRE = 1e3


@dataclass(frozen=True)
class Result:
    """`scale` turns the SI field into the named unit. `per` names a field to divide by."""

    name: str
    field: str
    label: str
    unit: str = ""
    fold: Fold = "mean"
    scale: float = 1.0
    per: str | None = None
    # Left out of sweep tables and fronts unless a study names it.
    detail: bool = False

    @property
    def of_whole_voyage(self) -> bool:
        """Whether a bound on this result holds for the voyage, and not for each leg."""
        return self.fold in ("sum", "design", "voyage")

    @property
    def parts(self) -> tuple[str, ...]:
        return (self.field,) if self.per is None else (self.field, self.per)

    @property
    def output(self) -> str:
        return self.field if self.scale == 1.0 and self.per is None else f"result:{self.name}"

    @property
    def stages(self) -> Chain:
        if self.per is not None:
            return (
                stage(ratio, f"ratio:{self.name}", value=self.field, divisor=self.per),
                stage(product, self.output, value=f"ratio:{self.name}", factor=self.scale),
            )
        return () if self.scale == 1.0 else (stage(product, self.output, value=self.field, factor=self.scale),)


def _term(name: str, label: str) -> Result:
    return Result(f"{name}_resistance_n", f"{name}_resistance", label, "N", detail=True)


def _per_tonne_km(total: Result) -> Result:
    scale = total.scale * _TONNE_KM
    return Result(
        f"{total.name}_per_tkm",
        total.field,
        f"{total.label} per tonne-km",
        f"{total.unit}/tkm",
        "sum",
        scale,
        "transport",
        total.detail,
    )


DESIGN = (
    Result("diameter_m", "diameter", "Propeller diameter", "m", "design"),
    Result("pitch_ratio", "pitch_ratio", "Pitch ratio", "", "design"),
    Result("area_ratio", "area_ratio", "Area ratio", "", "design"),
    Result("gear_ratio", "gear_ratio", "Gear ratio", "", "design"),
    Result("draught_m", "draught", "Draught", "m", "design"),
    Result("lead_draught_m", "lead_draught", "Draught of the pusher or motor ship", "m", "design"),
    Result("barges", "barges", "Barges", "", "design", detail=True),
    Result("speed_m_s", "speed", "Speed", "m/s"),
    Result("depth_m", "depth", "Depth", "m", "min"),
    Result("displacement_t", "displacement", "Displacement", "t", "design", _KILO),
    Result("payload_t", "payload", "Payload", "t", "design", _KILO),
    Result("lightship_t", "lightship", "Lightship weight", "t", "design", _KILO, detail=True),
    Result("length_m", "length", "Length", "m", "design", detail=True),
    Result("beam_m", "beam", "Beam", "m", "design", detail=True),
    Result("design_draught_m", "design_draught", "Design draught", "m", "design", detail=True),
    Result("block_coefficient", "design_block", "Block coefficient at design draught", "", "design", detail=True),
    Result("midship_coefficient", "design_midship", "Midship coefficient at design draught", "", "design", detail=True),
    Result(
        "waterplane_coefficient",
        "design_waterplane",
        "Waterplane coefficient at design draught",
        "",
        "design",
        detail=True,
    ),
    Result("wetted_surface_m2", "wetted_surface", "Wetted surface", "m²", "design", detail=True),
)
RESISTANCE_TERMS = (
    _term("friction", "Friction"),
    _term("form", "Form"),
    _term("correlation", "Correlation allowance"),
    _term("bottom", "Viscous, added by the bottom"),
    _term("wave", "Waves"),
    _term("appendage", "Appendages"),
    _term("transom", "Transom"),
    _term("bulb", "Bulb"),
    _term("howe", "By Howe's formula"),
    _term("margin", "Service margin"),
    _term("slope", "River slope"),
    Result("tow_force_n", "tow_force", "Tow", "N", detail=True),
)
WATERWAY = (
    Result("depth_froude", "depth_froude", "Depth Froude number", fold="max"),
    Result("depth_ratio", "depth_ratio", "Depth over draught", fold="min"),
    Result("squat_m", "squat", "Squat", "m", "max"),
    Result("clearance_m", "clearance", "Clearance under way", "m", "min"),
    Result("limit_speed_m_s", "channel_limit_speed", "Schijf's limit speed", "m/s", "min", detail=True),
    Result("return_current_m_s", "return_current", "Return current", "m/s", "max", detail=True),
)
PROPULSION = (
    Result("resistance_n", "resistance", "Resistance", "N", "max"),
    Result("effective_power_kw", "effective_power", "Effective power", "kW", "max", _KILO, detail=True),
    Result("wake_fraction", "wake_fraction", "Wake fraction"),
    Result("thrust_deduction", "thrust_deduction", "Thrust deduction"),
    Result("hull_efficiency", "hull_efficiency", "Hull efficiency"),
    Result("open_water_efficiency", "open_water_efficiency", "Open-water efficiency"),
    Result("relative_rotative_efficiency", "rotative_efficiency", "Relative rotative efficiency"),
    Result("stern_efficiency", "stern_efficiency", "Left by the tunnel and the surface", detail=True),
    Result("propulsive_efficiency", "propulsive_efficiency", "Propulsive efficiency", detail=True),
    Result("delivered_power_kw", "delivered_power", "Delivered power", "kW", "max", _KILO),
    Result("brake_power_kw", "brake_power", "Brake power", "kW", "max", _KILO),
)
PROPELLER = (
    Result("rpm", "revolutions", "Propeller speed", "rpm", "max", 60.0),
    Result("pitch_setting", "set_pitch", "Pitch ratio as set"),
    Result("thrust_n", "thrust", "Thrust per propeller", "N", "max", detail=True),
    Result("advance_ratio", "advance_ratio", "Advance ratio", detail=True),
    Result("thrust_coefficient", "thrust_coefficient", "Thrust coefficient", detail=True),
    Result("torque_coefficient", "torque_coefficient", "Torque coefficient", detail=True),
    Result("tip_speed_m_s", "tip_speed", "Tip speed", "m/s", "max", detail=True),
    Result("required_area_ratio", "required_area_ratio", "Area ratio against cavitation", fold="max", detail=True),
    Result("engine_rpm", "engine_revolutions", "Engine speed", "rpm", "max", 60.0),
    Result("engine_load", "engine_load", "Share of rated power", fold="max"),
    Result("engine_torque", "engine_torque", "Share of rated torque", fold="max", detail=True),
    Result("fuel_kg_h", "fuel_rate", "Fuel rate", "kg/h", "mean", 3600.0, detail=True),
    Result("fuel_l_h", "fuel_volume_rate", "Fuel rate by volume", "l/h", "mean", 3600.0 * _LITRE, detail=True),
    Result("bollard_pull_n", "bollard_pull", "Bollard pull", "N", "design", detail=True),
    Result("installed_power_kw", "installed_power", "Installed power", "kW", "design", _KILO, detail=True),
    Result("usable_power_share", "usable_share", "Usable share of rated power", "%", "voyage", detail=True),
    Result("top_speed_m_s", "top_speed", "Top speed at the design point", "m/s", "voyage", detail=True),
    Result("stopping_distance_m", "stopping_distance", "Stopping distance, Rhine rule", "m", "voyage", detail=True),
    Result("trial_speed_m_s", "trial_speed", "Speed on trial", "m/s", "voyage"),
)
ELECTRIC = (
    Result(
        "installed_generators_kw", "installed_generators", "Installed generators", "kW", "design", _KILO, detail=True
    ),
    Result("generator_load", "generator_load", "Share of the generators' rating", fold="max"),
    Result("generators_running", "running_sets", "Generator sets running", fold="max"),
    Result("battery_kwh", "needed_capacity", "Battery capacity needed", "kWh", "voyage", _KWH),
    Result("battery_mass_t", "battery_mass", "Battery mass", "t", "voyage", _KILO),
)
_TOTALS = (
    Result("time_h", "time", "Time", "h", "sum", _HOUR),
    Result("energy_kwh", "energy", "Energy", "kWh", "sum", _KWH),
    Result("fuel_kg", "fuel", "Fuel", "kg", "sum"),
    Result("co2_kg", "co2", "CO2", "kg", "sum"),
    Result("cost_eur", "cost", "Cost", "EUR", "sum"),
)
EMISSIONS = (
    Result("co2e_kg", "co2e", "CO2e from well to wake", "kg", "sum", detail=True),
    Result("nox_kg", "nox", "NOx", "kg", "sum", detail=True),
    Result("pm_kg", "pm", "Particles", "kg", "sum", detail=True),
)
VOYAGE = (
    Result("distance_km", "leg_length", "Distance", "km", "sum", _KILO, detail=True),
    Result("ground_speed_m_s", "ground_speed", "Speed over the ground", "m/s", detail=True),
    *_TOTALS,
    *EMISSIONS,
    Result("fuel_l", "fuel_volume", "Fuel by volume", "l", "sum", _LITRE, detail=True),
    Result("transport_tkm", "transport", "Transport work", "tkm", "sum", 1 / _TONNE_KM, detail=True),
    *map(_per_tonne_km, (*_TOTALS, EMISSIONS[0])),
)
SPEED_PLAN = (
    Result("constant_speed_fuel_kg", "constant_speed_fuel", "Fuel at constant speed", "kg", "voyage", detail=True),
    Result("constant_power_fuel_kg", "constant_power_fuel", "Fuel at constant power", "kg", "voyage", detail=True),
    Result(
        "saving_over_constant_speed", "constant_speed_saving", "Saving over constant speed", "%", "voyage", detail=True
    ),
    Result(
        "saving_over_constant_power", "constant_power_saving", "Saving over constant power", "%", "voyage", detail=True
    ),
)
GAUGE = (
    Result("depth_median_m", "depth_median", "Median fairway depth", "m", "voyage"),
    Result("depth_p05_m", "depth_p05", "Fairway depth, 5th percentile", "m", "voyage"),
    Result("least_draught_m", "least_draught", "Least draught", "m", "voyage", detail=True),
    Result("full_draught_m", "full_draught", "Draught where the water allows", "m", "voyage"),
    Result("full_payload_t", "full_payload", "Payload where the water allows", "t", "voyage", _KILO),
    Result("longest_time_h", "longest_time", "Time on the slowest day sailed", "h", "voyage", _HOUR, detail=True),
    Result("navigable_share", "navigable_share", "Navigable share of days", "%", "voyage"),
    Result("mean_payload_t", "mean_payload", "Mean payload on sailing days", "t", "voyage", _KILO),
    Result("tonnes_per_year", "yearly_cargo", "Cargo a year", "t", "voyage", _KILO),
    Result("fuel_kg_per_t", "fuel_per_cargo", "Fuel per tonne", "kg/t", "voyage", 1e3),
    Result("cost_eur_per_t", "cost_per_cargo", "Cost per tonne", "EUR/t", "voyage", 1e3),
    Result("worst_year", "worst_year", "Year of least cargo", "year", "voyage"),
    Result("worst_year_navigable_share", "worst_navigable_share", "Worst-year navigable share", "%", "voyage"),
    Result("worst_year_tonnes", "worst_yearly_cargo", "Worst-year cargo", "t", "voyage", _KILO),
    Result("worst_year_fuel_kg_per_t", "worst_fuel_per_cargo", "Worst-year fuel per tonne", "kg/t", "voyage", 1e3),
    Result("worst_year_cost_eur_per_t", "worst_cost_per_cargo", "Worst-year cost per tonne", "EUR/t", "voyage", 1e3),
)

YEARLY = (
    Result("fuel_l_per_year", "yearly_fuel_volume", "Fuel a year", "l", "voyage", _LITRE, detail=True),
    Result("co2_t_per_year", "yearly_co2", "CO2 a year", "t", "voyage", _KILO, detail=True),
    Result("fuel_t_per_year", "yearly_fuel", "Fuel a year by weight", "t", "voyage", _KILO, detail=True),
    Result("energy_kwh_per_year", "yearly_energy", "Energy a year", "kWh", "voyage", _KWH, detail=True),
    Result("co2e_t_per_year", "yearly_co2e", "CO2e a year, well to wake", "t", "voyage", _KILO, detail=True),
    Result("nox_kg_per_year", "yearly_nox", "NOx a year", "kg", "voyage", detail=True),
    Result("pm_kg_per_year", "yearly_pm", "Particles a year", "kg", "voyage", detail=True),
    Result("cost_eur_per_year", "yearly_cost", "Cost a year", "EUR", "voyage", detail=True),
    Result("km_per_year", "yearly_distance", "Distance a year", "km", "voyage", _KILO, detail=True),
    Result("tkm_per_year", "yearly_transport", "Transport work a year", "tkm", "voyage", 1 / _TONNE_KM, detail=True),
    Result(
        "yearly_cost_eur_per_km", "yearly_cost", "Yearly cost per km", "EUR/km", "voyage", 1e3, "yearly_distance", True
    ),
    Result(
        "yearly_cost_eur_per_tkm",
        "yearly_cost",
        "Yearly cost per tonne-km",
        "EUR/tkm",
        "voyage",
        _TONNE_KM,
        "yearly_transport",
        True,
    ),
)
# Of a gauge's figures, those that a route has without one.
PER_CARGO = ("yearly_cargo", "fuel_per_cargo", "cost_per_cargo")
RESULTS = {
    r.name: r
    for r in DESIGN
    + WATERWAY
    + RESISTANCE_TERMS
    + PROPULSION
    + PROPELLER
    + ELECTRIC
    + VOYAGE
    + SPEED_PLAN
    + GAUGE
    + YEARLY
}
RESULT_STAGES = tuple(step for result in RESULTS.values() for step in result.stages)
