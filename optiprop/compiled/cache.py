"""A disk cache for compiled code that cannot go stale.

Numba's own cache watches only the file of the cached function, so an edit to a callee goes
unnoticed. Ours lives in a folder named for the content of every source file that can end up in
machine code, and for the versions of the compiler.
"""

import contextlib
import hashlib
import os
import shutil
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np

from optiprop.source_digest import PACKAGE, digest_of

_LAYERS_WITH_KERNELS = ("powering", "numerics", "voyage", "matching", "search")
# The layer check keeps these from importing anything else in the package.
COMPILED_FOLDERS = ("compiled", "physics", *(f"{layer}/kernels" for layer in _LAYERS_WITH_KERNELS))
_KEEP_SECONDS = 30 * 86400
_HARMLESS_SETTINGS = ("NUMBA_CACHE_DIR", "NUMBA_NUM_THREADS", "NUMBA_THREADING_LAYER")

# Called with a function's name before it is compiled, so that a front end can show progress.
on_compile: ContextVar[Callable[[str], None] | None] = ContextVar("on_compile", default=None)


def fingerprint() -> str:
    """A digest of everything that decides what machine code the package compiles to."""
    settings = sorted(
        item for item in os.environ.items() if item[0].startswith("NUMBA_") and item[0] not in _HARMLESS_SETTINGS
    )
    tools = (sys.version, numba.__version__, llvmlite.__version__, np.__version__)
    return hashlib.sha256(repr((digest_of(COMPILED_FOLDERS), tools, settings)).encode()).hexdigest()[:20]


def _roots() -> Iterator[Path]:
    if chosen := os.environ.get("OPTIPROP_CACHE_DIR") or os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen)
    if user := os.environ.get("LOCALAPPDATA" if os.name == "nt" else "XDG_CACHE_HOME"):
        yield Path(user)
    with contextlib.suppress(RuntimeError):  # an account may have no home
        yield Path.home() / ".cache"


def _drop_old_versions(parent: Path) -> None:
    for folder in parent.glob("kernels-*"):
        if time.time() - folder.stat().st_mtime > _KEEP_SECONDS:
            shutil.rmtree(folder, ignore_errors=True)


@cache
def cache_folder() -> Path | None:
    """The folder for this version's code, or None where nothing can be written."""
    for root in _roots():
        folder = root / "optiprop" / f"kernels-{fingerprint()}"
        with contextlib.suppress(OSError):
            if not folder.is_dir():
                _drop_old_versions(folder.parent)
                folder.mkdir(parents=True, exist_ok=True)
            return folder
    return None


class CodeCache:
    """The code of one function, in an atomically written file for each signature and processor."""

    def __init__(self, source: Callable[..., Any], role: str) -> None:
        self._name = f"{source.__module__}.{source.__qualname__}.{role}"
        home = Path(source.__code__.co_filename).parent
        self._watched = any(home.is_relative_to(PACKAGE / folder) for folder in COMPILED_FOLDERS)

    def _path(self, target: str) -> Path | None:
        folder = cache_folder()
        if folder is None or not self._watched:
            return None
        return folder / f"{self._name}.{hashlib.sha256(target.encode()).hexdigest()[:12]}"

    def lacks(self, target: str) -> bool:
        """Whether it could keep this code, and has not."""
        return (path := self._path(target)) is not None and not os.path.exists(path)

    def load(self, target: str) -> bytes | None:
        if (path := self._path(target)) is not None:
            with contextlib.suppress(OSError):
                stored = path.read_bytes()
                digest, code = stored[:32], stored[32:]
                if hashlib.sha256(code).digest() == digest:
                    return code
        if notify := on_compile.get():
            notify(self._name.split(".")[-2])
        return None

    def save(self, target: str, code: bytes) -> None:
        if (path := self._path(target)) is None:
            return
        # A full or read-only disk costs only the time to compile again.
        with contextlib.suppress(OSError):
            with tempfile.NamedTemporaryFile(dir=path.parent, delete=False) as file:
                file.write(hashlib.sha256(code).digest() + code)
            os.replace(file.name, path)
