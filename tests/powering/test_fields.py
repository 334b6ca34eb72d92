"""Stages are wired by strings. These tests do for them what a type checker would."""

import itertools
import random
import re
from collections import Counter
from functools import cache

import pytest
from support import ROOT

from optiprop.compiled.stages import stage
from optiprop.powering.chain import physics_chain
from optiprop.powering.configuration import Configuration, Consumption, Drive, Lead, Lightship, Matching, Screws
from optiprop.powering.fields import COMPUTED, FIELDS, OF_THE_LEAD, SOLVED, STATED
from optiprop.powering.kernels.arithmetic import product
from optiprop.powering.limits import LIMITS
from optiprop.powering.methods import CAVITATION, INTERACTION, RESISTANCE, SERIES, SHALLOW_WATER, SQUAT
from optiprop.powering.propeller import THRUST_TERMS, TORQUE_TERMS
from optiprop.powering.results import RESULT_STAGES, RESULTS
from optiprop.sailing.case import Case
from optiprop.sailing.wiring import wiring_of
from optiprop.study.variables import variable_entries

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
    "stopping_draught",
    "max_diameter_to_draught",
)
ALWAYS_GIVEN = {"length", "design_draught", "lcb", "bulb_area", "stated_bulb_height"}
ASKED_FOR_DIRECTLY = {"excess", "cargo", "full_thrust", "drawdown", "sinkage", "charges"}
# How Python code outside a chain names a field.
_BY_NAME = re.compile(
    r"""(?:known|case\.values)(?:\[|\.get\(|\.setdefault\()"(\w+)"|(?:batch|sailed|sailing)\.(?:get|without)\("(\w+)"|"""
    r""""(\w+)" (?:not )?in (?:[\w.]*\.known|known)\b|"(\w+_\w+)" (?:not )?in given|"""
    r"""\.states\("(\w+)"|\.with_\(\s*(\w+)="""
)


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
        if config.convoy:
            given = {f"lead:{name}" if name in OF_THE_LEAD else name for name in {*given, "beam", "design_block"}}
            given |= {f"lead:{name}" for name in ALWAYS_GIVEN} | (
                {"lead:lightship"} if config.lightship is None else set()
            )
        found.append((config, given, wiring_of(Case(config, dict.fromkeys(given, 1.0)))))
    return found


def miswired(chain, given):
    written = Counter(name for step in chain for name in step.outputs)
    yield from (f"{name} is written twice" for name, count in written.items() if count > 1)
    known = {*given, *STATED, *SOLVED} - written.keys()
    for step in chain:
        # A result is left out where the chain lacks its field.
        for name in () if step in RESULT_STAGES else step.inputs:
            if isinstance(name, str) and name not in known and name not in given:
                yield f"{name} is read before anything gives it"
        yield from (f"{name} is unknown" for name in step.outputs if name not in FIELDS and ":" not in name)
        known.update(step.outputs)


@cache
def named_in_python():
    folders = ("sailing", "search", "study", "tank", "report", "powering")
    texts = (file.read_text(encoding="utf-8") for name in folders for file in (ROOT / "optiprop" / name).rglob("*.py"))
    return {"".join(match) for text in texts for match in _BY_NAME.findall(text)}


def test_every_chain_reads_only_what_is_given_or_written_once_before():
    for config, given, wiring in chains():
        assert list(miswired(wiring.chain, given | {"beam", "design_block"})) == [], config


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


def test_every_field_is_known_and_used():
    steps = {step for _, _, wiring in chains() for step in wiring.chain}
    used = {name.rpartition(":")[2] for step in steps for name in step.inputs if isinstance(name, str)}
    used = (used & FIELDS.keys()) | named_in_python() | ASKED_FOR_DIRECTLY
    used |= {
        flag.field.rpartition(":")[2]
        for config, given, _ in chains()[::7]
        for flag in physics_chain(config, frozenset(given)).flags
    }
    used |= {name for limit in LIMITS for name in (limit.field, limit.bound) if isinstance(name, str)}
    used |= {field for result in RESULTS.values() for field in result.parts}
    assert (used - FIELDS.keys(), FIELDS.keys() - used) == (set(), set())
    assert COMPUTED.keys() <= {name for step in steps for name in step.outputs}


def test_the_schema_gives_each_field_in_the_unit_of_the_glossary():
    stated = {how.field: how.kind.si for how in variable_entries().values() if getattr(how, "field", None)}
    assert stated == {field: STATED[field].unit for field in stated}
