"""Joins the parts of the ship into one chain of stages, from hull to fuel."""

from functools import lru_cache

from optiprop.powering.hull import hull_shape
from optiprop.powering.interaction import interaction_factors
from optiprop.powering.leg import leg_totals
from optiprop.powering.machinery import engine_and_fuel
from optiprop.powering.methods import Methods
from optiprop.powering.parts import Method, method, unless_given
from optiprop.powering.propeller import AT_FULL_POWER, propeller_at_work
from optiprop.powering.resistance import IN_SERVICE, predicted_resistance, resistance_as_measured
from optiprop.powering.waterway import waterway_flow
from optiprop.powering.weights import loading


@lru_cache(maxsize=256)
def physics_chain(methods: Methods, given: frozenset[str]) -> Method:
    """Every stage and flag of a case whose inputs are the `given` fields."""
    hull = hull_shape(methods, given)
    predicted = unless_given(
        method(hull, loading(methods, given), waterway_flow(methods, given), predicted_resistance(methods)), given
    )
    rest = method(
        resistance_as_measured(predicted, given),
        IN_SERVICE,
        interaction_factors(methods, given),
        propeller_at_work(methods, given),
        engine_and_fuel(methods, given),
        AT_FULL_POWER,
        leg_totals(given),
    )
    return method(predicted, unless_given(rest, given))
