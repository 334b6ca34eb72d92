"""Sweeps and searches, from a study to the files that they leave."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, fields
from pathlib import Path
from threading import Event
from typing import Any

from optiprop.advice.outcome import Outcome, conclude, require_feasible
from optiprop.api.folders import PLOT_FORMATS, Folder, claimed
from optiprop.compiled.cores import available_threads
from optiprop.errors import Code, InputError
from optiprop.files import atomically, write_text
from optiprop.monitoring import Progress, ProgressCallback, monitored
from optiprop.notices import note, warns_of_notices
from optiprop.report.csv_file import write_csv
from optiprop.report.figures.figure import Figure
from optiprop.search.findings import Findings
from optiprop.search.optimise import run_search
from optiprop.search.sweep import run_sweep
from optiprop.storage.store import Store
from optiprop.storage.table_parts import FORMATS
from optiprop.study.loading import StudySource, load_study
from optiprop.study.question import PLOTS
from optiprop.study.study import Study, Uncertainty

MOST_THREADS = 1024


@dataclass(frozen=True)
class _Options:
    """The arguments that a sweep and a search share."""

    out: Folder | None
    uncertainty: bool
    report: bool
    xlsx: bool
    plots: str | None
    resume: bool
    overwrite: bool
    threads: int | None
    progress: ProgressCallback | None
    cancel: Event | None

    @classmethod
    def among(cls, arguments: Mapping[str, Any]) -> "_Options":
        return cls(**{option.name: arguments[option.name] for option in fields(cls)})

    def __post_init__(self) -> None:
        if self.threads is not None and self.threads < 1:
            raise InputError(f"threads is {self.threads}, but must be 1 or more")
        if self.threads is not None and self.threads > MOST_THREADS:
            raise InputError(f"threads is {self.threads}, but the limit is {MOST_THREADS:,}")
        if self.plots not in (None, *PLOT_FORMATS):
            raise InputError(f"plots is {self.plots!r}; the choices are {', '.join(PLOT_FORMATS)}")
        if self.resume and self.out is None:
            raise InputError("resume needs the folder of the run, as `out`")

    def plot_files(self, study: Study, by_default: Sequence[str]) -> dict[str, str]:
        """The file of each plot that is to be saved."""
        return {
            name: f"{name}.{self.plots or 'png'}" for name in (PLOTS if self.plots else (*by_default, *study.plots))
        }


def _save_plots(figures: Mapping[Path, Figure], study: Study) -> None:
    for path, figure in figures.items():
        from optiprop.report.figures.static import picture

        with atomically(path) as draft:
            draft.write_bytes(picture(figure, study.name, path.suffix[1:]))


def _write(outcome: Outcome, store: Store, options: _Options, plot_files: dict[str, str]) -> None:
    folder = store.staging
    if outcome.study.objectives:
        with atomically(folder / "front.csv") as draft:
            write_csv(outcome.front, draft)
        if options.xlsx:
            from optiprop.report.workbook import write_workbook

            write_workbook(outcome, folder / "front.xlsx")
    if options.report or plot_files:
        from optiprop.report.figures.catalogue import figures_of

        lead = outcome.summary.get("lead")
        figures = figures_of(outcome, tuple(plot_files), lead)
        _save_plots(
            {folder / file: figures[name] for name, file in plot_files.items() if name in figures}, outcome.study
        )
        if options.report:
            from optiprop.report.page import render

            figures |= figures_of(outcome, [name for name in PLOTS if name not in plot_files], lead)
            write_text(
                folder / "report.html", render(outcome, {name: figures[name] for name in PLOTS if name in figures})
            )
    store.publish(outcome.summary)


def question_of(study: Study, command: str, front_only: bool = False, table_format: str = "parquet") -> dict[str, Any]:
    """What tells one run from another."""
    table = {"format": None if front_only else table_format} if command == "sweep" else {}
    return {"study": study.fingerprint(), "options": {"command": command, **table}}


def _carry_out(
    study: Study, compute: Callable[[Store | None, Progress], Findings], question: dict[str, Any], options: _Options
) -> Outcome:
    kind = question["options"]
    if "michalski-published" in study.values_of("models.interaction") and study.objectives:
        note(
            Code.DOUBTFUL,
            None,
            "michalski-published has poles at depth Froude numbers 0.215 and 0.443; "
            "a front will settle beside them, on efficiencies that are not real",
            "models.interaction",
        )

    plot_files = options.plot_files(study, ("front",) if options.report or kind["command"] == "optimise" else ())
    claim: Any = nullcontext()
    if options.out is not None:
        claim = claimed(options.out, question, plot_files.values(), options.resume, options.overwrite)
    threads = options.threads or available_threads()
    with monitored(options.progress, options.cancel) as progress, claim as store:
        findings = compute(store, progress)
        table_file = store.folder.resolve() / f"sweep.{kind['format']}" if store and kind.get("format") else None
        doubt = study.uncertainty or (Uncertainty() if options.uncertainty else None)
        outcome = conclude(findings, doubt, table_file, threads, progress)
        if store is not None:
            progress("Writing the results", 0, 1)
            _write(outcome, store, options, plot_files)
            progress("Writing the results", 1, 1)
    require_feasible(outcome)
    return outcome


@warns_of_notices
def sweep(
    study: StudySource,
    out: Folder | None = None,
    *,
    overrides: Mapping[str, Any] | None = None,
    front_only: bool = False,
    format: str = "parquet",
    scheduler: str | None = None,
    uncertainty: bool = False,
    report: bool = True,
    xlsx: bool = False,
    plots: str | None = None,
    resume: bool = False,
    overwrite: bool = False,
    threads: int | None = None,
    chunk_size: int | None = None,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
) -> Outcome:
    """Evaluate the full grid of a study's variables, and find its exact Pareto front.

    Parameters
    ----------
    study : path, dict or Study
        A YAML file, or its content as a dict.
    out : path, optional
        The folder for the results. Without one nothing is written.
    overrides : dict, optional
        Inputs to change, by dotted path, as in ``{"propeller.diameter": "1.7 m"}``. An overridden input stops being
        a variable.
    front_only : bool
        Keep no table of all designs, which allows grids of up to 1e12 designs.
    format : {"parquet", "csv"}
        The file format of the table of all designs.
    scheduler : str, optional
        The address of a Dask scheduler, or "local".
    uncertainty : bool
        Add an uncertainty analysis with the default assumptions, if the study has none of its own.
    report, xlsx : bool
        Whether to write report.html and front.xlsx.
    plots : {"png", "svg"}, optional
        Save every plot in this format.
    resume, overwrite : bool
        Finish an interrupted run in `out`, or replace what is there.
    threads, chunk_size : int, optional
        These change the time and the memory, but never the results.
    progress : callable, optional
        Called with a label, the amount done and the total.
    cancel : threading.Event, optional
        Set it to stop the call.

    Returns
    -------
    Outcome
        The Pareto front and the summary.

    Raises
    ------
    InputError
        If an input is wrong. It lists every mistake, with its file, line and key.
    OutputError
        If a file cannot be written, or would replace another.
    NoFeasibleDesignError
        If no design is feasible. The results are written first.
    CancelledError
        If `cancel` was set.
    """
    if format not in FORMATS:
        raise InputError(f"format is {format!r}; the choices are {', '.join(FORMATS)}")
    if chunk_size is not None and chunk_size < 1:
        raise InputError(f"chunk_size is {chunk_size}, but must be 1 or more")
    options, loaded = _Options.among(locals()), load_study(study, overrides)
    return _carry_out(
        loaded,
        lambda store, report: run_sweep(loaded, store, front_only, format, scheduler, threads, chunk_size, report),
        question_of(loaded, "sweep", front_only, format),
        options,
    )


@warns_of_notices
def optimise(
    study: StudySource,
    out: Folder | None = None,
    *,
    overrides: Mapping[str, Any] | None = None,
    uncertainty: bool = False,
    report: bool = True,
    xlsx: bool = False,
    plots: str | None = None,
    resume: bool = False,
    overwrite: bool = False,
    threads: int | None = None,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
) -> Outcome:
    """Search the ranges of a study's variables for its Pareto front.

    Parameters
    ----------
    study : path, dict or Study
        A YAML file, or its content as a dict.
    out : path, optional
        The folder for the results. Without one nothing is written.
    overrides : dict, optional
        Inputs to change, by dotted path, as in ``{"propeller.diameter": "1.7 m"}``. An overridden input stops being
        a variable.
    uncertainty : bool
        Add an uncertainty analysis with the default assumptions, if the study has none of its own.
    report, xlsx : bool
        Whether to write report.html and front.xlsx.
    plots : {"png", "svg"}, optional
        Save every plot in this format.
    resume, overwrite : bool
        Finish an interrupted run in `out`, or replace what is there.
    threads : int, optional
        The number of threads. It changes the time, but never the results.
    progress : callable, optional
        Called with a label, the amount done and the total. If it has a parameter `front`, that gets a DataFrame of the
        front so far during the search, and None at other times.
    cancel : threading.Event, optional
        Set it to stop the call.

    Returns
    -------
    Outcome
        The Pareto front and the summary.

    Raises
    ------
    InputError
        If an input is wrong. It lists every mistake, with its file, line and key.
    OutputError
        If a file cannot be written, or would replace another.
    NoFeasibleDesignError
        If no design is feasible. The results are written first.
    CancelledError
        If `cancel` was set.
    """
    options, loaded = _Options.among(locals()), load_study(study, overrides)
    return _carry_out(
        loaded,
        lambda store, report: run_search(loaded, store, threads, report),
        question_of(loaded, "optimise"),
        options,
    )


optimize = optimise
