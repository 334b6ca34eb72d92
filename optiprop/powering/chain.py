"""Joins the parts of the ship into one chain of stages, from hull to fuel."""

from collections.abc import Mapping
from functools import lru_cache

from optiprop.compiled.stages import Source, prune
from optiprop.powering.consumption import consumption
from optiprop.powering.convoy import AS_ONE_HULL, convoy_hull
from optiprop.powering.hull import hull_shape
from optiprop.powering.interaction import interaction_factors
from optiprop.powering.leg import leg_totals
from optiprop.powering.machinery import engines, installed_generators, when_stopping
from optiprop.powering.methods import Methods
from optiprop.powering.parts import Method, above, alias, method, renamed, unless_given
from optiprop.powering.propeller import AT_FULL_POWER, propeller_at_work, propeller_room
from optiprop.powering.resistance import BY_HOWE, IN_SERVICE, predicted_resistance, resistance_as_measured
from optiprop.powering.waterway import waterway_flow
from optiprop.powering.weights import carried, unladen


def _afloat(methods: Methods, given: frozenset[str]) -> tuple[Method, Mapping[str, Source]]:
    """From the hull to its predicted resistance, and the names of the fields of the hull that bears the propellers."""
    flow, resistance = waterway_flow(methods, given), predicted_resistance(methods)
    if not methods.convoy:
        return method(hull_shape(methods, given), unladen(methods, given), flow, resistance), {}
    hull, stern = convoy_hull(methods, given)
    resistance = renamed(resistance, AS_ONE_HULL)
    if methods.howe:  # Holtrop's wake still needs the friction
        resistance = method(*prune(resistance.stages, frozenset(), ("friction_coefficient",))[0], BY_HOWE)
    return method(hull, renamed(flow, AS_ONE_HULL | {"midship_area": "section_area"}), resistance), stern


def _at_the_stern(methods: Methods, given: frozenset[str], names: Mapping[str, Source]) -> Method:
    at_work = renamed(method(interaction_factors(methods, given), propeller_at_work(methods, given)), names)
    if not methods.controllable_pitch:
        return at_work
    approximation = "each pitch setting is taken as another propeller of the series, which flatters a turned blade"
    return method(
        alias("set_pitch", "pitch_ratio"),
        renamed(at_work, {"pitch_ratio": "set_pitch"}),
        above("controllable_pitch", "diameter", 0.0, approximation),
    )


@lru_cache(maxsize=256)
def physics_chain(methods: Methods, given: frozenset[str]) -> Method:
    """Every stage and flag of a case whose inputs are the `given` fields."""
    afloat, stern = _afloat(methods, given)
    predicted = unless_given(method(propeller_room(given), installed_generators(methods), afloat), given)
    rest = method(
        resistance_as_measured(predicted, given),
        IN_SERVICE,
        _at_the_stern(methods, given, stern),
        when_stopping(predicted, methods, given),
        engines(methods, given),
        consumption(methods, given),
        AT_FULL_POWER,
        carried(methods),
        leg_totals(methods, given),
    )
    return method(predicted, unless_given(rest, given))
