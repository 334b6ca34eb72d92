"""What the power costs in fuel, and what leaves the exhaust."""

from optiprop.compiled.stages import Chain, Source, stage, variant
from optiprop.physics import electric, fuels, machinery, tno
from optiprop.powering.methods import Methods
from optiprop.powering.parts import NOTHING, Method, above, below, constant, method, over, times

# What flows while the engines run, each with its amount per work at the nominal point, and the factor on that.
FLOWS = {
    "fuel": ("fuel_per_work", "part_load_factor"),
    "nox": ("nox_factor", "nox_correction"),
    "pm": ("pm_factor", "pm_correction"),
}


def _part_load(methods: Methods, given: frozenset[str], load: str | None) -> Method:
    if methods.consumption is None or load is None:
        return method(constant("part_load_factor", 1.0))
    if methods.consumption == "load" or (methods.drive == "direct" and "rated_revolutions" not in given):
        return method(stage(machinery.part_load_factor, "part_load_factor", load=load))
    return method(
        # Generator sets run at constant speed.
        over("speed_share", "engine_revolutions", "rated_revolutions")
        if methods.drive == "direct"
        else constant("speed_share", 1.0),
        stage(machinery.speed_and_load_factor, "part_load_factor", load=load),
        below(
            "engine_map_range",
            "speed_share",
            machinery.LEAST_MAPPED_SPEED,
            "the engine runs slower than the map of its consumption reaches",
        ),
    )


def _combustion(methods: Methods, given: frozenset[str]) -> Method:
    load = "engine_load" if "engine_power" in given else None
    rating: Source = "engine_power" if load else tno.LARGE_ENGINE
    if methods.drive == "generators":
        load, rating = "set_load", "generator_power"
    return method(
        stage(fuels.at_equal_efficiency, "fuel_per_work"),
        _part_load(methods, given, load),
        stage(tno.factors, "nox_factor pm_factor nox_row", rating=rating),
        stage(tno.corrections, "nox_correction pm_correction", load=load)
        if load
        else method(constant("nox_correction", 1.0), constant("pm_correction", 1.0)),
    )


def _without_exhaust(fuel: Method) -> Method:
    zeros = (constant(name, 0.0) for name in ("nox_factor", "pm_factor"))
    return method(fuel, *zeros, *(constant(factor, 1.0) for _, factor in FLOWS.values()))


def _other_fuel(methods: Methods) -> Method:
    if methods.fuel == fuels.GAS_OIL:
        return NOTHING
    text = "efficiency, NOx and particles are taken as with gas oil, and the tanks as no heavier"
    if methods.fuel in fuels.IN_FUEL_CELLS:
        return method(
            above(
                "fuel_cells",
                "heating_value",
                0.0,
                "fuel cells have one efficiency at any load, and neither they nor their tanks add weight or cost",
            )
        )
    return method(above("other_fuel", "heating_value", 0.0, text))


def _source(methods: Methods, given: frozenset[str]) -> Method:
    if methods.drive == "battery":
        return _without_exhaust(method(constant("fuel_per_work", 0.0)))
    if methods.fuel in fuels.IN_FUEL_CELLS:
        return _without_exhaust(method(stage(fuels.in_fuel_cell, "fuel_per_work")))
    return _combustion(methods, given)


def _hotel_set(methods: Methods, given: frozenset[str]) -> tuple[Method, dict[str, str]]:
    """The set beside a direct drive has the class of its own size. Also the field of each flow's amount per work."""
    fields = {name: nominal for name, (nominal, _) in FLOWS.items()}
    if methods.drive != "direct":
        return NOTHING, fields
    own = stage(tno.factors, "hotel:nox_factor hotel:pm_factor hotel:nox_row", rating="hotel_load")
    return method(own), fields | {name: f"hotel:{fields[name]}" for name in ("nox", "pm") if fields[name] not in given}


def consumption(methods: Methods, given: frozenset[str]) -> Method:
    """The rate of each flow under way, and under `idle:` while only the hotel load runs."""
    has_sets = methods.drive == "generators"
    shared = "hotel_load" if has_sets else "shared_hotel_load"
    # The corrections for load belong to TNO's own figures.
    flows = {name: (nominal, 1.0 if nominal in given else factor) for name, (nominal, factor) in FLOWS.items()}
    hotel_set, of_hotel = _hotel_set(methods, given)
    under_way = method(
        stage(electric.running_sets, "set_load running_sets") if has_sets else NOTHING,
        _source(methods, given),
        hotel_set,
        *(
            stage(
                machinery.flow_rate,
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
    if has_sets:
        idle = variant(under_way.stages, "idle:", {"brake_power": 0.0, "supplied_power": "hotel_load"})
    return method(under_way, *idle, over("fuel_volume_rate", "fuel_rate", "fuel_density"), _other_fuel(methods))
