"""Evaluates a front again under other methods and assumptions.

What comes out is a spread between methods and assumptions. It is not a confidence interval: the
methods are weighted alike, and an error that they share does not show.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from optiprop.advice.assumptions import assumptions_of, sampled_inputs, sobol_shares
from optiprop.advice.samples import Samples
from optiprop.compiled.engine import Array
from optiprop.monitoring import Progress
from optiprop.search.findings import Findings
from optiprop.search.front import normalised
from optiprop.study.study import Uncertainty
from optiprop.study.variables import Variable

LOSES_LEAST = "loses least across assumptions"
_BINS = 8


@dataclass(frozen=True)
class Spread:
    """`columns` go beside the front. `summary` says what was varied and what matters."""

    columns: dict[str, Array]
    summary: dict[str, Any]
    steadiest_row: int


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


def spread_of(
    findings: Findings, front: Any, lead: int, settings: Uncertainty, threads: int, progress: Progress
) -> Spread:
    """What matters most is worked out for the design in the row `lead`."""
    study = findings.study
    assumptions = assumptions_of(study, settings, (study,))
    shares = sobol_shares(settings.samples, len(assumptions), study.search.seed)
    inputs = sampled_inputs(study, findings.numbers, front, assumptions, shares)
    samples = Samples(study, inputs, (len(front), settings.samples), threads, progress)
    with np.errstate(all="ignore"):  # a design may have no value in any sample
        columns = _columns(samples, findings.objectives)
    steadiest = int(np.lexsort((np.nan_to_num(columns["loss"], nan=np.inf), -columns["feasible_share"]))[0])

    objectives, feasible = samples.of_design(lead)
    outcomes = {objective.result: objectives[:, k] for k, objective in enumerate(study.objectives)}
    influence = _influence(outcomes | {"feasible": feasible.astype(float)}, assumptions, shares)
    widths = {
        name: np.nanstd(values) / abs(np.nanmean(values)) for name, values in outcomes.items() if name in influence
    }
    widest = max(widths, key=lambda name: widths[name], default="feasible")
    summary = {
        "meaning": "the range over methods and assumptions, not a confidence interval",
        "samples": settings.samples,
        "assumptions": {
            v.name: {key: value for key, value in v.written().items() if key != "steps"} for v in assumptions
        },
        "influence": influence,
        "matters_most": next(iter(influence.get(widest, ())), None),
        "matters_most_for": widest,
    }
    return Spread(columns, summary, steadiest)
