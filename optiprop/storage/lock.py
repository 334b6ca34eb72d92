"""Keeps two runs from writing to one folder.

The system's lock ends with its process, but some network file systems have none. So a run also leaves a marker that
names its process, which a run without the system's lock can test.
"""

import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from optiprop.errors import OutputError

# The first try at a marker clears that of a dead process, and only a later one succeeds.
_SECONDS_FOR_A_MARKER = 0.3


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.unlink()


@contextmanager
def locked(work: Path) -> Iterator[None]:
    """Hold the lock of a run's work folder, and leave no file of it behind."""
    from filelock import FileLock, SoftFileLock, Timeout

    native, running, lockless = (work / f"optiprop.{name}" for name in ("lock", "running", "lockless"))
    busy = f"{work.parent}: another run is writing to it"
    with ExitStack() as stack:

        def mark(marker: Path) -> None:
            try:
                stack.enter_context(SoftFileLock(marker, timeout=_SECONDS_FOR_A_MARKER))
            except Timeout:
                raise OutputError(f"{busy}; if that run was on another machine and is over, delete {marker}") from None

        if sys.platform == "win32":  # where a file can be removed only when no run has it open
            stack.callback(_remove, native)
        try:
            stack.enter_context(FileLock(native, timeout=0, fallback_to_soft=False))
        except Timeout:
            raise OutputError(busy) from None
        except (OSError, NotImplementedError):
            mark(lockless)
        else:
            if lockless.exists():
                mark(lockless)
            _remove(running)  # its run held the lock that we have now, so it is over
        mark(running)
        # Removed while it is held, or else it might be the next run's by then.
        stack.callback(_remove, native)
        yield
