"""Reference tables, taken from the definitions that the program itself uses."""

import optiprop.study.loading  # noqa: F401  (it defines sections)
from docs.comparisons import Rows
from optiprop.physics.machinery.fuels import FUELS
from optiprop.physics.resistance.howe import FORMATION_FACTORS
from optiprop.powering.chain import physics_chain
from optiprop.powering.configuration import Configuration, Drive, Lead, Lightship, Screws
from optiprop.powering.limits import LIMITS
from optiprop.powering.methods import CAVITATION, INTERACTION, METHODS, RESISTANCE, SHALLOW_WATER, SQUAT
from optiprop.powering.result import Aggregate
from optiprop.powering.results import RESULTS
from optiprop.reading.entries import Choice, Quantity, Section, entry_of, keys_of
from optiprop.reading.units import NUMBER, factor
from optiprop.report.display import input_unit
from optiprop.study.convoy_classes import BARGES, units_of
from optiprop.study.hull_classes import CLASSES
from optiprop.study.schema.inputs import DECLARATIONS
from optiprop.tank.schema import Run
from optiprop.voyage.results import NOT_CONVERGED

_OF_A_MODEL = {"km/h": "m/s", "kN": "N", "kNm": "Nm", "kW": "W"}


def _sections(model: type[Section] = Section) -> dict[str, type[Section]]:
    """Every section of a study or a model test, by the name of its class."""
    return {model.__name__: model} | {
        name: s for inner in model.__subclasses__() for name, s in _sections(inner).items()
    }


def _path(model: type[Section], key: str) -> str:
    """The dotted path of a design's input; empty for any other key."""
    parents = (f"{path}{'[0]' * own.is_table}" for path, own in DECLARATIONS.items() if own.inner is model)
    return next((f"{parent}.{key}" for parent in parents), "")


def _unit(model: type[Section], key: str, how: Quantity) -> str:
    """The unit of the live page, or the one that suits a model test."""
    if model is Run:
        return _OF_A_MODEL.get(how.kind.units[0], how.kind.units[0])
    return input_unit("hull.roughness" if key == "roughness" else _path(model, key), how)


def section(name: str) -> Rows:
    """A default has the unit in brackets, which follows the first sentence of the meaning."""
    yield "Key", "Default", "Meaning"
    model = _sections()[name]
    for key, attribute in keys_of(model).items():
        info, how = model.model_fields[attribute], entry_of(model, attribute)
        meaning, default = info.description, "" if how is None or info.is_required() else how.write(info.default)
        if isinstance(how, Quantity):
            unit = _unit(model, key, how)
            if isinstance(info.default, float):
                default = f"{info.default / factor(unit, how.kind):.4g} {unit}".strip()
            # A share gets no [%], since a bare 15 is not 15 %.
            if how.kind is not NUMBER:
                first, stop, rest = meaning.partition(". ")
                meaning = f"{first} [{unit}]{stop}{rest}"
        elif isinstance(how, Choice) and len(how.options) < 10:
            meaning += f". One of {', '.join(f'`{option}`' for option in how.options)}"
        default = str(default).lower() if isinstance(default, bool) else default
        yield f"`{key}`", "required" if info.is_required() else "" if default in (None, "") else f"`{default}`", meaning


def results() -> Rows:
    yield "Name", "Meaning", "For a route", "In tables", "Needs"
    on_route = {Aggregate.MAX: "greatest leg", Aggregate.MIN: "least leg", Aggregate.MEAN: "mean over time"}
    on_route[Aggregate.SUM] = "total"
    for name, result in RESULTS.items():
        needs = " and ".join(need.value for need in result.needs)
        yield f"`{name}`", result.label, on_route.get(result.aggregate, ""), "" if result.detail else "yes", needs


def limits() -> Rows:
    yield "Name", "Violated when"
    yield from ((f"`{name}`", limit.meaning) for name, limit in LIMITS.items())


def methods() -> Rows:
    yield "Key", "Choice", "Source", "In the default uncertainty band"
    for key, table in METHODS.items():
        yield from ((f"`{key}`", f"`{name}`", own.source, "yes" * own.in_band) for name, own in table.items())


def flags() -> Rows:
    yield "Name", "Meaning"
    given = frozenset(("resistance_curve", "engine_power", "rated_revolutions", "engine_curve"))
    chains = (
        physics_chain(
            Configuration(
                interaction=name, screws=Screws.SINGLE, channel=True, lightship=weights, series=series, ventilation=True
            ),
            given,
        )
        for name in INTERACTION
        for weights, series in ((Lightship.HEKKENBERG, "B"), (Lightship.VAN_DORSSER, "Ka 4-70"))
    )
    others = (
        physics_chain(Configuration(convoy=Lead.PUSHER, fuel="hvo", azimuth=True, controllable_pitch=True), given),
        physics_chain(Configuration(), given | {"volume_curve"}),
        physics_chain(Configuration(fuel="hydrogen", drive=Drive.GENERATOR_SETS), given),
        *(physics_chain(Configuration(resistance=name, convoy=Lead.PUSHER), given) for name in RESISTANCE),
        *(method.submodel for table in (SHALLOW_WATER, SQUAT, CAVITATION) for method in table.values()),
    )
    meanings = {flag.name: flag.meaning for method in (*chains, *others) for flag in method.flags}
    meanings[NOT_CONVERGED.name] = NOT_CONVERGED.meaning
    yield from ((f"`{name}`", meaning) for name, meaning in sorted(meanings.items()))


def fuels() -> Rows:
    yield "`engine.fuel`", "Heating value [MJ/kg]", "CO2 at the exhaust [kg/kg]", "CO2e, well to wake [g/MJ]"
    yield from ((f"`{name}`", *(f"{value:g}" for value in fuel)) for name, fuel in FUELS.items())


def _size(*dimensions: float) -> str:
    return " x ".join(f"{value:g}" for value in dimensions)


def barges() -> Rows:
    yield "`convoy.barge`", *BARGES
    yield "Length, beam and draught [m]", *(_size(*dimensions) for dimensions in BARGES.values())


def convoy_classes() -> Rows:
    yield "Class", "Barges ahead, abreast x in line", "Alongside", "Barge [m]", "Pusher or motor ship [m]"
    for name in (name for name, whole in CLASSES.items() if whole.is_convoy):
        hull, convoy = units_of(name)
        ahead = _size(convoy["abreast"], convoy["in_line"]) * (convoy["in_line"] > 0)
        lead = f"{convoy['lead'].replace('-', ' ')}, {_size(hull['length'], hull['beam'])}"
        yield f"`{name}`", ahead, str(convoy["alongside"] or ""), _size(*convoy["barge"].values()), lead


def howe_factors() -> Rows:
    yield "Abreast x in line", *(_size(*formation) for formation in FORMATION_FACTORS)
    yield "F", *(f"{factor:.3f}" for factor in FORMATION_FACTORS.values())
