"""Digests of the package's own source, which tell one version of a formula from another."""

import hashlib
from functools import cache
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


@cache
def digest_of(folders: tuple[str, ...]) -> str:
    """A digest of the Python files in and below these folders of the package."""
    digest = hashlib.sha256()
    sources = {
        file.relative_to(PACKAGE).as_posix(): file for name in folders for file in (PACKAGE / name).rglob("*.py")
    }
    for name in sorted(sources):
        digest.update(name.encode() + sources[name].read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()


def calculation_digest() -> str:
    """Two programs with the same digest give the same results."""
    return digest_of(_CALCULATION)
