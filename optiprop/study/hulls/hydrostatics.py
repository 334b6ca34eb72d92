"""A hydrostatic table between and beyond its rows, and as the curves that the formulas read."""

from collections.abc import Mapping, Sequence
from functools import lru_cache

import numpy as np

from optiprop.compiled.engine import Array
from optiprop.physics.hull.hull_curves import INTERVALS
from optiprop.study.schema.hull import Hull
from optiprop.study.schema.hull_tables import HullRow

# By the names of `HullRow`, in SI and by rising draught; NaN where a row has no value.
Columns = dict[str, Array]
_AREAS = ("midship_area", "transom_area")
# Ours: a certificate's rounding would show in the slope between rows that are closer than this share of its depth.
_LEAST_STEP = 0.025


def columns_from(rows: Sequence[HullRow]) -> Columns:
    found = {name: np.array([getattr(row, name) for row in rows], float) for name in HullRow.model_fields}
    return {name: values for name, values in found.items() if np.isfinite(values).any()}


def _through(x: Array, y: Array, at: Array, grows: bool = False) -> Array:
    """A monotone cubic through the known points, and level beyond them. What `grows` is straight from 0 and on."""
    from scipy.interpolate import PchipInterpolator

    x, y = x[np.isfinite(y)], y[np.isfinite(y)]
    x, y = (np.append(0.0, x), np.append(0.0, y)) if grows else (x, y)
    if len(x) < 2:
        return np.full(np.shape(at), y[0])
    beyond = np.maximum(at - x[-1], 0) * (y[-1] - y[-2]) / (x[-1] - x[-2]) if grows else 0.0
    found: Array = PchipInterpolator(x, y)(np.clip(at, x[0], x[-1])) + beyond
    return found


def _power_law(draughts: Array, volumes: Array, at: Array) -> tuple[Array, Array]:
    """The volume and its slope. The curve is drawn in logarithms, in which it is nearly straight."""
    from scipy.interpolate import PchipInterpolator

    curve, within = PchipInterpolator(np.log(draughts), np.log(volumes)), np.clip(at, draughts[0], draughts[-1])
    volume, exponent = np.exp(curve(np.log(within))), curve(np.log(within), 1)
    exponent = np.where(at < within, np.maximum(exponent, 1.0), exponent)
    share = np.minimum(at / within, 1.0)
    slope = exponent * volume / within * share ** np.maximum(exponent - 1, 0)
    return volume * share**exponent + slope * np.maximum(at - within, 0), slope


def interpolated(table: Mapping[str, Array], at: Array) -> Columns:
    """Each column at these draughts. Where the table has no waterplane, that is the slope of the volume."""
    draughts, volumes = table["draught"], table["volume"]
    found = {name: _through(draughts, values, at, name in _AREAS) for name, values in table.items()}
    spaced = np.unique(np.rint((draughts[-1] - draughts) / (_LEAST_STEP * np.ptp(draughts))), return_index=True)[1][
        ::-1
    ]
    slope = _power_law(draughts[spaced], volumes[spaced], at)[1]

    def waterplane(draught: Array) -> Array:
        return _power_law(draughts[spaced], volumes[spaced], draught)[1]

    if "waterplane_area" in table:
        known = draughts[np.isfinite(table["waterplane_area"])]
        found["waterplane_area"] = found["waterplane_area"] * slope / waterplane(np.clip(at, known[0], known[-1]))
    found = {"waterplane_area": slope} | found | {"draught": at, "volume": _power_law(draughts, volumes, at)[0]}
    if "wetted_surface" in table:
        stated = table.get("waterplane_area", np.nan)
        sides = table["wetted_surface"] - np.where(np.isnan(stated), waterplane(draughts), stated)
        found["wetted_surface"] = found["waterplane_area"] + _through(draughts, sides, at, grows=True)
    return found


@lru_cache(maxsize=32)
def _curves(rows: tuple[HullRow, ...], length: float, beam: float) -> dict[str, Array]:
    top = rows[-1].draught
    found = interpolated(columns_from(rows), np.linspace(0, top, INTERVALS + 1))
    curves = {"volume": found["volume"] / (length * beam), "waterplane": found["waterplane_area"] / (length * beam)}
    curves |= {name.removesuffix("_area"): found[name] / beam for name in _AREAS if name in found}
    if "wetted_surface" in found:
        curves["side"] = (found["wetted_surface"] - found["waterplane_area"]) / (length + beam)
    if "lcb" in found:
        curves["lcb"] = 100 * found["lcb"] / length
    if "entrance_angle" in found:
        angle = np.clip(found["entrance_angle"], 1, 89)
        curves["entrance"] = angle / (90 - angle) * length / beam
    return {f"{name}_curve": np.concatenate([(INTERVALS, top), values]) for name, values in curves.items()}


def hull_tables(hull: Hull) -> dict[str, Array]:
    """The fields that `physics/hull/hull_curves.py` reads; none for a hull that is known by its coefficients."""
    if not hull.hydrostatics:
        return {}
    assert hull.tabulated is not None
    return dict(_curves(hull.hydrostatics, hull.tabulated.length, hull.tabulated.beam))


def block_coefficient(hull: Hull) -> float | None:
    """As stated, or as the hull's table has it at the design draught."""
    if not hull.hydrostatics:
        return hull.block_coefficient
    _, top, *volumes = hull_tables(hull)["volume_curve"]
    draught = min(float(np.max(hull.design_draught)), top)
    return float(np.interp(draught, np.linspace(0, top, INTERVALS + 1), volumes)) / draught
