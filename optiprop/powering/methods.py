"""The tables that turn the method names of a study into stages.

To add a method, write its formula in `physics` and give it a line here.
"""

from dataclasses import dataclass
from functools import partial

from optiprop.compiled.stages import Stage, stage
from optiprop.physics import (
    barrass,
    burrill,
    holtrop_1982,
    holtrop_1984,
    holtrop_propulsion,
    huuska,
    icorels,
    ka_series,
    karpov,
    keller,
    michalski,
    millward,
    papmel,
    raven,
    romisch,
    zeng,
)
from optiprop.physics.fuels import GAS_OIL
from optiprop.powering.kernels.arithmetic import ratio
from optiprop.powering.submodel import Flag, Submodel, above, alias, below, constant, join


@dataclass(frozen=True)
class Configuration:
    """The choices that decide which stages make up the chain."""

    resistance: str = "holtrop-1984"
    shallow_water: str = "raven-karpov"
    interaction: str = "michalski-anchored"
    squat: str = "auto"
    cavitation: str = "keller"
    series: str = "B"
    scale_correction: bool = True
    hull_limits: bool = True
    # Whether the propellers can lose thrust near the surface: open ones, with no tunnel over them.
    ventilation: bool = False
    # "twin" for two or more, "single", or "open" for one at an open stern.
    screws: str = "twin"
    # Whether a shaft on the centreline adds drag to that of those beside it.
    centre_shaft: bool = False
    azimuth: bool = False
    controllable_pitch: bool = False
    # Whether any width is given, and whether it then raises the resistance.
    channel: bool = False
    return_current: bool = True
    # "hekkenberg", "van-dorsser" or "convoy" where the lightship weight is estimated;
    # "scaled" where a stated one follows the design.
    lightship: str | None = None
    # "pusher" or "motor-ship" where the hull has barges, and whether their resistance is Howe's.
    convoy: str | None = None
    howe: bool = False
    # "direct"; "electric" where the main engines are the generators; "generators" where those have their own ratings;
    # or "battery".
    drive: str = "direct"
    fuel: str = GAS_OIL
    # "speed-and-load", "load", or None for the nominal consumption throughout.
    consumption: str | None = "speed-and-load"

    @property
    def has_rated_motors(self) -> bool:
        return self.drive in ("generators", "battery")

    @property
    def spared(self) -> tuple[str, str]:
        """The rate that the solvers keep least, and its total on a leg. Fuel has a step for each generator set."""
        return ("supplied_power", "energy") if self.has_rated_motors else ("fuel_rate", "fuel")

    @property
    def bought(self) -> str:
        """The field of a leg that has a price."""
        return "energy" if self.drive == "battery" else "fuel"


@dataclass(frozen=True)
class ResistanceMethod:
    bulb_height: Stage
    form_factor: Stage
    wave: Submodel
    single_screw: object


RESISTANCE = {
    "holtrop-1984": ResistanceMethod(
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
    ),
    "holtrop-1982": ResistanceMethod(
        alias("bulb_height", "stated_bulb_height"),
        stage(holtrop_1982.form_factor, "form_factor", prismatic="held_prismatic", lcb="held_lcb"),
        join(stage(holtrop_1982.wave_resistance, "wave_resistance")),
        holtrop_1982.single_screw,
    ),
}

_KARPOV = join(
    stage(karpov.speed_factor, "wave_speed_factor", depth_froude="flow_depth_froude"),
    stage(ratio, "wave_speed", value="flow_speed", divisor="wave_speed_factor"),
    constant("sinkage_factor", 1.0),
    below("karpov_depth_ratio", "depth_ratio", 1.5, "h/T is below 1.5, where Karpov's diagram ends"),
)
_RAVEN = join(
    stage(raven.viscous_increase, "bottom_resistance"),
    below("raven_depth_ratio", "depth_ratio", 2.5, "h/T is below 2.5, so Raven's viscous term is extrapolated"),
)
_DEEP_WAVES = alias("wave_speed", "flow_speed")

# Each gives bottom_resistance, wave_speed and sinkage_factor.
SHALLOW_WATER = {
    "raven-karpov": join(_RAVEN, _KARPOV),
    "zeng": join(
        stage(zeng.friction_increase, "friction_increase"), stage(zeng.viscous_increase, "bottom_resistance"), _KARPOV
    ),
    "millward": join(stage(millward.viscous_increase, "bottom_resistance"), _KARPOV),
    "raven": join(
        _RAVEN,
        _DEEP_WAVES,
        stage(raven.sinkage_factor, "sinkage_factor sinkage"),
        above("raven_depth_froude", "depth_froude", 0.645, "Raven's method has no wave term and ends at Fh 0.645"),
    ),
    "none": join(constant("bottom_resistance", 0.0), _DEEP_WAVES, constant("sinkage_factor", 1.0)),
}

_MICHALSKI_RANGE = join(
    below("michalski_depth_ratio", "depth_ratio", 2.0, "h/T is below 2, so Michalski's w and t are extrapolated"),
    above("michalski_transcritical", "depth_froude", 0.75, "Fh is above 0.75, where w and t change steeply"),
)


@dataclass(frozen=True)
class DepthTrend:
    """A trend of w and t with depth and speed, and the factors that it gives once it is scaled to the hull."""

    trend: Stage
    factors: Submodel
    # Whether it starts from the hull's own w and t in deep water, and not from their ratio to the parent's.
    is_anchored: bool = False


def _holtrop_interaction(config: Configuration) -> Submodel:
    formulas = {
        "twin": holtrop_propulsion.twin_screw,
        "open": holtrop_propulsion.open_stern,
        "single": RESISTANCE[config.resistance].single_screw,
    }
    return join(
        stage(holtrop_propulsion.viscous_coefficient, "viscous_coefficient"),
        stage(formulas[config.screws], "formula_wake thrust_deduction"),
        above("holtrop_wake", "wake_fraction", 0.6, "Holtrop's w is above 0.6 and nears its pole on a full hull"),
    )


def _papmel_interaction(config: Configuration) -> Submodel:
    return join(
        stage(
            papmel.twin_screw if config.screws == "twin" else papmel.single_screw,
            "formula_wake thrust_deduction interaction_held",
        ),
        above("papmel_limited", "interaction_held", 0.0, "Papmel's w is held within 0 to 0.7"),
    )


_POLE_FREE = stage(michalski.pole_free_trend, "wake_trend deduction_trend")
_HELD = above("michalski_limited", "interaction_held", 0.0, "w or t is held at the end of its plausible range")


DEPTH_TRENDS = {
    "michalski-anchored": DepthTrend(
        _POLE_FREE,
        join(
            stage(michalski.anchored_factors, "wake_fraction thrust_deduction interaction_held"),
            _MICHALSKI_RANGE,
            _HELD,
        ),
        is_anchored=True,
    ),
    "michalski": DepthTrend(
        _POLE_FREE,
        join(
            stage(michalski.bounded_factors, "wake_fraction thrust_deduction interaction_held"), _MICHALSKI_RANGE, _HELD
        ),
    ),
    "michalski-published": DepthTrend(
        stage(michalski.published_trend, "wake_trend deduction_trend"),
        join(
            stage(michalski.published_factors, "wake_fraction thrust_deduction"),
            stage(michalski.distance_to_pole, "distance_to_pole"),
            _MICHALSKI_RANGE,
            below("michalski_pole", "distance_to_pole", 0.05, "Fh is within 0.05 of a pole of the published fit"),
            above("michalski_deep", "depth_ratio", 8.0, "h/T is above 8, where the published parabola runs away"),
        ),
    ),
}
# These know no depth. Each gives formula_wake and thrust_deduction.
DEPTH_FREE = {"holtrop": _holtrop_interaction, "papmel": _papmel_interaction}
INTERACTION = (*DEPTH_TRENDS, *DEPTH_FREE)


def _romisch(field: str) -> Submodel:
    return join(stage(romisch.critical_speed, "critical_speed"), stage(romisch.squat, field))


_SQUAT_FROUDE = above("squat_range", "depth_froude", 0.7, "the squat formula is outside its range")
_squat_range = partial(Flag, _SQUAT_FROUDE.name, meaning=_SQUAT_FROUDE.meaning)

SQUAT = {
    "auto": join(
        stage(icorels.squat, "open_squat"),
        _romisch("channel_squat"),
        stage(romisch.squat_in_channel, "squat"),
        _SQUAT_FROUDE,
    ),
    "icorels": join(stage(icorels.squat, "squat"), _SQUAT_FROUDE),
    "romisch": join(_romisch("squat"), _squat_range("depth_ratio", 1.19, 2.25)),
    "huuska": join(stage(huuska.squat, "squat"), _SQUAT_FROUDE, _squat_range("depth_ratio", 1.1, 2.0)),
    "barrass": join(stage(barrass.squat, "squat")),
    "barrass-2004": join(
        stage(barrass.squat_2004, "squat"), stage(barrass.blockage, "blockage"), _squat_range("blockage", 0.10, 0.25)
    ),
}


def _burrill(line: str) -> Submodel:
    a, b, c = burrill.LINES[line]
    return join(
        stage(burrill.least_area_ratio, "required_area_ratio cavitation_number", a=a, b=b, c=c),
        Flag(
            "burrill_range",
            "cavitation_number",
            *burrill.FITTED_RANGE,
            "the cavitation number is outside 0.2 to 1.0, where Burrill's line was fitted",
        ),
    )


CAVITATION = {
    "keller": join(stage(keller.least_area_ratio, "required_area_ratio")),
    **{f"burrill-{line}": _burrill(line) for line in burrill.LINES},
}

SERIES = ("B", *ka_series.MEMBERS, "measured")
