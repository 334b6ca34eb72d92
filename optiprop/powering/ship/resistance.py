"""Resistance, as predicted and as measured."""

import math

from optiprop.compiled.stages import Source, stage, variant
from optiprop.physics.resistance import friction, measured_curve, resistance_sum
from optiprop.powering.configuration import Configuration
from optiprop.powering.fields import AS_ONE_HULL
from optiprop.powering.kernels.arithmetic import tilted
from optiprop.powering.methods import RESISTANCE
from optiprop.powering.submodel import Citation, Submodel, above, alias, below, constant, join, over, renamed, times

# The wake needs the friction coefficient whatever the method for resistance.
_FRICTION = join(
    stage(friction.reynolds_number, "reynolds", speed="flow_speed"), stage(friction.ittc_1957, "friction_coefficient")
)
_MEASURED = "The measured curve, times the change that the methods predict for depth and draught"


def predicted_resistance(config: Configuration) -> Submodel:
    return join(
        renamed(_FRICTION, AS_ONE_HULL) if config.convoy else _FRICTION,
        RESISTANCE.citation(config.resistance),
        RESISTANCE[config.resistance].submodel(config),
    )


def resistance_as_measured(predicted: Submodel, given: frozenset[str]) -> Submodel:
    """With a measured curve, and with the trend over the draught that a log has shown."""
    measured = _on_measured_curve(predicted, given)
    if "light_draught_factor" not in given:
        return measured
    tilt = stage(
        tilted,
        "hull_resistance",
        value="untilted_resistance",
        share="share_of_design_draught",
        factor="light_draught_factor",
    )
    return join(renamed(measured, {"hull_resistance": "untilted_resistance"}), tilt)


def _on_measured_curve(predicted: Submodel, given: frozenset[str]) -> Submodel:
    """Our choice: the measured curve, times what the methods predict for the change of depth and draught."""
    if "resistance_curve" not in given:
        return join(alias("hull_resistance", "predicted_resistance"))
    as_tested: dict[str, Source] = {
        "speed": "curve_speed",
        "draught": "curve_draught",
        "depth": math.inf,
        "width": math.inf,
    }
    as_tested |= dict.fromkeys(("viscous_factor", "wave_factor", "shallow_water_factor"), 1.0)
    return join(
        stage(measured_curve.follow_curve, "curve_speed curve_resistance off_curve"),
        *variant(predicted.stages, "curve:", as_tested),
        over("curve_factor", "curve_resistance", "curve:predicted_resistance"),
        times("hull_resistance", "predicted_resistance", "curve_factor"),
        above("resistance_curve_range", "off_curve", 1e-9, "the speed is outside the measured resistance curve"),
        Citation("Measured resistance", "", _MEASURED),
    )


def in_service(given: frozenset[str]) -> Submodel:
    """The hull's resistance with the service margin, and with the forces of slope, tow and wind."""
    wind = join(
        stage(resistance_sum.wind_resistance, "wind_resistance"),
        Citation(
            "Wind",
            "",
            "Blendermann (1994), as Fossen's MSS gives it; "
            "counting only the excess over still air is optiprop's own assumption",
        ),
    )
    return join(
        stage(resistance_sum.slope_resistance, "slope_resistance"),
        wind if "windage_area" in given else constant("wind_resistance", 0.0),
        stage(resistance_sum.in_service, "margin_resistance resistance propelled_resistance"),
        below("no_thrust", "resistance", 0.0, "slope or wind alone drives the ship at this speed, so the engines idle"),
    )
