"""Whether the figures of several designs single one out, or are too close to call."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any

from optiprop.study.schema.presentation import Advice

Design = Mapping[str, Any]
NET = "net_saving_eur_per_year"
FUEL_BILL = "fuel_cost_eur_per_year"


class Doubt(Enum):
    SMALL_GAIN = auto()
    FEW_WINS = auto()
    TURNS_WITH_METHOD = auto()
    BREAKS_LIMITS = auto()
    OTHER_TERMS = auto()


@dataclass(frozen=True)
class Verdict:
    """`best` is the name of the design that comes first as computed; None if none is feasible."""

    best: str | None
    # The best design and its close rivals, if it has any.
    too_close: tuple[str, ...] = ()
    doubts: tuple[Doubt, ...] = ()

    @property
    def choice(self) -> str | None:
        return None if self.too_close or Doubt.OTHER_TERMS in self.doubts else self.best

    def to_dict(self) -> dict[str, Any]:
        return {"choice": self.choice, "too_close": list(self.too_close)}


def ranked(designs: Sequence[Design]) -> list[Design]:
    """The feasible designs by their net saving, and in their own order among equals."""
    feasible = [design for design in designs if design["feasible"]]
    comparable = [design for design in feasible if design[NET] is not None] or feasible[:1]
    return sorted(comparable, key=lambda design: -round(design[NET] or 0.0))


def _share_the_wins(best: Design, others: Sequence[Design], least_wins: float) -> list[Design]:
    """The rivals that win most, until they and the best design together win often enough."""
    wins, rivals = best.get("win_share", 1.0), []
    for design in sorted(others, key=lambda design: -design.get("win_share", 0.0)):
        if wins < least_wins and design["win_share"] > 0:
            wins += design["win_share"]
            rivals.append(design)
    return rivals


def verdict_of(designs: Sequence[Design], settings: Advice, turns_for: Collection[str] = ()) -> Verdict:
    """The first design is the baseline. `turns_for` names those that another method prefers to the best."""
    if not (order := ranked(designs)):
        return Verdict(None)
    best, *others = order
    least_gain = settings.least_gain * (designs[0].get(FUEL_BILL) or 0.0)
    rivals = {
        Doubt.SMALL_GAIN: [design["name"] for design in others if best[NET] - design[NET] < least_gain],
        Doubt.FEW_WINS: [design["name"] for design in _share_the_wins(best, others, settings.least_wins)],
        Doubt.TURNS_WITH_METHOD: list(turns_for),
    }
    close = dict.fromkeys(name for names in rivals.values() for name in names)
    doubts = [doubt for doubt, names in rivals.items() if names]
    doubts += [Doubt.BREAKS_LIMITS] * (best.get("feasible_share", 1.0) < settings.least_wins)
    doubts += [Doubt.OTHER_TERMS] * bool(best.get("other_terms"))
    return Verdict(best["name"], (best["name"], *close) if close else (), tuple(doubts))
