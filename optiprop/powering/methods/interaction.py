"""Methods for the wake fraction and the thrust deduction."""

from collections.abc import Callable
from dataclasses import dataclass

from optiprop.compiled.stages import Stage, stage
from optiprop.physics.interaction import holtrop_propulsion, michalski, papmel
from optiprop.powering.configuration import Configuration, Screws
from optiprop.powering.methods import holtrop
from optiprop.powering.methods.method import Method, MethodTable
from optiprop.powering.methods.resistance import RESISTANCE
from optiprop.powering.submodel import Submodel, above, below, join

_MICHALSKI_RANGE = join(
    below("michalski_depth_ratio", "depth_ratio", 2.0, "h/T is below 2, so Michalski's w and t are extrapolated"),
    above("michalski_transcritical", "depth_froude", 0.75, "Fh is above 0.75, where w and t change steeply"),
)


@dataclass(frozen=True, kw_only=True)
class InteractionMethod(Method):
    """`label` names the method in a plot."""

    label: str


@dataclass(frozen=True, kw_only=True)
class DeepWaterFormula(InteractionMethod):
    """A method that ignores the depth. Its stages write formula_wake and thrust_deduction."""

    submodel: Callable[[Configuration], Submodel]


@dataclass(frozen=True, kw_only=True)
class DepthTrend(InteractionMethod):
    """A trend of w and t with depth and speed, and the factors that it gives once it is scaled to the hull."""

    trend: Stage
    factors: Submodel
    # Whether it starts from the hull's own w and t in deep water, and not from their ratio to the parent's.
    is_anchored: bool = False


def _holtrop_interaction(config: Configuration) -> Submodel:
    formulas = {
        Screws.TWIN: holtrop_propulsion.twin_screw,
        Screws.OPEN_STERN: holtrop_propulsion.open_stern,
        Screws.SINGLE: RESISTANCE[config.resistance].holtrop_version.single_screw,
    }
    return join(
        stage(holtrop_propulsion.viscous_coefficient, "viscous_coefficient"),
        stage(formulas[config.screws], "formula_wake thrust_deduction"),
        above("holtrop_wake", "wake_fraction", 0.6, "Holtrop's w is above 0.6 and nears its pole on a full hull"),
    )


def _papmel_interaction(config: Configuration) -> Submodel:
    return join(
        stage(
            papmel.twin_screw if config.screws is Screws.TWIN else papmel.single_screw,
            "formula_wake thrust_deduction interaction_held",
        ),
        above("papmel_limited", "interaction_held", 0.0, "Papmel's w is limited to the range 0 to 0.7"),
    )


_POLE_FREE = stage(michalski.pole_free_trend, "wake_trend deduction_trend")
_HELD = above("michalski_limited", "interaction_held", 0.0, "w or t is limited to the end of its plausible range")


_MICHALSKI = "Michalski's fit to the diagrams of Basin et al. (1976)"
_SCALED = f"{_MICHALSKI}, scaled by Holtrop's deep-water w and t"
_BOUNDED_FIELDS = "wake_fraction thrust_deduction interaction_held"
INTERACTION = MethodTable[InteractionMethod](
    "Wake and thrust deduction",
    {
        "michalski-anchored": DepthTrend(
            label="Michalski, anchored in deep water",
            source=f"Holtrop's w and t in deep water, changed with depth and speed as in {_MICHALSKI}. "
            "This combination is optiprop's own assumption",
            in_band=True,
            trend=_POLE_FREE,
            factors=join(stage(michalski.anchored_factors, _BOUNDED_FIELDS), _MICHALSKI_RANGE, _HELD),
            is_anchored=True,
        ),
        "michalski": DepthTrend(
            label="Michalski, without poles",
            source=f"{_SCALED}. Keeping the fit away from its poles is optiprop's own assumption",
            in_band=True,
            trend=_POLE_FREE,
            factors=join(stage(michalski.bounded_factors, _BOUNDED_FIELDS), _MICHALSKI_RANGE, _HELD),
        ),
        "michalski-published": DepthTrend(
            label="Michalski, as published",
            source=f"{_SCALED}, as published and with its poles",
            trend=stage(michalski.published_trend, "wake_trend deduction_trend"),
            factors=join(
                stage(michalski.published_factors, "wake_fraction thrust_deduction"),
                stage(michalski.distance_to_pole, "distance_to_pole"),
                _MICHALSKI_RANGE,
                below("michalski_pole", "distance_to_pole", 0.05, "Fh is within 0.05 of a pole of the published fit"),
                above("michalski_deep", "depth_ratio", 8.0, "h/T is above 8, where the published parabola diverges"),
            ),
        ),
        "holtrop": DeepWaterFormula(
            label="Holtrop",
            source=f"{holtrop.OF_1982.source}, and Holtrop (1984); for deep water",
            submodel=_holtrop_interaction,
        ),
        "papmel": DeepWaterFormula(
            label="Papmel",
            source="Papmel's formulas, as the FreeShip Plus program gives them; they ignore the water depth",
            in_band=True,
            submodel=_papmel_interaction,
        ),
    },
)
DEPTH_TRENDS = {name: method for name, method in INTERACTION.items() if isinstance(method, DepthTrend)}
