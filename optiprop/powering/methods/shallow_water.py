"""Corrections of the resistance for depth. Each writes bottom_resistance, wave_speed and sinkage_factor."""

from optiprop.compiled.stages import stage
from optiprop.physics.resistance import karpov, millward, raven, zeng
from optiprop.powering.kernels.arithmetic import ratio
from optiprop.powering.methods.method import MethodTable, SimpleMethod
from optiprop.powering.submodel import above, alias, below, constant, join

_KARPOV = join(
    stage(karpov.speed_factor, "wave_speed_factor", depth_froude="flow_depth_froude"),
    stage(ratio, "wave_speed", value="flow_speed", divisor="wave_speed_factor"),
    constant("sinkage_factor", 1.0),
    below("karpov_depth_ratio", "depth_ratio", 1.5, "h/T is below 1.5, where Karpov's diagram ends"),
)
_WITH_KARPOV = "with Karpov's (1946) wave speed"
_RAVEN = join(
    stage(raven.viscous_increase, "bottom_resistance"),
    below("raven_depth_ratio", "depth_ratio", 2.5, "h/T is below 2.5, so Raven's viscous term is extrapolated"),
)
_DEEP_WAVES = alias("wave_speed", "flow_speed")

SHALLOW_WATER = MethodTable(
    "Shallow water",
    {
        "raven-karpov": SimpleMethod(
            source=f"Raven's (2016) viscous term {_WITH_KARPOV}. This combination is optiprop's own assumption",
            in_band=True,
            submodel=join(_RAVEN, _KARPOV),
        ),
        "zeng": SimpleMethod(
            source=f"Zeng et al. (2019), J. Marine Science and Technology 24, {_WITH_KARPOV}",
            in_band=True,
            submodel=join(
                stage(zeng.friction_increase, "friction_increase"),
                stage(zeng.viscous_increase, "bottom_resistance"),
                _KARPOV,
            ),
        ),
        "millward": SimpleMethod(
            source=f"Millward (1989), Int. Shipbuilding Progress 36, {_WITH_KARPOV}",
            in_band=True,
            submodel=join(stage(millward.viscous_increase, "bottom_resistance"), _KARPOV),
        ),
        "raven": SimpleMethod(
            source="Raven (2016), as in ITTC procedure 7.5-04-01-01.1",
            in_band=True,
            submodel=join(
                _RAVEN,
                _DEEP_WAVES,
                stage(raven.sinkage_factor, "sinkage_factor sinkage"),
                above(
                    "raven_depth_froude", "depth_froude", 0.645, "Raven's method has no wave term and ends at Fh 0.645"
                ),
            ),
        ),
        "none": SimpleMethod(
            source="No correction",
            ignores=("models.shallow_water_factor",),
            submodel=join(constant("bottom_resistance", 0.0), _DEEP_WAVES, constant("sinkage_factor", 1.0)),
        ),
    },
)
