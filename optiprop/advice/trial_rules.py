"""The conditions that the Rhine inspection rules set for a trial.

From the German Binnenschiffsuntersuchungsordnung 2008, Annex II, sections 5.04 to 5.10. ES-TRIN was not seen.
"""

from collections.abc import Iterator, Mapping
from typing import Any

from optiprop.study.study import Study
from optiprop.voyage.problem import pose

# Under the keel at rest: a share of the draught, and a least depth [m].
_SHARE_UNDER_KEEL, _LEAST_UNDER_KEEL = 0.2, 0.5
_LEAST_SHARE_OF_DEADWEIGHT = 0.7
# Up to this length and beam [m], a ship may show that it can turn in place of stopping.
_MAY_TURN = (86.0, 22.9)
_RULES = "the Rhine rules of 2008"


def trial_cautions(study: Study, design: Mapping[str, Any]) -> Iterator[str]:
    limits, points = study.inputs.limits, pose(study.case_as_written()).points
    if limits.trial is not None:
        draught = limits.trial.draught or float(points["stated_draught"])
        deepest = float(points.value("deepest_draught", draught=draught)) if study.inputs.convoy else draught
        if limits.trial.depth < (least := deepest + max(_SHARE_UNDER_KEEL * deepest, _LEAST_UNDER_KEEL)) - 1e-9:
            yield (
                f"At a draught of {deepest:.2f} m, {_RULES} ask for {least:.2f} m of water on trial; "
                "raise `limits.trial.depth`."
            )
        if design["payload_t"] is not None:
            load, deadweight = (
                float(points.value("payload", draught=own)) for own in (draught, points["design_draught"])
            )
            if deadweight > 0 and load < _LEAST_SHARE_OF_DEADWEIGHT * deadweight:
                yield (
                    f"The trial is sailed with {100 * max(load, 0) / deadweight:.0f} % of the deadweight. "
                    f"With less than 70 %, {_RULES} let the ship go downstream only with that load; "
                    "check `limits.trial.draught`."
                )
    may_turn = design["length_m"] <= _MAY_TURN[0] and design["beam_m"] <= _MAY_TURN[1]
    if isinstance(limits.stopping, str) and "stopping" in design["violations"] and may_turn:
        yield f"Under {_RULES}, a ship of this size may show that it can turn, in place of `limits.stopping`."
