"""The hull at its draught."""

from dataclasses import replace

from optiprop.compiled.stages import stage
from optiprop.physics.hull import full_hulls, hull_form, hull_limits
from optiprop.physics.resistance import holtrop, holtrop_1984
from optiprop.powering.configuration import Configuration
from optiprop.powering.methods import RESISTANCE
from optiprop.powering.submodel import NOTHING, Flag, Submodel, above, alias, below, constant, join, over, times


def _fullness(given: frozenset[str]) -> Submodel:
    """Run and entrance of the hull held at the prismatic limit, and what lies beyond that."""
    held = {"prismatic": "held_prismatic", "lcb": "held_lcb"}
    return join(
        stage(full_hulls.held_form, "held_prismatic held_waterplane held_lcb"),
        stage(holtrop.run_length, "run_length", **held),
        stage(full_hulls.excess_fullness, "excess_prismatic run_shortening"),
        stage(full_hulls.eased_prismatic, "eased_prismatic"),
        stage(holtrop.entrance_angle, "entrance_angle", waterplane="held_waterplane", **held),
        constant("added_entrance", 0.0)
        if "entrance_angle" in given
        else stage(full_hulls.entrance_beyond_limit, "added_entrance"),
        stage(full_hulls.held_entrance, "held_entrance wave_continuation"),
        above(
            "prismatic_limited", "excess_prismatic", 0.0, "Holtrop's formulas are continued beyond his fullest hulls"
        ),
    )


DESIGN_FORM = join(
    stage(hull_form.factor_at_displacement, "design_block", other="beam"),
    stage(hull_form.factor_at_displacement, "beam", other="design_block"),
    stage(hull_form.estimate_midship, "design_midship", block="design_block"),
    stage(hull_form.estimate_waterplane, "design_waterplane", block="design_block"),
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


def form_at_draught(config: Configuration) -> Submodel:
    if not config.hull_limits:
        return join(stage(hull_form.form_at_draught, "block midship waterplane"))
    return join(
        stage(hull_form.form_at_draught, "block walled_midship waterplane"), stage(hull_limits.midship, "midship")
    )


def hull_coefficients(config: Configuration, given: frozenset[str]) -> Submodel:
    """What follows from the main dimensions and the form coefficients at the draught."""

    def surface(field: str, prefix: str = "") -> Submodel:
        form = {name: prefix + name for name in ("draught", "block", "midship", "waterplane")}
        if not config.hull_limits:
            return join(stage(holtrop.wetted_surface, field, **form))
        unlimited = f"holtrop_{prefix}surface"
        return join(
            stage(holtrop.wetted_surface, unlimited, **form),
            stage(hull_limits.wetted_surface, field, holtrop_surface=unlimited, waterplane=form["waterplane"]),
        )

    wetted = join(surface("wetted_surface"))
    if "design_wetted_surface" in given:
        wetted = join(
            surface("estimated_surface"),
            surface("estimated_design_surface", "design_"),
            over("surface_factor", "design_wetted_surface", "estimated_design_surface"),
            times("wetted_surface", "estimated_surface", "surface_factor"),
        )
    transom = times("transom_breadth", "beam", 0.1)
    if "design_transom_area" in given:
        transom = over("transom_breadth", "design_transom_area", "design_draught")
    bulb = join(stage(holtrop.bulb_wave_factor, "bulb_wave_factor"))
    if config.hull_limits:
        bulb = join(
            stage(holtrop.bulb_wave_factor, "holtrop_bulb_factor"),
            stage(hull_limits.bulb_wave_factor, "bulb_wave_factor"),
            below("bulb_limited", "holtrop_bulb_factor", 0.5, "the bulb is held to taking away half of the waves"),
        )
    version = RESISTANCE[config.resistance].holtrop_version
    return join(
        stage(hull_form.end_draughts, "draught_fore draught_aft"),
        stage(hull_form.hydrostatics, "volume prismatic midship_area"),
        times("displacement", "volume", "density"),
        wetted,
        transom,
        times("transom_area", "transom_breadth", "draught"),
        times("squared_diameter", "diameter", "diameter") if config.centre_shaft else NOTHING,
        stage(
            hull_form.estimate_appendage_area,
            "appendage_area",
            centre_rudder_area="squared_diameter" if config.centre_shaft else 0.0,
        ),
        version.bulb_height,
        _fullness(given),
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
            "L/T is held at its limit in the wave term, which lowers it",
        ),
    )


def hull_shape(config: Configuration, given: frozenset[str]) -> Submodel:
    shape = join(DESIGN_FORM, LOADED, form_at_draught(config), hull_coefficients(config, given))
    # Warnings are listed in this order.
    return replace(shape, flags=(*shape.flags[1:], shape.flags[0]))
