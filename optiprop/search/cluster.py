"""Runs jobs on a Dask cluster and hands back their results in order."""

import contextlib
import logging
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from optiprop.compiled.engine import available_threads
from optiprop.errors import InputError, OptipropError
from optiprop.search.workers import Answer, Item, in_order
from optiprop.source_digest import calculation_digest

_WAIT_SECONDS = 30


def _connect(address: str, threads: int | None, stack: contextlib.ExitStack) -> Any:
    try:
        import distributed
    except ImportError:
        raise InputError(
            '--scheduler needs Dask; install optiprop with its extra, as in pip install ".[cluster]"'
        ) from None
    target: Any = address
    if address == "local":
        target = stack.enter_context(
            distributed.LocalCluster(
                n_workers=threads or available_threads(),
                threads_per_worker=1,
                host="127.0.0.1",
                dashboard_address=None,
                scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False},
                silence_logs=logging.CRITICAL,
            )
        )
    try:
        client = stack.enter_context(distributed.Client(target, timeout=10, set_as_default=False))
    except (OSError, ValueError) as error:
        raise InputError(f"--scheduler {address}: cannot connect to a Dask scheduler there: {error}") from None
    try:
        client.wait_for_workers(1, timeout=_WAIT_SECONDS)
    except TimeoutError:
        raise InputError(f"--scheduler {address}: no worker joined within {_WAIT_SECONDS} s") from None
    return client


def _run(job: Callable[[Item], Answer], item: Item, expected: str) -> Answer:
    if calculation_digest() != expected:
        raise InputError("a worker has another version of optiprop, and might give other results")
    return job(item)


def on_cluster(
    job: Callable[[Item], Answer], items: Iterable[Item], address: str, threads: int | None
) -> Iterator[Answer]:
    """Like `on_threads`. Dask gives the jobs of a worker that dies to the others."""
    with contextlib.ExitStack() as stack:
        client = _connect(address, threads, stack)
        import dask
        from distributed import KilledWorker
        from distributed.client import FutureCancelledError

        # As a task of its own the job is sent once, and unlike scattered data it outlives any worker.
        shared = client.compute(dask.delayed(job, traverse=False, pure=False))  # type: ignore[attr-defined]
        ahead = max(8, 4 * sum(client.nthreads().values()))
        try:
            yield from in_order(
                lambda item: client.submit(_run, shared, item, calculation_digest(), pure=False), items, ahead
            )
        except (KilledWorker, FutureCancelledError, OSError, ImportError) as error:
            raise OptipropError(f"--scheduler {address}: the cluster failed: {error}") from None
