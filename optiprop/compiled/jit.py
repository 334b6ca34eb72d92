"""The decorators that every compiled function in the package uses."""

import os
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba import types
from numba.core.ccallback import CFunc
from numba.core.compiler_lock import global_compiler_lock

from optiprop.compiled.cache import CodeCache

Function = TypeVar("Function", bound=Callable[..., Any])

# Fused multiply-add is the only liberty taken, so NaN and infinity keep their meaning. Nothing
# compiled allocates, which leaves no reference counting to stand in the vectoriser's way.
_OPTIONS = {"error_model": "numpy", "fastmath": {"contract"}, "_nrt": False}
_LOOP_SIGNATURE = ((types.CPointer(types.int64), types.int64), types.void)

if hasattr(os, "register_at_fork"):
    # A child forked while another thread compiles would wait for this lock for ever.
    _release = global_compiler_lock.release
    os.register_at_fork(before=global_compiler_lock.acquire, after_in_parent=_release, after_in_child=_release)


def _cached(function: Function, **options: bool) -> Function:
    compiled = numba.njit(function, no_cfunc_wrapper=True, **_OPTIONS, **options)
    compiled._cache = CodeCache(function, "function")
    return cast(Function, compiled)


def formula(function: Function) -> Function:
    """Compile a pure function of floats, to be inlined into vectorised loops."""
    return _cached(function, forceinline=True)


def kernel(function: Function) -> Function:
    """Compile a function that loops over arrays. It releases the GIL."""
    return _cached(function, nogil=True)


def compile_loop(loop: Callable[..., None], source: Callable[..., Any]) -> Any:
    """Compile `loop(addresses, count)` to a C function, cached under the name of `source`."""
    compiled: Any = CFunc(loop, _LOOP_SIGNATURE, locals={}, options=dict(_OPTIONS))
    compiled._cache = CodeCache(source, "loop")
    compiled.compile()
    return compiled
