"""The triangles of an STL or OBJ file."""

import gzip
import io
import re
import zlib
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from optiprop.errors import Code, InputError
from optiprop.reading.tables.cells import MOST_BYTES
from optiprop.reading.tables.source import File
from optiprop.reading.text_file import decode, read_bytes

# [triangle, corner, axis]
Triangles = NDArray[np.float64]
_BINARY_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])
_BINARY_HEADER = 84
_VERTEX = re.compile(rb"vertex\s+([^\r\n]*)")


def content_of(file: File) -> bytes:
    """The file's bytes, unpacked if it is a gzip file."""
    content = read_bytes(file, MOST_BYTES) if isinstance(file, Path) else file.content(MOST_BYTES)
    if not content.startswith(b"\x1f\x8b"):
        return content
    try:
        content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(MOST_BYTES + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError.at(Code.BAD_FILE, file, f"cannot be unpacked: {error}") from None
    if len(content) > MOST_BYTES:
        raise InputError.at(Code.BAD_FILE, file, f"unpacks to more than the limit of {MOST_BYTES // 10**6} MB")
    return content


def _binary_stl(content: bytes, file: File) -> Triangles | None:
    """It is known by its size, since it may start with `solid` as a text does."""
    count, held = int.from_bytes(content[80:84], "little"), (len(content) - _BINARY_HEADER) // _BINARY_FACET.itemsize
    if count and 0 <= held - count <= 1:
        return np.frombuffer(content, _BINARY_FACET, count, _BINARY_HEADER)["corners"].astype(float)
    is_binary = content[83:84] == b"\0" and b"facet" not in content[:1000].replace(b"\0", b"")
    if is_binary and count > held > 0 and ".stl" in str(file).lower():
        raise InputError.at(Code.BAD_FILE, file, f"is cut short: it names {count:,} triangles, and holds {held:,}")
    return None


def _text_stl(content: bytes, file: File) -> Triangles:
    if b"\0" in content[:200]:
        content = decode(content, file).encode()
    corners = _VERTEX.findall(content := content.lower())
    if b"endsolid" not in content[-2000:] or len(corners) % 3:
        raise InputError.at(Code.BAD_FILE, file, "is cut short, or has a facet without three corners")
    try:
        return np.array(b" ".join(corners).replace(b",", b".").split(), float).reshape(len(corners) // 3, 3, 3)
    except ValueError:
        wrong = next((own for own in _VERTEX.finditer(content) if not _is_point(own[1])), None)
        line = content.count(b"\n", 0, wrong.start()) + 1 if wrong else 1
        raise InputError.at(Code.BAD_FILE, f"{file}:{line}", "is not a vertex of three numbers") from None


def _is_point(text: bytes) -> bool:
    return bool(re.fullmatch(rb"(?:[-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d+)?(?:\s+|$)){3}", text))


def _obj(text: str, file: File) -> Triangles:
    points: list[tuple[float, float, float]] = []
    faces: list[list[int]] = []
    for number, line in enumerate(text.replace("\\\n", " ").split("\n"), 1):
        key, *parts = line.partition("#")[0].split() or [""]
        try:
            if key == "v":
                x, y, z = (float(part.replace(",", ".")) for part in parts[:3])
                points.append((x, y, z))
            elif key == "f":
                counted = [int(part.partition("/")[0]) for part in parts]
                if len(counted) < 3 or not all(0 < abs(k) <= len(points) for k in counted):
                    raise ValueError
                faces.append([k - 1 if k > 0 else k + len(points) for k in counted])
        except ValueError:
            meant = "a vertex of three numbers" if key == "v" else "a face of three or more of the vertices above it"
            raise InputError.at(Code.BAD_FILE, f"{file}:{number}", f"is not {meant}") from None
    if not faces:
        raise InputError.at(Code.BAD_FILE, file, "has no faces; export the hull as a polygon mesh, not as NURBS")
    # A polygon is a fan around its first corner.
    fans = [(face[0], face[k], face[k + 1]) for face in faces for k in range(1, len(face) - 1)]
    return np.take(np.array(points), fans, axis=0)


def _text_format(content: bytes) -> str | None:
    start = content[:100_000].replace(b"\0", b"")
    if re.search(rb"(?im)^\s*facet\s+normal", start):
        return "stl"
    return "obj" if re.search(rb"(?m)(?:^|[\r\xbf\xfe\xff])\s*v[ \t]+[-+.\d]", start) else None


def is_mesh(content: bytes, file: File) -> bool:
    return _binary_stl(content, file) is not None or _text_format(content) is not None


def read_mesh(content: bytes, file: File) -> Triangles | None:
    """None if the content is no mesh."""
    if (triangles := _binary_stl(content, file)) is None and (text := _text_format(content)):
        triangles = _text_stl(content, file) if text == "stl" else _obj(decode(content, file), file)
    if triangles is not None and not (len(triangles) and np.isfinite(triangles).all() and np.ptp(triangles) > 0):
        raise InputError.at(Code.BAD_FILE, file, "has no triangles, or a coordinate that is not a number")
    return triangles
