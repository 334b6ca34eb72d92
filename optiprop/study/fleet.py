"""Cautions about one design: where it lies outside the built fleet, or cannot use its engines.

The fleet's figures are from Dutch brokers' listings of 128 dry-cargo ships, February 2026.
"""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from optiprop.sailing.description import describe
from optiprop.study.study import Study

_LENGTHS, _LEAST_BLOCK = (45.0, 135.0), 0.8
_DIAMETER_TO_DESIGN_DRAUGHT = (0.38, 0.62)
# Of 20 single screws in nozzles [kW/m2].
_GREATEST_DISC_LOAD = 588.0
# Eight single-screw ships of 105 to 110 m have 880 to 1,580 kW. Ours: per m3 of L B T, at its widest.
_POWER_PER_SIZE = (880 / (110 * 11.45 * 3.5), 1580 / (105 * 9.5 * 3.0))


def _outside_the_fleet(design: Mapping[str, Any], count: int) -> Iterator[str]:
    length, draught, diameter = design["length_m"], design["design_draught_m"], design["diameter_m"]
    if not (_LENGTHS[0] <= length <= _LENGTHS[1] and design["block_coefficient"] >= _LEAST_BLOCK):
        return
    low, high = _DIAMETER_TO_DESIGN_DRAUGHT
    if (ratio := round(diameter / draught, 2)) > high:
        yield (
            f"The propeller is {ratio:.2f} of the design draught, and built cargo ships have {low} to {high}, "
            "since they must also sail light; `limits.light_draught` would settle it."
        )
    elif ratio < low:
        yield (
            f"The propeller is only {ratio:.2f} of the design draught, "
            f"and built cargo ships have {low} to {high}; check `propeller.diameter`."
        )
    if (installed := design.get("installed_power_kw")) is None:
        return
    if (load := installed / (count * math.pi * diameter**2 / 4)) > _GREATEST_DISC_LOAD:
        yield (
            f"The propeller carries {load:,.0f} kW per m² of its disc, "
            f"and built cargo ships at most {_GREATEST_DISC_LOAD:.0f}; "
            "check `engine.power`, which is that of one engine, against `propeller.diameter`."
        )
    least, most = (share * length * design["beam_m"] * draught for share in _POWER_PER_SIZE)
    if not least <= installed <= most:
        key = "`limits.stopping` would set a floor" if installed < least else "`costs.engine_price` would charge for it"
        yield (
            f"{installed:,.0f} kW are installed, and built cargo ships of this size have about "
            f"{round(least, -1):,.0f} to {round(most, -1):,.0f}; {key}."
        )


def design_cautions(study: Study, design: Mapping[str, Any]) -> list[str]:
    """`design` is the description of the study as written."""
    cautions = list(_outside_the_fleet(design, study.inputs.propeller.count))
    if "engine_unusable" in design["warnings"]:
        cautions.append(
            f"With this gear and pitch, only about {100 * design['usable_power_share']:.0f} % of the "
            "engine's power can be used; "
            "check `engine.gear_ratio` and `propeller.pitch_ratio`, or leave one to `auto`."
        )
    if "above_design_draught" in design["warnings"]:
        cautions.append(
            "The ship is loaded deeper than its design draught, and nothing checks its freeboard; "
            "raise `hull.design_draught`, or load it less."
        )
    if "near_surface" in design["warnings"]:
        cautions.append(
            "The propeller is so near the surface that it may draw air, which is not modelled; "
            "`limits.diameter_to_draught` keeps it deeper."
        )
    return cautions


def describe_as_written(study: Study) -> dict[str, Any]:
    design = describe(study.case_as_written())
    return design | {"cautions": design_cautions(study, design)}
