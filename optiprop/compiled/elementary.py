"""Elementary functions in plain arithmetic.

Numba calls the C library for exp, log, pow and cos one value at a time, and a loop that holds such
a call is not vectorised. These are, and agree with the library to a few units in the last place.
Subnormal numbers are not supported. NaN passes through every function here.
"""

import math

from optiprop.compiled.intrinsics import bits_of, from_bits, polynomial
from optiprop.compiled.jit import formula

# Adding this rounds to a whole number, which then stands in the low bits.
_ROUNDER = 1.5 * 2.0**52
# ln 2 in two parts, the first short enough to be multiplied by an exponent exactly.
_LN2_HIGH = float.fromhex("0x1.62e42feep-1")
_LN2_LOW = float.fromhex("0x1.a39ef35793c76p-33")
_ROOT_HALF_BITS = 0x3FE6A09E667F3BCD
_EXP_SERIES = tuple(1 / math.factorial(k) for k in range(14))
_ATANH_SERIES = tuple(2 / (2 * k + 1) for k in range(10))
_SINE_SERIES = tuple((-1) ** k / math.factorial(2 * k + 1) for k in range(11))


@formula
def exp(x: float) -> float:
    rounded = x * (1 / math.log(2.0)) + _ROUNDER
    doublings = rounded - _ROUNDER
    rest = x - doublings * _LN2_HIGH - doublings * _LN2_LOW
    value: float = polynomial(_EXP_SERIES, rest) * from_bits((bits_of(rounded) + 1023) << 52)
    if x < -708.0:
        return 0.0
    return math.inf if x > 709.0 else value


@formula
def log(x: float) -> float:
    exponent = (bits_of(x) - _ROOT_HALF_BITS) >> 52
    mantissa = from_bits(bits_of(x) - (exponent << 52))
    doublings = from_bits(bits_of(_ROUNDER) + exponent) - _ROUNDER
    ratio = (mantissa - 1.0) / (mantissa + 1.0)
    series = ratio * polynomial(_ATANH_SERIES, ratio * ratio)
    value: float = doublings * _LN2_HIGH + (series + doublings * _LN2_LOW)
    if x == 0.0:
        return -math.inf
    if x == math.inf:
        return x
    return value if x > 0.0 else math.nan


@formula
def log10(x: float) -> float:
    return log(x) * (1 / math.log(10.0))


@formula
def power(base: float, exponent: float) -> float:
    """base ** exponent, NaN for a negative base."""
    return exp(exponent * log(base))


@formula
def cos(angle: float) -> float:
    turns = angle * (0.5 / math.pi)
    rest = (0.25 - abs(turns - ((turns + _ROUNDER) - _ROUNDER))) * (2.0 * math.pi)
    value: float = rest * polynomial(_SINE_SERIES, rest * rest)
    return value


@formula
def select(condition: bool, chosen: float, otherwise: float) -> float:
    """Both are computed. An early return would put loads under a mask, which AVX2 loops cannot afford."""
    return chosen if condition else otherwise


@formula
def at_least(value: float, floor: float) -> float:
    return floor if value < floor else value


@formula
def at_most(value: float, ceiling: float) -> float:
    return ceiling if value > ceiling else value


@formula
def clamp(value: float, floor: float, ceiling: float) -> float:
    return at_most(at_least(value, floor), ceiling)


@formula
def same(value: float) -> float:
    return value
