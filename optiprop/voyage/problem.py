"""Step 1, the problem: the designs as the study gives them, with the water's properties and the route's legs."""

from dataclasses import dataclass

import numpy as np

from optiprop.compiled.engine import Values
from optiprop.physics.water import water_properties
from optiprop.powering.needs import Need
from optiprop.voyage.axes import Axes
from optiprop.voyage.case import Case
from optiprop.voyage.legs import leg_inputs
from optiprop.voyage.model import model_of
from optiprop.voyage.points import Points


@dataclass(frozen=True)
class Problem:
    """`shape` is that of the designs. No draught for the way back, gauge level or plant has been settled."""

    points: Points
    shape: tuple[int, ...]

    def with_battery(self, mass: Values) -> "Problem":
        """The problem with this battery mass [kg] aboard the empty ship."""
        return Problem(self.points.with_(battery_aboard=mass), self.shape)


def pose(case: Case) -> Problem:
    model, shape = model_of(case), case.shape
    axes = Axes(len(shape))
    inputs = {**water_properties(case.water, case.values["temperature"]), **case.values, **leg_inputs(case, axes)}
    problem = Problem(Points(model, axes, inputs, case.tables), shape)
    if model.has(Need.BATTERY):
        return problem.with_battery(problem.points["battery_mass"] if case.states("stated_capacity") else np.zeros(()))
    return problem
