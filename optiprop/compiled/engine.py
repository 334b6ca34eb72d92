"""Runs a chain of stages over broadcast arrays, each stage once per distinct input.

A stage is evaluated only along the axes on which its inputs vary. Stages that share their axes run
together, tile by tile, so that what passes between them never leaves the processor's cache.
"""

import ctypes
import math
from collections.abc import Hashable, Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import lru_cache
from typing import Any
from weakref import WeakValueDictionary

import numpy as np
from numpy.typing import NDArray

from optiprop.compiled.cores import available_threads
from optiprop.compiled.elementary import same
from optiprop.compiled.program import Pass, Plan, plan_of
from optiprop.compiled.second_process import compile_ahead
from optiprop.compiled.stages import Chain, Source, prune, stage
from optiprop.compiled.traverse import traverse, workspace

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
# The value of a field: one number for all points, or an array over some of their axes.
Values = float | Array
# Floats or float arrays that broadcast against each other, by name.
Fields = Mapping[str, Any]

_LEAST_SHARE_OF_A_THREAD = 100_000
_SHORTEST_CHAIN = (stage(same, "zero", value=0.0),)


def address_of(array: NDArray[Any]) -> int:
    """Where its data begin: the first field of an array in NumPy's C interface. `array.ctypes` is far slower."""
    return ctypes.c_size_t.from_address(id(array) + object.__basicsize__).value


@dataclass(frozen=True, eq=False)
class _Request:
    """The stages that give the wanted fields, and the fields that they read but do not make."""

    steps: Chain
    leaves: tuple[str, ...]
    wanted: tuple[str, ...]


# Chains that differ in one method mostly agree on the stages behind a field, and then share one plan.
_requests: WeakValueDictionary[Hashable, _Request] = WeakValueDictionary()


@dataclass(frozen=True)
class _Layout:
    """A plan for inputs of certain shapes."""

    plan: Plan
    shapes: dict[str, tuple[int, ...]]
    # For each pass. The leading axis gives a single value an axis to lie on.
    extents: tuple[NDArray[np.int64], ...]
    sizes: tuple[int, ...]
    # Where each place lies in one block of floats [bytes], unless it has an array of its own.
    offsets: NDArray[np.int64]
    block_size: int
    # The place of each wanted field.
    results: tuple[int, ...]


@lru_cache(maxsize=4096)
def _request(chain: Chain, known: frozenset[str], wanted: tuple[str, ...]) -> _Request:
    steps, leaves = prune(chain, known, wanted)
    content = (tuple((own.function, own.inputs, own.outputs, own.sink, own.body) for own in steps), leaves, wanted)
    if (alike := _requests.get(content)) is not None:
        return alike
    if available_threads() > 1 and compile_ahead((step.function for step in steps), (s.function for s in chain)):
        run(_SHORTEST_CHAIN, {}, ("zero",))  # compiles `traverse` while the other process takes more of the loops
    return _requests.setdefault(content, _Request(steps, leaves, wanted))


@lru_cache(maxsize=4096)
def _plan(request: _Request, axes: tuple[int, ...], every_axis: int) -> Plan:
    return plan_of(request.steps, tuple(zip(request.leaves, axes, strict=True)), request.wanted, every_axis)


@lru_cache(maxsize=4096)
def _are_tables(request: _Request) -> tuple[bool, ...]:
    tables = {s for step in request.steps for s, whole in zip(step.inputs, step.tables, strict=True) if whole}
    return tuple(name in tables for name in request.leaves)


@lru_cache(maxsize=4096)
def _dimensions(request: _Request, of_leaves: tuple[int, ...]) -> dict[Source, int]:
    """As in NumPy, a field has as many dimensions as the most of those that it follows from."""
    dimensions: dict[Source, int] = dict(zip(request.leaves, of_leaves, strict=True))
    for step in request.steps:
        most = max(dimensions.get(source, 0) for source in step.inputs)
        for name in step.outputs:
            dimensions.setdefault(name, most)
    return dimensions


@lru_cache(maxsize=4096)
def _lay_out(request: _Request, shapes: tuple[tuple[int, ...], ...], least_shape: tuple[int, ...]) -> _Layout:
    shapes = tuple(() if is_table else own for own, is_table in zip(shapes, _are_tables(request), strict=True))
    shape = np.broadcast_shapes(least_shape, *set(shapes))
    axes = {
        own: sum(1 << axis for axis, extent in enumerate(own, len(shape) - len(own)) if extent != 1)
        for own in {shape, *shapes}
    }
    plan = _plan(request, tuple(map(axes.__getitem__, shapes)), axes[shape])
    extents = {own.axes: tuple(n if own.axes >> k & 1 else 1 for k, n in enumerate(shape)) for own in plan.passes}
    sizes = {key: math.prod(own) for key, own in extents.items()}
    lengths = [1] * (len(shapes) + len(plan.constants))
    lengths += [0 if name in request.wanted else sizes[key] for name, key in plan.stored.items()]
    places = {name: k for k, name in enumerate((*request.leaves, *plan.constants, *plan.stored))}
    dimensions = _dimensions(request, tuple(map(len, shapes)))
    return _Layout(
        plan,
        {name: extents[key][len(shape) - dimensions[name] :] for name, key in plan.stored.items()},
        tuple(np.array((1, *own), np.int64) for own in extents.values()),
        tuple(sizes.values()),
        8 * np.cumsum([0, *lengths], dtype=np.int64),
        sum(lengths),
        tuple(places[name] for name in request.wanted),
    )


def _prepare(chain: Chain, known: Fields, wanted: tuple[str, ...], shape: tuple[int, ...]) -> tuple[_Layout, list[Any]]:
    request = _request(chain, frozenset(known), wanted)
    values = [v if isinstance(v := known[name], float) else np.asarray(v, np.float64, "C") for name in request.leaves]
    return _lay_out(request, tuple([getattr(value, "shape", ()) for value in values]), shape), values


def _run_pass(own: Pass, extents: NDArray[np.int64], addresses: NDArray[np.int64], parts: int) -> None:
    def run_part(part: int) -> None:
        room = workspace(len(extents), len(own.operands), len(own.layouts), len(own.program))
        traverse(extents, addresses, own.operands, own.layouts, own.program, room, part, parts)

    if parts == 1:
        run_part(0)
    else:
        # Plain threads, unlike Numba's pools, survive a fork and being called from other threads.
        with ThreadPoolExecutor(parts) as pool:
            list(pool.map(run_part, range(parts)))


def run(
    chain: Chain,
    known: Fields,
    wanted: Iterable[str],
    shape: tuple[int, ...] = (),
    threads: int = 1,
    out: Mapping[str, Array] | None = None,
) -> dict[str, Array]:
    """Compute the `wanted` fields. A field that is already known is never computed again.

    Each result has extent 1 along the axes that it does not depend on. It is written into its array in `out` if
    that has its shape; those arrays must be contiguous floats that overlap nothing else.
    """
    names = tuple(wanted)
    layout, values = _prepare(chain, known, names, shape)
    block, constants = np.empty(layout.block_size), layout.plan.constants
    addresses, numbers = layout.offsets + address_of(block), values + constants
    for place, value in enumerate(values):
        if not isinstance(value, float):
            addresses[place], numbers[place] = address_of(value), 0.0
    block[: len(numbers)] = numbers
    found = {}
    for name, place in zip(names, layout.results, strict=True):
        if place < len(values):
            found[name] = np.asarray(values[place])
        elif name not in found:
            fits = out is not None and out[name].shape == layout.shapes[name]
            found[name] = out[name] if out and fits else np.empty(layout.shapes[name])
            addresses[place] = address_of(found[name])
    for own, extents, size in zip(layout.plan.passes, layout.extents, layout.sizes, strict=True):
        if size:
            _run_pass(own, extents, addresses, max(1, min(threads, size // _LEAST_SHARE_OF_A_THREAD)))
    return found


def stored_shapes(
    chain: Chain, known: Fields, wanted: Iterable[str], shape: tuple[int, ...] = ()
) -> dict[str, tuple[int, ...]]:
    """The shape of every array that `run` would return or hold in memory, without running it."""
    names = tuple(wanted)
    return {name: np.shape(known[name]) for name in names if name in known} | _prepare(chain, known, names, shape)[
        0
    ].shapes
