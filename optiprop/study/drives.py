"""Turns a study's engines, generators, battery and fuel into fields."""

import itertools
from typing import Any

import numpy as np

from optiprop.compiled.engine import Array
from optiprop.physics.machinery import tno
from optiprop.physics.machinery.engines import GAS_OIL_DENSITY
from optiprop.physics.machinery.fuels import FUELS, GAS_OIL, IN_FUEL_CELLS
from optiprop.powering.configuration import Drive
from optiprop.study.schema.engine import Engine, Generators
from optiprop.study.schema.inputs import Inputs
from optiprop.study.tables.engine_tables import makers_tables


def drive_of(engine: Engine) -> Drive:
    if engine.drive == "battery":
        return Drive.BATTERY
    if engine.drive == "electric" or engine.fuel in IN_FUEL_CELLS:
        return Drive.ELECTRIC if engine.generators is None else Drive.GENERATOR_SETS
    return Drive.DIRECT


def fuel_of(engine: Engine) -> str:
    return GAS_OIL if engine.drive == "battery" else engine.fuel


def _sets_in_use(engine: Engine) -> Generators | None:
    return engine.generators if drive_of(engine) is Drive.GENERATOR_SETS else None


def _relative_ratings(sets: Generators) -> list[float]:
    """In multiples of the largest set's."""
    return [1.0] * (sets.count or 0) if sets.ratings is None else [own / max(sets.ratings) for own in sets.ratings]


def _steps(sets: Generators) -> dict[float, int]:
    """Each total rating that some of the sets make, with the fewest sets that do."""
    ratings, steps = _relative_ratings(sets), dict[float, int]()
    for number in range(1, len(ratings) + 1):
        for running in itertools.combinations(ratings, number):
            steps.setdefault(round(sum(running), 12), number)
    return steps


def engine_tables(engine: Engine) -> dict[str, Array]:
    tables = dict(makers_tables(engine.curve or (), engine.fuel_map or ()))
    if drive_of(engine) is not Drive.DIRECT:  # the curve is then a motor's
        tables.pop("fuel_table", None)
    if (sets := _sets_in_use(engine)) is not None:
        steps = sorted(_steps(sets).items())
        tables["generator_steps"] = np.append(float(len(steps)), np.transpose(steps))
    return tables


def drive_fields(inputs: Inputs) -> dict[str, Any]:
    """What the study may leave to the names of its fuel and its drive."""
    engine, name = inputs.engine, fuel_of(inputs.engine)
    fuel, priced = FUELS[name], FUELS[inputs.costs.priced_fuel]
    fields = {
        "heating_value": 1e6 * fuel.heating_value,
        "co2_factor": fuel.co2_factor,
        "well_to_wake": 1e-9 * fuel.well_to_wake,
        "price_factor": fuel.heating_value / priced.heating_value,
        "price_is_borrowed": float(name != inputs.costs.priced_fuel),
        "emission_stage": float(tno.STAGES.index(engine.stage)),
    }
    fields |= {"fuel_density": GAS_OIL_DENSITY} if name == GAS_OIL else {}
    if engine.curve:
        speeds = [point.rpm for point in engine.curve]
        fields |= {"curve_start": min(speeds), "curve_end": max(speeds)}
    if (sets := _sets_in_use(engine)) is not None:
        fields["generator_total"] = round(sum(_relative_ratings(sets)), 12)
        fields |= {"generator_power": max(sets.ratings)} if sets.ratings else {}
    return fields


def unused_fields(engine: Engine) -> tuple[str, ...]:
    """The fields that a study may state for another drive, and that would take the place of a stage."""
    if engine.drive == "battery":
        return ("nox_factor", "pm_factor")
    of_battery = ("battery_mass", "charging_power")
    return ("nox_factor", "pm_factor", *of_battery) if engine.fuel in IN_FUEL_CELLS else of_battery
