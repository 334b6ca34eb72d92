"""Turns a study's engines, generators, battery and fuel into fields."""

import itertools
from typing import Any

import numpy as np

from optiprop.physics import tno
from optiprop.physics.fuels import FUELS, GAS_OIL, IN_FUEL_CELLS
from optiprop.physics.machinery import GAS_OIL_DENSITY
from optiprop.powering.configuration import Drive
from optiprop.study.schema.engine import Engine, Generators
from optiprop.study.schema.inputs import Inputs


def drive_of(engine: Engine) -> Drive:
    if engine.drive == "battery":
        return Drive.BATTERY
    if engine.drive == "electric" or engine.fuel in IN_FUEL_CELLS:
        return Drive.ELECTRIC if engine.generators is None else Drive.GENERATOR_SETS
    return Drive.DIRECT


def fuel_of(engine: Engine) -> str:
    return GAS_OIL if engine.drive == "battery" else engine.fuel


def _generators(generators: Generators) -> dict[str, Any]:
    """Each total rating that some of the sets make, with the fewest that do."""
    ratings = generators.each
    steps: dict[float, int] = {}
    for number in range(1, len(ratings) + 1):
        for running in itertools.combinations(ratings, number):
            steps.setdefault(round(sum(running) / max(ratings), 12), number)
    return {
        "generator_power": max(ratings),
        "generator_total": max(steps),
        "generator_steps": np.append(float(len(steps)), np.transpose(sorted(steps.items()))),
    }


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
    return fields | (
        _generators(engine.generators) if engine.generators and drive_of(engine) is Drive.GENERATOR_SETS else {}
    )


def unused_fields(engine: Engine) -> tuple[str, ...]:
    """Those that a study may state for another drive, and that would take the place of a stage."""
    has_exhaust = engine.drive != "battery" and engine.fuel not in IN_FUEL_CELLS
    return (*("nox_factor", "pm_factor") * (not has_exhaust), *("battery_mass",) * (engine.drive != "battery"))
