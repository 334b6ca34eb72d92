"""The pieces that a chain is put together from: stages, flags, citations, and submodels that hold all three."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

from optiprop.compiled.elementary import same
from optiprop.compiled.stages import Chain, Source, Stage, stage
from optiprop.powering.kernels.arithmetic import product, ratio


@dataclass(frozen=True)
class Flag:
    """A warning that is raised where a field leaves the range that a method was made for."""

    name: str
    field: str
    low: float
    high: float
    meaning: str


@dataclass(frozen=True)
class Citation:
    """A row of the report's table of methods. `choice` is the study's word for the method, if it has one."""

    subject: str
    choice: str
    source: str


@dataclass(frozen=True)
class Submodel:
    """Stages in the order in which they run, with the fitted ranges and the sources of their formulas."""

    stages: Chain
    flags: tuple[Flag, ...]
    citations: tuple[Citation, ...]


def join(*parts: Stage | Flag | Citation | Submodel) -> Submodel:
    """Join stages, flags, citations and other submodels into one."""
    flat = [
        piece
        for part in parts
        for piece in ((*part.stages, *part.flags, *part.citations) if isinstance(part, Submodel) else (part,))
    ]
    return Submodel(
        tuple(piece for piece in flat if isinstance(piece, Stage)),
        tuple(piece for piece in flat if isinstance(piece, Flag)),
        tuple(piece for piece in flat if isinstance(piece, Citation)),
    )


def below(name: str, field: str, low: float, meaning: str) -> Flag:
    return Flag(name, field, low, math.inf, meaning)


def above(name: str, field: str, high: float, meaning: str) -> Flag:
    return Flag(name, field, -math.inf, high, meaning)


def constant(field: str, value: float) -> Stage:
    return stage(same, field, value=value)


def alias(field: str, source: str) -> Stage:
    return stage(same, field, value=source)


def times(field: str, value: Source, factor: Source) -> Stage:
    return stage(product, field, value=value, factor=factor)


def over(field: str, value: Source, divisor: Source) -> Stage:
    return stage(ratio, field, value=value, divisor=divisor)


def unless_given(part: Submodel, given: frozenset[str]) -> Submodel:
    """Drop the estimates of what the user has stated."""
    return replace(part, stages=tuple(step for step in part.stages if not given.issuperset(step.outputs)))


NOTHING = join()


def renamed(part: Submodel, names: Mapping[str, Source]) -> Submodel:
    """The same stages and flags on other fields."""

    def field(name: str) -> str:
        return str(names.get(name, name))

    def moved(step: Stage) -> Stage:
        inputs = tuple(names.get(source, source) if isinstance(source, str) else source for source in step.inputs)
        return replace(step, inputs=inputs, outputs=tuple(map(field, step.outputs)))

    if not names:
        return part
    flags = tuple(replace(flag, field=field(flag.field)) for flag in part.flags)
    return Submodel(tuple(map(moved, part.stages)), flags, part.citations)
