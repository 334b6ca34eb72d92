"""The hydrostatics of a triangulated hull at any draught.

Axes are x forward, y to one side of the centre plane and z up from the keel, in metres. Volumes are fluxes through
the wet faces, so the hull needs no deck.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from optiprop.compiled.engine import Array
from optiprop.reading.mesh_file import Triangles
from optiprop.study.hulls.winding import vector_areas

# Ours: a transom faces within 30 degrees of dead aft, and lies in this aftmost share of the length.
_FACING_AFT, _STERN = np.cos(np.radians(30)), 0.1
_MIDDLE_STATIONS = np.linspace(0.3, 0.7, 17) + 1e-7


class Immersed(NamedTuple):
    """Each in SI, for every draught. Three `volumes`, by the flux along each axis, agree if the hull is tight."""

    volumes: Array
    wetted_surface: Array
    waterplane_area: Array
    midship_area: Array
    centre: Array
    aft_end: Array
    waterline_length: Array
    waterline_beam: Array
    transom_area: Array
    entrance_angle: Array


def _sums(triangles: Triangles, stern: float) -> Array:
    """[triangle, term] of all that adds up over the wet faces. Means at the edges' midpoints are exact."""
    areas, centres = vector_areas(triangles), triangles.mean(1)
    size, middles = np.linalg.norm(areas, axis=1), (triangles + np.roll(triangles, 1, axis=1)) / 2
    is_transom = (areas[:, 0] < -_FACING_AFT * size) & (centres[:, 0] < stern)
    moments = areas[:, 2] * centres[:, 0], areas[:, 2] * (middles[..., 0] * middles[..., 2]).mean(1)
    return np.column_stack([areas * centres, areas[:, 0], areas[:, 2], size, *moments, -areas[:, 0] * is_transom])


def _tips(triangles: Triangles, axis: int, at: float) -> tuple[Triangles, NDArray[np.bool_]]:
    """Of triangles that cross a plane: the part at the corner that is alone on its side, and whether that is below."""
    is_below = triangles[..., axis] <= at
    is_tip_below = is_below.sum(1) == 1
    alone = (is_below == is_tip_below[:, None]).argmax(1)
    turned = np.take_along_axis(triangles, ((alone[:, None] + np.arange(3)) % 3)[..., None], axis=1)
    tip, others = turned[:, :1], turned[:, 1:]
    shares = (at - tip[..., axis]) / (others[..., axis] - tip[..., axis])
    return np.concatenate([tip, tip + shares[..., None] * (others - tip)], axis=1), is_tip_below


def section(triangles: Triangles, x: float) -> tuple[Array, Array]:
    """The [segment, end, (y, z)] of a section, and for each 1 or -1 as its face looks to +y or to -y."""
    ahead = (triangles[:, 0, 0] > x).astype(np.int8) + (triangles[:, 1, 0] > x) + (triangles[:, 2, 0] > x)
    crossing = triangles[ahead % 3 > 0]
    return _tips(crossing, 0, x)[0][:, 1:, 1:], np.sign(vector_areas(crossing)[:, 1])


def _section_areas(triangles: Triangles, x: float, draughts: Array) -> Array:
    segments, sides = section(triangles, x)
    (y0, z0), (y1, z1) = segments[:, 0].T, segments[:, 1].T
    wet0, wet1 = np.minimum(z0, draughts[:, None]), np.minimum(z1, draughts[:, None])
    slope = np.divide(y1 - y0, z1 - z0, out=np.zeros(len(y0)), where=z1 != z0)
    areas: Array = (sides * np.abs(wet1 - wet0) * (y0 + slope * ((wet0 + wet1) / 2 - z0))).sum(1)
    return areas


def _entrance(crossing: Triangles, waterline: Array) -> float:
    """Ours: the mean angle between the flow and the bow's faces, over the inner half of the waterline's beam.

    That is the waterline's half angle for upright sides, and the rake for a swim end, under which the water passes.
    """
    areas, (x, y) = vector_areas(crossing), (waterline[..., 0], waterline[..., 1])
    widths = np.abs(np.diff(np.clip(y, y.min() / 2, y.max() / 2), axis=1))[:, 0]
    weights = widths * ((areas[:, 0] > 0) & (x.mean(1) > (x.min() + x.max()) / 2))
    angles = np.arctan2(areas[:, 0], np.hypot(areas[:, 1], areas[:, 2]))
    return float(np.degrees(weights @ angles / weights.sum())) if weights.any() else np.nan


def immersed(triangles: Triangles, draughts: Array) -> Immersed:
    aft, fore = triangles[..., 0].min(), triangles[..., 0].max()
    # With the origin at the stern, an open transom takes nothing from the flux along x.
    triangles, stern = triangles - [aft, 0, 0], _STERN * (fore - aft)
    whole, lowest, highest = _sums(triangles, stern), triangles[..., 2].min(1), triangles[..., 2].max(1)
    sums, lines = [], []
    for draught in draughts:
        crosses = (lowest <= draught) & (highest > draught)
        tips, is_wet = _tips(triangles[crosses], 2, draught)
        of_tips = np.where(is_wet, 1.0, -1.0) @ _sums(tips, stern)
        sums.append((highest <= draught) @ whole + ~is_wet @ whole[crosses] + of_tips)
        x, y = (tips[:, 1:, 0], tips[:, 1:, 1]) if len(tips) else np.zeros((2, 1))
        lines.append((x.min() + aft, np.ptp(x), np.ptp(y), _entrance(tips, tips[:, 1:]) if len(tips) else np.nan))
    by_x, by_y, by_z, forwards, upwards, surface, first_moment, second_moment, transom = np.transpose(sums)
    volume, open_transom = by_z - draughts * upwards, np.maximum(forwards, 0.0)
    midship = np.max([_section_areas(triangles, x, draughts) for x in _MIDDLE_STATIONS * (fore - aft)], axis=0)
    centre = aft + (second_moment - draughts * first_moment) / np.where(volume > 0, volume, np.nan)
    aft_end, length, beam, entrance = np.transpose(lines)
    volumes = np.array([by_x, by_y, volume])
    return Immersed(
        volumes,
        surface + open_transom,
        -upwards,
        midship,
        centre,
        aft_end,
        length,
        beam,
        transom + open_transom,
        entrance,
    )
