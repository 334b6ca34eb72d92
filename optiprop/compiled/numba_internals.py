"""All that we use of Numba beyond its public interface. After a change of its version, look here first."""

import os
import pickle
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from typing import Any, Protocol

import llvmlite.binding as llvm
from numba.core import cgutils, registry
from numba.core.caching import NullCache
from numba.core.ccallback import CFunc
from numba.core.compiler import CompileResult
from numba.core.compiler_lock import global_compiler_lock
from numba.core.serialize import dumps

# Nothing compiled allocates, which leaves no reference counting to stand in the vectoriser's way.
WITHOUT_ALLOCATION = {"_nrt": False}
# As a decorator, it keeps other threads from compiling meanwhile.
compiler_lock = global_compiler_lock

if hasattr(os, "register_at_fork"):
    # A child forked while another thread compiles would wait for this lock for ever.
    os.register_at_fork(
        before=compiler_lock.acquire, after_in_parent=compiler_lock.release, after_in_child=compiler_lock.release
    )


class CodeStore(Protocol):
    """Keeps the machine code of one function. `target` names the signature and the processor."""

    def load(self, target: str) -> bytes | None: ...

    def save(self, target: str, code: bytes) -> None: ...


class _Cache(NullCache):
    def __init__(self, store: CodeStore) -> None:
        self._store = store

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        code = self._store.load(repr((str(sig), target_context.codegen().magic_tuple())))
        return None if code is None else CompileResult._rebuild(target_context, *pickle.loads(code))

    def save_overload(self, sig: Any, cres: Any) -> None:
        self._store.save(repr((str(sig), cres.codegen.magic_tuple())), dumps(cres._reduce()))


def keep_code_in(store: CodeStore, compiled: Any) -> None:
    compiled._cache = _Cache(store)


def c_function(function: Callable[..., None], signature: Any, options: dict[str, Any], store: CodeStore) -> Any:
    """Like `numba.cfunc`, which compiles before a cache can be given to it."""
    compiled: Any = CFunc(function, signature, locals={}, options=dict(options))
    keep_code_in(store, compiled)
    compiled.compile()
    return compiled


def tuple_items(builder: Any, value: Any) -> list[Any]:
    return list(cgutils.unpack_tuple(builder, value))


@contextmanager
def counting_to(builder: Any, count: Any) -> Iterator[Any]:
    """What is written inside becomes the body of a loop, whose index this gives."""
    with cgutils.for_range(builder, count) as loop:
        yield loop.index


class Callee:
    """A jitted function, compiled for these types, to be called from code that is written in LLVM's terms."""

    def __init__(self, function: Any, argument_types: tuple[Any, ...]) -> None:
        function.compile(argument_types)
        self._compiled = function.overloads[argument_types]
        self.result_type = self._compiled.signature.return_type

    def call(self, builder: Any, arguments: Sequence[Any]) -> Any:
        context, argument_types = self._compiled.target_context, self._compiled.signature.args
        declared = context.declare_function(builder.module, self._compiled.fndesc)
        return context.call_conv.call_function(builder, declared, self.result_type, argument_types, arguments)[1]

    def linked(self, name: str, write: Callable[[Any], None]) -> Any:
        """The optimised library of what `write` puts into a module, with this function in it."""
        library = self._compiled.target_context.codegen().create_library(name)
        library.enable_object_caching()
        write(module := library.create_ir_module(name))
        library.add_ir_module(module)
        library.add_linking_library(self._compiled.library)
        library.finalize()
        return library


def object_code(library: Any) -> bytes:
    return bytes(library._get_compiled_object())


@cache
def processor() -> str:
    """What machine code is compiled for."""
    return repr(registry.cpu_target.target_context.codegen().magic_tuple())


_LOADED: list[Any] = []  # code lives as long as its engine


def load_function(code: bytes, name: str) -> int:
    """The address of a function in object code, which loads ten times faster than a whole library of Numba's.

    Each gets an engine of its own, so that two of one name cannot be taken for each other.
    """
    machine = llvm.Target.from_triple(llvm.get_process_triple()).create_target_machine(jit=True)
    _LOADED.append(engine := llvm.create_mcjit_compiler(llvm.parse_assembly(""), machine))
    engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    return int(engine.get_function_address(name))


def allow_widest_vectors(function: Any) -> None:
    # llvmlite checks attributes against a list that lacks this one.
    set.add(function.attributes, '"prefer-vector-width"="512"')
