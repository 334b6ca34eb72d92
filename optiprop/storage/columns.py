"""Columns of designs that are held only along the axes on which they vary, and tables of them."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from optiprop.voyage.results import Marks


class Coded(NamedTuple):
    """A column of texts that stores each distinct one once."""

    codes: Any
    texts: Any


def joined_names(marks: Marks) -> Coded:
    """For each design, the names that are marked."""
    import pyarrow as pa

    bits = np.asarray(marks.bits)
    if bits.size == 1:
        return Coded(np.zeros(bits.shape, np.int32), np.array([marks.text(bits.item())]))
    encoded = pa.array(bits.ravel()).dictionary_encode()
    codes, texts = encoded.indices.to_numpy(), np.array(list(map(marks.text, encoded.dictionary.to_pylist())))
    if len(set(texts)) < len(texts):  # two limits may share a name, and so two patterns a text
        texts, of_pattern = np.unique(texts, return_inverse=True)
        codes = of_pattern.astype(np.int32).take(codes)
    return Coded(codes.reshape(bits.shape), texts)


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
