"""What the power costs in fuel, and what leaves the exhaust."""

from optiprop.compiled.stages import Chain, Source, Stage, stage, variant
from optiprop.physics.machinery import electric, engines, fuels, makers_data, tno
from optiprop.powering.configuration import Configuration, Consumption, Drive
from optiprop.powering.kernels.arithmetic import multiply_add, tilted
from optiprop.powering.submodel import NOTHING, Citation, Submodel, above, below, constant, join, over, renamed, times

# What flows while the engines run, each with its amount per work at the nominal point, and the factor on that.
FLOWS = {
    "fuel": ("fuel_per_work", "part_load_factor"),
    "nox": ("nox_factor", "nox_correction"),
    "pm": ("pm_factor", "pm_correction"),
}


def _makers_fuel(field: str, load: Source, revolutions: str, given: frozenset[str]) -> Stage:
    rating = "curve_rating" if "engine_curve" in given else "engine_power"
    return stage(makers_data.consumption_factor, field, load=load, revolutions=revolutions, table_rating=rating)


def _idles(config: Configuration, given: frozenset[str]) -> bool:
    """An engine of unknown size has no known idling fuel."""
    return config.drive is Drive.DIRECT and config.fuel not in fuels.IN_FUEL_CELLS and "engine_power" in given


def _with_idling(config: Configuration, given: frozenset[str], part_load: Submodel) -> Submodel:
    """The factor on the consumption, with what the engines burn in neutral as its floor."""
    if not _idles(config, given):
        return part_load
    in_neutral = join(
        _makers_fuel("idle_factor", engines.NO_LOAD, "idle_revolutions", given)
        if "fuel_table" in given
        else stage(engines.speed_and_load_factor, "idle_factor", load=engines.NO_LOAD, speed_share="idle_share"),
        stage(engines.idling_power, "idling_power"),
    )
    follows_speed = config.consumption is Consumption.SPEED_AND_LOAD and "rated_revolutions" in given
    if follows_speed and "fuel_table" not in given:  # that shape has the floor in it
        return join(in_neutral, part_load)
    return join(
        in_neutral,
        renamed(part_load, {"part_load_factor": "factor_in_gear"}),
        stage(engines.no_less_than_idling, "part_load_factor", factor="factor_in_gear"),
    )


def _part_load(config: Configuration, given: frozenset[str], load: str | None) -> Submodel:
    if "fuel_table" in given:
        source = (
            "The maker's fuel rates. Scaling the built-in shape between and below them is optiprop's own assumption"
        )
        makers = _makers_fuel("part_load_factor", "engine_load", "engine_revolutions", given)
        return join(makers, Citation("Consumption", "", source))
    if config.consumption is Consumption.NOMINAL or load is None:
        return join(constant("part_load_factor", 1.0))
    if config.consumption is Consumption.LOAD or (config.drive is Drive.DIRECT and "rated_revolutions" not in given):
        return join(
            stage(engines.part_load_factor, "part_load_factor", load=load),
            Citation("Consumption", Consumption.LOAD, "Jalkanen et al. (2012), as in the Fourth IMO GHG Study (2020)"),
        )
    return join(
        # Generator sets run at constant speed.
        over("speed_share", "engine_revolutions", "rated_revolutions")
        if config.drive is Drive.DIRECT
        else constant("speed_share", 1.0),
        stage(engines.speed_and_load_factor, "part_load_factor", load=load),
        below(
            "engine_map_range",
            "speed_share",
            engines.LEAST_MAPPED_SPEED,
            "the engine runs below the speed range of its fuel map",
        ),
        Citation(
            "Consumption",
            Consumption.SPEED_AND_LOAD,
            "The shape of a Detroit Diesel Series 60 truck engine's map (Merrion 1994)",
        ),
    )


def _combustion(config: Configuration, given: frozenset[str]) -> Submodel:
    load = "engine_load" if "engine_power" in given else None
    rating: Source = "engine_power" if load else tno.LARGE_ENGINE
    if config.drive is Drive.GENERATOR_SETS:
        load, rating = "set_load", "generator_power"
    part_load = _part_load(config, given, load)
    if load and "low_load_factor" in given:
        tilt = stage(tilted, "part_load_factor", value="untilted_factor", share=load, factor="low_load_factor")
        part_load = join(renamed(part_load, {"part_load_factor": "untilted_factor"}), tilt)
    return join(
        stage(fuels.at_equal_efficiency, "fuel_per_work"),
        _with_idling(config, given, part_load),
        stage(tno.factors, "nox_factor pm_factor nox_row", rating=rating),
        Citation("NOx and particles", "", "TNO (2019), as OpenTNSim gives it"),
        stage(tno.corrections, "nox_correction pm_correction", load=load)
        if load
        else join(constant("nox_correction", 1.0), constant("pm_correction", 1.0)),
    )


def _without_exhaust(fuel: Submodel) -> Submodel:
    zeros = (constant(name, 0.0) for name in ("nox_factor", "pm_factor"))
    return join(fuel, *zeros, *(constant(factor, 1.0) for _, factor in FLOWS.values()))


def _other_fuel(config: Configuration) -> Submodel:
    if config.fuel == fuels.GAS_OIL:
        return NOTHING
    text = "efficiency, NOx and particles are assumed to be the same as with gas oil, and so is the weight of the tanks"
    if config.fuel in fuels.IN_FUEL_CELLS:
        return join(
            above(
                "fuel_cells",
                "heating_value",
                0.0,
                "the model gives fuel cells a constant efficiency, and ignores the weight and cost of cells and tanks",
            )
        )
    return join(above("other_fuel", "heating_value", 0.0, text))


def _source(config: Configuration, given: frozenset[str]) -> Submodel:
    if config.drive is Drive.BATTERY:
        return _without_exhaust(join(constant("fuel_per_work", 0.0)))
    fuel = Citation(
        "Fuel", config.fuel, "Regulation (EU) 2023/1805, with its figures taken from programs that implement it"
    )
    if config.fuel in fuels.IN_FUEL_CELLS:
        return join(fuel, _without_exhaust(join(stage(fuels.in_fuel_cell, "fuel_per_work"))))
    return join(fuel, _combustion(config, given))


def _hotel_set(config: Configuration, given: frozenset[str]) -> tuple[Submodel, dict[str, str]]:
    """The set beside a direct drive has the class of its own size. Also the field of each flow's amount per work."""
    fields = {name: nominal for name, (nominal, _) in FLOWS.items()}
    if config.drive is not Drive.DIRECT:
        return NOTHING, fields
    own = stage(tno.factors, "hotel:nox_factor hotel:pm_factor hotel:nox_row", rating="hotel_load")
    return join(own), fields | {name: f"hotel:{fields[name]}" for name in ("nox", "pm") if fields[name] not in given}


def consumption(config: Configuration, given: frozenset[str]) -> Submodel:
    """The rate of each flow under way, and under `idle:` while the ship waits."""
    has_sets = config.drive is Drive.GENERATOR_SETS
    shared = "hotel_load" if has_sets else "shared_hotel_load"
    # The corrections for load belong to TNO's own figures.
    flows = {name: (nominal, 1.0 if nominal in given else factor) for name, (nominal, factor) in FLOWS.items()}
    hotel_set, of_hotel = _hotel_set(config, given)
    under_way = join(
        stage(electric.running_sets, "set_load running_sets") if has_sets else NOTHING,
        _source(config, given),
        hotel_set,
        *(
            stage(
                engines.flow_rate,
                f"{name}_rate",
                shared_hotel_load=shared,
                per_work=nominal,
                load_factor=factor,
                hotel_per_work=of_hotel[name],
            )
            for name, (nominal, factor) in flows.items()
        ),
    )
    idle: Chain = tuple(times(f"idle:{name}_rate", of_hotel[name], "hotel_load") for name in FLOWS)
    if _idles(config, given):  # ours: the exhaust of an idling engine follows its fuel
        idle = (
            *(times(f"hotel:{name}_rate", of_hotel[name], "hotel_load") for name in FLOWS),
            *(
                stage(
                    multiply_add, f"idle:{name}_rate", value=nominal, factor="idling_power", addend=f"hotel:{name}_rate"
                )
                for name, (nominal, _) in FLOWS.items()
            ),
        )
    if has_sets:
        idle = variant(under_way.stages, "idle:", {"brake_power": 0.0, "supplied_power": "hotel_load"})
    return join(under_way, *idle, over("fuel_volume_rate", "fuel_rate", "fuel_density"), _other_fuel(config))
