"""Step 2, the conditions: the draught, depth and current at each gauge level and leg."""

from dataclasses import dataclass, replace

from optiprop.compiled.engine import Values
from optiprop.voyage.axes import Selection
from optiprop.voyage.draughts import draught_on_legs
from optiprop.voyage.model import Model, SpeedRule
from optiprop.voyage.points import Points
from optiprop.voyage.problem import Problem
from optiprop.voyage.years.loading import LEVELS_SAMPLED, GaugeLevels, at_levels, sampled_levels

# A timetable samples many speeds, but holds few fields at them.
_ROOM_OF_A_PLAN = 4


@dataclass(frozen=True)
class Conditions:
    """Where the designs sail and how deep they lie. They have no plant yet, unless the study states it."""

    points: Points
    shape: tuple[int, ...]
    levels: GaugeLevels | None = None

    @property
    def model(self) -> Model:
        return self.points.model

    def with_(self, **inputs: Values) -> "Conditions":
        return replace(self, points=self.points.with_(**inputs))

    def ready_to_vary(self, varying: tuple[str, ...], wanted: tuple[str, ...]) -> "Conditions":
        return replace(self, points=self.points.ready_to_vary(varying, wanted))

    def select(self, selection: Selection) -> "Conditions":
        levels = None if self.levels is None else GaugeLevels(*map(selection.take, self.levels))
        return Conditions(self.points.select(selection), (len(selection), 1), levels)


def lay_out(problem: Problem) -> Conditions:
    points = problem.points
    if (record := points.model.gauge) is not None:
        levels = sampled_levels(points, record)
        return Conditions(at_levels(points, record, levels.level), problem.shape, levels)
    if points.model.route is not None:
        points = points.with_(draught=draught_on_legs(points))
    return Conditions(points, problem.shape)


def points_per_design(model: Model) -> int:
    """How many operating points of one design are held in memory at once."""
    legs = 1 if model.route is None else len(model.route.sailed_names)
    levels = 1 if model.gauge is None else LEVELS_SAMPLED
    return legs * levels * (_ROOM_OF_A_PLAN if model.speed_rule is SpeedRule.TIMETABLE else 1)
