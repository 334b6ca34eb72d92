"""Limits, warnings and inputs in words for a reader who does not know the program."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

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
_INPUTS = {
    "models.resistance": "the resistance method",
    "models.shallow_water": "the shallow-water method",
    "models.squat": "the squat formula",
    "models.interaction": "the method for the flow at the stern",
    "models.viscous_factor": "the hull's viscous resistance",
    "models.wave_factor": "the hull's wave resistance",
    "models.parent_diameter": "the propeller size behind Michalski's method",
}


def listed(parts: Iterable[str]) -> str:
    *first, last = list(dict.fromkeys(parts)) or [""]
    return f"{', '.join(first)} and {last}" if first else last


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def input_words(name: str) -> str:
    return _INPUTS.get(name) or "the " + re.sub(r"[._]", " ", re.sub(r"^(operation|models|costs)\.", "", name))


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
        f"{capitalised(_WARNINGS.get(name, meanings[name]))}."
        for name in meanings
        if name not in ROUTINE and name not in _CAUTIONED
    ]
