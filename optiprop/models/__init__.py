"""Each physical model as a function of scalars or arrays, in SI units.

Arguments broadcast against each other. Scalars give floats, a pandas Series gives Series, and
anything else gives arrays. A formula that has no value gives NaN. Unlike a study, these functions
raise no flags when a fitted range is left; the ranges and sources are in docs/explanation/methods.md.
"""

from optiprop.models.hull import (
    Hull,
    holtrop_interaction,
    hydrostatics,
    lightship_estimate,
    michalski_scales,
    resistance,
    squat,
)
from optiprop.models.propeller import (
    burrill_area_ratio,
    keller_area_ratio,
    open_water,
    operating_point,
    part_load_factor,
)
from optiprop.models.scale_effect import benedek_1965, benedek_2008, ittc78_wake, schmiechen_thrust_deduction
from optiprop.models.water import friction_coefficient, karpov_speed_factor, michalski, schijf

__all__ = [
    "Hull", "benedek_1965", "benedek_2008", "burrill_area_ratio", "friction_coefficient", "holtrop_interaction",
    "hydrostatics", "ittc78_wake", "karpov_speed_factor", "keller_area_ratio", "lightship_estimate", "michalski",
    "michalski_scales", "open_water", "operating_point", "part_load_factor", "resistance", "schijf",
    "schmiechen_thrust_deduction", "squat",
]  # fmt: skip
