"""Runs stages on whatever a caller passes as numbers."""

import sys
from collections.abc import Collection, Iterable, Mapping
from typing import Any

import numpy as np

from optiprop.compiled.cores import available_threads
from optiprop.compiled.engine import run
from optiprop.compiled.stages import Chain, stage
from optiprop.errors import InputError
from optiprop.physics.water import water_properties
from optiprop.reading.text_file import suggestion

# A float, a list, an array or a Series.
Numbers = Any

_FRESH = {name: float(value) for name, value in water_properties("fresh", 15.0).items()}
DENSITY, VISCOSITY = _FRESH["density"], _FRESH["viscosity"]


def compute(chain: Chain, known: Mapping[str, Numbers], wanted: Iterable[str]) -> list[Numbers]:
    """The wanted fields, each in the shape and kind of the arguments together."""
    shape = np.broadcast_shapes(*map(np.shape, known.values()))
    pandas = sys.modules.get("pandas")
    labelled = [value for value in known.values() if pandas is not None and isinstance(value, pandas.Series)]
    if any(not series.index.equals(labelled[0].index) for series in labelled):
        raise InputError("the Series have different indexes; align them first")
    names = tuple(wanted)
    found = run(chain, known, names, threads=available_threads())
    arrays = [
        found[name] if found[name].shape == shape else np.broadcast_to(found[name], shape).copy() for name in names
    ]
    if pandas is not None and labelled and shape == labelled[0].shape:
        return [pandas.Series(array, labelled[0].index) for array in arrays]
    return [array if shape else float(array) for array in arrays]


def apply(function: Any, **arguments: Numbers) -> Numbers:
    """A formula with one result."""
    return compute((stage(function, "result"),), arguments, ("result",))[0]


def chosen(argument: str, value: str, options: Collection[str]) -> str:
    if value not in options:
        raise InputError(f"{argument} is {value!r}, which is not a choice here; {suggestion(str(value), options)}")
    return value
