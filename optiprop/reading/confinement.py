"""Keeps the readers inside one folder, for a study that comes from a browser and may name any file."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from optiprop.errors import Code, InputError

_confinement: ContextVar[tuple[Path, set[Path]] | None] = ContextVar("confinement", default=None)


@contextmanager
def confined_to(folder: Path) -> Iterator[set[Path]]:
    """Within it, a file outside the folder is refused. It gives the set of the files that were named."""
    named: set[Path] = set()
    token = _confinement.set((folder.resolve(), named))
    try:
        yield named
    finally:
        _confinement.reset(token)


def allowed(path: Path, place: object = None) -> Path:
    """The path, unless it or a link in it leads outside the folder. The answer is the same whether it exists or not."""
    if (confinement := _confinement.get()) is None:
        return path
    folder, named = confinement
    try:
        # By its spelling first, since on Windows it takes a connection to resolve a path on another machine.
        is_inside = Path(os.path.abspath(path)).is_relative_to(folder) and path.resolve().is_relative_to(folder)
    except (OSError, ValueError, RuntimeError):
        is_inside = False
    if not is_inside:
        cause = f"the file {path.name[:100]!r} lies outside the served folder; upload it, or copy it into that folder"
        raise InputError.at(Code.BAD_FILE, place, cause)
    named.add(path)
    return path
