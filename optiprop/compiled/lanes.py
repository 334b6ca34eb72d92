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
from numba.extending import intrinsic

from optiprop.compiled.intrinsics import DOUBLE, INTEGER
from optiprop.compiled.jit import compile_loop
from optiprop.compiled.numba_internals import Callee, allow_widest_vectors, compiler_lock, counting_to, tuple_items

# Annotates a formula's argument that is a whole array, the same for every lane.
Table = NewType("Table", list[float])
_VECTORS_AT_ONCE = 4


def table_arguments(function: Any) -> tuple[bool, ...]:
    """For each argument of a formula, whether it is a `Table`."""
    return tuple(p.annotation is Table for p in inspect.signature(function).parameters.values())


def _interleaving(module: Any) -> Any:
    """Asks for several vectors in each turn of a loop. One alone would wait on its own long chain of results."""
    hint = module.add_metadata(["llvm.loop.interleave.count", ir.IntType(32)(_VECTORS_AT_ONCE)])
    loop = module.add_metadata([hint])
    loop.operands = (loop, hint)  # LLVM knows a loop's hints by their naming themselves first
    return loop


def _write_lanes(context: Any, module: Any, callee: Callee, tables: tuple[bool, ...]) -> Any:
    several = isinstance(callee.result_type, types.BaseTuple)
    operands = len(tables) + (len(callee.result_type) if several else 1)
    kind = ir.FunctionType(ir.VoidType(), [INTEGER] + [DOUBLE.as_pointer()] * operands)
    function = ir.Function(module, kind, f"lanes.{callee.name}")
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
        result = callee.call(context, builder, arguments)
        results = tuple_items(builder, result) if several else [result]
        for pointer, value in zip(pointers[len(tables) :], results, strict=True):
            builder.store(value, builder.gep(pointer, [lane]))
        last_block = builder.block
    last_block.terminator.set_metadata("llvm.loop", _interleaving(module))
    builder.ret_void()
    return function


def build_loop(function: Any) -> Any:
    """Compile the loop of a formula, or load it from the cache."""
    tables = table_arguments(function)
    argument_types = tuple(types.CPointer(types.float64) if t else types.float64 for t in tables)

    @intrinsic
    def apply(typing_context: Any, addresses: Any, count: Any) -> Any:
        callee = Callee(function.inlined, argument_types)

        def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
            lanes = _write_lanes(context, builder.module, callee, tables)
            pointers = [
                builder.inttoptr(builder.load(builder.gep(args[0], [INTEGER(k)])), DOUBLE.as_pointer())
                for k in range(len(lanes.args) - 1)
            ]
            builder.call(lanes, [args[1], *pointers])
            return context.get_dummy_value()

        return types.void(addresses, count), generate

    def loop(addresses: Any, count: int) -> None:
        apply(addresses, count)

    # Symbols are named after the function, and cached ones from different runs must not clash.
    loop.__qualname__ = f"loop_{function.__module__}_{function.__name__}".replace(".", "_")
    return compile_loop(loop, function.py_func)


@compiler_lock
@cache
def loop_of(function: Any) -> Any:
    """The compiled loop of a formula, or of a plain function that is such a loop already."""
    return build_loop(function) if hasattr(function, "py_func") else compile_loop(function, function)
