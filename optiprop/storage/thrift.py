"""As much of Thrift's compact protocol as Parquet's headers need. A struct is a dict by rising field number."""

from typing import Any


class Long(int):
    """An i64; a plain int is an i32."""


_TYPES = {int: 5, Long: 6, str: 8, list: 9, dict: 12}


def varint(number: int) -> bytes:
    encoded = bytearray()
    while number > 127:
        encoded.append(number & 127 | 128)
        number >>= 7
    return bytes((*encoded, number))


def _encoded(value: Any) -> bytes:
    if isinstance(value, int):
        return varint(value << 1)  # zigzag, of a number that is never negative
    if isinstance(value, str):
        return varint(len(text := value.encode())) + text
    if isinstance(value, dict):
        return struct(value)
    head = bytes([min(len(value), 15) << 4 | _TYPES[type(value[0])]])
    return head + (varint(len(value)) if len(value) >= 15 else b"") + b"".join(map(_encoded, value))


def struct(fields: dict[int, Any]) -> bytes:
    pieces, last = [], 0
    for number, value in fields.items():
        pieces += [bytes([(number - last) << 4 | _TYPES[type(value)]]), _encoded(value)]
        last = number
    return b"".join(pieces) + b"\0"
