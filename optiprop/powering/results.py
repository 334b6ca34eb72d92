"""Every result, declared once. The order is that of the columns in a table."""

from dataclasses import replace

from optiprop.powering.needs import Need
from optiprop.powering.result import Aggregate, Origin, Result, Topic

DESIGN, MAX, MIN, MEAN, SUM, VOYAGE = Aggregate
MONEY, CARGO, PACE, COMBUSTION = Topic
_KILO, _HOUR, _KWH, _TONNE_KM, _LITRE = 1e-3, 1 / 3600, 1 / 3.6e6, 1e6, 1e3


def _group(
    *results: Result, origin: Origin = Origin.CHAIN, needs: tuple[Need, ...] = (), detail: bool = False
) -> tuple[Result, ...]:
    """Results with what they have in common."""
    return tuple(replace(r, origin=origin, needs=(*needs, *r.needs), detail=detail or r.detail) for r in results)


def _term(name: str, label: str) -> Result:
    return Result(f"{name}_resistance_n", f"{name}_resistance", label, "N", detail=True)


def _per_tonne_km(total: Result) -> Result:
    return replace(
        total,
        name=f"{total.name}_per_tkm",
        label=f"{total.label} per tonne-km",
        unit=f"{total.unit}/tkm",
        scale=total.scale * _TONNE_KM,
        per="transport",
        needs=(*total.needs, Need.LIGHTSHIP),
        topics=total.topics | CARGO,
    )


DIMENSIONS = (
    Result("diameter_m", "diameter", "Propeller diameter", "m", DESIGN),
    Result("pitch_ratio", "pitch_ratio", "Pitch ratio", "", DESIGN),
    Result("area_ratio", "area_ratio", "Area ratio", "", DESIGN),
    Result("gear_ratio", "gear_ratio", "Gear ratio", "", DESIGN, needs=(Need.ENGINE_RPM,)),
    Result("draught_m", "draught", "Draught", "m", DESIGN),
    Result("lead_draught_m", "lead_draught", "Draught of the pusher or motor ship", "m", DESIGN, needs=(Need.CONVOY,)),
    Result("barges", "barges", "Barges", "", DESIGN, detail=True, needs=(Need.CONVOY,)),
    Result("speed_m_s", "speed", "Speed", "m/s", topics=PACE),
    Result(
        "operation_speed_m_s",
        "operation_speed",
        "Speed asked for",
        "m/s",
        DESIGN,
        detail=True,
        needs=(Need.STATED_SPEED,),
        topics=PACE,
    ),
    Result("depth_m", "depth", "Depth", "m", MIN),
    Result("displacement_t", "displacement", "Displacement", "t", DESIGN, _KILO, topics=CARGO),
    Result("payload_t", "payload", "Payload", "t", DESIGN, _KILO, needs=(Need.LIGHTSHIP,), topics=CARGO),
    Result("lightship_t", "lightship", "Lightship weight", "t", DESIGN, _KILO, detail=True, needs=(Need.LIGHTSHIP,)),
    Result("length_m", "length", "Length", "m", DESIGN, detail=True),
    Result("beam_m", "beam", "Beam", "m", DESIGN, detail=True),
    Result("design_draught_m", "design_draught", "Design draught", "m", DESIGN, detail=True),
    Result("block_coefficient", "design_block", "Block coefficient at design draught", "", DESIGN, detail=True),
    Result("midship_coefficient", "design_midship", "Midship coefficient at design draught", "", DESIGN, detail=True),
    Result(
        "waterplane_coefficient",
        "design_waterplane",
        "Waterplane coefficient at design draught",
        "",
        DESIGN,
        detail=True,
    ),
    Result("wetted_surface_m2", "wetted_surface", "Wetted surface", "m²", DESIGN, detail=True),
)
RESISTANCE_TERMS = (
    _term("friction", "Friction"),
    _term("form", "Form"),
    _term("correlation", "Correlation allowance"),
    _term("bottom", "Shallow-water viscous"),
    _term("wave", "Waves"),
    _term("appendage", "Appendages"),
    _term("transom", "Transom"),
    _term("bulb", "Bulb"),
    _term("howe", "By Howe's formula"),
    _term("margin", "Service margin"),
    _term("slope", "River slope"),
    _term("wind", "Wind, beyond still air"),
    Result("tow_force_n", "tow_force", "Tow", "N", detail=True),
)
WATERWAY = (
    Result("depth_froude", "depth_froude", "Depth Froude number", "", MAX),
    Result("depth_ratio", "depth_ratio", "Depth over draught", "", MIN),
    Result("squat_m", "squat", "Squat", "m", MAX),
    Result("clearance_m", "clearance", "Under-keel clearance", "m", MIN),
    Result(
        "limit_speed_m_s", "channel_limit_speed", "Schijf's limit speed", "m/s", MIN, detail=True, needs=(Need.WIDTH,)
    ),
    Result("return_current_m_s", "return_current", "Return current", "m/s", MAX, detail=True, needs=(Need.WIDTH,)),
)
PROPULSION = (
    Result("resistance_n", "resistance", "Resistance", "N", MAX),
    Result("effective_power_kw", "effective_power", "Effective power", "kW", MAX, _KILO, detail=True),
    Result("wake_fraction", "wake_fraction", "Wake fraction"),
    Result("thrust_deduction", "thrust_deduction", "Thrust deduction"),
    Result("hull_efficiency", "hull_efficiency", "Hull efficiency"),
    Result("open_water_efficiency", "open_water_efficiency", "Open-water efficiency"),
    Result("relative_rotative_efficiency", "rotative_efficiency", "Relative rotative efficiency"),
    Result("stern_efficiency", "stern_efficiency", "Tunnel and immersion efficiency", detail=True),
    Result("propulsive_efficiency", "propulsive_efficiency", "Propulsive efficiency", detail=True),
    Result("delivered_power_kw", "delivered_power", "Delivered power", "kW", MAX, _KILO),
    Result("brake_power_kw", "brake_power", "Brake power", "kW", MAX, _KILO),
)
PROPELLER = (
    Result("rpm", "revolutions", "Propeller speed", "rpm", MAX, 60.0),
    Result("pitch_setting", "set_pitch", "Pitch ratio as set", needs=(Need.CONTROLLABLE_PITCH,)),
    Result("thrust_n", "thrust", "Thrust per propeller", "N", MAX, detail=True),
    Result("advance_ratio", "advance_ratio", "Advance ratio", detail=True),
    Result("thrust_coefficient", "thrust_coefficient", "Thrust coefficient", detail=True),
    Result("torque_coefficient", "torque_coefficient", "Torque coefficient", detail=True),
    Result("tip_speed_m_s", "tip_speed", "Tip speed", "m/s", MAX, detail=True),
    Result("required_area_ratio", "required_area_ratio", "Minimum area ratio (cavitation)", "", MAX, detail=True),
    Result("engine_rpm", "engine_revolutions", "Engine speed", "rpm", MAX, 60.0, needs=(Need.ENGINE_RPM,)),
    Result("engine_load", "engine_load", "Share of rated power", "", MAX, needs=(Need.ENGINE_POWER,)),
    Result(
        "engine_torque",
        "engine_torque",
        "Share of rated torque",
        "",
        MAX,
        detail=True,
        needs=(Need.ENGINE_POWER, Need.ENGINE_RPM),
    ),
    Result("fuel_kg_h", "fuel_rate", "Fuel rate", "kg/h", MEAN, 3600.0, detail=True, topics=COMBUSTION),
    Result(
        "fuel_l_h",
        "fuel_volume_rate",
        "Fuel rate by volume",
        "l/h",
        MEAN,
        3600.0 * _LITRE,
        detail=True,
        needs=(Need.FUEL_DENSITY,),
        topics=COMBUSTION,
    ),
    Result("bollard_pull_n", "bollard_pull", "Bollard pull", "N", DESIGN, detail=True, needs=(Need.ENGINE_POWER,)),
    Result(
        "installed_power_kw",
        "installed_power",
        "Installed power",
        "kW",
        DESIGN,
        _KILO,
        detail=True,
        needs=(Need.ENGINE_POWER,),
    ),
    Result(
        "usable_power_share",
        "usable_share",
        "Usable share of rated power",
        "%",
        VOYAGE,
        detail=True,
        needs=(Need.ENGINE_POWER, Need.ENGINE_RPM, Need.DESIGN_POINT, Need.FIXED_PITCH),
    ),
    Result(
        "top_speed_m_s",
        "top_speed",
        "Top speed at the design point",
        "m/s",
        VOYAGE,
        detail=True,
        needs=(Need.ENGINE_POWER,),
        origin=Origin.TOP_SPEED,
    ),
    Result(
        "stopping_distance_m",
        "stopping_distance",
        "Stopping distance, Rhine rule",
        "m",
        VOYAGE,
        detail=True,
        needs=(Need.ENGINE_POWER,),
    ),
    Result("trial_speed_m_s", "trial_speed", "Speed on trial", "m/s", VOYAGE, needs=(Need.TRIAL,)),
)
ELECTRIC = (
    Result(
        "installed_generators_kw",
        "installed_generators",
        "Installed generators",
        "kW",
        DESIGN,
        _KILO,
        detail=True,
        needs=(Need.GENERATORS,),
    ),
    Result("generator_load", "generator_load", "Share of the generators' rating", "", MAX, needs=(Need.GENERATORS,)),
    Result("generators_running", "running_sets", "Generator sets running", "", MAX, needs=(Need.GENERATORS,)),
    Result(
        "battery_kwh",
        "needed_capacity",
        "Battery capacity needed",
        "kWh",
        VOYAGE,
        _KWH,
        needs=(Need.BATTERY, Need.RANGE),
    ),
    Result("battery_mass_t", "battery_mass", "Battery mass", "t", VOYAGE, _KILO, needs=(Need.BATTERY,)),
)
_TOTALS = (
    Result("time_h", "time", "Time", "h", SUM, _HOUR, topics=PACE),
    Result("energy_kwh", "energy", "Energy", "kWh", SUM, _KWH),
    Result("fuel_kg", "fuel", "Fuel", "kg", SUM, topics=COMBUSTION),
    Result("co2_kg", "co2", "CO2", "kg", SUM, topics=COMBUSTION),
    Result("cost_eur", "cost", "Cost", "EUR", SUM, topics=MONEY | PACE),
)
EMISSIONS = (
    Result("co2e_kg", "co2e", "CO2e from well to wake", "kg", SUM, detail=True),
    Result("nox_kg", "nox", "NOx", "kg", SUM, detail=True, topics=COMBUSTION),
    Result("pm_kg", "pm", "Particles", "kg", SUM, detail=True, topics=COMBUSTION),
)
ROUTE = _group(
    Result("distance_km", "leg_length", "Distance", "km", SUM, _KILO, detail=True),
    Result("ground_speed_m_s", "ground_speed", "Speed over the ground", "m/s", detail=True, topics=PACE),
    *_TOTALS,
    Result("charging_time_h", "charging_time", "Time spent charging", "h", SUM, _HOUR, needs=(Need.CHARGING,)),
    *EMISSIONS,
    Result(
        "fuel_l",
        "fuel_volume",
        "Fuel by volume",
        "l",
        SUM,
        _LITRE,
        detail=True,
        needs=(Need.FUEL_DENSITY,),
        topics=COMBUSTION,
    ),
    Result(
        "transport_tkm",
        "transport",
        "Transport work",
        "tkm",
        SUM,
        1 / _TONNE_KM,
        detail=True,
        needs=(Need.LIGHTSHIP,),
        topics=CARGO,
    ),
    *map(_per_tonne_km, (*_TOTALS, EMISSIONS[0])),
    needs=(Need.ROUTE,),
)
SPEED_PLAN = _group(
    Result("constant_speed_fuel_kg", "constant_speed_fuel", "Fuel at constant speed", "kg", VOYAGE, topics=COMBUSTION),
    Result("constant_power_fuel_kg", "constant_power_fuel", "Fuel at constant power", "kg", VOYAGE, topics=COMBUSTION),
    Result("saving_over_constant_speed", "constant_speed_saving", "Saving over constant speed", "%", VOYAGE),
    Result("saving_over_constant_power", "constant_power_saving", "Saving over constant power", "%", VOYAGE),
    origin=Origin.STEADY_VOYAGES,
    needs=(Need.TIMETABLE,),
    detail=True,
)
MEAN_YEAR = _group(
    Result("depth_median_m", "depth_median", "Median fairway depth", "m", VOYAGE),
    Result("depth_p05_m", "depth_p05", "Fairway depth, 5th percentile", "m", VOYAGE),
    Result("least_draught_m", "least_draught", "Least draught", "m", VOYAGE, detail=True),
    Result("full_draught_m", "full_draught", "Draught in ample water", "m", VOYAGE),
    Result(
        "full_payload_t",
        "full_payload",
        "Payload in ample water",
        "t",
        VOYAGE,
        _KILO,
        needs=(Need.LIGHTSHIP,),
        topics=CARGO,
    ),
    Result(
        "longest_time_h",
        "longest_time",
        "Time on the slowest day sailed",
        "h",
        VOYAGE,
        _HOUR,
        detail=True,
        needs=(Need.ROUTE,),
        topics=PACE,
    ),
    Result("navigable_share", "navigable_share", "Navigable share of days", "%", VOYAGE),
    Result(
        "mean_payload_t",
        "mean_payload",
        "Mean payload on sailing days",
        "t",
        VOYAGE,
        _KILO,
        needs=(Need.LIGHTSHIP,),
        topics=CARGO,
    ),
    origin=Origin.MEAN_YEAR,
    needs=(Need.GAUGE,),
)
PER_CARGO = _group(
    Result(
        "tonnes_per_year",
        "yearly_cargo",
        "Cargo a year",
        "t",
        VOYAGE,
        _KILO,
        needs=(Need.LIGHTSHIP,),
        topics=CARGO | PACE,
    ),
    Result(
        "fuel_kg_per_t",
        "fuel_per_cargo",
        "Fuel per tonne",
        "kg/t",
        VOYAGE,
        1e3,
        needs=(Need.LIGHTSHIP,),
        topics=CARGO | COMBUSTION,
    ),
    Result(
        "cost_eur_per_t",
        "cost_per_cargo",
        "Cost per tonne",
        "EUR/t",
        VOYAGE,
        1e3,
        needs=(Need.LIGHTSHIP,),
        topics=MONEY | CARGO | PACE,
    ),
    origin=Origin.YEARLY_USE,
    needs=(Need.ROUTE,),
)
WORST_YEAR = _group(
    Result("worst_year", "worst_year", "Year of least cargo", "year", VOYAGE),
    Result("worst_year_navigable_share", "worst_navigable_share", "Worst-year navigable share", "%", VOYAGE),
    Result(
        "worst_year_tonnes",
        "worst_yearly_cargo",
        "Worst-year cargo",
        "t",
        VOYAGE,
        _KILO,
        needs=(Need.ROUTE, Need.LIGHTSHIP),
        topics=CARGO | PACE,
    ),
    Result(
        "worst_year_fuel_kg_per_t",
        "worst_fuel_per_cargo",
        "Worst-year fuel per tonne",
        "kg/t",
        VOYAGE,
        1e3,
        needs=(Need.ROUTE, Need.LIGHTSHIP),
        topics=CARGO | COMBUSTION,
    ),
    Result(
        "worst_year_cost_eur_per_t",
        "worst_cost_per_cargo",
        "Worst-year cost per tonne",
        "EUR/t",
        VOYAGE,
        1e3,
        needs=(Need.ROUTE, Need.LIGHTSHIP),
        topics=MONEY | CARGO | PACE,
    ),
    origin=Origin.WORST_YEAR,
    needs=(Need.GAUGE_YEARS,),
)
YEARLY = _group(
    Result(
        "fuel_l_per_year",
        "yearly_fuel_volume",
        "Fuel a year",
        "l",
        VOYAGE,
        _LITRE,
        needs=(Need.FUEL_DENSITY,),
        topics=COMBUSTION,
    ),
    Result("co2_t_per_year", "yearly_co2", "CO2 a year", "t", VOYAGE, _KILO, topics=COMBUSTION),
    Result("fuel_t_per_year", "yearly_fuel", "Fuel a year by weight", "t", VOYAGE, _KILO, topics=COMBUSTION),
    Result("energy_kwh_per_year", "yearly_energy", "Energy a year", "kWh", VOYAGE, _KWH),
    Result("co2e_t_per_year", "yearly_co2e", "CO2e a year, well to wake", "t", VOYAGE, _KILO),
    Result("nox_kg_per_year", "yearly_nox", "NOx a year", "kg", VOYAGE, topics=COMBUSTION),
    Result("pm_kg_per_year", "yearly_pm", "Particles a year", "kg", VOYAGE, topics=COMBUSTION),
    Result("cost_eur_per_year", "yearly_cost", "Cost a year", "EUR", VOYAGE, topics=MONEY),
    Result("fuel_cost_eur_per_year", "yearly_energy_cost", "Fuel or electricity a year", "EUR", VOYAGE, topics=MONEY),
    Result("carbon_cost_eur_per_year", "yearly_carbon_cost", "Carbon price a year", "EUR", VOYAGE, topics=MONEY),
    Result("time_cost_eur_per_year", "yearly_time_cost", "Ship and crew a year", "EUR", VOYAGE, topics=MONEY),
    Result("km_per_year", "yearly_distance", "Distance a year", "km", VOYAGE, _KILO, topics=PACE),
    Result(
        "tkm_per_year",
        "yearly_transport",
        "Transport work a year",
        "tkm",
        VOYAGE,
        1 / _TONNE_KM,
        needs=(Need.LIGHTSHIP,),
        topics=CARGO | PACE,
    ),
    Result(
        "yearly_cost_eur_per_km",
        "yearly_cost",
        "Yearly cost per km",
        "EUR/km",
        VOYAGE,
        1e3,
        per="yearly_distance",
        topics=MONEY | PACE,
    ),
    Result(
        "yearly_cost_eur_per_tkm",
        "yearly_cost",
        "Yearly cost per tonne-km",
        "EUR/tkm",
        VOYAGE,
        _TONNE_KM,
        per="yearly_transport",
        needs=(Need.LIGHTSHIP,),
        topics=MONEY | CARGO | PACE,
    ),
    origin=Origin.YEARLY_USE,
    detail=True,
)
CHARGES = _group(
    Result("engine_charge_eur_per_year", "engine_charge", "Engines' yearly charge", "EUR", VOYAGE, topics=MONEY),
    *_group(
        Result("battery_price_eur", "battery_investment", "Battery price", "EUR", VOYAGE, topics=MONEY),
        Result("battery_life_years", "battery_life", "Battery life", "years", VOYAGE),
        Result("battery_charge_eur_per_year", "battery_charge", "Battery's yearly charge", "EUR", VOYAGE, topics=MONEY),
        needs=(Need.BATTERY,),
    ),
    detail=True,
)

RESULTS = {
    result.name: result
    for group in (
        *(DIMENSIONS, WATERWAY, RESISTANCE_TERMS, PROPULSION, PROPELLER, ELECTRIC),
        *(ROUTE, SPEED_PLAN, MEAN_YEAR, PER_CARGO, WORST_YEAR, YEARLY, CHARGES),
    )
    for result in group
}
RESULT_STAGES = tuple(step for result in RESULTS.values() for step in result.stages)
