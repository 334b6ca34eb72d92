"""Has a second process compile loops into the cache, since Numba compiles one at a time.

It starts at the end of the list and this process at its beginning. Nothing waits for it, so whatever
keeps it from its work costs only time.
"""

import atexit
import contextlib
import gc
import os
import pkgutil
import subprocess
import sys
from collections.abc import Iterable
from typing import Any

from optiprop.compiled.lanes import awaits_storing, stored_loop
from optiprop.compiled.numba_internals import compiler_lock

# Fewer are compiled here before a second process has started.
_LEAST_LOOPS = 20
_started: list["subprocess.Popen[bytes]"] = []


def compile_ahead(needed: Iterable[Any], likely: Iterable[Any]) -> bool:
    """If a `needed` formula is not in the cache, start on those and then on the `likely` ones. Tells if it has."""
    lacking = [function for function in needed if awaits_storing(function)]
    # In a host program that embeds Python, the executable is that program.
    is_python = os.path.basename(sys.executable or "").lower().startswith("python")
    if not lacking or not is_python or getattr(sys, "frozen", False):
        return False
    return bool(_start([*filter(awaits_storing, likely), *lacking]))


@compiler_lock
def _start(functions: list[Any]) -> bool:
    names = dict.fromkeys(f"{function.__module__}:{function.__qualname__}" for function in reversed(functions))
    # One that still runs is enough, and after one that failed the next would too.
    if len(names) < _LEAST_LOOPS or any(process.poll() != 0 for process in _started):
        return False
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path)), "OPENBLAS_NUM_THREADS": "1"}
    command, nowhere = (sys.executable, "-P", "-m", __name__, str(os.getpid()), *names), subprocess.DEVNULL
    with contextlib.suppress(OSError):
        _started.append(subprocess.Popen(command, stdin=nowhere, stdout=nowhere, stderr=nowhere, env=environment))
    return any(process.poll() is None for process in _started)


@atexit.register
def stop() -> None:
    for process in _started:
        process.kill()
        process.wait()


if __name__ == "__main__":
    gc.disable()
    for name in sys.argv[2:]:
        if os.name == "posix" and os.getppid() != int(sys.argv[1]):  # the first process was killed
            break
        stored_loop(pkgutil.resolve_name(name))
    os._exit(0)
