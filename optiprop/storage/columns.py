"""Columns of designs that are held only along the axes on which they vary, and tables of them."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np


class Coded(NamedTuple):
    """A column of texts that stores each distinct one once."""

    codes: Any
    texts: Any


def as_bits(masks: Mapping[str, Any]) -> Any:
    """One integer for each design, with a bit for each mask."""
    kind = np.min_scalar_type(1 << len(masks)).type
    # Small arrays first, so that few sums are taken at the full size.
    bits = sorted((np.asarray(mask) * kind(1 << k) for k, mask in enumerate(masks.values())), key=np.size)
    return np.asarray(sum(bits, kind(0)))


def joined_names(masks: Mapping[str, Any]) -> Coded:
    """For each design, the names whose masks are set."""
    import pyarrow as pa

    bits = as_bits(masks)
    encoded = pa.array(bits.ravel()).dictionary_encode()
    texts = [
        "; ".join(name for k, name in enumerate(masks) if pattern >> k & 1)
        for pattern in encoded.dictionary.to_pylist()
    ]
    return Coded(encoded.indices.to_numpy().reshape(bits.shape), np.array(texts, str))


def as_table(columns: Mapping[str, Any], shape: tuple[int, ...]) -> Any:
    """An Arrow table with a row for each design."""
    import pyarrow as pa

    def flat(column: Any) -> Any:
        if isinstance(column, Coded):
            return pa.DictionaryArray.from_arrays(flat(column.codes), pa.array(column.texts, pa.string()))
        return pa.array(np.broadcast_to(column, shape).ravel(), from_pandas=True)

    return pa.table({name: flat(column) for name, column in columns.items()})


def as_frame(table: Any) -> Any:
    """An Arrow table as a DataFrame with plain text columns."""
    import pyarrow as pa

    plain = [field.with_type(pa.string()) if pa.types.is_dictionary(field.type) else field for field in table.schema]
    return table.cast(pa.schema(plain)).to_pandas()
