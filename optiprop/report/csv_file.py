"""Writes a DataFrame as pandas' `to_csv` would, several times faster."""

from pathlib import Path
from typing import Any


def _texts(column: Any) -> Any:
    import pyarrow as pa
    import pyarrow.compute as pc

    if pa.types.is_boolean(column.type):
        return pc.if_else(column, "True", "False")
    texts = column.cast(pa.string())
    if pa.types.is_floating(column.type):
        # Whole numbers keep their point, so that the column reads back as floats.
        is_whole = pc.ascii_is_decimal(pc.ascii_ltrim(texts, "-"))
        return pc.if_else(is_whole, pc.binary_join_element_wise(texts, ".0", ""), texts)
    quoted = pc.binary_join_element_wise('"', pc.replace_substring(texts, '"', '""'), '"', "")
    return pc.if_else(pc.match_substring_regex(texts, '[",\r\n]'), quoted, texts)


def write_csv(frame: Any, path: Path) -> None:
    import pyarrow as pa
    import pyarrow.compute as pc

    columns = pa.Table.from_pandas(frame, preserve_index=False).columns
    rows = pc.binary_join_element_wise(*map(_texts, columns), ",", null_handling="replace")
    with path.open("w", encoding="utf-8") as file:
        file.writelines(
            f"{line}\n" for line in (",".join(_texts(pa.array(list(frame))).to_pylist()), *rows.to_pylist())
        )
