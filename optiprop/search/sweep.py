"""The full grid of a study, chunk by chunk."""

import contextlib
import math
import time
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from optiprop.compiled.engine import available_threads
from optiprop.errors import InputError
from optiprop.sailing.effort import effort_per_design
from optiprop.search.cluster import on_cluster
from optiprop.search.designs import as_frame, batch_size, evaluate_alike, result_columns, tabulate
from optiprop.search.findings import Findings
from optiprop.search.grid import Grid
from optiprop.search.parts import Parts
from optiprop.search.screening import Tally, floats_held, merged, screen
from optiprop.search.store import Store
from optiprop.search.workers import Progress, no_progress, on_threads
from optiprop.study.study import Study

MOST_DESIGNS = 10**14
MOST_ROWS_IN_MEMORY = 20_000_000
_ROWS_OF_A_PART = 2**18
_LARGEST_CHUNK, _FLOATS_OF_A_CHUNK = 2**25, 2**23
_LEAST_CHUNKS = 16
_SECONDS_BETWEEN_CHECKPOINTS = 1.0


@dataclass(frozen=True)
class _Job:
    """The work on one chunk. It is sent whole to the workers of a cluster."""

    grid: Grid
    tabulates: bool
    parts: Parts | None

    def __call__(self, index: int) -> tuple[Tally, Any]:
        study = self.grid.study
        first_row, numbers = self.grid.chunk(index)
        evaluation = evaluate_alike(study, numbers)
        tally = screen(evaluation, study.objectives, np.broadcast_shapes(*map(np.shape, numbers)), first_row)
        table = tabulate(study, numbers, evaluation) if self.tabulates else None
        if self.parts is not None:
            self.parts.write(index, table)
            return tally, None
        return tally, table


def _chunk_size(study: Study, tabulates: bool) -> int:
    """As large as memory allows, since a chunk computes anew the stages that its own axes share."""
    case = study.case()
    if effort_per_design(case) > 1 or not case.is_point:
        return batch_size(case)
    if tabulates:
        return _ROWS_OF_A_PART
    size = min(max(Grid(study, 1).designs // _LEAST_CHUNKS, _ROWS_OF_A_PART), _LARGEST_CHUNK)
    while size > _ROWS_OF_A_PART // 2:
        numbers = Grid(study, size).chunk(0)[1]
        if (
            floats_held(evaluate_alike(study, numbers), study.objectives, np.broadcast_shapes(*map(np.shape, numbers)))
            <= _FLOATS_OF_A_CHUNK
        ):
            break
        size //= 2
    return size


def _check(study: Study, front_only: bool, in_memory: bool) -> None:
    designs = Grid(study, 1).designs
    if not study.variables:
        raise InputError(f"{study.source}: has no `variables` to sweep")
    if front_only and not study.objectives:
        raise InputError(f"{study.source}: has no `objectives`, so --front-only would keep nothing")
    if designs > MOST_DESIGNS:
        raise InputError(
            f"{study.source}: its grid has {designs:,} designs, too many even with --front-only; "
            "use fewer steps, or optimise"
        )
    if in_memory and not front_only and designs > MOST_ROWS_IN_MEMORY:
        raise InputError(
            f"{study.source}: a table of {designs:,} designs is too large for memory; pass `out` or `front_only=True`"
        )


def _resume(store: Store, empty: Tally) -> tuple[int, Tally, float]:
    state = store.resumed
    if state is None:
        return 0, empty, 0.0
    tally = Tally(**{name: state[name] if state[name].ndim else state[name].item() for name in asdict(empty)})
    return int(state["chunks_done"]), tally, float(state["seconds"])


def run_sweep(
    study: Study,
    store: Store | None = None,
    front_only: bool = False,
    table_format: str = "parquet",
    scheduler: str | None = None,
    threads: int | None = None,
    chunk_size: int | None = None,
    progress: Progress = no_progress,
) -> Findings:
    """Compute every design of the grid. Chunks are merged in order, so nothing depends on how they were run."""
    _check(study, front_only, store is None)
    parts = None if store is None or front_only else Parts(store.work.resolve(), table_format)
    if parts is not None:
        parts.require_room(Grid(study, 1).designs, len({*result_columns(study), *(v.column for v in study.variables)}))
    started = time.perf_counter()
    if store is not None and store.resumed is not None:
        chunk_size = int(store.resumed["chunk_size"])
    grid = Grid(study, chunk_size or _chunk_size(study, not front_only))
    done, tally, earlier_seconds = (
        _resume(store, Tally.empty(len(study.objectives))) if store else (0, Tally.empty(len(study.objectives)), 0.0)
    )
    tallies, tables = [tally], []

    def checkpoint(done: int) -> float:
        tallies[:] = [merged(tallies)]
        if store is not None:
            seconds = earlier_seconds + time.perf_counter() - started
            store.save(chunk_size=grid.chunk_size, chunks_done=done, seconds=seconds, **asdict(tallies[0]))
        return time.perf_counter()

    job, remaining = _Job(grid, not front_only, parts), range(done, grid.chunks)
    results: Any = (
        on_cluster(job, remaining, scheduler, threads)
        if scheduler
        else on_threads(job, remaining, threads or available_threads())
    )
    saved, seen = -math.inf, tally.designs
    with contextlib.closing(results):
        for index, (found, table) in zip(remaining, results, strict=False):
            if parts is not None:
                parts.require(index)
            tallies.append(found)
            tables += [] if table is None else [table]
            if time.perf_counter() - saved > _SECONDS_BETWEEN_CHECKPOINTS:
                saved = checkpoint(index + 1)
            seen += found.designs
            progress("Sweeping", seen, grid.designs)
    checkpoint(grid.chunks)
    (tally,), seconds = tallies, earlier_seconds + time.perf_counter() - started

    if store is not None and parts is not None:
        parts.join(grid.chunks, store.staging / f"sweep.{table_format}", progress)
    frame = None
    if tables:
        import pyarrow as pa

        frame = as_frame(pa.concat_tables(tables))
    nearest = grid.numbers([tally.nearest_row])[:, 0]
    return Findings(
        study,
        "sweep",
        tally.designs,
        tally.feasible,
        seconds,
        grid.numbers(tally.rows),
        tally.objectives,
        nearest,
        frame,
    )
