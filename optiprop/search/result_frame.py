"""Evaluates scattered designs straight into one DataFrame, which costs little for one design or for millions."""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache, partial
from typing import TYPE_CHECKING, Any

import numpy as np

from optiprop.compiled.engine import Array
from optiprop.search.designs import columns_of, in_batches
from optiprop.search.workers import on_threads
from optiprop.storage.columns import Coded
from optiprop.study.study import Study
from optiprop.voyage.results import Results

if TYPE_CHECKING:
    import pandas as pd


@lru_cache(maxsize=256)
def _categories(texts: tuple[str, ...]) -> Any:
    import pandas as pd

    return pd.CategoricalDtype(list(texts))


@lru_cache(maxsize=256)
def _labels(names: tuple[str, ...]) -> Any:
    import pandas as pd

    return pd.Index(names)


def _joined(parts: Sequence[tuple[Any, Any]], count: int) -> Any:
    """One column that is not of floats, from each batch's rows and values. Texts become categories."""
    import pandas as pd

    if not isinstance(parts[0][1], Coded):
        column = np.empty(count, np.result_type(*(own for _, own in parts)))
        for rows, own in parts:
            column[rows] = own
        return column.astype(object) if column.dtype.kind == "U" else column
    texts = sorted({text for _, own in parts for text in own.texts.tolist()})
    codes = np.full(count, -1, np.min_scalar_type(-2 - len(texts)))
    for rows, own in parts:
        codes[rows] = np.searchsorted(texts, own.texts).astype(codes.dtype).take(own.codes)
    return pd.Categorical.from_codes(codes, dtype=_categories(tuple(texts)), validate=False)


def frame_of(
    study: Study,
    numbers: Sequence[Array],
    count: int,
    names: Sequence[str],
    labels: Mapping[str, str],
    threads: int,
    on_batch: Callable[[int], None],
) -> "pd.DataFrame":
    """The designs [variable, design] in their order, with these results.

    `labels` name the columns of variables that are not to go by `Variable.column`.
    """
    import pandas as pd

    sources = {labels.get(own.column, own.column): own.column for own in study.variables}
    choices = {own.column for own in study.variables if own.is_choice}
    sources |= {name: name for name in names}
    floats = [label for label, source in sources.items() if source not in choices]
    block = np.empty((len(floats), count))

    def job(rows: Any, results: Results) -> tuple[Any, dict[str, Any]]:
        columns, _ = columns_of(study, [own[rows] for own in numbers], results, names)
        for k, label in enumerate(floats):
            block[k, rows] = columns[sources[label]]
        return rows, {
            labels.get(name, name): own for name, own in columns.items() if name in choices or name not in numeric
        }

    numeric = set(sources.values()) - choices
    batches = in_batches(study, numbers, count, job, threads, on_batch)
    others = dict.fromkeys(name for _, columns in batches for name in columns)
    parts = [[(rows, own[name]) for rows, own in batches if name in own] for name in others]
    joined = on_threads(partial(_joined, count=count), parts, min(threads, len(batches)))
    rest = dict(zip(others, joined, strict=True))
    frame = pd.DataFrame(block.T, columns=_labels(tuple(floats)).copy(), copy=False)
    frame = pd.concat([frame, pd.DataFrame(rest, index=frame.index, copy=False)], axis=1)
    return frame[list({**sources, **others})] if choices else frame
