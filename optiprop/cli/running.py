"""What every command shares: overrides, progress, warnings and exit status."""

import _thread
import logging
import sys
import threading
import time
import traceback
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Annotated, Any

import typer

from optiprop.errors import InputError, OptipropError
from optiprop.notices import listening

BAD_INPUT, NO_FEASIBLE_DESIGN, INTERRUPTED = 2, 3, 130
Overrides = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="PATH=VALUE", help='Override an input, as in propeller.diameter="1.7 m".'),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]
Overwrite = Annotated[bool, typer.Option("--overwrite", help="Replace earlier results.")]

_QUIET_SECONDS, _SECONDS_BETWEEN_LINES = 0.5, 5.0
_interrupted = threading.Event()


def interrupt(number: int, frame: FrameType | None) -> None:
    """Ctrl-C. Raised inside one of LLVM's callbacks it would be printed and then lost, so there it waits."""
    if any("llvmlite" in caller.f_code.co_filename for caller, _ in traceback.walk_stack(frame)):
        again = threading.Timer(0.01, _thread.interrupt_main)
        again.daemon = True
        again.start()
    else:
        _interrupted.set()
        raise KeyboardInterrupt


def parse_overrides(settings: list[str] | None) -> dict[str, Any]:
    for setting in settings or ():
        if "=" not in setting:
            raise InputError(f'--set {setting}: needs the form PATH=VALUE, as in propeller.diameter="1.7 m"')
    return dict(setting.split("=", 1) for setting in settings or ())


def _printable(text: str) -> str:
    """Users' text must not reach a terminal as control codes."""
    return "".join(character if character.isprintable() else repr(character)[1:-1] for character in text)


def _duration(seconds: float) -> str:
    for unit, length in (("days", 86400), ("h", 3600), ("min", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:,.0f} {unit}"
    return f"{seconds:.0f} s"


class Status:
    """Progress on standard error: one line that is rewritten on a terminal, and a line now and then elsewhere."""

    def __init__(self) -> None:
        self.is_terminal = sys.stderr.isatty()
        self.label, self.started, self.next_line = "", 0.0, 0.0
        self.width, self.compiled, self.done_at_start = 0, 0, 0

    def say(self, message: str) -> None:
        self.clear()
        print(_printable(message), file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self.width:
            print("\r" + " " * self.width, end="\r", file=sys.stderr, flush=True)
        self.width = 0

    def _show(self, message: str) -> None:
        if self.is_terminal:
            self.clear()
            print(message[:78], end="", file=sys.stderr, flush=True)
            self.width = len(message[:78])
        else:
            self.say(message)

    def progress(self, label: str, done: int, total: int) -> None:
        now = time.monotonic()
        if label != self.label:
            self.label, self.started, self.next_line = label, now, now + _QUIET_SECONDS
            self.done_at_start = done
        if done >= total:
            self.clear()
        elif now >= self.next_line or (self.is_terminal and not self.width):
            elapsed, gained = now - self.started, done - self.done_at_start
            left = f", about {_duration(elapsed * (total - done) / gained)} left" if gained and elapsed > 2 else ""
            self._show(f"{label}: {100 * done // total} %{left}")
            self.next_line = now + (0.1 if self.is_terminal else _SECONDS_BETWEEN_LINES)

    def compiling(self, name: str) -> None:
        if _interrupted.is_set():  # or the main thread would wait until this one has compiled everything
            raise KeyboardInterrupt
        self.label = ""  # time spent compiling says nothing of the time that is left
        self.compiled += 1
        if self.compiled == 1:
            from optiprop.compiled.cache import keeps_code

            kept = "The result is kept" if keeps_code() else "To keep the result, set OPTIPROP_CACHE_DIR to a folder"
            self.say(f"Compiling the formulas for this machine. This takes some seconds. {kept}.")
        if self.is_terminal or self.compiled % 50 == 0:
            self._show(f"Compiling: {self.compiled} done, now {name}")


class _Lines(logging.Handler):
    def __init__(self, status: Status) -> None:
        super().__init__()
        self.status = status

    def emit(self, record: logging.LogRecord) -> None:
        self.status.say(record.getMessage())


@contextmanager
def _showing_log(status: Status) -> Iterator[None]:
    logger, handler = logging.getLogger("optiprop"), _Lines(status)
    level = logger.level
    logger.setLevel(logging.INFO)
    logger.addHandler(handler)
    try:
        yield
    finally:
        logger.removeHandler(handler)
        logger.setLevel(level)


@contextmanager
def running(when_stopped: str = "") -> Iterator[Status]:
    """Turn our errors, warnings and log into messages and an exit status."""
    status = Status()
    told: set[str] = set()

    def show(message: Warning | str, *details: Any, **more: Any) -> None:
        if str(message) not in told:
            told.add(str(message))
            status.say(f"warning: {message}")

    # A command owns its process, so here alone other libraries' warnings are filtered.
    with warnings.catch_warnings(), listening(show), _showing_log(status):
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions that we do not read
        warnings.showwarning = show
        try:
            from optiprop.compiled.cache import on_compile

            on_compile.set(status.compiling)
            yield status
        except OptipropError as error:
            for problem in getattr(error, "problems", [str(error)]):
                status.say(f"error: {problem}")
            raise typer.Exit(BAD_INPUT) from None
        except MemoryError:
            status.say("error: out of memory; use fewer designs or threads")
            raise typer.Exit(BAD_INPUT) from None
        except KeyboardInterrupt:
            status.say(f"Stopped. {when_stopped}".strip())
            raise typer.Exit(INTERRUPTED) from None
        finally:
            status.clear()
