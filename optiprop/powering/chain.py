"""Joins the parts of the ship into one chain of stages, from hull to fuel."""

from collections.abc import Mapping
from functools import lru_cache

from optiprop.compiled.stages import Source
from optiprop.powering.configuration import Configuration
from optiprop.powering.fields import AS_ONE_HULL
from optiprop.powering.ship.consumption import consumption
from optiprop.powering.ship.convoy import convoy_hull
from optiprop.powering.ship.hull import hull_shape
from optiprop.powering.ship.interaction import interaction_factors
from optiprop.powering.ship.leg import leg_totals
from optiprop.powering.ship.machinery import installed_generators, propulsion_plant, when_stopping
from optiprop.powering.ship.propeller import AT_FULL_POWER, propeller_at_work, propeller_room
from optiprop.powering.ship.resistance import in_service, predicted_resistance, resistance_as_measured
from optiprop.powering.ship.waterway import waterway_flow
from optiprop.powering.ship.weights import carried, unladen
from optiprop.powering.submodel import Citation, Submodel, above, alias, join, renamed, unless_given


def _afloat(config: Configuration, given: frozenset[str]) -> tuple[Submodel, Mapping[str, Source]]:
    """From the hull to its predicted resistance, and the names of the fields of the hull that bears the propellers."""
    flow, resistance = waterway_flow(config, given), predicted_resistance(config)
    if not config.convoy:
        return join(hull_shape(config, given), unladen(config, given), flow, resistance), {}
    hull, stern = convoy_hull(config, given)
    return join(hull, renamed(flow, AS_ONE_HULL | {"midship_area": "section_area"}), resistance), stern


def _at_the_stern(config: Configuration, given: frozenset[str], names: Mapping[str, Source]) -> Submodel:
    at_work = renamed(join(interaction_factors(config, given), propeller_at_work(config, given)), names)
    if not config.controllable_pitch:
        return at_work
    approximation = (
        "each pitch setting is treated as another propeller of the series, which is optimistic for a turned blade"
    )
    return join(
        alias("set_pitch", "pitch_ratio"),
        renamed(at_work, {"pitch_ratio": "set_pitch"}),
        above("controllable_pitch", "diameter", 0.0, approximation),
        Citation(
            "Controllable pitch", "", "The series' curves at each setting (optiprop's own assumption), less AVEVA's 3 %"
        ),
    )


@lru_cache(maxsize=256)
def physics_chain(config: Configuration, given: frozenset[str]) -> Submodel:
    """Every stage and flag of a case whose inputs are the `given` fields."""
    afloat, stern = _afloat(config, given)
    predicted = unless_given(join(propeller_room(given), installed_generators(config), afloat), given)
    rest = join(
        resistance_as_measured(predicted, given),
        in_service(given),
        _at_the_stern(config, given, stern),
        when_stopping(predicted, config, given),
        propulsion_plant(config, given),
        consumption(config, given),
        AT_FULL_POWER,
        carried(config),
        leg_totals(config, given),
    )
    return join(predicted, unless_given(rest, given))
