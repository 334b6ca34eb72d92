"""Benedek's two ways from a model's thrust to a ship's. Coefficients are on rho V^2 A/2, A the wetted surface.

"Contribution to the relation between thrust deduction and friction", Periodica Polytechnica (1965).
"A simple method to reduce scale effect on wake and thrust deduction fractions of ships", Periodica
Polytechnica Transportation Engineering 36 (2008) 21-23.
"""

import math

from optiprop.compiled.jit import formula


@formula
def viscous_level(thrust: float, resistance: float, friction: float, surface_to_disc: float) -> float:
    """k of 1965 [-] from a test's coefficients. It lies on a line a + b c_F for a family of models."""
    return (thrust - resistance + friction) / (1.0 + thrust * surface_to_disc)


@formula
def thrust_from_line(
    resistance: float, friction: float, surface_to_disc: float, intercept: float, slope: float
) -> float:
    """c_T [-], by the paper's derivation. Its conclusion misprints c_F A/A_0 for c_F."""
    level = intercept + slope * friction
    return (
        (resistance - friction + level) / (1.0 - level * surface_to_disc) if level * surface_to_disc < 1.0 else math.nan
    )


@formula
def line_from_hull(
    length: float, beam: float, draught: float, block: float, wetted_surface: float, diameter: float
) -> tuple[float, float]:
    """a and b [-]. The paper prints a in thousandths, and calls the estimate premature: it rests on one ship."""
    return 0.623e-3 * length * (beam + 2.0 * draught) / (block * wetted_surface), 0.568 * diameter / draught


@formula
def scaled_thrust(model_thrust: float, model_friction: float, ship_friction: float) -> float:
    """The ship's c_T [-] of 2008: Froude's method, applied to the thrust."""
    return model_thrust - model_friction + ship_friction


@formula
def _loss_coefficient(inflow: float, thrust: float, surface_to_disc: float) -> float:
    """c of 2008 [-], at a speed of advance over the ship's speed.

    The paper has a minus under the root of the speed through the disc, which makes it imaginary.
    """
    through_disc = 0.5 * (inflow + math.sqrt(inflow**2 + thrust * surface_to_disc))
    return (1.0 - inflow**2) / through_disc**2


@formula
def scaled_wake(
    model_wake: float,
    model_thrust: float,
    ship_thrust: float,
    model_friction: float,
    ship_friction: float,
    surface_to_disc: float,
) -> float:
    """The ship's wake fraction [-] of 2008, at which the loss coefficient has scaled like the friction.

    The equation is implicit, and is solved by bisection. NaN if it has no solution.
    """
    loss = _loss_coefficient(1.0 - model_wake, model_thrust, surface_to_disc) * ship_friction / model_friction
    low, high = 0.0, 2.0
    for _ in range(60):
        middle = 0.5 * (low + high)
        if _loss_coefficient(middle, ship_thrust, surface_to_disc) > loss:
            low = middle
        else:
            high = middle
    return 1.0 - low if low > 0.0 and high < 2.0 else math.nan
