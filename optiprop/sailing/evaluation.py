"""Evaluates a batch of designs of one case: the single way in for a point, a sweep and a search."""

import numpy as np

from optiprop.compiled.engine import Fields
from optiprop.physics.water import water_properties
from optiprop.sailing import daily_loading
from optiprop.sailing.batch import Batch
from optiprop.sailing.case import Case
from optiprop.sailing.legs import with_draughts, with_legs
from optiprop.sailing.mending import departures_needed, with_departures
from optiprop.sailing.sailed import Sailed
from optiprop.sailing.sizing import fit_and_sail, left_to_auto, preferred_pitch
from optiprop.sailing.voyage_sizing import size_on_voyage
from optiprop.sailing.wiring import wiring_of


def start_batch(case: Case, variables: Fields) -> Batch:
    """The designs as given, with the water's properties and the route's legs filled in."""
    known = {**case.values, **variables}
    batch = Batch(
        case,
        wiring_of(case),
        water_properties(case.water, known["temperature"]) | known,
        max(map(np.ndim, variables.values()), default=0),
    )
    return batch if case.route is None else with_legs(batch, case.route)


class Evaluation(Sailed):
    """Designs with their plants chosen and their voyages sailed.

    `variables` are arrays by field name that broadcast against each other: the axes of a grid, or
    columns of scattered designs. Results broadcast in the same way.
    """

    @np.errstate(all="ignore")
    def __init__(self, case: Case, variables: Fields) -> None:
        batch = start_batch(case, variables)
        if case.gauge is not None:
            batch = daily_loading.with_days(batch, case.gauge)
        elif case.route is not None:
            batch = with_draughts(batch)
        if case.states("sizes_on_voyage"):
            super().__init__(size_on_voyage(batch))
            return
        shape = np.broadcast_shapes(*map(np.shape, variables.values()))
        pitch = preferred_pitch(batch, shape)
        super().__init__(fit_and_sail(batch.with_(pitch_ratio=pitch)))
        if left_to_auto(batch) and (departures := departures_needed(batch, self, shape)) is not None:
            super().__init__(with_departures(batch, pitch, departures))
