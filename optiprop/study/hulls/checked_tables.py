"""Checks the rows of a hydrostatic table or a tonnage certificate, and brings both to displaced volumes."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from optiprop.compiled.engine import Array
from optiprop.errors import Code, InputError
from optiprop.notices import note
from optiprop.physics.hull.hull_form import estimate_waterplane
from optiprop.reading.document import Place
from optiprop.study.hull_classes import ASSUMED_BLOCK_COEFFICIENT
from optiprop.study.hulls.hydrostatics import Columns, columns_from
from optiprop.study.schema.hull_tables import HullRow, Tabulated, TonnageRow

# A waterplane may differ by this share from the slope of the volume before the user is told.
_SLOPE_TOLERANCE = 0.04
# A centre of buoyancy lies within this share of the length from the middle.
_NEAR_MIDDLE = 0.2
# Ours: the hull below the light waterline is estimated from a layer at least this thick above it [m].
_FIRST_LAYER = 0.3


class Certificate(NamedTuple):
    columns: Columns
    light_volume: float


def _rising(draughts: Array, amounts: Array, places: Sequence[Place], name: str) -> list[int]:
    """The positions of the rows by draught, without repeats."""
    order = np.argsort(draughts, kind="stable")
    is_new = np.append(
        True, (np.diff(draughts[order]) > 0) | ~np.isclose(amounts[order][1:], amounts[order][:-1], 1e-3)
    )
    kept: list[int] = order[is_new].tolist()
    for low, high in pairwise(kept):
        if draughts[high] == draughts[low] or amounts[high] <= amounts[low]:
            cause = f"the {name} at {draughts[high]:g} m is not above that at {draughts[low]:g} m"
            if draughts[high] == draughts[low]:
                cause = f"gives a second {name} at {draughts[high]:g} m; keep the rows of one trim and one density"
            raise InputError.at(Code.BAD_TABLE, places[high], cause)
    if len(kept) < 2:
        raise InputError.at(Code.BAD_TABLE, places[0], "a hull's table needs two or more draughts")
    return kept


def _question_slopes(table: Columns, places: Sequence[Place]) -> None:
    slopes = np.diff(table["volume"]) / np.diff(table["draught"])
    if "waterplane_area" in table:
        ends = np.array([table["waterplane_area"][:-1], table["waterplane_area"][1:]])
        least, most, against = ends.min(0), ends.max(0), "its waterplane area"
    else:  # a hull widens upwards, so a slip shows as a layer that is much smaller than the one below
        least, most, against = 0.85 * np.append(0.0, slopes[:-1]), np.inf, "the layer below"
    for k in np.flatnonzero((slopes < (1 - _SLOPE_TOLERANCE) * least) | (slopes > (1 + _SLOPE_TOLERANCE) * most))[:1]:
        text = f"up to {table['draught'][k + 1]:g} m the volume grows by {slopes[k]:.4g} m3 a metre"
        note(Code.DOUBTFUL, places[k + 1], f"{text}, which does not fit {against}; check the rows and their units")


def hydrostatic_columns(
    rows: Sequence[HullRow], places: Sequence[Place], density: float | None, water: float
) -> Columns:
    """`density` is that of the table's displacements if it is known, and `water` the study's [kg/m3]."""
    for row, place in zip(rows, places, strict=True):
        if row.volume is None and row.displacement is None:
            raise InputError.at(Code.BAD_TABLE, place, "has no volume and no displacement")
    table = columns_from(rows)
    trims = np.unique(np.nan_to_num(table.pop("trim", np.zeros(1))).round(2))
    if len(trims) > 1:
        raise InputError.at(Code.BAD_TABLE, places[0], "the table holds several trims; keep the rows of an even keel")
    if trims[0]:
        note(Code.DOUBTFUL, places[0], f"the table has a trim of {trims[0]:g} m, but is taken to be for an even keel")
    volumes = table.get("volume", np.full(len(rows), np.nan))
    if np.isnan(volumes).any() and density is None:
        text = f"displacements are taken in water of {water:.0f} kg/m3; if the table is for sea water"
        note(Code.ASSUMED, places[0], f"{text}, give `hull.tabulated.density`")
    table["volume"] = np.where(np.isnan(volumes), table.pop("displacement", volumes) / (density or water), volumes)
    afloat = np.flatnonzero((table["draught"] > 0) & (table["volume"] > 0))
    order = afloat[
        _rising(
            table["draught"][afloat],
            table["volume"][afloat],
            [*(places[k] for k in afloat.tolist()), places[0]],
            "volume",
        )
    ]
    table = {name: values[order] for name, values in table.items() if np.isfinite(values[order]).any()}
    _question_slopes(table, [places[k] for k in order.tolist()])
    return table


def on_own_dimensions(table: Columns, length: float, beam: float, place: Place) -> Columns:
    """With the midship section as an area, and the centre of buoyancy in metres forward of the middle."""
    table = dict(table)
    if (coefficient := table.pop("midship_coefficient", None)) is not None:
        table.setdefault("midship_area", coefficient * table.get("waterline_beam", beam) * table["draught"])
    if (percent := table.pop("lcb_percent", None)) is not None:
        table.setdefault("lcb", percent * length / 100)
    if "lcb" in table:
        origins = {"the middle": 0.0, "the aft end": -length / 2, "the fore end": length / 2}
        centre = np.nanmedian(table["lcb"])
        origin = next((name for name, x in origins.items() if abs(centre + x) < _NEAR_MIDDLE * length), None)
        if origin is None:
            raise InputError.at(
                Code.BAD_TABLE, place, f"an lcb of {centre:.4g} m suits no origin of a hull of {length:g} m"
            )
        if origins[origin] or place.is_row:
            text = f"lcb is taken as counted forwards from {origin} of {length:g} m; give `hull.lcb` to override it"
            note(Code.ASSUMED, place, text)
        table["lcb"] = table["lcb"] + origins[origin]
    return table


def _light_volume(light: float, draught: float, above: float, length_times_beam: float | None) -> float:
    """Ours: the volume follows a power of the draught, as that of a hull does that is known by its coefficients."""
    block, volume = ASSUMED_BLOCK_COEFFICIENT, 0.0
    for _ in range(50):
        share = (light / draught) ** (estimate_waterplane(block) / block)
        volume = above * share / (1 - share)
        if length_times_beam:
            block = (block + min(max((volume + above) / (length_times_beam * draught), 0.4), 1.0)) / 2
    return volume


def certificate_columns(
    rows: Sequence[TonnageRow], places: Sequence[Place], ship: Tabulated, fresh: float
) -> Certificate:
    """A certificate's tonnes are cubic metres. `fresh` is the density in which the light ship floats [kg/m3]."""
    draughts, loads = np.array([(row.draught, row.deadweight / 1000) for row in rows]).T
    order = _rising(draughts, loads, places, "deadweight")
    draughts, loads, places = draughts[order], loads[order], [places[k] for k in order]
    area = (loads[1] - loads[0]) / (draughts[1] - draughts[0])
    light = draughts[0] - loads[0] / area
    if light < 0.05 * draughts[-1]:
        if ship.light_draught is None:
            cause = "the deadweight starts at zero draught; if the rows count from the light waterline"
            advice = "give `hull.tabulated.light_draught`, and if they are displacements, call them `hydrostatics`"
            raise InputError.at(Code.BAD_TABLE, places[0], f"{cause}, {advice}")
        draughts, light = draughts + ship.light_draught, ship.light_draught
    elif loads[0] > 0 and ship.light_draught is not None and ship.light_draught < draughts[0]:
        light = ship.light_draught
    elif loads[0] > 0:
        text = f"has no row for the light ship, whose draught is extrapolated as {light:.2f} m"
        note(Code.ASSUMED, places[0], f"{text}; give `hull.tabulated.light_draught` to state it")
    if loads[0] > 0 and light < draughts[0]:
        draughts, loads, places = np.append(light, draughts), np.append(0.0, loads), [places[0], *places]
    k = min(int(np.searchsorted(draughts, draughts[0] + _FIRST_LAYER)), len(draughts) - 1)
    estimate = _light_volume(draughts[0], draughts[k], loads[k], ship.length and ship.beam and ship.length * ship.beam)
    if ship.lightship is None:
        text = (
            "a certificate does not show the hull below its light waterline; "
            f"the lightship is estimated as {estimate:,.0f} t"
        )
        note(Code.ASSUMED, places[0], f"{text}, which affects the power but not the payload")
    elif not 0.5 * estimate < ship.lightship / fresh < 1.05 * draughts[0] * loads[k] / (draughts[k] - draughts[0]):
        cause = f"a light draught of {draughts[0]:g} m suits a ship of about {estimate:,.0f} t"
        raise InputError.at(
            Code.CONFLICT, places[0], f"{cause}, not the `hull.lightship` of {ship.lightship / 1e3:,.0f} t"
        )
    volume = estimate if ship.lightship is None else ship.lightship / fresh
    columns = {"draught": draughts, "volume": volume + loads}
    _question_slopes(columns, places)
    return Certificate(columns, volume)


def require_fit(table: Columns, length: float, beam: float, place: Place) -> None:
    """Refuse a table that cannot be that of a hull of these dimensions."""
    draught = table["draught"][-1]
    if not 0.2 <= (block := table["volume"][-1] / (length * beam * draught)) <= 1.005:
        cause = f"the hull's {table['volume'][-1]:,.5g} m3 at {draught:g} m give a block coefficient of {block:.3g}"
        raise InputError.at(Code.CONFLICT, place, f"{cause} on {length:g} by {beam:g} m; check those, and the units")
