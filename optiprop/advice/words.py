"""Inputs and sums in words for a reader who does not know the program."""

import math
import re
from collections.abc import Iterable

_INPUTS = {
    "models.resistance": "resistance method",
    "models.shallow_water": "shallow-water method",
    "models.squat": "squat formula",
    "models.interaction": "method for wake and thrust deduction",
    "models.viscous_factor": "hull's viscous resistance",
    "models.wave_factor": "hull's wave resistance",
    "models.torque_factor": "torque factor for another propeller or stern",
    "models.parent_diameter": "parent diameter of Michalski's method",
    "models": "methods",
    "costs.years": "number of years",
    "propeller.count": "number of propellers",
    "propeller.blades": "number of blades",
    "propeller.series": "propeller series",
    "propeller.controllable_pitch": "controllable pitch",
    "waterway.depth": "water depth",
    "hull.tunnel_stern": "tunnel stern",
    "hull.tunnel_loss": "power loss of the tunnel",
    "hull.lightship": "lightship weight",
    "hull.block_coefficient": "block coefficient",
    "hull.appendage_area": "area of the appendages",
    "convoy.abreast": "number of barges abreast",
    "convoy.in_line": "number of barges in line",
    "convoy.alongside": "number of barges alongside",
    "engine.rpm": "rated engine speed",
    "engine.sfc": "specific fuel consumption",
    "engine.fuel": "fuel",
    "engine.drive": "drive",
    "engine.stage": "emission stage",
    "engine.hotel_load": "hotel load",
    "engine.electric_efficiency": "efficiency of the electric drive",
    "operation.hours_per_year": "working time a year",
    "operation.port_time": "time in port",
    "costs.time_price": "cost of ship and crew",
    "costs.capital_rate": "yearly charge on capital",
    "limits.clearance": "minimum under-keel clearance",
    "limits.diameter_to_draught": "maximum diameter over draught",
    "waterway.gauge.crossing_speed": "crossing speed over the shallowest place",
}


def input_words(name: str) -> str:
    """For an input's dotted path, with the article."""
    stem = re.sub(r"^(operation|models|costs|engine(?=\.battery))\.", "", name)
    stem = re.sub(r"^waterway\.legs\[(\d+)\]\.(.*)", lambda found: f"{found[2]} of leg {int(found[1]) + 1}", stem)
    return f"the {_INPUTS.get(name) or re.sub('[._]', ' ', stem)}"


def listed(parts: Iterable[str]) -> str:
    *first, last = list(dict.fromkeys(parts)) or [""]
    return f"{', '.join(first)} and {last}" if first else last


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def about(value: float | None) -> str:
    """To three digits, which is more than a yearly figure deserves."""
    if value is None or not math.isfinite(value):
        return "–"
    return f"{round(value, min(0, 2 - math.floor(math.log10(max(abs(value), 1))))) + 0.0:,.0f}"
