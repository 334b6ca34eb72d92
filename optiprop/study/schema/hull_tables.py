"""The sources of a ship's own hull: a hydrostatic table, a tonnage certificate and a mesh."""

from typing import Any

from optiprop.reading import units as u
from optiprop.reading.entries import REQUIRED, Choice, Section, Switch, entry, quantity
from optiprop.reading.tables.rows import NamedFile
from optiprop.study.schema.ranges import AUTO
from optiprop.study.schema.role import Role

_FIXED = Role(varies=False)
_DRAUGHT_HEADINGS = ("t", "draught amidships", "mean draught", "moulded draught", "tiefgang", "eintauchung", "diepgang")


def _draught() -> Any:
    return quantity(u.LENGTH, None, REQUIRED, (0, 60), "Draught on an even keel", headings=_DRAUGHT_HEADINGS)


def _area(description: str, *headings: str) -> Any:
    return quantity(u.AREA, None, None, (0, 1e5), description, headings=headings)


class HullRow(Section):
    """One row of a hydrostatic table. It needs `volume` or `displacement`. Other missing columns are estimated."""

    draught: float = _draught()
    volume: float | None = quantity(
        u.HULL_VOLUME,
        None,
        None,
        (0, 1e6),
        "Displaced volume at this draught",
        headings=("vol", "volmld", "volm", "disv", "volume displaced", "displaced volume", "volumen", "verdrängung"),
    )
    displacement: float | None = quantity(
        u.MASS,
        None,
        None,
        (0, 1e9),
        "Displaced mass at this draught, in place of `volume`",
        headings=("displ", "disp", "dispsw", "dispfw", "dism", "deplacement", "verdrängung", "waterverplaatsing"),
    )
    wetted_surface: float | None = _area(
        "Wetted surface of the hull at this draught", "s", "wsa", "wetted area", "wetted surface area"
    )
    waterplane_area: float | None = _area(
        "Area of the waterplane at this draught", "aw", "awp", "awl", "wpa", "wla", "waterpl area"
    )
    midship_area: float | None = _area(
        "Immersed area of the largest cross-section", "am", "max sect area", "midship section area"
    )
    midship_coefficient: float | None = quantity(
        u.NUMBER,
        None,
        None,
        (0, 1.01),
        "Midship section coefficient, in place of `midship_area`",
        headings=("cm", "max sect area coeff cm"),
    )
    lcb: float | None = quantity(
        u.LENGTH,
        None,
        None,
        (-500, 500),
        "Longitudinal centre of buoyancy, measured forwards from the middle or from either end",
        headings=("xb", "lcb from zero pt +ve fwd", "lcb from ap", "lcb from midship"),
    )
    lcb_percent: float | None = quantity(
        u.PERCENT,
        None,
        None,
        (-100, 100),
        "Longitudinal centre of buoyancy in per cent of the length, in place of `lcb`. The heading `LCB [%]` names "
        "this column",
    )
    waterline_length: float | None = quantity(
        u.LENGTH,
        None,
        None,
        (0, 500),
        "Length of the waterline. It supplies `hull.length` if the study gives none",
        headings=("lwl", "wl length"),
    )
    waterline_beam: float | None = quantity(
        u.LENGTH,
        None,
        None,
        (0, 100),
        "Beam of the waterline. It supplies `hull.beam` if the study gives none",
        headings=("bwl", "beam max extents on wl"),
    )
    transom_area: float | None = _area("Immersed area of the transom at this draught")
    entrance_angle: float | None = quantity(
        u.ANGLE, None, None, (0, 90), "Half angle of entrance of the waterline at this draught"
    )
    trim: float | None = quantity(
        u.LENGTH, None, None, (-20, 20), "Trim for which the row holds. It must be the same in every row"
    )


class TonnageRow(Section):
    """One row of a tonnage certificate."""

    draught: float = _draught()
    deadweight: float = quantity(
        u.TONNAGE,
        None,
        REQUIRED,
        (0, 1e8),
        "Load above the light waterline at this draught. It may also be given in m3 of fresh water",
        headings=(
            *(
                "tonnage",
                "dwt",
                "payload",
                "cargo",
                "displacement",
                "volume",
                "verdrängung",
                "verdrängung ab leerebene",
            ),
            *("wasserverdrängung", "tragfähigkeit", "ladung", "laadvermogen", "verplaatsing", "waterverplaatsing"),
        ),
    )


class MeshFile(NamedFile):
    """A hull's surface: an STL or OBJ file, or a table of offsets."""

    unit: str = entry(
        Choice(("auto", "m", "cm", "mm", "ft", "in")),
        "auto",
        "Unit of the coordinates in the mesh file. `auto` takes the unit that fits `hull.length`, or else judges by "
        "the size of the mesh",
        role=_FIXED,
    )
    scale: float = quantity(
        u.NUMBER,
        None,
        1,
        (0.01, 1000),
        "Size of the ship divided by the size of the mesh, if the mesh is of a model",
        role=_FIXED,
    )
    forward: str = entry(
        Choice(("auto", "x", "y", "z", "minus-x", "minus-y", "minus-z")),
        "auto",
        "Axis of the mesh that points to the bow. `auto` is the longest axis",
        role=_FIXED,
    )
    up: str = entry(
        Choice(("auto", "x", "y", "z", "minus-x", "minus-y", "minus-z")),
        "auto",
        "Axis of the mesh that points up. `auto` is z, unless the hull is symmetric in z alone",
        role=_FIXED,
    )
    half: bool | None = entry(
        Switch(),
        None,
        "Whether the mesh holds only one side of the hull. By default, optiprop judges by its shape",
        role=_FIXED,
    )
    keel: float | None = quantity(
        u.NUMBER,
        None,
        None,
        (-1e6, 1e6),
        "Height in the mesh from which draughts are measured, in the file's own unit. `auto` is the bottom amidships",
        AUTO,
        role=_FIXED,
    )


class Tabulated(Section):
    """The ship for which a hull's table holds. A hull of another `length` or `beam` is scaled from this ship."""

    length: float | None = quantity(
        u.LENGTH,
        None,
        None,
        (1, 500),
        "Length of the ship for which the hull's table or mesh holds. `auto` is `hull.length` as the study file "
        "gives it",
        AUTO,
        role=_FIXED,
    )
    beam: float | None = quantity(
        u.LENGTH,
        None,
        None,
        (0.05, 100),
        "Beam of the ship for which the hull's table or mesh holds. `auto` is `hull.beam` as the study file gives it",
        AUTO,
        role=_FIXED,
    )
    lightship: float | None = quantity(
        u.MASS,
        None,
        None,
        (0, 1e9),
        "Weight of the ship at the light waterline of its tonnage certificate. `auto` is `hull.lightship` as the "
        "study file gives it",
        AUTO,
        role=_FIXED,
    )
    density: float | None = quantity(
        u.DENSITY,
        None,
        None,
        (900, 1100),
        "Density of the water for which the hydrostatic table gives its `displacement`. `auto` is the density of the "
        "study's water",
        AUTO,
        role=_FIXED,
    )
    light_draught: float | None = quantity(
        u.LENGTH,
        None,
        None,
        (0.01, 20),
        "Draught of the empty ship. Give it if the tonnage certificate measures its draughts from the light waterline",
        role=_FIXED,
    )
