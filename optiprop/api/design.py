"""One design: writing a study to start from, evaluating it, its data sheet and its plots."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from optiprop.advice.fleet import describe_as_written
from optiprop.advice.outcome import Outcome
from optiprop.advice.sailing_plan import has_plan, steady_sailing
from optiprop.api.folders import Folder, staging
from optiprop.errors import Code, InputError
from optiprop.evaluation.description import describe
from optiprop.files import write_text
from optiprop.notices import warns_of_notices
from optiprop.reading.text_file import suggestion
from optiprop.study.examples import DEFAULT, copy_example
from optiprop.study.loading import StudySource, load_study
from optiprop.study.question import PLOTS
from optiprop.study.study import Study

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure


def new(example: str = DEFAULT, out: str | os.PathLike[str] | None = None, *, overwrite: bool = False) -> Path:
    """Write a commented example study, with any tables that it names.

    Parameters
    ----------
    example : str
        Its name, as `optiprop new --list` gives them.
    out : path, optional
        A YAML file or a folder. By default the example keeps its name in the current folder.
    overwrite : bool
        Whether to replace earlier files.

    Returns
    -------
    Path
        The study that was written.

    Raises
    ------
    OutputError
        If a file cannot be written, or would replace another.
    """
    return copy_example(example, None if out is None else Path(out), overwrite)[0]


def run_evaluation(study: Study, out: Folder | None, overwrite: bool) -> dict[str, Any]:
    design = describe_as_written(study)
    if out is not None:
        from optiprop.report.page import render_design
        from optiprop.report.skipper_sheet import render_plan

        with staging(out, "evaluate", (study,), {"as_written": design}, overwrite) as folder:
            write_text(folder / "report.html", render_design(study, design))
            if has_plan(study, design):
                write_text(folder / "skipper.html", render_plan(study, design, steady_sailing(study, design)))
    return design


@warns_of_notices
def evaluate(
    study: StudySource,
    overrides: Mapping[str, Any] | None = None,
    *,
    out: Folder | None = None,
    overwrite: bool = False,
) -> "pd.Series":
    """Evaluate the baseline design; variables are ignored. For many designs, use an `Evaluator`.

    Parameters
    ----------
    study : path, dict or Study
        A YAML file, or its content as a dict.
    overrides : dict, optional
        Inputs to change, by dotted path, as in ``{"propeller.diameter": "1.7 m"}``. An overridden input stops being
        a variable.
    out : path, optional
        A folder for report.html and summary.json, and for a trip with an arrival time the skipper's page.
    overwrite : bool
        Whether to replace earlier files.

    Returns
    -------
    Series
        The names of `optiprop evaluate --json`, with None where there is no number. `limits` and `legs` are DataFrames.

    Raises
    ------
    InputError
        If an input is wrong. It lists every mistake, with its file, line and key.
    OutputError
        If a file cannot be written, or would replace another.
    """
    import pandas as pd

    loaded = load_study(study, overrides)
    design = run_evaluation(loaded, out, overwrite)
    tables = {name: pd.DataFrame(design[name]) for name in ("limits", "legs") if name in design}
    return pd.Series(design | tables, name=loaded.name, dtype=object)


@warns_of_notices
def datasheet(
    study: StudySource, out: Folder, overrides: Mapping[str, Any] | None = None, *, overwrite: bool = False
) -> Path:
    """Write the data sheet of the baseline design, for a propeller maker and an engine maker.

    Parameters
    ----------
    study : path, dict or Study
        A YAML file, or its content as a dict.
    out : path
        A folder for datasheet.html, datasheet.xlsx and summary.json.
    overrides : dict, optional
        Inputs by dotted path, as for `evaluate`.
    overwrite : bool
        Whether to replace earlier files.

    Returns
    -------
    Path
        The file datasheet.html, which prints on two A4 pages.

    Raises
    ------
    InputError
        If an input is wrong, or if the design cannot be computed.
    OutputError
        If a file cannot be written, or would replace another.
    """
    from optiprop.report.data_sheet import write_data_sheet
    from optiprop.report.figures.catalogue import built

    loaded = load_study(study, overrides)
    design = describe_as_written(loaded)
    if (subject := built(loaded, design)) is None:
        cause = design.get("not_computable_because", "its design point has no result")
        raise InputError.at(Code.UNAVAILABLE_RESULT, loaded.source, f"has no data sheet, because {cause}")
    with staging(out, "datasheet", (loaded,), {"as_written": design}, overwrite) as folder:
        write_data_sheet(loaded, subject, folder)
    return Path(out) / "datasheet.html"


@warns_of_notices
def plot(source: Outcome | StudySource, name: str = "front", *, lead: bool = False) -> "Figure":
    """One of the report's figures.

    Parameters
    ----------
    source : Outcome, path, dict or Study
        For an outcome, the figures of a design show `Outcome.recommended`; for a study, the baseline design.
    name : str
        Such as "front", "design_space", "power" or "engine".
    lead : bool
        Show `Outcome.lead` instead, as the report does.

    Returns
    -------
    matplotlib.figure.Figure
        Its `savefig` writes PNG or SVG.

    Raises
    ------
    InputError
        If there is no such figure for this source.
    """
    from optiprop.report.figures import catalogue, static

    if name not in PLOTS:
        raise InputError(f"there is no plot {name!r}; {suggestion(name, PLOTS)}")
    study = source.study if isinstance(source, Outcome) else load_study(source)
    found = (
        catalogue.figures_of(source, (name,), source.summary.get("lead") if lead else None)
        if isinstance(source, Outcome)
        else catalogue.figures_of_design(study, describe(study.case_as_written()), (name,))
    )
    if name not in found:
        raise InputError.at(
            Code.BAD_ARGUMENT,
            study.source,
            f"the plot {name!r} does not apply to this {'outcome' if isinstance(source, Outcome) else 'study alone'}",
        )
    return static.draw(found[name], study.name)
