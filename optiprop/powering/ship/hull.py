"""The hull at its draught."""

from dataclasses import replace

from optiprop.compiled.stages import stage
from optiprop.physics.hull import full_hulls, hull_form, hull_limits
from optiprop.physics.resistance import holtrop, holtrop_1984
from optiprop.powering.configuration import Configuration
from optiprop.powering.methods import RESISTANCE
from optiprop.powering.ship.hull_forms import HullForm, hull_form_of
from optiprop.powering.submodel import NOTHING, Flag, Submodel, above, alias, below, constant, join, over, times


def _fullness(given: frozenset[str]) -> Submodel:
    """Run and entrance of the hull held at the prismatic limit, and what lies beyond that."""
    held = {"prismatic": "held_prismatic", "lcb": "held_lcb"}
    estimated = join(
        stage(holtrop.entrance_angle, "entrance_angle", waterplane="held_waterplane", **held),
        stage(full_hulls.entrance_beyond_limit, "added_entrance"),
    )
    return join(
        stage(full_hulls.held_form, "held_prismatic held_waterplane held_lcb"),
        stage(holtrop.run_length, "run_length", **held),
        stage(full_hulls.excess_fullness, "excess_prismatic run_shortening"),
        stage(full_hulls.eased_prismatic, "eased_prismatic"),
        estimated if given.isdisjoint(("entrance_angle", "entrance_curve")) else constant("added_entrance", 0.0),
        stage(full_hulls.held_entrance, "held_entrance wave_continuation"),
        above(
            "prismatic_limited", "excess_prismatic", 0.0, "Holtrop's formulas are extrapolated beyond his fullest hulls"
        ),
    )


LOADED = join(
    alias("stated_draught", "design_draught"),
    alias("draught", "stated_draught"),
    over("share_of_design_draught", "draught", "design_draught"),
    above(
        "above_design_draught",
        "share_of_design_draught",
        1.0 + 1e-9,
        "the hull form is extrapolated above the design draught",
    ),
)


def hull_coefficients(form: HullForm) -> Submodel:
    """What follows from the main dimensions and the form coefficients at the draught."""
    config = form.config
    bulb = join(stage(holtrop.bulb_wave_factor, "bulb_wave_factor"))
    if config.hull_limits:
        bulb = join(
            stage(holtrop.bulb_wave_factor, "holtrop_bulb_factor"),
            stage(hull_limits.bulb_wave_factor, "bulb_wave_factor"),
            below(
                "bulb_limited",
                "holtrop_bulb_factor",
                0.5,
                "the bulb's effect is limited to half of the wave resistance",
            ),
        )
    version = RESISTANCE[config.resistance].holtrop_version
    return join(
        stage(hull_form.end_draughts, "draught_fore draught_aft"),
        stage(hull_form.hydrostatics, "volume prismatic midship_area"),
        times("displacement", "volume", "density"),
        form.wetted_surface(),
        form.transom_area(),
        times("squared_diameter", "diameter", "diameter") if config.centre_shaft else NOTHING,
        stage(
            hull_form.estimate_appendage_area,
            "appendage_area",
            centre_rudder_area="squared_diameter" if config.centre_shaft else 0.0,
        ),
        version.bulb_height,
        _fullness(form.given),
        stage(holtrop_1984.form_factor, "form_factor_1984", prismatic="held_prismatic"),
        version.form_factor,
        bulb,
        stage(holtrop.allowance_of_length, "length_allowance"),
        stage(holtrop.correlation_allowance, "correlation_allowance"),
        over("length_to_beam", "length", "beam"),
        over("beam_to_draught", "beam", "draught"),
        over("length_to_draught", "length", "draught"),
        over("share_of_slenderness_limit", "length_to_draught", "length_to_draught_limit"),
        Flag("holtrop_prismatic", "prismatic", 0.55, 0.85, "C_P is outside Holtrop's 0.55 to 0.85"),
        Flag("holtrop_length_to_beam", "length_to_beam", 3.9, 9.5, "L/B is outside Holtrop's 3.9 to 9.5"),
        Flag("holtrop_beam_to_draught", "beam_to_draught", 2.1, 4.0, "B/T is outside Holtrop's 2.1 to 4.0"),
        above(
            "length_to_draught_limited",
            "share_of_slenderness_limit",
            1.0,
            "L/T is limited in the wave term, which lowers the wave resistance",
        ),
    )


def hull_shape(config: Configuration, given: frozenset[str]) -> Submodel:
    form = hull_form_of(config, given)
    shape = join(form.design(), LOADED, form.at_draught(), hull_coefficients(form), form.validity())
    # Warnings are listed in this order.
    return replace(shape, flags=(*shape.flags[1:], shape.flags[0]))
