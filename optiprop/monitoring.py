"""How a caller follows a long call and stops it: the arguments `progress` and `cancel`."""

import inspect
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from threading import Event
from typing import TYPE_CHECKING, Protocol

from optiprop.errors import CancelledError, Code, InputError

if TYPE_CHECKING:
    import pandas as pd

# A user's function: it takes a label, the amount done and the total, and may take `front` by keyword.
ProgressCallback = Callable[..., object]

# Worker threads inherit it, so every batch can look at it.
_cancel: ContextVar[Event | None] = ContextVar("cancel", default=None)


class Progress(Protocol):
    """Told what is being done, how much of it is done, and how much there is. `front` builds the front so far."""

    def __call__(
        self, label: str, done: int, total: int, front: "Callable[[], pd.DataFrame] | None" = None
    ) -> None: ...


def no_progress(label: str, done: int, total: int, front: object = None) -> None:
    """The `Progress` of a caller who does not want any."""


def stop_if_cancelled() -> None:
    if (event := _cancel.get()) is not None and event.is_set():
        raise CancelledError("cancelled")


def _takes_front(callback: ProgressCallback) -> bool:
    """Refuses a callback that would fail only after work has been done."""
    try:
        signature = inspect.signature(callback)
        parameters = signature.parameters
        takes_front = "front" in parameters or any(own.kind is own.VAR_KEYWORD for own in parameters.values())
        signature.bind("", 0, 0, **({"front": None} if takes_front else {}))
    except ValueError:  # some built-in functions have no signature
        return False
    except TypeError:
        raise InputError.at(Code.BAD_ARGUMENT, "progress", "must be a function of label, done and total") from None
    return takes_front


@contextmanager
def monitored(callback: ProgressCallback | None, cancel: Event | None) -> Iterator[Progress]:
    """Within it, `stop_if_cancelled` and the `Progress` that it gives raise once `cancel` is set."""
    if cancel is not None and not hasattr(cancel, "is_set"):
        raise InputError.at(Code.BAD_ARGUMENT, "cancel", "must be a threading.Event")
    takes_front = callback is not None and _takes_front(callback)

    def progress(label: str, done: int, total: int, front: "Callable[[], pd.DataFrame] | None" = None) -> None:
        if callback is not None:
            callback(label, done, total, **({"front": front and front()} if takes_front else {}))
        if done < total:  # work that is finished is not thrown away
            stop_if_cancelled()

    token = _cancel.set(cancel)
    try:
        stop_if_cancelled()
        yield progress
    finally:
        _cancel.reset(token)
