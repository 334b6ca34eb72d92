"""Runs jobs on threads and hands back their results in order."""

import contextvars
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, TypeVar

Item = TypeVar("Item")
Answer = TypeVar("Answer")


def in_order(
    submit: Callable[[Item], Any], items: Iterable[Item], ahead: int, result_of: Callable[[Any], Any] = Future.result
) -> Iterator[Any]:
    """The results of the futures that `submit` makes, with at most `ahead` of them under way."""
    pending: deque[Any] = deque()
    try:
        for item in items:
            pending.append(submit(item))
            if len(pending) >= ahead:
                yield result_of(pending.popleft())
        while pending:
            yield result_of(pending.popleft())
    finally:
        for future in pending:
            future.cancel()


def on_threads(job: Callable[[Item], Answer], items: Iterable[Item], threads: int) -> Iterator[Answer]:
    if threads == 1:
        yield from map(job, items)
        return
    with ThreadPoolExecutor(threads) as pool:
        yield from in_order(lambda item: pool.submit(contextvars.copy_context().run, job, item), items, 3 * threads)
