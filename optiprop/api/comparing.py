"""A design beside its variants, or several studies beside each other."""

from collections.abc import Mapping, Sequence
from contextlib import nullcontext
from pathlib import Path
from threading import Event
from typing import TYPE_CHECKING, Any

from optiprop.advice.comparison import Comparison, Entry, compare_studies
from optiprop.api.folders import Folder, staging
from optiprop.compiled.cores import available_threads
from optiprop.errors import Code, InputError
from optiprop.files import atomically, finite, write_text
from optiprop.monitoring import ProgressCallback, monitored
from optiprop.notices import warns_of_notices
from optiprop.study.composing.composition import key_path
from optiprop.study.loading import StudySource, load_study
from optiprop.study.study import Study, Uncertainty

if TYPE_CHECKING:
    import pandas as pd

_NESTED = ["limits", "legs", "gauge", "design_point", "warning_meanings"]


def _frame(entries: Sequence[Entry]) -> "pd.DataFrame":
    import pandas as pd

    return pd.DataFrame([finite(entry.design) for entry in entries])


def _write(folder: Path, studies: Sequence[Study], comparison: Comparison) -> None:
    from optiprop.report.csv_file import write_csv
    from optiprop.report.page import render_comparison
    from optiprop.report.workbook import FORMULA_STARTS, write_comparison

    table = _frame(comparison.entries).drop(columns=_NESTED, errors="ignore")
    table = table.map(lambda value: "; ".join(value) if isinstance(value, list) else value)
    write_comparison(table, studies[0], folder / "compare.xlsx")
    # A CSV file has no other way to tell a spreadsheet that a name is text.
    table["name"] = ["'" * name.startswith(FORMULA_STARTS) + name for name in table["name"]]
    mixed = {name: "string" for name in table if table[name].dtype == object}
    with atomically(folder / "compare.csv") as draft:
        write_csv(table.astype(mixed), draft)
    write_text(folder / "report.html", render_comparison(studies[0], comparison))


def load_to_compare(source: StudySource, overrides: Mapping[str, Any] | None) -> Study:
    """A study's own variables are set aside, so nothing is to be said of them."""
    kept = {key: value for key, value in (overrides or {}).items() if key_path(key)[:1] != ("variables",)}
    return load_study(source, kept | {"variables": None})


def run_comparison(
    studies: Sequence[Study],
    out: Folder | None,
    uncertainty: bool,
    overwrite: bool,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
) -> Comparison:
    if len(studies) == 1 and not studies[0].document.get(("variants",)):
        raise InputError.at(
            Code.BAD_ARGUMENT, studies[0].source, "has no `variants` to compare; add some, or name a second study"
        )
    doubt = studies[0].uncertainty or (Uncertainty() if uncertainty else None)
    summary: dict[str, Any] = {}
    with (
        monitored(progress, cancel) as report,
        nullcontext() if out is None else staging(out, "compare", studies, summary, overwrite) as folder,
    ):
        comparison = compare_studies(studies, doubt, available_threads(), report)
        summary |= comparison.to_dict()
        if folder is not None:
            _write(folder, studies, comparison)
    return comparison


@warns_of_notices
def compare(
    study: StudySource | Sequence[StudySource],
    *others: StudySource,
    out: Folder | None = None,
    overrides: Mapping[str, Any] | None = None,
    uncertainty: bool = False,
    overwrite: bool = False,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
) -> "pd.DataFrame":
    """Compare a design with its `variants`, and with any other studies.

    A variant with variables of its own is optimised first.

    Parameters
    ----------
    study, *others : path, dict or Study
        The studies, as separate arguments or as one list. The first is the baseline.
    out : path, optional
        A folder for report.html, compare.csv, compare.xlsx and summary.json.
    overrides : dict, optional
        Inputs by dotted path. They apply to every study, before its variants.
    uncertainty : bool
        Whether to say how often each design wins under the default assumptions.
    overwrite : bool
        Whether to replace earlier files.
    progress : callable, optional
        Called with a label, the amount done and the total.
    cancel : threading.Event, optional
        Set it to stop the call.

    Returns
    -------
    DataFrame
        A row for each design with its savings, by the names of `optiprop compare --json`. ``attrs["verdict"]``
        holds the `choice`, or None and the designs that are `too_close` to call.

    Raises
    ------
    InputError
        If an input is wrong. It lists every mistake, with its file, line and key.
    OutputError
        If a file cannot be written, or would replace another.
    CancelledError
        If `cancel` was set.
    """
    sources: list[Any] = [*study, *others] if isinstance(study, list | tuple) else [study, *others]
    if not sources:
        raise InputError("compare needs a study")
    studies = [load_to_compare(source, overrides) for source in sources]
    comparison = run_comparison(studies, out, uncertainty, overwrite, progress, cancel)
    table = _frame(comparison.entries)
    table.attrs["verdict"] = comparison.verdict.to_dict()
    return table
