"""The `search` section."""

from optiprop.reading.entries import Choice, Count, Section, entry


class Search(Section):
    """How `optimise` searches. What is left out is sized to the study."""

    seed: int = entry(Count(0, 2**53), 1, "One seed gives one front")
    algorithm: str = entry(
        Choice(("auto", "nsga2", "nsga3", "ga"), (("NSGA-II", "nsga2"), ("NSGA-III", "nsga3"))),
        "auto",
        "`auto` is GA for one objective, NSGA-II up to three, and NSGA-III beyond",
    )
    population: int = entry(Count(8, 5000), 100, "Designs in each generation")
    generations: int | None = entry(
        Count(1, 100_000),
        None,
        "Number of generations; by default 60, or 20 with up to four variables and a tenth of the sample feasible",
    )
    sample: int | None = entry(
        Count(8, 5_000_000), None, "Designs in the head start; twice as many then polish the front"
    )
    front_size: int | None = entry(
        Count(10, 1_000_000),
        None,
        "Most designs on the front; by default up to 1,000 for two objectives and 6,000 for more, "
        "and fewer where designs are slow to compute",
    )
