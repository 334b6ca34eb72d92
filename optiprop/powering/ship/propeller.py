"""The propeller: its curves, its operating point and its cavitation."""

from collections.abc import Iterator

from optiprop.compiled.stages import Stage, stage
from optiprop.physics import water
from optiprop.physics.hull import hull_form
from optiprop.physics.propeller import ittc78, ka_series, minsaas, open_water, thrusters, wageningen_b
from optiprop.powering.configuration import Configuration
from optiprop.powering.kernels.arithmetic import multiply_add
from optiprop.powering.kernels.margins import outside_range
from optiprop.powering.methods import CAVITATION, SERIES
from optiprop.powering.submodel import (
    NOTHING,
    Citation,
    Flag,
    Submodel,
    above,
    alias,
    below,
    constant,
    join,
    over,
    renamed,
    times,
)

THRUST_TERMS = tuple(f"kt{k}" for k in range(5))
TORQUE_TERMS = tuple(f"kq{k}" for k in range(5))


def propeller_curves(config: Configuration) -> Submodel:
    """The stages that give K_T and K_Q as polynomials in the advance ratio."""
    if config.series == "measured":
        return NOTHING
    terms = " ".join(THRUST_TERMS + TORQUE_TERMS)
    if config.series != "B":
        curves = join(stage(ka_series.curves, terms))
    elif config.scale_correction:
        curves = join(
            stage(wageningen_b.curves, terms.replace("kt0", "model_kt0").replace("kq0", "model_kq0")),
            stage(ittc78.blade_section, "chord drag_difference"),
            stage(ittc78.full_scale_curves, "kt0 kq0"),
        )
    else:
        curves = join(stage(wageningen_b.curves, terms))
    if config.controllable_pitch:
        turned = (stage(thrusters.turned_torque, term, torque=f"fixed:{term}") for term in TORQUE_TERMS)
        curves = join(renamed(curves, {term: f"fixed:{term}" for term in TORQUE_TERMS}), *turned)
    return join(curves, stage(open_water.zero_thrust_advance, "greatest_advance"))


def _read(field: str, terms: tuple[str, ...], at: str = "advance_ratio") -> Stage:
    return stage(open_water.coefficient, field, advance_ratio=at, **{f"c{k}": term for k, term in enumerate(terms)})


def propeller_coefficients(config: Configuration) -> Submodel:
    """The stages that read the open-water curves at `advance_ratio`."""

    ducted = SERIES[config.series].is_ducted
    return join(
        _read("thrust_coefficient", THRUST_TERMS),
        _read("torque_coefficient", TORQUE_TERMS),
        stage(open_water.efficiency, "open_water_efficiency"),
        stage(ka_series.nozzle_thrust_coefficient, "nozzle_thrust_coefficient")
        if ducted
        else constant("nozzle_thrust_coefficient", 0.0),
        stage(ka_series.blade_thrust, "blade_thrust") if ducted else alias("blade_thrust", "thrust"),
    )


def operating_point(config: Configuration) -> Submodel:
    """The stages from resistance, w and t to revolutions and power."""
    surface = join(constant("thrust_share", 1.0), constant("torque_share", 1.0))
    if config.ventilation:
        surface = join(
            stage(minsaas.shares_left, "thrust_share torque_share"),
            below(
                "near_surface",
                "thrust_share",
                1.0,
                "the propellers lose thrust near the surface, and may lose far more by ventilation",
            ),
        )
    return join(
        propeller_curves(config),
        surface,
        stage(open_water.stern_factors, "power_factor stern_efficiency"),
        stage(open_water.parabola, "parabola_slope parabola_bend"),
        stage(open_water.least_load, "idle_load") if config.series == "measured" else constant("idle_load", 0.0),
        stage(open_water.inflow, "thrust advance_speed load"),
        stage(open_water.advance_ratio, "advance_ratio"),
        propeller_coefficients(config),
        stage(open_water.shaft, "revolutions tip_speed delivered_power"),
    )


def _series_range() -> Iterator[Stage | Flag]:
    """Flags for where a study lets pitch or area leave the series."""
    for name in ("pitch", "area"):
        yield stage(
            outside_range,
            f"{name}_outside",
            value=f"{name}_ratio",
            low=f"series_min_{name}",
            high=f"series_max_{name}",
        )
        yield above("series_extrapolated", f"{name}_outside", 1e-9, "pitch or area ratio is outside the tested series")


def propeller_room(given: frozenset[str]) -> Submodel:
    """What the propellers ask of the draught and the clearance."""
    if "shaft_height" not in given:
        return join(over("propeller_draught", "diameter", "max_diameter_to_draught"))
    return join(
        stage(hull_form.propeller_reach, "reaching_diameter tips_below_keel"),
        stage(hull_form.immersion_gained, "immersion_gained"),
        over("immersion_needed", "reaching_diameter", "max_diameter_to_draught"),
        stage(multiply_add, "propeller_draught", value="immersion_gained", factor=-1.0, addend="immersion_needed"),
    )


def _diameter_to_draught(given: frozenset[str]) -> Submodel:
    if "shaft_height" not in given:
        return join(over("diameter_to_draught", "diameter", "draught"))
    return join(
        stage(multiply_add, "immersion", value="immersion_gained", factor=1.0, addend="draught"),
        over("diameter_to_draught", "reaching_diameter", "immersion"),
    )


def propeller_at_work(config: Configuration, given: frozenset[str]) -> Submodel:
    ducted = SERIES[config.series].is_ducted
    return join(
        stage(multiply_add, "shaft_height", value="diameter", factor=0.5, addend=hull_form.TIP_ABOVE_KEEL),
        operating_point(config),
        stage(water.cavitation_pressure, "cavitation_pressure"),
        SERIES.citation(config.series),
        CAVITATION[config.cavitation].submodel,
        join(CAVITATION.citation(config.cavitation), alias("available_area_ratio", "area_ratio"))
        if config.limits_cavitation
        else Citation(CAVITATION.subject, "off", "Not checked"),
        *_series_range(),
        times("propeller_span", "diameter", "span_in_diameters"),
        over("share_of_beam", "propeller_span", "beam"),
        over("share_of_member_area", "area_ratio", "series_min_area") if ducted else NOTHING,
        above(
            "ducted_area",
            "share_of_member_area",
            1.0 + 1e-9,
            "the blades are wider than those of the series propeller whose curves are used",
        )
        if ducted
        else NOTHING,
        _diameter_to_draught(given),
        times("effective_power", "propelled_resistance", "speed"),
        over("propulsive_efficiency", "effective_power", "delivered_power"),
    )


# What the propellers overcome at the same speed when they absorb `full_power`.
AT_FULL_POWER = join(
    stage(open_water.power_load, "power_load"),
    stage(open_water.absorbing_advance, "full_advance_ratio"),
    _read("full_thrust_coefficient", THRUST_TERMS, at="full_advance_ratio"),
    stage(
        open_water.net_thrust,
        "full_thrust",
        thrust_coefficient="full_thrust_coefficient",
        advance_ratio="full_advance_ratio",
    ),
)
