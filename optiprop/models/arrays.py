"""Runs stages on whatever a caller passes as numbers."""

import sys
from collections.abc import Collection, Iterable, Mapping, Sequence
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


def _compute_into(chain: Chain, known: Mapping[str, Numbers], out: dict[str, Any], shape: tuple[int, ...]) -> None:
    arrays = list(out.values())
    for k, own in enumerate(arrays):
        is_fit = isinstance(own, np.ndarray) and own.shape == shape and own.dtype == np.float64 and own.flags.carray
        if not is_fit or any(np.may_share_memory(own, other) for other in (*arrays[:k], *known.values())):
            raise InputError(f"`out` must hold separate, writable float64 arrays in C order, of the shape {shape}")
    for name, found in run(chain, known, out, threads=available_threads(), out=out).items():
        if found is not out[name]:
            out[name][...] = found


def compute(
    chain: Chain, known: Mapping[str, Numbers], wanted: Iterable[str], out: Sequence[Any] | None = None
) -> list[Numbers]:
    """The wanted fields, each in the shape and kind of the arguments together, or in the arrays of `out`."""
    shape, names = np.broadcast_shapes(*map(np.shape, known.values())), tuple(wanted)
    pandas = sys.modules.get("pandas")
    labelled = [value for value in known.values() if pandas is not None and isinstance(value, pandas.Series)]
    if any(not series.index.equals(labelled[0].index) for series in labelled):
        raise InputError("the Series have different indexes; align them first")
    if out is not None:
        if len(out) != len(names):
            raise InputError(f"`out` must hold {len(names)} arrays")
        _compute_into(chain, known, dict(zip(names, out, strict=True)), shape)
        return list(out)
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
