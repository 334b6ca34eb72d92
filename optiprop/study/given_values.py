"""Turns the values that a program gives for any inputs into the variables of a study, and their numbers."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from optiprop.compiled.engine import Array
from optiprop.errors import Code, InputError, Notice
from optiprop.reading.document import KeyPath, Place, dotted, split_path
from optiprop.reading.entries import Entry, Quantity
from optiprop.reading.numbers import shown
from optiprop.reading.text_file import suggestion
from optiprop.study import consistency
from optiprop.study.cases import weighed_design
from optiprop.study.composing.composition import Change, contradictions
from optiprop.study.composing.fuel_inputs import FUEL, PRICE, PRICED_FUEL
from optiprop.study.composing.notations import STANDS_FOR
from optiprop.study.loading import study_from
from optiprop.study.question import has_scalable_weight, with_columns
from optiprop.study.schema.inputs import DECLARATIONS, declaration_at
from optiprop.study.study import Study
from optiprop.study.variables import INPUT_OF_RESULT, WEIGHT_INPUTS, Variable, variable_entry

_HUGE = 1e300
PLACE = Place("values", Path())
# The parts of a study that ask a question. They may name results that other inputs take away.
_QUESTION = ("objectives", "uncertainty", "variants")


@dataclass(frozen=True)
class Given:
    """One input's values: SI numbers for each design, or positions in `options` if it is a choice.

    Attributes
    ----------
    is_override : bool
        Whether each option must be read as an override, because it changes how other inputs are read.
    """

    path: KeyPath
    numbers: Array
    options: tuple[Any, ...] | None = None
    is_override: bool = False


def _mistake(path: KeyPath, cause: str, code: Code = Code.BAD_VALUE) -> InputError:
    return InputError.at(code, PLACE, f"{dotted(path)} {cause}", dotted(path))


def _distinct(values: NDArray[Any]) -> tuple[tuple[Any, ...], Array]:
    """The values that occur, and the position of each design's among them."""
    places: dict[Any, int] = {}
    positions = [places.setdefault(value, len(places)) for value in values.tolist()]
    return tuple(places), np.array(positions, float)


def _in_si(path: KeyPath, how: Quantity, bare: Array) -> Array:
    """Bare numbers have the unit of the input's column in tables."""
    scale, declaration = Variable(path, how).column_scale, declaration_at(path)
    numbers = bare if scale == 1 else bare / scale
    if max(how.low, -_HUGE) <= numbers.min() and numbers.max() <= min(how.high, _HUGE):
        return numbers
    # An end of the range may come back from a table a rounding error beyond it.
    is_valid = np.isfinite(numbers) & np.isclose(numbers, np.clip(numbers, how.low, how.high), rtol=1e-12, atol=0)
    if declaration is not None and declaration.role.absent == math.inf:
        is_valid |= numbers == math.inf
    if not is_valid.all():
        unit = f" {how.kind.column_unit}".rstrip()
        within = f" from {how.low * scale:g} to {how.high * scale:g}{unit}" if math.isfinite(how.low) else ""
        raise _mistake(path, f"is {bare[is_valid.argmin()]:g}{unit}, which must be a number{within}")
    return numbers


def _read_one(path: KeyPath, how: Entry, value: Any) -> Any:
    if isinstance(how, Quantity) and isinstance(value, int | float) and not isinstance(value, bool):
        return float(_in_si(path, how, np.array([float(value)]))[0])
    try:
        return how.read(value)
    except ValueError as error:
        raise _mistake(path, f"is {shown(value)}, which {error}") from None


def read_given(name: str, values: NDArray[Any]) -> Given:
    """`values` holds one value, or one for each design."""
    path = split_path(name)
    how, declaration, is_numeric = variable_entry(path), declaration_at(path), values.dtype.kind in "iuf"
    if declaration is not None and declaration.entry is None:
        raise _mistake(path, "is a section or a table; give each of its inputs by its dotted path", Code.UNKNOWN_KEY)
    if values.dtype.kind in "mM":
        raise _mistake(path, "holds dates or time spans; give numbers, or strings with a unit")
    if how is None and declaration is None:
        hint = suggestion(INPUT_OF_RESULT.get(name, name), DECLARATIONS)
        raise _mistake(path, f"is not an input with a single value; {hint}", Code.UNKNOWN_KEY)
    if how is None or dotted(path) in STANDS_FOR or path == FUEL or (path == PRICE and not is_numeric):
        options, positions = _distinct(values)
        return Given(path, positions, options, is_override=True)
    if isinstance(how, Quantity) and is_numeric:
        return Given(path, _in_si(path, how, values.astype(float, copy=False)))
    written, positions = _distinct(values)
    options = tuple(_read_one(path, how, value) for value in written)
    if Variable(path, how, options).is_choice:
        return Given(path, positions, options)
    return Given(path, np.array(options)[positions.astype(int)])


def _changes(study: Study, given: Sequence[Given]) -> Iterator[Change]:
    """Declare the inputs as the study's only variables, so that they pass the checks that variables pass."""
    variables = {}
    for own in given:
        how = variable_entry(own.path)
        assert how is not None
        if isinstance(how, Quantity) and own.options is None:
            # Any numbers may follow, so the checks start from the study's own and allow for the greatest.
            first = written if isinstance(written := _written(study, own.path), float) else float(own.numbers[0])
            values = tuple(min(number, how.high, _HUGE) for number in (first, math.inf))
        else:
            values = own.options or ()
        # The price's own unit is the litre, which only some fuels have.
        texts = [f"{value:.16e} EUR/kg" if own.path == PRICE else how.write(value) for value in values]
        variables[dotted(own.path)] = {"values": texts}
        stated = Change(own.path, variables[dotted(own.path)]["values"][0], PLACE)
        if any(_written(study, other) is not None for other in stated.displaced if other != own.path):
            yield stated
    yield from (Change((section,), None, PLACE) for section in _QUESTION)
    yield Change(("variables",), variables, PLACE)


def _priced_fuel(study: Study, paths: Collection[KeyPath]) -> Iterator[Change]:
    """A given price is that of the fuel in use, as an override is. The study's own variables keep their meaning."""
    if PRICE not in paths or PRICED_FUEL in paths:
        return
    variables = {variable.path for variable in study.variables}
    if {PRICE, FUEL}.intersection(paths) <= variables:
        yield Change(PRICED_FUEL, study.inputs.costs.priced_fuel, PLACE)
    else:
        yield Change(PRICE, None, PLACE)


def _written(study: Study, path: KeyPath) -> Any:
    try:
        return study.document.get(path) if dotted(path) in STANDS_FOR else study.value_at(path)
    except (IndexError, TypeError):  # a leg that does not exist, which the checks name
        return None


def study_for(study: Study, given: Sequence[Given], overrides: Mapping[KeyPath, Any]) -> Study:
    """The study with these overrides, checked for these inputs to vary. It does not depend on their numbers."""
    stated = [Change(path, value, PLACE) for path, value in overrides.items()]
    if problems := contradictions([*stated, *(Change(own.path, 0, PLACE) for own in given)], Code.CONFLICT, "give one"):
        raise InputError(*problems)
    priced = _priced_fuel(study, {*overrides, *(own.path for own in given)})
    derived = study_from(study.sources.with_changes([*priced, *stated, *_changes(study, given)]), study)
    follows = study.weighed is not None or any(dotted(own.path) in WEIGHT_INPUTS for own in given)
    weighed = weighed_design(study.inputs) if follows and has_scalable_weight(study.inputs) else derived.weighed
    variables = tuple(Variable(own.path, variable_entry(own.path) or Entry(), own.options, 1.0, 1.0) for own in given)
    return with_columns(replace(derived, weighed=weighed).with_variables(variables))


def check_numbers(study: Study, numbers: Sequence[Any]) -> None:
    """Refuse designs whose inputs contradict each other, as a written study would be refused."""
    sections = {name: own for name, own in study.at_designs(numbers).inputs if own is not None}
    if found := list(consistency.inconsistencies(sections, is_as_written=False)):
        raise InputError(*(Notice(Code.CONFLICT, PLACE, f"{dotted(at)} {cause}", dotted(at)) for at, cause in found))
