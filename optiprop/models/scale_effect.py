"""Models of scale effect on wake and thrust deduction."""

from typing import NamedTuple

from optiprop.compiled.stages import stage
from optiprop.models.arrays import Numbers, apply, chosen, compute
from optiprop.physics.interaction import benedek, schmiechen
from optiprop.physics.propeller import ittc78

_FORMS = {"exact": schmiechen.exact, "power-law": schmiechen.power_law, "proportional": schmiechen.proportional}


class ScaledPropulsion(NamedTuple):
    thrust_coefficient: Numbers
    wake_fraction: Numbers


def schmiechen_thrust_deduction(jet_efficiency: Numbers, influence_ratio: Numbers, *, form: str = "exact") -> Numbers:
    """The thrust deduction [-] of an ideal propulsor, given the displacement influence ratio [-].

    `form` is "exact", or one of the approximations "power-law" and "proportional", which were
    fitted for both arguments from 0.05 to 0.95.
    """
    return apply(_FORMS[chosen("form", form, _FORMS)], jet_efficiency=jet_efficiency, influence_ratio=influence_ratio)


def ittc78_wake(
    model_wake: Numbers, thrust_deduction: Numbers, viscous_ratio: Numbers, rudder_wake: Numbers = ittc78.RUDDER_WAKE
) -> Numbers:
    """The ship's wake fraction [-], where `viscous_ratio` is [(1+k) C_FS + dC_F]/[(1+k) C_FM]."""
    return apply(
        ittc78.full_scale_wake,
        model_wake=model_wake,
        thrust_deduction=thrust_deduction,
        rudder_wake=rudder_wake,
        viscous_ratio=viscous_ratio,
    )


def benedek_1965(
    resistance_coefficient: Numbers, friction_coefficient: Numbers, surface_to_disc: Numbers, a: Numbers, b: Numbers
) -> Numbers:
    """The thrust coefficient [-] from the line k = a + b c_F. Coefficients are on rho V^2 S/2."""
    return apply(
        benedek.thrust_from_line,
        resistance=resistance_coefficient,
        friction=friction_coefficient,
        surface_to_disc=surface_to_disc,
        intercept=a,
        slope=b,
    )


def benedek_2008(
    thrust_coefficient: Numbers,
    wake_fraction: Numbers,
    model_friction: Numbers,
    ship_friction: Numbers,
    surface_to_disc: Numbers,
) -> ScaledPropulsion:
    """The ship's thrust coefficient and wake fraction [-] from the model's, with coefficients as for `benedek_1965`."""
    chain = (stage(benedek.scaled_thrust, "ship_thrust"), stage(benedek.scaled_wake, "ship_wake"))
    known = {
        "model_thrust": thrust_coefficient,
        "model_wake": wake_fraction,
        "model_friction": model_friction,
        "ship_friction": ship_friction,
    }
    return ScaledPropulsion(*compute(chain, known | {"surface_to_disc": surface_to_disc}, ("ship_thrust", "ship_wake")))
