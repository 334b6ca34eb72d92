"""What `optiprop hull` shows: a hull's particulars, its curves and its body plan."""

from collections.abc import Iterable, Iterator

import numpy as np

from optiprop.report.display import Table, number
from optiprop.report.figures.figure import COLOURS, INK, Figure, Panel, Series
from optiprop.report.sheet import render_sheet
from optiprop.study.hulls.shown_hull import ShownHull

_LABELS = {
    "draught_m": "Draught [m]",
    "volume_m3": "Volume [m³]",
    "displacement_t": "Displacement [t]",
    "deadweight_t": "Deadweight [t]",
    "wetted_surface_m2": "Wetted surface [m²]",
    "waterplane_area_m2": "Waterplane [m²]",
    "midship_area_m2": "Midship section [m²]",
    "lcb_m": "LCB [m]",
    "block_coefficient": "Block coefficient",
    "waterline_length_m": "Waterline length [m]",
    "waterline_beam_m": "Waterline beam [m]",
    "transom_area_m2": "Transom [m²]",
    "entrance_angle_deg": "Entrance [°]",
}
_IN_THE_TABLE, _MOST_ROWS = 9, 12
_CURVES = ("volume_m3", "waterplane_area_m2", "wetted_surface_m2", "midship_area_m2", "lcb_m", "block_coefficient")
_KINDS = {"mesh": "a mesh or offsets", "hydrostatics": "a hydrostatic table", "tonnage": "a tonnage certificate"}


def hull_sentence(shown: ShownHull) -> str:
    hull, (low, high) = shown.hull, shown.hull.columns["draught"][[0, -1]]
    size = f" Coefficients are based on {hull.length:.5g} by {hull.beam:.4g} m." if hull.length and hull.beam else ""
    return f"Read as {_KINDS[shown.kind]}, for draughts from {low:.3g} to {high:.3g} m.{size}"


def _text(value: float) -> str:
    return number(round(value, 4), 4)


def hull_tables(shown: ShownHull) -> list[Table]:
    draughts = shown.hull.columns["draught"]
    found = shown.at(draughts[:: -int(np.ceil(len(draughts) / _MOST_ROWS))][::-1])
    names = [name for name in list(_LABELS)[:_IN_THE_TABLE] if name in found]
    rows = [tuple(map(_text, row)) for row in zip(*(found[name] for name in names), strict=True)]
    origin = "LCB is measured forward from midships." if shown.hull.length else "LCB is as the table has it."
    tables = [Table("Hydrostatics", tuple(map(_LABELS.__getitem__, names)), rows, 0, origin * ("lcb_m" in found))]
    if shown.draught is not None:
        asked = shown.at(np.array([shown.draught]))
        rows = [(label, _text(asked[name][0])) for name, label in _LABELS.items() if name in asked]
        tables.append(Table(f"At {shown.draught:g} m", ("", "Value"), rows[1:]))
    return tables


def _body_plan(shown: ShownHull) -> Iterator[Figure]:
    series = []
    for name, side, colour in (("Afterbody", -1, COLOURS[1]), ("Forebody", 1, COLOURS[0])):
        own = [segments for share, segments in shown.sections() if side * (share - 0.5) > 0]
        segments = np.concatenate(own) if own else np.empty((0, 2, 2))
        segments = segments[(side * segments[..., 0]).max(1) > 0]
        # A gap after each segment keeps the line from joining them.
        y, z = np.concatenate([segments, np.full((len(segments), 1, 2), np.nan)], axis=1).reshape(-1, 2).T
        series.append(Series(name, side * np.maximum(side * y, 0), z, colour=colour))
    if len(series[0].x) and shown.draught is not None:
        series.append(
            Series("Waterline", np.nanmin(series[0].x) * np.array([1.05, -1.05]), [shown.draught] * 2, "dashed", INK)
        )
    if len(series[0].x):
        caption = (
            "Twenty sections: the afterbody on the left, the forebody on the right. Check that they are not swapped."
        )
        yield Figure(
            "Body plan", caption, [Panel("", "Half-breadth [m]", "Above the keel [m]", series, is_to_scale=True)]
        )


def render_hull(name: str, shown: ShownHull, notices: Iterable[str]) -> str:
    rows = shown.hull.columns["draught"]
    between, read = shown.at(np.linspace(rows[0], rows[-1], 100)), shown.at(rows)
    panels = [
        Panel(
            "",
            _LABELS[key],
            _LABELS["draught_m"],
            [Series("", between[key].round(4), between["draught_m"])]
            + [Series("", read[key].round(4), rows, "points")] * (len(rows) < 40),
            has_legend=False,
        )
        for key in _CURVES
        if key in between
    ]
    curves = Figure("Hydrostatic curves", "", panels, columns=3)
    return render_sheet(
        f"Hull: {name}", [hull_sentence(shown)], notices, [*_body_plan(shown), curves, *hull_tables(shown)]
    )
