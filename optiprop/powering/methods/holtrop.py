"""Holtrop and Mennen's resistance, term by term, in its versions of 1982 and 1984."""

from collections.abc import Callable
from dataclasses import dataclass

from optiprop.compiled.stages import Stage, stage
from optiprop.physics import water
from optiprop.physics.hull import convoy, hull_limits
from optiprop.physics.resistance import holtrop, holtrop_1982, holtrop_1984, resistance_sum
from optiprop.powering.configuration import Configuration, Lead
from optiprop.powering.fields import AS_ONE_HULL
from optiprop.powering.methods.method import cited
from optiprop.powering.methods.shallow_water import SHALLOW_WATER
from optiprop.powering.submodel import Citation, Submodel, above, alias, below, join, renamed, times


@dataclass(frozen=True)
class HoltropVersion:
    """The formulas in which the two versions differ."""

    source: str
    bulb_height: Stage
    form_factor: Stage
    wave: Submodel
    single_screw: Callable[..., tuple[float, float]]


OF_1984 = HoltropVersion(
    "Holtrop (1984), Int. Shipbuilding Progress 31, 272-276",
    stage(holtrop_1984.limited_bulb_height, "bulb_height"),
    alias("form_factor", "form_factor_1984"),
    join(
        stage(
            holtrop_1984.fast_wave_shape,
            "wave_c17 wave_m3",
            beam="wave_beam",
            draught="wave_draught",
            volume="wave_volume",
        ),
        stage(holtrop_1984.wave_bridge, "wave_bridge"),
        stage(holtrop_1984.wave_resistance, "wave_resistance"),
    ),
    holtrop_1984.single_screw,
)
OF_1982 = HoltropVersion(
    "Holtrop & Mennen (1982), Int. Shipbuilding Progress 29, 166-170",
    alias("bulb_height", "stated_bulb_height"),
    stage(holtrop_1982.form_factor, "form_factor", prismatic="held_prismatic", lcb="held_lcb"),
    join(stage(holtrop_1982.wave_resistance, "wave_resistance")),
    holtrop_1982.single_screw,
)
_ONE_HULL = "Treated as one hull (optiprop's own assumption), with two constants fitted to Zentari's (2023) model tests"


def _skin(config: Configuration) -> Submodel:
    skin = join(stage(holtrop.skin_resistance, "friction_resistance form_resistance correlation_resistance"))
    if config.convoy is not Lead.PUSHER:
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
    chosen = cited(SHALLOW_WATER, config.shallow_water)
    if not config.convoy:
        return chosen
    return join(
        renamed(chosen, {"depth_ratio": "mean_depth_ratio", "bottom_resistance": "narrow:bottom_resistance"}),
        stage(convoy.bottom_resistance, "bottom_resistance", of_one_abreast="narrow:bottom_resistance"),
    )


def _terms(version: HoltropVersion, config: Configuration) -> Submodel:
    wave_hull = join(*(alias(f"wave_{name}", name) for name in ("beam", "volume", "draught")))
    if config.hull_limits:
        wave_hull = join(
            stage(hull_limits.wave_making_hull, "wave_beam wave_volume wave_draught"),
            below(
                "broad_hull",
                "length_to_beam",
                hull_limits.LEAST_LENGTH_TO_BEAM,
                "L/B is raised to 3.9 in the wave term, so the wave resistance is a rough estimate",
            ),
        )
    return join(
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
        version.wave,
        stage(resistance_sum.total_resistance, "summed_resistance"),
        times("predicted_resistance", "summed_resistance", "sinkage_factor"),
        stage(holtrop.share_of_froude_range, "share_of_froude_range"),
        above(
            "holtrop_froude",
            "share_of_froude_range",
            1.0,
            "the Froude number of the wave term is above Holtrop's data for so full a hull",
        ),
    )


def resistance(version: HoltropVersion, config: Configuration) -> Submodel:
    """The stages of a version, with the chosen correction for depth. A convoy is taken as one hull."""
    terms = _terms(version, config)
    if config.convoy is None:
        return terms
    return join(renamed(terms, AS_ONE_HULL), Citation("Convoy", config.convoy, _ONE_HULL))
