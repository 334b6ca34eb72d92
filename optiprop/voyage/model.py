"""The model of a case: all that its designs share, from the chain of stages to the rule for their speed."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from optiprop.compiled.stages import Chain, Source, computable, stage
from optiprop.powering.chain import physics_chain
from optiprop.powering.configuration import Configuration, Drive, Matching
from optiprop.powering.kernels.margins import add_violation, mark_outside, mark_violation
from optiprop.powering.limit import Bound, Constraint, Limit
from optiprop.powering.limits import COMPUTABLE, COMPUTABLE_MARGIN, CONSTRAINTS, constraint_of
from optiprop.powering.needs import Need
from optiprop.powering.result import Origin
from optiprop.powering.results import RESULT_STAGES, RESULTS
from optiprop.powering.submodel import Citation, Flag, alias, times
from optiprop.voyage.case import Case, Condition, Route
from optiprop.voyage.years.level_record import LevelRecord

# The fields that the steps give to the chain, each with what it needs.
_SUPPLIED = {
    **dict.fromkeys(("density", "viscosity", "vapour_pressure", "speed", "pitch_ratio", "area_ratio"), ()),
    **dict.fromkeys(("carries_cargo", "is_recharged", "voyage_time"), (Need.ROUTE,)),
    **dict.fromkeys(("match_revolutions", "match_area_ratio"), (Need.ENGINE_POWER, Need.DESIGN_POINT)),
    "gear_ratio": (Need.ENGINE_RPM,),
    "trial_speed": (Need.TRIAL,),
    "battery_aboard": (Need.BATTERY,),
    "longest_energy": (Need.BATTERY, Need.ROUTE),
}


MOST_MARKS = 51


class SpeedRule(Enum):
    """What sets the speed."""

    STATED = auto()  # `operation.speed`, or a leg's speed limit where that is lower
    HIGHEST = auto()  # as fast as a stated power or rpm and the limits allow, up to any stated speed
    TIMETABLE = auto()  # least fuel for the arrival time
    FLAT_OUT = auto()  # the highest that a timetable could use, which tells whether it can be kept


class Auto(NamedTuple):
    """Which parts of the plant are left to `auto`."""

    pitch: bool
    gear: bool
    area: bool


class _Compiled(NamedTuple):
    chain: Chain
    constraints: tuple[Constraint, ...]
    flags: tuple[Flag, ...]
    citations: tuple[Citation, ...]
    results: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Model:
    """It holds no number that differs between designs, and never changes while they are solved.

    Attributes
    ----------
    stated : frozenset of str
        The fields that the study gives.
    features : frozenset of Need
        The needs of results and limits that the study meets.
    results : tuple of str
        The names of the results that the case has.
    """

    config: Configuration
    route: Route | None
    gauge: LevelRecord | None
    conditions: tuple[Condition, ...]
    stated: frozenset[str]
    features: frozenset[Need]
    speed_rule: SpeedRule
    auto: Auto
    chain: Chain
    constraints: tuple[Constraint, ...]
    flags: tuple[Flag, ...]
    citations: tuple[Citation, ...]
    results: tuple[str, ...]

    @property
    def is_point(self) -> bool:
        return self.route is None and self.gauge is None

    @property
    def all_margins(self) -> tuple[str, ...]:
        """The margin of each constraint, and last the one that is NaN for a design without a result."""
        return (*(constraint.margin for constraint in self.constraints), COMPUTABLE_MARGIN)

    def has(self, need: Need) -> bool:
        return need in self.features

    def margins(self, limits: Collection[Limit]) -> tuple[str, ...]:
        """The margin fields of these limits under way, without those of the design point."""
        return tuple(c.margin for c in self.constraints if c.limit in limits and not c.at_design_point)


def features_of(case: Case) -> frozenset[Need]:
    config, states = case.config, case.states
    is_met = {
        Need.ROUTE: case.route is not None,
        Need.GAUGE: case.gauge is not None,
        Need.GAUGE_YEARS: case.gauge is not None and case.gauge.has_years,
        Need.WIDTH: config.channel,
        Need.SPEED_LIMIT: case.route is not None and bool(np.isfinite(case.legs["speed_limit"]).any()),
        Need.LIGHTSHIP: states("lightship") or bool(config.lightship or config.convoy),
        Need.CONVOY: config.convoy is not None,
        Need.STATED_SPEED: states("operation_speed"),
        Need.TIMETABLE: states("arrival_time"),
        Need.TRIAL: states("min_trial_speed"),
        Need.ENGINE_POWER: states("engine_power"),
        Need.ENGINE_RPM: states("rated_revolutions"),
        Need.NO_ENGINE_CURVE: not states("engine_curve"),
        Need.DIRECT_DIESEL: config.drive is Drive.DIRECT,
        Need.CHARGING: case.route is not None and states("charging_power"),
        Need.DESIGN_POINT: config.matching is Matching.FULL_POWER
        or (config.matching is Matching.SPEEDS_SAILED and not states("engine_power")),
        Need.FUEL_DENSITY: states("fuel_density"),
        Need.GENERATORS: config.drive is Drive.GENERATOR_SETS,
        Need.BATTERY: config.drive is Drive.BATTERY,
        Need.RANGE: case.route is not None or states("endurance"),
        Need.FIXED_PITCH: not config.controllable_pitch,
        Need.CONTROLLABLE_PITCH: config.controllable_pitch,
    }
    return frozenset(need for need, met in is_met.items() if met)


def _violation_sum(margins: list[str]) -> Chain:
    sums = [0.0, *(f"violation:{k}" for k in range(1, len(margins))), "violation"]
    return tuple(
        stage(add_violation, str(sums[k + 1]), violation=sums[k], margin=name) for k, name in enumerate(margins)
    )


def _marks(margins: list[str], flags: tuple[Flag, ...]) -> Chain:
    """Stages that sum a bit for each broken limit, and for each flag, so that a table need store neither field.

    The sums start at 1, to have a sign, and are exact up to `MOST_MARKS` bits.
    """

    def sums(name: str, count: int) -> Iterator[tuple[Source, str, float]]:
        names: list[Source] = [1.0, *(f"{name}:{k}" for k in range(1, count)), f"{name}:all"]
        return ((names[k], str(names[k + 1]), 2.0 ** (k + 1)) for k in range(count))

    broken = zip(sums("broken", len(margins)), margins, strict=True)
    flagged = zip(sums("flagged", len(flags)), flags, strict=True)
    return (
        *(stage(mark_violation, after, marks=before, margin=own, bit=bit) for (before, after, bit), own in broken),
        *(
            stage(mark_outside, after, marks=before, value=own.field, low=float(own.low), high=float(own.high), bit=bit)
            for (before, after, bit), own in flagged
        ),
    )


@lru_cache(maxsize=256)
def _compile(
    config: Configuration, stated: frozenset[str], features: frozenset[Need], bounds: tuple[Bound, ...]
) -> _Compiled:
    physics = physics_chain(config, stated)
    chain = (
        *physics.stages,
        *RESULT_STAGES,
        times("least_payload", "min_payload", "carries_cargo" if Need.ROUTE in features else 1.0),
        *(alias(f"total:{bound.result}", RESULTS[bound.result].output) for bound in bounds),
    )
    if Need.BATTERY in features and Need.LIGHTSHIP not in features:
        chain += (alias("unweighed_battery", "battery_mass"),)
    offered = [result for result in RESULTS.values() if features.issuperset(result.needs)]
    supplied = {name for name, needs in _SUPPLIED.items() if features.issuperset(needs)}
    supplied |= {result.field for result in offered if result.origin is not Origin.CHAIN}
    fields = computable(chain, stated | supplied)
    constraints = tuple(
        own
        for own in (*CONSTRAINTS, *map(constraint_of, bounds))
        if features.issuperset(own.needs)
        and own.field in fields
        and (isinstance(own.bound, float) or own.bound in fields)
    )
    chain += (*(step for constraint in constraints for step in constraint.stages), COMPUTABLE)
    margins = [*(constraint.margin for constraint in constraints), COMPUTABLE_MARGIN]
    flags = tuple(flag for flag in physics.flags if flag.field in fields)
    return _Compiled(
        chain + _violation_sum(margins) + _marks(margins, flags),
        constraints,
        flags,
        physics.citations,
        tuple(result.name for result in offered if result.output in fields),
    )


def _speed_rule(features: frozenset[Need], stated: frozenset[str]) -> SpeedRule:
    if Need.TIMETABLE in features:
        return SpeedRule.TIMETABLE
    # At low water a ship must slow down, so with a gauge a stated speed is only a ceiling.
    is_solved = Need.GAUGE in features or not stated.isdisjoint(("stated_power", "stated_revolutions"))
    return SpeedRule.HIGHEST if is_solved else SpeedRule.STATED


def model_of(case: Case) -> Model:
    stated, features = frozenset((*case.values, *case.tables, *case.legs)), features_of(case)
    left_to_auto = Auto(
        pitch="pitch_ratio" not in stated,
        gear="gear_ratio" not in stated and Need.ENGINE_RPM in features,
        area="area_ratio" not in stated,
    )
    return Model(
        case.config,
        case.route,
        case.gauge,
        case.conditions,
        stated,
        features,
        _speed_rule(features, stated),
        left_to_auto,
        *_compile(case.config, stated, features, case.bounds),
    )
