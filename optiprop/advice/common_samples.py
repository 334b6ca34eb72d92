"""Single designs under the same samples of the assumptions, so that their differences can be judged."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from optiprop.advice.assumptions import OTHER_STERN, assumptions_of, sampled_inputs, sobol_shares
from optiprop.advice.samples import Input, Samples
from optiprop.advice.stern_choice import stern_of
from optiprop.compiled.engine import Array, Mask
from optiprop.monitoring import no_progress
from optiprop.reading.document import KeyPath, split_path
from optiprop.study.study import Objective, Study, Uncertainty
from optiprop.study.variables import Variable
from optiprop.voyage.plant import PLANT_FIELDS


@dataclass(frozen=True)
class CommonSamples:
    """`results` is [design, sample, result], and `feasible` [design, sample]."""

    studies: Sequence[Study]
    inputs: Sequence[Sequence[Input]]
    results: Array
    feasible: Mask

    def numbers_of(self, name: str) -> Array:
        """An input's value as [design, sample]."""
        rows = np.empty(self.feasible.shape)
        for row, study, inputs in zip(rows, self.studies, self.inputs, strict=True):
            varied = [own.numbers(slice(1), slice(None)) for own in inputs if own.variable.name == name]
            row[:] = varied[0] if varied else study.value_at(split_path(name))
        return rows


def _subject(variable: Variable, study: Study) -> tuple[KeyPath, object]:
    """Designs share an assumption's value, but each fuel has its own price and each kind of stern its own error."""
    if variable is OTHER_STERN:
        return variable.path, stern_of(study.inputs)
    return variable.path, study.inputs.costs.priced_fuel if variable.name == "costs.fuel_price" else None


def under_common_samples(
    studies: Sequence[Study],
    designs: Sequence[Mapping[str, Any]],
    results: tuple[str, ...],
    settings: Uncertainty,
    threads: int,
    held: Collection[KeyPath] = (),
) -> CommonSamples:
    """The designs are as built. What is `held` is not assumed, nor a default assumption in which they differ.

    A design with its own value keeps that against a stated range, unless it is an investment within that range.
    """
    import pandas as pd

    def is_open(variable: Variable, study: Study) -> bool:
        if variable.name == "costs.investment" and any(own.inputs.costs.investment for own in studies):
            return bool(study.inputs.costs.investment) and variable.covers(study.inputs.costs.investment)
        if variable.name == "costs.investment":
            return study is not studies[0]
        sharing = (study,) if variable in settings.inputs else studies
        is_shared = all(other.value_at(variable.path) == studies[0].value_at(variable.path) for other in sharing)
        return variable.spread is not None or (is_shared and variable.path not in held)

    own = [[v for v in assumptions_of(study, settings, studies) if is_open(v, study)] for study in studies]
    subjects = list(
        dict.fromkeys(_subject(v, study) for study, assumed in zip(studies, own, strict=True) for v in assumed)
    )
    shares, inputs, found = sobol_shares(settings.samples, max(len(subjects), 1), studies[0].search.seed), [], []
    for study, design, assumptions in zip(studies, designs, own, strict=True):
        asked = replace(study, objectives=tuple(Objective(name, False) for name in results))
        built = pd.DataFrame([{name: design[name] for name in PLANT_FIELDS if design.get(name) is not None}])
        columns = shares[:, [subjects.index(_subject(variable, study)) for variable in assumptions]]
        inputs.append(sampled_inputs(asked, np.zeros((0, 1)), built, assumptions, columns))
        found.append(Samples(asked, inputs[-1], (1, settings.samples), threads, no_progress).of_design(0))
    return CommonSamples(studies, inputs, *map(np.array, zip(*found, strict=True)))
