"""The few operations that Numba's Python subset cannot express. For compiled code only."""

from collections.abc import Sequence
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from optiprop.compiled.numba_internals import tuple_items

DOUBLE, INTEGER = ir.DoubleType(), ir.IntType(64)


@intrinsic
def bits_of(typing_context: Any, value: Any) -> Any:
    """The bit pattern of a float."""
    return types.int64(types.float64), lambda _, builder, __, args: builder.bitcast(args[0], INTEGER)


@intrinsic
def from_bits(typing_context: Any, bits: Any) -> Any:
    """The float with this bit pattern."""
    return types.float64(types.int64), lambda _, builder, __, args: builder.bitcast(args[0], DOUBLE)


@intrinsic
def floats_at(typing_context: Any, address: Any) -> Any:
    """The floats that start at a memory address."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.inttoptr(args[0], context.get_value_type(signature.return_type))

    return types.CPointer(types.float64)(types.int64), generate


@intrinsic
def call_loop(typing_context: Any, loop: Any, addresses: Any, count: Any) -> Any:
    """Call the C function at address `loop` with the address of its operands' addresses."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        kind = ir.FunctionType(ir.VoidType(), [INTEGER.as_pointer(), INTEGER])
        function = builder.inttoptr(args[0], kind.as_pointer())
        builder.call(function, [builder.inttoptr(args[1], INTEGER.as_pointer()), args[2]])
        return context.get_dummy_value()

    return types.void(types.int64, types.int64, types.int64), generate


def _multiply_add(builder: Any, factor: Any, other: Any, addend: Any) -> Any:
    return builder.fadd(builder.fmul(factor, other, flags=["contract"]), addend, flags=["contract"])


@intrinsic
def polynomial(typing_context: Any, coefficients: Any, x: Any) -> Any:
    """c0 + c1 x + c2 x^2 + ... for a tuple of floats, by Horner's rule and without a loop."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        *lower, total = tuple_items(builder, args[0])
        for coefficient in reversed(lower):
            total = _multiply_add(builder, total, args[1], coefficient)
        return total

    return types.float64(types.UniTuple(types.float64, len(coefficients)), types.float64), generate


def collect_powers(terms: Sequence[Sequence[float]], degree: int) -> Any:
    """Make `f((y, z, ...))`: the coefficients in x of the sum of terms c x^i y^j z^k ...

    Each term is `(c, i, j, k, ...)`. The sum is written out in full, because a loop over the terms
    would keep the loop around it from being vectorised.
    """
    result = types.UniTuple(types.float64, degree + 1)

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        variables = tuple_items(builder, args[0])
        sums = [DOUBLE(0.0)] * (degree + 1)
        for coefficient, power_of_x, *powers in terms:
            product = DOUBLE(1.0)
            for variable, power in zip(variables, powers, strict=True):
                for _ in range(int(power)):
                    product = builder.fmul(product, variable)
            at = int(power_of_x)
            sums[at] = _multiply_add(builder, DOUBLE(coefficient), product, sums[at])
        return context.make_tuple(builder, result, sums)

    @intrinsic
    def coefficients(typing_context: Any, variables: Any) -> Any:
        return result(types.UniTuple(types.float64, len(variables))), generate

    return coefficients
