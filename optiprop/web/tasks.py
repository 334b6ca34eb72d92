"""The long work that the page asks for. Each task runs in a process of its own, and tells the server as it goes."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from optiprop.advice.comparison import Entry
from optiprop.advice.outcome import Outcome
from optiprop.api.comparing import load_to_compare, run_comparison
from optiprop.api.design import datasheet, run_evaluation
from optiprop.api.model_tests import run_calibration
from optiprop.api.runs import optimise
from optiprop.errors import Code, InputError, NoFeasibleDesignError
from optiprop.files import write_text
from optiprop.reading.document import Document, Place, dotted, split_path
from optiprop.reading.entries import check
from optiprop.reading.tables.rows import TableFile, source_of
from optiprop.report.calibration_sheet import calibration_figures, render_calibration
from optiprop.report.comparison_answer import answer_of_comparison
from optiprop.report.csv_file import write_csv
from optiprop.report.figures.catalogue import figures_of
from optiprop.report.figures.front_figures import drawn_rows, front_of
from optiprop.report.page import render
from optiprop.report.run_answer import answer_of
from optiprop.report.tables.calibration_tables import calibration_tables, summary_sentence
from optiprop.report.tables.comparison_tables import comparison_table, remarks_table
from optiprop.report.tables.design_tables import limits_table
from optiprop.report.workbook import write_design, write_workbook
from optiprop.search.front import thinned
from optiprop.study.composing.variants import variant_changes
from optiprop.study.question import PLOTS
from optiprop.study.study import Study
from optiprop.tank.calibrated_study import calibrated_inputs
from optiprop.tank.fitting import FACTORS
from optiprop.web.design_space import scaled_weight
from optiprop.web.draft import Edit, typed_change
from optiprop.web.fields import fields
from optiprop.web.views import View, answer_view, figure_view, table_views

if TYPE_CHECKING:
    import pandas as pd

_MOST_OF_A_SEARCH = {"sample": 500_000, "generations": 1000, "population": 1000, "front_size": 10_000}
_MOST_VARIABLES, _MOST_GROWING_POINTS, _SECONDS_BETWEEN_FRONTS = 12, 1500, 0.15


@dataclass(frozen=True)
class Task:
    """`tell` sends parts of the job's state. The files left in `scratch` are offered for download."""

    study: Study
    options: dict[str, str]
    scratch: Path
    tell: Callable[[View], None]

    def progress(self, label: str, done: int, total: int) -> None:
        self.tell({"label": label, "share": done / max(total, 1)})


def _refuse_a_huge_search(study: Study) -> None:
    remedy = "on the page; `optiprop optimise` has no such limit"
    if len(study.variables) > _MOST_VARIABLES:
        raise InputError.at(Code.BAD_VALUE, None, f"at most {_MOST_VARIABLES} inputs can vary {remedy}", "variables")
    for key, most in _MOST_OF_A_SEARCH.items():
        if (getattr(study.search, key) or 0) > most:
            raise InputError.at(Code.BAD_VALUE, None, f"search.{key} is at most {most:,} {remedy}", f"search.{key}")


def _designs(study: Study, front: "pd.DataFrame", rows: Any) -> dict[str, View]:
    """The variables of these rows, by row."""
    table = front.iloc[rows][[own.column for own in study.variables]]
    records = table.set_axis([own.name for own in study.variables], axis=1).to_dict("records")
    return dict(zip(map(str, rows), records, strict=True))


def _growing(study: Study, front: "pd.DataFrame") -> View:
    rows = thinned(front[[own.result for own in study.objectives]].to_numpy(), _MOST_GROWING_POINTS)
    return {"figure": figure_view(front_of(study, front, rows)), "designs": _designs(study, front, rows)}


def _found(outcome: Outcome) -> View:
    answer, lead = answer_of(outcome), outcome.summary.get("lead")
    view: View = {"answer": answer and answer_view(answer), "figure": None, "designs": {}}
    if lead is None:
        return view | {"tables": table_views([limits_table(outcome.summary["nearest"], True, for_client=True)])}
    figure = figures_of(outcome, ("front",), lead).get("front")
    designs = _designs(outcome.study, outcome.front, drawn_rows(outcome))
    return view | {"figure": figure and figure_view(figure), "designs": designs, "lead": str(lead["row"])}


def search(task: Task) -> None:
    _refuse_a_huge_search(task.study)
    last_front = -_SECONDS_BETWEEN_FRONTS

    def progress(label: str, done: int, total: int, front: "pd.DataFrame | None") -> None:
        nonlocal last_front
        task.progress(label, done, total)
        if front is not None and len(front) and time.monotonic() - last_front > _SECONDS_BETWEEN_FRONTS:
            task.tell({"result": _growing(task.study, front)})
            last_front = time.monotonic()

    try:
        outcome = optimise(task.study, progress=progress)
    except NoFeasibleDesignError as error:
        outcome = error.outcome
    task.tell({"result": _found(outcome), "label": "Writing the results", "share": None})
    figures = figures_of(outcome, PLOTS, outcome.summary.get("lead"))
    write_text(task.scratch / "report.html", render(outcome, figures))
    write_csv(outcome.front, task.scratch / "front.csv")
    write_workbook(outcome, task.scratch / "front.xlsx")


def _edits_of_variant(study: Study, name: str, entry: Entry) -> list[Edit]:
    """Its changes, with the values that a search of its own variables found."""
    changes = variant_changes(study.document, name, is_convoy=False)
    edits = [(dotted(own.path), own.value) for own in changes if own.path[0] not in ("variants", "variables")]
    for path in entry.design.get("optimised", ()):
        if path in fields() and fields()[path].declaration:
            edits.append((path, fields()[path].text_of(entry.study.value_at(split_path(path)))))
    return edits + scaled_weight(entry.study, entry.design)


def compare(task: Task) -> None:
    _refuse_a_huge_search(task.study)
    study = load_to_compare(task.study, None)
    comparison = run_comparison([study], task.scratch, False, False, task.progress)
    variants = zip(study.document.get(("variants",)), comparison.entries[1:], strict=True)
    result = {
        "answer": answer_view(answer_of_comparison(comparison)),
        "tables": table_views([comparison_table(comparison.entries), remarks_table(comparison)]),
        "edits": {name: _edits_of_variant(study, name, entry) for name, entry in variants},
    }
    task.tell({"result": result})


def calibrate(task: Task) -> None:
    place = Place(task.study.source, task.study.document.place(()).folder)
    named = {key: task.options.get(key) for key in TableFile.model_fields}
    document = Document({key: typed_change(key, text, place).value for key, text in named.items()}, {(): place})
    table = check(document, (), TableFile, document.data)
    document.raise_problems()
    assert table is not None
    source, method = source_of(document, (), table), task.options.get("method", "auto")
    _, fit = run_calibration(task.study, source, FACTORS, method, None, False, task.progress)
    result = {
        "sentence": summary_sentence(fit),
        "cautions": [f"{doubt}." for doubt in fit["cautions"]],
        "figures": list(map(figure_view, calibration_figures(fit))),
        "tables": table_views(calibration_tables(fit)),
        "edits": list(calibrated_inputs(fit).items()),
    }
    task.tell({"result": result, "label": "Writing the results", "share": None})
    write_text(task.scratch / "calibration.html", render_calibration(task.study, fit))


def report(task: Task) -> None:
    write_design(run_evaluation(task.study, task.scratch, False), task.study, task.scratch / "tables.xlsx")


def data_sheet(task: Task) -> None:
    datasheet(task.study, task.scratch)


TASKS: dict[str, Callable[[Task], None]] = {
    "search": search,
    "compare": compare,
    "calibrate": calibrate,
    "report": report,
    "datasheet": data_sheet,
}
