"""Stages are wired by strings. These tests do for them what a type checker would."""

import ast
import itertools
import random
from collections import Counter
from functools import cache

import pytest
from support import ROOT

from optiprop.compiled.stages import stage
from optiprop.powering.configuration import (
    Configuration,
    Consumption,
    Drive,
    Lead,
    Lightship,
    Matching,
    Screws,
    Stopping,
)
from optiprop.powering.fields import COMPUTED, DERIVED, OF_THE_LEAD, SOLVED
from optiprop.powering.kernels.arithmetic import product
from optiprop.powering.limits import CONSTRAINTS
from optiprop.powering.methods import CAVITATION, INTERACTION, RESISTANCE, SERIES, SHALLOW_WATER, SQUAT
from optiprop.powering.result import Origin
from optiprop.powering.results import RESULT_STAGES, RESULTS
from optiprop.powering.ship.propeller import THRUST_TERMS, TORQUE_TERMS
from optiprop.study.schema.inputs import DECLARATIONS
from optiprop.voyage.case import Case
from optiprop.voyage.model import model_of

NAMED = {
    "resistance": RESISTANCE,
    "shallow_water": SHALLOW_WATER,
    "interaction": INTERACTION,
    "squat": SQUAT,
    "cavitation": CAVITATION,
    "series": SERIES,
}
SWITCHES = {
    "screws": tuple(Screws),
    "lightship": (None, *Lightship),
    "convoy": (None, None, *Lead),
    "fuel": ("gas-oil", "methanol", "hydrogen"),
    "drive": tuple(Drive),
    "consumption": tuple(Consumption),
    "matching": tuple(Matching),
    "stopping": tuple(Stopping),
} | {name: (False, True) for name, default in vars(Configuration()).items() if isinstance(default, bool)}
# The inputs whose presence changes the chain.
OPTIONAL = ("design_wetted_surface", "design_transom_area", "resistance_curve", "anchor_wake", "engine_power")
OPTIONAL += (
    "rated_revolutions",
    "design_midship",
    "entrance_angle",
    "appendage_area",
    "shaft_height",
    "stated_capacity",
    "idle_revolutions",
    "charging_power",
    "low_load_factor",
    "light_draught_factor",
    "stopping_draught",
    "max_diameter_to_draught",
)
HULL_CURVES = ("midship_curve", "side_curve", "lcb_curve", "transom_curve", "entrance_curve")
ALWAYS_GIVEN = {"length", "design_draught", "lcb", "bulb_area", "stated_bulb_height"}
INPUT_FIELDS = {own.field for own in DECLARATIONS.values() if own.field} | DERIVED.keys()
SUPPLIED_FIELDS = SOLVED.keys() | {result.field for result in RESULTS.values() if result.origin is not Origin.CHAIN}
FIELDS = INPUT_FIELDS | SUPPLIED_FIELDS | COMPUTED.keys() | {result.field for result in RESULTS.values()}


@cache
def chains():
    """A chain for every combination of named methods. Switches and optional inputs take seeded turns."""
    dice, found = random.Random(1), []
    for names in itertools.product(*NAMED.values()):
        switches = {name: dice.choice(options) for name, options in SWITCHES.items()}
        if RESISTANCE[names[0]].only_for_convoys:
            switches["convoy"] = Lead.PUSHER
        config = Configuration(**dict(zip(NAMED, names, strict=True)), **switches)
        given = {dice.choice(("beam", "design_block")), *(name for name in OPTIONAL if dice.random() < 0.5)}
        given |= {*THRUST_TERMS, *TORQUE_TERMS, "greatest_advance"} if config.series == "measured" else set()
        if {"engine_power", "rated_revolutions"} <= given:
            given |= {name for name in ("engine_curve", "fuel_table") if dice.random() < 0.5}
        if dice.random() < 0.3:
            given |= {"volume_curve", "waterplane_curve", *(name for name in HULL_CURVES if dice.random() < 0.5)}
            given -= {"design_block", "design_midship", "entrance_angle"}
        if config.convoy:
            fullness = {"design_block"} if "volume_curve" not in given else ()
            given = {f"lead:{name}" if name in OF_THE_LEAD else name for name in {*given, "beam", *fullness}}
            given |= {f"lead:{name}" for name in ALWAYS_GIVEN} | (
                {"lead:lightship"} if config.lightship is None else set()
            )
        found.append((config, given, model_of(Case(config, dict.fromkeys(given, 1.0)))))
    return found


def miswired(chain, given):
    written = Counter(name for step in chain for name in step.outputs)
    yield from (f"{name} is written twice" for name, count in written.items() if count > 1)
    known = {*given, *INPUT_FIELDS, *SUPPLIED_FIELDS} - written.keys()
    for step in chain:
        # A result is left out where the chain lacks its field.
        for name in () if step in RESULT_STAGES else step.inputs:
            if isinstance(name, str) and name not in known and name not in given:
                yield f"{name} is read before anything gives it"
        yield from (f"{name} is unknown" for name in step.outputs if name not in FIELDS and ":" not in name)
        known.update(step.outputs)


@cache
def source_nodes():
    files = (file for file in (ROOT / "optiprop").rglob("*.py") if file.name != "fields.py")
    return [node for file in files for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))]


def test_every_chain_reads_only_what_is_given_or_written_once_before():
    for config, given, model in chains():
        assert list(miswired(model.chain, given | {"beam", "design_block"})) == [], config


@pytest.mark.parametrize(
    ("wrong", "found"),
    [
        (stage(product, "volume", value="lenght", factor=1.0), "lenght is read before"),
        (stage(product, "volume", value="thrust", factor=1.0), "thrust is read before"),
        (stage(product, "volum", value="length", factor=1.0), "volum is unknown"),
        (stage(product, "squat", value="beam", factor=1.0), "squat is written twice"),
    ],
)
def test_that_check_can_fail(wrong, found):
    (problem,) = miswired((stage(product, "squat", value="length", factor=1.0), wrong), ())
    assert problem.startswith(found)


def test_code_outside_the_chain_names_only_fields_that_exist():
    """A misspelt field fails where it is read. These calls would pass over one in silence."""
    named = set()
    for call in (node for node in source_nodes() if isinstance(node, ast.Call)):
        if getattr(call.func, "attr", None) in ("with_", "with_values", "without", "stated", "states"):
            named |= {keyword.arg for keyword in call.keywords if keyword.arg}
            named |= {own.value for own in call.args if isinstance(own, ast.Constant) and isinstance(own.value, str)}
    assert len(named) > 30
    assert named - FIELDS == set()


def test_the_glossary_holds_only_fields_that_are_in_use_and_declared_nowhere_else():
    steps = {step for _, _, model in chains() for step in model.chain}
    assert COMPUTED.keys() - {name for step in steps for name in step.outputs} == set()
    used = {name.rpartition(":")[2] for step in steps for name in step.inputs if isinstance(name, str)}
    used |= {node.value for node in source_nodes() if isinstance(node, ast.Constant)}
    assert (DERIVED | SOLVED).keys() - used == set()
    assert DERIVED.keys() & {own.field for own in DECLARATIONS.values()} == set()


def test_every_constraint_reads_fields_that_exist():
    assert {name for own in CONSTRAINTS for name in (own.field, own.bound) if isinstance(name, str)} - FIELDS == set()
