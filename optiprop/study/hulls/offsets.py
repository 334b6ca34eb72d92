"""A table of offsets as a mesh: half-breadths, with stations down and waterlines across."""

from contextlib import suppress

import numpy as np

from optiprop.compiled.engine import Array
from optiprop.errors import Code, InputError
from optiprop.reading.mesh_file import Triangles
from optiprop.reading.numbers import shown
from optiprop.reading.tables.cells import Row, is_comment, readings
from optiprop.reading.tables.source import File, Source

# Flat triangles between the offsets would read 0.5 % low, so the surface is first faired to about so many points.
_STATIONS, _WATERLINES = 160, 80


def _number(cell: str) -> float:
    return 0.0 if cell in ("", "-") else float(cell.replace(",", "."))


def _grid(header: list[str], rows: list[Row], file: File) -> tuple[Array, Array, Array]:
    heights, values = np.array(list(map(_number, header[1:]))), []
    for line, cells in rows:
        try:
            values.append([_number(cell) for cell in (cells + [""] * len(header))[: len(header)]])
            if any(cells[len(header) :]) or not np.isfinite(values[-1]).all() or min(values[-1][1:]) < 0:
                raise ValueError
        except ValueError:
            cause = f"{shown(' '.join(cells))} is not a station with a half-breadth for each waterline"
            raise InputError.at(Code.BAD_TABLE, f"{file}:{line}", cause) from None
    table = np.array(sorted(values))
    if not np.diff(table[:, 0]).all():
        raise InputError.at(Code.BAD_TABLE, file, "has the same station twice")
    return table[:, 0], heights, table[:, 1:]


def _finer(points: Array, count: int) -> Array:
    steps = max(1, count // (len(points) - 1))
    return np.interp(np.arange((len(points) - 1) * steps + 1) / steps, np.arange(len(points)), points)


def _strip(points: Array) -> Triangles:
    """The triangles of a grid of points [row, column, axis]."""
    a, b, c, d = points[:-1, :-1], points[1:, :-1], points[1:, 1:], points[:-1, 1:]
    return np.concatenate([np.stack(own, axis=2).reshape(-1, 3, 3) for own in ((a, b, c), (a, c, d))])


def _surface(stations: Array, heights: Array, breadths: Array) -> Triangles:
    from scipy.interpolate import PchipInterpolator

    x, z = _finer(stations, _STATIONS), _finer(heights, _WATERLINES)
    y = PchipInterpolator(heights, PchipInterpolator(stations, breadths)(x), axis=1)(z)
    side = np.stack(np.broadcast_arrays(x[:, None], y, z), axis=-1)
    # The bottom and both ends are closed towards the centre plane.
    rims = (np.stack([rim, rim * [1, 0, 1]]) for rim in (side[:, 0], side[0], side[-1]))
    return np.concatenate([_strip(side), *map(_strip, rims)])


def _header_and_rows(file: File) -> tuple[list[str], list[Row]] | None:
    """The header is the row that holds the rising heights of three or more waterlines."""
    for way in readings(Source(file))[0]:
        rows: list[Row] = []
        with suppress(InputError):  # a wrong delimiter may not even split the file
            rows = [(line, cells) for line, cells in way() if any(cells) and not is_comment(cells)]
        for k, (_, cells) in enumerate(rows[:20]):
            header = cells[: max(at for at, cell in enumerate(cells) if cell) + 1]
            with suppress(ValueError):
                heights = [float(cell.replace(",", ".")) for cell in header[1:]]
                is_header = header[0].lower().startswith(("x", "sta", "spant", "frame")) or not header[0]
                if is_header and len(heights) > 2 and (np.diff(heights) > 0).all() and len(rows) > k + 3:
                    return header, rows[k + 1 :]
    return None


def has_offsets(file: File) -> bool:
    return _header_and_rows(file) is not None


def read_offsets(file: File) -> Triangles | None:
    """One side of the hull; None if the file is no table of offsets."""
    return None if (found := _header_and_rows(file)) is None else _surface(*_grid(*found, file))
