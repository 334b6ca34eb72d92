"""Carries notices from where they arise to whoever listens: a study, the command line or Python's warnings.

The listener belongs to the context of a call, so threads neither see nor swallow each other's notices.
"""

import functools
import inspect
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import ParamSpec, TypeVar

from optiprop.errors import Code, Notice, OptipropWarning, with_key

Listener = Callable[[Notice], None]
Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


def note(code: Code, place: object, text: str, key: str | None = None) -> None:
    """Tell the listener of something that was assumed or set aside."""
    announce(Notice(code, place, text, key))


def announce(notice: Notice) -> None:
    if (listener := _listener.get()) is not None:
        listener(notice)


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    """Send notices to this listener alone."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


@contextmanager
def recording(key: str | None = None) -> Iterator[list[Notice]]:
    """Collect notices, and pass them on as well. Those without a key get this one."""
    outer, notices = _listener.get(), list[Notice]()

    def record(notice: Notice) -> None:
        notices.append(notice if key is None else with_key(notice, key))
        if outer is not None:
            outer(notices[-1])

    with listening(record):
        yield notices


def _warn(notice: Notice) -> None:
    """The warning names the line of the user's program that called optiprop."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__name__", "").startswith(("optiprop.", "contextlib")):
        frame, level = frame.f_back, level + 1
    warnings.warn(OptipropWarning(notice), stacklevel=level)


def warns_of_notices(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
    """For the public functions: raise each notice as an `OptipropWarning`, unless the caller is listening."""

    @functools.wraps(function)
    def public(*arguments: Arguments.args, **named: Arguments.kwargs) -> Returned:
        with listening(_listener.get() or _warn):
            return function(*arguments, **named)

    return public
