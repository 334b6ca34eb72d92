"""A pusher or a motor ship, the lead, with its barges.

The plain names of a hull are then the whole formation's, `draught` and `design_draught` are the barges', and the
study's `hull` goes by `lead:`.
"""

from optiprop.compiled.stages import Source, stage
from optiprop.physics.hull import convoy, hull_form, lightship
from optiprop.powering.configuration import Configuration, Drive, Lead
from optiprop.powering.fields import AS_ONE_HULL, OF_THE_LEAD
from optiprop.powering.kernels.arithmetic import greater, multiply_add
from optiprop.powering.ship.hull import LOADED, hull_coefficients
from optiprop.powering.ship.hull_forms import FormByCoefficients, HullForm, hull_form_of
from optiprop.powering.ship.weights import empty_ship
from optiprop.powering.submodel import (
    NOTHING,
    Submodel,
    above,
    alias,
    constant,
    join,
    over,
    renamed,
    times,
    unless_given,
)

_OF_A_BARGE: dict[str, Source] = {
    "length": "barge_length",
    "beam": "barge_beam",
    "design_block": "barge_block",
    "bulb_area": 0.0,
}
_BARGE_FIELDS = {"design_midship", "design_waterplane", "block", "midship", "waterplane", "walled_midship"}
_BARGE_FIELDS |= {"volume", "prismatic", "midship_area", "holtrop_surface", "wetted_surface", "design_volume"}


def _lead_draught(config: Configuration, given: frozenset[str]) -> Submodel:
    need: Source = "propeller_draught" if "max_diameter_to_draught" in given else 0.0
    if config.convoy is Lead.PUSHER:
        return join(
            stage(
                greater,
                "lead_draught",
                value="lead:design_draught",
                other=need if config.pusher_at_least_draught else 0.0,
            ),
            alias("least_lead_draught", "lead_draught"),
        )
    design = "lead:design_draught"
    return join(
        stage(convoy.held_draught, "least_lead_draught", draught="lead:empty_draught", least=need, greatest=design),
        stage(convoy.held_draught, "lead_draught", least="least_lead_draught", greatest=design),
    )


def lead_unit(config: Configuration, given: frozenset[str]) -> tuple[Submodel, dict[str, Source]]:
    """The lead as a hull of its own, and the names of its fields."""
    own = frozenset(name.removeprefix("lead:") for name in given)
    form = hull_form_of(config, own)
    weight = NOTHING if config.convoy is Lead.PUSHER else join(empty_ship(config, own), form.draught_at("lightship"))
    before = unless_given(join(form.design(), weight, stage(hull_form.design_volume, "design_volume")), own)
    after = unless_given(join(form.at_draught(), hull_coefficients(form)), own)
    fields = {*OF_THE_LEAD, "depth_ratio", *(name for step in before.stages + after.stages for name in step.outputs)}
    names: dict[str, Source] = {"draught": "lead_draught", **{name: f"lead:{name}" for name in fields}}
    unit = join(
        renamed(before, names),
        _lead_draught(config, given),
        *renamed(after, names).stages,
        renamed(form.validity(), names),
        over("lead:depth_ratio", "depth", "lead_draught"),
    )
    return unit, names


def _barge(config: Configuration) -> Submodel:
    form = FormByCoefficients(config, frozenset())
    whole = join(form.design(), form.at_draught(), hull_coefficients(form))
    steps = (step for step in whole.stages if set(step.outputs) <= _BARGE_FIELDS)
    barge = join(
        stage(lightship.convoy_lightship, "barge_lightship"),
        *steps,
        stage(hull_form.design_volume, "design_volume"),
        times("batteries_of_a_barge", "battery_aboard", "share_of_a_barge")
        if config.drive is Drive.BATTERY
        else constant("batteries_of_a_barge", 0.0),
        stage(multiply_add, "empty_barge", value="batteries_of_a_barge", factor=1.0, addend="barge_lightship"),
        form.draught_at("empty_barge"),
    )
    return renamed(barge, _OF_A_BARGE | {name: f"barge:{name}" for name in _BARGE_FIELDS})


def formation(config: Configuration, given: frozenset[str]) -> Submodel:
    """What follows `lead_unit`."""
    lead = {"lead_length": "lead:length", "lead_beam": "lead:beam"}
    as_one_hull = hull_coefficients(FormByCoefficients(config, frozenset()))
    coefficients = unless_given(as_one_hull, frozenset(("wetted_surface", "appendage_area")))

    def whole(field: str, of_barge: str, of_lead: str) -> Submodel:
        return join(stage(multiply_add, field, value=of_barge, factor="barges", addend=of_lead))

    return join(
        stage(convoy.outline, "length beam equivalent_length barges abreast", **lead),
        over("share_of_a_barge", 1.0, "barges"),
        _barge(config),
        stage(convoy.mean_draught, "mean_draught lead_share", **lead),
        *(
            stage(convoy.mean_coefficient, name, of_lead=f"lead:{name}", of_barge=f"barge:{name}")
            for name in ("block", "midship", "waterplane")
        ),
        stage(
            convoy.wetted_surface,
            "wetted_surface",
            lead_surface="lead:wetted_surface",
            lead_length="lead:length",
            barge_surface="barge:wetted_surface",
        ),
        stage(
            convoy.section_area, "section_area", lead_section="lead:midship_area", barge_section="barge:midship_area"
        ),
        stage(
            convoy.deepest_draught,
            "deepest_draught",
            tips_below_keel="tips_below_keel" if "shaft_height" in given else 0.0,
        ),
        over("mean_depth_ratio", "depth", "mean_draught"),
        *(
            alias(name, f"lead:{name}")
            for name in ("appendage_area", "design_block", "design_midship", "design_waterplane")
        ),
        *(constant(name, 0.0) for name in ("lcb", "bulb_area", "stated_bulb_height")),
        renamed(coefficients, AS_ONE_HULL),
        # A pusher carries nothing, so it weighs what it displaces.
        whole(
            "lightship", "barge_lightship", "lead:displacement" if config.convoy is Lead.PUSHER else "lead:lightship"
        ),
        whole(
            "design_volume",
            "barge:design_volume",
            "lead:volume" if config.convoy is Lead.PUSHER else "lead:design_volume",
        ),
        above("convoy_wake", "barges", 0.0, "w and t are those of the pusher or motor ship with no barges ahead"),
        above(
            "convoy_abreast",
            "abreast",
            2.0,
            "the shallow-water viscous resistance was measured on two barges abreast, and may be greater on more",
        ),
    )


def _beside_barges(form: HullForm) -> Submodel:
    """A motor ship carries cargo only as deep as its barges do. What it needs beyond that is ballast."""
    at_cargo_draught = {name: f"lead:{name}" for name in OF_THE_LEAD} | {"draught": "cargo:draught"}
    at_cargo_draught |= {
        name: f"cargo:{name}" for name in ("block", "midship", "waterplane", "volume", "prismatic", "midship_area")
    }
    floating = join(
        form.fullness(),
        stage(hull_form.walled_midship, "midship"),
        stage(hull_form.hydrostatics, "volume prismatic midship_area"),
    )
    return join(
        stage(convoy.held_draught, "cargo:draught", least="lead:empty_draught", greatest="lead_draught"),
        renamed(floating, at_cargo_draught),
        stage(hull_form.payload, "cargo:payload", volume="cargo:volume", lightship="lead:lightship"),
        stage(hull_form.payload, "barge:payload", volume="barge:volume", lightship="empty_barge"),
        stage(
            convoy.ballast_and_least_payload,
            "lead_ballast unit_payload",
            lead_displacement="lead:displacement",
            lead_lightship="lead:lightship",
            lead_payload="cargo:payload",
            barge_payload="barge:payload",
        ),
    )


def convoy_hull(config: Configuration, given: frozenset[str]) -> tuple[Submodel, dict[str, Source]]:
    """The units and their formation, and the names under which the stern finds the lead's fields."""
    lead, names = lead_unit(config, given)
    return join(
        alias("design_draught", "barge_draught"),
        LOADED,
        lead,
        formation(config, given),
        NOTHING if config.convoy is Lead.PUSHER else _beside_barges(hull_form_of(config, given)),
    ), names
