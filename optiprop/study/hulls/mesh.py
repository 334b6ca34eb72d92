"""Turns a mesh as it was exported into a whole hull in metres, and that into a hydrostatic table."""

import logging
from collections.abc import Sequence

import numpy as np

from optiprop.compiled.engine import Array
from optiprop.errors import Code, InputError
from optiprop.notices import note
from optiprop.reading.mesh_file import Triangles, content_of, read_mesh
from optiprop.reading.tables.source import Caller, File
from optiprop.reading.units import LENGTH, factor
from optiprop.study.hulls.offsets import read_offsets
from optiprop.study.hulls.slices import Immersed, immersed
from optiprop.study.hulls.winding import facing_outwards, vector_areas
from optiprop.study.schema.hull_tables import MeshFile

_UNITS = ("m", "mm", "cm", "ft", "in")
# Ours: the sizes that suit an inland ship in one metric unit alone.
_TELLING_SIZES = {"m": (5.0, 200.0), "mm": (20e3, 400e3)}
# A mesh is at least about as long as its waterline, and at most so much longer.
_OVER_WATERLINE = (0.9, 1.35)
_LEVELS = 80
# [degrees]
_FLAT_BOW = 80
# Shares of the size within which a shape is symmetric, and of the volume within which a hull is tight.
_SYMMETRIC, _TIGHT = 0.01, 0.01
# Above the deck, the waterplane falls below this share of its greatest.
_SUPERSTRUCTURE = 0.95


def _unit(size: float, given: MeshFile, length: float | None, file: File, caller: Caller) -> str:
    if length is not None:
        offered = _UNITS if given.unit == "auto" else (given.unit,)
        low, high = _OVER_WATERLINE
        if unit := next((own for own in offered if low <= size * factor(own, LENGTH) / length <= high), None):
            return unit
        cause = f"is {size:.5g} units long, which does not match a ship of {length:g} m in {' or '.join(offered)}"
        raise InputError.at(Code.BAD_FILE, file, f"{cause}; for a model, give {caller.naming('scale')}")
    if given.unit != "auto":
        return given.unit
    for unit, (low, high) in _TELLING_SIZES.items():
        if low <= size <= high:
            text = f"states no unit, and is taken to be in {unit} by its length of {size:.5g}"
            note(Code.ASSUMED, file, f"{text}; {caller.naming('unit', value='ft')} sets another unit")
            return unit
    cause = f"states no unit, and its length of {size:.5g} leaves doubt; give {caller.naming('unit', value='m')}"
    raise InputError.at(Code.BAD_FILE, file, f"{cause}, or cm, mm, ft or in, and for a model its scale")


def _is_symmetric(triangles: Triangles, axis: int) -> bool:
    sizes, places = np.linalg.norm(vector_areas(triangles), axis=1), triangles[..., axis]
    offset = sizes @ places.mean(1) / (sizes.sum() or 1.0) - (places.min() + places.max()) / 2
    return bool(abs(offset) <= _SYMMETRIC * np.ptp(places))


def _direction(name: str) -> Array:
    direction: Array = np.eye(3)["xyz".index(name[-1])] * (-1 if name.startswith("minus") else 1)
    return direction


def _upright(triangles: Triangles, given: MeshFile, file: File) -> tuple[Triangles, str]:
    """With x forward and z up, and the words for the file's own axes."""
    forward = "xyz"[np.ptp(triangles, axis=(0, 1)).argmax()] if given.forward == "auto" else given.forward
    first, last = (name for name in "xyz" if name != forward[-1])
    is_on_its_side = _is_symmetric(triangles, "xyz".index(last)) and not _is_symmetric(triangles, "xyz".index(first))
    up = (first if is_on_its_side else last) if given.up == "auto" else given.up
    if up[-1] == forward[-1]:
        raise InputError.at(Code.BAD_FILE, file, f"cannot have {up[-1]} both forward and up")
    axes = np.array([_direction(forward), np.cross(_direction(up), _direction(forward)), _direction(up)])
    return triangles @ axes.T, f"{forward} forward and {up} up"


def _is_half(triangles: Triangles, beam: float | None, file: File, caller: Caller) -> bool:
    low, high = triangles[..., 1].min(), triangles[..., 1].max()
    if beam is not None:
        return bool(high - low < 0.65 * beam)
    is_beside_axis = min(abs(low), abs(high)) < _SYMMETRIC * (high - low)
    if is_beside_axis and _is_symmetric(triangles, 1):
        advice = caller.naming("half", value="true")
        note(Code.ASSUMED, file, f"lies on one side of its axis, but is taken as a whole hull; if not, give {advice}")
        return False
    return bool(is_beside_axis)


def _both_sides(half: Triangles) -> Triangles:
    low, high = half[..., 1].min(), half[..., 1].max()
    half = half - [0, low if abs(low) <= abs(high) else high, 0]
    half = half[np.abs(half[..., 1]).max(1) > 1e-6 * (high - low)]  # a face in the centre plane is not wet
    return np.concatenate([half, half[:, ::-1] * [1, -1, 1]])


def read_hull(file: File, given: MeshFile, length: float | None, beam: float | None, caller: Caller) -> Triangles:
    """The whole hull in metres, with x forward, z up from the keel and every face towards the water."""
    triangles, half = read_mesh(content_of(file), file), given.half
    if triangles is None:
        triangles, half = read_offsets(file), True
        given = given.model_copy(update={"up": "z"})
    if triangles is None:
        raise InputError.at(Code.BAD_FILE, file, "is neither an STL or OBJ mesh nor a table of offsets")
    count, (triangles, axes) = len(triangles), _upright(triangles, given, file)
    unit = _unit(np.ptp(triangles[..., 0]) * given.scale, given, length, file, caller)
    triangles = triangles * (metres := factor(unit, LENGTH) * given.scale)
    if half := _is_half(triangles, beam, file, caller) if half is None else half:
        triangles = _both_sides(triangles)
    if not len(triangles) or not np.ptp(triangles, axis=(0, 1)).all():
        raise InputError.at(Code.BAD_FILE, file, "is flat, and holds no hull")
    low, high = triangles.min((0, 1)), triangles.max((0, 1))
    # A skeg or a dome may reach below the keel, but not amidships.
    is_amidships = (triangles[..., 0].min(1) <= (middle := (low[0] + high[0]) / 2)) & (
        triangles[..., 0].max(1) >= middle
    )
    keel = triangles[is_amidships, :, 2].min(initial=high[2]) if given.keel is None else given.keel * metres
    if keel >= high[2]:
        raise InputError.at(Code.BAD_FILE, file, "has nothing above its keel")
    logging.getLogger("optiprop").info(
        "%s: read %s triangles of %s hull in %s, with %s; %.5g by %.4g m, and the keel at a height of %.4g",
        *(
            file,
            f"{count:,}",
            "half a" if half else "a whole",
            unit,
            axes,
            *(high - low)[:2],
            round(keel / metres, 4) + 0.0,
        ),
    )
    shell, bodies = facing_outwards(triangles - [0, (low[1] + high[1]) / 2, keel])
    if bodies:
        text = f"holds {bodies} further closed {'bodies' if bodies > 1 else 'body'} in or on the hull, now left out"
        note(Code.LEFT_OUT, file, f"{text}; join a skeg to the shell if it is to count")
    return shell


def _sound_levels(found: Immersed) -> int:
    """How many of the draughts lie below any opening, and below the deck."""
    _, by_y, by_z = found.volumes
    is_tight = np.abs(by_y - by_z) <= _TIGHT * np.abs(by_z) + 1e-4 * np.abs(by_z).max()
    is_hull = found.waterplane_area >= _SUPERSTRUCTURE * np.maximum.accumulate(found.waterplane_area)
    return int(np.append(is_tight & is_hull & (np.diff(by_z, prepend=0) > 0), False).argmin())


def mesh_table(hull: Triangles, draught: float | None, also: Sequence[float], file: File) -> dict[str, Array]:
    """The columns of a hydrostatic table. `lcb` is in the mesh's own x, and `draught` must be among those found."""
    top = min(hull[..., 2].max() * (1 - 1e-9), 1.5 * np.ptp(hull[..., 1]))
    draughts = np.linspace(0, top, _LEVELS + 1)[1:]
    for extra in (min(own, top) for own in also):
        draughts = np.sort(np.append(draughts[np.abs(draughts - extra) > 0.1 * top / _LEVELS], extra))
    found = immersed(hull, draughts)
    count = _sound_levels(found)
    if count < len(draughts) and (count < 2 or (draught or 0.0) > draughts[count]):
        cause = f"is open to the water, has an inner deck or ends at a draught of {draughts[count]:.3g} m"
        raise InputError.at(Code.BAD_FILE, file, f"{cause}; export the outer shell alone, and check its axes")
    at = min(int(np.searchsorted(draughts, draught or draughts[count // 2])), count - 1)
    by_x, _, by_z = found.volumes[:, at]
    if abs(by_x - by_z) > _TIGHT * by_z:
        note(Code.DOUBTFUL, file, "has a bulkhead or an open end, so its wetted surface and transom may be wrong")
    if found.waterplane_area[at] > (1 + _TIGHT) * found.waterline_length[at] * found.waterline_beam[at]:
        raise InputError.at(Code.BAD_FILE, file, "has surfaces inside or on top of each other; export the shell alone")
    if found.entrance_angle[at] > _FLAT_BOW and found.transom_area[at] < 0.01 * found.midship_area[at]:
        note(
            Code.DOUBTFUL,
            file,
            "has a flat bow and no transom; if the bow is at the other end, set `hull.mesh.forward`",
        )
    columns = {name: getattr(found, name) for name in found._fields if name not in ("volumes", "centre")}
    columns |= {"draught": draughts, "volume": found.volumes[2], "lcb": found.centre}
    return {name: values[:count] for name, values in columns.items()}
