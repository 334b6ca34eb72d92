"""Writes a grid's columns as Parquet, and joins such files without decoding them.

pyarrow takes each column at its full length, which is many times the work of computing it. Here a column
that varies along some axes only becomes a dictionary, and its indices are encoded once for all such columns.
Field numbers and constants are those of the format's parquet.thrift.
"""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from optiprop.files import read_pieces
from optiprop.storage.checkpoint import RESULTS_FORMAT
from optiprop.storage.columns import Coded
from optiprop.storage.thrift import Long, struct, varint

_MAGIC = b"PAR1"
_TYPES = {"BOOLEAN": 0, "INT64": 2, "DOUBLE": 5, "BYTE_ARRAY": 6}
_TYPE_OF_KIND = {"b": "BOOLEAN", "i": "INT64", "f": "DOUBLE", "U": "BYTE_ARRAY"}
_PLAIN, _RLE, _RLE_DICTIONARY = 0, 3, 8
_DATA_PAGE, _DICTIONARY_PAGE, _OPTIONAL, _UTF8 = 0, 2, 1, 0
# The older and the newer mark of a string.
_TEXT = {6: _UTF8, 10: {1: {}}}
# fastparquet misreads wider indices than 16 bits.
_MOST_ENTRIES = 2**16


@dataclass(frozen=True)
class _Page:
    """Its header and body in pieces, and their size without compression."""

    pieces: tuple[Any, ...]
    plain_size: int

    @property
    def size(self) -> int:
        return sum(map(len, self.pieces))


@dataclass(frozen=True)
class _Chunk:
    """Where one column of one row group lies. It is compressed if it has a dictionary."""

    name: str
    type: str
    rows: int
    start: int
    dictionary_size: int
    size: int
    plain_size: int


def _page(kind: int, header: dict[int, Any], body: tuple[Any, ...], compressed: bool) -> _Page:
    import pyarrow as pa

    size = sum(map(len, body))
    if compressed:
        body = (pa.compress(b"".join(body), "snappy", asbytes=True),)
    head = struct({1: kind, 2: size, 3: sum(map(len, body)), **header})
    return _Page((head, *body), len(head) + size)


def _plain(values: Any) -> Any:
    if values.dtype.kind == "U":
        return b"".join(len(text).to_bytes(4, "little") + text for text in map(str.encode, values.tolist()))
    if values.dtype.kind == "b":
        return np.packbits(values, bitorder="little").data
    return np.ascontiguousarray(values, f"<{values.dtype.kind}8").view(np.uint8).data


def _bit_packed(data: bytes, count: int, width: int) -> bytes:
    groups = -(-count // 8)
    return varint(groups << 1 | 1) + data.ljust(groups * width, b"\0")


def _data_page(rows: int, present: Any, encoding: int, values: Any) -> _Page:
    levels = varint(rows << 1) + b"\1" if present is None else _bit_packed(bytes(_plain(present)), rows, 1)
    body = (len(levels).to_bytes(4, "little") + levels, values)
    return _page(_DATA_PAGE, {5: {1: rows, 2: encoding, 3: _RLE, 4: _RLE}}, body, encoding == _RLE_DICTIONARY)


def _index_page(codes: Any, entries: int, shape: tuple[int, ...], present: Any = None) -> _Page:
    size = 1 if entries <= 256 else 2
    indices = np.broadcast_to(codes.astype(f"<u{size}"), shape).ravel()
    indices = indices if present is None else indices[present]
    body = bytes([8 * size]) + _bit_packed(indices.tobytes(), len(indices), 8 * size)
    return _data_page(math.prod(shape), present, _RLE_DICTIONARY, body)


@lru_cache(maxsize=64)
def _index_page_of_axes(own: tuple[int, ...], shape: tuple[int, ...]) -> _Page:
    return _index_page(np.arange(math.prod(own)).reshape(own), math.prod(own), shape)


def _dictionary_page(values: Any) -> _Page:
    return _page(_DICTIONARY_PAGE, {7: {1: values.size, 2: _PLAIN}}, (_plain(values.ravel()),), compressed=True)


def _pages(column: Any, shape: tuple[int, ...]) -> tuple[_Page, ...]:
    """A dictionary and its indices, or plain values. NaN is written as missing."""
    if isinstance(column, Coded):
        if len(column.texts) <= _MOST_ENTRIES:
            return _dictionary_page(column.texts), _index_page(column.codes, len(column.texts), shape)
        column = column.texts[column.codes]
    rows, present = math.prod(shape), None
    if column.dtype.kind == "f" and (missing := np.isnan(column)).any():
        present = np.broadcast_to(~missing, shape).ravel()
    # Indices of no value would be a run of no length, which the format does not allow.
    is_empty = present is not None and not present.any()
    if column.dtype.kind == "b" or 2 * column.size > rows or column.size > _MOST_ENTRIES or is_empty:
        values = np.broadcast_to(column, shape).ravel()
        return (_data_page(rows, present, _PLAIN, _plain(values if present is None else values[present])),)
    if present is None:
        return _dictionary_page(column), _index_page_of_axes(column.shape, shape)
    codes = np.arange(column.size).reshape(column.shape)
    return _dictionary_page(column), _index_page(codes, column.size, shape, present)


def _described(chunk: _Chunk) -> dict[int, Any]:
    encodings = [_PLAIN, _RLE, *[_RLE_DICTIONARY] * bool(chunk.dictionary_size)]
    about = {1: _TYPES[chunk.type], 2: encodings, 3: [chunk.name], 4: int(chunk.dictionary_size > 0)}
    about |= {5: Long(chunk.rows), 6: Long(chunk.plain_size), 7: Long(chunk.size)}
    about |= {9: Long(chunk.start + chunk.dictionary_size)} | ({11: Long(chunk.start)} if chunk.dictionary_size else {})
    return {2: Long(0), 3: about}


def _footer(groups: list[list[_Chunk]]) -> bytes:
    columns = [
        {1: _TYPES[chunk.type], 3: _OPTIONAL, 4: chunk.name} | (_TEXT if chunk.type == "BYTE_ARRAY" else {})
        for chunk in groups[0]
    ]
    footer = struct(
        {
            1: 1,  # the format asks writers for this version, whatever they use
            2: [{4: "schema", 5: len(columns)}, *columns],
            3: Long(sum(group[0].rows for group in groups)),
            4: [
                {1: list(map(_described, group)), 2: Long(sum(c.plain_size for c in group)), 3: Long(group[0].rows)}
                for group in groups
            ],
            5: [{1: "optiprop_format", 2: str(RESULTS_FORMAT)}],
            6: "optiprop",
        }
    )
    return footer + len(footer).to_bytes(4, "little") + _MAGIC


def write_grid(path: Path, columns: Mapping[str, Any], shape: tuple[int, ...]) -> None:
    """One row group, from columns that broadcast to the shape."""
    chunks = []
    with path.open("wb") as file:
        file.write(_MAGIC)
        for name, column in columns.items():
            pages, start = _pages(column, shape), file.tell()
            file.writelines(piece for page in pages for piece in page.pieces)
            kind = _TYPE_OF_KIND["U" if isinstance(column, Coded) else column.dtype.kind]
            sizes = sum(page.size for page in pages[:-1]), file.tell() - start, sum(page.plain_size for page in pages)
            chunks.append(_Chunk(name, kind, math.prod(shape), start, *sizes))
        file.write(_footer([chunks]))


def _chunks_in(path: Path) -> list[_Chunk]:
    import pyarrow.parquet as pq

    group, chunks = pq.read_metadata(path).row_group(0), []
    for column in map(group.column, range(group.num_columns)):
        start = column.dictionary_page_offset or column.data_page_offset
        sizes = column.data_page_offset - start, column.total_compressed_size, column.total_uncompressed_size
        chunks.append(_Chunk(column.path_in_schema, column.physical_type, group.num_rows, start, *sizes))
    return chunks


def joined(parts: Iterable[Path]) -> Iterator[bytes]:
    """In pieces, the file that holds those of `write_grid` one after another."""
    groups, shift = [], 0
    yield _MAGIC
    for part in parts:
        chunks = _chunks_in(part)
        groups.append([replace(chunk, start=chunk.start + shift) for chunk in chunks])
        size = sum(chunk.size for chunk in chunks)
        yield from read_pieces(part, len(_MAGIC), size)
        shift += size
    yield _footer(groups)
