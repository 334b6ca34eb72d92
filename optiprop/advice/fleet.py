"""Cautions about one design: where it lies outside the built fleet, and what else a yard would object to.

The fleet's figures are from Dutch brokers' listings of 128 dry-cargo ships, February 2026.
"""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from optiprop.advice.caution import Caution
from optiprop.advice.engine_cautions import engine_cautions
from optiprop.advice.sailing_plan import trip_cautions
from optiprop.advice.trial_rules import MAY_TURN, trial_cautions
from optiprop.evaluation.description import describe
from optiprop.physics.machinery.fuels import FUELS, GAS_OIL
from optiprop.study.hulls.hydrostatics import block_coefficient
from optiprop.study.schema.inputs import Inputs
from optiprop.study.study import Study
from optiprop.voyage.case import Case

_SHARE_IN_PORT = 0.1
# A mean current [m/s] from which the way back differs much from the way out. Ours.
_TELLING_CURRENT = 0.2
_LENGTHS, _LEAST_BLOCK = (45.0, 135.0), 0.8
_DIAMETER_TO_DESIGN_DRAUGHT = (0.38, 0.62)
# Of 20 single screws in nozzles [kW/m2].
_GREATEST_DISC_LOAD = 588.0
# Eight single-screw ships of 105 to 110 m have 880 to 1,580 kW. Ours: per m3 of L B T, at its widest.
_POWER_PER_SIZE = (880 / (110 * 11.45 * 3.5), 1580 / (105 * 9.5 * 3.0))


def carries_cargo(inputs: Inputs) -> bool:
    """Whether the hull itself is loaded and emptied. Without a type, a full hull or a lightship weight says so."""
    hull = inputs.hull
    if hull.type != "auto":
        return hull.type in ("cargo", "tanker")
    return hull.lightship is not None or (
        hull.length >= _LENGTHS[0] and (block_coefficient(hull) or 0.0) >= _LEAST_BLOCK
    )


def must_stop(inputs: Inputs) -> bool:
    """Whether stopping is likely to set the power. A small ship that carries no cargo turns instead."""
    return inputs.convoy is not None or carries_cargo(inputs) or inputs.hull.length > MAY_TURN[0]


def _cargo_ship(design: Mapping[str, Any], inputs: Inputs) -> Mapping[str, Any] | None:
    """The design, with the size of a convoy's motor ship in place of the whole; None if it is unlike the fleet."""
    if inputs.hull.type not in ("auto", "cargo", "tanker"):
        return None
    if inputs.convoy is not None:
        hull = inputs.hull
        design = {**design, "length_m": hull.length, "beam_m": hull.beam, "design_draught_m": hull.design_draught}
        if inputs.convoy.lead == "pusher" or hull.beam is None:
            return None
    is_like = _LENGTHS[0] <= design["length_m"] <= _LENGTHS[1] and design["block_coefficient"] >= _LEAST_BLOCK
    return design if is_like else None


def _odd_diameter(design: Mapping[str, Any], case: Case) -> Iterator[Caution]:
    low, high = _DIAMETER_TO_DESIGN_DRAUGHT
    if not low <= (ratio := round(design["diameter_m"] / design["design_draught_m"], 2)) <= high:
        advice = "check `propeller.diameter` against `hull.design_draught`"
        if ratio > high and not case.states("max_propeller_draught"):
            advice = "give `limits.light_draught` if the ship must also sail light"
        finding = (
            f"The propeller diameter is {ratio:.2f} of the design draught, while built cargo ships have {low} to {high}"
        )
        yield Caution(finding, advice)


def _odd_power(design: Mapping[str, Any], inputs: Inputs) -> Iterator[Caution]:
    installed = design["installed_power_kw"]
    if (load := installed / (inputs.propeller.count * math.pi * design["diameter_m"] ** 2 / 4)) > _GREATEST_DISC_LOAD:
        yield Caution(
            f"The propeller carries {load:,.0f} kW per m² of its disc, "
            f"while built cargo ships have at most {_GREATEST_DISC_LOAD:.0f}",
            "check `engine.power`, which is the power of one engine, against `propeller.diameter`",
        )
    least, most = (
        share * design["length_m"] * design["beam_m"] * design["design_draught_m"] for share in _POWER_PER_SIZE
    )
    if installed < least:
        advice = (
            "give `limits.stopping` to set a minimum power"
            if inputs.limits.stopping is None
            else "check `limits.stopping_margin` and `limits.trial`"
        )
    else:
        advice = "check `engine.power`" if inputs.costs.engine_price else "give `costs.engine_price` to count its cost"
    # A ship that pushes barges is built with more power than one that sails alone.
    if installed < least or (installed > most and inputs.convoy is None):
        built = f"built cargo ships of this size have about {round(least, -1):,.0f} to {round(most, -1):,.0f} kW"
        yield Caution(f"{installed:,.0f} kW are installed, while {built}", advice)


def _is_pitch_forced(design: Mapping[str, Any], case: Case) -> bool:
    if (
        case.states("pitch_ratio")
        or not design["feasible"]
        or design["area_ratio"] < 0.999 * case.values["series_max_area"]
    ):
        return False
    return any(limit["name"] == "cavitation" and (limit["margin"] or 0.0) < 1e-3 for limit in design["limits"])


def _left_out_of_the_year(inputs: Inputs, design: Mapping[str, Any]) -> Iterator[Caution]:
    in_port = inputs.engine.hotel_load * inputs.operation.port_time / 3.6e6
    if in_port > _SHARE_IN_PORT * (design.get("energy_kwh") or math.inf):
        finding = (
            f"The hotel load of {in_port:,.0f} kWh in port is assumed to come from the shore, "
            "and is not included in any result"
        )
        yield Caution(finding, "to include it, give a leg a `wait` instead of `operation.port_time`")
    if (legs := inputs.waterway.legs) and not inputs.operation.round_trip:
        current = sum(leg.current * leg.length for leg in legs) / sum(leg.length for leg in legs)
        if abs(current) >= _TELLING_CURRENT:
            finding = (
                "The yearly figures are for a ship that sails one way only, "
                f"always {'up' if current > 0 else 'down'}stream"
            )
            yield Caution(finding, "set `operation.round_trip: true` to add the way back")
    is_not_fossil = FUELS[inputs.engine.fuel].well_to_wake < FUELS[GAS_OIL].well_to_wake
    if design.get("carbon_cost_eur_per_year") and is_not_fossil and inputs.engine.co2_factor is None:
        finding = "The carbon price is charged on all CO2 at the exhaust, although this fuel may be exempt"
        yield Caution(finding, "give this fuel its own `costs.carbon_price`")


def _not_modelled(design: Mapping[str, Any], case: Case) -> Iterator[Caution]:
    if design.get("battery_mass_t") and design.get("payload_t") is None:
        share = 100 * design["battery_mass_t"] / design["displacement_t"]
        finding = (
            f"The battery weighs {share:.0f} % of the displacement, "
            "but this study ignores its effect on draught and power"
        )
        yield Caution(finding, "give `hull.lightship` to see what the ship can carry")
    if "above_design_draught" in design["warnings"]:
        unit, key = ("A barge", "convoy.barge") if case.config.convoy else ("The ship", "hull")
        finding = f"{unit} is loaded deeper than its design draught, and its freeboard is not checked"
        yield Caution(finding, f"raise `{key}.design_draught`, or load it less")
    if "hull_table_range" in design["warnings"]:
        yield Caution(
            "The ship floats outside the draughts of its hull's table, which is extrapolated", "add rows to the table"
        )
    if "near_surface" in design["warnings"]:
        finding = "The propeller is so near the surface that it may ventilate. Ventilation is not modelled"
        yield Caution(finding, "use `limits.diameter_to_draught` to keep the propeller deeper")


def design_cautions(study: Study, design: Mapping[str, Any]) -> list[Caution]:
    """`design` is the description of the study as written."""
    case = study.case_as_written()
    cautions = trip_cautions(study, design)
    if (ship := _cargo_ship(design, study.inputs)) is not None:
        cautions += _odd_diameter(ship, case)
        cautions += _odd_power(ship, study.inputs) if case.states("engine_power") else ()
    cautions += [*engine_cautions(case, design), *trial_cautions(study, design)]
    if _is_pitch_forced(design, case):
        finding = (
            "At the best pitch, even the widest blades cavitate at full power. Another pitch was chosen, "
            "which costs fuel"
        )
        cautions.append(Caution(finding, "check `engine.power` against `propeller.diameter`"))
    return [*cautions, *_left_out_of_the_year(study.inputs, design), *_not_modelled(design, case)]


def describe_as_written(study: Study) -> dict[str, Any]:
    design = describe(study.case_as_written())
    return design | {"cautions": design_cautions(study, design)}
