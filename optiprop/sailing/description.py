"""One design described in full, as plain Python values."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from optiprop.compiled.engine import Fields
from optiprop.powering.configuration import Drive
from optiprop.powering.kernels.margins import TOLERANCE
from optiprop.powering.limits import NOT_COMPUTABLE
from optiprop.powering.results import RESULTS
from optiprop.sailing.case import Case
from optiprop.sailing.evaluation import Evaluation

# The public interface promises these at the top level, with null where a study has no value.
_ALWAYS = ("payload_t",)
_OF_A_LEG = ("diameter_m", "pitch_ratio", "area_ratio", "draught_m", "lead_draught_m", "displacement_t", "payload_t")


def _number(value: Any) -> float | None:
    number = value if isinstance(value, float) else np.asarray(value, float).item()
    return float(number) if math.isfinite(number) else None


def _names(masks: Mapping[str, Any]) -> list[str]:
    return [name for name, mask in masks.items() if np.any(mask)]


def _limits(evaluation: Evaluation) -> list[dict[str, Any]]:
    """Each limit at the day and leg where its margin is least."""
    batch, route = evaluation.batch, evaluation.case.route
    sources = (source for limit in evaluation.wiring.limits for source in (limit.field, limit.bound, limit.margin))
    found = evaluation.points(source for source in sources if isinstance(source, str))
    described = []
    for limit in evaluation.wiring.limits:
        margins = batch.padded(found[limit.margin])
        values, bounds = (
            np.broadcast_to(found[name] if isinstance(name, str) else name, margins.shape)
            for name in (limit.field, limit.bound)
        )
        sailed = batch.padded(batch.known.get("sails", True))[: len(margins)]
        ranked = np.where(sailed & ~np.isnan(margins), margins, np.inf)
        day, leg = np.unravel_index(ranked.argmin(), ranked.shape)
        entry: dict[str, Any] = {
            "name": limit.name,
            "label": limit.label,
            "value": _number(values[day, leg] * limit.scale),
            "max" if limit.is_maximum else "min": _number(bounds[day, leg] * limit.scale),
            "unit": limit.unit,
            "margin": _number(margins[day, leg]),
            "broken": bool(margins[day, leg] < -TOLERANCE),
        }
        if route is not None and margins.shape[1] == len(route.sailed_names) and np.ndim(found[limit.margin]) == 2:
            entry["leg"] = route.sailed_names[leg]
            entry["broken_legs"] = [
                name for name, worst in zip(route.sailed_names, ranked.min(axis=0), strict=True) if worst < -TOLERANCE
            ]
        if len(margins) > 1:
            entry["gauge_level_m"] = _number(batch.known["level"][day, 0])
        described.append(entry)
    return described


def _why_not_computable(evaluation: Evaluation) -> str:
    """Follows the missing value back up the chain, to the first formula that had all of its inputs."""
    if (evaluation.points(("depth_ratio",))["depth_ratio"] <= 1).any():
        return "the depth is not above the draught"
    writers = {name: step for step in evaluation.wiring.chain for name in step.outputs}
    field = "delivered_power"
    while field not in evaluation.batch.known:
        inputs = evaluation.points(name for name in writers[field].inputs if isinstance(name, str))
        if not (missing := [name for name, values in inputs.items() if np.isnan(values).any()]):
            break
        field = missing[0]
    if field == "speed":
        return "the methods cease to give a value at a speed that no limit forbids"
    if field == "delivered_power" and not np.isnan(evaluation.points((field,))[field]).any():
        return "a quantity that a limit needs has no value"
    return f"the formula for the {field.rpartition(':')[2].replace('_', ' ')} has no value for this design"


def _legs(evaluation: Evaluation, names: tuple[str, ...]) -> list[dict[str, Any]]:
    batch = evaluation.batch
    results = [
        RESULTS[n] for n in evaluation.wiring.results if RESULTS[n].fold not in ("design", "voyage") or n in _OF_A_LEG
    ]
    fields = evaluation.points([*(result.output for result in results), "current"])

    def along(values: Any) -> list[Any]:
        return list(np.broadcast_to(batch.padded(values)[0], len(names)).tolist())

    numbers = {result.name: along(fields[result.output]) for result in results} | {
        "current_m_s": along(fields["current"])
    }
    numbers["pitch_ratio"] = numbers.get("pitch_setting", numbers["pitch_ratio"])
    # Limits on the voyage as a whole belong to no leg.
    margins = {
        name: values if np.ndim(values) == 2 else np.ones(())
        for name, values in evaluation.points(evaluation.margin_fields()).items()
    }
    groups = {
        "violations": evaluation.broken(margins),
        "warnings": evaluation.flags_at_points(),
        "speed_limited_by": evaluation.speed_causes() or {},
    }
    masks = {group: {name: along(mask) for name, mask in members.items()} for group, members in groups.items()}
    legs = []
    for k, name in enumerate(names):
        standing = {group: [member for member, mask in members.items() if mask[k]] for group, members in masks.items()}
        leg = {"name": name} | {result: _number(values[k]) for result, values in numbers.items()}
        legs.append(
            leg
            | standing
            | {"speed_limited_by": standing["speed_limited_by"][0], "feasible": not standing["violations"]}
        )
    return legs


def describe(case: Case, variables: Fields | None = None) -> dict[str, Any]:
    """Every result of one design, its limits with their margins and the ranges that it leaves.

    A number that does not exist, or is infinite like the depth of deep water, is None.
    """
    evaluation = Evaluation(case, variables or {})
    wiring = evaluation.wiring
    evaluation.prepare(wiring.results, (flag.field for flag in wiring.flags))
    found = evaluation.results(wiring.results)
    described: dict[str, Any] = {
        name: _number(found[name]) if name in found else None for name in RESULTS if name in found or name in _ALWAYS
    }
    if described.get("worst_year") is not None:
        described["worst_year"] = int(described["worst_year"])
    if case.route is None and (causes := evaluation.speed_causes()):
        described["speed_limited_by"] = _names(
            {name: evaluation.batch.padded(mask)[0] for name, mask in causes.items()}
        )[0]
    described["energy_source"] = "battery" if case.config.drive is Drive.BATTERY else case.config.fuel
    violations, warnings = _names(evaluation.broken(evaluation.margins())), _names(evaluation.flags())
    described |= {
        "feasible": not violations,
        "violations": violations,
        "warnings": warnings,
        "limits": _limits(evaluation),
    }
    if NOT_COMPUTABLE in violations:
        described["not_computable_because"] = _why_not_computable(evaluation)
    described["warning_meanings"] = {flag.name: flag.meaning for flag in wiring.flags if flag.name in warnings}
    if case.route is not None:
        described["legs"] = _legs(evaluation, case.route.sailed_names)
    if case.gauge is not None:
        gauge = case.gauge
        described["gauge"] = {
            "kind": "readings" if gauge.is_dated else "duration table",
            "first_day": str(gauge.days[0]) if gauge.has_years else None,
            "last_day": str(gauge.days[-1]) if gauge.has_years else None,
            "days": len(gauge.days),
            "partial_years": gauge.years[~gauge.is_whole_year].tolist(),
            "missing_days": gauge.missing_days,
            "missing_readings": gauge.missing_readings,
        }
    return described


def limit_title(limit: Mapping[str, Any]) -> str:
    """A described limit's name; for the series' range, which has four, also which one it is."""
    if limit["name"] != "series_range":
        return str(limit["name"])
    return f"series_range ({'greatest' if 'max' in limit else 'least'} {limit['label'].split(',')[0].lower()})"
