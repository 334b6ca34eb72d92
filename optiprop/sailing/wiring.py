"""The complete chain of a case, and what can be asked of it."""

from dataclasses import dataclass
from functools import lru_cache

from optiprop.compiled.stages import Chain, computable, stage
from optiprop.powering.chain import physics_chain
from optiprop.powering.configuration import Configuration, Drive, Matching
from optiprop.powering.kernels.arithmetic import product
from optiprop.powering.kernels.margins import add_excess
from optiprop.powering.limits import COMPUTABLE, LIMITS, Bound, Limit, limit_of
from optiprop.powering.results import GAUGE, PER_CARGO, RESULT_STAGES, RESULTS, SPEED_PLAN, YEARLY
from optiprop.powering.submodel import Citation, Flag, alias
from optiprop.sailing.case import Case

_LEG_FIELDS = {"leg_length", "wait", "carries_cargo"}


@dataclass(frozen=True)
class Wiring:
    chain: Chain
    limits: tuple[Limit, ...]
    flags: tuple[Flag, ...]
    # The names of the results that the case has.
    results: tuple[str, ...]
    citations: tuple[Citation, ...]

    def margins(self, *names: str) -> tuple[str, ...]:
        """The margin fields of the limits with these names, other than those of the design point."""
        return tuple(limit.margin for limit in self.limits if limit.name in names and limit.field != "match_area_ratio")


def _solved_fields(
    given: frozenset[str], has_payload: bool, has_route: bool, has_gauge: bool, has_years: bool
) -> set[str]:
    """The fields that come from solvers and sums rather than from stages."""
    fields = {"density", "viscosity", "vapour_pressure", "speed", "pitch_ratio", "area_ratio"}
    if "rated_revolutions" in given:
        fields.add("gear_ratio")
    if "engine_power" in given:
        fields.add("top_speed")
    if "min_trial_speed" in given:
        fields.add("trial_speed")
    if has_route:
        fields |= _LEG_FIELDS | {"voyage_time"}
    if "arrival_time" in given:
        fields.update(result.field for result in SPEED_PLAN)
    lacking = {"yearly_transport": not has_payload, "yearly_fuel_volume": "fuel_density" not in given}
    fields.update(result.field for result in YEARLY if not lacking.get(result.field))
    if has_payload and has_route:
        fields.update(PER_CARGO)
    if has_gauge:
        fields.update(
            result.field
            for result in GAUGE
            if (has_payload or "payload" not in result.field)
            and ((has_payload and has_route) or "cargo" not in result.field)
            and (has_route or result.field != "longest_time")
            and (has_years or "worst" not in result.field)
        )
    return fields


@lru_cache(maxsize=256)
def _wire(
    config: Configuration,
    given: frozenset[str],
    bounds: tuple[Bound, ...],
    has_route: bool,
    has_gauge: bool,
    has_years: bool,
) -> Wiring:
    physics = physics_chain(config, given)
    has_payload = "lightship" in given or bool(config.lightship or config.convoy)
    solved = _solved_fields(given, has_payload, has_route, has_gauge, has_years)
    if config.matching is Matching.FULL_POWER:
        solved |= {"match_revolutions", "match_area_ratio"}
    if config.drive is Drive.BATTERY:
        solved |= {"battery_aboard", *["longest_energy"] * has_route}
    chain = (
        *physics.stages,
        *RESULT_STAGES,
        stage(product, "least_payload", value="min_payload", factor="carries_cargo" if has_route else 1.0),
    )
    if config.drive is Drive.BATTERY and not has_payload:
        chain += (alias("unweighed_battery", "battery_mass"),)
    chain += tuple(alias(f"total:{bound.result}", RESULTS[bound.result].output) for bound in bounds)
    fields = computable(chain, given | solved)
    limits = tuple(
        limit
        for limit in (*LIMITS, *map(limit_of, bounds))
        if limit.field in fields and (isinstance(limit.bound, float) or limit.bound in fields)
    )
    chain += (*(step for limit in limits for step in limit.stages), COMPUTABLE)
    margins = [*(limit.margin for limit in limits), *COMPUTABLE.outputs]
    sums = [0.0, *(f"excess:{k}" for k in range(1, len(margins))), "excess"]
    chain += tuple(stage(add_excess, str(sums[k + 1]), excess=sums[k], margin=name) for k, name in enumerate(margins))
    results = tuple(
        name
        for name, result in RESULTS.items()
        if result.output in fields and (has_route or name != "ground_speed_m_s")
    )
    return Wiring(
        chain, limits, tuple(flag for flag in physics.flags if flag.field in fields), results, physics.citations
    )


def wiring_of(case: Case) -> Wiring:
    return _wire(
        case.config,
        frozenset(case.values),
        case.bounds,
        case.route is not None,
        case.gauge is not None,
        case.gauge is not None and case.gauge.has_years,
    )
