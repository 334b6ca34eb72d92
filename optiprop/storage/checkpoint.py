"""The file of a checkpoint: plain arrays in a zip archive, whose comment is a checksum of all that comes before."""

import hashlib
import io
import json
import zipfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from optiprop.files import atomically

RESULTS_FORMAT = 1
_CHECKSUM_LENGTH = 64


@dataclass(frozen=True)
class Checkpoint:
    """One that is not `verified` is damaged, or older than checksums. Its `state` must not be used."""

    format: int
    identity: dict[str, Any]
    state: dict[str, Any]
    verified: bool


def _sealed(content: bytes) -> bytes:
    body = content[:-_CHECKSUM_LENGTH]
    return body + hashlib.sha256(body).hexdigest().encode()


def write_checkpoint(path: Path, identity: Mapping[str, Any], state: Mapping[str, Any]) -> None:
    """It holds numbers and text only, so loading one can run no code."""
    content = io.BytesIO()
    np.savez(content, format=RESULTS_FORMAT, identity=json.dumps(identity), **state)
    with zipfile.ZipFile(content, "a") as archive:
        archive.comment = bytes(_CHECKSUM_LENGTH)
    with atomically(path) as draft:
        draft.write_bytes(_sealed(content.getvalue()))


def read_checkpoint(path: Path) -> Checkpoint | None:
    """None if it is missing, or too damaged to say which run it is of."""
    try:
        content = path.read_bytes()
        with np.load(io.BytesIO(content), allow_pickle=False) as stored:
            if stored.zip.testzip() is not None:
                return None
            state = {name: stored[name] for name in stored.files}
        number, identity = int(state.pop("format")), dict(json.loads(str(state.pop("identity"))))
    except MemoryError:
        raise
    except Exception:  # zipfile and NumPy answer damage with errors of a dozen kinds
        return None
    return Checkpoint(number, identity, state, content == _sealed(content))
