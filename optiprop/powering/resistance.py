"""Resistance, as predicted and as measured."""

import math

from optiprop.compiled.stages import Source, stage, variant
from optiprop.physics import convoy, friction, holtrop, howe, hull_limits, measured_curve, resistance_sum, water
from optiprop.powering.methods import RESISTANCE, SHALLOW_WATER, Configuration
from optiprop.powering.submodel import Submodel, above, alias, below, join, over, renamed, times

BY_HOWE = join(
    stage(howe.resistance, "howe_resistance howe_guarded"),
    times("predicted_resistance", "howe_resistance", "viscous_factor"),
    above("howe_limited", "howe_guarded", 0.0, "Howe's formula follows its tangent, this near to the bed or the banks"),
    below(
        "howe_empty", "draught", howe.EMPTY_DRAUGHT, "Howe's formula knows no pusher, and reads low for empty barges"
    ),
)


def _skin(config: Configuration) -> Submodel:
    skin = join(stage(holtrop.skin_resistance, "friction_resistance form_resistance correlation_resistance"))
    if config.convoy != "pusher":
        return skin
    return join(
        renamed(skin, {"form_resistance": "smooth:form_resistance"}),
        stage(
            convoy.form_resistance,
            "form_resistance",
            of_one_hull="smooth:form_resistance",
            lead_section="lead:midship_area",
        ),
    )


def _shallow_water(config: Configuration) -> Submodel:
    chosen = SHALLOW_WATER[config.shallow_water]
    if not config.convoy:
        return chosen
    return join(
        renamed(chosen, {"depth_ratio": "mean_depth_ratio", "bottom_resistance": "narrow:bottom_resistance"}),
        stage(convoy.bottom_resistance, "bottom_resistance", of_one_abreast="narrow:bottom_resistance"),
    )


def predicted_resistance(config: Configuration) -> Submodel:
    wave_hull = join(*(alias(f"wave_{name}", name) for name in ("beam", "volume", "draught")))
    if config.hull_limits:
        wave_hull = join(
            stage(hull_limits.wave_making_hull, "wave_beam wave_volume wave_draught"),
            below(
                "broad_hull",
                "length_to_beam",
                hull_limits.LEAST_LENGTH_TO_BEAM,
                "L/B is held at 3.9 in the wave term, so the waves are a rough estimate",
            ),
        )
    return join(
        stage(friction.reynolds_number, "reynolds", speed="flow_speed"),
        stage(friction.ittc_1957, "friction_coefficient"),
        _skin(config),
        stage(holtrop.appendage_resistance, "appendage_resistance"),
        stage(holtrop.bulb_resistance, "bulb_resistance"),
        stage(holtrop.transom_resistance, "transom_resistance"),
        _shallow_water(config),
        stage(water.froude_number, "wave_froude", speed="wave_speed"),
        stage(holtrop.wave_scale, "wave_scale"),
        wave_hull,
        stage(
            holtrop.wave_c1,
            "wave_c1",
            beam="wave_beam",
            entrance_angle="held_entrance",
            continuation="wave_continuation",
        ),
        stage(
            holtrop.wave_shape,
            "wave_m1 wave_c15 wave_lambda",
            beam="wave_beam",
            volume="wave_volume",
            prismatic="eased_prismatic",
        ),
        RESISTANCE[config.resistance].wave,
        stage(resistance_sum.total_resistance, "summed_resistance"),
        times("predicted_resistance", "summed_resistance", "sinkage_factor"),
        stage(holtrop.share_of_froude_range, "share_of_froude_range"),
        above(
            "holtrop_froude",
            "share_of_froude_range",
            1.0,
            "the wave term is taken at a higher Froude number than Holtrop's data for so full a hull",
        ),
    )


def resistance_as_measured(predicted: Submodel, given: frozenset[str]) -> Submodel:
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
    )


IN_SERVICE = join(
    stage(resistance_sum.slope_resistance, "slope_resistance"),
    stage(resistance_sum.in_service, "margin_resistance resistance propelled_resistance"),
    below("no_thrust", "resistance", 0.0, "the slope alone drives the ship at this speed, so the engines idle"),
)
