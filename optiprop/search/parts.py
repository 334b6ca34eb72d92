"""A sweep's table on disk: a part for each chunk, joined into one file at the end."""

import re
import shutil
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from optiprop.errors import OutputError
from optiprop.files import atomically, checksum
from optiprop.search.checkpoint import RESULTS_FORMAT
from optiprop.search.workers import Progress

FORMATS = ("parquet", "csv")
_TEXT_COLUMNS = ("violations", "warnings", "speed_limited_by")
# Bytes for a row's value and for its texts; on the high side of what the shipped studies take.
_ROW_BYTES = {"parquet": (5, 2), "csv": (19, 200)}


def is_part(name: str) -> bool:
    return re.fullmatch(rf"part-[0-9]{{8,}}\.({'|'.join(FORMATS)})", name) is not None


def _short_checksum(path: Path) -> int:
    """60 bits, so that those of all parts are one array of integers in a checkpoint."""
    return int(checksum(path)[:15], 16)


def _parquet_writer(path: Path, schema: Any) -> Any:
    import pyarrow.parquet as pq

    # Without Arrow's own schema in the file, the text columns read back as plain text.
    texts = [field.name for field in schema if not str(field.type).startswith("double")]
    writer = pq.ParquetWriter(path, schema, compression="snappy", use_dictionary=texts, store_schema=False)
    writer.add_key_value_metadata({"optiprop_format": str(RESULTS_FORMAT)})
    return writer


def _size(count: float) -> str:
    unit = next((k for k in range(6) if count < 1000 ** (k + 1)), 5)
    return f"{count / 1000**unit:,.1f} {('bytes', 'kB', 'MB', 'GB', 'TB', 'PB')[unit]}"


@dataclass(frozen=True)
class Parts:
    folder: Path
    format: str

    def path(self, index: int) -> Path:
        return self.folder / f"part-{index:08d}.{self.format}"

    def require_room(self, designs: int, columns: int) -> None:
        """Refuse a table that will not fit. The parts and the joined file exist together for a moment."""
        per_value, per_row = _ROW_BYTES[self.format]
        size = designs * (columns * per_value + per_row)
        free = shutil.disk_usage(self.folder).free + sum(part.stat().st_size for part in self.folder.glob("part-*"))
        if 2 * size > free:
            raise OutputError(
                f"the table of {designs:,} designs would take about {_size(size)}, "
                "and twice that while it is written, but the disk has "
                f"{_size(free)} free; use --front-only, or fewer steps"
            )

    def write(self, index: int, table: Any) -> int:
        """Write a part, and return its checksum."""
        with atomically(self.path(index)) as draft:
            if self.format == "csv":
                from pyarrow import csv

                csv.write_csv(table, draft, csv.WriteOptions(include_header=index == 0))
            else:
                with _parquet_writer(draft, table.schema) as writer:
                    writer.write_table(table)
            return _short_checksum(draft)

    def is_intact(self, index: int, expected: int) -> bool:
        try:
            return _short_checksum(self.path(index)) == expected
        except OSError:
            return False

    def require(self, index: int) -> None:
        if not self.path(index).exists():
            raise OutputError(
                f"{self.path(index)} is missing. Workers on other machines must share the output folder; "
                "else use --front-only"
            )

    def join(self, count: int, target: Path, progress: Progress) -> None:
        with atomically(target) as draft:
            (self._join_bytes if self.format == "csv" or count == 1 else self._join_parquet)(count, draft, progress)

    def _join_bytes(self, count: int, draft: Path, progress: Progress) -> None:
        with draft.open("wb") as joined:
            for index in range(count):
                with self.path(index).open("rb") as part:
                    shutil.copyfileobj(part, joined, 2**22)
                progress("Writing the table", index + 1, count)

    def _join_parquet(self, count: int, draft: Path, progress: Progress) -> None:
        import pyarrow.parquet as pq

        texts = [name for name in pq.read_schema(self.path(0)).names if name in _TEXT_COLUMNS]

        def part(index: int) -> Any:
            return pq.ParquetFile(self.path(index), read_dictionary=texts).read().replace_schema_metadata()

        with _parquet_writer(draft, part(0).schema) as writer:
            for index in range(count):
                writer.write_table(part(index))
                progress("Writing the table", index + 1, count)
