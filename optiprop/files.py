"""Writing files so that a crash or a full disk never leaves half of one."""

import hashlib
import json
import math
import os
import re
import time
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from optiprop.errors import OutputError

_PIECE_BYTES = 2**21
_WAITS_FOR_A_HELD_FILE = (0.05, 0.2, 0.5, 1.0)  # [s]


def write_failure(path: Path, error: OSError) -> OutputError:
    return OutputError(f"{path}: cannot be written: {os.strerror(error.errno) if error.errno else error}")


def move(source: Path, target: Path) -> None:
    """Rename a file, over any other. On Windows, a virus scanner may hold either for a moment, and Excel for good."""
    for wait in (*_WAITS_FOR_A_HELD_FILE, None):
        try:
            source.replace(target)
        except PermissionError as error:
            if wait is None:
                held = target if target.exists() else source
                raise OutputError(f"{write_failure(held, error)}; close it if another program has it open") from None
            time.sleep(wait)
        else:
            return


@contextmanager
def atomically(path: Path, overwrite: bool = True, waits_for_disk: bool = True) -> Iterator[Path]:
    """Give a temporary path to write to, which takes the place of `path` once it is complete."""
    draft = path.with_name(f".{uuid.uuid4().hex[:8]}.{path.name}")
    try:
        if not overwrite and path.exists():
            raise OutputError(f"{path}: exists already; choose another name, or replace it with --overwrite")
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            yield draft
            if waits_for_disk:
                with draft.open("rb+") as file:
                    os.fsync(file.fileno())
            move(draft, path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise write_failure(path, error) from None


def final_name(path: Path) -> str:
    """The name of a file, or for a draft that a killed process left, the name that it was to get."""
    return re.sub(r"^\.[0-9a-f]{8}\.", "", path.name)


def checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def read_pieces(path: Path, start: int, size: int) -> Iterator[bytes]:
    with path.open("rb") as file:
        file.seek(start)
        for left in range(size, 0, -_PIECE_BYTES):
            yield file.read(min(left, _PIECE_BYTES))


def write_pieces(path: Path, pieces: Iterable[bytes]) -> str:
    """Write a large file, and return its `checksum`, which a second thread works out meanwhile."""
    from concurrent.futures import ThreadPoolExecutor

    digest, pending = hashlib.sha256(), None
    with ThreadPoolExecutor(1) as pool, atomically(path) as draft, draft.open("wb") as file:
        for piece in pieces:
            earlier, pending = pending, pool.submit(digest.update, piece)
            file.write(piece)
            if earlier is not None:  # or the pieces would pile up in memory
                earlier.result()
    return digest.hexdigest()


def write_text(path: Path, text: str, overwrite: bool = True) -> None:
    with atomically(path, overwrite) as draft:
        draft.write_text(text, encoding="utf-8")


def write_page(path: Path, text: str, overwrite: bool) -> None:
    """A page that only shows other files may take the place of an earlier one of ours."""
    with suppress(OSError), path.open("rb") as earlier:
        overwrite = overwrite or b'<meta name="generator" content="optiprop">' in earlier.read(300)
    write_text(path, text, overwrite)


def finite(value: Any) -> Any:
    """Plain Python values, with None for NaN and infinity."""
    if isinstance(value, dict):
        return {key: finite(item) for key, item in value.items()}
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def json_text(value: Any, indent: int | None = 2) -> str:
    return json.dumps(finite(value), indent=indent, allow_nan=False)
