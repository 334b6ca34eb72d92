"""The search for a front: a head start from a large sample, pymoo, and a polish.

pymoo spends about 10 ms on a generation whatever the model costs, in which time the kernels
evaluate 100,000 designs. So most designs are tried before and after it.

To repair the plant of a ship that arrives late costs twenty designs' time, and seldom moves a front. So a timetable's
front is first sought without such repairs, and sought again with them only if a trial shows that they pay.

The search is a list of steps, each with a random stream of its own, and all that passes between
them is arrays. A run that resumes at any step therefore ends like one that was never stopped.
"""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from optiprop.compiled.cores import available_threads
from optiprop.compiled.engine import Array
from optiprop.errors import Code, InputError
from optiprop.evaluation.effort import effort_per_design
from optiprop.monitoring import Progress, no_progress
from optiprop.reading.document import dotted
from optiprop.search.archive import Archive, numbers_at
from optiprop.search.designs import as_written_objectives
from optiprop.search.findings import Findings
from optiprop.search.front import thinned
from optiprop.storage.store import Store
from optiprop.study.study import Study
from optiprop.voyage.model import SpeedRule

_GENERATIONS_IN_A_STEP = 10
# With few variables and this share of the sample feasible, further generations add nothing to the shipped studies.
_LEAST_GENERATIONS, _FURTHER_STEPS, _FEW_VARIABLES, _EASY_SHARE = 20, 4, 4, 0.1
_NARROW_SHARE = 0.002
_MUTATION_STEPS, _LEAST_FRONT = 12, 300
_REFINEMENTS = tuple(0.08 / 2**k for k in range(10))
# The head start gets about this many operating points, within these numbers of designs.
_POINTS_OF_SAMPLE, _LEAST_SAMPLE = 10_000_000, 1_000
_MOST_SAMPLE_BY_OBJECTIVES = (10_000, 50_000, 200_000)
# Repairs pay if one of so many designs near the front gets ahead of it by this share of its extent.
_REPAIR_TRIALS, _WORTH_REPAIRING = 400, 0.005
# The second search has a good front to start from, and tries so many times fewer designs.
_COST_OF_REPAIRS = 8
_SAVED = ("shares", "objectives", "nearest", "least_excess", "designs", "feasible")

Step = Callable[[np.random.Generator], None]


@dataclass
class _Search:
    archive: Archive
    population: Array
    algorithm: str
    sample: int
    front_size: int
    feasible_share: float = 0.0
    repairs_pay: bool = True

    def head_start(self, random: np.random.Generator) -> None:
        archive, size = self.archive, self.archive.study.search.population
        archive.scatter(self.sample, random)
        self.feasible_share = archive.feasible / archive.designs
        archive.prune(2 * self.front_size)
        best = archive.shares[thinned(archive.objectives, size)] if len(archive.shares) else archive.nearest[None]
        self.population = np.concatenate([best, random.random((size, best.shape[1]))])[:size]

    def evolve(self, generations: int, random: np.random.Generator) -> None:
        from optiprop.search.genetic import evolve

        self.population = evolve(
            self.archive, self.algorithm, self.population, generations, int(random.integers(2**31))
        )
        self.archive.prune(2 * self.front_size)

    def evolve_if_hard(self, random: np.random.Generator) -> None:
        if len(self.archive.study.variables) > _FEW_VARIABLES or self.feasible_share < _EASY_SHARE:
            self.evolve(_GENERATIONS_IN_A_STEP, random)

    def mutate(self, random: np.random.Generator) -> None:
        self.archive.mutate(max(2 * self.sample // _MUTATION_STEPS, 8), random)
        self.archive.prune(2 * self.front_size)

    def refine(self, step: float, random: np.random.Generator) -> None:
        self.archive.prune(self.front_size)
        self.archive.refine(step)
        self.archive.prune(self.front_size)

    def mend_strays(self, random: np.random.Generator) -> None:
        self.archive.prune(self.front_size)
        self.archive.borrow(random)
        self.archive.polish_edges(random)
        self.archive.prune(self.front_size)

    def match_the_written(self, random: np.random.Generator) -> None:
        """A report leads with the best design that is no worse than the one as written. A front only comes near it."""
        self.archive.add_best_within(as_written_objectives(self.archive.study), random)

    def fill_gaps(self, random: np.random.Generator) -> None:
        """Costly studies polish few designs. Those between them are nearly as good, and cost one trial each."""
        if self._fills_gaps:
            self.archive.fill_gaps(_LEAST_FRONT)

    @property
    def _fills_gaps(self) -> bool:
        study = self.archive.study
        return len(study.objectives) == 2 and study.search.front_size is None

    def without_late_repairs(self, step: Step, random: np.random.Generator) -> None:
        self.archive.repairs_late = False
        step(random)
        self.archive.repairs_late = True

    def try_late_repairs(self, random: np.random.Generator) -> None:
        self.repairs_pay = self.archive.gain_from(self.archive.mutants(_REPAIR_TRIALS, random)) > _WORTH_REPAIRING
        self.archive.prune(len(self.archive.shares))

    def if_repairs_pay(self, step: Step, random: np.random.Generator) -> None:
        if self.repairs_pay:
            self.sample, self.front_size = _sizes(self.archive.study, _COST_OF_REPAIRS)
            step(random)

    def steps(self) -> list[Step]:
        steps, model = self._steps_to_the_front(), self.archive.study.model()
        # Only a front without gaps can show a small gain.
        if self._fills_gaps and model.speed_rule is SpeedRule.TIMETABLE and any(model.auto):
            first = [partial(self.without_late_repairs, step) for step in (*steps, self.fill_gaps)]
            steps = [*first, self.try_late_repairs, *(partial(self.if_repairs_pay, step) for step in steps)]
        return [*steps, self.match_the_written, self.fill_gaps]

    def _steps_to_the_front(self) -> list[Step]:
        stated = self.archive.study.search.generations
        generations = stated or _LEAST_GENERATIONS
        epochs = [
            min(_GENERATIONS_IN_A_STEP, generations - start) for start in range(0, generations, _GENERATIONS_IN_A_STEP)
        ]
        return [
            self.head_start,
            *(partial(self.evolve, count) for count in epochs),
            *[self.evolve_if_hard] * (0 if stated else _FURTHER_STEPS),
            *[self.mutate] * _MUTATION_STEPS,
            self.mend_strays,
            *(partial(self.refine, step) for step in _REFINEMENTS),
            self.mend_strays,
        ]


def require_question(study: Study) -> None:
    if lacking := [name for name in ("variables", "objectives") if not getattr(study, name)]:
        raise InputError.at(Code.BAD_ARGUMENT, study.source, f"has no `{'` and no `'.join(lacking)}` to optimise")


def _sizes(study: Study, cost: int = 1) -> tuple[int, int]:
    """The designs in the sample and on the front."""
    settings, objectives = study.search, len(study.objectives)
    affordable = min(
        _POINTS_OF_SAMPLE // effort_per_design(study.model()), _MOST_SAMPLE_BY_OBJECTIVES[min(objectives, 3) - 1]
    )
    sample = settings.sample or max(affordable // cost, _LEAST_SAMPLE)
    front_size = settings.front_size or min(1000 if objectives <= 2 else 6000, max(sample // 25, 50))
    if settings.sample is None and all(variable.values for variable in study.variables):
        sample = min(sample, 20 * math.prod(variable.size for variable in study.variables))
    return sample, front_size


def _new_search(study: Study, threads: int) -> _Search:
    require_question(study)
    settings, objectives = study.search, len(study.objectives)
    algorithm = settings.algorithm
    if algorithm == "auto":
        algorithm = "ga" if objectives == 1 else "nsga2" if objectives <= 3 else "nsga3"
    if algorithm == "ga" and objectives > 1:
        raise InputError.at(
            Code.BAD_ARGUMENT,
            study.document.place(("search", "algorithm")),
            f"search.algorithm is ga, which takes one objective, not {objectives}",
            dotted(("search", "algorithm")),
        )
    return _Search(Archive.empty(study, threads), np.zeros(0), algorithm, *_sizes(study))


def run_search(
    study: Study, store: Store | None = None, threads: int | None = None, progress: Progress = no_progress
) -> Findings:
    search = _new_search(study, threads or available_threads())
    archive, steps = search.archive, search.steps()
    started, done = time.perf_counter(), 0
    if store is not None and (state := store.resumed) is not None:
        for name in _SAVED:
            setattr(archive, name, state[name] if state[name].ndim else state[name].item())
        search.population, done = state["population"], int(state["steps_done"])
        search.feasible_share = float(state["feasible_share"])
        search.repairs_pay = bool(state.get("repairs_pay", True))
        started -= float(state["seconds"])
    for index in range(done, len(steps)):
        progress("Searching", index, len(steps), archive.front)
        steps[index](np.random.default_rng((study.search.seed, index)))
        if store is not None:
            saved = {name: getattr(archive, name) for name in _SAVED}
            saved |= {"feasible_share": search.feasible_share, "repairs_pay": search.repairs_pay}
            store.save(
                steps_done=index + 1, seconds=time.perf_counter() - started, population=search.population, **saved
            )
    progress("Searching", len(steps), len(steps), archive.front)
    numbers, nearest = numbers_at(study, archive.shares), numbers_at(study, archive.nearest[None])[:, 0]
    sample, front_size = _sizes(study)
    details = {"search": {"algorithm": search.algorithm, "sample": sample, "front_size": front_size}}
    seconds = time.perf_counter() - started
    return Findings(
        study,
        "optimise",
        archive.designs,
        archive.feasible,
        seconds,
        numbers,
        archive.objectives,
        nearest,
        details=details,
        is_narrow=search.feasible_share < _NARROW_SHARE,
    )
