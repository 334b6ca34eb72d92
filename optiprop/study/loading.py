"""Reads a study, and lists all of its mistakes at once."""

import itertools
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pydantic import Field

from optiprop.errors import InputError
from optiprop.powering.results import RESULTS
from optiprop.powering.wiring import wiring_of
from optiprop.study import consistency
from optiprop.study.bounds import split_limits
from optiprop.study.composition import apply_overrides, check_format, merge_includes
from optiprop.study.document import Document, KeyPath, dotted, normal_key
from optiprop.study.fields import (
    Choice,
    Count,
    Section,
    Switch,
    Text,
    check,
    entry,
    entry_of,
    inner_section,
    read_entry,
)
from optiprop.study.gauge_file import read_gauge
from optiprop.study.hull_classes import ASSUMED_BLOCK_COEFFICIENT, CLASSES
from optiprop.study.numbers import shown
from optiprop.study.open_water_table import OpenWaterFile, read_open_water
from optiprop.study.rows import Tables, expand_table, locate, read_legs, rows_of
from optiprop.study.schema import Hull, Inputs, ResistancePoint, Search, TableFile
from optiprop.study.study import Objective, Study, Uncertainty
from optiprop.study.text_file import note, suggestion
from optiprop.study.variables import Variable, read_variables
from optiprop.study.yaml_file import read_yaml

PLOTS = (
    "front",
    "choices",
    "design_space",
    "uncertainty",
    "power",
    "interaction",
    "open_water",
    "engine",
    "route",
    "gauge",
)
TOP_LEVEL = (
    "format",
    "name",
    "include",
    *Inputs.model_fields,
    "variables",
    "objectives",
    "search",
    "uncertainty",
    "plots",
)
GAUGE: KeyPath = ("waterway", "gauge")
TABLES: Tables = {
    ("waterway", "legs"): (read_legs, TableFile),
    ("propeller", "open_water"): (read_open_water, OpenWaterFile),
    ("measured", "resistance", "curve"): (rows_of(ResistancePoint), TableFile),
}
_NEEDS = {
    "payload": "`hull.lightship`",
    "lightship": "`hull.lightship`",
    "tkm": "`waterway.legs` and `hull.lightship`",
    "_per_t": "`waterway.gauge`, `waterway.legs` and `hull.lightship`",
    "tonnes": "`waterway.gauge`, `waterway.legs` and `hull.lightship`",
    "constant": "`operation.arrival_time`",
    "trial": "`limits.trial`",
    "engine": "`engine.power` and `engine.rpm`",
    "gear": "`engine.rpm`",
    "bollard": "`engine.power`",
    "limit_speed": "a width",
    "return_current": "a width",
    "navigable": "`waterway.gauge`",
    "depth_": "`waterway.gauge`",
    "least_draught": "`waterway.gauge`",
    "worst_year": "`waterway.gauge`",
    "": "a route under `waterway.legs`",
}


class UncertaintySection(Section):
    """The assumptions under which the front is evaluated again."""

    samples: int = entry(Count(8, 65_536), Uncertainty.samples, "Number of quasi-random samples")
    defaults: bool = entry(Switch(), True, "Vary the default set of methods and factors as well")
    inputs: dict[str, Any] = Field(
        {}, description="Ranges by dotted path: `{min, max}`, `{values: [...]}` or `{spread: 10 %}`"
    )


def _fill_from_class(document: Document) -> None:
    hull, how = document.get(("hull",)), entry_of(Hull, "class_")
    if how is None or not isinstance(hull, dict) or hull.get("class") is None:
        return
    # An unknown class is reported with its section; any class then spares the errors that would follow from it.
    start = CLASSES[read_entry(document, ("hull", "class"), how, hull["class"]) or "M8"]
    filled = {
        "length": start.length,
        "beam": start.beam,
        "design_draught": start.design_draught,
        "lightship": "estimate",
    }
    if hull.get("displacement") is None and hull.get("block_coefficient") is None:
        filled["block_coefficient"] = ASSUMED_BLOCK_COEFFICIENT
        note(
            f"{document.place(('hull', 'class'))}: "
            f"hull.block_coefficient is taken as {ASSUMED_BLOCK_COEFFICIENT}, which is illustrative"
        )
    hull |= {key: value for key, value in filled.items() if hull.get(key) is None}


def _prefer_measured_curve(document: Document, variables: tuple[Variable, ...]) -> None:
    propeller = document.get(("propeller",))
    if (
        isinstance(propeller, dict)
        and propeller.get("open_water") is not None
        and all(v.name != "propeller.series" for v in variables)
    ):
        if normal_key(propeller.get("series") or "measured") != "measured":
            note(
                f"{document.place(('propeller', 'series'))}: "
                "propeller.series is set aside for the measured `open_water`"
            )
        propeller["series"] = "measured"


def _names(document: Document, path: KeyPath) -> list[tuple[KeyPath, str]]:
    """A list of names, which may be written without its brackets."""
    given = document.get(path) or []
    names = given if isinstance(given, list) else str(given).split(",")
    return [((*path, k), normal_key(name)) for k, name in enumerate(names)]


def _objectives(document: Document) -> tuple[Objective, ...]:
    section = document.get(("objectives",)) or {}
    if not isinstance(section, dict):
        document.complain(("objectives",), "must hold `minimise: [...]` or `maximise: [...]`")
        return ()
    found: dict[str, Objective] = {}
    for key in section:
        if key not in ("minimise", "maximise"):
            document.complain(("objectives", key), f"is not a known key; {suggestion(key, ('minimise', 'maximise'))}")
        for path, name in _names(document, ("objectives", key)):
            if name not in RESULTS:
                document.complain(path, f"is {shown(name)}, which is not a result; {suggestion(name, RESULTS)}")
            elif name in found:
                document.complain(path, f"names {name} a second time")
            else:
                found[name] = Objective(name, key == "maximise")
    return tuple(sorted(found.values(), key=lambda objective: objective.maximise))


def _uncertainty(document: Document) -> Uncertainty | None:
    if "uncertainty" not in document.data:
        return None
    given = document.data["uncertainty"]
    if given is not None and not isinstance(given, dict):
        return Uncertainty() if read_entry(document, ("uncertainty",), Switch(), given) else None
    section = check(document, ("uncertainty",), UncertaintySection, given)
    inputs = read_variables(document, ("uncertainty", "inputs"), may_spread=True)
    if section is not None and not section.defaults and not inputs:
        document.complain(("uncertainty",), "has nothing to vary: give `inputs`, or leave `defaults` on")
    return None if section is None else Uncertainty(section.samples, section.defaults, inputs)


def _sections(document: Document, limits: Any) -> dict[str, Any]:
    """Each section that could be read, and None for the others."""
    unread = [path for path, (reader, form) in TABLES.items() if not expand_table(document, path, reader, form)]
    for path in unread:
        document.put(path[:2], None)
    sections: dict[str, Any] = {}
    for name in Inputs.model_fields:
        model = inner_section(Inputs, name) or Section
        section = check(document, (name,), model, limits if name == "limits" else document.get((name,)))
        sections[name] = None if any(path[0] == name for path in unread) else section
    return sections


def _check_variable(study: Study, document: Document, at: KeyPath, variable: Variable) -> bool:
    """Whether the input exists in this study."""
    try:
        study.with_values({variable.path: None})
    except (AttributeError, IndexError, TypeError):
        document.complain((*at, variable.name), f"cannot vary, because the study has no {dotted(variable.path[:-1])}")
        return False
    return True


def _without_fixed_variables(study: Study, document: Document) -> Study:
    """A Ka name or a measured curve fixes inputs that a study written for the B-series may let vary."""
    series = study.values_of("propeller.series")
    fixed = ["propeller.area_ratio", "propeller.blades"] * ("B" not in series) + ["propeller.pitch_ratio"] * (
        set(series) == {"measured"}
    )
    for name in (variable.name for variable in study.variables if variable.name in fixed):
        note(
            f"{document.place(('variables', name))}: variables.{name} is set aside, "
            f"because the {series[0]} propeller fixes it"
        )
    return study.with_variables(tuple(variable for variable in study.variables if variable.name not in fixed))


def _check_question(study: Study, document: Document) -> None:
    """Check that the variables make sense together, and that the results asked for exist."""
    uncertain = study.uncertainty.inputs if study.uncertainty else ()
    groups: list[tuple[KeyPath, tuple[Variable, ...]]] = [
        (("variables",), study.variables),
        (("uncertainty", "inputs"), uncertain),
    ]
    exist = [_check_variable(study, document, at, variable) for at, variables in groups for variable in variables]
    if not all(exist):
        return
    start = study.first_design()
    trials = [
        study.first_design(choices)
        for choices in itertools.product(*(range(v.size) for v in study.variables if v.is_choice))
    ]
    for variable in uncertain:
        if variable.spread is None:
            trials += [start.with_values({variable.path: value}) for value in variable.values or (variable.low,)]
        elif not isinstance(start.value_at(variable.path), float):
            document.complain(
                ("uncertainty", "inputs", variable.name),
                "has a spread, but the study gives it no number to spread around",
            )
    for trial in trials:
        for path, cause in consistency.inconsistencies(dict(trial.inputs), is_as_written=False):
            document.complain(path, f"{cause} (with the variables in place)")
    if document.problems:
        return
    available = set.intersection(*(set(wiring_of(trial.case_as_written()).results) for trial in trials))
    asked = [(("objectives", "maximise" if o.maximise else "minimise"), o.result) for o in study.objectives]
    asked += [(("limits", bound.result), bound.result) for bound in start.bounds]
    asked += [(("limits", "payload"), "payload_t")] * bool(study.inputs.limits.payload)
    for path, name in asked:
        if name not in available:
            document.complain(
                path, f"asks for {name}, which needs {next(need for part, need in _NEEDS.items() if part in name)}"
            )


def _study_from(written: Document) -> Study:
    document = written.copy()
    check_format(document)
    if "runs" in document.data and "hull" not in document.data:
        raise InputError(f"{document.place(('runs',))}: this is a model test and not a study; use `optiprop tank`")
    for key in document.data:
        if key not in TOP_LEVEL:
            document.complain((key,), f"is not a known section; {suggestion(key, TOP_LEVEL)}")
    variables = read_variables(document, ("variables",))
    _fill_from_class(document)
    _prefer_measured_curve(document, variables)
    if document.get(("operation", "return_draught")) is not None and document.get(("operation", "round_trip")) is None:
        document.put(("operation", "round_trip"), True)
    limits, bounds = split_limits(document)
    sections = _sections(document, limits)
    for path, cause in consistency.inconsistencies(sections):
        document.complain(path, cause)
    gauge = None
    if (waterway := sections["waterway"]) is not None and waterway.gauge is not None:
        try:
            gauge = read_gauge(document, GAUGE, waterway.gauge)
            found_at = str(locate(document, (*GAUGE, "file"), waterway.gauge.file).resolve())
            sections["waterway"] = waterway.model_copy(
                update={"gauge": waterway.gauge.model_copy(update={"file": found_at})}
            )
        except InputError as error:
            document.problems += error.problems
    name = read_entry(document, ("name",), Text(), document.get(("name",)) or Path(document.place(()).source).stem)
    objectives, uncertainty = _objectives(document), _uncertainty(document)
    search = check(document, ("search",), Search, document.get(("search",)))
    plots = tuple(read_entry(document, path, Choice(PLOTS), plot) for path, plot in _names(document, ("plots",)))
    document.raise_problems()
    assert search is not None
    study = Study(
        name,
        Inputs.model_construct(**sections),
        bounds,
        gauge,
        variables,
        objectives,
        search,
        uncertainty,
        plots,
        written,
    )
    study = _without_fixed_variables(study, document)
    _check_question(study, document)
    document.raise_problems()
    for path, remark in consistency.assumptions(study.inputs):
        note(f"{document.place(path)}: {dotted(path)} {remark}")
    return study


StudySource = Study | str | os.PathLike[str] | Mapping[str, Any]


def load_study(study: StudySource, overrides: Mapping[str, Any] | None = None) -> Study:
    """Read and check a study.

    Parameters
    ----------
    study : path, dict or Study
        A YAML file, or its content as a dict.
    overrides : dict, optional
        Inputs by dotted path, as in ``{"propeller.diameter": "1.7 m"}``. An input that is
        overridden stops being a variable.

    Raises
    ------
    InputError
        With every mistake found, each by file, line and key.
    """
    if isinstance(study, Study):
        if not overrides:
            return study
        document = study.document.copy()
    else:
        document = Document.from_mapping(study) if isinstance(study, Mapping) else read_yaml(Path(study))
        merge_includes(document)
    apply_overrides(document, overrides or {}, TABLES)
    return _study_from(document)
