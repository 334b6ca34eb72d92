"""The full grid of a study, chunk by chunk."""

import contextlib
import math
import time
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from optiprop.compiled.cores import available_threads
from optiprop.errors import Code, InputError, OutputError
from optiprop.evaluation.effort import effort_per_design
from optiprop.monitoring import Progress, no_progress
from optiprop.notices import note
from optiprop.search.cluster import on_cluster
from optiprop.search.designs import batch_size, columns_of, evaluate_alike, result_columns
from optiprop.search.findings import Findings
from optiprop.search.grid import Grid
from optiprop.search.screening import Tally, floats_held, merged, screen
from optiprop.search.workers import on_threads
from optiprop.storage.columns import as_frame, as_table
from optiprop.storage.store import Store
from optiprop.storage.table_parts import Parts
from optiprop.study.study import Study

# At a few hundred million operating points a second, the second is some days of work.
MOST_DESIGNS, MOST_POINTS = 10**12, 10**14
MOST_ROWS_IN_MEMORY = 20_000_000
_ROWS_OF_A_PART = 2**18
_LARGEST_CHUNK, _FLOATS_OF_A_CHUNK = 2**25, 2**23
_LEAST_CHUNKS, _LEAST_SHARES = 16, 4
_SECONDS_BETWEEN_CHECKPOINTS = 1.0


@dataclass(frozen=True)
class _Job:
    """The work on one chunk. It is sent whole to the workers of a cluster."""

    grid: Grid
    # The results to tabulate; None if only the front is kept.
    columns: tuple[str, ...] | None
    parts: Parts | None

    def __call__(self, index: int) -> tuple[Tally, Any]:
        """The chunk's tally, with its table, or with the checksum of the part that holds the table."""
        study = self.grid.study
        first_row, numbers = self.grid.chunk(index)
        results = evaluate_alike(study, numbers)
        tally = screen(results, study.objectives, np.broadcast_shapes(*map(np.shape, numbers)), first_row)
        if self.columns is None:
            return tally, None
        columns = columns_of(study, numbers, results, self.columns)
        return tally, as_table(*columns) if self.parts is None else self.parts.write(index, *columns)


def _chunk_size(study: Study, tabulates: bool) -> int:
    """As large as memory allows, since a chunk computes anew the stages that its own axes share."""
    model = study.model()
    if effort_per_design(model) > 1 or not model.is_point:
        most = batch_size(model) * (2 if model.is_point and not tabulates else 1)
        # A small grid is still shared among the threads, and in an even number of chunks, so that none waits long.
        size = min(most, max(Grid(study, 1).designs // _LEAST_SHARES, batch_size(model) // 8, 1))
        sizes = (max(size * eighths // 8, 1) for eighths in (8, 7, 6, 5))
        return next((own for own in sizes if Grid(study, own).chunks % 2 == 0), size)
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
        raise InputError.at(Code.BAD_ARGUMENT, study.source, "has no `variables` to sweep")
    if front_only and not study.objectives:
        raise InputError.at(Code.BAD_ARGUMENT, study.source, "has no `objectives`, so --front-only would keep nothing")
    most = min(MOST_DESIGNS, MOST_POINTS // effort_per_design(study.model()))
    if designs > most:
        count = f"{designs:,}" if designs < 10**21 else f"about 1e{math.log10(designs):.0f}"
        raise InputError.at(
            Code.BAD_ARGUMENT,
            study.source,
            f"its grid has {count} designs, too many even with --front-only: "
            f"the limit for this study is {most:,}; use fewer steps, or optimise",
        )
    if in_memory and not front_only and designs > MOST_ROWS_IN_MEMORY:
        raise InputError.at(
            Code.BAD_ARGUMENT,
            study.source,
            f"a table of {designs:,} designs is too large for memory; pass `out` or `front_only=True`",
        )


def _resume(store: Store, empty: Tally) -> tuple[int, Tally, float]:
    state = store.resumed
    if state is None:
        return 0, empty, 0.0
    tally = Tally(**{name: state[name] if state[name].ndim else state[name].item() for name in asdict(empty)})
    return int(state["chunks_done"]), tally, float(state["seconds"])


def _mend(
    parts: Parts, checksums: list[int], compute: Callable[[Sequence[int]], Any], threads: int, progress: Progress
) -> None:
    """Compute again every part that is no longer as it was written."""
    damaged = []
    checks: Any = on_threads(lambda part: parts.is_intact(*part), enumerate(checksums), threads)
    with contextlib.closing(checks):
        for index, is_intact in enumerate(checks):
            if not is_intact:
                damaged.append(index)
            progress("Checking the table", index + 1, len(checksums))
    if not damaged:
        return
    others = f", as are {len(damaged) - 1:,} more" if len(damaged) > 1 else ""
    note(Code.RECOMPUTED, parts.path(damaged[0]), f"is damaged or missing, so it is computed again{others}")
    with compute(damaged) as results:
        for count, (index, (_, written)) in enumerate(zip(damaged, results, strict=False), 1):
            if not parts.is_intact(index, written):
                raise OutputError(f"{parts.path(index)}: cannot be written: it does not read back as it was written")
            progress("Repairing the table", count, len(damaged))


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
    grid = Grid(study, min(chunk_size, _LARGEST_CHUNK) if chunk_size else _chunk_size(study, not front_only))
    done, tally, earlier_seconds = (
        _resume(store, Tally.empty(len(study.objectives))) if store else (0, Tally.empty(len(study.objectives)), 0.0)
    )
    tallies, tables = [tally], []
    checksums: list[int] = store.resumed["checksums"].tolist() if store and store.resumed else []

    def checkpoint(done: int) -> float:
        tallies[:] = [merged(tallies)]
        if store is not None:
            seconds = earlier_seconds + time.perf_counter() - started
            state = asdict(tallies[0]) | {"checksums": np.array(checksums, np.int64)}
            store.save(chunk_size=grid.chunk_size, chunks_done=done, seconds=seconds, **state)
        return time.perf_counter()

    def compute(chunks: Sequence[int]) -> Any:
        job = _Job(grid, None if front_only else result_columns(study), parts)
        results: Any = (
            on_cluster(job, chunks, scheduler, threads)
            if scheduler
            else on_threads(job, chunks, threads or available_threads())
        )
        return contextlib.closing(results)

    remaining, saved, seen = range(done, grid.chunks), -math.inf, tally.designs
    with compute(remaining) as results:
        for index, (found, table) in zip(remaining, results, strict=False):
            tallies.append(found)
            if parts is not None:
                checksums.append(table)
                if scheduler:
                    parts.require(index)
            elif table is not None:
                tables.append(table)
            if time.perf_counter() - saved > _SECONDS_BETWEEN_CHECKPOINTS:
                saved = checkpoint(index + 1)
            seen += found.designs
            progress("Sweeping", seen, grid.designs)
    checkpoint(grid.chunks)
    (tally,), seconds = tallies, earlier_seconds + time.perf_counter() - started

    if store is not None and parts is not None:
        _mend(parts, checksums, compute, threads or available_threads(), progress)
        name = f"sweep.{table_format}"
        store.checksums[name] = parts.join(grid.chunks, store.staging / name, progress)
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
