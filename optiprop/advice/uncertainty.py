"""Evaluates a front again under other methods and assumptions.

What comes out is a spread between methods and assumptions. It is not a confidence interval: the
methods are weighted alike, and an error that they share does not show.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from optiprop.advice.samples import Input, Samples
from optiprop.compiled.engine import Array
from optiprop.monitoring import Progress, no_progress
from optiprop.powering.methods import INTERACTION, RESISTANCE, SHALLOW_WATER, SQUAT
from optiprop.powering.methods.method import Method
from optiprop.reading.document import KeyPath, split_path
from optiprop.search.findings import Findings
from optiprop.search.front import knee, normalised
from optiprop.study.schema.hull import Hull
from optiprop.study.study import Objective, Study, Uncertainty
from optiprop.study.variables import INPUT_OF_RESULT, Variable, variable_entries
from optiprop.voyage.plant import PLANT_FIELDS

LOSES_LEAST = "loses least across assumptions"
_BINS = 8
# On the resistance. The first was set on the built ships of docs/validation.md, and the second is our choice.
_SPREAD_OF_A_NEW_SHIP, _SPREAD_OF_A_MEASURED_SHIP = 0.3, 0.1


@dataclass(frozen=True)
class Spread:
    """`columns` go beside the front. `summary` says what was varied and what matters."""

    columns: dict[str, Array]
    summary: dict[str, Any]
    steadiest_row: int


def _variable(name: str, **settings: Any) -> Variable:
    return Variable(split_path(name), variable_entries()[name], **settings)


def _in_band(methods: Mapping[str, Method]) -> tuple[str, ...]:
    return tuple(name for name, method in methods.items() if method.in_band)


def _resistance_methods(chosen: str) -> tuple[str, ...]:
    """A method that the band does not try by itself is set against the default."""
    usual = _in_band(RESISTANCE)
    return usual if chosen in usual else (usual[0], chosen)


def _default_assumptions(study: Study) -> list[Variable]:
    models, measured = study.inputs.models, study.inputs.measured
    is_measured = measured.resistance is not None or (models.viscous_factor, models.wave_factor) != (1, 1)
    spread = _SPREAD_OF_A_MEASURED_SHIP if is_measured else _SPREAD_OF_A_NEW_SHIP
    assumptions = [
        _variable("models.resistance", values=_resistance_methods(models.resistance)),
        _variable("models.shallow_water", values=_in_band(SHALLOW_WATER)),
        _variable("models.squat", values=_in_band(SQUAT)),
        *(
            _variable(f"models.{name}_factor", low=1 - spread, high=1 + spread, spread=spread)
            for name in ("viscous", "wave")
        ),
    ]
    if (
        True in study.values_of("hull.tunnel_stern")
        and study.inputs.hull.tunnel_loss == Hull.model_fields["tunnel_loss"].default
    ):
        assumptions.append(_variable("hull.tunnel_loss", low=0.0, high=0.1))
    if study.inputs.convoy is not None:
        assumptions.append(_variable("models.abreast_gain", low=0.5, high=1.5, spread=0.5))
    # Measured or fitted factors belong to the method that they were found with.
    if measured.interaction is None and models.wake_factor == 1:
        assumptions.append(_variable("models.parent_diameter", low=0.75, high=1.0))
        assumptions.append(_variable("models.interaction", values=_in_band(INTERACTION)))
    return assumptions


def _assumptions(study: Study, settings: Uncertainty) -> list[Variable]:
    varied = {variable.path for variable in study.variables}
    defaults = [v for v in _default_assumptions(study) if v.path not in varied] if settings.defaults else []
    return list({variable.path: variable for variable in (*defaults, *settings.inputs)}.values())


def _shares(count: int, dimensions: int, seed: int) -> Array:
    from scipy.stats import qmc

    shares: Array = qmc.Sobol(dimensions, seed=seed).random_base2((count - 1).bit_length())[:count]
    return shares


def _inputs(study: Study, designs: Array, front: Any, assumptions: list[Variable], shares: Array) -> list[Input]:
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
        else:
            centre = inputs[variable.path].of_design if variable.path in inputs else study.value_at(variable.path)
            inputs[variable.path] = Input.around(variable, np.broadcast_to(centre, len(front)), numbers)
    return sorted(inputs.values(), key=lambda given: not given.variable.is_choice)


def under_common_samples(
    studies: Sequence[Study],
    designs: Sequence[Mapping[str, Any]],
    results: tuple[str, ...],
    settings: Uncertainty,
    threads: int,
    held: Collection[KeyPath] = (),
) -> tuple[Array, Any]:
    """Results [design, sample, result] of single designs as built, and where each is feasible.

    An assumption has one value in a sample for all of them. What is `held` is not assumed, nor a default one in
    which they differ. A design with its own value keeps that against a stated range. Each fuel has its own price.
    """
    import pandas as pd

    def is_open(variable: Variable, study: Study) -> bool:
        sharing = (study,) if variable in settings.inputs else studies
        is_shared = all(other.value_at(variable.path) == studies[0].value_at(variable.path) for other in sharing)
        return variable.spread is not None or (is_shared and variable.path not in held)

    def subject(variable: Variable, study: Study) -> tuple[KeyPath, str]:
        return variable.path, study.inputs.costs.priced_fuel * (variable.name == "costs.fuel_price")

    own = [[variable for variable in _assumptions(study, settings) if is_open(variable, study)] for study in studies]
    paths = list(dict.fromkeys(subject(v, study) for study, assumed in zip(studies, own, strict=True) for v in assumed))
    shares, found = _shares(settings.samples, max(len(paths), 1), studies[0].search.seed), []
    for study, design, assumptions in zip(studies, designs, own, strict=True):
        asked = replace(study, objectives=tuple(Objective(name, False) for name in results))
        built = pd.DataFrame([{name: design[name] for name in PLANT_FIELDS if design.get(name) is not None}])
        columns = shares[:, [paths.index(subject(variable, study)) for variable in assumptions]]
        inputs = _inputs(asked, np.zeros((0, 1)), built, assumptions, columns)
        found.append(Samples(asked, inputs, (1, settings.samples), threads, no_progress).of_design(0))
    return np.array([values for values, _ in found]), np.array([feasible for _, feasible in found])


def _share_of_variance(values: Array, groups: Any) -> float:
    """The share of the variance that the groups explain, less what chance would (omega squared)."""
    known = ~np.isnan(values)
    values, groups = values[known], np.unique(groups[known], return_inverse=True)[1]
    if len(values) <= groups.max(initial=0) + 1 or np.ptp(values) <= 1e-9 * np.abs(values).max():
        return 0.0
    values = values - values.mean()
    sizes = np.bincount(groups)
    total, between = (values**2).sum(), (np.bincount(groups, values) ** 2 / sizes).sum()
    chance = (total - between) / (len(values) - len(sizes))
    return float(max(0.0, (between - (len(sizes) - 1) * chance) / (total + chance)))


def _influence(outcomes: dict[str, Array], assumptions: list[Variable], shares: Array) -> dict[str, dict[str, float]]:
    """For each outcome that varies at all, each assumption's share of its variance, largest first."""
    bins = [_BINS if variable.values is None else variable.size for variable in assumptions]
    influence = {}
    for name, values in outcomes.items():
        found = {
            v.name: _share_of_variance(values, (column * count).astype(int))
            for v, column, count in zip(assumptions, shares.T, bins, strict=True)
        }
        if any(found.values()):
            influence[name] = dict(sorted(found.items(), key=lambda item: -item[1]))
    return influence


def _percentiles(values: Array, *shares: float) -> Array:
    """[share, row], leaving out NaN. NumPy's own takes the rows one at a time, which is slow on a large front."""
    last = np.maximum((~np.isnan(values)).sum(axis=1) - 1, 0)
    ordered, place = np.sort(values), np.outer(last, shares)
    below, above = (np.take_along_axis(ordered, end(place).astype(int), axis=1) for end in (np.floor, np.ceil))
    return np.transpose(below + (above - below) * (place % 1))


def _distances(objectives: Array, feasible: Any, ideal: Array, nominal: Array) -> Array:
    """How far each feasible design lies from the ideal, as [design, sample]."""
    return np.where(feasible, np.linalg.norm(normalised(objectives, nominal) - ideal, axis=-1), np.nan)


def _yardsticks(samples: Samples, nominal: Array) -> tuple[Array, Array]:
    """For each sample, the ideal and the distance from it of the best feasible design.

    The ideal is taken anew in each sample, so that an assumption that costs all designs alike is no loss.
    """
    ideals, best = [], []
    for objectives, feasible in samples.by_samples():
        ideals.append(np.fmin.reduce(normalised(objectives, nominal), axis=0))
        best.append(np.fmin.reduce(_distances(objectives, feasible, ideals[-1], nominal), axis=0))
    return np.concatenate(ideals), np.concatenate(best)


def _columns(samples: Samples, nominal: Array) -> dict[str, Array]:
    """The loss is how much further from the ideal a design lies than the best one, in all but 5 % of the samples."""
    ideal, best = _yardsticks(samples, nominal)
    blocks = []
    for objectives, feasible in samples.by_designs():
        block: dict[str, Array] = {}
        for k, objective in enumerate(samples.study.objectives):
            low, high = _percentiles(objective.sign * objectives[..., k], 0.05, 0.95)
            block |= {f"{objective.result}_p05": low, f"{objective.result}_p95": high}
        (loss,) = _percentiles(_distances(objectives, feasible, ideal, nominal) - best, 0.95)
        blocks.append(block | {"feasible_share": feasible.mean(axis=1), "loss": loss})
    return {name: np.concatenate([block[name] for block in blocks]) for name in blocks[0]}


def spread_of(findings: Findings, front: Any, settings: Uncertainty, threads: int, progress: Progress) -> Spread:
    study = findings.study
    assumptions = _assumptions(study, settings)
    shares = _shares(settings.samples, len(assumptions), study.search.seed)
    inputs = _inputs(study, findings.numbers, front, assumptions, shares)
    samples = Samples(study, inputs, (len(front), settings.samples), threads, progress)
    with np.errstate(all="ignore"):  # a design may have no value in any sample
        columns = _columns(samples, findings.objectives)
    steadiest = int(np.lexsort((np.nan_to_num(columns["loss"], nan=np.inf), -columns["feasible_share"]))[0])

    objectives, feasible = samples.of_design(knee(findings.objectives))
    outcomes = {objective.result: objectives[:, k] for k, objective in enumerate(study.objectives)}
    influence = _influence(outcomes | {"feasible": feasible.astype(float)}, assumptions, shares)
    widths = {
        name: np.nanstd(values) / abs(np.nanmean(values)) for name, values in outcomes.items() if name in influence
    }
    widest = max(widths, key=lambda name: widths[name], default="feasible")
    summary = {
        "meaning": "a spread between methods and assumptions, not a confidence interval",
        "samples": settings.samples,
        "assumptions": {
            v.name: {key: value for key, value in v.written().items() if key != "steps"} for v in assumptions
        },
        "influence": influence,
        "matters_most": next(iter(influence.get(widest, ())), None),
        "matters_most_for": widest,
    }
    return Spread(columns, summary, steadiest)
