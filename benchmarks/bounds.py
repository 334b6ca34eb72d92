"""What no tuning around the formulas and the libraries can remove, for the targets that are missed."""

from collections.abc import Iterable, Mapping
from typing import Any
from unittest import mock

import numba
import numpy as np

import optiprop
from benchmarks import workloads
from benchmarks.measure import run_python
from benchmarks.workloads import Work
from optiprop.compiled.intrinsics import call_loop
from optiprop.compiled.lanes import loop_of
from optiprop.compiled.stages import Stage, downstream, prune, stage
from optiprop.compiled.traverse import BUFFER_LENGTH, LANES
from optiprop.evaluation.steps import evaluate_case
from optiprop.physics.interaction import michalski
from optiprop.powering.methods.interaction import DEPTH_TRENDS
from optiprop.search.designs import in_batches, score
from optiprop.search.kernels import sieve
from optiprop.search.workers import on_threads
from optiprop.voyage.results import Results

_OF_A_REPORT = "numba, pydantic, typer, rich.console, pandas, pyarrow.compute, moocore, jinja2"
_EMPTY_SEARCH = """
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.optimize import minimize
from pymoo.problems.multi.zdt import ZDT1
minimize(ZDT1(n_var=3), NSGA2(pop_size=100, eliminate_duplicates=False), ("n_gen", 22), seed=1)
"""


@numba.njit(nogil=True)
def _repeat(loop: int, addresses: Any, tiles: int) -> None:
    for _ in range(tiles):
        call_loop(loop, addresses.ctypes.data, LANES)


def _in_cache(loops: Iterable[tuple[Any, list[Any]]], count: int) -> Work:
    """Two threads run each loop on `count` values, all of them one tile of its operands."""
    listed = list(loops)

    def work(_: int) -> None:
        for function, operands in listed:
            tile = np.array([np.resize(np.asarray(values, float), BUFFER_LENGTH) for values in operands])
            _repeat(loop_of(function), np.array([row.ctypes.data for row in tile]), count // LANES // 2)

    return lambda: list(on_threads(work, range(2), 2))


def _with_operands(steps: Iterable[Stage], fields: Mapping[Any, Any]) -> list[tuple[Any, list[Any]]]:
    return [(step.function, [fields.get(s, s) for s in step.inputs] + [0.0] * len(step.outputs)) for step in steps]


def hot_loop(count: int) -> Work:
    """The loops that every design of the Rhine sweep needs for itself, with nothing to fetch."""
    design = evaluate_case(optiprop.load_study(workloads.RHINE).case_as_written())
    chain = design.model.chain
    own = downstream(chain, ("pitch_ratio",)) & downstream(chain, ("stated_speed",))
    steps = prune(chain, frozenset(design.points.inputs), ("violation", "result:delivered_power_kw"))[0]
    steps = tuple(step for step in steps if step.outputs[0] in own)
    fields = design.points.keep({source for step in steps for source in step.inputs if isinstance(source, str)})
    return _in_cache([*_with_operands(steps, fields), (sieve.sift, [0.0, 0.0, 0.0, np.arange(LANES), 1.0, 0.0])], count)


def michalski_arithmetic(count: int) -> Work:
    method = DEPTH_TRENDS["michalski"]
    steps = (method.trend, *method.factors.stages, stage(michalski.hull_efficiency, "hull_efficiency"))
    fields = {source: 0.6 for step in steps for source in step.inputs}
    return _in_cache(_with_operands(steps, fields), count)


def chain_and_table(designs: Mapping[str, Any]) -> Work:
    """The results, limits and warnings of scattered designs, and a copy of their inputs. It makes no texts."""
    ranges = {
        path: {"min": own.min(), "max": own.max()}
        for path, own in zip(workloads.SCATTERED_PATHS, designs.values(), strict=True)
    }
    ranges["operation.speed"] = {"min": "8 km/h", "max": "18 km/h"}
    changes = {"models.weights": "van-dorsser", "variables": ranges}
    study, numbers = optiprop.load_study(workloads.RHINE, changes), np.array(list(designs.values()))

    def job(rows: Any, results: Results, names: tuple[str, ...] = ("delivered_power_kw", "payload_t")) -> Any:
        return results.status(names), results.values(names)

    def work() -> None:
        in_batches(study, numbers, numbers.shape[1], job, 2)
        list(on_threads(np.copy, np.array_split(numbers, 2), 2))

    return work


def without_repairs(work: Work) -> float:
    """The seconds of a sweep in which every design keeps its reference plant, so that some are wrongly refused."""
    with mock.patch("optiprop.matching.choice._repair", lambda reference, _: reference):
        return float(min(work().summary["seconds"] for _ in range(5)))


def batches_of_a_search(search: Work) -> Work:
    """The designs that a search tries, in its batches, with no algorithm and no repair of late plants."""
    with mock.patch("optiprop.search.archive.score", wraps=score) as watched:
        search()
    return lambda: [score(*call.args[:3], repairs_late=False) for call in watched.call_args_list]


def libraries(with_search: bool) -> Work:
    """A process that only loads the libraries, and perhaps runs pymoo on a problem that costs nothing."""
    return lambda: run_python("-c", f"import {_OF_A_REPORT}" + _EMPTY_SEARCH * with_search)
