"""Turns an engine maker's limit curve and fuel rates into the tables that the formulas read."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from optiprop.compiled.engine import Array
from optiprop.errors import Code
from optiprop.physics.machinery.engines import speed_and_load_factor
from optiprop.reading.document import Document, KeyPath
from optiprop.reading.entries import check, read_at
from optiprop.study.schema.engine import Engine
from optiprop.study.schema.engine_tables import CurvePoint, FuelPoint

CURVE: KeyPath = ("engine", "curve")
FUEL_MAP: KeyPath = ("engine", "fuel_map")
# Beyond the rating a governor cuts the power. A point with less than this share of the greatest is on that line.
_RATED_SHARE = 0.9
# Measured speeds within this share of each other are one speed of a map.
_SAME_SPEED = 0.01
# What a diesel can burn at any load [kg/J]: less is a slip of the unit, or the fuel of another engine.
_LEAST_SFC = 140 / 3.6e9
_MOST_SFC_AT_FULL_POWER = 360 / 3.6e9
# Below this share of rated speed, an engine gives far more than this multiple of a cubic load.
_SLOW, _NEAR_CUBIC = 0.7, 1.15
# The stated rating may differ by this share from the curve's before the user is told.
_ROUNDING = 0.02


class _Rate(NamedTuple):
    rpm: float
    power: float
    sfc: float


def _rising(curve: Sequence[CurvePoint]) -> list[CurvePoint]:
    return sorted(curve, key=lambda point: point.rpm)


def rated_point(curve: Sequence[CurvePoint]) -> CurvePoint:
    greatest = max(point.power for point in curve)
    return [point for point in _rising(curve) if point.power >= _RATED_SHARE * greatest][-1]


def power_at(curve: Sequence[CurvePoint], rpm: float) -> float:
    return float(np.interp(rpm, *np.transpose([(point.rpm, point.power) for point in _rising(curve)])))


def _rate(rpm: float, power: float, sfc: float | None, fuel: float | None) -> list[_Rate]:
    return [_Rate(rpm, power, sfc or (fuel or 0.0) / power)] if sfc or fuel else []


def _rates(curve: Sequence[CurvePoint], fuel_map: Sequence[FuelPoint]) -> list[_Rate]:
    """A map holds more than two curves do, so it is used alone."""
    rates = [rate for point in fuel_map for rate in _rate(point.rpm, point.power, point.sfc, point.fuel)]
    for point in () if fuel_map else curve:
        rated = rated_point(curve)
        on_cubic = point.propeller_power or rated.power * (point.rpm / rated.rpm) ** 3
        rates += _rate(point.rpm, point.power, point.sfc, point.fuel)
        rates += _rate(point.rpm, on_cubic, point.propeller_sfc, point.propeller_fuel)
    return sorted(rates)


def _fuel_table(rates: list[_Rate]) -> Array:
    top_speed, top_power = rates[-1].rpm, max(rate.power for rate in rates)
    columns: list[list[_Rate]] = []
    for rate in rates:
        if not columns or rate.rpm > (1 + _SAME_SPEED) * columns[-1][0].rpm:
            columns.append([])
        columns[-1].append(rate)
    parts = []
    for column in columns:
        scales: dict[float, list[float]] = {}
        for rate in column:
            speed, load = rate.rpm / top_speed, rate.power / top_power
            scales.setdefault(round(load / speed**3, 12), []).append(rate.sfc / speed_and_load_factor(load, speed))
        parts.append(np.transpose([(load, np.mean(own)) for load, own in sorted(scales.items())]).ravel())
    speeds = [np.mean([rate.rpm for rate in column]) for column in columns]
    starts = np.cumsum([4 + 2 * len(columns), *map(len, parts)])
    return np.concatenate([(len(columns), top_speed, top_power), speeds, starts, *parts])


@lru_cache(maxsize=64)
def makers_tables(curve: tuple[CurvePoint, ...], fuel_map: tuple[FuelPoint, ...]) -> dict[str, Array]:
    """The fields `engine_curve` and `fuel_table`, as far as the rows give them."""
    tables = {}
    if curve:
        tables["engine_curve"] = np.append(float(len(curve)), np.transpose([(p.rpm, p.power) for p in _rising(curve)]))
    if rates := _rates(curve, fuel_map):
        tables["fuel_table"] = _fuel_table(rates)
    return tables


def table_problems(engine: Engine) -> Iterator[tuple[KeyPath, str]]:
    curve, fuel_map = engine.curve or (), engine.fuel_map or ()
    if engine.curve is not None and (len(curve) < 2 or any(a.rpm == b.rpm for a, b in pairwise(_rising(curve)))):
        yield CURVE, "needs two or more points, each at its own speed; several loads at one speed are a `fuel_map`"
        return
    if engine.fuel_map is not None and (engine.power is None or engine.rpm is None):
        yield FUEL_MAP, "needs `engine.power` and `engine.rpm`, or a `curve`"
    if engine.fuel_map is not None and not all(
        point.sfc or point.fuel for point in fuel_map or [FuelPoint.model_construct()]
    ):
        yield FUEL_MAP, "needs `sfc` or `fuel` in every row"
    if curve and engine.rpm is not None:
        low, *_, high = (60 * point.rpm for point in _rising(curve))
        if np.any((60 * engine.rpm > high * (1 + 1e-9)) | (60 * engine.rpm <= low)):
            yield ("engine", "rpm"), f"must lie on the `curve`, above {low:g} and up to {high:g} rpm"
    if _is_cubic(curve):
        yield (
            CURVE,
            "follows the cube of the speed, "
            "like a propeller curve and unlike an engine's limit curve; give its rows as a `fuel_map`",
        )
    if (
        fuel_map
        and engine.rpm is not None
        and np.any(min(point.rpm for point in fuel_map) > engine.rpm * (1 + _SAME_SPEED))
    ):
        yield FUEL_MAP, "lies wholly above the rated `engine.rpm`; it may be another engine's"
    yield from ((FUEL_MAP if fuel_map else CURVE, cause) for cause in _implausible(_rates(curve, fuel_map)))


def _is_cubic(curve: Sequence[CurvePoint]) -> bool:
    rated = rated_point(curve) if curve else None
    slow = [point for point in curve if rated and point.rpm <= _SLOW * rated.rpm]
    return bool(
        rated and slow and all(own.power < _NEAR_CUBIC * rated.power * (own.rpm / rated.rpm) ** 3 for own in slow)
    )


def _implausible(rates: list[_Rate]) -> Iterator[str]:
    def at(rate: _Rate) -> str:
        return f"{3.6e9 * rate.sfc:.0f} g/kWh at {60 * rate.rpm:g} rpm and {rate.power / 1e3:.4g} kW"

    if rate := next((own for own in rates if own.sfc < _LEAST_SFC), None):
        yield f"burns only {at(rate)}; check the units, and call rates on a propeller curve `propeller_fuel`"
    if rates and (top := max(rates, key=lambda own: (own.power, own.sfc))).sfc > _MOST_SFC_AT_FULL_POWER:
        yield f"burns {at(top)}; the rates are those of one engine on gas oil"
    for a, b in pairwise(rates):
        if a[:2] == b[:2] and b.sfc > 1.05 * a.sfc:
            yield f"gives both {at(a)} and {3.6e9 * b.sfc:.0f} g/kWh there"


def fill_rating(document: Document) -> None:
    """Take the rated power and speed from the limit curve, where the study leaves them out."""
    if not isinstance(rows := document.get(CURVE), list) or not rows:
        return
    silent = Document(document.data, document.places)  # the mistakes are reported with their section
    curve = [point for row in rows if (point := check(silent, CURVE, CurvePoint, row)) is not None]
    if len(curve) < len(rows):
        return
    rpm, power = (read_at(silent, ("engine", key), Engine) for key in ("rpm", "power"))
    if document.get(("engine", "rpm")) is None:
        rpm = rated_point(curve).rpm
        document.put(("engine", "rpm"), f"{rpm:.16e} rps", document.place(CURVE))
    on_curve = power_at(curve, rpm or rated_point(curve).rpm)
    if document.get(("engine", "power")) is None:
        document.put(("engine", "power"), f"{on_curve:.16e} W", document.place(CURVE))
    elif power and abs(power / on_curve - 1) > _ROUNDING:
        text = f"engine.curve has {on_curve / 1e3:.4g} kW at rated speed, and is scaled to the {power / 1e3:.4g} kW of"
        document.note(CURVE, f"{text} `engine.power`", Code.ASSUMED)
