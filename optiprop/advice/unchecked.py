"""What a study does not charge for or check about a choice. A search takes whatever is free."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from optiprop.advice.fleet import carries_cargo, must_stop
from optiprop.powering.configuration import Lead
from optiprop.powering.result import Topic
from optiprop.powering.results import RESULTS
from optiprop.study.study import Study

# Inputs whose every cost and gain the chain works out.
_PHYSICAL = ("propeller.pitch_ratio", "propeller.area_ratio", "engine.gear_ratio")
_SIZES = ("hull.length", "hull.beam", "hull.design_draught", "hull.block_coefficient", "hull.displacement")
_FORMATION = tuple(f"convoy.{key}" for key in ("abreast", "in_line", "alongside", "barge.length", "barge.beam"))
_PACES = ("operation.speed", "operation.power", "operation.engine_rpm", "operation.arrival_time")


class Gap(NamedTuple):
    """What is left out, and the key that would settle it. A stated investment settles a gap in the price."""

    finding: str
    remedy: str
    is_in_price: bool = False


NO_COST = Gap(
    "a better value has no cost in the model, so its optimum is not design advice",
    "state it, or vary it under `uncertainty.inputs`",
)
_OWN_PRICES = "compare `variants` that each have a `costs.investment`"
_NO_CARGO = Gap("this study gives the cargo no value", "give `limits.payload`")
_PARTLY_PRICED = {
    "propeller.count": (Gap("an extra shaft adds drag and weight, but has no price in the model", _OWN_PRICES, True),),
    "propeller.blades": (
        Gap(
            "vibration and strength decide the number of blades in practice, and are not modelled",
            "choose the number of blades with the propeller's maker",
        ),
    ),
    "engine.fuel": (
        Gap(
            "every fuel costs the same per MJ in this study",
            "compare `variants` that each have a `costs.fuel_price`",
            True,
        ),
    ),
    "engine.drive": (
        Gap(
            "only the battery and the installed power of a propulsion plant have a price in the model",
            _OWN_PRICES,
            True,
        ),
    ),
    "propeller.mount": (
        Gap("a thruster has no price in the model", _OWN_PRICES, True),
        Gap("the model ignores a thruster's drag and its better steering", "check `engine.azimuth_efficiency`"),
    ),
    "propeller.controllable_pitch": (Gap("a controllable pitch has no price in the model", _OWN_PRICES, True),),
    "engine.stage": (Gap("a cleaner engine has no extra price in the model", _OWN_PRICES, True),),
    "hull.tunnel_stern": (Gap("the power loss of a tunnel rests on a single claim", "check `hull.tunnel_loss`"),),
    "propeller.series": (
        Gap("a nozzle has no price in the model", _OWN_PRICES, True),
        Gap(
            "the model ignores a nozzle's effect on wake and thrust deduction, so its gain may be too high",
            "give measured values under `measured.interaction`",
        ),
    ),
}


def results_asked(study: Study) -> set[str]:
    """The results that are objectives or bounded."""
    return {objective.result for objective in study.objectives} | {bound.result for bound in study.bounds}


def _counts(asked: Collection[str], topic: Topic) -> bool:
    return any(topic in RESULTS[name].topics for name in asked)


def _of_size(study: Study, asked: Collection[str], name: str, carries: bool) -> Iterator[Gap]:
    hull = study.inputs.hull
    has_fixed_load = hull.displacement is not None and name != "hull.displacement"
    if not (carries or has_fixed_load):
        yield _NO_CARGO
    elif not has_fixed_load or name == "hull.length":
        if not _counts(asked, Topic.MONEY):
            yield Gap("a larger hull has no cost in this study", "add an objective such as `cost_eur_per_tkm`")
        elif study.inputs.costs.time_price is not None:
            yield Gap(
                "every hull costs the same per hour in this study",
                "set `costs.time_price: auto` to let that cost follow the size",
                True,
            )
        if hull.lightship is not None and study.inputs.models.weights != "hekkenberg":
            yield Gap(
                "the lightship weight hardly changes with it", "set `models.weights: hekkenberg` to scale the weight"
            )
    if name in ("hull.length", "hull.beam") and (result := f"{name.removeprefix('hull.')}_m") not in asked:
        yield Gap("no lock, bend or regulation limits it in this study", f"give `limits.{result}`")
    if name == "hull.block_coefficient":
        finding = "the model ignores the weight, the price and the worse steering of a fuller hull"
        yield Gap(finding, "give `limits.block_coefficient`")


def _of_diameter(study: Study) -> Iterator[Gap]:
    case = study.case()
    sails_light = (
        case.states("max_propeller_draught") or study.gauge or (case.route and case.route.returns_at_least_draught)
    )
    if not case.states("max_diameter_to_draught"):
        yield Gap("this study does not check that the propeller is immersed", "give `limits.diameter_to_draught`")
    elif case.config.convoy is Lead.PUSHER:
        if case.config.pusher_at_least_draught:
            yield Gap(
                "the pusher's draught grows with its propellers, without any limit", "state `convoy.pusher_draught`"
            )
    elif carries_cargo(study.inputs) and not sails_light:
        finding = "a large propeller may leave the water when the ship sails light, and this study does not check that"
        yield Gap(finding, "give `limits.light_draught`")


def _of_power(study: Study, asked: Collection[str]) -> Iterator[Gap]:
    is_minimised = any(own.result == "installed_power_kw" and not own.maximise for own in study.objectives)
    if not (is_minimised or (study.inputs.costs.engine_price and _counts(asked, Topic.MONEY))):
        yield Gap(
            "installed power has no cost in this study", "give `costs.engine_price` and an objective of cost", True
        )
    if study.inputs.limits.stopping is None and must_stop(study.inputs):
        yield Gap(
            "stopping sets the minimum power in practice, and this study does not check it", "give `limits.stopping`"
        )


def gaps(study: Study, name: str, asked: Collection[str]) -> Iterator[Gap]:
    """For the choice of an input by its dotted path, where the `asked` results decide."""
    carries = _counts(asked, Topic.CARGO) or bool(study.inputs.limits.payload)
    config = study.case().config
    if config.convoy is Lead.PUSHER and name in (*_SIZES, "convoy.pusher_draught"):
        yield Gap(
            "the model ignores a pusher's steering, and the room that it needs for engines, fuel and crew",
            "state a fixed value",
        )
    elif config.controllable_pitch and name in ("propeller.pitch_ratio", "engine.gear_ratio"):
        if not (study.inputs.limits.trial or "top_speed_m_s" in asked):
            yield Gap(
                "a lower engine speed saves fuel but loses top speed, and this study does not check the top speed",
                "give `limits.trial`",
            )
    elif name in _SIZES:
        yield from _of_size(study, asked, name, carries)
    elif name in ("operation.draught", "operation.return_draught"):
        yield from [_NO_CARGO] * (not carries)
    elif name in _PACES:
        if not _counts(asked, Topic.PACE):
            remedy = "limit `speed_m_s` or `time_h` under `limits`, or ask for least cost per tonne-km or per km"
            yield Gap("time has no cost in this study", remedy)
    elif name in _FORMATION:
        if {"length_m", "beam_m"}.isdisjoint(asked):
            yield Gap(
                "no lock, bend or regulation limits the convoy's size in this study",
                "give `limits.length_m` and `limits.beam_m`",
            )
        if not carries:
            yield Gap("this study gives the barges' cargo no value", "give `limits.payload`")
    elif name == "propeller.diameter":
        yield from _of_diameter(study)
    elif name in ("engine.power", "engine.generators.power", "engine.generators.count"):
        yield from _of_power(study, asked)
    elif name == "engine.battery.capacity":
        if not (carries or _counts(asked, Topic.MONEY)):
            yield Gap(
                "a larger battery costs neither cargo nor money in this study", "add the objective `cost_eur_per_tkm`"
            )
    elif name not in _PHYSICAL:
        yield from _PARTLY_PRICED.get(name, (NO_COST,))
