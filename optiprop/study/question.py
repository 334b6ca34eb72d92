"""What a study asks for (objectives, uncertainty and plots), and whether its inputs can answer that."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from pydantic import Field

from optiprop.errors import Code
from optiprop.physics.propeller import ka_series
from optiprop.powering.methods import SERIES
from optiprop.powering.result import Origin, Topic
from optiprop.powering.results import RESULTS
from optiprop.reading.document import Document, KeyPath, dotted, normal_key
from optiprop.reading.entries import (
    Choice,
    Count,
    Section,
    Switch,
    check,
    entry,
    read_entry,
)
from optiprop.reading.numbers import shown
from optiprop.reading.text_file import suggestion
from optiprop.study import consistency
from optiprop.study.cases import weighed_design
from optiprop.study.schema.inputs import Inputs, declaration_at
from optiprop.study.study import Objective, Study, Uncertainty
from optiprop.study.variables import WEIGHT_INPUTS, Variable, read_variables
from optiprop.voyage.model import Model, model_of

PLOTS = (
    "front",
    "choices",
    "design_space",
    "uncertainty",
    "power",
    "interaction",
    "open_water",
    "engine",
    "pull",
    "route",
    "gauge",
)


class UncertaintySection(Section):
    """The assumptions under which the front is evaluated again."""

    samples: int = entry(Count(8, 65_536), Uncertainty.samples, "Number of samples of the methods and factors")
    defaults: bool = entry(Switch(), True, "Vary the default set of methods and factors as well")
    inputs: dict[str, Any] = Field(
        {},
        description="More inputs to vary, by dotted path: `{min, max}`, `{values: [...]}` or `{spread: 10 %}`",
    )


def _names(document: Document, path: KeyPath) -> list[tuple[KeyPath, str]]:
    """A list of names, which may be written without its brackets."""
    given = document.get(path) or []
    names = given if isinstance(given, list) else str(given).split(",")
    return [((*path, k), normal_key(name)) for k, name in enumerate(names)]


def read_objectives(document: Document) -> tuple[Objective, ...]:
    section = document.get(("objectives",)) or {}
    if not isinstance(section, dict):
        document.complain(("objectives",), "must hold `minimise: [...]` or `maximise: [...]`")
        return ()
    found: dict[str, Objective] = {}
    for key in section:
        if key not in ("minimise", "maximise"):
            document.complain(
                ("objectives", key),
                f"is not a known key; {suggestion(key, ('minimise', 'maximise'))}",
                Code.UNKNOWN_KEY,
            )
        for path, name in _names(document, ("objectives", key)):
            if name not in RESULTS:
                document.complain(path, f"is {shown(name)}, which is not a result; {suggestion(name, RESULTS)}")
            elif name in found:
                document.complain(path, f"names {name} a second time")
            else:
                found[name] = Objective(name, key == "maximise")
    return tuple(sorted(found.values(), key=lambda objective: objective.maximise))


def read_uncertainty(document: Document) -> Uncertainty | None:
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


def _check_variable(study: Study, document: Document, at: KeyPath, variable: Variable) -> bool:
    """Whether the input exists in this study."""
    try:
        study.with_values({variable.path: None})
    except (AttributeError, IndexError, TypeError):
        document.complain((*at, variable.name), f"cannot vary, because the study has no {dotted(variable.path[:-1])}")
        return False
    return True


def without_fixed_variables(study: Study, document: Document) -> Study:
    """A Ka name or a measured curve fixes inputs that a study written for the B-series may let vary."""
    series = study.values_of("propeller.series")
    fixed = set.intersection(*({f"propeller.{name}" for name in SERIES[one].fixes} for one in series))
    if all(one in ka_series.MEMBERS for one in series):
        widest = max(
            (v.grid().max() for v in study.variables if v.name == "propeller.area_ratio" and not v.is_choice),
            default=math.inf,
        )
        if study.values_of("engine.match.rule") == ("voyage",) or all(
            widest <= ka_series.MEMBERS[one][1] for one in series
        ):
            fixed.add("propeller.area_ratio")
    for name in (variable.name for variable in study.variables if variable.name in fixed):
        document.note(
            ("variables", name),
            f"variables.{name} is ignored, because the {series[0]} propeller fixes it",
            Code.SET_ASIDE,
        )
    return study.with_variables(tuple(variable for variable in study.variables if variable.name not in fixed))


def has_scalable_weight(inputs: Inputs) -> bool:
    return isinstance(inputs.hull.lightship, float) and inputs.models.weights == "hekkenberg"


def with_following_weight(study: Study, document: Document) -> Study:
    """A stated lightship weight holds for the design as written, and scales where its size or its engines vary."""
    varied = {v.name for v in (*study.variables, *(study.uncertainty.inputs if study.uncertainty else ()))}
    weighty = [name for name in WEIGHT_INPUTS if name in varied]
    if not (weighty and has_scalable_weight(study.inputs)):
        return study
    if weighty != ["propeller.count"] or study.inputs.engine.power:
        document.note(
            ("hull", "lightship"),
            "hull.lightship is the weight of the baseline design; "
            f"for other designs it is scaled with {', '.join(weighty)}",
            Code.ASSUMED,
        )
    return replace(study, weighed=weighed_design(study.inputs), _cases={})


def _has_speed_limits(study: Study) -> bool:
    is_varied = any(variable.path[-1] == "speed_limit" for variable in study.variables)
    return is_varied or any(leg.speed_limit is not None for leg in study.inputs.waterway.legs or ())


def _result_of(study: Study, variable: Variable) -> str | None:
    """The result that repeats a variable's value. Where that result can differ, the variable has its own column."""
    result = None if (declaration := declaration_at(variable.path)) is None else declaration.role.result
    if result == "draught_m" and study.gauge is not None:
        return "full_draught_m"  # `draught_m` is then the median day's
    if result == "speed_m_s" and (study.gauge is not None or _has_speed_limits(study)):
        return "operation_speed_m_s"
    if result == "lightship_t" and study.weighed is not None:
        return None
    # A convoy's results are those of the whole formation.
    return None if study.inputs.convoy is not None and variable.path[0] == "hull" else result


def with_columns(study: Study) -> Study:
    return study.with_variables(tuple(replace(own, result=_result_of(study, own)) for own in study.variables))


def unmet_needs(name: str, models: Sequence[Model]) -> str | None:
    """What the study lacks for a result, or None if every one of its models has that result."""
    if all(name in model.results for model in models):
        return None
    unmet = [need.value for need in RESULTS[name].needs if not all(model.has(need) for model in models)]
    yearly = f"yearly_{name}"
    if unmet and yearly in RESULTS and all(yearly in model.results for model in models):
        return f"{' and '.join(unmet)}; without that, ask for {yearly}"
    return " and ".join(unmet) or "another method than those under `models`"


def check_question(study: Study, document: Document) -> None:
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
    probes = [
        study.first_design(choices)
        for choices in itertools.product(*(range(v.size) for v in study.variables if v.is_choice))
    ]
    for variable in uncertain:
        if variable.spread is None:
            probes += [start.with_values({variable.path: value}) for value in variable.values or (variable.low,)]
        elif not isinstance(start.value_at(variable.path), float):
            document.complain(
                ("uncertainty", "inputs", variable.name),
                "has a spread, but the study states no central value for it",
            )
    for probe in probes:
        for path, cause in consistency.inconsistencies(
            {name: own for name, own in probe.inputs if own is not None}, is_as_written=False
        ):
            document.complain(path, f"{cause} (with the variables in place)", Code.CONFLICT)
    # A range may start at 0, which needs nothing.
    ends = {own.path: own.last for own in (*study.variables, *uncertain) if own.spread is None and not own.is_choice}
    for path, cause in consistency.missing_inputs(dict(start.with_values(ends).inputs)):
        document.complain(path, f"{cause} (with the variables in place)", Code.CONFLICT)
    engine = study.inputs.engine
    if engine.fuel_map and not engine.curve and any(own.name == "engine.power" for own in study.variables):
        cause = "applies to one engine, but `engine.power` varies; with that engine's `curve`, both are scaled"
        document.complain(("engine", "fuel_map"), cause, Code.CONFLICT)
    free = [v.name for v in study.variables if v.name in ("convoy.abreast", "convoy.in_line") and v.size > 1]
    if free and "howe" in study.values_of("models.resistance"):
        document.complain(
            ("variables", free[0]),
            "cannot vary with Howe's formula, because in that formula a third barge reduces the power",
        )
    if document.problems:
        return
    models = [model_of(probe.case_as_written()) for probe in probes]
    asked = [(("objectives", "maximise" if o.maximise else "minimise"), o.result) for o in study.objectives]
    asked += [(("limits", bound.result), bound.result) for bound in start.bounds]
    asked += [(("limits", "payload"), "payload_t")] * bool(study.inputs.limits.payload)
    record = study.gauge
    if (
        record is not None
        and record.is_short
        and not record.is_whole_year.all()
        and (len(record.years) > 1 or any(RESULTS[name].origin is Origin.WORST_YEAR for _, name in asked))
    ):
        cause = (
            "spans less than two years, so its partial years count for the worst year only through the mean"
            if record.is_whole_year.any()
            else "holds no whole year, so its worst year is taken as the whole record"
        )
        document.note(("waterway", "gauge"), f"the gauge's record {cause}", Code.DOUBTFUL)
    if study.variables and study.values_of("engine.drive") == ("battery",):
        for path, name in asked[: len(study.objectives)]:
            if Topic.COMBUSTION in RESULTS[name].topics:
                document.complain(path, f"asks for {name}, which is 0 with a battery; ask for energy, CO2e or cost")
    for path, name in asked:
        if unmet := unmet_needs(name, models):
            document.complain(path, f"asks for {name}, which needs {unmet}", Code.UNAVAILABLE_RESULT)


def read_plots(document: Document) -> tuple[str, ...]:
    return tuple(read_entry(document, path, Choice(PLOTS), plot) for path, plot in _names(document, ("plots",)))
