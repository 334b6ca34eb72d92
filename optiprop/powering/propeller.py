"""The propeller: its curves, its operating point and its cavitation."""

from collections.abc import Iterator

from optiprop.compiled.stages import Stage, stage
from optiprop.physics import ittc78, ka_series, open_water, wageningen_b, water
from optiprop.powering.kernels.arithmetic import multiply_add
from optiprop.powering.kernels.margins import outside_range
from optiprop.powering.methods import CAVITATION, Methods
from optiprop.powering.parts import NOTHING, Flag, Method, above, alias, constant, method, over, times

THRUST_TERMS = tuple(f"kt{k}" for k in range(5))
TORQUE_TERMS = tuple(f"kq{k}" for k in range(5))


def propeller_curves(methods: Methods) -> Method:
    """The stages that give K_T and K_Q as polynomials in the advance ratio."""
    if methods.series == "measured":
        return NOTHING
    terms = " ".join(THRUST_TERMS + TORQUE_TERMS)
    if methods.series != "B":
        curves = method(stage(ka_series.curves, terms))
    elif methods.scale_correction:
        curves = method(
            stage(wageningen_b.curves, terms.replace("kt0", "model_kt0").replace("kq0", "model_kq0")),
            stage(ittc78.blade_section, "chord drag_difference"),
            stage(ittc78.full_scale_curves, "kt0 kq0"),
        )
    else:
        curves = method(stage(wageningen_b.curves, terms))
    return method(curves, stage(open_water.zero_thrust_advance, "greatest_advance"))


def propeller_coefficients(methods: Methods) -> Method:
    """The stages that read the open-water curves at `advance_ratio`."""

    def read(field: str, terms: tuple[str, ...]) -> Stage:
        return stage(open_water.coefficient, field, **{f"c{k}": term for k, term in enumerate(terms)})

    ducted = methods.series in ka_series.MEMBERS
    return method(
        read("thrust_coefficient", THRUST_TERMS),
        read("torque_coefficient", TORQUE_TERMS),
        stage(open_water.efficiency, "open_water_efficiency"),
        stage(ka_series.nozzle_thrust_coefficient, "nozzle_thrust_coefficient")
        if ducted
        else constant("nozzle_thrust_coefficient", 0.0),
        stage(ka_series.blade_thrust, "blade_thrust") if ducted else alias("blade_thrust", "thrust"),
    )


def operating_point(methods: Methods) -> Method:
    """The stages from resistance, w and t to revolutions and power."""
    return method(
        propeller_curves(methods),
        stage(open_water.parabola, "parabola_slope parabola_bend"),
        stage(open_water.least_load, "idle_load") if methods.series == "measured" else constant("idle_load", 0.0),
        stage(open_water.inflow, "thrust advance_speed load"),
        stage(open_water.advance_ratio, "advance_ratio"),
        propeller_coefficients(methods),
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


def propeller_at_work(methods: Methods) -> Method:
    return method(
        operating_point(methods),
        stage(multiply_add, "shaft_height", value="diameter", factor=0.5, addend=0.05),
        stage(water.cavitation_pressure, "cavitation_pressure"),
        CAVITATION[methods.cavitation],
        *_series_range(),
        over("diameter_to_draught", "diameter", "draught"),
        over("propeller_draught", "diameter", "max_diameter_to_draught"),
        times("effective_power", "propelled_resistance", "speed"),
        over("propulsive_efficiency", "effective_power", "delivered_power"),
    )
