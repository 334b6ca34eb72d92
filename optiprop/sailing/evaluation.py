"""Evaluates a batch of designs of one case: the single way in for a point, a sweep and a search."""

import numpy as np

from optiprop.compiled.engine import Fields
from optiprop.physics.water import water_properties
from optiprop.powering.configuration import Drive, Matching
from optiprop.sailing import daily_loading
from optiprop.sailing.batch import Batch
from optiprop.sailing.case import BUILT, Case
from optiprop.sailing.held_plans import with_plans_freed
from optiprop.sailing.highest_speed import OF_THE_WATERWAY
from optiprop.sailing.legs import least_draught, with_draughts, with_legs
from optiprop.sailing.mending import mended
from optiprop.sailing.sailed import Sailed
from optiprop.sailing.sizing import fit_and_sail, left_to_auto, preferred_pitch
from optiprop.sailing.speed_rule import speed_is_solved
from optiprop.sailing.voyage_sizing import size_on_voyage
from optiprop.sailing.wiring import wiring_of

_MOST_WEIGHINGS, _SPARE_MASS = 12, 1.02
# Few inland ships have one, and these take three exponentials at each point.
_WITHOUT_A_BULB = {"bulb_resistance": 0.0, "bulb_wave_factor": 1.0, "holtrop_bulb_factor": 1.0}


def _follows_empty_draught(batch: Batch) -> bool:
    is_light = batch.case.gauge is not None or "return_at_least_draught" in batch.known
    return is_light and "payload_t" in batch.wiring.results


def start_batch(case: Case, variables: Fields) -> Batch:
    """The designs as given, with the water's properties and the route's legs filled in."""
    known = {**case.values, **variables}
    known |= {} if np.any(known.get("bulb_area", 0.0)) else _WITHOUT_A_BULB
    batch = Batch(
        case,
        wiring_of(case),
        water_properties(case.water, known["temperature"]) | known,
        max(map(np.ndim, variables.values()), default=0),
    )
    if case.config.convoy:
        batch = batch.with_(length=batch.get("length"))  # the solvers read it before any stage runs
    if case.config.drive is Drive.BATTERY:
        batch = batch.with_(battery_aboard=batch.get("battery_mass") if case.states("stated_capacity") else 0.0)
    return batch if case.route is None else with_legs(batch, case.route)


class Evaluation(Sailed):
    """Designs with their plants chosen and their voyages sailed.

    `variables` are arrays by field name that broadcast against each other: the axes of a grid, or
    columns of scattered designs. Results broadcast in the same way.
    """

    @np.errstate(all="ignore")
    def __init__(self, case: Case, variables: Fields) -> None:
        batch, shape = start_batch(case, variables), np.broadcast_shapes(*map(np.shape, variables.values()))
        self._sail(batch, shape)
        if case.config.drive is Drive.BATTERY and _follows_empty_draught(batch):
            self._allow_for_battery(batch, shape)

    def _allow_for_battery(self, batch: Batch, shape: tuple[int, ...]) -> None:
        """The battery deepens the empty ship, which then needs a little more of it."""
        for _ in range(_MOST_WEIGHINGS):
            mass = self.batch.get("battery_mass")
            if not (is_short := least_draught(batch.with_(battery_aboard=mass)) > least_draught(batch)).any():
                return
            batch = batch.with_(battery_aboard=np.where(is_short, _SPARE_MASS * mass, batch.known["battery_aboard"]))
            self._sail(batch, shape)

    def _sail(self, batch: Batch, shape: tuple[int, ...]) -> None:
        case = batch.case
        if case.gauge is not None:
            batch = daily_loading.with_days(batch, case.gauge)
        elif case.route is not None:
            batch = with_draughts(batch)
        if case.config.matching is Matching.VOYAGE:
            super().__init__(size_on_voyage(batch))
            return
        if left_to_auto(batch) and not speed_is_solved(batch):
            batch = batch.ready_to_vary(
                BUILT, (case.config.minimised_rate, *batch.wiring.margins(*OF_THE_WATERWAY), "required_area_ratio")
            )
        super().__init__(fit_and_sail(batch.with_(pitch_ratio=preferred_pitch(batch, shape))))
        if left_to_auto(batch):
            self.batch = with_plans_freed(batch, mended(batch, self, shape), shape)
