"""Reads a study, and lists all of its mistakes at once."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from optiprop.errors import Code, InputError, Notice
from optiprop.notices import recording, warns_of_notices
from optiprop.physics.prices import annuity
from optiprop.reading.document import Document, normal_key
from optiprop.reading.entries import (
    Section,
    Text,
    check,
    inner_section,
    read_at,
    read_entry,
)
from optiprop.reading.merging import check_format
from optiprop.reading.tables.rows import expand_table
from optiprop.reading.text_file import suggestion
from optiprop.reading.yaml_file import read_yaml
from optiprop.study import consistency
from optiprop.study.assumptions import note_assumptions
from optiprop.study.bounds import split_limits
from optiprop.study.composing.class_filling import fill_from_classes
from optiprop.study.composing.composition import SHORT_FORMS, Sources, changes_of, compose, write_out
from optiprop.study.composing.fuel_inputs import settle_fuel_inputs, settle_varied_prices
from optiprop.study.composing.hull_sources import settle_own_hull
from optiprop.study.composing.notations import convert_notations
from optiprop.study.composing.variants import VARIANTS, check_variants, variant_changes
from optiprop.study.question import (
    check_question,
    read_objectives,
    read_plots,
    read_uncertainty,
    with_columns,
    with_following_weight,
    without_fixed_variables,
)
from optiprop.study.schema.inputs import Inputs
from optiprop.study.schema.operation import Costs
from optiprop.study.schema.presentation import Advice, Report
from optiprop.study.schema.search import Search
from optiprop.study.study import Study
from optiprop.study.tables.engine_tables import fill_rating
from optiprop.study.tables.file_keys import GAUGE, tables_of
from optiprop.study.tables.gauge_table import read_gauge
from optiprop.study.variables import Variable, read_variables

TOP_LEVEL = (
    "format",
    "name",
    *Inputs.model_fields,
    "variants",
    "variables",
    "objectives",
    "search",
    "advice",
    "report",
    "uncertainty",
    "plots",
)


def _prefer_measured_curve(document: Document, variables: tuple[Variable, ...]) -> None:
    propeller = document.get(("propeller",))
    if (
        isinstance(propeller, dict)
        and propeller.get("open_water") is not None
        and all(v.name != "propeller.series" for v in variables)
    ):
        if normal_key(propeller.get("series") or "measured") != "measured":
            document.note(
                ("propeller", "series"),
                "propeller.series is ignored, because the measured `open_water` is used",
                Code.SET_ASIDE,
            )
        propeller["series"] = "measured"


def _settle_capital_rate(document: Document) -> None:
    """The ranking by a yearly charge is to agree with present values, where the study states how it takes those."""
    paths = [("costs", key) for key in ("interest_rate", "years")]
    if document.get(("costs", "capital_rate")) is None and any(document.get(path) is not None for path in paths):
        stated = (read_at(document, path, Costs) for path in paths)
        rate, years = (
            getattr(Costs(), path[1]) if own is None else own for path, own in zip(paths, stated, strict=True)
        )
        document.put(("costs", "capital_rate"), min(annuity(rate, years), 1.0))


def _sections(document: Document, limits: Any) -> dict[str, Any]:
    """Each section that could be read, and None for the others. A study may have no `convoy`."""
    unread = [
        path for path, (reader, form) in tables_of(document).items() if not expand_table(document, path, reader, form)
    ]
    for path in unread:
        document.put(path[:2], None)
    fill_rating(document)
    if isinstance(unit := document.get((*GAUGE, "unit")), dict) and list(unit) == ["level"]:
        document.put((*GAUGE, "unit"), unit["level"])
    sections: dict[str, Any] = {}
    for name in Inputs.model_fields:
        if name == "convoy" and document.get((name,)) is None:
            continue
        model = inner_section(Inputs, name) or Section
        section = check(document, (name,), model, limits if name == "limits" else document.get((name,)))
        sections[name] = None if any(path[0] == name for path in unread) else section
    return sections


def study_from(sources: Sources, parent: Study | None = None) -> Study:
    """Compose and check a study. A variant or another study that is derived from one has it as its `parent`."""
    written = compose(sources)
    document = written.copy()
    check_format(document)
    if "runs" in document.data and "hull" not in document.data:
        raise InputError.at(
            Code.BAD_FILE,
            document.place(("runs",)),
            "this is a model test and not a study; use `optiprop tank`",
            "runs",
        )
    if "study" in document.data and "hull" not in document.data:
        cause = "this is the summary of a run; its study is under the key `study`, which Python can load as a dict"
        raise InputError.at(Code.BAD_FILE, document.place(("study",)), cause, "study")
    for key in document.data:
        if key not in TOP_LEVEL:
            document.complain(
                (key,), f"is not a known section; {suggestion(key, (*TOP_LEVEL, 'include'))}", Code.UNKNOWN_KEY
            )
    check_variants(document)
    settle_varied_prices(document)
    variables = read_variables(document, ("variables",))
    for path in SHORT_FORMS:
        write_out(document, path)
    uncertain = read_variables(document, ("uncertainty", "inputs"), may_spread=True)
    settle_own_hull(document, {variable.name for variable in (*variables, *uncertain)})
    fill_from_classes(document, variables)
    convert_notations(document, variables, uncertain)
    is_priced_by_volume = settle_fuel_inputs(document, {variable.name for variable in variables})
    _prefer_measured_curve(document, variables)
    _settle_capital_rate(document)
    is_returning = any(document.get(("operation", key)) is not None for key in consistency.OF_THE_WAY_BACK)
    if is_returning and document.get(("operation", "round_trip")) is None:
        document.put(("operation", "round_trip"), True)
    limits, bounds = split_limits(document)
    sections = _sections(document, limits)
    for path, cause in consistency.inconsistencies(sections):
        document.complain(path, cause, Code.CONFLICT)
    gauge = None
    if (waterway := sections["waterway"]) is not None and waterway.gauge is not None:
        with document.reading_file(GAUGE):
            gauge, file = read_gauge(document, GAUGE, waterway.gauge)
            found = waterway.gauge.model_copy(update={"file": file})
            sections["waterway"] = waterway.model_copy(update={"gauge": found})
    name = read_entry(document, ("name",), Text(), document.get(("name",)) or Path(document.place(()).source).stem)
    objectives, uncertainty = read_objectives(document), read_uncertainty(document)
    search = check(document, ("search",), Search, document.get(("search",)))
    advice = check(document, ("advice",), Advice, document.get(("advice",)))
    report = check(document, ("report",), Report, document.get(("report",)))
    plots = read_plots(document)
    document.raise_problems()
    assert search is not None
    assert advice is not None
    assert report is not None
    study = Study(
        name,
        Inputs.model_construct(**sections),
        bounds,
        gauge,
        variables,
        objectives,
        search,
        advice,
        report,
        uncertainty,
        plots,
        sources,
        written,
        is_priced_by_volume,
    )
    study = with_columns(with_following_weight(without_fixed_variables(study, document), document))
    check_question(study, document)
    document.raise_problems()
    note_assumptions(study, document, parent)
    return study


def load_variants(study: Study) -> dict[str, Study]:
    """Each variant by name. All of their mistakes are raised at once."""
    variants, problems = {}, []
    for name in study.document.get(VARIANTS) or {}:
        try:
            with recording() as notices:
                variant = study_from(
                    study.sources.with_changes(variant_changes(study.document, name, study.inputs.convoy is not None)),
                    study,
                )
            variants[name] = replace(variant, notices=tuple(notices))
        except InputError as error:
            problems += [
                Notice(own.code, own.place, f"{own.text} (in the variant {name!r})", own.key) for own in error.problems
            ]
    if problems:
        raise InputError(*problems)
    return variants


StudySource = Study | str | os.PathLike[str] | Mapping[str, Any]


def _sources(study: StudySource) -> Sources:
    if isinstance(study, Study):
        return study.sources
    return Sources.of(Document.from_mapping(study) if isinstance(study, Mapping) else read_yaml(Path(study)))


@warns_of_notices
def load_study(study: StudySource, overrides: Mapping[str, Any] | None = None) -> Study:
    """Read and check a study.

    Parameters
    ----------
    study : path, dict or Study
        A YAML file, or its content as a dict.
    overrides : dict, optional
        Inputs by dotted path, as in ``{"propeller.diameter": "1.7 m"}``. An input that is overridden stops being a
        variable.

    Returns
    -------
    Study
        To pass to the other functions, which then read no file again.

    Raises
    ------
    InputError
        If an input is wrong. It lists every mistake, with its file, line and key.
    """
    if isinstance(study, Study) and not overrides:
        return study
    with recording() as notices:
        loaded = study_from(_sources(study).with_changes(changes_of(overrides or {})))
    return replace(loaded, notices=tuple(dict.fromkeys(notices)))
