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
    """One draught of a hydrostatic table. It needs `volume` or `displacement`; the rest is estimated if absent."""

    draught: float = _draught()
    volume: float | None = quantity(
        u.HULL_VOLUME,
        None,
        None,
        (0, 1e6),
        "Displaced volume",
        headings=("vol", "volmld", "volm", "disv", "volume displaced", "displaced volume", "volumen", "verdrängung"),
    )
    displacement: float | None = quantity(
        u.MASS,
        None,
        None,
        (0, 1e9),
        "Or its mass",
        headings=("displ", "disp", "dispsw", "dispfw", "dism", "deplacement", "verdrängung", "waterverplaatsing"),
    )
    wetted_surface: float | None = _area("Wetted surface", "s", "wsa", "wetted area", "wetted surface area")
    waterplane_area: float | None = _area("Waterplane area", "aw", "awp", "awl", "wpa", "wla", "waterpl area")
    midship_area: float | None = _area("Area of the largest section", "am", "max sect area", "midship section area")
    midship_coefficient: float | None = quantity(
        u.NUMBER, None, None, (0, 1.01), "Or its coefficient", headings=("cm", "max sect area coeff cm")
    )
    lcb: float | None = quantity(
        u.LENGTH,
        None,
        None,
        (-500, 500),
        "Centre of buoyancy, forward of the middle or of either end",
        headings=("xb", "lcb from zero pt +ve fwd", "lcb from ap", "lcb from midship"),
    )
    lcb_percent: float | None = quantity(
        u.PERCENT, None, None, (-100, 100), "Or in per cent of the length, as under the heading `LCB [%]`"
    )
    waterline_length: float | None = quantity(
        u.LENGTH, None, None, (0, 500), "Gives `hull.length` if that is absent", headings=("lwl", "wl length")
    )
    waterline_beam: float | None = quantity(
        u.LENGTH, None, None, (0, 100), "Likewise `hull.beam`", headings=("bwl", "beam max extents on wl")
    )
    transom_area: float | None = _area("Immersed area of the transom")
    entrance_angle: float | None = quantity(u.ANGLE, None, None, (0, 90), "Half angle of entrance")
    trim: float | None = quantity(u.LENGTH, None, None, (-20, 20), "It must be the same in every row")


class TonnageRow(Section):
    """One row of a tonnage certificate."""

    draught: float = _draught()
    deadweight: float = quantity(
        u.TONNAGE,
        None,
        REQUIRED,
        (0, 1e8),
        "What is loaded above the light waterline, in t or m3 of fresh water",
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
        "The unit of its coordinates. `auto` goes by `hull.length`, or else by the size",
        role=_FIXED,
    )
    scale: float = quantity(u.NUMBER, None, 1, (0.01, 1000), "The ship's size over the model's", role=_FIXED)
    forward: str = entry(
        Choice(("auto", "x", "y", "z", "minus-x", "minus-y", "minus-z")),
        "auto",
        "The axis that points to the bow. `auto` is the longest",
        role=_FIXED,
    )
    up: str = entry(
        Choice(("auto", "x", "y", "z", "minus-x", "minus-y", "minus-z")),
        "auto",
        "The axis that points up. `auto` is z, unless the hull is symmetric in z alone",
        role=_FIXED,
    )
    half: bool | None = entry(Switch(), None, "Whether it is one side only; by default its shape tells", role=_FIXED)
    keel: float | None = quantity(
        u.NUMBER,
        None,
        None,
        (-1e6, 1e6),
        "The height from which draughts count, in the file's own unit. `auto` is the bottom amidships",
        AUTO,
        role=_FIXED,
    )


class Tabulated(Section):
    """The ship for which a hull's table holds. With another `length` or `beam`, the hull is scaled from this one."""

    length: float | None = quantity(
        u.LENGTH, None, None, (1, 500), "`auto` is the hull's as written", AUTO, role=_FIXED
    )
    beam: float | None = quantity(u.LENGTH, None, None, (0.05, 100), "Likewise", AUTO, role=_FIXED)
    lightship: float | None = quantity(
        u.MASS, None, None, (0, 1e9), "Likewise: the weight at a certificate's light waterline", AUTO, role=_FIXED
    )
    density: float | None = quantity(
        u.DENSITY,
        None,
        None,
        (900, 1100),
        "Of the water in its `displacement`; `auto` is the study's",
        AUTO,
        role=_FIXED,
    )
    light_draught: float | None = quantity(
        u.LENGTH, None, None, (0.01, 20), "For a certificate whose draughts count from the light waterline", role=_FIXED
    )
