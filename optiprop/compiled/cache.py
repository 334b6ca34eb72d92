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
import time
import uuid
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import llvmlite
import numba
import numpy as np

from optiprop.source_digest import PACKAGE, digest_of, is_as_imported

_LAYERS_WITH_KERNELS = ("powering", "numerics", "voyage", "matching", "search")
# The layer check keeps these from importing anything else in the package.
COMPILED_FOLDERS = ("compiled", "physics", *(f"{layer}/kernels" for layer in _LAYERS_WITH_KERNELS))
_KEEP_SECONDS = 30 * 86400
_HARMLESS_SETTINGS = ("NUMBA_CACHE_DIR", "NUMBA_NUM_THREADS", "NUMBA_THREADING_LAYER")

# Called with a function's name before it is compiled, so that a front end can show progress.
on_compile: ContextVar[Callable[[str], None] | None] = ContextVar("on_compile", default=None)


def fingerprint() -> str | None:
    """A digest of everything that decides what machine code the package compiles to."""
    settings = sorted(
        item for item in os.environ.items() if item[0].startswith("NUMBA_") and item[0] not in _HARMLESS_SETTINGS
    )
    tools = (sys.version, numba.__version__, llvmlite.__version__, np.__version__)
    sources = digest_of(COMPILED_FOLDERS)
    return sources and hashlib.sha256(repr((sources, tools, settings)).encode()).hexdigest()[:20]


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


def _is_writable(folder: Path) -> bool:
    with contextlib.suppress(OSError):
        if not folder.is_dir():
            _drop_old_versions(folder.parent)
            folder.mkdir(parents=True, exist_ok=True)
        if os.access(folder, os.W_OK):
            with contextlib.suppress(OSError):
                os.utime(folder)  # a cache that is only read is in use too
            return True
    return False


class _Folders(NamedTuple):
    """The folders with this version's code, such as another user's, up to the first that can be written."""

    to_read: tuple[Path, ...]
    to_write: Path | None


@cache
def _folders() -> _Folders:
    found, version = [], fingerprint()
    for root in _roots() if version else ():
        found.append(root / "optiprop" / f"kernels-{version}")
        if _is_writable(found[-1]):
            return _Folders(tuple(found), found[-1])
    return _Folders(tuple(found), None)


def keeps_code() -> bool:
    return _folders().to_write is not None


class CodeCache:
    """The code of one function, in an atomically written file for each signature and processor."""

    def __init__(self, source: Callable[..., Any], role: str) -> None:
        self._name = f"{source.__module__}.{source.__qualname__}.{role}"
        home = source.__module__.replace(".", "/")
        self._watched = home.startswith(tuple(f"{PACKAGE.name}/{folder}/" for folder in COMPILED_FOLDERS))

    def _file_name(self, target: str) -> str:
        return f"{self._name}.{hashlib.sha256(target.encode()).hexdigest()[:12]}"

    def _paths(self, target: str) -> list[Path]:
        return [folder / self._file_name(target) for folder in _folders().to_read if self._watched]

    def lacks(self, target: str) -> bool:
        """Whether it could keep this code, and has not."""
        return self._watched and keeps_code() and not any(os.access(path, os.R_OK) for path in self._paths(target))

    def load(self, target: str) -> bytes | None:
        for path in self._paths(target):
            with contextlib.suppress(OSError):
                stored = path.read_bytes()
                digest, code = stored[:32], stored[32:]
                if hashlib.sha256(code).digest() == digest:
                    return code
        if notify := on_compile.get():
            notify(self._name.split(".")[-2])
        return None

    def save(self, target: str, code: bytes) -> None:
        if not self._watched or (folder := _folders().to_write) is None or not is_as_imported():
            return
        # A full disk costs only the time to compile again. The file gets the user's usual permissions.
        with contextlib.suppress(OSError):
            (draft := folder / f".{uuid.uuid4().hex}").write_bytes(hashlib.sha256(code).digest() + code)
            draft.replace(folder / self._file_name(target))
