"""Reduces a chunk of a grid to its front and a few counts."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from optiprop.compiled.engine import Array, run, stored_shapes
from optiprop.compiled.stages import Stage
from optiprop.search.designs import screening_chain
from optiprop.search.front import as_compared, nondominated
from optiprop.search.kernels import sieve
from optiprop.study.study import Objective
from optiprop.voyage.results import Results

_ROOM = ("sieve:state", "sieve:best", "sieve:rows", "sieve:cells")


@dataclass(frozen=True)
class Tally:
    """What is kept of the designs seen so far. Rows are those of the whole grid, in order."""

    designs: int
    feasible: int
    rows: NDArray[np.int64]
    objectives: Array
    least_excess: float
    nearest_row: int

    @classmethod
    def empty(cls, objectives: int) -> "Tally":
        return cls(0, 0, np.zeros(0, np.int64), np.zeros((0, objectives)), math.inf, 0)


def merged(tallies: list[Tally]) -> Tally:
    """The tally of consecutive chunks."""
    rows, objectives = np.concatenate([t.rows for t in tallies]), np.concatenate([t.objectives for t in tallies])
    kept = nondominated(objectives)
    nearest = min(tallies, key=lambda tally: tally.least_excess)
    designs, feasible = sum(t.designs for t in tallies), sum(t.feasible for t in tallies)
    return Tally(designs, feasible, rows[kept], objectives[kept], nearest.least_excess, nearest.nearest_row)


@lru_cache(maxsize=64)
def _sink(lead: str) -> Stage:
    inputs = (*_ROOM, lead, "violation")
    return Stage(sieve.sift, inputs, (), (True, True, True, False, False, False), sink=True)


def _arrangement(
    results: Results, objectives: tuple[Objective, ...], shape: tuple[int, ...]
) -> tuple[Any, Any, tuple[str, ...], int, tuple[int, ...]]:
    """The chain, its inputs and outputs, the objective that varies most, and the shape of the others."""
    chain, known, outputs = screening_chain(results, objectives)
    if not outputs:
        return chain, known, ("violation",), 0, ()
    shapes = stored_shapes(chain, known, outputs, shape)
    lead = max(range(len(outputs)), key=lambda k: math.prod(shapes[outputs[k]]))
    return (
        chain,
        known,
        outputs,
        lead,
        np.broadcast_shapes(*(shapes[name] for k, name in enumerate(outputs) if k != lead)),
    )


def floats_held(results: Results, objectives: tuple[Objective, ...], shape: tuple[int, ...]) -> int:
    """Roughly how many floats `screen` holds at once."""
    chain, known, outputs, lead, cells = _arrangement(results, objectives, shape)
    room = dict.fromkeys(_ROOM, 0.0)
    stored = stored_shapes(
        (*chain, _sink(outputs[lead])), {**known, **room}, outputs[:lead] + outputs[lead + 1 :], shape
    )
    return sum(map(math.prod, stored.values())) + (5 + 3 * len(outputs)) * math.prod(cells)


def screen(results: Results, objectives: tuple[Objective, ...], shape: tuple[int, ...], first_row: int) -> Tally:
    """Compute every design of a chunk, and keep the feasible ones that no other dominates."""
    chain, known, outputs, lead, cells = _arrangement(results, objectives, shape)
    state, best, rows = np.zeros(5), np.full(cells, np.inf), np.zeros(cells)
    state[sieve.SIGN], state[sieve.LEAST_EXCESS] = objectives[lead].sign if objectives else 1.0, np.inf
    room = dict(zip(_ROOM, (state, best, rows, np.arange(float(best.size)).reshape(cells)), strict=True))
    others = run((*chain, _sink(outputs[lead])), {**known, **room}, outputs[:lead] + outputs[lead + 1 :], shape)

    filled = np.flatnonzero(best < np.inf) if objectives else np.zeros(0, np.intp)
    filled = filled[np.argsort(rows.ravel()[filled])]
    values = np.empty((len(filled), len(objectives)))
    for k, objective in enumerate(objectives):
        values[:, k] = (
            best.ravel()[filled]
            if k == lead
            else objective.sign * np.broadcast_to(as_compared(others[outputs[k]]), cells).ravel()[filled]
        )
    kept = nondominated(values)
    return Tally(
        designs=int(state[sieve.SEEN]),
        feasible=int(state[sieve.FEASIBLE]),
        rows=rows.ravel()[filled[kept]].astype(np.int64) + first_row,
        objectives=values[kept],
        least_excess=float(state[sieve.LEAST_EXCESS]),
        nearest_row=int(state[sieve.NEAREST_ROW]) + first_row,
    )
