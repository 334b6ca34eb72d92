"""The NumPy baseline's formulas, compiled by JAX in double precision. It answers each line with a time.

`sweep` and `scattered` are the two jobs. Each is written in several ways, and the fastest is kept.
"""

import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial, reduce
from pathlib import Path
from typing import Any

import jax
import jax.numpy as jnp
import moocore
import numpy as np

from benchmarks import numpy_baseline as formulas

jax.config.update("jax_enable_x64", True)
FOLDER, STEPS = Path(sys.argv[1]), int(sys.argv[2])
DIAMETERS, *AXES = formulas.rhine_axes(STEPS)
DESIGNS = dict(np.load(FOLDER / "designs.npz"))
formulas.np = jnp


@partial(jax.jit, static_argnames="is_staged")
def least_power(diameter: Any, pitch: Any, draught: Any, speed: Any, is_staged: bool) -> Any:
    """[draught, speed]. Staging keeps XLA from working the hull out again for every pitch."""
    flow = formulas.hull_and_flow(diameter, draught[:, None], speed)
    found = formulas.propeller(
        jax.lax.optimization_barrier(flow) if is_staged else flow, diameter, pitch[:, None, None]
    )
    return jnp.where(found["feasible"], found["delivered_power_kw"], jnp.inf).min(axis=0)


def sweep(threads: int, is_staged: bool) -> Any:
    axes = list(map(jnp.asarray, AXES))
    with ThreadPoolExecutor(threads) as pool:
        power = reduce(np.minimum, pool.map(lambda own: np.asarray(least_power(own, *axes, is_staged)), DIAMETERS))
    rows, columns = np.nonzero(np.isfinite(power))
    front = np.column_stack(
        [power[rows, columns], -AXES[2][columns], -AXES[1][rows]]
    )  # the payload rises with the draught
    return front[moocore.is_nondominated(front), 0]


@jax.jit
def each_design(designs: dict[str, Any]) -> Any:
    found = formulas.chain(
        *(designs[name] for name in ("diameter", "pitch", "draught", "speed")), formulas.RHINE | designs
    )
    return found["delivered_power_kw"], found["payload_t"], found["feasible"]


def scattered(threads: int, chunk: int) -> Any:
    def part(start: int) -> Any:
        return list(map(np.asarray, each_design({name: own[start : start + chunk] for name, own in DESIGNS.items()})))

    with ThreadPoolExecutor(threads) as pool:
        power, _, feasible = map(
            np.concatenate, zip(*pool.map(part, range(0, len(DESIGNS["speed"]), chunk)), strict=True)
        )
    return np.where(feasible, power, np.inf)


def seconds(work: Callable[[], Any]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


WAYS = {
    "sweep": [partial(sweep, threads, is_staged) for threads in (1, 2) for is_staged in (False, True)],
    "scattered": [partial(scattered, threads, chunk) for threads in (1, 2) for chunk in (20_000, 250_000)],
}
fastest = {job: min(ways, key=lambda way: min(seconds(way) for _ in range(3))) for job, ways in WAYS.items()}
np.savez(FOLDER / "results.npz", **{job: way() for job, way in fastest.items()})
print({job: way.args for job, way in fastest.items()}, flush=True)
for job in sys.stdin:
    print(seconds(fastest[job.strip()]), flush=True)
