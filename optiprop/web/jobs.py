"""Long work runs in child processes, so that the sliders stay alive and a cancel works at any moment."""

import contextlib
import json
import os
import secrets
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
from pathlib import Path
from typing import Any

from optiprop.compiled.cores import available_threads
from optiprop.errors import OutputError
from optiprop.files import write_failure
from optiprop.web.draft import Draft

MOST_RUNNING, _MOST_KEPT, _MOST_SECONDS = 4, 24, 1200
FILE_TYPES = {
    ".html": "text/html",
    ".csv": "text/csv",
    ".json": "application/json",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
_TOO_LONG = f"it was stopped at the page's limit of {_MOST_SECONDS // 60} minutes; the command line has none"


class Job:
    """Its `status` goes from running to done, failed or cancelled. The last result stays in each case."""

    def __init__(self, kind: str, draft: Draft, options: dict[str, str], folder: Path) -> None:
        self.files: dict[str, bytes] = {}
        self._state: dict[str, Any] = {"status": "running", "label": "Starting", "share": None, "resultNumber": 0}
        self._is_cancelled = False
        try:
            self._scratch = Path(tempfile.mkdtemp(prefix=".optiprop-", dir=folder))
        except OSError as error:
            raise write_failure(Path(folder.name), error) from None
        environment = {
            "PYTHONPATH": os.pathsep.join(filter(None, sys.path)),
            "OPTIPROP_THREADS": str(max(1, available_threads() - 1)),  # one core is the sliders'
            "TMPDIR": str(self._scratch),
        }
        self._process = subprocess.Popen(
            (sys.executable, "-P", "-m", "optiprop.web.worker"),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | environment,
            start_new_session=True,  # Ctrl-C goes to the server alone, which ends its jobs
        )
        order = {"kind": kind, "draft": draft.model_dump(), "options": options}
        order |= {"folder": str(folder), "scratch": str(self._scratch / "results")}
        self._follower = threading.Thread(target=self._follow, args=(order,), daemon=True)
        self._follower.start()

    @property
    def is_running(self) -> bool:
        return bool(self._state["status"] == "running")

    def state(self, known_result: int) -> dict[str, Any]:
        """Without the result, if the page has it already."""
        state = dict(self._state)
        if state["resultNumber"] == known_result:
            state.pop("result", None)
        return state

    def cancel(self) -> None:
        if self.is_running:
            self._is_cancelled = True
            self._kill()
            self._follower.join(5)

    def _kill(self) -> None:
        if self._process.returncode is None:
            with contextlib.suppress(OSError):
                if sys.platform != "win32":
                    os.killpg(self._process.pid, signal.SIGKILL)  # with any process that compiles for it
                self._process.kill()

    def _time_out(self) -> None:
        self._state = self._state | {"problems": [{"key": None, "text": _TOO_LONG}]}
        self._kill()

    def _follow(self, order: dict[str, Any]) -> None:
        process, limit = self._process, threading.Timer(_MOST_SECONDS, self._time_out)
        assert process.stdin is not None and process.stdout is not None
        limit.daemon = True
        limit.start()
        with contextlib.suppress(OSError, ValueError), process:  # a kill can cut a line short
            process.stdin.write(json.dumps(order).encode() + b"\n")
            process.stdin.flush()
            for news in map(json.loads, process.stdout):
                self._state = self._state | news | {"resultNumber": self._state["resultNumber"] + ("result" in news)}
            process.wait()
        limit.cancel()
        self._finish(Path(order["scratch"]))

    def _finish(self, results: Path) -> None:
        end: dict[str, Any] = {"status": "cancelled" if self._is_cancelled else "failed", "isCompiling": False}
        if self._process.returncode == 0 and "problems" not in self._state:
            self.files = {
                own.name: own.read_bytes() for own in sorted(results.glob("[!.]*")) if own.suffix in FILE_TYPES
            }
            end |= {"status": "done", "files": list(self.files)}
        elif not self._is_cancelled and "problems" not in self._state:
            end["problems"] = [{"key": None, "text": "the work ended unexpectedly; the terminal may say why"}]
        shutil.rmtree(self._scratch, ignore_errors=True)
        self._state = self._state | end


class Jobs:
    """The jobs of all tabs. A tab knows its own by their random names, and can reach no others."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._jobs, self._starting = folder, dict[str, Job](), threading.Lock()

    def start(self, kind: str, draft: Draft, options: dict[str, str]) -> str:
        with self._starting:
            finished = [name for name, job in self._jobs.items() if not job.is_running]
            if len(self._jobs) - len(finished) >= MOST_RUNNING:
                raise OutputError(f"{MOST_RUNNING} jobs are running already; wait for one, or cancel it")
            for name in finished[:-_MOST_KEPT]:
                del self._jobs[name]
            self._jobs[name := secrets.token_hex(8)] = Job(kind, draft, options, self._folder)
        return name

    def get(self, name: str) -> Job | None:
        return self._jobs.get(name)

    def cancel_all(self) -> None:
        for job in list(self._jobs.values()):
            job.cancel()
