"""The conditions that the Rhine inspection rules set for a trial.

From the German Binnenschiffsuntersuchungsordnung 2008, Annex II, sections 5.04 to 5.10. ES-TRIN was not seen.
"""

from collections.abc import Iterator, Mapping
from typing import Any

from optiprop.advice.caution import Caution
from optiprop.physics.machinery.stopping import CURRENT, allowed_distance
from optiprop.study.schema.limits import Trial
from optiprop.study.study import Study
from optiprop.voyage.draughts import deepest_draught
from optiprop.voyage.problem import pose

# Under the keel at rest: a share of the draught, and a least depth [m].
_SHARE_UNDER_KEEL, _LEAST_UNDER_KEEL = 0.2, 0.5
_LEAST_SHARE_OF_DEADWEIGHT = 0.7
# Up to this length and beam [m], a ship may show that it can turn in place of stopping.
MAY_TURN = (86.0, 22.9)
_RULES = "the Rhine rules of 2008"


def _of_the_trial(study: Study, design: Mapping[str, Any], trial: Trial) -> Iterator[Caution]:
    points = pose(study.case_as_written()).points
    draught = trial.draught or float(points["stated_draught"])
    deepest = deepest_draught(points.with_(draught=draught))
    if trial.depth < (least := deepest + max(_SHARE_UNDER_KEEL * deepest, _LEAST_UNDER_KEEL)) - 1e-9:
        finding = f"At a draught of {deepest:.2f} m, {_RULES} ask for {least:.2f} m of water on trial"
        yield Caution(finding, "raise `limits.trial.depth`")
    if design["payload_t"] is not None:
        load, deadweight = (float(points.value("payload", draught=own)) for own in (draught, points["design_draught"]))
        if deadweight > 0 and load < _LEAST_SHARE_OF_DEADWEIGHT * deadweight:
            yield Caution(
                f"The trial is sailed with {100 * max(load, 0) / deadweight:.0f} % of the deadweight. "
                f"With less than 70 %, {_RULES} let the ship go downstream only with that load",
                "check `limits.trial.draught`",
            )


def trial_cautions(study: Study, design: Mapping[str, Any]) -> Iterator[Caution]:
    limits = study.inputs.limits
    if limits.trial is not None:
        yield from _of_the_trial(study, design, limits.trial)
    may_turn = design["length_m"] <= MAY_TURN[0] and design["beam_m"] <= MAY_TURN[1]
    if isinstance(limits.stopping, str) and "stopping" in design["violations"] and may_turn:
        finding = f"Under {_RULES}, a ship of this size may pass a turning test instead of the stopping test"
        yield Caution(finding, "in that case, set `limits.stopping: off`")
    if limits.stopping is None and "stopping_distance_m" in design and not may_turn:
        needed, allowed = design["stopping_distance_m"], allowed_distance(design["length_m"], design["beam_m"], CURRENT)
        if needed is None or needed > allowed:
            stopping = "cannot stop" if needed is None else f"has a stopping distance of {needed:,.0f} m"
            finding = f"Downstream the ship {stopping}, while {_RULES} allow {allowed:.0f} m"
            yield Caution(finding, "set `limits.stopping: rhine` to require that")
