"""From the shaft to the engine, and what the engines can do at rest and astern."""

import math

from optiprop.compiled.stages import Source, prune, stage, variant
from optiprop.physics.hull import hull_form
from optiprop.physics.machinery import electric, engines, makers_data, stopping
from optiprop.physics.propeller import thrusters
from optiprop.powering.configuration import Configuration, Drive, Matching, Stopping
from optiprop.powering.kernels.arithmetic import greater, multiply_add
from optiprop.powering.submodel import NOTHING, Citation, Submodel, above, alias, below, constant, join, over, times

# The share of its rating below which an engine counts as poorly used. Ours.
LEAST_USABLE_SHARE = 0.8
# An engine within this share of its rated speed counts as reaching it. Ours.
REACHES_RATED_SPEED = 0.995

_USABLE_FLAGS = join(
    below(
        "over_propped", "matched_speed", REACHES_RATED_SPEED, "the engine cannot reach rated speed at the design point"
    ),
    below(
        "engine_unusable",
        "usable_share",
        LEAST_USABLE_SHARE,
        "with this gear and pitch, more than a fifth of the engine's rated power (MCR) cannot be used",
    ),
)
_GENERATORS = join(
    over("generator_load", "supplied_power", "installed_generators"),
    over("supplied_share", "usable_power", "installed_power"),
    below(
        "generators_small",
        "supplied_share",
        LEAST_USABLE_SHARE,
        "the generators can supply less than four fifths of the motors' rating",
    ),
)


def _stopping(rule: Stopping) -> Submodel:
    is_still = rule is Stopping.RHINE_STILL_WATER
    current, slope = (0.0, 0.0) if is_still else (stopping.CURRENT, stopping.SLOPE)
    ship = {"volume": "stopping_volume", "draught": "stopping_draught"}
    return join(
        stage(stopping.distance, "stopping_distance", **ship, speed=stopping.SPEED, current=current, slope=slope),
        stage(
            multiply_add,
            "stopping_with_margin",
            value="stopping_distance",
            factor="stopping_margin",
            addend="stopping_distance",
        ),
        NOTHING if rule is Stopping.AS_STATED else stage(stopping.allowed_distance, "max_stopping", current=current),
        stage(stopping.resistance_by_chart, "astern_resistance", **ship, speed=stopping.ASTERN_SPEED)
        if is_still
        else NOTHING,
    )


def installed_generators(config: Configuration) -> Submodel:
    return (
        join(times("installed_generators", "generator_power", "generator_total"))
        if config.drive is Drive.GENERATOR_SETS
        else NOTHING
    )


def _ratings(config: Configuration) -> Submodel:
    """Brake power is taken at the engines or the battery, so a motor draws more of it than its rating."""
    if not config.has_rated_motors:
        return join(
            alias("shared_hotel_load", "hotel_load")
            if config.drive is Drive.ELECTRIC
            else constant("shared_hotel_load", 0.0),
            alias("engine_draw", "engine_power"),
            alias("usable_power", "installed_power"),
            stage(engines.full_power, "full_power"),
        )
    return join(
        constant("shared_hotel_load", 0.0),
        over("engine_draw", "engine_power", "electric_efficiency"),
        stage(electric.power_for_motors, "usable_power")
        if config.drive is Drive.GENERATOR_SETS
        else alias("usable_power", "installed_power"),
        times("full_power", "usable_power", "mechanical_efficiency"),
    )


def _battery(given: frozenset[str]) -> Submodel:
    return join(
        times("enduring_energy", "supplied_power", "endurance"),
        alias("longest_energy", "enduring_energy"),
        stage(electric.capacity_needed, "needed_capacity", usable_share="battery_share"),
        alias("battery_capacity", "stated_capacity" if "stated_capacity" in given else "needed_capacity"),
        over("battery_mass", "battery_capacity", "energy_density"),
        Citation("Battery", "", "A balance of energy, with MARIN's (2019) usable share and mass by default"),
    )


def _thrusters(given: frozenset[str]) -> Submodel:
    return join(
        stage(
            thrusters.disc_loading,
            "disc_loading",
            power="installed_power" if "engine_power" in given else "brake_power",
        ),
        above(
            "azimuth",
            "diameter",
            0.0,
            "a thruster is treated as a series propeller with no housing, which is optimistic",
        ),
        Citation(
            "Azimuth thruster", "", "The series' curves with DNV-ST-0111's efficiency and Veth's greatest loading"
        ),
    )


def when_stopping(afloat: Submodel, config: Configuration, given: frozenset[str]) -> Submodel:
    """The draught and the volume that must stop. Unless stated, they are those of the design or of a deeper load."""
    alone = join(stage(stopping.abreast_by_beam, "abreast"), stage(hull_form.design_volume, "design_volume"))
    back = "return_draught" if "return_draught" in given else 0.0
    at_that_draught = variant(afloat.stages, "stopping:", {"draught": "stopping_draught"})
    return join(
        NOTHING if config.convoy else alone,
        stage(greater, "deepest_load", value="stated_draught", other=back),
        stage(greater, "stopping_draught", value="design_draught", other="deepest_load"),
        *prune(at_that_draught, frozenset(), ("stopping:volume",))[0],
        alias("stopping_volume", "stopping:volume")
        if "stopping_draught" in given
        else stage(greater, "stopping_volume", value="design_volume", other="stopping:volume"),
    )


def _limit_curve(given: frozenset[str]) -> Submodel:
    if "engine_curve" not in given:
        return NOTHING
    return join(
        stage(makers_data.greatest_power, "curve_rating", revolutions="rated_revolutions"),
        stage(makers_data.available_torque, "available_torque"),
        over("share_of_curve_start", "engine_revolutions", "curve_start"),
        below(
            "engine_curve_range",
            "share_of_curve_start",
            1.0,
            "the engine turns below the start of its limit curve, where its power is assumed to fall steeply",
        ),
        Citation("Engine limit", "", "The study's curve, linear between its points"),
    )


def _engine_speed(config: Configuration, given: frozenset[str]) -> Submodel:
    """A motor turns at any speed."""
    if config.drive is not Drive.DIRECT:
        return join(stage(engines.engine_speed, "geared_revolutions engine_revolutions", idle_revolutions=0.0))
    idle = join(
        constant("idle_share", engines.IDLE_SHARE), times("idle_revolutions", "rated_revolutions", "idle_share")
    )
    if "idle_revolutions" in given:  # without a rated speed it can only be 0
        idle = join(
            over("idle_share", "idle_revolutions", "rated_revolutions" if "rated_revolutions" in given else 1.0)
        )
    return join(
        idle,
        stage(engines.engine_speed, "geared_revolutions engine_revolutions"),
        stage(engines.idle_margin, "idle_margin"),
        below("below_idle", "idle_margin", -1e-6, "the engine would turn below idle, so the clutch must go in and out"),
    )


def _at_rest_and_astern(config: Configuration, given: frozenset[str]) -> Submodel:
    # Controllable pitch can absorb the full power at any speed.
    is_geared = "rated_revolutions" in given and not config.controllable_pitch
    geared: dict[str, Source] = {} if is_geared else {"rated_revolutions": math.inf, "gear_ratio": 1.0}
    at_rest = matched = "torque_limit"
    on_curve = NOTHING
    if is_geared and "engine_curve" in given:
        at_rest, matched = "bollard_torque", "matched_torque"
        on_curve = join(
            stage(engines.bollard_demand, "bollard_demand"),
            stage(makers_data.torque_reached, at_rest, demand="bollard_demand"),
            stage(engines.demand_at_rated_speed, "matched_demand"),
            stage(makers_data.torque_reached, matched, demand="matched_demand"),
        )
    usable = join(stage(engines.usable_share, "usable_share", torque_limit=matched), _USABLE_FLAGS)
    return join(
        alias("bollard_kt", "kt0"),
        NOTHING if config.controllable_pitch else stage(engines.speed_at_rated_power, "matched_speed"),
        on_curve,
        stage(
            engines.bollard_pull,
            "bollard_pull bollard_revolutions bollard_power",
            kt0="bollard_kt",
            engine_power="engine_draw",
            torque_limit=at_rest,
            **geared,
        ),
        NOTHING if config.controllable_pitch else usable,
        stage(
            stopping.astern_pull,
            "astern_pull",
            installed_power="usable_power",
            usable_share="usable_share" if is_geared and config.matching is Matching.FULL_POWER else 1.0,
        ),
        _stopping(config.stopping),
        Citation("Stopping", "", "Rhine inspection rules, Dienstanweisung Nr. 2, in the text of 2008")
        if "engine_power" in given
        else NOTHING,
    )


def propulsion_plant(config: Configuration, given: frozenset[str]) -> Submodel:
    return join(
        alias("mechanical_efficiency", "azimuth_efficiency")
        if config.azimuth
        else times("mechanical_efficiency", "shaft_efficiency", "gearbox_efficiency"),
        times(
            "drive_efficiency", "mechanical_efficiency", 1.0 if config.drive is Drive.DIRECT else "electric_efficiency"
        ),
        over("brake_power", "delivered_power", "drive_efficiency"),
        stage(multiply_add, "supplied_power", value="brake_power", factor=1.0, addend="hotel_load"),
        times("installed_power", "engine_power", "count"),
        _ratings(config),
        stage(engines.engine_load, "engine_load", engine_power="engine_draw"),
        _engine_speed(config, given),
        _limit_curve(given),
        stage(
            engines.engine_torque, "engine_torque", engine_power="engine_draw", engine_revolutions="geared_revolutions"
        ),
        _GENERATORS if config.drive is Drive.GENERATOR_SETS else NOTHING,
        _battery(given) if config.drive is Drive.BATTERY else NOTHING,
        _thrusters(given) if config.azimuth else NOTHING,
        _at_rest_and_astern(config, given),
    )
