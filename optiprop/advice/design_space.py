"""The designs around a recommended one, from which a report shows how flat and how bounded the optimum is."""

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from optiprop.compiled.cores import available_threads
from optiprop.compiled.engine import Array
from optiprop.evaluation.effort import effort_per_design
from optiprop.search.archive import Archive
from optiprop.search.designs import table_of
from optiprop.study.study import Study
from optiprop.study.variables import Variable

if TYPE_CHECKING:
    import pandas as pd

# The operating points that one map or one short search may take.
_MOST_POINTS = 3_000_000


def steps_of_a_map(study: Study) -> int:
    """How many values of each of two variables a map can afford."""
    return min(70, max(12, math.isqrt(_MOST_POINTS // effort_per_design(study.model()))))


def designs_around(study: Study, centre: Array, varied: Mapping[Variable, Array]) -> "pd.DataFrame":
    """The table of the designs that differ from the centre's numbers in these variables alone, on their grid."""
    numbers = np.repeat(centre[:, None], math.prod(map(len, varied.values())), axis=1)
    for variable, values in zip(varied, np.meshgrid(*varied.values()), strict=True):
        numbers[study.variables.index(variable)] = values.ravel()
    return table_of(study, numbers, available_threads())


def short_search(study: Study, chosen: Mapping[Variable, Any], start: Array | None = None) -> Archive:
    """The front that a short search finds with these variables fixed. `start` holds the others' first numbers."""
    rest = tuple(variable for variable in study.variables if variable not in chosen)
    alone = study.with_values({variable.path: value for variable, value in chosen.items()}).with_variables(rest)
    sample = min(10_000, max(100, _MOST_POINTS // effort_per_design(study.model()) // 4))
    archive, random = Archive.empty(alone, available_threads()), np.random.default_rng(study.search.seed)
    if start is not None:
        archive.add(np.array([[variable.share_of(number) for variable, number in zip(rest, start, strict=True)]]))
        sample = min(sample, 150 * len(rest))
    for step in (archive.scatter, *[archive.mutate] * (2 if start is None else 5)):
        step(sample, random)
        archive.prune(200)
    return archive
