"""The few operations that Numba's Python subset cannot express. For compiled code only."""

from collections.abc import Sequence
from functools import reduce
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from optiprop.compiled.numba_internals import tuple_items

DOUBLE, INTEGER = ir.DoubleType(), ir.IntType(64)
_LONGEST_CHAIN = 8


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


def _horner(builder: Any, terms: Sequence[Any], x: Any) -> Any:
    return reduce(lambda total, term: _multiply_add(builder, total, x, term), reversed(terms))


@intrinsic
def polynomial(typing_context: Any, coefficients: Any, x: Any) -> Any:
    """c0 + c1 x + c2 x^2 + ... for a tuple of floats, by Horner's rule and without a loop."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        terms, x = tuple_items(builder, args[0]), args[1]
        if len(terms) > _LONGEST_CHAIN:  # even and odd powers need not wait for each other
            square = builder.fmul(x, x)
            terms = [terms[0], _horner(builder, terms[1::2], square), _horner(builder, terms[2::2], square)]
        return _horner(builder, terms, x)

    return types.float64(types.UniTuple(types.float64, len(coefficients)), types.float64), generate


def _nested_sum(builder: Any, terms: Sequence[Sequence[float]], variables: Sequence[Any]) -> Any:
    """The sum of terms `(c, j, k, ...)` by Horner's rule in each variable, which keeps few values alive."""
    if not terms or not variables:
        return DOUBLE(sum(term[0] for term in terms))
    total, above = None, 0
    for power in sorted({0, *(int(term[1]) for term in terms)}, reverse=True):
        own = [(coefficient, *others) for coefficient, exponent, *others in terms if exponent == power]
        inner = _nested_sum(builder, own, variables[1:])
        if total is not None:
            factor = reduce(builder.fmul, [variables[0]] * (above - power))
            inner = _multiply_add(builder, total, factor, inner) if own else builder.fmul(total, factor)
        total, above = inner, power
    return total


def collect_powers(terms: Sequence[Sequence[float]], degree: int) -> Any:
    """Make `f((y, z, ...))`: the coefficients in x of the sum of terms c x^i y^j z^k ...

    Each term is `(c, i, j, k, ...)`. The sum is written out in full, because a loop over the terms
    would keep the loop around it from being vectorised.
    """
    result = types.UniTuple(types.float64, degree + 1)

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        variables = tuple_items(builder, args[0])
        sums = [
            _nested_sum(builder, [(c, *others) for c, of_x, *others in terms if of_x == power], variables)
            for power in range(degree + 1)
        ]
        return context.make_tuple(builder, result, sums)

    @intrinsic
    def coefficients(typing_context: Any, variables: Any) -> Any:
        return result(types.UniTuple(types.float64, len(variables))), generate

    return coefficients
