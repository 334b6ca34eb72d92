"""Digests of the package's own source, which tell one version of a formula from another."""

import contextlib
import hashlib
import os
from collections.abc import Iterator
from functools import cache
from importlib import resources
from importlib.resources.abc import Traversable
from pathlib import Path

PACKAGE = Path(__file__).parent
# Every layer that can change a number. The others only pass on and show what these give.
_CALCULATION = (
    "compiled",
    "physics",
    "powering",
    "numerics",
    "voyage",
    "matching",
    "evaluation",
    "reading",
    "study",
    "search",
    "storage",
    "advice",
)


def _stamps() -> dict[str, tuple[int, int]]:
    stamps = {}
    for folder, _, names in os.walk(PACKAGE):
        for path in (os.path.join(folder, name) for name in names if name.endswith(".py")):
            with contextlib.suppress(OSError):
                stamps[path] = ((found := os.stat(path)).st_mtime_ns, found.st_size)
    return stamps


# The package imports this module first, so these are the files that its other modules then come from.
_AT_IMPORT = _stamps()


def is_as_imported() -> bool:
    """False once the package has been updated on disk: the files then no longer tell what code is in memory."""
    return _stamps() == _AT_IMPORT


def _sources(folder: Traversable, name: str) -> Iterator[tuple[str, bytes]]:
    for item in folder.iterdir() if folder.is_dir() else ():
        if item.name.endswith(".py"):
            yield f"{name}/{item.name}", item.read_bytes().replace(b"\r\n", b"\n")
        elif item.name != "__pycache__":
            yield from _sources(item, f"{name}/{item.name}")


@cache
def digest_of(folders: tuple[str, ...]) -> str | None:
    """A digest of the code in memory from these folders of the package, also in a zip; None if it cannot be told."""
    package = resources.files("optiprop")
    sources = sorted(source for name in folders for source in _sources(package.joinpath(name), name))
    if not sources or not is_as_imported():
        return None
    return hashlib.sha256(b"".join(name.encode() + content for name, content in sources)).hexdigest()


@cache
def calculation_digest() -> str:
    """Two programs with the same digest give the same results. Code that cannot be told matches no other."""
    return digest_of(_CALCULATION) or os.urandom(32).hex()
