"""A checked study: a design as written, and the question asked about it."""

import hashlib
import itertools
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from optiprop.compiled.engine import Values
from optiprop.errors import Notice
from optiprop.physics.machinery.engines import GAS_OIL_DENSITY
from optiprop.physics.machinery.fuels import GAS_OIL
from optiprop.powering.limit import Bound
from optiprop.powering.methods import SERIES
from optiprop.powering.results import RESULTS
from optiprop.reading.document import Document, KeyPath, split_path
from optiprop.reading.merging import FORMAT
from optiprop.study.cases import build_case
from optiprop.study.composing.composition import Sources
from optiprop.study.composing.fuel_inputs import DENSITY, PRICE
from optiprop.study.composing.stored_form import stored_sections
from optiprop.study.schema.inputs import Inputs
from optiprop.study.schema.presentation import Advice, Report
from optiprop.study.schema.search import Search
from optiprop.study.tables.file_keys import with_files_seen_from
from optiprop.study.variables import Variable
from optiprop.voyage.case import Case
from optiprop.voyage.model import Model, model_of
from optiprop.voyage.years.level_record import LevelRecord


@dataclass(frozen=True)
class Objective:
    result: str
    maximise: bool

    @property
    def sign(self) -> float:
        """The factor that turns it into something to minimise."""
        return -1.0 if self.maximise else 1.0


@dataclass(frozen=True)
class Uncertainty:
    samples: int = 256
    defaults: bool = True
    inputs: tuple[Variable, ...] = ()


def _replaced(holder: Any, path: KeyPath, value: Any) -> Any:
    if not path:
        return value
    part, *rest = path
    if isinstance(part, int):
        return (*holder[:part], _replaced(holder[part], tuple(rest), value), *holder[part + 1 :])
    return holder.model_copy(update={part: _replaced(getattr(holder, part), tuple(rest), value)})


@dataclass(frozen=True, eq=False)
class Study:
    """A study that has been read and checked. Get one from `optiprop.load_study`.

    Only these attributes and `to_dict` are public; the other members may change between releases.

    Attributes
    ----------
    name : str
        As the study gives it, or else its file's name.
    notices : tuple of Notice
        What was assumed or ignored while it was read.
    """

    name: str
    inputs: Inputs
    bounds: Mapping[Bound, float]
    gauge: LevelRecord | None
    variables: tuple[Variable, ...]
    objectives: tuple[Objective, ...]
    search: Search
    advice: Advice
    report: Report
    uncertainty: Uncertainty | None
    plots: tuple[str, ...]
    sources: Sources
    # As the user wrote it, with includes and overrides but with tables still in their files.
    document: Document
    # Whether the fuel's price was stated by volume, and so follows its density.
    is_priced_by_volume: bool
    # The fields of the design as written, where a stated lightship weight is to follow the variables from there.
    weighed: Mapping[str, float] | None = None
    notices: tuple[Notice, ...] = ()
    _cases: dict[tuple[Any, ...], Case] = field(default_factory=dict, repr=False)

    def __repr__(self) -> str:
        return f"<Study {self.name!r}: {len(self.variables)} variables, {len(self.objectives)} objectives>"

    @property
    def source(self) -> str:
        return self.document.place(()).source

    def value_at(self, path: KeyPath) -> Any:
        """The input at a path, in SI; None if the study has none."""
        value: Any = self.inputs
        for part in path:
            value = value[part] if isinstance(part, int) else getattr(value, part, None)
        return value

    def values_of(self, name: str) -> tuple[Any, ...]:
        """The values that a choice takes: all of them if it is a variable, else the one as written."""
        return next((v.values for v in self.variables if v.name == name), None) or (self.value_at(split_path(name)),)

    def with_values(self, values: Mapping[KeyPath, Any]) -> "Study":
        """The study with other inputs, which are in SI and not checked again. A number may be an array of designs."""
        inputs, bounds = self.inputs, dict(self.bounds)
        if self.is_priced_by_volume and DENSITY in values and PRICE not in values:
            before, now = (GAS_OIL_DENSITY if own is None else own for own in (self.value_at(DENSITY), values[DENSITY]))
            values = {**values, PRICE: inputs.costs.fuel_price * before / now}
        for path, value in values.items():
            if path[0] == "limits" and path[1] in RESULTS and path[-1] in ("min", "max"):
                bounds[Bound(str(path[1]), path[2] == "max")] = value
            else:
                inputs = _replaced(inputs, path, value)
        return replace(self, inputs=inputs, bounds=bounds, _cases={})

    def with_variables(self, variables: tuple[Variable, ...]) -> "Study":
        return replace(self, variables=variables, _cases={})

    def at_design(self, numbers: Any) -> "Study":
        """The study with each variable written in at its number, and none left to vary."""
        values = {
            variable.path: variable.value_of(number) for variable, number in zip(self.variables, numbers, strict=True)
        }
        return self.with_values(values).with_variables(())

    def at_designs(self, numbers: Sequence[Values]) -> "Study":
        """The study with each variable written in as a number or an array. The designs share their choices."""
        values = {
            own.path: own.value_of(np.ravel(number)[0]) if own.is_choice else number
            for own, number in zip(self.variables, numbers, strict=True)
        }
        # Where the series is itself a variable, each series sets aside the variables that it fixes.
        for key in SERIES[str(values.get(("propeller", "series"), self.inputs.propeller.series))].fixes:
            values.pop(("propeller", key), None)
        return self.with_values(values)

    def case_of(self, numbers: Sequence[Values]) -> Case:
        return self.at_designs(numbers).case_as_written()

    def case_as_written(self) -> Case:
        return build_case(self.inputs, self.bounds, self.gauge, self.weighed)

    def first_design(self, choices: tuple[int, ...] = ()) -> "Study":
        """The study at the given positions in its choices, and at the start of every other variable."""
        starts = (
            0 if v.is_choice else v.low if v.values is None else v.values[0] for v in self.variables[len(choices) :]
        )
        return self.at_design((*choices, *starts))

    def case(self, choices: tuple[int, ...] = ()) -> Case:
        """The case for one combination of choices, in which the other variables count as given."""
        if choices not in self._cases:
            self._cases[choices] = self.first_design(choices).case_as_written()
        return self._cases[choices]

    def model(self, choices: tuple[int, ...] = ()) -> Model:
        return model_of(self.case(choices))

    def models(self) -> list[Model]:
        """The model of each combination of choices."""
        return list(map(self.model, itertools.product(*(range(own.size) for own in self.variables if own.is_choice))))

    def to_dict(self) -> dict[str, Any]:
        """The study with every default filled in.

        Returns
        -------
        dict
            Plain values, in a form that `load_study` reads back.
        """
        sections = stored_sections(self.inputs)
        if self.inputs.costs.priced_fuel != GAS_OIL or self.inputs.engine.fuel_density:
            # Litres would be read back at another density.
            sections["costs"]["fuel_price"] = f"{self.inputs.costs.fuel_price:.16e} EUR/kg"
        for bound, value in self.bounds.items():
            earlier = sections["limits"].get(bound.result, {})
            earlier = (
                earlier if isinstance(earlier, dict) else {"max": earlier}
            )  # depth_froude is both a setting and a result
            sections["limits"][bound.result] = earlier | {"max" if bound.is_maximum else "min": value}
        question: dict[str, Any] = {
            "variables": {variable.name: variable.written() for variable in self.variables},
            "objectives": {
                "minimise": [objective.result for objective in self.objectives if not objective.maximise],
                "maximise": [objective.result for objective in self.objectives if objective.maximise],
            },
            "search": self.search.model_dump(mode="json"),
            "advice": self.advice.model_dump(mode="json"),
            "report": self.report.model_dump(mode="json"),
            "plots": list(self.plots),
        }
        if (doubt := self.uncertainty) is not None:
            question["uncertainty"] = {
                "samples": doubt.samples,
                "defaults": doubt.defaults,
                "inputs": {v.name: v.written() for v in doubt.inputs},
            }
        if self.document.get(("variants",)):
            question["variants"] = with_files_seen_from(self.document, None).get(("variants",))
        return {"format": FORMAT, "name": self.name, **sections, **question}

    def fingerprint(self) -> str:
        """A digest of all that decides a sweep or a search, wherever the files lie. It may differ between releases."""
        content = {
            "inputs": self.inputs.model_dump(
                mode="json", exclude_defaults=True, exclude={"waterway": {"gauge": {"file"}}}
            ),
            "whole_day": self.inputs.operation.states_whole_day,
            "bounds": {bound.field: value for bound, value in self.bounds.items()},
            "variables": [(variable.name, variable.written()) for variable in self.variables],
            "objectives": [(objective.result, objective.maximise) for objective in self.objectives],
            "search": self.search.model_dump(mode="json", exclude_defaults=True),
            "levels": self.gauge
            and list(zip(self.gauge.days.astype(str), self.gauge.daily_levels.round(6).tolist(), strict=True)),
        }
        return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()
