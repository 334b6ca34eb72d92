"""The `search` section."""

from optiprop.reading.entries import Choice, Count, Section, entry


class Search(Section):
    """How `optimise` searches. optiprop sizes the settings that are left out to suit the study."""

    seed: int = entry(
        Count(0, 2**53), 1, "Seed of the random numbers. On one computer, the same seed gives the same Pareto front"
    )
    algorithm: str = entry(
        Choice(("auto", "nsga2", "nsga3", "ga"), (("NSGA-II", "nsga2"), ("NSGA-III", "nsga3"))),
        "auto",
        "The genetic algorithm of the search. `auto` is GA for one objective, NSGA-II for two or three, and NSGA-III "
        "for more",
    )
    population: int = entry(Count(8, 5000), 100, "Number of designs in each generation of the genetic algorithm")
    generations: int | None = entry(
        Count(1, 100_000),
        None,
        "Number of generations of the genetic algorithm. The default is 60. It is 20 if there are at most four "
        "variables and at least a tenth of the random sample is feasible",
    )
    sample: int | None = entry(
        Count(8, 5_000_000),
        None,
        "Number of random designs with which the search starts. Twice as many are then tried near the Pareto front. "
        "By default, the number suits the study",
    )
    front_size: int | None = entry(
        Count(10, 1_000_000),
        None,
        "Greatest number of designs on the Pareto front. The default is up to 1,000 for two objectives and up to "
        "6,000 for more. It is lower if designs are slow to compute",
    )
