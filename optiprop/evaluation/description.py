"""One design described in full, as plain Python values: the content of `optiprop evaluate --json`."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from optiprop.compiled.engine import Mask
from optiprop.evaluation.steps import evaluate_case
from optiprop.powering.kernels.margins import TOLERANCE
from optiprop.powering.limit import Constraint
from optiprop.powering.limits import BLADE_LIMITS, COMPUTABLE_MARGIN, FULL_THROTTLE_LIMITS, NOT_COMPUTABLE, SERIES_RANGE
from optiprop.powering.needs import Need
from optiprop.powering.result import Aggregate, Result
from optiprop.powering.results import RESULTS
from optiprop.voyage.axes import LEG, LEVEL
from optiprop.voyage.case import Case
from optiprop.voyage.design_point import at_full_throttle
from optiprop.voyage.model import Model
from optiprop.voyage.points import Points
from optiprop.voyage.results import NOT_CONVERGED, Results, warnings_at
from optiprop.voyage.speed.causes import speed_causes
from optiprop.voyage.years.level_record import LevelRecord
from optiprop.voyage.years.loading import full_allowance

FULL_THROTTLE = "Full throttle"
# The public interface promises these at the top level, with null where a study has no value.
_ALWAYS = ("payload_t",)
# The results of the design that are repeated for each leg.
_ALSO_BY_LEG = ("diameter_m", "pitch_ratio", "area_ratio", "draught_m", "lead_draught_m", "displacement_t", "payload_t")


def _number(value: ArrayLike) -> float | None:
    number = value if isinstance(value, float) else np.asarray(value, float).item()
    return float(number) if math.isfinite(number) else None


def _names(masks: Mapping[str, Mask]) -> list[str]:
    return [name for name, mask in masks.items() if np.any(mask)]


def _constraint(results: Results, constraint: Constraint) -> dict[str, Any]:
    """A constraint at the level and leg where its margin is least."""
    points, route, operation = results.points, results.model.route, results.operation
    margins = points.axes.full(points[constraint.margin])
    values, bounds = (
        np.broadcast_to(points[name] if isinstance(name, str) else name, margins.shape)
        for name in (constraint.field, constraint.bound)
    )
    is_sailed = True if operation.is_sailed is None else operation.is_sailed[: margins.shape[LEVEL]]
    ranked = np.where(is_sailed & ~np.isnan(margins), margins, np.inf)
    level, leg = np.unravel_index(ranked.argmin(), ranked.shape)
    entry: dict[str, Any] = {
        "name": constraint.limit.name,
        "label": constraint.label,
        "value": _number(values[level, leg] * constraint.scale),
        "max" if constraint.is_maximum else "min": _number(bounds[level, leg] * constraint.scale),
        "unit": constraint.unit,
        "margin": _number(margins[level, leg]),
        "broken": bool(margins[level, leg] < -TOLERANCE),
    }
    names = () if route is None else route.sailed_names
    if margins.shape[LEG] == len(names) and points.axes.has_legs(points[constraint.margin]):
        entry["leg"] = names[leg]
        entry["broken_legs"] = [n for n, worst in zip(names, ranked.min(axis=LEVEL), strict=True) if worst < -TOLERANCE]
    if margins.shape[LEVEL] > 1 and (levels := operation.conditions.levels) is not None:
        entry["gauge_level_m"] = _number(levels.level[level, 0])
    return entry


def _why_not_computable(points: Points) -> str:
    """Follows the missing value back up the chain, to the first formula that had all of its inputs."""
    if (points["depth_ratio"] <= 1).any():
        return "the depth is not above the draught"
    writers = {name: step for step in points.model.chain for name in step.outputs}
    field, results = "delivered_power", {own.field: own.name for own in reversed(RESULTS.values())}
    result = results[field]
    while field not in points.inputs:
        inputs = points.keep(name for name in writers[field].inputs if isinstance(name, str))
        if not (missing := [name for name, values in inputs.items() if np.isnan(values).any()]):
            break
        field = missing[0]
        result = results.get(field, result)
    if field == "speed":
        return "the methods give no value at a speed that the constraints allow"
    if field == "delivered_power" and not np.isnan(points[field]).any():
        return "a quantity that a constraint needs has no value"
    return f"a formula behind `{result}` has no value for this design"


def _results_by_leg(model: Model) -> list[Result]:
    return [
        result
        for result in map(RESULTS.__getitem__, model.results)
        if result.aggregate not in (Aggregate.DESIGN, Aggregate.VOYAGE) or result.name in _ALSO_BY_LEG
    ]


def _operating_points(
    points: Points,
    names: Sequence[str],
    results: Sequence[Result],
    violations: Mapping[str, Mask],
    causes: Mapping[str, Mask],
) -> list[dict[str, Any]]:
    """One entry for each name along the legs' axis, at the level reported."""

    def along(values: ArrayLike) -> list[Any]:
        return list(np.broadcast_to(points.axes.full(values)[0], len(names)).tolist())

    fields = points.keep(result.output for result in results)
    numbers = {result.name: along(fields[result.output]) for result in results}
    numbers["current_m_s"], numbers["pitch_ratio"] = (
        along(points["current"]),
        numbers.get("pitch_setting", numbers["pitch_ratio"]),
    )
    groups = {"violations": violations, "warnings": warnings_at(points), "speed_limited_by": causes}
    masks = {group: {name: along(mask) for name, mask in members.items()} for group, members in groups.items()}
    entries = []
    for k, name in enumerate(names):
        status = {group: [member for member, mask in members.items() if mask[k]] for group, members in masks.items()}
        entry = {"name": name} | {result: _number(values[k]) for result, values in numbers.items()} | status
        entries.append(
            entry | {"speed_limited_by": status["speed_limited_by"][0], "feasible": not status["violations"]}
        )
    return entries


def _legs(results: Results, names: tuple[str, ...]) -> list[dict[str, Any]]:
    points = results.points
    # Limits on the voyage as a whole belong to no leg.
    margins = {
        name: values if points.axes.has_legs(values) else np.ones(())
        for name, values in points.keep(results.model.all_margins).items()
    }
    violations = results.violated_limits(margins)
    causes = speed_causes(points) or {"stated_speed": np.ones((), bool)}
    return _operating_points(points, names, _results_by_leg(results.model), violations, causes)


@np.errstate(all="ignore")
def _at_full_throttle(results: Results) -> dict[str, Any]:
    """By the names of a leg. It has no length, and so no totals."""
    model, conditions = results.model, results.operation.conditions
    if "longest_energy" in results.points.inputs:  # the battery stays as the voyage sized it
        conditions = conditions.with_(longest_energy=results.points["longest_energy"])
    points, by_leg = at_full_throttle(conditions, results.operation.plant), _results_by_leg(model)
    checked = model.margins(FULL_THROTTLE_LIMITS | BLADE_LIMITS)
    margins = dict.fromkeys(model.all_margins, np.ones(())) | points.keep((*checked, COMPUTABLE_MARGIN))
    at_a_point = [result for result in by_leg if result.aggregate is not Aggregate.SUM]
    causes = speed_causes(points, FULL_THROTTLE_LIMITS)
    (entry,) = _operating_points(points, (FULL_THROTTLE,), at_a_point, results.violated_limits(margins), causes)
    return {"name": None} | dict.fromkeys(result.name for result in by_leg) | entry


def hardest_leg(legs: Sequence[Mapping[str, Any]]) -> Mapping[str, Any]:
    """The one that takes the most power."""
    return max(legs, key=lambda leg: leg["brake_power_kw"] or 0.0)


def _design_point(results: Results, legs: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    """Without an engine there is no full throttle, and the plant is chosen for the ship as it sails."""
    if results.model.has(Need.ENGINE_POWER):
        return _at_full_throttle(results)
    return dict(hardest_leg(legs or _legs(results, ("In service",))))


def _gauge(record: LevelRecord) -> dict[str, Any]:
    return {
        "kind": "readings" if record.is_dated else "duration table",
        "first_day": str(record.days[0]) if record.has_years else None,
        "last_day": str(record.days[-1]) if record.has_years else None,
        "days": len(record.days),
        "partial_years": record.years[~record.is_whole_year].tolist(),
        "missing_days": record.missing_days,
        "missing_readings": record.missing_readings,
    }


def _loading(points: Points) -> dict[str, Any]:
    """A stated allowance needs no speed."""
    speed = None if "gauge_allowance" in points.model.stated else _number(points["crossing_speed"])
    return {"crossing_speed_m_s": speed, "allowance_m": _number(full_allowance(points))}


def describe(case: Case) -> dict[str, Any]:
    """Every result of one design, its limits with their margins and the ranges that it leaves.

    A number that does not exist, or is infinite like the depth of deep water, is None.
    """
    results = evaluate_case(case)
    points, model = results.points, results.model
    results.prepare(model.results, with_flags=True)
    points.keep(name for own in model.constraints for name in (own.field, own.bound) if isinstance(name, str))
    found = results.values(model.results)
    described: dict[str, Any] = {
        name: _number(found[name]) if name in found else None for name in RESULTS if name in found or name in _ALWAYS
    }
    if described.get("worst_year") is not None:
        described["worst_year"] = int(described["worst_year"])
    if model.route is None and (causes := speed_causes(points)):
        described["speed_limited_by"] = _names({name: points.axes.full(mask)[0] for name, mask in causes.items()})[0]
    violations, warnings = _names(results.violated_limits(results.margins())), _names(results.warnings())
    described |= {
        "energy_source": "battery" if model.has(Need.BATTERY) else model.config.fuel,
        "feasible": not violations,
        "violations": violations,
        "warnings": warnings,
        "limits": [_constraint(results, constraint) for constraint in model.constraints],
    }
    if NOT_COMPUTABLE.name in violations:
        described["not_computable_because"] = _why_not_computable(points)
    flags = (*model.flags, NOT_CONVERGED)
    described["warning_meanings"] = {flag.name: flag.meaning for flag in flags if flag.name in warnings}
    if model.route is not None:
        described["legs"] = _legs(results, model.route.sailed_names)
    described["design_point"] = _design_point(results, described.get("legs", ()))
    if model.gauge is not None:
        described["gauge"] = _gauge(model.gauge) | _loading(results.operation.conditions.points)
    return described


def limit_title(limit: Mapping[str, Any]) -> str:
    """A described limit's name; for the series' range, which has four constraints, also which one it is."""
    if limit["name"] != SERIES_RANGE.name:
        return str(limit["name"])
    return f"{limit['name']} ({'greatest' if 'max' in limit else 'least'} {limit['label'].split(',')[0].lower()})"
