"""Runs a chain of stages over broadcast arrays, each stage once per distinct input.

A stage is evaluated only along the axes on which its inputs vary. Stages that share their axes run
together, tile by tile, so that what passes between them never leaves the processor's cache.
"""

import math
import os
from collections.abc import Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from optiprop.compiled.elementary import same
from optiprop.compiled.lanes import loop_of
from optiprop.compiled.stages import Chain, Source, Stage, downstream, prune
from optiprop.compiled.traverse import REPEAT, SCRATCH, WHOLE, traverse, workspace

Array = NDArray[np.float64]
# Floats or float arrays that broadcast against each other, by name.
Fields = Mapping[str, Any]

_LEAST_SHARE_OF_A_THREAD = 100_000


def available_threads() -> int:
    """OPTIPROP_THREADS or NUMBA_NUM_THREADS where set, otherwise the cores open to this process."""
    chosen = os.environ.get("OPTIPROP_THREADS") or os.environ.get("NUMBA_NUM_THREADS") or ""
    if chosen.isdecimal() and int(chosen) > 0:
        return int(chosen)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@dataclass(frozen=True)
class _Pass:
    """The stages that vary along one set of axes, as a program for `traverse`."""

    axes: int
    read: tuple[tuple[int, Source], ...]
    stored: tuple[tuple[int, str], ...]
    layouts: tuple[int, ...]
    program: NDArray[np.int64]


class _Writer:
    """Gives each operand of a pass its slot, and writes the program."""

    def __init__(self, axes: int, axes_of: Mapping[Source, int], given: set[str], keep: set[Source]) -> None:
        self.axes, self.axes_of, self.given, self.keep = axes, axes_of, given, keep
        self.slots: dict[Source, int] = {}
        self.layouts: list[int] = []
        self.read: list[tuple[int, Source]] = []
        self.stored: list[tuple[int, str]] = []
        self.program: list[int] = []

    def _slot(self, layout: int) -> int:
        self.layouts.append(layout)
        return len(self.layouts) - 1

    def _input(self, source: Source, whole: bool) -> int:
        if source not in self.slots:
            self.slots[source] = self._slot(WHOLE if whole else self.axes_of.get(source, 0) << 1)
            self.read.append((self.slots[source], source))
        return self.slots[source]

    def _output(self, name: str, is_private: bool = False) -> int:
        is_stored = name in self.keep and name not in self.given and not is_private
        slot = self._slot(self.axes << 1 if is_stored else SCRATCH)
        self.stored += [(slot, name)] * is_stored
        if name not in self.given:
            self.slots[name] = slot
        return slot

    def _call(self, function: Any, *slots: int) -> None:
        self.program += [loop_of(function).address, len(slots), *slots]

    def write(self, step: Stage, is_private: bool = False) -> None:
        inputs = list(map(self._input, step.inputs, step.tables))
        if not step.body:
            self._call(step.function, *inputs, *(self._output(name, is_private) for name in step.outputs))
            return
        outer, names = dict(self.slots), [name.removeprefix("last:") for name in step.outputs]
        state = [self._output(name, is_private=True) for name in names]
        for first, slot in zip(inputs, state, strict=False):
            self._call(same, first, slot)
        start = len(self.program)
        for inner in step.body:
            self.write(inner, is_private=True)
        for name, slot in zip(names, state, strict=True):
            self._call(same, self.slots[f"next:{name}"], slot)
        self.program += [REPEAT, 2, state[-1], start]
        self.slots = outer
        for name, slot in zip(step.outputs, state, strict=True):
            self._call(same, slot, self._output(name))


def _write_pass(
    axes: int, steps: list[Stage], axes_of: Mapping[Source, int], given: set[str], keep: set[Source]
) -> _Pass:
    writer = _Writer(axes, axes_of, given, keep)
    for step in steps:
        writer.write(step)
    return _Pass(
        axes, tuple(writer.read), tuple(writer.stored), tuple(writer.layouts), np.array(writer.program, np.int64)
    )


@lru_cache(maxsize=1024)
def _plan(
    steps: Chain, given: tuple[tuple[str, int], ...], wanted: tuple[str, ...], every_axis: int
) -> tuple[_Pass, ...]:
    axes_of: dict[Source, int] = dict(given)
    groups: dict[int, list[Stage]] = {}
    keep: set[Source] = set(wanted)
    for step in steps:
        axes = every_axis if step.sink else 0
        for source in step.inputs:
            axes |= axes_of.get(source, 0)
        keep.update(source for source in step.inputs if axes_of.get(source, axes) != axes)
        groups.setdefault(axes, []).append(step)
        for name in step.outputs:
            axes_of.setdefault(name, axes)
    names = {name for name, _ in given}
    # A stage varies along all the axes of its inputs, so fewer axes means earlier.
    return tuple(_write_pass(a, groups[a], axes_of, names, keep) for a in sorted(groups, key=int.bit_count))


@lru_cache(maxsize=1024)
def _table_names(steps: Chain) -> frozenset[Source]:
    return frozenset(s for step in steps for s, whole in zip(step.inputs, step.tables, strict=True) if whole)


def _prepare(
    chain: Chain, known: Fields, wanted: tuple[str, ...], shape: tuple[int, ...]
) -> tuple[tuple[_Pass, ...], dict[Source, Any], tuple[int, ...]]:
    steps, leaves = prune(chain, frozenset(known), wanted)
    values: dict[Source, Any] = {name: known[name] for name in leaves}
    tables = _table_names(steps)
    shapes = {}
    for name, value in values.items():
        if not isinstance(value, float):
            values[name] = array = np.asarray(value, np.float64, order="C")
            if name not in tables:
                shapes[name] = array.shape
    shape = np.broadcast_shapes(shape, *set(shapes.values()))

    def axes(of: tuple[int, ...]) -> int:
        return sum(1 << axis for axis, extent in enumerate(of, len(shape) - len(of)) if extent != 1)

    given = tuple((name, axes(shapes[name]) if name in shapes else 0) for name in leaves)
    return _plan(steps, given, wanted, axes(shape)), values, shape


def _extents(shape: tuple[int, ...], axes: int) -> tuple[int, ...]:
    return tuple(extent if axes >> axis & 1 else 1 for axis, extent in enumerate(shape))


def _run_pass(plan: _Pass, values: dict[Source, Any], shape: tuple[int, ...], threads: int) -> None:
    own_shape = _extents(shape, plan.axes)
    size = math.prod(own_shape)
    scalars = [0.0] * len(plan.layouts)
    constants = np.empty(len(scalars))
    start = constants.ctypes.data
    bases = list(range(start, start + constants.nbytes, 8))
    for slot, source in plan.read:
        value = values[source] if isinstance(source, str) else source
        if isinstance(value, float):
            scalars[slot] = value
        else:
            bases[slot] = value.ctypes.data
    constants[:] = scalars
    for slot, name in plan.stored:
        values[name] = result = np.empty(own_shape)
        bases[slot] = result.ctypes.data
    if size == 0:
        return

    # The leading axis gives a single value an axis to lie on; layouts are shifted to match.
    extents = np.array((1, *own_shape), np.int64)
    operands = np.array((bases, plan.layouts), np.int64)
    parts = max(1, min(threads, size // _LEAST_SHARE_OF_A_THREAD))

    def run_part(part: int) -> None:
        room = workspace(len(extents), len(bases), len(plan.program))
        traverse(extents, operands, plan.program, *room, part, parts)

    if parts == 1:
        run_part(0)
    else:
        # Plain threads, unlike Numba's pools, survive a fork and being called from other threads.
        with ThreadPoolExecutor(parts) as pool:
            list(pool.map(run_part, range(parts)))


def run(
    chain: Chain, known: Fields, wanted: Iterable[str], shape: tuple[int, ...] = (), threads: int = 1
) -> dict[str, Array]:
    """Compute the `wanted` fields. A field that is already known is never computed again.

    Each result has extent 1 along the axes that it does not depend on.
    """
    names = tuple(wanted)
    passes, values, shape = _prepare(chain, known, names, shape)
    for plan in passes:
        _run_pass(plan, values, shape, threads)
    return {name: np.asarray(values[name]) for name in names}


def stored_shapes(
    chain: Chain, known: Fields, wanted: Iterable[str], shape: tuple[int, ...] = ()
) -> dict[str, tuple[int, ...]]:
    """The shape of every array that `run` would return or hold in memory, without running it."""
    names = tuple(wanted)
    passes, values, shape = _prepare(chain, known, names, shape)
    shapes = {name: np.shape(values[name]) for name in names if name in values}
    return shapes | {name: _extents(shape, plan.axes) for plan in passes for _, name in plan.stored}


@lru_cache(maxsize=1024)
def _unaffected(
    chain: Chain, known: frozenset[str], varying: tuple[str, ...], wanted: tuple[str, ...]
) -> tuple[str, ...]:
    steps, _ = prune(chain, known.union(varying), wanted)
    affected = downstream(steps, varying, fixed=known)
    read = {s for step in steps if not affected.isdisjoint(step.outputs) for s in step.inputs if isinstance(s, str)}
    return tuple(sorted(read.union(wanted) - affected - known))


def hoist(chain: Chain, known: Fields, varying: Iterable[str], wanted: Iterable[str]) -> dict[str, Any]:
    """`known`, plus what an iteration on the `varying` fields would otherwise compute every time."""
    return {**known, **run(chain, known, _unaffected(chain, frozenset(known), tuple(varying), tuple(wanted)))}
