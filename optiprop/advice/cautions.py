"""Says in plain sentences what makes a recommendation doubtful. A search takes whatever is free."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from optiprop.advice.fleet import design_cautions
from optiprop.compiled.engine import Array
from optiprop.powering.configuration import Lead
from optiprop.powering.result import Topic
from optiprop.powering.results import RESULTS
from optiprop.search.designs import score
from optiprop.study.study import Study
from optiprop.study.variables import Variable

# Variables whose every cost and gain the chain works out.
_PHYSICAL = ("propeller.pitch_ratio", "propeller.area_ratio", "engine.gear_ratio")
_SIZES = ("hull.length", "hull.beam", "hull.design_draught", "hull.block_coefficient", "hull.displacement")
_FORMATION = tuple(f"convoy.{key}" for key in ("abreast", "in_line", "alongside", "barge.length", "barge.beam"))
_PACES = ("operation.speed", "operation.power", "operation.arrival_time")
_LEAST_THERE_IS = (("propeller.count", 1), ("convoy.abreast", 1), ("convoy.in_line", 1), ("convoy.alongside", 0))
_NO_EFFECT = 1e-4


def _asked(study: Study) -> set[str]:
    """The results that are objectives or bounded."""
    return {objective.result for objective in study.objectives} | {bound.result for bound in study.bounds}


def _counts(study: Study, topic: Topic) -> bool:
    return any(topic in RESULTS[name].topics for name in _asked(study))


def _free_size(study: Study) -> Iterator[str]:
    if not _counts(study, Topic.MONEY):
        yield "a larger hull costs no money here; an objective such as `cost_eur_per_tkm` would charge for it"
    elif study.inputs.costs.time_price is not None:
        yield "every hull costs the same per hour here; `costs.time_price: auto` follows its size"
    if study.inputs.hull.lightship is not None and study.inputs.models.weights != "hekkenberg":
        yield "the weight hardly follows it; `models.weights: hekkenberg` does"


def _free_diameter(study: Study) -> Iterator[str]:
    case = study.case()
    if not case.states("max_diameter_to_draught"):
        yield "nothing limits its immersion; `limits.diameter_to_draught` would"
    elif case.config.convoy is Lead.PUSHER:
        if case.config.pusher_at_least_draught:
            yield "the pusher is as deep as its propellers ask for; state `convoy.pusher_draught`"
    elif not (
        case.states("max_propeller_draught") or study.gauge or (case.route and case.route.returns_at_least_draught)
    ):
        yield "the ship never has to sail light here, which is what limits it in practice; give `limits.light_draught`"


def _free_power(study: Study) -> Iterator[str]:
    if not (study.inputs.costs.engine_price and _counts(study, Topic.MONEY)):
        yield "installed power costs no money here; give `costs.engine_price` and an objective of cost"
    if study.inputs.limits.stopping is None:
        yield "the ship does not have to stop here, which is the real floor on power; give `limits.stopping`"


def _unpriced(study: Study, name: str) -> Iterator[str]:
    """What the study leaves free about a variable, each with the key that would settle it."""
    carries = _counts(study, Topic.CARGO) or bool(study.inputs.limits.payload)
    config = study.case().config
    if config.convoy is Lead.PUSHER and name in (*_SIZES, "convoy.pusher_draught"):
        yield "a pusher needs no room for engines, fuel and crew here, and any size steers as well; state it"
    elif config.controllable_pitch and name in ("propeller.pitch_ratio", "engine.gear_ratio"):
        if not (study.inputs.limits.trial or "top_speed_m_s" in _asked(study)):
            yield "a slower engine saves fuel here, and the top speed that it loses is free; give `limits.trial`"
    elif name in _SIZES:
        has_fixed_load = study.inputs.hull.displacement is not None and name != "hull.displacement"
        if not (carries or has_fixed_load):
            yield "what the ship carries counts for nothing here; give `limits.payload`"
        elif not has_fixed_load or name == "hull.length":
            yield from _free_size(study)
        if name in ("hull.length", "hull.beam") and (result := f"{name.removeprefix('hull.')}_m") not in _asked(study):
            yield f"no lock, bend or regulation bounds it here; give `limits.{result}`"
        if name == "hull.block_coefficient":
            yield (
                "a fuller hull weighs and costs no more here, and steers as well; "
                "`limits.block_coefficient` would bound it"
            )
    elif name in ("operation.draught", "operation.return_draught"):
        if not carries:
            yield "what the ship carries counts for nothing here; give `limits.payload`"
    elif name in _PACES:
        if not _counts(study, Topic.PACE):
            yield (
                "time counts for nothing here; bound `speed_m_s` or `time_h` under `limits`, "
                "or ask for least cost per tonne-km or per km"
            )
    elif name in _FORMATION:
        if _asked(study).isdisjoint(("length_m", "beam_m")):
            yield "no lock, bend or regulation bounds the convoy here; give `limits.length_m` and `limits.beam_m`"
        if not carries:
            yield "what the barges carry counts for nothing here; give `limits.payload`"
    elif name == "propeller.diameter":
        yield from _free_diameter(study)
    elif name in ("engine.generators.power", "engine.generators.count"):
        yield from _free_power(study)
    elif name == "engine.battery.capacity":
        if not (carries or _counts(study, Topic.MONEY)):
            yield "a larger battery costs neither cargo nor money here; ask for `cost_eur_per_tkm`"
    elif name == "engine.power":
        yield from _free_power(study)
    elif name in _PARTLY_PRICED:
        yield _PARTLY_PRICED[name]
    elif name not in _PHYSICAL:
        yield (
            "nothing charges for a better value, so its optimum is no design advice; state it, "
            "or vary it under `uncertainty.inputs`"
        )


_PARTLY_PRICED = {
    "propeller.count": "a further shaft costs drag and weight but no money, "
    "and the methods disagree most on one screw; compare them under `uncertainty`",
    "propeller.blades": "vibration and strength, which decide it in practice, are not modelled; "
    "state `propeller.blades`",
    "propeller.series": "a nozzle costs no money here, nor any change of wake; "
    "`measured.interaction` would settle the wake",
    "engine.fuel": "every fuel costs the same per MJ here; compare `variants` that each have a `costs.fuel_price`",
    "engine.drive": "only a battery and `costs.engine_price` charge for the plant; "
    "compare `variants` that each have a `costs.investment`",
    "propeller.mount": "a thruster costs no money or drag here, and its steering counts for nothing; "
    "check `engine.azimuth_efficiency`",
    "propeller.controllable_pitch": "it costs no money here; compare `variants` that each have a `costs.investment`",
    "engine.stage": "a cleaner engine costs no money here; compare `variants` that each have a `costs.investment`",
    "hull.tunnel_stern": "the tunnel's cost rests on a single claim; check `hull.tunnel_loss`",
}


def range_end(variable: Variable, number: float) -> str | None:
    """The end of its range, "min" or "max", at which a variable lies."""
    if variable.values is None:
        low, high, value = variable.low, variable.high, number
    elif all(type(value) in (int, float) for value in variable.values):
        low, high, value = min(variable.values), max(variable.values), variable.value_of(number)
    else:
        return None
    share = (value - low) / (high - low) if high > low else 0.5
    return "min" if share < 2e-3 else "max" if share > 1 - 2e-3 else None


def _effects(study: Study, numbers: Array, k: int) -> tuple[bool, bool]:
    """Whether a variable changes the objectives, and whether it decides on keeping the limits."""
    trials = np.repeat(numbers[:, None], 4, axis=1)
    trials[k, 1:] = study.variables[k].at_shares(np.array([0.0, 0.5, 1.0]))
    objectives, excess = score(study, trials)
    is_flat = (np.abs(objectives - objectives[0]) <= _NO_EFFECT * np.abs(objectives[0])).all()
    return not is_flat, bool(excess.any() and not excess.all())


def cautions_for(study: Study, numbers: Array, design: Mapping[str, Any]) -> list[str]:
    """For the design with these numbers of the variables, and this description."""
    cautions = []
    for k, (variable, number) in enumerate(zip(study.variables, numbers, strict=True)):
        if variable.size == 1:
            continue
        moves_objectives, eases_limits = _effects(study, numbers, k)
        free = [f"`{variable.name}` is partly free: {reason}." for reason in _unpriced(study, variable.name)]
        if not moves_objectives and eases_limits and free:
            cautions += free
            continue
        if not moves_objectives:
            cautions.append(
                f"`{variable.name}` hardly changes the objectives, so any value that keeps the limits is as good."
            )
            continue
        if (end := range_end(variable, number)) and (variable.name, variable.value_of(number)) not in _LEAST_THERE_IS:
            cautions.append(
                f"`{variable.name}` is at the {'lower' if end == 'min' else 'upper'} end of its "
                "range, which may be all that "
                f"holds it there; widen `variables.{variable.name}`, or state the limit that applies."
            )
        cautions += free
    return cautions + design_cautions(study.at_design(numbers), design)
