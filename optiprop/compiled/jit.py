"""The decorators that every compiled function in the package uses."""

from collections.abc import Callable
from functools import cached_property, update_wrapper
from typing import Any, TypeVar, cast

import numba
from numba import types

from optiprop.compiled.cache import CodeCache
from optiprop.compiled.numba_internals import WITHOUT_ALLOCATION, c_function, keep_code_in

Function = TypeVar("Function", bound=Callable[..., Any])

# Fused multiply-add is the only liberty taken, so NaN and infinity keep their meaning.
_OPTIONS = {"error_model": "numpy", "fastmath": {"contract"}, **WITHOUT_ALLOCATION}
_LOOP_SIGNATURE = ((types.CPointer(types.int64), types.int64), types.void)


def _cached(function: Function, **options: bool) -> Function:
    compiled = numba.njit(function, no_cfunc_wrapper=True, **_OPTIONS, **options)
    keep_code_in(CodeCache(function, "function"), compiled)
    return cast(Function, compiled)


class Formula:
    """Compiled code calls it without Python's wrapper, which takes longer to compile than most formulas."""

    def __init__(self, function: Callable[..., Any]) -> None:
        update_wrapper(self, function)
        self.py_func = function

    @cached_property
    def inlined(self) -> Any:
        return numba.njit(self.py_func, no_cfunc_wrapper=True, no_cpython_wrapper=True, forceinline=True, **_OPTIONS)

    @cached_property
    def _numba_type_(self) -> Any:
        return numba.typeof(self.inlined)

    @cached_property
    def _for_python(self) -> Callable[..., Any]:
        return _cached(self.py_func)

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        return self._for_python(*arguments, **named)


def formula(function: Function) -> Function:
    """Compile a pure function of floats, to be inlined into vectorised loops."""
    return cast(Function, Formula(function))


def kernel(function: Function) -> Function:
    """Compile a function that loops over arrays. It releases the GIL."""
    return _cached(function, nogil=True)


def compile_loop(loop: Callable[..., None]) -> Any:
    """Compile `loop(addresses, count)` to a C function."""
    return c_function(loop, _LOOP_SIGNATURE, _OPTIONS, CodeCache(loop, "loop"))
