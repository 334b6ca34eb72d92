"""Draws plots in a second process, which loads matplotlib on a core that a search leaves idle."""

import contextlib
import os
import pickle
import subprocess
import sys
from collections.abc import Iterator, Mapping
from pathlib import Path

from optiprop.report.figure import Figure

_PAINT = """
import os, pickle, sys
sys.path[:] = pickle.load(sys.stdin.buffer)
from optiprop.report.static import picture
pickle.dump([picture(*order) for order in pickle.load(sys.stdin.buffer)], sys.stdout.buffer)
sys.stdout.flush()
os._exit(0)
"""


class Painter:
    """Whatever keeps the second process from its work, this one draws the plots itself."""

    def __init__(self, process: "subprocess.Popen[bytes] | None") -> None:
        self._process = process
        self._orders: dict[Path, tuple[Figure, str, str]] = {}
        self._send(sys.path)

    def _send(self, message: object) -> None:
        if self._process is not None and self._process.stdin is not None:
            with contextlib.suppress(OSError):
                pickle.dump(message, self._process.stdin)
                self._process.stdin.flush()

    def order(self, figures: Mapping[Path, Figure], subtitle: str) -> None:
        self._orders = {path: (figure, subtitle, path.suffix[1:]) for path, figure in figures.items()}
        self._send(list(self._orders.values()))

    def pictures(self) -> dict[Path, bytes]:
        """The content of each file that was ordered."""
        if self._process is not None and self._process.stdout is not None:
            with contextlib.suppress(OSError, EOFError, pickle.UnpicklingError):
                return dict(zip(self._orders, pickle.load(self._process.stdout), strict=True))
        if not self._orders:
            return {}
        from optiprop.report.static import picture

        return {path: picture(*order) for path, order in self._orders.items()}


@contextlib.contextmanager
def painter(is_worthwhile: bool) -> Iterator[Painter]:
    process = None
    if is_worthwhile and "matplotlib" not in sys.modules and not getattr(sys, "frozen", False):
        with contextlib.suppress(OSError):
            process = subprocess.Popen(
                (sys.executable, "-P", "-c", _PAINT),
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
            )
    try:
        yield Painter(process)
    finally:
        if process is not None:
            process.kill()
            with contextlib.suppress(OSError):
                process.communicate()
