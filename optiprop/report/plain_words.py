"""Limits, warnings and inputs in words for a reader who does not know the program."""

from collections.abc import Mapping
from typing import Any

from optiprop.advice.caution import Caution
from optiprop.advice.words import capitalised, input_words, listed
from optiprop.powering.limits import LIMITS
from optiprop.powering.results import RESULTS
from optiprop.report.display import in_words

# Nearly every inland ship raises these, being fuller and shallower than the ships behind the methods.
ROUTINE = frozenset(
    """holtrop_prismatic holtrop_length_to_beam holtrop_beam_to_draught holtrop_froude prismatic_limited
    length_to_draught_limited michalski_depth_ratio michalski_deep raven_depth_ratio squat_range engine_map_range
    engine_curve_range ducted_area lightship_estimated burrill_range""".split()  # noqa: SIM905
)
# These have a caution of their own.
_CAUTIONED = ("engine_unusable", "over_propped", "below_idle", "above_design_draught", "near_surface")
_WARNINGS = {
    "broad_hull": "the hull is so broad that its wave resistance is a rough estimate",
    "convoy_wake": "wake and thrust deduction are calculated as if there were no barges ahead",
    "fuel_price_assumed": "this fuel is assumed to cost as much per MJ as the fuel whose price is given",
    "holtrop_wake": "the estimate of the wake is unreliable on so full a hull",
    "karpov_depth_ratio": "the water depth is less than 1.5 times the draught, where the shallow-water data end",
    "lightship_broad": "the estimate of the ship's weight is unreliable for so broad a hull",
    "lightship_range": "the ship's weight is extrapolated beyond the ship sizes that the formula is based on",
    "michalski_limited": "the wake or the thrust deduction is limited to the end of its plausible range",
    "michalski_pole": "the published formula for wake and thrust deduction gives no realistic values at this speed",
    "michalski_transcritical": "the speed is near the critical speed, where wake and thrust deduction change steeply",
    "near_critical_speed": "the speed is near the critical speed for this depth, so the power shown is not valid",
    "papmel_limited": "the wake is limited to the end of its plausible range",
    "raven_depth_froude": "the speed is above the range of the chosen shallow-water method",
    "single_screw": "the methods are least certain for a single propeller, and tend to underpredict the power",
    "very_shallow": (
        "the water depth is less than 1.2 times the draught, outside the range of every shallow-water method"
    ),
}
_REMEDIES = {"fuel_price_assumed": "give this fuel its own `costs.fuel_price`"}


def plain(text: str) -> str:
    """A sentence as a client reads it."""
    return text.plain if isinstance(text, Caution) else text


def limit_words(text: str) -> str:
    """For a limit's name, which may be followed by where it holds, or for a variable at an end of its range."""
    name, _, rest = text.partition(" ")
    if rest in ("at its min", "at its max"):
        return f"the {'lower' if rest.endswith('min') else 'upper'} end of the range given for {input_words(name)}"
    words = LIMITS[name].words if name in LIMITS else f"the limit on {in_words(name)}" if name in RESULTS else name
    return f"{words} {rest}".strip()


def broken_words(design: Mapping[str, Any]) -> str:
    return listed(map(limit_words, design["violations"]))


def warnings_that_matter(design: Mapping[str, Any]) -> list[str]:
    meanings = design["warning_meanings"]
    return [
        Caution(capitalised(_WARNINGS.get(name, meanings[name])), _REMEDIES.get(name, ""))
        for name in meanings
        if name not in ROUTINE and name not in _CAUTIONED
    ]
