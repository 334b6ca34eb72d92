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
    "nothing charges for a better value, so its optimum is no design advice",
    "state it, or vary it under `uncertainty.inputs`",
)
_OWN_PRICES = "compare `variants` that each have a `costs.investment`"
_NO_CARGO = Gap("what the ship carries counts for nothing here", "give `limits.payload`")
_PARTLY_PRICED = {
    "propeller.count": (Gap("a further shaft costs drag and weight but no money", _OWN_PRICES, True),),
    "propeller.blades": (
        Gap("vibration and strength, which decide it in practice, are not modelled", "state `propeller.blades`"),
    ),
    "engine.fuel": (
        Gap("every fuel costs the same per MJ here", "compare `variants` that each have a `costs.fuel_price`", True),
    ),
    "engine.drive": (Gap("the plant is charged for only by its battery and its installed power", _OWN_PRICES, True),),
    "propeller.mount": (
        Gap("a thruster costs no money here", _OWN_PRICES, True),
        Gap("a thruster has no drag here, and its steering counts for nothing", "check `engine.azimuth_efficiency`"),
    ),
    "propeller.controllable_pitch": (Gap("it costs no money here", _OWN_PRICES, True),),
    "engine.stage": (Gap("a cleaner engine costs no money here", _OWN_PRICES, True),),
    "hull.tunnel_stern": (Gap("the tunnel's cost rests on a single claim", "check `hull.tunnel_loss`"),),
    "propeller.series": (
        Gap("a nozzle costs no money here", _OWN_PRICES, True),
        Gap(
            "a nozzle changes neither the wake nor the thrust deduction here, so its gain may be too high",
            "`measured.interaction` would settle the wake",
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
            yield Gap(
                "a larger hull costs no money here", "an objective such as `cost_eur_per_tkm` would charge for it"
            )
        elif study.inputs.costs.time_price is not None:
            yield Gap("every hull costs the same per hour here", "`costs.time_price: auto` follows its size", True)
        if hull.lightship is not None and study.inputs.models.weights != "hekkenberg":
            yield Gap("the weight hardly follows it", "`models.weights: hekkenberg` does")
    if name in ("hull.length", "hull.beam") and (result := f"{name.removeprefix('hull.')}_m") not in asked:
        yield Gap("no lock, bend or regulation bounds it here", f"give `limits.{result}`")
    if name == "hull.block_coefficient":
        finding = "a fuller hull weighs and costs no more here, and steers as well"
        yield Gap(finding, "`limits.block_coefficient` would bound it")


def _of_diameter(study: Study) -> Iterator[Gap]:
    case = study.case()
    sails_light = (
        case.states("max_propeller_draught") or study.gauge or (case.route and case.route.returns_at_least_draught)
    )
    if not case.states("max_diameter_to_draught"):
        yield Gap("nothing limits its immersion", "`limits.diameter_to_draught` would")
    elif case.config.convoy is Lead.PUSHER:
        if case.config.pusher_at_least_draught:
            yield Gap("the pusher is as deep as its propellers ask for", "state `convoy.pusher_draught`")
    elif carries_cargo(study.inputs) and not sails_light:
        finding = "the ship never has to sail light here, which is what limits it in practice"
        yield Gap(finding, "give `limits.light_draught`")


def _of_power(study: Study, asked: Collection[str]) -> Iterator[Gap]:
    is_minimised = any(own.result == "installed_power_kw" and not own.maximise for own in study.objectives)
    if not (is_minimised or (study.inputs.costs.engine_price and _counts(asked, Topic.MONEY))):
        yield Gap("installed power costs no money here", "give `costs.engine_price` and an objective of cost", True)
    if study.inputs.limits.stopping is None and must_stop(study.inputs):
        yield Gap("the ship does not have to stop here, which is the real floor on power", "give `limits.stopping`")


def gaps(study: Study, name: str, asked: Collection[str]) -> Iterator[Gap]:
    """For the choice of an input by its dotted path, where the `asked` results decide."""
    carries = _counts(asked, Topic.CARGO) or bool(study.inputs.limits.payload)
    config = study.case().config
    if config.convoy is Lead.PUSHER and name in (*_SIZES, "convoy.pusher_draught"):
        yield Gap("a pusher needs no room for engines, fuel and crew here, and any size steers as well", "state it")
    elif config.controllable_pitch and name in ("propeller.pitch_ratio", "engine.gear_ratio"):
        if not (study.inputs.limits.trial or "top_speed_m_s" in asked):
            yield Gap("a slower engine saves fuel here, and the top speed that it loses is free", "give `limits.trial`")
    elif name in _SIZES:
        yield from _of_size(study, asked, name, carries)
    elif name in ("operation.draught", "operation.return_draught"):
        yield from [_NO_CARGO] * (not carries)
    elif name in _PACES:
        if not _counts(asked, Topic.PACE):
            remedy = "bound `speed_m_s` or `time_h` under `limits`, or ask for least cost per tonne-km or per km"
            yield Gap("time counts for nothing here", remedy)
    elif name in _FORMATION:
        if {"length_m", "beam_m"}.isdisjoint(asked):
            yield Gap(
                "no lock, bend or regulation bounds the convoy here", "give `limits.length_m` and `limits.beam_m`"
            )
        if not carries:
            yield Gap("what the barges carry counts for nothing here", "give `limits.payload`")
    elif name == "propeller.diameter":
        yield from _of_diameter(study)
    elif name in ("engine.power", "engine.generators.power", "engine.generators.count"):
        yield from _of_power(study, asked)
    elif name == "engine.battery.capacity":
        if not (carries or _counts(asked, Topic.MONEY)):
            yield Gap("a larger battery costs neither cargo nor money here", "ask for `cost_eur_per_tkm`")
    elif name not in _PHYSICAL:
        yield from _PARTLY_PRICED.get(name, (NO_COST,))
