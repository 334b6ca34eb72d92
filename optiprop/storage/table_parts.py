"""A sweep's table on disk: a part for each chunk, joined into one file at the end."""

import re
import shutil
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from optiprop.errors import OutputError
from optiprop.files import atomically, checksum, read_pieces, write_pieces
from optiprop.monitoring import Progress
from optiprop.storage import parquet
from optiprop.storage.columns import as_table

FORMATS = ("parquet", "csv")
# Bytes for a row's value and for its texts; on the high side of what the shipped studies take.
_ROW_BYTES = {"parquet": (5, 2), "csv": (19, 200)}


def is_part(name: str) -> bool:
    return re.fullmatch(rf"part-[0-9]{{8,}}\.({'|'.join(FORMATS)})", name) is not None


def _short_checksum(path: Path) -> int:
    """60 bits, so that those of all parts are one array of integers in a checkpoint."""
    return int(checksum(path)[:15], 16)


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

    def write(self, index: int, columns: Mapping[str, Any], shape: tuple[int, ...]) -> int:
        """Write a part, and return its checksum. One that a power cut damages is found by that, and computed again."""
        with atomically(self.path(index), waits_for_disk=False) as draft:
            if self.format == "csv":
                from pyarrow import csv

                csv.write_csv(as_table(columns, shape), draft, csv.WriteOptions(include_header=index == 0))
            else:
                parquet.write_grid(draft, columns, shape)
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

    def join(self, count: int, target: Path, progress: Progress) -> str:
        """Write the whole table, and return its checksum."""

        def paths() -> Iterator[Path]:
            for index in range(count):
                yield self.path(index)
                progress("Writing the table", index + 1, count)

        if self.format == "parquet":
            return write_pieces(target, parquet.joined(paths()))
        return write_pieces(target, (piece for path in paths() for piece in read_pieces(path, 0, path.stat().st_size)))
