"""What the page shows of one design."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from optiprop.advice.fleet import describe_as_written
from optiprop.advice.highlights import with_nearest_limit
from optiprop.advice.sailing_plan import has_plan
from optiprop.advice.words import input_words, listed
from optiprop.errors import Code, InputError, Notice
from optiprop.notices import listening
from optiprop.powering.results import RESULTS
from optiprop.reading.document import split_path
from optiprop.report.answer import answer_as_written, ship_line
from optiprop.report.display import percent, shown
from optiprop.report.figures.catalogue import built, figures_of_design
from optiprop.report.figures.stern import stern
from optiprop.report.tables.design_tables import design_tables, limit_rows, verdict
from optiprop.study.study import Study
from optiprop.study.variables import WEIGHT_INPUTS
from optiprop.web import form
from optiprop.web.draft import Draft, opened
from optiprop.web.views import View, answer_view, figure_view, notice_views, problem_views, table_views

Design = Mapping[str, Any]
_PLOTS = ("power", "engine", "route", "gauge")
# For each key figure, the first of these results that the design has.
_KEY_FIGURES = (
    ("brake_power_kw",),
    ("speed_m_s",),
    ("tonnes_per_year", "payload_t", "displacement_t"),
    ("navigable_share", "time_h", "rpm"),
    ("propulsive_efficiency",),
    ("fuel_l_per_year", "fuel_t_per_year", "energy_kwh_per_year"),
    ("cost_eur_per_year",),
    ("yearly_cost_eur_per_tkm", "yearly_cost_eur_per_km"),
)
_MOST_TABLE_ROWS = 300
_WEIGHT, _HOURS = "hull.lightship", "working_hours"


def _key_figures(design: Design, baseline: Design) -> Iterator[View]:
    for names in _KEY_FIGURES:
        name = next((own for own in names if design.get(own)), names[0])
        value, before, how = design.get(name), baseline.get(name), shown(name)
        change = value / before - 1 if value is not None and before is not None and before > 0 else None
        yield {
            "name": name,
            "label": how.label,
            "text": how.text(value),
            "unit": how.unit,
            "value": value,
            "change": "" if change is None or abs(change) < 5e-4 else percent(change, signed=True),
        }


def _notices(study: Study, changed: list[str]) -> Iterator[Notice]:
    """The study's, and what a user of the form would not expect. `changed` is in the order of the changes."""
    # A search scales a stated weight with the size. A file states it, and so does the form.
    yield from (own for own in study.notices if study.weighed is None or own.key != _WEIGHT)
    since = changed[changed.index(_WEIGHT) :] if _WEIGHT in changed else changed
    is_stated = isinstance(study.inputs.hull.lightship, float) and study.document.get(split_path(_WEIGHT)) is not None
    if is_stated and (weighty := [name for name in WEIGHT_INPUTS if name in since]):
        text = f"The lightship weight stays as stated, although {listed(map(input_words, weighty))} changed."
        yield Notice(Code.ASSUMED, None, f"{text} Type `estimate` for a weight that follows", _WEIGHT)
    if study.case_as_written().is_point and study.document.get(("waterway", "depth")) is None:
        yield Notice(Code.ASSUMED, None, "No depth is given, so the water is taken as deep", "waterway.depth")


def _other_hours(hours: float, baseline: Design | None) -> list[tuple[str, str]]:
    """A gauge changes the default, which would pass for a change in what the ship burns and carries."""
    before = (baseline or {}).get(_HOURS) or hours
    text = (
        f"This design works {hours:,.0f} hours a year, and the baseline {before:,.0f}. So their yearly figures cannot "
        "be compared; state `operation.hours_per_year` in the baseline."
    )
    return [("Caution", text)] * (abs(hours / before - 1) > 1e-6)


def _view(study: Study, baseline: Design | None) -> View:
    design = with_nearest_limit(describe_as_written(study))
    subject, answer = built(study, design), answer_as_written(study, design)
    hours = float(study.case_as_written().values["time_per_year"]) / 3600
    other_hours = _other_hours(hours, baseline)
    comparable = {name: own for name, own in (baseline or {}).items() if not (other_hours and "_per_year" in name)}
    return {
        "title": study.name,
        "ship": ship_line(study.with_variables(()), design),
        "feasible": design["feasible"],
        "verdict": verdict(design),
        "notComputable": design.get("not_computable_because"),
        "answer": answer_view(replace(answer, lines=other_hours + answer.lines)),
        "figures": list(_key_figures(design, comparable)),
        "numbers": {name: own for name, own in design.items() if name in RESULTS} | {_HOURS: hours},
        "limits": [row._asdict() for row in limit_rows(design, for_client=True)],
        "stern": subject and asdict(stern(subject, int(subject.case.values["blades"]))),
        "used": form.values_used(study, design, subject.built if subject else None),
        "ranges": form.variable_ranges(study),
        "hasPlan": has_plan(study, design),
        "hasUncertainty": study.uncertainty is not None,
    }


def design_view(draft: Draft, folder: Path, baseline: Design | None, changed: list[str]) -> View:
    """The form's values, with the design or the mistakes. `changed` names the inputs that left the baseline."""
    view: View = {}
    try:
        with opened(draft, folder) as own:
            with listening(lambda notice: None):
                view["written"] = form.as_written(own.composed())
            study = own.study()
            view["notices"] = notice_views(_notices(study, changed), folder, draft.name)
            return view | {"design": _view(study, baseline)}
    except InputError as error:
        return view | {"problems": problem_views(error, folder, draft.name)}


def details_view(draft: Draft, folder: Path) -> View:
    """The plots and the tables, which take longer than the key figures."""
    with opened(draft, folder) as own:
        study = own.study()
        design = describe_as_written(study)
        figures = figures_of_design(study, design, _PLOTS)
    tables = (table for table in design_tables(design, for_client=True) if len(table.rows) <= _MOST_TABLE_ROWS)
    return {"figures": {name: figure_view(figure) for name, figure in figures.items()}, "tables": table_views(tables)}
