"""pymoo's genetic algorithms, run on the unit cube with whole generations as batches."""

from typing import Any

import numpy as np
from pymoo.core.problem import Problem
from pymoo.optimize import minimize

from optiprop.compiled.engine import Array
from optiprop.search.archive import Archive

# Stands in for the objectives of an infeasible design, which pymoo ranks by its excess alone.
UNUSABLE = 1e30


class _Designs(Problem):  # type: ignore[misc]
    def __init__(self, archive: Archive) -> None:
        super().__init__(
            n_var=len(archive.nearest), n_obj=len(archive.study.objectives), n_ieq_constr=1, xl=0.0, xu=1.0
        )
        self.archive = archive

    def _evaluate(self, shares: Array, out: dict[str, Any], *args: Any, **kwargs: Any) -> None:
        objectives, excess = self.archive.add(shares)
        out["F"], out["G"] = np.where(np.isfinite(objectives), objectives, UNUSABLE), excess[:, None]


def _less_infeasible(population: Any, pairs: Any, **others: Any) -> Any:
    """The winner of each pair. They come in random order; pymoo's own breaks a tie with an unseeded generator."""
    excess = population.get("CV")[:, 0]
    return np.where(excess[pairs[:, 1]] < excess[pairs[:, 0]], pairs[:, 1], pairs[:, 0])[:, None]


class _Extent:
    """Scales NSGA-III's objectives by the front's extent. pymoo's own way turns off every warning in the process."""

    def __init__(self, objectives: int) -> None:
        self.ideal_point, self.nadir_point = np.full(objectives, np.inf), np.full(objectives, np.inf)

    def update(self, objectives: Array, nds: Any) -> None:
        self.ideal_point = np.minimum(self.ideal_point, objectives.min(axis=0))
        worst = objectives[nds].max(axis=0)
        self.nadir_point = np.where(worst > self.ideal_point, worst, self.ideal_point + 1.0)


def _algorithm(name: str, objectives: int, population: Array) -> Any:
    settings = {"pop_size": len(population), "sampling": population, "eliminate_duplicates": False}
    if name == "ga":
        from pymoo.algorithms.soo.nonconvex.ga import GA

        return GA(**settings)
    if name == "nsga2":
        from pymoo.algorithms.moo.nsga2 import NSGA2

        return NSGA2(**settings)
    from pymoo.algorithms.moo.nsga3 import NSGA3
    from pymoo.operators.selection.tournament import TournamentSelection
    from pymoo.util.reference_direction import UniformReferenceDirectionFactory, get_partition_closest_to_points

    partitions = get_partition_closest_to_points(len(population), objectives) if objectives > 1 else 1
    directions = UniformReferenceDirectionFactory(objectives, n_partitions=partitions).do()
    algorithm = NSGA3(directions, selection=TournamentSelection(_less_infeasible), **settings)
    algorithm.survival.norm = _Extent(objectives)
    return algorithm


def evolve(archive: Archive, name: str, population: Array, generations: int, seed: int) -> Array:
    """The population after some generations. Every design tried goes to the archive."""
    algorithm = _algorithm(name, len(archive.study.objectives), population)
    result = minimize(_Designs(archive), algorithm, ("n_gen", generations + 1), seed=seed, copy_algorithm=False)
    return np.array(result.pop.get("X"), float)
