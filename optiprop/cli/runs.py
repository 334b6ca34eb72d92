"""The commands that explore many designs: sweep and optimise."""

import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

from optiprop.cli.design import StudyFile
from optiprop.cli.running import NO_FEASIBLE_DESIGN, Overrides, Overwrite, parse_overrides, running
from optiprop.errors import NoFeasibleDesignError, OutputError

Out = Annotated[
    Path | None, typer.Option(metavar="DIR", help="The folder for the results; by default a new one under results/.")
]
Spread = Annotated[
    bool, typer.Option("--uncertainty", help="Evaluate the Pareto front again under other methods and assumptions.")
]
NoReport = Annotated[bool, typer.Option("--no-report", help="Write no report.html.")]
Xlsx = Annotated[bool, typer.Option("--xlsx", help="Write the Pareto front as front.xlsx too.")]
Plots = Annotated[str | None, typer.Option(metavar="png|svg", help="Save every plot in this format.")]
Resume = Annotated[bool, typer.Option("--resume", help="Finish an interrupted run.")]
Threads = Annotated[
    int | None, typer.Option(min=1, max=1024, metavar="N", help="Number of threads; by default one for each core.")
]

_TO_RESUME = "Add --resume to the same command to finish it."


def _show_outcome(outcome: Any, folder: Path) -> None:
    from optiprop.report.answer import ship_line
    from optiprop.report.figures.catalogue import subject_of
    from optiprop.report.run_answer import answer_of
    from optiprop.report.tables import outcome_tables as say
    from optiprop.report.terminal import show

    show(ship_line(*subject_of(outcome, outcome.summary.get("lead"))), title=outcome.study.name)
    if (answer := answer_of(outcome)) is not None:
        show("", answer.as_text(), say.highlights_table(outcome), say.binding_table(outcome))
    if "uncertainty" in outcome.summary:
        show(say.bands_table(outcome), "", say.uncertainty_sentences(outcome))
    show("", say.counts_text(outcome), f"In {folder}: {', '.join(outcome.summary['files'])}")


def _show_nearest(study: Any, error: NoFeasibleDesignError) -> None:
    from optiprop.report.display import Table, shown
    from optiprop.report.tables.design_tables import limits_table
    from optiprop.report.tables.outcome_tables import key_columns
    from optiprop.report.terminal import show

    values = [
        (shown(name, study).label, shown(name, study).with_unit(error.nearest.get(name))) for name in key_columns(study)
    ]
    show(
        str(error),
        Table("The nearest design", (), values),
        limits_table(error.nearest, only_broken=True),
        title=study.name,
    )


def _run(
    command: str,
    own_options: dict[str, Any],
    /,
    study: StudyFile,
    out: Out = None,
    settings: Overrides = None,
    uncertainty: Spread = False,
    no_report: NoReport = False,
    xlsx: Xlsx = False,
    plots: Plots = None,
    resume: Resume = False,
    overwrite: Overwrite = False,
    threads: Threads = None,
) -> None:
    """The arguments after the first two are those that both commands take."""
    options: dict[str, Any] = {
        "uncertainty": uncertainty,
        "report": not no_report,
        "xlsx": xlsx,
        "plots": plots,
        "threads": threads,
    }
    options |= {"resume": resume, "overwrite": overwrite, **own_options}
    with running(_TO_RESUME) as status:
        from optiprop.api import runs
        from optiprop.cli.default_folder import default_folder
        from optiprop.search.cluster import ClusterError
        from optiprop.storage.store import is_unfinished
        from optiprop.study.loading import load_study

        loaded = load_study(study, parse_overrides(settings))
        question = runs.question_of(loaded, command, options.get("front_only", False), options.get("format", ""))
        folder = out or default_folder(study.stem, question, resume, overwrite)
        try:
            outcome = getattr(runs, command)(loaded, folder, progress=status.progress, **options)
        except NoFeasibleDesignError as error:
            status.say(str(error))
            _show_nearest(loaded, error)
            raise typer.Exit(NO_FEASIBLE_DESIGN) from None
        except (OutputError, ClusterError) as error:
            if (isinstance(error, ClusterError) or "cannot be written" in str(error)) and is_unfinished(folder):
                raise OutputError(f"{error}. The work so far is kept. {_TO_RESUME}") from None
            raise
        status.clear()
        _show_outcome(outcome, folder)


def _with_shared_options(own_options: Callable[..., dict[str, Any]]) -> Callable[..., None]:
    """Make a command of a function that takes only its own options, and returns them as the API names them."""
    own = inspect.signature(own_options).parameters
    shared = [item for item in inspect.signature(_run).parameters.values() if item.kind is not item.POSITIONAL_ONLY]

    def command(**given: Any) -> None:
        _run(own_options.__name__, own_options(**{name: given.pop(name) for name in own}), **given)

    command.__name__, command.__doc__ = own_options.__name__, own_options.__doc__
    command.__signature__ = inspect.Signature([*shared, *own.values()])  # type: ignore[attr-defined]
    return command


@_with_shared_options
def sweep(
    front_only: Annotated[
        bool, typer.Option("--front-only", help="Keep only the Pareto front, not the table of all designs.")
    ] = False,
    table_format: Annotated[
        str, typer.Option("--format", metavar="parquet|csv", help="The format of the table of all designs.")
    ] = "parquet",
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Spread the work over a Dask cluster, or `local`.")
    ] = None,
    chunk_size: Annotated[
        int | None,
        typer.Option(
            min=1, metavar="N", help="The maximum number of designs in a chunk; by default chosen to suit the study."
        ),
    ] = None,
) -> dict[str, Any]:
    """Evaluate the full grid of the variables, and find its exact Pareto front."""
    return {"front_only": front_only, "format": table_format.lower(), "scheduler": scheduler, "chunk_size": chunk_size}


@_with_shared_options
def optimise() -> dict[str, Any]:
    """Search the ranges of the variables for the best trade-offs."""
    return {}
