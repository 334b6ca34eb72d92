"""How many threads this process can keep busy."""

import contextlib
import math
import os
from functools import cache
from pathlib import Path


def cpu_quota(root: Path) -> int | None:
    """The cores' worth of time that a container allows, by version 2 or 1 of Linux's control groups."""
    for names in (("cpu.max",), ("cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us")):
        with contextlib.suppress(OSError, ValueError, ZeroDivisionError):
            quota, period = map(int, " ".join((root / name).read_text() for name in names).split())
            return math.ceil(quota / period) if quota > 0 else None
    return None


@cache
def _quota() -> int | None:
    return cpu_quota(Path("/sys/fs/cgroup"))


def available_threads() -> int:
    """OPTIPROP_THREADS or NUMBA_NUM_THREADS where set, otherwise the cores and the quota open to this process."""
    chosen = os.environ.get("OPTIPROP_THREADS") or os.environ.get("NUMBA_NUM_THREADS") or ""
    if chosen.isdecimal() and int(chosen) > 0:
        return int(chosen)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, _quota() or cores)
