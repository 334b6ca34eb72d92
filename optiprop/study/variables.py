"""Variables: inputs that a study lets range, named by their dotted paths."""

import math
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from optiprop.compiled.engine import Array
from optiprop.errors import Code
from optiprop.powering.limit import Bound
from optiprop.powering.results import RESULTS
from optiprop.reading.document import Document, KeyPath, dotted, split_path
from optiprop.reading.entries import (
    Choice,
    Count,
    Entry,
    Quantity,
    Switch,
    read_entry,
)
from optiprop.reading.numbers import shown
from optiprop.reading.text_file import suggestion
from optiprop.reading.units import NUMBER, factor
from optiprop.study.bounds import bound_entry
from optiprop.study.schema.inputs import DECLARATIONS, declaration_at
from optiprop.study.schema.waterway import Leg

DEFAULT_STEPS = 11
_STEPS = Count(1, 10_000_000)
_SPREAD = Quantity(NUMBER, None, 0.0, 0.9)
INPUT_OF_RESULT = {own.role.result: name for name, own in DECLARATIONS.items() if own.role.result}
# The inputs that the lightship weight follows.
WEIGHT_INPUTS = tuple(name for name, own in DECLARATIONS.items() if own.role.weighs)


@dataclass(frozen=True)
class Variable:
    """An input with either a list of `values` or a range. With a `spread` it ranges around its own value."""

    path: KeyPath
    entry: Entry
    values: tuple[Any, ...] | None = None
    low: float = 0.0
    high: float = 0.0
    steps: int = DEFAULT_STEPS
    spread: float | None = None
    # The result that repeats its value in this study, if one does.
    result: str | None = None

    @property
    def name(self) -> str:
        return dotted(self.path)

    @property
    def is_choice(self) -> bool:
        """Whether its values change the chain itself, and not just a number in it."""
        return not isinstance(self.entry, Quantity) or not all(isinstance(value, float) for value in self.values or ())

    @property
    def column(self) -> str:
        """Its name in tables: a result's name where there is one, else its path and unit."""
        stem = "_".join(map(str, self.path))
        if self.is_choice or not isinstance(self.entry, Quantity):
            return stem
        return self.result or self.entry.kind.column(stem)

    @property
    def column_scale(self) -> float:
        return 1 / factor(self.entry.kind.column_unit, self.entry.kind) if isinstance(self.entry, Quantity) else 1.0

    @property
    def size(self) -> int:
        return self.steps if self.values is None else len(self.values)

    @property
    def last(self) -> Any:
        return self.high if self.values is None else self.values[-1]

    def grid(self) -> Array:
        """Its steps as numbers: SI values, or for a choice the positions in `values`."""
        if self.values is None:
            return np.linspace(self.low, self.high, self.steps)
        return np.arange(float(self.size)) if self.is_choice else np.array(self.values)

    def at_shares(self, shares: Array) -> Array:
        """The numbers at shares from 0 to 1 of its range or list."""
        if self.values is None:
            return np.clip(self.low * (1 - shares) + self.high * shares, self.low, self.high)
        return self.grid().take((shares * self.size).astype(int), mode="clip")

    def covers(self, number: float) -> bool:
        """Whether a value lies within its range. A spread lies around any value."""
        return self.spread is not None or bool(self.grid().min() <= number <= self.grid().max())

    def share_of(self, number: float) -> float:
        """Where a number lies in its range or list: the inverse of `at_shares`."""
        if self.values is None:
            return (number - self.low) / (self.high - self.low or 1.0)
        return (int(np.abs(self.grid() - number).argmin()) + 0.5) / self.size

    def column_values(self, numbers: Array) -> NDArray[Any]:
        """Its numbers as they stand in a table."""
        if not self.is_choice:
            return numbers if self.column_scale == 1 else numbers * self.column_scale
        written = [self.entry.write(value) for value in self.values or ()]
        options = np.array(written if len(set(map(type, written))) == 1 else list(map(str, written)))
        return np.asarray(options[np.asarray(numbers, int)])

    def value_of(self, number: float) -> Any:
        return self.values[int(number)] if self.is_choice and self.values else float(number)

    def written(self) -> dict[str, Any]:
        if self.spread is not None:
            return {"spread": self.spread}
        if self.values is not None:
            return {"values": [self.entry.write(value) for value in self.values]}
        return {"min": self.entry.write(self.low), "max": self.entry.write(self.high), "steps": self.steps}


@cache
def variable_entries() -> dict[str, Entry]:
    """Every input that can be a variable, with legs under index 0. The points of a measured curve cannot."""
    curves = tuple(f"{name}[" for name, own in DECLARATIONS.items() if own.is_table and own.inner is not Leg)
    return {
        name: own.entry
        for name, own in DECLARATIONS.items()
        if isinstance(own.entry, Quantity | Count | Choice | Switch) and own.role.varies and not name.startswith(curves)
    }


def variable_entry(path: KeyPath) -> Entry | None:
    """How the values of an input or of a bound are read; None if it cannot vary."""
    if len(path) == 3 and path[0] == "limits" and path[1] in RESULTS and path[2] in ("min", "max"):
        return bound_entry(Bound(str(path[1]), path[2] == "max"))
    return variable_entries().get(dotted(tuple(0 if isinstance(part, int) else part for part in path)))


def _listed(document: Document, at: KeyPath, path: KeyPath, how: Entry, values: Any) -> Variable | None:
    if not isinstance(values, list) or not values:
        document.complain(at, "needs a list of one or more values, as in {values: [3, 4, 5]}")
        return None
    read = [read_entry(document, (*at, "values", k), how, value) for k, value in enumerate(values)]
    return Variable(path, how, tuple(dict.fromkeys(read)))


def _ranged(document: Document, at: KeyPath, path: KeyPath, how: Entry, given: dict[str, Any]) -> Variable | None:
    if not isinstance(how, Quantity | Count):
        document.complain(at, "is a choice, so it takes {values: [...]} and no range")
        return None
    before = len(document.problems)
    low, high = (read_entry(document, (*at, end), how, given[end]) for end in ("min", "max"))
    steps = None if given.get("steps") is None else read_entry(document, (*at, "steps"), _STEPS, given["steps"])
    if len(document.problems) > before:
        return None
    if not isinstance(low, int | float) or not isinstance(high, int | float) or low > high:
        document.complain(
            at, f"runs from {shown(given['min'])} to {shown(given['max'])}; min must be a number below max"
        )
    elif steps == 1 and low < high:
        document.complain((*at, "steps"), "must be 2 or more to reach from min to max")
    elif isinstance(how, Count):
        return Variable(
            path, how, tuple(dict.fromkeys(np.linspace(low, high, min(steps or 100, 100)).round().astype(int).tolist()))
        )
    else:
        return Variable(path, how, None, low, high, 1 if low == high else steps or DEFAULT_STEPS)
    return None


def _read_variable(document: Document, at: KeyPath, name: str, given: Any, may_spread: bool) -> Variable | None:
    path = split_path(name)
    how = variable_entry(path)
    if how is None and declaration_at(path) is not None:
        document.complain(at, "is not an input that can vary; compare `variants` instead")
        return None
    if how is None:
        document.complain(
            at,
            f"is not an input that can vary; {suggestion(INPUT_OF_RESULT.get(name, name), variable_entries())}",
            Code.UNKNOWN_KEY,
        )
        return None
    given = {"values": given} if isinstance(given, list) else given
    keys = ["min", "max", "steps", "values", *["spread"] * may_spread]
    if isinstance(given, dict):
        for key in [key for key in given if key not in keys]:
            document.complain((*at, key), f"is not a known key; {suggestion(key, keys)}", Code.UNKNOWN_KEY)
        present = {key for key in keys if given.get(key) is not None}
        if present == {"values"}:
            return _listed(document, at, path, how, given["values"])
        if present - {"steps"} == {"min", "max"}:
            return _ranged(document, at, path, how, given)
        if present == {"spread"} and isinstance(how, Quantity):
            spread = read_entry(document, (*at, "spread"), _SPREAD, given["spread"]) or 0.0
            return Variable(path, how, None, 1 - spread, 1 + spread, spread=spread)
    document.complain(at, f"must be {{min, max, steps}} or {{values: [...]}}{' or {spread: 10 %}' * may_spread}")
    return None


def read_variables(document: Document, at: KeyPath, may_spread: bool = False) -> tuple[Variable, ...]:
    """The variables of a section, with choices first: they are the outer axes of a grid."""
    section = document.get(at) or {}
    if not isinstance(section, dict):
        document.complain(
            at, "must be a section of lines such as `propeller.diameter: {min: 1.2 m, max: 2 m, steps: 9}`"
        )
        return ()
    found: dict[KeyPath, Variable] = {}
    for name, given in section.items():
        if variable := _read_variable(document, (*at, name), name, given, may_spread):
            if variable.path in found:
                document.complain((*at, name), "is given twice")
            found[variable.path] = variable
    if math.prod(variable.size for variable in found.values() if variable.is_choice) > 5000:
        document.complain(at, "has more than the limit of 5,000 combinations of choices")
    return tuple(sorted(found.values(), key=lambda variable: not variable.is_choice))
