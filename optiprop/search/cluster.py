"""Runs jobs on a Dask cluster and hands back their results in order."""

import contextlib
import logging
import multiprocessing
import os
import pkgutil
import time
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from optiprop.compiled.cores import available_threads
from optiprop.errors import InputError, OptipropError
from optiprop.search.workers import Answer, Item, in_order
from optiprop.source_digest import calculation_digest

_WAIT_SECONDS = 30
_SECONDS_BETWEEN_LOOKS = 0.5
# A terminal sends Ctrl-C to the local workers too. It is this process that stops them.
_IGNORE_CTRL_C = "import signal\nsignal.signal(signal.SIGINT, signal.SIG_IGN)"
_NO_WORKERS = (
    '--scheduler local: the workers could not start; a script must call this under `if __name__ == "__main__":`'
)


class ClusterError(OptipropError):
    """The cluster failed during a run, which can be resumed."""


@contextlib.contextmanager
def _quietly() -> Iterator[None]:
    """Dask logs a traceback for each connection that breaks, where we say what happened in one line."""
    names = [name for name in list(logging.root.manager.loggerDict) if name.partition(".")[0] == "distributed"]
    levels = {logger: logger.level for logger in map(logging.getLogger, names)}
    for logger in levels:
        logger.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        for logger, level in levels.items():
            logger.setLevel(level)


def _local_cluster(distributed: Any, threads: int | None) -> Any:
    if getattr(multiprocessing.current_process(), "_inheriting", False):
        # This is a worker that runs an unguarded script again. The first process says so, once.
        os._exit(1)
    try:
        return distributed.LocalCluster(
            n_workers=threads or available_threads(),
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False},
            preload=[_IGNORE_CTRL_C],
            silence_logs=logging.CRITICAL,
        )
    except RuntimeError:
        raise InputError(_NO_WORKERS) from None


def _connect(address: str, threads: int | None, stack: contextlib.ExitStack) -> Any:
    try:
        import distributed
    except ImportError:
        raise InputError(
            '--scheduler needs Dask; install optiprop with its extra, as in pip install ".[cluster]"'
        ) from None
    stack.enter_context(_quietly())
    target: Any = address
    if address == "local":
        target = stack.enter_context(_local_cluster(distributed, threads))
    try:
        client = stack.enter_context(distributed.Client(target, timeout=10, set_as_default=False))
    except (OSError, ValueError) as error:
        raise InputError(f"--scheduler {address}: cannot connect to a Dask scheduler there: {error}") from None
    try:
        client.wait_for_workers(1, timeout=_WAIT_SECONDS)
    except TimeoutError:
        cause = f"--scheduler {address}: no worker joined within {_WAIT_SECONDS} s"
        raise InputError(_NO_WORKERS if address == "local" else cause) from None
    for member, run in (("the scheduler", client.run_on_scheduler), ("a worker", client.run)):
        try:
            run(pkgutil.resolve_name, "optiprop:__version__")
        except ImportError:
            raise InputError(
                f"--scheduler {address}: {member} lacks optiprop; install the same version there"
            ) from None
    return client


def _run(job: Callable[[Item], Answer], item: Item, expected: str) -> Answer:
    if calculation_digest() != expected:
        raise InputError("a worker has another version of optiprop, and might give other results")
    return job(item)


def _result_of(future: Any, client: Any) -> Any:
    """Wait for a job only while the cluster has workers, since Dask itself would wait for ever."""
    last_seen = time.monotonic()
    while True:
        try:
            return future.result(timeout=_SECONDS_BETWEEN_LOOKS)
        except TimeoutError:
            if future.status == "error":
                return future.result()
        if client.status == "running" and client.nthreads():
            last_seen = time.monotonic()
        elif time.monotonic() - last_seen > _WAIT_SECONDS:
            raise ConnectionError(f"it has had no worker for {_WAIT_SECONDS} s")


def on_cluster(
    job: Callable[[Item], Answer], items: Iterable[Item], address: str, threads: int | None
) -> Iterator[Answer]:
    """Like `on_threads`. Dask gives the jobs of a worker that dies to the others."""
    with contextlib.ExitStack() as stack:
        client = _connect(address, threads, stack)
        import dask
        from distributed import KilledWorker
        from distributed.client import FutureCancelledError

        try:
            # As a task of its own the job is sent once, and unlike scattered data it outlives any worker.
            shared = client.compute(dask.delayed(job, traverse=False, pure=False))  # type: ignore[attr-defined]
            yield from in_order(
                lambda item: client.submit(_run, shared, item, calculation_digest(), pure=False),
                items,
                max(8, 4 * sum(client.nthreads().values())),
                lambda future: _result_of(future, client),
            )
        except Exception as error:
            # What a client that has lost its scheduler raises differs between Dask's releases.
            is_lost = client.status != "running"
            if not is_lost and not isinstance(error, KilledWorker | FutureCancelledError | OSError | ImportError):
                raise
            raise ClusterError(f"--scheduler {address}: the cluster failed: {error}") from None
