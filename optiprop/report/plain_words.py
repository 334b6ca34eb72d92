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
    "broad_hull": "the hull is so broad that its waves are a rough estimate",
    "convoy_wake": "the flow at the stern is taken as if there were no barges ahead",
    "fuel_price_assumed": "this fuel costs as much per MJ as the one that is priced",
    "holtrop_wake": "the estimate of the wake is unreliable on so full a hull",
    "karpov_depth_ratio": "the water is less than 1.5 times the draught, where the shallow-water data end",
    "lightship_broad": "the estimate of the ship's weight is unreliable for so broad a hull",
    "lightship_range": "the ship's weight is estimated beyond the sizes behind the formula",
    "michalski_limited": "the flow at the stern is held at the end of its plausible range",
    "michalski_pole": "the published formula for the flow at the stern gives no real values at this speed",
    "michalski_transcritical": "the speed is near the critical one, where the flow at the stern changes steeply",
    "near_critical_speed": "the speed is near the critical one for this depth, so the power is no prediction",
    "papmel_limited": "the wake is held at the end of its plausible range",
    "raven_depth_froude": "the speed is beyond the shallow-water method chosen",
    "single_screw": "the methods are least sure for a single propeller, and tend to give too little power",
    "very_shallow": "the water is less than 1.2 times the draught, outside every shallow-water method",
}
_REMEDIES = {"fuel_price_assumed": "give its own `costs.fuel_price`"}


def plain(text: str) -> str:
    """A sentence as a client reads it."""
    return text.plain if isinstance(text, Caution) else text


def limit_words(text: str) -> str:
    """For a limit's name, which may be followed by where it holds, or for a variable at an end of its range."""
    name, _, rest = text.partition(" ")
    if rest in ("at its min", "at its max"):
        return f"the {'lower' if rest.endswith('min') else 'upper'} end of the range given for {input_words(name)}"
    words = LIMITS[name].words if name in LIMITS else f"the bound on {in_words(name)}" if name in RESULTS else name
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
