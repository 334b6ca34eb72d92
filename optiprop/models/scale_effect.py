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
    """The thrust deduction of an ideal propulsor in a uniform wake.

    Parameters
    ----------
    jet_efficiency, influence_ratio : float or array
        Its jet efficiency, and the displacement influence ratio [-].
    form : {"exact", "power-law", "proportional"}
        The last two are approximations, fitted for both arguments from 0.05 to 0.95.

    Returns
    -------
    float or array
        Thrust deduction [-].

    References
    ----------
    .. [1] Lecture notes Hydromechanische Systeme (1997, 1999), signed MS, on Schmiechen's rational theory.
    """
    return apply(_FORMS[chosen("form", form, _FORMS)], jet_efficiency=jet_efficiency, influence_ratio=influence_ratio)


def ittc78_wake(
    model_wake: Numbers, thrust_deduction: Numbers, viscous_ratio: Numbers, rudder_wake: Numbers = ittc78.RUDDER_WAKE
) -> Numbers:
    """A ship's wake fraction from its model's.

    Parameters
    ----------
    model_wake, thrust_deduction : float or array
        Of the model [-].
    viscous_ratio : float or array
        [(1+k) C_FS + dC_F]/[(1+k) C_FM] [-].
    rudder_wake : float or array
        The rudder's part of the wake, which does not scale [-].

    Returns
    -------
    float or array
        Wake fraction [-].

    References
    ----------
    .. [1] ITTC procedure 7.5-02-03-01.4.
    """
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
    """The thrust coefficient from Benedek's line k = a + b c_F.

    Parameters
    ----------
    resistance_coefficient, friction_coefficient : float or array
        On rho V^2 S/2 [-].
    surface_to_disc : float or array
        The wetted surface over the propellers' disc area [-].
    a, b : float or array
        The line's intercept and slope [-].

    Returns
    -------
    float or array
        Thrust over rho V^2 S/2 [-].

    References
    ----------
    .. [1] Benedek (1965), Contribution to the relation between thrust deduction and friction, Periodica Polytechnica.
    """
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
    """A ship's thrust coefficient and wake fraction from its model's.

    Parameters
    ----------
    thrust_coefficient : float or array
        Of the model, on rho V^2 S/2 [-].
    wake_fraction : float or array
        Of the model [-].
    model_friction, ship_friction : float or array
        The friction coefficients [-].
    surface_to_disc : float or array
        The wetted surface over the propellers' disc area [-].

    Returns
    -------
    ScaledPropulsion
        The ship's thrust coefficient and wake fraction [-].

    References
    ----------
    .. [1] Benedek (2008), Periodica Polytechnica Transportation Engineering 36, 21-23.
    """
    chain = (stage(benedek.scaled_thrust, "ship_thrust"), stage(benedek.scaled_wake, "ship_wake"))
    known = {
        "model_thrust": thrust_coefficient,
        "model_wake": wake_fraction,
        "model_friction": model_friction,
        "ship_friction": ship_friction,
    }
    return ScaledPropulsion(*compute(chain, known | {"surface_to_disc": surface_to_disc}, ("ship_thrust", "ship_wake")))
