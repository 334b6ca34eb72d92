"""The methods and inputs that the spread varies, and their values in each sample."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from optiprop.advice.samples import Input
from optiprop.advice.stern_choice import STERN_INPUTS, stern_of
from optiprop.compiled.engine import Array
from optiprop.powering.methods import INTERACTION, RESISTANCE, SHALLOW_WATER, SQUAT
from optiprop.powering.methods.method import Method
from optiprop.reading.document import split_path
from optiprop.study.schema.hull import Hull
from optiprop.study.study import Study, Uncertainty
from optiprop.study.variables import INPUT_OF_RESULT, Variable, variable_entries
from optiprop.voyage.plant import PLANT_FIELDS

# On the resistance. The first was set on the built ships of docs/explanation/validation.md, and the second is our
# choice.
_SPREAD_OF_A_NEW_SHIP, _SPREAD_OF_A_MEASURED_SHIP = 0.3, 0.1
# A band holds this share of a uniform spread.
_MIDDLE_SHARE = 0.9


def _variable(name: str, **settings: Any) -> Variable:
    return Variable(split_path(name), variable_entries()[name], **settings)


def _spread(name: str, share: float) -> Variable:
    return _variable(name, low=1 - share, high=1 + share, spread=share)


# Ours, and illustrative: how wrong the power of another kind of stern may be, beside the baseline's.
OTHER_STERN = _spread("models.torque_factor", 0.1)


def _methods(key: str, methods: Mapping[str, Method], study: Study) -> Variable:
    """Those of the band, and the study's own."""
    usual = tuple(name for name, method in methods.items() if method.in_band)
    own = getattr(study.inputs.models, key)
    # A method for resistance that is not in the band is set against the default alone, to weigh as much.
    others = usual[:1] if key == "resistance" else usual
    return _variable(f"models.{key}", values=usual if own in usual else (*others, own))


def _default_assumptions(study: Study, everyone: Sequence[Study]) -> list[Variable]:
    """What is measured or fitted narrows the spread only if that holds for `everyone` who is compared."""
    inputs = [own.inputs for own in everyone]
    is_measured = all(own.measured.resistance is not None or own.models.calibrated for own in inputs)
    spread = _SPREAD_OF_A_MEASURED_SHIP if is_measured else _SPREAD_OF_A_NEW_SHIP
    if bands := [own.models.calibration.band for own in inputs if own.models.calibration and is_measured]:
        spread = max(bands) / _MIDDLE_SHARE
    # Measured or fitted factors belong to the methods that they were found with.
    assumptions = [_methods("resistance", RESISTANCE, study), _methods("shallow_water", SHALLOW_WATER, study)]
    assumptions = [] if all(own.models.calibrated for own in inputs) else assumptions
    assumptions += [_methods("squat", SQUAT, study)]
    assumptions += [_spread(f"models.{name}_factor", spread) for name in ("viscous", "wave")]
    is_usual_loss = study.inputs.hull.tunnel_loss == Hull.model_fields["tunnel_loss"].default
    is_in_the_fit = bool(bands) and {stern_of(own) for own in inputs} == {stern_of(study.inputs)}
    is_in_the_fit &= not any(variable.name in STERN_INPUTS for variable in study.variables)
    if True in study.values_of("hull.tunnel_stern") and is_usual_loss and not is_in_the_fit:
        assumptions.append(_variable("hull.tunnel_loss", low=0.0, high=0.1))
    if study.inputs.convoy is not None:
        assumptions.append(_spread("models.abreast_gain", 0.5))
    if all(own.measured.interaction is None and own.models.wake_factor == 1 for own in inputs):
        assumptions += [_variable("models.parent_diameter", low=0.75, high=1.0)]
        assumptions += [_methods("interaction", INTERACTION, study)]
    varies_stern = any(variable.name in STERN_INPUTS for variable in study.variables)
    return assumptions + [OTHER_STERN] * (varies_stern or stern_of(study.inputs) != stern_of(inputs[0]))


def assumptions_of(study: Study, settings: Uncertainty, everyone: Sequence[Study]) -> list[Variable]:
    """For a study among those that are compared, of which the first is the baseline."""
    varied = {variable.path for variable in study.variables}
    defaults = [v for v in _default_assumptions(study, everyone) if v.path not in varied] if settings.defaults else []
    return list({variable.path: variable for variable in (*defaults, *settings.inputs)}.values())


def sobol_shares(count: int, dimensions: int, seed: int) -> Array:
    from scipy.stats import qmc

    shares: Array = qmc.Sobol(dimensions, seed=seed).random_base2((count - 1).bit_length())[:count]
    return shares


def _kinds_of_stern(study: Study, designs: Array) -> Any:
    """For each design [variable, design], 0 if it has the stern as written, and else the number of its kind."""
    rows = [k for k, variable in enumerate(study.variables) if variable.name in STERN_INPUTS]
    _, first, combination = np.unique(designs[rows], axis=1, return_index=True, return_inverse=True)
    sterns = [stern_of(study.at_design(designs[:, k]).inputs) for k in first]
    kinds = list(dict.fromkeys((stern_of(study.inputs), *sterns)))
    return np.array([kinds.index(stern) for stern in sterns])[combination.ravel()]


def sampled_inputs(study: Study, designs: Array, front: Any, assumptions: list[Variable], shares: Array) -> list[Input]:
    """Each input that differs between designs or samples, with choices first."""
    inputs = {v.path: Input(v, of_design=numbers) for v, numbers in zip(study.variables, designs, strict=True)}
    # What a design leaves to `auto` is built once, and does not adapt to the assumptions.
    for column in PLANT_FIELDS:
        path = split_path(name := INPUT_OF_RESULT[column])
        if column in front and (path not in inputs or inputs[path].variable.is_choice):
            inputs[path] = Input(_variable(name, low=1.0, high=1.0), of_design=front[column].to_numpy())
    for variable, column in zip(assumptions, shares.T, strict=True):
        numbers = variable.at_shares(column)
        if variable.spread is None:
            inputs[variable.path] = Input(variable, of_sample=numbers)
        elif variable is OTHER_STERN and study.variables:
            inputs[variable.path] = Input.by_kind(
                variable, study.value_at(variable.path), _kinds_of_stern(study, designs), numbers
            )
        else:
            centre = inputs[variable.path].of_design if variable.path in inputs else study.value_at(variable.path)
            inputs[variable.path] = Input.around(variable, np.broadcast_to(centre, len(front)), numbers)
    return sorted(inputs.values(), key=lambda given: not given.variable.is_choice)
