"""Reads the numbers of a study's sections into the fields that their declarations name."""

from collections.abc import Sequence

import numpy as np

from optiprop.compiled.engine import Array, Values
from optiprop.reading.entries import Section
from optiprop.study.schema.inputs import DECLARATIONS
from optiprop.study.schema.role import Declaration, declarations
from optiprop.study.schema.waterway import Leg
from optiprop.voyage.case import Condition

_NUMBERS = (float, np.ndarray)
# What the fields stand at where a study gives no number. The hull is on an even keel.
ABSENT: dict[str, Values] = {
    "trim": 0.0,
    **{own.field: own.role.absent for own in DECLARATIONS.values() if own.field and own.role.absent is not None},
}
CONDITIONS = tuple(
    Condition(own.field, own.role.absent, own.role.reverses)
    for own in declarations(Leg)
    if own.field and own.role.absent is not None
)


def _number(declaration: Declaration, value: object) -> Values | None:
    if isinstance(value, _NUMBERS):
        return value
    return declaration.role.meanings.get(value) if isinstance(value, str) else None


def numbers_of(section: Section) -> dict[str, Values]:
    """The numbers of a section and of the sections inside it, by field."""
    found: dict[str, Values] = {}
    stated = vars(section)
    for own in declarations(type(section)):
        if (value := stated.get(own.attribute)) is None:
            continue
        if own.field and (number := _number(own, value)) is not None:
            found[own.field] = number
        elif own.inner is not None and not own.is_table:
            found |= numbers_of(value)
    return found


def leg_columns(legs: Sequence[Leg], of_waterway: dict[str, Values]) -> dict[str, Array]:
    """Each number of the legs as [leg, *designs]. A leg that gives none takes the waterway's."""
    columns = {"follows_gauge": np.array([float(leg.follows_gauge) for leg in legs])}
    for own in declarations(Leg):
        if field := own.field:
            stated = (_number(own, getattr(leg, own.attribute)) for leg in legs)
            column = [of_waterway[field] if number is None else number for number in stated]
            is_plain = all(isinstance(number, float) for number in column)
            columns[field] = np.array(column if is_plain else np.broadcast_arrays(*column))
    return columns
