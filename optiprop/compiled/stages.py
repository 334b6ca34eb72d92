"""Stages: formulas wired together by the names of their arguments and results."""

import inspect
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from optiprop.compiled.lanes import table_arguments

# A stage reads a named field or a constant.
Source = str | float


@dataclass(frozen=True, eq=False)
class Stage:
    """One formula, with the fields that it reads and writes."""

    function: Any
    inputs: tuple[Source, ...]
    outputs: tuple[str, ...]
    tables: tuple[bool, ...]
    # A sink is run for its effect: always, and along every axis.
    sink: bool = False
    # In place of a function, stages that are repeated; see `repeated`.
    body: "Chain" = ()


# Stages in an order in which each follows those that it reads from.
Chain = tuple[Stage, ...]


@lru_cache(maxsize=4096)
def stage(function: Any, outputs: str, /, **sources: Source) -> Stage:
    """Wire a formula in. Each argument reads the field of its own name unless `sources` says otherwise."""
    names = tuple(inspect.signature(function).parameters)
    if unknown := set(sources) - set(names):
        raise TypeError(f"{function.__name__} has no argument {sorted(unknown)}")
    inputs = tuple(sources.get(name, name) for name in names)
    return Stage(function, inputs, tuple(outputs.split()), table_arguments(function))


def repeated(body: Chain, state: Mapping[str, Source], known: Collection[str], kept: Iterable[str] = ()) -> Stage:
    """One stage that repeats the body on each block of values, for as long as any has a state that is not negative.

    `state` holds each field of the state with its first value; the last field is the one that is tested.
    The body writes the next value of each as `next:NAME`, and must leave finished values alone. The stage
    writes the last values of the state and of the body's `kept` fields as `last:NAME`.
    """
    inner = {*state, *(name for step in body for name in step.outputs if name not in known)}
    outer = {
        (s, whole): None for step in body for s, whole in zip(step.inputs, step.tables, strict=True) if s not in inner
    }
    inputs, tables = zip(*((source, False) for source in state.values()), *outer, strict=True)
    return Stage(None, inputs, tuple(f"last:{name}" for name in (*state, *kept)), tables, body=body)


def downstream(chain: Chain, fields: Iterable[str], fixed: Collection[str] = ()) -> set[str]:
    """The given fields and all that depend on them, other than through the `fixed` ones."""
    reached = set(fields)
    for step in chain:
        if not reached.isdisjoint(step.inputs):
            reached.update(name for name in step.outputs if name not in fixed)
    return reached


def variant(chain: Chain, prefix: str, changes: Mapping[str, Source]) -> Chain:
    """Stages that work the chain out again with some fields replaced, under prefixed names."""
    changed = downstream(chain, changes)

    def renamed(source: Source) -> Source:
        if isinstance(source, float) or source not in changed:
            return source
        return changes.get(source, prefix + source)

    return tuple(
        replace(step, inputs=tuple(map(renamed, step.inputs)), outputs=tuple(prefix + o for o in step.outputs))
        for step in chain
        if not changed.isdisjoint(step.inputs)
    )


@lru_cache(maxsize=1024)
def prune(chain: Chain, known: frozenset[str], wanted: tuple[str, ...]) -> tuple[Chain, tuple[str, ...]]:
    """The stages needed to get `wanted` from `known`, and the fields that they do not make themselves."""
    needed: set[Any] = set(wanted)
    kept = []
    made: set[str] = set()
    for step in reversed(chain):
        if needed.isdisjoint(step.outputs) and not step.sink:
            continue
        supplied = needed.intersection(step.outputs) - known - made
        if supplied or step.sink:
            kept.append(step)
            made |= supplied
            needed.update(step.inputs)
    return tuple(reversed(kept)), tuple(sorted(source for source in needed - made if isinstance(source, str)))


def computable(chain: Chain, known: Iterable[str]) -> frozenset[str]:
    """Every field that is known or follows from those that are."""
    reached = set(known)
    for step in chain:
        if all(isinstance(source, float) or source in reached for source in step.inputs):
            reached.update(step.outputs)
    return frozenset(reached)


@lru_cache(maxsize=1024)
def reached_from(chain: Chain, fields: tuple[str, ...]) -> frozenset[str]:
    """`downstream`, remembered."""
    return frozenset(downstream(chain, fields))


@lru_cache(maxsize=1024)
def unaffected(
    chain: Chain, known: frozenset[str], varying: tuple[str, ...], wanted: tuple[str, ...]
) -> tuple[str, ...]:
    """The fields that an iteration on the `varying` ones would compute every time, though they never change."""
    steps, _ = prune(chain, known.union(varying), wanted)
    affected = downstream(steps, varying, fixed=known)
    read = {s for step in steps if not affected.isdisjoint(step.outputs) for s in step.inputs if isinstance(s, str)}
    return tuple(sorted(read.union(wanted) - affected - known))
