"""Builds the vectorised loop of a formula.

The loop is `loop(addresses, count)`: one address per argument and then per result, each of `count`
consecutive floats. It is written in LLVM's own terms for one reason: to declare that the operands
do not overlap. Without that promise LLVM gives up on loops with more than a few arrays.
"""

import inspect
from functools import cache
from typing import Any, NewType

from llvmlite import ir
from numba import types

from optiprop.compiled.cache import CodeCache
from optiprop.compiled.intrinsics import DOUBLE, INTEGER
from optiprop.compiled.jit import Formula, compile_loop
from optiprop.compiled.numba_internals import (
    Callee,
    allow_widest_vectors,
    compiler_lock,
    counting_to,
    load_function,
    object_code,
    processor,
    tuple_items,
)

# Annotates a formula's argument that is a whole array, the same for every lane.
Table = NewType("Table", list[float])
_ENTRY = "optiprop_loop"
_VECTORS_AT_ONCE = 4
_addresses: dict[Any, int] = {}


def table_arguments(function: Any) -> tuple[bool, ...]:
    """For each argument of a formula, whether it is a `Table`."""
    return tuple(p.annotation is Table for p in inspect.signature(function).parameters.values())


def _interleaving(module: Any) -> Any:
    """Asks for several vectors in each turn of a loop. One alone would wait on its own long chain of results."""
    hint = module.add_metadata(["llvm.loop.interleave.count", ir.IntType(32)(_VECTORS_AT_ONCE)])
    loop = module.add_metadata([hint])
    loop.operands = (loop, hint)  # LLVM knows a loop's hints by their naming themselves first
    return loop


def _write_lanes(module: Any, callee: Callee, tables: tuple[bool, ...]) -> Any:
    several = isinstance(callee.result_type, types.BaseTuple)
    operands = len(tables) + (len(callee.result_type) if several else 1)
    kind = ir.FunctionType(ir.VoidType(), [INTEGER] + [DOUBLE.as_pointer()] * operands)
    function = ir.Function(module, kind, "lanes")
    function.linkage = "internal"
    function.attributes.add("noinline")
    allow_widest_vectors(function)
    count, *pointers = function.args
    for pointer in pointers:
        pointer.add_attribute("noalias")

    builder = ir.IRBuilder(function.append_basic_block())
    with counting_to(builder, count) as lane:
        arguments = [
            pointer if whole else builder.load(builder.gep(pointer, [lane]))
            for pointer, whole in zip(pointers, tables, strict=False)
        ]
        result = callee.call(builder, arguments)
        results = tuple_items(builder, result) if several else [result]
        for pointer, value in zip(pointers[len(tables) :], results, strict=True):
            builder.store(value, builder.gep(pointer, [lane]))
        last_block = builder.block
    last_block.terminator.set_metadata("llvm.loop", _interleaving(module))
    builder.ret_void()
    return function


@compiler_lock
def build_loop(function: Any) -> Any:
    """The library that holds a formula's loop."""
    tables = table_arguments(function)
    callee = Callee(function.inlined, tuple(types.CPointer(types.float64) if t else types.float64 for t in tables))

    def write(module: Any) -> None:
        lanes = _write_lanes(module, callee, tables)
        loop = ir.Function(module, ir.FunctionType(ir.VoidType(), [INTEGER.as_pointer(), INTEGER]), _ENTRY)
        builder, (addresses, count) = ir.IRBuilder(loop.append_basic_block()), loop.args
        pointers = (builder.load(builder.gep(addresses, [INTEGER(k)])) for k in range(len(lanes.args) - 1))
        builder.call(lanes, [count, *(builder.inttoptr(pointer, DOUBLE.as_pointer()) for pointer in pointers)])
        builder.ret_void()

    return callee.linked(_ENTRY, write)


@cache
def _whole_loop(function: Any) -> Any:
    return compile_loop(function)


def stored_loop(function: Formula) -> bytes:
    """The object code of a formula's loop, compiled and stored first if need be."""
    store = CodeCache(function.py_func, "loop")
    if (code := store.load(processor())) is None:
        store.save(processor(), code := object_code(build_loop(function)))
    return code


def awaits_storing(function: Any) -> bool:
    """Whether it is a formula whose loop belongs in the cache and is not there."""
    is_unseen = isinstance(function, Formula) and function not in _addresses
    return is_unseen and CodeCache(function.py_func, "loop").lacks(processor())


def _address(function: Any) -> int:
    if not isinstance(function, Formula):
        return int(_whole_loop(function).address)
    return load_function(stored_loop(function), _ENTRY)


@compiler_lock
def loop_of(function: Any) -> int:
    """The address of a formula's loop, or of a plain function that is such a loop already."""
    if function not in _addresses:
        _addresses[function] = _address(function)
    return _addresses[function]
