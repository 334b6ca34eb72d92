"""Inputs written in terms of others: a pitch as a length, a displacement as a volume, a prismatic coefficient."""

from collections.abc import Collection
from typing import Any

from optiprop.physics.hull.hull_form import estimate_midship
from optiprop.physics.water import water_properties
from optiprop.reading.document import Document, split_path
from optiprop.reading.entries import Quantity, check, read_entry
from optiprop.reading.numbers import split_number
from optiprop.reading.unit_names import size_of
from optiprop.reading.units import VOLUME
from optiprop.study.schema.waterway import Water
from optiprop.study.variables import Variable, variable_entries

_PITCH, _PRISMATIC, _DISPLACEMENT = "propeller.pitch", "hull.prismatic_coefficient", "hull.displacement"
_BLOCK, _MIDSHIP = "hull.block_coefficient", "hull.midship_coefficient"
_SIZE = ("hull.length", "hull.beam", "hull.design_draught")
# What to vary in the place of each.
STANDS_FOR = {_PITCH: "propeller.pitch_ratio", _PRISMATIC: _BLOCK}
# Three coefficients that are each rounded to two digits may disagree by this much.
_ROUNDING = 0.011


def _number(document: Document, name: str) -> float | None:
    path = split_path(name)
    given = document.get(path)
    number = None if given is None else read_entry(document, path, variable_entries()[name], given)
    return number if isinstance(number, float) else None


def _take(document: Document, name: str) -> float | None:
    """Remove an input from the document, and return its number."""
    number = _number(document, name)
    if document.get(split_path(name)) is not None:
        document.put(split_path(name), None)
    return number


def _put(document: Document, name: str, value: float, source: str) -> None:
    try:
        variable_entries()[name].read(value)
    except ValueError as error:
        document.complain(split_path(source), f"gives a {name} of {value:.4g}, which {error}")
    else:
        document.put(split_path(name), value, document.place(split_path(source)))


def _require_fixed(document: Document, name: str, others: Collection[str], varied: set[str], instead: str) -> None:
    if moving := sorted(varied.intersection(others)):
        document.complain(split_path(name), f"cannot be kept constant while {moving[0]} varies; give {instead} instead")


def water_density(document: Document) -> float:
    water = check(document, ("water",), Water, document.get(("water",))) or Water()
    return water.density or float(water_properties(water.kind, water.temperature)["density"])


def _pitch(document: Document, varied: set[str]) -> None:
    if (pitch := _take(document, _PITCH)) is None:
        return
    _require_fixed(document, _PITCH, ("propeller.diameter",), varied, "`pitch_ratio`")
    if _number(document, STANDS_FOR[_PITCH]) is not None:
        document.complain(split_path(_PITCH), "cannot be combined with `pitch_ratio`; give one of them")
    elif diameter := _number(document, "propeller.diameter"):
        _put(document, STANDS_FOR[_PITCH], pitch / diameter, _PITCH)


def _is_volume(given: Any) -> bool:
    try:
        return size_of(split_number(str(given).replace(",", "."))[1], VOLUME.si) is not None
    except ValueError:
        return str(given).endswith(("m3", "m³"))


def _volume(document: Document, varied: set[str]) -> None:
    path = split_path(_DISPLACEMENT)
    if _is_volume(given := document.get(path)):
        _require_fixed(document, _DISPLACEMENT, ("water.kind", "water.density"), varied, "a mass")
        # One that cannot be read is reported here, and any mass then spares a second message.
        volume = read_entry(document, path, Quantity(VOLUME, None, 0.001, 9e5), given) or 1.0
        document.put(path, f"{volume * water_density(document):.17e} kg")


def _prismatic(document: Document, varied: set[str]) -> None:
    if (prismatic := _take(document, _PRISMATIC)) is None:
        return
    block, midship = _number(document, _BLOCK), _number(document, _MIDSHIP)
    length, beam, draught = (_number(document, name) for name in _SIZE)
    depends_on = [_BLOCK, _MIDSHIP]
    if block is None and (mass := _number(document, _DISPLACEMENT)) and length and beam and draught:
        block = mass / (water_density(document) * length * beam * draught)
        depends_on += [_DISPLACEMENT, *_SIZE]
    _require_fixed(document, _PRISMATIC, depends_on, varied, "the block and midship coefficients")
    if block is None:
        block = prismatic
        for _ in range(60):  # the estimate of C_M needs C_B, but changes slowly with it
            block = prismatic * (midship or estimate_midship(block))
        _put(document, _BLOCK, block, _PRISMATIC)
    elif midship is None:
        _put(document, _MIDSHIP, block / prismatic, _PRISMATIC)
    elif abs(block / midship - prismatic) > _ROUNDING:
        document.complain(
            split_path(_PRISMATIC),
            f"is {prismatic:g}, but the block and midship coefficients give {block / midship:.3f}",
        )


def convert_notations(document: Document, variables: tuple[Variable, ...], uncertain: tuple[Variable, ...]) -> None:
    """Rewrite each as the input that it stands for."""
    for at, group in ((("variables",), variables), (("uncertainty", "inputs"), uncertain)):
        for name in STANDS_FOR.keys() & {variable.name for variable in group}:
            document.complain((*at, name), f"cannot vary; vary {STANDS_FOR[name]} instead")
    for convert in (_pitch, _volume, _prismatic):
        convert(document, {variable.name for variable in (*variables, *uncertain)})
