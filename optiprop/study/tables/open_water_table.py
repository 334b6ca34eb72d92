"""Measured open-water curves: reading their tables, and fairing them for the kernels."""

import math
import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from optiprop.errors import Code, InputError
from optiprop.powering.ship.propeller import THRUST_TERMS, TORQUE_TERMS
from optiprop.reading.document import Document, KeyPath
from optiprop.reading.entries import quantity
from optiprop.reading.numbers import shown
from optiprop.reading.tables.headings import Column
from optiprop.reading.tables.records import Record, records
from optiprop.reading.tables.rows import TableFile, source_of
from optiprop.reading.tables.source import File
from optiprop.reading.tables.table_file import read_table
from optiprop.reading.units import NUMBER, to_si
from optiprop.study.schema.propeller import OpenWaterPoint


class OpenWaterFile(TableFile):
    """An open-water table with the columns J, KT and KQ, or 10KQ."""

    kt_scale: float | None = quantity(NUMBER, None, None, (0.001, 1000), "The column holds KT times this")
    kq_scale: float | None = quantity(NUMBER, None, None, (0.001, 1000), "The column holds KQ times this")


def _headings(symbol: str, name: str) -> tuple[str, ...]:
    """KQ, 10KQ, KQ x 10, K_Q (Model) and so on."""
    scaled = (form.format(scale, symbol) for scale in (10, 100) for form in ("{0}{1}", "{0}x{1}", "{1}{0}", "{1}x{0}"))
    return tuple(stem + ending for stem in (symbol, name, *scaled) for ending in ("", "o", "model", "real", "ship"))


_COLUMNS = (
    Column("j", NUMBER, ("advance ratio", "advance coefficient", "ja", "jo")),
    Column("kt", NUMBER, _headings("kt", "thrust coefficient")),
    Column("kq", NUMBER, _headings("kq", "torque coefficient")),
)
# A scale multiplies the symbol itself, as in 10KQ and KQ x 10. The number in KT n=10 is none.
_SCALED = re.compile(
    r"(?i)[#\s]*(?:(100|10)[\s_x×*·.]*K[_ ]?[TQ]"
    r"|K[_ ]?[TQ]o?[\s_x×*·(\[]*(100|10)[)\]]?[\s_]*(?:$|[(\[]|o$|model|real|ship))"
)
# Over the B- and Ka-series, the greatest K_T lies within the first range, and K_T/K_Q there within the second.
_USUAL_THRUST, _USUAL_RATIO = (0.1, 1.2), (2.0, 20.0)
# Fairing may move a point by this share of the curve's greatest value.
_MOST_MISFIT = 0.05
# A curve that starts above this J gives no bollard pull.
_NEARLY_AT_REST = 0.05


def _likely_scales(thrust: float, torque: float) -> tuple[float, float]:
    """The powers of ten that bring the greatest K_T, and the K_Q beside it, to their usual size."""
    thrust_scale = 10.0 ** max(0, math.ceil(math.log10(thrust / _USUAL_THRUST[1])))
    return thrust_scale, 10.0 ** math.ceil(math.log10(_USUAL_RATIO[0] * torque * thrust_scale / thrust))


def read_open_water(document: Document, path: KeyPath, source: OpenWaterFile) -> tuple[File, list[Record]]:
    try:
        table = read_table(source_of(document, path, source), _COLUMNS, (("j",), ("kt",), ("kq",)))
    except InputError as error:
        if "could each be" not in str(error):
            raise
        # Show the scale as well as the choice of columns, so that one edit mends both.
        first = {name: heading for heading, name in re.findall(r"'([^']*)' and .* the column (\w+);", str(error))}
        retry = source.model_copy(update={"columns": first | source.columns})
        try:
            if retry.columns != source.columns:
                read_open_water(document, path, retry)
        except InputError as further:
            raise InputError(*error.problems, *further.problems) from None
        raise
    rows = records(table, _COLUMNS)
    scales = {"j": 1.0}
    for name, stated in (("kt", source.kt_scale), ("kq", source.kq_scale)):
        labelled = _SCALED.match(table.headings[name].text)
        scales[name] = stated or (float(labelled[1] or labelled[2]) if labelled else 1.0)
    for line, point in rows:
        for name, cell in point.items():
            try:
                point[name] = to_si(cell, NUMBER) / scales[name]
            except ValueError as error:
                raise InputError.at(
                    Code.BAD_TABLE, f"{table.path}:{line}", f"{name} is {shown(cell)}, which {error}"
                ) from None
    thrust, torque = max(((point.get("kt", 0.0), point.get("kq", 0.0)) for _, point in rows))
    if source.kt_scale is None and scales["kt"] > 1 and thrust < _USUAL_THRUST[0]:
        raise InputError.at(
            Code.BAD_TABLE,
            f"{table.path}:{table.header_line}",
            f"the values under {shown(table.headings['kt'].text)} are too small "
            f"for {scales['kt']:g} KT; say what they hold with `kt_scale` and `kq_scale` beside `file`",
        )
    if min(thrust, torque) > 1e-9 and (likely := _likely_scales(thrust, torque)) != (1.0, 1.0):
        wrong = [(name, scales[name] * scale) for name, scale in zip(("kt", "kq"), likely, strict=True) if scale != 1.0]
        holds = " and ".join(
            f"{shown(table.headings[name].text)} probably holds {scale:g} {name.upper()}" for name, scale in wrong
        )
        settings = ", ".join(f"{name}_scale: {scale:g}" for name, scale in wrong)
        if thrust > 2 or source.kt_scale is None or source.kq_scale is None:
            raise InputError.at(
                Code.BAD_TABLE,
                f"{table.path}:{table.header_line}",
                f"by the size of its values, the column {holds}; "
                f"if so, say it with `open_water: {{file: {Path(str(table.path)).name}, {settings}}}`",
            )
    return table.path, rows


def fair(points: Sequence[OpenWaterPoint]) -> dict[str, float]:
    """The chain's fields for least-squares quartics, or lower degrees for few points. May raise ValueError."""
    advance, thrust, torque = np.array([(point.j, point.kt, point.kq) for point in points]).reshape(-1, 3).T
    distinct = len(np.unique(advance.round(4)))
    if distinct < 2 or thrust.max() <= 0 or torque.max() <= 0:
        raise ValueError("needs at least two points with different J, and positive KT and KQ")
    if thrust.max() < 0.75 * _USUAL_RATIO[0] * torque.max():
        raise ValueError("has a KQ too large for its KT; it probably holds 10 KQ")
    degree = min(distinct - 1, 4 if distinct > 5 else 3)
    fields: dict[str, float] = {}
    for terms, values in ((THRUST_TERMS, thrust), (TORQUE_TERMS, torque)):
        curve = np.polynomial.Polynomial.fit(advance, values, degree).convert()
        errors = np.abs(curve(advance) - values) / values.max()
        if (misfit := errors.max()) > _MOST_MISFIT:
            raise ValueError(
                "does not lie on a smooth curve: "
                f"{terms[0][:2].upper()} at J = {advance[errors.argmax()]:g} is {misfit:.0%} off"
            )
        if curve(advance.max()) >= curve(advance.min()):
            raise ValueError(f"has a {terms[0][:2].upper()} that does not fall as J rises")
        fields |= dict.fromkeys(terms, 0.0) | dict(zip(terms, map(float, curve.coef), strict=False))
    low, high = float(advance.min()), float(advance.max())
    if low > _NEARLY_AT_REST:
        fields["bollard_kt"] = math.nan
    return fields | {"min_measured_advance": low, "max_measured_advance": high, "greatest_advance": high}
