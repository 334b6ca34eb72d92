"""Timing, and the description of the machine that it was done on."""

import contextlib
import json
import os
import platform
import subprocess
import sys
import time
from collections.abc import Callable, Mapping
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parent.parent


def seconds(work: Callable[[], Any]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def best_times(works: Mapping[str, Callable[[], Any]], rounds: int) -> dict[str, float]:
    """The least time of each. They take turns, so that a slow spell of the machine hits all alike."""
    times = [{name: seconds(work) for name, work in works.items()} for _ in range(rounds)]
    return {name: min(found[name] for found in times) for name in works}


def run_python(*arguments: str, **environment: str) -> str:
    command = (sys.executable, *arguments)
    return subprocess.run(
        command, env=os.environ | environment, cwd=ROOT, check=True, capture_output=True, text=True
    ).stdout


def machine() -> dict[str, Any]:
    processor = platform.processor()
    with contextlib.suppress(OSError, StopIteration):
        processor = next(
            line for line in Path("/proc/cpuinfo").read_text().splitlines() if "model name" in line
        ).partition(": ")[2]
    from llvmlite.binding import get_host_cpu_name

    return {
        "processor": processor,
        "architecture": get_host_cpu_name(),
        "cores": os.cpu_count(),
        "system": f"{platform.system()} {platform.machine()}",
        "python": platform.python_version(),
        **{name: version(name) for name in ("numpy", "numba", "pymoo")},
    }


def save(kind: str, content: Mapping[str, Any], path: Path | None) -> Path:
    now = datetime.now(UTC)
    path = path or ROOT / "benchmark-results" / f"{kind}-{now:%Y%m%d-%H%M%S}.json"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(
        json.dumps({"date": now.isoformat(timespec="seconds"), "machine": machine(), **content}, indent=2) + "\n"
    )
    return path
